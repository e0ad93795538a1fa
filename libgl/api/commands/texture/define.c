/* The commands that give images their shapes (OpenGL 2.1, sections 3.8.1 to 3.8.3; ARB_texture_storage). */
#include "api/commands/pixel/read.h"
#include "api/commands/texture/functions.h"
#include "api/commands/texture/image.h"
#include "api/commands/texture/palette.h"
#include "api/commands/texture/surface.h"
#include "api/formats/es_formats.h"
#include "format/compressed/codec.h"

/* The blocks of BPTC and ASTC may also be the slices of a volume. ETC1 is older than arrays. */
static bool holds_blocks(enum sampler_target target, const struct internal_format *format)
{
    if (target == SAMPLER_3D)
        return format_is_astc(format->storage) ||
               (format->storage >= FORMAT_BPTC && format->storage <= FORMAT_BPTC_UFLOAT);
    return sampler_axes(target) == 2 && sampler_has_levels(target) &&
           !(sampler_is_array(target) && format->name == GL_ETC1_RGB8_OES);
}

bool target_holds_format(const struct offer *offer, enum sampler_target target,
                         const struct internal_format *format)
{
    if (internal_format_is_compressed(format))
        return holds_blocks(target, format);
    if (internal_format_has_color(format))
        return true;
    return offer_is_early_es(offer) ? target == SAMPLER_2D : target != SAMPLER_3D;
}

/* The sizes include the border. */
static bool check_shape(struct context *ctx, const struct image_slot *slot,
                        const struct internal_format *format, const GLsizei sizes[3], GLint border,
                        struct texture_shape *shape)
{
    enum sampler_target target = slot->texture->target;
    int max_border = ctx->offer.has.legacy && target != SAMPLER_RECTANGLE;
    REQUIRE_OR(false, border >= 0 && border <= max_border, GL_INVALID_VALUE, "border %d is not allowed",
               border);
    if (!check_sizes(ctx, sizes[0], sizes[1], sizes[2]))
        return false;
    const bool compressed = internal_format_is_compressed(format);
    const bool unknown = compressed && ctx->offer.api == API_DESKTOP &&
                         !(target == SAMPLER_3D && (ctx->offer.has.GL_4_5 || format->flags & INTERNAL_ETC));
    REQUIRE_OR(false, target_holds_format(&ctx->offer, target, format),
               unknown ? GL_INVALID_ENUM : GL_INVALID_OPERATION, "this target cannot hold format 0x%x",
               format->name);
    REQUIRE_OR(false, !compressed || !border, GL_INVALID_OPERATION, "a compressed image has no border");
    REQUIRE_OR(false, !slot->texture->immutable_levels, GL_INVALID_OPERATION, "the texture is immutable");

    *shape = (struct texture_shape){.format = format, .axes = sampler_axes(target)};
    for (unsigned axis = 0; axis < 3; axis++) {
        shape->border[axis] = axis < shape->axes ? border : 0;
        shape->size[axis] = sizes[axis] - 2 * shape->border[axis];
    }
    return true;
}

static bool within_limits(const struct image_slot *slot, const struct texture_shape *shape)
{
    enum sampler_target target = slot->texture->target;
    for (unsigned axis = 0; axis < 3; axis++) {
        int max_size =
            axis < shape->axes ? texture_max_size(target) >> slot->level : MAX_ARRAY_TEXTURE_LAYERS;
        if (shape->size[axis] < 0 || shape->size[axis] > max_size)
            return false;
    }
    if (target == SAMPLER_CUBE_ARRAY && shape->size[2] % CUBE_FACES)
        return false;
    return !sampler_is_cube(target) || shape->size[0] == shape->size[1];
}

static bool is_supported(const struct image_slot *slot, const struct texture_shape *shape)
{
    return within_limits(slot, shape) && shape_fits_memory(shape, slot->texture->target);
}

