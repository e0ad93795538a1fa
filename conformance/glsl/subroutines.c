/* Calls through subroutine uniforms, and the commands that choose what they name. */
#include <stdlib.h>

#include "glsl/support.h"

enum { RED = 0xff0000ff, BLUE = 0x0000ffff };

#define PAINT "subroutine void Paint(inout vec4 color);"

/* `paints' has the locations 2 to 5, and `alpha' takes 0. Location 1 stays free. */
static const char painter[] =
    V460 PAINT "subroutine float Alpha();"
               "layout(location = 2) subroutine uniform Paint paints[2][2]; subroutine uniform Alpha alpha;"
               "layout(index = 3) subroutine(Paint) void red(inout vec4 color) { color.r = 1; }"
               "subroutine(Paint) void green(inout vec4 color) { color.g = 1; }"
               "subroutine(Alpha) float opaque() { return 1; }"
               "uniform int row; out vec4 color;"
               "void main() { color = vec4(0, 0, 0, alpha()); paints[row][1](color); }";
enum { INDEX_GREEN = 0, INDEX_OPAQUE = 1, INDEX_BLUE = 2, INDEX_RED = 3, LOCATIONS = 6 };

/* A second shader of the stage adds a subroutine that the first does not know. */
static GLuint use_painter(void)
{
    GLuint program = glCreateProgram();
    glAttachShader(program, build_shader(GL_VERTEX_SHADER, plain_vertex_shader));
    glAttachShader(program, build_shader(GL_FRAGMENT_SHADER, painter));
    glAttachShader(program, build_shader(GL_FRAGMENT_SHADER, V460 PAINT
                                         "subroutine(Paint) void blue(inout vec4 color) { color.b = 1; }"));
    glBindAttribLocation(program, 0, "position");
    glLinkProgram(program);
    assert_true(program_value(program, GL_LINK_STATUS));
    glUseProgram(program);
    return program;
}

static void choose(GLuint first_row, GLuint second_row)
{
    const GLuint indices[LOCATIONS] = {INDEX_OPAQUE, 999, INDEX_GREEN, first_row, INDEX_GREEN, second_row};
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, LOCATIONS, indices);
}

static GLuint chosen(GLint location)
{
    GLuint index = GL_INVALID_INDEX;
    glGetUniformSubroutineuiv(GL_FRAGMENT_SHADER, location, &index);
    return index;
}

static void each_draw_calls_what_was_chosen(void **state)
{
    (void)state;
    enum { HALF = TEST_SIZE / 2 };
    use_painter();
    choose(INDEX_RED, INDEX_BLUE);
    draw_rect(-1, -1, 0, 0);
    glUniform1i(uniform_location("row"), 1);
    draw_rect(0, -1, 1, 0);
    choose(INDEX_RED, INDEX_GREEN);
    draw_rect(-1, 0, 1, 1);
    assert_int_equal(count_pixels(0, 0, HALF, HALF, RED), HALF * HALF);
    assert_int_equal(count_pixels(HALF, 0, HALF, HALF, BLUE), HALF * HALF);
    assert_int_equal(count_pixels(0, HALF, TEST_SIZE, HALF, GREEN), TEST_SIZE * HALF);
}

static void binding_a_program_resets_the_choice(void **state)
{
    (void)state;
    GLuint program = use_painter();
    choose(INDEX_RED, INDEX_BLUE);
    draw_rect(-1, -1, 1, 1);
    assert_int_equal(chosen(5), INDEX_BLUE);
    glUseProgram(program);
    assert_green("after glUseProgram");
    assert_int_equal(chosen(0), INDEX_OPAQUE);
    choose(INDEX_RED, INDEX_BLUE);
    glLinkProgram(program);
    assert_green("after glLinkProgram");
}

static void a_wrong_choice_changes_nothing(void **state)
{
    (void)state;
    choose(INDEX_RED, INDEX_RED);
    assert_gl_error(GL_INVALID_OPERATION);
    use_painter();
    choose(INDEX_RED, 4);
    assert_gl_error(GL_INVALID_VALUE);
    choose(INDEX_RED, INDEX_OPAQUE);
    assert_gl_error(GL_INVALID_OPERATION);
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 1, &(GLuint){INDEX_OPAQUE});
    assert_gl_error(GL_INVALID_VALUE);
    assert_int_equal(chosen(LOCATIONS), GL_INVALID_INDEX);
    assert_gl_error(GL_INVALID_VALUE);
    assert_green("after the errors");
}

static void the_program_lists_its_subroutines(void **state)
{
    (void)state;
    GLuint program = use_painter();
    assert_int_equal(glGetSubroutineIndex(program, GL_FRAGMENT_SHADER, "blue"), INDEX_BLUE);
    assert_int_equal(glGetSubroutineUniformLocation(program, GL_FRAGMENT_SHADER, "paints[1][1]"), 5);
    assert_int_equal(glGetUniformLocation(program, "alpha"), -1);
    GLint compatible[4] = {-1, -1, -1, -1};
    glGetActiveSubroutineUniformiv(program, GL_FRAGMENT_SHADER, 0, GL_COMPATIBLE_SUBROUTINES, compatible);
    assert_memory_equal(compatible, ((GLint[]){INDEX_GREEN, INDEX_BLUE, INDEX_RED, -1}), sizeof(compatible));
}

static void a_stage_can_have_256_subroutines(void **state)
{
    (void)state;
    struct text text = {0};
    text_add(&text, V400 "subroutine int T(); subroutine uniform T t;");
    for (int i = 0; i < 256; i++)
        text_add(&text, "subroutine(T) int f%d() { return %d; }", i, i);
    text_add(&text, "out vec4 color; void main() { color = vec4(0, t() == 255, 0, 1); }");
    build_program(plain_vertex_shader, text.bytes);
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 1, &(GLuint){255});
    assert_green("the last subroutine");

    char log[LOG_SIZE];
    text_add(&text, "subroutine(T) int more() { return 0; }");
    assert_false(try_link(plain_vertex_shader, text.bytes, log));
    assert_contains(log, "256 subroutines");
    free(text.bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(each_draw_calls_what_was_chosen),  GL46_TEST(binding_a_program_resets_the_choice),
        GL46_TEST(a_wrong_choice_changes_nothing),   GL46_TEST(the_program_lists_its_subroutines),
        GL46_TEST(a_stage_can_have_256_subroutines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
