/* Selection (OpenGL 2.1, section 5.2). */
#include "api/state/render_mode.h"

static void write_word(struct selection_state *selection, GLuint word)
{
    if (selection->count < (size_t)selection->size)
        selection->buffer[selection->count] = word;
    selection->count++;
}

static void write_hit(struct selection_state *selection)
{
    if (!selection->hit)
        return;
    write_word(selection, selection->depth);
    write_word(selection, (GLuint)(selection->nearest * UINT32_MAX + 0.5));
    write_word(selection, (GLuint)(selection->farthest * UINT32_MAX + 0.5));
    for (unsigned i = 0; i < selection->depth; i++)
        write_word(selection, selection->names[i]);
    selection->hits++;
    selection->hit = false;
}

GLint selection_finish(struct selection_state *selection)
{
    write_hit(selection);
    GLint result = selection->count > (size_t)selection->size ? -1 : (GLint)selection->hits;
    selection->count = selection->hits = selection->depth = 0;
    return result;
}

void api_SelectBuffer(struct context *ctx, GLsizei size, GLuint *buffer)
{
    REQUIRE(size >= 0, GL_INVALID_VALUE, "size %d is negative", size);
    REQUIRE(buffer || !size, GL_INVALID_VALUE, "buffer is NULL");
    REQUIRE(ctx->vertex.render_mode != GL_SELECT, GL_INVALID_OPERATION, "the render mode is GL_SELECT");
    ctx->vertex.selection.buffer = buffer;
    ctx->vertex.selection.size = size;
    ctx->vertex.selection.has_buffer = true;
}

/* NULL in the other render modes, which ignore the name stack's commands. */
static struct selection_state *selecting(struct context *ctx)
{
    return ctx->vertex.render_mode == GL_SELECT ? &ctx->vertex.selection : NULL;
}

void api_InitNames(struct context *ctx)
{
    struct selection_state *selection = selecting(ctx);
    if (!selection)
        return;
    write_hit(selection);
    selection->depth = 0;
}

void api_LoadName(struct context *ctx, GLuint name)
{
    struct selection_state *selection = selecting(ctx);
    if (!selection)
        return;
    REQUIRE(selection->depth, GL_INVALID_OPERATION, "the name stack is empty");
    write_hit(selection);
    selection->names[selection->depth - 1] = name;
}

void api_PushName(struct context *ctx, GLuint name)
{
    struct selection_state *selection = selecting(ctx);
    if (!selection)
        return;
    REQUIRE(selection->depth < MAX_NAME_STACK_DEPTH, GL_STACK_OVERFLOW, "the name stack is full");
    write_hit(selection);
    selection->names[selection->depth++] = name;
}

void api_PopName(struct context *ctx)
{
    struct selection_state *selection = selecting(ctx);
    if (!selection)
        return;
    REQUIRE(selection->depth, GL_STACK_UNDERFLOW, "the name stack is empty");
    write_hit(selection);
    selection->depth--;
}
