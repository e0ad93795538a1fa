#include "kernels/bytes.h"

struct halves bytes_split(struct ir_builder *b, ir_value bytes)
{
    return (struct halves){ir_and(b, bytes, ir_int(b, 0x00ff00ff)), ir_shr16(b, bytes, ir_int(b, 8))};
}

ir_value bytes_join(struct ir_builder *b, struct halves halves)
{
    return ir_or(b, halves.even, ir_shl16(b, halves.odd, ir_int(b, 8)));
}

struct halves halves_map(struct ir_builder *b, ir_binary operation, struct halves x, struct halves y)
{
    return (struct halves){operation(b, x.even, y.even), operation(b, x.odd, y.odd)};
}

/* Blinn's "three wrongs": (x + 128) * 257 >> 16 is x / 255, rounded. */
struct halves halves_divide_by_255(struct ir_builder *b, struct halves halves)
{
    ir_value bias = ir_int(b, 128 * 0x10001), factor = ir_int(b, 257 * 0x10001);
    halves = halves_map(b, ir_add16, halves, (struct halves){bias, bias});
    return halves_map(b, ir_mulhi_u16, halves, (struct halves){factor, factor});
}

ir_value bytes_multiply(struct ir_builder *b, ir_value x, ir_value y)
{
    return bytes_join(b,
                      halves_divide_by_255(b, halves_map(b, ir_mul16, bytes_split(b, x), bytes_split(b, y))));
}

/* Two factors with 15 fraction bits. */
static ir_value factor_pair(struct ir_builder *b, ir_value low, ir_value high)
{
    low = ir_f2i_round(b, build_scale(b, build_saturate(b, low), INT16_MAX));
    high = ir_f2i_round(b, build_scale(b, build_saturate(b, high), INT16_MAX));
    return ir_or(b, low, ir_shl(b, high, ir_int(b, 16)));
}

ir_value bytes_scale(struct ir_builder *b, ir_value bytes, struct ir_vector factors)
{
    struct halves fixed = {factor_pair(b, factors.c[2], factors.c[0]),
                           factor_pair(b, factors.c[1], factors.c[3])};
    return bytes_join(b, halves_map(b, ir_mulhrs16, bytes_split(b, bytes), fixed));
}

ir_value bytes_merge(struct ir_builder *b, uint32_t mask, ir_value x, ir_value y)
{
    if (mask == UINT32_MAX || x == y)
        return x;
    return ir_or(b, ir_and(b, x, ir_int(b, mask)), ir_and(b, y, ir_int(b, ~mask)));
}

ir_value bytes_from_floats(struct ir_builder *b, struct ir_vector color)
{
    ir_value bytes;
    build_pack(b, FORMAT_BGRA8, color, &bytes);
    return bytes;
}

bool format_is_bytes(enum format format)
{
    return format && format_has_byte_channels(&format_table[format]);
}

/* Bytes that hold no channel of `to` stay as they are, so that most pairs of formats need no shuffle. */
ir_value bytes_reorder(struct ir_builder *b, ir_value word, enum format from, enum format_base base,
                       enum format to)
{
    const uint8_t *swizzle = format_base_swizzle[base];
    uint32_t selector = IR_SAME_BYTES, ones = 0;

    for (unsigned i = 0; i < 4; i++) {
        const struct format_channel channel = format_table[to].channels[i];
        if (!channel.bits)
            continue;
        if (swizzle[i] == SWIZZLE_ONE) {
            ones |= channel_mask(channel);
            continue;
        }
        const uint32_t source =
            swizzle[i] == SWIZZLE_ZERO ? IR_ZERO_BYTE : format_table[from].channels[swizzle[i]].shift / 8;
        selector = (selector & ~channel_mask(channel)) | source << channel.shift;
    }
    return ir_or(b, selector == IR_SAME_BYTES ? word : ir_bytes(b, word, ir_int(b, selector)),
                 ir_int(b, ones));
}
