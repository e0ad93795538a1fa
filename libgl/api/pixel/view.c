/* From a framebuffer binding to its images: completeness, and what queries report about them. */
#include "api/context.h"
#include "api/texture/object.h"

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

const struct internal_format *window_format(const struct surface *surface, enum attachment attachment)
{
    static const GLenum depth_names[FORMAT_COUNT] = {
        [FORMAT_DEPTH16] = GL_DEPTH_COMPONENT16,
        [FORMAT_DEPTH24] = GL_DEPTH_COMPONENT24,
        [FORMAT_DEPTH32] = GL_DEPTH_COMPONENT32,
    };
    static const GLenum color_names[2][2] = {{GL_RGB8, GL_RGBA8}, {GL_SRGB8, GL_SRGB8_ALPHA8}};

    if (!surface)
        return NULL;
    const struct surface_format *format = &surface->format;
    GLenum name = attachment == ATTACHMENT_DEPTH     ? depth_names[format->depth]
                  : attachment == ATTACHMENT_STENCIL ? (format->stencil ? GL_STENCIL_INDEX8 : GL_NONE)
                                                     : color_names[format->srgb_capable][format->alpha];
    return internal_format_find(name, INTERNAL_GL_RENDERBUFFER);
}

static bool suits(const struct internal_format *format, enum attachment attachment, enum api api)
{
    return attachment == ATTACHMENT_DEPTH     ? internal_format_has_depth(format)
           : attachment == ATTACHMENT_STENCIL ? internal_format_has_stencil(format)
                                              : internal_format_color_renderable(format, api);
}

static bool has_fixed_locations(const struct attachment_point *point)
{
    return point->object->type != GL_TEXTURE ||
           !texture_image((const struct texture *)point->object, point->face, point->level)
                ->shape.loose_locations;
}

/*
 * Also finds the view's size and samples. As ARB_ES2_compatibility says, draw and read buffers may name empty
 * attachment points.
 */
static GLenum check_complete(const struct framebuffer *framebuffer, enum api api,
                             struct framebuffer_view *view)
{
    GLenum status = GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT;
    bool fixed_locations = true;

    for (unsigned i = 0; i < ATTACHMENT_COUNT; i++) {
        if (!framebuffer->points[i].object)
            continue;
        struct picture picture;
        const struct internal_format *format = attachment_picture(&framebuffer->points[i], &picture);
        if (!format || !suits(format, i, api))
            return GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT;

        const struct image *image = i == ATTACHMENT_STENCIL ? &picture.stencil : &picture.image;
        if (status == GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT) {
            status = GL_FRAMEBUFFER_COMPLETE;
            view->width = image->width;
            view->height = image->height;
            view->samples = image->samples;
            fixed_locations = has_fixed_locations(&framebuffer->points[i]);
        } else if (image->samples != view->samples ||
                   has_fixed_locations(&framebuffer->points[i]) != fixed_locations) {
            status = GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE;
        } else if (api != API_GL && (image->width != view->width || image->height != view->height)) {
            status = GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT;
        }
        view->width = MIN(view->width, image->width);
        view->height = MIN(view->height, image->height);
    }
    return status;
}

static GLenum find_status(const struct context *ctx, enum framebuffer_role role,
                          struct framebuffer_view *view)
{
    const struct surface *surface = bound_surface(ctx, role);

    memset(view, 0, sizeof(*view));
    if (!framebuffer_is_window(bound(ctx, role)))
        return check_complete(bound(ctx, role), ctx->api, view);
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

/* The draw buffers, or the one read buffer. */
static const GLenum *selected_buffers(const struct framebuffer *framebuffer, enum framebuffer_role role,
                                      unsigned *count)
{
    *count = role == FRAMEBUFFER_DRAW ? MAX_COLOR_BUFFERS : 1;
    return role == FRAMEBUFFER_DRAW ? framebuffer->draw_buffers : &framebuffer->read_buffer;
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
        if (selected[i] == GL_NONE ||
            !attachment_picture(&framebuffer->points[ATTACHMENT_COLOR + selected[i] - GL_COLOR_ATTACHMENT0],
                                &picture))
            continue;
        view->outputs[view->color_count] = i;
        view->colors[view->color_count++] = picture;
    }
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
            if (!take_image(&picture->image, surface_color(surface, ctx, buffer, role == FRAMEBUFFER_DRAW)))
                return false;
            picture->base = format->alpha ? BASE_RGBA : BASE_RGB;
            picture->srgb = format->srgb_capable;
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
    if (role == FRAMEBUFFER_DRAW)
        ctx->pixel.front_drawn |= view->has_front;
    return true;
}

struct rect framebuffer_scissored(const struct context *ctx, int width, int height)
{
    const struct window_box *box = &ctx->state.scissor.box;
    if (!ctx->state.scissor.test)
        return (struct rect){0, 0, width, height};
    return rect_within(box->x, box->y, box->width, box->height, width, height);
}

/* For ATTACHMENT_COLOR, the format of the first selected buffer that exists. NULL without one. */
static const struct internal_format *find_format(const struct context *ctx, enum framebuffer_role role,
                                                 enum attachment attachment)
{
    const struct framebuffer *framebuffer = bound(ctx, role);
    const struct internal_format *format = NULL;
    struct picture picture;
    unsigned count;
    const GLenum *selected = selected_buffers(framebuffer, role, &count);

