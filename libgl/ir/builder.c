/* The instruction array, value numbering, and the values that depend on nothing but their operands. */
#include "ir/builder.h"

#include <stdlib.h>

#include "base/array.h"
#include "base/hash.h"
#include "base/log.h"

ir_value builder_fail(struct ir_builder *b)
{
    b->failed = true;
    return IR_ZERO;
}

static void builder_destroy(struct ir_builder *b)
{
    free(b->code.at);
    free(b->notes);
    free(b->numbered);
    free(b->lanes);
    free(b->regions);
    free(b->constructs);
    free(b->errors.pending);
    free(b);
}

struct ir_builder *ir_builder_create(void)
{
    enum { USUAL_SIZE = 512 };
    struct ir_builder *b = calloc(1, sizeof(*b));
    if (!b)
        return NULL;
    if (ARRAY_RESERVE(b->regions, b->region_capacity, 1) &&
        ARRAY_RESERVE(b->code.at, b->code_capacity, USUAL_SIZE) &&
        ARRAY_RESERVE(b->notes, b->note_capacity, USUAL_SIZE)) {
        b->regions[b->region_count++] = (struct ir_region){.open = true};
        builder_append(b, &(struct ir_instruction){.opcode = OP_nop});
        ir_int(b, 0);
        if (!b->failed)
            return b;
    }
    builder_destroy(b);
    return NULL;
}

bool ir_failed(const struct ir_builder *b)
{
    return !b || b->failed;
}

size_t ir_size(const struct ir_builder *b)
{
    return b->code.count;
}

struct ir_program *ir_finish(struct ir_builder *b)
{
    if (!b)
        return NULL;
    struct ir_program *program = b->failed || b->depth ? NULL : calloc(1, sizeof(*program));
    if (program) {
        program->code = b->code;
        program->lanes = b->lanes;
        b->code.at = NULL;
        b->lanes = NULL;
    }
    builder_destroy(b);
    if (program && ir_optimize(program))
        return program;
    ir_program_destroy(program);
    return NULL;
}

static const char *find_misuse(const struct ir_builder *b, const struct ir_instruction *instruction,
                               unsigned index)
{
    ir_value value = instruction->args[index];
    if (value == IR_NONE || value >= b->code.count)
        return "is missing";
    if (!b->regions[b->notes[value].region].open)
        return "comes from a region that has ended";

    const struct ir_instruction *operand = &b->code.at[value];
    bool wants_mask = ir_has(instruction, IR_MASK_OPERAND(index));
    if (instruction->opcode == OP_get || instruction->opcode == OP_set)
        wants_mask = b->code.at[instruction->args[0]].is_mask;
    if (operand->is_mask != wants_mask)
        return wants_mask ? "is not a mask" : "is not a word";
    if (opcode_is_wide(operand->opcode) && !opcode_is_pure(instruction->opcode))
        return "is wide";
    if (index == 1 && ir_has(instruction, IR_IMMEDIATE) && operand->opcode != OP_constant)
        return "is not a constant";
    return NULL;
}

bool builder_check(struct ir_builder *b, const struct ir_instruction *instruction)
{
    const struct ir_opcode_info *info = &ir_opcodes[instruction->opcode];
    for (unsigned i = 0; i < info->operands && !b->failed; i++) {
        const char *misuse = find_misuse(b, instruction, i);
        if (UNLIKELY(misuse)) {
            LOG_ONCE("internal error: operand %u of the IR's %s %s", i + 1, info->name, misuse);
            builder_fail(b);
        }
    }
    return !b->failed;
}

ir_value builder_append(struct ir_builder *b, const struct ir_instruction *instruction)
{
    ir_value value = b->code.count;
    if (b->failed || value >= IR_MAX_INSTRUCTIONS ||
        !ARRAY_RESERVE(b->code.at, b->code_capacity, value + 1) ||
        !ARRAY_RESERVE(b->notes, b->note_capacity, value + 1))
        return builder_fail(b);

    struct ir_instruction *added = &b->code.at[b->code.count++];
    *added = *instruction;
    added->is_mask |= ir_has(added, IR_GIVES_MASK);
    if (ir_has(added, IR_PINNED)) {
        added->rate = RATE_BLOCK;
        added->varies = true;
    }
    FOR_EACH_OPERAND(operand, added) {
        added->rate = MAX(added->rate, b->code.at[*operand].rate);
        added->varies |= b->code.at[*operand].varies;
    }
    b->notes[value] = (struct ir_note){
        .region = ir_is_local(added) ? b->region : 0,
        .possible_bits = builder_possible_bits(b, added),
    };
    return value;
}

