/* Copying between framebuffers, with scaling, flipping, conversion and the resolving of samples. */
#pragma once

#include "api/objects/framebuffer.h"

/* Any two corners, in any order. */
struct stretch_box {
    GLint x[2], y[2];
};

/* Copies each buffer that both views have, within the scissor box. False when memory runs out. */
bool stretch_buffers(struct context *ctx, const struct framebuffer_view *from, struct stretch_box source,
                     const struct framebuffer_view *to, struct stretch_box destination, bool linear);
