/* This file lowers operators, constructors, and calls of built-in functions. */
#include "glsl/lower/lower.h"

static const ir_value *components_of(struct lowering *l, const struct node *node)
{
    return lower_components(l, node->type, lower_expression(l, node));
}

static void construct_matrix(struct lowering *l, const struct glsl_type *type, const struct glsl_type *from,
                             const ir_value *values, ir_value *result)
{
    ir_value diagonal =
        type_is_matrix(from) ? ir_float(l->b, 1) : lower_convert(l, values[0], from->base, type->base);
    for (unsigned column = 0; column < type->columns; column++)
        for (unsigned row = 0; row < type->rows; row++)
            *result++ = type_is_matrix(from) && column < from->columns && row < from->rows
                            ? lower_convert(l, values[column * from->rows + row], from->base, type->base)
                        : column == row ? diagonal
                                        : ir_float(l->b, 0);
}

static void construct(struct lowering *l, const struct node *node, ir_value *result)
{
    const struct glsl_type *type = node->type;
    uint32_t filled = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        const struct glsl_type *from = node->children[i]->type;
        const ir_value *values = components_of(l, node->children[i]);
        if (type_is_matrix(type) && node->count == 1 && (type_is_scalar(from) || type_is_matrix(from))) {
            construct_matrix(l, type, from, values, result);
            return;
        }
        for (uint32_t j = 0; j < type_components(from) && filled < type_components(type); j++)
            result[filled++] = lower_convert(l, values[j], from->base, type->base);
    }
    while (filled < type_components(type))
        result[filled++] = result[0];
}

static void construct_aggregate(struct lowering *l, const struct node *node, ir_value *result)
{
    for (uint32_t i = 0; i < node->count; result += node->children[i++]->type->size)
        memcpy(result, lower_expression(l, node->children[i]),
               node->children[i]->type->size * sizeof(*result));
}

static ir_value compare_all(struct lowering *l, const struct node *node, const ir_value *left,
                            const ir_value *right)
{
    const struct glsl_type *type = node->children[0]->type;
    enum operation operation = node->operation == OP_XOR ? OP_NOT_EQUAL : node->operation;
    ir_binary join = operation == OP_EQUAL ? ir_mand : ir_mor;
    ir_value result = ir_bool(l->b, operation == OP_EQUAL);
    for (uint32_t i = 0; i < type->size;) {
        enum glsl_base base = type_word_base(type, i);
        ir_value x = builtin_join(l->b, base, left + i), y = builtin_join(l->b, base, right + i);
        result = join(l->b, result, builtin_compare(l->b, operation, base, x, y));
        i += base_words(base);
    }
    return result;
}

/* Applies a binary operator, or the one within a compound assignment. */
static const ir_value *operate(struct lowering *l, const struct node *node, const ir_value *left,
                               const ir_value *right)
{
    const struct glsl_type *left_type = node->children[0]->type, *right_type = node->children[1]->type;
    ir_value *result = NEW_VALUES(l, node->type->size);
    if (node->operation >= OP_LESS) {
        *result = compare_all(l, node, left, right);
        return result;
    }
    left = lower_components(l, left_type, left);
    right = lower_components(l, right_type, right);
    if (operation_is_product(node->operation, left_type, right_type))
        lower_product(l, node, left, right, result);
    else
        for (uint32_t i = 0; i < type_components(node->type); i++)
            result[i] = builtin_arithmetic(l->b, node->operation, node->type->base,
                                           left[type_is_scalar(left_type) ? 0 : i],
                                           right[type_is_scalar(right_type) ? 0 : i]);
    return lower_words(l, node->type, result);
}

static const ir_value *assign(struct lowering *l, const struct node *node)
{
    struct reference target = lower_reference(l, node->children[0]);
    const ir_value *value = lower_expression(l, node->children[1]), *previous = NULL;
    if (node->operation != OP_NONE) {
        previous = reference_read(l, &target);
        value = operate(l, node, previous, value);
    }
    reference_write(l, &target, value);
    return node->after ? previous : value;
}

static const ir_value *declare(struct lowering *l, const struct node *node)
{
    const struct variable *variable = node->variable;
    const ir_value *value = node->count ? lower_expression(l, node->children[0]) : NULL;
    l->frame->locals[variable->index] = instance_of_variable(l, variable);
    if (value)
        instance_write(l, instance_find(l, variable), value);
    return value;
}

static bool runs_in_all_lanes(const struct lowering *l, const struct node *node)
{
    return l->constant || (!(node->traits & TRAIT_WRITES) && node->cost < MIN_SKIPPED_COST);
}

