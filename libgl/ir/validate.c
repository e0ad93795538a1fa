/* Checks the invariants that passes and executors rely on. It is for tests, and is not meant to be quick. */
#include <stdlib.h>

#include "ir/program.h"

struct open_scope {
    ir_value region; /* the marker that opens the region around this instruction */
    bool ended;      /* This instruction opens a region that has ended. */
};

struct validator {
    const struct ir_code *code;
    enum ir_stage stage;
    struct open_scope *scopes;
    ir_value region;
};

/* Until it is scheduled, a value that is hoisted out of all regions stands wherever it was first built. */
static bool is_in_scope(const struct validator *check, ir_value v)
{
    const struct ir_instruction *value = &check->code->at[v];
    return (check->stage == IR_BUILT && !ir_is_local(value)) || !check->scopes[check->scopes[v].region].ended;
}

static const char *check_type(const struct ir_code *code, const struct ir_instruction *instruction,
                              unsigned index)
{
    const struct ir_instruction *operand = &code->at[instruction->args[index]];
    bool of_variable = instruction->opcode == OP_get || instruction->opcode == OP_set;
    if (index == 0 && ir_has(instruction, IR_STORAGE))
        return operand->opcode == (of_variable ? OP_variable : OP_array) ? NULL : "has the wrong storage";
    if (instruction->opcode == OP_invoke)
        return operand->opcode == OP_function ? NULL : "invokes what is no function";
    if (!ir_gives_lanes(operand) || operand->opcode == OP_variable)
        return "has an operand that is no value";
    bool wants_mask =
        of_variable ? code->at[instruction->args[0]].is_mask : ir_has(instruction, IR_MASK_OPERAND(index));
    if (operand->is_mask != wants_mask)
        return "confuses a word and a mask";
    if (index == 1 && ir_has(instruction, IR_IMMEDIATE) && operand->opcode != OP_constant)
        return "needs a constant";
    return NULL;
}

static const char *check_operand(const struct validator *check, ir_value v, unsigned index)
{
    const struct ir_instruction *instruction = &check->code->at[v];
    ir_value operand = instruction->args[index];
    /* What an operand means in fused code is up to the target. */
    bool is_typed = check->stage != IR_SELECTED;
    if (is_typed && (operand != IR_NONE) != (index < ir_opcodes[instruction->opcode].operands))
        return "has the wrong number of operands";
    if (operand == IR_NONE)
        return NULL;
    if (operand >= v)
        return "comes before its operand";
    if (!is_in_scope(check, operand))
        return "uses a value from a region that has ended";

    const struct ir_instruction *value = &check->code->at[operand];
    if (value->rate > instruction->rate || (value->varies && !instruction->varies))
        return "changes less often than its operand";
    if (is_typed)
        return check_type(check->code, instruction, index);
    return value->opcode == OP_nop && !value->args[0] ? "uses a value that was dropped" : NULL;
}

static bool closes(enum ir_opcode closer, enum ir_opcode opener)
{
    static const uint8_t ends[OP_COUNT] = {
        [OP_if] = OP_end_if,         [OP_else] = OP_end_if,       [OP_loop] = OP_end_loop,
        [OP_groups] = OP_end_groups, [OP_blocks] = OP_end_blocks, [OP_function] = OP_end_function,
    };
    return closer == ends[opener] || (closer == OP_else && opener == OP_if);
}

/* The innermost open region that starts with `opcode`, or IR_NONE. */
static ir_value find_region(const struct validator *check, enum ir_opcode opcode)
{
    ir_value region = check->region;
    while (region && check->code->at[region].opcode != opcode)
        region = check->scopes[region].region;
    return region;
}

static const char *check_place(struct validator *check, ir_value v)
{
    const struct ir_instruction *at = check->code->at, *instruction = &at[v];
    bool scheduled = check->stage != IR_BUILT;
    if (ir_has(instruction, IR_CLOSES)) {
        if (!closes(instruction->opcode, at[check->region].opcode))
            return "closes a region of another kind";
        if (scheduled && at[check->region].immediate != v)
            return "is not linked from the start of its region";
        check->scopes[check->region].ended = true;
        check->region = check->scopes[check->region].region;
    }
    check->scopes[v].region = check->region;

    if (ir_has(instruction, IR_BREAKS)) {
        ir_value loop = find_region(check, OP_loop);
        if (!loop || (scheduled && instruction->immediate != loop))
            return "has no loop to leave";
    }
    if (instruction->opcode == OP_function && check->region != find_region(check, OP_blocks))
        return "is inside another region";
    if (instruction->opcode == OP_invoke && !check->scopes[instruction->args[0]].ended)
        return "is recursive";
    if (instruction->opcode == OP_return && find_region(check, OP_function))
        return "is inside a function";
    if (scheduled && !opcode_is_control(instruction->opcode) && instruction->rate >= RATE_GROUP &&
        !find_region(check, instruction->rate == RATE_GROUP ? OP_groups : OP_blocks))
        return "is outside the loop that it changes in";
    if (ir_has(instruction, IR_OPENS))
        check->region = v;
    return NULL;
}

bool ir_validate(const struct ir_code *code, enum ir_stage stage, struct ir_fault *fault)
{
    struct validator check = {
        .code = code, .stage = stage, .scopes = calloc(code->count, sizeof(*check.scopes))};
    *fault = (struct ir_fault){0};
    if (!check.scopes)
        return false;
    for (ir_value v = 1; v < code->count && !fault->problem; v++) {
        if (code->at[v].opcode == OP_nop)
            continue;
        fault->value = v;
        for (unsigned i = 0; i < IR_MAX_OPERANDS && !fault->problem; i++)
            fault->problem = check_operand(&check, v, i);
        if (!fault->problem)
            fault->problem = check_place(&check, v);
    }
    if (!fault->problem && check.region)
        *fault = (struct ir_fault){check.region, "opens a region that never ends"};
    free(check.scopes);
    return !fault->problem;
}
