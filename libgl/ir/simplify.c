/* Algebraic identities. None changes a result, but for the payload and sign of a NaN. */
#include "ir/builder.h"

enum { FLOAT_ONE = 0x3f800000, FLOAT_MANTISSA = 0x007fffff };

/* An instruction with copies of its operands, which stay valid while the builder grows. */
struct candidate_instruction {
    enum ir_opcode opcode;
    ir_value x, y, z;
    struct ir_instruction of_x, of_y, of_z;
    bool by_constant; /* y is one */
    uint32_t constant;
};

static bool is_constant(const struct ir_instruction *instruction, uint32_t bits)
{
    return instruction->opcode == OP_constant && instruction->immediate == bits;
}

static uint32_t possible(const struct ir_builder *b, ir_value value)
{
    return b->notes[value].possible_bits;
}

/* The bits of any number up to `largest`. */
static uint32_t bits_up_to(uint64_t largest)
{
    return largest >> 32 ? ~0u : largest ? ~0u >> __builtin_clz(largest) : 0;
}

/* Applies a pattern of ir_bytes() to a word, with `zero` for the bytes that it clears. */
static uint32_t apply_pattern(uint32_t word, uint32_t pattern, uint32_t zero)
{
    uint32_t result = 0;
    for (unsigned shift = 0; shift < 32; shift += 8) {
        uint32_t pick = pattern >> shift;
        result |= (pick & IR_ZERO_BYTE ? zero : word >> (pick & 3) * 8 & 0xff) << shift;
    }
    return result;
}

uint32_t builder_possible_bits(const struct ir_builder *b, const struct ir_instruction *instruction)
{
    if (!instruction->args[0]) {
        if (instruction->opcode != OP_lanes)
            return instruction->opcode == OP_constant ? instruction->immediate : ~0u;
        uint32_t bits = 0;
        for (unsigned lane = 0; lane < IR_LANES; lane++)
            bits |= b->lanes[instruction->immediate].words[lane];
        return bits;
    }

    uint32_t x = possible(b, instruction->args[0]), y = possible(b, instruction->args[1]);
    uint32_t count;
    bool by_constant = ir_constant(b, instruction->args[1], &count) && count < 32;
    switch (instruction->opcode) {
    case OP_and:
        return x & y;
    case OP_or:
    case OP_xor:
    case OP_imax:
    case OP_umax:
        return x | y;
    case OP_imin:
        return (x | y) >> 31 ? x | y : bits_up_to(MIN(x, y));
    case OP_umin:
        return bits_up_to(MIN(x, y));
    case OP_select:
        return y | possible(b, instruction->args[2]);
    case OP_iadd:
        return bits_up_to((uint64_t)x + y);
    case OP_imul:
        return bits_up_to((uint64_t)x * y);
    case OP_shl:
        return by_constant ? x << count : ~0u;
    case OP_shr:
        return by_constant ? x >> count : bits_up_to(x);
    case OP_shr16:
        return by_constant && count < 16 ? x >> count & (0xffffu >> count) * 0x10001 : ~0u;
    case OP_bytes:
        return apply_pattern(x, y, 0);
    case OP_f2half:
        return 0xffff;
    default:
        return ~0u;
    }
}

static ir_value simplify_by_traits(struct ir_builder *b, const struct candidate_instruction *m)
{
    uint32_t traits = ir_opcodes[m->opcode].traits;
    if (m->by_constant && (m->constant == 0 || m->constant == ~0u)) {
        if (traits & (m->constant ? IR_ONES_NEUTRAL : IR_ZERO_NEUTRAL))
            return m->x;
        if (traits & (m->constant ? IR_ONES_ABSORB : IR_ZERO_ABSORBS))
            return m->y;
    }
    if (traits & IR_IDEMPOTENT) {
        bool repeats = m->of_x.opcode == m->opcode &&
                       (m->of_x.args[1] == m->y || (traits & IR_COMMUTES && m->of_x.args[0] == m->y));
        if (m->x == m->y || repeats)
            return m->x;
        if (traits & IR_COMMUTES && m->of_y.opcode == m->opcode &&
            (m->of_y.args[0] == m->x || m->of_y.args[1] == m->x))
            return m->y;
    }
    /* (a op c) op d is a op (c op d), which leaves one operation at the rate of a. */
    if (traits & IR_ASSOCIATES && m->of_x.opcode == m->opcode && m->of_y.rate == RATE_CONSTANT &&
        b->code.at[m->of_x.args[1]].rate == RATE_CONSTANT) {
        ir_value both = builder_pure(b, m->opcode, m->of_x.args[1], m->y, IR_NONE);
        return builder_pure(b, m->opcode, m->of_x.args[0], both, IR_NONE);
    }
    if (traits & IR_QUAD && (!m->of_x.varies || m->of_x.opcode == m->opcode))
        return m->x;
    if (traits & IR_WHOLE && m->opcode != OP_i2f && ir_has(&m->of_x, IR_WHOLE))
        return m->x;
    return IR_NONE;
}

