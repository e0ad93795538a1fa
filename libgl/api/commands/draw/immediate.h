/* Vertices that arrive one call at a time (sections 2.6 and 2.7). */
#pragma once

#include "api/commands/draw/inline.h"

_Static_assert(GL_POINTS == TOPOLOGY_POINTS && GL_POLYGON == TOPOLOGY_POLYGON, "a mode is a topology");

/* Sets any attribute, material properties included. Setting the position makes a vertex. */
void immediate_set(struct context *ctx, unsigned slot, vec4 value);
/* Draws the finished primitives, inside glBegin too. The open one has no vertices yet. */
void immediate_draw_finished(struct context *ctx);
/* Adds `range`, or lengthens the last of `ranges` by it. There is room for one more. Returns their count. */
size_t ranges_append(struct draw_range *ranges, size_t count, struct draw_range range);

void immediate_init(struct immediate *immediate);
void immediate_destroy(struct immediate *immediate);

/* `property` is an enum material_property. */
void material_set_property(struct context *ctx, unsigned property, vec4 value);
