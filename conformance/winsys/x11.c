/* GLX, and EGL on X11. It is run against servers with and without GLX, MIT-SHM and 24 bits. */
#include "window.h"

#include <X11/Xproto.h>
#include <stdlib.h>
#include <string.h>

#include <GL/glxproto.h>

static int glx_error(int code)
{
    int first;
    assert_true(glXQueryExtension(display, &first, NULL));
    return first + code;
}

static void shows_each_frame_the_right_way_up(UNUSED void **state)
{
    for (int frame = 0; frame < 5; frame++) {
        uint32_t color = frame % 2 ? RED : GREEN;
        clear_to(color);
        paint_top_left();
        glXSwapBuffers(display, window);
        assert_int_equal(shown(window, 0, 0), BLUE);
        assert_int_equal(shown(window, 0, SIZE - 1), color);
        assert_int_equal(shown(window, SIZE - 1, 0), color);
    }
}

static void keeps_the_back_buffer_for_programs_that_never_clear(UNUSED void **state)
{
    clear_to(RED);
    glXSwapBuffers(display, window);
    clear_to(GREEN);
    glXSwapBuffers(display, window);
    paint_top_left();
    glXSwapBuffers(display, window);
    glXSwapBuffers(display, window);
    assert_int_equal(shown(window, 0, 0), BLUE);
    assert_int_equal(shown(window, SIZE - 1, SIZE - 1), GREEN);
}

static void draws_on_the_last_frame_in_the_front_buffer(UNUSED void **state)
{
    clear_to(GREEN);
    glXSwapBuffers(display, window);
    clear_to(RED);
    glDrawBuffer(GL_FRONT);
    glReadBuffer(GL_FRONT);
    assert_pixel(0, 0, 0x00ff00ff);
    paint_top_left();
    glFlush();
    assert_int_equal(shown(window, 0, 0), BLUE);
    assert_int_equal(shown(window, SIZE - 1, SIZE - 1), GREEN);
}

static void shows_a_single_buffer_on_flush(UNUSED void **state)
{
    GLint double_buffered;
    glGetIntegerv(GL_DOUBLEBUFFER, &double_buffered);
    assert_false(double_buffered);
    clear_to(GREEN);
    glFlush();
    assert_int_equal(shown(window, 1, 1), GREEN);
}

static void survives_a_window_destroyed_mid_frame(UNUSED void **state)
{
    clear_to(RED);
    XDestroyWindow(display, window);
    for (int frame = 0; frame < 4; frame++) {
        paint_top_left();
        glXSwapBuffers(display, window);
        glViewport(0, 0, SIZE, SIZE);
        clear_to(GREEN);
    }
    assert_pixel(0, 0, 0x00ff00ff);
}

static int attribute_of(GLXFBConfig config, int attribute)
{
    int value = -1;
    assert_int_equal(glXGetFBConfigAttrib(display, config, attribute, &value), Success);
    return value;
}

static void sorts_the_deepest_depth_first(UNUSED void **state)
{
    GLint bits;
    glGetIntegerv(GL_DEPTH_BITS, &bits);
    assert_int_equal(bits, 32);
    assert_int_equal(attribute_of(choose_config(GLX_DEPTH_SIZE, 16), GLX_DEPTH_SIZE), 32);
    assert_int_equal(attribute_of(choose_config(GLX_DEPTH_SIZE, 0), GLX_DEPTH_SIZE), 0);
    assert_int_equal(attribute_of(choose_config(GLX_STENCIL_SIZE, 1), GLX_DEPTH_SIZE), 32);
    assert_int_equal(attribute_of(choose_config(GLX_ACCUM_RED_SIZE, 1), GLX_ACCUM_RED_SIZE), 16);
    assert_true(attribute_of(choose_config(GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True),
                             GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB));
    assert_null(choose_config(GLX_STEREO, True));
}

static void raises_x_errors(UNUSED void **state)
{
    GLXFBConfig config = choose_config(GLX_DEPTH_SIZE, 1);
    const int core[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_MINOR_VERSION_ARB, 3, None};
    setenv("MESA_GL_VERSION_OVERRIDE", "3.2", true);
    assert_null(glXCreateContextAttribsARB(display, config, NULL, True, core));
    unsetenv("MESA_GL_VERSION_OVERRIDE");
    assert_int_equal(take_error(), glx_error(GLXBadFBConfig));
    assert_false(glXMakeCurrent(display, window + 1000, context));
    assert_int_equal(take_error(), glx_error(GLXBadDrawable));
    assert_false(glXMakeCurrent(display, window, (GLXContext)&config));
    assert_int_equal(take_error(), glx_error(GLXBadContext));
    assert_false(glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, 16385, None}));
    assert_int_equal(take_error(), BadAlloc);
    assert_ptr_equal(glXGetCurrentContext(), context);
}

