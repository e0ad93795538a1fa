#include "kernels/epilogue.h"

#include "base/assert.h"
#include "kernels/position.h"

static struct vertex_outputs *outputs_of(struct shader_builder *s)
{
    ASSERT(s->outputs);
    return s->outputs;
}

void shader_write_position(struct shader_builder *s, struct ir_vector position)
{
    outputs_of(s)->position = position;
}

void shader_write_clip_vertex(struct shader_builder *s, struct ir_vector eye)
{
    outputs_of(s)->clip_vertex = eye;
}

void shader_write_point_size(struct shader_builder *s, ir_value size)
{
    outputs_of(s)->point_size = size;
}

void shader_write_varying(struct shader_builder *s, unsigned varying, ir_value value)
{
    ASSERT(varying < VARYING_COUNT);
    outputs_of(s)->varyings[varying] = value;
}

void shader_stream_word(struct shader_builder *s, ir_value value, bool is_color)
{
    struct vertex_outputs *outputs = outputs_of(s);
    ASSERT(outputs->streamed_count < MAX_STREAMED_WORDS);
    outputs->streamed[outputs->streamed_count++] = (struct streamed_word){value, is_color};
}

struct epilogue {
    struct ir_builder *b;
    const struct epilogue_key *key;
    const struct vertex_outputs *outputs;
    const struct emission *emission;
    struct ir_vector position;
    struct vertex_layout layout;
};

static uint16_t append_slot(struct epilogue *e, ir_value value)
{
    ASSERT(e->layout.slot_count < MAX_VERTEX_SLOTS);
    if (e->emission)
        emission_store(e->b, e->emission, e->layout.slot_count, value);
    else
        ir_store_plane(e->b, e->layout.slot_count * VERTEX_SLOT_BYTES, value, ir_bool(e->b, true));
    return e->layout.slot_count++;
}

/* With flat shading, an unclamped colour can reach a float target bit for bit. */
static ir_value clamp_color(const struct epilogue *e, ir_value channel)
{
    return e->key->unclamped_colors ? ir_expose_bits(e->b, channel) : build_saturate(e->b, channel);
}

static struct ir_vector clip_vertex(const struct epilogue *e)
{
    return e->outputs->clip_vertex.c[0] ? e->outputs->clip_vertex : e->position;
}

/* A back colour that is not written is the front one, and any other built-in vector is (0, 0, 0, 1). */
static ir_value varying_value(const struct epilogue *e, unsigned varying)
{
    if (varying == VARYING_CLIP_W)
        return e->position.c[3];
    if (varying - VARYING_CLIP_VERTEX < 4)
        return clip_vertex(e).c[varying - VARYING_CLIP_VERTEX];
    bool is_color = varying_is_color(varying),
         is_distance = varying >= VARYING_CLIP_DISTANCE && varying < VARYING_CULL_DISTANCE + MAX_CLIP_PLANES;
    ir_value value = e->outputs->varyings[varying];
    if (!value && is_color && varying >= VARYING_BACK_COLOR)
        value = e->outputs->varyings[varying - VARYING_BACK_COLOR];
    if (!value)
        return ir_float(e->b, varying < VARYING_GENERIC && !is_distance && varying % 4 == 3);
    return is_color ? clamp_color(e, value) : value;
}

/* A stage that writes any distance itself has no use for the planes. */
static ir_value clip_distance(const struct epilogue *e, unsigned plane)
{
    for (unsigned i = 0; i < MAX_CLIP_PLANES; i++) {
        if (e->outputs->varyings[VARYING_CLIP_DISTANCE + i])
            return varying_value(e, VARYING_CLIP_DISTANCE + plane);
    }
    return vector_dot(e->b, vector_load(e->b, uniform_vector(BANK_CLIP_PLANES, plane), 4), clip_vertex(e), 4);
}

static void append_clip_distances(struct epilogue *e)
{
    e->layout.clip_distances = e->layout.slot_count;
    e->layout.clip_count = __builtin_popcount(e->key->clip_planes);
    FOR_EACH_BIT(plane, e->key->clip_planes)
        append_slot(e, clip_distance(e, plane));
}

static void append_cull_planes(struct epilogue *e)
{
    struct ir_builder *b = e->b;
    ir_value planes = IR_NONE, none = ir_int(b, 0);
    for (unsigned i = 0; i < MAX_CLIP_PLANES; i++) {
        ir_value distance = e->outputs->varyings[VARYING_CULL_DISTANCE + i];
        if (distance)
            planes = ir_or(b, planes ? planes : none,
                           ir_select(b, ir_flt(b, distance, ir_float(b, 0)), ir_int(b, BIT(i)), none));
    }
    if (planes)
        e->layout.cull_planes = append_slot(e, planes);
}

static void append_streamed_words(struct epilogue *e)
{
    e->layout.streamed = e->layout.slot_count;
    for (unsigned i = 0; i < e->outputs->streamed_count; i++) {
        struct streamed_word word = e->outputs->streamed[i];
        append_slot(e, ir_expose_bits(e->b, word.is_color ? clamp_color(e, word.value) : word.value));
    }
}

void epilogue_begin(struct ir_builder *b, const struct epilogue_key *key)
{
    position_begin(b, key->has_projection);
}

struct vertex_layout epilogue_build(struct ir_builder *b, const struct epilogue_request *request,
                                    const struct vertex_outputs *outputs, const struct emission *emission)
{
    const struct epilogue_key *key = &request->key;
    struct epilogue e = {
        .b = b,
        .key = key,
        .outputs = outputs,
        .emission = emission,
        .position = outputs->position.c[0] ? outputs->position : vector_constant(b, 0, 0, 0, 0),
        .layout = {.slot_count = SLOT_X},
    };
    for (unsigned i = 0; i < 4; i++)
        append_slot(&e, e.position.c[i]);
    append_slot(&e, position_gap(b, e.position));
    for (unsigned varying = 0; varying < VARYING_COUNT; varying++)
        if (varying_set_has(&request->varyings, varying))
            append_slot(&e, varying_value(&e, varying));

    if (key->point_sizes && outputs->point_size)
        e.layout.point_size = append_slot(&e, outputs->point_size);
    if (key->edge_flags && outputs->edge_flag)
        e.layout.edge_flag = append_slot(&e, outputs->edge_flag);
    if (outputs->varyings[VARYING_LAYER])
        e.layout.layer = append_slot(&e, outputs->varyings[VARYING_LAYER]);
    if (outputs->varyings[VARYING_VIEWPORT])
        e.layout.viewport = append_slot(&e, outputs->varyings[VARYING_VIEWPORT]);
    append_cull_planes(&e);
    if (key->clip_planes)
        append_clip_distances(&e);
    if (key->streams)
        append_streamed_words(&e);
    return e.layout;
}
