/* Running a geometry shader, between the vertex kernel and clipping. */
#pragma once

#include "core/geometry/geometry.h"

/* What `geometry->scratch` must hold for such a draw. */
size_t amplify_scratch_size(const struct draw *draw);

/* For geometry_run(), with an empty assembly. */
void amplify_pieces(struct geometry *geometry, const struct piece *pieces, size_t count, uint32_t instance);

/* The most input primitives in an assembly. */
enum { AMPLIFIED_PRIMITIVES = 256 };

/* For tessellated primitives: where their vertices are to be evaluated, and what takes and empties their
 * assembly. */
struct vertex_chunks amplify_inputs(const struct geometry *geometry);
void amplify_shaded_assembly(struct geometry *geometry);
