/* Primitives on their way from clip space to setup, or to a capture. */
#pragma once

#include "core/setup.h"

/* These take vertices within the clip volume. `corners` names the primitive that they come from. */
void draw_point(struct geometry *geometry, const struct corners *corners, const struct clip_vertex *vertex,
                const struct face_state *face);
void draw_line(struct geometry *geometry, const struct corners *corners, const struct clip_vertex *from,
               const struct clip_vertex *to, const struct face_state *face);

/* One of the assembly's triangles, by the general way: it is clipped, culled, and drawn in its face's fill
 * mode. */
void draw_polygon(struct geometry *geometry, unsigned primitive);
