/* The general way from clip space to setup, or to the sink that intercepts it. */
#pragma once

#include "core/setup/setup.h"

/* Clips one of the assembly's primitives. A triangle is then culled, and drawn in its face's fill mode. */
void draw_clipped(struct geometry *geometry, unsigned primitive);
