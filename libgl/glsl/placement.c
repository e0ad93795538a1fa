#include "glsl/placement.h"

#include "glsl/phase.h"

enum { VEC4_WORDS = 4 };

static uint32_t saturated(uint64_t words)
{
    return MIN(words, INT32_MAX);
}

static struct glsl_placement *keep(struct phase *phase, struct glsl_placement placement)
{
    struct glsl_placement *kept = PHASE_NEW(phase, struct glsl_placement);
    *kept = placement;
    return kept;
}

static struct glsl_placement of_vector(enum glsl_base base, unsigned rows, enum packing_rule packing)
{
    static const struct glsl_placement components[] = {{.size = 1, .alignment = 1},
                                                       {.size = 2, .alignment = 2}};
    unsigned words = base_words(base);
    return (struct glsl_placement){.size = rows * words,
                                   .alignment = packing == PACKING_DENSE ? 1 : (rows == 3 ? 4 : rows) * words,
                                   .stride = words,
                                   .parts = &components[words - 1]};
}

static struct glsl_placement of_array(struct phase *phase, struct glsl_placement element, uint32_t length,
                                      enum packing_rule packing)
{
    uint32_t alignment = MAX(element.alignment, packing == PACKING_STD140 ? VEC4_WORDS : 1);
    uint32_t stride = saturated(align_up(element.size, alignment));
    return (struct glsl_placement){.size = saturated((uint64_t)stride * MAX(length, 1)),
                                   .alignment = alignment,
                                   .stride = stride,
                                   .parts = keep(phase, element)};
}

/* A row-major matrix lies like an array of its rows, but is still indexed by column. */
static struct glsl_placement of_matrix(struct phase *phase, const struct glsl_type *type,
                                       enum packing_rule packing, bool row_major)
{
    struct glsl_placement vector = of_vector(type->base, row_major ? type->columns : type->rows, packing);
    struct glsl_placement matrix = of_array(phase, vector, row_major ? type->rows : type->columns, packing);
    if (row_major) {
        matrix.parts = keep(phase, (struct glsl_placement){.stride = matrix.stride, .parts = vector.parts});
        matrix.stride = vector.stride;
    }
    return matrix;
}

struct glsl_placement placement_of_no_members(enum packing_rule packing)
{
    return (struct glsl_placement){.alignment = packing == PACKING_STD140 ? VEC4_WORDS : 1};
}

void placement_add_member(struct glsl_placement *whole, struct glsl_placement *member, uint32_t least_offset)
{
    member->offset = saturated(align_up(MAX(whole->size, least_offset), member->alignment));
    whole->size = saturated((uint64_t)member->offset + member->size);
    whole->alignment = MAX(whole->alignment, member->alignment);
}

void placement_end_members(struct glsl_placement *whole, const struct glsl_placement *members)
{
    whole->size = saturated(align_up(whole->size, whole->alignment));
    whole->parts = members;
}

struct glsl_placement placement_of(struct phase *phase, const struct glsl_type *type,
                                   enum packing_rule packing, bool row_major)
{
    if (type_is_array(type))
        return of_array(phase, placement_of(phase, type->element, packing, row_major), type->length, packing);
    if (type_is_matrix(type))
        return of_matrix(phase, type, packing, row_major);
    if (!type->fields)
        return of_vector(type->base, type->rows, packing);

    struct glsl_placement whole = placement_of_no_members(packing);
    struct glsl_placement *members = PHASE_ARRAY(phase, struct glsl_placement, type->length);
    for (uint32_t i = 0; i < type->length; i++) {
        members[i] = placement_of(phase, type->fields[i].type, packing, row_major);
        placement_add_member(&whole, &members[i], 0);
    }
    placement_end_members(&whole, members);
    return whole;
}
