/* Query objects, which count samples, primitives, invocations or nanoseconds. */
#pragma once

#include "api/base/names.h"
#include "core/device.h"

/* One query of each kind can be active at a time. */
enum query_kind {
    /* Queued work adds to the first three. */
    QUERY_SAMPLES,
    QUERY_FRAGMENT_RUNS,
    QUERY_COMPUTE_RUNS,
    QUERY_TIME,
    /* From here on, they count what draws make. To the first three, add a vertex stream. */
    QUERY_PRIMITIVES_GENERATED,
    QUERY_PRIMITIVES_WRITTEN = QUERY_PRIMITIVES_GENERATED + MAX_VERTEX_STREAMS,
    QUERY_STREAM_OVERFLOW = QUERY_PRIMITIVES_WRITTEN + MAX_VERTEX_STREAMS,
    QUERY_OVERFLOW = QUERY_STREAM_OVERFLOW + MAX_VERTEX_STREAMS,
    QUERY_VERTICES_SUBMITTED,
    QUERY_PRIMITIVES_SUBMITTED,
    QUERY_CONTROL_PATCHES,
    QUERY_GEOMETRY_OUTPUTS,
    QUERY_STATISTICS, /* Add an enum statistic. */
    QUERY_KIND_COUNT = QUERY_STATISTICS + STATISTIC_COUNT
};

struct query_target {
    GLenum name;
    enum query_kind kind;
    bool boolean;
    bool per_stream;
    enum stage stage; /* which a context needs for it */
};

struct query {
    struct object object;
    const struct query_target *target;
    struct counter *counter;
    bool active;
    enum query_kind kind; /* while it is active */
};
