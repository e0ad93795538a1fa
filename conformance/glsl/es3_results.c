/* What GLSL ES 3.00 adds to the things that shaders compute. */
#include <math.h>
#include <stdlib.h>

#include "glsl/support.h"

/* As in semantics.c: test() must hold for all x and y from 0 to 63, with and without regions. */
static const char *const programs[] = {
    /* Switches. */
    "bool test() { int n = 0; switch (x) { case 1: n += 1; case 2: case 3: COSTLY n += 2; break;"
    "  default: n += 4; case 5: COSTLY n += 8; }"
    "  return n == (x == 1 ? 3 : x == 2 || x == 3 ? 2 : x == 5 ? 8 : 12); }",
    "bool test() { int n = 0; switch (uint(x)) { case 7u: if (y < 9) { COSTLY break; } n = 1; }"
    "  return n == int(x == 7 && y >= 9); }",
    "bool test() { int n = 0; for (int i = 0; i < x; i++) { switch (i % 3) { case 0: COSTLY continue;"
    "  case 1: break; default: n += 100; } n++; } return n == (x + 1) / 3 + x / 3 * 101; }",
    "bool test() { int n = 0; for (int i = 0; i < 3; i++) { switch (i + x) { case 1: continue;"
    "  case 2: COSTLY break; } n++; } return n == (x < 2 ? 2 : 3); }",
    "int f() { switch (x & 1) { case 0: switch (y & 1) { case 0: COSTLY return 0; case 1: break; } return 2;"
    "  default: for (int i = 0; i < 64; i++) if (i == y) break; } return 1; }"
    "bool test() { return f() == ((x & 1) == 1 ? 1 : 2 * (y & 1)); }",
    "bool test() { switch (x) { case 0: COSTLY int n = 3; case 1: n = y; COSTLY return n == y; }"
    "  switch (1) { case 0: int m = 1; case 1: m = 2; return m == 2; } return false; }",
    "bool test() { int n = x; switch (n++) { case 0: case 1: n++; } return n == x + (x < 2 ? 2 : 1); }",

    /* Built-in functions. */
    "bool test() { vec2 whole[2]; int i = 0; float f = float(x) + 0.25;"
    "  vec2 part = y < 9 ? modf(vec2(f++, -1.5), whole[i++]) : vec2(0);"
    "  return y < 9 ? part == vec2(0.25, -0.5) && whole[0] == vec2(x, -1) && i == 1 && f == float(x) + 1.25"
    "               : i == 0 && whole[0] == vec2(0); }",
    "bool test() { float inf = uintBitsToFloat(0x7f800000u + uint(x / 64)), nan = inf - inf, whole;"
    "  return isinf(vec3(-inf, nan, 1)) == bvec3(1, 0, 0) && isnan(vec2(inf, nan)) == bvec2(0, 1) &&"
    "  modf(inf, whole) == 0.0 && whole == inf && mix(vec2(nan, 1), vec2(2, nan), bvec2(1, 0)) == vec2(2, "
    "1); }",
    "bool test() { return floatBitsToInt(intBitsToFloat(x - 9)) == x - 9 && trunc(-1.7) == -1.0 &&"
    "  floatBitsToUint(-2.0) == 0xc0000000u && roundEven(float(x) + 0.5) == float(x + x % 2); }",
    "bool test() { uint u = uint(x * 1021) << 16 | uint(y * 97); vec2 v = vec2(x, -y) / 8.0;"
    "  return packUnorm2x16(unpackUnorm2x16(u)) == u && packSnorm2x16(unpackSnorm2x16(u)) == u &&"
    "  unpackHalf2x16(packHalf2x16(v)) == v && packSnorm2x16(vec2(-3, 0.5)) == 0x40008001u &&"
    "  packHalf2x16(vec2(1, -2)) == 0xc0003c00u && unpackSnorm2x16(0x8000u) == vec2(-1, 0); }",
    "bool test() { mat4 m = mat4(2, 0, 0, 0, x, 1, 0, 0, 3, y, 4, 0, 5, 6, 7, -1);"
    "  mat3 t = transpose(mat3(m)); mat2 s = mat2(1, 2, 3, 4);"
    "  return determinant(m) == -8.0 && m * inverse(m) == mat4(1) && inverse(t) * t == mat3(1) &&"
    "  inverse(s) == mat2(-2, 1, 1.5, -0.5); }",
};

