/*
 * Decides where each value is computed. Slow values go before the loops over groups and blocks. A value of
 * the block's rate goes into the innermost region that holds all its uses, but into no loop or function that
 * it does not depend on. There it sinks past the breaks and returns that come before its first use, and all
 * the way to that use if this keeps no more registers busy. Otherwise the order of building stays: front ends
 * finish one operation for all components before they start the next, which is hard to improve on.
 *
 * It relies on code without dead values, since a value is placed by its uses. A place is the index of the
 * instruction that a value is put before.
 */
#include <stdlib.h>

#include "base/assert.h"
#include "ir/program.h"

enum { ONE_REGISTER = 1 << 12 };

/* Places after `begin` and up to `end`. */
struct place_range {
    uint32_t begin, end;
    uint32_t entry; /* the place just before the whole construct */
    uint32_t parent, loop_depth;
    uint32_t stretch; /* while scanning: the place after the latest exit */
};

struct scheduled_value {
    /* Of this index as a place. */
    uint32_t region, stretch;
    ir_value first_placed; /* the list of the values that go here */

    uint32_t use_count, first_use, last_use;
    uint32_t loop_depth;  /* the least that its operands allow */
    uint32_t weight;      /* the registers that must be held for as long as the value is put off */
    ir_value next_placed; /* the next value that goes to the same place */
    uint32_t new_index;
};

struct scheduler {
    const struct ir_code *code;
    bool whole_blocks, has_barriers;
    struct scheduled_value *nodes;
    struct place_range *regions;
};

static enum ir_rate section_of(const struct scheduler *s, ir_value v)
{
    const struct ir_instruction *instruction = &s->code->at[v];
    if (s->has_barriers || (instruction->varies && !s->whole_blocks))
        return RATE_BLOCK;
    return MAX(instruction->rate, RATE_CALL);
}

static void find_regions(struct scheduler *s)
{
    uint32_t count = 1, current = 0;
    s->regions[0] = (struct place_range){.end = s->code->count, .stretch = 1};
    for (ir_value v = 1; v < s->code->count; v++) {
        const struct ir_instruction *instruction = &s->code->at[v];
        struct place_range *region = &s->regions[current];
        s->nodes[v].region = current;
        s->nodes[v].stretch = region->stretch;
        FOR_EACH_OPERAND(operand, instruction)
            s->nodes[*operand].use_count++;

        if (ir_is_exit(instruction))
            region->stretch = v + 1;
        if (ir_has(instruction, IR_CLOSES)) {
            region->end = v;
            current = region->parent;
        }
        if (ir_has(instruction, IR_OPENS)) {
            s->regions[count] = (struct place_range){
                .begin = v,
                .entry = instruction->opcode == OP_else ? region->entry : v,
                .parent = current,
                .loop_depth = s->regions[current].loop_depth + ir_has(instruction, IR_REPEATS),
                .stretch = v + 1,
            };
            current = count++;
        }
    }
}

/* An operand with one user is put off along with it. One with several has each pay its share. */
static void weigh_values(struct scheduler *s)
{
    for (ir_value v = 1; v < s->code->count; v++) {
        const struct ir_instruction *instruction = &s->code->at[v];
        struct scheduled_value *node = &s->nodes[v];
        FOR_EACH_OPERAND(operand, instruction) {
            const struct scheduled_value *source = &s->nodes[*operand];
            node->loop_depth = MAX(node->loop_depth, source->loop_depth);
            if (s->code->at[*operand].rate == RATE_BLOCK)
                node->weight += source->use_count == 1 ? MIN(source->weight, ONE_REGISTER)
                                                       : ONE_REGISTER / source->use_count;
        }
        if (ir_has(instruction, IR_PINNED))
            node->weight = ONE_REGISTER;
        if (ir_has(instruction, IR_PINNED) || instruction->opcode == OP_gather)
            node->loop_depth = s->regions[node->region].loop_depth;
    }
}

