/* Which window an ID names, how large that is, and which server a display leads to. */
#include "window.h"

#include <X11/Xlibint.h>
#include <stdio.h>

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

static void assert_frame_fills(int size, uint32_t color)
{
    clear_to(color);
    glXSwapBuffers(display, window);
    assert_int_equal(shown(window, size - 1, size - 1), color);
}

static void draw_steady_frames(void)
{
    for (int frame = 0; frame < 4; frame++) {
        clear_to(RED);
        glXSwapBuffers(display, window);
    }
    glFinish();
}

static unsigned width_of(Display *asker, GLXDrawable drawable)
{
    unsigned width = 0;
    glXQueryDrawable(asker, drawable, GLX_WIDTH, &width);
    return width;
}

static void resize_from(Display *other, int size)
{
    XResizeWindow(other, window, size, size);
    XSync(other, False);
}

static void follows_a_resize_that_only_another_connection_saw(UNUSED void **state)
{
    Display *other = XOpenDisplay(NULL);
    draw_steady_frames();
    resize_from(other, 2 * SIZE);
    assert_frame_fills(2 * SIZE, GREEN);

    draw_steady_frames();
    resize_from(other, 3 * SIZE);
    assert_int_equal(width_of(display, window), 3 * SIZE);

    /* In mid-frame, a program answers with a viewport. */
    draw_steady_frames();
    clear_to(RED);
    resize_from(other, 4 * SIZE);
    glViewport(0, 0, 4 * SIZE, 4 * SIZE);
    assert_frame_fills(4 * SIZE, BLUE);
    XCloseDisplay(other);
}

static void finds_a_resize_behind_many_unread_events(UNUSED void **state)
{
    Display *other = XOpenDisplay(NULL);
    XSync(display, False);
    draw_steady_frames();
    XEvent message = {.xclient = {.type = ClientMessage, .window = window, .format = 32}};
    for (int i = 0; i < 2000; i++)
        XSendEvent(other, window, False, NoEventMask, &message);
    resize_from(other, 2 * SIZE);
    assert_frame_fills(2 * SIZE, GREEN);
    XSync(display, True);
    XCloseDisplay(other);
}

static void follows_resizes_on_the_default_egl_display(UNUSED void **state)
{
    EGLDisplay egl = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLConfig config = open_egl(egl);
    window = create_window();
    XSync(display, False);
    EGLSurface surface = eglCreateWindowSurface(egl, config, window, NULL);
    assert_true(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));

    for (int size = 2 * SIZE; size <= 5 * SIZE; size += SIZE) {
        resize_from(display, size);
        EGLint width = size;
        if (size % (2 * SIZE))
            assert_true(eglQuerySurface(egl, surface, EGL_WIDTH, &width));
        assert_int_equal(width, size);
        glViewport(0, 0, size, size);
        for (int frame = 0; frame < 3; frame++) {
            clear_to(frame ? RED : GREEN);
            assert_true(eglSwapBuffers(egl, surface) && eglWaitClient());
            assert_int_equal(shown(window, size - 1, size - 1), frame ? RED : GREEN);
        }
    }
    assert_true(eglReleaseThread() && eglTerminate(egl));
}

static XID repeat_window_id(UNUSED Display *owner)
{
    return window;
}

/* An ID comes again when a client has run out of them, or has followed another client. */
static void replace_window(Display *owner, int size)
{
    Window root = DefaultRootWindow(owner);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(owner, root, visual->visual, AllocNone)};
    XDestroyWindow(owner, window);
    XID (*allocate)(Display *) = owner->resource_alloc;
    owner->resource_alloc = repeat_window_id;
    XMapWindow(owner, XCreateWindow(owner, root, 0, 0, size, size, 0, visual->depth, InputOutput,
                                    visual->visual, CWColormap | CWBorderPixel, &attributes));
    owner->resource_alloc = allocate;
    XSync(owner, False);
}

static void adopts_a_new_window_with_an_old_id(UNUSED void **state)
{
    Display *other = XOpenDisplay(NULL);
    Display *owners[] = {display, other};
    for (size_t i = 0; i < ARRAY_SIZE(owners); i++) {
        window = create_window_on(owners[i], SIZE);
        XSync(owners[i], False);
        assert_true(glXMakeCurrent(display, window, context));
        glXSwapIntervalEXT(display, window, 3);
        draw_steady_frames();

        replace_window(owners[i], 2 * SIZE);
        assert_true(glXMakeCurrent(display, window, context));
        assert_frame_fills(2 * SIZE, GREEN);
        assert_int_equal(glXGetSwapIntervalMESA(), 0);

        /* The new window is watched in its turn. */
        draw_steady_frames();
        resize_from(other, 3 * SIZE);
        assert_frame_fills(3 * SIZE, BLUE);

        draw_steady_frames();
        replace_window(owners[i], SIZE);
        assert_int_equal(width_of(display, window), SIZE);
    }
    XCloseDisplay(other);
}

