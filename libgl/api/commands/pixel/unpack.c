/* From a client image to a picture. */
#include "api/commands/pixel/transfer.h"
#include "api/state/context.h"

enum { CHUNK = CONVERSION_CHUNK, MAX_PIXEL_BYTES = 16 };

typedef uint16_t unaligned_short __attribute__((aligned(1)));
typedef uint32_t unaligned_word __attribute__((aligned(1)));

struct unpacking {
    const struct client_image *client;
    int layer;
    const struct pixel_transfer *transfer;
    const struct picture *to;
    struct conversion conversion;
};

/* The element of a plain type, unnormalised. */
static ALWAYS_INLINE double load_element(GLenum type, const uint8_t *at, unsigned bytes)
{
    const uint32_t bits = bytes == 4 ? load_unit(at, 4) : bytes == 2 ? load_unit(at, 2) : *at;
    switch (type) {
    case GL_BYTE:
        return (int8_t)bits;
    case GL_SHORT:
        return (int16_t)bits;
    case GL_INT:
        return (int32_t)bits;
    case GL_HALF_FLOAT:
        return half_to_float(bits);
    case GL_FLOAT:
    case GL_FLOAT_32_UNSIGNED_INT_24_8_REV:
        return float_from_bits(bits);
    case GL_UNSIGNED_INT_24_8:
        return bits >> 8;
    default:
        return bits;
    }
}

static void load_indices(const struct client_image *client, const uint8_t *at, size_t x, uint32_t *indices,
                         size_t count)
{
    for (size_t i = 0; i < count; i++, at += client->layout.bytes) {
        if (client->type == GL_BITMAP)
            indices[i] = client_bit_load(client, at, x + i);
        else if (client->content == CONTENT_DEPTH_STENCIL)
            indices[i] = at[client->layout.bytes - 4]; /* the low byte of the last word */
        else
            indices[i] = index_from_number(load_element(client->type, at, client->unit_bytes));
    }
}

/* Depths in the format's own bits need no scaling. False for any others. */
static bool move_depths(const struct unpacking *job, const uint8_t *at, uint32_t *words, size_t count)
{
    const enum format format = job->to->image.format;

    if (transfer_changes_depth(job->transfer))
        return false;
    if (format == FORMAT_DEPTH16 && job->client->type == GL_UNSIGNED_SHORT) {
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            words[i] = (uint32_t)((const unaligned_short *)at)[i] << 16;
        return true;
    }
    if (format == FORMAT_DEPTH24 && job->client->type == GL_UNSIGNED_INT_24_8) {
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            words[i] = ((const unaligned_word *)at)[i] & ~(uint32_t)UINT8_MAX;
        return true;
    }
    if (format == FORMAT_DEPTH32F && job->client->type == GL_FLOAT) {
        /* As words, negative floats and NaNs lie above infinity. */
        const uint32_t one = float_to_bits(1), infinity = float_to_bits(__builtin_inff());
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            const uint32_t bits = ((const unaligned_word *)at)[i];
            words[i] = bits > infinity ? 0 : MIN(bits, one);
        }
        return true;
    }
    return false;
}

static void unpack_depths(const struct unpacking *job, const uint8_t *at, uint32_t *words, size_t count)
{
    const struct client_image *client = job->client;
    const enum format format = job->to->image.format;
    const struct depth_encoding encoding = depth_encoding_for(format);
    const double one = client_depth_one(client);
    double depths[CHUNK];

    if (move_depths(job, at, words, count))
        return;
    if (client->type == GL_FLOAT) {
        for (size_t i = 0; i < count; i++)
            depths[i] = load_element(GL_FLOAT, at + i * sizeof(float), sizeof(float));
    } else if (client->type == GL_UNSIGNED_INT) {
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            depths[i] = ((const unaligned_word *)at)[i] / one;
    } else {
        for (size_t i = 0; i < count; i++, at += client->layout.bytes)
            depths[i] = load_element(client->type, at, client->unit_bytes) / one;
    }
    transfer_depths(job->transfer, depths, count);
    for (size_t i = 0; i < count; i++)
        words[i] =
            encoding.floating ? depth_to_word(format, depths[i]) : depth_encode_word(&encoding, depths[i]);
}

static void unpack_stencils(const struct unpacking *job, const uint8_t *at, size_t x, uint8_t *to,
                            size_t count)
{
    uint32_t indices[CHUNK];

    if (job->client->type == GL_UNSIGNED_INT_24_8 && !transfer_changes_stencil(job->transfer)) {
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            to[i] = ((const unaligned_word *)at)[i];
        return;
    }
    load_indices(job->client, at, x, indices, count);
    transfer_stencils(job->transfer, indices, count);
    for (size_t i = 0; i < count; i++)
        to[i] = indices[i];
}

static void unpack_color_indices(const struct unpacking *job, const uint8_t *at, size_t x, uint8_t *to,
                                 size_t count)
{
    uint32_t indices[CHUNK];
    float rgba[CHUNK][4];
    load_indices(job->client, at, x, indices, count);
    transfer_indices_to_rgba(job->transfer, indices, rgba, count);
    format_encode(job->conversion.to, rgba, to, count);
}

static void unpack_chunk(const struct unpacking *job, size_t x, size_t y, size_t count)
{
    const struct client_image *client = job->client;
    const struct picture *to = job->to;
    const uint8_t *at = client_image_row(client, y, job->layer) + x * client->layout.bytes;
    uint8_t swapped[CHUNK * MAX_PIXEL_BYTES];

    if (client->swapped) {
        memcpy(swapped, at, count * client->layout.bytes);
        swap_bytes(swapped, count * client->layout.bytes, client->unit_bytes);
        at = swapped;
    }
    if (client->content == CONTENT_COLOR)
        conversion_run(&job->conversion, at, image_pixel(&to->image, x, y, 0), count);
    if (client->content == CONTENT_INDEX)
        unpack_color_indices(job, at, x, image_pixel(&to->image, x, y, 0), count);
    if (content_has_depth(client->content) && to->image.pixels)
        unpack_depths(job, at, (uint32_t *)image_pixel(&to->image, x, y, 0), count);
    if (content_has_stencil(client->content) && to->stencil.pixels)
        unpack_stencils(job, at, x, image_pixel(&to->stencil, x, y, 0), count);
}

static void unpack_rows(void *data, size_t first, size_t end)
{
    const struct unpacking *job = data;
    const size_t width = job->client->width;
    const size_t step = job->client->content == CONTENT_COLOR && !job->client->swapped ? width : CHUNK;

    for (size_t y = first; y < end; y++) {
        for (size_t x = 0; x < width; x += step)
            unpack_chunk(job, x, y, MIN(step, width - x));
    }
}

static void unpack(const struct pixel_transfer *transfer, const struct client_image *client, int layer,
                   const struct picture *to)
{
    if (!client->data)
        return;
    struct unpacking job = {client, layer, transfer, to,
                            .conversion = {
                                .from = &client->layout,
                                .swizzle = format_base_swizzle[client->base],
                                .to = picture_layout(to),
                            }};
    if (client->content == CONTENT_COLOR) {
        transfer_add_to_conversion(job.transfer, &job.conversion);
        conversion_prepare(&job.conversion);
    }
    for_each_row(client->width, client->height, unpack_rows, &job);
}

void client_image_unpack(struct context *ctx, const struct client_image *client, int layer,
                         const struct picture *to)
{
    unpack(&ctx->pixel.transfer, client, layer, to);
}

void client_image_unpack_as_is(const struct client_image *client, int layer, const struct picture *to)
{
    unpack(NULL, client, layer, to);
}
