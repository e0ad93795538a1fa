/* From GL state to ctx->pipeline, just before a draw. */
#pragma once

#include "api/base/dirty.h"
#include "api/base/gl.h"
#include "core/device.h"

/*
 * Derives what is dirty, prepares the device, and fills the banks that are both stale and read. False if the
 * draw must be skipped; any error has been raised.
 */
bool validate_draw(struct context *ctx, enum draw_kind kind, enum primitive_class primitive_class);
/* The two halves of that, for a caller that changes the keys between them. */
bool validate_state(struct context *ctx, enum draw_kind kind, enum primitive_class primitive_class);
bool validate_kernels(struct context *ctx);
/* After validate_state(): false, with the error raised, if the optional stages do not take it. */
bool validate_topology(struct context *ctx, enum topology topology);
/* The class of what is rasterized and recorded, which the last optional stage decides if there is one. */
enum primitive_class drawn_class(const struct context *ctx);
/* As validate_draw(), for a dispatch, which depends on so little that it derives all of that anew. */
bool validate_dispatch(struct context *ctx);
/* Only the target and the scissor, for clears. False, with the error raised, if it is incomplete. */
bool validate_target(struct context *ctx);
/* When a query that queued work adds to begins or ends. The pipeline holds no reference, so this cannot wait.
 */
void validate_counter(struct context *ctx);
/* For a new context. */
void validate_init(struct context *ctx);
/* Takes in a change of the bound surfaces. The calls above do this themselves. */
void validate_surfaces(struct context *ctx);
/* Lets the window system look at their size first. */
void context_update_surfaces(struct context *ctx);

/* ctx->draw_surface or ctx->read_surface is new, or has a new stamp. Either may be NULL. */
void pixel_surfaces_changed(struct context *ctx);
/* For glFlush, after the device has finished: shows the front buffer if it was drawn to. */
void pixel_show_front(struct context *ctx);

/*
 * The parts of the derivation, in this order. One runs when ctx->dirty has a bit of its mask, and may add
 * bits for those after it. It writes its fields of ctx->pipeline, and marks in `changed` what is really new.
 * After false (with any error raised) the draw is skipped and all stays dirty.
 */
enum {
    PIXEL_DERIVES_FROM = DIRTY_FRAMEBUFFER | DIRTY_DRAW_KIND,
    PROGRAM_DERIVES_FROM = DIRTY_PROGRAM,
    TEXTURE_DERIVES_FROM = DIRTY_TEXTURES | DIRTY_TEXENV | DIRTY_TEXGEN | DIRTY_PROGRAM | DIRTY_DRAW_KIND,
    STATE_DERIVES_FROM = DIRTY_FRAMEBUFFER | DIRTY_PROGRAM | DIRTY_TRANSFORM | DIRTY_RASTER | DIRTY_VIEWPORT |
                         DIRTY_FRAGMENT | DIRTY_DEPTH_STENCIL | DIRTY_BLEND | DIRTY_TRANSFORM_FEEDBACK |
                         DIRTY_DRAW_KIND,
    VERTEX_DERIVES_FROM = DIRTY_ARRAYS | DIRTY_TRANSFORM_FEEDBACK | DIRTY_PROGRAM | DIRTY_DRAW_KIND,
};

bool pixel_derive(struct context *ctx);
bool program_derive(struct context *ctx);
bool texture_derive(struct context *ctx);
bool state_derive(struct context *ctx);
bool vertex_derive(struct context *ctx);
/* Last: that the fragment stage suits the target. */
bool pixel_check_outputs(struct context *ctx);
/* These two serve the compute stage, which the parts above leave alone. */
bool program_derive_compute(struct context *ctx);
bool texture_derive_compute(struct context *ctx);
/* The part of state_derive() that DIRTY_VIEWPORT calls for. */
void state_derive_viewport(struct context *ctx);

/* Before every draw, since any write may give a buffer new storage. `banks` has those that the draw reads. */
void program_locate_blocks(struct context *ctx, unsigned stages, uint64_t banks);

/*
 * `banks` has a bit for each bank that is stale and about to be read. A part fills those that are its
 * own, and sees that ctx->pipeline.banks points at them. The caller updates stale_banks and changed_banks.
 */
void pixel_fill_banks(struct context *ctx, uint32_t banks);
void program_fill_banks(struct context *ctx, unsigned stages);
void program_fill_subroutines(struct context *ctx);
void texture_fill_banks(struct context *ctx, uint32_t banks);
void state_fill_banks(struct context *ctx, uint32_t banks);
void vertex_fill_banks(struct context *ctx, uint32_t banks);
