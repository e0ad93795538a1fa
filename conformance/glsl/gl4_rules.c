/* What GLSL 4.00 to 4.60 and GLSL ES 3.10 and 3.20 accept and refuse. */
#include "glsl/support.h"

enum { VERTEX = GL_VERTEX_SHADER, FRAGMENT = GL_FRAGMENT_SHADER };

#define V410 "#version 410\n"
#define V430 "#version 430\n"
#define ES31_WITH(extension) "#version 310 es\n#extension GL_" extension " : require\nprecision highp float;"
#define TYPE "subroutine float T(float x);"

static const struct shader_rule shaders[] = {
    /* Words and qualifiers. */
    {VERTEX, V330 "int sample, patch, precise, subroutine, buffer, shared;", NULL},
    {VERTEX, V400 "int sample;", "syntax error"},
    {VERTEX, ES31 "int precise;", "reserved"},
    {VERTEX, V430 "buffer struct { int a; };", "only a block"},
    {VERTEX, V400 "out flat int a;", "syntax error"},
    {VERTEX, ES31 "out flat layout(location = 1) layout(location = 2) int a;", NULL},
    {VERTEX, V410 "layout(location = 1, location = 2) out float a;", "more than once"},
    {VERTEX, V450 "centroid sample out float a;", "syntax error"},
    {VERTEX, V400 "precise float f(precise float x) { float y; precise y; return y; } precise gl_Position;",
     NULL},
    {VERTEX, V400 "float x; void f() { precise x; }", "its own scope"},
    {VERTEX, V400 "void f() { float x; x = 1; precise x; }", "first use"},
    {VERTEX, V400 "#extension all : disable\nuint a = 1;", NULL},
    {VERTEX, ES31 "int a[mat3x2(0).length() + vec2(0).length() - 4];", NULL},
    {VERTEX, ES31 "int f() { int a[100][100][100]; return a[1].length(); }", NULL},
    {VERTEX, ES31 "int f() { int a[100][100][100]; return a[1][1][1]; }", "components in one variable"},

    /* The second colour of ES has built-in names only where the first has. */
    {FRAGMENT, ES31_WITH("EXT_blend_func_extended") "void f() { gl_SecondaryFragColorEXT = vec4(1); }",
     "undeclared"},
    {FRAGMENT,
     "#version 300 es\n#extension GL_EXT_blend_func_extended : require\n"
     "void f() { gl_SecondaryFragDataEXT[0] = vec4(1); }",
     "undeclared"},

    /* The values of layouts. */
    {VERTEX,
     V430 "layout(binding = 94) buffer B { int a; } b[2]; layout(binding = 119) uniform U { int u; };", NULL},
    {VERTEX, V430 "layout(binding = 95) buffer B { int a; } b[2];", "below 96"},
    {VERTEX, ES31 "layout(binding = 96) buffer B { int a; };", "below 96"},
    {VERTEX, V430 "layout(location = 1 + 1) in float a;", "a literal"},
    {VERTEX, V450 "const int n = 3; layout(location = n * 2) in float a;", NULL},
    {VERTEX, V450 "layout(location = -1) in float a;", "at least 0"},
    {VERTEX, V450 "uniform int n; layout(location = n) in float a;", "constant expression"},
    {VERTEX, V450 "layout(std140) in float a;", "`std140' does not suit an input"},

    /* Conversions. */
    {VERTEX, V330 "uint a = 1;", "expected uint"},
    {VERTEX, V400 "int a = 1u;", "expected int"},
    {VERTEX, V400 "void f(uint x) {} void f(float x) {} void g() { f(1); }", "ambiguous"},
    {VERTEX, V400 "void f(double x) {} void f(float x) {} void g() { f(1); }", NULL},
    {VERTEX, V400 "void f(inout uint x) {} void g(int x) { f(x); }", "no matching"},
    {VERTEX, ES31 "float a = 1;", "expected float"},
    {VERTEX, ES31_WITH("EXT_shader_implicit_conversions") "float f() { return 1u + 1; }", NULL},
    {VERTEX, V400 "void f() { frexp(1.0, 2); }", "non-lvalue"},
    {FRAGMENT, ES31 "uniform sampler2D s[2]; vec4 f(int i) { return texture(s[i], vec2(0)); }",
     "varying index"},
    {FRAGMENT,
     ES31_WITH("OES_gpu_shader5") "uniform sampler2D s[2]; vec4 f(int i) { return texture(s[i], vec2(0)); }",
     NULL},

    /* Locations and components. */
    {VERTEX, V400 "layout(location = 0) out float a;", "can have a location"},
    {VERTEX, V450 "layout(component = 1) out float a;", "no location"},
    {VERTEX, V450 "layout(location = 0, component = 2) out vec3 a;", "component 2"},
    {VERTEX, V450 "layout(location = 0, component = 1) out double a;", "component 1"},
    {VERTEX, V450 "layout(location = 0, component = 0) out mat2 a;", "scalars or vectors"},
    {VERTEX, V450 "out B { layout(location = 0) float a; float b; };", "each member or on none"},
    {VERTEX, V450 "out B { layout(location = 0) float a; } b[2];", "array of blocks"},
    {VERTEX, V430 "out B { layout(location = 0) float a; };", "enhanced_layouts"},
    {VERTEX, ES31 "out B { float a; };", "not allowed"},
    {VERTEX, ES31_WITH("EXT_shader_io_blocks") "struct S { float a[2]; }; out B { S s; };", NULL},
    {VERTEX,
     ES31_WITH(
         "OES_shader_io_blocks") "out B { layout(location = 1) mat2 a; layout(location = 2) float b; };",
     "location 2"},
    {VERTEX, ES31 "out float a[2][2];", "holds an array"},

    /* Subroutines. */
    {VERTEX, V400 TYPE "subroutine(T) float f(int x) { return 0.0; }", "does not match"},
    {VERTEX, V400 TYPE "subroutine(T) float f(float x);", "body of a subroutine"},
    {VERTEX, V400 TYPE "subroutine(U) float f(float x) { return x; }", "`U' undeclared"},
    {VERTEX, V400 TYPE "T t;", "only a subroutine uniform"},
    {VERTEX, V400 TYPE "subroutine uniform T t; float f() { return t(vec2(0)); }", "do not match"},
    {VERTEX, V400 TYPE "subroutine uniform T t, u; bool f() { return t == u; }", "operands"},
    {VERTEX, V400 TYPE "layout(location = 1) subroutine uniform T t;", "explicit_uniform_location"},
    {VERTEX, V430 TYPE "layout(index = 256) subroutine(T) float f(float x) { return x; }", "less than 256"},
};