static size_t hash_instruction(const struct ir_builder *b, const struct ir_instruction *instruction)
{
    if (instruction->opcode == OP_lanes)
        return hash_bytes(&b->lanes[instruction->immediate], sizeof(*b->lanes));
    const uint64_t odd = 0x9e3779b97f4a7c15;
    uint64_t hash =
        (instruction->opcode | (uint64_t)instruction->args[0] << 8 | (uint64_t)instruction->args[1] << 32) *
        odd;
    hash = (hash ^ hash >> 32 ^ instruction->args[2] ^ (uint64_t)instruction->source << 24) * odd;
    return (hash ^ hash >> 32 ^ instruction->immediate) * odd >> 32;
}

static bool same_instruction(const struct ir_builder *b, const struct ir_instruction *x,
                             const struct ir_instruction *y)
{
    if (x->opcode != y->opcode || memcmp(x->args, y->args, sizeof(x->args)) != 0)
        return false;
    if (x->opcode == OP_lanes)
        return x->is_mask == y->is_mask && x->varies == y->varies &&
               memcmp(&b->lanes[x->immediate], &b->lanes[y->immediate], sizeof(*b->lanes)) == 0;
    return x->immediate == y->immediate && x->source == y->source && x->scale == y->scale &&
           (x->opcode != OP_constant || x->is_mask == y->is_mask);
}

static ir_value *find_entry(const struct ir_builder *b, const struct ir_instruction *instruction)
{
    for (size_t i = hash_instruction(b, instruction);; i++) {
        ir_value *entry = &b->numbered[i & (b->numbered_capacity - 1)];
        if (!*entry || same_instruction(b, &b->code.at[*entry], instruction))
            return entry;
    }
}

static bool grow_numbered(struct ir_builder *b)
{
    ir_value *old = b->numbered;
    size_t old_capacity = b->numbered_capacity;
    size_t capacity = MAX(old_capacity * 4, 1024);
    ir_value *entries = calloc(capacity, sizeof(*entries));
    if (!entries)
        return false;
    b->numbered = entries;
    b->numbered_capacity = capacity;
    for (size_t i = 0; i < old_capacity; i++)
        if (old[i])
            *find_entry(b, &b->code.at[old[i]]) = old[i];
    free(old);
    return true;
}

ir_value builder_intern(struct ir_builder *b, const struct ir_instruction *instruction)
{
    if (b->failed || (b->numbered_count * 2 >= b->numbered_capacity && !grow_numbered(b)))
        return builder_fail(b);
    ir_value *entry = find_entry(b, instruction);
    if (!*entry || !b->regions[b->notes[*entry].region].open) {
        b->numbered_count += !*entry;
        *entry = builder_append(b, instruction);
    }
    return *entry;
}

/* Of two operands that commute, the slower goes second: constants are then easy to find. */
static bool goes_before(const struct ir_builder *b, ir_value x, ir_value y)
{
    const struct ir_instruction *first = &b->code.at[x], *second = &b->code.at[y];
    if (first->rate != second->rate)
        return first->rate > second->rate;
    return first->varies != second->varies ? first->varies : x < y;
}

ir_value builder_pure(struct ir_builder *b, enum ir_opcode opcode, ir_value x, ir_value y, ir_value z)
{
    struct ir_instruction instruction = {.opcode = opcode, .args = {x, y, z}};
    if (!builder_check(b, &instruction))
        return IR_ZERO;
    const struct ir_instruction *at = b->code.at;
    if (UNLIKELY(opcode_is_wide(at[x].opcode) || opcode_is_wide(at[y].opcode) ||
                 opcode_is_wide(at[z].opcode)))
        return builder_split(b, &instruction);
    instruction.varies = (opcode == OP_unzip_low || opcode == OP_unzip_high) && x != y;
    if (ir_has(&instruction, IR_COMMUTES) && goes_before(b, y, x)) {
        instruction.args[0] = y;
        instruction.args[1] = x;
    }
    if (at[x].rate == RATE_CONSTANT && at[y].rate == RATE_CONSTANT && at[z].rate == RATE_CONSTANT)
        return builder_fold(b, &instruction);
    ir_value simpler = builder_simplify(b, &instruction);
    return simpler ? simpler : builder_intern(b, &instruction);
}

#define ARGUMENTS_1 x, IR_NONE, IR_NONE
#define ARGUMENTS_2 x, y, IR_NONE
#define ARGUMENTS_3 x, y, z
#define DEFINE(name, operands, traits)                               \
    ir_value ir_##name(struct ir_builder *b, IR_OPERANDS_##operands) \
    {                                                                \
        return builder_pure(b, OP_##name, ARGUMENTS_##operands);     \
    }
IR_PURE_OPCODES(DEFINE)

ir_value ir_fmad(struct ir_builder *b, ir_value x, ir_value y, ir_value z)
{
    return b->rounds_products ? ir_fadd(b, ir_fmul(b, x, y), z) : ir_ffma(b, x, y, z);
}

void ir_round_products(struct ir_builder *b)
{
    b->rounds_products = true;
}

bool ir_is_uniform(const struct ir_builder *b, ir_value value)
{
    return b->code.at[value].rate <= RATE_CALL && !b->code.at[value].varies;
}
