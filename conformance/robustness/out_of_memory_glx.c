/* Each allocation in the life of a window is refused in turn. */
#include "robustness/frail.h"
#include "robustness/trial.h"

#include <GL/glx.h>

enum { SIZE = 40 };

static int last_error;

static int note_error(UNUSED Display *display, XErrorEvent *error)
{
    last_error = error->error_code;
    return 0;
}

static void show_green(Display *display, Window window)
{
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glXSwapBuffers(display, window);
}

static XVisualInfo *choose_visual(Display *display)
{
    return glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1, None});
}

/* A refusal must come with BadAlloc, and the same call must then succeed. */
#define INSIST(call)                                \
    do {                                            \
        last_error = Success;                       \
        if (!(call)) {                              \
            assert_int_equal(last_error, BadAlloc); \
            assert_true(call);                      \
        }                                           \
    } while (0)

static bool starve_window(long granted)
{
    Display *display = XOpenDisplay(NULL);
    assert_non_null(display);
    frail_refuse_memory(granted, 1);
    XVisualInfo *visual = choose_visual(display);
    visual = visual ? visual : choose_visual(display);
    assert_non_null(visual);

    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, SIZE / 2, SIZE, 0, visual->depth, InputOutput,
                                  visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    GLXContext context;
    INSIST(context = glXCreateContext(display, visual, NULL, True));
    INSIST(glXMakeCurrent(display, window, context));
    show_green(display, window);
    XResizeWindow(display, window, SIZE, SIZE);
    XSync(display, False);
    show_green(display, window);
    show_green(display, window);
    bool starved = frail_grant_memory();

    GLenum error = glGetError();
    assert_true(error == GL_NO_ERROR || error == GL_OUT_OF_MEMORY);
    show_green(display, window);
    show_green(display, window);
    assert_no_gl_error();
    XImage *image = XGetImage(display, window, SIZE - 1, SIZE - 1, 1, 1, AllPlanes, ZPixmap);
    assert_int_equal(XGetPixel(image, 0, 0) & 0xffffff, visual->green_mask);
    XDestroyImage(image);

    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, context);
    frail_disown(visual);
    XFree(visual);
    XCloseDisplay(display);
    return starved;
}

static void glx_reports_bad_alloc_and_goes_on(UNUSED void **state)
{
    XSetErrorHandler(note_error);
    assert_false(starve_window(LONG_MAX));
    size_t blocks = frail_holdings().blocks;
    long granted = 0;
    for (; starve_window(granted); granted++)
        assert_int_equal(frail_holdings().blocks, blocks);
    assert_true(granted > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(glx_reports_bad_alloc_and_goes_on)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
