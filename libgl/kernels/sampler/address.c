/* Where a level's texels lie, and reading them. */
#include "base/assert.h"
#include "kernels/abi.h"
#include "kernels/sampler/lookup.h"

enum { BLOCK_SHIFT = 2, WORD_SHIFT = 2 };
_Static_assert(BIT(BLOCK_SHIFT) == COMPRESSED_BLOCK_SIZE, "a block's number is a shift away");

static bool is_base_level(const struct lookup *lookup, ir_value level)
{
    uint32_t number;
    return ir_constant(lookup->b, level, &number) && number == 0;
}

static bool is_large(const struct lookup *lookup)
{
    return lookup->key->flags & SAMPLER_LARGE;
}

static unsigned border_texels(const struct lookup *lookup)
{
    return (lookup->key->flags & SAMPLER_BORDER_TEXELS) != 0;
}

ir_value lookup_level_size(const struct lookup *lookup, ir_value level, unsigned axis)
{
    struct ir_builder *b = lookup->b;
    ir_value size = LOOKUP_LOAD(lookup, size[sampler_is_cube(lookup->key->target) ? 0 : axis]);
    return is_base_level(lookup, level) ? size : ir_imax(b, ir_shr(b, size, level), ir_int(b, 1));
}

static ir_value level_entry(const struct lookup *lookup, ir_value level, struct ir_uniform table)
{
    return is_base_level(lookup, level) ? ir_load_uniform(lookup->b, table)
                                        : ir_load_table(lookup->b, table, SAMPLER_MAX_LEVELS, level);
}

/* Sizes, and strides that count texels, fit 16 signed bits, and that multiplication is the quicker one. */
static ir_value multiply_rows(const struct lookup *lookup, ir_value rows, ir_value stride)
{
    return (is_large(lookup) ? ir_imul : ir_madd16)(lookup->b, rows, stride);
}

static ir_value multiply_by_constant(struct ir_builder *b, ir_value x, unsigned factor)
{
    return factor & (factor - 1) ? ir_imul(b, x, ir_int(b, factor))
                                 : ir_shl(b, x, ir_int(b, __builtin_ctz(factor)));
}

/* From a position in texels to that of its unit: the texel itself, or its block. */
static ir_value unit_of(const struct lookup *lookup, ir_value texel)
{
    return ir_shr(lookup->b, texel,
                  ir_int(lookup->b, format_is_compressed(lookup->key->format) ? BLOCK_SHIFT : 0));
}

struct texel_row lookup_row(const struct lookup *lookup, ir_value level, ir_value y, ir_value slice)
{
    struct ir_builder *b = lookup->b;
    ir_value start = level_entry(lookup, level, LOOKUP_UNIFORM(lookup, level_offsets));
    ir_value stride = level_entry(lookup, level, LOOKUP_UNIFORM(lookup, row_strides));

    if (slice) {
        const unsigned more = 2 * border_texels(lookup) + format_unit_size(lookup->key->format, 1) - 1;
        ir_value rows = unit_of(lookup, ir_iadd(b, lookup_level_size(lookup, level, 1), ir_int(b, more)));
        start = ir_iadd(b, start, ir_imul(b, slice, multiply_rows(lookup, rows, stride)));
    }
    if (y)
        start = ir_iadd(b, start, multiply_rows(lookup, unit_of(lookup, y), stride));
    return (struct texel_row){start, y};
}

bool lookup_fetches_pairs(const struct lookup *lookup)
{
    return !is_large(lookup) && !format_is_compressed(lookup->key->format) &&
           2 * format_words(lookup->key->format) <= MAX_PIXEL_WORDS;
}

static ir_value gather(const struct lookup *lookup, ir_value index, unsigned scale, unsigned offset)
{
    return ir_gather(lookup->b, LOOKUP_UNIFORM(lookup, texels), index, scale, (int32_t)offset,
                     ir_bool(lookup->b, true));
}

static void read_small(const struct lookup *lookup, ir_value start, ir_value x, bool next, ir_value *words)
{
    struct ir_builder *b = lookup->b;
    const unsigned bytes = format_table[lookup->key->format].bytes, scale = bytes % 4 ? 1 : 4;
    /* Two texels of less than a word come from one load. */
    const unsigned skipped = next ? bytes : 0, shifted = bytes < 4 ? skipped : 0;
    ir_value index = multiply_by_constant(b, ir_iadd(b, start, x), bytes / scale);

    for (unsigned i = 0; i < format_words(lookup->key->format); i++)
        words[i] = ir_shr(b, gather(lookup, index, scale, skipped - shifted + 4 * i), ir_int(b, 8 * shifted));
}

/* Only whole words can be reached. A row starts on one, so a texel spans no more of them than it must. */
static void read_large(const struct lookup *lookup, ir_value start, ir_value x, ir_value *words)
{
    struct ir_builder *b = lookup->b;
    const unsigned bytes = format_table[lookup->key->format].bytes, count = format_words(lookup->key->format);
    ir_value byte = multiply_by_constant(b, ir_iadd(b, x, ir_int(b, border_texels(lookup))), bytes);
    ir_value index = ir_iadd(b, start, ir_shr(b, byte, ir_int(b, WORD_SHIFT)));
    ir_value shift = ir_shl(b, ir_and(b, byte, ir_int(b, 3)), ir_int(b, 3));

    for (unsigned i = 0; i < count; i++)
        words[i] = gather(lookup, index, 4, 4 * i);
    for (unsigned i = 0; bytes % 4 && i < count; i++) {
        words[i] = ir_shr(b, words[i], shift);
        if (i + 1 < count)
            words[i] = ir_or(b, words[i], ir_shl(b, words[i + 1], ir_isub(b, ir_int(b, 32), shift)));
    }
}

void lookup_fetch(const struct lookup *lookup, struct texel_row row, ir_value x, bool next, ir_value *words)
{
    struct ir_builder *b = lookup->b;

    ASSERT(!next || lookup_fetches_pairs(lookup));
    if (is_large(lookup))
        read_large(lookup, row.start, unit_of(lookup, x), words);
    else
        read_small(lookup, row.start, unit_of(lookup, x), next, words);
    if (!format_is_compressed(lookup->key->format))
        return;

    ir_value last = ir_int(b, COMPRESSED_BLOCK_SIZE - 1);
    ir_value number = ir_or(b, ir_shl(b, ir_and(b, row.y, last), ir_int(b, BLOCK_SHIFT)), ir_and(b, x, last));
    words[0] = block_decode_texel(b, lookup->key->format, words, number);
}
