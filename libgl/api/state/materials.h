/* Materials (OpenGL 2.1, section 2.14). Those that follow the colour catch up with it only when something
 * looks. */
#pragma once

#include "api/state/general.h"

/* A bit for each enum material_property that a face and a `pname` stand for, or 0 if either is wrong. */
unsigned material_properties(GLenum face, GLenum pname);

static inline bool is_shininess(float value)
{
    return value >= 0 && value <= 128;
}

/* The properties that follow the colour now. */
static inline unsigned materials_following(const struct lighting_group *lighting)
{
    return lighting->color_material
               ? material_properties(lighting->color_material_face, lighting->color_material_mode)
               : 0;
}

/* Gives four floats to each of `properties`. */
void materials_store(struct context *ctx, unsigned properties, const void *vector);
/* Copies the current colour to the properties that glColorMaterial chose, whether or not that is enabled. */
void materials_take_color(struct context *ctx);
