#include "api/state/stream.h"

/* The lowest idle chunk, so that a light load stays in few and warm ones; else the one filled longest ago. */
static unsigned next_chunk(const struct stream *stream)
{
    for (unsigned i = 0; i < STREAM_CHUNKS; i++) {
        if (!stream->chunks[i] || !resource_busy(&stream->chunks[i]->resource))
            return i;
    }
    return (stream->current + 1) % STREAM_CHUNKS;
}

void *stream_reserve(struct context *ctx, size_t bytes)
{
    struct stream *stream = &ctx->vertex.stream;
    if (LIKELY(stream_storage(stream) && bytes <= STREAM_CHUNK_BYTES - stream->used))
        return stream_storage(stream)->data + stream->used;

    unsigned next = next_chunk(stream);
    if (stream->chunks[next])
        device_sync(ctx->device, &stream->chunks[next]->resource, ACCESS_WRITE);
    else
        stream->chunks[next] = storage_create(STREAM_CHUNK_BYTES);
    if (!stream->chunks[next])
        return NULL;
    stream->current = next;
    stream->used = 0;
    return stream_storage(stream)->data;
}

void stream_destroy(struct stream *stream)
{
    for (unsigned i = 0; i < STREAM_CHUNKS; i++)
        storage_release(stream->chunks[i]);
}
