/* Blending, in floats and in bytes, and logical operations (OpenGL 2.1, sections 4.1.8 and 4.1.10). */
#include "kernels/bytes.h"
#include "kernels/fragment.h"

/* What each even factor but the first and the last is made of. */
static const struct {
    uint8_t operand;
    bool alpha;
} factor_parts[] = {
    [FACTOR_SRC_COLOR / 2] = {BLEND_SOURCE, false},
    [FACTOR_SRC_ALPHA / 2] = {BLEND_SOURCE, true},
    [FACTOR_DST_COLOR / 2] = {BLEND_DESTINATION, false},
    [FACTOR_DST_ALPHA / 2] = {BLEND_DESTINATION, true},
    [FACTOR_CONSTANT_COLOR / 2] = {BLEND_CONSTANT, false},
    [FACTOR_CONSTANT_ALPHA / 2] = {BLEND_CONSTANT, true},
    [FACTOR_SRC1_COLOR / 2] = {BLEND_SECOND_SOURCE, false},
    [FACTOR_SRC1_ALPHA / 2] = {BLEND_SECOND_SOURCE, true},
};

static bool is_one_minus(enum blend_factor factor)
{
    return factor & 1;
}

/* A factor of zero drops its term, so that an infinity in it does no harm. */
static ir_value float_term(struct ir_builder *b, const struct ir_vector operands[BLEND_OPERANDS],
                           enum blend_operand operand, enum blend_factor factor, unsigned channel)
{
    ir_value value = operands[operand].c[channel], one = ir_float(b, 1);

    if (factor == FACTOR_ZERO)
        return ir_float(b, 0);
    if (factor == FACTOR_ONE || (factor == FACTOR_SRC_ALPHA_SATURATE && channel == 3))
        return value;
    if (factor == FACTOR_SRC_ALPHA_SATURATE)
        return ir_fmul(
            b, value,
            ir_fmin(b, operands[BLEND_SOURCE].c[3], ir_fsub(b, one, operands[BLEND_DESTINATION].c[3])));

    ir_value weight =
        operands[factor_parts[factor / 2].operand].c[factor_parts[factor / 2].alpha ? 3 : channel];
    return ir_fmul(b, value, is_one_minus(factor) ? ir_fsub(b, one, weight) : weight);
}

struct ir_vector blend_floats(struct ir_builder *b, const struct blend_key *key,
                              const struct ir_vector operands[BLEND_OPERANDS])
{
    const struct ir_vector source = operands[BLEND_SOURCE], destination = operands[BLEND_DESTINATION];
    struct ir_vector result;

    if (equation_is_advanced(key->rgb.equation))
        return blend_advanced(b, key->rgb.equation, source, destination);
    for (unsigned i = 0; i < 4; i++) {
        const struct blend_function *function = i < 3 ? &key->rgb : &key->alpha;
        if (function->equation >= BLEND_MIN) {
            result.c[i] =
                (function->equation == BLEND_MIN ? ir_fmin : ir_fmax)(b, source.c[i], destination.c[i]);
            continue;
        }
        ir_value s = float_term(b, operands, BLEND_SOURCE, function->source, i);
        ir_value d = float_term(b, operands, BLEND_DESTINATION, function->destination, i);
        result.c[i] = function->equation == BLEND_ADD        ? ir_fadd(b, s, d)
                      : function->equation == BLEND_SUBTRACT ? ir_fsub(b, s, d)
                                                             : ir_fsub(b, d, s);
    }
    return result;
}

static struct halves alpha_halves(struct ir_builder *b, ir_value bytes)
{
    ir_value alpha = ir_bytes(b, bytes, ir_int(b, 0x80038003));
    return (struct halves){alpha, alpha};
}

static struct halves complement(struct ir_builder *b, struct halves halves)
{
    ir_value full = ir_int(b, 0x00ff00ff);
    return halves_map(b, ir_xor, halves, (struct halves){full, full});
}

/* For any factor but zero and one. The product is scaled by 255. */
static struct halves byte_product(struct ir_builder *b, const ir_value operands[BLEND_OPERANDS],
                                  enum blend_operand operand, enum blend_factor factor)
{
    struct halves weight;

    if (factor == FACTOR_SRC_ALPHA_SATURATE) {
        weight = halves_map(b, ir_min_u16, alpha_halves(b, operands[BLEND_SOURCE]),
                            complement(b, alpha_halves(b, operands[BLEND_DESTINATION])));
        weight.odd = ir_or(b, weight.odd, ir_int(b, 0x00ff0000));
    } else {
        ir_value bytes = operands[factor_parts[factor / 2].operand];
        weight = factor_parts[factor / 2].alpha ? alpha_halves(b, bytes) : bytes_split(b, bytes);
        if (is_one_minus(factor))
            weight = complement(b, weight);
    }
    return halves_map(b, ir_mul16, bytes_split(b, operands[operand]), weight);
}

/* Each term is rounded by itself, as in llvmpipe: over many layers, any other way drifts visibly from it. */
static ir_value byte_term(struct ir_builder *b, const ir_value operands[BLEND_OPERANDS],
                          enum blend_operand operand, enum blend_factor factor)
{
    if (factor <= FACTOR_ONE)
        return factor == FACTOR_ONE ? operands[operand] : ir_int(b, 0);
    return bytes_join(b, halves_divide_by_255(b, byte_product(b, operands, operand, factor)));
}

static ir_value byte_function(struct ir_builder *b, const ir_value operands[BLEND_OPERANDS],
                              const struct blend_function *function)
{
    if (function->equation >= BLEND_MIN) {
        ir_value excess = ir_subsat_u8(b, operands[BLEND_SOURCE], operands[BLEND_DESTINATION]);
        return function->equation == BLEND_MIN ? ir_subsat_u8(b, operands[BLEND_SOURCE], excess)
                                               : ir_addsat_u8(b, operands[BLEND_DESTINATION], excess);
    }

    ir_value s = byte_term(b, operands, BLEND_SOURCE, function->source);
    ir_value d = byte_term(b, operands, BLEND_DESTINATION, function->destination);
    return function->equation == BLEND_ADD        ? ir_addsat_u8(b, s, d)
           : function->equation == BLEND_SUBTRACT ? ir_subsat_u8(b, s, d)
                                                  : ir_subsat_u8(b, d, s);
}

ir_value blend_bytes(struct ir_builder *b, const struct blend_key *key,
                     const ir_value operands[BLEND_OPERANDS])
{
    return bytes_merge(b, BYTES_RGB, byte_function(b, operands, &key->rgb),
                       byte_function(b, operands, &key->alpha));
}

/* Each of the four bits of the table contributes one minterm. */
ir_value blend_logic_op(struct ir_builder *b, unsigned truth_table, ir_value source, ir_value destination)
{
    ir_value result = ir_int(b, 0);
    FOR_EACH_BIT(row, truth_table) {
        ir_value s = ir_xor(b, source, ir_int(b, row & 2 ? UINT32_MAX : 0));
        ir_value d = ir_xor(b, destination, ir_int(b, row & 1 ? UINT32_MAX : 0));
        result = ir_or(b, result, ir_and(b, s, d));
    }
    return result;
}
