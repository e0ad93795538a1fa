/* EGL displays, and the objects that belong to one. All of this needs the winsys lock. */
#pragma once

#include "winsys/client.h"
#include "winsys/config.h"
#include "winsys/egl/call.h"
#include "winsys/x11/drawable.h"

/* EGL has no attribute for most of what tells formats apart: colour, depth, alpha and samples are left. */
enum { MAX_EGL_CONFIGS = 3 * PLAIN_FORMATS + PLAIN_FORMATS / 4 };

/* Never freed, since a handle stays valid after eglTerminate. */
struct egl_display {
    struct handle handle;
    EGLenum platform;
    void *native;
    int screen;      /* -1 for the connection's default */
    bool is_default; /* then it does without the X server if there is none */

    bool initialized;
    struct x11_connection *connection; /* NULL if headless */
    struct config configs[MAX_EGL_CONFIGS];
    size_t config_count;
    struct handle *contexts, *surfaces, *syncs, *images;
};

/* NULL, with the error set, unless the handle is that of an initialized display. */
struct egl_display *egl_display_get(EGLDisplay handle);

/* Declares `display`, or returns. */
#define EGL_ENTER_DISPLAY(handle)                          \
    EGL_ENTER();                                           \
    struct egl_display *display = egl_display_get(handle); \
    if (!display)                                          \
    return 0

/* Like egl_display_get(), but the display need not be initialized. */
struct egl_display *egl_display_find(EGLDisplay handle);

/* The one device, which is the processor. */
EGLDeviceEXT egl_device(void);

/* The platforms that eglGetPlatformDisplay knows, as extension names. */
#define EGL_PLATFORM_EXTENSIONS                                                               \
    "EGL_EXT_platform_device EGL_EXT_platform_x11 EGL_EXT_platform_xcb EGL_KHR_platform_x11 " \
    "EGL_MESA_platform_surfaceless"

void egl_make_configs(struct egl_display *display, int screen);

/* For the current context: see struct context_options. It takes the lock itself. */
bool egl_open_image(const void *handle, struct chain_view *holder);

void egl_destroy_contexts(struct egl_display *display);
void egl_destroy_surfaces(struct egl_display *display);
void egl_destroy_syncs(struct egl_display *display);
void egl_destroy_images(struct egl_display *display);

struct egl_context {
    struct client client;
    struct egl_display *display;
    EGLenum client_type;
    struct config config;  /* the ID is 0 if it has none */
    EGLSurface draw, read; /* while current; they may have been destroyed */
};

struct egl_surface {
    struct handle handle;
    struct drawable *drawable;
    const struct config *config;
    EGLint type;     /* EGL_WINDOW_BIT, EGL_PIXMAP_BIT or EGL_PBUFFER_BIT */
    uint32_t native; /* the window or pixmap */
    EGLint render_buffer, colorspace, swap_behavior, multisample_resolve;
    EGLint largest_pbuffer, texture_format, texture_target, mipmap_texture, mipmap_level;
    struct texture *texture;                 /* from eglBindTexImage, with a reference; or NULL */
    const struct share_group *texture_group; /* only compared */
};

/* Call before this thread's draw surface is unbound: the texture that it is bound to gets its pixels. */
void egl_refresh_bound_texture(void);
void egl_release_texture(struct egl_surface *surface);

/* Declares `display` and `surface`, or returns. */
#define EGL_ENTER_SURFACE(display_handle, surface_handle)                         \
    EGL_ENTER_DISPLAY(display_handle);                                            \
    struct egl_surface *surface = handle_find(display->surfaces, surface_handle); \
    EGL_REQUIRE(surface, EGL_BAD_SURFACE)

/* `missing` is the error for a window or pixmap that does not exist. */
EGLint egl_error_for(enum x11_result result, EGLint missing);
