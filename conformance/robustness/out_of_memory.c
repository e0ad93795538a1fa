/* Each allocation is refused in turn: once alone, and once with all that follow it. */
#include "robustness/frail.h"
#include "robustness/trial.h"

#include <EGL/eglext.h>

/* The quick form tries all of the first allocations, and then a sample. */
static long next_allocation(long index)
{
    return index + (full_trial || index < 8 ? 1 : 11);
}

static void save_state(void)
{
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
}

static void restore_state(void)
{
    glUseProgram(0);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glPopClientAttrib();
    glPopAttrib();
}

/* False when the scene needs no more allocations than were granted. */
static bool starve_scene(const struct scene *scene, struct digest expected, long granted, long refused)
{
    size_t blocks = frail_holdings().blocks;
    struct stage *stage = stage_open(scene);
    assert_non_null(stage);
    if (!scene->es3)
        save_state();

    frail_refuse_memory(granted, refused);
    scene_draw(scene);
    struct digest digest = digest_framebuffer(scene);
    bool starved = frail_grant_memory();
    GLenum error = glGetError();

    if (!scene->es3)
        restore_state();
    glGetError();
    scene_draw(scene);
    bool recovered = same_digest(digest_framebuffer(scene), expected) && glGetError() == GL_NO_ERROR;
    stage_close(stage);

    const char *fault = NULL;
    if (error != GL_OUT_OF_MEMORY && error != GL_NO_ERROR)
        fault = "the first error is not GL_OUT_OF_MEMORY";
    else if (error == GL_NO_ERROR && !same_digest(digest, expected))
        fault = "the picture is wrong, with no error";
    else if (!recovered)
        fault = "the next frame is wrong";
    else if (frail_holdings().blocks != blocks)
        fault = "memory has leaked";
    if (fault)
        fail_msg("%s, %ld granted, %ld refused: %s (0x%x)", scene->name, granted, refused, fault, error);
    return starved;
}

static void a_scene_is_right_or_reports_it_and_the_next_is_right(void **state)
{
    const struct scene *scene = *state;
    struct digest expected = expected_digest(scene);
    long granted = 0;
    while (starve_scene(scene, expected, granted, 1)) {
        if (full_trial || granted % 4 == 0)
            starve_scene(scene, expected, granted, LONG_MAX);
        granted = next_allocation(granted);
    }
    assert_true(granted > 0);
    print_message("%ld allocations\n", granted);
}

static void osmesa_gives_no_context_or_one_that_works(UNUSED void **state)
{
    struct digest expected = expected_digest(scenes);
    size_t blocks = frail_holdings().blocks;
    for (long granted = 0, starved = true; starved; granted++) {
        frail_refuse_memory(granted, 1);
        struct stage *stage = stage_open(scenes);
        starved = frail_grant_memory();
        assert_true(stage || starved);
        if (stage) {
            scene_draw(scenes);
            assert_true(same_digest(digest_framebuffer(scenes), expected));
            stage_close(stage);
        }
        assert_int_equal(frail_holdings().blocks, blocks);
    }
}

static void compile_bar(float red, float green)
{
    glNewList(1, GL_COMPILE);
    glColor3f(red, green, 0);
    glRectf(-1, -1, 0, 1);
    glShadeModel(GL_FLAT);
    glEndList();
}

/* Section 5.4: a list is never left with only some of its commands. */
static void a_starved_list_keeps_its_old_contents(UNUSED void **state)
{
    for (long granted = 0, starved = true; starved; granted++) {
        struct stage *stage = stage_open(scenes);
        compile_bar(1, 0);
        frail_refuse_memory(granted, 1);
        compile_bar(0, 1);
        starved = frail_grant_memory();
        uint32_t expected = glGetError() == GL_OUT_OF_MEMORY ? 0xff0000ff : 0x00ff00ff;
        glClear(GL_COLOR_BUFFER_BIT);
        glCallList(1);
        assert_pixel(1, 1, expected);
        stage_close(stage);
    }
}