static void shares_a_pixmap_with_x(UNUSED void **state)
{
    Pixmap pixmap = XCreatePixmap(display, window, SIZE, SIZE, visual->depth);
    GC gc = XCreateGC(display, pixmap, GCForeground, &(XGCValues){.foreground = visual->green_mask});
    assert_true(glXMakeCurrent(display, glXCreateGLXPixmap(display, visual, pixmap), context));
    clear_to(RED);
    glXWaitGL();
    XFillRectangle(display, pixmap, gc, 0, 0, SIZE, SIZE / 2);
    glXWaitX();
    paint_top_left();
    glXWaitGL();
    assert_int_equal(shown(pixmap, 0, 0), BLUE);
    assert_int_equal(shown(pixmap, SIZE - 1, 0), GREEN);
    assert_int_equal(shown(pixmap, 0, SIZE - 1), RED);
    XFreeGC(display, gc);
}

static void draws_a_font_as_x_does(UNUSED void **state)
{
    enum { LEFT = 3, BASELINE = 20, FIRST_LIST = 1000 };
    Font font = XLoadFont(display, "fixed");
    glXUseXFont(font, 0, 128, FIRST_LIST);
    clear_to(0);
    glWindowPos2i(LEFT, SIZE - BASELINE);
    glListBase(FIRST_LIST);
    glCallLists(4, GL_UNSIGNED_BYTE, "Tg j");
    assert_in_range(count_pixels(0, 0, SIZE, SIZE, 0xffffffff), 20, 100);

    Pixmap pixmap = XCreatePixmap(display, window, SIZE, SIZE, visual->depth);
    GC gc = XCreateGC(display, pixmap, GCFont, &(XGCValues){.font = font});
    XFillRectangle(display, pixmap, gc, 0, 0, SIZE, SIZE);
    XSetForeground(display, gc, visual->red_mask);
    XDrawString(display, pixmap, gc, LEFT, BASELINE, "Tg j", 4);
    XImage *image = XGetImage(display, pixmap, 0, 0, SIZE, SIZE, visual->red_mask, ZPixmap);
    for (int i = 0; i < SIZE * SIZE; i++)
        assert_pixel(i % SIZE, SIZE - 1 - i / SIZE, XGetPixel(image, i % SIZE, i / SIZE) ? 0xffffffff : 0xff);
    XDestroyImage(image);
    XFreeGC(display, gc);
}

static void keeps_what_is_set_on_a_window_before_it_is_bound(UNUSED void **state)
{
    window = create_window();
    glXSelectEvent(display, window, GLX_PBUFFER_CLOBBER_MASK);
    glXSwapIntervalEXT(display, window, 3);
    assert_true(glXMakeCurrent(display, window, context));
    unsigned long mask = 0;
    glXGetSelectedEvent(display, window, &mask);
    assert_int_equal(mask, GLX_PBUFFER_CLOBBER_MASK);
    assert_int_equal(glXGetSwapIntervalMESA(), 3);
}

static void binds_only_version_3_without_a_drawable(UNUSED void **state)
{
    setenv("MESA_GL_VERSION_OVERRIDE", "2.1", true);
    GLXContext old =
        glXCreateNewContext(display, choose_config(GLX_DEPTH_SIZE, 1), GLX_RGBA_TYPE, NULL, True);
    unsetenv("MESA_GL_VERSION_OVERRIDE");
    assert_false(glXMakeCurrent(display, None, old));
    assert_int_equal(take_error(), BadMatch);
    glXDestroyContext(display, old);

    const int es3[] = {GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES_PROFILE_BIT_EXT,
                       GLX_CONTEXT_MAJOR_VERSION_ARB, 3, None};
    context = glXCreateContextAttribsARB(display, choose_config(GLX_DEPTH_SIZE, 1), NULL, True, es3);
    assert_false(glXMakeContextCurrent(display, window, None, context));
    assert_int_equal(take_error(), BadMatch);
    assert_true(glXMakeCurrent(display, None, context));
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
    assert_int_equal(glXSwapIntervalSGI(1), GLX_BAD_CONTEXT);
    assert_int_equal(glXGetSwapIntervalMESA(), 0);
    glXWaitX();
    assert_int_equal(take_error(), Success);
    glXSwapBuffers(display, None);
    assert_int_equal(take_error(), glx_error(GLXBadDrawable));
}

