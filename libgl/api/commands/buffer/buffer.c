/* The names, bindings and parameters of buffer objects (OpenGL 4.6, chapter 6). */
#include "api/commands/buffer/functions.h"
#include "api/state/arrays.h"

struct buffer **buffer_binding(struct context *ctx, GLenum target)
{
    static const GLenum targets[BUFFER_TARGET_COUNT] = {
        [BUFFER_ARRAY] = GL_ARRAY_BUFFER,
        [BUFFER_PIXEL_PACK] = GL_PIXEL_PACK_BUFFER,
        [BUFFER_PIXEL_UNPACK] = GL_PIXEL_UNPACK_BUFFER,
        [BUFFER_COPY_READ] = GL_COPY_READ_BUFFER,
        [BUFFER_COPY_WRITE] = GL_COPY_WRITE_BUFFER,
        [BUFFER_UNIFORM] = GL_UNIFORM_BUFFER,
        [BUFFER_TRANSFORM_FEEDBACK] = GL_TRANSFORM_FEEDBACK_BUFFER,
        [BUFFER_TEXTURE] = GL_TEXTURE_BUFFER,
        [BUFFER_DRAW_INDIRECT] = GL_DRAW_INDIRECT_BUFFER,
        [BUFFER_DISPATCH_INDIRECT] = GL_DISPATCH_INDIRECT_BUFFER,
        [BUFFER_PARAMETER] = GL_PARAMETER_BUFFER,
        [BUFFER_QUERY] = GL_QUERY_BUFFER,
        [BUFFER_SHADER_STORAGE] = GL_SHADER_STORAGE_BUFFER,
        [BUFFER_ATOMIC_COUNTER] = GL_ATOMIC_COUNTER_BUFFER,
    };
    if (target == GL_ELEMENT_ARRAY_BUFFER)
        return &ctx->vertex.vao->state.indices;
    for (unsigned i = 0; i < BUFFER_TARGET_COUNT; i++) {
        if (targets[i] == target)
            return &ctx->vertex.buffers[i];
    }
    api_bad_enum(ctx, "target", target);
    return NULL;
}

struct buffer *bound_buffer(struct context *ctx, GLenum target)
{
    struct buffer **binding = buffer_binding(ctx, target);
    if (binding && !*binding)
        api_error(ctx, GL_INVALID_OPERATION, "no buffer is bound to target %#x", target);
    return binding ? *binding : NULL;
}

struct buffer *named_buffer(struct context *ctx, GLuint name)
{
    struct buffer *buffer = names_find(&ctx->shared->buffers, name);
    REQUIRE_OR(NULL, buffer, GL_INVALID_OPERATION, "%u is not a buffer", name);
    return buffer;
}

void api_CreateBuffers(struct context *ctx, GLsizei n, GLuint *buffers)
{
    NAMES_CREATE(&ctx->shared->buffers, n, buffers, buffer_create(name));
}

void api_GenBuffers(struct context *ctx, GLsizei n, GLuint *buffers)
{
    names_generate(ctx, &ctx->shared->buffers, n, buffers);
}

bool buffer_bind(struct context *ctx, struct buffer **binding, GLuint name)
{
    if (buffer_name(*binding) == name && !(name && (*binding)->object.deleted))
        return true;
    if (!check_bindable(ctx, &ctx->shared->buffers, name))
        return false;

    struct buffer *buffer =
        name ? NAMES_ACQUIRE_OR_CREATE(&ctx->shared->buffers, name, buffer_create(name)) : NULL;
    REQUIRE_MEMORY_OR(false, buffer || !name);
    object_release((struct object *)*binding);
    *binding = buffer;
    return true;
}

void api_BindBuffer(struct context *ctx, GLenum target, GLuint buffer)
{
    struct buffer **binding = buffer_binding(ctx, target);
    if (binding)
        buffer_bind(ctx, binding, buffer);
}

void api_DeleteBuffers(struct context *ctx, GLsizei n, const GLuint *buffers)
{
    REQUIRE(n >= 0, GL_INVALID_VALUE, "n %d is negative", n);
    for (GLsizei i = 0; i < n; i++) {
        struct buffer *buffer = names_remove(&ctx->shared->buffers, buffers[i]);
        if (!buffer)
            continue;
        vertex_unbind_buffer(&ctx->vertex, buffer);
        buffer_ranges_unbind(ctx->vertex.transform_feedback->buffers, GLSL_MAX_FEEDBACK_BUFFERS, buffer);
        arrays_forget_buffer(&ctx->vertex.vao->state, buffer);
        arrays_changed(&ctx->vertex);
        buffer_end_write(ctx->device, buffer, &buffer->mapping.write);
        buffer_drop_mapping(buffer);
        object_release(&buffer->object);
    }
}

GLboolean api_IsBuffer(struct context *ctx, GLuint buffer)
{
    return names_find(&ctx->shared->buffers, buffer) != NULL;
}

static GLenum mapping_access(const struct context *ctx, GLbitfield flags)
{
    bool reads = flags & GL_MAP_READ_BIT, writes = flags & GL_MAP_WRITE_BIT;
    if (reads != writes)
        return reads ? GL_READ_ONLY : GL_WRITE_ONLY;
    return reads || ctx->offer.api == API_DESKTOP ? GL_READ_WRITE : GL_WRITE_ONLY;
}

/* False after an error. */
static bool get_parameter(struct context *ctx, const struct buffer *buffer, GLenum pname, GLint64 *value)
{
    const struct {
        GLenum pname;
        size_t value;
    } rows[] = {
        {GL_BUFFER_SIZE, buffer->size},
        {GL_BUFFER_USAGE, buffer->usage},
        {GL_BUFFER_ACCESS, mapping_access(ctx, buffer->mapping.flags)},
        {GL_BUFFER_MAPPED, buffer->mapping.pointer != NULL},
        {GL_BUFFER_ACCESS_FLAGS, buffer->mapping.flags},
        {GL_BUFFER_MAP_OFFSET, buffer->mapping.offset},
        {GL_BUFFER_MAP_LENGTH, buffer->mapping.length},
        {GL_BUFFER_IMMUTABLE_STORAGE, buffer->immutable},
        {GL_BUFFER_STORAGE_FLAGS, buffer->storage_flags},
    };
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
        if (rows[i].pname == pname) {
            *value = (GLint64)rows[i].value;
            return true;
        }
    }
    api_bad_enum(ctx, "pname", pname);
    return false;
}

void buffer_get_int64(struct context *ctx, const struct buffer *buffer, GLenum pname, GLint64 *params)
{
    get_parameter(ctx, buffer, pname, params);
}

void buffer_get_int(struct context *ctx, const struct buffer *buffer, GLenum pname, GLint *params)
{
    GLint64 value;
    if (get_parameter(ctx, buffer, pname, &value))
        *params = (GLint)MIN(value, INT32_MAX);
}

void buffer_get_pointer(struct context *ctx, const struct buffer *buffer, GLenum pname, void **params)
{
    REQUIRE_ENUM(pname == GL_BUFFER_MAP_POINTER, pname);
    *params = buffer->mapping.pointer;
}
