/*
 * Reading and writing a buffer that queued work may be using. A write waits only when that is the cheapest
 * way, or the only one. Otherwise the buffer is renamed, which gives it a new storage and leaves the old one
 * to the queued work, or the new bytes are kept aside and a copy of them is queued.
 */
#include "api/objects/buffer.h"

/* What things cost, in bytes that could be copied in the same time. */
enum {
    PRIMITIVE_COST = 256,
    SMALL_BUFFER_COST = 2 << 10, /* less than this is not worth counting */
    ASIDE_COST = 32 << 10,       /* a queued copy, which may end a scene */
    STALL_COST = 16 << 20,
    MAX_CREDIT = 32 << 20,
};

/* Clearing more than this would touch pages that a new storage leaves alone. */
enum { MAX_CLEARED_BYTES = 16 << 20 };

enum write_way { WAY_IN_PLACE, WAY_RENAME, WAY_ASIDE };

const uint8_t *buffer_read(struct device *device, const struct buffer *buffer, size_t offset)
{
    device_sync(device, &buffer->storage->resource, ACCESS_READ);
    return buffer->storage->data + offset;
}

void buffer_note_written(struct buffer *buffer, size_t end)
{
    buffer->defined = MAX(buffer->defined, end);
    buffer->touched = MAX(buffer->touched, end);
}

static void take_storage(struct device *device, struct buffer *buffer, struct storage *storage, size_t kept)
{
    device_release_replaced(device, buffer->storage);
    buffer->storage = storage;
    buffer->defined = buffer->touched = kept;
    buffer->credit = 0;
    buffer->has_bytes_aside = false;
}

/* False when memory runs out. */
static bool rename_buffer(struct device *device, struct buffer *buffer, size_t kept)
{
    struct storage *fresh = storage_create(buffer->size);
    if (!fresh)
        return false;
    if (kept)
        memcpy(fresh->data, buffer_read(device, buffer, 0), kept);
    take_storage(device, buffer, fresh, kept);
    return true;
}

/* For `written` bytes that queued work uses, when a renaming would have to copy `kept`. */
static enum write_way choose_way(struct device *device, const struct buffer *buffer, size_t written,
                                 size_t kept)
{
    if (buffer->mapping.pointer)
        return WAY_IN_PLACE;
    struct obstacle obstacle = device_obstacle(device, &buffer->storage->resource);
    size_t price = kept + (kept && obstacle.writes ? STALL_COST : 0);

    /* Running the open scene's geometry now wastes nothing, and gives up only some parallelism. */
    if (obstacle.primitives != SIZE_MAX) {
        bool is_little = obstacle.primitives <= buffer->size / PRIMITIVE_COST;
        return !is_little && price <= 4 * written + SMALL_BUFFER_COST ? WAY_RENAME : WAY_IN_PLACE;
    }
    /* A renaming clears the way for later writes too, so it is due once the writes since the last have paid.
     */
    return price <= 4 * written + buffer->credit ? WAY_RENAME : WAY_ASIDE;
}

static bool discards_all(const struct buffer *buffer, const struct buffer_write *write)
{
    return !buffer->mapping.pointer &&
           (write->kind == WRITE_BUFFER ||
            (write->kind == WRITE_RANGE && write->offset == 0 && write->size >= buffer->defined));
}

static bool disturbs_work(struct buffer *buffer, size_t from, size_t to)
{
    /* Kernels read whole words. */
    to = MIN(to, align_up(buffer->defined, sizeof(uint32_t)));
    return from < to && resource_bytes_busy(&buffer->storage->resource, from, to - from);
}

