/* The commands that fill, copy, map and read buffer objects (OpenGL 4.6, sections 6.2 to 6.6). */
#include "api/commands/buffer/functions.h"
#include "api/state/arrays.h"

enum {
    MAP_WRITE_HINTS = GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT,
    MAP_READ_WRITE = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT,
    MAP_RIGHTS = MAP_READ_WRITE | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT,
    MAP_FLAGS = MAP_RIGHTS | GL_MAP_FLUSH_EXPLICIT_BIT | MAP_WRITE_HINTS,
    STORAGE_FLAGS = MAP_RIGHTS | GL_DYNAMIC_STORAGE_BIT | GL_CLIENT_STORAGE_BIT,
};

static bool range_fits(GLintptr offset, GLsizeiptr size, size_t limit)
{
    return offset >= 0 && size >= 0 && (size_t)offset <= limit && (size_t)size <= limit - offset;
}

static bool check_range(struct context *ctx, const struct buffer *buffer, GLintptr offset, GLsizeiptr size)
{
    REQUIRE_OR(false, range_fits(offset, size, buffer->size), GL_INVALID_VALUE,
               "%td bytes at offset %td are not within the buffer's %zu", size, offset, buffer->size);
    REQUIRE_OR(false, !buffer_locked(buffer), GL_INVALID_OPERATION, "the buffer is mapped");
    return true;
}

/* The same for the commands that may use the part of a buffer which is not mapped. */
static bool check_unmapped_range(struct context *ctx, const struct buffer *buffer, GLintptr offset,
                                 GLsizeiptr size)
{
    const struct buffer_mapping *mapping = &buffer->mapping;
    REQUIRE_OR(false, range_fits(offset, size, buffer->size), GL_INVALID_VALUE,
               "%td bytes at offset %td are not within the buffer's %zu", size, offset, buffer->size);
    REQUIRE_OR(false,
               !buffer_locked(buffer) || (size_t)offset >= mapping->offset + mapping->length ||
                   (size_t)(offset + size) <= mapping->offset,
               GL_INVALID_OPERATION, "some of the range is mapped");
    return true;
}

/* Draws keep the place of a buffer's storage, its size and whether it is mapped. */
static void buffer_changed(struct context *ctx, const struct buffer *buffer)
{
    if (buffer->is_viewed)
        ctx->dirty |= DIRTY_TEXTURES;
    arrays_changed(&ctx->vertex);
    share_group_touch(ctx);
}

static uint8_t *begin_write(struct context *ctx, struct buffer *buffer, struct buffer_write *write)
{
    const struct storage *before = buffer->storage;
    uint8_t *bytes = buffer_begin_write(ctx->device, buffer, write);
    if (buffer->storage != before)
        buffer_changed(ctx, buffer);
    return bytes;
}

static bool is_usage(GLenum usage)
{
    return enum_listed(usage, ENUM_LIST(GL_STATIC_DRAW, GL_DYNAMIC_DRAW, GL_STREAM_DRAW, GL_STATIC_READ,
                                        GL_DYNAMIC_READ, GL_STREAM_READ, GL_STATIC_COPY, GL_DYNAMIC_COPY,
                                        GL_STREAM_COPY));
}

/* False, with the error raised, if the buffer stays as it was. */
static bool define(struct context *ctx, struct buffer *buffer, size_t size, const void *data, GLenum usage,
                   GLbitfield storage_flags)
{
    REQUIRE_OR(false, !buffer->immutable, GL_INVALID_OPERATION, "the buffer has immutable storage");
    const struct storage *before = buffer->storage;
    REQUIRE_MEMORY_OR(false, buffer_define(ctx->device, buffer, size, data));
    if (buffer->storage != before)
        buffer_changed(ctx, buffer);
    buffer->usage = usage;
    buffer->storage_flags = storage_flags;
    return true;
}

void buffer_set_data(struct context *ctx, struct buffer *buffer, GLsizeiptr size, const void *data,
                     GLenum usage)
{
    REQUIRE(size >= 0, GL_INVALID_VALUE, "size %td is negative", size);
    REQUIRE_ENUM(is_usage(usage), usage);
    define(ctx, buffer, size, data, usage, MAP_READ_WRITE | GL_DYNAMIC_STORAGE_BIT);
}

void buffer_set_storage(struct context *ctx, struct buffer *buffer, GLsizeiptr size, const void *data,
                        GLbitfield flags)
{
    REQUIRE(size > 0, GL_INVALID_VALUE, "size %td is not positive", size);
    REQUIRE(!(flags & ~STORAGE_FLAGS), GL_INVALID_VALUE, "flags %#x have unknown bits", flags);
    REQUIRE(!(flags & GL_MAP_PERSISTENT_BIT) || flags & MAP_READ_WRITE, GL_INVALID_VALUE,
            "GL_MAP_PERSISTENT_BIT needs GL_MAP_READ_BIT or GL_MAP_WRITE_BIT");
    REQUIRE(!(flags & GL_MAP_COHERENT_BIT) || flags & GL_MAP_PERSISTENT_BIT, GL_INVALID_VALUE,
            "GL_MAP_COHERENT_BIT needs GL_MAP_PERSISTENT_BIT");
    if (define(ctx, buffer, size, data, GL_DYNAMIC_DRAW, flags))
        buffer->immutable = true;
}

