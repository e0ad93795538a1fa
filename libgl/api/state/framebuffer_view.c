/* From a framebuffer binding to its images. */
#include "api/state/context.h"

static const struct framebuffer *bound(const struct context *ctx, enum framebuffer_role role)
{
    return role == FRAMEBUFFER_DRAW ? ctx->pixel.draw : ctx->pixel.read;
}

static struct surface *bound_surface(const struct context *ctx, enum framebuffer_role role)
{
    return role == FRAMEBUFFER_DRAW ? ctx->draw_surface : ctx->read_surface;
}

unsigned window_buffers_named(GLenum buffer)
{
    switch (buffer) {
    case GL_FRONT:
    case GL_FRONT_LEFT:
        return BIT(SURFACE_FRONT);
    case GL_BACK:
    case GL_BACK_LEFT:
        return BIT(SURFACE_BACK);
    case GL_LEFT:
    case GL_FRONT_AND_BACK:
        return BIT(SURFACE_FRONT) | BIT(SURFACE_BACK);
    default:
        return 0;
    }
}

unsigned window_buffers_present(const struct surface *surface)
{
    return !surface ? 0 : BIT(SURFACE_FRONT) | (surface->format.double_buffered ? BIT(SURFACE_BACK) : 0);
}

const struct internal_format *window_format(const struct context *ctx, const struct surface *surface,
                                            enum attachment attachment)
{
    static const GLenum depth_names[FORMAT_COUNT] = {
        [FORMAT_DEPTH16] = GL_DEPTH_COMPONENT16,
        [FORMAT_DEPTH24] = GL_DEPTH_COMPONENT24,
        [FORMAT_DEPTH32] = GL_DEPTH_COMPONENT32,
    };
    static const GLenum linear_names[SURFACE_PRECISION_COUNT][2] = {
        [SURFACE_8_BITS] = {GL_RGB8, GL_RGBA8},
        [SURFACE_10_BITS] = {GL_RGB10, GL_RGB10_A2},
        [SURFACE_HALF_FLOAT] = {GL_RGB16F, GL_RGBA16F},
    };
    static const GLenum srgb_names[2] = {GL_SRGB8, GL_SRGB8_ALPHA8};

    if (!surface)
        return NULL;
    const struct surface_format *format = &surface->format;
    bool has_switch = ctx->offer.api == API_DESKTOP;
    bool srgb =
        format->encoding == SURFACE_SRGB || (format->encoding == SURFACE_SRGB_IF_SWITCHED && has_switch);
    GLenum name = attachment == ATTACHMENT_DEPTH     ? depth_names[format->depth]
                  : attachment == ATTACHMENT_STENCIL ? (format->stencil ? GL_STENCIL_INDEX8 : GL_NONE)
                  : srgb                             ? srgb_names[format->alpha]
                                                     : linear_names[format->precision][format->alpha];
    return internal_format_find(name, INTERNAL_GL_RENDERBUFFER);
}

static GLenum find_status(const struct context *ctx, enum framebuffer_role role,
                          struct framebuffer_view *view)
{
    const struct surface *surface = bound_surface(ctx, role);

    memset(view, 0, sizeof(*view));
    if (!framebuffer_is_window(bound(ctx, role)))
        return framebuffer_object_status(bound(ctx, role), &ctx->offer, view);
    if (!surface)
        return GL_FRAMEBUFFER_UNDEFINED;
    view->samples = MAX(surface->format.samples, 1);
    return GL_FRAMEBUFFER_COMPLETE;
}

GLenum framebuffer_status(const struct context *ctx, enum framebuffer_role role)
{
    struct framebuffer_view view;
    return find_status(ctx, role, &view);
}

unsigned framebuffer_samples(const struct context *ctx, enum framebuffer_role role)
{
    struct framebuffer_view view;
    return find_status(ctx, role, &view) == GL_FRAMEBUFFER_COMPLETE ? view.samples : 0;
}

/* The draw buffers, or the one read buffer. */
static const GLenum *selected_buffers(const struct framebuffer *framebuffer, enum framebuffer_role role,
                                      unsigned *count)
{
    *count = role == FRAMEBUFFER_DRAW ? MAX_COLOR_BUFFERS : 1;
    return role == FRAMEBUFFER_DRAW ? framebuffer->draw_buffers : &framebuffer->read_buffer;
}

static const struct internal_format *selected_picture(const struct framebuffer *framebuffer, GLenum buffer,
                                                      struct picture *picture)
{
    if (buffer == GL_NONE)
        return NULL;
    return attachment_picture(&framebuffer->points[ATTACHMENT_COLOR + buffer - GL_COLOR_ATTACHMENT0],
                              picture);
}

static void view_attachments(const struct framebuffer *framebuffer, enum framebuffer_role role,
                             GLbitfield buffers, struct framebuffer_view *view)
{
    struct picture picture;
    unsigned count;
    const GLenum *selected = selected_buffers(framebuffer, role, &count);

    if (buffers & GL_DEPTH_BUFFER_BIT && attachment_picture(&framebuffer->points[ATTACHMENT_DEPTH], &picture))
        view->depth = picture.image;
    if (buffers & GL_STENCIL_BUFFER_BIT &&
        attachment_picture(&framebuffer->points[ATTACHMENT_STENCIL], &picture))
        view->stencil = picture.stencil;
    for (unsigned i = 0; buffers & GL_COLOR_BUFFER_BIT && i < count; i++) {
        const struct internal_format *format = selected_picture(framebuffer, selected[i], &picture);
        if (!format)
            continue;
        view->formats[view->color_count] = format;
        view->outputs[view->color_count] = i;
        view->colors[view->color_count++] = picture;
    }
}

