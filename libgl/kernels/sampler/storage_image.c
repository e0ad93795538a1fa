/* Image loads, stores and atomics (OpenGL 4.6, section 8.26). */
#include "kernels/sampler/storage_image.h"

#include "kernels/abi.h"

struct texel_place {
    struct ir_builder *b;
    enum format format;
    struct ir_uniform memory;
    ir_value index, mask; /* the index counts texels */
};

#define MEMBER(uniforms, member) \
    ((struct ir_uniform){(uniforms).bank, (uniforms).offset + offsetof(struct image_uniforms, member)})

static struct texel_place find_texel(struct ir_builder *b, enum format format, struct ir_uniform uniforms,
                                     const struct image_operation *operation)
{
    struct texel_place place = {b, format, MEMBER(uniforms, memory), .mask = operation->mask};
    ir_value coords[3] = {ir_int(b, 0), ir_int(b, 0), ir_int(b, 0)};

    for (unsigned axis = 0; axis < image_coordinate_count(operation->target); axis++) {
        coords[axis] = operation->coords[axis];
        place.mask =
            ir_mand(b, place.mask, ir_ult(b, coords[axis], ir_load_uniform(b, MEMBER(uniforms, size[axis]))));
    }
    if (sampler_is_multisample(operation->target)) {
        ir_value samples = ir_load_uniform(b, MEMBER(uniforms, samples));
        place.mask = ir_mand(b, place.mask, ir_ult(b, operation->sample, samples));
        coords[2] = ir_iadd(b, ir_imul(b, coords[2], samples), operation->sample);
    }
    ir_value row = ir_imul(b, coords[1], ir_load_uniform(b, MEMBER(uniforms, row_stride)));
    ir_value slice = ir_imul(b, coords[2], ir_load_uniform(b, MEMBER(uniforms, slice_stride)));
    place.index = ir_iadd(b, ir_iadd(b, slice, row), coords[0]);
    return place;
}

/* The size of a texel is a power of two. This is the logarithm of how many words it takes. */
static int words_shift(enum format format)
{
    return __builtin_ctz(format_table[format].bytes) - __builtin_ctz(sizeof(uint32_t));
}

static ir_value word_index(const struct texel_place *place, unsigned word)
{
    struct ir_builder *b = place->b;
    const int shift = words_shift(place->format);
    return shift < 0 ? ir_shr(b, place->index, ir_int(b, -shift))
                     : ir_iadd(b, ir_shl(b, place->index, ir_int(b, shift)), ir_int(b, word));
}

static struct ir_vector load_texel(const struct texel_place *place, bool integers)
{
    struct ir_builder *b = place->b;
    const struct format_info *info = &format_table[place->format];
    ir_value words[MAX_PIXEL_WORDS] = {0};

    for (unsigned i = 0; i < format_words(place->format); i++)
        words[i] = ir_load(b, place->memory, word_index(place, i), place->mask);
    if (info->bytes < sizeof(uint32_t)) {
        ir_value bit = ir_shl(b, place->index, ir_int(b, __builtin_ctz(8 * info->bytes)));
        words[0] = ir_shr(b, words[0], ir_and(b, bit, ir_int(b, 31)));
    }
    struct ir_vector color = build_unpack(b, place->format, words);
    if (integers && !info->channels[SWIZZLE_A].bits)
        color.c[SWIZZLE_A] = ir_int(b, 1);
    return color;
}

static void store_texel(const struct texel_place *place, struct ir_vector color)
{
    struct ir_builder *b = place->b;
    const unsigned bytes = MIN(format_table[place->format].bytes, sizeof(uint32_t));
    ir_value words[MAX_PIXEL_WORDS];

    for (unsigned c = 0; c < 4; c++)
        color.c[c] = ir_expose_bits(b, color.c[c]);
    build_pack(b, place->format, color, words);
    for (unsigned i = 0; i < format_words(place->format); i++)
        ir_store(b, place->memory, bytes, bytes < sizeof(uint32_t) ? place->index : word_index(place, i),
                 words[i], place->mask);
}

/* A format of another size is not the one that the shader has declared, so the result is undefined. */
static ir_value modify_texel(const struct texel_place *place, const struct image_operation *operation)
{
    struct ir_builder *b = place->b;
    ir_value word = operation->data.c[0], index = word_index(place, 0);

    return operation->atomic == IR_ATOMIC_COMPARE_EXCHANGE
               ? ir_compare_exchange(b, place->memory, index, operation->expected, word, place->mask)
               : ir_atomic(b, place->memory, operation->atomic, index, word, place->mask);
}

static struct ir_vector image_size(struct ir_builder *b, struct ir_uniform uniforms,
                                   enum sampler_target target)
{
    struct ir_vector size = vector_splat(ir_int(b, 0));

    for (unsigned axis = 0; axis < 3; axis++)
        size.c[axis] = ir_load_uniform(b, MEMBER(uniforms, size[axis]));
    if (target == SAMPLER_CUBE_ARRAY)
        size.c[2] = ir_idiv(b, size.c[2], ir_int(b, CUBE_FACES));
    return size;
}

struct ir_vector image_build(struct ir_builder *b, enum format format, struct ir_uniform uniforms,
                             const struct image_operation *operation)
{
    const struct ir_vector zero = vector_splat(ir_int(b, 0));

    if (format == FORMAT_NONE)
        return zero;
    if (operation->action == IMAGE_SIZE)
        return image_size(b, uniforms, operation->target);
    if (operation->action == IMAGE_SAMPLES)
        return vector_splat(ir_load_uniform(b, MEMBER(uniforms, samples)));

    const struct texel_place place = find_texel(b, format, uniforms, operation);
    if (operation->action == IMAGE_LOAD)
        return load_texel(&place, operation->integers);
    if (operation->action == IMAGE_ATOMIC)
        return vector_splat(modify_texel(&place, operation));
    store_texel(&place, operation->data);
    return zero;
}
