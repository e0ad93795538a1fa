/* This file reads and writes variables and their parts. */
#include "glsl/lower/lower.h"

ir_value lower_select(struct lowering *l, enum glsl_base base, ir_value mask, ir_value yes, ir_value no)
{
    struct ir_builder *b = l->b;
    if (yes == no)
        return yes;
    if (base != GLSL_BOOL)
        return ir_select(b, mask, yes, no);
    ir_value taken = ir_mand(b, mask, yes);
    return ir_mor(b, taken, ir_mand(b, ir_mnot(b, mask), no));
}

_Static_assert((int)GLSL_DOUBLE == (int)IR_DOUBLE && (int)GLSL_UINT64 == (int)IR_UINT64,
               "the IR numbers its types as GLSL does");

ir_value lower_convert(struct lowering *l, ir_value value, enum glsl_base from, enum glsl_base to)
{
    struct ir_builder *b = l->b;
    if (from == to)
        return value;
    if (from == GLSL_BOOL)
        return ir_select(b, value, lower_convert(l, ir_int(b, 1), GLSL_INT, to), ir_int(b, 0));
    if (to == GLSL_BOOL)
        return (base_narrowed(from) == GLSL_FLOAT ? ir_fne : ir_ine)(b, value, ir_int(b, 0));
    if (base_words(from) > 1 || base_words(to) > 1)
        return ir_convert(b, value, (enum ir_number)from, (enum ir_number)to);
    if (to == GLSL_FLOAT)
        return (from == GLSL_UINT ? build_u2f : ir_i2f)(b, value);
    return from == GLSL_FLOAT ? (to == GLSL_UINT ? build_f2u : ir_f2i)(b, value) : value;
}

const ir_value *lower_components(struct lowering *l, const struct glsl_type *type, const ir_value *words)
{
    if (!type_is_64bit(type))
        return words;
    ir_value *components = NEW_VALUES(l, type_components(type));
    for (size_t i = 0; i < type_components(type); i++)
        components[i] = builtin_join(l->b, type->base, words + 2 * i);
    return components;
}

/* A builder that serves both widths may have made a narrow component, by choosing among constants. */
const ir_value *lower_words(struct lowering *l, const struct glsl_type *type, const ir_value *components)
{
    if (!type_is_64bit(type))
        return components;
    ir_value *words = NEW_VALUES(l, type->size);
    for (uint32_t i = 0; i < type->size; i++) {
        ir_value value = components[i / 2];
        if (!ir_is_wide(l->b, value))
            value = lower_convert(l, value, type_is_integer(type) ? GLSL_INT : GLSL_FLOAT, type->base);
        words[i] = ir_word(l->b, value, i % 2);
    }
    return words;
}

static bool is_bool(const struct instance *instance, uint32_t word)
{
    return type_contains(instance->type, GLSL_BOOL) && type_word_base(instance->type, word) == GLSL_BOOL;
}

/* In memory, a bool is an integer. */
static ir_value from_memory(struct lowering *l, const struct instance *instance, uint32_t word,
                            ir_value value)
{
    return is_bool(instance, word) ? lower_convert(l, value, GLSL_INT, GLSL_BOOL) : value;
}

struct instance *instance_create(struct lowering *l, const struct glsl_type *type, uint32_t size)
{
    struct instance *instance = PHASE_NEW(l->phase, struct instance);
    *instance = (struct instance){
        .type = type, .size = size, .guard = l->guard, .cells = PHASE_ARRAY(l->phase, struct cell, size)};
    ir_value zero = ir_int(l->b, 0);
    for (uint32_t i = 0; i < size; i++)
        instance->cells[i].value = from_memory(l, instance, i, zero);
    return instance;
}

struct instance *instance_of_variable(struct lowering *l, const struct variable *variable)
{
    uint32_t size = variable_size(variable);
    if (!variable_is_in_memory(variable))
        return instance_create(l, variable->type, size);

    /* Without recursion, all inlined copies of a function can share its memory. */
    struct instance *instance = hash_find(&l->arrays, (uintptr_t)variable);
    if (!instance) {
        instance = PHASE_NEW(l->phase, struct instance);
        *instance = (struct instance){
            .store = STORE_ARRAY, .type = variable->type, .size = size, .array = ir_array_create(l->b, size)};
        phase_insert(l->phase, &l->arrays, (uintptr_t)variable, instance);
    }
    return instance;
}

