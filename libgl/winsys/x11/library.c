#include "winsys/x11/library.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/log.h"

/* Written once, before the load functions first return. */
struct xcb_library xcb;
struct xlib_library xlib;
static bool have_xcb, have_xlib;
static __typeof__(_XError) *handle_error;
static xcb_connection_t *(*get_connection)(Display *display);

static void *find(void *library, const char *name, bool *complete)
{
    void *function = library ? dlsym(library, name) : NULL;
    *complete &= function != NULL;
    return function;
}

static void load_xcb(void)
{
    void *library = dlopen("libxcb.so.1", RTLD_LAZY);
    have_xcb = true;
#define LOAD(name) xcb.name = find(library, "xcb_" #name, &have_xcb);
    XCB_FUNCTIONS(LOAD)
#undef LOAD
}

static void load_xlib(void)
{
    void *library = dlopen("libX11.so.6", RTLD_LAZY);
    have_xlib = xcb_load();
#define LOAD(name) xlib.X##name = find(library, "X" #name, &have_xlib);
    XLIB_FUNCTIONS(LOAD)
#undef LOAD
    handle_error = find(library, "_XError", &have_xlib);
    if (!have_xlib)
        log_line("cannot use an X display: libX11.so.6 or libxcb.so.1 is missing or too old");

    void *bridge = dlopen("libX11-xcb.so.1", RTLD_LAZY);
    get_connection = bridge ? dlsym(bridge, "XGetXCBConnection") : NULL;
}

bool xcb_load(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_xcb);
    return have_xcb;
}

bool xlib_load(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_xlib);
    return have_xlib;
}

/*
 * Reads a pointer by way of a pipe, so that a bad address gives NULL and no fault. It is a raw system call,
 * since sanitizers check what write() is given.
 */
static const char *peek_pointer(const int ends[2], uintptr_t address)
{
    const char *value = NULL;
    bool whole = syscall(SYS_write, ends[1], address, sizeof(value)) == sizeof(value) &&
                 read(ends[0], &value, sizeof(value)) == sizeof(value);
    return whole ? value : NULL;
}

/* A Display's first screen points back to it. */
bool xlib_is_display(const void *pointer)
{
    int ends[2];
    /* With no means to look, the most likely answer is the one to give. */
    if (pipe2(ends, O_CLOEXEC) != 0)
        return true;
    const char *screens = peek_pointer(ends, (uintptr_t)pointer + offsetof(Display, screens));
    bool is_display =
        screens && peek_pointer(ends, (uintptr_t)screens + offsetof(Screen, display)) == pointer;
    close(ends[0]);
    close(ends[1]);
    return is_display;
}

xcb_connection_t *xlib_connection(Display *display)
{
    /* libX11-xcb is a package of its own, and may be absent. All it does is read this first member. */
    return get_connection ? get_connection(display) : *(xcb_connection_t **)display->xcb;
}

void xlib_raise_error(Display *display, int code, int major_opcode, int minor_opcode, XID resource)
{
    /* Earlier errors come first, and this one gets a serial number of its own, which error traps look at. */
    xlib.XSync(display, False);

    LockDisplay(display);
    xError error = {
        .type = X_Error,
        .errorCode = code,
        .sequenceNumber = display->last_request_read,
        .resourceID = resource,
        .minorCode = minor_opcode,
        .majorCode = major_opcode,
    };
    handle_error(display, &error);
    UnlockDisplay(display);
}