static uint32_t choose_place(const struct scheduler *s, ir_value v)
{
    const struct ir_instruction *instruction = &s->code->at[v];
    const struct scheduled_value *node = &s->nodes[v];
    if (ir_has(instruction, IR_PINNED))
        return v;
    if (instruction->opcode == OP_array)
        return 0;

    ASSERT(node->first_use);
    uint32_t latest = node->first_use;
    const struct place_range *region = &s->regions[s->nodes[latest].region];
    while (region->end < node->last_use || region->loop_depth > node->loop_depth) {
        latest = region->entry;
        region = &s->regions[region->parent];
    }
    if (node->weight <= ONE_REGISTER || latest < v)
        return latest;
    return MAX(v, s->nodes[latest].stretch);
}

/* Users come first, since a value goes where they need it. The values of one place keep their order. */
static void place_values(struct scheduler *s)
{
    for (ir_value v = s->code->count - 1; v > 0; v--) {
        if (section_of(s, v) != RATE_BLOCK)
            continue;
        uint32_t place = choose_place(s, v);
        if (!ir_has(&s->code->at[v], IR_PINNED)) {
            s->nodes[v].next_placed = s->nodes[place].first_placed;
            s->nodes[place].first_placed = v;
        }
        FOR_EACH_OPERAND(operand, &s->code->at[v]) {
            struct scheduled_value *source = &s->nodes[*operand];
            source->first_use = source->first_use ? MIN(source->first_use, place) : place;
            source->last_use = MAX(source->last_use, place);
        }
    }
}

static void append(struct scheduler *s, struct ir_code *out, ir_value v)
{
    s->nodes[v].new_index = out->count;
    struct ir_instruction *copy = &out->at[out->count++];
    *copy = s->code->at[v];
    FOR_EACH_OPERAND(operand, copy) {
        *operand = s->nodes[*operand].new_index;
        ASSERT(*operand);
    }
}

static void append_marker(struct ir_code *out, enum ir_opcode opcode)
{
    out->at[out->count++] = (struct ir_instruction){.opcode = opcode, .rate = RATE_BLOCK};
}

static void append_section(struct scheduler *s, struct ir_code *out, enum ir_rate section)
{
    for (ir_value v = 1; v < s->code->count; v++)
        if (section_of(s, v) == section)
            append(s, out, v);
}

static void append_block(struct scheduler *s, struct ir_code *out)
{
    for (uint32_t place = 0; place < s->code->count; place++) {
        for (ir_value v = s->nodes[place].first_placed; v; v = s->nodes[v].next_placed)
            append(s, out, v);
        if (ir_has(&s->code->at[place], IR_PINNED))
            append(s, out, place);
    }
}

bool ir_schedule(const struct ir_code *code, bool whole_blocks, struct ir_code *scheduled)
{
    enum { ADDED_MARKERS = 4 };
    struct scheduler s = {
        .code = code,
        .whole_blocks = whole_blocks,
        .has_barriers = ir_contains(code, OP_barrier),
        .nodes = calloc(code->count, sizeof(*s.nodes)),
        .regions = malloc(code->count * sizeof(*s.regions)),
    };
    struct ir_instruction *at =
        s.nodes && s.regions ? malloc((code->count + ADDED_MARKERS) * sizeof(*at)) : NULL;
    *scheduled = (struct ir_code){.at = at};
    if (at) {
        find_regions(&s);
        weigh_values(&s);
        place_values(&s);

        append(&s, scheduled, IR_NONE);
        append_section(&s, scheduled, RATE_CALL);
        append_marker(scheduled, OP_groups);
        append_section(&s, scheduled, RATE_GROUP);
        append_marker(scheduled, OP_blocks);
        append_block(&s, scheduled);
        append_marker(scheduled, OP_end_blocks);
        append_marker(scheduled, OP_end_groups);
        ir_link_markers(scheduled);
    }
    free(s.nodes);
    free(s.regions);
    return scheduled->at;
}
