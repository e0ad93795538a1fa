/* Object labels (KHR_debug, EXT_debug_label). A label is guarded by the lock of its object's name table. */
#include <stdlib.h>

#include "api/base/translate.h"
#include "api/state/context.h"

static struct name_table *table_for(struct context *ctx, GLenum identifier)
{
    switch (identifier) {
    case GL_TEXTURE:
        return &ctx->shared->textures;
    case GL_SAMPLER:
        return &ctx->shared->samplers;
    case GL_BUFFER:
        return &ctx->shared->buffers;
    case GL_RENDERBUFFER:
        return &ctx->shared->renderbuffers;
    case GL_FRAMEBUFFER:
        return framebuffer_names(ctx);
    case GL_SHADER:
    case GL_PROGRAM:
        return &ctx->shared->programs;
    case GL_DISPLAY_LIST:
        return &ctx->shared->lists;
    case GL_VERTEX_ARRAY:
        return &ctx->names.vertex_arrays;
    case GL_QUERY:
        return &ctx->names.queries;
    case GL_TRANSFORM_FEEDBACK:
        return &ctx->names.transform_feedbacks;
    case GL_PROGRAM_PIPELINE:
        return &ctx->names.program_pipelines;
    default:
        return NULL;
    }
}

/* NULL after an error. */
static struct object *acquire(struct context *ctx, struct name_table *table, GLenum type, uintptr_t name)
{
    struct object *object = type == GL_DISPLAY_LIST ? list_acquire(ctx, name) : names_acquire(table, name);
    if (object && object->type == type && object->name == name)
        return object;
    object_release(object);
    api_error(ctx, GL_INVALID_VALUE, "name %zu is no object of that kind", (size_t)name);
    return NULL;
}

static void set_label(struct context *ctx, struct name_table *table, GLenum type, uintptr_t name,
                      GLsizei length, const GLchar *label)
{
    if (label && !debug_measure(ctx, label, &length, MAX_LABEL_LENGTH))
        return;
    char *copy = label ? strndup(label, length) : NULL;
    REQUIRE_MEMORY(copy || !label);

    struct object *object = acquire(ctx, table, type, name);
    if (!object) {
        free(copy);
        return;
    }
    pthread_mutex_lock(&table->lock);
    free(object->label);
    object->label = copy;
    pthread_mutex_unlock(&table->lock);
    object_release(object);
}

static void get_label(struct context *ctx, struct name_table *table, GLenum type, uintptr_t name,
                      GLsizei size, GLsizei *length, GLchar *label)
{
    REQUIRE(size >= 0, GL_INVALID_VALUE, "bufSize %d is negative", size);
    struct object *object = acquire(ctx, table, type, name);
    if (!object)
        return;

    pthread_mutex_lock(&table->lock);
    const char *text = object->label ? object->label : "";
    GLsizei count = (GLsizei)strlen(text);
    if (label && size > 0) {
        count = MIN(count, size - 1);
        memcpy(label, text, count);
        label[count] = '\0';
    }
    pthread_mutex_unlock(&table->lock);
    if (length)
        *length = count;
    object_release(object);
}

void api_ObjectLabel(struct context *ctx, GLenum identifier, GLuint name, GLsizei length, const GLchar *label)
{
    struct name_table *table = table_for(ctx, identifier);
    REQUIRE_ENUM(table, identifier);
    set_label(ctx, table, identifier, name, length, label);
}

void api_GetObjectLabel(struct context *ctx, GLenum identifier, GLuint name, GLsizei bufSize, GLsizei *length,
                        GLchar *label)
{
    struct name_table *table = table_for(ctx, identifier);
    REQUIRE_ENUM(table, identifier);
    get_label(ctx, table, identifier, name, bufSize, length, label);
}

void api_ObjectPtrLabel(struct context *ctx, const void *ptr, GLsizei length, const GLchar *label)
{
    set_label(ctx, &ctx->shared->syncs, GL_SYNC_FENCE, (uintptr_t)ptr, length, label);
}

void api_GetObjectPtrLabel(struct context *ctx, const void *ptr, GLsizei bufSize, GLsizei *length,
                           GLchar *label)
{
    get_label(ctx, &ctx->shared->syncs, GL_SYNC_FENCE, (uintptr_t)ptr, bufSize, length, label);
}

/* clang-format off */
TRANSLATION(labelled_type,
    MEANS(GL_BUFFER_OBJECT_EXT,           GL_BUFFER)
    MEANS(GL_SHADER_OBJECT_EXT,           GL_SHADER)
    MEANS(GL_PROGRAM_OBJECT_EXT,          GL_PROGRAM)
    MEANS(GL_VERTEX_ARRAY_OBJECT_EXT,     GL_VERTEX_ARRAY)
    MEANS(GL_QUERY_OBJECT_EXT,            GL_QUERY)
    MEANS(GL_PROGRAM_PIPELINE_OBJECT_EXT, GL_PROGRAM_PIPELINE)
    MEANS(GL_TEXTURE,                     GL_TEXTURE)
    MEANS(GL_FRAMEBUFFER,                 GL_FRAMEBUFFER)
    MEANS(GL_RENDERBUFFER,                GL_RENDERBUFFER)
    MEANS(GL_SAMPLER,                     GL_SAMPLER)
    MEANS(GL_TRANSFORM_FEEDBACK,          GL_TRANSFORM_FEEDBACK))
/* clang-format on */

/* EXT_debug_label has its own enums, and another error for a missing object. GL_NONE after an error. */
static GLenum find_labelled(struct context *ctx, GLenum type, GLuint name)
{
    const GLenum identifier = translate_labelled_type(type);
    struct name_table *table = table_for(ctx, identifier);
    REQUIRE_ENUM_OR(GL_NONE, table, type);
    const struct object *object = names_find(table, name);
    REQUIRE_OR(GL_NONE, object && object->type == identifier, GL_INVALID_OPERATION,
               "name %u is no object of that kind", name);
    return identifier;
}

void api_LabelObjectEXT(struct context *ctx, GLenum type, GLuint object, GLsizei length, const GLchar *label)
{
    const GLenum identifier = find_labelled(ctx, type, object);
    if (!identifier)
        return;
    REQUIRE(length >= 0, GL_INVALID_VALUE, "length %d is negative", length);
    api_ObjectLabel(ctx, identifier, object, length ?: -1, label);
}

void api_GetObjectLabelEXT(struct context *ctx, GLenum type, GLuint object, GLsizei bufSize, GLsizei *length,
                           GLchar *label)
{
    const GLenum identifier = find_labelled(ctx, type, object);
    if (identifier)
        api_GetObjectLabel(ctx, identifier, object, bufSize, length, label);
}
