/* The state of vertices on their way in: current values, arrays, evaluators, and the render modes. */
#pragma once

#include "api/objects/query.h"
#include "api/objects/transform_feedback.h"
#include "api/objects/vertex_array.h"
#include "kernels/uniforms.h"

enum { MAX_EVAL_ORDER = 30, MAX_NAME_STACK_DEPTH = 64, SUGGESTED_DRAW_SIZE = 1 << 20, STREAM_CHUNKS = 16 };

/* The value of an attribute. As a vector it moves in one piece. */
typedef float vec4 __attribute__((vector_size(16), aligned(4), may_alias));

/* The value has the doubles' bits. */
static inline vec4 vec4_of_doubles(double x, double y)
{
    typedef double two_doubles __attribute__((vector_size(sizeof(vec4))));
    return (vec4)(two_doubles){x, y};
}

static inline uint64_t attribute_bit(unsigned attribute)
{
    return 1ull << attribute;
}

/* Generic attribute 0 is the position (OpenGL 2.1, section 2.7). */
static inline unsigned generic_attribute(GLuint index)
{
    return index ? ATTRIBUTE_GENERIC + index : ATTRIBUTE_POSITION;
}

struct raster_position {
    bool valid;
    double window[3];  /* the specification's values */
    double snapped[2]; /* where images start: these decide pixels */
    float clip_w, index;
    float varyings[VARYING_COUNT]; /* as struct pixel_rect takes them */
};

/* Vertices that the driver has assembled: a vec4 for each attribute, in order, the position first. */
struct bundle_format {
    uint64_t attributes;
    bool homogeneous; /* some position has a w other than 1 */
};

/* Memory for data that one draw uses: a ring of storages, which bounds what queued draws can hold. */
struct stream {
    struct storage *chunks[STREAM_CHUNKS];
    unsigned current;
    size_t used;
};

/* The vertices between glBegin and glEnd, and those of earlier pairs that have not been drawn yet. */
struct immediate {
    vec4 *next;  /* where the next vertex goes */
    vec4 *limit; /* it fits if `next` is below this; NULL outside glBegin */
    struct bundle_format format;
    unsigned width;                 /* the number of attributes in the format */
    uint8_t slots[ATTRIBUTE_COUNT]; /* and which they are */
    uint32_t count;                 /* of vertices */

    struct storage *storage; /* the stream's, or one of its own for a primitive that outgrew that */
    bool owns_storage;
    vec4 *start, *end;

    unsigned late_materials; /* a bit for each property whose current value takes effect at glEnd */

    struct draw_range open; /* the primitive between glBegin and glEnd, without its count */
    struct draw_range *ranges;
    size_t range_count, range_capacity;
};

/* Vertices start out with a position alone. */
static inline void immediate_reset_format(struct immediate *immediate)
{
    immediate->format = (struct bundle_format){.attributes = attribute_bit(ATTRIBUTE_POSITION)};
    immediate->width = 1;
}

/* The calls that the open display list has received since its last entry. */
struct recording {
    struct recorded_call *calls;
    size_t count, capacity;
    bool inside_begin;
};

/* What the pipeline fetches from at present. */
struct fetch_state {
    struct array_uniforms uniforms[ATTRIBUTE_COUNT];
    uint64_t attributes;         /* those that have an array in the key */
    struct bundle_format bundle; /* no attributes unless the key is for a bundle */
    bool arrays_bound;           /* the key and the rest of this are up to date for the vertex arrays */
    uint32_t client_arrays;      /* those in no buffer */
    uint32_t base_instance;      /* of the draw in progress */
    bool reads_parameters;       /* the vertex kernel reads BANK_DRAW, which is this: */
    uint32_t parameters[DRAW_PARAMETER_COUNT];
    unsigned buffer_count; /* the buffers lead pipeline.arrays */
};

struct restart_state {
    bool enabled;
    bool fixed; /* the index is the highest of its type; this wins over `enabled` */
    GLuint index;
    struct draw_range *ranges;
    size_t range_capacity;
};

enum eval_target {
    EVAL_COLOR_4,
    EVAL_INDEX,
    EVAL_NORMAL,
    EVAL_TEXTURE_COORD_1,
    EVAL_TEXTURE_COORD_2,
    EVAL_TEXTURE_COORD_3,
    EVAL_TEXTURE_COORD_4,
    EVAL_VERTEX_3,
    EVAL_VERTEX_4,
    EVAL_MAP_COUNT,
};

struct eval_axis {
    GLint steps; /* a map's order, or a grid's number of parts */
    float low, high;
};

struct eval_map {
    struct eval_axis u, v;
    vec4 *points; /* u.steps rows of v.steps; NULL for the initial point */
};

struct eval_grids {
    struct eval_axis line, u, v;
};

