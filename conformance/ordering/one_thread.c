/* With TESSERA_THREADS=1 there is no worker to leave flushed work to, so a flush completes it. */
#include "base/util.h"
#include "support/harness.h"

static void a_fence_is_born_signalled(UNUSED void **state)
{
    GLint status = 0;
    glRecti(-1, -1, 1, 1);
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glGetSynciv(fence, GL_SYNC_STATUS, 1, NULL, &status);
    assert_int_equal(status, GL_SIGNALED);
    glDeleteSync(fence);
}

static void the_first_poll_finds_the_result(UNUSED void **state)
{
    GLuint available = GL_FALSE;
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glRecti(-1, -1, 1, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT_AVAILABLE, &available);
    assert_true(available);
}

int main(void)
{
    const struct CMUnitTest tests[] = {GL_TEST(a_fence_is_born_signalled),
                                       GL_TEST(the_first_poll_finds_the_result)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
