/* What GLSL ES 3.00 accepts and refuses. */
#include <stdlib.h>

#include "glsl/support.h"

enum { VERTEX = GL_VERTEX_SHADER, FRAGMENT = GL_FRAGMENT_SHADER };

static const struct {
    GLenum stage;
    bool accepted;
    const char *text;
} rules[] = {
    /* Text and names. */
    {VERTEX, true, "#if __VERSION__ == 300 && GL_ES == 1 && 2u > 1u\nint a;\n#endif"},
    {VERTEX, false, "#define JOIN(a, b) a ## b\nint a;"},
    {VERTEX, true, "#pragma STDGL invariant(all)\nint a;"},
    {FRAGMENT, false, "#pragma STDGL invariant(all)\nint a;"},
    {VERTEX, true, "#extension GL_EXT_frag_depth : require\nint a;"},
    {VERTEX, false, "attribute vec4 a;"},
    {VERTEX, false, "varying vec4 a;"},
    {VERTEX, false, "int sample;"},
    {VERTEX, false, "int sampler2DMS;"},
    {VERTEX, false, "int usampler1DArray;"},
    {VERTEX, false, "int case;"},
    {VERTEX, true, "int packed, shared, row_major, buffer, samplerCubeArray, samples, texture2D;"},
    {VERTEX, true, "uint a = 0xffffffffu, b = 017U; int c = 4294967295; float d = 1.5f;"},
    {VERTEX, false, "uint a = 4294967296u;"},
    {VERTEX, false, "float a = 1f;"},
    {VERTEX, false, "uint a = 1;"},
    {VERTEX, false, "float a = 1;"},
    {VERTEX, false, "int a = 1 & 1u;"},
    {VERTEX, true, "uvec2 a = uvec2(1) << 2;"},
    {VERTEX, false, "unsigned int a;"},
    {FRAGMENT, false, "void main() { gl_FragColor = vec4(0); }"},
    {VERTEX, false, "int a = gl_MaxVaryingVectors;"},
    {FRAGMENT, false, "int f() { return gl_VertexID; }"},
    {VERTEX, false, "#define A (1 - 1)\n#define A (1- 1)\nint a;"},

    /* Qualifiers. */
    {VERTEX, true, "invariant flat centroid out lowp int a;"},
    {VERTEX, false, "centroid flat out int a;"},
    {VERTEX, false, "out flat int a;"},
    {VERTEX, false, "flat invariant out int a;"},
    {VERTEX, false, "highp out float a;"},
    {VERTEX, false, "flat in int a;"},
    {VERTEX, false, "smooth in float a;"},
    {VERTEX, false, "centroid in float a;"},
    {FRAGMENT, false, "flat out int a;"},
    {VERTEX, false, "flat float a;"},
    {VERTEX, false, "inout float a;"},
    {FRAGMENT, false, "invariant in lowp float a;"},
    {FRAGMENT, true, "invariant out lowp vec4 a;"},
    {VERTEX, false, "void f(in const int a) {}"},
    {VERTEX, false, "void f(flat int a) {}"},
    {VERTEX, false, "const in float a;"},
    {VERTEX, true, "layout(location = 2u) in mat2x3 a;"},
    {VERTEX, false, "layout(location = 0) out vec4 a;"},
    {VERTEX, false, "layout(location = 0) uniform vec4 a;"},
    {VERTEX, false, "layout(LOCATION = 0) in vec4 a;"},
    {VERTEX, false, "layout(location = -1) in vec4 a;"},
    {FRAGMENT, false, "layout(location = 0, index = 0) out lowp vec4 a;"},
    {VERTEX, false, "precision highp uint;"},
    {FRAGMENT, true, "uint a; uniform samplerCube s;"},
    {VERTEX, false, "uniform sampler3D s;"},
    {VERTEX, false, "precision lowp sampler2D; uniform isampler2D s;"},
    {VERTEX, true, "precision lowp sampler3D; uniform sampler3D s;"},

    /* Inputs and outputs. */
    {VERTEX, false, "in bool a;"},
    {VERTEX, false, "in float a[2];"},
    {VERTEX, false, "struct S { float f; }; in S a;"},
    {VERTEX, false, "in float a = 1.0;"},
    {VERTEX, true, "struct S { mat2 m; int i; }; flat out S a; out mat3 b[2];"},
    {FRAGMENT, false, "struct S { int i; }; in S a;"},
    {VERTEX, false, "struct S { float f; }; out S a[2];"},
    {VERTEX, false, "struct S { float f[2]; }; out S a;"},
    {VERTEX, false, "out bvec2 a;"},
    {FRAGMENT, false, "out lowp mat2 a;"},
    {FRAGMENT, false, "struct S { int i; }; out S a;"},
    {FRAGMENT, true, "out uvec2 a[2]; void f() { a[1].x = 1u; }"},
    {FRAGMENT, false, "in lowp float a; void f() { a = 1.0; }"},

    /* Arrays, constants and functions. */
    {VERTEX, true,
     "float[] a = float[](1.0, 2.0), b = float[3](1.0, 2.0, 3.0); "
     "int c[a.length() + b.length()];"},
    {VERTEX, false, "float a[];"},
    {VERTEX, false, "float[2] a[2];"},
    {VERTEX, false, "int a[2] = int[](1);"},
    {VERTEX, false, "void f(int a[]) {}"},
    {VERTEX, false, "int a = vec2(1).length();"},
    {VERTEX, true, "int[2] f(int[2] a, bool b) { return b && a == a ? a : int[](1, 2); }"},
    {VERTEX, false, "const int a = (1, 2);"},
    {VERTEX, false, "uniform int a = 1;"},
    {VERTEX, false, "uniform int a; int b = a;"},
    {VERTEX, true, "const mat2 a = inverse(mat2(sinh(1.0)));"},
    {VERTEX, false, "uniform sampler2D s[2]; ivec2 f(int i) { return textureSize(s[i], 0); }"},
    {VERTEX, false, "int sin(int a) { return a; }"},
    {VERTEX, true, "void f(); void f(); void f() {}"},
    {VERTEX, false, "float f() { return modf(1.5, 1.0); }"},
    {VERTEX, false, "float a = noise1(1.0);"},
    {VERTEX, false, "float f() { return dFdx(1.0); }"},
    {VERTEX, false, "vec4 f(samplerCube s) { return texture2D(s, vec3(0)); }"},
    {VERTEX, false, "vec4 f(sampler2D s) { return texture(s, vec2(0), 1.0); }"},
    {FRAGMENT, false, "void f(lowp samplerCubeShadow s) { textureLod(s, vec4(0), 0.0); }"},
    {FRAGMENT, false, "void f(lowp sampler2DArrayShadow s) { textureOffset(s, vec4(0), ivec2(0)); }"},
    {VERTEX, false, "void f(struct S { int a; } s) {}"},

    /* Switches. */
    {VERTEX, true, "void f(int a) { switch (a) {} switch (1u) { case 1u: default:; } }"},
    {VERTEX, false, "void f(float a) { switch (a) {} }"},
    {VERTEX, false, "void f(uint a) { switch (a) { case 1:; } }"},
    {VERTEX, false, "void f(int a) { switch (a) { case a:; } }"},
    {VERTEX, false, "void f(int a) { switch (a) { case 2:; case 1 + 1:; } }"},
    {VERTEX, false, "void f(int a) { switch (a) { default:; default:; } }"},
    {VERTEX, false, "void f(int a) { switch (a) { a++; case 1:; } }"},
    {VERTEX, false, "void f(int a) { switch (a) { case 1:; case 2: } }"},
    {VERTEX, false, "void f(int a) { switch (a) { case 1: { case 2:; } } }"},
    {VERTEX, false, "void f(int a) { switch (a) { case 1: continue; } }"},
    {VERTEX, false, "void f(int a) { switch (a) { case 1: int b; case 2: int b; } }"},
    {VERTEX, false, "void f(int a) { switch (a) { case 1: int b; } b++; }"},

    /* Uniform blocks. */
    {VERTEX, true,
     "layout(packed, row_major) uniform; "
     "layout(std140, shared) uniform B { layout(column_major) uniform mat2 m; };"},
    {VERTEX, true, "uniform B { int a; } b[2]; int a[b.length()]; void f() { int B = b[1].a; }"},
    {VERTEX, true, "uniform B { int a; } B;"},
    {VERTEX, false, "uniform B { int a; } B; int f() { return B.a; }"},
    {VERTEX, false, "uniform B {};"},
    {VERTEX, false, "uniform B { int a; }; int B;"},
    {VERTEX, false, "int a; uniform B { int a; };"},
    {VERTEX, false, "uniform B { int a; } b; int f() { return a; }"},
    {VERTEX, false, "uniform B { int a; }; void f() { a = 1; }"},
    {VERTEX, false, "uniform B { int a = 1; };"},
    {VERTEX, false, "uniform B { int a[]; };"},
    {VERTEX, false, "uniform B { sampler2D s; };"},
    {VERTEX, false, "uniform B { struct S { int a; } s; };"},
    {VERTEX, false, "uniform B { layout(std140) int a; };"},
    {VERTEX, false, "out B { float a; };"},
    {VERTEX, false, "uniform B { int a; } b[2]; int f(int i) { return b[i].a; }"},
    {VERTEX, false, "uniform B { int a; } b; bool f() { return b == b; }"},
    {VERTEX, false, "layout(row_major) uniform mat2 m;"},
    {VERTEX, false, "layout(std140) in;"},
    {VERTEX, false, "void f() { uniform B { int a; }; }"},
    {VERTEX, false, "uniform gl_B { int a; };"},
};