struct eval_state {
    struct eval_map maps[2][EVAL_MAP_COUNT]; /* of one dimension, and of two */
    uint16_t enabled[2];                     /* a bit for each map */
    bool auto_normal;
    struct eval_grids grids;
};

struct feedback_state {
    GLfloat *buffer;
    GLsizei size;
    GLenum type;
    bool has_buffer;
    size_t count; /* goes on past the size */
};

struct selection_state {
    GLuint *buffer;
    GLsizei size;
    bool has_buffer;
    size_t count; /* goes on past the size */
    size_t hits;
    GLuint names[MAX_NAME_STACK_DEPTH];
    unsigned depth;
    bool hit;
    double nearest, farthest;
};

struct patch_state {
    unsigned vertices;
    struct patch_levels levels;
    float bounding_box[8]; /* a hint, which nothing needs */
};

struct vertex_state {
    /* By enum attribute. A material property is here only while immediate.format has it. */
    vec4 current[ATTRIBUTE_COUNT];
    struct immediate immediate;
    struct stream stream;
    struct recording recording;
    struct fetch_state fetch;
    struct restart_state restart;
    struct patch_state patch;

    struct vertex_array_object *vao, *default_vao;
    struct buffer *buffers[BUFFER_TARGET_COUNT];
    struct buffer_range uniform_buffers[MAX_UNIFORM_BUFFER_BINDINGS];
    struct buffer_range storage_buffers[MAX_STORAGE_BUFFER_BINDINGS];
    struct buffer_range atomic_buffers[MAX_ATOMIC_BUFFER_BINDINGS];
    unsigned client_unit; /* of glClientActiveTexture, counted from 0 */
    GLint lock_first, lock_count;

    struct raster_position raster;
    GLenum render_mode;
    struct feedback_state feedback;
    struct selection_state selection;
    struct eval_state eval;
    struct query *queries[QUERY_KIND_COUNT]; /* the active ones, or NULL */
    uint32_t active_queries;                 /* a bit for each of those */
    struct transform_feedback *transform_feedback, *default_transform_feedback;
};

bool vertex_init(struct context *ctx);
void vertex_destroy(struct context *ctx);

/* Takes a buffer, or with NULL any, off the context's own binding points. */
void vertex_unbind_buffer(struct vertex_state *vertex, const struct buffer *buffer);

/* Adds to the active query of that kind, if there is one. */
void query_add_primitives(struct context *ctx, enum query_kind kind, uint64_t count);

/*
 * Reports a bitmap or a pixel rectangle, at a valid raster position, with `token` as its feedback token. True
 * if nothing is to be drawn, because of the render mode or of state_discards_pixels().
 */
bool vertex_intercept_pixels(struct context *ctx, GLenum token);
/* Advances a valid raster position, for glBitmap. */
void vertex_move_raster(struct context *ctx, float x, float y);

/* For queries.def and commands.txt. */

/* How many values glPatchParameterfv takes, or 0 for a wrong name. */
static inline unsigned patch_value_count(GLenum pname)
{
    return pname == GL_PATCH_DEFAULT_OUTER_LEVEL ? 4 : pname == GL_PATCH_DEFAULT_INNER_LEVEL ? 2 : 0;
}

/* The bytes that glMap1 or glMap2 reads, or 0 for wrong arguments. */
size_t eval_source_bytes(GLuint dimensions, GLenum target, GLenum type, GLint ustride, GLint uorder,
                         GLint vstride, GLint vorder);
/* The attribute of an array like GL_COLOR_ARRAY, or ATTRIBUTE_COUNT. */
unsigned client_array_slot(const struct vertex_state *vertex, GLenum name);

static inline bool client_array_enabled(const struct vertex_state *vertex, GLenum name)
{
    return vertex->vao->state.enabled & attribute_bit(client_array_slot(vertex, name));
}

/* The name of the buffer that an attribute's array lies in. */
static inline GLuint array_buffer_name(const struct vertex_array_state *state, unsigned slot)
{
    return buffer_name(state->bindings[state->attributes[slot].binding].buffer);
}

static inline GLint array_size(const struct array_attribute *array)
{
    if (array->format.type == ELEMENT_FLOAT_10_11_11)
        return 3;
    return array->format.bgra ? GL_BGRA : array->format.size;
}

static inline const float *current_floats(const struct vertex_state *vertex, unsigned attribute)
{
    return (const float *)&vertex->current[attribute];
}

/* The attribute of a texture unit's enum. A wrong one is undefined but no error (OpenGL 2.1, section 2.7). */
static inline GLuint texcoord_attribute(GLenum texture)
{
    return ATTRIBUTE_TEXCOORD + texture % MAX_TEXTURE_COORDS;
}
