/* What shaders in GLSL 4.00 to 4.60 compute. */
#include <stdlib.h>

#include "glsl/support.h"

/*
 * Each condition is drawn twice: with `z' as a constant zero, so that it is folded, and with a zero that the
 * compiler cannot know.
 */
static void assert_holds(const char *declarations, const char *statements, const char *condition)
{
    static const char *const zeros[] = {"0", "int(gl_FragCoord.x) >> 16"};
    for (size_t i = 0; i < COUNT(zeros); i++) {
        struct text text = {0};
        text_add(&text, V460 "%s out vec4 color; void main() { int z = %s; %s; color = vec4(0, %s, 0, 1); }",
                 declarations, zeros[i], statements, condition);
        assert_draws_green(text.bytes);
        free(text.bytes);
    }
}

static void bit_fields_are_read_and_written(void **state)
{
    (void)state;
    static const char *const conditions[] = {
        "bitfieldExtract(0xf0 + z, 4, 4) == -1 && bitfieldExtract(0xf0u + z, 4, 4) == 15",
        "bitfieldExtract(ivec2(z - 5), z, 32) == ivec2(-5) && bitfieldExtract(z - 5, 32, z) == 0",
        "bitfieldInsert(z - 1, 2, 4, 3) == ~0x50 && bitfieldInsert(1u, 7u, z, 32) == 7",
        "bitfieldReverse(0x12345678u + z) == 0x1e6a2c48u",
        "bitCount(ivec3(0, -1, 0x10307) + z) == ivec3(0, 32, 6)",
        "findLSB(uvec3(0, 0x80000000u, 12) + z) == ivec3(-1, 31, 2)",
        "findMSB(ivec4(0, -1, 0x7fffffff, -6) + z) == ivec4(-1, -1, 30, 2)",
        "findMSB(uvec3(0, 0xffffffffu, 0x1ffffff) + z) == ivec3(-1, 31, 24)",
    };
    for (size_t i = 0; i < COUNT(conditions); i++)
        assert_holds("", "", conditions[i]);
}

static void functions_give_their_outputs(void **state)
{
    (void)state;
    assert_holds("", "uint c, s = uaddCarry(~0u + z, 2u, c)", "s == 1 && c == 1");
    assert_holds("", "uint a = z, d = usubBorrow(a, 1u, a)", "d == ~0u && a == 1");
    assert_holds("", "uint h, l; umulExtended(~0u + z, ~0u, h, l)", "h == 0xfffffffeu && l == 1");
    assert_holds("", "ivec2 h, l; imulExtended(ivec2(z - 3, 1 << 30), ivec2(5, 16), h, l)",
                 "h == ivec2(-1, 4) && l == ivec2(-15, 0)");
    assert_holds("", "ivec3 e; vec3 s = frexp(vec3(z - 12, z, intBitsToFloat(z + 1)), e)",
                 "s == vec3(-0.75, 0, 0.5) && e == ivec3(4, 0, -148)");
    assert_holds("", "float e; frexp(z + 8.0, e)", "e == 4.0");
    assert_holds("", "", "ldexp(intBitsToFloat(z + 1), 276) == exp2(127.0) && ldexp(3.0, z - 1) == 1.5");
    assert_holds("", "", "floatBitsToUint(ldexp(-1.0, z - 127)) == 0x80000000u");
    assert_holds("", "precise float x = 4097 + z", "fma(x, x, -x * x) == 1.0");
}

static void the_best_overload_is_called(void **state)
{
    (void)state;
    static const char overloads[] =
        "int f(float a, float b) { return 1; } int f(uint a, uint b) { return 2; }"
        "int f(float a, int b) { return 3; } void g(out int a) { a = -1; }";
    assert_holds(overloads, "", "f(1.0, 1u) == 1 && f(1, 1u) == 2 && f(1, 1) == 3");
    assert_holds(overloads, "uint u; g(u)", "u == ~0u && max(z - 1, 1u) == ~0u && (z - 8) >> 1u == -4");
}

#define BALLOT "#extension GL_ARB_shader_ballot : require\n#extension GL_ARB_gpu_shader_int64 : require\n"

static void a_subgroup_is_a_quad(void **state)
{
    (void)state;
    static const char id[] = "uvec2 p = uvec2(gl_FragCoord.xy); uint id = gl_SubGroupInvocationARB";
    static const char *const conditions[] = {
        "gl_SubGroupSizeARB == 4 && id == p.x % 2 + p.y % 2 * 2 && gl_SubGroupGtMaskARB == (14u << id & 15)",
        "ballotARB(id != 1) == 13ul && (id == 0 || ballotARB(true) == 14ul)",
        "readInvocationARB(p, 3 - id) == (p ^ 1u)",
        "id < 2 ? readFirstInvocationARB(id) == 0 : readFirstInvocationARB(id) == 2",
        "anyInvocation(id == 3) && !allInvocations(id < 3) && allInvocationsEqual(p.x < 4)",
        "!allInvocationsEqual(id == 2) && (id == 3 || allInvocations(id < 3))",
    };
    for (size_t i = 0; i < COUNT(conditions); i++)
        assert_holds(BALLOT, id, conditions[i]);
    assert_holds(BALLOT,
                 "uint n = 0; while (readFirstInvocationARB(gl_SubGroupInvocationARB) != "
                 "gl_SubGroupInvocationARB) n++",
                 "n == gl_SubGroupInvocationARB");
}

static void locations_and_components_join_the_stages(void **state)
{
    (void)state;
    build_program(
        V460
        "layout(location = 0) in vec2 position; layout(location = 1, component = 2) in vec2 extra;"
        "layout(location = 7, component = 1) out vec2 a; layout(location = 7) out float b;"
        "layout(location = 1) out B { float x; layout(location = 4) mat2 m; float y; };"
        "void main() { gl_Position = vec4(position, 0, 1); a = extra; b = 5; x = 6; m = mat2(7); y = 8; }",
        V460 "layout(location = 7) flat in float a; layout(location = 7, component = 1) flat in vec2 b;"
             "layout(location = 6) flat in float y;"
             "layout(location = 0, component = 1) out vec3 rest; layout(location = 0) out float red;"
             "void main() { rest = vec3(a == 5 && b == vec2(3, 4) && y == 8, 0, 1); red = 0; }");
    glVertexAttrib4f(1, 1, 2, 3, 4);
    assert_green("locations");
}

static void a_member_of_arrays_of_blocks_takes_the_size_that_it_needs(void **state)
{
    (void)state;
    build_program(V460 "in vec4 position; uniform int one = 1; out B { flat float a[]; } b[2][2];"
                       "void main() { gl_Position = position; b[one][0].a[2] = 3; b[0][one].a[1] = 4; }",
                  V460 "in B { flat float a[]; } b[2][2]; out vec4 color;"
                       "void main() { color = vec4(0, b[1][0].a[2] == 3 && b[0][1].a[1] == 4, 0, 1); }");
    assert_green("an unsized member");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(bit_fields_are_read_and_written),
        GL46_TEST(functions_give_their_outputs),
        GL46_TEST(the_best_overload_is_called),
        GL46_TEST(a_subgroup_is_a_quad),
        GL46_TEST(a_member_of_arrays_of_blocks_takes_the_size_that_it_needs),
        GL46_TEST(locations_and_components_join_the_stages),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
