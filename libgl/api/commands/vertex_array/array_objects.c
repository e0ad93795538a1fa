/* Vertex array objects, and the client attribute group that saves one. */
#include <stdlib.h>

#include "api/commands/vertex_array/functions.h"

static void bind_vao(struct context *ctx, struct vertex_array_object *vao)
{
    OBJECT_ASSIGN(ctx->vertex.vao, vao);
    arrays_changed(&ctx->vertex);
}

struct vertex_array_object *bound_vao(struct context *ctx)
{
    REQUIRE_OR(NULL, ctx->vertex.vao != ctx->vertex.default_vao || ctx->offer.has.legacy,
               GL_INVALID_OPERATION, "no vertex array object is bound");
    return ctx->vertex.vao;
}

struct vertex_array_object *named_vao(struct context *ctx, GLuint name)
{
    struct vertex_array_object *vao = !name && ctx->offer.has.legacy
                                          ? ctx->vertex.default_vao
                                          : names_find(&ctx->names.vertex_arrays, name);
    REQUIRE_OR(NULL, vao, GL_INVALID_OPERATION, "%u is not a vertex array object", name);
    return vao;
}

void api_CreateVertexArrays(struct context *ctx, GLsizei n, GLuint *arrays)
{
    NAMES_CREATE(&ctx->names.vertex_arrays, n, arrays, vao_create(name));
}

void api_GenVertexArrays(struct context *ctx, GLsizei n, GLuint *arrays)
{
    names_generate(ctx, &ctx->names.vertex_arrays, n, arrays);
}

void api_BindVertexArray(struct context *ctx, GLuint array)
{
    struct name_table *names = &ctx->names.vertex_arrays;
    struct vertex_array_object *vao = array ? names_find(names, array) : ctx->vertex.default_vao;
    if (!vao) {
        REQUIRE(names_in_use(names, array), GL_INVALID_OPERATION, "array %u is not from glGenVertexArrays",
                array);
        vao = names_adopt(names, (struct object *)vao_create(array));
        REQUIRE_MEMORY(vao);
    }
    bind_vao(ctx, vao);
}

void api_DeleteVertexArrays(struct context *ctx, GLsizei n, const GLuint *arrays)
{
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        struct vertex_array_object *vao = names_remove(&ctx->names.vertex_arrays, arrays[i]);
        if (vao == ctx->vertex.vao)
            bind_vao(ctx, ctx->vertex.default_vao);
        object_release((struct object *)vao);
    }
}

GLboolean api_IsVertexArray(struct context *ctx, GLuint array)
{
    return names_find(&ctx->names.vertex_arrays, array) != NULL;
}

struct saved_arrays {
    struct vertex_array_object *vao;
    struct vertex_array_state state;
    struct buffer *array_buffer;
    unsigned client_unit;
    GLint lock_first, lock_count;
    bool restarts;
    GLuint restart_index;
};

void *vertex_client_attrib_save(struct context *ctx, UNUSED GLbitfield mask)
{
    const struct vertex_state *vertex = &ctx->vertex;
    struct saved_arrays *saved = malloc(sizeof(*saved));
    if (!saved)
        return NULL;
    *saved = (struct saved_arrays){
        vertex->vao,        vertex->vao->state, vertex->buffers[BUFFER_ARRAY], vertex->client_unit,
        vertex->lock_first, vertex->lock_count, vertex->restart.enabled,       vertex->restart.index};
    object_retain(&saved->vao->object);
    object_retain((struct object *)saved->array_buffer);
    arrays_retain_buffers(&saved->state);
    return saved;
}

void vertex_client_attrib_restore(struct context *ctx, const void *snapshot, UNUSED GLbitfield mask)
{
    const struct saved_arrays *saved = snapshot;
    struct vertex_state *vertex = &ctx->vertex;
    vertex->client_unit = saved->client_unit;
    vertex->lock_first = saved->lock_first;
    vertex->lock_count = saved->lock_count;
    vertex->restart.enabled = saved->restarts;
    vertex->restart.index = saved->restart_index;
    buffer_restore_binding(&vertex->buffers[BUFFER_ARRAY], saved->array_buffer);
    if (saved->vao->object.deleted)
        return;

    bind_vao(ctx, saved->vao);
    struct vertex_array_state *state = &saved->vao->state;
    arrays_retain_buffers(&saved->state);
    arrays_release_buffers(state);
    *state = saved->state;
    buffer_restore_binding(&state->indices, saved->state.indices);
}

void vertex_client_attrib_free(void *snapshot)
{
    struct saved_arrays *saved = snapshot;
    arrays_release_buffers(&saved->state);
    object_release((struct object *)saved->array_buffer);
    object_release(&saved->vao->object);
    free(saved);
}