static ir_value simplify_fma(struct ir_builder *b, const struct candidate_instruction *m)
{
    if (is_constant(&m->of_y, FLOAT_ONE))
        return ir_fadd(b, m->x, m->z);
    if (is_constant(&m->of_x, FLOAT_ONE))
        return ir_fadd(b, m->y, m->z);
    if (is_constant(&m->of_y, FLOAT_ONE | IR_SIGN_BIT))
        return ir_fsub(b, m->z, m->x);
    if (is_constant(&m->of_z, IR_SIGN_BIT))
        return ir_fmul(b, m->x, m->y);
    if (m->by_constant && m->of_x.opcode == OP_constant) {
        double product = (double)float_from_bits(m->of_x.immediate) * float_from_bits(m->constant);
        if ((double)(float)product == product)
            return ir_fadd(b, m->z, ir_float(b, (float)product));
    }
    return IR_NONE;
}

static ir_value simplify_to_integer(struct ir_builder *b, const struct candidate_instruction *m)
{
    ir_value inner = m->of_x.args[0];
    if (m->of_x.opcode == OP_i2f && possible(b, inner) < 1u << 24)
        return inner;
    if (m->of_x.opcode == OP_fround)
        return ir_f2i_round(b, inner);
    return m->of_x.opcode == OP_ftrunc ? ir_f2i(b, inner) : IR_NONE;
}

static ir_value simplify_float(struct ir_builder *b, const struct candidate_instruction *m)
{
    uint32_t exponent = m->constant >> 23 & 0xff;
    switch (m->opcode) {
    case OP_fadd:
        if (is_constant(&m->of_y, IR_SIGN_BIT))
            return m->x;
        if (m->of_y.opcode == OP_fneg)
            return ir_fsub(b, m->x, m->of_y.args[0]);
        return m->of_x.opcode == OP_fneg ? ir_fsub(b, m->y, m->of_x.args[0]) : IR_NONE;
    case OP_fsub:
        if (is_constant(&m->of_y, 0))
            return m->x;
        return m->of_y.opcode == OP_fneg ? ir_fadd(b, m->x, m->of_y.args[0]) : IR_NONE;
    case OP_fmul:
        if (is_constant(&m->of_y, FLOAT_ONE))
            return m->x;
        if (is_constant(&m->of_y, FLOAT_ONE | IR_SIGN_BIT))
            return ir_fneg(b, m->x);
        if (m->of_x.opcode == OP_fneg && m->of_y.rate < m->of_x.rate)
            return ir_fmul(b, m->of_x.args[0], ir_fneg(b, m->y));
        return IR_NONE;
    case OP_fdiv:
        /* Only a power of two has an exact reciprocal. */
        if (m->by_constant && !(m->constant & FLOAT_MANTISSA) && exponent >= 1 && exponent <= 253)
            return ir_fmul(b, m->x, ir_float(b, 1.0f / float_from_bits(m->constant)));
        return IR_NONE;
    case OP_ffma:
        return simplify_fma(b, m);
    case OP_fneg:
        return m->of_x.opcode == OP_fneg ? m->of_x.args[0] : IR_NONE;
    case OP_fabs:
        return m->of_x.opcode == OP_fneg || m->of_x.opcode == OP_fabs ? ir_fabs(b, m->of_x.args[0]) : IR_NONE;
    case OP_f2i:
    case OP_f2i_round:
        return simplify_to_integer(b, m);
    default:
        return IR_NONE;
    }
}

