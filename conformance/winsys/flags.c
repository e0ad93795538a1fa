/* The debug, robust, no-error and release flags of a context, and the queries that take a size. */
#include "base/util.h"
#include "support/guard.h"
#include "support/harness.h"

#include <EGL/eglext.h>

#define ATTRIBUTES(...) ((const EGLint[]){__VA_ARGS__, EGL_NONE})

/* Binds it with no surface. It goes when it is released. */
static void use_context(const struct test_context *test, const EGLint *attributes)
{
    EGLContext context = eglCreateContext(test->display, EGL_NO_CONFIG_KHR, NULL, attributes);
    assert_true(context && eglMakeCurrent(test->display, NULL, NULL, context));
    assert_true(eglDestroyContext(test->display, context));
}

static void each_flag_is_reported(void **state)
{
    static const struct {
        EGLint attribute, value;
        GLenum query;
        GLint usual, expected;
    } cases[] = {
        {EGL_CONTEXT_OPENGL_DEBUG, EGL_TRUE, GL_CONTEXT_FLAGS, 0, GL_CONTEXT_FLAG_DEBUG_BIT},
        {EGL_CONTEXT_OPENGL_NO_ERROR_KHR, EGL_TRUE, GL_CONTEXT_FLAGS, 0, GL_CONTEXT_FLAG_NO_ERROR_BIT},
        {EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE, GL_CONTEXT_FLAGS, 0, GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT},
        {EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT, EGL_TRUE, GL_CONTEXT_ROBUST_ACCESS, 0, GL_TRUE},
        {EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT, EGL_LOSE_CONTEXT_ON_RESET,
         GL_RESET_NOTIFICATION_STRATEGY, GL_NO_RESET_NOTIFICATION, GL_LOSE_CONTEXT_ON_RESET},
        {EGL_CONTEXT_RELEASE_BEHAVIOR_KHR, EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR, GL_CONTEXT_RELEASE_BEHAVIOR,
         GL_CONTEXT_RELEASE_BEHAVIOR_FLUSH, GL_NONE},
    };
    const struct test_context *test = *state;
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        GLint usual = -1, value = -1;
        glGetIntegerv(cases[i].query, &usual);
        assert_int_equal(usual, cases[i].usual);
        use_context(test, ATTRIBUTES(cases[i].attribute, cases[i].value));
        glGetIntegerv(cases[i].query, &value);
        assert_int_equal(value, cases[i].expected);
        test_context_bind(test);

        assert_null(
            eglCreateContext(test->display, EGL_NO_CONFIG_KHR, NULL, ATTRIBUTES(cases[i].attribute, 7)));
        assert_int_equal(eglGetError(), EGL_BAD_ATTRIBUTE);
    }
}

static void flags_that_disagree_are_refused(void **state)
{
    const struct test_context *test = *state;
    const struct {
        EGLContext share;
        const EGLint *attributes;
    } cases[] = {
        {NULL, ATTRIBUTES(EGL_CONTEXT_OPENGL_NO_ERROR_KHR, 1, EGL_CONTEXT_OPENGL_DEBUG, 1)},
        {NULL, ATTRIBUTES(EGL_CONTEXT_OPENGL_NO_ERROR_KHR, 1, EGL_CONTEXT_OPENGL_ROBUST_ACCESS, 1)},
        {test->context, ATTRIBUTES(EGL_CONTEXT_OPENGL_NO_ERROR_KHR, 1)},
        {test->context,
         ATTRIBUTES(EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, EGL_LOSE_CONTEXT_ON_RESET)},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        assert_null(eglCreateContext(test->display, EGL_NO_CONFIG_KHR, cases[i].share, cases[i].attributes));
        assert_int_equal(eglGetError(), EGL_BAD_MATCH);
    }
}

static void a_faulty_call_does_nothing_without_errors_too(void **state)
{
    use_context(*state, ATTRIBUTES(EGL_CONTEXT_OPENGL_NO_ERROR_KHR, 1));
    glLineWidth(-1);
    assert_no_gl_error();
    GLfloat width = 0;
    glGetFloatv(GL_LINE_WIDTH, &width);
    assert_float_equal(width, 1, 0);
    test_context_bind(*state);
}

