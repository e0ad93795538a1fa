/* Where a client image lies: the pixel store, pixel buffer objects, and copies for display lists. */
#include "api/commands/pixel/client_image.h"

#include <stdlib.h>

#include "api/commands/pixel/transfer.h"
#include "api/state/context.h"

/* Wide enough for a product of four GL sizes. */
typedef unsigned __int128 wide_size;

static bool comes_from_list(const struct context *ctx, enum pixel_direction direction)
{
    return direction == PIXEL_UNPACK && ctx->lists.nesting > 0;
}

static bool find_memory(struct context *ctx, enum pixel_direction direction, const void *pointer, size_t size,
                        size_t alignment, uint8_t **data)
{
    const void *memory = pointer;
    bool found =
        direction == PIXEL_PACK
            ? buffer_pack_memory(ctx, (void *)pointer, size, alignment, (void **)&memory)
            : comes_from_list(ctx, direction) || buffer_unpack_memory(ctx, pointer, size, alignment, &memory);
    *data = found && size ? (uint8_t *)memory : NULL;
    return found;
}

bool client_bytes_open(struct context *ctx, enum pixel_direction direction, const void *pointer, size_t size,
                       uint8_t **data)
{
    return find_memory(ctx, direction, pointer, size, 1, data);
}

bool check_pack_room(struct context *ctx, size_t needed, size_t capacity)
{
    return ctx->vertex.buffers[BUFFER_PIXEL_PACK] || check_room(ctx, needed, capacity);
}

static wide_size bytes_of(const struct client_image *client, wide_size pixels)
{
    return client->layout.bytes ? pixels * client->layout.bytes : (pixels + 7) / 8;
}

static const struct pixel_store tight = {.alignment = 1};

static const struct pixel_store *store_for(const struct context *ctx, enum pixel_direction direction)
{
    return comes_from_list(ctx, direction) ? &tight
           : direction == PIXEL_PACK       ? &ctx->pixel.pack
                                           : &ctx->pixel.unpack;
}

/* For a client image that is described. */
static bool locate(struct context *ctx, enum pixel_direction direction, const struct pixel_store *store,
                   const struct image_request *request, struct client_image *client)
{
    client->width = request->width;
    client->height = request->height;
    client->depth = request->depth;
    client->swapped = store->swap_bytes && client->unit_bytes > 1;
    client->lsb_first = store->lsb_first;
    client->reach = 0;
    if (!request->width || !request->height || !request->depth)
        return client_bytes_open(ctx, direction, request->pixels, 0, &client->data);

    bool layered = request->dimensions == 3;
    int skip_images = layered ? store->skip_images : 0;
    size_t row =
        align_up(bytes_of(client, store->row_length ? store->row_length : request->width), store->alignment);
    wide_size layer =
        layered ? (wide_size)row * (store->image_height ? store->image_height : request->height) : 0;
    wide_size size = layer * ((wide_size)skip_images + request->depth - 1) +
                     row * ((wide_size)store->skip_rows + request->height - 1) +
                     bytes_of(client, (wide_size)store->skip_pixels + request->width);

    REQUIRE_OR(false, MAX(size, layer) <= PTRDIFF_MAX / 2, GL_INVALID_OPERATION,
               "the image is larger than the address space");
    if (!find_memory(ctx, direction, request->pixels, size, client->unit_bytes, &client->data))
        return false;

    client->reach = size;
    client->row_stride = row;
    client->layer_stride = layer;
    client_image_crop(client, store->skip_pixels, store->skip_rows, skip_images, request->width,
                      request->height, request->depth);
    if (store->invert && client->data) {
        client->data = client_image_row(client, request->height - 1, 0);
        client->row_stride = -client->row_stride;
    }
    return true;
}

bool client_image_open(struct context *ctx, enum pixel_direction direction,
                       const struct image_request *request, struct client_image *client)
{
    client_image_describe(client, request->format, request->type);
    return locate(ctx, direction, store_for(ctx, direction), request, client);
}

/* ARB_compressed_texture_pixel_storage. The modes of an axis apply once the store knows the blocks along it.
 */
static bool store_in_blocks(struct context *ctx, const struct pixel_store *store, unsigned dimensions,
                            struct pixel_store *blocks)
{
    const int skips[3] = {store->skip_pixels, store->skip_rows, store->skip_images};
    const int lengths[3] = {store->row_length, store->image_height};
    int skipped[3] = {0}, spanned[3] = {0};

    for (unsigned axis = 0; store->block_bytes && axis < MIN(dimensions, 3); axis++) {
        const int size = store->block_size[axis];
        if (!size)
            continue;
        REQUIRE_OR(false, skips[axis] % size == 0, GL_INVALID_OPERATION,
                   "the %d pixels to skip along %c are not whole blocks", skips[axis], "xyz"[axis]);
        skipped[axis] = skips[axis] / size;
        spanned[axis] = (int)divide_up(lengths[axis], size);
    }
    *blocks = (struct pixel_store){.alignment = 1,
                                   .row_length = spanned[0],
                                   .image_height = spanned[1],
                                   .skip_pixels = skipped[0],
                                   .skip_rows = skipped[1],
                                   .skip_images = skipped[2]};
    return true;
}

