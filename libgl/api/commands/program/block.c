/* Uniform blocks: their queries, bindings, and the copies that draws read (ES 3.0, section 2.12.6). */
#include "api/objects/program.h"
#include "base/array.h"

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
    case GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER:
        *params = block->stages >> STAGE_VERTEX & 1;
        break;
    case GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER:
        *params = block->stages >> STAGE_FRAGMENT & 1;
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

/* New room is zeroed, as buffers are compared with what it holds. */
bool program_reserve_bank(struct program_state *state, const struct glsl_program *executable)
{
    size_t before = state->bank_capacity;
    if (!ARRAY_RESERVE(state->bank, state->bank_capacity, executable->value_count + executable->block_words))
        return false;
    memset(state->bank + before, 0, (state->bank_capacity - before) * sizeof(*state->bank));
    return true;
}

/* What a range lacks reads as zeros. True if the copy has changed. */
static bool update_copy(struct device *device, uint8_t *copy, size_t size, const struct buffer_range *range)
{
    size_t present = MIN(buffer_range_bytes(range), size);
    bool changed = present && update_bytes(copy, buffer_read(device, range->buffer, range->offset), present);
    uint8_t leftovers = 0;
    for (size_t i = present; i < size; i++) {
        leftovers |= copy[i];
        copy[i] = 0;
    }
    return changed || leftovers;
}

void program_update_blocks(struct context *ctx)
{
    const struct glsl_block_list *blocks = &ctx->program.executable->blocks;
    for (const struct glsl_block *block = blocks->items; block < blocks->items + blocks->count; block++)
        if (block->read &&
            update_copy(ctx->device, (uint8_t *)(ctx->program.bank + block->word),
                        block->size * sizeof(uint32_t), &ctx->vertex.uniform_buffers[block->binding]))
            ctx->stale_banks |= BIT(BANK_SHADER);
}