/* Nothing waits for the first target here, yet its error must not surface in a later frame. */
static void work_dropped_for_another_target_is_reported_once(UNUSED void **state)
{
    struct stage *stage = stage_open(scenes);
    glClear(GL_COLOR_BUFFER_BIT);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 4, 4);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
    assert_no_gl_error();
    frail_refuse_memory(0, LONG_MAX);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_true(frail_grant_memory());
    assert_gl_error(GL_OUT_OF_MEMORY);
    glFinish();
    assert_no_gl_error();
    stage_close(stage);
}

static void objects_by_name_are_made_or_reported(UNUSED void **state)
{
    size_t blocks = frail_holdings().blocks;
    for (long granted = 0, starved = true; starved; granted++) {
        struct stage *stage = stage_open(scenes);
        GLuint names[4][2] = {{0}};
        frail_refuse_memory(granted, 1);
        glCreateBuffers(2, names[0]);
        glCreateTextures(GL_TEXTURE_2D, 2, names[1]);
        glCreateQueries(GL_TIMESTAMP, 2, names[2]);
        glCreateVertexArrays(2, names[3]);
        glNamedRenderbufferStorageEXT(9, GL_RGBA8, 2, 2);
        starved = frail_grant_memory();
        bool made = glIsBuffer(names[0][1]) && glIsTexture(names[1][1]) && glIsQuery(names[2][1]) &&
                    glIsVertexArray(names[3][1]) && glIsRenderbuffer(9);
        GLenum error = glGetError();
        assert_true(error == GL_OUT_OF_MEMORY ? starved : made && error == GL_NO_ERROR);
        stage_close(stage);
        assert_int_equal(frail_holdings().blocks, blocks);
    }
}

/* A refusal must be EGL_BAD_ALLOC, and the same call must then succeed. */
#define INSIST(call)                                        \
    do {                                                    \
        if (!(call)) {                                      \
            assert_int_equal(eglGetError(), EGL_BAD_ALLOC); \
            assert_true(call);                              \
        }                                                   \
    } while (0)

static void live_with_egl(EGLDisplay display)
{
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_DEPTH_SIZE, 24, EGL_SAMPLES, 4, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, 9, EGL_HEIGHT, 9, EGL_NONE};
    EGLConfig config;
    EGLint count;
    EGLSurface surface;
    EGLContext first, second;
    EGLSync sync;
    INSIST(eglInitialize(display, NULL, NULL));
    INSIST(eglBindAPI(EGL_OPENGL_API));
    INSIST(eglChooseConfig(display, wanted, &config, 1, &count));
    INSIST(surface = eglCreatePbufferSurface(display, config, size));
    INSIST(first = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL));
    INSIST(second = eglCreateContext(display, config, first, NULL));
    INSIST(eglMakeCurrent(display, surface, surface, second));
    INSIST(sync = eglCreateSync(display, EGL_SYNC_FENCE, NULL));
    INSIST(eglSwapBuffers(display, surface));
}

static void egl_reports_bad_alloc(UNUSED void **state)
{
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    size_t blocks = frail_holdings().blocks;
    for (long granted = 0, starved = true; starved; granted++) {
        frail_refuse_memory(granted, 1);
        live_with_egl(display);
        starved = frail_grant_memory();
        glClearColor(0, 1, 0, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        assert_rect(0, 0, 9, 9, 0x00ff00ff);
        assert_true(eglReleaseThread() && eglTerminate(display));
        assert_int_equal(frail_holdings().blocks, blocks);
    }
}

int main(int argc, char **argv)
{
    read_trial_flags(argc, argv);
    struct CMUnitTest tests[5 + SCENE_COUNT] = {
        cmocka_unit_test(osmesa_gives_no_context_or_one_that_works),
        cmocka_unit_test(egl_reports_bad_alloc),
        cmocka_unit_test(objects_by_name_are_made_or_reported),
        cmocka_unit_test(a_starved_list_keeps_its_old_contents),
        cmocka_unit_test(work_dropped_for_another_target_is_reported_once),
    };
    for (int i = 0; i < SCENE_COUNT; i++) {
        tests[5 + i] =
            (struct CMUnitTest){scenes[i].name, a_scene_is_right_or_reports_it_and_the_next_is_right,
                                .initial_state = (void *)&scenes[i]};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
