/* Evaluators (section 5.1). */
#pragma once

#include "api/state/context.h"

void eval_init(struct eval_state *eval);
void eval_destroy(struct eval_state *eval);

/* The control points, with the components that the target lacks taken from (0, 0, 0, 1). */
const vec4 *eval_points(const struct eval_map *map, enum eval_target target);
