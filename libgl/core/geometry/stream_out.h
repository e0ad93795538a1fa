/* Writing the vertices of a draw to memory instead of drawing them, for transform feedback. */
#pragma once

#include "core/geometry/geometry.h"

/* The first `words` generic varyings. */
struct varying_set stream_out_varyings(unsigned words);

void stream_out_draw(struct geometry *geometry, const struct draw *draw, const struct draw_call *call,
                     struct stream_output *output);
