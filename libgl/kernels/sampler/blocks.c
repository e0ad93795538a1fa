/* One texel of a compressed block, with the very bits that format/compressed/ decodes it to. */
#include "kernels/sampler/lookup.h"

/* Entry `index` of a table that a word holds, with the later entries above it. */
static ir_value table_entry(struct ir_builder *b, ir_value table, ir_value index, unsigned entry_shift)
{
    return ir_shr(b, table, ir_shl(b, index, ir_int(b, entry_shift)));
}

static ir_value low_bits(struct ir_builder *b, ir_value word, unsigned count)
{
    return ir_and(b, word, ir_int(b, BIT(count) - 1));
}

/* The factor whose product's high half is a quotient, rounded down. It is exact for the sums of this file. */
static ir_value reciprocal(struct ir_builder *b, unsigned divisor)
{
    return ir_int(b, BIT(16) / divisor + 1);
}

/* Each half of `ends` is a colour of FORMAT_RGB565. Gives one channel of both, widened by repeating its bits.
 */
static ir_value widen_ends(struct ir_builder *b, ir_value ends, struct format_channel channel)
{
    const uint32_t top = channel_max(channel) << (16 - channel.bits), factor = BIT(8) + BIT(8 - channel.bits);
    ir_value raised = ir_shl16(b, ends, ir_int(b, 16 - channel.bits - channel.shift));
    return ir_mulhi_u16(b, ir_and(b, raised, ir_int(b, top * 0x10001)), ir_int(b, factor * 0x10001));
}

/* EXT_texture_compression_s3tc. Gives FORMAT_BGRA8, with an alpha of 0 unless the format is DXT1_CUTOUT. */
static ir_value decode_color(struct ir_builder *b, enum format format, const ir_value block[2],
                             ir_value number)
{
    /* A byte for each index has the weights of the two ends, in sixths. */
    enum { FOUR_COLORS = 0x42246006, THREE_COLORS = 0x00336006 };
    ir_value ends = block[0], table = ir_int(b, FOUR_COLORS), color = ir_int(b, 0);

    if (format == FORMAT_DXT1 || format == FORMAT_DXT1_CUTOUT)
        table = ir_select(b, ir_ilt(b, ir_shr(b, ends, ir_int(b, 16)), low_bits(b, ends, 16)), table,
                          ir_int(b, THREE_COLORS));
    ir_value entry =
        low_bits(b, table_entry(b, table, low_bits(b, table_entry(b, block[1], number, 1), 2), 3), 8);
    ir_value weights = ir_and(b, ir_or(b, entry, ir_shl(b, entry, ir_int(b, 12))), ir_int(b, 0x000f000f));

    for (unsigned c = 0; c < 3; c++) {
        ir_value sum = ir_madd16(b, widen_ends(b, ends, format_table[FORMAT_RGB565].channels[c]), weights);
        ir_value value = ir_mulhi_u16(b, sum, reciprocal(b, 6));
        color = ir_or(b, color, ir_shl(b, value, ir_int(b, format_table[FORMAT_BGRA8].channels[c].shift)));
    }
    if (format != FORMAT_DXT1_CUTOUT)
        return color;
    return ir_select(b, ir_ieq(b, entry, ir_int(b, 0)), color, ir_or(b, color, ir_int(b, 0xff000000)));
}

/* The `count` bits from `position` on, in a block of two words. A shift that wraps around gives 0. */
static ir_value block_bits(struct ir_builder *b, const ir_value block[2], ir_value position, unsigned count)
{
    ir_value word_bits = ir_int(b, 32);
    ir_value high = ir_or(b, ir_shl(b, block[1], ir_isub(b, word_bits, position)),
                          ir_shr(b, block[1], ir_isub(b, position, word_bits)));
    return low_bits(b, ir_or(b, ir_shr(b, block[0], position), high), count);
}

