/* Control flow, and the memory that programs write: variables, planes and arrays. */
#include "base/array.h"
#include "ir/builder.h"

/* Bounds the scratch memory that a kernel asks of each thread. */
enum { MAX_ARRAY_WORDS = 1 << 20, MAX_TWINNED_WORDS = 1 << 16 };

static bool is_never(const struct ir_builder *b, ir_value mask)
{
    return ir_is_zero(&b->code.at[mask]);
}

static ir_value add_statement(struct ir_builder *b, struct ir_instruction statement)
{
    return builder_check(b, &statement) && !b->unreachable ? builder_append(b, &statement) : IR_NONE;
}

static void open_region(struct ir_builder *b, bool is_loop)
{
    if (!ARRAY_RESERVE(b->regions, b->region_capacity, b->region_count + 1)) {
        builder_fail(b);
        return;
    }
    uint32_t region = b->region_count++;
    b->regions[region] = (struct ir_region){
        .parent = b->region, .loop = is_loop ? region : b->regions[b->region].loop, .open = true};
    b->region = region;
}

static void close_region(struct ir_builder *b)
{
    b->regions[b->region].open = false;
    b->region = b->regions[b->region].parent;
}

static void begin_construct(struct ir_builder *b, struct ir_instruction start, bool folded)
{
    if (!builder_check(b, &start) || !ARRAY_RESERVE(b->constructs, b->construct_capacity, b->depth + 1)) {
        builder_fail(b);
        return;
    }
    folded |= b->unreachable;
    b->constructs[b->depth++] = (struct ir_construct){.folded = folded, .was_unreachable = b->unreachable};
    if (!folded) {
        builder_append(b, &start);
        open_region(b, start.opcode == OP_loop);
    }
}

static const struct ir_construct *innermost_construct(struct ir_builder *b)
{
    if (!b->depth)
        builder_fail(b);
    return b->failed ? NULL : &b->constructs[b->depth - 1];
}

static void end_construct(struct ir_builder *b, enum ir_opcode opcode)
{
    const struct ir_construct *construct = innermost_construct(b);
    if (!construct)
        return;
    if (!construct->folded) {
        builder_append(b, &(struct ir_instruction){.opcode = opcode});
        close_region(b);
    }
    b->unreachable = construct->was_unreachable;
    b->depth--;
}

void ir_if_any(struct ir_builder *b, ir_value mask)
{
    begin_construct(b, (struct ir_instruction){.opcode = OP_if, .args = {mask}},
                    b->code.at[mask].opcode == OP_constant);
    b->unreachable |= is_never(b, mask);
}

void ir_else(struct ir_builder *b)
{
    const struct ir_construct *construct = innermost_construct(b);
    if (construct && construct->folded) {
        b->unreachable = construct->was_unreachable || !b->unreachable;
    } else if (construct) {
        builder_append(b, &(struct ir_instruction){.opcode = OP_else});
        close_region(b);
        open_region(b, false);
    }
}

void ir_end_if(struct ir_builder *b)
{
    end_construct(b, OP_end_if);
}

void ir_loop(struct ir_builder *b)
{
    begin_construct(b, (struct ir_instruction){.opcode = OP_loop}, false);
}

void ir_end_loop(struct ir_builder *b)
{
    end_construct(b, OP_end_loop);
}

static void add_break(struct ir_builder *b, struct ir_instruction statement)
{
    if (!b->unreachable && !b->regions[b->region].loop)
        builder_fail(b);
    if (!ir_is_true(&b->code.at[statement.args[0]]) && add_statement(b, statement))
        b->last_break = b->code.count - 1;
}

void ir_break_if_none(struct ir_builder *b, ir_value mask)
{
    add_break(b, (struct ir_instruction){.opcode = OP_break, .args = {mask}});
}

void ir_break_if_spent(struct ir_builder *b, uint32_t cost)
{
    add_break(b, (struct ir_instruction){.opcode = OP_spend, .source = cost});
}

