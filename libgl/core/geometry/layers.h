/* Drawing an assembly whose primitives choose their layers. */
#pragma once

#include "core/geometry/geometry.h"

/* Calls `draw` for each layer in use, with only that layer's primitives left in the assembly. */
void layers_draw_each(struct geometry *geometry, void (*draw)(struct geometry *geometry));
