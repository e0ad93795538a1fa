/*
 * Follows what float arithmetic rounds away. The error of a value is a second float, such that their sum is
 * the result in about twice the precision. Sums and products get their exact error, and other operations pass
 * on that of their operands or start again from zero. No formula depends on the order of its operands, and
 * each leaves an error unchanged when zero is added or the factor is one. So two programs that compute the
 * same values get the same errors, however they spell them.
 *
 * Errors are built only when asked for, except that every variable and array keeps a twin for its own: by the
 * time that one is wanted, it is too late to add the stores. Unused twins are dead code.
 */
#include "base/array.h"
#include "ir/builder.h"

/* Past this size errors start from zero, so that following them never makes a program too large. */
enum { MAX_FOLLOWED_SIZE = IR_MAX_INSTRUCTIONS / 8 };
/* A table no longer than this may be one matrix with an indexed column, whose words count as uniforms. */
enum { MATRIX_WORDS = 16 };

void ir_follow_errors(struct ir_builder *b, ir_error_source source, void *data)
{
    b->errors.source = source;
    b->errors.data = data;
}

static ir_value plus(struct ir_builder *b, ir_value x, ir_value y)
{
    return x == IR_ZERO ? y : y == IR_ZERO ? x : ir_fadd(b, x, y);
}

static ir_value negated(struct ir_builder *b, ir_value error)
{
    return error == IR_ZERO ? IR_ZERO : ir_fneg(b, error);
}

static ir_value scaled(struct ir_builder *b, ir_value error, ir_value factor)
{
    return error == IR_ZERO ? IR_ZERO : ir_fmul(b, error, factor);
}

/* x + y - sum, exactly (Knuth). */
static ir_value lost_in_sum(struct ir_builder *b, ir_value x, ir_value y, ir_value sum)
{
    ir_value kept_of_y = ir_fsub(b, sum, x);
    ir_value lost_of_x = ir_fsub(b, x, ir_fsub(b, sum, kept_of_y));
    return ir_fadd(b, lost_of_x, ir_fsub(b, y, kept_of_y));
}

static ir_value product_of_errors(struct ir_builder *b, const ir_value *args, const ir_value *errors)
{
    ir_value from_first = scaled(b, errors[0], args[1]);
    return plus(b, from_first, scaled(b, errors[1], args[0]));
}

/* A bit for each operand whose error goes into the result's. */
static unsigned followed_operands(const struct ir_builder *b, const struct ir_instruction *instruction)
{
    switch (instruction->opcode) {
    case OP_fneg:
    case OP_fabs:
        return BIT(0);
    case OP_fsub:
        /* Hash functions take the fraction of a large value, whose error is no longer small beside it. */
        return ir_has(&b->code.at[instruction->args[1]], IR_WHOLE) &&
                       b->code.at[instruction->args[1]].args[0] == instruction->args[0]
                   ? 0
                   : BIT(0) | BIT(1);
    case OP_fadd:
    case OP_fmul:
    case OP_fdiv:
    case OP_fmin:
    case OP_fmax:
        return BIT(0) | BIT(1);
    case OP_ffma:
        return BIT(0) | BIT(1) | BIT(2);
    case OP_select:
        return BIT(1) | BIT(2);
    default:
        return 0;
    }
}

