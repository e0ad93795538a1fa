/* Uniform blocks: their queries and bindings (OpenGL ES 3.0, section 2.12.6). */
#include "api/commands/program/program.h"

_Static_assert((int)GLSL_MAX_BLOCK_BINDINGS == (int)MAX_UNIFORM_BUFFER_BINDINGS,
               "a layout may name any binding point");

/* NULL after an error. */
static struct glsl_block *find_block(struct context *ctx, GLuint program, GLuint index)
{
    const struct program *object = program_find(ctx, program);
    if (!object)
        return NULL;
    const struct glsl_block_list *blocks = &program_last_link(object)->blocks;
    REQUIRE_OR(NULL, index < blocks->count, GL_INVALID_VALUE, "block index %u is not below the count of %zu",
               index, blocks->count);
    return &blocks->items[index];
}

GLuint api_GetUniformBlockIndex(struct context *ctx, GLuint program, const GLchar *uniformBlockName)
{
    const struct program *object = program_find(ctx, program);
    if (!object || !uniformBlockName)
        return GL_INVALID_INDEX;
    const struct glsl_block_list *blocks = &program_last_link(object)->blocks;
    size_t length = strlen(uniformBlockName);
    for (GLuint i = 0; i < blocks->count; i++) {
        const char *name = blocks->items[i].name;
        if (strncmp(name, uniformBlockName, length) == 0 &&
            (!name[length] || strcmp(name + length, "[0]") == 0))
            return i;
    }
    return GL_INVALID_INDEX;
}

void api_GetActiveUniformBlockName(struct context *ctx, GLuint program, GLuint uniformBlockIndex,
                                   GLsizei bufSize, GLsizei *length, GLchar *uniformBlockName)
{
    REQUIRE(bufSize >= 0, GL_INVALID_VALUE, "bufSize %d is negative", bufSize);
    const struct glsl_block *block = find_block(ctx, program, uniformBlockIndex);
    if (block)
        program_return_text(block->name, "", bufSize, length, uniformBlockName);
}

void api_GetActiveUniformBlockiv(struct context *ctx, GLuint program, GLuint uniformBlockIndex, GLenum pname,
                                 GLint *params)
{
    const struct glsl_block *block = find_block(ctx, program, uniformBlockIndex);
    if (!block)
        return;
    /* OpenGL 3.1 has the name for the geometry stage, though not the stage. */
    FOR_EACH_BIT(i, offer_stages(&ctx->offer) | BIT(STAGE_GEOMETRY)) {
        if (pname == stage_enums[i].references_block) {
            *params = block->stages >> i & 1;
            return;
        }
    }
    switch (pname) {
    case GL_UNIFORM_BLOCK_BINDING:
        *params = block->binding;
        break;
    case GL_UNIFORM_BLOCK_DATA_SIZE:
        *params = (GLint)block->size * 4;
        break;
    case GL_UNIFORM_BLOCK_NAME_LENGTH:
        *params = program_text_size(block->name);
        break;
    case GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS:
        *params = (GLint)block->uniform_count;
        break;
    case GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES:
        for (uint32_t i = 0; i < block->uniform_count; i++)
            params[i] = (GLint)(block->first_uniform + i);
        break;
    default:
        api_bad_enum(ctx, "pname", pname);
    }
}

void api_UniformBlockBinding(struct context *ctx, GLuint program, GLuint uniformBlockIndex,
                             GLuint uniformBlockBinding)
{
    struct glsl_block *block = find_block(ctx, program, uniformBlockIndex);
    if (!block)
        return;
    REQUIRE(uniformBlockBinding < MAX_UNIFORM_BUFFER_BINDINGS, GL_INVALID_VALUE,
            "there is no binding point %u", uniformBlockBinding);
    block->binding = uniformBlockBinding;
}
