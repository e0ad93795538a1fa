/*
 * Tessera as a glvnd EGL vendor, chosen by a vendor file.
 *
 * glvnd dispatches core EGL itself, and asks its vendors for the dispatchers of extension calls. It keeps the
 * first that it gets, so these have to find the right vendor when Tessera is one of several.
 */
#include "entry/winsys/lookup.h"
#include "winsys/egl/display.h"

#include <glvnd/libeglabi.h>

/* The result type, the name, how the vendor is found, the parameters and the arguments. */
#define EXTENSION_CALLS(CALL)                                                                              \
    CALL(EGLSyncKHR, eglCreateSyncKHR, Display, (void *owner, EGLenum type, const EGLint *list),           \
         (owner, type, list))                                                                              \
    CALL(EGLBoolean, eglDestroySyncKHR, Display, (void *owner, EGLSyncKHR sync), (owner, sync))            \
    CALL(EGLint, eglClientWaitSyncKHR, Display,                                                            \
         (void *owner, EGLSyncKHR sync, EGLint flags, EGLTimeKHR timeout), (owner, sync, flags, timeout))  \
    CALL(EGLint, eglWaitSyncKHR, Display, (void *owner, EGLSyncKHR sync, EGLint flags),                    \
         (owner, sync, flags))                                                                             \
    CALL(EGLBoolean, eglSignalSyncKHR, Display, (void *owner, EGLSyncKHR sync, EGLenum mode),              \
         (owner, sync, mode))                                                                              \
    CALL(EGLBoolean, eglGetSyncAttribKHR, Display,                                                         \
         (void *owner, EGLSyncKHR sync, EGLint name, EGLint *value), (owner, sync, name, value))           \
    CALL(EGLImageKHR, eglCreateImageKHR, Display,                                                          \
         (void *owner, EGLContext context, EGLenum target, EGLClientBuffer buffer, const EGLint *list),    \
         (owner, context, target, buffer, list))                                                           \
    CALL(EGLBoolean, eglDestroyImageKHR, Display, (void *owner, EGLImageKHR image), (owner, image))        \
    CALL(EGLSurface, eglCreatePlatformWindowSurfaceEXT, Display,                                           \
         (void *owner, EGLConfig config, void *native, const EGLint *list), (owner, config, native, list)) \
    CALL(EGLSurface, eglCreatePlatformPixmapSurfaceEXT, Display,                                           \
         (void *owner, EGLConfig config, void *native, const EGLint *list), (owner, config, native, list)) \
    CALL(EGLBoolean, eglQueryDeviceAttribEXT, Device, (void *owner, EGLint name, EGLAttrib *value),        \
         (owner, name, value))                                                                             \
    CALL(const char *, eglQueryDeviceStringEXT, Device, (void *owner, EGLint name), (owner, name))

#define CALL(type, name, kind, parameters, arguments) CALL_##name,
enum extension_call { EXTENSION_CALLS(CALL) CALL_COUNT };
#undef CALL

/* Written while glvnd loads the vendor or hands out a dispatcher, under its lock. */
static const __EGLapiExports *glvnd;
static int dispatch_indices[CALL_COUNT];

static void *find_callee(__EGLvendorInfo *vendor, enum extension_call call, EGLint error)
{
    glvnd->threadInit();
    void *callee = vendor ? glvnd->fetchDispatchEntry(vendor, dispatch_indices[call]) : NULL;
    if (callee)
        glvnd->setLastVendor(vendor);
    else
        glvnd->setEGLError(error);
    return callee;
}

enum { NO_Display = EGL_BAD_DISPLAY, NO_Device = EGL_BAD_DEVICE_EXT };

#define CALL(type, name, kind, parameters, arguments)                               \
    static type dispatch_##name parameters                                          \
    {                                                                               \
        __typeof__(dispatch_##name) *callee =                                       \
            find_callee(glvnd->getVendorFrom##kind(owner), CALL_##name, NO_##kind); \
        return callee ? callee arguments : 0;                                       \
    }
EXTENSION_CALLS(CALL)
#undef CALL

static const struct {
    const char *name;
    void *function;
} dispatchers[] = {
#define CALL(type, name, kind, parameters, arguments) {#name, dispatch_##name},
    EXTENSION_CALLS(CALL)
#undef CALL
};

static enum extension_call find_call(const char *name)
{
    enum extension_call call = 0;
    while (call < CALL_COUNT && strcmp(name, dispatchers[call].name) != 0)
        call++;
    return call;
}

static void *get_dispatcher(const char *name)
{
    enum extension_call call = find_call(name);
    return call < CALL_COUNT ? dispatchers[call].function : NULL;
}

static void set_dispatch_index(const char *name, int index)
{
    enum extension_call call = find_call(name);
    if (call < CALL_COUNT)
        dispatch_indices[call] = index;
}

static EGLDisplay get_display(EGLenum platform, void *native, const EGLAttrib *attributes)
{
    return platform == EGL_NONE ? eglGetDisplay(native) : eglGetPlatformDisplay(platform, native, attributes);
}

static EGLBoolean supports_api(EGLenum api)
{
    return api == EGL_OPENGL_API || api == EGL_OPENGL_ES_API;
}

static const char *get_vendor_string(int name)
{
    return name == __EGL_VENDOR_STRING_PLATFORM_EXTENSIONS ? EGL_PLATFORM_EXTENSIONS : NULL;
}

EXPORT EGLBoolean __egl_Main(uint32_t version, const __EGLapiExports *exports, __EGLvendorInfo *vendor UNUSED,
                             __EGLapiImports *imports)
{
    if (EGL_VENDOR_ABI_GET_MAJOR_VERSION(version) != EGL_VENDOR_ABI_MAJOR_VERSION)
        return EGL_FALSE;
    glvnd = exports;
    imports->getPlatformDisplay = get_display;
    imports->getSupportsAPI = supports_api;
    imports->getVendorString = get_vendor_string;
    imports->getProcAddress = entry_find;
    imports->getDispatchAddress = get_dispatcher;
    imports->setDispatchIndex = set_dispatch_index;
    return EGL_TRUE;
}
