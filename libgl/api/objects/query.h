/* Query objects, which count samples, primitives or nanoseconds. */
#pragma once

#include "api/base/names.h"

/* One query of each kind can be active at a time. */
enum query_kind {
    QUERY_SAMPLES,
    QUERY_PRIMITIVES_GENERATED,
    QUERY_PRIMITIVES_WRITTEN,
    QUERY_TIME,
    QUERY_KIND_COUNT
};

struct query_target {
    GLenum name;
    enum query_kind kind;
    bool boolean;
};

struct query {
    struct object object;
    const struct query_target *target;
    struct counter *counter;
};
