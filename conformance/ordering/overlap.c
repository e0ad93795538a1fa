/* Which calls wait for queued work, and which do not. Each test starts with the workers held. */
#include <sched.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "api/lifecycle.h"
#include "api/state/context.h"
#include "ordering/workers.h"
#include "support/harness.h"

enum { SIZE = 128, RED = 0xff0000ff, GREEN = 0x00ff00ff, BLUE = 0x0000ffff };

static const float red[4] = {1, 0, 0, 1}, green[4] = {0, 1, 0, 1}, blue[4] = {0, 0, 1, 1};

static GLuint make_buffer(GLenum target, size_t size)
{
    GLuint buffer;
    void *zeros = calloc(1, size);
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, zeros, GL_DYNAMIC_DRAW);
    free(zeros);
    return buffer;
}

/* It fills the viewport with the colour at the start of the uniform buffer, and can stream that out too. */
static void use_paint(size_t buffer_size)
{
    GLuint program =
        build_program("#version 300 es\n"
                      "uniform vec4 given; out vec4 streamed;"
                      "void main() { streamed = given;"
                      "  gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }",
                      "#version 300 es\nprecision highp float;"
                      "layout(std140) uniform Paint { vec4 paint; }; out vec4 color;"
                      "void main() { color = paint; }");
    glTransformFeedbackVaryings(program, 1, (const char *[]){"streamed"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glUniform4fv(glGetUniformLocation(program, "given"), 1, blue);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, make_buffer(GL_UNIFORM_BUFFER, buffer_size));
    glBufferSubData(GL_UNIFORM_BUFFER, 0, sizeof(red), red);
}

static int set_up(void **state)
{
    *state = test_context_open((struct test_options){SIZE, SIZE, .gles3 = true});
    use_paint(sizeof(red));
    hold_workers();
    return 0;
}

static int tear_down(void **state)
{
    release_workers();
    return test_teardown(state);
}

static void paint_column(int x)
{
    glViewport(x, 0, 1, SIZE);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

static GLsync fence(void)
{
    return glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
}

static bool has_passed(GLsync sync)
{
    GLint status = 0;
    glGetSynciv(sync, GL_SYNC_STATUS, 1, NULL, &status);
    return status == GL_SIGNALED;
}

static GLuint ask_query(GLuint query, GLenum what)
{
    GLuint answer = 12345;
    glGetQueryObjectuiv(query, what, &answer);
    return answer;
}

static GLuint count_column(bool draws)
{
    GLuint query;
    glGenQueries(1, &query);
    glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
    if (draws)
        paint_column(0);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    return query;
}

static GLuint draw_to_texture(GLuint texture)
{
    GLuint framebuffer;
    if (!texture) {
        glGenTextures(1, &texture);
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, SIZE, SIZE);
    }
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    return texture;
}

static void flushes_and_fences_leave_the_drawing_queued(UNUSED void **state)
{
    paint_column(0);
    GLsync first = fence();
    for (int x = 1; x < 10; x++) {
        paint_column(x);
        glFlush();
    }
    GLsync last = fence();
    glWaitSync(last, 0, GL_TIMEOUT_IGNORED);
    assert_int_equal(glClientWaitSync(first, GL_SYNC_FLUSH_COMMANDS_BIT, 0), GL_TIMEOUT_EXPIRED);
    assert_int_equal(glClientWaitSync(first, 0, 1000), GL_TIMEOUT_EXPIRED);

    assert_int_equal(glClientWaitSync(first, 0, GL_TIMEOUT_IGNORED), GL_CONDITION_SATISFIED);
    assert_int_equal(glClientWaitSync(first, 0, 0), GL_ALREADY_SIGNALED);
    assert_false(has_passed(last));
    glFinish();
    assert_true(has_passed(last));
    assert_rect(0, 0, 10, SIZE, RED);
}

static void a_swap_lets_the_next_frame_be_recorded(void **state)
{
    const struct test_context *test = *state;
    paint_column(0);
    EGLSync drawn = eglCreateSync(test->display, EGL_SYNC_FENCE, NULL);
    assert_true(eglSwapBuffers(test->display, test->surface));
    paint_column(1);
    glFlush();
    assert_int_equal(eglClientWaitSync(test->display, drawn, 0, 0), EGL_TIMEOUT_EXPIRED);
    assert_int_equal(eglClientWaitSync(test->display, drawn, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
    assert_true(eglDestroySync(test->display, drawn));
    assert_rect(0, 0, 2, SIZE, RED);
}

static void polling_leaves_the_drawing_queued_and_then_succeeds(UNUSED void **state)
{
    GLuint query = count_column(true);
    assert_false(ask_query(query, GL_QUERY_RESULT_AVAILABLE));
    assert_false(ask_query(query, GL_QUERY_RESULT_AVAILABLE));
    release_workers();
    while (!ask_query(query, GL_QUERY_RESULT_AVAILABLE))
        sched_yield();
    assert_true(ask_query(query, GL_QUERY_RESULT));
}

static void results_become_available_in_turn(UNUSED void **state)
{
    GLuint first = count_column(true);
    draw_to_texture(0);
    GLuint empty = count_column(false), last = count_column(true);
    assert_false(ask_query(empty, GL_QUERY_RESULT_AVAILABLE));
    assert_true(ask_query(last, GL_QUERY_RESULT));
    assert_true(ask_query(first, GL_QUERY_RESULT_AVAILABLE));
    assert_false(ask_query(empty, GL_QUERY_RESULT));
}

static void timers_and_results_in_buffers_are_queued(void **state)
{
    struct test_context *desktop = test_context_open((struct test_options){.width = SIZE, .height = SIZE});
    GLuint64 before, after, elapsed;
    GLuint samples;
    glBeginQuery(GL_TIME_ELAPSED, 1);
    glBeginQuery(GL_SAMPLES_PASSED, 2);
    glRecti(-1, -1, 1, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    glEndQuery(GL_TIME_ELAPSED);
    glBindBuffer(GL_COPY_READ_BUFFER, make_buffer(GL_QUERY_BUFFER, sizeof(samples)));
    glGetQueryObjectuiv(2, GL_QUERY_RESULT, NULL);
    glBindBuffer(GL_QUERY_BUFFER, 0);
    assert_int_equal(ask_query(1, GL_QUERY_RESULT_AVAILABLE), GL_FALSE);
    assert_int_equal(ask_query(2, GL_QUERY_RESULT_NO_WAIT), 12345);

    GLuint stamp;
    glGenQueries(1, &stamp);
    glQueryCounter(stamp, GL_TIMESTAMP);
    glGetInteger64v(GL_TIMESTAMP, (GLint64 *)&before);
    glGetQueryObjectui64v(stamp, GL_QUERY_RESULT, &after);
    assert_true(after > before);
    assert_int_equal(ask_query(2, GL_QUERY_RESULT_AVAILABLE), GL_TRUE);
    glGetQueryObjectui64v(1, GL_QUERY_RESULT, &elapsed);
    assert_in_range(elapsed, 1, after - 1);
    glGetBufferSubData(GL_COPY_READ_BUFFER, 0, sizeof(samples), &samples);
    assert_int_equal(samples, SIZE * SIZE);
    test_context_close(desktop);
    test_context_bind(*state);
}

static void a_read_waits_only_for_its_own_image(UNUSED void **state)
{
    paint_column(0);
    GLsync window = fence();
    draw_to_texture(0);
    paint_column(1);
    assert_pixel(1, 0, RED);
    assert_false(has_passed(window));
}

static void write_by_map(GLbitfield flags, const float color[4])
{
    void *mapped = glMapBufferRange(GL_UNIFORM_BUFFER, 0, sizeof(red), GL_MAP_WRITE_BIT | flags);
    assert_non_null(mapped);
    assert_int_equal((uintptr_t)mapped % 64, 0);
    memcpy(mapped, color, sizeof(red));
    glUnmapBuffer(GL_UNIFORM_BUFFER);
}

/* A small buffer is renamed, and of a large one the changed range is kept aside. */
static void writing_a_busy_buffer_does_not_wait(UNUSED void **state)
{
    static const size_t sizes[] = {sizeof(red), 4 << 20};
    for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
        use_paint(sizes[i]);
        paint_column(0);
        GLsync first = fence();
        write_by_map(0, green);
        paint_column(1);
        glBufferSubData(GL_UNIFORM_BUFFER, 0, sizeof(blue), blue);
        paint_column(2);
        write_by_map(GL_MAP_INVALIDATE_RANGE_BIT, red);
        paint_column(3);
        write_by_map(GL_MAP_INVALIDATE_BUFFER_BIT, green);
        paint_column(4);
        glBufferData(GL_UNIFORM_BUFFER, (GLsizeiptr)sizes[i], NULL, GL_STREAM_DRAW);
        write_by_map(GL_MAP_UNSYNCHRONIZED_BIT, blue);
        paint_column(5);
        assert_false(has_passed(first));
        for (int x = 0; x < 6; x++)
            assert_rect(x, 0, 1, SIZE, ((uint32_t[]){RED, GREEN, BLUE})[x % 3]);
    }
}

static void an_unsynchronized_write_follows_one_that_was_kept_aside(UNUSED void **state)
{
    use_paint(4 << 20);
    paint_column(0);
    glBufferSubData(GL_UNIFORM_BUFFER, 0, sizeof(green), green);
    write_by_map(GL_MAP_UNSYNCHRONIZED_BIT, blue);
    paint_column(1);
    assert_pixel(0, 0, RED);
    assert_pixel(1, 0, BLUE);
}

static void a_ring_is_written_in_place(UNUSED void **state)
{
    GLuint ring = make_buffer(GL_UNIFORM_BUFFER, 4096);
    const char *start = NULL;
    for (int x = 0; x < 8; x++) {
        char *mapped = glMapBufferRange(GL_UNIFORM_BUFFER, x * 256L, sizeof(green), GL_MAP_WRITE_BIT);
        start = x ? start : mapped;
        assert_ptr_equal(mapped, start + x * 256L);
        memcpy(mapped, x % 2 ? green : blue, sizeof(green));
        glUnmapBuffer(GL_UNIFORM_BUFFER);
        glBindBufferRange(GL_UNIFORM_BUFFER, 0, ring, x * 256L, sizeof(green));
        paint_column(x);
    }
    for (int x = 0; x < 8; x++)
        assert_pixel(x, 0, x % 2 ? GREEN : BLUE);
}

static void feedback_and_copies_are_queued(UNUSED void **state)
{
    enum { POINTS = 2000 };
    GLuint streamed = make_buffer(GL_COPY_READ_BUFFER, POINTS * sizeof(blue));
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, streamed);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, POINTS);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);
    GLsync feedback = fence();

    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_UNIFORM_BUFFER, 100 * sizeof(blue), 0, sizeof(blue));
    paint_column(0);
    glFlush();
    assert_false(has_passed(feedback));
    assert_pixel(0, 0, BLUE);
}

