#include "winsys/x11/courier.h"

#include <X11/Xproto.h>
#include <X11/extensions/xtestproto.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

#include "core/queue/fence.h"

/* A server that the application has grabbed accepts no connection until it lets go, so a thread connects. */
struct attempt {
    struct x11_landmark landmark;
    xcb_connection_t *courier;
    atomic_bool
        settled; /* set when the thread is done or the caller gives up; the second of them cleans up */
    char display_name[];
};

enum { PATIENCE_IN_SECONDS = 1 };

/* Otherwise a program that waits for a frame during its own grab would wait for ever. */
static bool ignore_grabs(xcb_connection_t *courier)
{
    xXTestGrabControlReq request = {.impervious = true};
    return x11_has_extension(courier, &x11_test_extension) &&
           x11_succeeded(courier, x11_send(courier, &x11_test_extension, X_XTestGrabControl, &request,
                                           sizeof(request), -1));
}

static void *try_to_connect(void *data)
{
    struct attempt *attempt = data;
    xcb_connection_t *courier = xcb.connect(attempt->display_name, NULL);
    /* XCB remembers the answer about an extension, so no worker will have to wait for it. */
    bool usable = x11_finds_landmark(courier, &attempt->landmark) &&
                  x11_has_extension(courier, &x11_shm_extension) && ignore_grabs(courier);
    attempt->courier = usable ? courier : NULL;

    bool abandoned = atomic_exchange(&attempt->settled, true);
    if (abandoned || !usable)
        xcb.disconnect(courier);
    if (abandoned)
        free(attempt);
    return NULL;
}

static bool start_without_signals(pthread_t *thread, struct attempt *attempt)
{
    sigset_t all, saved;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &saved);
    bool started = pthread_create(thread, NULL, try_to_connect, attempt) == 0;
    pthread_sigmask(SIG_SETMASK, &saved, NULL);
    return started;
}

xcb_connection_t *courier_connect(const char *display_name, const struct x11_landmark *landmark)
{
    size_t name_size = strlen(display_name) + 1;
    struct attempt *attempt = calloc(1, sizeof(*attempt) + name_size);
    if (!attempt)
        return NULL;
    attempt->landmark = *landmark;
    memcpy(attempt->display_name, display_name, name_size);

    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += PATIENCE_IN_SECONDS;
    pthread_t thread;
    if (start_without_signals(&thread, attempt) && pthread_timedjoin_np(thread, NULL, &deadline) != 0) {
        pthread_detach(thread);
        if (!atomic_exchange(&attempt->settled, true))
            return NULL;
    }
    xcb_connection_t *courier = attempt->courier;
    free(attempt);
    return courier;
}

static THREAD_LOCAL struct courier_barrier *thread_barrier;

void courier_raise_barrier(struct courier_barrier *barrier, Display *display, xcb_connection_t *courier)
{
    barrier->courier = courier;
    barrier->display = display;
    thread_barrier = barrier;
}

void courier_forget_barrier(const struct courier_barrier *barrier)
{
    if (thread_barrier == barrier)
        thread_barrier = NULL;
}

/* Xlib holds its own lock here, so this takes none that a thread holds while it makes a request. */
void courier_before_flush(Display *display, XExtCodes *codes UNUSED, const char *data UNUSED,
                          long size UNUSED)
{
    const struct courier_barrier *barrier = thread_barrier;
    if (!barrier || barrier->display != display)
        return;
    thread_barrier = NULL;
    resource_wait(barrier->frames, ACCESS_READ);
    struct x11_geometry geometry;
    x11_get_geometry(barrier->courier, DefaultRootWindow(display), &geometry);
}
