/*
 * What the attribute stacks ask of each part of the state. `save` runs when the mask has one of the part's
 * groups, and returns a snapshot, or NULL when memory runs out. `restore` gets the same mask, leaves the
 * snapshot as it is, and sets the dirty bits; for glXCopyContext it runs on another context. `free` releases
 * a snapshot that is more than one block of the heap. Capabilities with an ENABLE row in api/commands/get/
 * need no saving here.
 */
#pragma once

#include "api/base/gl.h"

enum {
    STATE_ATTRIB_GROUPS = GL_TRANSFORM_BIT | GL_VIEWPORT_BIT | GL_SCISSOR_BIT | GL_LIGHTING_BIT | GL_FOG_BIT |
                          GL_POINT_BIT | GL_LINE_BIT | GL_POLYGON_BIT | GL_POLYGON_STIPPLE_BIT |
                          GL_MULTISAMPLE_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT |
                          GL_COLOR_BUFFER_BIT | GL_HINT_BIT | GL_LIST_BIT,
    VERTEX_ATTRIB_GROUPS = GL_CURRENT_BIT | GL_EVAL_BIT,
    TEXTURE_ATTRIB_GROUPS = GL_TEXTURE_BIT | GL_POINT_BIT, /* the latter for GL_COORD_REPLACE */
    /* The last five for the clear values, the draw buffers and the clamping of colours. */
    PIXEL_ATTRIB_GROUPS = GL_PIXEL_MODE_BIT | GL_ACCUM_BUFFER_BIT | GL_COLOR_BUFFER_BIT |
                          GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | GL_LIGHTING_BIT | GL_ENABLE_BIT,
};

void *state_attrib_save(struct context *ctx, GLbitfield mask);
void state_attrib_restore(struct context *ctx, const void *saved, GLbitfield mask);

void *vertex_attrib_save(struct context *ctx, GLbitfield mask);
void vertex_attrib_restore(struct context *ctx, const void *saved, GLbitfield mask);

void *texture_attrib_save(struct context *ctx, GLbitfield mask);
void texture_attrib_restore(struct context *ctx, const void *saved, GLbitfield mask);
void texture_attrib_free(void *saved);

void *pixel_attrib_save(struct context *ctx, GLbitfield mask);
void pixel_attrib_restore(struct context *ctx, const void *saved, GLbitfield mask);
void pixel_attrib_free(void *saved);

/* GL_CLIENT_VERTEX_ARRAY_BIT */
void *vertex_client_attrib_save(struct context *ctx, GLbitfield mask);
void vertex_client_attrib_restore(struct context *ctx, const void *saved, GLbitfield mask);
void vertex_client_attrib_free(void *saved);

/* GL_CLIENT_PIXEL_STORE_BIT */
void *pixel_client_attrib_save(struct context *ctx, GLbitfield mask);
void pixel_client_attrib_restore(struct context *ctx, const void *saved, GLbitfield mask);
void pixel_client_attrib_free(void *saved);

/* The stacks themselves. */
enum { MAX_ATTRIB_STACK_DEPTH = 16 };

struct attrib_stack {
    struct attrib_frame *frames[MAX_ATTRIB_STACK_DEPTH];
    unsigned depth;
};

void attrib_stacks_destroy(struct context *ctx);
/* False when memory runs out. */
bool attrib_copy(struct context *to, struct context *from, GLbitfield mask);
