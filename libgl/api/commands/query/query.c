/* Queries (OpenGL 4.6, section 4.2). */
#include "api/objects/query.h"

#include <stdlib.h>

#include "api/derive/validate.h"
#include "api/state/context.h"

static const struct query_target targets[] = {
    {.name = GL_SAMPLES_PASSED, .kind = QUERY_SAMPLES},
    {.name = GL_ANY_SAMPLES_PASSED, .kind = QUERY_SAMPLES, .boolean = true},
    {.name = GL_ANY_SAMPLES_PASSED_CONSERVATIVE, .kind = QUERY_SAMPLES, .boolean = true},
    {.name = GL_TIME_ELAPSED, .kind = QUERY_TIME},
    {.name = GL_PRIMITIVES_GENERATED, .kind = QUERY_PRIMITIVES_GENERATED, .per_stream = true},
    {.name = GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, .kind = QUERY_PRIMITIVES_WRITTEN, .per_stream = true},
    {.name = GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW,
     .kind = QUERY_STREAM_OVERFLOW,
     .boolean = true,
     .per_stream = true},
    {.name = GL_TRANSFORM_FEEDBACK_OVERFLOW, .kind = QUERY_OVERFLOW, .boolean = true},
    {.name = GL_VERTICES_SUBMITTED, .kind = QUERY_VERTICES_SUBMITTED},
    {.name = GL_PRIMITIVES_SUBMITTED, .kind = QUERY_PRIMITIVES_SUBMITTED},
    {.name = GL_VERTEX_SHADER_INVOCATIONS, .kind = QUERY_STATISTICS + STATISTIC_VERTEX_RUNS},
    {.name = GL_TESS_CONTROL_SHADER_PATCHES, .kind = QUERY_CONTROL_PATCHES, .stage = STAGE_TESS_CONTROL},
    {.name = GL_TESS_EVALUATION_SHADER_INVOCATIONS,
     .kind = QUERY_STATISTICS + STATISTIC_EVALUATION_RUNS,
     .stage = STAGE_TESS_EVALUATION},
    {.name = GL_GEOMETRY_SHADER_INVOCATIONS,
     .kind = QUERY_STATISTICS + STATISTIC_GEOMETRY_RUNS,
     .stage = STAGE_GEOMETRY},
    {.name = GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED, .kind = QUERY_GEOMETRY_OUTPUTS, .stage = STAGE_GEOMETRY},
    {.name = GL_CLIPPING_INPUT_PRIMITIVES, .kind = QUERY_STATISTICS + STATISTIC_CLIPPING_INPUTS},
    {.name = GL_CLIPPING_OUTPUT_PRIMITIVES, .kind = QUERY_STATISTICS + STATISTIC_CLIPPING_OUTPUTS},
    {.name = GL_FRAGMENT_SHADER_INVOCATIONS, .kind = QUERY_FRAGMENT_RUNS},
    {.name = GL_COMPUTE_SHADER_INVOCATIONS, .kind = QUERY_COMPUTE_RUNS, .stage = STAGE_COMPUTE},
};

/* A query of this target is never active. */
static const struct query_target timestamp = {.name = GL_TIMESTAMP, .kind = QUERY_TIME};

/* NULL, with the error raised, for a wrong one. */
static const struct query_target *find_target(struct context *ctx, GLenum target)
{
    for (size_t i = 0; i < ARRAY_SIZE(targets); i++) {
        if (targets[i].name == target && offer_stages(&ctx->offer) & BIT(targets[i].stage))
            return &targets[i];
    }
    api_bad_enum(ctx, "target", target);
    return NULL;
}

static bool check_index(struct context *ctx, const struct query_target *target, GLuint index)
{
    unsigned count = target->per_stream ? MAX_VERTEX_STREAMS : 1;
    REQUIRE_OR(false, index < count, GL_INVALID_VALUE, "index %u is not below %u", index, count);
    return true;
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

static void set_active(struct context *ctx, struct query *query, bool active)
{
    _Static_assert(QUERY_KIND_COUNT <= 32, "a kind has no bit");
    query->active = active;
    ctx->vertex.queries[query->kind] = active ? query : NULL;
    ctx->vertex.active_queries ^= BIT(query->kind);
    if (query->kind <= QUERY_COMPUTE_RUNS)
        validate_counter(ctx);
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
        if (query && query->active)
            set_active(ctx, query, false);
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
    REQUIRE_OR(NULL, !query->active, GL_INVALID_OPERATION, "query %u is active", id);
    reset_counter(ctx, query);
    return query;
}

void api_BeginQueryIndexed(struct context *ctx, GLenum target, GLuint index, GLuint id)
{
    const struct query_target *wanted = find_target(ctx, target);
    if (!wanted || !check_index(ctx, wanted, index))
        return;
    REQUIRE(!ctx->vertex.queries[wanted->kind + index], GL_INVALID_OPERATION,
            "a query of that kind is active already");
    struct query *query = restart_query(ctx, id, wanted);
    if (!query)
        return;
    query->kind = wanted->kind + index;
    if (query->kind == QUERY_TIME)
        device_stamp(ctx->device, query->counter);
    set_active(ctx, query, true);
}

void api_QueryCounter(struct context *ctx, GLuint id, GLenum target)
{
    REQUIRE_ENUM(target == GL_TIMESTAMP, target);
    struct query *query = restart_query(ctx, id, &timestamp);
    if (query)
        device_stamp(ctx->device, query->counter);
}

/* NULL if there is none. */
static struct query *active_query(const struct context *ctx, const struct query_target *target, GLuint index)
{
    struct query *query = ctx->vertex.queries[target->kind + index];
    return query && query->target == target ? query : NULL;
}

void api_EndQueryIndexed(struct context *ctx, GLenum target, GLuint index)
{
    const struct query_target *ended = find_target(ctx, target);
    if (!ended || !check_index(ctx, ended, index))
        return;
    struct query *query = active_query(ctx, ended, index);
    REQUIRE(query, GL_INVALID_OPERATION, "no query of the target is active");
    if (query->kind <= QUERY_COMPUTE_RUNS)
        device_end_count(ctx->device, query->counter);
    if (query->kind == QUERY_TIME)
        device_stamp(ctx->device, query->counter);
    set_active(ctx, query, false);
}

void api_GetQueryIndexediv(struct context *ctx, GLenum target, GLuint index, GLenum pname, GLint *params)
{
    const struct query_target *asked = target == GL_TIMESTAMP ? &timestamp : find_target(ctx, target);
    if (!asked || !check_index(ctx, asked, index))
        return;
    REQUIRE_ENUM(pname == GL_CURRENT_QUERY || pname == GL_QUERY_COUNTER_BITS, pname);
    const struct query *query = active_query(ctx, asked, index);
    if (pname == GL_CURRENT_QUERY)
        *params = query ? (GLint)query->object.name : 0;
    else
        *params = asked->boolean ? 1 : 64;
}
