/* From a picture to a client image. */
#include "api/context.h"
#include "api/pixel/transfer.h"

enum { CHUNK = CONVERSION_CHUNK };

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

static void pack_depths(const struct packing *job, const uint32_t *words, uint8_t *at)
{
    const struct client_image *client = job->client;
    const enum format format = job->from->image.format;

    /* The map from words is linear, so the usual types need only its slope. */
    if (!transfer_changes_depth(job->transfer) &&
        (client->type == GL_FLOAT || client->type == GL_UNSIGNED_INT)) {
        double slope = depth_from_word(format, 1) * client_depth_one(client);
        if (client->type == GL_FLOAT)
            SIMD_SELECT(row_scale_to_floats)(words, slope, at, client->width);
        else
            SIMD_SELECT(row_scale_to_words)(words, slope, at, client->width);
        return;
    }
    for (size_t x = 0; x < (size_t)client->width; x += CHUNK) {
        size_t count = MIN(client->width - x, CHUNK);
        double depths[CHUNK];
        for (size_t i = 0; i < count; i++)
            depths[i] = depth_from_word(format, words[x + i]);
        transfer_depths(job->transfer, depths, count);
        store_depths(client, depths, at + x * client->layout.bytes, count);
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
    for (size_t x = 0; x < (size_t)job->client->width; x += CHUNK) {
        size_t count = MIN(job->client->width - x, CHUNK);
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

    /* A short row length makes rows overlap, and then their order matters. */
    size_t pitch = client->row_stride < 0 ? -client->row_stride : client->row_stride;
    if (client->type == GL_BITMAP || pitch < (size_t)client->width * client->layout.bytes)
        pack_rows(job, 0, client->height);
    else
        for_each_row(client->width, client->height, pack_rows, job);
}

void client_image_pack(const struct client_image *client, int layer, const struct picture *from)
{
    pack(&(struct packing){.client = client, .layer = layer, .from = from});
}

void client_image_read(struct context *ctx, const struct client_image *client, const struct picture *from)
{
    struct packing job = {.client = client, .transfer = &ctx->pixel.transfer, .from = from};
    job.conversion.sum_into_red = client->base == BASE_LUMINANCE || client->base == BASE_LUMINANCE_ALPHA;
    job.conversion.clamp =
        from->range.kind != RANGE_SIGNED_UNIT &&
        (format_table[from->image.format].type != CHANNEL_FLOAT || client->layout.type < CHANNEL_FLOAT);
    pack(&job);
}