/* The first draw's batches wait for a worker, but the second is small enough to run while it is recorded. */
static void the_later_feedback_to_a_range_wins(UNUSED void **state)
{
    enum { POINTS = 2000 };
    GLint program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    GLuint streamed = make_buffer(GL_COPY_READ_BUFFER, POINTS * sizeof(blue));
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, streamed);
    for (int pass = 0; pass < 2; pass++) {
        glUniform4fv(glGetUniformLocation(program, "given"), 1, pass ? green : blue);
        glBeginTransformFeedback(GL_POINTS);
        glDrawArrays(GL_POINTS, 0, pass ? 1 : POINTS);
        glEndTransformFeedback();
    }
    const float *mapped = glMapBufferRange(GL_COPY_READ_BUFFER, 0, 2 * sizeof(blue), GL_MAP_READ_BIT);
    assert_memory_equal(mapped, green, sizeof(green));
    assert_memory_equal(mapped + 4, blue, sizeof(blue));
}

static void blits_and_reads_into_buffers_are_queued(UNUSED void **state)
{
    draw_to_texture(0);
    paint_column(0);
    GLsync drawn = fence();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 1, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    make_buffer(GL_PIXEL_PACK_BUFFER, 4);
    glReadPixels(SIZE - 1, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glClear(GL_COLOR_BUFFER_BIT);
    glFlush();
    assert_false(has_passed(drawn));
    assert_memory_equal(glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, 4, GL_MAP_READ_BIT), "\xff\0\0\xff", 4);
}

