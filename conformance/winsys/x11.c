/* GLX, and EGL on X11. It is run against servers with and without GLX, MIT-SHM and 24 bits. */
#include "base/util.h"
#include "support/harness.h"

#include <GL/glx.h>
#include <X11/Xproto.h>
#include <string.h>

#include <GL/glxproto.h>

enum { SIZE = 40, RED = 0xff0000, GREEN = 0x00ff00, BLUE = 0x0000ff };

static Display *display;
static XVisualInfo *visual;
static Window window;
static GLXContext context;
static int last_error;

static int note_error(UNUSED Display *source, XErrorEvent *error)
{
    last_error = error->error_code;
    return 0;
}

static int take_error(void)
{
    XSync(display, False);
    int error = last_error;
    last_error = Success;
    return error;
}

static int glx_error(int code)
{
    int first;
    assert_true(glXQueryExtension(display, &first, NULL));
    return first + code;
}

static Window create_window(void)
{
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window created = XCreateWindow(display, root, 0, 0, SIZE, SIZE, 0, visual->depth, InputOutput,
                                   visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, created);
    return created;
}

static void open_window(int *wanted)
{
    display = XOpenDisplay(NULL);
    assert_non_null(display);
    XSetErrorHandler(note_error);
    visual = glXChooseVisual(display, 0, wanted);
    assert_non_null(visual);
    window = create_window();
    context = glXCreateContext(display, visual, NULL, True);
    assert_true(glXMakeCurrent(display, window, context));
    assert_memory_equal(glGetString(GL_RENDERER), "Tessera", strlen("Tessera"));
}

static int open_double(UNUSED void **state)
{
    open_window((int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1, None});
    return 0;
}

static int open_single(UNUSED void **state)
{
    open_window((int[]){GLX_RGBA, None});
    return 0;
}

static int open_multisampled(UNUSED void **state)
{
    open_window((int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, 4, None});
    return 0;
}

/* The context is left current. The application has selected no events, so it must have got none. */
static int close_display(UNUSED void **state)
{
    bool disturbed = take_error() != Success || XPending(display) > 0 || glGetError() != GL_NO_ERROR;
    XFree(visual);
    XCloseDisplay(display);
    return disturbed || glXGetCurrentContext() ? -1 : 0;
}

/* What the server shows, with each channel taken as on or off. Rows count from the top. */
static uint32_t shown(Drawable drawable, int x, int y)
{
    XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    assert_non_null(image);
    unsigned long pixel = XGetPixel(image, 0, 0);
    XDestroyImage(image);
    return ((pixel & visual->red_mask) == visual->red_mask ? RED : 0) |
           ((pixel & visual->green_mask) == visual->green_mask ? GREEN : 0) |
           ((pixel & visual->blue_mask) == visual->blue_mask ? BLUE : 0);
}

static void clear_to(uint32_t color)
{
    glClearColor(!!(color & RED), !!(color & GREEN), !!(color & BLUE), 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void paint_top_left(void)
{
    glColor3f(0, 0, 1);
    glRectf(-1, 0, 0, 1);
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

static void follows_resizes(UNUSED void **state)
{
    Display *other = XOpenDisplay(NULL);
    for (int size = SIZE + 7; size < 4 * SIZE; size += SIZE) {
        clear_to(RED);
        glXSwapBuffers(display, window);
        XResizeWindow(display, window, size, size);
        clear_to(GREEN);
        glXSwapBuffers(display, window);
        assert_int_equal(shown(window, size - 1, size - 1), GREEN);

        /* As a window manager would, with the application only reading its events. */
        glViewport(0, 0, size, size);
        XResizeWindow(other, window, size + 9, size);
        XSync(other, False);
        XPending(display);
        clear_to(BLUE);
        glXSwapBuffers(display, window);
        assert_int_equal(shown(window, size + 8, 0), BLUE);
    }
    XCloseDisplay(other);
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

static GLXFBConfig choose_config(int attribute, int value)
{
    int count;
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, (int[]){attribute, value, None}, &count);
    GLXFBConfig first = count ? configs[0] : NULL;
    XFree(configs);
    return first;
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
    assert_null(glXCreateContextAttribsARB(display, config, NULL, True, core));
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

static void binds_only_es_3_without_a_drawable(UNUSED void **state)
{
    assert_false(glXMakeCurrent(display, None, context));
    assert_int_equal(take_error(), BadMatch);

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

static void gives_es_3_for_es_2(UNUSED void **state)
{
    const int es2[] = {GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES_PROFILE_BIT_EXT,
                       GLX_CONTEXT_MAJOR_VERSION_ARB, 2, None};
    context = glXCreateContextAttribsARB(display, choose_config(GLX_DEPTH_SIZE, 1), NULL, True, es2);
    assert_true(glXMakeCurrent(display, window, context));
    assert_memory_equal(glGetString(GL_VERSION), "OpenGL ES 3.0 ", strlen("OpenGL ES 3.0 "));
}

static EGLConfig open_egl(EGLDisplay egl)
{
    EGLConfig config;
    EGLint count;
    assert_true(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    assert_true(
        eglChooseConfig(egl, (EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE}, &config, 1, &count));
    return config;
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

#define X_TEST(test, setup) cmocka_unit_test_setup_teardown(test, setup, close_display)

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
        X_TEST(follows_resizes, open_double),
        X_TEST(survives_a_window_destroyed_mid_frame, open_double),
        X_TEST(sorts_the_deepest_depth_first, open_double),
        X_TEST(raises_x_errors, open_double),
        X_TEST(shares_a_pixmap_with_x, open_single),
        X_TEST(draws_a_font_as_x_does, open_double),
        X_TEST(keeps_what_is_set_on_a_window_before_it_is_bound, open_double),
        X_TEST(binds_only_es_3_without_a_drawable, open_double),
        X_TEST(gives_es_3_for_es_2, open_double),
        X_TEST(copies_a_pbuffer_of_any_size_to_a_pixmap, open_double),
        X_TEST(shows_an_egl_window, open_double),
        /* Again, since the new Display is likely to have the address of the last. */
        X_TEST(shows_an_egl_window, open_double),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
