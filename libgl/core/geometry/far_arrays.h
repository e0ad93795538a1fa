/* Fetching from arrays that are too long for a kernel's 32-bit offsets. */
#pragma once

#include "core/geometry/geometry.h"

/* Copies the elements of the assembly's vertices into the chunks, where the kernel looks for them. */
void far_arrays_fetch(struct geometry *geometry, uint32_t instance);
