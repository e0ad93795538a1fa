/* Uniform blocks: their layout, their queries, and what draws read from buffers. */
#include <stdlib.h>

#include "glsl/support.h"

static const char vertex_shader[] = ES3 "in vec4 position; void main() { gl_Position = position; }";

#define MIXED_BLOCK                                                                        \
    "struct S { bvec2 b; mat2x3 m; };"                                                     \
    "layout(std140) uniform B { float f; vec2 v; vec3 w; int i; layout(row_major) S s[2];" \
    "  uint a[3]; mat3x2 c; float last; }"

static GLint block_value(GLuint program, GLuint block, GLenum pname)
{
    GLint value = -2;
    glGetActiveUniformBlockiv(program, block, pname, &value);
    return value;
}

static void members_are_laid_out_as_std140(void **state)
{
    (void)state;
    static const GLenum pnames[] = {GL_UNIFORM_OFFSET,        GL_UNIFORM_ARRAY_STRIDE,
                                    GL_UNIFORM_MATRIX_STRIDE, GL_UNIFORM_IS_ROW_MAJOR,
                                    GL_UNIFORM_SIZE,          GL_UNIFORM_BLOCK_INDEX};
    static const struct {
        const char *name;
        GLint values[COUNT(pnames)];
    } members[] = {
        {"plain", {-1, -1, -1, 0, 1, -1}},   {"B.f", {0, 0, 0, 0, 1, 0}},
        {"B.v", {8, 0, 0, 0, 1, 0}},         {"B.w", {16, 0, 0, 0, 1, 0}},
        {"B.i", {28, 0, 0, 0, 1, 0}},        {"B.s[0].b", {32, 0, 0, 0, 1, 0}},
        {"B.s[1].m", {112, 0, 16, 1, 1, 0}}, {"B.a[0]", {160, 16, 0, 0, 3, 0}},
        {"B.c", {208, 0, 16, 0, 1, 0}},      {"B.last", {256, 0, 0, 0, 1, 0}},
    };
    GLuint program = build_program(vertex_shader, ES3 MIXED_BLOCK
                                   "b[2]; uniform bool plain;" ES3_GREEN_IF("plain ? b[1].f : 0.0"));
    for (size_t i = 0; i < COUNT(members); i++) {
        GLuint index;
        glGetUniformIndices(program, 1, &members[i].name, &index);
        for (size_t j = 0; j < COUNT(pnames); j++) {
            GLint value;
            glGetActiveUniformsiv(program, 1, &index, pnames[j], &value);
            assert_int_equal(value, members[i].values[j]);
        }
    }
    assert_int_equal(glGetUniformLocation(program, "B.f"), -1);
    assert_int_equal(glGetUniformBlockIndex(program, "B[1]"), 1);
    assert_int_equal(glGetUniformBlockIndex(program, "b"), GL_INVALID_INDEX);
    assert_int_equal(block_value(program, 1, GL_UNIFORM_BLOCK_DATA_SIZE), 272);
    assert_int_equal(block_value(program, 1, GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS), 11);
    assert_false(block_value(program, 1, GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER));
    assert_true(block_value(program, 1, GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER));
}

static GLuint bind_buffer(GLuint binding, GLsizeiptr size, const void *data)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, binding, buffer);
    glBufferData(GL_UNIFORM_BUFFER, size, data, GL_DYNAMIC_DRAW);
    return buffer;
}

/* Word n of the buffer holds the float n, and x and y differ from lane to lane. */
static void shaders_find_each_member(void **state)
{
    (void)state;
    static const char *const conditions[] = {
        "b[0].v == vec2(2, 3) && b[0].w == vec3(4, 5, 6) && b[0].last == 64.0 && b[1].last == 68.0",
        "b[0].s[1].m == mat2x3(28, 32, 36, 29, 33, 37) && b[0].c == mat3x2(52, 53, 56, 57, 60, 61)",
        "b[1].s[x].b == bvec2(true) && b[0].s[x].m[y][x + 1] == float(16 + 20 * x + y)",
        "b[0].c[x + 1][y] == float(56 + 4 * x + y) && b[0].s[0].m[x].zx[y] == float(20 + x - 8 * y)",
        "uintBitsToFloat(b[1].a[x + y]) == float(44 + 4 * (x + y)) && b[0].a[x - 9] == b[0].a[2]",
    };
    GLfloat words[80];
    for (size_t i = 0; i < COUNT(words); i++)
        words[i] = (GLfloat)i;
    glBindBufferRange(GL_UNIFORM_BUFFER, 35, bind_buffer(0, sizeof(words), words), 16, 272);
    for (size_t i = 0; i < COUNT(conditions); i++) {
        struct text text = {0};
        text_add(&text,
                 ES3 MIXED_BLOCK "b[2];\n#define x (int(gl_FragCoord.x) & 1)\n"
                                 "#define y (int(gl_FragCoord.y) & 1)\n" ES3_GREEN_IF("%s"),
                 conditions[i]);
        glUniformBlockBinding(build_program(vertex_shader, text.bytes), 1, 35);
        assert_green(text.bytes);
        free(text.bytes);
    }
}

