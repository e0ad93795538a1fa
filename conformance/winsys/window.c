#include "window.h"

#include <string.h>

Display *display;
XVisualInfo *visual;
Window window;
GLXContext context;
static int last_error;

static int note_error(UNUSED Display *source, XErrorEvent *error)
{
    last_error = error->error_code;
    return 0;
}

int take_error(void)
{
    XSync(display, False);
    int error = last_error;
    last_error = Success;
    return error;
}

Window create_window_on(Display *owner, int size)
{
    Window root = DefaultRootWindow(owner);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(owner, root, visual->visual, AllocNone)};
    Window created = XCreateWindow(owner, root, 0, 0, size, size, 0, visual->depth, InputOutput,
                                   visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(owner, created);
    return created;
}

Window create_window(void)
{
    return create_window_on(display, SIZE);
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

int open_double(UNUSED void **state)
{
    open_window((int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1, None});
    return 0;
}

int open_single(UNUSED void **state)
{
    open_window((int[]){GLX_RGBA, None});
    return 0;
}

int open_multisampled(UNUSED void **state)
{
    open_window((int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, 4, None});
    return 0;
}

int close_display(UNUSED void **state)
{
    bool disturbed = take_error() != Success || XPending(display) > 0 || glGetError() != GL_NO_ERROR;
    XFree(visual);
    XCloseDisplay(display);
    return disturbed || glXGetCurrentContext() ? -1 : 0;
}

uint32_t shown(Drawable drawable, int x, int y)
{
    XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    assert_non_null(image);
    unsigned long pixel = XGetPixel(image, 0, 0);
    XDestroyImage(image);
    return ((pixel & visual->red_mask) == visual->red_mask ? RED : 0) |
           ((pixel & visual->green_mask) == visual->green_mask ? GREEN : 0) |
           ((pixel & visual->blue_mask) == visual->blue_mask ? BLUE : 0);
}

void clear_to(uint32_t color)
{
    glClearColor(!!(color & RED), !!(color & GREEN), !!(color & BLUE), 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

void paint_top_left(void)
{
    glColor3f(0, 0, 1);
    glRectf(-1, 0, 0, 1);
}

GLXFBConfig choose_config(int attribute, int value)
{
    int count;
    GLXFBConfig *configs = glXChooseFBConfig(display, 0, (int[]){attribute, value, None}, &count);
    GLXFBConfig first = count ? configs[0] : NULL;
    XFree(configs);
    return first;
}

EGLConfig open_egl(EGLDisplay egl)
{
    EGLConfig config;
    EGLint count;
    assert_true(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    assert_true(
        eglChooseConfig(egl, (EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE}, &config, 1, &count));
    return config;
}
