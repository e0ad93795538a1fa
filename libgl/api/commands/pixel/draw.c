/*
 * glDrawPixels, glCopyPixels and glBitmap (OpenGL 2.1, sections 3.6.4, 3.7 and 4.3.3). Each puts its pixels
 * into a storage of the driver's, and draws a rectangle whose fragments fetch from there.
 */
#include <math.h>

#include "api/commands/pixel/read.h"
#include "api/commands/pixel/transfer.h"
#include "api/derive/pixel_rect.h"
#include "api/derive/validate.h"
#include "api/state/context.h"

enum {
    PIECE_SIZE = 2048,            /* a large client image is drawn in pieces */
    MAX_STAGING_BYTES = 1 << 30,  /* kernels fetch with 32-bit offsets */
    LEAST_SPARE_BYTES = 64 << 10, /* malloc() itself reuses smaller blocks */
    MAX_SPARE_BYTES = 32 << 20,   /* in all */
    STRIP_ROW_BYTES = 8,
    STRIP_ROWS = 2048,
};

static struct rect drawable_area(const struct context *ctx)
{
    return framebuffer_scissored(ctx, ctx->pipeline.target.width, ctx->pipeline.target.height);
}

/* How an image lands on the framebuffer along one axis: image position p is at origin + zoom * p. */
struct placement {
    double origin, zoom;
    int low, high; /* the pixels that may be drawn */
};

static void place(const struct context *ctx, struct placement axes[2])
{
    const struct rect area = drawable_area(ctx);
    const double *origin = ctx->vertex.raster.snapped;
    const float *zoom = ctx->pixel.transfer.modes.zoom;

    axes[0] = (struct placement){origin[0], zoom[0], area.x0, area.x1};
    axes[1] = (struct placement){origin[1], zoom[1], area.y0, area.y1};
}

/* The first pixel whose centre is not below an image position. */
static int pixel_from(const struct placement *axis, int position)
{
    double pixel = ceil(axis->origin + axis->zoom * position - 0.5);
    return (int)CLAMP(pixel, axis->low, axis->high);
}

/* Narrows [*first, *end) to the image positions that can reach a drawable pixel. */
static void keep_visible(const struct placement *axis, int *first, int *end)
{
    double a = (axis->low - axis->origin) / axis->zoom, b = (axis->high - axis->origin) / axis->zoom;
    double low = floor(MIN(a, b)), high = ceil(MAX(a, b));

    *first = (int)CLAMP(low, *first, *end);
    *end = (int)CLAMP(high, *first, *end);
}

static struct rect visible_part(const struct placement axes[2], struct rect part)
{
    keep_visible(&axes[0], &part.x0, &part.x1);
    keep_visible(&axes[1], &part.y0, &part.y1);
    return part;
}

static struct pixel_plane plane_of(const struct image *image)
{
    return (struct pixel_plane){image->pixels, (int32_t)image->row_stride};
}

/* Draws the picture as `part` of the image. */
static bool draw_picture(struct context *ctx, const struct placement axes[2], struct rect part,
                         const struct picture *picture)
{
    const int firsts[] = {part.x0, part.y0}, ends[] = {part.x1, part.y1};
    struct pixel_rect rect;
    int lows[2], highs[2];

    for (unsigned i = 0; i < 2; i++) {
        int a = pixel_from(&axes[i], firsts[i]), b = pixel_from(&axes[i], ends[i]);
        lows[i] = MIN(a, b);
        highs[i] = MAX(a, b);
        if (a == b)
            return true;
        /* A centre exactly between two image pixels takes the one to its right or above, as at the edges. */
        rect.source[i] = (lows[i] + 0.5 + 0.5 / SUBPIXELS - axes[i].origin) / axes[i].zoom - firsts[i];
        rect.step[i] = 1 / axes[i].zoom;
    }
    rect.rect = (struct rect){lows[0], lows[1], highs[0], highs[1]};

    const struct pixel_source_uniforms source = {
        .color = plane_of(&picture->image),
        .depth = plane_of(&picture->image),
        .stencil = plane_of(&picture->stencil),
        .width = part.x1 - part.x0,
        .height = part.y1 - part.y0,
    };
    return pixel_rect_draw(ctx, &rect, &source, picture->image.storage, picture->stencil.storage);
}

/* `bytes` tells that the colours have 8 bits a channel before the transfer operations. */
static bool prepare_image(struct context *ctx, GLbitfield buffers, bool bytes)
{
    const struct target_key *target = &ctx->pipeline.fragment_key.target;
    struct pixel_source_key key = {.depth = buffers & GL_DEPTH_BUFFER_BIT,
                                   .stencil = buffers & GL_STENCIL_BUFFER_BIT};

    if (buffers & GL_COLOR_BUFFER_BIT)
        key.color_format =
            bytes && !transfer_changes_color(&ctx->pixel.transfer) ? FORMAT_BGRA8 : FORMAT_RGBA32F;
    if (!pixel_rect_prepare(ctx, key))
        return false;
    REQUIRE_OR(false, !key.depth || target->depth_format, GL_INVALID_OPERATION,
               "there is no depth buffer to draw to");
    REQUIRE_OR(false, !key.stencil || target->stencil, GL_INVALID_OPERATION,
               "there is no stencil buffer to draw to");
    return true;
}

