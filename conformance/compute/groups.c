/* Work groups: their numbers, shared memory, barriers and atomics, and the commands that dispatch them. */
#include "compute/buffers.h"

#define RESULTS "layout(std430, binding = 0) buffer Results { uint results[]; };"

static void check_numbers(const uint32_t size[3], const uint32_t counts[3])
{
    struct text text = {0};
    text_add(&text,
             V450
             "layout(local_size_x = %u, local_size_y = %u, local_size_z = %u) in;" RESULTS
             "uint pack(uvec3 v) { return v.x | v.y << 11 | v.z << 22; }"
             "void main() { uvec3 all = gl_NumWorkGroups * gl_WorkGroupSize, id = gl_GlobalInvocationID;"
             "  uint at = 4u * (id.x + all.x * (id.y + all.y * id.z));"
             "  results[at] += 1u; results[at + 1u] = gl_LocalInvocationIndex;"
             "  results[at + 2u] = pack(gl_LocalInvocationID); results[at + 3u] = pack(gl_WorkGroupID); }",
             size[0], size[1], size[2]);
    build_compute_program(text.bytes);
    free(text.bytes);
    const uint32_t all[] = {size[0] * counts[0], size[1] * counts[1], size[2] * counts[2]};
    size_t total = (size_t)all[0] * all[1] * all[2];
    GLuint results = bind_storage(0, NULL, 4 * total + 64);
    glDispatchCompute(counts[0], counts[1], counts[2]);

    const uint32_t *words = read_words(results);
    for (size_t i = 0; i < total; i++) {
        uint32_t x = i % all[0], y = i / all[0] % all[1], z = i / all[0] / all[1];
        const uint32_t expected[] = {1, x % size[0] + size[0] * (y % size[1] + size[1] * (z % size[2])),
                                     x % size[0] | y % size[1] << 11 | z % size[2] << 22,
                                     x / size[0] | y / size[1] << 11 | z / size[2] << 22};
        assert_memory_equal(words + 4 * i, expected, sizeof(expected));
    }
    assert_memory_equal(words + 4 * total, (uint32_t[64]){0}, sizeof(uint32_t[64]));
}

static void each_invocation_runs_once_with_its_numbers(void **state)
{
    (void)state;
    static const uint32_t cases[][2][3] = {
        {{1, 1, 1}, {37, 5, 3}},   {{3, 1, 1}, {11, 2, 2}},  {{2, 2, 2}, {3, 3, 1}},
        {{1, 5, 1}, {7, 1, 2}},    {{9, 1, 1}, {4, 1, 1}},   {{8, 8, 1}, {3, 2, 1}},
        {{48, 3, 2}, {2, 1, 2}},   {{7, 11, 13}, {1, 2, 1}}, {{1024, 1, 1}, {2, 1, 1}},
        {{1, 1023, 1}, {1, 1, 1}}, {{1, 3, 341}, {1, 1, 1}}, {{16, 1, 1}, {150, 3, 1}},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        check_numbers(cases[i][0], cases[i][1]);
}

/* The loop is not unrolled, the group fills no whole block, and lanes that are no invocations must take no
 * part. */
static void a_prefix_sum_meets_at_barriers(void **state)
{
    (void)state;
    enum { SIZE = 100, GROUPS = 40 };
    build_compute_program(V450 "layout(local_size_x = 100) in;" RESULTS
                               "shared uint sums[100]; uniform uint size = 100u;"
                               "void meet() { memoryBarrierShared(); barrier(); }"
                               "void main() { uint i = gl_LocalInvocationIndex;"
                               "  if (i >= size) { for (uint j = 0u; j < size; j++) meet(); }"
                               "  sums[i] += gl_GlobalInvocationID.x; meet();"
                               "  for (uint step = 1u; step < size; step *= 2u) {"
                               "    uint below = i >= step ? sums[i - step] : 0u; meet();"
                               "    sums[i] += below; meet(); }"
                               "  results[gl_GlobalInvocationID.x] = sums[99u - i]; }");
    GLuint results = bind_storage(0, NULL, (size_t)SIZE * GROUPS);
    glDispatchCompute(GROUPS, 1, 1);
    const uint32_t *words = read_words(results);
    for (uint32_t i = 0, sum = 0; i < SIZE * GROUPS; i++) {
        sum = (i % SIZE ? sum : 0) + i;
        assert_int_equal(words[i / SIZE * SIZE + SIZE - 1 - i % SIZE], sum);
    }
}

static void atomics_lose_nothing_between_threads(void **state)
{
    (void)state;
    enum { TOTAL = 60 * 500, FIELDS = 14 };
    build_compute_program(
        V450 "#extension GL_NV_shader_atomic_float : require\n"
             "layout(local_size_x = 60) in;"
             "layout(std430) buffer B { uint next, most, bits, swaps; int least; float sum;"
             "  uint bins[8], seen[]; }; shared uint local;"
             "void main() { uint id = gl_GlobalInvocationID.x;"
             "  seen[atomicAdd(next, 1u)] += 1u; atomicMax(most, id); atomicMin(least, -int(id));"
             "  atomicOr(bits, 1u << (id % 31u)); atomicAdd(sum, 0.5); atomicAdd(bins[id % 8u], 2u);"
             "  if (atomicAdd(local, 1u) == 59u)"
             "    for (uint old = 0u, found; (found = atomicCompSwap(swaps, old, old + 1u)) != old;)"
             "      old = found; }");
    GLuint buffer = bind_storage(0, NULL, FIELDS + TOTAL);
    glDispatchCompute(500, 1, 1);
    assert_words(buffer, TOTAL, TOTAL - 1, INT32_MAX, 500, 1 - TOTAL, 0x466a6000 /* TOTAL / 2.0f */);
    const uint32_t *words = read_words(buffer);
    for (size_t i = FIELDS - 8; i < FIELDS + TOTAL; i++)
        assert_int_equal(words[i], i < FIELDS ? TOTAL / 4 : 1);
}

static void an_indirect_dispatch_takes_what_an_earlier_one_stored(void **state)
{
    (void)state;
    build_compute_program(V450 "layout(local_size_x = 2) in;" RESULTS
                               "void main() { atomicAdd(results[1], 1u); }");
    GLuint buffer = bind_storage(0, (const uint32_t[]){1 << 16, 1, 3, 1}, 4);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, buffer);
    for (int i = 0; i < 3; i++) {
        glDispatchComputeIndirect(4);
        glMemoryBarrier(GL_COMMAND_BARRIER_BIT);
    }
    /* The first count is beyond the limit. */
    glDispatchComputeIndirect(0);
    glDispatchCompute(5, 0, 1);
    assert_words(buffer, 1 << 16, 7 * 7 * 7);
}