/* True if the operation only moves and clears whole bytes of its first operand. */
static bool as_pattern(const struct ir_builder *b, enum ir_opcode opcode, ir_value y, uint32_t *pattern)
{
    const uint64_t zeros = IR_ZERO_BYTE * 0x01010101u;
    uint32_t constant;
    if (!ir_constant(b, y, &constant))
        return false;
    switch (opcode) {
    case OP_bytes:
        *pattern = constant;
        return true;
    case OP_shl:
        *pattern = ((uint64_t)IR_SAME_BYTES << 32 | zeros) >> (32 - constant % 32);
        return constant < 32 && constant % 8 == 0;
    case OP_shr:
        *pattern = (zeros << 32 | IR_SAME_BYTES) >> constant % 32;
        return constant < 32 && constant % 8 == 0;
    case OP_and:
        *pattern = (IR_SAME_BYTES & constant) | (zeros & ~constant);
        return constant == (constant & 0x01010101) * 0xff;
    default:
        return false;
    }
}

/* All the bits of the bytes that a pattern makes zero. */
static uint32_t cleared_bytes(uint32_t pattern)
{
    return apply_pattern(0, pattern, 0xff);
}

/* Chains of whole-byte shifts, masks and shuffles of one word become one shuffle. */
static ir_value simplify_bytes(struct ir_builder *b, const struct candidate_instruction *m)
{
    uint32_t first, second;
    if (m->opcode == OP_bytes && m->constant == IR_SAME_BYTES)
        return m->x;
    if (!as_pattern(b, m->of_x.opcode, m->of_x.args[1], &first))
        return IR_NONE;
    if (as_pattern(b, m->opcode, m->y, &second))
        return ir_bytes(b, m->of_x.args[0], ir_int(b, apply_pattern(first, second, IR_ZERO_BYTE)));

    if (m->opcode != OP_or || m->of_x.args[0] != m->of_y.args[0] ||
        !as_pattern(b, m->of_y.opcode, m->of_y.args[1], &second))
        return IR_NONE;
    uint32_t first_clears = cleared_bytes(first), second_clears = cleared_bytes(second);
    if (~first_clears & ~second_clears)
        return IR_NONE;
    return ir_bytes(b, m->of_x.args[0], ir_int(b, (first & ~first_clears) | (second & first_clears)));
}

static ir_value simplify_integer(struct ir_builder *b, const struct candidate_instruction *m)
{
    uint32_t x_bits = possible(b, m->x);
    bool small = m->by_constant && x_bits <= m->constant;
    switch (m->opcode) {
    case OP_iadd:
        return m->x == m->y ? ir_shl(b, m->x, ir_int(b, 1)) : IR_NONE;
    case OP_isub:
        if (m->by_constant)
            return ir_iadd(b, m->x, ir_int(b, -m->constant));
        return m->x == m->y ? IR_ZERO : IR_NONE;
    case OP_xor:
        return m->x == m->y ? IR_ZERO : IR_NONE;
    case OP_imul:
        if (m->by_constant && __builtin_popcount(m->constant) == 1)
            return ir_shl(b, m->x, ir_int(b, __builtin_ctz(m->constant)));
        return IR_NONE;
    case OP_idiv:
        return is_constant(&m->of_y, 1) ? m->x : IR_NONE;
    case OP_umin:
        return small ? m->x : IR_NONE;
    case OP_imin:
        return small && m->constant <= INT32_MAX ? m->x : IR_NONE;
    case OP_imax:
        return m->by_constant && (int32_t)m->constant <= 0 && x_bits <= INT32_MAX ? m->x : IR_NONE;
    case OP_sar:
        return x_bits <= INT32_MAX ? ir_shr(b, m->x, m->y) : IR_NONE;
    case OP_shl:
    case OP_shr:
        return m->by_constant && m->constant > 31 ? IR_ZERO : simplify_bytes(b, m);
    case OP_and:
        return m->by_constant && !(x_bits & ~m->constant) ? m->x : simplify_bytes(b, m);
    case OP_or:
    case OP_bytes:
        return simplify_bytes(b, m);
    default:
        return IR_NONE;
    }
}

/* A mask that was turned into one of two constants, and is now compared with a third. */
static ir_value simplify_compare(struct ir_builder *b, const struct candidate_instruction *m)
{
    if (m->x == m->y && opcode_compares_integers(m->opcode))
        return ir_bool(b, m->opcode == OP_ieq || m->opcode == OP_ile || m->opcode == OP_ule);

    const struct ir_instruction *at = b->code.at;
    if (!m->by_constant || m->of_x.opcode != OP_select || at[m->of_x.args[1]].opcode != OP_constant ||
        at[m->of_x.args[2]].opcode != OP_constant)
        return IR_NONE;
    ir_value when_set = builder_pure(b, m->opcode, m->of_x.args[1], m->y, IR_NONE);
    ir_value when_clear = builder_pure(b, m->opcode, m->of_x.args[2], m->y, IR_NONE);
    return when_set == when_clear ? when_set : ir_mxor(b, m->of_x.args[0], when_clear);
}

