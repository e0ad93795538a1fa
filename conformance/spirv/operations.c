/* The operations of SPIR-V give what the same GLSL gives, or else what their specification says. */
#include <stdlib.h>
#include <string.h>

#include "spirv/support.h"

#define VERSION                                                                                      \
    "#version 460\n#extension GL_ARB_gpu_shader_int64 : require\n#extension GL_ARB_shader_ballot : " \
    "require\n"
#define PASS_ON "#version 460\nlayout(location = 0) in vec4 position; void main() { gl_Position = position; }"
/* Each pixel has other numbers, of both signs. */
#define MAIN                                                                                                \
    "layout(location = 0) out vec4 color; void main() { ivec2 p = ivec2(gl_FragCoord.xy);"                  \
    "ivec4 i = p.xyxy * ivec4(3, -5, 77777, 1) - 11, j = p.yxxy * 2 - 7; uvec4 u = uvec4(i), v = uvec4(j);" \
    "vec4 x = vec4(j) * 0.0625, y = vec4(u % 13) * 0.25 - 1.375;"

enum { SIDE = 8, PIXELS = SIDE * SIDE, TEXEL_BYTES = 4 * PIXELS * 12, WORDS = 16 };

/* This is all that a draw changes. */
struct outcome {
    uint32_t colors[PIXELS][4]; /* the bits of floats */
    uint32_t texels[PIXELS], words[WORDS];
};

static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_CUBE_MAP_ARRAY,
                                 GL_TEXTURE_RECTANGLE};

static void make_texture(GLuint unit, GLenum target, bool compares)
{
    uint8_t texels[TEXEL_BYTES];
    for (size_t i = 0; i < sizeof(texels); i++)
        texels[i] = i * i / 7;
    GLuint texture;
    GLenum format = compares ? GL_DEPTH_COMPONENT : GL_RGBA;
    bool layered = target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_CUBE_MAP_ARRAY;
    GLsizei levels = target == GL_TEXTURE_RECTANGLE ? 1 : 3;
    glGenTextures(1, &texture);
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(target, texture);
    for (GLint level = 0; level < levels; level++) {
        GLsizei side = SIDE >> level;
        if (layered)
            glTexImage3D(target, level, (GLint)format, side, side, 12, 0, format, GL_UNSIGNED_BYTE,
                         texels + level);
        else
            glTexImage2D(target, level, (GLint)format, side, side, 0, format, GL_UNSIGNED_BYTE,
                         texels + level);
    }
    glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, levels - 1);
    glTexParameteri(target, GL_TEXTURE_COMPARE_MODE, compares ? GL_COMPARE_REF_TO_TEXTURE : GL_NONE);
}

/* Units 0 to 3 have colours, and 4 to 7 depths, for each of the targets. */
static void make_resources(void)
{
    for (GLuint unit = 0; unit < 2 * COUNT(targets); unit++)
        make_texture(unit, targets[unit % COUNT(targets)], unit >= COUNT(targets));
    GLuint framebuffer, colors;
    glCreateRenderbuffers(1, &colors);
    glNamedRenderbufferStorage(colors, GL_RGBA32F, SIDE, SIDE);
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferRenderbuffer(framebuffer, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, colors);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glViewport(0, 0, SIDE, SIDE);
}

static void draw(struct outcome *outcome)
{
    GLuint image, buffer;
    memset(outcome, 1, sizeof(*outcome));
    glCreateTextures(GL_TEXTURE_2D, 1, &image);
    glTextureStorage2D(image, 1, GL_R32UI, SIDE, SIDE);
    glTextureSubImage2D(image, 0, 0, 0, SIDE, SIDE, GL_RED_INTEGER, GL_UNSIGNED_INT, outcome->texels);
    glBindImageTexture(0, image, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
    glCreateBuffers(1, &buffer);
    glNamedBufferData(buffer, sizeof(outcome->words), outcome->words, GL_DYNAMIC_READ);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, buffer);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_rect(-1, -1, 1, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_FLOAT, outcome->colors);
    glGetTextureImage(image, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, sizeof(outcome->texels), outcome->texels);
    glGetNamedBufferSubData(buffer, 0, sizeof(outcome->words), outcome->words);
    assert_no_gl_error();
}

