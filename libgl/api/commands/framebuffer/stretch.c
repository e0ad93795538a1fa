#include "api/commands/framebuffer/stretch.h"

#include <math.h>

#include "api/formats/image_tasks.h"
#include "api/state/context.h"
#include "format/conversion.h"

enum { CHUNK = CONVERSION_CHUNK };

/* What one destination column or row takes, counted from the first source pixel that any takes. */
struct tap {
    int low, high;
    float weight; /* of `high` */
};

struct blit_axis {
    int start, count;               /* the destination pixels that are written */
    int source_start, source_count; /* and the source pixels that they take */
    bool in_order;                  /* tap i takes pixel i alone */
    struct tap *taps;
    struct storage *storage; /* of the taps, which a queued blit keeps alive */
};

struct blit {
    struct blit_axis x, y;
    bool linear, filters_bytes;
    struct image from, to; /* cut to what the axes cover */
    struct conversion conversion;
    struct format_info filtered; /* what the conversion starts from, with `filters_bytes` */
};

/*
 * Pixels in [low, high) are written if their centres map into the source's [0, source_size). False when
 * memory runs out.
 */
static bool make_axis(struct blit_axis *axis, const GLint source[2], const GLint destination[2],
                      int source_size, int low, int high, bool linear)
{
    const double source_span = (double)source[1] - source[0], span = (double)destination[1] - destination[0];
    int least = source_size, most = -1;

    low = MAX(low, MIN(destination[0], destination[1]));
    high = MIN(high, MAX(destination[0], destination[1]));
    if (low >= high || source_span == 0)
        return true;
    axis->storage = storage_create((high - low) * sizeof(*axis->taps));
    if (!axis->storage)
        return false;
    axis->taps = (struct tap *)axis->storage->data;

    for (int pixel = low; pixel < high; pixel++) {
        double position = source[0] + (pixel + 0.5 - destination[0]) * source_span / span;
        if (position < 0 || position >= source_size)
            continue;
        double first = floor(linear ? position - 0.5 : position);
        float weight = linear ? (float)(position - 0.5 - first) : 0;
        struct tap tap = {MAX((int)first, 0), MIN((int)first + (weight > 0), source_size - 1), weight};
        least = MIN(least, tap.low);
        most = MAX(most, tap.high);
        if (!axis->count)
            axis->start = pixel;
        axis->taps[axis->count++] = tap;
    }

    axis->source_start = least;
    axis->source_count = most + 1 - least;
    axis->in_order = source_span == span;
    for (int i = 0; i < axis->count; i++) {
        axis->taps[i].low -= least;
        axis->taps[i].high -= least;
    }
    return true;
}

static ALWAYS_INLINE void gather_sized(const uint8_t *row, const struct tap *taps, bool high, size_t bytes,
                                       uint8_t *to, size_t count)
{
    for (size_t i = 0; i < count; i++)
        memcpy(to + i * bytes, row + (high ? taps[i].high : taps[i].low) * bytes, bytes);
}

/* The usual sizes get loops of their own, in which a pixel is one move. */
static void gather(const uint8_t *row, const struct tap *taps, bool high, size_t bytes, uint8_t *to,
                   size_t count)
{
    if (bytes == 4)
        gather_sized(row, taps, high, 4, to, count);
    else if (bytes == 1)
        gather_sized(row, taps, high, 1, to, count);
    else if (bytes == 2)
        gather_sized(row, taps, high, 2, to, count);
    else if (bytes == 8)
        gather_sized(row, taps, high, 8, to, count);
    else
        gather_sized(row, taps, high, bytes, to, count);
}

static void convert_pixels(const struct blit *blit, const void *from, void *to, size_t count)
{
    if (!format_is_depth(blit->to.format) || blit->from.format == blit->to.format) {
        conversion_run(&blit->conversion, from, to, count);
        return;
    }
    for (size_t i = 0; i < count; i++)
        ((uint32_t *)to)[i] =
            depth_to_word(blit->to.format, depth_from_word(blit->from.format, ((const uint32_t *)from)[i]));
}

static uint32_t byte_weight(float weight)
{
    return float_to_bits(weight * MIX_ONE + ROUNDER) - float_to_bits(ROUNDER);
}

