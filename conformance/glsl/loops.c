/* Long loops run to their end, and endless ones are cut off. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "glsl/support.h"

/* Lower than the usual limit, which takes too long to reach under the sanitizers. */
#define LOOP_LIMIT "1000000"

static const char *const stages[][2] = {
    {"attribute vec4 position; void main() { gl_Position = position; }",
     "uniform int size; void main() { int n = 0; %s gl_FragColor = vec4(0, %s, 0, 1); }"},
    {"attribute vec4 position; uniform int size;"
     "void main() { int n = 0; %s gl_FrontColor = vec4(0, %s, 0, 1); gl_Position = position; }",
     "void main() { gl_FragColor = gl_Color; }"},
};

static void use_loop(size_t stage, const char *loop, const char *condition, int size)
{
    struct text texts[2] = {0};
    for (size_t i = 0; i < 2; i++) {
        text_add(&texts[i], "#version 120\n");
        text_add(&texts[i], stages[stage][i], loop, condition);
    }
    glDeleteProgram(build_program(texts[0].bytes, texts[1].bytes));
    glUniform1i(uniform_location("size"), size);
    free(texts[0].bytes);
    free(texts[1].bytes);
}

static void assert_corner_turns_green(void)
{
    glClear(GL_COLOR_BUFFER_BIT);
    draw_rect(-1, -1, -0.9375f, -0.9375f);
    assert_rect(0, 0, 2, 2, GREEN);
}

/* Takes the context's debug messages, and counts those about the limit. */
static int count_reports(void)
{
    int count = 0;
    char text[LOG_SIZE];
    GLenum type;
    while (glGetDebugMessageLog(1, sizeof(text), NULL, &type, NULL, NULL, NULL, text))
        count += type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR && strstr(text, "TESSERA_LOOP_LIMIT");
    return count;
}

static void long_loops_run_to_their_end(void **state)
{
    (void)state;
    glEnable(GL_DEBUG_OUTPUT);
    for (size_t stage = 0; stage < COUNT(stages); stage++) {
        use_loop(stage, "for (int i = 0; i < size; i++) for (int j = 0; j < size; j++) n++;", "n == 640000",
                 800);
        assert_corner_turns_green();
    }
    assert_int_equal(count_reports(), 0);
}

/* Discarded and uncovered lanes run on for their neighbours' derivatives, but must not run away. */
static void a_discard_may_be_what_keeps_a_loop_finite(void **state)
{
    (void)state;
    static const char *const loops[] = {
        "int step = int(gl_FragCoord.x); if (step == 0) discard; while (n < size) n += step;",
        "while (gl_FragCoord.x < 1.0) if (n++ == size) discard;",
    };
    glEnable(GL_DEBUG_OUTPUT);
    for (size_t i = 0; i < COUNT(loops); i++) {
        use_loop(0, loops[i], "true", 9);
        glClear(GL_COLOR_BUFFER_BIT);
        draw_rect(-1, -1, 1, 1);
        assert_rect(0, 0, 1, TEST_SIZE, 0);
        assert_rect(1, 0, TEST_SIZE - 1, TEST_SIZE, GREEN);
    }
    assert_int_equal(count_reports(), 0);
}

static void endless_loops_are_cut_off_and_reported(void **state)
{
    (void)state;
    static const char *const loops[] = {"while (true) n++;", "do n++; while (n > size);",
                                        "for (;;) for (;;) for (;;) n++;"};
    glEnable(GL_DEBUG_OUTPUT);
    int real_stderr = dup(STDERR_FILENO), caught = memfd_create("stderr", 0);
    dup2(caught, STDERR_FILENO);
    for (size_t i = 0; i < COUNT(stages) * COUNT(loops); i++) {
        use_loop(i % COUNT(stages), loops[i / COUNT(stages)], "n > 400000 && n <= " LOOP_LIMIT, 0);
        assert_corner_turns_green();
        assert_int_equal(count_reports(), 1);
    }
    dup2(real_stderr, STDERR_FILENO);

    char said[LOG_SIZE] = "";
    assert_true(pread(caught, said, sizeof(said) - 1, 0) > 0);
    assert_contains(said, "TESSERA_LOOP_LIMIT");
    assert_string_equal(strchr(said, '\n'), "\n");
    close(caught);
    close(real_stderr);
}

static void a_runaway_draw_gives_up_sooner_and_spares_the_next(void **state)
{
    (void)state;
    enum { SIDE = 256 };
    struct test_context *context = test_context_open((struct test_options){.width = SIDE, .height = SIDE});
    use_loop(0, "while (n != size) n++;", "n > 10000", -1);
    draw_rect(-1, -1, 1, 1);
    glUniform1i(uniform_location("size"), 900000);
    draw_rect(0.984375f, 0.984375f, 1, 1);
    assert_rect(SIDE - 2, SIDE - 2, 2, 2, GREEN);
    /* Only the few blocks that a thread draws before its budget is down may count far. */
    assert_in_range(count_pixels(0, 0, SIDE, SIDE, GREEN), 4, SIDE * SIDE / 16);
    test_context_close(context);
}

int main(void)
{
    setenv("TESSERA_LOOP_LIMIT", LOOP_LIMIT, true);
    const struct CMUnitTest tests[] = {GL_TEST(long_loops_run_to_their_end),
                                       GL_TEST(a_discard_may_be_what_keeps_a_loop_finite),
                                       GL_TEST(endless_loops_are_cut_off_and_reported),
                                       cmocka_unit_test(a_runaway_draw_gives_up_sooner_and_spares_the_next)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
