/* Evaluators (OpenGL 2.1, section 5.1). */
#pragma once

#include "api/state/context.h"

/* The control points, with the components that the target lacks taken from (0, 0, 0, 1). */
const vec4 *eval_points(const struct eval_map *map, enum eval_target target);