static const char color_shader[] = ES3 "uniform B { vec4 near, far; }; uniform float alpha; out vec4 color;"
                                       "void main() { color = vec4(near.rg + far.rg, 0, alpha); }";

static void draw_column(int x)
{
    draw_rect(-1 + 2.0f * (float)x / TEST_SIZE, -1, 1, 1);
}

static void each_draw_sees_the_buffer_of_its_time(void **state)
{
    (void)state;
    GLuint program = build_program(vertex_shader, color_shader);
    glUniform1f(uniform_location("alpha"), 1);
    draw_column(0);
    GLuint buffer = bind_buffer(0, 32, (GLfloat[8]){1});
    draw_column(1);
    glBufferSubData(GL_UNIFORM_BUFFER, 20, 4, &(GLfloat){1});
    draw_column(2);
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, 16, 1024);
    draw_column(3);
    glUniform1f(uniform_location("alpha"), 0);
    draw_column(4);
    glBufferData(GL_UNIFORM_BUFFER, 8, (GLfloat[]){1, 1}, GL_DYNAMIC_DRAW);
    draw_column(5);
    glBindBufferBase(GL_UNIFORM_BUFFER, 7, buffer);
    glUniformBlockBinding(program, 0, 7);
    draw_column(6);

    static const uint32_t colors[] = {0x000000ff, 0xff0000ff, 0xffff00ff, GREEN, 0x00ff0000, 0, 0xffff0000};
    for (int x = 0; x < (int)COUNT(colors); x++)
        assert_pixel(x, 0, colors[x]);
}

/* The buffer goes on past the range, so only the range's end can make the rest of the block zero. */
static void words_beyond_the_range_are_zero(void **state)
{
    (void)state;
    GLint words[64];
    for (size_t i = 0; i < COUNT(words); i++)
        words[i] = (GLint)i;
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, bind_buffer(0, sizeof(words), words), 16, 40);
    build_program(
        vertex_shader, ES3
        "uniform B { ivec4 a[4096]; }; uniform int same;"
        "ivec4 expected(int i) { ivec4 n = 4 * i + ivec4(4, 5, 6, 7); return n * ivec4(lessThan(n, "
        "ivec4(14))); }"
        "bool holds(int i) { return a[i] == expected(i); }\n#define x int(gl_FragCoord.x)\n" ES3_GREEN_IF(
            "holds(2) && holds(3) && holds(same + 2) && holds(same + 4095) && holds(x) && holds(65 * x)"));
    assert_green(__func__);
}

/* The stages number their blocks differently, and the fragment stage reads its own long after the draw. */
static void queued_draws_keep_the_buffers_of_each_stage(void **state)
{
    (void)state;
    GLuint program = build_program(
        ES3 "in vec4 position; uniform V { float red; }; uniform Both { float half_blue; }; out vec2 v;"
            "void main() { v = vec2(red, half_blue); gl_Position = position; }",
        ES3 "uniform Both { float half_blue; }; uniform F { float green; }; in vec2 v; out vec4 color;"
            "void main() { color = vec4(v.x, green, v.y + half_blue, 1); }");
    static const char *const names[] = {"V", "F", "Both"};
    static GLfloat contents[4096];
    GLuint buffers[COUNT(names)];
    for (GLuint i = 0; i < COUNT(names); i++) {
        glUniformBlockBinding(program, glGetUniformBlockIndex(program, names[i]), i);
        buffers[i] = bind_buffer(i, sizeof(contents), contents);
    }
    for (int x = 0; x < 8; x++) {
        for (GLuint i = 0; i < COUNT(names); i++) {
            glBindBuffer(GL_UNIFORM_BUFFER, buffers[i]);
            glBufferSubData(GL_UNIFORM_BUFFER, 0, 4, &(GLfloat){(GLfloat)(x >> i & 1) / (i == 2 ? 2 : 1)});
        }
        draw_column(x);
    }
    glDeleteBuffers(COUNT(names), buffers);
    draw_column(8);
    for (int x = 0; x <= 8; x++)
        assert_pixel(x, 0, (x & 1 ? 0xff000000 : 0) | (x & 2 ? 0xff0000 : 0) | (x & 4 ? 0xff00 : 0) | 0xff);
}

