/* The pipeline for bitmaps and pixel rectangles. Both calls are false after an error. */
#pragma once

#include "api/state/context.h"

bool pixel_rect_prepare(struct context *ctx, struct pixel_source_key key);
/* The uniforms point into the storages, either of which may be NULL. */
bool pixel_rect_draw(struct context *ctx, struct pixel_rect *rect, const struct pixel_source_uniforms *source,
                     struct storage *first, struct storage *second);