static void assert_all_match_glsl(const char *const *shaders, size_t count)
{
    make_resources();
    for (size_t i = 0; i < count; i++) {
        struct outcome expected, found;
        build_program(PASS_ON, shaders[i]);
        draw(&expected);
        use_spirv_fragment(build_spirv_glsl(GL_FRAGMENT_SHADER, shaders[i]));
        draw(&found);
        if (memcmp(expected.colors[1], expected.colors[2], (PIXELS - 2) * sizeof(*expected.colors)) == 0)
            fail_msg("all pixels are alike in\n%s", shaders[i]);
        if (memcmp(&found, &expected, sizeof(expected)) != 0)
            fail_msg("the module draws differently from\n%s", shaders[i]);
    }
}

static void arithmetic_matches_glsl(void **state)
{
    (void)state;
    static const char *const shaders[] = {
        VERSION MAIN
        "color = vec4((-i / j + abs(i) % abs(j) * sign(j) ^ ~(i >> (j & 7))) + ivec4(u / v + u "
        "% v + (u >> 3 | v << 2)));"
        "color += vec4(min(u, v) + max(u, 9u) + clamp(u, 5u, v.x | 8u)) + vec4(min(i, j) * max(i, "
        "j) + clamp(i, -3, 9)); }",
        VERSION MAIN
        "color = vec4(bitfieldExtract(i, 2, p.x) + bitCount(u) + findLSB(i) * findMSB(i) * findMSB(u));"
        "uvec4 c, b, h, l; ivec4 s, t; umulExtended(u, v, h, l); imulExtended(i, j, s, t);"
        "uvec4 sum = uaddCarry(u, v, c) ^ usubBorrow(u, v, b) ^ bitfieldReverse(u) ^ bitfieldInsert(u, v, "
        "p.y, 3);"
        "color += vec4((sum + bitfieldExtract(u, p.y, 9) + c + 2 * b + h - l + uvec4(3 * s - t)) % 1009); }",
        VERSION MAIN "bvec4 a = lessThan(u, v), b = greaterThanEqual(i, j), c = notEqual(x, y / y * x);"
                     "color = vec4(equal(a, b)) + 2 * vec4(not(c)) + 4 * vec4(any(a), all(b), a.x != c.y, "
                     "a.y && b.z || c.w);"
                     "color += mix(x, y, lessThanEqual(x, y)) + vec4(isnan(y / y)) + vec4(isinf(x / y)) + "
                     "(i.x > j.x ? x : y); }",
        VERSION MAIN "mat3x4 m = mat3x4(x, y, x.wzyx); mat3 n = transpose(m) * m + outerProduct(x.xyz, "
                     "y.zyx) * 2 + mat3(1);"
                     "color = m * (x.yzw * inverse(n)) + determinant(n) + mod(x, 0.3) + dot(x, y); color[p.x "
                     "& 3] = y[p.y & 3]; }",
        VERSION MAIN "color = sin(x) + cos(y) * tan(x) + asin(x) * acos(x) - atan(x, y) / atan(x) + sinh(x) "
                     "* cosh(y) - tanh(x);"
                     "color += asinh(y) + acosh(x + 2) * atanh(x) + pow(x + 1, y) + exp(x) * log(x + 1) - "
                     "exp2(y) * log2(x + 2);"
                     "color += sqrt(x + 1) * inversesqrt(x + 3) + radians(x) * degrees(y) + round(y) * "
                     "roundEven(x * 8) + trunc(y);"
                     "color += floor(y) * ceil(x) + fract(y) * sign(x) + step(x, y) + smoothstep(x, x + 1, "
                     "y) * mix(x, y, x) + fma(x, y, x); }",
        VERSION MAIN
        "vec4 whole; ivec4 power; color = modf(y * 3, whole) * frexp(x, power); color += ldexp(whole, power);"
        "color += reflect(x, y) + refract(x, y, 0.5) + faceforward(x, y, x) + normalize(x) * length(y) + "
        "distance(x, y);"
        "color += cross(x.xyz, y.xyz).xyzx + dFdx(color) + dFdyFine(color) * fwidthCoarse(color); }",
        VERSION MAIN
        "color = unpackSnorm4x8(packUnorm4x8(x)) + unpackUnorm4x8(packSnorm4x8(y)) + "
        "intBitsToFloat(floatBitsToInt(x) + 1);"
        "color += vec4(unpackHalf2x16(packSnorm2x16(x.xy) >> 2), unpackUnorm2x16(packHalf2x16(y.zw))); }",
        VERSION MAIN "dvec4 d = sqrt(dvec4(u)) / dvec4(j); i64vec4 l = i64vec4(i) * i64vec4(d * 1e9lf) >> 3; "
                     "u64vec4 q = u64vec4(l) / u64vec4(v);"
                     "uvec2 w = unpackDouble2x32(d.x) ^ unpackUint2x32(q.y + doubleBitsToUint64(d.z)) ^ "
                     "uvec2(unpackInt2x32(l.w));"
                     "color = vec4(w % 1009, int(packUint2x32(w) % 7), packDouble2x32(uvec2(w.x, "
                     "0x3ff00000)) - 1) + vec4(abs(l) % 5) + vec4(q); }",
        VERSION MAIN "color = vec4(unpackUint2x32(ballotARB(i.x > j.x)), readInvocationARB(i.y, 2), "
                     "readFirstInvocationARB(x.x));"
                     "color += vec4(anyInvocation(p.x == 5), allInvocations(p.y < 6), "
                     "allInvocationsEqual(p.x < 2), p.x); }",
    };
    assert_all_match_glsl(shaders, COUNT(shaders));
}

