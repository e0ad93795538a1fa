/* For tests that draw to a window on the server that DISPLAY names. */
#pragma once

#include "base/util.h"
#include "support/harness.h"

#include <GL/glx.h>

enum { SIZE = 40, RED = 0xff0000, GREEN = 0x00ff00, BLUE = 0x0000ff };

/* A fixture sets these, and makes the context current on the window. */
extern Display *display;
extern XVisualInfo *visual;
extern Window window;
extern GLXContext context;

int open_double(void **state);
int open_single(void **state);
int open_multisampled(void **state);
/* The context is left current. The application has selected no events, so it must have got none. */
int close_display(void **state);

#define X_TEST(test, setup) cmocka_unit_test_setup_teardown(test, setup, close_display)

/* The code of the last X error since the last call, or Success. */
int take_error(void);

/* The window is square and mapped, but the requests are not flushed. */
Window create_window_on(Display *owner, int size);
Window create_window(void);

/* The first with that attribute, or NULL. */
GLXFBConfig choose_config(int attribute, int value);
/* Initializes the display, binds desktop OpenGL, and gives a config for windows. */
EGLConfig open_egl(EGLDisplay egl);

/* What the server shows, with each channel taken as on or off. Rows count from the top. */
uint32_t shown(Drawable drawable, int x, int y);
void clear_to(uint32_t color);
/* In blue. */
void paint_top_left(void);
