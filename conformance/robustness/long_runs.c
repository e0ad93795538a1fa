/* Memory stays flat however long a program runs, and bounded however much it draws at once. */
#include "robustness/frail.h"
#include "robustness/trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    MEGABYTE = 1 << 20,
    WORKSPACE_BYTES = 10 * MEGABYTE,
    /* Each of the three workers takes its memory when it first gets work, which may be late. */
    SPARE_BLOCKS = 48,
    SPARE_BYTES = 3 * WORKSPACE_BYTES + 2 * MEGABYTE,
    /* For four threads, each of which may come to hold the geometry of two whole scenes. */
    FRAME_BOUND = 192 * MEGABYTE,
    /* Beyond three buffers: one in use, one being drawn with, and one being made. */
    RENAMING_BOUND = 96 * MEGABYTE,
};

static size_t resident_bytes(void)
{
    char text[128] = "", *resident;
    FILE *file = fopen("/proc/self/statm", "r");
    assert_non_null(fgets(text, sizeof(text), file));
    fclose(file);
    strtoul(text, &resident, 10);
    return strtoul(resident, NULL, 10) * sysconf(_SC_PAGESIZE);
}

static void assert_flat(void (*step)(unsigned index), unsigned warm_up, unsigned count)
{
    for (unsigned i = 0; i < warm_up; i++)
        step(i);
    struct holdings before = frail_holdings();
    size_t resident = resident_bytes();
    for (unsigned i = warm_up; i < count; i++)
        step(i);
    struct holdings after = frail_holdings();

    print_message("from step %u to %u: %zu to %zu blocks, %zu to %zu KB held, %zu to %zu KB resident\n",
                  warm_up, count, before.blocks, after.blocks, before.bytes >> 10, after.bytes >> 10,
                  resident >> 10, resident_bytes() >> 10);
    assert_in_range(after.blocks, 0, before.blocks + SPARE_BLOCKS);
    assert_in_range(after.bytes, 0, before.bytes + SPARE_BYTES);
    /* A sanitizer keeps what is freed for a while. */
    if (!SANITIZED)
        assert_in_range(resident_bytes(), 0, resident + SPARE_BYTES);
}

/* Objects come and go with each frame, which waits only for the frame before it. */
static void draw_frame(unsigned index)
{
    GLint texture;
    GLuint buffer, query, list = glGenLists(1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 1 + index % 16);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, 1 + index % 1000, noise(), GL_STREAM_DRAW);
    glDeleteBuffers(1, &buffer);
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glNewList(list, GL_COMPILE_AND_EXECUTE);
    draw_floor();
    glEndList();
    draw_torus();
    glEndQuery(GL_SAMPLES_PASSED);

    static GLsync previous;
    if (previous)
        glClientWaitSync(previous, 0, GL_TIMEOUT_IGNORED);
    glDeleteSync(previous);
    previous = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glDeleteQueries(1, &query);
    glDeleteLists(list, 1);
    glGetIntegerv(GL_TEXTURE_BINDING_2D, &texture);
    glDeleteTextures(1, (GLuint *)&texture);
    assert_true(eglSwapBuffers(eglGetCurrentDisplay(), eglGetCurrentSurface(EGL_DRAW)));
}

static void frames(UNUSED void **state)
{
    glEnable(GL_TEXTURE_2D);
    scene_draw(&scenes[0]);
    assert_flat(draw_frame, 200, full_trial ? 100000 : 1000);
}