static void the_compiler_keeps_the_rules(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(rules); i++) {
        struct text text = {0};
        text_add(&text, "#version 300 es\n%s", rules[i].text);
        char log[LOG_SIZE];
        if (try_compile(rules[i].stage, text.bytes, log) != rules[i].accepted)
            fail_msg("wrong verdict on:\n%s\n%s", text.bytes, log);
        free(text.bytes);
    }
}

static void only_two_versions_exist(void **state)
{
    (void)state;
    char log[LOG_SIZE];
    static const char *const refused[] = {"#version 300\nint a;",       "#version 300 ES\nint a;",
                                          "#version 300 es es\nint a;", "#version 100 es\nint a;",
                                          "#version 120\nint a;",       "#version 310 es\nint a;"};
    for (size_t i = 0; i < COUNT(refused); i++)
        assert_false(try_compile(VERTEX, refused[i], log));
    assert_contains(log, "Supported versions are: 1.00 ES, and 3.00 ES");
    assert_false(try_compile(VERTEX, "uint a;", log));
    assert_draws_green("void main() { gl_FragColor = vec4(0, __VERSION__ == 100, 0, 1); }");
}

static void identifiers_have_a_greatest_length(void **state)
{
    (void)state;
    for (size_t length = 1024; length <= 1025; length++) {
        struct text text = {0};
        text_add(&text, ES3 "int ");
        text_repeat(&text, "a", length);
        text_add(&text, ";");
        char log[LOG_SIZE];
        assert_int_equal(try_compile(VERTEX, text.bytes, log), length == 1024);
        free(text.bytes);
    }
}

