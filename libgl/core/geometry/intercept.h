/* Reporting primitives to a sink instead of drawing them. */
#pragma once

#include "core/geometry/geometry.h"
#include "core/tessellation/evaluate.h"

/* The varyings that an intercepted vertex carries. */
struct varying_set intercept_varyings(void);

/* Runs the geometry stage on a whole call. False when memory runs out. */
bool intercept_draw(struct geometry *geometry, const struct draw *draw, const struct draw_call *call,
                    intercept_sink sink, void *data);

/* For that stage, in place of setup. */
void intercept_primitive(struct geometry *geometry, const struct corners *corners,
                         const struct clip_vertex *vertices, unsigned count, bool back_facing);
/* The same for some tessellated primitives. */
bool intercept_span(struct geometry *geometry, const struct draw *draw, const struct patch_span *span,
                    intercept_sink sink, void *data);