static const ir_value *choose(struct lowering *l, const struct node *node)
{
    ir_value condition = *lower_expression(l, node->children[0]);
    struct node *yes = node->children[1], *no = node->children[2];
    if (!runs_in_all_lanes(l, yes) || !runs_in_all_lanes(l, no)) {
        struct instance *result = instance_create(l, node->type, node->type->size);
        lower_branches(l, condition, yes, no, result);
        return instance_read_all(l, result);
    }
    const ir_value *if_true = lower_expression(l, yes), *if_false = lower_expression(l, no);
    ir_value *result = NEW_VALUES(l, node->type->size);
    for (uint32_t i = 0; i < node->type->size; i++)
        result[i] = lower_select(l, type_word_base(node->type, i), condition, if_true[i], if_false[i]);
    return result;
}

static ir_value short_circuit(struct lowering *l, const struct node *node)
{
    ir_value left = *lower_expression(l, node->children[0]), right;
    if (runs_in_all_lanes(l, node->children[1])) {
        right = *lower_expression(l, node->children[1]);
    } else {
        struct instance *result = instance_create(l, TYPE_BOOL, 1);
        lower_branches(l, node->operation == OP_AND ? left : ir_mnot(l->b, left), node->children[1], NULL,
                       result);
        right = instance_read(l, result, 0);
    }
    return (node->operation == OP_AND ? ir_mand : ir_mor)(l->b, left, right);
}

/* A pixel that only helps its neighbours takes part, so that its loops end when theirs do. */
static ir_value active_invocations(struct lowering *l)
{
    ir_value exists = l->stage->stage == STAGE_FRAGMENT ? ir_mnot(l->b, shader_discarded_mask(l->s))
                                                        : shader_live_mask(l->s);
    return ir_mand(l->b, l->guard->mask, exists);
}

static void call_builtin(struct lowering *l, const struct node *node, ir_value *result)
{
    struct builtin_call *call = PHASE_NEW(l->phase, struct builtin_call);
    *call = (struct builtin_call){.b = l->b, .signature = {.result = node->type, .count = node->count}};
    uint32_t i = 0;
    do {
        call->arguments[i] = components_of(l, node->children[i]);
        call->signature.parameters[i] = node->children[i]->type;
    } while (++i < node->count);
    if (node->builtin->flags & BUILTIN_GROUP)
        call->active = active_invocations(l);
    if (node->builtin->flags & (BUILTIN_TEXTURE | BUILTIN_IMAGE))
        lower_opaque_call(l, node->builtin, call, result);
    else
        builtin_function_build(node->builtin, call, result);
}

static const ir_value *compute(struct lowering *l, const struct node *node)
{
    if (node->kind == NODE_BUILTIN && node->builtin->flags & BUILTIN_INTERPOLATES)
        return lower_interpolation(l, node);
    ir_value *result = NEW_VALUES(l, node->type->size);
    if (node->kind == NODE_CONSTRUCT) {
        (type_is_basic(node->type) ? construct : construct_aggregate)(l, node, result);
    } else if (node->kind == NODE_BUILTIN) {
        call_builtin(l, node, result);
    } else if (node->kind == NODE_ATOMIC) {
        *result = lower_atomic(l, node);
    } else if (node->kind == NODE_LENGTH) {
        *result = lower_length(l, node->children[0]);
    } else if (node->kind == NODE_LOGICAL) {
        *result = short_circuit(l, node);
    } else {
        const ir_value *operand = components_of(l, node->children[0]);
        for (uint32_t i = 0; i < type_components(node->type); i++)
            result[i] = node->kind == NODE_NOT        ? ir_mnot(l->b, operand[i])
                        : type_is_integer(node->type) ? ir_isub(l->b, ir_int(l->b, 0), operand[i])
                                                      : ir_fneg(l->b, operand[i]);
    }
    return lower_words(l, node->type, result);
}

const ir_value *lower_expression(struct lowering *l, const struct node *node)
{
    switch (node->kind) {
    case NODE_CONSTANT:
    case NODE_VARIABLE:
    case NODE_FIELD:
    case NODE_INDEX:
    case NODE_SWIZZLE: {
        struct reference reference = lower_reference(l, node);
        return reference_read(l, &reference);
    }
    case NODE_BINARY: {
        const ir_value *left = lower_expression(l, node->children[0]);
        return operate(l, node, left, lower_expression(l, node->children[1]));
    }
    case NODE_CHOICE:
        return choose(l, node);
    case NODE_SEQUENCE:
        lower_expression(l, node->children[0]);
        return lower_expression(l, node->children[1]);
    case NODE_ASSIGN:
        return assign(l, node);
    case NODE_DECLARE:
        return declare(l, node);
    case NODE_CALL:
        return lower_call(l, routine_callee(l->frame->routine, node->function), node->children);
    case NODE_BARRIER:
        lower_barrier(l, node->barrier);
        return NEW_VALUES(l, 0);
    case NODE_EMIT_VERTEX:
        lower_outputs(l);
        shader_emit_vertex(l->s, node->stream, l->guard->mask);
        return NEW_VALUES(l, 0);
    case NODE_END_PRIMITIVE:
        shader_end_primitive(l->s, l->guard->mask);
        return NEW_VALUES(l, 0);
    default:
        return compute(l, node);
    }
}
