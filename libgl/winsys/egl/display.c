#include "winsys/egl/display.h"

#include <stdlib.h>

#include "winsys/refusal.h"
#include "winsys/x11/connection.h"
#include "winsys/x11/visual.h"

static const char client_extensions[] =
    "EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration EGL_EXT_device_query "
    "EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses " EGL_PLATFORM_EXTENSIONS;

static const char display_extensions[] =
    "EGL_EXT_create_context_robustness EGL_EXT_pixel_format_float EGL_KHR_config_attribs "
    "EGL_KHR_context_flush_control EGL_KHR_create_context EGL_KHR_create_context_no_error "
    "EGL_KHR_fence_sync EGL_KHR_get_all_proc_addresses EGL_KHR_gl_colorspace EGL_KHR_gl_renderbuffer_image "
    "EGL_KHR_gl_texture_2D_image EGL_KHR_gl_texture_3D_image EGL_KHR_gl_texture_cubemap_image "
    "EGL_KHR_image_base EGL_KHR_no_config_context EGL_KHR_reusable_sync EGL_KHR_surfaceless_context "
    "EGL_KHR_wait_sync EGL_MESA_configless_context";

static struct handle *displays;

struct egl_display *egl_display_find(EGLDisplay handle)
{
    struct egl_display *display = handle_find(displays, handle);
    EGL_REQUIRE(display, EGL_BAD_DISPLAY);
    return display;
}

struct egl_display *egl_display_get(EGLDisplay handle)
{
    struct egl_display *display = egl_display_find(handle);
    EGL_REQUIRE(!display || display->initialized, EGL_NOT_INITIALIZED);
    return display;
}

static void report_refusal(const char *call, const char *asked)
{
    refusal_report(REFUSED_DISPLAY, call, asked, "the X11, XCB, surfaceless and device platforms");
}

static struct egl_display *display_for(EGLenum platform, void *native, int screen)
{
    for (struct handle *handle = displays; handle; handle = handle->next) {
        struct egl_display *display = (struct egl_display *)handle;
        if (display->platform == platform && display->native == native && display->screen == screen)
            return display;
    }
    struct egl_display *display = calloc(1, sizeof(*display));
    EGL_REQUIRE(display, EGL_BAD_ALLOC);
    display->platform = platform;
    display->native = native;
    display->screen = screen;
    handle_add(&displays, &display->handle);
    return display;
}

static EGLDisplay platform_display(EGLenum platform, void *native, struct egl_attributes attributes)
{
    EGL_ENTER();
    EGLAttrib screen_attribute = EGL_NONE;
    struct phrase asked = {0};
    switch (platform) {
    case EGL_PLATFORM_X11_KHR:
        EGL_REQUIRE(!native || xlib_is_display(native), EGL_BAD_PARAMETER);
        screen_attribute = EGL_PLATFORM_X11_SCREEN_KHR;
        break;
    case EGL_PLATFORM_XCB_EXT:
        screen_attribute = EGL_PLATFORM_XCB_SCREEN_EXT;
        break;
    case EGL_PLATFORM_SURFACELESS_MESA:
        EGL_REQUIRE(native == EGL_DEFAULT_DISPLAY, EGL_BAD_PARAMETER);
        break;
    case EGL_PLATFORM_DEVICE_EXT:
        EGL_REQUIRE(native == egl_device(), EGL_BAD_PARAMETER);
        break;
    default:
        phrase_add(&asked, "", "platform 0x%04x%s", platform,
                   platform == EGL_PLATFORM_WAYLAND_KHR ? " (Wayland)"
                   : platform == EGL_PLATFORM_GBM_KHR   ? " (GBM)"
                                                        : "");
        report_refusal("eglGetPlatformDisplay", asked.text);
        EGL_FAIL(EGL_BAD_PARAMETER);
    }

    int screen = -1;
    while (egl_next_attribute(&attributes)) {
        EGL_REQUIRE(attributes.name == screen_attribute, EGL_BAD_ATTRIBUTE);
        EGL_REQUIRE(attributes.value >= 0 && attributes.value <= UINT8_MAX, EGL_BAD_ATTRIBUTE);
        screen = (int)attributes.value;
    }
    return display_for(platform, native, screen);
}

EXPORT EGLDisplay eglGetPlatformDisplay(EGLenum platform, void *native, const EGLAttrib *attributes)
{
    return platform_display(platform, native, (struct egl_attributes){.wide = attributes});
}

