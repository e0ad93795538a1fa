/* A placement tells where the parts of a value lie in memory (OpenGL 4.6, section 7.6.2.2). It counts in
 * words. */
#pragma once

#include "glsl/type.h"

enum packing_rule {
    PACKING_STD140,
    PACKING_STD430,
    PACKING_DENSE, /* without any padding, for shared variables */
};

/* Sizes and offsets stop growing at INT32_MAX, which is beyond every limit. */
struct glsl_placement {
    uint32_t offset; /* of a member, within its struct or block */
    uint32_t size;   /* An unsized array counts as one element. */
    uint32_t alignment;
    uint32_t stride; /* from one element, column or component to the next */
    const struct glsl_placement
        *parts; /* that of each member, or else the one of all elements, columns or components */
};

struct glsl_placement placement_of(struct phase *phase, const struct glsl_type *type,
                                   enum packing_rule packing, bool row_major);

/* A struct or a block starts from this, and gets its members one by one. */
struct glsl_placement placement_of_no_members(enum packing_rule packing);
/* Puts the member behind the others, at `least_offset` or after it. */
void placement_add_member(struct glsl_placement *whole, struct glsl_placement *member, uint32_t least_offset);
/* Pads it to its alignment. */
void placement_end_members(struct glsl_placement *whole, const struct glsl_placement *members);
