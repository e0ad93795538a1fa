/* The vertex state's part in a context's life and in the attribute stack. */
#include <stdlib.h>

#include "api/state/arrays.h"
#include "api/state/stream.h"

static void init_raster(struct raster_position *raster)
{
    raster->valid = true;
    raster->clip_w = raster->index = 1;
    for (unsigned i = 0; i < 4; i++)
        raster->varyings[VARYING_COLOR + i] = 1;
    raster->varyings[VARYING_SECONDARY_COLOR + 3] = 1;
    for (unsigned unit = 0; unit < MAX_TEXTURE_COORDS; unit++)
        raster->varyings[VARYING_TEXCOORD + 4 * unit + 3] = 1;
}

static void eval_init(struct eval_state *eval)
{
    const struct eval_axis unit = {1, 0, 1};
    for (unsigned i = 0; i < EVAL_MAP_COUNT; i++)
        eval->maps[0][i] = eval->maps[1][i] = (struct eval_map){unit, unit, NULL};
    eval->grids = (struct eval_grids){unit, unit, unit};
}

static void eval_destroy(struct eval_state *eval)
{
    for (unsigned i = 0; i < EVAL_MAP_COUNT; i++) {
        free(eval->maps[0][i].points);
        free(eval->maps[1][i].points);
    }
}

bool vertex_init(struct context *ctx)
{
    struct vertex_state *vertex = &ctx->vertex;
    for (unsigned slot = 0; slot < ATTRIBUTE_COUNT; slot++)
        vertex->current[slot] = (vec4){0, 0, 0, 1};
    vertex->current[ATTRIBUTE_COLOR] = (vec4){1, 1, 1, 1};
    vertex->current[ATTRIBUTE_NORMAL][2] = 1;
    vertex->current[ATTRIBUTE_EDGE_FLAG][0] = 1;
    vertex->current[ATTRIBUTE_COLOR_INDEX][0] = 1;
    vertex->patch = (struct patch_state){3, {{1, 1, 1, 1}, {1, 1}}, {-1, -1, -1, 1, 1, 1, 1, 1}};
    vertex->render_mode = GL_RENDER;
    vertex->feedback.type = GL_2D;
    init_raster(&vertex->raster);
    immediate_reset_format(&vertex->immediate);
    eval_init(&vertex->eval);

    vertex->default_vao = vao_create(0);
    OBJECT_ASSIGN(vertex->vao, vertex->default_vao);
    vertex->default_transform_feedback = transform_feedback_create(0);
    OBJECT_ASSIGN(vertex->transform_feedback, vertex->default_transform_feedback);
    return vertex->default_vao && vertex->default_transform_feedback;
}

void vertex_unbind_buffer(struct vertex_state *vertex, const struct buffer *buffer)
{
    for (unsigned target = 0; target < BUFFER_TARGET_COUNT; target++) {
        if (!buffer || vertex->buffers[target] == buffer)
            OBJECT_ASSIGN(vertex->buffers[target], NULL);
    }
    buffer_ranges_unbind(vertex->uniform_buffers, MAX_UNIFORM_BUFFER_BINDINGS, buffer);
    buffer_ranges_unbind(vertex->storage_buffers, MAX_STORAGE_BUFFER_BINDINGS, buffer);
    buffer_ranges_unbind(vertex->atomic_buffers, MAX_ATOMIC_BUFFER_BINDINGS, buffer);
}

void vertex_destroy(struct context *ctx)
{
    struct vertex_state *vertex = &ctx->vertex;
    if (vertex->immediate.owns_storage)
        storage_release(vertex->immediate.storage);
    free(vertex->immediate.ranges);
    stream_destroy(&vertex->stream);
    eval_destroy(&vertex->eval);
    free(vertex->recording.calls);
    free(vertex->restart.ranges);
    vertex_unbind_buffer(vertex, NULL);
    object_release((struct object *)vertex->transform_feedback);
    object_release((struct object *)vertex->default_transform_feedback);
    object_release((struct object *)vertex->vao);
    object_release((struct object *)vertex->default_vao);
}

struct saved_vertex_state {
    vec4 current[ATTRIBUTE_MATERIAL];
    struct raster_position raster;
    struct eval_grids grids;
};

void *vertex_attrib_save(struct context *ctx, UNUSED GLbitfield mask)
{
    struct saved_vertex_state *saved = malloc(sizeof(*saved));
    if (saved) {
        memcpy(saved->current, ctx->vertex.current, sizeof(saved->current));
        saved->raster = ctx->vertex.raster;
        saved->grids = ctx->vertex.eval.grids;
    }
    return saved;
}

void vertex_attrib_restore(struct context *ctx, const void *snapshot, GLbitfield mask)
{
    const struct saved_vertex_state *saved = snapshot;
    if (mask & GL_CURRENT_BIT) {
        memcpy(ctx->vertex.current, saved->current, sizeof(saved->current));
        ctx->vertex.raster = saved->raster;
        ctx->stale_banks |= BIT(BANK_CURRENT);
    }
    if (mask & GL_EVAL_BIT)
        ctx->vertex.eval.grids = saved->grids;
}

void query_add_primitives(struct context *ctx, enum query_kind kind, uint64_t count)
{
    if (ctx->vertex.queries[kind])
        ctx->vertex.queries[kind]->counter->value += count;
}