static void flip_image(struct image *image, int height)
{
    if (!image->pixels)
        return;
    image->pixels = image_pixel(image, 0, height - 1, 0);
    image->row_stride = -image->row_stride;
    image->height = height;
}

static void flip_view(struct framebuffer_view *view)
{
    flip_image(&view->depth, view->height);
    flip_image(&view->stencil, view->height);
    for (unsigned i = 0; i < view->color_count; i++)
        flip_image(&view->colors[i].image, view->height);
}

static bool take_image(struct image *to, const struct image *image)
{
    if (image)
        *to = *image;
    return image;
}

static bool view_window(struct context *ctx, enum framebuffer_role role, GLbitfield buffers,
                        struct framebuffer_view *view)
{
    struct surface *surface = bound_surface(ctx, role);
    const struct surface_format *format = &surface->format;
    unsigned count;
    const GLenum *selected = selected_buffers(&ctx->pixel.window, role, &count);

    ctx->used_surface = true;
    surface_refresh(surface);
    view->width = surface->width;
    view->height = surface->height;
    if (buffers & GL_DEPTH_BUFFER_BIT && format->depth && !take_image(&view->depth, surface_depth(surface)))
        return false;
    if (buffers & GL_STENCIL_BUFFER_BIT && format->stencil &&
        !take_image(&view->stencil, surface_stencil(surface)))
        return false;

    for (unsigned i = 0; buffers & GL_COLOR_BUFFER_BIT && i < count; i++) {
        FOR_EACH_BIT(buffer, window_buffers_named(selected[i]) & window_buffers_present(surface)) {
            struct picture *picture = &view->colors[view->color_count];
            view->formats[view->color_count] = window_format(ctx, surface, ATTACHMENT_COLOR);
            *picture = internal_format_picture(view->formats[view->color_count]);
            if (!take_image(&picture->image,
                            surface_color(surface, ctx->device, buffer, role == FRAMEBUFFER_DRAW)))
                return false;

            view->has_front |= buffer == SURFACE_FRONT;
            view->outputs[view->color_count++] = i;
            if (role == FRAMEBUFFER_READ)
                break;
        }
    }
    return true;
}

bool framebuffer_view(struct context *ctx, enum framebuffer_role role, GLbitfield buffers,
                      struct framebuffer_view *view)
{
    GLenum status = find_status(ctx, role, view);
    REQUIRE_OR(false, status == GL_FRAMEBUFFER_COMPLETE, GL_INVALID_FRAMEBUFFER_OPERATION,
               "the %s framebuffer is incomplete, with status 0x%04x",
               role == FRAMEBUFFER_DRAW ? "draw" : "read", status);

    if (framebuffer_is_window(bound(ctx, role)))
        REQUIRE_MEMORY_OR(false, view_window(ctx, role, buffers, view));
    else
        view_attachments(bound(ctx, role), role, buffers, view);
    if (bound(ctx, role)->parameters.flip_y)
        flip_view(view);
    if (role == FRAMEBUFFER_DRAW)
        ctx->pixel.front_drawn |= view->has_front;
    return true;
}

struct rect framebuffer_scissored(const struct context *ctx, int width, int height)
{
    const struct window_box *box = &ctx->state.scissor.boxes[0];
    if (!(ctx->state.scissor.tests & 1))
        return (struct rect){0, 0, width, height};
    return rect_within(box->x, box->y, box->width, box->height, width, height);
}

const struct internal_format *framebuffer_format(const struct context *ctx, enum framebuffer_role role,
                                                 enum attachment attachment)
{
    const struct framebuffer *framebuffer = bound(ctx, role);
    const struct internal_format *format = NULL;
    struct picture picture;
    unsigned count;
    const GLenum *selected = selected_buffers(framebuffer, role, &count);

    if (framebuffer_is_window(framebuffer))
        return window_format(ctx, bound_surface(ctx, role), attachment);
    if (attachment != ATTACHMENT_COLOR)
        return attachment_picture(&framebuffer->points[attachment], &picture);
    for (unsigned i = 0; i < count && !format; i++)
        format = selected_picture(framebuffer, selected[i], &picture);
    return format;
}

const struct internal_format *framebuffer_draw_buffer_format(const struct context *ctx, unsigned index)
{
    const struct framebuffer *framebuffer = bound(ctx, FRAMEBUFFER_DRAW);
    struct picture picture;

    return framebuffer_is_window(framebuffer)
               ? framebuffer_format(ctx, FRAMEBUFFER_DRAW, ATTACHMENT_COLOR)
               : selected_picture(framebuffer, framebuffer->draw_buffers[index], &picture);
}

bool pixel_clamps(struct context *ctx, enum clamp_stage stage)
{
    const enum framebuffer_role role = stage == CLAMP_READ ? FRAMEBUFFER_READ : FRAMEBUFFER_DRAW;

    if (ctx->pixel.clamps[stage] != GL_FIXED_ONLY)
        return ctx->pixel.clamps[stage];
    if (framebuffer_is_window(bound(ctx, role)))
        return true;
    struct framebuffer_view view = {0};
    view_attachments(bound(ctx, role), role, GL_COLOR_BUFFER_BIT, &view);
    return !framebuffer_view_has_floats(&view);
}

bool framebuffer_view_has_floats(const struct framebuffer_view *view)
{
    for (unsigned i = 0; i < view->color_count; i++) {
        if (picture_is_floating_point(&view->colors[i]))
            return true;
    }
    return false;
}