static struct instance *constant_instance(struct lowering *l, const struct glsl_type *type,
                                          const uint32_t *constants)
{
    struct instance *instance = PHASE_NEW(l->phase, struct instance);
    *instance =
        (struct instance){.store = STORE_CONSTANT, .type = type, .size = type->size, .constants = constants};
    return instance;
}

struct instance *instance_find(struct lowering *l, const struct variable *variable)
{
    if (variable->global && !l->constant)
        return l->globals[stage_global(l->stage, l->frame->routine, variable)->variable.index];
    if (variable->storage == STORAGE_CONSTANT)
        return constant_instance(l, variable->type, variable->value);
    return l->frame->locals[variable->index];
}

/* Tells whether the instance lies in memory that each lane can index by itself. */
static bool is_addressable(const struct instance *instance)
{
    if (instance->store == STORE_CONSTANT)
        return instance->global && instance->global->place != NO_PLACE && instance->constants;
    return instance->store == STORE_ARRAY || instance->store == STORE_UNIFORM;
}

static struct ir_uniform table_word(const struct lowering *l, const struct instance *instance, uint32_t word)
{
    if (instance->global->variable.storage == STORAGE_SUBROUTINE)
        return subroutine_uniform(l->stage->stage, instance->global->place + word);
    return shader_uniform(l->s, instance->global->place + word);
}

static bool is_opaque(const struct instance *instance, uint32_t word)
{
    return type_contains_opaque(instance->type) &&
           BIT(type_word_base(instance->type, word)) & GLSL_OPAQUE_BASES & ~BIT(GLSL_SUBROUTINE);
}

ir_value instance_read(struct lowering *l, const struct instance *instance, uint32_t word)
{
    struct ir_builder *b = l->b;
    switch (instance->store) {
    case STORE_CELLS: {
        const struct cell *cell = &instance->cells[word];
        return cell->guard && cell->guard->open ? cell->assigned : cell->value;
    }
    case STORE_ARRAY:
        return from_memory(l, instance, word, ir_array_get(b, instance->array, ir_int(b, word)));
    case STORE_VALUES:
        return instance->values[word];
    case STORE_CONSTANT:
        return from_memory(l, instance, word, ir_int(b, instance->constants ? instance->constants[word] : 0));
    case STORE_UNIFORM:
        if (is_opaque(instance, word))
            return ir_int(b, instance->global->place + word);
        return from_memory(l, instance, word, ir_load_uniform(b, table_word(l, instance, word)));
    case STORE_PATCH:
        return patch_read(l, instance, word);
    default: {
        const struct builtin_variable *builtin = instance->global->variable.builtin;
        return builtin->load(b, builtin->argument, word / builtin->type->size, word % builtin->type->size);
    }
    }
}

static void write_cell(struct lowering *l, struct instance *instance, uint32_t word, ir_value value)
{
    struct cell *cell = &instance->cells[word];
    const struct guard *guard = l->guard;
    if (guard == instance->guard) {
        *cell = (struct cell){.value = value};
        return;
    }
    /* Repeated assignments in a branch, or one in each of two branches, still take only one select. */
    if (cell->guard && cell->guard == guard->complement && guard->parent == instance->guard)
        cell->before = cell->assigned;
    else if (!cell->guard || cell->guard != guard)
        cell->before = cell->value;
    cell->value =
        lower_select(l, is_bool(instance, word) ? GLSL_BOOL : GLSL_FLOAT, guard->mask, value, cell->before);
    cell->assigned = value;
    cell->guard = guard;
}

static uint32_t word_of(const struct reference *reference, uint32_t word)
{
    uint32_t width = base_words(reference->type->base);
    return reference->offset +
           (reference->swizzled ? reference->swizzle[word / width] * width + word % width : word);
}

static ir_value is_choice(struct lowering *l, const struct reference *reference, uint32_t choice)
{
    return ir_ieq(l->b, reference->varying_offset, ir_int(l->b, reference->choices[choice]));
}

