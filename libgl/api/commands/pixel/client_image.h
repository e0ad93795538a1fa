/* Images in the application's memory or in a pixel buffer object (OpenGL 2.1, sections 3.6.4 and 4.3.2). */
#pragma once

#include "api/base/gl.h"
#include "api/formats/picture.h"

enum pixel_direction { PIXEL_UNPACK, PIXEL_PACK };

/* What a pixel format carries. An index becomes a colour as it is unpacked. */
enum pixel_content { CONTENT_COLOR, CONTENT_INDEX, CONTENT_DEPTH, CONTENT_STENCIL, CONTENT_DEPTH_STENCIL };

static inline bool content_has_depth(enum pixel_content content)
{
    return content == CONTENT_DEPTH || content == CONTENT_DEPTH_STENCIL;
}

static inline bool content_has_stencil(enum pixel_content content)
{
    return content == CONTENT_STENCIL || content == CONTENT_DEPTH_STENCIL;
}

/* Sets GL_INVALID_ENUM or GL_INVALID_OPERATION unless the context's API has this pair. */
bool pixel_format_check(struct context *ctx, GLenum format, GLenum type);
/* For a format that passed the check. */
enum pixel_content pixel_format_content(GLenum format);
bool pixel_format_is_integer(GLenum format);
/* From GL_RED to GL_RED_INTEGER, and so on. */
GLenum pixel_format_for_integers(GLenum format);

/* An image as a GL call describes it. The sizes are not negative, and those beyond `dimensions` are 1. */
struct image_request {
    unsigned dimensions; /* 1, 2 or 3 */
    int width, height, depth;
    GLenum format, type;
    const void *pixels; /* an offset when a buffer object is bound */
};

/* A request with the pixel store applied. */
struct client_image {
    uint8_t *data; /* the first pixel; NULL when there is nothing to transfer */
    size_t reach;  /* in bytes, from the request's pointer to the end of its last pixel */
    ptrdiff_t row_stride, layer_stride;
    int width, height, depth;
    GLenum format, type;
    enum pixel_content content;
    enum format_base base;
    struct format_info layout; /* 0 bytes for GL_BITMAP */
    unsigned unit_bytes;       /* what swapping and alignment apply to */
    bool swapped;
    size_t first_bit; /* for GL_BITMAP */
    bool lsb_first;
};

/* Fills in what follows from `format` and `type`. False if they are no pair in any API. */
bool client_image_describe(struct client_image *client, GLenum format, GLenum type);

/* Points a described image at one layer of tightly packed pixels. */
void client_image_wrap(struct client_image *client, const void *pixels, int width, int height);

/*
 * For a pair that passed the check. Waits for queued work on the bound buffer object. Sets
 * GL_INVALID_OPERATION and fails if that is mapped, too small or misaligned.
 */
bool client_image_open(struct context *ctx, enum pixel_direction direction,
                       const struct image_request *request, struct client_image *client);
/* The same for compressed blocks, which become its pixels. The request's format and type are not read. */
bool client_blocks_open(struct context *ctx, enum pixel_direction direction,
                        const struct image_request *request, enum format format, struct client_image *client);

static inline uint8_t *client_image_row(const struct client_image *client, int y, int layer)
{
    return client->data + layer * client->layer_stride + y * client->row_stride;
}

/* Keeps only this box, which lies inside the image. */
void client_image_crop(struct client_image *client, int x, int y, int z, int width, int height, int depth);

/* The same for `size` bytes that have no layout. `*data` may come back NULL. */
bool client_bytes_open(struct context *ctx, enum pixel_direction direction, const void *pointer, size_t size,
                       uint8_t **data);

/* Like check_room(), but a bound buffer object has a size of its own, which opening checks. */
bool check_pack_room(struct context *ctx, size_t needed, size_t capacity);

/*
 * These move one layer, between the client image and the corner of a picture that is at least as large, and
 * cannot fail. The caller has called device_sync() on the picture, which has what the client format carries;
 * an image of the picture that the format does not carry is left alone, and so is stencil that has no image.
 */

/* Applies the pixel transfer operations. */
void client_image_unpack(struct context *ctx, const struct client_image *client, int layer,
                         const struct picture *to);
/* Without them, and so not for colour indices. */
void client_image_unpack_as_is(const struct client_image *client, int layer, const struct picture *to);
/* By the rules of glGetTexImage: no transfer operations, and luminance is red. */
void client_image_pack(const struct client_image *client, int layer, const struct picture *from);

/* By the rules of glReadPixels. It sees to the order itself: a read into a buffer object may be queued. */
void client_image_read(struct context *ctx, const struct client_image *client, const struct picture *from);

/* Rows of whole bytes with the leftmost pixel in the highest bit, from a GL_BITMAP image. */
void client_bitmap_unpack(const struct client_image *client, uint8_t *to, size_t row_stride);

/* A row for each word, from the bottom, with the leftmost pixel in bit 0. False after an error. */
bool stipple_unpack(struct context *ctx, const void *pixels, uint32_t rows[32]);
bool stipple_pack(struct context *ctx, size_t capacity, void *pixels, const uint32_t rows[32]);

/*
 * For display lists. Copies the image, tightly packed, into memory from malloc(). `*copy` is NULL when there
 * is no image or the request is invalid, which the command reports when it runs. False after an error. While
 * a list runs, images are unpacked in this layout and from no buffer object, so `*copy` can stand for
 * `pixels`.
 */
bool client_image_record(struct context *ctx, const struct image_request *request, void **copy);
bool client_blocks_record(struct context *ctx, const struct image_request *request, enum format format,
                          void **copy);
bool client_bytes_record(struct context *ctx, const void *pointer, size_t size, void **copy);
