/* What a state change leaves for later, and what a call must see to first. */
#pragma once

#include "base/util.h"

/* ctx->dirty: which keys and derived state the next draw must make again. Uniforms use ctx->stale_banks. */
enum dirty {
    DIRTY_FRAMEBUFFER = BIT(0), /* the draw framebuffer: binding, attachments, draw buffers, sRGB */
    DIRTY_PROGRAM = BIT(1),     /* which shaders or ARB programs run */
    DIRTY_TEXTURES = BIT(2),    /* bindings, enables, images, parameters, sampler uniforms */
    DIRTY_TEXENV = BIT(3),      /* environments and sprite coordinate replacement */
    DIRTY_TEXGEN = BIT(4),      /* coordinate generation, and which texture matrices are the identity */
    DIRTY_ARRAYS = BIT(5),      /* vertex arrays, and the size and default levels of patches */
    DIRTY_TRANSFORM_FEEDBACK = BIT(6), /* whether it is recording */
    DIRTY_TRANSFORM = BIT(7),          /* lighting, normals, clip planes, fog source, point size */
    DIRTY_RASTER = BIT(8),             /* all that goes into struct raster_state but the viewport */
    DIRTY_VIEWPORT = BIT(9),           /* viewport, depth range, clip control, scissor */
    DIRTY_FRAGMENT = BIT(10),          /* flat shading, fog, alpha test, stipple, sprites, sample coverage */
    DIRTY_DEPTH_STENCIL = BIT(11),
    DIRTY_BLEND = BIT(12),     /* with the logic operation and the colour mask */
    DIRTY_DRAW_KIND = BIT(13), /* ctx->draw_kind or ctx->primitive_class */

    /* What can change when another context changes a shared object. */
    DIRTY_SHARED = DIRTY_FRAMEBUFFER | DIRTY_PROGRAM | DIRTY_TEXTURES | DIRTY_ARRAYS,
    DIRTY_ALL = BIT(14) - 1,
};

/* ctx->gates: conditions that take a call off its straight path. A stub tests all that concern it at once. */
enum gate {
    GATE_COMPILING = BIT(0),     /* between glNewList and glEndList, but clear while a command executes */
    GATE_INSIDE_BEGIN = BIT(1),  /* between an executed glBegin and its glEnd */
    GATE_VERTICES = BIT(2),      /* vertex_flush() has work to do */
    GATE_LIST_VERTICES = BIT(3), /* vertex_flush_list() has work to do */
    GATE_SKIP_ENTRY = BIT(4),    /* the next entry of the running list is left out */
};

/* Stores a scalar, and sets `flags` in ctx->dirty or ctx->stale_banks only if its value is new. */
#define STORE_AND_MARK(field, value, marks, flags) \
    do {                                           \
        __typeof__(field) new_value = (value);     \
        if ((field) != new_value) {                \
            (field) = new_value;                   \
            (marks) |= (flags);                    \
        }                                          \
    } while (0)

#define SET_STATE(field, value, dirty_flags) STORE_AND_MARK(field, value, ctx->dirty, dirty_flags)
#define SET_UNIFORM(field, value, banks) STORE_AND_MARK(field, value, ctx->stale_banks, banks)

/* Copies, and tells whether that changed anything. */
static inline bool update_bytes(void *to, const void *from, size_t size)
{
    if (memcmp(to, from, size) == 0)
        return false;
    memcpy(to, from, size);
    return true;
}