/* Gives a reference. */
static bool take_spare(const struct staging_spares *spares, enum format format, int width, int height,
                       struct image *image)
{
    for (const struct image *spare = spares->images; spare < spares->images + ARRAY_SIZE(spares->images);
         spare++) {
        if (spare->storage && spare->format == format && spare->width == width && spare->height == height &&
            !resource_busy(&spare->storage->resource)) {
            resource_retain(&spare->storage->resource);
            *image = *spare;
            return true;
        }
    }
    return false;
}

static void keep_spare(struct staging_spares *spares, const struct image *image)
{
    struct image *place = &spares->images[spares->oldest++ % ARRAY_SIZE(spares->images)];
    image_drop(place);
    size_t bytes = image->storage->size;
    for (size_t i = 0; i < ARRAY_SIZE(spares->images); i++)
        bytes += spares->images[i].storage ? spares->images[i].storage->size : 0;
    if (bytes <= MAX_SPARE_BYTES) {
        resource_retain(&image->storage->resource);
        *place = *image;
    }
}

/* For the pixels that prepare_image() announced. The caller writes them all. */
static bool create_staging(struct context *ctx, struct rect part, struct picture *picture)
{
    const struct pixel_source_key *key = &ctx->pixel.source_key;
    enum format format = key->depth ? ctx->pipeline.fragment_key.target.depth_format : key->color_format;
    int width = part.x1 - part.x0, height = part.y1 - part.y0;
    const size_t bytes = (size_t)width * height * format_table[format].bytes;
    const bool is_reusable = bytes >= LEAST_SPARE_BYTES && !key->stencil;

    *picture = (struct picture){0};
    if (is_reusable && take_spare(&ctx->pixel.spares, format, width, height, &picture->image))
        return true;
    REQUIRE_MEMORY_OR(false, bytes <= MAX_STAGING_BYTES &&
                                 picture_create(picture, format, key->stencil, width, height, 1));
    if (is_reusable)
        keep_spare(&ctx->pixel.spares, &picture->image);
    return true;
}

static bool draw_client_piece(struct context *ctx, const struct placement axes[2], struct client_image client,
                              struct rect piece)
{
    struct picture picture;
    if (!create_staging(ctx, piece, &picture))
        return false;
    client_image_crop(&client, piece.x0, piece.y0, 0, piece.x1 - piece.x0, piece.y1 - piece.y0, 1);
    client_image_unpack(ctx, &client, 0, &picture);
    bool drawn = draw_picture(ctx, axes, piece, &picture);
    picture_release(&picture);
    return drawn;
}

void api_DrawPixels(struct context *ctx, GLsizei width, GLsizei height, GLenum format, GLenum type,
                    const void *pixels)
{
    struct client_image client;
    struct placement axes[2];

    REQUIRE(width >= 0 && height >= 0, GL_INVALID_VALUE, "size %d by %d is negative", width, height);
    REQUIRE(!pixel_format_is_integer(format), GL_INVALID_OPERATION, "integers cannot be drawn");
    if (!pixel_format_check(ctx, format, type) ||
        !client_image_open(ctx, PIXEL_UNPACK,
                           &(struct image_request){2, width, height, 1, format, type, pixels}, &client))
        return;
    bool bytes = client.content == CONTENT_COLOR && format_has_byte_channels(&client.layout);
    if (!prepare_image(ctx, buffers_of_content(client.content), bytes) || !ctx->vertex.raster.valid ||
        vertex_intercept_pixels(ctx, GL_DRAW_PIXEL_TOKEN) || !client.data)
        return;

    place(ctx, axes);
    const struct rect part = visible_part(axes, (struct rect){0, 0, width, height});
    for (int64_t y = part.y0; y < part.y1; y += PIECE_SIZE) {
        for (int64_t x = part.x0; x < part.x1; x += PIECE_SIZE) {
            struct rect piece = {x, y, MIN(x + PIECE_SIZE, part.x1), MIN(y + PIECE_SIZE, part.y1)};
            if (!draw_client_piece(ctx, axes, client, piece))
                return;
        }
    }
}

