/* Occlusion queries (section 4.1.7 and ARB_occlusion_query2). */
#include <stdlib.h>

#include "api/context.h"

struct query {
    struct object object;
    GLenum target;
    struct sample_counter *counter;
};

static bool is_target(GLenum target)
{
    return target == GL_SAMPLES_PASSED || target == GL_ANY_SAMPLES_PASSED;
}

static void destroy_query(struct object *object)
{
    struct query *query = CONTAINER_OF(object, struct query, object);
    if (query->counter)
        resource_release(&query->counter->resource);
    free(query);
}

/* The name table holds the only reference. NULL when memory runs out. */
static struct query *create_query(struct context *ctx, GLuint name, GLenum target)
{
    struct query *query = calloc(1, sizeof(*query));
    if (!query)
        return NULL;
    object_init(&query->object, GL_QUERY, name, destroy_query);
    query->target = target;
    query->counter = sample_counter_create();
    if (query->counter && names_insert(&ctx->names.queries, &query->object))
        return query;
    object_release(&query->object);
    return NULL;
}

/* Queued draws may still add to the old counter. */
static void reset_counter(struct context *ctx, struct query *query)
{
    struct resource *old = &query->counter->resource;
    struct sample_counter *fresh = resource_busy(old) ? sample_counter_create() : NULL;
    if (fresh) {
        resource_release(old);
        query->counter = fresh;
    } else {
        device_sync(ctx->device, old, ACCESS_WRITE);
        query->counter->samples = 0;
    }
}

/* The pipeline holds no reference, so it must never keep the counter of a query that has ended. */
static void activate(struct context *ctx, struct query *query)
{
    ctx->vertex.query = query;
    ctx->pipeline.counter = query ? query->counter : NULL;
    ctx->pipeline.fragment_key.count_samples = query != NULL;
    ctx->pipeline.changed |= CHANGED_COUNTER | CHANGED_FRAGMENT_KEY;
}

void api_GenQueries(struct context *ctx, GLsizei n, GLuint *ids)
{
    names_generate(ctx, &ctx->names.queries, n, ids);
}

void api_DeleteQueries(struct context *ctx, GLsizei n, const GLuint *ids)
{
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        struct query *query = names_remove(&ctx->names.queries, ids[i]);
        if (query && query == ctx->vertex.query)
            activate(ctx, NULL);
        object_release((struct object *)query);
    }
}

GLboolean api_IsQuery(struct context *ctx, GLuint id)
{
    return names_find(&ctx->names.queries, id) != NULL;
}

void api_BeginQuery(struct context *ctx, GLenum target, GLuint id)
{
    REQUIRE_ENUM(is_target(target), target);
    REQUIRE(!ctx->vertex.query, GL_INVALID_OPERATION, "an occlusion query is active already");
    REQUIRE(id, GL_INVALID_OPERATION, "id is 0");

    struct query *query = names_find(&ctx->names.queries, id);
    if (!query)
        query = create_query(ctx, id, target);
    REQUIRE_MEMORY(query);
    REQUIRE(query->target == target, GL_INVALID_OPERATION, "query %u is of another target", id);
    reset_counter(ctx, query);
    activate(ctx, query);
}

static GLuint current_query(const struct context *ctx, GLenum target)
{
    const struct query *query = ctx->vertex.query;
    return query && query->target == target ? query->object.name : 0;
}

void api_EndQuery(struct context *ctx, GLenum target)
{
    REQUIRE_ENUM(is_target(target), target);
    REQUIRE(current_query(ctx, target), GL_INVALID_OPERATION, "no query of the target is active");
    activate(ctx, NULL);
}

void api_GetQueryiv(struct context *ctx, GLenum target, GLenum pname, GLint *params)
{
    REQUIRE_ENUM(is_target(target), target);
    REQUIRE_ENUM(pname == GL_CURRENT_QUERY || pname == GL_QUERY_COUNTER_BITS, pname);
    if (pname == GL_CURRENT_QUERY)
        *params = (GLint)current_query(ctx, target);
    else
        *params = target == GL_SAMPLES_PASSED ? 64 : 1;
}

/* Asking whether the result is there waits for it, so that what a program draws never depends on timing. */
static void get_query_object(struct context *ctx, GLuint id, GLenum pname, GLuint most, GLuint *params)
{
    struct query *query = names_find(&ctx->names.queries, id);
    REQUIRE(query, GL_INVALID_OPERATION, "id %u names no query", id);
    REQUIRE(query != ctx->vertex.query, GL_INVALID_OPERATION, "query %u is active", id);
    REQUIRE_ENUM(pname == GL_QUERY_RESULT || pname == GL_QUERY_RESULT_AVAILABLE, pname);

    device_sync(ctx->device, &query->counter->resource, ACCESS_READ);
    uint64_t samples = query->counter->samples;
    if (pname == GL_QUERY_RESULT_AVAILABLE)
        *params = GL_TRUE;
    else
        *params = MIN(samples, query->target == GL_SAMPLES_PASSED ? most : GL_TRUE);
}

void api_GetQueryObjectiv(struct context *ctx, GLuint id, GLenum pname, GLint *params)
{
    get_query_object(ctx, id, pname, INT32_MAX, (GLuint *)params);
}

void api_GetQueryObjectuiv(struct context *ctx, GLuint id, GLenum pname, GLuint *params)
{
    get_query_object(ctx, id, pname, UINT32_MAX, params);
}