/* True if an image is to be made. A proxy only records whether one could be. */
static bool admit_shape(struct context *ctx, const struct image_slot *slot, const struct texture_shape *shape)
{
    if (slot->proxy) {
        REQUIRE_MEMORY_OR(false, texture_define_proxy(slot->texture, slot->level,
                                                      is_supported(slot, shape) ? shape : NULL));
        return false;
    }
    REQUIRE_OR(false, within_limits(slot, shape), GL_INVALID_VALUE,
               "level %d of this target cannot have the size %dx%dx%d", slot->level, shape->size[0],
               shape->size[1], shape->size[2]);
    REQUIRE_MEMORY_OR(false, is_supported(slot, shape));
    return true;
}

/* Begins a redefinition, and tells whether the image can stay as it is. One that EGL shares cannot. */
static bool keeps_memory(const struct image_slot *slot, const struct texture_shape *shape)
{
    const struct texture_image *old = slot_image(slot);
    bool orphaned =
        texture_leave_exported_chain(slot->texture) || (old->view.chain && old->view.chain->exported);
    return !orphaned && shapes_equal(&old->shape, shape);
}

static bool define(struct context *ctx, const struct image_slot *slot, const struct texture_shape *shape)
{
    if (keeps_memory(slot, shape))
        return true;
    REQUIRE_MEMORY_OR(false, texture_define(slot->texture, slot->face, slot->level, shape));
    texture_changed(ctx, slot->texture);
    return true;
}

bool slot_define_like(struct context *ctx, const struct image_slot *slot, const struct client_image *client)
{
    const struct internal_format *internal = internal_format_for_texture(client->format, &ctx->offer);
    struct texture_shape shape;
    if (!check_shape(ctx, slot, internal, (GLsizei[]){client->width, client->height, 1}, 0, &shape) ||
        !admit_shape(ctx, slot, &shape) || !define(ctx, slot, &shape))
        return false;
    slot_write_pixels(ctx, slot, shape_box(&shape), client);
    return true;
}

/* In ES, the commands that take pixels know only those compressed formats whose extensions add them. */
static bool es_takes_only_blocks(const struct offer *offer, GLenum name)
{
    const struct internal_format *format =
        offer->api == API_ES ? internal_format_for_texture(name, offer) : NULL;
    return format && internal_format_is_compressed(format) && !format_has_encoder(format->storage);
}

void texture_set_image(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                       GLint level, GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth,
                       GLint border, GLenum format, GLenum type, const void *pixels)
{
    struct image_slot slot;
    REQUIRE(!paletted_format_find(internalformat) && !es_takes_only_blocks(&ctx->offer, internalformat),
            GL_INVALID_VALUE, "internalformat 0x%x takes only compressed data", internalformat);
    if (!slot_find(ctx, texture, dimensions, target, TARGET_IMAGE | TARGET_PROXY, level, &slot) ||
        !pixel_format_check(ctx, format, type))
        return;
    const struct internal_format *internal = internal_format_for_texture(internalformat, &ctx->offer);
    /* To ES 2.0 a renderbuffer's sized format is a known name that differs from `format`. */
    const bool mismatch = !internal && offer_is_early_es(&ctx->offer) &&
                          internal_format_for_renderbuffer(internalformat, &ctx->offer);
    REQUIRE(internal, mismatch ? GL_INVALID_OPERATION : GL_INVALID_VALUE,
            "internalformat 0x%x is not a texture format", internalformat);
    if (ctx->offer.api == API_ES && !internal_format_is_compressed(internal)) {
        internal = es_effective_format(internal, format, type);
        REQUIRE(internal, GL_INVALID_OPERATION,
                "internalformat 0x%x does not take format 0x%x with type 0x%x", internalformat, format, type);
    }

    struct texture_shape shape;
    struct image_request request = {dimensions, width, height, depth, format, type, pixels};
    struct client_image client;
    if (check_shape(ctx, &slot, internal, (GLsizei[]){width, height, depth}, border, &shape) &&
        check_upload_format(ctx, internal, format, type) && admit_shape(ctx, &slot, &shape) &&
        client_image_open(ctx, PIXEL_UNPACK, &request, &client) && define(ctx, &slot, &shape))
        slot_write_pixels(ctx, &slot, shape_box(&shape), &client);
}