static ir_value read_varying(struct lowering *l, const struct reference *reference, uint32_t word)
{
    struct ir_builder *b = l->b;
    const struct instance *instance = reference->instance;
    if (reference->choices) {
        enum glsl_base base = is_bool(instance, word) ? GLSL_BOOL : GLSL_FLOAT;
        ir_value value = instance_read(l, instance, word + reference->choices[0]);
        for (uint32_t i = 1; i < reference->choice_count; i++) {
            ir_value candidate = instance_read(l, instance, word + reference->choices[i]);
            value = lower_select(l, base, is_choice(l, reference, i), candidate, value);
        }
        return value;
    }
    if (instance->store == STORE_ARRAY) {
        ir_value index = ir_iadd(b, reference->varying_offset, ir_int(b, word));
        return from_memory(l, instance, word, ir_array_get(b, instance->array, index));
    }
    if (is_opaque(instance, word))
        return ir_iadd(b, reference->varying_offset, ir_int(b, instance->global->place + word));

    /* All of a table is copied for each draw, so it spans no more than it must. */
    uint32_t first = reference->first_reachable, count = reference->last_reachable - first + 1;
    ir_value index = ir_iadd(b, reference->varying_offset, ir_int(b, word - first));
    return from_memory(l, instance, word, ir_load_table(b, table_word(l, instance, first), count, index));
}

const ir_value *reference_read(struct lowering *l, const struct reference *reference)
{
    if (reference->placement)
        return memory_read(l, reference);
    ir_value *values = NEW_VALUES(l, reference->type->size);
    for (uint32_t i = 0; i < reference->type->size; i++)
        values[i] = reference->varying_offset ? read_varying(l, reference, word_of(reference, i))
                                              : instance_read(l, reference->instance, word_of(reference, i));
    return values;
}

static void write_word(struct lowering *l, const struct reference *reference, uint32_t word, ir_value value)
{
    struct ir_builder *b = l->b;
    struct instance *instance = reference->instance;
    enum glsl_base base = is_bool(instance, word) ? GLSL_BOOL : GLSL_INT;
    if (instance->store == STORE_ARRAY) {
        ir_value index = ir_int(b, word);
        if (reference->varying_offset)
            index = ir_iadd(b, reference->varying_offset, index);
        ir_array_set(b, instance->array, index, lower_convert(l, value, base, GLSL_INT), l->guard->mask);
    } else if (instance->store == STORE_PATCH) {
        if (!reference->choices)
            patch_write(l, instance, word, value, ir_bool(b, true));
        for (uint32_t i = 0; i < reference->choice_count; i++)
            patch_write(l, instance, word + reference->choices[i], value, is_choice(l, reference, i));
    } else if (!reference->choices) {
        write_cell(l, instance, word, value);
    } else {
        for (uint32_t i = 0; i < reference->choice_count; i++) {
            uint32_t at = word + reference->choices[i];
            write_cell(
                l, instance, at,
                lower_select(l, base, is_choice(l, reference, i), value, instance_read(l, instance, at)));
        }
    }
}

void reference_write(struct lowering *l, const struct reference *reference, const ir_value *values)
{
    if (reference->placement) {
        memory_write(l, reference, values);
        return;
    }
    for (uint32_t i = 0; i < reference->type->size; i++)
        write_word(l, reference, word_of(reference, i), values[i]);
}

void instance_write(struct lowering *l, struct instance *instance, const ir_value *values)
{
    reference_write(l, &(struct reference){.instance = instance, .type = instance->type}, values);
}

const ir_value *instance_read_all(struct lowering *l, const struct instance *instance)
{
    ir_value *values = NEW_VALUES(l, instance->size);
    for (uint32_t i = 0; i < instance->size; i++)
        values[i] = instance_read(l, instance, i);
    return values;
}

static void add_choices(struct lowering *l, struct reference *reference, uint32_t length, uint32_t stride)
{
    uint32_t earlier = MAX(reference->choice_count, 1);
    uint32_t *choices = PHASE_ARRAY(l->phase, uint32_t, (size_t)earlier * length);
    for (uint32_t i = 0; i < earlier; i++)
        for (uint32_t j = 0; j < length; j++)
            choices[i * length + j] = (reference->choices ? reference->choices[i] : 0) +
                                      (reference->swizzled ? reference->swizzle[j] : j) * stride;
    reference->choices = choices;
    reference->choice_count = earlier * length;
}

