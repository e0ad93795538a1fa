/* What each version accepts and refuses. */
#include <stdlib.h>

#include "glsl/support.h"

enum { V110 = 1, V120 = 2, ES = 4, DESKTOP = V110 | V120, ALL = DESKTOP | ES };

/* Each is compiled as a vertex shader in all three versions. */
static const struct {
    const char *text;
    unsigned accepted;
} rules[] = {
    {"float x = 1;", V120},
    {"float f() { return 1; }", 0},
    {"const float x = sqrt(2.0);", V120 | ES},
    {"const float x = noise1(2.0);", 0},
    {"uniform float x = 1.0;", V120},
    {"uniform float u; float x = u;", DESKTOP},
    {"mat3 m = mat3(mat4(1.0));", V120 | ES},
    {"mat2x3 m;", V120},
    {"int mat2x3;", V110 | ES},
    {"highp float x;", ES},
    {"int highp;", V110},
    {"int x = 5 % 2;", 0},
    {"int x = 08;", 0},
    {"int, x;", ALL},
    {"float x = 1e;", 0},
    {"int a[2], b[2]; void f() { a = b; }", V120},
    {"struct A { int a[2]; }; struct B { A a; }; B f(B b) { return b; }", DESKTOP},
    {"#define A (1 - 1)\n#define A (1- 1)\nint a;", 0},
    {"#define A (1 - 1)\n#define A  (1  - 1) \nint a;", ALL},
    {"void f(out int a[2]) {}", V120 | ES},
    {"int a[]; void f() { a[3] = 1; } int a[4];", DESKTOP},
    {"int a[]; void f() { a[4] = 1; } int a[4];", 0},
    {"int a[2][2];", 0},
    {"#extension GL_ARB_arrays_of_arrays : enable\nint a[2][3], b[a[0].length() - 2];", V120},
    {"#extension GL_ARB_arrays_of_arrays : enable\nint a[2][];", 0},
    {"#extension GL_ARB_explicit_attrib_location : enable\nlayout(location = 1) in vec4 a;", DESKTOP},
    {"#extension GL_ARB_explicit_attrib_location : enable\nlayout(location = 1) out vec4 a;", 0},
    {"#extension GL_ARB_explicit_attrib_location : enable\nlayout(location = 1) attribute vec4 a;", 0},
    {"in vec4 a;", 0},
    {"int sampler2DArray;", ALL},
    {"#extension GL_EXT_texture_array : enable\nvec4 f(sampler1DArrayShadow s) { return shadow1DArrayLod(s, "
     "vec3(0), 1.0); }",
     DESKTOP},
    {"#extension GL_ARB_texture_cube_map_array : enable\n"
     "float f(samplerCubeArrayShadow s) { return texture(s, vec4(textureSize(s, 0), 0), 1.0); }",
     DESKTOP},
    {"struct A { struct B { int x; } b; };", V110},
    {"void f() { for (int i = 0; i < 2; i++) { int i; } }", 0},
    {"void f(int a) { int a; }", 0},
    {"void f() { void g(); }", V110},
    {"int f; void f(int a) {}", V110},
    {"void f(); void g() { f(); } void f() { g(); }", 0},
    {"float sin(int x) { return 0.0; } float f() { return sin(1.0); }", ES},
    {"float sin(float x) { return x; }", DESKTOP},
    {"int f(int x) { return clamp(abs(x), min(x, 1), 4); }", ALL},
    {"void f(vec2 v) { v.xx = v; }", 0},
    {"void f(vec2 v) { v.xg; }", 0},
    {"void f(vec2 v) { v[2]; }", 0},
    {"void f() { discard; }", 0},
    {"float f(gl_DepthRangeParameters p) { return p.diff; }", ALL},
    {"uniform sampler3D s;", DESKTOP},
    {"vec4 f() { return ftransform(); }", DESKTOP},
    {"int x;\n#extension all : warn\n", 0},
};

static void versions_have_their_own_rules(void **state)
{
    (void)state;
    static const unsigned versions[] = {110, 120, 100};
    for (size_t i = 0; i < COUNT(rules) * COUNT(versions); i++) {
        size_t rule = i / COUNT(versions), version = i % COUNT(versions);
        struct text text = {0};
        text_add(&text, "#version %u\n%s", versions[version], rules[rule].text);
        char log[LOG_SIZE];
        if (try_compile(GL_VERTEX_SHADER, text.bytes, log) != (rules[rule].accepted >> version & 1))
            fail_msg("wrong verdict on:\n%s\n%s", text.bytes, log);
        free(text.bytes);
    }
}

#define POSITION "void main() { gl_Position = vec4(0); }"
#define READS_V "void main() { gl_FragColor = vec4(v); }"

static void links_fail_with_the_reason(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"void main() {}", NULL, "does not write to `gl_Position'"},
        {"void f() {}", NULL, "lacks `main'"},
        {"void f(); void main() { f(); gl_Position = vec4(0); }", NULL,
         "unresolved reference to function `f'"},
        {POSITION, "varying float v;" READS_V, "not declared by the vertex shader"},
        {"varying float v;" POSITION, "varying float v;" READS_V, "not written by the vertex shader"},
        {"varying vec2 v;" POSITION, "varying float v;" READS_V, "vec2 in the vertex shader"},
        {"uniform vec2 v;" POSITION, "uniform float v;" READS_V, "both vec2 and float"},
        {"#version 100\n" POSITION, "void main() {}", "ES shaders cannot be linked"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char log[LOG_SIZE];
        assert_false(try_link(cases[i][0], cases[i][1], log));
        assert_contains(log, cases[i][2]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {GL_TEST(versions_have_their_own_rules),
                                       GL_TEST(links_fail_with_the_reason)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
