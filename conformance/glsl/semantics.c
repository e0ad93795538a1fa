/* What shaders compute, above all when neighbouring lanes take different paths. */
#include <stdlib.h>

#include "glsl/support.h"

/*
 * Each defines test(), which must hold for every x and y from 0 to 63. COSTLY makes a branch worth skipping,
 * so each runs twice: once with selects only, and once with regions.
 */
static const char *const programs[] = {
    /* Branches and jumps. */
    "bool test() { int a = 1, b = 0; if (x < y) { COSTLY a = 2; b = a; a++; } else { COSTLY a = 5; }"
    "  return x < y ? a == 3 && b == 2 : a == 5 && b == 0; }",
    "bool test() { int a = 7; if (x < 40) { if (y < 9) { COSTLY a = 1; } else { COSTLY a = 2; } }"
    "  return a == (x >= 40 ? 7 : y < 9 ? 1 : 2); }",
    "int f(inout int n) { if (x < 9) { COSTLY return 1; } n++; if (y < 9) { COSTLY return 2; } n++; return "
    "3; }"
    "bool test() { int n = 0, r = f(n); return n == r - 1 && r == (x < 9 ? 1 : y < 9 ? 2 : 3); }",
    "bool test() { int n = 0, i; for (i = 0; i < 64; i++) { if (i == x) { COSTLY break; }"
    "  if (i < y) { COSTLY continue; } n++; } return i == x && n == max(x - y, 0); }",
    "bool test() { int n = 0, i; for (i = 0; i < 4; i++) { if (i == x) { COSTLY break; }"
    "  if (i < y) { COSTLY continue; } n++; } return i == min(x, 4) && n == max(i - y, 0); }",
    "int f() { for (int i = 0; ; i++) for (int j = 0; j < 64; j++) if (i == y && j == x) { COSTLY return i * "
    "64 + j; }"
    "  return -1; } bool test() { return f() == y * 64 + x; }",
    "bool test() { int n = 0; do { if (++n < x) continue; COSTLY } while (n < y); return n == max(y, 1); }",
    "bool test() { int n = 0, i = 0; while (bool more = i++ < x) n += 2; return n == 2 * x && i == x + 1; }",
    "bool test() { int n = 0; for (int i = 0; i < 6; i++) { if (i == x) i += 2; n++; } return n == (x < 4 ? "
    "4 : x == 4 ? 5 : 6); }",
    "int g; bool bump() { COSTLY g++; return true; }"
    "bool test() { g = 0; x < 5 && bump(); y < 5 || bump(); x == y ? bump() : false;"
    "  return g == int(x < 5) + int(y >= 5) + int(x == y); }",
    "bool test() { bool odd = false; for (int i = 0; i < x; i++) odd = !odd; return odd == (x / 2 * 2 != x); "
    "}",

    /* Indices: by selects, through memory and from tables. One out of range means the last element. */
    "bool test() { int a[4] = int[](1, 2, 3, 4); a[x - 2] += 10; int i = x < 2 || x > 5 ? 3 : x - 2;"
    "  return a[i] == 11 + i && a[0] + a[1] + a[2] + a[3] == 20; }",
    "bool test() { ivec2 a[100]; for (int i = 0; i < 100; i++) a[i] = ivec2(i); if (y < 30) { COSTLY a[x].y "
    "= -1; }"
    "  return a[x] == ivec2(x, y < 30 ? -1 : x) && a[x + 1].y == x + 1 && a[-1 - x].x == 99; }",
    "const int squares[20] = int[](0, 1, 4, 9, 16, 25, 36, 49, 64, 81, 100, 121, 144, 169, 196, 225, 256, "
    "289, 324, 361);"
    "bool test() { int i = min(x, 19); return squares[x] == i * i; }",
    "struct S { bool b[3]; mat2 m; }; bool test() { S s[2]; int i = x / 32, j = y / 32; s[i].b[j] = true; "
    "s[j].m[i][j] = 5.0;"
    "  return s[i].b[j] && !s[1 - i].b[j] && s[j].m[i][j] == 5.0 && s[j].m[1 - i][j] == 0.0; }",
    "bool test() { ivec4 v = ivec4(0, 1, 2, 3); v.wzy[x / 32] = 9; return v == (x < 32 ? ivec4(0, 1, 2, 9) : "
    "ivec4(0, 1, 9, 3)); }",
    "bool test() { int a[][] = int[][](int[](0, 1, 2), int[](3, 4, 5)); return a[x / 32][y / 22] == x / 32 * "
    "3 + y / 22; }",

    /* Values. */
    "bool test() { float tiny = 1e-20 * float(x + 1) * 1e-21, one = tiny + 1.0;"
    "  return tiny == 0.0 && !(tiny != 0.0 || tiny > 0.0 || 0.0 > -tiny) && 0.0 >= tiny && 0.0 < one && -one "
    "<= 0.0; }",
    "bool test() { int big = 16777217 + x; return big - 16777216 == x + 1 && -7 / (x - x + 2) == -3 && big * "
    "256 == 256 * (x + 1); }",
    "bool test() { vec2 v = vec2(x, y); v.yx = v; v *= mat2(0, 1, 1, 0); return v == vec2(x, y); }",
    "bool test() { return mat3(mat2(x)) == mat3(x, 0, 0, 0, x, 0, 0, 0, 1) && 0.1 == 1e-1 && .5E+1 == 5.; }",
    "const float c = sin(1.5) * pow(1.7, 2.3); bool test() { float z = float(x - x); return c == sin(z + "
    "1.5) * pow(z + 1.7, 2.3); }",
    "bool test() { float d = 2.0; if (x / 2 < 7) { COSTLY d = dFdy(2.0 * gl_FragCoord.y); } return d == 2.0; "
    "}",
};

