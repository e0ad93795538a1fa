/* This file builds what a fragment shader reads besides its inputs: other places, and the framebuffer. */
#include "glsl/lower/lower.h"

/* The interpolant is a part of an input, so it is read from a copy of the input that is interpolated anew. */
const ir_value *lower_interpolation(struct lowering *l, const struct node *call)
{
    struct reference reference = lower_reference(l, call->children[0]);
    const ir_value *where = call->count > 1 ? lower_expression(l, call->children[1]) : NULL;
    if (reference.instance->store != STORE_VALUES)
        return reference_read(l, &reference);

    ir_value offset[2] = {IR_NONE};
    for (unsigned axis = 0; where && axis < 2; axis++)
        offset[axis] =
            call->children[1]->type == TYPE_INT ? shader_sample_offset(l->s, *where, axis) : where[axis];

    struct instance moved = *reference.instance;
    const struct global *global = moved.global;
    ir_value *values = NEW_VALUES(l, global->size);
    for (uint32_t i = 0; i < global->size; i++) {
        unsigned varying = global_varying(global, i), interpolation = global->variable.interpolation;
        values[i] = where ? shader_varying_at(l->s, varying, interpolation, offset)
                          : shader_varying_as(l->s, varying, interpolation | INTERPOLATION_CENTROID);
    }
    moved.values = values;
    reference.instance = &moved;
    return reference_read(l, &reference);
}

const ir_value *lower_last_colors(struct lowering *l, const struct global *global)
{
    size_t rows = type_without_arrays(global->variable.type)->rows;
    unsigned first = global->variable.builtin ? 0 : (unsigned)global->place;
    ir_value *values = NEW_VALUES(l, global->size);
    for (size_t i = 0; i < global->size / rows; i++) {
        struct ir_vector color = shader_last_color(l->s, first + i);
        memcpy(values + i * rows, color.c, rows * sizeof(*values));
    }
    return values;
}
