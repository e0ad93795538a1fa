/* Merges equal vertices, so that a stored mesh is transformed once for each, not once for each corner. */
#pragma once

#include "api/state/vertex.h"

/*
 * Returns a new storage with the distinct ones of `count` vertices, and after them, at `*indices`, the number
 * of each original. NULL if too few are equal for that to pay, or when memory runs out.
 */
struct storage *weld_vertices(const vec4 *vertices, uint32_t count, size_t width, const uint32_t **indices);
