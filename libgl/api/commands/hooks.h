/* What the framework asks of the subfolders, besides validate.h, attrib.h, and their _init and _destroy. */
#pragma once

#include "api/objects/surface.h"

/* Draws the vertices that glEnd left pending, and clears GATE_VERTICES. Never runs inside glBegin. */
void vertex_flush(struct context *ctx);
/*
 * Appends the vertices being compiled to the open list, and clears GATE_LIST_VERTICES. It runs before any
 * other command is appended, and at glEndList.
 */
void vertex_flush_list(struct context *ctx);

/* ctx->draw_surface or ctx->read_surface is new, or has a new stamp. Either may be NULL. */
void pixel_surfaces_changed(struct context *ctx);
/* For glFlush, after the device has finished: shows the front buffer if it was drawn to. */
void pixel_show_front(struct context *ctx);
