/* Contexts, as the window systems see them. These calls look after the floating-point mode themselves. */
#pragma once

#include "api/objects/surface.h"
#include "offer/offer.h"

struct context_options {
    struct offer offer;
    bool debug;
    struct context *share; /* or NULL */
};

const char *api_vendor(void);
const char *api_renderer(void);

/* NULL when memory runs out. */
struct context *context_create(const struct context_options *options);
/* The context is current on no thread. */
void context_destroy(struct context *ctx);

/*
 * Flushes this thread's context, then makes `ctx` current. Any argument may be NULL. The caller keeps the
 * surfaces alive while they are bound.
 */
void context_bind(struct context *ctx, struct surface *draw, struct surface *read);
struct context *context_current(void);

/* Completes all drawing and shows the front buffer if it was drawn to: glFlush and glFinish both do this. */
void context_flush(struct context *ctx);
/* Copies the glPushAttrib groups in `mask`. False when memory runs out. */
bool context_copy_state(struct context *to, struct context *from, unsigned mask);