/* Makes the range safe to write in the buffer's storage. False if it is better written by queued work. */
static bool clear_the_way(struct device *device, struct buffer *buffer, const struct buffer_write *write)
{
    if (write->kind == WRITE_UNSYNCHRONIZED) {
        /* The application knows nothing of the copies that are queued here, so it cannot have waited. */
        if (buffer->has_bytes_aside)
            device_sync(device, &buffer->storage->resource, ACCESS_READ);
        buffer->has_bytes_aside = false;
        return true;
    }

    bool discards = discards_all(buffer, write);
    size_t kept = discards ? 0 : buffer->defined;
    buffer->credit = MIN(buffer->credit + ASIDE_COST, MAX_CREDIT);
    if (discards ? disturbs_work(buffer, 0, SIZE_MAX)
                 : disturbs_work(buffer, write->offset, write->offset + write->size)) {
        enum write_way way = choose_way(device, buffer, write->size, kept);
        if (way == WAY_ASIDE && write->may_be_queued)
            return false;
        if (way != WAY_RENAME || !rename_buffer(device, buffer, kept))
            device_sync(device, &buffer->storage->resource, ACCESS_WRITE);
    }
    buffer->defined = kept;
    return true;
}

/* Bytes aside have the alignment that they would have in place (ARB_map_buffer_alignment). */
static size_t offset_aside(const struct buffer_write *write)
{
    return write->offset % CACHE_LINE;
}

uint8_t *buffer_begin_write(struct device *device, struct buffer *buffer, struct buffer_write *write)
{
    if (!clear_the_way(device, buffer, write)) {
        write->aside = storage_create(offset_aside(write) + write->size);
        if (!write->aside)
            device_sync(device, &buffer->storage->resource, ACCESS_WRITE);
    }
    buffer_note_written(buffer, write->offset + write->size);
    if (!write->aside)
        return buffer->storage->data + write->offset;

    uint8_t *bytes = write->aside->data + offset_aside(write);
    if (write->kind == WRITE_PARTLY)
        memcpy(bytes, buffer_read(device, buffer, write->offset), write->size);
    return bytes;
}

void buffer_end_write(struct device *device, struct buffer *buffer, struct buffer_write *write)
{
    if (!write->aside)
        return;
    device_copy(device, buffer->storage, write->offset, write->aside, offset_aside(write), write->size);
    buffer->has_bytes_aside = true;
    storage_release(write->aside);
    write->aside = NULL;
}

void buffer_copy(struct device *device, struct buffer *to, size_t to_offset, struct buffer *from,
                 size_t from_offset, size_t size)
{
    /* Within one buffer, the source must not be taken for discarded. */
    const struct buffer_write write = {to_offset, size, from == to ? WRITE_PARTLY : WRITE_RANGE,
                                       .may_be_queued = true};
    bool is_clear =
        !device_obstacle(device, &from->storage->resource).writes && clear_the_way(device, to, &write);
    buffer_note_written(to, to_offset + size);
    if (is_clear)
        memcpy(to->storage->data + to_offset, from->storage->data + from_offset, size);
    else
        device_copy(device, to->storage, to_offset, from->storage, from_offset, size);
}

void buffer_drop_mapping(struct buffer *buffer)
{
    storage_release(buffer->mapping.write.aside);
    buffer->mapping = (struct buffer_mapping){0};
}

/* Whether the buffer's storage serves for new contents of that size with no real wait. */
static bool can_reuse_storage(struct device *device, struct buffer *buffer, size_t size, bool has_data)
{
    if (!buffer->storage || buffer->size != size || (!has_data && buffer->touched > MAX_CLEARED_BYTES))
        return false;
    return !resource_busy(&buffer->storage->resource) ||
           (!buffer->mapping.pointer && choose_way(device, buffer, size, 0) == WAY_IN_PLACE);
}

bool buffer_define(struct device *device, struct buffer *buffer, size_t size, const void *data)
{
    if (can_reuse_storage(device, buffer, size, data)) {
        device_sync(device, &buffer->storage->resource, ACCESS_WRITE);
        /* Zeros keep the contents from depending on whether the storage was busy. */
        if (!data)
            memset(buffer->storage->data, 0, buffer->touched);
        buffer->defined = buffer->touched = 0;
    } else {
        struct storage *storage = storage_create(size);
        if (!storage)
            return false;
        take_storage(device, buffer, storage, 0);
    }
    buffer->size = size;
    if (data) {
        memcpy(buffer->storage->data, data, size);
        buffer_note_written(buffer, size);
    }
    buffer_drop_mapping(buffer);
    return true;
}