static void another_context_waits_for_what_was_flushed(void **state)
{
    GLuint texture = draw_to_texture(0);
    paint_column(0);
    GLsync drawn = fence();

    struct test_context *other = test_context_open((struct test_options){.gles3 = true, .share = *state});
    GLsync unrelated = fence();
    glWaitSync(drawn, 0, GL_TIMEOUT_IGNORED);
    GLsync later = fence();
    assert_true(has_passed(unrelated));
    assert_false(has_passed(later));
    draw_to_texture(texture);
    assert_pixel(0, 0, RED);
    assert_true(has_passed(later));
    test_context_close(other);
    test_context_bind(*state);
}

static void a_fence_outlives_its_context(void **state)
{
    struct test_context *other = test_context_open((struct test_options){.gles3 = true, .share = *state});
    glClear(GL_COLOR_BUFFER_BIT);
    GLsync cleared = fence();
    test_context_close(other);
    test_context_bind(*state);
    assert_true(has_passed(cleared));
}

static void raise_flag(void *data, UNUSED size_t first, UNUSED size_t end)
{
    **(atomic_bool **)data = true;
}

/* The scene and the task are each too small to wake a worker by themselves. */
static void flushed_work_completes_with_no_further_call(UNUSED void **state)
{
    release_workers();
    struct context *ctx = context_current();
    for (int round = 0; round < 20; round++) {
        atomic_bool done = false, *flag = &done;
        glViewport(0, 0, 1, 1);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        struct resource *target = &ctx->pipeline.target.images[0].storage->resource;
        context_queue_task(ctx, &(struct task){raise_flag, 1, 1, &flag, sizeof(flag), .reads = {target}});
        glFlush();
        while (!done)
            usleep(100);
    }
}