/* Gives a word for each pixel. Above a smaller pixel, it holds bytes of the next or of the storage's padding.
 */
static void filter_bytes(const uint8_t *const rows[2], float row_weight, const struct tap *taps, size_t bytes,
                         uint32_t *to, size_t count)
{
    const size_t padded = align_up(count, 16);
    uint32_t corners[3][CHUNK], across[CHUNK], up[CHUNK];

    for (size_t i = 0; i < padded; i++) {
        const struct tap tap = taps[MIN(i, count - 1)];
        to[i] = load_unit(rows[0] + tap.low * bytes, sizeof(*to));
        corners[0][i] = load_unit(rows[0] + tap.high * bytes, sizeof(*to));
        corners[1][i] = load_unit(rows[1] + tap.low * bytes, sizeof(*to));
        corners[2][i] = load_unit(rows[1] + tap.high * bytes, sizeof(*to));
        across[i] = byte_weight(tap.weight);
        up[i] = byte_weight(row_weight);
    }
    SIMD_SELECT(row_mix)(to, corners[0], across, padded);
    SIMD_SELECT(row_mix)(corners[1], corners[2], across, padded);
    SIMD_SELECT(row_mix)(to, corners[1], up, padded);
}

static void filter_floats(const struct blit *blit, const uint8_t *const rows[2], float row_weight,
                          const struct tap *taps, uint8_t *to, size_t count)
{
    uint32_t pixels[CHUNK * MAX_PIXEL_WORDS];
    float sums[CHUNK][4] = {{0}}, rgba[CHUNK][4];

    for (unsigned corner = 0; corner < 4; corner++) {
        const bool right = corner & 1, above = corner & 2;
        gather(rows[above], taps, right, blit->conversion.from->bytes, (uint8_t *)pixels, count);
        conversion_decode(&blit->conversion, pixels, rgba, count);
        for (size_t i = 0; i < count; i++) {
            float weight =
                (right ? taps[i].weight : 1 - taps[i].weight) * (above ? row_weight : 1 - row_weight);
            for (unsigned c = 0; weight > 0 && c < 4; c++)
                sums[i][c] += rgba[i][c] * weight;
        }
    }
    conversion_encode(&blit->conversion, sums, to, count);
}

static void blit_row(const struct blit *blit, int y, unsigned sample)
{
    const struct tap row_tap = blit->y.taps[y];
    const unsigned from_sample = sample % blit->from.samples;
    const uint8_t *const rows[] = {image_pixel(&blit->from, 0, row_tap.low, from_sample),
                                   image_pixel(&blit->from, 0, row_tap.high, from_sample)};
    const size_t bytes = format_table[blit->from.format].bytes;
    uint32_t pixels[CHUNK * MAX_PIXEL_WORDS];

    if (!blit->linear && blit->x.in_order) {
        convert_pixels(blit, rows[0], image_pixel(&blit->to, 0, y, sample), blit->x.count);
        return;
    }
    for (int x = 0; x < blit->x.count; x += CHUNK) {
        const size_t count = MIN(blit->x.count - x, CHUNK);
        const struct tap *taps = blit->x.taps + x;
        uint8_t *to = image_pixel(&blit->to, x, y, sample);

        if (blit->linear && !blit->filters_bytes) {
            filter_floats(blit, rows, row_tap.weight, taps, to, count);
            continue;
        }
        if (blit->linear)
            filter_bytes(rows, row_tap.weight, taps, bytes, pixels, count);
        else
            gather(rows[0], taps, false, bytes, (uint8_t *)pixels, count);
        convert_pixels(blit, pixels, to, count);
    }
}

static void blit_rows(void *data, size_t first, size_t end)
{
    /* A task's data has moved since the conversion was prepared. */
    struct blit blit = *(const struct blit *)data;
    if (blit.filters_bytes)
        blit.conversion.from = &blit.filtered;
    for (unsigned sample = 0; sample < blit.to.samples; sample++) {
        for (size_t y = first; y < end; y++)
            blit_row(&blit, y, sample);
    }
}