static void textures_match_glsl(void **state)
{
    (void)state;
    static const char *const shaders[] = {
        VERSION
        "layout(binding = 0) uniform sampler2D s; layout(binding = 3) uniform sampler2DRect r;" MAIN
        "color = texture(s, x.xy) + texture(s, x.yx, 1.5) * textureLodOffset(s, y.xy, x.x + 1, ivec2(1, -2));"
        "color += textureProj(s, x + 2) * textureProjGradOffset(s, y.xyz + 2, x.xy, y.zw, ivec2(3)) + "
        "texture(r, y.xy * 4);"
        "color += texelFetchOffset(s, p / 4, 1, ivec2(1, 0)) * texelFetch(r, p) + textureQueryLod(s, x.xy * "
        "3).xyxy;"
        "color += vec4(textureSize(s, p.x & 1), textureSize(r).x, textureQueryLevels(s)); }",
        VERSION
        "layout(binding = 1) uniform sampler2DArray a; layout(binding = 2) uniform samplerCubeArray c;" MAIN
        "color = textureOffset(a, y.xyz * 3, ivec2(2), 0.5) + textureGrad(c, x * 5, y.xyz, y.zyx) * "
        "texelFetch(a, p.xyx, 0);"
        "color += textureGather(c, x, 2) * textureGatherOffset(a, y.xyz, p, 1) + textureQueryLod(c, x.xyz).y;"
        "color += textureGatherOffsets(a, x.xyz, ivec2[](ivec2(1), ivec2(2, 0), ivec2(-1), ivec2(0, 3))); }",
        VERSION
        "layout(binding = 4) uniform sampler2DShadow s; layout(binding = 5) uniform sampler2DArrayShadow a;"
        "layout(binding = 6) uniform samplerCubeArrayShadow c;" MAIN
        "color = vec4(texture(s, y.xyz), textureProjLod(s, y + 2, 1), texture(a, y), texture(c, x, y.x));"
        "color += textureGather(c, x, y.y) + 2 * textureGatherOffset(s, x.xy, y.z, ivec2(1)); }",
    };
    assert_all_match_glsl(shaders, COUNT(shaders));
}

