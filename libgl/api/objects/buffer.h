/* Buffer objects (OpenGL 4.6, chapter 6). */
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
    BUFFER_TEXTURE,
    BUFFER_DRAW_INDIRECT,
    BUFFER_DISPATCH_INDIRECT,
    BUFFER_PARAMETER,
    BUFFER_QUERY,
    BUFFER_SHADER_STORAGE,
    BUFFER_ATOMIC_COUNTER,
    BUFFER_TARGET_COUNT,
};

/* What is to happen to the bytes of a buffer that are written, and to the others. */
enum write_kind {
    WRITE_PARTLY,         /* some of the range may keep its contents */
    WRITE_RANGE,          /* the old contents of the range are lost */
    WRITE_BUFFER,         /* and so are all others */
    WRITE_UNSYNCHRONIZED, /* the application sees to it that no queued work uses the range */
};

struct buffer_write {
    size_t offset, size; /* not empty */
    enum write_kind kind;
    bool may_be_queued;    /* buffer_end_write() comes before anything else uses the buffer */
    struct storage *aside; /* where the bytes go if not in place; starts as NULL */
};

struct buffer_mapping {
    void *pointer; /* NULL unless the buffer is mapped */
    size_t offset, length;
    GLbitfield flags;
    struct buffer_write write;
};

struct buffer {
    struct object object;
    struct storage *storage; /* NULL until it has had data */
    size_t size;
    size_t defined;       /* nothing has been written from here on, so no draw depends on those bytes */
    size_t touched;       /* the storage holds zeros from here on */
    size_t credit;        /* how many bytes the next renaming may copy */
    bool has_bytes_aside; /* a queued copy may have yet to bring them in */
    bool is_viewed;       /* a texture has been given it, so samplers may point into its storage */
    GLenum usage;
    bool immutable;
    GLbitfield storage_flags; /* what it may be used for (ARB_buffer_storage) */
    struct buffer_mapping mapping;
};

enum { MAX_UNIFORM_BUFFER_BINDINGS = 120, UNIFORM_BUFFER_ALIGNMENT = 16, TEXTURE_BUFFER_ALIGNMENT = 16 };

enum { MAX_STORAGE_BUFFER_BINDINGS = 96, STORAGE_BUFFER_ALIGNMENT = 4, MAX_ATOMIC_BUFFER_BINDINGS = 16 };

/* What an indexed binding point or a buffer texture holds. */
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

/* Gives the buffer new contents, or zeros, and unmaps it. False when memory runs out; it is then as it was.
 */
bool buffer_define(struct device *device, struct buffer *buffer, size_t size, const void *data);
/* The bytes from `offset` on, once queued work has written them. The buffer has had data. */
const uint8_t *buffer_read(struct device *device, const struct buffer *buffer, size_t offset);
/* Gives the place to write the bytes to. This, buffer_copy() and buffer_define() may change the storage. */
uint8_t *buffer_begin_write(struct device *device, struct buffer *buffer, struct buffer_write *write);
void buffer_end_write(struct device *device, struct buffer *buffer, struct buffer_write *write);
/* The ranges are not empty, and do not overlap. */
void buffer_copy(struct device *device, struct buffer *to, size_t to_offset, struct buffer *from,
                 size_t from_offset, size_t size);
/* For whoever queues work that writes the buffer's storage, up to `end`. */
void buffer_note_written(struct buffer *buffer, size_t end);
/* Ends a mapping without bringing in what was written aside. */
void buffer_drop_mapping(struct buffer *buffer);

/* NULL when memory runs out. */
struct buffer *buffer_create(GLuint name);
/* Restores a binding that an attribute stack saved. A buffer that has been deleted since gives no buffer. */
void buffer_restore_binding(struct buffer **binding, struct buffer *saved);

/* The binding point of a target. NULL, with the error raised, for a wrong one. */
struct buffer **buffer_binding(struct context *ctx, GLenum target);
struct buffer_range *buffer_range_binding(struct context *ctx, GLenum target, GLuint index);

/* Binds a name, and makes its buffer if that is new. False after an error. */
bool buffer_bind(struct context *ctx, struct buffer **binding, GLuint name);
/* Empties the ranges that hold `buffer`, or all of them for NULL. */
void buffer_ranges_unbind(struct buffer_range *ranges, size_t count, const struct buffer *buffer);
