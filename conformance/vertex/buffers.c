#include <string.h>

#include "vertex/scene.h"

static GLuint use_buffer(GLsizeiptr size)
{
    GLuint buffer = make_buffer(GL_ARRAY_BUFFER, NULL, size);
    use_pixel_grid();
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    return buffer;
}

static void queued_draws_keep_the_data_they_were_given(UNUSED void **state)
{
    /* One size that is copied when busy, and one that is waited for. */
    for (GLsizeiptr size = 64; size <= 1 << 20; size <<= 14) {
        GLuint buffer = use_buffer(size);
        for (int way = 0; way < 4; way++) {
            GLfloat x = (GLfloat)way * 8, corners[] = {x, 0, x + 8, 0, x + 8, 8, x, 8};
            GLbitfield access = GL_MAP_WRITE_BIT | (way == 2 ? GL_MAP_INVALIDATE_BUFFER_BIT : 0);
            if (way == 3)
                glBufferData(GL_ARRAY_BUFFER, sizeof(corners), corners, GL_STREAM_DRAW);
            glBufferSubData(GL_ARRAY_BUFFER, 0, way == 0 ? sizeof(corners) : 0, corners);
            if (way == 1 || way == 2) {
                memcpy(glMapBufferRange(GL_ARRAY_BUFFER, 0, sizeof(corners), access), corners,
                       sizeof(corners));
                assert_true(glUnmapBuffer(GL_ARRAY_BUFFER));
            }
            glDrawArrays(GL_QUADS, 0, 4);
        }
        glDeleteBuffers(1, &buffer);
        assert_rect(0, 0, 32, 8, WHITE);
    }
}

static void appending_and_wrapping_disturb_no_draw(UNUSED void **state)
{
    use_buffer(4096);
    for (int i = 0; i < 64; i++) {
        GLfloat x = (GLfloat)(i % 8 * 8), y = (GLfloat)(i & ~7);
        GLfloat corners[] = {x, y, x + 8, y, x + 8, y + 8, x, y + 8};
        glBufferSubData(GL_ARRAY_BUFFER, i % 5 * sizeof(corners), sizeof(corners), corners);
        glDrawArrays(GL_QUADS, i % 5 * 4, 4);
    }
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, WHITE);
}

static void arrays_of_a_deleted_buffer_read_nothing(UNUSED void **state)
{
    GLuint buffer = use_buffer(64);
    glVertexPointer(2, GL_FLOAT, 0, (const void *)16);
    glDeleteBuffers(1, &buffer);
    assert_int_equal(get_integer(GL_VERTEX_ARRAY_BUFFER_BINDING), 0);
    glDrawArrays(GL_QUADS, 0, 4);
    assert_square(0, 0, CLEAR);
}

static void mapped_buffers_refuse_use(UNUSED void **state)
{
    use_buffer(64);
    glDrawArrays(GL_QUADS, 0, 4);
    assert_non_null(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY));
    glDrawArrays(GL_QUADS, 0, 4);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_null(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY));
    assert_gl_error(GL_INVALID_OPERATION);
    assert_true(glUnmapBuffer(GL_ARRAY_BUFFER));
    glDrawArrays(GL_QUADS, 0, 4);
}

static void persistent_mappings_stay_the_storage(UNUSED void **state)
{
    const GLbitfield flags = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    use_buffer(0);
    glBufferStorage(GL_ARRAY_BUFFER, 64, NULL, flags | GL_DYNAMIC_STORAGE_BIT);
    GLfloat *mapped = glMapBufferRange(GL_ARRAY_BUFFER, 0, 64, flags);
    glDrawArrays(GL_QUADS, 0, 4);
    glBufferSubData(GL_ARRAY_BUFFER, 0, 16, (GLfloat[]){0, 0, 8, 0});
    memcpy(&mapped[4], (GLfloat[]){8, 8, 0, 8}, 16);
    glDrawArrays(GL_QUADS, 0, 4);
    assert_square(0, 0, WHITE);
    glBufferData(GL_ARRAY_BUFFER, 64, NULL, GL_STATIC_DRAW);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void wrong_ranges_change_nothing(UNUSED void **state)
{
    char text[8];
    make_buffer(GL_COPY_READ_BUFFER, "abcdefg", 8);
    glBufferSubData(GL_COPY_READ_BUFFER, PTRDIFF_MAX, PTRDIFF_MAX, "x");
    assert_gl_error(GL_INVALID_VALUE);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER, 0, 2, 3);
    assert_gl_error(GL_INVALID_VALUE);
    glBufferData(GL_COPY_READ_BUFFER, PTRDIFF_MAX, NULL, GL_STATIC_DRAW);
    assert_gl_error(GL_OUT_OF_MEMORY);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER, 0, 3, 3);
    glGetBufferSubData(GL_COPY_READ_BUFFER, 0, 8, text);
    assert_string_equal(text, "abcabcg");
}

static void queries_count_their_own_draws(UNUSED void **state)
{
    GLuint queries[2], result;
    use_pixel_grid();
    glGenQueries(2, queries);
    for (int round = 0; round < 2; round++) {
        square(0, 0);
        glBeginQuery(GL_SAMPLES_PASSED, queries[0]);
        square(8, 0);
        glEndQuery(GL_SAMPLES_PASSED);
    }
    glBeginQuery(GL_ANY_SAMPLES_PASSED, queries[1]);
    square(0, 0);
    glEndQuery(GL_ANY_SAMPLES_PASSED);

    glGetQueryObjectuiv(queries[0], GL_QUERY_RESULT, &result);
    assert_int_equal(result, 64);
    glGetQueryObjectuiv(queries[1], GL_QUERY_RESULT, &result);
    assert_int_equal(result, GL_TRUE);
    glBeginQuery(GL_SAMPLES_PASSED, queries[1]);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void fences_are_signalled_until_deleted(UNUSED void **state)
{
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    assert_int_equal(glClientWaitSync(fence, 0, 0), GL_ALREADY_SIGNALED);
    glDeleteSync(fence);
    assert_int_equal(glClientWaitSync(fence, 0, 0), GL_WAIT_FAILED);
    assert_gl_error(GL_INVALID_VALUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(queued_draws_keep_the_data_they_were_given),
        GL_TEST(appending_and_wrapping_disturb_no_draw),
        GL_TEST(arrays_of_a_deleted_buffer_read_nothing),
        GL_TEST(mapped_buffers_refuse_use),
        GL_TEST(persistent_mappings_stay_the_storage),
        GL_TEST(wrong_ranges_change_nothing),
        GL_TEST(queries_count_their_own_draws),
        GL_TEST(fences_are_signalled_until_deleted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
