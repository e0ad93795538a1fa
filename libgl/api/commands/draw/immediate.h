/* Vertices that arrive one call at a time (OpenGL 2.1, sections 2.6 and 2.7). */
#pragma once

#include "api/commands/draw/inline.h"
#include "api/commands/draw/modes.h"

/* Sets any attribute, material properties included. Setting the position makes a vertex. */
void immediate_set(struct context *ctx, unsigned slot, vec4 value);
/* Draws the finished primitives, inside glBegin too. The open one has no vertices yet. */
void immediate_draw_finished(struct context *ctx);
/* Adds `range`, or lengthens the last of `ranges` by it. There is room for one more. Returns their count. */
size_t ranges_append(struct draw_range *ranges, size_t count, struct draw_range range);

/* `property` is an enum material_property. */
void material_set_property(struct context *ctx, unsigned property, vec4 value);
