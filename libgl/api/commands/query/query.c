/* Queries (OpenGL 4.6, section 4.2). */
#include "api/objects/query.h"

#include <stdlib.h>

#include "api/derive/validate.h"
#include "api/state/context.h"
#include "base/pool.h"

static const struct query_target targets[] = {
    {GL_SAMPLES_PASSED, QUERY_SAMPLES, false},
    {GL_ANY_SAMPLES_PASSED, QUERY_SAMPLES, true},
    {GL_ANY_SAMPLES_PASSED_CONSERVATIVE, QUERY_SAMPLES, true},
    {GL_PRIMITIVES_GENERATED, QUERY_PRIMITIVES_GENERATED, false},
    {GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, QUERY_PRIMITIVES_WRITTEN, false},
    {GL_TIME_ELAPSED, QUERY_TIME, false},
};

/* A query of this target is never active. */
static const struct query_target timestamp = {GL_TIMESTAMP, QUERY_TIME, false};

/* NULL, with the error raised, for a wrong one. */
static const struct query_target *find_target(struct context *ctx, GLenum target)
{
    for (size_t i = 0; i < ARRAY_SIZE(targets); i++) {
        if (targets[i].name == target)
            return &targets[i];
    }
    api_bad_enum(ctx, "target", target);
    return NULL;
}

static void destroy_query(struct object *object)
{
    struct query *query = CONTAINER_OF(object, struct query, object);
    resource_release(&query->counter->resource);
    free(query);
}

/* NULL when memory runs out. */
static struct object *create_query(GLuint name, const struct query_target *target)
{
    struct query *query = malloc(sizeof(*query));
    struct counter *counter = query ? counter_create() : NULL;
    if (!counter) {
        free(query);
        return NULL;
    }
    *query = (struct query){.target = target, .counter = counter};
    object_init(&query->object, GL_QUERY, name, destroy_query);
    return &query->object;
}

void api_CreateQueries(struct context *ctx, GLenum target, GLsizei n, GLuint *ids)
{
    const struct query_target *wanted = target == GL_TIMESTAMP ? &timestamp : find_target(ctx, target);
    if (wanted)
        NAMES_CREATE(&ctx->names.queries, n, ids, create_query(name, wanted));
}

/* Queued draws may still add to the old counter. */
static void reset_counter(struct context *ctx, struct query *query)
{
    struct resource *old = &query->counter->resource;
    struct counter *fresh = resource_busy(old) ? counter_create() : NULL;
    if (fresh) {
        resource_release(old);
        query->counter = fresh;
    } else {
        device_sync(ctx->device, old, ACCESS_WRITE);
        query->counter->value = 0;
    }
}

static void activate(struct context *ctx, enum query_kind kind, struct query *query)
{
    ctx->vertex.queries[kind] = query;
    if (kind == QUERY_SAMPLES)
        validate_counter(ctx);
}

static bool is_active(const struct context *ctx, const struct query *query)
{
    return ctx->vertex.queries[query->target->kind] == query;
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
        if (query && is_active(ctx, query))
            activate(ctx, query->target->kind, NULL);
        object_release((struct object *)query);
    }
}

GLboolean api_IsQuery(struct context *ctx, GLuint id)
{
    return names_find(&ctx->names.queries, id) != NULL;
}

/* The query that is to get a new result, at zero. NULL after an error. */
static struct query *restart_query(struct context *ctx, GLuint id, const struct query_target *target)
{
    struct name_table *names = &ctx->names.queries;
    REQUIRE_OR(NULL, id, GL_INVALID_OPERATION, "id is 0");
    REQUIRE_OR(NULL, (ctx->offer.has.legacy && target != &timestamp) || names_in_use(names, id),
               GL_INVALID_OPERATION, "id %u is not from glGenQueries", id);

    struct query *query = names_find(names, id);
    if (!query)
        query = names_adopt(names, create_query(id, target));
    REQUIRE_MEMORY_OR(NULL, query);
    REQUIRE_OR(NULL, query->target == target, GL_INVALID_OPERATION, "query %u is of another target", id);
    reset_counter(ctx, query);
    return query;
}

/* In nanoseconds. Scenes run side by side, so only a wait finds the moment when all of them are done. */
static uint64_t time_after_work(struct context *ctx)
{
    if (!device_finish(ctx->device))
        api_out_of_memory(ctx);
    return pool_clock();
}