static void live_one_context(unsigned index)
{
    struct test_context *context = test_context_open((struct test_options){.gles2 = index % 2});
    build_program("attribute vec4 position; void main() { gl_Position = position; }",
                  "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
    draw_rect(-1, -1, 1, 1);
    assert_pixel(1, 1, 0x00ff00ff);
    test_context_close(context);
}

static void contexts(UNUSED void **state)
{
    assert_flat(live_one_context, 50, full_trial ? 10000 : 300);
}

/* The memory that a thread works in is large, and must not be multiplied by the contexts. */
static void contexts_share_the_memory_of_threads(UNUSED void **state)
{
    enum { CONTEXTS = 32, CONTEXT_BOUND = 2 * MEGABYTE, THREADS_BOUND = 4 * WORKSPACE_BYTES };
    struct test_context *all[CONTEXTS];
    struct holdings before = frail_holdings();
    for (unsigned i = 0; i < CONTEXTS; i++) {
        all[i] = test_context_open((struct test_options){.width = 128, .height = 128});
        glColor3f(0, 1, 0);
        for (unsigned k = 0; k < 1000; k++)
            glRectf(-1, -1, -0.9f, -0.9f);
        assert_pixel(1, 1, 0x00ff00ff);
    }
    size_t held = frail_holdings().bytes - before.bytes;
    print_message("%d contexts: %zu KB held\n", CONTEXTS, held >> 10);
    assert_in_range(held, 0, CONTEXTS * CONTEXT_BOUND + THREADS_BOUND);
    for (unsigned i = 0; i < CONTEXTS; i++)
        test_context_close(all[i]);
    assert_int_equal(frail_holdings().blocks, before.blocks);
}

static unsigned take_digit(unsigned *number, unsigned base)
{
    unsigned digit = *number % base;
    *number /= base;
    return digit;
}

/* 10 × 10 × 7 × 7 × 7 × 3 states, each of which needs a fragment kernel of its own. */
static void draw_in_state(unsigned index)
{
    static const GLenum factors[] = {
        GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA,
        GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA,
        GL_ONE,       GL_CONSTANT_COLOR,
    };
    static const GLenum operations[] = {GL_INCR, GL_DECR, GL_INVERT};
    GLenum source = factors[take_digit(&index, ARRAY_SIZE(factors))];
    glBlendFunc(source, factors[take_digit(&index, ARRAY_SIZE(factors))]);
    glDepthFunc(GL_LESS + take_digit(&index, 7));
    glAlphaFunc(GL_LESS + take_digit(&index, 7), 0.5f);
    glStencilFunc(GL_LESS + take_digit(&index, 7), 1, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, operations[take_digit(&index, ARRAY_SIZE(operations))]);
    draw_rect(-0.1f, -0.1f, 0.1f, 0.1f);
    /* A queue keeps as many scenes as it has held at once, which after a flush would depend on timing. */
    glFinish();
}

static void pipeline_states(UNUSED void **state)
{
    glEnable(GL_BLEND);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_ALPHA_TEST);
    glEnable(GL_STENCIL_TEST);
    assert_flat(draw_in_state, 1024, full_trial ? 100000 : 2048);
}

/* Each of them covers one pixel's centre, so an occlusion query counts them. */
static const GLfloat speck[3][2] = {{0, 0}, {0.04f, 0}, {0, 0.04f}};

static void specks_in_one_begin(int count)
{
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3 * count; i++)
        glVertex2fv(speck[i % 3]);
    glEnd();
}

static void specks_in_a_call_each(int count)
{
    for (int i = 0; i < count; i++)
        glDrawArrays(GL_TRIANGLES, 0, 3);
}

static void specks_in_one_call(int count)
{
    GLubyte *indices = malloc(3 * (size_t)count);
    for (int i = 0; indices && i < 3 * count; i++)
        indices[i] = i % 3;
    glDrawElements(GL_TRIANGLES, 3 * count, GL_UNSIGNED_BYTE, indices);
    free(indices);
}

static void a_huge_frame(UNUSED void **state)
{
    void (*const ways[])(int count) = {specks_in_one_call, specks_in_a_call_each, specks_in_one_begin};
    int count = full_trial ? 10000000 : 1000000;
    glVertexPointer(2, GL_FLOAT, 0, speck);
    glEnableClientState(GL_VERTEX_ARRAY);
    for (size_t i = 0; i < ARRAY_SIZE(ways); i++) {
        GLuint samples = 0;
        frail_holdings();
        glBeginQuery(GL_SAMPLES_PASSED, 1);
        ways[i](count);
        glEndQuery(GL_SAMPLES_PASSED);
        glGetQueryObjectuiv(1, GL_QUERY_RESULT, &samples);
        size_t peak = frail_holdings().peak_bytes;
        print_message("%d triangles: at most %zu KB held\n", count, peak >> 10);
        assert_int_equal(samples, count);
        assert_in_range(peak, 0, FRAME_BOUND);
    }
}

