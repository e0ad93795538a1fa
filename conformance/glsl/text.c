/* Shader text as people write it, the preprocessor, and the form of logs. */
#include <stdlib.h>
#include <string.h>

#include "glsl/support.h"

static const char *const lines[] = {
    "#version 120",
    "// caf\xe9, caf\xc3\xa9",
    "#define ONE \\",
    "  1.0 /* \xff */",
    "void main() {",
    "  gl_FragColor = vec4(0, ONE, 0, __LINE__ == 6);",
    "}",
};

static struct text join_lines(const char *start, const char *line_end, const char *end)
{
    struct text text = {0};
    for (size_t i = 0; i < COUNT(lines); i++)
        text_add(&text, "%s%s", i ? line_end : start, lines[i]);
    text_add(&text, "%s", end);
    return text;
}

static void takes_any_line_ends_and_a_byte_order_mark(void **state)
{
    (void)state;
    static const char *const ends[] = {"\n", "\r\n", "\r", "\n\r"};
    for (size_t i = 0; i < 4 * COUNT(ends); i++) {
        struct text text = join_lines(i & 1 ? "\xef\xbb\xbf" : "", ends[i / 4], i & 2 ? ends[i / 4] : "");
        assert_draws_green(text.bytes);
        free(text.bytes);
    }
}

static void takes_a_source_split_at_any_byte(void **state)
{
    (void)state;
    struct text text = join_lines("\xef\xbb\xbf", "\r\n", "");
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER);
    for (size_t split = 0; split <= text.length; split++) {
        /* The second length counts the NUL. */
        const GLint lengths[] = {(GLint)split, (GLint)(text.length - split + 1)};
        glShaderSource(shader, 2, (const char *[]){text.bytes, text.bytes + split}, lengths);
        glCompileShader(shader);
        GLint status, length;
        glGetShaderiv(shader, GL_COMPILE_STATUS, &status);
        glGetShaderiv(shader, GL_SHADER_SOURCE_LENGTH, &length);
        assert_true(status);
        assert_int_equal(length, text.length + 1);
    }
    free(text.bytes);
}

static void logs_say_where_and_what(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"void main() {\n  float x = 1.0\n}", "0:3(1): error: ", "expected `,' or `;'"},
        {"void main() {\r\n\r\n  int x = 1.0; }", "0:3(11): error: ", "float, expected int"},
        {"/*\n*/ void main() { y = 1; }", "0:2(18): error: ", "`y' undeclared"},
        {"#line 40 7\nvec5 x;", "7:41(1): error: ", "expected a type"},
        {"#version 470 core\nvoid main() {}", "0:1(10): error: ", "Supported versions are: 1.10, 1.20, 1.30"},
        {"#define BAD q\n\nfloat x = BAD;", "0:3(11): error: ", "`q'"},
        {"#if 1\nvoid main() {}", "0:1(2): error: ", "expected #endif"},
        {"#error no good\n", "0:1(2): error: ", "no good"},
        {"#extension GL_NO_such : enable\nfloat x = sin(true);", "0:2(11): error: ", "`sin(bool)', expected"},
        {"void main() { /* ", "0:1(15): error: ", "unterminated comment"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char log[LOG_SIZE];
        assert_false(try_compile(GL_FRAGMENT_SHADER, cases[i][0], log));
        assert_contains(log, cases[i][1]);
        assert_memory_equal(log, cases[i][1], strlen(cases[i][1]));
        assert_contains(log, cases[i][2]);
    }
}

static void es_lists_only_its_own_version(void **state)
{
    (void)state;
    char log[LOG_SIZE];
    assert_false(try_compile(GL_VERTEX_SHADER, "#version 300 es\nvoid main() {}", log));
    assert_contains(log, "GLSL 3.00 ES is not supported. Supported versions are: 1.00 ES");
    assert_false(try_compile(GL_VERTEX_SHADER, "#version 110\nvoid main() {}", log));
}

static void macros_expand_as_in_c(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"#define F(x) x * 2\n#define G F", "G(1 + 2) == 5"},
        {"#define F(x) (x + 1)", "F(F(F(0))) == 3"},
        {"int a = 2;\n#define a (a + 1)", "a == 3"},
        {"int F = 4;\n#define F(x) x", "F + F(F) == 8"},
        {"#define JOIN(a, b) a ## b\n#define XY 7", "JOIN(X, Y) + JOIN(1, 2) + JOIN(, 1) + JOIN(1, ) == 21"},
        {"#define FIRST(a, b) a", "FIRST((1, 2),\n 3) == 2"},
        {"#define N() 3", "N( ) == 3"},
        {"#define A\n#if defined A && !defined(B) && (0 && 1 / 0 || 1 << 4 == 020)\n#define R true\n#endif",
         "R"},
        {"#if 0\n#if ? '\n#bad\n#endif\n#elif -7 / 2 == -3\n#define R true\n#else\n#error\n#endif", "R"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct text text = {0};
        text_add(&text, "%s\nvoid main() { gl_FragColor = vec4(0, %s, 0, 1); }", cases[i][0], cases[i][1]);
        assert_draws_green(text.bytes);
        free(text.bytes);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(takes_any_line_ends_and_a_byte_order_mark),
        GL_TEST(takes_a_source_split_at_any_byte),
        GL_TEST(logs_say_where_and_what),
        GLES2_TEST(es_lists_only_its_own_version),
        GL_TEST(macros_expand_as_in_c),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
