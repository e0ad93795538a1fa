/* From a picture to a client image. */
#include "api/commands/pixel/transfer.h"
#include "api/formats/image_tasks.h"
#include "api/state/context.h"

enum { CHUNK = CONVERSION_CHUNK, DEPTH_CHUNK = 512 };

struct packing {
    const struct client_image *client;
    int layer;
    const struct pixel_transfer *transfer;
    const struct picture *from;
    struct conversion conversion;
};

static void store_depths(const struct client_image *client, const double *depths, uint8_t *at, size_t count)
{
    const double one = client_depth_one(client);

    for (size_t i = 0; i < count; i++, at += client->layout.bytes) {
        uint32_t bits = (uint32_t)(depths[i] * one + 0.5);
        if (client->type == GL_HALF_FLOAT)
            bits = half_from_float((float)depths[i]);
        else if (client->layout.type == CHANNEL_FLOAT)
            bits = float_to_bits((float)depths[i]);
        else if (client->type == GL_UNSIGNED_INT_24_8)
            bits <<= 8;
        memcpy(at, &bits, client->unit_bytes);
    }
}

/* The map from fixed-point words is linear, so the usual types need only its slope. False for other types. */
static bool scale_depths(const struct client_image *client, enum format format, const uint32_t *words,
                         uint8_t *at, size_t count)
{
    const double slope = depth_from_word(format, 1) * client_depth_one(client);
    uint32_t scaled[DEPTH_CHUNK];

    switch (client->type) {
    case GL_FLOAT:
        SIMD_SELECT(row_scale_to_floats)(words, slope, at, count);
        return true;
    case GL_UNSIGNED_INT:
        SIMD_SELECT(row_scale_to_words)(words, slope, 0, at, count);
        return true;
    case GL_UNSIGNED_INT_24_8:
        SIMD_SELECT(row_scale_to_words)(words, slope, 8, at, count);
        return true;
    case GL_UNSIGNED_SHORT:
        SIMD_SELECT(row_scale_to_words)(words, slope, 0, (uint8_t *)scaled, count);
        for (size_t i = 0; i < count; i++)
            memcpy(at + i * sizeof(uint16_t), &scaled[i], sizeof(uint16_t));
        return true;
    default:
        return false;
    }
}

static void pack_depths(const struct packing *job, const uint32_t *words, uint8_t *row)
{
    const struct client_image *client = job->client;
    const enum format format = job->from->image.format;
    const bool linear = format != FORMAT_DEPTH32F && !transfer_changes_depth(job->transfer);
    double depths[DEPTH_CHUNK];

    for (size_t x = 0; x < (size_t)client->width; x += DEPTH_CHUNK) {
        const size_t count = MIN(client->width - x, DEPTH_CHUNK);
        uint8_t *at = row + x * client->layout.bytes;
        if (linear && scale_depths(client, format, words + x, at, count))
            continue;
        for (size_t i = 0; i < count; i++)
            depths[i] = depth_from_word(format, words[x + i]);
        transfer_depths(job->transfer, depths, count);
        store_depths(client, depths, at, count);
    }
}

/* Table 4.6 masks an index to the type's positive range. */
static void store_index(const struct client_image *client, uint8_t *row, size_t x, uint32_t index)
{
    uint8_t *at = row + x * client->layout.bytes;

    if (client->type == GL_BITMAP) {
        client_bit_store(client, row, x, index);
    } else if (client->type == GL_UNSIGNED_INT_24_8) {
        *at = index;
    } else if (client->type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV) {
        memcpy(at + 4, &(uint32_t){index & 0xff}, 4);
    } else {
        if (client->layout.type == CHANNEL_FLOAT)
            index = client->type == GL_FLOAT ? float_to_bits((float)index) : half_from_float((float)index);
        else if (client->layout.type == CHANNEL_SNORM)
            index &= BIT(8 * client->unit_bytes - 1) - 1;
        memcpy(at, &index, client->unit_bytes);
    }
}

static void pack_stencils(const struct packing *job, const uint8_t *stencils, uint8_t *row)
{
    const size_t width = job->client->width;
    const bool as_stored = !transfer_changes_stencil(job->transfer);

    if (as_stored && job->client->type == GL_UNSIGNED_BYTE) {
        memcpy(row, stencils, width);
        return;
    }
    if (as_stored && job->client->type == GL_UNSIGNED_INT_24_8) {
        for (size_t x = 0; x < width; x++)
            row[x * sizeof(uint32_t)] = stencils[x];
        return;
    }
    for (size_t x = 0; x < width; x += CHUNK) {
        size_t count = MIN(width - x, CHUNK);
        uint32_t indices[CHUNK];
        for (size_t i = 0; i < count; i++)
            indices[i] = stencils[x + i];
        transfer_stencils(job->transfer, indices, count);
        for (size_t i = 0; i < count; i++)
            store_index(job->client, row, x + i, indices[i]);
    }
}

