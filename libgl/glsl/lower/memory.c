/*
 * This file lowers what lies in memory: blocks, shared variables and counters. The IR keeps each access
 * inside its buffer. So only the indices of uniform blocks are clamped, like those of other variables;
 * leaving the rest as they are lets the IR see which of them are consecutive.
 */
#include "glsl/lower/lower.h"

ir_value lower_effect_mask(struct lowering *l)
{
    return ir_mand(l->b, l->guard->mask, shader_live_mask(l->s));
}

struct reference memory_reference(struct lowering *l, struct instance *instance)
{
    const struct variable *variable = &instance->global->variable;
    return (struct reference){.instance = instance,
                              .type = instance->type,
                              .offset = variable->storage == STORAGE_SHARED ? instance->global->place : 0,
                              .placement = variable->placement,
                              .block = ir_int(l->b, 0)};
}

void memory_select_field(struct reference *reference, const struct node *field)
{
    const struct glsl_type *type = reference->type;
    reference->placement = &reference->placement->parts[type_field_at(type, field->offset) - type->fields];
    reference->offset += reference->placement->offset;
}

static ir_value clamp_index(struct lowering *l, const struct glsl_type *type, ir_value index)
{
    uint32_t length = type_is_array(type) ? type->length : type_is_matrix(type) ? type->columns : type->rows;
    return ir_umin(l->b, index, ir_int(l->b, length - 1));
}

static ir_value swizzled_index(struct ir_builder *b, const struct reference *reference, ir_value index)
{
    ir_value component = ir_int(b, reference->swizzle[0]);
    for (unsigned i = 1; i < reference->type->rows; i++)
        component = ir_select(b, ir_ieq(b, index, ir_int(b, i)), ir_int(b, reference->swizzle[i]), component);
    return component;
}

void memory_select_element(struct lowering *l, struct reference *reference, ir_value index)
{
    struct ir_builder *b = l->b;
    const struct glsl_type *type = reference->type;
    bool is_of_blocks = type_without_arrays(type)->block;
    if (is_of_blocks || reference->swizzled ||
        reference->instance->global->variable.storage == STORAGE_UNIFORM)
        index = clamp_index(l, type, index);
    if (is_of_blocks) {
        reference->block =
            ir_iadd(b, reference->block, ir_imul(b, index, ir_int(b, type_block_count(type->element))));
        return;
    }
    if (reference->swizzled)
        index = swizzled_index(b, reference, index);
    ir_value offset = ir_imul(b, index, ir_int(b, reference->placement->stride));
    uint32_t known;
    if (ir_constant(b, offset, &known))
        reference->offset += known;
    else
        reference->varying_offset =
            reference->varying_offset ? ir_iadd(b, reference->varying_offset, offset) : offset;
    reference->placement = reference->placement->parts;
}

/* Appends the offset of each word of a value, and returns the end of the list. */
static uint32_t *list_offsets(uint32_t *offsets, const struct glsl_type *type,
                              const struct glsl_placement *placement, uint32_t first)
{
    if (type_is_scalar(type)) {
        for (uint32_t word = 0; word < type->size; word++)
            *offsets++ = first + word;
        return offsets;
    }
    for (uint32_t i = 0; type->size && type_part(type, i); i++) {
        const struct glsl_placement *part = &placement->parts[type->fields ? i : 0];
        offsets = list_offsets(offsets, type_part(type, i), part,
                               first + (type->fields ? part->offset : i * placement->stride));
    }
    return offsets;
}

/* Returns the index in memory of each word of a reference. */
static const ir_value *word_indices(struct lowering *l, const struct reference *reference)
{
    const struct glsl_type *type = reference->type;
    uint32_t *offsets = PHASE_ARRAY(l->phase, uint32_t, type->size), width = base_words(type->base);
    if (reference->swizzled)
        for (uint32_t i = 0; i < type->size; i++)
            offsets[i] = reference->swizzle[i / width] * reference->placement->stride + i % width;
    else
        list_offsets(offsets, type, reference->placement, 0);

    ir_value *indices = NEW_VALUES(l, type->size);
    for (uint32_t i = 0; i < type->size; i++)
        indices[i] = ir_iadd(l->b, reference->varying_offset ?: ir_int(l->b, 0),
                             ir_int(l->b, reference->offset + offsets[i]));
    return indices;
}

/* A candidate is a buffer that an access may mean, with the lanes that do mean it. */
struct candidate {
    struct ir_uniform memory;
    ir_value lanes;
    const struct candidate *next;
};

static const struct candidate *add_candidate(struct lowering *l, const struct candidate *others,
                                             struct ir_uniform memory, ir_value lanes)
{
    if (is_known(l, lanes, false))
        return others;
    struct candidate *candidate = PHASE_NEW(l->phase, struct candidate);
    *candidate = (struct candidate){memory, lanes, others};
    return candidate;
}

/* A variable that is not active lies nowhere. */
static const struct candidate *find_candidates(struct lowering *l, const struct reference *reference)
{
    const struct global *global = reference->instance->global;
    if (!(global->active_stages & BIT(l->stage->stage)))
        return NULL;
    if (global->variable.storage == STORAGE_SHARED)
        return add_candidate(l, NULL, IR_SHARED, ir_bool(l->b, true));
    const struct candidate *candidates = NULL;
    for (uint32_t i = 0; i < type_block_count(global->variable.type); i++)
        candidates =
            add_candidate(l, candidates, shader_block(l->s, global->first_block[l->stage->stage] + i),
                          ir_ieq(l->b, reference->block, ir_int(l->b, i)));
    return candidates;
}