static void a_child_completes_what_its_parent_had_flushed(UNUSED void **state)
{
    /* A sanitizer's own locks and threads do not survive a fork. */
    if (SANITIZED)
        skip();
    release_workers();
    for (int round = 0; round < 10; round++) {
        glBufferSubData(GL_UNIFORM_BUFFER, 0, sizeof(green), round % 2 ? green : blue);
        for (int x = 0; x < 20; x++) {
            paint_column(x);
            glFlush();
        }
        GLsync last = fence();
        pid_t child = fork();
        while (!has_passed(last))
            sched_yield();
        bool is_right = count_pixels(0, 0, 20, SIZE, round % 2 ? GREEN : BLUE) == 20 * SIZE;
        if (!child)
            _exit(!is_right);
        int status = -1;
        waitpid(child, &status, 0);
        assert_true(is_right && status == 0);
    }
}

#define HELD_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        HELD_TEST(flushes_and_fences_leave_the_drawing_queued),
        HELD_TEST(a_swap_lets_the_next_frame_be_recorded),
        HELD_TEST(polling_leaves_the_drawing_queued_and_then_succeeds),
        HELD_TEST(results_become_available_in_turn),
        HELD_TEST(timers_and_results_in_buffers_are_queued),
        HELD_TEST(a_read_waits_only_for_its_own_image),
        HELD_TEST(writing_a_busy_buffer_does_not_wait),
        HELD_TEST(an_unsynchronized_write_follows_one_that_was_kept_aside),
        HELD_TEST(a_ring_is_written_in_place),
        HELD_TEST(feedback_and_copies_are_queued),
        HELD_TEST(the_later_feedback_to_a_range_wins),
        HELD_TEST(blits_and_reads_into_buffers_are_queued),
        HELD_TEST(another_context_waits_for_what_was_flushed),
        HELD_TEST(a_fence_outlives_its_context),
        HELD_TEST(flushed_work_completes_with_no_further_call),
        HELD_TEST(a_child_completes_what_its_parent_had_flushed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