static void each_dispatch_keeps_its_uniforms_and_its_buffer(void **state)
{
    (void)state;
    build_compute_program(V450 "layout(local_size_x = 1) in;" RESULTS
                               "layout(location = 0) uniform uint digit;"
                               "layout(binding = 1) uniform U { uint base; };"
                               "void main() { results[0] = results[0] * base + digit; }");
    GLuint results = bind_storage(0, NULL, 1);
    bind_words(GL_UNIFORM_BUFFER, 1, NULL, 4);
    for (GLuint digit = 1; digit <= 4; digit++) {
        glUniform1ui(0, digit);
        glBufferSubData(GL_UNIFORM_BUFFER, 0, 4, &(GLuint){digit == 4 ? 100 : 10});
        glDispatchCompute(1, 1, 1);
    }
    glUseProgram(0);
    assert_words(results, 12304);
}

static void wrong_dispatches_are_refused(void **state)
{
    (void)state;
    glDispatchCompute(1, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    GLuint program = build_compute_program(V450 "layout(local_size_y = 7) in; void main() {}");
    GLint size[3], most;
    glGetProgramiv(program, GL_COMPUTE_WORK_GROUP_SIZE, size);
    assert_memory_equal(size, ((GLint[]){1, 7, 1}), sizeof(size));
    glGetIntegeri_v(GL_MAX_COMPUTE_WORK_GROUP_COUNT, 2, &most);
    glDispatchCompute(1, 1, most + 1);
    assert_gl_error(GL_INVALID_VALUE);

    glDispatchComputeIndirect(0);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, bind_storage(0, NULL, 4));
    glDispatchComputeIndirect(2);
    assert_gl_error(GL_INVALID_VALUE);
    glDispatchComputeIndirect(8);
    assert_gl_error(GL_INVALID_OPERATION);
    glMemoryBarrier(1u << 20);
    assert_gl_error(GL_INVALID_VALUE);
    glMemoryBarrierByRegion(GL_COMMAND_BARRIER_BIT);
    assert_gl_error(GL_INVALID_VALUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(each_invocation_runs_once_with_its_numbers),
        GL46_TEST(a_prefix_sum_meets_at_barriers),
        GL46_TEST(atomics_lose_nothing_between_threads),
        GL46_TEST(an_indirect_dispatch_takes_what_an_earlier_one_stored),
        GL46_TEST(each_dispatch_keeps_its_uniforms_and_its_buffer),
        GL46_TEST(wrong_dispatches_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