/* No result depends on the order of the pixels. */
static void memory_operations_match_glsl(void **state)
{
    (void)state;
    static const char *const shaders[] = {
        VERSION
        "layout(binding = 0, r32ui) coherent uniform uimage2D m;" MAIN
        "color.x = imageAtomicAdd(m, p, u.x); color.y = imageAtomicMax(m, p, v.y); memoryBarrierImage();"
        "color.z = imageAtomicCompSwap(m, p, v.y, 7u); color.w = imageSize(m).y;"
        "imageStore(m, p, imageLoad(m, p) * 3 + v); }",
        VERSION "layout(binding = 0, std430) buffer B { int a[4]; uint b[6]; };" MAIN
                "atomicAdd(a[0], i.x); atomicMin(a[1], i.y); atomicMax(a[2], i.z * 99); atomicMin(b[0], "
                "u.x); atomicMax(b[1], u.y);"
                "atomicAnd(b[2], u.x | 256u); atomicOr(b[3], v.y & 0xf0u); atomicXor(b[4], u.z); "
                "atomicExchange(b[5], 5u);"
                "atomicCompSwap(a[3], 0x01010101, 9); memoryBarrier(); color = x; }",
        VERSION
        "layout(binding = 0, offset = 4) uniform atomic_uint c[4];" MAIN
        "color = x + atomicCounter(c[3]); atomicCounterIncrement(c[0]); atomicCounterSubtract(c[1], u.x);"
        "if (p == ivec2(3)) color.y = atomicCounterDecrement(c[2]) % 1009; }",
    };
    assert_all_match_glsl(shaders, COUNT(shaders));
}

/* Between these stand constants, then FUNCTION, and then instructions that end with %holds. */
#define MODULE                                                                                              \
    "OpCapability Shader\n%std = OpExtInstImport \"GLSL.std.450\"\nOpMemoryModel Logical GLSL450\n"         \
    "OpEntryPoint Fragment %main \"main\" %color %place\nOpExecutionMode %main OriginLowerLeft\n"           \
    "OpDecorate %color Location 0\nOpDecorate %place BuiltIn FragCoord\n"                                   \
    "%void = OpTypeVoid\n%action = OpTypeFunction %void\n%bool = OpTypeBool\n%int = OpTypeInt 32 1\n"       \
    "%uint = OpTypeInt 32 0\n%float = OpTypeFloat 32\n%vec4 = OpTypeVector %float 4\n"                      \
    "%ivec4 = OpTypeVector %int 4\n%bvec4 = OpTypeVector %bool 4\n%out = OpTypePointer Output %vec4\n"      \
    "%in = OpTypePointer Input %vec4\n%color = OpVariable %out Output\n%place = OpVariable %in Input\n"     \
    "%f0 = OpConstant %float 0\n%f1 = OpConstant %float 1\n%nan = OpConstant %float 0x1.8p128\n"            \
    "%i1 = OpConstant %int 1\n%i2 = OpConstant %int 2\n%i3 = OpConstant %int 3\n%m7 = OpConstant %int -7\n" \
    "%yes = OpConstantTrue %bool\n%no = OpConstantFalse %bool\n"
#define FUNCTION                                                                           \
    "%main = OpFunction %void None %action\n%start = OpLabel\n%at = OpLoad %vec4 %place\n" \
    "%one = OpCompositeExtract %float %at 3\n"
#define GREEN_IF_HOLDS                                                                                   \
    "%green = OpSelect %float %holds %f1 %f0\n%result = OpCompositeConstruct %vec4 %f0 %green %f0 %f1\n" \
    "OpStore %color %result\nOpReturn\nOpFunctionEnd\n"
#define ALL_SAME "%holds = OpAll %bool %same\n"

