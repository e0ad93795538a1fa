/* What the commands on a fixed-function texture unit share. */
#pragma once

#include "api/base/translate.h"
#include "api/state/context.h"

static inline bool check_coordinate_unit(struct context *ctx)
{
    REQUIRE_OR(false, ctx->texture.active_unit < MAX_TEXTURE_COORDS, GL_INVALID_OPERATION,
               "the active unit %u has no texture coordinates", ctx->texture.active_unit);
    return true;
}
