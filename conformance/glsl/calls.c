/* Functions mean the same whether they are inlined or really called. random_flow.c tries more control flow.
 */
#include <stdlib.h>

#include "glsl/support.h"
#include "support/real_calls.h"

#define INLINE_MACROS "\n#define LARGE\n#define OFTEN(call)\n"
#define PIXEL "int x = int(gl_FragCoord.x), y = int(gl_FragCoord.y);"

/* The statements set `ok`. They have the pixel in x and y. */
static void build_fragment(const char *macros, const char *functions, const char *statements)
{
    struct text text = {0};
    text_add(&text,
             ES3 "%s out vec4 color; %s void main() { bool ok;" PIXEL "%s color = vec4(0, ok, 0, 1); }",
             macros, functions, statements);
    glDeleteProgram(
        build_program(ES3 "in vec4 position; void main() { gl_Position = position; }", text.bytes));
    free(text.bytes);
}

static void assert_holds(const char *functions, const char *statements)
{
    build_fragment(INLINE_MACROS, functions, statements);
    assert_green(functions);
    build_fragment(REAL_CALL_MACROS, functions, statements);
    assert_green(statements);
}

/* Without this, the other tests could pass with every call inlined. */
static void the_macros_rule_out_inlining(void **state)
{
    (void)state;
    char log[LOG_SIZE];
    assert_false(try_link(ES3 REAL_CALL_MACROS "void main() { OFTEN(LARGE) }", ES3 "void main() {}", log));
    assert_contains(log, "after inlining");
}

static void parameters_go_in_and_out(void **state)
{
    (void)state;
    assert_holds(
        "bool f(int a, out ivec2 b, inout int c, bool d) { LARGE b = ivec2(a++, c); c += a; return !d; }",
        "ivec3 v = ivec3(-1); int c = y; OFTEN(f(x, v.xy, c, true))"
        "ok = f(x, v.zx, c, x < 9) == (x >= 9) && v == ivec3(y, -1, x) && c == x + y + 1;");
    assert_holds("int f(int a, int b) { LARGE return a * 100 + b; }",
                 "OFTEN(f(x, y)) ok = f(f(x, 1), f(2, y)) + f(y, x) == x * 10001 + y * 101 + 300;");
    assert_holds("void f(inout int a, out bool b) { LARGE a += 5; b = true; }",
                 "int a = x; bool b = false; OFTEN(f(a, b)) if (x % 3 == y % 2) f(a, b);"
                 "ok = b == (x % 3 == y % 2) && a == x + 5 * int(b);");
}

static void arrays_and_structs_are_copied(void **state)
{
    (void)state;
    assert_holds("struct S { mat2 m; bool b; int a[3]; };"
                 "S f(S s, inout S t, int i) { LARGE s.a[i] = 7; s.b = !s.b; t.m[1] = s.m[0]; return s; }",
                 "S s = S(mat2(x), y > 4, int[](1, 2, 3)), t = s; OFTEN(f(s, t, 0)) S u = f(s, t, x % 3);"
                 "ok = u.a[x % 3] == 7 && s.a[x % 3] == x % 3 + 1 && u.b != s.b && t.m == mat2(x, 0, x, 0);");
    /* These arrays are large enough to lie in memory. */
    assert_holds("int shared_words[70];"
                 "int f(inout int a[70], int i) { LARGE int own[70]; own[i] = a[i]; a[i + 1] = 5;"
                 "    shared_words[i] += own[i]; return own[i]; }",
                 "int a[70]; a[x] = y; shared_words[x] = 1; shared_words[x + 1] = 2; OFTEN(f(a, 0))"
                 "ok = f(a, x) == y && f(a, x + 1) == 5 && a[x + 2] == 5 && shared_words[x] == y + 1 &&"
                 "    shared_words[x + 1] == 7;");
}

static void globals_are_shared(void **state)
{
    (void)state;
    assert_holds(
        "int read_only, counter = 10; bvec2 flags = bvec2(false);"
        "void set(out bool flag) { flag = true; }"
        "void inner() { LARGE counter += read_only; set(flags.y); }"
        "void small() { counter *= 2; inner(); }"
        "void outer(int n) { LARGE OFTEN(inner()) if (n > 20) small(); counter++; }",
        "OFTEN(outer(0)) read_only = y; if (x % 2 == 1) { counter = 3; outer(x); } read_only = 1; outer(0);"
        "ok = counter == (x % 2 == 0 ? 11 : x > 20 ? 8 + y : 5) && flags == bvec2(false, x % 2 == 1 && x > "
        "20);");
    assert_holds(
        "int f(int a) { LARGE return a + 1; } int first = 0;"
        "void paint() { LARGE color.r = float(first); first = f(first); }",
        "OFTEN(f(0)) OFTEN(paint()) first = x; paint(); ok = color.r == float(x) && first == x + 1;");
}

static void returns_and_loops_keep_lanes_apart(void **state)
{
    (void)state;
    assert_holds(
        "int steps; int root(int n, out int rest) { LARGE rest = -1; if (n < 4) return 0;"
        "    for (int i = 0;; i++) { steps++; rest = n - i * i; if (rest <= 2 * i) return i; } }",
        "int rest, sum = 0, expected = 0, expected_steps = 0; OFTEN(root(0, rest)) steps = 0; ok = true;"
        "for (int n = x; n < x + y; n += 7) {"
        "    if (n % 5 == 0) continue;"
        "    int r = n < 4 ? 0 : int(sqrt(float(n) + 0.5)); expected += r; expected_steps += r + int(r > 0);"
        "    sum += root(n, rest); ok = ok && rest == (n < 4 ? -1 : n - r * r);"
        "}"
        "ok = ok && sum == expected && steps == expected_steps;");
}

