/* Textures made from a window system's pixels. */
#pragma once

#include "core/resource.h"

struct context;

/*
 * Redefines level 0 of the active unit's 2D texture as a copy of a complete FORMAT_BGRA8 image, or with NULL
 * as empty. False when memory runs out or the texture is immutable.
 */
bool texture_copy_surface(struct context *ctx, const struct image *image, bool alpha);
