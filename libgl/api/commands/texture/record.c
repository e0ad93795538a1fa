/* Display list entries for the commands that carry an image, which is unpacked as it is compiled. */
#include <stdlib.h>

#include "api/commands/texture/image.h"
#include "api/dispatch.h"

/* Each command uses the arguments that it has. */
struct image_entry {
    struct image_request image;
    GLint64 name;
    GLenum target, internal_format;
    GLint level, offset[3], border;
    GLsizei byte_count;
    void *copy;
};

static void free_entry(void *data)
{
    free(((struct image_entry *)data)->copy);
}

/* A request that is invalid needs no copy, since it fails when it runs. */
static bool record_blocks(struct context *ctx, struct image_entry *entry)
{
    const struct image_request *image = &entry->image;
    const struct internal_format *format = internal_format_for_texture(image->format, &ctx->offer);

    if (!format || !internal_format_is_compressed(format) || image->width < 0 || image->height < 0 ||
        image->depth < 0 ||
        (size_t)entry->byte_count !=
            internal_format_image_bytes(format, image->width, image->height, image->depth))
        return true;
    return client_blocks_record(ctx, image, format->storage, &entry->copy);
}

static void append(struct context *ctx, const struct list_entry_type *type, struct image_entry entry,
                   bool compressed)
{
    if (!(compressed ? record_blocks(ctx, &entry) : client_image_record(ctx, &entry.image, &entry.copy)))
        return;
    struct image_entry *stored = list_append(ctx, type, sizeof(entry));
    if (stored)
        *stored = entry;
    else
        free(entry.copy);
}

#define ENTRY_TYPE(command, replay)                                    \
    {                                                                  \
        command, GATE_INSIDE_BEGIN | GATE_VERTICES, replay, free_entry \
    }

static void replay_image(struct context *ctx, const void *data)
{
    const struct image_entry *e = data;
    run_TexImage(ctx, e->image.dimensions, e->target, e->level, e->internal_format, e->image.width,
                 e->image.height, e->image.depth, e->border, e->image.format, e->image.type, e->copy);
}

void save_TexImage(struct context *ctx, GLuint dimensions, GLenum target, GLint level, GLenum internalformat,
                   GLsizei width, GLsizei height, GLsizei depth, GLint border, GLenum format, GLenum type,
                   const void *pixels)
{
    static const struct list_entry_type entry_type = ENTRY_TYPE("glTexImage", replay_image);
    struct image_entry entry = {.image = {dimensions, width, height, depth, format, type, pixels},
                                .target = target,
                                .internal_format = internalformat,
                                .level = level,
                                .border = border};
    append(ctx, &entry_type, entry, false);
}

static void replay_subimage(struct context *ctx, const void *data)
{
    const struct image_entry *e = data;
    run_TexSubImage(ctx, e->image.dimensions, e->name, e->target, e->level, e->offset[0], e->offset[1],
                    e->offset[2], e->image.width, e->image.height, e->image.depth, e->image.format,
                    e->image.type, e->copy);
}

void save_TexSubImage(struct context *ctx, GLuint dimensions, GLint64 name, GLenum target, GLint level,
                      GLint x, GLint y, GLint z, GLsizei width, GLsizei height, GLsizei depth, GLenum format,
                      GLenum type, const void *pixels)
{
    static const struct list_entry_type entry_type = ENTRY_TYPE("glTexSubImage", replay_subimage);
    struct image_entry entry = {.image = {dimensions, width, height, depth, format, type, pixels},
                                .name = name,
                                .target = target,
                                .level = level,
                                .offset = {x, y, z}};
    append(ctx, &entry_type, entry, false);
}

static void replay_compressed_image(struct context *ctx, const void *data)
{
    const struct image_entry *e = data;
    run_CompressedTexImage(ctx, e->image.dimensions, e->target, e->level, e->image.format, e->image.width,
                           e->image.height, e->image.depth, e->border, e->byte_count, e->copy);
}

void save_CompressedTexImage(struct context *ctx, GLuint dimensions, GLenum target, GLint level,
                             GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth,
                             GLint border, GLsizei size, const void *data)
{
    static const struct list_entry_type entry_type =
        ENTRY_TYPE("glCompressedTexImage", replay_compressed_image);
    struct image_entry entry = {.image = {dimensions, width, height, depth, internalformat, GL_NONE, data},
                                .target = target,
                                .level = level,
                                .border = border,
                                .byte_count = size};
    append(ctx, &entry_type, entry, true);
}

static void replay_compressed_subimage(struct context *ctx, const void *data)
{
    const struct image_entry *e = data;
    run_CompressedTexSubImage(ctx, e->image.dimensions, e->name, e->target, e->level, e->offset[0],
                              e->offset[1], e->offset[2], e->image.width, e->image.height, e->image.depth,
                              e->image.format, e->byte_count, e->copy);
}

void save_CompressedTexSubImage(struct context *ctx, GLuint dimensions, GLint64 name, GLenum target,
                                GLint level, GLint x, GLint y, GLint z, GLsizei width, GLsizei height,
                                GLsizei depth, GLenum format, GLsizei size, const void *data)
{
    static const struct list_entry_type entry_type =
        ENTRY_TYPE("glCompressedTexSubImage", replay_compressed_subimage);
    struct image_entry entry = {.image = {dimensions, width, height, depth, format, GL_NONE, data},
                                .name = name,
                                .target = target,
                                .level = level,
                                .offset = {x, y, z},
                                .byte_count = size};
    append(ctx, &entry_type, entry, true);
}
