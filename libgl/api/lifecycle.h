/* Contexts, as the window systems see them. These calls look after the floating-point mode themselves. */
#pragma once

#include "api/objects/surface.h"
#include "core/queue/task.h"
#include "offer/offer.h"

struct chain_view;

struct context_options {
    struct offer offer;
    bool debug, robust_access, no_error;
    bool reset_notice;          /* GL_LOSE_CONTEXT_ON_RESET */
    bool release_without_flush; /* GL_CONTEXT_RELEASE_BEHAVIOR is GL_NONE */
    struct context *share;      /* or NULL */
    /* Assigns an EGL image's view to the holder, unless the handle is none. NULL without EGL. */
    bool (*open_egl_image)(const void *handle, struct chain_view *holder);
};

const char *api_vendor(void);
const char *api_renderer(void);

/* NULL when memory runs out. */
struct context *context_create(const struct context_options *options);
/* The context is current on no thread. */
void context_destroy(struct context *ctx);

/*
 * Releases this thread's context, then makes `ctx` current. Any argument may be NULL. The caller keeps the
 * surfaces alive while they are bound.
 */
void context_bind(struct context *ctx, struct surface *draw, struct surface *read);
/* False if the context's work may stay queued when another is bound. */
bool context_flushes_at_release(const struct context *ctx);
struct context *context_current(void);
/* NULL for no context. */
struct device *context_device(const struct context *ctx);

/*
 * Hands the context's work to the workers and returns at once. If the front buffer was drawn to, it first
 * waits for that and shows it, since programs that draw there count on it.
 */
struct fence context_flush(struct context *ctx);
/* The same, but it completes all the work. */
void context_finish(struct context *ctx);
/* Makes the context's later fences pass only after this one. */
void context_follow(struct context *ctx, struct fence fence);
/* Queues a task behind the drawing that it has a hazard with. It may not start before a flush. */
void context_queue_task(struct context *ctx, const struct task *task);
/* Copies the glPushAttrib groups in `mask`. False when memory runs out. */
bool context_copy_state(struct context *to, struct context *from, unsigned mask);
