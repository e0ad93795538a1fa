/* From eye space to the window: clip planes, clip control, viewport, depth range and scissor. */
#include "api/derive/validate.h"
#include "api/state/context.h"

void api_ClipPlane(struct context *ctx, GLenum plane, const GLdouble *equation)
{
    REQUIRE_ENUM(plane - GL_CLIP_PLANE0 < MAX_CLIP_PLANES, plane);
    double eye[4];
    matrix_transform_plane(state_matrix(&ctx->state, MATRIX_MODELVIEW), equation, eye);
    if (update_bytes(ctx->state.transform.clip_planes[plane - GL_CLIP_PLANE0], eye, sizeof(eye)))
        ctx->stale_banks |= BIT(BANK_CLIP_PLANES);
}

void api_GetClipPlane(struct context *ctx, GLenum plane, GLdouble *equation)
{
    REQUIRE_ENUM(plane - GL_CLIP_PLANE0 < MAX_CLIP_PLANES, plane);
    memcpy(equation, ctx->state.transform.clip_planes[plane - GL_CLIP_PLANE0], 4 * sizeof(*equation));
}

void api_ClipControl(struct context *ctx, GLenum origin, GLenum depth)
{
    REQUIRE_ENUM(origin == GL_LOWER_LEFT || origin == GL_UPPER_LEFT, origin);
    REQUIRE_ENUM(depth == GL_NEGATIVE_ONE_TO_ONE || depth == GL_ZERO_TO_ONE, depth);
    SET_STATE(ctx->state.transform.clip_origin, origin, DIRTY_VIEWPORT);
    SET_STATE(ctx->state.transform.clip_depth_mode, depth, DIRTY_VIEWPORT);
}

static bool set_box(struct context *ctx, struct window_box *box, struct window_box value)
{
    REQUIRE_OR(false, value.width >= 0 && value.height >= 0, GL_INVALID_VALUE,
               "width %d and height %d must not be negative", value.width, value.height);
    if (!update_bytes(box, &value, sizeof(value)))
        return false;
    ctx->dirty |= DIRTY_VIEWPORT;
    return true;
}

static struct window_box viewport_box(GLint x, GLint y, GLsizei width, GLsizei height)
{
    return (struct window_box){x, y, MIN(width, MAX_VIEWPORT_SIZE), MIN(height, MAX_VIEWPORT_SIZE)};
}

void api_Viewport(struct context *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
    if (!set_box(ctx, &ctx->state.viewport.box, viewport_box(x, y, width, height)))
        return;
    /*
     * Programs answer a resize with a new viewport. Asking for the size is a round trip, so it is skipped
     * where the viewport can be no such answer.
     */
    const struct surface *surface = ctx->draw_surface;
    if (surface && ctx->pixel.draw == &ctx->pixel.window &&
        (width != surface->width || height != surface->height))
        context_update_surfaces(ctx);
}

void api_Scissor(struct context *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
    set_box(ctx, &ctx->state.scissor.box, (struct window_box){x, y, width, height});
}

void api_DepthRange(struct context *ctx, GLdouble n, GLdouble f)
{
    struct viewport_group *viewport = &ctx->state.viewport;
    double near = CLAMP(n, 0, 1), far = CLAMP(f, 0, 1);
    if (near == viewport->near && far == viewport->far)
        return;
    viewport->near = near;
    viewport->far = far;
    ctx->dirty |= DIRTY_VIEWPORT;
    ctx->stale_banks |= BIT(BANK_DEPTH_RANGE);
}

void state_fit_window(struct context *ctx, int width, int height)
{
    set_box(ctx, &ctx->state.viewport.box, viewport_box(0, 0, width, height));
    set_box(ctx, &ctx->state.scissor.box, (struct window_box){0, 0, width, height});
}
