/*
 * A context as applications hold it, whichever window system made it. A thread has one current context, so
 * binding through one window system releases what another has bound.
 *
 * Unless noted, these need the winsys lock.
 */
#pragma once

#include "api/lifecycle.h"
#include "winsys/drawable.h"
#include "winsys/lock.h"

enum window_system { SYSTEM_GLX, SYSTEM_EGL, SYSTEM_OSMESA };

/* The first member of each window system's own context. */
struct client {
    struct handle handle;
    enum window_system system;
    struct context_options options;
    struct context *gl;
    bool destroyed; /* it lives on only because it is current */
    bool current;
    struct drawable *draw, *read;
};

/* Makes `size` zeroed bytes that start with the client, and adds it to `list`. NULL when memory runs out. */
void *client_create(struct handle **list, size_t size, enum window_system system,
                    const struct context_options *options);
/* Takes it off the list. A current context is freed when it is released. */
void client_destroy(struct handle **list, struct client *client);

/* This thread's context if that window system made it, or NULL. Needs no lock. */
void *client_current(enum window_system system);
/* Does what glFlush does to the drawing of this thread's context, if it has one. Needs no lock. */
void client_flush(void);
/* Does the waiting that a new binding implies. Call it before taking the lock, to spare other threads. */
void client_prepare_binding(bool keeps_drawable);
/* Does what glFinish does, for any client that is current on this thread. Call it without the lock. */
void client_finish(const struct client *client);
/* Takes over what X has drawn to the current context's front buffers. Needs no lock. */
void client_reload_front(const struct client *client);

bool client_current_elsewhere(const struct client *client);
bool client_drawable_bound_elsewhere(const struct drawable *drawable);

/* Any argument may be NULL. The client is not current elsewhere. */
void client_bind(struct client *client, struct drawable *draw, struct drawable *read);
/* Releases this thread's context if that window system made it. */
void client_release(enum window_system system);