#define MAIN "void main() {}"

static void links_fail_with_the_reason(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {MAIN, ES3 MAIN, "another version"},
        {ES3 MAIN, ES3 "in float v; void main() { if (false) v; }", "not declared by the vertex shader"},
        {ES3 "flat out float v;" MAIN, ES3 "in float v;" MAIN, "in only one stage"},
        {ES3 "struct S { float a; }; out S v;" MAIN, ES3 "struct S { float b; }; in S v;" MAIN,
         "varying `v'"},
        {ES3 "uniform lowp float u;" MAIN, ES3 "uniform float u;" MAIN, "different precisions"},
        {ES3 "uniform struct S { lowp float a; } u;" MAIN, ES3 "uniform struct S { float a; } u;" MAIN,
         "different precisions"},
        {ES3 "layout(location = 1) in vec4 a; layout(location = 0) in mat2 b;" MAIN, ES3 MAIN,
         "shares a location"},
        {ES3 MAIN, ES3 "layout(location = 0) out vec4 a[2]; layout(location = 1) out vec4 b;" MAIN,
         "does not fit"},
        {ES3 "uniform B { int a; };" MAIN, ES3 "uniform B { uint a; };" MAIN, "other members"},
        {ES3 "uniform B { int a; };" MAIN, ES3 "uniform B { int a; } b;" MAIN, "instance name"},
        {ES3 "uniform B { int a; };" MAIN, ES3 "layout(std140) uniform B { int a; };" MAIN,
         "different layouts"},
        {ES3 "uniform B { mat2 a; };" MAIN, ES3 "uniform B { layout(row_major) mat2 a; };" MAIN,
         "different layouts"},
        {ES3 "uniform B { int a; };" MAIN, ES3 "uniform C { int a; };" MAIN, "and outside it"},
        {ES3 "uniform int a;" MAIN, ES3 "uniform B { int a; };" MAIN, "and outside it"},
        {ES3 "uniform B { int a; } b[17];" MAIN, ES3 MAIN, "more than 16 uniform blocks"},
        {ES3 "uniform B { int a[4097]; };" MAIN, ES3 MAIN, "components in uniform block `B'"},
    };
    char log[LOG_SIZE];
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_false(try_link(cases[i][0], cases[i][1], log));
        assert_contains(log, cases[i][2]);
    }
    assert_true(
        try_link(ES3 "invariant centroid out float v; uniform B { lowp float a; } b; out float C;" MAIN,
                 ES3 "in lowp float v, unused; uniform B { float a; } c; uniform C { int i; };" MAIN, log));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GLES3_TEST(the_compiler_keeps_the_rules),
        GLES3_TEST(only_two_versions_exist),
        GLES3_TEST(identifiers_have_a_greatest_length),
        GLES3_TEST(links_fail_with_the_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
