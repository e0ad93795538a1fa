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

/* The commands without an index set all viewports. Until one has had an index, the first stands for all. */

static struct viewport_box clamped_box(const struct context *ctx, struct viewport_box box)
{
    if (offer_has_viewport_arrays(&ctx->offer)) {
        box.x = CLAMP(box.x, -MAX_VIEWPORT_ORIGIN, MAX_VIEWPORT_ORIGIN - 1);
        box.y = CLAMP(box.y, -MAX_VIEWPORT_ORIGIN, MAX_VIEWPORT_ORIGIN - 1);
    }
    box.width = CLAMP(box.width, 0, MAX_VIEWPORT_SIZE);
    box.height = CLAMP(box.height, 0, MAX_VIEWPORT_SIZE);
    return box;
}

static struct depth_range clamped_range(double near, double far)
{
    return (struct depth_range){CLAMP(near, 0, 1), CLAMP(far, 0, 1)};
}

/* Copies a value to all elements of an array of MAX_VIEWPORTS. False if that certainly changes nothing. */
static ALWAYS_INLINE bool set_all(struct context *ctx, void *array, bool indexed, const void *value,
                                  size_t size)
{
    if (!indexed && memcmp(array, value, size) == 0)
        return false;
    for (size_t i = 0; i < MAX_VIEWPORTS; i++)
        memcpy((char *)array + i * size, value, size);
    ctx->dirty |= DIRTY_VIEWPORT;
    return true;
}

static bool set_viewports(struct context *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
    struct viewport_group *viewport = &ctx->state.viewport;
    const struct viewport_box box =
        clamped_box(ctx, (struct viewport_box){(float)x, (float)y, (float)width, (float)height});
    return set_all(ctx, viewport->boxes, viewport->indexed, &box, sizeof(box));
}

#define REQUIRE_SIZE(width, height) \
    REQUIRE(!((width) < 0 || (height) < 0), GL_INVALID_VALUE, "a width or a height is negative")

/*
 * Programs answer a resize with a new viewport. Asking for the size is a round trip, so it is skipped where
 * the viewport can be no such answer.
 */
static void look_for_resize(struct context *ctx, float width, float height)
{
    const struct surface *surface = ctx->draw_surface;
    if (surface && ctx->pixel.draw == &ctx->pixel.window &&
        (width != (float)surface->width || height != (float)surface->height))
        context_update_surfaces(ctx);
}

void api_Viewport(struct context *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
    REQUIRE_SIZE(width, height);
    if (set_viewports(ctx, x, y, width, height))
        look_for_resize(ctx, (float)width, (float)height);
}

void api_Scissor(struct context *ctx, GLint x, GLint y, GLsizei width, GLsizei height)
{
    REQUIRE_SIZE(width, height);
    const struct window_box box = {x, y, width, height};
    set_all(ctx, ctx->state.scissor.boxes, ctx->state.scissor.indexed, &box, sizeof(box));
}

void api_DepthRange(struct context *ctx, GLdouble n, GLdouble f)
{
    const struct depth_range range = clamped_range(n, f);
    if (set_all(ctx, ctx->state.viewport.ranges, ctx->state.viewport.indexed, &range, sizeof(range)))
        ctx->stale_banks |= BIT(BANK_DEPTH_RANGE);
}

void state_fit_window(struct context *ctx, int width, int height)
{
    set_viewports(ctx, 0, 0, width, height);
    api_Scissor(ctx, 0, 0, width, height);
}

#define REQUIRE_VIEWPORTS(first, count)                                                               \
    REQUIRE((count) >= 0 && (uint64_t)(first) + (uint64_t)(count) <= MAX_VIEWPORTS, GL_INVALID_VALUE, \
            "there are no %d viewports from index %u on", count, first)

void api_ViewportArrayv(struct context *ctx, GLuint first, GLsizei count, const GLfloat *v)
{
    struct viewport_group *viewport = &ctx->state.viewport;
    REQUIRE_VIEWPORTS(first, count);
    for (GLsizei i = 0; i < count; i++)
        REQUIRE_SIZE(v[4 * i + 2], v[4 * i + 3]);
    for (GLuint i = first; i < first + count; i++, v += 4) {
        const struct viewport_box box = clamped_box(ctx, (struct viewport_box){v[0], v[1], v[2], v[3]});
        if (!update_bytes(&viewport->boxes[i], &box, sizeof(box)))
            continue;
        SET_STATE(viewport->indexed, true, DIRTY_FRAGMENT);
        ctx->dirty |= DIRTY_VIEWPORT;
        if (i == 0)
            look_for_resize(ctx, box.width, box.height);
    }
}

void api_ScissorArrayv(struct context *ctx, GLuint first, GLsizei count, const GLint *v)
{
    struct scissor_group *scissor = &ctx->state.scissor;
    REQUIRE_VIEWPORTS(first, count);
    for (GLsizei i = 0; i < count; i++)
        REQUIRE_SIZE(v[4 * i + 2], v[4 * i + 3]);
    if (count && update_bytes(&scissor->boxes[first], v, count * sizeof(*scissor->boxes))) {
        scissor->indexed = true;
        ctx->dirty |= DIRTY_VIEWPORT;
    }
}

void api_DepthRangeArrayv(struct context *ctx, GLuint first, GLsizei count, const GLdouble *v)
{
    struct viewport_group *viewport = &ctx->state.viewport;
    REQUIRE_VIEWPORTS(first, count);
    for (GLsizei i = 0; i < count; i++, v += 2) {
        const struct depth_range range = clamped_range(v[0], v[1]);
        if (!update_bytes(&viewport->ranges[first + i], &range, sizeof(range)))
            continue;
        SET_STATE(viewport->indexed, true, DIRTY_FRAGMENT);
        ctx->dirty |= DIRTY_VIEWPORT;
        ctx->stale_banks |= BIT(BANK_DEPTH_RANGE);
    }
}

void api_DepthRangeArrayfvOES(struct context *ctx, GLuint first, GLsizei count, const GLfloat *v)
{
    REQUIRE_VIEWPORTS(first, count);
    for (GLuint i = first; i < first + count; i++, v += 2)
        api_DepthRangeArrayv(ctx, i, 1, (const GLdouble[]){v[0], v[1]});
}

bool state_is_viewport_query(const struct offer *offer, GLenum target)
{
    return offer_has_viewport_arrays(offer) &&
           enum_listed(target, ENUM_LIST(GL_VIEWPORT, GL_DEPTH_RANGE, GL_SCISSOR_BOX, GL_SCISSOR_TEST));
}

unsigned state_query_indexed_viewport(struct context *ctx, GLenum target, GLuint index, double values[4])
{
    REQUIRE_OR(0, index < MAX_VIEWPORTS, GL_INVALID_VALUE, "index %u is not below GL_MAX_VIEWPORTS", index);
    const struct viewport_box *box = &ctx->state.viewport.boxes[index];
    const struct window_box *scissor = &ctx->state.scissor.boxes[index];
    switch (target) {
    case GL_VIEWPORT:
        memcpy(values, (double[]){box->x, box->y, box->width, box->height}, sizeof(double[4]));
        return 4;
    case GL_SCISSOR_BOX:
        memcpy(values, (double[]){scissor->x, scissor->y, scissor->width, scissor->height},
               sizeof(double[4]));
        return 4;
    case GL_DEPTH_RANGE:
        values[0] = ctx->state.viewport.ranges[index].near;
        values[1] = ctx->state.viewport.ranges[index].far;
        return 2;
    default:
        values[0] = ctx->state.scissor.tests >> index & 1;
        return 1;
    }
}
