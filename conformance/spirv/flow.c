/* Control flow: a module must draw what the GLSL that it was made from draws, in lanes that diverge. */
#include <stdlib.h>

#include "spirv/support.h"

static const char diverging_shader[] = V450
    "layout(location = 0) out vec4 color; uint calls;"
    "void swap(inout uint a, inout uint b) { uint t = a; a = b; b = t; calls++; }"
    "uint first_factor(uint n) { for (uint d = 2; d * d <= n; d++) { if (n % d == 0) return d; } return n; }"
    "uint cases(uint x, uint y) { uint r = 0;"
    "  for (uint i = 0; i < y; i++) {"
    "    switch ((x + i) % 7) {"
    "    case 3: r += 1; default: r *= 3; case 0: case 5: if (r > 40) break; r += 7; break;"
    "    case 1: continue;"
    "    case 2: switch (r & 3) { case 0: return r + 100; case 1: r++; } }"
    "    r ^= i; }"
    "  return r; }"
    "void main() { uint x = uint(gl_FragCoord.x), y = uint(gl_FragCoord.y), a = x, b = y, table[5]; calls = "
    "0;"
    "  do { swap(a, b); if (a % 3 == 1) continue; a += 5; } while (a < 50 && calls < 20);"
    "  for (int i = 0; i < 5; i++) { table[i] = 0; for (uint j = 0; ; j++) { if (j > x % 4) break; table[i] "
    "+= j + i; } }"
    "  if (x == y || (x > 60 && first_factor(y) == 7)) discard;"
    "  color = vec4(uvec4(a + 3 * b + calls, first_factor(x * y), cases(x, y % 9), table[y % 5]) & 255u) / "
    "255.0; }";

static uint32_t *draw_picture(void)
{
    glClear(GL_COLOR_BUFFER_BIT);
    draw_rect(-1, -1, 1, 1);
    return read_pixels(0, 0, TEST_SIZE, TEST_SIZE);
}

static void modules_draw_what_their_sources_do(void **state)
{
    (void)state;
    build_program(plain_vertex_shader, diverging_shader);
    uint32_t *expected = draw_picture();
    assert_int_not_equal(expected[100], expected[101]);
    for (int optimized = 0; optimized < 2; optimized++) {
        use_spirv_fragment(build_spirv(GL_FRAGMENT_SHADER,
                                       spirv_from_glsl(GL_FRAGMENT_SHADER, diverging_shader, optimized)));
        uint32_t *picture = draw_picture();
        assert_memory_equal(picture, expected, sizeof(*picture) * TEST_SIZE * TEST_SIZE);
        free(picture);
    }
    free(expected);
}

/* The body gets the pixel's column as %x, and stores %r as its red. */
#define RED_FROM_COLUMN(body)                                                                               \
    "OpCapability Shader\n OpMemoryModel Logical GLSL450\n OpEntryPoint Fragment %main \"main\" %coord "    \
    "%color\n"                                                                                              \
    "OpDecorate %coord BuiltIn FragCoord\n OpDecorate %color Location 0\n"                                  \
    "%void = OpTypeVoid\n %function = OpTypeFunction %void\n %bool = OpTypeBool\n %uint = OpTypeInt 32 0\n" \
    "%float = OpTypeFloat 32\n %vec4 = OpTypeVector %float 4\n"                                             \
    "%input = OpTypePointer Input %vec4\n %output = OpTypePointer Output %vec4\n"                           \
    "%zero = OpConstant %uint 0\n %one = OpConstant %uint 1\n %nine = OpConstant %uint 9\n"                 \
    "%scale = OpConstant %float 255\n %black = OpConstantNull %vec4\n"                                      \
    "%coord = OpVariable %input Input\n %color = OpVariable %output Output\n"                               \
    "%main = OpFunction %void None %function\n %start = OpLabel\n"                                          \
    "%place = OpLoad %vec4 %coord\n %column = OpCompositeExtract %float %place 0\n %x = OpConvertFToU "     \
    "%uint %column\n" body "%whole = OpConvertUToF %float %r\n %red = OpFDiv %float %whole %scale\n"        \
    "%result = OpCompositeInsert %vec4 %red %black 0\n OpStore %color %result\n OpReturn\n OpFunctionEnd\n"

static void draw_assembly(const char *text)
{
    use_spirv_fragment(build_spirv_assembly(GL_FRAGMENT_SHADER, text));
    draw_rect(-1, -1, 1, 1);
}

/* The loop is one block, whose OpPhis exchange their values. One of those is used behind the loop. */
static void phis_are_assigned_together(void **state)
{
    (void)state;
    draw_assembly(RED_FROM_COLUMN(
        "OpBranch %loop\n %loop = OpLabel\n"
        "%r = OpPhi %uint %one %start %other %loop\n %other = OpPhi %uint %nine %start %r %loop\n"
        "%i = OpPhi %uint %zero %start %next %loop\n %next = OpIAdd %uint %i %one\n %more = OpULessThan "
        "%bool %i %x\n"
        "OpLoopMerge %end %loop None\n OpBranchConditional %more %loop %end\n %end = OpLabel\n"));
    for (int x = 0; x < TEST_SIZE; x++)
        assert_pixel(x, 0, x % 2 ? 0x09000000 : 0x01000000);
}

/* GLSL cannot say this: a case leaves the loop around its switch. */
static void a_case_may_leave_its_loop(void **state)
{
    (void)state;
    draw_assembly(RED_FROM_COLUMN(
        "OpBranch %loop\n %loop = OpLabel\n %i = OpPhi %uint %zero %start %next %step\n"
        "OpLoopMerge %end %step None\n OpBranch %body\n"
        "%body = OpLabel\n %sum = OpIAdd %uint %i %x\n OpSelectionMerge %after None\n OpSwitch %sum %after "
        "70 %found\n"
        "%found = OpLabel\n OpBranch %end\n %after = OpLabel\n OpBranch %step\n"
        "%step = OpLabel\n %next = OpIAdd %uint %i %one\n %more = OpULessThan %bool %i %nine\n"
        "OpBranchConditional %more %loop %end\n"
        "%end = OpLabel\n %r = OpPhi %uint %i %found %x %step\n"));
    for (int x = 0; x < TEST_SIZE; x++)
        assert_pixel(x, 0, (uint32_t)(70 - x <= 9 ? 70 - x : x) << 24);
}

static void flow_without_structure_is_refused(void **state)
{
    (void)state;
    GLuint shader = load_spirv(
        GL_FRAGMENT_SHADER,
        spirv_from_assembly(RED_FROM_COLUMN("OpBranch %again\n %again = OpLabel\n %r = OpCopyObject %uint "
                                            "%x\n %more = OpULessThan %bool %x %nine\n"
                                            "OpBranchConditional %more %again %end\n %end = OpLabel\n")));
    glSpecializeShader(shader, "main", 0, NULL, NULL);
    char log[LOG_SIZE];
    glGetShaderInfoLog(shader, sizeof(log), NULL, log);
    assert_contains(log, "is not structured");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(modules_draw_what_their_sources_do),
        GL46_TEST(phis_are_assigned_together),
        GL46_TEST(a_case_may_leave_its_loop),
        GL46_TEST(flow_without_structure_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