static void pack_rows(void *data, size_t first, size_t end)
{
    const struct packing *job = data;
    const struct client_image *client = job->client;
    const struct picture *from = job->from;

    for (size_t y = first; y < end; y++) {
        uint8_t *row = client_image_row(client, y, job->layer);
        if (client->content == CONTENT_COLOR)
            conversion_run(&job->conversion, image_pixel(&from->image, 0, y, 0), row, client->width);
        if (content_has_depth(client->content))
            pack_depths(job, (const uint32_t *)image_pixel(&from->image, 0, y, 0), row);
        if (content_has_stencil(client->content) && from->stencil.pixels)
            pack_stencils(job, image_pixel(&from->stencil, 0, y, 0), row);
        if (client->swapped)
            swap_bytes(row, (size_t)client->width * client->layout.bytes, client->unit_bytes);
    }
}

/* A short row length makes rows overlap, and then their order matters. */
static bool rows_are_apart(const struct client_image *client)
{
    size_t pitch = client->row_stride < 0 ? -client->row_stride : client->row_stride;
    return client->type != GL_BITMAP && pitch >= (size_t)client->width * client->layout.bytes;
}

static void pack(struct packing *job)
{
    const struct client_image *client = job->client;
    if (!client->data || client->width <= 0)
        return;
    if (client->content == CONTENT_COLOR) {
        job->conversion.from = picture_layout(job->from);
        job->conversion.swizzle = format_readback_swizzle[job->from->base];
        job->conversion.to = &client->layout;
        transfer_add_to_conversion(job->transfer, &job->conversion);
        conversion_prepare(&job->conversion);
    }

    if (rows_are_apart(client))
        for_each_row(client->width, client->height, pack_rows, job);
    else
        pack_rows(job, 0, client->height);
}

void client_image_pack(const struct client_image *client, int layer, const struct picture *from)
{
    pack(&(struct packing){.client = client, .layer = layer, .from = from});
}

/* A read into a buffer object. It may outlive the call, so it points at none of the context's state. */
struct buffer_packing {
    struct client_image client;
    struct picture from;
    struct conversion conversion;
};

static void pack_rows_into_buffer(void *data, size_t first, size_t end)
{
    const struct buffer_packing *packing = data;
    const int width = packing->client.width, height = (int)(end - first);
    const struct picture from = picture_window(&packing->from, 0, (int)first, width, height);
    struct client_image client = packing->client;
    client_image_crop(&client, 0, (int)first, 0, width, height, 1);
    pack(&(struct packing){.client = &client, .from = &from, .conversion = packing->conversion});
}

static bool transfer_changes_pixels(const struct pixel_transfer *transfer)
{
    return transfer_changes_color(transfer) || transfer_changes_depth(transfer) ||
           transfer_changes_stencil(transfer);
}

void client_image_read(struct context *ctx, const struct client_image *client, const struct picture *from)
{
    const bool floats = picture_is_floating_point(from);
    struct packing job = {.client = client, .transfer = &ctx->pixel.transfer, .from = from};
    job.conversion.sum_into_red = client->base == BASE_LUMINANCE || client->base == BASE_LUMINANCE_ALPHA;
    const bool keeps_sign = ctx->offer.api == API_ES && picture_layout(from)->type == CHANNEL_SNORM;
    job.conversion.clamp =
        clamp_mode_applies(ctx->pixel.clamps[CLAMP_READ], floats || keeps_sign) ||
        (picture_layout(from)->type != CHANNEL_SNORM && client->layout.type < CHANNEL_FLOAT);

    const struct buffer *buffer = ctx->vertex.buffers[BUFFER_PIXEL_PACK];
    if (!buffer || !rows_are_apart(client) || transfer_changes_pixels(job.transfer)) {
        picture_sync(ctx->device, from, ACCESS_READ);
        pack(&job);
        return;
    }
    const struct buffer_packing packing = {*client, *from, job.conversion};
    run_on_rows(ctx->device, client->width, client->height,
                (struct task){.run = pack_rows_into_buffer,
                              .data = &packing,
                              .data_size = sizeof(packing),
                              .reads = {image_resource(&from->image), image_resource(&from->stencil)},
                              .writes = {&buffer->storage->resource}});
}