static const char vertex_shader[] = ES3 "in vec4 position; void main() { gl_Position = position; }";

static void programs_compute_what_they_should(void **state)
{
    (void)state;
    for (size_t i = 0; i < 2 * COUNT(programs); i++) {
        struct text text = {0};
        text_add(&text,
                 ES3 "\n#define COSTLY %s\nint x, y; vec4 work; out vec4 color;\n%s\n"
                     "void main() { work = gl_FragCoord; x = int(work.x); y = int(work.y);"
                     "  bool holds = test(); color = vec4(work.x > 99.0, holds, 0, 1); }",
                 i % 2 ? "work = sin(work);" : "", programs[i / 2]);
        build_program(vertex_shader, text.bytes);
        assert_green(text.bytes);
        free(text.bytes);
    }
}

static void hyperbolic_functions_are_accurate(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        double (*exact)(double);
        float arguments[7];
    } functions[] = {
        {"sinh", sinh, {0, 1e-20f, -0.01f, 0.49f, 0.51f, -3, 20}},
        {"cosh", cosh, {0, 1e-20f, -0.01f, 0.49f, 1, -3, 20}},
        {"tanh", tanh, {0, 1e-20f, -0.01f, 0.51f, 3, -200, 1e30f}},
        {"asinh", asinh, {0, 1e-20f, -0.001f, 0.6f, 3, -200, 1e30f}},
        {"acosh", acosh, {1, 1.000001f, 1.001f, 1.3f, 3, 200, 1e30f}},
        {"atanh", atanh, {0, 1e-20f, -0.001f, 0.3f, 0.4f, -0.9f, 0.99999f}},
    };
    for (size_t i = 0; i < COUNT(functions); i++) {
        struct text text = {0};
        text_add(&text, ES3 "uniform vec2 v;" ES3_GREEN_IF("abs(%s(v.x) - v.y) <= 2e-6 * abs(v.y)"),
                 functions[i].name);
        build_program(vertex_shader, text.bytes);
        for (size_t j = 0; j < COUNT(functions[i].arguments); j++) {
            float x = functions[i].arguments[j];
            glUniform2f(uniform_location("v"), x, (float)functions[i].exact(x));
            assert_green(text.bytes);
        }
        free(text.bytes);
    }
}

static void varyings_may_be_structs_and_integers(void **state)
{
    (void)state;
    build_program(ES3
                  "in vec4 position; struct S { mat2x3 m; uvec2 u; }; flat out S s; smooth out float x[2];"
                  "void main() { s = S(mat2x3(3), uvec2(~0u, gl_InstanceID)); gl_Position = position;"
                  "  x = float[](position.x * 32.0 + 32.0, 1.0); }",
                  ES3 "struct S { mat2x3 m; uvec2 u; }; flat in S s; in float x[2];" ES3_GREEN_IF(
                      "s == S(mat2x3(3), uvec2(~0u, 0)) && abs(x[0] - gl_FragCoord.x) < 0.01"));
    assert_green("varyings");
}