static void keeps_float_colour_to_pbuffers(UNUSED void **state)
{
    const int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_RENDER_TYPE, GLX_RGBA_FLOAT_BIT_ARB, None};
    int count = 0;
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, wanted, &count);
    assert_true(count > 0);
    context = glXCreateNewContext(display, configs[0], GLX_RGBA_FLOAT_TYPE_ARB, NULL, True);
    assert_false(glXMakeCurrent(display, window, context));
    assert_int_equal(take_error(), BadMatch);

    GLXPbuffer pbuffer =
        glXCreatePbuffer(display, configs[0], (int[]){GLX_PBUFFER_WIDTH, 1, GLX_PBUFFER_HEIGHT, 1, None});
    assert_true(glXMakeCurrent(display, pbuffer, context));
    glClearColor(-3, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    float red = 0;
    glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, &red);
    assert_float_equal(red, -3, 0);
    glXDestroyPbuffer(display, pbuffer);
    XFree(configs);
}

static void makes_a_robust_context(UNUSED void **state)
{
    const int wanted[] = {GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB,
                          GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB, GLX_LOSE_CONTEXT_ON_RESET_ARB, None};
    GLXFBConfig config = choose_config(GLX_DEPTH_SIZE, 1);
    assert_null(glXCreateContextAttribsARB(display, config, context, True, wanted));
    assert_int_equal(take_error(), BadMatch);
    context = glXCreateContextAttribsARB(display, config, NULL, True, wanted);
    assert_true(glXMakeCurrent(display, window, context));
    GLint flags = 0, strategy = 0;
    glGetIntegerv(GL_CONTEXT_FLAGS, &flags);
    glGetIntegerv(GL_RESET_NOTIFICATION_STRATEGY, &strategy);
    assert_int_equal(flags, GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT);
    assert_int_equal(strategy, GL_LOSE_CONTEXT_ON_RESET);
}

static void names_its_driver(UNUSED void **state)
{
    const char *(*get_driver)(Display *, int) =
        (const char *(*)(Display *, int))glXGetProcAddress((const GLubyte *)"glXGetScreenDriver");
    assert_string_equal(get_driver(display, 0), "tessera");
    assert_null(get_driver(display, ScreenCount(display)));
}

static void gives_es_3_for_es_2(UNUSED void **state)
{
    const int es2[] = {GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES_PROFILE_BIT_EXT,
                       GLX_CONTEXT_MAJOR_VERSION_ARB, 2, None};
    context = glXCreateContextAttribsARB(display, choose_config(GLX_DEPTH_SIZE, 1), NULL, True, es2);
    assert_true(glXMakeCurrent(display, window, context));
    assert_memory_equal(glGetString(GL_VERSION), "OpenGL ES 3.2 ", strlen("OpenGL ES 3.2 "));
}

static void copies_a_pbuffer_of_any_size_to_a_pixmap(UNUSED void **state)
{
    EGLDisplay egl = eglGetDisplay(display);
    EGLConfig config = open_egl(egl);
    EGLContext gl = eglCreateContext(egl, config, NULL, NULL);
    Pixmap pixmap = XCreatePixmap(display, window, SIZE, SIZE, visual->depth);
    for (int width = SIZE; width >= 0; width -= SIZE) {
        EGLSurface surface =
            eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, width, EGL_HEIGHT, SIZE, EGL_NONE});
        assert_true(eglMakeCurrent(egl, surface, surface, gl));
        clear_to(width ? GREEN : RED);
        assert_true(eglCopyBuffers(egl, surface, pixmap));
        assert_int_equal(shown(pixmap, 0, SIZE - 1), GREEN);
    }
    assert_true(eglReleaseThread() && eglTerminate(egl));
}

static void assert_half_is_stored_as(uint32_t color)
{
    glClearColor(0.5f, 0.5f, 0.5f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_pixel_near(1, 1, color, 1);
}

#define LINEAR_HALF 0x808080ffu
#define SRGB_HALF 0xbcbcbcffu

static void encodes_srgb_in_any_glx_window_when_switched(UNUSED void **state)
{
    for (int asks = False; asks <= True; asks++) {
        GLXFBConfig config = choose_config(GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, asks);
        const GLXDrawable drawables[] = {create_window(),
                                         glXCreateWindow(display, config, create_window(), NULL)};
        context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True);
        for (size_t i = 0; i < ARRAY_SIZE(drawables); i++) {
            assert_true(glXMakeCurrent(display, drawables[i], context));
            assert_half_is_stored_as(LINEAR_HALF);
            glEnable(GL_FRAMEBUFFER_SRGB);
            assert_half_is_stored_as(SRGB_HALF);
            glClearColor(0, 0, 0, 1);
            glClear(GL_COLOR_BUFFER_BIT);
            glColor3f(0.5f, 0.5f, 0.5f);
            glRectf(-1, -1, 1, 1);
            assert_pixel_near(1, 1, SRGB_HALF, 1);
            glDisable(GL_FRAMEBUFFER_SRGB);
        }
    }
}

