/* The limits of docs/shaders.md. All of this runs on a stack of 128 KB. */
#include <pthread.h>
#include <stdlib.h>

#include "glsl/support.h"

/* start, open * count, middle, close * count, end. */
struct nest {
    const char *start, *open, *middle, *close, *end;
};

#define MAIN "void main() { float x = gl_FragCoord.w; "
#define SHOW "; gl_FragColor = vec4(0, x, 0, 1); }"

static const struct nest nests[] = {
    {MAIN "x = ", "(", "x", ")", SHOW},
    {MAIN "x = ", "- - ", "x", "", SHOW},
    {MAIN "x = ", "abs(", "x", ")", SHOW},
    {MAIN "x = x", "", "", " + x", SHOW},
    {MAIN "x = vec2(x)", "", "", ".yx", ".x" SHOW},
    {MAIN, "x = ", "x", "", SHOW},
    {MAIN "x = ", "x < 0.0 ? 0.0 : ", "x", "", SHOW},
    {MAIN, "{", "x++;", "}", SHOW},
    {MAIN, "if (x < 0.0) x = 0.0; else ", "x++", "", SHOW},
    {MAIN, "if (x > 0.0) {", "x++;", "}", SHOW},
    {"float f(float x) { return x; }" MAIN "x = ", "f(", "x", ")", SHOW},
    {"const float c = 1.0", "", "", " * 1.0", ";" MAIN "x = c" SHOW},
    {"#if ", "(", "1", ")", "\n" MAIN SHOW "\n#endif"},
};

static char *nested(const struct nest *nest, size_t count)
{
    struct text text = {0};
    text_add(&text, "%s", nest->start);
    text_repeat(&text, nest->open, count);
    text_add(&text, "%s", nest->middle);
    text_repeat(&text, nest->close, count);
    text_add(&text, "%s", nest->end);
    return text.bytes;
}

/* These two free the text. */
static void assert_works(char *text)
{
    assert_draws_green(text);
    free(text);
}

static void assert_refused(char *text, const char *limit)
{
    char log[LOG_SIZE];
    assert_false(try_compile(GL_FRAGMENT_SHADER, text, log) && try_link(NULL, text, log));
    assert_contains(log, limit);
    free(text);
}

static void deep_nesting_works_up_to_the_limit(void **state)
{
    (void)state;
    static const size_t depths[] = {15, 21, 29, 41, 55, 2000};
    for (size_t i = 0; i < COUNT(nests); i++) {
        for (size_t j = 0; j < COUNT(depths); j++)
            assert_works(nested(&nests[i], depths[j]));
        assert_refused(nested(&nests[i], 200000), "more than 10000 levels of nesting");
    }
}

static void each_limit_is_named(void **state)
{
    (void)state;
    static const struct {
        struct nest nest;
        size_t count;
        const char *limit;
    } cases[] = {
        {{"", "        ", "", "", " "}, 2 << 20, "bytes of source"},
        {{MAIN, "for (;;) ", "", "", SHOW}, 65, "nested loops"},
        {{"", "struct { ", "int x;", " } y;", ""}, 65, "nested structs"},
        {{"#define F(x) x x\n", "F(", ";", ")", ""}, 40, "tokens of macro expansion"},
        {{"#define F(x) x\n", "F(", ";", ")", ""}, 100000, "tokens of macro expansion"},
        {{"#define P(x) x ## x\n#define F(x) P(x)\n", "F(", "a", ")", ""}, 40, "bytes in a pasted token"},
        {{"void f(", "int, ", "int", "", ");"}, 1024, "parameters"},
        {{"float a[2147483647];", "", "", "", ""}, 0, "components in one variable"},
        {{MAIN "vec4 v = vec4(x);", "v = tan(v);", "", "", "x = v.x" SHOW}, 10000, "operations in a shader"},
        {{"uniform vec4 u[4097];" MAIN "x = u[int(x)].x" SHOW, "", "", "", ""}, 0, "components of uniforms"},
        {{"uniform sampler2D s[33];" MAIN "x = texture2D(s[32], vec2(0)).x" SHOW, "", "", "", ""},
         0,
         "samplers"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_refused(nested(&cases[i].nest, cases[i].count), cases[i].limit);
}

static char *call_chain(int length, bool doubling)
{
    struct text text = {0};
    text_add(&text, "float f0(float x) { return x; }");
    for (int i = 1; i <= length; i++)
        text_add(&text, "float f%d(float x) { return f%d(x) + f%d(x); }", i, i - 1, doubling ? i - 1 : 0);
    text_add(&text, MAIN "x = f%d(x)" SHOW, length);
    return text.bytes;
}

static void calls_nest_up_to_the_limit(void **state)
{
    (void)state;
    assert_works(call_chain(250, false));
    assert_refused(call_chain(300, false), "nested calls");
    assert_works(call_chain(12, true));
}

static void long_shaders_work(void **state)
{
    (void)state;
    assert_works(nested(&(struct nest){MAIN, "x = x * 0.5 + 0.5;", "", "", SHOW}, 50000));
}

static void *run_all(void *result)
{
    const struct CMUnitTest tests[] = {GL_TEST(deep_nesting_works_up_to_the_limit),
                                       GL_TEST(each_limit_is_named), GL_TEST(calls_nest_up_to_the_limit),
                                       GL_TEST(long_shaders_work)};
    *(int *)result = cmocka_run_group_tests(tests, NULL, NULL);
    return NULL;
}

int main(void)
{
    int result = 1;
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 128 << 10);
    if (pthread_create(&thread, &attributes, run_all, &result) == 0)
        pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    return result;
}