/* glslang has no use for these instructions. */
static void other_instructions_follow_the_specification(void **state)
{
    (void)state;
    static const char *const modules[] = {
        MODULE "%b = OpConstantComposite %vec4 %f0 %f1 %nan %nan\n%l = OpConstantComposite %bvec4 %yes %no "
               "%no %no\n" FUNCTION
               "%a = OpCompositeConstruct %vec4 %one %one %one %nan\n%ne = OpFOrdNotEqual %bvec4 %a %b\n"
               "%eq = OpFUnordEqual %bvec4 %a %b\n%le = OpFUnordLessThanEqual %bvec4 %a %b\n"
               "%first = OpLogicalEqual %bvec4 %ne %l\n%both = OpLogicalAnd %bvec4 %eq %le\n%either = "
               "OpLogicalOr %bvec4 %eq %le\n"
               "%second = OpLogicalNotEqual %bvec4 %both %l\n%third = OpLogicalNotEqual %bvec4 %either %l\n"
               "%two = OpLogicalAnd %bvec4 %first %second\n%same = OpLogicalAnd %bvec4 %two %third\n" ALL_SAME
                   GREEN_IF_HOLDS,
        MODULE "%u7 = OpConstant %uint 0xfffffff9\n%m1 = OpConstant %int -1\n%m2 = OpConstant %int -2\n%n = "
               "OpConstant %uint 30\n"
               "%b = OpConstantComposite %ivec4 %m1 %i2 %m2 %i3\n" FUNCTION
               "%w = OpConvertFToS %uint %one\n%three = OpIAdd %uint %w %i2\n%r = OpSRem %int %u7 %three\n%m "
               "= OpSMod %int %m7 %three\n"
               "%d = OpSDiv %int %u7 %three\n%s = OpShiftRightLogical %int %m7 %n\n"
               "%a = OpCompositeConstruct %ivec4 %r %m %d %s\n%same = OpIEqual %bvec4 %a %b\n" ALL_SAME
                   GREEN_IF_HOLDS,
        MODULE "%x = OpConstant %float -7\n%y = OpConstant %float 3\n%m1 = OpConstant %float -1\n%tiny = "
               "OpConstant %float 0x1p-15\n"
               "%near = OpConstant %float 1.0004\n%b = OpConstantComposite %vec4 %m1 %f0 %f1 %f1\n" FUNCTION
               "%z = OpFMul %float %x %one\n%r = OpFRem %float %z %y\n%t = OpQuantizeToF16 %float %tiny\n"
               "%q = OpQuantizeToF16 %float %near\n%n = OpExtInst %float %std NMin %nan %one\n"
               "%a = OpCompositeConstruct %vec4 %r %t %q %n\n%same = OpFOrdEqual %bvec4 %a %b\n" ALL_SAME
                   GREEN_IF_HOLDS,
        MODULE
        "%v = OpConstantComposite %ivec4 %i1 %i2 %i3 %m7\n%s = OpSpecConstantOp %ivec4 CompositeInsert %i3 "
        "%v 0\n"
        "%t = OpSpecConstantOp %ivec4 VectorShuffle %v %s 4 0 3 0xffffffff\n%b = OpConstantComposite %ivec4 "
        "%i3 %i2 %m7 %i1\n" FUNCTION "%w = OpConvertFToS %int %one\n%u = OpVectorInsertDynamic %ivec4 %t %i2 "
        "%w\n%a = OpCompositeInsert %ivec4 %w %u 3\n"
        "%far = OpVectorExtractDynamic %int %a %m7\n%same = OpIEqual %bvec4 %a %b\n" ALL_SAME GREEN_IF_HOLDS,
        MODULE
        "%pair = OpTypeStruct %float %float\n%x = OpConstant %float 1.25\n%y = OpConstant %float 0.25\n"
        "%b = OpConstantComposite %vec4 %y %f1 %y %f1\n" FUNCTION
        "%z = OpFMul %float %x %one\n%parts = OpExtInst %pair %std ModfStruct %z\n%f = OpCompositeExtract "
        "%float %parts 0\n"
        "%w = OpCompositeExtract %float %parts 1\n%a = OpCompositeConstruct %vec4 %f %w %f %w\n"
        "%same = OpFOrdEqual %bvec4 %a %b\n" ALL_SAME GREEN_IF_HOLDS,
    };
    for (size_t i = 0; i < COUNT(modules); i++) {
        use_spirv_fragment(build_spirv_assembly(GL_FRAGMENT_SHADER, modules[i]));
        assert_green(modules[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(arithmetic_matches_glsl),
        GL46_TEST(textures_match_glsl),
        GL46_TEST(memory_operations_match_glsl),
        GL46_TEST(other_instructions_follow_the_specification),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
