/* glGetFramebufferAttachmentParameteriv. */
#include "api/base/translate.h"
#include "api/commands/framebuffer/functions.h"
#include "api/objects/texture.h"
#include "api/state/context.h"

/* An attachment as queries see it. */
struct attached {
    GLenum type;
    const struct attachment_point *point; /* NULL in a window */
    const struct internal_format *format; /* or NULL */
};

static bool find_window_attached(struct context *ctx, GLenum target, GLenum attachment,
                                 struct attached *attached)
{
    const struct surface *surface = target == GL_READ_FRAMEBUFFER ? ctx->read_surface : ctx->draw_surface;
    const bool es_back = attachment == GL_BACK && (ctx->offer.api == API_ES || ctx->offer.has.GL_4_5);
    const bool color = es_back || (ctx->offer.api == API_DESKTOP && attachment >= GL_FRONT_LEFT &&
                                   attachment <= GL_BACK_RIGHT);

    REQUIRE_OR(false, !offer_is_early_es(&ctx->offer), GL_INVALID_OPERATION,
               "no framebuffer object is bound");
    REQUIRE_ENUM_OR(false, color || attachment == GL_DEPTH || attachment == GL_STENCIL, attachment);
    if (!color)
        attached->format =
            window_format(ctx, surface, attachment == GL_DEPTH ? ATTACHMENT_DEPTH : ATTACHMENT_STENCIL);
    else if (es_back || window_buffers_named(attachment) & window_buffers_present(surface))
        attached->format = window_format(ctx, surface, ATTACHMENT_COLOR);
    attached->type = attached->format ? GL_FRAMEBUFFER_DEFAULT : GL_NONE;
    return true;
}

static bool find_attached(struct context *ctx, const struct framebuffer *framebuffer, GLenum attachment,
                          struct attached *attached)
{
    unsigned points = attachment_points_named(ctx, attachment);
    if (!points)
        return false;
    const struct attachment_point *point = &framebuffer->points[__builtin_ctz(points)];
    REQUIRE_OR(false,
               attachment != GL_DEPTH_STENCIL_ATTACHMENT ||
                   point->object == framebuffer->points[ATTACHMENT_STENCIL].object,
               GL_INVALID_OPERATION, "different objects are attached for depth and for stencil");

    struct picture picture;
    *attached = (struct attached){point->object ? point->object->type : GL_NONE, point,
                                  attachment_picture(point, &picture)};
    return true;
}

static bool query_texture_point(const struct attachment_point *point, GLenum pname, GLint *value)
{
    bool cube = ((const struct texture *)point->object)->target == SAMPLER_CUBE && !point->layered;

    if (pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL)
        *value = point->level;
    else if (pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE)
        *value = cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + point->face : 0;
    else if (pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER)
        *value = point->slice;
    else if (pname == GL_FRAMEBUFFER_ATTACHMENT_LAYERED)
        *value = point->layered;
    else
        return false;
    return true;
}

/* clang-format off */
TRANSLATION(size_query,
    MEANS(GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE,     GL_RED)
    MEANS(GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE,   GL_GREEN)
    MEANS(GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE,    GL_BLUE)
    MEANS(GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE,   GL_ALPHA)
    MEANS(GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE,   GL_DEPTH)
    MEANS(GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, GL_STENCIL))
/* clang-format on */

/* `stencil_type` is GL_NONE unless the query is about stencil. */
static bool query_format(const struct internal_format *format, GLenum stencil_type, GLenum pname,
                         GLint *value)
{
    if (translate_size_query(pname) >= 0)
        *value = format ? internal_format_bits(format, translate_size_query(pname)) : 0;
    else if (pname == GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING)
        *value = format && internal_format_is_srgb(format) ? GL_SRGB : GL_LINEAR;
    else if (pname != GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)
        return false;
    else if (!format || stencil_type)
        *value = format ? stencil_type : GL_NONE;
    else
        *value = internal_format_component_type(format);
    return true;
}

void framebuffer_get_attachment(struct context *ctx, const struct framebuffer *framebuffer, GLenum target,
                                GLenum attachment, GLenum pname, GLint *params)
{
    const bool es2 = offer_is_early_es(&ctx->offer);
    struct attached attached = {0};

    if (framebuffer_is_window(framebuffer) ? !find_window_attached(ctx, target, attachment, &attached)
                                           : !find_attached(ctx, framebuffer, attachment, &attached))
        return;
    if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) {
        *params = attached.type;
        return;
    }
    const struct object *object = attached.point ? attached.point->object : NULL;
    if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME && (object || (attached.type == GL_NONE && !es2))) {
        *params = object ? object->name : 0;
        return;
    }
    REQUIRE(attached.type != GL_NONE, es2 ? GL_INVALID_ENUM : GL_INVALID_OPERATION,
            "nothing is attached to 0x%04x", attachment);
    REQUIRE(pname != GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE || attachment != GL_DEPTH_STENCIL_ATTACHMENT,
            GL_INVALID_OPERATION, "depth and stencil have no one component type");
    bool stencil = attachment == GL_STENCIL || attachment == GL_STENCIL_ATTACHMENT;
    GLenum stencil_type = !stencil ? GL_NONE : ctx->offer.api == API_DESKTOP ? GL_INDEX : GL_UNSIGNED_INT;
    REQUIRE_ENUM((attached.type == GL_TEXTURE && query_texture_point(attached.point, pname, params)) ||
                     (!es2 && query_format(attached.format, stencil_type, pname, params)),
                 pname);
}
