/* The calls made for each vertex, which are compiled into their exported stubs. */
#pragma once

#include "api/state/context.h"

/* Sees that there is room for a vertex. False if there is none, or outside glBegin. */
bool immediate_make_room(struct context *ctx);
/* Gives each pending vertex, and those to come, a value of its own for an attribute. */
void immediate_add_attribute(struct context *ctx, unsigned slot);

/* By their bits, which raises no floating-point exception. */
static ALWAYS_INLINE bool vec4_same(vec4 a, vec4 b)
{
    typedef uint64_t halves __attribute__((vector_size(sizeof(vec4))));
    halves different = (halves)a ^ (halves)b;
    return !(different[0] | different[1]);
}

/* An attribute stays a uniform for as long as all pending vertices agree on it. */
static ALWAYS_INLINE void set_attribute(struct context *ctx, unsigned slot, vec4 value)
{
    struct vertex_state *vertex = &ctx->vertex;
    if (!(vertex->immediate.format.attributes & attribute_bit(slot))) {
        if (vec4_same(vertex->current[slot], value))
            return;
        if (vertex->immediate.count)
            immediate_add_attribute(ctx, slot);
        ctx->stale_banks |= BIT(BANK_CURRENT);
    }
    vertex->current[slot] = value;
}

static ALWAYS_INLINE void emit_vertex(struct context *ctx, vec4 position)
{
    struct immediate *immediate = &ctx->vertex.immediate;
    if (UNLIKELY((uintptr_t)immediate->next >= (uintptr_t)immediate->limit) && !immediate_make_room(ctx)) {
        /* Outside glBegin, this is the value of generic attribute 0 for draws that have no array for it. */
        ctx->vertex.current[ATTRIBUTE_POSITION] = position;
        ctx->stale_banks |= BIT(BANK_CURRENT);
        return;
    }

    vec4 *out = immediate->next;
    unsigned width = immediate->width;
    immediate->next = out + width;
    immediate->count++;
    if (float_to_bits(position[3]) != float_to_bits(1))
        immediate->format.homogeneous = true;
    out[0] = position;
    for (unsigned i = 1; i < width; i++)
        out[i] = ctx->vertex.current[immediate->slots[i]];
}

static ALWAYS_INLINE void api_Vertex(struct context *ctx, GLfloat x, GLfloat y, GLfloat z, GLfloat w)
{
    emit_vertex(ctx, (vec4){x, y, z, w});
}

static ALWAYS_INLINE void api_Attribute(struct context *ctx, GLuint slot, GLfloat x, GLfloat y, GLfloat z,
                                        GLfloat w)
{
    set_attribute(ctx, slot, (vec4){x, y, z, w});
}
