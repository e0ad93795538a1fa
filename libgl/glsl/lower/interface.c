/* This file takes a stage's inputs from the kernel around it, and hands over its outputs. */
#include "glsl/lower/lower.h"

static void load_attribute(struct lowering *l, const struct global *global, enum attribute first,
                           ir_value *values)
{
    const struct glsl_type *type = type_without_arrays(global->variable.type);
    if (type_is_64bit(type)) {
        for (unsigned i = 0, column = 2 * type->rows; i < global->size; i++)
            values[i] = shader_attribute_word(l->s, first - ATTRIBUTE_GENERIC + i / column, i % column);
        return;
    }
    for (unsigned i = 0; i < global->size / type->rows; i++) {
        struct ir_vector column =
            shader_attribute(l->s, first + i == ATTRIBUTE_GENERIC ? ATTRIBUTE_POSITION : first + i);
        memcpy(values + i * type->rows, column.c + global->variable.layout.component,
               type->rows * sizeof(*values));
    }
}

static ir_value load_input_word(struct lowering *l, const struct global *global, unsigned word)
{
    const struct variable *variable = &global->variable;
    switch (global->role) {
    case ROLE_VARYING:
        return shader_varying_as(l->s, global_varying(global, word), variable->interpolation);
    case ROLE_FRAG_COORD:
        return shader_frag_coord(l->s, variable->layout.given & LAYOUT_UPPER_LEFT,
                                 variable->layout.given & LAYOUT_INTEGER_CENTERS)
            .c[word];
    case ROLE_SAMPLE_COUNT:
        return ir_int(l->b, shader_sample_count(l->s));
    case ROLE_SAMPLE_ID:
        return shader_sample_id(l->s);
    case ROLE_SAMPLE_POSITION:
        return ir_fadd(l->b, shader_sample_offset(l->s, shader_sample_id(l->s), word), ir_float(l->b, 0.5f));
    case ROLE_SAMPLE_MASK_IN:
        return shader_sample_mask(l->s);
    case ROLE_INVOCATION_NUMBER:
        return shader_invocation_number(l->s, variable->builtin->argument, word);
    case ROLE_HELPER:
        return ir_mnot(l->b, shader_live_mask(l->s));
    case ROLE_POINT_COORD:
        return shader_point_coord(l->s, word);
    case ROLE_PRIMITIVE_ID:
        return shader_varying_as(l->s, VARYING_PRIMITIVE_ID, INTERPOLATION_FLAT);
    case ROLE_DESTINATION:
        return shader_varying_as(l->s, global_varying(global, 0), INTERPOLATION_FLAT);
    case ROLE_DRAW_PARAMETER:
        return shader_draw_parameter(l->s, variable->builtin->argument);
    case ROLE_CONTROL_INVOCATION:
        return shader_control_invocation(l->s);
    case ROLE_PATCH_VERTICES:
        return shader_patch_vertices(l->s);
    case ROLE_TESS_COORD:
        return shader_tess_coord(l->s, word);
    case ROLE_VERTEX_ID:
        return shader_vertex_id(l->s);
    case ROLE_INSTANCE:
        return shader_instance(l->s);
    default:
        return shader_front_facing(l->s);
    }
}

static ir_value load_vertex_word(struct lowering *l, const struct global *global, unsigned vertex,
                                 unsigned word)
{
    switch (global->role) {
    case ROLE_POSITION:
        return shader_input_position(l->s, vertex).c[word];
    case ROLE_CLIP_VERTEX:
        return shader_input_clip_vertex(l->s, vertex).c[word];
    case ROLE_POINT_SIZE:
        return shader_input_point_size(l->s, vertex);
    case ROLE_PRIMITIVE_ID:
        return shader_input_primitive_id(l->s);
    case ROLE_GEOMETRY_INVOCATION:
        return shader_geometry_invocation(l->s);
    default:
        return shader_input_varying(l->s, vertex, global_varying(global, word));
    }
}

