/* The counters of ARB_pipeline_statistics_query. */
#include "base/util.h"
#include "tessellation/patches.h"

static const GLenum targets[] = {
    GL_VERTICES_SUBMITTED,
    GL_PRIMITIVES_SUBMITTED,
    GL_VERTEX_SHADER_INVOCATIONS,
    GL_TESS_CONTROL_SHADER_PATCHES,
    GL_TESS_EVALUATION_SHADER_INVOCATIONS,
    GL_GEOMETRY_SHADER_INVOCATIONS,
    GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED,
    GL_CLIPPING_INPUT_PRIMITIVES,
    GL_CLIPPING_OUTPUT_PRIMITIVES,
    GL_FRAGMENT_SHADER_INVOCATIONS,
    GL_COMPUTE_SHADER_INVOCATIONS,
};

enum { TARGET_COUNT = ARRAY_SIZE(targets), PIXELS = TEST_SIZE * TEST_SIZE };

/* Each counter is tried on its own, and then all of them together. */
static void assert_counts(void (*draw)(void), const GLuint expected[TARGET_COUNT])
{
    for (unsigned trial = 0; trial <= TARGET_COUNT; trial++) {
        unsigned active = trial < TARGET_COUNT ? BIT(trial) : BIT(TARGET_COUNT) - 1;
        FOR_EACH_BIT(i, active)
            glBeginQuery(targets[i], 10 + i);
        draw();
        FOR_EACH_BIT(i, active)
            glEndQuery(targets[i]);
        draw();
        glFinish();
        FOR_EACH_BIT(i, active) {
            GLuint count = 0;
            glGetQueryObjectuiv(10 + i, GL_QUERY_RESULT, &count);
            if (count != expected[i])
                fail_msg("counter 0x%x is %u, expected %u", targets[i], count, expected[i]);
        }
    }
}

static void draw_quads(void)
{
    glRectf(-1, -1, 1, 1);
    glRectf(2, 2, 3, 3);
}

static void fixed_function_is_counted(UNUSED void **state)
{
    assert_counts(draw_quads, (GLuint[TARGET_COUNT]){8, 2, 8, [7] = 4, 2, PIXELS});
    glEnable(GL_RASTERIZER_DISCARD);
    assert_counts(draw_quads, (GLuint[TARGET_COUNT]){8, 2, 8});
}

static void a_fragment_counts_once_for_all_its_samples(UNUSED void **state)
{
    struct test_context *context = test_context_open((struct test_options){.samples = 4, .version = 46});
    glScalef(8, 8, 1);
    glTranslatef(0.5f, 0.5f, 0);
    assert_counts(draw_quads, (GLuint[TARGET_COUNT]){8, 2, 8, [7] = 4, 2, PIXELS});
    test_context_close(context);
}

static void draw_patches(void)
{
    static const GLubyte indices[] = {0, 1, 2, 2, 1, 3, 4};
    glDrawElementsInstanced(GL_PATCHES, sizeof(indices), GL_UNSIGNED_BYTE, indices, 4);
}

/* Eight patches have 18 triangles and 16 vertices each. Each triangle gives a point in view, and one beside
 * it.
 */
static void every_stage_is_counted(UNUSED void **state)
{
    use_stages((struct stage_texts){
        .control =
            V400 "layout(vertices = 4) out; void main() {"
                 "    gl_TessLevelOuter[gl_InvocationID] = gl_TessLevelInner[gl_InvocationID / 2] = 3.0; }",
        .evaluation = V400 "layout(quads) in; void main() {}",
        .geometry = V400 "layout(triangles, invocations = 3) in; layout(points, max_vertices = 1) out;"
                         "void main() { gl_Position = vec4(2 * gl_InvocationID, 0, 0, 1);"
                         "    if (gl_InvocationID < 2) EmitVertex(); }"});
    assert_counts(draw_patches, (GLuint[TARGET_COUNT]){28, 8, 16, 8, 128, 432, 288, 288, 144, 144});
}

static void dispatch_twice(void)
{
    glDispatchCompute(2, 3, 1);
    glDispatchComputeIndirect(0);
}

static void dispatches_are_counted(UNUSED void **state)
{
    GLuint program = glCreateProgram();
    glAttachShader(
        program, build_shader(GL_COMPUTE_SHADER,
                              "#version 430\nlayout(local_size_x = 5, local_size_z = 2) in; void main() {}"));
    glLinkProgram(program);
    glUseProgram(program);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, 1);
    glBufferData(GL_DISPATCH_INDIRECT_BUFFER, sizeof(GLuint[3]), (GLuint[]){7, 1, 1}, GL_STATIC_DRAW);
    assert_counts(dispatch_twice, (GLuint[TARGET_COUNT]){[10] = 130});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(fixed_function_is_counted),
        cmocka_unit_test(a_fragment_counts_once_for_all_its_samples),
        GL46_TEST(every_stage_is_counted),
        GL46_TEST(dispatches_are_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
