/* Long loops run to their end, and endless ones are cut off. */
#include <stdlib.h>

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

static void long_loops_run_to_their_end(void **state)
{
    (void)state;
    for (size_t stage = 0; stage < COUNT(stages); stage++) {
        use_loop(stage, "for (int i = 0; i < size; i++) for (int j = 0; j < size; j++) n++;", "n == 640000",
                 800);
        assert_corner_turns_green();
    }
}

static void endless_loops_are_cut_off(void **state)
{
    (void)state;
    static const char *const loops[] = {"while (true) n++;", "do n++; while (n > size);",
                                        "for (;;) for (;;) for (;;) n++;"};
    for (size_t i = 0; i < COUNT(stages) * COUNT(loops); i++) {
        use_loop(i % COUNT(stages), loops[i / COUNT(stages)], "n > 400000 && n <= " LOOP_LIMIT, 0);
        assert_corner_turns_green();
    }
}

int main(void)
{
    setenv("TESSERA_LOOP_LIMIT", LOOP_LIMIT, true);
    const struct CMUnitTest tests[] = {GL_TEST(long_loops_run_to_their_end),
                                       GL_TEST(endless_loops_are_cut_off)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