static void follows_the_colour_space_of_an_egl_window(UNUSED void **state)
{
    static const struct {
        EGLenum api;
        EGLint major, space;
        uint32_t stored;
    } cases[] = {
        {EGL_OPENGL_API, 2, EGL_GL_COLORSPACE_SRGB, SRGB_HALF},
        {EGL_OPENGL_API, 2, EGL_GL_COLORSPACE_LINEAR, LINEAR_HALF},
        {EGL_OPENGL_API, 2, 0, SRGB_HALF},
        {EGL_OPENGL_ES_API, 1, EGL_GL_COLORSPACE_SRGB, SRGB_HALF},
        {EGL_OPENGL_ES_API, 1, 0, LINEAR_HALF},
        {EGL_OPENGL_ES_API, 3, EGL_GL_COLORSPACE_SRGB, SRGB_HALF},
        {EGL_OPENGL_ES_API, 3, 0, LINEAR_HALF},
    };
    EGLDisplay egl = eglGetDisplay(display);
    EGLConfig config = open_egl(egl);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        const EGLint space[] = {EGL_GL_COLORSPACE, cases[i].space, EGL_NONE};
        const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, cases[i].major, EGL_NONE};
        EGLSurface surface =
            eglCreateWindowSurface(egl, config, create_window(), cases[i].space ? space : NULL);
        assert_true(eglBindAPI(cases[i].api));
        assert_true(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, version)));
        if (cases[i].api == EGL_OPENGL_API)
            glEnable(GL_FRAMEBUFFER_SRGB);
        assert_half_is_stored_as(cases[i].stored);
    }
    assert_true(eglReleaseThread() && eglTerminate(egl));
}

static void shows_an_egl_window(UNUSED void **state)
{
    EGLDisplay egl = eglGetDisplay(display);
    EGLConfig config = open_egl(egl);
    EGLint width;
    window = create_window();
    EGLSurface surface = eglCreateWindowSurface(egl, config, window, NULL);
    assert_true(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
    assert_null(glXGetCurrentContext());

    XResizeWindow(display, window, 2 * SIZE, SIZE);
    assert_true(eglQuerySurface(egl, surface, EGL_WIDTH, &width));
    assert_int_equal(width, 2 * SIZE);
    glViewport(0, 0, width, SIZE);
    clear_to(GREEN);
    assert_true(eglSwapBuffers(egl, surface));
    assert_int_equal(shown(window, width - 1, 0), GREEN);
    assert_true(eglReleaseThread());
    /* Like many programs, this one closes its Display with the surface still there. */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        X_TEST(shows_each_frame_the_right_way_up, open_double),
        X_TEST(shows_each_frame_the_right_way_up, open_multisampled),
        X_TEST(keeps_the_back_buffer_for_programs_that_never_clear, open_double),
        X_TEST(keeps_the_back_buffer_for_programs_that_never_clear, open_multisampled),
        X_TEST(draws_on_the_last_frame_in_the_front_buffer, open_double),
        X_TEST(draws_on_the_last_frame_in_the_front_buffer, open_multisampled),
        X_TEST(shows_a_single_buffer_on_flush, open_single),
        X_TEST(survives_a_window_destroyed_mid_frame, open_double),
        X_TEST(sorts_the_deepest_depth_first, open_double),
        X_TEST(raises_x_errors, open_double),
        X_TEST(shares_a_pixmap_with_x, open_single),
        X_TEST(draws_a_font_as_x_does, open_double),
        X_TEST(keeps_what_is_set_on_a_window_before_it_is_bound, open_double),
        X_TEST(binds_only_version_3_without_a_drawable, open_double),
        X_TEST(keeps_float_colour_to_pbuffers, open_double),
        X_TEST(makes_a_robust_context, open_double),
        X_TEST(names_its_driver, open_double),
        X_TEST(gives_es_3_for_es_2, open_double),
        X_TEST(copies_a_pbuffer_of_any_size_to_a_pixmap, open_double),
        X_TEST(encodes_srgb_in_any_glx_window_when_switched, open_double),
        X_TEST(follows_the_colour_space_of_an_egl_window, open_double),
        X_TEST(shows_an_egl_window, open_double),
        /* Again, since the new Display is likely to have the address of the last. */
        X_TEST(shows_an_egl_window, open_double),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