static void work_survives_a_release_without_a_flush(void **state)
{
    const struct test_context *test = *state;
    EGLContext context =
        eglCreateContext(test->display, EGL_NO_CONFIG_KHR, NULL,
                         ATTRIBUTES(EGL_CONTEXT_RELEASE_BEHAVIOR_KHR, EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR));
    assert_true(eglMakeCurrent(test->display, NULL, NULL, context));
    GLuint framebuffer, renderbuffer;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &renderbuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 4, 4);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glViewport(0, 0, 4, 4);
    glRectf(-1, -1, 1, 1);

    test_context_bind(test);
    glFinish();
    assert_true(eglMakeCurrent(test->display, NULL, NULL, context));
    assert_pixel(3, 3, 0xffffffff);
    glRectf(-1, -1, 1, 1);
    test_context_bind(test);
    assert_true(eglDestroyContext(test->display, context));
}

/* `call` is given `size` and `memory`. It must take exactly `bytes`, and write nothing if it has less. */
#define assert_needs(bytes, call)                                                                       \
    for (GLsizei size = (bytes)-1; size <= (bytes); size++) {                                           \
        void *block = guarded_alloc(bytes), *memory = size < (bytes) ? (char *)block + (bytes) : block; \
        call;                                                                                           \
        assert_gl_error(size < (bytes) ? GL_INVALID_OPERATION : GL_NO_ERROR);                           \
        guarded_free(block, bytes);                                                                     \
    }

static void sized_queries_keep_within_their_size(UNUSED void **state)
{
    /* The last row has no padding. */
    assert_needs(12 + 9, glReadnPixels(0, 0, 3, 2, GL_RGB, GL_UNSIGNED_BYTE, size, memory));
    assert_needs(4 + 2, glReadnPixelsARB(0, 0, 9, 2, GL_STENCIL_INDEX, GL_BITMAP, size, memory));
    assert_needs(128, glGetnPolygonStippleARB(size, memory));
    assert_needs(2, glGetnPixelMapusvARB(GL_PIXEL_MAP_R_TO_R, size, memory));
    assert_needs(4 * 8, glGetnMapdvARB(GL_MAP2_VERTEX_3, GL_DOMAIN, size, memory));
    assert_needs(3 * 4, glGetnMapfvARB(GL_MAP1_VERTEX_3, GL_COEFF, size, memory));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    assert_needs(64, glGetnTexImageARB(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, size, memory));
    assert_needs(8, glGetnCompressedTexImageARB(GL_TEXTURE_2D, 0, size, memory));

    GLuint program = build_program(NULL, "uniform vec2 u; void main() { gl_FragColor = u.xyxy; }");
    GLint location = glGetUniformLocation(program, "u");
    glUniform2f(location, 1, 2.5f);
    assert_needs(8, glGetnUniformiv(program, location, size, memory));
    assert_needs(16, glGetnUniformdvARB(program, location, size, memory));
    GLdouble values[2] = {0};
    glGetnUniformdvARB(program, location, sizeof(values), values);
    assert_true(values[0] == 1 && values[1] == 2.5);
}

static void a_pack_buffer_has_its_own_size(UNUSED void **state)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    glBufferData(GL_PIXEL_PACK_BUFFER, 4, NULL, GL_STREAM_READ);
    glReadnPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, 0, NULL);
    assert_no_gl_error();
    glReadnPixels(0, 0, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, 8, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void vertices_beyond_a_buffer_spare_the_others(UNUSED void **state)
{
    static const GLfloat corners[] = {-1, -1, 3, -1, -1, 3};
    static const GLuint indices[] = {0, 1, 2, 3, 1 << 20, 0x7ffffff0};
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof(corners), corners, GL_STATIC_DRAW);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawElements(GL_TRIANGLES, ARRAY_SIZE(indices), GL_UNSIGNED_INT, indices);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff);
    assert_int_equal(glGetGraphicsResetStatus(), GL_NO_ERROR);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(each_flag_is_reported),
        GL_TEST(flags_that_disagree_are_refused),
        GL_TEST(a_faulty_call_does_nothing_without_errors_too),
        GL_TEST(work_survives_a_release_without_a_flush),
        GL_TEST(sized_queries_keep_within_their_size),
        GL_TEST(a_pack_buffer_has_its_own_size),
        GL_TEST(vertices_beyond_a_buffer_spare_the_others),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