/* Nothing changes a uniform block while a shader runs, so its loads can be shared and hoisted. */
static ir_value load_word(struct lowering *l, const struct reference *reference, const struct candidate *from,
                          ir_value index)
{
    struct ir_builder *b = l->b;
    if (reference->instance->global->variable.storage == STORAGE_UNIFORM)
        return ir_select(b, from->lanes, ir_load_buffer(b, from->memory, index), ir_int(b, 0));
    return ir_load(b, from->memory, index, ir_mand(b, l->guard->mask, from->lanes));
}

static bool is_bool_word(const struct glsl_type *type, uint32_t word)
{
    return type_contains(type, GLSL_BOOL) && type_word_base(type, word) == GLSL_BOOL;
}

const ir_value *memory_read(struct lowering *l, const struct reference *reference)
{
    const struct glsl_type *type = reference->type;
    ir_value *values = NEW_VALUES(l, type->size);
    for (uint32_t i = 0; i < type->size; i++)
        values[i] = ir_int(l->b, 0);
    /* A whole block can be named, but nothing can be done with it. */
    if (type_without_arrays(type)->block)
        return values;

    const ir_value *indices = word_indices(l, reference);
    for (const struct candidate *from = find_candidates(l, reference); from; from = from->next)
        for (uint32_t i = 0; i < type->size; i++)
            values[i] = ir_or(l->b, load_word(l, reference, from, indices[i]), values[i]);
    for (uint32_t i = 0; i < type->size; i++)
        if (is_bool_word(type, i))
            values[i] = lower_convert(l, values[i], GLSL_INT, GLSL_BOOL);
    return values;
}

void memory_write(struct lowering *l, const struct reference *reference, const ir_value *values)
{
    const ir_value *indices = word_indices(l, reference);
    for (const struct candidate *to = find_candidates(l, reference); to; to = to->next) {
        ir_value mask = ir_mand(l->b, lower_effect_mask(l), to->lanes);
        for (uint32_t i = 0; i < reference->type->size; i++) {
            enum glsl_base base = is_bool_word(reference->type, i) ? GLSL_BOOL : GLSL_INT;
            ir_store(l->b, to->memory, 4, indices[i], lower_convert(l, values[i], base, GLSL_INT), mask);
        }
    }
}

ir_value lower_length(struct lowering *l, const struct node *array)
{
    struct ir_builder *b = l->b;
    struct reference reference = lower_reference(l, array);
    if (!reference.placement)
        return ir_int(b, reference.instance->size / array->type->element->size);
    ir_value words = ir_int(b, 0);
    for (const struct candidate *of = find_candidates(l, &reference); of; of = of->next)
        words = ir_select(b, of->lanes, ir_buffer_size(b, of->memory), words);
    words = ir_imax(b, ir_isub(b, words, ir_int(b, reference.offset)), ir_int(b, 0));
    return ir_idiv(b, words, ir_int(b, reference.placement->stride));
}

static ir_value apply_atomic(struct lowering *l, const struct node *node, const struct candidate *candidates,
                             ir_value index, const ir_value operands[2])
{
    struct ir_builder *b = l->b;
    ir_value found = ir_int(b, 0);
    for (const struct candidate *on = candidates; on; on = on->next) {
        ir_value mask = ir_mand(b, node->count == 1 ? l->guard->mask : lower_effect_mask(l), on->lanes);
        ir_value word = node->count == 1 ? ir_load(b, on->memory, index, mask)
                        : node->count == 2
                            ? ir_atomic(b, on->memory, node->atomic, index, operands[0], mask)
                            : ir_compare_exchange(b, on->memory, index, operands[0], operands[1], mask);
        found = ir_or(b, word, found);
    }
    return found;
}

/* The value of a counter is its binding times GLSL_MAX_COUNTERS, plus its word in that buffer. */
static ir_value apply_to_counter(struct lowering *l, const struct node *node, ir_value counter,
                                 const ir_value operands[2])
{
    struct ir_builder *b = l->b;
    const struct candidate *candidates = NULL;
    ir_value binding = ir_shr(b, counter, ir_int(b, __builtin_ctz(GLSL_MAX_COUNTERS)));
    FOR_EACH_BIT(i, l->stage->counter_bindings)
        candidates = add_candidate(l, candidates, shader_block(l->s, l->stage->counter_blocks[i]),
                                   ir_ieq(b, binding, ir_int(b, i)));
    return apply_atomic(l, node, candidates, ir_and(b, counter, ir_int(b, GLSL_MAX_COUNTERS - 1)), operands);
}

ir_value lower_atomic(struct lowering *l, const struct node *node)
{
    struct reference place = lower_reference(l, node->children[0]);
    ir_value counter = place.placement ? IR_NONE : *reference_read(l, &place), operands[2] = {0};
    for (uint32_t i = 1; i < node->count; i++)
        operands[i - 1] = *lower_expression(l, node->children[i]);
    if (!place.placement)
        return apply_to_counter(l, node, counter, operands);
    return apply_atomic(l, node, find_candidates(l, &place), *word_indices(l, &place), operands);
}

/* A group runs on one thread, whose accesses are in order already. */
void lower_barrier(struct lowering *l, enum barrier barrier)
{
    if (barrier == BARRIER_OF_GROUP)
        ir_barrier(l->b);
    else if (barrier == BARRIER_OF_MEMORY)
        ir_fence(l->b);
}
