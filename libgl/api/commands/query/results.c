/* Reading the results of queries, into memory or into buffers (OpenGL 4.6, section 4.2.3). */
#include "api/commands/buffer/functions.h"
#include "api/state/context.h"

static size_t result_size(GLenum type)
{
    return type == GL_INT || type == GL_UNSIGNED_INT ? sizeof(GLint) : sizeof(GLint64);
}

/* A result that is too large for the type becomes the largest that fits. `to` has any alignment. */
static void store_result(void *to, GLenum type, uint64_t value)
{
    uint64_t largest = UINT64_MAX >> (64 - 8 * result_size(type) + (type == GL_INT || type == GL_INT64_ARB));
    uint64_t wide = MIN(value, largest);
    uint32_t narrow = (uint32_t)wide;
    memcpy(to, result_size(type) == sizeof(narrow) ? (void *)&narrow : &wide, result_size(type));
}

/* All that it takes to give an answer, once the counter is complete. */
struct result_request {
    const struct counter *counter;
    const struct query_target *target;
    GLenum pname, type;
    void *to;
};

static void answer_request(void *data, UNUSED size_t first, UNUSED size_t end)
{
    const struct result_request *request = data;
    uint64_t value = request->pname == GL_QUERY_TARGET             ? request->target->name
                     : request->pname == GL_QUERY_RESULT_AVAILABLE ? GL_TRUE
                     : request->target->boolean                    ? request->counter->value != 0
                                                                   : request->counter->value;
    store_result(request->to, request->type, value);
}

/* NULL after an error. */
static struct query *find_finished(struct context *ctx, GLuint id, GLenum pname)
{
    struct query *query = names_find(&ctx->names.queries, id);
    REQUIRE_OR(NULL, query, GL_INVALID_OPERATION, "id %u names no query", id);
    REQUIRE_OR(NULL, !query->active, GL_INVALID_OPERATION, "query %u is active", id);
    REQUIRE_ENUM_OR(NULL,
                    enum_listed(pname, ENUM_LIST(GL_QUERY_RESULT, GL_QUERY_RESULT_NO_WAIT,
                                                 GL_QUERY_RESULT_AVAILABLE, GL_QUERY_TARGET)),
                    pname);
    return query;
}

/* The answer is queued behind the draws that count, so it is always available, and the call never waits. */
static void answer_into_buffer(struct context *ctx, GLuint id, GLenum pname, GLenum type,
                               struct buffer *buffer, GLintptr offset)
{
    struct query *query = find_finished(ctx, id, pname);
    if (!query)
        return;
    REQUIRE(offset >= 0, GL_INVALID_VALUE, "offset %td is negative", offset);
    size_t end = (size_t)offset + result_size(type);
    REQUIRE(end <= buffer->size, GL_INVALID_OPERATION, "the result does not fit the buffer");
    REQUIRE(!buffer_locked(buffer), GL_INVALID_OPERATION, "the buffer is mapped");

    const struct result_request request = {query->counter, query->target, pname, type,
                                           buffer->storage->data + offset};
    buffer_note_written(buffer, end);
    device_run_task(ctx->device, &(struct task){answer_request, 1, 1, &request, sizeof(request),
                                                .reads = {&query->counter->resource},
                                                .writes = {&buffer->storage->resource}});
}

void api_QueryResultInBuffer(struct context *ctx, GLuint id, GLuint buffer, GLenum pname, GLenum type,
                             GLintptr offset)
{
    struct buffer *object = named_buffer(ctx, buffer);
    if (object)
        answer_into_buffer(ctx, id, pname, type, object, offset);
}

void api_QueryResult(struct context *ctx, GLuint id, GLenum pname, GLenum type, void *params)
{
    if (ctx->vertex.buffers[BUFFER_QUERY]) {
        answer_into_buffer(ctx, id, pname, type, ctx->vertex.buffers[BUFFER_QUERY], (GLintptr)params);
        return;
    }
    struct query *query = find_finished(ctx, id, pname);
    if (!query)
        return;
    struct resource *counter = &query->counter->resource;
    if (pname == GL_QUERY_RESULT)
        device_sync(ctx->device, counter, ACCESS_READ);
    if (pname == GL_QUERY_RESULT || pname == GL_QUERY_TARGET || device_poll(ctx->device, counter))
        answer_request(&(struct result_request){query->counter, query->target, pname, type, params}, 0, 1);
    else if (pname == GL_QUERY_RESULT_AVAILABLE)
        store_result(params, type, GL_FALSE);
}
