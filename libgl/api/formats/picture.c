#include "api/formats/picture.h"

#include "format/conversion.h"

bool picture_create(struct picture *picture, enum format format, bool stencil, int width, int height,
                    unsigned samples)
{
    *picture = (struct picture){0};
    if ((format == FORMAT_NONE || image_create(&picture->image, format, width, height, samples)) &&
        (!stencil || image_create(&picture->stencil, FORMAT_STENCIL8, width, height, samples)))
        return true;
    picture_release(picture);
    return false;
}

void picture_release(struct picture *picture)
{
    storage_release(picture->image.storage);
    storage_release(picture->stencil.storage);
    *picture = (struct picture){0};
}

void picture_sync(struct device *device, const struct picture *picture, enum access access)
{
    if (picture->image.storage)
        device_sync(device, &picture->image.storage->resource, access);
    if (picture->stencil.storage)
        device_sync(device, &picture->stencil.storage->resource, access);
}

struct resolving {
    const struct image *from, *to;
    int width;
    struct conversion conversion;
};

static void resolve_byte_rows(void *data, size_t first, size_t end)
{
    const struct resolving *job = data;
    for (size_t y = first; y < end; y++) {
        const uint8_t *from = image_pixel(job->from, 0, y, 0);
        uint8_t *to = image_pixel(job->to, 0, y, 0);
        SIMD_SELECT(row_average)
        (from, job->from->sample_stride, job->from->samples, to,
         (size_t)job->width * job->conversion.to->bytes);
    }
}

static void resolve_float_rows(void *data, size_t first, size_t end)
{
    const struct resolving *job = data;
    float sums[CONVERSION_CHUNK][4], rgba[CONVERSION_CHUNK][4];
    const float share = 1.0f / (float)job->from->samples;

    for (size_t y = first; y < end; y++) {
        for (int x = 0; x < job->width; x += CONVERSION_CHUNK) {
            size_t count = MIN(job->width - x, CONVERSION_CHUNK);
            memset(sums, 0, sizeof(sums));
            for (unsigned sample = 0; sample < job->from->samples; sample++) {
                conversion_decode(&job->conversion, image_pixel(job->from, x, y, sample), rgba, count);
                for (size_t i = 0; i < count; i++) {
                    for (unsigned c = 0; c < 4; c++)
                        sums[i][c] += rgba[i][c] * share;
                }
            }
            conversion_encode(&job->conversion, sums, image_pixel(job->to, x, y, 0), count);
        }
    }
}

void image_resolve(const struct image *from, const struct image *to, bool srgb)
{
    const struct format_info *format = &format_table[from->format];
    struct resolving job = {from, to, MIN(from->width, to->width),
                            .conversion = {
                                .from = format,
                                .swizzle = format_base_swizzle[BASE_RGBA],
                                .from_srgb = srgb,
                                .to_srgb = srgb,
                                .to = format,
                            }};
    conversion_prepare(&job.conversion);

    bool bytes = format_has_byte_channels(format) && !srgb;
    for_each_row(job.width, MIN(from->height, to->height), bytes ? resolve_byte_rows : resolve_float_rows,
                 &job);
}

static bool images_overlap(const struct image *a, const struct image *b)
{
    if (!a->storage || a->storage != b->storage)
        return false;
    const uint8_t *a_last = image_pixel(a, 0, a->height - 1, 0),
                  *b_last = image_pixel(b, 0, b->height - 1, 0);
    const size_t bytes = format_table[a->format].bytes;
    return MIN(a->pixels, a_last) < MAX(b->pixels, b_last) + b->width * bytes &&
           MIN(b->pixels, b_last) < MAX(a->pixels, a_last) + a->width * bytes;
}

bool pictures_overlap(const struct picture *a, const struct picture *b)
{
    return images_overlap(&a->image, &b->image) || images_overlap(&a->stencil, &b->stencil);
}

void image_copy(const struct image *from, const struct image *to)
{
    const size_t bytes = (size_t)to->width * format_table[to->format].bytes;

    for (unsigned sample = 0; to->storage && sample < to->samples; sample++) {
        for (int y = 0; y < to->height; y++)
            memcpy(image_pixel(to, 0, y, sample), image_pixel(from, 0, y, sample % from->samples), bytes);
    }
}

void picture_copy(const struct picture *from, const struct picture *to)
{
    image_copy(&from->image, &to->image);
    image_copy(&from->stencil, &to->stencil);
}

bool picture_duplicate(const struct picture *picture, struct picture *copy)
{
    const struct image *shape = picture->image.storage ? &picture->image : &picture->stencil;

    if (!picture_create(copy, picture->image.format, picture->stencil.storage, shape->width, shape->height,
                        shape->samples))
        return false;
    picture_copy(picture, copy);
    copy->base = picture->base;
    copy->srgb = picture->srgb;
    return true;
}