/* A block of format/compressed/ramp.h, with one of its ends in each half of `ends`. */
static ir_value decode_ramp(struct ir_builder *b, const ir_value block[2], ir_value ends, ir_value number)
{
    /* A nibble for each index has the weight of the second end. */
    enum { EIGHT_VALUES = 0x65432170, SIX_VALUES = 0x00432150, FIRST_EXTREME = 6, INDEX_BITS = 3 };
    ir_value index = block_bits(
        b, block, ir_iadd(b, ir_madd16(b, number, ir_int(b, INDEX_BITS)), ir_int(b, 16)), INDEX_BITS);
    ir_value eight = ir_ilt(b, ir_shr(b, ends, ir_int(b, 16)), low_bits(b, ends, 16));
    ir_value second = low_bits(
        b, table_entry(b, ir_select(b, eight, ir_int(b, EIGHT_VALUES), ir_int(b, SIX_VALUES)), index, 2), 4);
    ir_value first = ir_isub(b, ir_select(b, eight, ir_int(b, 7), ir_int(b, 5)), second);
    ir_value sum = ir_madd16(b, ends, ir_or(b, first, ir_shl(b, second, ir_int(b, 16))));
    ir_value value = ir_mulhi_u16(b, sum, ir_select(b, eight, reciprocal(b, 7), reciprocal(b, 5)));

    ir_value extreme = low_bits(b, ir_isub(b, ir_int(b, FIRST_EXTREME), index), 8);
    return ir_select(b, ir_mor(b, eight, ir_ilt(b, index, ir_int(b, FIRST_EXTREME))), value, extreme);
}

/* A block's first two bytes, one in each half. */
static ir_value ramp_ends(struct ir_builder *b, const ir_value block[2])
{
    return ir_bytes(b, block[0], ir_int(b, IR_ZERO_BYTE * 0x01000100u | 0x00010000));
}

static ir_value decode_s3tc(struct ir_builder *b, enum format format, const ir_value *block, ir_value number)
{
    if (format != FORMAT_DXT3 && format != FORMAT_DXT5)
        return decode_color(b, format, block, number);

    ir_value alpha =
        format == FORMAT_DXT5
            ? decode_ramp(b, block, ramp_ends(b, block), number)
            : ir_mul16(b, block_bits(b, block, ir_shl(b, number, ir_int(b, 2)), 4), ir_int(b, 17));
    return ir_or(b, decode_color(b, format, block + 2, number), ir_shl(b, alpha, ir_int(b, 24)));
}

static ir_value decode_rgtc(struct ir_builder *b, enum format format, const ir_value *block, ir_value number)
{
    const uint32_t sign = format_table[format].type == CHANNEL_SNORM ? 0x80 : 0;
    ir_value texel = ir_int(b, 0), ones = ir_int(b, sign ? 0x10001 : 0);

    for (unsigned c = 0; c < format_words(format) / 2; c++, block += 2) {
        /* A signed end of -128 counts as -127. */
        ir_value ends = ir_xor(b, ramp_ends(b, block), ir_int(b, sign * 0x10001));
        ends = ir_add16(b, ir_subsat_u8(b, ends, ones), ones);
        ir_value value = ir_xor(b, decode_ramp(b, block, ends, number), ir_int(b, sign));
        texel = ir_or(b, texel, ir_shl(b, value, ir_int(b, 8 * c)));
    }
    return texel;
}

static ir_value (*const decoders[FORMAT_COUNT])(struct ir_builder *, enum format, const ir_value *,
                                                ir_value) = {
    [FORMAT_DXT1] = decode_s3tc,        [FORMAT_DXT1_CUTOUT] = decode_s3tc, [FORMAT_DXT3] = decode_s3tc,
    [FORMAT_DXT5] = decode_s3tc,        [FORMAT_RGTC1] = decode_rgtc,       [FORMAT_RGTC2] = decode_rgtc,
    [FORMAT_RGTC1_SNORM] = decode_rgtc, [FORMAT_RGTC2_SNORM] = decode_rgtc,
};

bool sampler_decodes_blocks(enum format format)
{
    return decoders[format];
}

ir_value block_decode_texel(struct ir_builder *b, enum format format, const ir_value *block, ir_value number)
{
    return decoders[format](b, format, block, number);
}
