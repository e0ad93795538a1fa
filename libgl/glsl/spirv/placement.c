/* This file turns the decorations of a block's members into their placement (SPIR-V 1.0, section 2.18.1). */
#include "glsl/spirv/reader.h"

struct placement_walk {
    const struct spirv_instruction *in;
    uint32_t digest;
};

static void mix_digest(struct placement_walk *walk, uint32_t word)
{
    walk->digest = (uint32_t)hash_bytes((uint32_t[]){walk->digest, word}, 2 * sizeof(word));
}

static uint32_t decorated_words(struct placement_walk *walk, const struct decorations *decorations,
                                SpvDecoration decoration)
{
    uint32_t bytes = decoration_value(decorations, decoration);
    SPIRV_REQUIRE(walk->in,
                  is_decorated(decorations, decoration) && bytes % sizeof(uint32_t) == 0 &&
                      (bytes || decoration == SpvDecorationOffset),
                  "a part of a block lacks its %s, or that is no multiple of 4",
                  decoration == SpvDecorationOffset ? "offset" : "stride");
    mix_digest(walk, bytes);
    return bytes / sizeof(uint32_t);
}

/* The last of the parts needs no padding behind it. */
static struct glsl_placement repeat(struct placement_walk *walk, struct glsl_placement part, uint32_t count,
                                    uint32_t stride)
{
    struct glsl_placement *kept = PHASE_NEW(&walk->in->c->phase, struct glsl_placement);
    *kept = part;
    uint64_t size = count ? (uint64_t)(count - 1) * stride + part.size : stride;
    return (struct glsl_placement){
        .size = MIN(size, INT32_MAX), .alignment = 1, .stride = stride, .parts = kept};
}

/* `member` has the decorations of the struct's member that the value is, or is an element of. */
static struct glsl_placement place(struct placement_walk *walk, const struct entry *entry,
                                   const struct decorations *member)
{
    struct phase *phase = &walk->in->c->phase;
    const struct glsl_type *type = entry->type.glsl;
    mix_digest(walk, type->base | type->rows << 8 | type->columns << 16);
    mix_digest(walk, type->length);
    if (type_is_array(type)) {
        uint32_t stride = decorated_words(walk, entry->decorations, SpvDecorationArrayStride);
        return repeat(walk, place(walk, entry->type.parts[0], member), type->length, stride);
    }
    if (type->fields) {
        struct glsl_placement whole = {.alignment = 1},
                              *members = PHASE_ARRAY(phase, struct glsl_placement, type->length);
        for (uint32_t i = 0; i < type->length; i++) {
            members[i] = place(walk, entry->type.parts[i], member_decorations(entry, i));
            members[i].offset = decorated_words(walk, member_decorations(entry, i), SpvDecorationOffset);
            whole.size = MAX(whole.size, MIN((uint64_t)members[i].offset + members[i].size, INT32_MAX));
        }
        whole.parts = members;
        return whole;
    }
    if (!type_is_matrix(type))
        return placement_of(phase, type, PACKING_DENSE, false);

    uint32_t words = base_words(type->base),
             stride = decorated_words(walk, member, SpvDecorationMatrixStride);
    bool row_major = is_decorated(member, SpvDecorationRowMajor);
    mix_digest(walk, row_major);
    struct glsl_placement column =
        repeat(walk, (struct glsl_placement){.size = words}, type->rows, row_major ? stride : words);
    return repeat(walk, column, type->columns, row_major ? words : stride);
}

const struct glsl_placement *spirv_placement(const struct spirv_instruction *in, const struct entry *block,
                                             uint32_t *digest)
{
    enum { VEC4_WORDS = 4 };
    struct placement_walk walk = {.in = in};
    struct glsl_placement *placement = PHASE_NEW(&in->c->phase, struct glsl_placement);
    *placement = place(&walk, block, NULL);
    placement->size = MIN(align_up(placement->size, VEC4_WORDS), INT32_MAX);
    *digest = walk.digest;
    return placement;
}