EXPORT EGLDisplay eglGetPlatformDisplayEXT(EGLenum platform, void *native, const EGLint *attributes)
{
    return platform_display(platform, native, (struct egl_attributes){.narrow = attributes});
}

/* The variable is Mesa's, and many scripts for headless machines set it. */
static bool default_display_is_headless(void)
{
    const char *platform = getenv("EGL_PLATFORM"), *server = getenv("DISPLAY");
    if (platform && (strcmp(platform, "surfaceless") == 0 || strcmp(platform, "device") == 0))
        return true;
    return !server || !*server;
}

EXPORT EGLDisplay eglGetDisplay(EGLNativeDisplayType native)
{
    EGL_ENTER();
    if (native == egl_device())
        return display_for(EGL_PLATFORM_DEVICE_EXT, native, -1);
    if (native && xlib_is_display(native))
        return display_for(EGL_PLATFORM_X11_KHR, native, -1);
    if (native) {
        report_refusal("eglGetDisplay", "a native display that is not Xlib's, such as Wayland's or GBM's");
        return EGL_NO_DISPLAY;
    }

    /* It is the same handle that eglGetPlatformDisplay gives for that platform's default. */
    struct egl_display *display = display_for(
        default_display_is_headless() ? EGL_PLATFORM_SURFACELESS_MESA : EGL_PLATFORM_X11_KHR, NULL, -1);
    if (display)
        display->is_default = true;
    return display;
}

static struct x11_connection *connect_to_server(const struct egl_display *display, int *screen)
{
    if (!display->native)
        return x11_connection_open(screen);
    if (display->platform == EGL_PLATFORM_XCB_EXT)
        return x11_connection_from_xcb(display->native);
    *screen = DefaultScreen(display->native);
    return x11_connection_from_xlib(display->native);
}

static bool initialize(struct egl_display *display)
{
    bool uses_x = display->platform == EGL_PLATFORM_X11_KHR || display->platform == EGL_PLATFORM_XCB_EXT;
    int screen = 0;
    if (uses_x)
        display->connection = connect_to_server(display, &screen);
    if (display->screen >= 0)
        screen = display->screen;

    xcb_connection_t *server = display->connection ? display->connection->xcb : NULL;
    if (server && (xcb.connection_has_error(server) || !x11_screen(server, screen))) {
        x11_connection_release(display->connection);
        display->connection = NULL;
    }
    if (uses_x && !display->connection && !display->is_default) {
        report_refusal("eglInitialize", "an X server or screen that cannot be reached");
        return false;
    }
    egl_make_configs(display, screen);
    display->initialized = true;
    return true;
}

static void terminate(struct egl_display *display)
{
    egl_destroy_images(display);
    egl_destroy_syncs(display);
    egl_destroy_surfaces(display);
    egl_destroy_contexts(display);
    x11_connection_release(display->connection);
    display->connection = NULL;
    display->initialized = false;
}

EXPORT EGLBoolean eglInitialize(EGLDisplay handle, EGLint *major, EGLint *minor)
{
    EGL_ENTER();
    struct egl_display *display = egl_display_find(handle);
    if (!display)
        return EGL_FALSE;

    /* A new Display can have the address of one that was closed without eglTerminate. */
    if (display->connection && !display->connection->xcb)
        terminate(display);
    EGL_REQUIRE(display->initialized || initialize(display), EGL_NOT_INITIALIZED);
    if (major)
        *major = 1;
    if (minor)
        *minor = 5;
    return EGL_TRUE;
}

EXPORT EGLBoolean eglTerminate(EGLDisplay handle)
{
    EGL_ENTER();
    struct egl_display *display = egl_display_find(handle);
    if (display)
        terminate(display);
    return display != NULL;
}

EXPORT const char *eglQueryString(EGLDisplay handle, EGLint name)
{
    if (handle == EGL_NO_DISPLAY && (name == EGL_EXTENSIONS || name == EGL_VERSION)) {
        egl_set_error(EGL_SUCCESS);
        return name == EGL_EXTENSIONS ? client_extensions : "1.5";
    }
    EGL_ENTER_DISPLAY(handle);
    switch (name) {
    case EGL_CLIENT_APIS:
        return "OpenGL OpenGL_ES";
    case EGL_EXTENSIONS:
        return display_extensions;
    case EGL_VENDOR:
        return api_vendor();
    case EGL_VERSION:
        return "1.5 Tessera " TESSERA_VERSION;
    default:
        EGL_FAIL(EGL_BAD_PARAMETER);
    }
}
