/* Stores and atomics from the graphics stages, and their order. */
#include "compute/buffers.h"

#define COUNTS "layout(std430, binding = 0) buffer Counts { uint counts[]; };"
#define PLAIN_VERTEX V450 "in vec4 position; void main() { gl_Position = position; }"

enum { PIXELS = TEST_SIZE * TEST_SIZE };

/* The rectangle is 31 by 33 pixels, so that it cuts through quads. */
static void helpers_and_discarded_fragments_store_nothing(void **state)
{
    (void)state;
    build_program(PLAIN_VERTEX,
                  V450 COUNTS "out vec4 color; void main() {"
                              "  float slope = dFdx(gl_HelperInvocation ? 1.0 : 0.0);"
                              "  atomicAdd(counts[0], 1u); if (gl_HelperInvocation) counts[1] = 1u;"
                              "  if (slope != 0.0) counts[2] = 1u;"
                              "  if (gl_FragCoord.x > 10.0) discard;"
                              "  atomicAdd(counts[3], 1u);"
                              "  for (uint old = 0u, found; (found = atomicCompSwap(counts[4], old, old + "
                              "1u)) != old;) old = found;"
                              "  while (atomicOr(counts[0], 0u) == 0u) {}"
                              "  color = vec4(1); }");
    GLuint counts = bind_storage(0, NULL, 5);
    draw_rect(-1, -1, -1 + 31 * 2.0f / TEST_SIZE, -1 + 33 * 2.0f / TEST_SIZE);
    assert_words(counts, 31 * 33, 0, 1, 10 * 33, 10 * 33);
}

static uint32_t count_hidden_fragments(const char *fragment_text)
{
    build_program(PLAIN_VERTEX, fragment_text);
    GLuint counts = bind_storage(0, NULL, 1);
    glClearDepth(1);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, TEST_SIZE, 10);
    glClearDepth(0);
    glClear(GL_DEPTH_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
    glEnable(GL_DEPTH_TEST);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    draw_rect(-1, -1, 1, 1);
    return *read_words(counts);
}

static void tests_come_late_unless_the_shader_asks(void **state)
{
    (void)state;
    assert_int_equal(count_hidden_fragments(V450 COUNTS "void main() { atomicAdd(counts[0], 1u); discard; }"),
                     PIXELS);
    assert_true(read_depth(20, 20) == 1);
    assert_int_equal(
        count_hidden_fragments(V450 COUNTS
                               "layout(early_fragment_tests) in;"
                               "void main() { atomicAdd(counts[0], 1u); gl_FragDepth = 0.0; discard; }"),
        PIXELS - 10 * TEST_SIZE);
    assert_float_equal(read_depth(20, 20), 0.5, 1e-6);
}

static void vertex_stages_store_without_a_rasterizer(void **state)
{
    (void)state;
    static const char vertex[] =
        V450 COUNTS "void main() { counts[2 + gl_VertexID] = 1u; atomicAdd(counts[0], 1u); }";
    static const char geometry[] = V450 COUNTS
        "layout(points) in; layout(points, max_vertices = 1) out; void main() { atomicAdd(counts[1], 1u); }";
    GLuint counts = bind_storage(0, NULL, 8);
    glEnable(GL_RASTERIZER_DISCARD);
    build_program(vertex, NULL);
    glDrawArraysInstanced(GL_POINTS, 1, 3, 700);
    assert_words(counts, 2100, 0, 0, 1, 1, 1, 0, 0);
    glUseProgram(link_stages(vertex, geometry, NULL));
    glDrawArrays(GL_POINTS, 0, 5);
    assert_words(counts, 2105, 5, 1, 1, 1, 1, 1, 0);
}

/* Each pixel reads the word of the opposite one, which another tile stores. */
static void a_barrier_orders_draws_on_one_target(void **state)
{
    (void)state;
    struct test_context *large =
        test_context_open((struct test_options){.width = 200, .height = 200, .version = 46});
    GLuint store = build_program(
        PLAIN_VERTEX,
        V450 COUNTS "void main() { ivec2 p = ivec2(gl_FragCoord); counts[p.y * 200 + p.x] += 1u; discard; }");
    GLuint show = build_program(PLAIN_VERTEX, V450 COUNTS
                                "out vec4 color; void main() { ivec2 p = 199 - ivec2(gl_FragCoord);"
                                "  color = vec4(0, counts[p.y * 200 + p.x] == 1u, 0, 1); }");
    bind_storage(0, NULL, (size_t)200 * 200);
    const GLuint programs[] = {store, show, store};
    for (size_t i = 0; i < COUNT(programs); i++) {
        glUseProgram(programs[i]);
        draw_rect(-1, -1, 1, 1);
        glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    }
    assert_rect(0, 0, 200, 200, GREEN);
    test_context_close(large);
    test_context_bind(*state);
}

static void a_dispatch_keeps_its_place_between_draws(void **state)
{
    (void)state;
    GLuint move =
        build_compute_program(V450 "layout(local_size_x = 4) in; layout(std430) buffer B { vec2 corners[]; };"
                                   "void main() { corners[gl_LocalInvocationIndex].x += 1.0; }");
    GLuint draw =
        build_program(PLAIN_VERTEX, V450 "out vec4 color; void main() { color = vec4(0, 1, 0, 1); }");
    glBindBuffer(GL_ARRAY_BUFFER, bind_storage(0, (const float[]){-1, -1, 0, -1, -1, 1, 0, 1}, 8));
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    for (int half = 0; half < 2; half++) {
        glUseProgram(draw);
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
        glUseProgram(move);
        glDispatchCompute(1, 1, 1);
        glMemoryBarrier(GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT);
    }
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, GREEN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(helpers_and_discarded_fragments_store_nothing),
        GL46_TEST(tests_come_late_unless_the_shader_asks),
        GL46_TEST(vertex_stages_store_without_a_rasterizer),
        GL46_TEST(a_barrier_orders_draws_on_one_target),
        GL46_TEST(a_dispatch_keeps_its_place_between_draws),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
