/* What GLSL 1.30 to 3.30 accept and refuse, in one shader and between several. */
#include "glsl/support.h"

enum { VERTEX = GL_VERTEX_SHADER, GEOMETRY = GL_GEOMETRY_SHADER, FRAGMENT = GL_FRAGMENT_SHADER };

#define PACK420 V330 "#extension GL_ARB_shading_language_420pack : require\n"
#define LOCATIONS V330 "#extension GL_ARB_explicit_uniform_location : require\n"
#define DEPTHS V130 "#extension GL_ARB_conservative_depth : require\n"
#define SHAPE "layout(lines) in; layout(points, max_vertices = 1) out;"

static const struct shader_rule shaders[] = {
    /* Versions and profiles. */
    {VERTEX, "#version 340\nint a;", "1.40, 1.50, 3.30"},
    {VERTEX, "#version 140 core\nint a;", "end of the directive"},
    {VERTEX, "#version 330 core\nint a[GL_core_profile * GL_FRAGMENT_PRECISION_HIGH];", NULL},
    {VERTEX, "#version 150 compatibility\nvec4 f() { return ftransform() * GL_compatibility_profile; }",
     NULL},
    {VERTEX, V150 "vec4 f() { return gl_Vertex; }", "undeclared"},
    {VERTEX, V150 "mat4 f() { return gl_ModelViewMatrix; }", "undeclared"},
    {VERTEX, V150 "#line 7\n#error", "0:8("},
    {VERTEX, V330 "#line 7\n#error", "0:7("},
    {GEOMETRY, V150 "varying float a; void f() { a = 1.0; }", NULL},

    /* Names and types. */
    {VERTEX, V130 "int layout, isampler2DRect, sampler2DMS, sample; uint a = 1u; float b = a;", NULL},
    {VERTEX, V130 "uniform samplerBuffer s;", "reserved"},
    {VERTEX, V330 "struct S { vec4 a[100000]; };", NULL},
    {VERTEX, V330 "struct S { vec4 a[100000]; }; S s;", "limit exceeded"},
    {VERTEX, V330 "struct S { vec4 a[100000]; }; S f();", "limit exceeded"},
    {VERTEX, V330 "vec4 a[50000]; struct S { vec4 a[50000], b[50000]; }; void f() { S(a, a); }",
     "limit exceeded"},
    {VERTEX, V130 "int double;", "reserved"},
    {VERTEX, V130 "int a = 4294967296;", "32 bits"},
    {VERTEX, V130 "uint a = 1;", "expected uint"},
    {VERTEX, V130 "highp float f(lowp int a); lowp float f(int a) { return 1.0; }", NULL},
    {VERTEX, V130 "uniform sampler2D s[2]; in int i; vec4 f() { return texture(s[i], vec2(0)); }",
     "varying index"},
    {VERTEX, V130 "mat2 a = inverse(mat2(1));", "undeclared"},
    {VERTEX, V150 "int a = floatBitsToInt(1.0);", "undeclared"},
    {VERTEX, V330 "uint a = packHalf2x16(vec2(0));", "undeclared"},
    {VERTEX, V130 "uniform isampler2D s; ivec4 f() { return texture2D(s, vec2(0)); }", "no matching"},
    {VERTEX, V140 "uniform samplerBuffer s; vec4 f() { return texelFetchOffset(s, 0, 0); }", "no matching"},

    /* Inputs and outputs. */
    {VERTEX, V130 "flat varying float a;", "`in' or `out'"},
    {FRAGMENT, V130 "in int a;", "must be flat"},
    {VERTEX, V140 "in float a[2];", "attribute"},
    {VERTEX, V150 "in float a[2]; struct S { vec2 b[2]; }; out S c[2]; out int d;", NULL},
    {VERTEX, V150 "layout(location = 0) in float a;", "layout qualifier"},
    {VERTEX, V130 "out float gl_ClipDistance[9];", "at most 8"},
    {FRAGMENT, V130 "out vec4 a; void main() { a = gl_FragColor = vec4(0); }", "writes to both"},
    {FRAGMENT, DEPTHS "layout(depth_less) out float gl_FragDepth;", NULL},
    {FRAGMENT, DEPTHS "layout(depth_less) out float a;", "expected gl_FragDepth"},

    /* Blocks. */
    {VERTEX, V140 "out B { float a; };", "GLSL 1.50 required"},
    {VERTEX, V150 "in B { float a; };", "cannot have an input block"},
    {FRAGMENT, V150 "out B { float a; };", "cannot have an output block"},
    {FRAGMENT, V150 "in B { int a; };", "must be flat"},
    {VERTEX, V150 "out B { in float a; };", "does not suit"},
    {VERTEX, V150 "out B { float a; }; out B { float b; };", "redeclared"},
    {VERTEX, V150 "out B { float a; }; float a;", "redeclared"},
    {VERTEX, V150 "out B { float a; } b[2]; void f() { b[0] = b[1]; }", "read-only"},
    {VERTEX, V150 "out B { float a; } b; float f() { return (0, b).a; }", "no value"},
    {GEOMETRY, V150 "in B { float a; } b[]; out B { float a; }; uniform B { float c; };", NULL},
    {VERTEX, V150 "out gl_PerVertex { vec4 gl_Position; }; void f() { gl_PointSize = 1.0; }", "undeclared"},
    {VERTEX, V150 "void f() { gl_PointSize = 1.0; } out gl_PerVertex { vec4 gl_Position; };",
     "before any use"},
    {VERTEX, V150 "out gl_PerVertex { vec3 gl_Position; };", "cannot be redeclared"},
    {GEOMETRY, V150 "in gl_PerVertex { vec4 gl_Position; } a[];", "gl_in[]"},
    {VERTEX, V150 "float gl_ClipDistance[0]; out gl_PerVertex { float gl_ClipDistance[2]; };", "array size"},

    /* Geometry shaders. */
    {GEOMETRY, V150 "in float a;", "expected an array"},
    {GEOMETRY, V150 "in float a[]; layout(lines) in; int b[a.length() == 2 && gl_in.length() == 2 ? 1 : 0];",
     NULL},
    {GEOMETRY, V150 "in float a[3]; layout(lines) in;", "2 vertices"},
    {GEOMETRY, V150 "in float a[3], b[2];", "3 vertices"},
    {GEOMETRY, V150 "vec4 f() { return gl_in[2].gl_Position; } layout(lines) in;", "2 vertices"},
    {GEOMETRY, V150 "layout(lines) in; layout(points) in;", "differs"},
    {GEOMETRY, V150 "layout(line_strip) in;", "invalid layout"},
    {GEOMETRY, V150 "layout(lines) out;", "invalid layout"},
    {GEOMETRY, V150 "layout(max_vertices = 65536) out;", "limit exceeded"},
    {VERTEX, V150 "void f() { EmitVertex(); }", "undeclared"},

    /* Extensions. */
    {VERTEX, V330 "out flat int a;", "syntax error"},
    {VERTEX, PACK420 "out flat int a; layout(binding = 1) uniform layout(std140) B { int b; };", NULL},
    {VERTEX, PACK420 "vec2 a = {1};", "too few"},
    {VERTEX, PACK420 "float a = {1};", "too many"},
    {VERTEX, PACK420 "layout(binding = 191) uniform sampler2D s[2];", "below 192"},
    {VERTEX, PACK420 "layout(binding = 0) uniform float a;", "has a binding"},
    {VERTEX, V330 "layout(location = 0) uniform float a;", "explicit_uniform_location"},
    {VERTEX, LOCATIONS "layout(location = 98303) uniform float a[2];", "does not fit"},
};