static ir_value simplify_select(struct ir_builder *b, const struct candidate_instruction *m)
{
    if (m->of_x.opcode == OP_constant)
        return m->of_x.immediate ? m->y : m->z;
    if (m->y == m->z)
        return m->y;
    if (m->of_x.opcode == OP_mnot)
        return ir_select(b, m->of_x.args[0], m->z, m->y);
    if (m->of_y.opcode == OP_select && m->of_y.args[0] == m->x)
        return ir_select(b, m->x, m->of_y.args[1], m->z);
    if (m->of_z.opcode == OP_select && m->of_z.args[0] == m->x)
        return ir_select(b, m->x, m->y, m->of_z.args[2]);
    return IR_NONE;
}

static ir_value simplify_mask(struct ir_builder *b, const struct candidate_instruction *m)
{
    bool opposite = (m->of_x.opcode == OP_mnot && m->of_x.args[0] == m->y) ||
                    (m->of_y.opcode == OP_mnot && m->of_y.args[0] == m->x);
    switch (m->opcode) {
    case OP_mand:
    case OP_mor:
        return opposite ? ir_bool(b, m->opcode == OP_mor) : IR_NONE;
    case OP_mxor:
        if (opposite || m->x == m->y)
            return ir_bool(b, opposite);
        return m->by_constant ? ir_mnot(b, m->x) : IR_NONE;
    case OP_mnot:
        return m->of_x.opcode == OP_mnot ? m->of_x.args[0] : IR_NONE;
    default:
        return simplify_compare(b, m);
    }
}

static bool have_same_operands(const struct ir_instruction *x, const struct ir_instruction *y)
{
    return x->args[0] == y->args[0] && x->args[1] == y->args[1];
}

/* Zipping and unzipping undo each other. Where all lanes agree, so do the two halves, which are then one. */
static ir_value simplify_shuffle(struct ir_builder *b, const struct candidate_instruction *m)
{
    bool zips = m->opcode == OP_zip_first || m->opcode == OP_zip_second;
    bool varies = m->of_x.varies || m->of_y.varies;
    if (m->opcode == OP_zip_second && !varies)
        return ir_zip_first(b, m->x, m->y);
    bool undoes =
        zips ? m->of_x.opcode == OP_unzip_low && m->of_y.opcode == OP_unzip_high
             : m->of_x.opcode == OP_zip_first && m->of_y.opcode == (varies ? OP_zip_second : OP_zip_first);
    if (!undoes || !have_same_operands(&m->of_x, &m->of_y))
        return IR_NONE;
    return m->of_x.args[m->opcode == OP_zip_second || m->opcode == OP_unzip_high];
}

ir_value ir_minimum_operand(const struct ir_builder *b, ir_value value, ir_value bound)
{
    const struct ir_instruction *instruction = &b->code.at[value];
    return instruction->opcode == OP_fmin && instruction->args[1] == bound ? instruction->args[0] : IR_NONE;
}

ir_value builder_simplify(struct ir_builder *b, const struct ir_instruction *instruction)
{
    const ir_value *args = instruction->args;
    const struct ir_instruction *at = b->code.at;
    struct candidate_instruction m = {.opcode = instruction->opcode,
                                      .x = args[0],
                                      .y = args[1],
                                      .z = args[2],
                                      .of_x = at[args[0]],
                                      .of_y = at[args[1]],
                                      .of_z = at[args[2]]};
    m.by_constant = ir_constant(b, m.y, &m.constant);

    ir_value simpler = simplify_by_traits(b, &m);
    if (simpler)
        return simpler;
    if (opcode_shuffles(m.opcode))
        return simplify_shuffle(b, &m);
    if (m.opcode == OP_select)
        return simplify_select(b, &m);
    if (ir_has(instruction, IR_GIVES_MASK))
        return simplify_mask(b, &m);
    if (!builder_possible_bits(b, instruction))
        return IR_ZERO;
    return opcode_is_float(m.opcode) ? simplify_float(b, &m) : simplify_integer(b, &m);
}
