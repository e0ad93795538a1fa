/* Where the members of blocks and the atomic counters lie in their buffers. */
#include "compute/buffers.h"

#define ONE_INVOCATION V460 "layout(local_size_x = 1) in;"

static GLint property(GLuint program, const char *name, GLenum which)
{
    GLint value = -1;
    GLuint index = glGetProgramResourceIndex(program, GL_BUFFER_VARIABLE, name);
    glGetProgramResourceiv(program, GL_BUFFER_VARIABLE, index, 1, &which, 1, NULL, &value);
    return value;
}

static void std430_packs_what_std140_pads(void **state)
{
    (void)state;
    GLuint program = build_compute_program(
        ONE_INVOCATION
        "struct S { uvec2 v; bool b; };"
        "layout(std140, binding = 0) buffer A { uint a[2]; S s; layout(row_major) mat2x3 m; } wide;"
        "layout(std430, binding = 1) buffer B { uint a[2]; S s; layout(row_major) mat2x3 m; } tight;"
        "void main() { tight.a = wide.a; tight.s = wide.s; tight.m = wide.m; tight.s.v.yx[wide.a[0]] = 9u; "
        "}");
    uint32_t numbers[24];
    for (uint32_t i = 0; i < COUNT(numbers); i++)
        numbers[i] = i + 1;
    bind_storage(0, numbers, COUNT(numbers));
    GLuint tight = bind_storage(1, NULL, 12);
    glDispatchCompute(1, 1, 1);
    assert_words(tight, 1, 5, 9, 10, 1, 0, 13, 14, 17, 18, 21, 22);
    assert_int_equal(property(program, "A.m", GL_MATRIX_STRIDE), 16);
    assert_int_equal(property(program, "B.m", GL_MATRIX_STRIDE), 8);
    assert_int_equal(property(program, "B.s.b", GL_OFFSET), 16);
}

static void its_indices_size_an_array_before_the_last_member(void **state)
{
    (void)state;
    build_compute_program(ONE_INVOCATION "layout(std430) buffer B { uint a[], b, c[]; };"
                                         "void main() { a[2] = 1u; b = 2u;"
                                         "  switch (b) { case 2: c[b - 1u] = uint(c.length()); } }");
    GLuint buffer = bind_storage(0, NULL, 7);
    glDispatchCompute(1, 1, 1);
    assert_words(buffer, 0, 0, 1, 2, 0, 3, 0);
}

static void members_go_where_their_layouts_say(void **state)
{
    (void)state;
    build_compute_program(
        ONE_INVOCATION
        "layout(std430) buffer B { uint a; layout(offset = 8) uint b; layout(align = 16) uint c;"
        "  dvec2 d; layout(offset = 52, align = 8) uint e; };"
        "void main() { a = 1u; b = 2u; c = 3u; d.y = 2.0; e = 5u; }");
    GLuint buffer = bind_storage(0, NULL, 16);
    glDispatchCompute(1, 1, 1);
    assert_words(buffer, 1, 0, 2, 0, 3, 0, 0, 0, 0, 0, 0, 0x40000000, 0, 0, 5, 0);
}

static void an_unsized_array_ends_with_its_range(void **state)
{
    (void)state;
    GLuint program = build_compute_program(ONE_INVOCATION "struct S { uvec3 v[2]; };"
                                                          "layout(std430) buffer B { int count; S items[]; };"
                                                          "void main() { count = items.length(); }");
    GLuint buffer = bind_storage(0, NULL, 64);
    static const GLsizeiptr sizes[][2] = {{4, 0}, {47, 0}, {48, 1}, {143, 3}, {1000, 7}};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, buffer, 0, sizes[i][0]);
        glDispatchCompute(1, 1, 1);
        assert_words(buffer, sizes[i][1]);
    }
    assert_int_equal(property(program, "items[0].v", GL_TOP_LEVEL_ARRAY_SIZE), 0);
    assert_int_equal(property(program, "items[0].v", GL_TOP_LEVEL_ARRAY_STRIDE), 32);
}

static void an_index_chooses_among_blocks(void **state)
{
    (void)state;
    GLuint program = build_compute_program(
        ONE_INVOCATION "layout(binding = 1) uniform U { uint value; } from[2];"
                       "layout(std430, binding = 2) buffer B { uint sum, rest[]; } to[2][2];"
                       "void main() { uvec3 id = gl_WorkGroupID;"
                       "  atomicAdd(to[id.y][id.x].sum, from[id.x].value + to[id.y][id.x].rest.length()); }");
    GLuint buffers[4];
    for (GLuint i = 0; i < 4; i++) {
        bind_words(GL_UNIFORM_BUFFER, i, (const uint32_t[]){100 * i, 0, 0, 0}, 4);
        buffers[i] = bind_storage(2 + i, NULL, 1 + i);
    }
    glDispatchCompute(2, 2, 1);
    for (GLuint i = 0; i < 4; i++)
        assert_words(buffers[i], 100 + i % 2 * 100 + i);
    assert_int_equal(glGetProgramResourceIndex(program, GL_SHADER_STORAGE_BLOCK, "B[1][0]"), 2);
}

static void counters_follow_their_offsets(void **state)
{
    (void)state;
    build_compute_program(ONE_INVOCATION
                          "layout(binding = 3, offset = 4) uniform atomic_uint;"
                          "layout(binding = 3) uniform atomic_uint first, grid[2][2];"
                          "layout(binding = 1) uniform atomic_uint other[3];"
                          "uint take(atomic_uint counter) { return atomicCounterDecrement(counter); }"
                          "void main() { uint one = atomicCounterIncrement(first);"
                          "  atomicCounterAdd(grid[one][0], take(other[one]));"
                          "  atomicCounterSubtract(grid[0][one], 3u); atomicCounterMax(other[0], 1u << 31);"
                          "  atomicCounterCompSwap(other[2], 30u, atomicCounter(first)); }");
    GLuint third = bind_words(GL_ATOMIC_COUNTER_BUFFER, 3, (const uint32_t[]){7, 1, 0, 5, 0, 0}, 6);
    GLuint first = bind_words(GL_ATOMIC_COUNTER_BUFFER, 1, (const uint32_t[]){10, 20, 30}, 3);
    glDispatchCompute(1, 1, 1);
    assert_words(third, 7, 2, 0, 2, 19, 0);
    assert_words(first, 1u << 31, 19, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(std430_packs_what_std140_pads),
        GL46_TEST(members_go_where_their_layouts_say),
        GL46_TEST(an_unsized_array_ends_with_its_range),
        GL46_TEST(an_index_chooses_among_blocks),
        GL46_TEST(counters_follow_their_offsets),
        GL46_TEST(its_indices_size_an_array_before_the_last_member),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