    if (framebuffer_is_window(framebuffer))
        return window_format(bound_surface(ctx, role), attachment);
    if (attachment != ATTACHMENT_COLOR)
        return attachment_picture(&framebuffer->points[attachment], &picture);
    for (unsigned i = 0; i < count && !format; i++) {
        if (selected[i] != GL_NONE)
            format = attachment_picture(
                &framebuffer->points[ATTACHMENT_COLOR + selected[i] - GL_COLOR_ATTACHMENT0], &picture);
    }
    return format;
}

unsigned pixel_draw_bits(struct context *ctx, GLenum channel)
{
    enum attachment attachment = channel == GL_DEPTH     ? ATTACHMENT_DEPTH
                                 : channel == GL_STENCIL ? ATTACHMENT_STENCIL
                                                         : ATTACHMENT_COLOR;
    const struct internal_format *format = find_format(ctx, FRAMEBUFFER_DRAW, attachment);
    return format ? internal_format_bits(format, channel) : 0;
}

unsigned pixel_draw_samples(struct context *ctx)
{
    struct framebuffer_view view;
    return find_status(ctx, FRAMEBUFFER_DRAW, &view) == GL_FRAMEBUFFER_COMPLETE && view.samples > 1
               ? view.samples
               : 0;
}

unsigned pixel_accum_bits(const struct context *ctx)
{
    enum { REPORTED_BITS = 16 };
    return framebuffer_is_window(ctx->pixel.draw) && ctx->draw_surface && ctx->draw_surface->format.accum
               ? REPORTED_BITS
               : 0;
}

bool pixel_draw_srgb_capable(struct context *ctx)
{
    const struct internal_format *format = find_format(ctx, FRAMEBUFFER_DRAW, ATTACHMENT_COLOR);
    return format && format->flags & INTERNAL_SRGB;
}

GLenum pixel_draw_component_type(struct context *ctx)
{
    const struct internal_format *format = find_format(ctx, FRAMEBUFFER_DRAW, ATTACHMENT_COLOR);
    return format ? internal_format_component_type(format) : GL_NONE;
}

bool pixel_clamps(struct context *ctx, enum clamp_stage stage)
{
    const enum framebuffer_role role = stage == CLAMP_READ ? FRAMEBUFFER_READ : FRAMEBUFFER_DRAW;
    struct framebuffer_view view = {0};

    if (ctx->pixel.clamps[stage] != GL_FIXED_ONLY)
        return ctx->pixel.clamps[stage];
    if (!framebuffer_is_window(bound(ctx, role)))
        view_attachments(bound(ctx, role), role, GL_COLOR_BUFFER_BIT, &view);
    return !framebuffer_view_has_floats(&view);
}

bool framebuffer_view_has_floats(const struct framebuffer_view *view)
{
    for (unsigned i = 0; i < view->color_count; i++) {
        if (format_table[view->colors[i].image.format].type == CHANNEL_FLOAT)
            return true;
    }
    return false;
}

bool pixel_query_signed_components(struct context *ctx, UNUSED GLenum pname, struct query_value *value)
{
    const struct internal_format *format = find_format(ctx, FRAMEBUFFER_DRAW, ATTACHMENT_COLOR);
    bool is_signed = format && format_table[format->storage].type == CHANNEL_FLOAT &&
                     format->range != RANGE_NOT_NEGATIVE && format->range != RANGE_UINT;

    value->count = 4;
    for (unsigned c = 0; c < 4; c++)
        value->values[c] = is_signed && format_base_swizzle[format->base][c] <= SWIZZLE_A;
    return true;
}

/* The pair that glReadPixels can serve by copying. */
bool pixel_query_read_format(struct context *ctx, GLenum pname, struct query_value *value)
{
    static const GLenum types[FORMAT_COUNT] = {
        [FORMAT_BGRA8] = GL_UNSIGNED_BYTE,
        [FORMAT_RGBA16] = GL_UNSIGNED_SHORT,
        [FORMAT_RGBA16F] = GL_HALF_FLOAT,
        [FORMAT_RGBA32F] = GL_FLOAT,
    };
    const struct internal_format *format = find_format(ctx, FRAMEBUFFER_READ, ATTACHMENT_COLOR);

    REQUIRE_OR(false, format && framebuffer_status(ctx, FRAMEBUFFER_READ) == GL_FRAMEBUFFER_COMPLETE,
               GL_INVALID_OPERATION, "the read framebuffer is incomplete or has no colour buffer");
    value->count = 1;
    if (internal_format_is_integer(format))
        value->values[0] = pname == GL_IMPLEMENTATION_COLOR_READ_TYPE ? internal_format_component_type(format)
                                                                      : GL_RGBA_INTEGER;
    else if (pname == GL_IMPLEMENTATION_COLOR_READ_TYPE)
        value->values[0] =
            ctx->api != API_GL && format->storage != FORMAT_BGRA8 ? GL_FLOAT : types[format->storage];
    else
        value->values[0] = format->storage == FORMAT_BGRA8 ? GL_BGRA : GL_RGBA;
    return true;
}