void buffer_set_range(struct context *ctx, struct buffer *buffer, GLintptr offset, GLsizeiptr size,
                      const void *data)
{
    if (!check_unmapped_range(ctx, buffer, offset, size))
        return;
    REQUIRE(!buffer->immutable || buffer->storage_flags & GL_DYNAMIC_STORAGE_BIT, GL_INVALID_OPERATION,
            "the buffer's storage lacks GL_DYNAMIC_STORAGE_BIT");
    if (!size || !data)
        return;
    struct buffer_write write = {offset, size, WRITE_RANGE, .may_be_queued = true};
    memcpy(begin_write(ctx, buffer, &write), data, size);
    buffer_end_write(ctx->device, buffer, &write);
}

void buffer_fill(struct context *ctx, struct buffer *buffer, GLintptr offset, GLsizeiptr size,
                 const void *element, size_t element_bytes)
{
    /* The bytes are doubled until they make a piece that still fits the first cache. */
    enum { PIECE_BYTES = 8 << 10 };
    REQUIRE(offset % (GLintptr)element_bytes == 0 && size % (GLintptr)element_bytes == 0, GL_INVALID_VALUE,
            "offset %td or size %td is no multiple of the format's %zu bytes", offset, size, element_bytes);
    if (!check_unmapped_range(ctx, buffer, offset, size) || !size)
        return;

    struct buffer_write write = {offset, size, WRITE_RANGE, .may_be_queued = true};
    uint8_t *bytes = memcpy(begin_write(ctx, buffer, &write), element, element_bytes);
    for (size_t done = element_bytes, piece = done; done < write.size; done += piece) {
        piece = MIN(done <= PIECE_BYTES ? done : piece, write.size - done);
        memcpy(bytes + done, bytes, piece);
    }
    buffer_end_write(ctx->device, buffer, &write);
}

void buffer_get_range(struct context *ctx, const struct buffer *buffer, GLintptr offset, GLsizeiptr size,
                      void *data)
{
    if (check_range(ctx, buffer, offset, size) && size && data)
        memcpy(data, buffer_read(ctx->device, buffer, offset), size);
}

void buffer_copy_range(struct context *ctx, struct buffer *from, struct buffer *to, GLintptr readOffset,
                       GLintptr writeOffset, GLsizeiptr size)
{
    /* A mapped buffer is reported before a wrong range. */
    if (!check_range(ctx, from, 0, 0) || !check_range(ctx, to, 0, 0) ||
        !check_range(ctx, from, readOffset, size) || !check_range(ctx, to, writeOffset, size) || !size)
        return;
    REQUIRE(from != to || readOffset + size <= writeOffset || writeOffset + size <= readOffset,
            GL_INVALID_VALUE, "the two ranges overlap");

    const struct storage *before = to->storage;
    buffer_copy(ctx->device, to, writeOffset, from, readOffset, size);
    if (to->storage != before)
        buffer_changed(ctx, to);
}

static void *map(struct context *ctx, struct buffer *buffer, size_t offset, size_t length, GLbitfield flags)
{
    REQUIRE_OR(NULL, !buffer->mapping.pointer, GL_INVALID_OPERATION, "the buffer is mapped already");
    REQUIRE_OR(NULL, !(flags & MAP_RIGHTS & ~buffer->storage_flags), GL_INVALID_OPERATION,
               "the buffer's storage flags do not allow the access");

    enum write_kind kind = flags & GL_MAP_INVALIDATE_BUFFER_BIT  ? WRITE_BUFFER
                           : flags & GL_MAP_UNSYNCHRONIZED_BIT   ? WRITE_UNSYNCHRONIZED
                           : flags & GL_MAP_INVALIDATE_RANGE_BIT ? WRITE_RANGE
                                                                 : WRITE_PARTLY;
    struct buffer_write write = {offset, length, kind, .may_be_queued = !(flags & GL_MAP_PERSISTENT_BIT)};
    void *pointer = flags & GL_MAP_WRITE_BIT ? buffer_begin_write(ctx->device, buffer, &write)
                                             : (void *)buffer_read(ctx->device, buffer, offset);
    buffer->mapping = (struct buffer_mapping){pointer, offset, length, flags, write};
    buffer_changed(ctx, buffer);
    return buffer->mapping.pointer;
}

void *buffer_map(struct context *ctx, struct buffer *buffer, GLenum access)
{
    bool reads = access == GL_READ_ONLY || access == GL_READ_WRITE;
    REQUIRE_ENUM_OR(NULL, access == GL_WRITE_ONLY || (reads && ctx->offer.api == API_DESKTOP), access);
    if (!check_range(ctx, buffer, 0, 0))
        return NULL;
    REQUIRE_OR(NULL, buffer->size, GL_OUT_OF_MEMORY, "the buffer has no data to map");
    return map(ctx, buffer, 0, buffer->size,
               (reads ? GL_MAP_READ_BIT : 0) | (access != GL_READ_ONLY ? GL_MAP_WRITE_BIT : 0));
}