/* Each texel of a 4x4 level 0 holds its number, and the smaller levels hold 100 and 200. */
static void define_levels(GLenum target, GLsizei layers)
{
    for (GLint level = 0; level < 3; level++) {
        GLuint texels[64];
        for (GLuint i = 0; i < COUNT(texels); i++)
            texels[i] = level ? 100u * level : i;
        GLsizei size = 4 >> level, depth = target == GL_TEXTURE_3D ? size : layers;
        if (target == GL_TEXTURE_2D)
            glTexImage2D(target, level, GL_R32UI, size, size, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, texels);
        else
            glTexImage3D(target, level, GL_R32UI, size, size, depth, 0, GL_RED_INTEGER, GL_UNSIGNED_INT,
                         texels);
    }
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

static void assert_lookup(const char *sampler, const char *condition)
{
    struct text text = {0};
    text_add(&text, ES3 "uniform lowp %s s; const vec2 z = vec2(0);" ES3_GREEN_IF("%s"), sampler, condition);
    build_program(vertex_shader, text.bytes);
    assert_green(text.bytes);
    free(text.bytes);
}

static void every_kind_of_lookup_finds_its_texel(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"usampler2D", "texture(s, vec2(0.3, 0.6)) == uvec4(9, 0, 0, 1)"},
        {"usampler2D", "texture(s, gl_FragCoord.xy / 4.0, 1.0).r == 100u"},
        {"usampler2D", "textureProj(s, vec3(0.6, 1.2, 2)).r == 9u"},
        {"usampler2D", "textureProjOffset(s, vec4(0.6, 1.2, 7, 2), ivec2(1, -1), 0.0).r == 6u"},
        {"usampler2D", "textureLod(s, z, 2.0).r == 200u && textureProjLod(s, vec3(1), 1.0).r == 100u"},
        {"usampler2D", "textureLodOffset(s, z + 0.1, 0.0, ivec2(-1, 0)).r == 3u"},
        {"usampler2D", "textureProjLodOffset(s, vec3(0.1, 0.1, 1), 0.0, ivec2(0, 1)).r == 4u"},
        {"usampler2D", "textureGrad(s, z, vec2(0.5, 0), z).r == 100u"},
        {"usampler2D", "textureProjGrad(s, vec3(z, 4), z, vec2(0, 1)).r == 200u"},
        {"usampler2D", "textureProjGradOffset(s, vec3(0.1, 0.1, 1), z, z, ivec2(2)).r == 10u"},
        {"usampler2D", "texelFetchOffset(s, ivec2(1), 0, ivec2(1, 2)).r == 14u"},
        {"usampler3D", "textureOffset(s, vec3(0.1), ivec3(1, 2, 3)).r == 57u"},
        {"usampler3D", "textureProj(s, vec4(0.2, 0.2, 0.6, 2)).r == 16u && textureSize(s, 1) == ivec3(2)"},
        {"usampler2DArray", "textureGradOffset(s, vec3(0.1, 0.1, 2), z, z, ivec2(1, 0)).r == 33u"},
        {"usampler2DArray", "texelFetch(s, ivec3(1), 0).r == 21u && textureSize(s, 1) == ivec3(2, 2, 3)"},
    };
    define_levels(GL_TEXTURE_2D, 1);
    define_levels(GL_TEXTURE_3D, 4);
    define_levels(GL_TEXTURE_2D_ARRAY, 3);
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_lookup(cases[i][0], cases[i][1]);
}

static void shadow_lookups_give_one_float(void **state)
{
    (void)state;
    static const GLfloat depths[] = {0.75f, 0.25f, 0.25f, 0.75f};
    static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_CUBE_MAP};
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT32F, 2, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT32F, 2, 1, 2, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 depths);
    for (GLenum face = 0; face < 6; face++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_DEPTH_COMPONENT32F, 1, 1, 0,
                     GL_DEPTH_COMPONENT, GL_FLOAT, &depths[face != 0]);
    for (size_t i = 0; i < COUNT(targets); i++) {
        glTexParameteri(targets[i], GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexParameteri(targets[i], GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        glTexParameteri(targets[i], GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    }
    assert_lookup("sampler2DShadow",
                  "textureProj(s, vec4(0.5, 0, 1, 2)) == 1.0 && textureSize(s, 0) == ivec2(2, 1) &&"
                  "textureLodOffset(s, vec3(0.25, 0, 0.5), 0.0, ivec2(1, 0)) == 0.0");
    assert_lookup("sampler2DArrayShadow",
                  "texture(s, vec4(0.25, 0, 1, 0.5)) == 0.0 && textureSize(s, 0).z == 2 &&"
                  "textureGradOffset(s, vec4(0.25, 0, 1, 0.5), z, z, ivec2(1, 0)) == 1.0");
    assert_lookup("samplerCubeShadow",
                  "texture(s, vec4(1, 0, 0, 0.5), 9.0) == 1.0 && textureSize(s, 0) == ivec2(1) &&"
                  "textureGrad(s, vec4(0, 1, 0, 0.5), vec3(0), vec3(0)) == 0.0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GLES3_TEST(programs_compute_what_they_should),    GLES3_TEST(hyperbolic_functions_are_accurate),
        GLES3_TEST(varyings_may_be_structs_and_integers), GLES3_TEST(every_kind_of_lookup_finds_its_texel),
        GLES3_TEST(shadow_lookups_give_one_float),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
