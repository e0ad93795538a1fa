/* The pixel transfer operations (section 3.6.5), and the elements of client images that they work on. */
#pragma once

#include "api/commands/pixel/client_image.h"
#include "api/state/pixel.h"
#include "format/conversion.h"

/* A NULL transfer has no operations. */
void transfer_add_to_conversion(const struct pixel_transfer *transfer, struct conversion *conversion);
bool transfer_changes_color(const struct pixel_transfer *transfer);
bool transfer_changes_depth(const struct pixel_transfer *transfer);
bool transfer_changes_stencil(const struct pixel_transfer *transfer);
void transfer_depths(const struct pixel_transfer *transfer, double *depths, size_t count);
void transfer_stencils(const struct pixel_transfer *transfer, uint32_t *indices, size_t count);
void transfer_indices_to_rgba(const struct pixel_transfer *transfer, const uint32_t *indices,
                              float (*rgba)[4], size_t count);

/* From a picture with one sample to the corner of one that is at least as large, for the images both have. */
void transfer_picture(const struct pixel_transfer *transfer, const struct picture *from,
                      const struct picture *to, int width, int height);

/* The integer part, modulo 2^32. */
static inline uint32_t index_from_number(double value)
{
    return (uint32_t)(int64_t)CLAMP(value, -0x1p62, 0x1p62);
}

/* The element that stands for depth 1. */
static inline double client_depth_one(const struct client_image *client)
{
    if (client->layout.type == CHANNEL_FLOAT)
        return 1;
    unsigned bits = client->type == GL_UNSIGNED_INT_24_8 ? 24 : 8 * client->unit_bytes;
    return UINT32_MAX >> (32 - bits + (client->layout.type == CHANNEL_SNORM));
}

static inline void swap_bytes(uint8_t *bytes, size_t size, unsigned unit)
{
    for (size_t i = 0; i < size; i += unit) {
        for (unsigned low = 0, high = unit - 1; low < high; low++, high--) {
            uint8_t kept = bytes[i + low];
            bytes[i + low] = bytes[i + high];
            bytes[i + high] = kept;
        }
    }
}

static inline unsigned client_bit_shift(const struct client_image *client, size_t x)
{
    return (client->first_bit + x) % 8 ^ (client->lsb_first ? 0 : 7);
}

static inline uint32_t client_bit_load(const struct client_image *client, const uint8_t *row, size_t x)
{
    return row[(client->first_bit + x) / 8] >> client_bit_shift(client, x) & 1;
}

/* Stores the lowest bit of `value`. */
static inline void client_bit_store(const struct client_image *client, uint8_t *row, size_t x, uint32_t value)
{
    uint8_t *byte = &row[(client->first_bit + x) / 8];
    unsigned shift = client_bit_shift(client, x);
    *byte = (*byte & ~BIT(shift)) | (value & 1) << shift;
}
