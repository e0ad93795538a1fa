/* What is attached to a framebuffer object. */
#include "api/commands/framebuffer/functions.h"
#include "api/objects/texture.h"
#include "api/state/context.h"

unsigned attachment_points_named(struct context *ctx, GLenum attachment)
{
    const bool es2 = offer_is_early_es(&ctx->offer);
    const unsigned color = attachment - GL_COLOR_ATTACHMENT0;

    if (attachment == GL_DEPTH_ATTACHMENT)
        return BIT(ATTACHMENT_DEPTH);
    if (attachment == GL_STENCIL_ATTACHMENT)
        return BIT(ATTACHMENT_STENCIL);
    if (attachment == GL_DEPTH_STENCIL_ATTACHMENT && !es2)
        return BIT(ATTACHMENT_DEPTH) | BIT(ATTACHMENT_STENCIL);
    REQUIRE_ENUM_OR(0, color < (es2 ? MAX_COLOR_BUFFERS : COLOR_ATTACHMENT_NAMES), attachment);
    REQUIRE_OR(0, color < MAX_COLOR_BUFFERS, GL_INVALID_OPERATION,
               "attachment %u is beyond GL_MAX_COLOR_ATTACHMENTS", color);
    return BIT(ATTACHMENT_COLOR + color);
}

static void attach(struct context *ctx, struct framebuffer *framebuffer, GLenum attachment,
                   struct attachment_point point)
{
    REQUIRE(!framebuffer_is_window(framebuffer), GL_INVALID_OPERATION, "the framebuffer is the window's");

    FOR_EACH_BIT(index, attachment_points_named(ctx, attachment)) {
        OBJECT_ASSIGN(framebuffer->points[index].object, point.object);
        framebuffer->points[index] = point;
        framebuffer_changed(ctx, framebuffer);
    }
}

void framebuffer_detach(struct context *ctx, const struct object *object)
{
    struct framebuffer *bound[] = {ctx->pixel.draw, ctx->pixel.read};

    for (size_t i = 0; i < ARRAY_SIZE(bound); i++) {
        for (unsigned index = 0; index < ATTACHMENT_COUNT; index++) {
            struct attachment_point *point = &bound[i]->points[index];
            if (point->object != object)
                continue;
            object_release(point->object);
            *point = (struct attachment_point){0};
            framebuffer_changed(ctx, bound[i]);
        }
    }
}

void framebuffer_attach_renderbuffer(struct context *ctx, struct framebuffer *framebuffer, GLenum attachment,
                                     GLenum renderbuffertarget, GLuint renderbuffer)
{
    REQUIRE_ENUM(renderbuffertarget == GL_RENDERBUFFER, renderbuffertarget);
    struct object *object = renderbuffer ? names_acquire(&ctx->shared->renderbuffers, renderbuffer) : NULL;
    REQUIRE(object || !renderbuffer, GL_INVALID_OPERATION, "renderbuffer %u does not exist", renderbuffer);
    attach(ctx, framebuffer, attachment, (struct attachment_point){.object = object});
    object_release(object);
}

/* `kind` is SAMPLER_NONE for any target that has layers. */
static bool check_texture_point(struct context *ctx, enum sampler_target kind,
                                const struct attachment_point *point)
{
    const enum sampler_target target = ((const struct texture *)point->object)->target;
    const int layers = target == SAMPLER_3D ? MAX_3D_TEXTURE_SIZE : MAX_ARRAY_TEXTURE_LAYERS;

    REQUIRE_OR(false, kind ? target == kind : target == SAMPLER_3D || sampler_is_array(target),
               GL_INVALID_OPERATION, "texture %u has another target", point->object->name);
    REQUIRE_OR(false, point->slice >= 0 && point->slice < layers, GL_INVALID_VALUE,
               "layer %d is outside any texture of this target", point->slice);
    REQUIRE_OR(false, point->level >= 0 && point->level < texture_max_levels(target), GL_INVALID_VALUE,
               "level %d is outside any texture of this target", point->level);
    const int fixed_levels = ((const struct texture *)point->object)->immutable_levels;
    REQUIRE_OR(false,
               !fixed_levels || point->level < fixed_levels ||
                   !(ctx->offer.has.GL_4_5 || ctx->offer.has.ES_3_1),
               GL_INVALID_VALUE, "the immutable texture has no level %d", point->level);
    return true;
}

