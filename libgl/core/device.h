/*
 * The pipeline as the layer above sees it. A device queues work, and the thread pool carries it out.
 * One thread at a time uses a device. Calls that return bool give false when memory runs out.
 */
#pragma once

#include "core/pipeline.h"
#include "core/queue/task.h"

struct device;

struct device *device_create(void);
void device_destroy(struct device *device);

/*
 * The listener hears of trouble in queued work that is no error, such as an endless loop. It is called on the
 * device's thread, at the end of the next flush, finish or sync. It may be NULL.
 */
typedef void (*device_listener)(void *data, const char *message);
void device_set_listener(struct device *device, device_listener listener, void *data);

enum topology {
    TOPOLOGY_POINTS,
    TOPOLOGY_LINES,
    TOPOLOGY_LINE_LOOP,
    TOPOLOGY_LINE_STRIP,
    TOPOLOGY_TRIANGLES,
    TOPOLOGY_TRIANGLE_STRIP,
    TOPOLOGY_TRIANGLE_FAN,
    TOPOLOGY_QUADS,
    TOPOLOGY_QUAD_STRIP,
    TOPOLOGY_POLYGON,
    TOPOLOGY_LINES_ADJACENCY,
    TOPOLOGY_LINE_STRIP_ADJACENCY,
    TOPOLOGY_TRIANGLES_ADJACENCY,
    TOPOLOGY_TRIANGLE_STRIP_ADJACENCY,
    TOPOLOGY_PATCHES,
    TOPOLOGY_COUNT,
};

enum primitive_class { CLASS_POINT, CLASS_LINE, CLASS_POLYGON };

static inline enum primitive_class topology_class(enum topology topology)
{
    enum {
        LINES = BIT(TOPOLOGY_LINES) | BIT(TOPOLOGY_LINE_LOOP) | BIT(TOPOLOGY_LINE_STRIP) |
                BIT(TOPOLOGY_LINES_ADJACENCY) | BIT(TOPOLOGY_LINE_STRIP_ADJACENCY)
    };
    return topology == TOPOLOGY_POINTS ? CLASS_POINT : LINES >> topology & 1 ? CLASS_LINE : CLASS_POLYGON;
}

static inline bool topology_has_adjacency(enum topology topology)
{
    return topology >= TOPOLOGY_LINES_ADJACENCY && topology <= TOPOLOGY_TRIANGLE_STRIP_ADJACENCY;
}

/* No geometry shader takes quads or polygons. */
static inline bool geometry_takes(struct geometry_shape shape, enum topology topology)
{
    static const uint16_t topologies[GEOMETRY_INPUT_COUNT] = {
        [GEOMETRY_POINTS] = BIT(TOPOLOGY_POINTS),
        [GEOMETRY_LINES] = BIT(TOPOLOGY_LINES) | BIT(TOPOLOGY_LINE_LOOP) | BIT(TOPOLOGY_LINE_STRIP),
        [GEOMETRY_TRIANGLES] =
            BIT(TOPOLOGY_TRIANGLES) | BIT(TOPOLOGY_TRIANGLE_STRIP) | BIT(TOPOLOGY_TRIANGLE_FAN),
        [GEOMETRY_LINES_ADJACENCY] = BIT(TOPOLOGY_LINES_ADJACENCY) | BIT(TOPOLOGY_LINE_STRIP_ADJACENCY),
        [GEOMETRY_TRIANGLES_ADJACENCY] =
            BIT(TOPOLOGY_TRIANGLES_ADJACENCY) | BIT(TOPOLOGY_TRIANGLE_STRIP_ADJACENCY),
    };
    return topologies[shape.input] >> topology & 1;
}

static inline enum primitive_class geometry_output_class(struct geometry_shape shape)
{
    return shape.output == GEOMETRY_OUT_POINTS       ? CLASS_POINT
           : shape.output == GEOMETRY_OUT_LINE_STRIP ? CLASS_LINE
                                                     : CLASS_POLYGON;
}

/* The tessellator makes separate points, lines or triangles. */
static inline enum topology tessellated_topology(struct tessellation_shape shape)
{
    return shape.point_mode                  ? TOPOLOGY_POINTS
           : shape.domain == DOMAIN_ISOLINES ? TOPOLOGY_LINES
                                             : TOPOLOGY_TRIANGLES;
}

