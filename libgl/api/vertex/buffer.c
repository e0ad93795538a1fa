/* The names and bindings of buffer objects (section 2.9). */
#include <stdlib.h>

#include "api/vertex/arrays.h"

struct buffer **buffer_binding(struct context *ctx, GLenum target)
{
    static const GLenum targets[BUFFER_TARGET_COUNT] = {
        [BUFFER_ARRAY] = GL_ARRAY_BUFFER,
        [BUFFER_PIXEL_PACK] = GL_PIXEL_PACK_BUFFER,
        [BUFFER_PIXEL_UNPACK] = GL_PIXEL_UNPACK_BUFFER,
        [BUFFER_COPY_READ] = GL_COPY_READ_BUFFER,
        [BUFFER_COPY_WRITE] = GL_COPY_WRITE_BUFFER,
    };
    if (target == GL_ELEMENT_ARRAY_BUFFER)
        return &ctx->vertex.vao->state.indices;
    for (unsigned i = 0; i < (ctx->api == API_GL ? BUFFER_TARGET_COUNT : BUFFER_ARRAY + 1); i++) {
        if (targets[i] == target)
            return &ctx->vertex.buffers[i];
    }
    api_bad_enum(ctx, "target", target);
    return NULL;
}

static void destroy_buffer(struct object *object)
{
    struct buffer *buffer = CONTAINER_OF(object, struct buffer, object);
    storage_release(buffer->storage);
    free(buffer);
}

/* With a reference for the caller. NULL when memory runs out. */
static struct buffer *create_buffer(struct context *ctx, GLuint name)
{
    struct buffer *buffer = calloc(1, sizeof(*buffer));
    if (!buffer)
        return NULL;
    object_init(&buffer->object, GL_BUFFER, name, destroy_buffer);
    buffer->usage = GL_STATIC_DRAW;
    buffer->access = ctx->api == API_GL ? GL_READ_WRITE : GL_WRITE_ONLY;

    object_retain(&buffer->object);
    if (names_insert(&ctx->shared->buffers, &buffer->object))
        return buffer;
    destroy_buffer(&buffer->object);
    return NULL;
}

void api_GenBuffers(struct context *ctx, GLsizei n, GLuint *buffers)
{
    names_generate(ctx, &ctx->shared->buffers, n, buffers);
}

void api_BindBuffer(struct context *ctx, GLenum target, GLuint buffer)
{
    struct buffer **binding = buffer_binding(ctx, target);
    if (!binding || (buffer_name(*binding) == buffer && !(buffer && (*binding)->object.deleted)))
        return;

    struct buffer *bound = NULL;
    if (buffer) {
        bound = names_acquire(&ctx->shared->buffers, buffer);
        if (!bound)
            bound = create_buffer(ctx, buffer);
        REQUIRE_MEMORY(bound);
    }
    object_release((struct object *)*binding);
    *binding = bound;
}

void buffer_restore_binding(struct buffer **binding, struct buffer *saved)
{
    OBJECT_ASSIGN(*binding, saved && !saved->object.deleted ? saved : NULL);
}

void api_DeleteBuffers(struct context *ctx, GLsizei n, const GLuint *buffers)
{
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        struct buffer *buffer = names_remove(&ctx->shared->buffers, buffers[i]);
        if (!buffer)
            continue;
        for (unsigned target = 0; target < BUFFER_TARGET_COUNT; target++) {
            if (ctx->vertex.buffers[target] == buffer)
                OBJECT_ASSIGN(ctx->vertex.buffers[target], NULL);
        }
        arrays_forget_buffer(&ctx->vertex.vao->state, buffer);
        arrays_changed(&ctx->vertex);
        buffer->mapping = (struct buffer_mapping){0};
        object_release(&buffer->object);
    }
}

GLboolean api_IsBuffer(struct context *ctx, GLuint buffer)
{
    return names_find(&ctx->shared->buffers, buffer) != NULL;
}