/* Every point becomes as many as a geometry shader may emit. */
static void a_huge_amplification(UNUSED void **state)
{
    int count = full_trial ? 1000000 : 10000;
    GLuint program = build_program("#version 150\nvoid main() {}", NULL), samples = 0;
    glAttachShader(
        program,
        build_shader(GL_GEOMETRY_SHADER,
                     "#version 150\nlayout(points) in; layout(points, max_vertices = 256) out;"
                     "void main() { for (int i = 0; i < 256; i++) {"
                     "    gl_Position = vec4(vec2(i % 16, i / 16) / 9.0 - 0.9, 0, 1); EmitVertex(); } }"));
    glLinkProgram(program);

    frail_holdings();
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glDrawArrays(GL_POINTS, 0, count);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &samples);
    size_t peak = frail_holdings().peak_bytes;
    print_message("%d points, amplified: at most %zu KB held\n", count, peak >> 10);
    assert_int_equal(samples, 256 * count);
    assert_in_range(peak, 0, FRAME_BOUND);
}

/*
 * The points of each patch would take 0.5 MB if all were kept. Most patches lie out of view, which is quick
 * but is not known before they are evaluated.
 */
static void a_huge_tessellation(UNUSED void **state)
{
    enum { POINTS = 65 * 65 };
    int count = full_trial ? 1000000 : 1200, in_view = full_trial ? 10000 : 600;
    GLuint program = build_program("#version 400\nvoid main() {}", NULL), samples = 0;
    glAttachShader(program, build_shader(GL_TESS_EVALUATION_SHADER,
                                         "#version 400\nlayout(quads, point_mode) in; uniform int in_view;"
                                         "void main() { gl_Position = vec4(gl_TessCoord.xy - 0.5,"
                                         "    gl_PrimitiveID < in_view ? 0 : 2, 1); }"));
    glLinkProgram(program);
    glUniform1i(glGetUniformLocation(program, "in_view"), in_view);
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[]){64, 64, 64, 64});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (float[]){64, 64});

    frail_holdings();
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glDrawArrays(GL_PATCHES, 0, count);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &samples);
    size_t peak = frail_holdings().peak_bytes;
    print_message("%d patches at level 64: at most %zu KB held\n", count, peak >> 10);
    assert_int_equal(samples, POINTS * in_view);
    assert_in_range(peak, 0, FRAME_BOUND);
}

/* Each draw keeps its own copy of a buffer alive, and nothing ever waits. */
static void renaming_without_end(UNUSED void **state)
{
    static const GLsizeiptr sizes[] = {64 << 10, 48L * MEGABYTE};
    GLuint buffer;
    build_program("#version 300 es\nvoid main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 1.0; }",
                  "#version 300 es\nprecision highp float; uniform Paint { vec4 paint; }; out vec4 color;"
                  "void main() { color = paint; }");
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    for (size_t i = 0; i < sizeof(sizes) / sizeof(*sizes); i++) {
        size_t before = frail_holdings().bytes;
        for (size_t made = 0; made < (size_t)3 * RENAMING_BOUND; made += sizes[i]) {
            glBufferData(GL_UNIFORM_BUFFER, sizes[i], NULL, GL_STREAM_DRAW);
            glBufferSubData(GL_UNIFORM_BUFFER, 0, 16, (float[]){0, 1, 0, 1});
            glDrawArrays(GL_POINTS, 0, 1);
        }
        size_t peak = frail_holdings().peak_bytes;
        print_message("buffers of %ld KB: at most %zu KB held\n", sizes[i] >> 10, peak >> 10);
        assert_in_range(peak, 0, before + RENAMING_BOUND + 3 * sizes[i]);
        assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0x00ff00ff), 1);
    }
}

int main(int argc, char **argv)
{
    /* The warm-up of pipeline_states() then fills the kernel cache. */
    setenv("TESSERA_KERNEL_MEMORY", "1", true);
    read_trial_flags(argc, argv);
    const struct CMUnitTest tests[] = {
        GL_TEST(frames),
        cmocka_unit_test(contexts),
        cmocka_unit_test(contexts_share_the_memory_of_threads),
        GL_TEST(pipeline_states),
        GL_TEST(a_huge_frame),
        GL33_TEST(a_huge_amplification),
        GL46_TEST(a_huge_tessellation),
        GLES3_TEST(renaming_without_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