static inline unsigned class_vertex_count(enum primitive_class primitive_class)
{
    return primitive_class + 1;
}

/* `count` vertices or indices from `first`. Those left over after the last whole primitive are ignored. */
struct draw_range {
    enum topology topology;
    uint32_t first, count;
    /* These two only number the primitives, for gl_PrimitiveID. */
    uint32_t run;     /* if several ranges were joined: the vertices of each; else 0 */
    uint32_t earlier; /* if a range was cut: the points, lines, triangles or patches before this part */
};

/* Where the vertices of each point, line or triangle are written, unclipped. */
struct stream_output {
    struct stream_buffer {
        struct storage *storage;
        size_t offset;
        struct stream_layout layout;
    } buffers[MAX_STREAM_BUFFERS];
    unsigned buffer_count;
    uint64_t primitives[MAX_VERTEX_STREAMS]; /* no more than this are written */
};

static inline size_t stream_bytes(const struct stream_layout *layout, enum primitive_class class,
                                  uint64_t primitives)
{
    return primitives * class_vertex_count(class) * layout->stride * sizeof(uint32_t);
}

/* What the stages before the rasterizer have done. */
enum statistic {
    STATISTIC_VERTEX_RUNS,
    STATISTIC_EVALUATION_RUNS,
    STATISTIC_GEOMETRY_RUNS,
    STATISTIC_CLIPPING_INPUTS,
    STATISTIC_CLIPPING_OUTPUTS, /* those that are not wholly outside one plane */
    STATISTIC_COUNT,
};

/* The points, lines or triangles that each vertex stream has had, and those of them that were written. */
struct primitive_tally {
    uint64_t generated[MAX_VERTEX_STREAMS], written[MAX_VERTEX_STREAMS];
    uint64_t statistics[STATISTIC_COUNT];
};

struct draw_call {
    const struct draw_range *ranges; /* all of one class; copied */
    size_t range_count;
    const void *indices; /* of any alignment; the caller has checked the ranges against their size */
    unsigned index_size; /* 1, 2 or 4 bytes, or 0 without indices */
    int32_t base_vertex;
    uint32_t instance_count;
    const struct stream_output *stream; /* or NULL; copied */
    /* A call that streams through an optional stage must have one. The call then waits for its geometry. */
    struct primitive_tally *tally;
    bool borrowed;        /* some array is in no resource, so it must be read before the call returns */
    bool keeps_diagonals; /* quads are cut the same way under either pixel map */
};

/* Points, lines or triangles, in all instances. Patches count for none. */
uint64_t draw_call_primitive_count(const struct draw_call *call);

enum draw_kind {
    DRAW_PRIMITIVES,
    DRAW_PIXELS,
    DRAW_INTERCEPT,
    DRAW_RASTER_POSITION, /* intercepted, and with no stage after the vertex stage */
    DRAW_STREAM_OUT,
};

/* A bit for each optional stage that such a draw runs. */
static inline unsigned draw_optional_stages(const struct pipeline *pipeline, enum draw_kind kind)
{
    return kind == DRAW_PIXELS || kind == DRAW_RASTER_POSITION ? 0 : pipeline->optional_stages;
}

static inline bool draw_makes_fragments(enum draw_kind kind)
{
    return kind == DRAW_PRIMITIVES || kind == DRAW_PIXELS;
}

/*
 * Finds the kernels for the pipeline's keys and tells which banks they read. The caller brings those up to
 * date, then draws. The vertex key is ignored for pixel rectangles, and the fragment key without fragments.
 */
bool device_prepare(struct device *device, struct pipeline *pipeline, enum draw_kind kind, uint64_t *banks);

/* `kind` is DRAW_PRIMITIVES, or DRAW_STREAM_OUT for a call that only streams, stores or keeps a tally. */
bool device_draw(struct device *device, struct pipeline *pipeline, enum draw_kind kind,
                 const struct draw_call *call);

/* Fragments at one depth and with one set of varyings, for the calls that draw images. */
struct pixel_rect {
    struct rect rect;
    /* The image position (primitive_record.local): `source` at the centre of (x0, y0), and its `step`. */
    double source[2], step[2];
    double depth;
    const float *varyings; /* VARYING_COUNT of them */
};