void *buffer_map_range(struct context *ctx, struct buffer *buffer, GLintptr offset, GLsizeiptr length,
                       GLbitfield access)
{
    if (!check_range(ctx, buffer, offset, length))
        return NULL;
    REQUIRE_OR(NULL, length, GL_INVALID_OPERATION, "length is 0");
    REQUIRE_OR(NULL, !(access & ~MAP_FLAGS), GL_INVALID_VALUE, "access %#x has unknown bits", access);
    REQUIRE_OR(NULL, access & MAP_READ_WRITE, GL_INVALID_OPERATION,
               "access has neither GL_MAP_READ_BIT nor GL_MAP_WRITE_BIT");
    REQUIRE_OR(NULL, !(access & GL_MAP_READ_BIT && access & MAP_WRITE_HINTS), GL_INVALID_OPERATION,
               "a mapping for reading can be neither invalidated nor unsynchronized");
    REQUIRE_OR(NULL, access & GL_MAP_WRITE_BIT || !(access & GL_MAP_FLUSH_EXPLICIT_BIT), GL_INVALID_OPERATION,
               "GL_MAP_FLUSH_EXPLICIT_BIT needs GL_MAP_WRITE_BIT");
    return map(ctx, buffer, offset, length, access);
}

/* A mapping is the storage itself, or else is copied whole when it ends, so there is nothing to move. */
void buffer_flush_range(struct context *ctx, const struct buffer *buffer, GLintptr offset, GLsizeiptr length)
{
    REQUIRE(offset >= 0 && length >= 0, GL_INVALID_VALUE, "offset or length is negative");
    REQUIRE(buffer->mapping.flags & GL_MAP_FLUSH_EXPLICIT_BIT, GL_INVALID_OPERATION,
            "the buffer is not mapped with GL_MAP_FLUSH_EXPLICIT_BIT");
    REQUIRE(range_fits(offset, length, buffer->mapping.length), GL_INVALID_VALUE,
            "%td bytes at offset %td are not within the %zu mapped", length, offset, buffer->mapping.length);
}

GLboolean buffer_unmap(struct context *ctx, struct buffer *buffer)
{
    REQUIRE_OR(GL_FALSE, buffer->mapping.pointer, GL_INVALID_OPERATION, "the buffer is not mapped");
    buffer_end_write(ctx->device, buffer, &buffer->mapping.write);
    buffer_drop_mapping(buffer);
    return GL_TRUE;
}

/* Contents that are kept are as good as undefined ones, and keep the output the same everywhere. */
void api_InvalidateBufferSubData(struct context *ctx, GLuint name, GLintptr offset, GLsizeiptr length)
{
    const struct buffer *buffer = names_find(&ctx->shared->buffers, name);
    REQUIRE(buffer, GL_INVALID_VALUE, "%u is not a buffer", name);
    check_unmapped_range(ctx, buffer, offset, length);
}

void api_InvalidateBufferData(struct context *ctx, GLuint name)
{
    const struct buffer *buffer = names_find(&ctx->shared->buffers, name);
    api_InvalidateBufferSubData(ctx, name, 0, buffer ? (GLsizeiptr)buffer->size : 0);
}

static bool holds_pixels(struct context *ctx, const struct buffer *buffer, uintptr_t offset, size_t size,
                         size_t alignment)
{
    REQUIRE_OR(false, !buffer_locked(buffer), GL_INVALID_OPERATION, "the pixel buffer is mapped");
    REQUIRE_OR(false, alignment <= 1 || offset % alignment == 0, GL_INVALID_OPERATION,
               "offset %zu is no multiple of the type's %zu bytes", (size_t)offset, alignment);
    REQUIRE_OR(false, !size || (offset <= buffer->size && size <= buffer->size - offset),
               GL_INVALID_OPERATION, "%zu bytes at offset %zu are not within the pixel buffer's %zu", size,
               (size_t)offset, buffer->size);
    return true;
}

bool buffer_unpack_memory(struct context *ctx, const void *pointer, size_t size, size_t alignment,
                          const void **memory)
{
    const struct buffer *buffer = ctx->vertex.buffers[BUFFER_PIXEL_UNPACK];
    if (buffer && !holds_pixels(ctx, buffer, (uintptr_t)pointer, size, alignment))
        return false;
    *memory = !buffer ? pointer : size ? buffer_read(ctx->device, buffer, (uintptr_t)pointer) : NULL;
    return true;
}

bool buffer_pack_memory(struct context *ctx, void *pointer, size_t size, size_t alignment, void **memory)
{
    struct buffer *buffer = ctx->vertex.buffers[BUFFER_PIXEL_PACK];
    if (buffer && !holds_pixels(ctx, buffer, (uintptr_t)pointer, size, alignment))
        return false;
    struct buffer_write write = {(uintptr_t)pointer, size, .kind = WRITE_PARTLY};
    *memory = !buffer ? pointer : size ? begin_write(ctx, buffer, &write) : NULL;
    return true;
}
