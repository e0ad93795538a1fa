/* Mipmap generation. Each texel is a linear sample of the level above at its centre, as in Mesa. */
#include <math.h>

#include "api/commands/texture/functions.h"
#include "api/commands/texture/image.h"
#include "format/conversion.h"

enum { SPAN_TEXELS = 64, MAX_REDUCTION = 3 };

/* One level of one face. */
struct mip_level {
    struct texture_shape shape;
    struct image image; /* its first slice; the others lie where samples would */
};

struct reduction {
    const struct mip_level *from, *to;
};

struct tap_pair {
    int index[2];
    float weight; /* of the second */
};

/* A border texel comes from the border. */
static struct tap_pair find_taps(const struct reduction *reduction, unsigned axis, int index)
{
    int from = reduction->from->shape.size[axis], to = reduction->to->shape.size[axis];
    int border = reduction->to->shape.border[axis];
    if (index < border || index >= to + border) {
        int edge = index < border ? 0 : from + border;
        return (struct tap_pair){{edge, edge}, 0};
    }
    double position = (index - border + 0.5) * from / to - 0.5, whole = floor(position);
    int first = (int)whole + border;
    return (struct tap_pair){{first, position > whole ? first + 1 : first}, (float)(position - whole)};
}

static uint8_t *texel_address(const struct mip_level *level, int x, int y, int z)
{
    return image_pixel(&level->image, x, y, z);
}

static void reduce_span(const struct reduction *reduction, int x, int count, int y, int z)
{
    const struct internal_format *internal = reduction->to->shape.format;
    const struct format_info *format = &format_table[reduction->to->image.format];
    struct tap_pair columns[SPAN_TEXELS], rows = find_taps(reduction, 1, y),
                                          slices = find_taps(reduction, 2, z);
    for (int i = 0; i < count; i++)
        columns[i] = find_taps(reduction, 0, x + i);
    int first = columns[0].index[0], source_count = columns[count - 1].index[1] + 1 - first;

    float sums[SPAN_TEXELS][4] = {0}, source[MAX_REDUCTION * SPAN_TEXELS][4];
    for (unsigned corner = 0; corner < 4; corner++) {
        float weight =
            (corner & 1 ? rows.weight : 1 - rows.weight) * (corner & 2 ? slices.weight : 1 - slices.weight);
        if (weight == 0)
            continue;
        format_decode(
            format, texel_address(reduction->from, first, rows.index[corner & 1], slices.index[corner >> 1]),
            source, source_count);
        if (internal_format_is_srgb(internal))
            rgba_from_srgb(source, source_count);
        for (int i = 0; i < count; i++) {
            const float *left = source[columns[i].index[0] - first],
                        *right = source[columns[i].index[1] - first];
            for (unsigned c = 0; c < 4; c++)
                sums[i][c] += weight * (left[c] + (right[c] - left[c]) * columns[i].weight);
        }
    }
    if (internal_format_is_srgb(internal))
        rgba_to_srgb(sums, count);
    format_encode(format, (const float(*)[4])sums, texel_address(reduction->to, x, y, z), count);
}

static void reduce_rows(void *data, size_t first, size_t end)
{
    const struct reduction *reduction = data;
    int width = shape_extent(&reduction->to->shape, 0), height = shape_extent(&reduction->to->shape, 1);
    for (int row = (int)first; row < (int)end; row++) {
        for (int x = 0; x < width; x += SPAN_TEXELS)
            reduce_span(reduction, x, MIN(width - x, SPAN_TEXELS), row % height, row / height);
    }
}

static void halve_byte_rows(void *data, size_t first, size_t end)
{
    const struct reduction *reduction = data;
    const struct texture_shape *shape = &reduction->to->shape;
    const size_t bytes = format_table[reduction->to->image.format].bytes;

    for (int y = (int)first; y < (int)end; y++) {
        const uint8_t *lower = texel_address(reduction->from, 0, 2 * y, 0),
                      *upper = texel_address(reduction->from, 0, 2 * y + 1, 0);
        SIMD_SELECT(row_halve)(lower, upper, bytes, texel_address(reduction->to, 0, y, 0), shape->size[0]);
    }
}