#define EMPTY "void main() {}"
#define READS(x) "out vec4 color; void main() { color = vec4(" x "); }"
#define F "subroutine(T) float f(float x) { return x; }"

static const struct program_rule programs[] = {
    {V410 "layout(location = 3) out float a;" EMPTY, NULL, V410 "layout(location = 3) in float b;" READS("b"),
     NULL},
    {V410 "layout(location = 3) out float a;" EMPTY, NULL, V410 "layout(location = 2) in float a;" READS("a"),
     "not declared"},
    {V410 "layout(location = 3) out vec2 a;" EMPTY, NULL, V410 "layout(location = 3) in float b;" EMPTY,
     "vec2"},
    {V410 "layout(location = 3) out mat2 a;" EMPTY, NULL, V410 "layout(location = 4) in mat2 b;" EMPTY,
     "starts within"},
    {V410 "layout(location = 31) out dvec3 a;" EMPTY, NULL, NULL, "does not fit"},
    {V450 "layout(location = 0) out B { float a, b; } b[2]; layout(location = 3) out float c;" EMPTY, NULL,
     NULL, "share location 3"},
    {V450 "layout(location = 0) out int a; layout(location = 0, component = 1) out uint b;" EMPTY, NULL, NULL,
     NULL},
    {V450 "layout(location = 0) out int a; layout(location = 0, component = 1) out float b;" EMPTY, NULL,
     NULL, "share location 0"},
    {NULL, NULL,
     V450 "layout(location = 0) out vec2 a; layout(location = 0, component = 1) out float b; void main() { a "
          "= vec2(b = 0); }",
     "does not fit"},
    {V430 "flat out float a;" EMPTY, NULL, V430 "in float a;" EMPTY, "flat"},
    {V450 "invariant flat out float a;" EMPTY, NULL, V450 "sample in float a;" EMPTY, NULL},
    {V400 "out float a;" EMPTY, NULL, V400 "sample in float a;" EMPTY, "sample"},
    {V400 EMPTY,
     V400 "layout(points) in; layout(points, max_vertices = 1) out; layout(stream = 1) out float a;" EMPTY,
     V400 "in float a;" EMPTY, "stream"},
    {ES31 "layout(row_major) uniform B { float a; };" EMPTY, NULL, ES31 "uniform B { float a; };" EMPTY,
     "different layouts"},
    {NULL, NULL, V430 "layout(location = 1) uniform float a[98303]; uniform float b;" READS("b"), NULL},
    {NULL, NULL, V430 "layout(location = 1) uniform float a[98303]; uniform float b[2];" READS("b[1]"),
     "98304 locations"},

    {V400 TYPE F "float f() { return 0.0; }" EMPTY, NULL, NULL, "overloaded"},
    {V400 TYPE
     "subroutine uniform T t; subroutine(T) float f(float x) { return t(x); } void main() { t(0); }",
     NULL, NULL, "recursion"},
    {V400 TYPE F "subroutine uniform T t[1024], u;" EMPTY, NULL, NULL, "1024 locations"},
    {V430 TYPE F
     "layout(location = 0) subroutine uniform T t[2]; layout(location = 1) subroutine uniform T u;" EMPTY,
     NULL, NULL, "does not fit"},
    {V430 TYPE "layout(index = 1)" F "layout(index = 1) subroutine(T) float g(float x) { return x; }" EMPTY,
     NULL, NULL, "same index"},
};

static void shaders_follow_the_rules(void **state)
{
    (void)state;
    assert_shader_rules(shaders, COUNT(shaders));
}

static void programs_follow_the_rules(void **state)
{
    (void)state;
    assert_program_rules(programs, COUNT(programs));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(shaders_follow_the_rules),
        GL46_TEST(programs_follow_the_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
