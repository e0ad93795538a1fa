/* What links, and what the log says of a program that does not. */
#include <stdlib.h>
#include <string.h>

#include "glsl/support.h"

#define POSITION "gl_Position = vec4(1);"

static size_t count_errors(const char *log)
{
    size_t count = 0;
    for (; (log = strstr(log, "error: ")); log++)
        count++;
    return count;
}

/* The log has an error for each of the `parts`, and no other. */
static void assert_errors(GLuint program, const char *const *parts, size_t count)
{
    char log[LOG_SIZE];
    assert_false(program_value(program, GL_LINK_STATUS));
    glGetProgramInfoLog(program, LOG_SIZE, NULL, log);
    for (size_t i = 0; i < count; i++)
        assert_contains(log, parts[i]);
    if (count_errors(log) != count)
        fail_msg("expected %zu errors in:\n%s", count, log);
    glDeleteProgram(program);
}

static void the_log_lists_every_error(void **state)
{
    (void)state;
    GLuint program = link_program(
        "uniform vec3 u; uniform float w[2]; varying vec2 a, b; attribute mat4 m;"
        "void main() { a = (m * vec4(u, w[1])).xy; }",
        "uniform mat4 u; uniform float w[3]; varying vec3 a; varying vec2 b, c; uniform sampler2D s[33];"
        "void main() { gl_FragColor = u * vec4(a, w[2]) + texture2D(s[32], b + c); }");
    glBindAttribLocation(program, 14, "m");
    glTransformFeedbackVaryings(program, 3, (const char *[]){"a", "missing", "a"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    const char *const parts[] = {
        "`u' is declared as both",
        "`w' is declared as both",
        "does not write to `gl_Position'",
        "`missing' is not an output",
        "`a' is captured twice",
        "`a' is vec2 in the vertex shader and vec3 in the fragment shader",
        "`b' is not written",
        "`c' is not declared",
        "`m' does not fit",
        "more than 32 samplers in the fragment shader",
    };
    assert_errors(program, parts, COUNT(parts));
}

static void a_missing_function_is_listed_once(void **state)
{
    (void)state;
    const char *const parts[] = {"function `f'", "function `g'", "fragment shader lacks `main'", "`u'"};
    assert_errors(link_program("uniform int u; void f(); void g(); void main() { f(); g(); f();" POSITION "}",
                               "uniform float u;"),
                  parts, COUNT(parts));
}

static void each_block_is_checked(void **state)
{
    (void)state;
    const char *const parts[] = {"uniform block `A'", "uniform block `B'",
                                 "uniform blocks in the fragment shader", "`x' is declared both"};
    assert_errors(link_program(ES3 "uniform A { int x[4097]; }; uniform B { int y[4097]; }; void main() {}",
                               ES3 "uniform int x; uniform C { int z; } c[17]; void main() {}"),
                  parts, COUNT(parts));
}

static void a_varying_struct_may_have_two_names(void **state)
{
    (void)state;
    const char *vertex = ES3 "struct A { float f; vec2 v; }; in vec4 position; out A x;"
                             "void main() { x = A(1.0, vec2(2, 3)); gl_Position = position; }";
    build_program(vertex,
                  ES3 "struct B { float f; vec2 v; }; in B x;" ES3_GREEN_IF("x == B(1.0, vec2(2, 3))"));
    assert_green(__func__);
    assert_errors(link_program(vertex, ES3 "struct A { float f; vec2 w; }; in A x; void main() {}"),
                  (const char *[]){"varying `x'"}, 1);
}

static void only_a_varying_that_matters_needs_a_value(void **state)
{
    (void)state;
    static const struct {
        const char *statements;
        bool links;
    } cases[] = {
        {"gl_FragColor = x; gl_FragColor = green;", true},
        {"bool textured = false; gl_FragColor = textured ? x : green;", true},
        {"gl_FragColor = green; for (int i = 0; i < 0; i++) gl_FragColor += x;", true},
        {"gl_FragColor = green; if (u) gl_FragColor.a = x.w;", false},
        {"gl_FragData[7] = texture2D(s, x.zw);", false},
        {"gl_FragDepth = x.y;", false},
        {"if (x.x > 0.0) discard;", false},
    };
    static const char *const vertex_texts[] = {
        plain_vertex_shader,
        "attribute vec4 position; varying vec4 x; void main() { gl_Position = position; }"};
    for (size_t i = 0; i < COUNT(cases) * 2; i++) {
        struct text text = {0};
        text_add(&text,
                 "varying vec4 x; uniform bool u; uniform sampler2D s; const vec4 green = vec4(0, 1, 0, 1);"
                 "void main() { %s }",
                 cases[i / 2].statements);
        if (cases[i / 2].links) {
            build_program(vertex_texts[i % 2], text.bytes);
            assert_green(text.bytes);
        } else {
            assert_errors(link_program(vertex_texts[i % 2], text.bytes),
                          (const char *[]){i % 2 ? "`x' is not written" : "`x' is not declared"}, 1);
        }
        free(text.bytes);
    }
}

static void initializers_are_compared_as_numbers(void **state)
{
    (void)state;
    const char *vertex = "#version 120\nuniform float u = 0.0; uniform int i = 0; void main() {" POSITION "}";
    build_program(vertex, "#version 120\nuniform float u = -0.0; void main() {}");
    assert_errors(link_program(vertex, "#version 120\nuniform int i = -2147483647 - 1; void main() {}"),
                  (const char *[]){"initializers of `i'"}, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(the_log_lists_every_error),
        GL_TEST(a_missing_function_is_listed_once),
        GLES3_TEST(each_block_is_checked),
        GLES3_TEST(a_varying_struct_may_have_two_names),
        GL_TEST(only_a_varying_that_matters_needs_a_value),
        GL_TEST(initializers_are_compared_as_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