static void catches_up_with_a_window_replaced_while_current(UNUSED void **state)
{
    Display *other = XOpenDisplay(NULL);
    window = create_window_on(other, SIZE);
    XSync(other, False);
    assert_true(glXMakeCurrent(display, window, context));
    draw_steady_frames();
    replace_window(other, 2 * SIZE);
    draw_steady_frames();
    assert_pixel(2 * SIZE - 1, 2 * SIZE - 1, 0xff0000ff);
    XCloseDisplay(other);
}

static void lets_a_new_window_with_an_old_id_have_a_surface(UNUSED void **state)
{
    GLXFBConfig glx_config = choose_config(GLX_DOUBLEBUFFER, True);
    assert_true(glXCreateWindow(display, glx_config, window, NULL));
    assert_false(glXCreateWindow(display, glx_config, window, NULL));
    assert_int_equal(take_error(), BadAlloc);
    replace_window(display, 2 * SIZE);
    assert_int_equal(width_of(display, glXCreateWindow(display, glx_config, window, NULL)), 2 * SIZE);

    EGLDisplay egl = eglGetDisplay(display);
    EGLConfig config = open_egl(egl);
    assert_non_null(eglCreateWindowSurface(egl, config, window, NULL));
    assert_null(eglCreateWindowSurface(egl, config, window, NULL));
    assert_int_equal(eglGetError(), EGL_BAD_ALLOC);
    replace_window(display, 3 * SIZE);
    EGLint width;
    assert_true(eglQuerySurface(egl, eglCreateWindowSurface(egl, config, window, NULL), EGL_WIDTH, &width));
    assert_int_equal(width, 3 * SIZE);
    assert_true(eglTerminate(egl));
}

/* The serial number counts every request on the connection, the driver's too. */
static unsigned long requests_in_frames(int frames)
{
    XSync(display, False);
    unsigned long before = NextRequest(display);
    for (int frame = 0; frame < frames; frame++) {
        assert_true(glXMakeCurrent(display, window, context));
        glViewport(0, 0, SIZE / 2, SIZE / 2);
        clear_to(RED);
        glXSwapBuffers(display, window);
        XPending(display);
    }
    XSync(display, False);
    return NextRequest(display) - before;
}

static void asks_nothing_in_a_steady_frame(UNUSED void **state)
{
    draw_steady_frames();
    /* One request carries the pixels, and one asks for a receipt. */
    assert_in_range(requests_in_frames(30) - requests_in_frames(10), 0, 2 * 20);
}

static void takes_all_spellings_of_a_name_for_one_server(UNUSED void **state)
{
    GLXPbuffer pbuffer = glXCreatePbuffer(display, choose_config(GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT),
                                          (int[]){GLX_PBUFFER_WIDTH, 7, GLX_PBUFFER_HEIGHT, 7, None});
    static const char *const spellings[][2] = {{"", ""}, {"", ".0"}, {"unix", ""}, {"unix/", ".0"}};
    for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
        char name[64];
        snprintf(name, sizeof(name), "%s%s%s", spellings[i][0], DisplayString(display), spellings[i][1]);
        Display *other = XOpenDisplay(name);
        assert_non_null(other);
        assert_int_equal(width_of(other, pbuffer), 7);
        XCloseDisplay(other);
    }
}

static void keeps_a_window_when_another_display_that_used_it_closes(UNUSED void **state)
{
    Display *other = XOpenDisplay(NULL);
    window = create_window();
    XSync(display, False);
    assert_true(glXMakeCurrent(other, window, context));
    assert_true(glXMakeCurrent(display, window, context));
    XCloseDisplay(other);
    assert_frame_fills(SIZE, GREEN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        X_TEST(follows_resizes, open_double),
        X_TEST(follows_a_resize_that_only_another_connection_saw, open_double),
        X_TEST(finds_a_resize_behind_many_unread_events, open_double),
        X_TEST(follows_resizes_on_the_default_egl_display, open_double),
        X_TEST(adopts_a_new_window_with_an_old_id, open_double),
        X_TEST(catches_up_with_a_window_replaced_while_current, open_double),
        X_TEST(lets_a_new_window_with_an_old_id_have_a_surface, open_double),
        X_TEST(asks_nothing_in_a_steady_frame, open_double),
        X_TEST(takes_all_spellings_of_a_name_for_one_server, open_double),
        X_TEST(keeps_a_window_when_another_display_that_used_it_closes, open_double),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