static void attach_image(struct context *ctx, struct framebuffer *framebuffer, GLenum attachment,
                         enum sampler_target kind, GLuint texture, struct attachment_point point)
{
    if (!texture) {
        attach(ctx, framebuffer, attachment, (struct attachment_point){0});
        return;
    }
    point.object = names_acquire(&ctx->shared->textures, texture);
    REQUIRE(point.object, GL_INVALID_OPERATION, "texture %u does not exist", texture);
    if (check_texture_point(ctx, kind, &point))
        attach(ctx, framebuffer, attachment, point);
    object_release(point.object);
}

void framebuffer_attach_texture(struct context *ctx, struct framebuffer *framebuffer, unsigned dimensions,
                                GLint slice, GLenum attachment, GLenum textarget, GLuint texture, GLint level)
{
    if (!texture) {
        attach_image(ctx, framebuffer, attachment, SAMPLER_NONE, 0, (struct attachment_point){0});
        return;
    }
    const struct texture_target *named =
        texture_target_find(ctx, textarget, TARGET_IMAGE | TARGET_ANY_OBJECT);
    REQUIRE_ENUM(named, textarget);
    /* As in Mesa, ES 3.1 takes a 2D array for its first layer. */
    const bool single =
        !sampler_is_array(named->target) || (named->target == SAMPLER_2D_ARRAY && ctx->offer.has.ES_3_1);
    REQUIRE(named->kinds & (TARGET_IMAGE | TARGET_MULTISAMPLE) && single &&
                sampler_axes(named->target) == dimensions,
            ctx->offer.has.ES_3_0 ? GL_INVALID_ENUM : GL_INVALID_OPERATION,
            "textarget 0x%04x names no image of %u dimensions", textarget, dimensions);
    attach_image(ctx, framebuffer, attachment, named->target, texture,
                 (struct attachment_point){.face = named->face, .level = level, .slice = slice});
}

void framebuffer_attach_layer(struct context *ctx, struct framebuffer *framebuffer, GLenum attachment,
                              GLuint texture, GLint level, GLint layer)
{
    const struct texture *object = names_find(&ctx->shared->textures, texture);
    if (object && object->target == SAMPLER_CUBE && ctx->offer.has.ARB_direct_state_access) {
        REQUIRE(layer >= 0 && layer < CUBE_FACES, GL_INVALID_VALUE, "layer %d is no face of a cube map",
                layer);
        attach_image(ctx, framebuffer, attachment, SAMPLER_CUBE, texture,
                     (struct attachment_point){.face = layer, .level = level});
        return;
    }
    attach_image(ctx, framebuffer, attachment, SAMPLER_NONE, texture,
                 (struct attachment_point){.level = level, .slice = layer});
}

void framebuffer_attach_level(struct context *ctx, struct framebuffer *framebuffer, GLenum attachment,
                              GLuint texture, GLint level)
{
    struct object *object = texture ? names_acquire(&ctx->shared->textures, texture) : NULL;
    REQUIRE(object || !texture, GL_INVALID_VALUE, "texture %u does not exist", texture);
    enum sampler_target target = object ? ((const struct texture *)object)->target : SAMPLER_NONE;
    object_release(object);
    REQUIRE(target != SAMPLER_BUFFER, GL_INVALID_OPERATION, "texture %u is a buffer texture", texture);

    bool layered = target == SAMPLER_3D || target == SAMPLER_CUBE || sampler_is_array(target);
    attach_image(ctx, framebuffer, attachment, target, texture,
                 (struct attachment_point){.level = level, .layered = layered});
}
