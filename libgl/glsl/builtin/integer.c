/* These built-in functions work on the bits of integers (GLSL 4.60, section 8.8). */
#include "glsl/builtin/builtin.h"

/* The IR's shifts by 32 or more leave no bits, which is what the fields of 0 and of 32 bits need. */
static ir_value low_bits(struct ir_builder *b, ir_value count)
{
    return ir_isub(b, ir_shl(b, ir_int(b, 1), count), ir_int(b, 1));
}

static ir_value extract_unsigned(struct ir_builder *b, ir_value x, ir_value offset, ir_value count)
{
    ir_value shifted = ir_shr(b, x, offset);
    return ir_and(b, shifted, low_bits(b, count));
}

static ir_value extract_signed(struct ir_builder *b, ir_value x, ir_value offset, ir_value count)
{
    ir_value spare = ir_isub(b, ir_int(b, 32), count);
    return ir_sar(b, ir_shl(b, ir_shr(b, x, offset), spare), spare);
}

static ir_value insert(const struct builtin_call *call, unsigned index)
{
    struct ir_builder *b = call->b;
    ir_value base = call->arguments[0][index], offset = call->arguments[2][0];
    ir_value field = ir_shl(b, low_bits(b, call->arguments[3][0]), offset);
    return ir_xor(b, base, ir_and(b, field, ir_xor(b, base, ir_shl(b, call->arguments[1][index], offset))));
}

/* These pick the lower of each pair of neighbouring groups of 1, 2 and 4 bits. */
static const uint32_t lower_groups[] = {0x55555555, 0x33333333, 0x0f0f0f0f};

static ir_value reverse(struct ir_builder *b, ir_value x)
{
    for (unsigned i = 0; i < ARRAY_SIZE(lower_groups); i++) {
        ir_value lower = ir_int(b, lower_groups[i]), width = ir_int(b, BIT(i));
        ir_value raised = ir_shl(b, ir_and(b, x, lower), width);
        x = ir_or(b, raised, ir_and(b, ir_shr(b, x, width), lower));
    }
    return ir_bytes(b, x, ir_int(b, __builtin_bswap32(IR_SAME_BYTES)));
}

/* Neighbouring groups add up until each byte has its own count. The product then sums the bytes. */
static ir_value count_bits(struct ir_builder *b, ir_value x)
{
    for (unsigned i = 0; i < ARRAY_SIZE(lower_groups); i++) {
        ir_value lower = ir_int(b, lower_groups[i]), kept = ir_and(b, x, lower);
        x = ir_iadd(b, kept, ir_and(b, ir_shr(b, x, ir_int(b, BIT(i))), lower));
    }
    ir_value sums = ir_imul(b, x, ir_int(b, 0x01010101));
    return ir_shr(b, sums, ir_int(b, 24));
}

/* Returns the exponent of an integer's magnitude as a float, or -1 for zero. */
static ir_value bit_position(struct ir_builder *b, ir_value x)
{
    ir_value magnitude = ir_fabs(b, ir_i2f(b, x)), biased = ir_shr(b, magnitude, ir_int(b, 23));
    ir_value exponent = ir_isub(b, biased, ir_int(b, 127));
    return ir_imax(b, exponent, ir_int(b, -1));
}

static ir_value lowest_bit(struct ir_builder *b, ir_value x)
{
    return bit_position(b, ir_and(b, x, ir_isub(b, ir_int(b, 0), x)));
}

/* With the bit below the highest one cleared, no rounding can raise the exponent. */
static ir_value highest_of_positive(struct ir_builder *b, ir_value x)
{
    return bit_position(b, ir_xor(b, x, ir_and(b, x, ir_shr(b, x, ir_int(b, 1)))));
}

static ir_value highest_signed(struct ir_builder *b, ir_value x)
{
    return highest_of_positive(b, ir_xor(b, x, ir_sar(b, x, ir_int(b, 31))));
}

static ir_value highest_unsigned(struct ir_builder *b, ir_value x)
{
    ir_value has_top = ir_ilt(b, x, ir_int(b, 0)), below = highest_of_positive(b, x);
    return ir_select(b, has_top, ir_int(b, 31), below);
}

static ir_value borrow(struct ir_builder *b, ir_value x, ir_value y)
{
    ir_value less = ir_ult(b, x, y), one = ir_int(b, 1);
    return ir_select(b, less, one, ir_int(b, 0));
}

static ir_value carry(struct ir_builder *b, ir_value x, ir_value y)
{
    return borrow(b, ir_iadd(b, x, y), x);
}

static ir_value high_product_unsigned(struct ir_builder *b, ir_value x, ir_value y)
{
    return ir_word(b, ir_multiply_unsigned(b, x, y), 1);
}

/* Read as unsigned, a negative factor is 2^32 too large. */
static ir_value high_product_signed(struct ir_builder *b, ir_value x, ir_value y)
{
    ir_value sign = ir_int(b, 31), high = high_product_unsigned(b, x, y);
    high = ir_isub(b, high, ir_and(b, ir_sar(b, x, sign), y));
    return ir_isub(b, high, ir_and(b, ir_sar(b, y, sign), x));
}

#define SHADER5 GLSL_FROM_ES_310, EXTENSION_GPU_SHADER5

const struct builtin_function builtin_integer_functions[] = {
    {"bitfieldExtract", "n:nII", 3, SHADER5, .ternary = extract_signed},
    {"bitfieldExtract", "w:wII", 3, SHADER5, .ternary = extract_unsigned},
    {"bitfieldInsert", "n:nnII w:wwII", 6, SHADER5, .word = insert},
    {"bitfieldReverse", "n:n w:w", 15, SHADER5, .unary = reverse},
    {"bitCount", "n:n n:w", 14, SHADER5, .unary = count_bits},
    {"findLSB", "n:n n:w", 6, SHADER5, .unary = lowest_bit},
    {"findMSB", "n:n", 9, SHADER5, .unary = highest_signed},
    {"findMSB", "n:w", 9, SHADER5, .unary = highest_unsigned},
    {"uaddCarry", "w:www", 0, SHADER5, .binary = ir_iadd, OUTPUTS({.cost = 2, .binary = carry})},
    {"usubBorrow", "w:www", 0, SHADER5, .binary = ir_isub, OUTPUTS({.cost = 1, .binary = borrow})},
    {"umulExtended", "-:wwww", 0, SHADER5,
     OUTPUTS({.cost = 6, .binary = high_product_unsigned}, {.binary = ir_imul})},
    {"imulExtended", "-:nnnn", 0, SHADER5,
     OUTPUTS({.cost = 12, .binary = high_product_signed}, {.binary = ir_imul})},
    {0},
};
