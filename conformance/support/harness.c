#include "support/harness.h"

#include <stdlib.h>
#include <string.h>

#include <EGL/eglext.h>

static EGLint config_attribute(EGLDisplay display, EGLConfig config, EGLint name)
{
    EGLint value = 0;
    assert_true(eglGetConfigAttrib(display, config, name, &value));
    return value;
}

/* eglChooseConfig takes sizes as lower bounds, and tests want exact ones. */
static EGLConfig find_config(EGLDisplay display, const struct test_options *options)
{
    int depth_bits = options->depth_bits < 0 ? 0 : options->depth_bits ? options->depth_bits : 32;
    /* clang-format off */
    const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
        EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT | EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT,
        EGL_ALPHA_SIZE, 8,
        EGL_STENCIL_SIZE, depth_bits > 16 ? 8 : 0,
        EGL_SAMPLES, options->samples,
        EGL_NONE,
    };
    /* clang-format on */
    EGLConfig configs[64];
    EGLint count = 0;
    assert_true(eglChooseConfig(display, wanted, configs, 64, &count));
    for (int i = 0; i < count; i++) {
        if (config_attribute(display, configs[i], EGL_DEPTH_SIZE) == depth_bits)
            return configs[i];
    }
    fail_msg("no config has %d depth bits and %d samples", depth_bits, options->samples);
    return NULL;
}

static EGLSurface create_pbuffer(EGLDisplay display, EGLConfig config, const struct test_options *options)
{
    /* clang-format off */
    const EGLint wanted[] = {
        EGL_WIDTH, options->width,
        EGL_HEIGHT, options->height,
        EGL_TEXTURE_FORMAT, options->bindable ? EGL_TEXTURE_RGBA : EGL_NO_TEXTURE,
        EGL_TEXTURE_TARGET, options->bindable ? EGL_TEXTURE_2D : EGL_NO_TEXTURE,
        EGL_NONE,
    };
    /* clang-format on */
    EGLSurface surface = eglCreatePbufferSurface(display, config, wanted);
    assert_non_null(surface);
    return surface;
}

/* An override makes the version exactly the one that the test is written for. */
static EGLContext create_context(EGLDisplay display, EGLConfig config, const struct test_options *options)
{
    int version = options->version ? options->version : options->gles1 ? 10 : options->gles3 ? 30 : 20;
    bool desktop = options->version && !options->gles3;
    EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION,
                           version / 10,
                           EGL_CONTEXT_MINOR_VERSION,
                           version % 10,
                           EGL_CONTEXT_OPENGL_DEBUG,
                           options->debug,
                           EGL_CONTEXT_OPENGL_ROBUST_ACCESS,
                           options->robust,
                           desktop ? EGL_CONTEXT_OPENGL_PROFILE_MASK : EGL_NONE,
                           options->core ? EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT
                                         : EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT,
                           EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE,
                           options->forward_compatible,
                           EGL_NONE};
    const char *override = desktop                              ? "MESA_GL_VERSION_OVERRIDE"
                           : options->version || options->gles2 ? "MESA_GLES_VERSION_OVERRIDE"
                                                                : NULL;
    if (override)
        setenv(override, (char[]){(char)('0' + version / 10), '.', (char)('0' + version % 10), 0}, true);
    EGLContext gl =
        eglCreateContext(display, config, options->share ? options->share->context : NULL, attributes);
    if (override)
        unsetenv(override);
    return gl;
}

struct test_context *test_context_open(struct test_options options)
{
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    assert_true(eglInitialize(display, NULL, NULL));
    assert_true(
        eglBindAPI(options.gles1 || options.gles2 || options.gles3 ? EGL_OPENGL_ES_API : EGL_OPENGL_API));
    EGLConfig config = find_config(display, &options);

    options.width = options.width ? options.width : TEST_SIZE;
    options.height = options.height ? options.height : TEST_SIZE;
    EGLSurface surface = create_pbuffer(display, config, &options);

    EGLContext gl = create_context(display, config, &options);
    assert_non_null(gl);

    struct test_context *context = malloc(sizeof(*context));
    if (!context)
        abort();
    *context = (struct test_context){display, surface, gl, options.width, options.height};
    test_context_bind(context);

    const char *renderer = (const char *)glGetString(GL_RENDERER);
    if (!renderer || strncmp(renderer, "Tessera", strlen("Tessera")) != 0)
        fail_msg("the renderer is %s, not Tessera", renderer ? renderer : "unknown");
    return context;
}

void test_context_bind(const struct test_context *context)
{
    assert_true(eglMakeCurrent(context->display, context->surface, context->surface, context->context));
}

void test_context_close(struct test_context *context)
{
    if (eglGetCurrentContext() == context->context)
        assert_true(eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    assert_true(eglDestroyContext(context->display, context->context));
    assert_true(eglDestroySurface(context->display, context->surface));
    free(context);
}

int test_setup_gl(void **state)
{
    *state = test_context_open((struct test_options){0});
    return 0;
}

int test_setup_gl21(void **state)
{
    *state = test_context_open((struct test_options){.version = 21});
    return 0;
}

int test_setup_gl33(void **state)
{
    *state = test_context_open((struct test_options){.version = 33});
    return 0;
}

int test_setup_gl46(void **state)
{
    *state = test_context_open((struct test_options){.version = 46});
    return 0;
}

int test_setup_core(void **state)
{
    *state = test_context_open((struct test_options){.version = 33, .core = true});
    return 0;
}

int test_setup_gles1(void **state)
{
    *state = test_context_open((struct test_options){.gles1 = true});
    return 0;
}

int test_setup_gles2(void **state)
{
    *state = test_context_open((struct test_options){.gles2 = true});
    return 0;
}

int test_setup_gles3(void **state)
{
    *state = test_context_open((struct test_options){.gles3 = true, .version = 30});
    return 0;
}

int test_setup_gles32(void **state)
{
    *state = test_context_open((struct test_options){.gles3 = true, .version = 32});
    return 0;
}

int test_teardown(void **state)
{
    GLenum error = glGetError();
    test_context_close(*state);
    if (error != GL_NO_ERROR)
        print_error("the test left GL error 0x%04x behind\n", error);
    return error == GL_NO_ERROR ? 0 : -1;
}