static void contexts_share_a_program_but_not_its_buffers(void **state)
{
    GLuint program = build_program(vertex_shader, color_shader);
    glUniform1f(uniform_location("alpha"), 1);
    bind_buffer(0, 8, (GLfloat[]){0, 1});
    assert_green("the first context");

    struct test_context *other = test_context_open((struct test_options){.gles3 = true, .share = *state});
    glUseProgram(program);
    bind_buffer(0, 8, (GLfloat[]){1, 0});
    draw_column(0);
    assert_pixel(0, 0, 0xff0000ff);
    test_context_close(other);

    test_context_bind(*state);
    assert_green("the first context again");
}

static void the_largest_blocks_are_read_to_their_ends(void **state)
{
    (void)state;
    static GLint words[16384] = {[16383] = 7};
    bind_buffer(0, sizeof(words), words);
    build_program(ES3 "in vec4 position; uniform V { ivec4 a[4096]; } v[16]; flat out int last;"
                      "void main() { last = v[15].a[4095 + gl_VertexID].w; gl_Position = position; }",
                  ES3 "uniform F { ivec4 a[4096]; } f[16]; flat in int last;" ES3_GREEN_IF(
                      "f[15].a[last * 585].w == 7"));
    assert_green("the largest blocks");
}

static void only_unused_packed_blocks_are_inactive(void **state)
{
    (void)state;
    GLuint program = build_program(vertex_shader,
                                   ES3 "layout(packed) uniform Unused { int a; }; uniform Shared { int b; };"
                                       "layout(packed) uniform Used { bool c; };" ES3_GREEN_IF("c"));
    assert_int_equal(program_value(program, GL_ACTIVE_UNIFORM_BLOCKS), 2);
    assert_int_equal(program_value(program, GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH), sizeof("Shared"));
    char name[4];
    glGetActiveUniformBlockName(program, 1, sizeof(name), NULL, name);
    assert_string_equal(name, "Use");
}

static void wrong_indices_are_errors(void **state)
{
    (void)state;
    GLuint program = build_program(vertex_shader, color_shader);
    GLint values[2] = {-2, -2};
    glUniformBlockBinding(program, 1, 0);
    assert_gl_error(GL_INVALID_VALUE);
    GLint bindings;
    glGetIntegerv(GL_MAX_UNIFORM_BUFFER_BINDINGS, &bindings);
    glUniformBlockBinding(program, 0, bindings);
    assert_gl_error(GL_INVALID_VALUE);
    glGetActiveUniformBlockiv(glCreateProgram(), 0, GL_UNIFORM_BLOCK_BINDING, values);
    assert_gl_error(GL_INVALID_VALUE);
    glGetActiveUniformBlockiv(program, 0, GL_UNIFORM_TYPE, values);
    assert_gl_error(GL_INVALID_ENUM);
    glGetActiveUniformsiv(program, 2, (GLuint[]){0, 3}, GL_UNIFORM_TYPE, values);
    assert_gl_error(GL_INVALID_VALUE);
    glGetActiveUniformsiv(program, 1, (GLuint[]){0}, GL_UNIFORM_BLOCK_BINDING, values);
    assert_gl_error(GL_INVALID_ENUM);
    assert_int_equal(values[0], -2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GLES3_TEST(members_are_laid_out_as_std140),
        GLES3_TEST(shaders_find_each_member),
        GLES3_TEST(each_draw_sees_the_buffer_of_its_time),
        GLES3_TEST(words_beyond_the_range_are_zero),
        GLES3_TEST(queued_draws_keep_the_buffers_of_each_stage),
        GLES3_TEST(contexts_share_a_program_but_not_its_buffers),
        GLES3_TEST(the_largest_blocks_are_read_to_their_ends),
        GLES3_TEST(only_unused_packed_blocks_are_inactive),
        GLES3_TEST(wrong_indices_are_errors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