/* Colour, depth or stencil, as the pictures' `image`. False when memory runs out. */
static bool blit_picture(struct context *ctx, struct blit blit, const struct picture *whole_from,
                         const struct picture *whole_to)
{
    const struct picture from = picture_window(whole_from, blit.x.source_start, blit.y.source_start,
                                               blit.x.source_count, blit.y.source_count);
    const struct picture to =
        picture_window(whole_to, blit.x.start, blit.y.start, blit.x.count, blit.y.count);
    const bool color = !format_is_depth(to.image.format) && to.image.format != FORMAT_STENCIL8;
    struct picture staged = {0};

    blit.conversion = (struct conversion){
        .from = picture_layout(&from),
        .swizzle = format_base_swizzle[color && from.base != to.base ? from.base : BASE_RGBA],
        .from_srgb = from.srgb && ctx->pixel.framebuffer_srgb,
        .to_srgb = to.srgb && ctx->pixel.framebuffer_srgb,
        .to = picture_layout(&to),
    };

    blit.filtered = *blit.conversion.from;
    blit.filtered.bytes = sizeof(uint32_t);
    blit.filters_bytes = blit.linear && format_has_byte_channels(&blit.filtered) &&
                         format_fits_bytes(to.image.format) && !blit.conversion.from_srgb &&
                         !blit.conversion.to_srgb;
    if (blit.filters_bytes)
        blit.conversion.from = &blit.filtered;
    conversion_prepare(&blit.conversion);

    /* Depth, stencil and integers are resolved by taking the first sample. */
    if (color && !picture_is_integer(&from) && from.image.samples > to.image.samples) {
        bool direct = blit.conversion.route == ROUTE_COPY && from.image.format == to.image.format &&
                      blit.x.in_order && blit.y.in_order;
        if (!direct &&
            !picture_create(&staged, from.image.format, false, from.image.width, from.image.height, 1))
            return false;
        image_resolve_in_turn(ctx->device, &from.image, direct ? &to.image : &staged.image,
                              blit.conversion.from_srgb);
        if (direct)
            return true;
    } else if (pictures_overlap(&from, &to)) {
        if (!picture_create(&staged, from.image.format, false, from.image.width, from.image.height,
                            from.image.samples))
            return false;
        image_copy_in_turn(ctx->device, &from.image, &staged.image);
    }

    blit.from = staged.image.storage ? staged.image : from.image;
    blit.to = to.image;
    run_on_rows(ctx->device, blit.x.count, blit.y.count,
                (struct task){.run = blit_rows,
                              .data = &blit,
                              .data_size = sizeof(blit),
                              .reads = {image_resource(&blit.from), &blit.x.storage->resource,
                                        &blit.y.storage->resource},
                              .writes = {image_resource(&blit.to)}});
    picture_release(&staged);
    return true;
}

static bool blit_buffers(struct context *ctx, const struct blit *blit, const struct framebuffer_view *from,
                         const struct framebuffer_view *to)
{
    const struct image *planes[][2] = {{&from->depth, &to->depth}, {&from->stencil, &to->stencil}};

    for (unsigned i = 0; from->color_count && i < to->color_count; i++) {
        if (!blit_picture(ctx, *blit, &from->colors[0], &to->colors[i]))
            return false;
    }
    for (size_t i = 0; i < ARRAY_SIZE(planes); i++) {
        if (planes[i][0]->storage && planes[i][1]->storage &&
            !blit_picture(ctx, *blit, &(struct picture){.image = *planes[i][0]},
                          &(struct picture){.image = *planes[i][1]}))
            return false;
    }
    return true;
}

bool stretch_buffers(struct context *ctx, const struct framebuffer_view *from, struct stretch_box source,
                     const struct framebuffer_view *to, struct stretch_box destination, bool linear)
{
    const struct rect area = framebuffer_scissored(ctx, to->width, to->height);
    struct blit blit = {.linear = linear};
    const bool done = make_axis(&blit.x, source.x, destination.x, from->width, area.x0, area.x1, linear) &&
                      make_axis(&blit.y, source.y, destination.y, from->height, area.y0, area.y1, linear) &&
                      (!blit.x.count || !blit.y.count || blit_buffers(ctx, &blit, from, to));
    storage_release(blit.x.storage);
    storage_release(blit.y.storage);
    return done;
}