void ir_return_if_none(struct ir_builder *b, ir_value mask)
{
    if (b->function)
        builder_fail(b);
    if (!ir_is_true(&b->code.at[mask]))
        add_statement(b, (struct ir_instruction){.opcode = OP_return, .args = {mask}});
}

ir_function ir_begin_function(struct ir_builder *b)
{
    if (b->depth)
        builder_fail(b);
    b->function = b->code.count;
    begin_construct(b, (struct ir_instruction){.opcode = OP_function}, false);
    return b->failed ? IR_ZERO : b->function;
}

void ir_end_function(struct ir_builder *b)
{
    end_construct(b, OP_end_function);
    b->function = IR_NONE;
}

void ir_invoke(struct ir_builder *b, ir_function function)
{
    if (function == b->function || b->code.at[function].opcode != OP_function)
        builder_fail(b);
    if (add_statement(b, (struct ir_instruction){.opcode = OP_invoke, .args = {function}}))
        b->last_invoke = b->code.count - 1;
}

void ir_count(struct ir_builder *b, ir_value mask)
{
    if (!is_never(b, mask))
        add_statement(b, (struct ir_instruction){.opcode = OP_count, .args = {mask}});
}

/*
 * The value that a variable or plane is known to hold here, or IR_NONE. What was known before a loop or a
 * function does not hold inside it, and what was known inside a region does not hold after it.
 */
static ir_value known_content(const struct ir_builder *b, ir_value place)
{
    const struct ir_note *note = &b->notes[place];
    const struct ir_region *region = &b->regions[note->content_region];
    bool is_stale = note->content_time <= b->function ||
                    (note->changed_by_function && note->content_time <= b->last_invoke);
    return region->open && region->loop == b->regions[b->region].loop && !is_stale ? note->content : IR_NONE;
}

static ir_value note_content(struct ir_builder *b, ir_value place, ir_value content)
{
    if (!b->unreachable) {
        b->notes[place].content = content;
        b->notes[place].content_region = b->region;
        b->notes[place].content_time = b->code.count;
    }
    return content;
}

/* Adds a variable or an array, and the twin for its rounding errors if those are followed. */
static ir_value add_storage(struct ir_builder *b, struct ir_instruction storage, bool may_have_twin)
{
    ir_value twin = may_have_twin && builder_follows_errors(b) ? builder_append(b, &storage) : IR_NONE;
    ir_value added = builder_append(b, &storage);
    b->notes[added].error = b->failed ? IR_NONE : twin;
    return added;
}

ir_variable ir_variable_create(struct ir_builder *b, ir_value first)
{
    bool is_mask = b->code.at[first].is_mask;
    ir_variable variable =
        add_storage(b, (struct ir_instruction){.opcode = OP_variable, .is_mask = is_mask}, !is_mask);
    ir_set(b, variable, first);
    return variable;
}

ir_value ir_get(struct ir_builder *b, ir_variable variable)
{
    struct ir_instruction get = {.opcode = OP_get, .args = {variable}};
    if (!builder_check(b, &get))
        return IR_ZERO;
    ir_value known = known_content(b, variable);
    if (known)
        return known;
    get.is_mask = b->code.at[variable].is_mask;
    b->notes[variable].unread_store = IR_NONE;
    ir_variable twin = b->notes[variable].error;
    ir_value error = twin ? ir_get(b, twin) : IR_NONE, value = builder_append(b, &get);
    b->notes[value].error = error;
    return note_content(b, variable, value);
}