/* The linker gives a size to each inner array that the tree leaves unsized. */
static const struct glsl_type *linked_type(const struct lowering *l, const struct node *node)
{
    if (node->type->size)
        return node->type;
    if (node->kind == NODE_INDEX)
        return linked_type(l, node->children[0])->element;
    return node->kind == NODE_VARIABLE && node->variable->global
               ? stage_global(l->stage, l->frame->routine, node->variable)->variable.type
               : node->type;
}

/* An index that is out of range, on either side, means the last element. */
static void apply_index(struct lowering *l, struct reference *reference, const struct node *node,
                        ir_value index)
{
    struct ir_builder *b = l->b;
    const struct instance *instance = reference->instance;
    if (instance->has_vertices) {
        reference->instance = patch_instance_of_vertex(l, instance, index);
        return;
    }
    uint32_t stride = linked_type(l, node)->size, known;
    uint32_t length = (linked_type(l, node->children[0])->size ?: instance->size) / stride;
    bool all_zero = instance->store == STORE_CONSTANT && !instance->constants;
    index = all_zero ? ir_int(b, 0) : ir_umin(b, index, ir_int(b, length - 1));
    if (ir_constant(b, index, &known)) {
        reference->offset = word_of(reference, MIN(known, length - 1) * stride);
        return;
    }
    uint32_t first = reference->offset;
    uint32_t last = reference->swizzled ? first : first + length * stride - 1;
    ir_value offset = ir_imul(b, index, ir_int(b, stride));
    for (uint32_t i = 0; reference->swizzled && i < length; i++) {
        uint32_t word = word_of(reference, i * stride);
        offset = ir_select(b, ir_ieq(b, index, ir_int(b, i)), ir_int(b, word - first), offset);
        last = MAX(last, word + stride - 1);
    }
    if (!reference->varying_offset) {
        reference->first_reachable = first;
        reference->last_reachable = last;
    }
    if (!is_addressable(instance))
        add_choices(l, reference, length, stride);
    reference->varying_offset =
        reference->varying_offset ? ir_iadd(b, reference->varying_offset, offset) : offset;
}

static struct instance *root_instance(struct lowering *l, const struct node *node)
{
    if (node->kind == NODE_VARIABLE)
        return instance_find(l, node->variable);
    if (node->kind == NODE_CONSTANT)
        return constant_instance(l, node->type, node->value);
    struct instance *instance = PHASE_NEW(l->phase, struct instance);
    *instance = (struct instance){.store = STORE_VALUES,
                                  .type = node->type,
                                  .size = node->type->size,
                                  .values = lower_expression(l, node)};
    return instance;
}

struct reference lower_reference(struct lowering *l, const struct node *node)
{
    if (!node_is_access(node)) {
        struct instance *instance = root_instance(l, node);
        return instance->store == STORE_MEMORY ? memory_reference(l, instance)
                                               : (struct reference){.instance = instance, .type = node->type};
    }

    struct reference reference = lower_reference(l, node->children[0]);
    if (reference.placement && node->kind == NODE_FIELD) {
        memory_select_field(&reference, node);
    } else if (reference.placement && node->kind == NODE_INDEX) {
        memory_select_element(l, &reference, *lower_expression(l, node->children[1]));
    } else if (node->kind == NODE_FIELD) {
        reference.offset += node->offset;
    } else if (node->kind == NODE_INDEX) {
        apply_index(l, &reference, node, *lower_expression(l, node->children[1]));
    } else {
        uint8_t swizzle[4];
        for (unsigned i = 0; i < 4; i++)
            swizzle[i] = reference.swizzled ? reference.swizzle[node->swizzle[i]] : node->swizzle[i];
        memcpy(reference.swizzle, swizzle, sizeof(swizzle));
    }
    reference.swizzled = node->kind == NODE_SWIZZLE;
    reference.type = node->type;
    return reference;
}