static void shaders_follow_the_rules(void **state)
{
    (void)state;
    assert_shader_rules(shaders, COUNT(shaders));
}

#define EMPTY "void main() {}"

static const struct program_rule programs[] = {
    {V130 EMPTY, NULL, NULL, "gl_Position"},
    {V140 EMPTY, NULL, NULL, NULL},
    {V130 "void main() { gl_Position = gl_ClipVertex = vec4(gl_ClipDistance[0] = 1.0); }", NULL, NULL,
     "both"},
    {V140 "out vec4 a;" EMPTY, NULL, V140 "in vec4 a; void main() { gl_FragColor = a; }", NULL},
    {V150 "out B { float a, b; };" EMPTY, NULL, V150 "in B { float b, a; };" EMPTY, "other members"},
    {V150 "out B { flat float a; };" EMPTY, NULL, V150 "in B { float a; };" EMPTY, "flat"},
    {V150 "out B { float a; } b[2];" EMPTY, NULL, V150 "in B { float a; } b[3];" EMPTY, "float[3]"},
    {V150 "out float a;" EMPTY, NULL, V150 "in B { float a; }; void main() { a; }", "not declared"},
    {V150 "out B { float a[]; }; void main() { a[1] = 0.0; }",
     V150 SHAPE "in B { float a[]; } b[]; void main() { b[0].a[1]; }", NULL, NULL},
    {V150 "out B { float a[]; }; void main() { a[1] = 0.0; }",
     V150 SHAPE "in B { float a[]; } b[]; void main() { b[0].a[2]; }", NULL, "float[2][3]"},
    {V150 EMPTY, V150 SHAPE EMPTY, NULL, NULL},
    {NULL, V150 SHAPE EMPTY, NULL, "needs a vertex shader"},
    {V150 EMPTY, V150 "layout(lines) in; layout(points) out;" EMPTY, NULL, "max_vertices"},
    {V150 "out vec2 a;" EMPTY, V150 SHAPE "in vec3 a[];" EMPTY, NULL, "vec2"},
    {NULL, NULL, V330 "layout(location = 1, index = 1) out vec4 a; void main() { a = vec4(0); }",
     "does not fit"},
    {LOCATIONS "layout(location = 1) uniform float a[2];" EMPTY, NULL,
     LOCATIONS "layout(location = 2) uniform float b;" EMPTY, "shares location 2"},
    {PACK420 "layout(binding = 1) uniform sampler2D s;" EMPTY, NULL,
     PACK420 "layout(binding = 2) uniform sampler2D s;" EMPTY, "different layouts"},
};

static void programs_follow_the_rules(void **state)
{
    (void)state;
    assert_program_rules(programs, COUNT(programs));
}

static void a_core_context_has_no_compatibility_profile(void **state)
{
    (void)state;
    char log[LOG_SIZE];
    assert_false(try_compile(VERTEX, "#version 150 compatibility\n" EMPTY, log));
    assert_false(try_compile(VERTEX, V140 "void main() { gl_Position = gl_Vertex; }", log));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL33_TEST(shaders_follow_the_rules),
        GL33_TEST(programs_follow_the_rules),
        CORE_TEST(a_core_context_has_no_compatibility_profile),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