void texture_set_blocks(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                        GLint level, GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth,
                        GLint border, GLsizei size, const void *data)
{
    const struct paletted_format *paletted = paletted_format_find(internalformat);
    if (paletted && dimensions == 2) {
        paletted_tex_image(ctx, texture, target, level, paletted, width, height, border, size, data);
        return;
    }
    struct image_slot slot;
    if (!slot_find(ctx, texture, dimensions, target, TARGET_IMAGE | TARGET_PROXY, level, &slot))
        return;
    const struct internal_format *internal = find_compressed_format(ctx, internalformat);

    struct texture_shape shape;
    struct image_request request = {dimensions, width, height, depth, .pixels = data};
    struct client_image blocks;
    if (internal && check_shape(ctx, &slot, internal, (GLsizei[]){width, height, depth}, border, &shape) &&
        check_compressed_size(ctx, internal, shape.size, size) && admit_shape(ctx, &slot, &shape) &&
        client_blocks_open(ctx, PIXEL_UNPACK, &request, internal->storage, &blocks) &&
        define(ctx, &slot, &shape))
        slot_write_blocks(ctx, &slot, shape_box(&shape), &blocks);
}

void texture_set_multisample(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                             GLsizei samples, GLenum internalformat, GLsizei width, GLsizei height,
                             GLsizei depth, GLboolean fixed, bool immutable)
{
    struct image_slot slot;
    struct texture_shape shape;
    if (!slot_find(ctx, texture, dimensions, target, TARGET_MULTISAMPLE | TARGET_MULTISAMPLE_PROXY, 0, &slot))
        return;
    const struct internal_format *internal = internal_format_for_renderbuffer(internalformat, &ctx->offer);
    REQUIRE(samples > 0, GL_INVALID_VALUE, "samples %d is not positive", samples);
    REQUIRE_ENUM(internal && internal_format_for_texture(internalformat, &ctx->offer), internalformat);
    if (immutable) {
        REQUIRE_ENUM(internal->flags & INTERNAL_SIZED, internalformat);
        REQUIRE(width > 0 && height > 0 && depth > 0, GL_INVALID_VALUE, "sizes must be positive");
        REQUIRE(slot.proxy || texture->object.name, GL_INVALID_OPERATION,
                "a default texture cannot be immutable");
    }
    if (!check_shape(ctx, &slot, internal, (GLsizei[]){width, height, depth}, 0, &shape))
        return;
    if (samples > MAX_SAMPLES) {
        REQUIRE(slot.proxy, GL_INVALID_OPERATION, "samples %d is more than %d", samples, MAX_SAMPLES);
        REQUIRE_MEMORY(texture_define_proxy(slot.texture, 0, NULL));
        return;
    }
    shape.samples = samples_granted(samples);
    shape.loose_locations = !fixed;
    if (admit_shape(ctx, &slot, &shape) && define(ctx, &slot, &shape) && immutable) {
        texture->immutable_levels = 1;
        texture_changed(ctx, texture);
    }
}

/* The framebuffer may hold the very image that is about to be replaced, so it is read first. */
static void redefine_from_framebuffer(struct context *ctx, const struct image_slot *slot,
                                      const struct texture_shape *shape, int x, int y)
{
    const int width = shape_extent(shape, 0), height = shape_extent(shape, 1);
    struct picture copy;

    REQUIRE_MEMORY(internal_format_create_picture(shape->format, width, height, 1, &copy));
    if (read_framebuffer_copy(ctx, x, y, width, height, &copy) && define(ctx, slot, shape))
        slot_write_picture(ctx, slot, &copy);
    picture_release(&copy);
}