void ir_set(struct ir_builder *b, ir_variable variable, ir_value value)
{
    if (b->failed || (value && known_content(b, variable) == value))
        return;
    ir_value store = add_statement(b, (struct ir_instruction){.opcode = OP_set, .args = {variable, value}});
    if (!store || b->failed)
        return;
    ir_value earlier = b->notes[variable].unread_store;
    if (earlier > MAX(b->last_break, b->last_invoke) && b->notes[earlier].region == b->region)
        b->code.at[earlier] = (struct ir_instruction){.opcode = OP_nop};
    b->notes[variable].unread_store = store;
    b->notes[variable].changed_by_function |= variable < b->function;
    note_content(b, variable, value);

    ir_variable twin = b->notes[variable].error;
    if (twin)
        ir_set(b, twin, ir_rounding_error(b, value));
}

/* An instruction that is never used, whose note stands for the plane. */
static ir_value plane_place(struct ir_builder *b, uint32_t offset)
{
    return builder_intern(b, &(struct ir_instruction){.opcode = OP_nop, .immediate = offset});
}

ir_value ir_load_plane(struct ir_builder *b, uint32_t offset)
{
    ir_value place = plane_place(b, offset);
    ir_value known = known_content(b, place);
    if (known)
        return known;
    ir_value load = builder_append(b, &(struct ir_instruction){.opcode = OP_load_plane, .immediate = offset});
    return note_content(b, place, load);
}

void ir_store_plane(struct ir_builder *b, uint32_t offset, ir_value word, ir_value mask)
{
    ir_value place = plane_place(b, offset);
    ir_value known = known_content(b, place);
    if (is_never(b, mask) || (known && known == word))
        return;
    add_statement(
        b, (struct ir_instruction){.opcode = OP_store_plane, .args = {word, mask}, .immediate = offset});
    b->notes[place].changed_by_function |= b->function != IR_NONE;
    if (ir_is_true(&b->code.at[mask]))
        note_content(b, place, word);
    else
        note_content(b, place, known ? ir_select(b, mask, word, known) : IR_NONE);
}

void ir_store_row(struct ir_builder *b, uint32_t offset, uint32_t count, ir_value row, ir_value word)
{
    row = ir_umin(b, row, ir_int(b, count - 1));
    add_statement(b,
                  (struct ir_instruction){.opcode = OP_store_row, .args = {row, word}, .immediate = offset});
}

void ir_program_visit_loads(const struct ir_program *program, void (*visit)(void *data, uint32_t offset),
                            void *data)
{
    for (ir_value v = 1; v < program->code.count; v++) {
        if (program->code.at[v].opcode == OP_load_plane)
            visit(data, program->code.at[v].immediate);
    }
}

ir_array ir_array_create(struct ir_builder *b, uint32_t count)
{
    count = MAX(count, 1);
    b->array_words += count;
    if (b->array_words > MAX_ARRAY_WORDS)
        return builder_fail(b);
    return add_storage(
        b,
        (struct ir_instruction){.opcode = OP_array, .rate = RATE_BLOCK, .varies = true, .immediate = count},
        b->array_words <= MAX_TWINNED_WORDS);
}

static ir_value clamp_index(struct ir_builder *b, ir_array array, ir_value index)
{
    return ir_umin(b, index, ir_int(b, b->code.at[array].immediate - 1));
}

ir_value ir_array_get(struct ir_builder *b, ir_array array, ir_value index)
{
    struct ir_instruction get = {.opcode = OP_array_get, .args = {array, clamp_index(b, array, index)}};
    if (!builder_check(b, &get))
        return IR_ZERO;
    ir_array twin = b->notes[array].error;
    ir_value error = twin ? ir_array_get(b, twin, index) : IR_NONE, value = builder_append(b, &get);
    b->notes[value].error = error;
    return value;
}

void ir_array_set(struct ir_builder *b, ir_array array, ir_value index, ir_value word, ir_value mask)
{
    index = clamp_index(b, array, index);
    struct ir_instruction set = {.opcode = OP_array_set, .args = {array, index, word, mask}};
    if (is_never(b, mask) || !add_statement(b, set))
        return;
    ir_array twin = b->notes[array].error;
    if (twin)
        ir_array_set(b, twin, index, ir_rounding_error(b, word), mask);
}
