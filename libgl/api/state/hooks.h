/* The two calls that go up to api/commands/draw/, since any command may find vertices pending. */
#pragma once

#include "api/base/gl.h"

/* Draws the vertices that glEnd left pending, and clears GATE_VERTICES. Never runs inside glBegin. */
void vertex_flush(struct context *ctx);
/*
 * Appends the vertices being compiled to the open list, and clears GATE_LIST_VERTICES. It runs before any
 * other command is appended, and at glEndList.
 */
void vertex_flush_list(struct context *ctx);
