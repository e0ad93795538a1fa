/* What deleting a texture needs of the image units. */
#pragma once

#include "api/state/context.h"

/* Resets each unit that has the texture. */
void image_units_unbind(struct context *ctx, const struct texture *texture);