static void a_function_can_discard(void **state)
{
    (void)state;
    build_fragment(REAL_CALL_MACROS, "void f(int a) { LARGE if (a == 0) discard; }",
                   "OFTEN(f(1)) if (y < 8) f(x - 3); for (int i = 40; x == 5; i--) f(i); ok = true;");
    glClear(GL_COLOR_BUFFER_BIT);
    draw_rect(-1, -1, 1, 1);
    assert_int_equal(count_pixels(3, 0, 1, 8, GREEN) + count_pixels(5, 0, 1, TEST_SIZE, GREEN), 0);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, GREEN), TEST_SIZE * TEST_SIZE - 8 - TEST_SIZE);
}

static void derivatives_see_their_neighbours(void **state)
{
    (void)state;
    assert_holds("vec2 f(float a) { LARGE return vec2(dFdx(a), dFdy(a + gl_FragCoord.y)); }"
                 "float g(float a) { LARGE return 4.0 * a; }",
                 "OFTEN(f(0.0)) OFTEN(g(0.0)) ok = f(float(3 * x + 5 * y)) == vec2(3, 6) && "
                 "dFdx(g(float(x))) == 4.0;");
}

/* Two levels of one colour each, whose red is `red` and then one more. */
static void make_texture(GLenum unit, GLuint name, uint8_t red)
{
    glActiveTexture(unit);
    glBindTexture(GL_TEXTURE_2D, name);
    for (int level = 0; level < 2; level++) {
        uint8_t texels[4][4] = {{red + level}, {red + level}, {red + level}, {red + level}};
        glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, 2 >> level, 2 >> level, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     texels);
    }
}

static void samplers_are_arguments(void **state)
{
    (void)state;
    make_texture(GL_TEXTURE0, 1, 10);
    make_texture(GL_TEXTURE1, 2, 20);
    build_fragment(
        REAL_CALL_MACROS,
        "uniform sampler2D first, second;"
        "int f(sampler2D s, float scale) { LARGE return int(texture(s, gl_FragCoord.xy * scale).r * 255.5); }"
        "int g(float scale) { LARGE return int(texture(second, gl_FragCoord.xy * scale).r * 255.5); }",
        "OFTEN(f(first, 0.0)) OFTEN(g(0.0))"
        "ok = ivec4(f(first, 0.01), f(second, 0.01), f(first, 9.0), g(9.0)) == ivec4(10, 20, 11, 21);");
    glUniform1i(uniform_location("second"), 1);
    assert_green(__func__);
}

static void vertex_shaders_call_too(void **state)
{
    (void)state;
    build_program(
        ES3 REAL_CALL_MACROS "in vec4 position; out float side;"
                             "float place(float w) { LARGE gl_Position = position * w; if (position.x < 0.0) "
                             "return 0.0; return 1.0; }"
                             "void main() { OFTEN(place(1.0)) side = place(3.0); side += place(2.0); }",
        ES3
        "in float side;" ES3_GREEN_IF("abs(side * 32.0 - gl_FragCoord.x) < 0.01 && gl_FragCoord.w == 0.5"));
    assert_green(__func__);
}

/* f<k>() adds 2^k to n. */
static void draw_doubling_calls(const char *statements)
{
    struct text text = {0};
    text_add(&text, "int n = 0; void f0() { n++; }");
    for (int i = 1; i <= 64; i++)
        text_add(&text, "void f%d() { f%d(); f%d(); }", i, i - 1, i - 1);
    build_fragment("", text.bytes, statements);
    free(text.bytes);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_rect(-1, -1, -0.9375f, -0.9375f);
}

static void countless_calls_cost_nothing_until_they_run(void **state)
{
    (void)state;
    draw_doubling_calls("if (x > 99) f64(); if (y == 1) f15(); ok = n == y << 15;");
    assert_rect(0, 0, 2, 2, GREEN);
}

static void countless_calls_are_cut_off(void **state)
{
    (void)state;
    draw_doubling_calls("f64(); ok = n > 1 << 16;");
    assert_rect(0, 0, 2, 2, GREEN);
}

int main(void)
{
    /* The usual limit takes too long to reach under the sanitizers. */
    setenv("TESSERA_LOOP_LIMIT", "5000", true);
    const struct CMUnitTest tests[] = {
        GLES3_TEST(the_macros_rule_out_inlining),
        GLES3_TEST(parameters_go_in_and_out),
        GLES3_TEST(arrays_and_structs_are_copied),
        GLES3_TEST(globals_are_shared),
        GLES3_TEST(returns_and_loops_keep_lanes_apart),
        GLES3_TEST(a_function_can_discard),
        GLES3_TEST(derivatives_see_their_neighbours),
        GLES3_TEST(samplers_are_arguments),
        GLES3_TEST(vertex_shaders_call_too),
        GLES3_TEST(countless_calls_cost_nothing_until_they_run),
        GLES3_TEST(countless_calls_are_cut_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