const ir_value *lower_input(struct lowering *l, const struct global *global)
{
    const struct builtin_variable *builtin = global->variable.builtin;
    if (global->role == ROLE_LAST_FRAG_DATA)
        return lower_last_colors(l, global);
    ir_value *values = NEW_VALUES(l, global->size);
    if (global->role == ROLE_SUBGROUP)
        for (uint32_t i = 0; i < global->size; i++)
            values[i] = builtin_subgroup_word(l->b, builtin->argument, i);
    else if (global->role == ROLE_ATTRIBUTE)
        load_attribute(l, global, builtin ? builtin->argument : (unsigned)global->place, values);
    else if (l->stage->stage == STAGE_GEOMETRY)
        for (uint32_t i = 0, size = input_size(global, STAGE_GEOMETRY); i < global->size; i++)
            values[i] = load_vertex_word(l, global, i / size, i % size);
    else
        for (uint32_t i = 0; i < global->size; i++)
            values[i] = load_input_word(l, global, i);
    return values;
}

static struct ir_vector vector_at(const ir_value *values)
{
    return (struct ir_vector){{values[0], values[1], values[2], values[3]}};
}

static void store_colors(struct lowering *l, const struct global *global, const ir_value *values)
{
    const struct variable *variable = &global->variable;
    size_t rows = type_without_arrays(variable->type)->rows;
    size_t count = variable->builtin && !global->used_whole ? variable->extent : global->size / rows;
    for (size_t i = 0; i < count; i++) {
        unsigned buffer = (variable->builtin ? 0 : global->place) + i;
        struct ir_vector *color = &l->colors[global->second_source ? MAX_COLOR_BUFFERS : buffer];
        if (!color->c[0]) {
            *color = vector_constant(l->b, 0, 0, 0, 1);
            if (type_is_integer(type_without_arrays(variable->type)))
                color->c[3] = ir_int(l->b, 1);
        }
        memcpy(color->c + variable->layout.component, values + i * rows, rows * sizeof(*values));
        if (global->second_source)
            shader_write_second_source(l->s, *color);
        else
            shader_write_data(l->s, buffer, *color);
    }
}

static void store_varying(struct lowering *l, const struct global *global, const ir_value *values)
{
    const struct variable *variable = &global->variable;
    /* Only a flat varying reaches the fragment shader bit for bit. */
    bool flat = variable->interpolation & INTERPOLATION_FLAT;
    for (uint32_t i = 0; i < global->size; i++)
        shader_write_varying(l->s, global_varying(global, i),
                             flat ? ir_expose_bits(l->b, values[i]) : values[i]);
}

static void store_output(struct lowering *l, const struct global *global)
{
    const struct variable *variable = &global->variable;
    const ir_value *values = instance_read_all(l, l->globals[variable->index]);
    switch (global->role) {
    case ROLE_POSITION:
        shader_write_position(l->s, vector_at(values));
        break;
    case ROLE_POINT_SIZE:
        shader_write_point_size(l->s, values[0]);
        break;
    case ROLE_CLIP_VERTEX:
        shader_write_clip_vertex(l->s, vector_at(values));
        break;
    case ROLE_PRIMITIVE_ID:
        shader_write_varying(l->s, VARYING_PRIMITIVE_ID, values[0]);
        break;
    case ROLE_FRAG_COLOR:
        shader_write_color(l->s, vector_at(values));
        break;
    case ROLE_FRAG_DATA:
        store_colors(l, global, values);
        break;
    case ROLE_SECOND_COLOR:
    case ROLE_SECOND_DATA:
        shader_write_second_source(l->s, vector_at(values));
        break;
    case ROLE_FRAG_DEPTH:
        shader_write_depth(l->s, values[0]);
        break;
    case ROLE_SAMPLE_MASK:
        shader_write_sample_mask(l->s, values[0]);
        break;
    case ROLE_FRAG_STENCIL:
        shader_write_stencil(l->s, values[0]);
        break;
    default:
        store_varying(l, global, values);
    }
}

static void store_captures(struct lowering *l)
{
    for (size_t i = 0; i < l->stage->captures.count; i++) {
        const struct capture *capture = &l->stage->captures.items[i];
        const struct variable *variable = &capture->global->variable;

        for (uint32_t word = 0; word < capture->size; word++)
            shader_stream_word(l->s, instance_read(l, l->globals[variable->index], capture->offset + word),
                               variable_is_color(variable));
    }
}

void lower_outputs(struct lowering *l)
{
    const struct linked_stage *stage = l->stage;
    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct global *global = stage->globals.items[i];
        if (global_is_result(global) && global->variable.assigned)
            store_output(l, global);
    }
    store_captures(l);
}