static bool halves_bytes(const struct texture_shape *from)
{
    return format_has_byte_channels(&format_table[format_decoded(from->format->storage)]) &&
           !internal_format_is_srgb(from->format) && !from->border[0] && from->size[0] >= 8 &&
           from->size[0] % 2 == 0 && from->size[1] % 2 == 0 && from->size[2] == 1 && from->axes == 2;
}

static struct mip_level open_level(const struct chain_view *view, struct mip_chain *texels)
{
    const struct chain_view decoded = view_within(view, texels);
    const struct texture_shape shape = view_shape(view);
    return (struct mip_level){shape, view_picture(&decoded, shape_box(&shape), 0).image};
}

/* `texels` is the texture's chain, or a decoded copy of it, in which the losses of encoding do not add up. */
static void generate_level(struct context *ctx, const struct texture_image *from,
                           const struct texture_image *to, struct mip_chain *texels)
{
    const struct texture_box box = shape_box(&to->shape);

    begin_image_write(ctx, &to->view, box);
    const struct mip_level source = open_level(&from->view, texels), result = open_level(&to->view, texels);
    for_each_row(box.size[0], box.size[1] * box.size[2],
                 halves_bytes(&from->shape) ? halve_byte_rows : reduce_rows,
                 &(struct reduction){&source, &result});

    const struct chain_view decoded = view_within(&to->view, texels);
    for (int slice = 0; texels != to->view.chain && slice < box.size[2]; slice++) {
        const struct image plain = view_picture(&decoded, box, slice).image,
                           blocks = view_picture(&to->view, box, slice).image;
        image_encode(&plain, &blocks);
    }
    view_end_write(ctx->device, &to->view, box);
}

void texture_generate_mipmap(struct context *ctx, struct texture *texture, unsigned face)
{
    int base, last;
    texture_find_levels(texture, &base, &last);
    const struct texture_shape shape = texture_image(texture, 0, base)->shape;
    if (!texture->base_complete || last <= base)
        return;

    /* A cube map's other faces have waited for this one to complete the base level. */
    bool all_faces = face == CUBE_FACES || !texture->mipmap_complete;
    if (!texture->mipmap_complete) {
        REQUIRE_MEMORY(texture_define_levels(ctx->device, texture, base, last - base + 1, &shape));
        texture_changed(ctx, texture);
    }

    struct mip_chain *chain = texture->chain.view.chain;
    struct chain_view decoded = {0};
    REQUIRE_MEMORY(!shape_is_compressed(&shape) ||
                   view_create_decoded(ctx->device, &texture->chain.view, &decoded));
    for (unsigned i = 0; i < texture_faces(texture); i++) {
        for (int level = base + 1; (all_faces || i == face) && level <= last; level++)
            generate_level(ctx, texture_image(texture, i, level - 1), texture_image(texture, i, level),
                           decoded.chain ? decoded.chain : chain);
    }
    view_drop(&decoded);
}

/* ES 3.0 (section 3.8.10) asks a sized format to be colour-renderable, but OES_texture_float names none. */
bool format_generates_mipmaps(const struct internal_format *format, const struct offer *offer)
{
    if (internal_format_has_stencil(format) || internal_format_is_integer(format))
        return false;
    if (format_is_astc(format->storage))
        return false;
    if (offer->has.ES_3_0 && format->flags & INTERNAL_SIZED && !(format->flags & INTERNAL_BY_TYPE) &&
        format->base <= BASE_RED)
        return internal_format_color_renderable(format, offer);
    return offer->api == API_DESKTOP || internal_format_has_color(format);
}

void texture_make_mipmap(struct context *ctx, struct texture *texture, GLenum target)
{
    REQUIRE(sampler_has_levels(texture->target), target_error(target),
            "a texture of this target has no mipmap");
    int base, last;
    texture_find_levels(texture, &base, &last);
    const struct texture_shape *shape = &texture_image(texture, 0, base)->shape;
    REQUIRE(!sampler_is_cube(texture->target) || texture->base_complete, GL_INVALID_OPERATION,
            "the cube map is not complete");
    REQUIRE(shape->format || !ctx->offer.has.ES_3_0, GL_INVALID_OPERATION, "the base level has no image");
    if (!shape->format)
        return;
    REQUIRE(format_generates_mipmaps(shape->format, &ctx->offer), GL_INVALID_OPERATION,
            "format 0x%x cannot be reduced", shape->format->name);

    texture_generate_mipmap(ctx, texture, CUBE_FACES);
}
