/* Drawing an assembly whose primitives choose their layers and viewports, or have cull distances. */
#pragma once

#include "core/geometry/geometry.h"

static inline bool has_destinations(const struct geometry *geometry)
{
    const struct draw *draw = geometry->draw;
    const struct vertex_layout *layout = &draw->program->layout;
    return (layout->layer && draw->setup->last_layer) || draw->viewports || layout->cull_planes;
}

/*
 * Calls `draw` for some primitives at a time, which share a layer and a viewport. Only they are then in the
 * assembly, and `geometry->draw` has their viewport's setup.
 */
void destinations_draw_each(struct geometry *geometry, void (*draw)(struct geometry *geometry));
