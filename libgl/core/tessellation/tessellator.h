/*
 * The primitive generator (OpenGL 4.6, section 11.2.2). A patch's primitives have a fixed order, and any run
 * of them can be made on its own, so a patch may be spread over assemblies, batches and scenes.
 */
#pragma once

#include "core/geometry/assemble.h"

/* gl_TessCoord for each vertex of an assembly. */
struct domain_points {
    float u[ASSEMBLY_VERTICES], v[ASSEMBLY_VERTICES];
};

/* The points, lines or triangles of a patch. It has none if it is discarded. */
uint32_t tessellator_count(struct tessellation_shape shape, const struct patch_levels *levels);

/*
 * Appends `count` primitives from `first` on, which must fit, and each of their vertices once. It leaves the
 * assembly's indices alone.
 */
void tessellator_run(struct tessellation_shape shape, const struct patch_levels *levels, uint32_t first,
                     uint32_t count, bool first_vertex_provokes, struct assembly *assembly,
                     struct domain_points *points);
