/* A geometry kernel: a shader that builds the epilogue wherever it emits a vertex. */
#include "base/assert.h"
#include "kernels/epilogue.h"
#include "kernels/position.h"

struct geometry_builder {
    struct shader_builder base;
    struct geometry_shape shape;
    const struct epilogue_request *epilogue;
    struct vertex_layout layout;
    ir_variable emitted;      /* the number of vertices so far */
    ir_variable begins_strip; /* MARK_BEGINS_STRIP if the next vertex does, else 0 */
    struct vertex_outputs outputs;
};

static struct geometry_builder *geometry_builder(struct shader_builder *s)
{
    ASSERT(s->stage == STAGE_GEOMETRY);
    return CONTAINER_OF(s, struct geometry_builder, base);
}

static ir_value load_input(struct shader_builder *s, unsigned vertex, unsigned slot)
{
    ASSERT(vertex < geometry_input_vertices(geometry_builder(s)->shape.input) && slot < INPUT_SLOT_COUNT);
    return ir_load_plane(s->b, geometry_input_row(vertex, slot) * VERTEX_SLOT_BYTES);
}

static struct ir_vector load_input_vector(struct shader_builder *s, unsigned vertex, unsigned first)
{
    struct ir_vector vector;
    for (unsigned i = 0; i < 4; i++)
        vector.c[i] = load_input(s, vertex, first + i);
    return vector;
}

struct ir_vector shader_input_position(struct shader_builder *s, unsigned vertex)
{
    struct ir_vector position = load_input_vector(s, vertex, SLOT_X);
    position_inherit_gap(s->b, position, load_input(s, vertex, SLOT_GAP));
    return position;
}

struct ir_vector shader_input_clip_vertex(struct shader_builder *s, unsigned vertex)
{
    return load_input_vector(s, vertex, SLOT_VARYINGS + VARYING_CLIP_VERTEX);
}

ir_value shader_input_point_size(struct shader_builder *s, unsigned vertex)
{
    return load_input(s, vertex, INPUT_SLOT_POINT_SIZE);
}

ir_value shader_input_varying(struct shader_builder *s, unsigned vertex, unsigned varying)
{
    return load_input(s, vertex, SLOT_VARYINGS + varying);
}

ir_value shader_input_primitive_id(struct shader_builder *s)
{
    return ir_load_plane(s->b, ROW_PRIMITIVE_ID * VERTEX_SLOT_BYTES);
}

ir_value shader_geometry_invocation(struct shader_builder *s)
{
    return ir_load_plane(s->b, ROW_INVOCATION * VERTEX_SLOT_BYTES);
}

/* All lanes store, but only those of the mask move on. The others overwrite that vertex or drop it. */
void shader_emit_vertex(struct shader_builder *s, unsigned stream, ir_value mask)
{
    struct geometry_builder *g = geometry_builder(s);
    ASSERT(stream < MAX_VERTEX_STREAMS && (!stream || g->shape.output == GEOMETRY_OUT_POINTS));
    struct ir_builder *b = s->b;
    const struct emission emission = {g->shape, ir_get(b, g->emitted)};
    ir_value begins_strip = ir_get(b, g->begins_strip);

    emission_store(b, &emission, SLOT_MARK, ir_or(b, begins_strip, ir_int(b, stream)));
    struct vertex_layout layout = epilogue_build(b, g->epilogue, &g->outputs, &emission);
    ASSERT(!g->layout.slot_count || g->layout.slot_count == layout.slot_count || ir_failed(b));
    g->layout = layout;
    g->outputs = (struct vertex_outputs){0};

    ir_value next = ir_umin(b, ir_iadd(b, emission.vertex, ir_int(b, 1)), ir_int(b, g->shape.max_vertices));
    ir_set(b, g->emitted, ir_select(b, mask, next, emission.vertex));
    ir_set(b, g->begins_strip, ir_select(b, mask, ir_int(b, 0), begins_strip));
}

void shader_end_primitive(struct shader_builder *s, ir_value mask)
{
    ir_variable begins_strip = geometry_builder(s)->begins_strip;
    ir_set(s->b, begins_strip,
           ir_select(s->b, mask, ir_int(s->b, MARK_BEGINS_STRIP), ir_get(s->b, begins_strip)));
}

static void note_input(void *data, uint32_t offset)
{
    struct geometry_info *info = data;
    unsigned row = offset / VERTEX_SLOT_BYTES;
    if (row < ROW_INPUTS)
        return;
    unsigned vertex = (row - ROW_INPUTS) / INPUT_SLOT_COUNT, slot = (row - ROW_INPUTS) % INPUT_SLOT_COUNT;
    info->inputs[slot] |= BIT(vertex);
    if (slot - SLOT_VARYINGS < VARYING_COUNT)
        varying_set_add(&info->varyings, slot - SLOT_VARYINGS);
}

struct ir_program *kernel_build_geometry(const struct shader_key *key,
                                         const struct epilogue_request *epilogue,
                                         struct vertex_layout *layout, struct geometry_info *info)
{
    const struct shader *shader = key->shader;
    struct ir_builder *b = ir_builder_create();
    if (!b)
        return NULL;

    epilogue_begin(b, &epilogue->key);
    struct geometry_builder g = {
        .base = {.b = b, .stage = STAGE_GEOMETRY, .key = key, .outputs = &g.outputs},
        .shape = shader->geometry,
        .epilogue = epilogue,
    };
    g.base.live = ir_block_mask(b, 0);
    g.emitted = ir_variable_create(b, ir_int(b, 0));
    g.begins_strip = ir_variable_create(b, ir_int(b, MARK_BEGINS_STRIP));
    bool built = shader->build(shader, &g.base, b);
    if (built)
        ir_store_plane(b, ROW_EMITTED * VERTEX_SLOT_BYTES, ir_get(b, g.emitted), ir_bool(b, true));

    struct ir_program *program = shader_builder_finish(&g.base, built);
    *layout = g.layout;
    *info = (struct geometry_info){.shape = g.shape};
    if (program)
        ir_program_visit_loads(program, note_input, info);
    return program;
}
