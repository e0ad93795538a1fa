/* The commands whose images and maps are copied into display lists. */
#include <stdlib.h>

#include "api/commands/pixel/client_image.h"
#include "api/state/context.h"

struct recorded {
    void *copy;
    GLsizei width, height; /* a map's size is its width */
    GLenum format, type;   /* and its name is its format */
    GLfloat origin[2], move[2];
};

static void destroy_recorded(void *data)
{
    free(((struct recorded *)data)->copy);
}

static void append(struct context *ctx, const struct list_entry_type *type, const struct recorded *recorded)
{
    struct recorded *entry = list_append(ctx, type, sizeof(*entry));
    if (entry)
        *entry = *recorded;
    else
        free(recorded->copy);
}

enum { GATES = GATE_INSIDE_BEGIN | GATE_VERTICES };

static void replay_draw_pixels(struct context *ctx, const void *data)
{
    const struct recorded *call = data;
    api_DrawPixels(ctx, call->width, call->height, call->format, call->type, call->copy);
}

void save_DrawPixels(struct context *ctx, GLsizei width, GLsizei height, GLenum format, GLenum type,
                     const void *pixels)
{
    static const struct list_entry_type entry = {"glDrawPixels", GATES, replay_draw_pixels, destroy_recorded};
    struct recorded call = {.width = width, .height = height, .format = format, .type = type};

    if (client_image_record(ctx, &(struct image_request){2, width, height, 1, format, type, pixels},
                            &call.copy))
        append(ctx, &entry, &call);
}

static void replay_bitmap(struct context *ctx, const void *data)
{
    const struct recorded *call = data;
    api_Bitmap(ctx, call->width, call->height, call->origin[0], call->origin[1], call->move[0], call->move[1],
               call->copy);
}

void save_Bitmap(struct context *ctx, GLsizei width, GLsizei height, GLfloat xorig, GLfloat yorig,
                 GLfloat xmove, GLfloat ymove, const GLubyte *bitmap)
{
    static const struct list_entry_type entry = {"glBitmap", GATES, replay_bitmap, destroy_recorded};
    struct recorded call = {
        .width = width, .height = height, .origin = {xorig, yorig}, .move = {xmove, ymove}};

    if (client_image_record(
            ctx, &(struct image_request){2, width, height, 1, GL_COLOR_INDEX, GL_BITMAP, bitmap}, &call.copy))
        append(ctx, &entry, &call);
}

static void replay_pixel_map(struct context *ctx, const void *data)
{
    const struct recorded *call = data;
    api_PixelMap(ctx, call->format, call->width, call->type, call->copy);
}

void save_PixelMap(struct context *ctx, GLenum map, GLsizei mapsize, GLenum type, const void *values)
{
    static const struct list_entry_type entry = {"glPixelMap", GATES, replay_pixel_map, destroy_recorded};
    struct recorded call = {.width = mapsize, .format = map, .type = type};
    size_t count = mapsize >= 1 && mapsize <= MAX_PIXEL_MAP_SIZE ? mapsize : 0;

    if (client_bytes_record(ctx, values, count * pixel_map_element_bytes(type), &call.copy))
        append(ctx, &entry, &call);
}
