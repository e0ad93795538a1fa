/* Query objects, which count samples or primitives. */
#pragma once

#include "api/base/gl.h"

/* One query of each kind can be active at a time. */
enum query_kind { QUERY_SAMPLES, QUERY_PRIMITIVES_GENERATED, QUERY_PRIMITIVES_WRITTEN, QUERY_KIND_COUNT };

/* Adds to the active query of that kind, if there is one. */
void query_add_primitives(struct context *ctx, enum query_kind kind, uint64_t count);
