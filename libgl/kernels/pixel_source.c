/* Reading the image of a pixel rectangle. Each fragment takes the pixel that its centre lies in. */
#include "kernels/bytes.h"
#include "kernels/fragment.h"

#define SOURCE(member) UNIFORM(BANK_PIXEL_SOURCE, struct pixel_source_uniforms, member)

static ir_value source_position(struct fragment_builder *f, unsigned axis)
{
    struct ir_builder *b = f->base.b;
    ir_value last = ir_isub(b, ir_load_uniform(b, axis ? SOURCE(height) : SOURCE(width)), ir_int(b, 1));
    return ir_imax(b, ir_imin(b, ir_f2i(b, plane_at_fragment(f, RECORD(local[axis]))), last), ir_int(b, 0));
}

/* The word at `offset` bytes into each fragment's row of a struct pixel_plane. */
static ir_value read_row(struct fragment_builder *f, struct ir_uniform plane, ir_value offset, unsigned word)
{
    struct ir_builder *b = f->base.b;
    ir_value stride = ir_load_uniform(b, uniform_word(plane, offsetof(struct pixel_plane, row_stride) / 4));
    ir_value index = ir_iadd(b, ir_imul(b, source_position(f, 1), stride), offset);
    return ir_gather(b, plane, index, 1, (int32_t)word * 4, ir_bool(b, true));
}

static ir_value read_pixel(struct fragment_builder *f, struct ir_uniform plane, unsigned bytes, unsigned word)
{
    struct ir_builder *b = f->base.b;
    return read_row(f, plane, ir_shl(b, source_position(f, 0), ir_int(b, __builtin_ctz(bytes))), word);
}

struct color pixel_source_color(struct fragment_builder *f)
{
    const struct pixel_source_key *key = &f->key->pixels;
    struct ir_builder *b = f->base.b;
    unsigned bytes = format_table[key->color_format].bytes;
    ir_value words[MAX_PIXEL_WORDS] = {IR_NONE};

    for (unsigned i = 0; i < divide_up(bytes, 4); i++)
        words[i] = read_pixel(f, SOURCE(color), bytes, i);
    struct color color = {
        .floats =
            build_swizzle(b, build_unpack(b, key->color_format, words), format_base_swizzle[key->color_base]),
    };
    if (format_is_bytes(key->color_format))
        color.bytes = bytes_reorder(b, words[0], key->color_format, key->color_base, FORMAT_BGRA8);
    else if (targets_clamp(f->key))
        color.floats = vector_saturate(b, color.floats);
    return color;
}

ir_value pixel_source_depth(struct fragment_builder *f)
{
    return read_pixel(f, SOURCE(depth), 4, 0);
}

ir_value pixel_source_stencil(struct fragment_builder *f)
{
    return ir_and(f->base.b, read_pixel(f, SOURCE(stencil), 1, 0), ir_int(f->base.b, 0xff));
}

ir_value pixel_source_bit(struct fragment_builder *f)
{
    struct ir_builder *b = f->base.b;
    ir_value x = source_position(f, 0);
    ir_value byte = read_row(f, SOURCE(bitmap), ir_shr(b, x, ir_int(b, 3)), 0);
    ir_value bit = ir_shr(b, ir_int(b, 0x80), ir_and(b, x, ir_int(b, 7)));
    return ir_ine(b, ir_and(b, byte, bit), ir_int(b, 0));
}