void api_BeginQuery(struct context *ctx, GLenum target, GLuint id)
{
    const struct query_target *wanted = find_target(ctx, target);
    if (!wanted)
        return;
    REQUIRE(!ctx->vertex.queries[wanted->kind], GL_INVALID_OPERATION,
            "a query of that kind is active already");
    struct query *query = restart_query(ctx, id, wanted);
    if (!query)
        return;
    if (wanted->kind == QUERY_TIME)
        query->counter->value = time_after_work(ctx);
    activate(ctx, wanted->kind, query);
}

void api_QueryCounter(struct context *ctx, GLuint id, GLenum target)
{
    REQUIRE_ENUM(target == GL_TIMESTAMP, target);
    struct query *query = restart_query(ctx, id, &timestamp);
    if (query)
        query->counter->value = time_after_work(ctx);
}

static GLuint current_query(const struct context *ctx, const struct query_target *target)
{
    const struct query *query = ctx->vertex.queries[target->kind];
    return query && query->target == target ? query->object.name : 0;
}

void api_EndQuery(struct context *ctx, GLenum target)
{
    const struct query_target *ended = find_target(ctx, target);
    if (!ended)
        return;
    REQUIRE(current_query(ctx, ended), GL_INVALID_OPERATION, "no query of the target is active");
    if (ended->kind == QUERY_SAMPLES)
        device_end_count(ctx->device, ctx->vertex.queries[QUERY_SAMPLES]->counter);
    if (ended->kind == QUERY_TIME) {
        struct counter *counter = ctx->vertex.queries[QUERY_TIME]->counter;
        counter->value = time_after_work(ctx) - counter->value;
    }
    activate(ctx, ended->kind, NULL);
}

void api_GetQueryiv(struct context *ctx, GLenum target, GLenum pname, GLint *params)
{
    const struct query_target *asked = target == GL_TIMESTAMP ? &timestamp : find_target(ctx, target);
    if (!asked)
        return;
    REQUIRE_ENUM(pname == GL_CURRENT_QUERY || pname == GL_QUERY_COUNTER_BITS, pname);
    if (pname == GL_CURRENT_QUERY)
        *params = (GLint)current_query(ctx, asked);
    else
        *params = asked->boolean ? 1 : 64;
}

/* False after an error. */
static bool get_query_object(struct context *ctx, GLuint id, GLenum pname, uint64_t *value)
{
    struct query *query = names_find(&ctx->names.queries, id);
    REQUIRE_OR(false, query, GL_INVALID_OPERATION, "id %u names no query", id);
    REQUIRE_OR(false, !is_active(ctx, query), GL_INVALID_OPERATION, "query %u is active", id);
    if (pname == GL_QUERY_TARGET) {
        *value = query->target->name;
        return true;
    }
    REQUIRE_ENUM_OR(false, pname == GL_QUERY_RESULT || pname == GL_QUERY_RESULT_AVAILABLE, pname);

    if (pname == GL_QUERY_RESULT_AVAILABLE) {
        *value = device_poll(ctx->device, &query->counter->resource);
        return true;
    }
    device_sync(ctx->device, &query->counter->resource, ACCESS_READ);
    *value = query->target->boolean ? query->counter->value != 0 : query->counter->value;
    return true;
}

void api_GetQueryObjectiv(struct context *ctx, GLuint id, GLenum pname, GLint *params)
{
    uint64_t value;
    if (get_query_object(ctx, id, pname, &value))
        *params = (GLint)MIN(value, INT32_MAX);
}

void api_GetQueryObjectuiv(struct context *ctx, GLuint id, GLenum pname, GLuint *params)
{
    uint64_t value;
    if (get_query_object(ctx, id, pname, &value))
        *params = (GLuint)MIN(value, UINT32_MAX);
}

void api_GetQueryObjecti64v(struct context *ctx, GLuint id, GLenum pname, GLint64 *params)
{
    uint64_t value;
    if (get_query_object(ctx, id, pname, &value))
        *params = (GLint64)MIN(value, INT64_MAX);
}

void api_GetQueryObjectui64v(struct context *ctx, GLuint id, GLenum pname, GLuint64 *params)
{
    get_query_object(ctx, id, pname, params);
}
