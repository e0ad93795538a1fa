/* Buffer objects (section 2.9). */
#pragma once

#include "api/base/names.h"
#include "core/device.h"

/* The binding points of a context. That of the indices is part of the vertex array object. */
enum buffer_target {
    BUFFER_ARRAY,
    BUFFER_PIXEL_PACK,
    BUFFER_PIXEL_UNPACK,
    BUFFER_COPY_READ,
    BUFFER_COPY_WRITE,
    BUFFER_UNIFORM,
    BUFFER_TRANSFORM_FEEDBACK,
    BUFFER_TARGET_COUNT,
};

struct buffer_mapping {
    void *pointer; /* NULL unless the buffer is mapped */
    size_t offset, length;
    GLbitfield flags;
};

struct buffer {
    struct object object;
    struct storage *storage; /* NULL until it has had data */
    size_t size;
    size_t defined; /* nothing has been written from here on, so no draw depends on those bytes */
    GLenum usage, access;
    bool immutable;
    GLbitfield storage_flags; /* what it may be used for (ARB_buffer_storage) */
    struct buffer_mapping mapping;
};

enum { MAX_UNIFORM_BUFFER_BINDINGS = 36, UNIFORM_BUFFER_ALIGNMENT = 16 };

/* What an indexed binding point holds. */
struct buffer_range {
    struct buffer *buffer; /* with a reference, or NULL */
    size_t offset, size;   /* both 0 for the whole buffer, whatever its size */
};

/* How many bytes of the range exist, as a buffer may be smaller than a range bound in it. */
static inline size_t buffer_range_bytes(const struct buffer_range *range)
{
    size_t rest =
        range->buffer && range->offset < range->buffer->size ? range->buffer->size - range->offset : 0;
    return range->size ? MIN(range->size, rest) : rest;
}

/* Whether a mapping keeps GL's commands out of the buffer. */
static inline bool buffer_locked(const struct buffer *buffer)
{
    return buffer->mapping.pointer && !(buffer->mapping.flags & GL_MAP_PERSISTENT_BIT);
}

static inline GLuint buffer_name(const struct buffer *buffer)
{
    return buffer ? buffer->object.name : 0;
}

/*
 * Turn the pointer argument of a pixel command into memory that may be used at once. `size` bytes from it on
 * are touched, and `alignment` is the size of the data's type. With no buffer bound, `*memory` is `pointer`,
 * which may be NULL. False, with the error raised, if the buffer is mapped or the bytes are misaligned or do
 * not fit.
 */
bool buffer_unpack_memory(struct context *ctx, const void *pointer, size_t size, size_t alignment,
                          const void **memory);
bool buffer_pack_memory(struct context *ctx, void *pointer, size_t size, size_t alignment, void **memory);

/* Makes a range safe to write and returns its start. The buffer keeps its storage. */
uint8_t *buffer_write_in_place(struct context *ctx, struct buffer *buffer, size_t offset, size_t size);

/* Restores a binding that an attribute stack saved. A buffer that has been deleted since gives no buffer. */
void buffer_restore_binding(struct buffer **binding, struct buffer *saved);

/* The binding point of a target. NULL, with the error raised, for a wrong one. */
struct buffer **buffer_binding(struct context *ctx, GLenum target);
struct buffer_range *buffer_range_binding(struct context *ctx, GLenum target, GLuint index);
/* The buffer at a binding point. NULL, with the error raised, if there is none. */
struct buffer *buffer_bound(struct context *ctx, GLenum target);

/* Binds a name, and makes its buffer if that is new. False, with the error raised, when memory runs out. */
bool buffer_bind(struct context *ctx, struct buffer **binding, GLuint name);
/* Empties the ranges that hold `buffer`, or all of them for NULL. */
void buffer_ranges_unbind(struct buffer_range *ranges, size_t count, const struct buffer *buffer);