bool device_draw_pixels(struct device *device, struct pipeline *pipeline, const struct pixel_rect *pixels);

/* For each attachment, a pixel in its format and the bits of it to write. */
struct clear {
    uint32_t values[ATTACHMENT_COUNT][MAX_PIXEL_WORDS];
    uint32_t masks[ATTACHMENT_COUNT][MAX_PIXEL_WORDS];
};

/* Clears all layers of the pipeline's target within its scissor. It needs no device_prepare(). */
bool device_clear(struct device *device, struct pipeline *pipeline, const struct clear *clear);

/* A vertex after clipping, for feedback, selection and the raster position. */
struct intercepted_vertex {
    double window[3];  /* the specification's values */
    double snapped[2]; /* where a point there lands */
    float clip_w;
    float varyings[VARYING_GENERIC]; /* with flat shading and two-sided colour not applied */
};

struct intercepted_primitive {
    const struct intercepted_vertex *vertices; /* 1 for a point, 2 for a line, more for a polygon */
    unsigned count;
    const struct intercepted_vertex *provoking; /* only its varyings are set */
    bool back_facing;
    bool resets_stipple;
};

typedef void (*intercept_sink)(void *data, const struct intercepted_primitive *primitive);

/* Transforms, clips, culls and applies the fill modes at once, on this thread, and draws nothing. */
bool device_intercept(struct device *device, struct pipeline *pipeline, enum draw_kind kind,
                      const struct draw_call *call, intercept_sink sink, void *data);

/* The work groups of a compute shader. */
struct dispatch_call {
    uint32_t counts[3];
    /* If it is not NULL, the counts are read from here when the work starts. */
    struct storage *arguments;
    size_t offset;
};

/* As device_prepare(), for the compute stage. */
bool device_prepare_dispatch(struct device *device, struct pipeline *pipeline, uint64_t *banks);
bool device_dispatch(struct device *device, struct pipeline *pipeline, const struct dispatch_call *call);
/* Orders what the shaders of earlier draws store, or read, before what those of later draws do. */
void device_memory_barrier(struct device *device);

/* Queues a task, behind the work that it has a hazard with. It cannot fail. */
void device_queue_task(struct device *device, const struct task *task);
/* The same, but it runs the task now if no work is in its way. */
void device_run_task(struct device *device, const struct task *task);
/* Copies bytes between ranges that do not overlap: now if no work is in the way, and else as a task. */
void device_copy(struct device *device, struct storage *to, size_t to_offset, struct storage *from,
                 size_t from_offset, size_t size);

/* Orders the counter behind all that ended before it, so that their results become known in turn. */
void device_end_count(struct device *device, struct counter *counter);
/*
 * Flushes. When all that work is done, the counter becomes the clock's nanoseconds less its own value. So one
 * stamp on a new counter gives the time, and a second one the time since.
 */
void device_stamp(struct device *device, struct counter *counter);

/*
 * Waits for the work that this access would disturb: the device's own, and what others have flushed. Call it
 * before the CPU touches any storage.
 */
void device_sync(struct device *device, struct resource *resource, enum access access);
/* True if reading the resource would not wait. Otherwise it flushes, so that one day it is. */
bool device_poll(struct device *device, const struct resource *resource);

/* What device_sync() would wait for before a write. */
struct obstacle {
    bool writes;       /* the work writes the resource, so that even a read would wait */
    size_t primitives; /* if it is only geometry of the open scene, about how much; else SIZE_MAX */
};

struct obstacle device_obstacle(const struct device *device, const struct resource *resource);
/* Releases a storage that has been replaced, and counts it against the bound on what queued work keeps. */
void device_release_replaced(struct device *device, struct storage *storage);

/* Returns at once, and all work so far then completes by itself. With no worker thread, it completes it. */
struct fence device_flush(struct device *device);
/* Makes the device's later fences pass only after this one. */
void device_follow(struct device *device, struct fence fence);
/* Completes all the device's work. False if some was dropped for lack of memory since the last call. */
bool device_finish(struct device *device);
/* True if work has been dropped for lack of memory, and that has not been told yet. It does not wait. */
bool device_take_dropped_work(struct device *device);
