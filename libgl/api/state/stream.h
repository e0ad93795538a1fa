/* Memory for data that one draw uses. */
#pragma once

#include "api/state/context.h"

enum { STREAM_CHUNK_BYTES = 256 * 1024 };

static inline struct storage *stream_storage(const struct stream *stream)
{
    return stream->chunks[stream->current];
}

/*
 * Room for at least `bytes`, which is at most a chunk, up to the end of stream_storage(). It may take back
 * whatever no queued draw uses, so a draw reserves only once. NULL when memory runs out.
 */
void *stream_reserve(struct context *ctx, size_t bytes);

/* Keeps the reserved bytes before `end`. */
static inline void stream_commit(struct stream *stream, const void *end)
{
    stream->used = align_up((const uint8_t *)end - stream_storage(stream)->data, CACHE_LINE);
}

void stream_destroy(struct stream *stream);