static ir_value combine_errors(struct ir_builder *b, ir_value value, const ir_value *errors)
{
    const struct ir_instruction instruction = b->code.at[value];
    const ir_value *args = instruction.args;
    ir_value own;
    switch (instruction.opcode) {
    case OP_fneg:
        return negated(b, errors[0]);
    case OP_fabs:
        own = ir_flt(b, args[0], IR_ZERO);
        return ir_select(b, own, negated(b, errors[0]), errors[0]);
    case OP_fadd:
        own = lost_in_sum(b, args[0], args[1], value);
        return plus(b, own, plus(b, errors[0], errors[1]));
    case OP_fsub:
        own = lost_in_sum(b, args[0], ir_fneg(b, args[1]), value);
        return plus(b, own, plus(b, errors[0], negated(b, errors[1])));
    case OP_fmul:
        own = ir_ffma(b, args[0], args[1], ir_fneg(b, value));
        return plus(b, own, product_of_errors(b, args, errors));
    case OP_fdiv:
        own = ir_ffma(b, ir_fneg(b, value), args[1], args[0]);
        return ir_fdiv(b, plus(b, own, plus(b, errors[0], negated(b, scaled(b, errors[1], value)))), args[1]);
    case OP_ffma:
        /* These make up polynomials and mix(), whose own rounding is not worth ten more instructions. */
        return plus(b, product_of_errors(b, args, errors), errors[2]);
    case OP_fmin:
    case OP_fmax:
        return ir_select(b, ir_feq(b, value, args[0]), errors[0], errors[1]);
    default:
        return ir_select(b, args[0], errors[1], errors[2]);
    }
}

/* The error of `value` if it has been built and is in scope, or else IR_NONE. */
static ir_value known_error(const struct ir_builder *b, ir_value value)
{
    ir_value error = b->notes[value].error;
    return b->regions[b->notes[error].region].open ? error : IR_NONE;
}

/* The same where the value meets one that is not uniform, which is where the source has its say. */
static ir_value entering_error(struct ir_builder *b, ir_value value)
{
    const struct ir_instruction *instruction = &b->code.at[value];
    bool is_given = (instruction->rate == RATE_CALL && ir_is_uniform(b, value)) ||
                    (instruction->opcode == OP_table && instruction->immediate <= MATRIX_WORDS);
    ir_value error = known_error(b, value);
    if (!is_given)
        return error;
    /* Simplification moves a sign from a varying factor to a uniform one. */
    if (instruction->opcode == OP_fneg)
        return negated(b, b->errors.source(b->errors.data, instruction->args[0], negated(b, error)));
    return b->errors.source(b->errors.data, value, error);
}

static void push_pending(struct ir_builder *b, ir_value value)
{
    if (ARRAY_RESERVE(b->errors.pending, b->errors.pending_capacity, b->errors.pending_count + 1))
        b->errors.pending[b->errors.pending_count++] = value;
    else
        builder_fail(b);
}

/* Builds the error of the last pending value, or first adds the operands that lack theirs. */
static void follow_last_pending(struct ir_builder *b)
{
    size_t count = b->errors.pending_count;
    ir_value value = b->errors.pending[count - 1];
    const struct ir_instruction instruction = b->code.at[value];
    unsigned operands = b->code.count < MAX_FOLLOWED_SIZE ? followed_operands(b, &instruction) : 0;
    FOR_EACH_BIT(i, operands) {
        if (!known_error(b, instruction.args[i]))
            push_pending(b, instruction.args[i]);
    }
    if (b->errors.pending_count > count)
        return;

    b->errors.pending_count--;
    if (known_error(b, value))
        return;
    ir_value errors[IR_MAX_OPERANDS] = {IR_ZERO, IR_ZERO, IR_ZERO, IR_ZERO};
    FOR_EACH_BIT(i, operands)
        errors[i] = (ir_is_uniform(b, value) ? known_error(b, instruction.args[i])
                                             : entering_error(b, instruction.args[i]));
    ir_value error = operands ? combine_errors(b, value, errors) : IR_ZERO;
    b->notes[value].error = error;
}

/* A list stands in for recursion, since a chain of operations can be longer than any stack. */
ir_value ir_rounding_error(struct ir_builder *b, ir_value value)
{
    if (!b->errors.source || b->failed)
        return IR_ZERO;
    push_pending(b, value);
    while (b->errors.pending_count && !b->failed)
        follow_last_pending(b);
    return b->failed ? IR_ZERO : entering_error(b, value);
}

void ir_inherit_error(struct ir_builder *b, ir_value loaded, ir_value error)
{
    if (builder_follows_errors(b))
        b->notes[loaded].error = error;
}

bool builder_follows_errors(const struct ir_builder *b)
{
    return b->errors.source && !b->failed && b->code.count < MAX_FOLLOWED_SIZE;
}