static void programs_compute_what_they_should(void **state)
{
    (void)state;
    for (size_t i = 0; i < 2 * COUNT(programs); i++) {
        struct text text = {0};
        text_add(&text,
                 "#version 120\n#extension GL_ARB_arrays_of_arrays : require\n#define COSTLY %s\n"
                 "int x = int(gl_FragCoord.x), y = int(gl_FragCoord.y); vec4 work = gl_FragCoord;\n%s\n"
                 "void main() { bool holds = test(); gl_FragColor = vec4(work.x > 99.0, holds, 0, 1); }",
                 i % 2 ? "work = sin(work);" : "", programs[i / 2]);
        assert_draws_green(text.bytes);
        free(text.bytes);
    }
}

static void discarded_fragments_leave_their_loops(void **state)
{
    (void)state;
    build_program(
        plain_vertex_shader,
        "void main() { for (float f = 0.0; gl_FragCoord.x < 33.0; f++) if (f > gl_FragCoord.y) discard;"
        "  gl_FragColor = vec4(0, 1, 0, 1); }");
    glClear(GL_COLOR_BUFFER_BIT);
    draw_rect(-1, -1, 1, 1);
    assert_rect(0, 0, 33, TEST_SIZE, 0);
    assert_rect(33, 0, TEST_SIZE - 33, TEST_SIZE, GREEN);
}

static void each_lane_may_choose_its_sampler(void **state)
{
    (void)state;
    static const GLubyte texels[2][4] = {{255, 0, 0, 255}, {0, 255, 0, 255}};
    for (GLuint i = 0; i < 2; i++) {
        glActiveTexture(GL_TEXTURE0 + i);
        glBindTexture(GL_TEXTURE_2D, i + 1);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels[i]);
    }
    GLuint program = build_program(
        plain_vertex_shader, "uniform sampler2D s[2]; vec4 f(sampler2D t) { return texture2D(t, vec2(0)); }"
                             "void main() { gl_FragColor = f(s[int(gl_FragCoord.x > 5.0)]); }");
    glUniform1iv(glGetUniformLocation(program, "s"), 2, (GLint[]){1, 0});
    draw_rect(-1, -1, 1, 1);
    assert_rect(0, 0, 5, TEST_SIZE, GREEN);
    assert_rect(5, 0, TEST_SIZE - 5, TEST_SIZE, 0xff0000ff);
}

static void outputs_may_be_declared(void **state)
{
    (void)state;
    assert_draws_green("#extension GL_ARB_explicit_attrib_location : require\n"
                       "layout(location = 1) out vec4 other; out vec2 color;"
                       "void main() { other = vec4(1); color = vec2(0, 1); }");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(programs_compute_what_they_should), GL_TEST(discarded_fragments_leave_their_loops),
        GL_TEST(each_lane_may_choose_its_sampler), GL_TEST(outputs_may_be_declared)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
