/* The first half of tessellation: from a draw's vertices to the records that its evaluation kernel reads. */
#pragma once

#include "core/geometry/geometry.h"

/* A place among the patches of a call. It is past them all when `instance` reaches the call's count. */
struct patch_cursor {
    uint32_t instance, patch;
    size_t range;
};

/* What all slices of a call have in common. A slice is the patches that one thread takes at a time. */
struct control_plan {
    const struct draw *draw;
    const struct draw_call *call;
    struct patch_extents work;  /* a patch while the control kernel has it */
    struct patch_extent result; /* and afterwards */
    /* For each word that the next kernel reads: a slot of the vertex kernel, or a word of the control kernel.
     */
    uint16_t shaded_slots[PATCH_SLOT_COUNT], own_words[PATCH_SLOT_COUNT], vertex_words[PATCH_SLOT_COUNT];
};

void control_plan_init(struct control_plan *plan, const struct draw *draw, const struct draw_call *call);

/* What `geometry->scratch` must hold for such a draw. */
size_t control_scratch_size(const struct draw *draw);

struct slice {
    struct patch_cursor start;
    unsigned count;
    uint32_t *records; /* room for all of them */

    unsigned kept; /* the records that were written, for a discarded patch has none */
    unsigned shaded_vertices;
};

/* Moves the cursor over the next slice, which has no patches only at the end of the call. */
struct slice control_take_slice(const struct control_plan *plan, struct patch_cursor *cursor);
/* Runs the vertex kernel and any control kernel. */
void control_run(struct geometry *geometry, const struct control_plan *plan, struct slice *slice);
