/* The second half of tessellation: from the records of patches to assemblies of evaluated vertices. */
#pragma once

#include "core/geometry/geometry.h"

/* A run of the primitives that some patches make. It may start and end within a patch. */
struct patch_span {
    const uint32_t *records;
    size_t word_count;
    uint32_t first, count; /* `first` counts within the first patch */
};

/* As geometry_run() does for the pieces of other draws. */
void evaluate_span(struct geometry *geometry, const struct draw *draw, const struct patch_span *span);
