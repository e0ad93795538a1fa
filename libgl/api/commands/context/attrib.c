/* glPushAttrib and glPushClientAttrib (OpenGL 2.1, section 6.1.14). */
#include "api/state/attrib.h"

#include <stdlib.h>

#include "api/commands/get/enable.h"
#include "api/state/context.h"

enum { MAX_PARTS = 4 };

struct attrib_part {
    GLbitfield groups;
    void *(*save)(struct context *ctx, GLbitfield mask);
    void (*restore)(struct context *ctx, const void *saved, GLbitfield mask);
    void (*free)(void *saved);
};

static const struct attrib_part server_parts[MAX_PARTS] = {
    {STATE_ATTRIB_GROUPS, state_attrib_save, state_attrib_restore, free},
    {VERTEX_ATTRIB_GROUPS, vertex_attrib_save, vertex_attrib_restore, free},
    {TEXTURE_ATTRIB_GROUPS, texture_attrib_save, texture_attrib_restore, texture_attrib_free},
    {PIXEL_ATTRIB_GROUPS, pixel_attrib_save, pixel_attrib_restore, pixel_attrib_free},
};

static const struct attrib_part client_parts[MAX_PARTS] = {
    {GL_CLIENT_VERTEX_ARRAY_BIT, vertex_client_attrib_save, vertex_client_attrib_restore,
     vertex_client_attrib_free},
    {GL_CLIENT_PIXEL_STORE_BIT, pixel_client_attrib_save, pixel_client_attrib_restore,
     pixel_client_attrib_free},
};

struct attrib_frame {
    const struct attrib_part *parts;
    GLbitfield mask;
    void *saved[MAX_PARTS];
    struct saved_enables enables;
};

static void frame_free(struct attrib_frame *frame)
{
    for (size_t i = 0; i < MAX_PARTS; i++) {
        if (frame->saved[i])
            frame->parts[i].free(frame->saved[i]);
    }
    free(frame);
}

static struct attrib_frame *frame_save(struct context *ctx, const struct attrib_part *parts, GLbitfield mask)
{
    struct attrib_frame *frame = malloc(sizeof(*frame));
    if (!frame)
        return NULL;
    *frame = (struct attrib_frame){.parts = parts, .mask = mask};
    if (parts == server_parts)
        enables_save(ctx, &frame->enables, mask);
    for (size_t i = 0; i < MAX_PARTS; i++) {
        if (!(parts[i].groups & mask))
            continue;
        frame->saved[i] = parts[i].save(ctx, mask);
        if (!frame->saved[i]) {
            frame_free(frame);
            return NULL;
        }
    }
    return frame;
}

static void frame_restore_and_free(struct context *ctx, struct attrib_frame *frame)
{
    /* These come first, since a change of GL_COLOR_MATERIAL writes to the materials. */
    if (frame->parts == server_parts)
        enables_restore(ctx, &frame->enables, frame->mask);
    for (size_t i = 0; i < MAX_PARTS; i++) {
        if (frame->saved[i])
            frame->parts[i].restore(ctx, frame->saved[i], frame->mask);
    }
    frame_free(frame);
}

static void push(struct context *ctx, struct attrib_stack *stack, const struct attrib_part *parts,
                 GLbitfield mask)
{
    REQUIRE(stack->depth < MAX_ATTRIB_STACK_DEPTH, GL_STACK_OVERFLOW, "the attribute stack is full");
    struct attrib_frame *frame = frame_save(ctx, parts, mask);
    REQUIRE_MEMORY(frame);
    stack->frames[stack->depth++] = frame;
}

static void pop(struct context *ctx, struct attrib_stack *stack)
{
    REQUIRE(stack->depth > 0, GL_STACK_UNDERFLOW, "the attribute stack is empty");
    frame_restore_and_free(ctx, stack->frames[--stack->depth]);
}

void api_PushAttrib(struct context *ctx, GLbitfield mask)
{
    push(ctx, &ctx->attrib_stack, server_parts, mask);
}

void api_PopAttrib(struct context *ctx)
{
    pop(ctx, &ctx->attrib_stack);
}

void api_PushClientAttrib(struct context *ctx, GLbitfield mask)
{
    push(ctx, &ctx->client_attrib_stack, client_parts, mask);
}

void api_PopClientAttrib(struct context *ctx)
{
    pop(ctx, &ctx->client_attrib_stack);
}

bool attrib_copy(struct context *to, struct context *from, GLbitfield mask)
{
    struct attrib_frame *frame = frame_save(from, server_parts, mask);
    if (!frame)
        return false;
    frame_restore_and_free(to, frame);
    return true;
}

static void stack_destroy(struct attrib_stack *stack)
{
    while (stack->depth > 0)
        frame_free(stack->frames[--stack->depth]);
}

void attrib_stacks_destroy(struct context *ctx)
{
    stack_destroy(&ctx->attrib_stack);
    stack_destroy(&ctx->client_attrib_stack);
}
