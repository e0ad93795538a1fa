/* Writing the vertices of a draw to memory, for transform feedback. */
#pragma once

#include "core/geometry/geometry.h"

/* Writes the shaded assembly. Each primitive has a place of its own, so batches may do this in any order. */
void stream_out_assembly(struct geometry *geometry);