void api_CopyPixels(struct context *ctx, GLint x, GLint y, GLsizei width, GLsizei height, GLenum type)
{
    const GLbitfield buffers = (type == GL_COLOR ? GL_COLOR_BUFFER_BIT : 0) |
                               (type == GL_DEPTH || type == GL_DEPTH_STENCIL ? GL_DEPTH_BUFFER_BIT : 0) |
                               (type == GL_STENCIL || type == GL_DEPTH_STENCIL ? GL_STENCIL_BUFFER_BIT : 0);
    struct framebuffer_view view;
    struct placement axes[2];
    struct readable source;
    struct picture picture;

    REQUIRE(width >= 0 && height >= 0, GL_INVALID_VALUE, "size %d by %d is negative", width, height);
    REQUIRE_ENUM(buffers, type);
    if (!readable_view(ctx, buffers, &view))
        return;
    REQUIRE(!picture_is_integer(&view.colors[0]), GL_INVALID_OPERATION, "integers cannot be drawn");
    if (!prepare_image(ctx, buffers, format_has_byte_channels(&format_table[view.colors[0].image.format])) ||
        !ctx->vertex.raster.valid || vertex_intercept_pixels(ctx, GL_COPY_PIXEL_TOKEN))
        return;

    /* From here on, image positions are those of the read framebuffer. */
    place(ctx, axes);
    axes[0].origin -= axes[0].zoom * x;
    axes[1].origin -= axes[1].zoom * y;
    const struct rect part = visible_part(axes, rect_within(x, y, width, height, view.width, view.height));
    if (rect_empty(part) || !readable_open(ctx, &view, part, &source))
        return;
    if (create_staging(ctx, part, &picture)) {
        transfer_picture(&ctx->pixel.transfer, &source.picture, &picture, part.x1 - part.x0,
                         part.y1 - part.y0);
        draw_picture(ctx, axes, part, &picture);
        picture_release(&picture);
    }
    storage_release(source.resolved);
}

/* Rows are only ever added to a strip, so queued draws can go on reading those before. */
static bool draw_small_bitmap(struct context *ctx, const struct client_image *client, struct pixel_rect *rect)
{
    struct bitmap_strip *strip = &ctx->pixel.bitmaps;

    if (!strip->storage || strip->used + client->height > STRIP_ROWS) {
        storage_release(strip->storage);
        *strip = (struct bitmap_strip){storage_create((size_t)STRIP_ROW_BYTES * STRIP_ROWS), 0};
        REQUIRE_MEMORY_OR(false, strip->storage);
    }
    client_bitmap_unpack(client, strip->storage->data + (size_t)strip->used * STRIP_ROW_BYTES,
                         STRIP_ROW_BYTES);
    rect->source[1] += strip->used;
    strip->used += client->height;

    const struct pixel_source_uniforms source = {.bitmap = {strip->storage->data, STRIP_ROW_BYTES},
                                                 .width = 8 * STRIP_ROW_BYTES,
                                                 .height = STRIP_ROWS};
    return pixel_rect_draw(ctx, rect, &source, strip->storage, NULL);
}

static bool draw_large_bitmap(struct context *ctx, const struct client_image *client, struct pixel_rect *rect)
{
    const size_t row_bytes = align_up(divide_up(client->width, 8), sizeof(uint32_t));
    struct storage *storage = storage_create(row_bytes * client->height);

    REQUIRE_MEMORY_OR(false, storage);
    client_bitmap_unpack(client, storage->data, row_bytes);
    const struct pixel_source_uniforms source = {
        .bitmap = {storage->data, (int32_t)row_bytes}, .width = client->width, .height = client->height};
    bool drawn = pixel_rect_draw(ctx, rect, &source, storage, NULL);
    storage_release(storage);
    return drawn;
}

/* The pixel that a bitmap's corner lies in. The allowance keeps sums of inexact advances on the grid. */
static int bitmap_corner(double position)
{
    double pixel = floor(position + 0.5 / SUBPIXELS);
    return (int)CLAMP(pixel, INT32_MIN, INT32_MAX);
}

static void draw_bitmap(struct context *ctx, struct client_image *client, float xorig, float yorig)
{
    const int x = bitmap_corner(ctx->vertex.raster.snapped[0] - xorig),
              y = bitmap_corner(ctx->vertex.raster.snapped[1] - yorig);
    const struct rect area = drawable_area(ctx);
    struct pixel_rect rect = {
        .rect = rect_intersect(area, rect_within(x, y, client->width, client->height, area.x1, area.y1)),
        .source = {0.5, 0.5},
        .step = {1, 1},
    };

    if (rect_empty(rect.rect))
        return;
    client_image_crop(client, rect.rect.x0 - x, rect.rect.y0 - y, 0, rect.rect.x1 - rect.rect.x0,
                      rect.rect.y1 - rect.rect.y0, 1);
    if (client->width <= 8 * STRIP_ROW_BYTES && client->height <= STRIP_ROWS)
        draw_small_bitmap(ctx, client, &rect);
    else
        draw_large_bitmap(ctx, client, &rect);
}

void api_Bitmap(struct context *ctx, GLsizei width, GLsizei height, GLfloat xorig, GLfloat yorig,
                GLfloat xmove, GLfloat ymove, const GLubyte *bitmap)
{
    const struct image_request request = {2, width, height, 1, GL_COLOR_INDEX, GL_BITMAP, bitmap};
    struct client_image client;

    REQUIRE(width >= 0 && height >= 0, GL_INVALID_VALUE, "size %d by %d is negative", width, height);
    if (!ctx->vertex.raster.valid || !client_image_open(ctx, PIXEL_UNPACK, &request, &client) ||
        !pixel_rect_prepare(ctx, (struct pixel_source_key){.bitmap = true}))
        return;
    if (!vertex_intercept_pixels(ctx, GL_BITMAP_TOKEN) && client.data)
        draw_bitmap(ctx, &client, xorig, yorig);
    vertex_move_raster(ctx, xmove, ymove);
}
