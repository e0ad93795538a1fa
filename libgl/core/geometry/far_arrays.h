/* Fetching from arrays that are too long for a kernel's 32-bit offsets. */
#pragma once

#include "core/geometry/geometry.h"

/* Copies the elements of the assembly's vertices into the chunks, where the kernel looks for them. */
void far_arrays_fetch(const struct geometry *geometry, struct vertex_chunks chunks, uint32_t instance);