bool client_blocks_open(struct context *ctx, enum pixel_direction direction,
                        const struct image_request *request, enum format format, struct client_image *client)
{
    struct image_request blocks = *request;
    struct pixel_store store;

    blocks.width = (int)format_units(format, 0, request->width);
    blocks.height = (int)format_units(format, 1, request->height);
    *client = (struct client_image){.layout = format_table[format], .unit_bytes = 1};
    return store_in_blocks(ctx, store_for(ctx, direction), request->dimensions, &store) &&
           locate(ctx, direction, &store, &blocks, client);
}

void client_image_wrap(struct client_image *client, const void *pixels, int width, int height)
{
    client->data = (uint8_t *)pixels;
    client->row_stride = bytes_of(client, width);
    client_image_crop(client, 0, 0, 0, width, height, 1);
}

void client_image_crop(struct client_image *client, int x, int y, int z, int width, int height, int depth)
{
    if (client->data)
        client->data = client_image_row(client, y, z) + (size_t)x * client->layout.bytes;
    client->first_bit += x;
    client->width = width;
    client->height = height;
    client->depth = depth;
}

static uint8_t reverse_bits(uint8_t byte)
{
    byte = byte >> 4 | byte << 4;
    byte = (byte >> 2 & 0x33) | (byte & 0x33) << 2;
    return (byte >> 1 & 0x55) | (byte & 0x55) << 1;
}

void client_bitmap_unpack(const struct client_image *client, uint8_t *to, size_t row_stride)
{
    const unsigned shift = client->first_bit % 8;
    const size_t bytes = divide_up(client->width, 8), available = divide_up((size_t)client->width + shift, 8);

    for (int y = 0; y < client->height; y++, to += row_stride) {
        const uint8_t *from = client_image_row(client, y, 0) + client->first_bit / 8;
        for (size_t i = 0; i < bytes; i++) {
            uint8_t left = from[i], right = shift && i + 1 < available ? from[i + 1] : 0;
            if (client->lsb_first) {
                left = reverse_bits(left);
                right = reverse_bits(right);
            }
            to[i] = left << shift | right >> (8 - shift);
        }
    }
}

enum { STIPPLE_SIZE = 32 };

static bool open_stipple(struct context *ctx, enum pixel_direction direction, const void *pixels,
                         struct client_image *client)
{
    struct image_request request = {2, STIPPLE_SIZE, STIPPLE_SIZE, 1, GL_COLOR_INDEX, GL_BITMAP, pixels};
    return client_image_open(ctx, direction, &request, client) && client->data;
}

bool stipple_unpack(struct context *ctx, const void *pixels, uint32_t rows[32])
{
    struct client_image client;
    if (!open_stipple(ctx, PIXEL_UNPACK, pixels, &client))
        return false;
    for (int y = 0; y < STIPPLE_SIZE; y++) {
        rows[y] = 0;
        for (int x = 0; x < STIPPLE_SIZE; x++)
            rows[y] |= client_bit_load(&client, client_image_row(&client, y, 0), x) << x;
    }
    return true;
}

bool stipple_pack(struct context *ctx, size_t capacity, void *pixels, const uint32_t rows[32])
{
    struct client_image client;
    if (!open_stipple(ctx, PIXEL_PACK, pixels, &client) || !check_pack_room(ctx, client.reach, capacity))
        return false;
    for (int y = 0; y < STIPPLE_SIZE; y++) {
        for (int x = 0; x < STIPPLE_SIZE; x++)
            client_bit_store(&client, client_image_row(&client, y, 0), x, rows[y] >> x);
    }
    return true;
}

static void copy_tightly(struct client_image client, uint8_t *to, size_t row_bytes)
{
    for (int layer = 0; layer < client.depth; layer++, to += row_bytes * client.height) {
        if (layer)
            client.data += client.layer_stride;
        if (client.type == GL_BITMAP) {
            client_bitmap_unpack(&client, to, row_bytes);
            continue;
        }
        for (int y = 0; y < client.height; y++)
            memcpy(to + y * row_bytes, client_image_row(&client, y, 0), row_bytes);
        if (client.swapped)
            swap_bytes(to, row_bytes * client.height, client.unit_bytes);
    }
}

static bool record(struct context *ctx, const struct client_image *client, void **copy)
{
    if (!client->data)
        return true;

    size_t row_bytes = bytes_of(client, client->width);
    wide_size size = (wide_size)row_bytes * client->height * client->depth;
    *copy = size <= PTRDIFF_MAX ? malloc(size) : NULL;
    REQUIRE_MEMORY_OR(false, *copy);
    copy_tightly(*client, *copy, row_bytes);
    return true;
}

bool client_image_record(struct context *ctx, const struct image_request *request, void **copy)
{
    struct client_image client;
    *copy = NULL;
    if (request->width < 0 || request->height < 0 || request->depth < 0 ||
        !client_image_describe(&client, request->format, request->type))
        return true;
    return client_image_open(ctx, PIXEL_UNPACK, request, &client) && record(ctx, &client, copy);
}

bool client_blocks_record(struct context *ctx, const struct image_request *request, enum format format,
                          void **copy)
{
    struct client_image client;
    *copy = NULL;
    return client_blocks_open(ctx, PIXEL_UNPACK, request, format, &client) && record(ctx, &client, copy);
}

bool client_bytes_record(struct context *ctx, const void *pointer, size_t size, void **copy)
{
    uint8_t *data;
    *copy = NULL;
    if (!client_bytes_open(ctx, PIXEL_UNPACK, pointer, size, &data))
        return false;
    if (!data)
        return true;
    *copy = malloc(size);
    REQUIRE_MEMORY_OR(false, *copy);
    memcpy(*copy, data, size);
    return true;
}