void texture_copy_framebuffer(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                              GLint level, GLenum internalformat, GLint x, GLint y, GLsizei width,
                              GLsizei height, GLint border)
{
    struct image_slot slot;
    if (!slot_find(ctx, texture, dimensions, target, TARGET_IMAGE, level, &slot))
        return;
    /* The formats 1 to 4 are for glTexImage alone. */
    const struct internal_format *internal =
        internalformat > 4 ? internal_format_for_texture(internalformat, &ctx->offer) : NULL;
    /* ES 3.0 knows the names of such formats here, and finds that they do not suit the framebuffer. */
    REQUIRE_ENUM(internal && (ctx->offer.has.ES_3_0 || !es_takes_only_blocks(&ctx->offer, internalformat)),
                 internalformat);
    struct texture_shape shape;
    if (!check_shape(ctx, &slot, internal, (GLsizei[]){width, height, 1}, border, &shape) ||
        !read_framebuffer_check(ctx, internal, true) || !admit_shape(ctx, &slot, &shape))
        return;
    if (box_is_empty(shape_box(&shape)))
        define(ctx, &slot, &shape);
    else if (keeps_memory(&slot, &shape))
        slot_write_framebuffer(ctx, &slot, shape_box(&shape), x, y);
    else
        redefine_from_framebuffer(ctx, &slot, &shape, x, y);
}

static void define_proxy_levels(struct context *ctx, const struct image_slot *slot, int levels,
                                const struct texture_shape *shape)
{
    texture_free_images(slot->texture);
    for (int level = 0; level < levels && is_supported(slot, shape); level++) {
        struct texture_shape reduced = shape_reduced(shape, level);
        REQUIRE_MEMORY(texture_define_proxy(slot->texture, level, &reduced));
    }
}

void texture_set_storage(struct context *ctx, struct texture *texture, GLuint dimensions, GLenum target,
                         GLsizei levels, GLenum internalformat, GLsizei width, GLsizei height, GLsizei depth)
{
    struct image_slot slot;
    struct texture_shape shape;
    if (!slot_find(ctx, texture, dimensions, target, TARGET_OBJECT | TARGET_PROXY, 0, &slot))
        return;
    const struct internal_format *internal = internal_format_for_texture(internalformat, &ctx->offer);
    REQUIRE(levels > 0 && width > 0 && height > 0 && depth > 0, GL_INVALID_VALUE,
            "levels and sizes must be positive");
    REQUIRE_ENUM(internal && internal->flags & INTERNAL_SIZED, internalformat);
    if (!check_shape(ctx, &slot, internal, (GLsizei[]){width, height, depth}, 0, &shape))
        return;
    REQUIRE(levels <= MIN(shape_level_count(&shape), texture_max_levels(texture->target)),
            GL_INVALID_OPERATION, "%d levels are too many for this size and target", levels);
    if (slot.proxy) {
        define_proxy_levels(ctx, &slot, levels, &shape);
        return;
    }
    REQUIRE(texture->object.name, GL_INVALID_OPERATION, "a default texture cannot be immutable");
    if (!admit_shape(ctx, &slot, &shape))
        return;

    texture_leave_exported_chain(texture);
    REQUIRE_MEMORY(texture_define_levels(ctx->device, texture, 0, levels, &shape));
    texture_drop_levels(texture, levels);
    texture->immutable_levels = levels;
    texture_changed(ctx, texture);
}

bool texture_copy_surface(struct context *ctx, const struct image *image, bool alpha)
{
    struct image_slot slot = {.texture = ctx->texture.units[ctx->texture.active_unit].bound[SAMPLER_2D]};
    struct texture_shape shape = {.format =
                                      internal_format_for_texture(alpha ? GL_RGBA : GL_RGB, &ctx->offer),
                                  .size = {image ? image->width : 0, image ? image->height : 0, 1},
                                  .axes = 2};
    if (slot.texture->immutable_levels || !define(ctx, &slot, &shape))
        return false;
    if (image)
        slot_write_picture(ctx, &slot, &(struct picture){.image = *image});
    return true;
}
