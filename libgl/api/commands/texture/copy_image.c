/* ARB_copy_image: copies of bits between textures and renderbuffers. */
#include "api/commands/texture/image.h"

/* The size of a unit, or 0 for a format that is copied only to itself. As in Mesa, it need not be sized. */
static unsigned class_bits(const struct internal_format *format)
{
    const bool in_class =
        internal_format_has_color(format) && format->base <= BASE_RED &&
        (format_is_compressed(format->storage) || internal_format_bits(format, GL_RED) >= 8);
    return in_class ? format_unit_bits(format->storage) : 0;
}

/* The source or the destination. A unit is a texel, or a block of a compressed image. */
struct copy_end {
    const char *role;
    GLuint name;
    GLenum target;
    int level, offset[3];

    struct object *object; /* holds a reference */
    const struct internal_format *format;
    int extent[3], size[2]; /* in texels: of the image, and of what is copied */
    unsigned samples;
};

static bool find_renderbuffer(struct context *ctx, struct copy_end *side)
{
    const struct renderbuffer *renderbuffer = (const struct renderbuffer *)side->object;

    REQUIRE_OR(false, renderbuffer->format, GL_INVALID_OPERATION, "the %s has no storage", side->role);
    REQUIRE_OR(false, side->level == 0, GL_INVALID_VALUE, "the %s has no level %d", side->role, side->level);
    side->format = renderbuffer->format;
    side->samples = MAX(renderbuffer->samples, 1);
    memcpy(side->extent, (int[]){renderbuffer->width, renderbuffer->height, 1}, sizeof(side->extent));
    return true;
}

static bool find_texture(struct context *ctx, enum sampler_target target, struct copy_end *side)
{
    const struct texture *texture = (const struct texture *)side->object;
    const GLenum filter = texture->parameters.sampler.min_filter;
    const bool level_exists = side->level >= 0 && side->level < MAX_TEXTURE_LEVELS;
    const struct texture_shape *shape = &texture_image(texture, 0, level_exists ? side->level : 0)->shape;

    REQUIRE_OR(false, texture->target == target, GL_INVALID_ENUM, "the %s has another target", side->role);
    REQUIRE_OR(false,
               filter == GL_NEAREST || filter == GL_LINEAR ? texture->base_complete
                                                           : texture->mipmap_complete,
               GL_INVALID_OPERATION, "the %s is not complete", side->role);
    REQUIRE_OR(false, level_exists && shape->format && texture_level_is(texture, side->level, shape),
               GL_INVALID_VALUE, "the %s has no level %d", side->role, side->level);
    side->format = shape->format;
    side->samples = shape_samples(shape);
    memcpy(side->extent, shape->size, sizeof(side->extent));
    side->extent[2] *= texture_faces(texture);
    /* Here alone the layers of a 1D array count along z. */
    if (target == SAMPLER_1D_ARRAY)
        memcpy(side->extent + 1, (int[]){1, shape->size[1]}, 2 * sizeof(int));
    return true;
}

static bool find_side(struct context *ctx, struct copy_end *side)
{
    const struct texture_target *target = texture_target_find(ctx, side->target, TARGET_ANY_OBJECT);

    REQUIRE_OR(false, target || side->target == GL_RENDERBUFFER, GL_INVALID_ENUM,
               "the %s's target 0x%x names no object", side->role, side->target);
    struct name_table *table = target ? &ctx->shared->textures : &ctx->shared->renderbuffers;
    REQUIRE_OR(false, side->name && names_in_use(table, side->name), GL_INVALID_VALUE,
               "the %s %u does not exist", side->role, side->name);
    side->object = names_acquire(table, side->name);
    REQUIRE_OR(false, side->object, GL_INVALID_OPERATION, "the %s has never been bound", side->role);
    return target ? find_texture(ctx, target->target, side) : find_renderbuffer(ctx, side);
}

/* `sizes` are in texels of the source. */
static bool check_region(struct context *ctx, struct copy_end *side, const struct copy_end *source,
                         const GLsizei sizes[3])
{
    for (unsigned axis = 0; axis < 3; axis++) {
        const int unit = (int)format_unit_size(side->format->storage, axis), start = side->offset[axis],
                  extent = side->extent[axis];
        int64_t end = (int64_t)start + sizes[axis];
        if (axis < 2 && side != source)
            end = start + (int64_t)format_units(source->format->storage, axis, sizes[axis]) * unit;
        REQUIRE_OR(false, start >= 0 && start <= extent && end <= (int64_t)divide_up(extent, unit) * unit,
                   GL_INVALID_VALUE, "the region does not fit the %s along %c", side->role, "xyz"[axis]);
        REQUIRE_OR(false, start % unit == 0 && (end % unit == 0 || end == extent), GL_INVALID_VALUE,
                   "the region is not whole blocks of the %s along %c", side->role, "xyz"[axis]);
        if (axis < 2)
            side->size[axis] = (int)(MIN(end, extent) - start);
    }
    return true;
}

static bool compatible(const struct internal_format *a, const struct internal_format *b)
{
    if (a == b)
        return true;
    if (internal_format_is_compressed(a) && internal_format_is_compressed(b))
        return internal_format_view_class(a) == internal_format_view_class(b);
    return class_bits(a) && class_bits(a) == class_bits(b);
}

/* The image that holds a slice of the region, and the slice's place in it. */
static const struct chain_view *find_slice(const struct copy_end *side, int slice, struct texture_box *box)
{
    const struct texture *texture = (const struct texture *)side->object;
    const int z = side->offset[2] + slice;

    *box = (struct texture_box){{side->offset[0], side->offset[1], 0}, {side->size[0], side->size[1], 1}};
    if (side->target == GL_RENDERBUFFER)
        return &((const struct renderbuffer *)side->object)->view;

    const bool cube = texture->target == SAMPLER_CUBE;
    const struct texture_image *image = texture_image(texture, cube ? z : 0, side->level);
    if (!cube)
        box->offset[texture->target == SAMPLER_1D_ARRAY ? 1 : 2] = z;
    for (unsigned axis = 0; axis < 3; axis++)
        box->offset[axis] += image->shape.border[axis];
    return &image->view;
}

/* Both sides are copied as they are stored, a texel or a block at a time. False when memory runs out. */
static bool copy_slice(struct context *ctx, const struct copy_end *from, const struct copy_end *to, int slice)
{
    struct texture_box from_box, to_box;
    const struct chain_view *from_view = find_slice(from, slice, &from_box),
                            *to_view = find_slice(to, slice, &to_box);

    view_begin_read(ctx->device, from_view);
    /* Beginning a write may lose what the box holds, so a source in the same chain is set aside first. */
    struct picture source = view_picture(from_view, from_box, 0), apart = {0};
    if (from_view->chain == to_view->chain) {
        if (!picture_duplicate(&source, &apart))
            return false;
        source = apart;
    }
    begin_image_write(ctx, to_view, to_box);
    const struct picture destination = view_picture(to_view, to_box, 0);
    picture_copy(&source, &destination);
    view_end_write(ctx->device, to_view, to_box);
    picture_release(&apart);
    return true;
}

static void copy(struct context *ctx, struct copy_end *from, struct copy_end *to, const GLsizei sizes[3])
{
    if (!find_side(ctx, from) || !find_side(ctx, to) || !check_sizes(ctx, sizes[0], sizes[1], sizes[2]) ||
        !check_region(ctx, from, from, sizes) || !check_region(ctx, to, from, sizes))
        return;
    REQUIRE(compatible(from->format, to->format), GL_INVALID_OPERATION,
            "the formats 0x%x and 0x%x are not compatible", from->format->name, to->format->name);
    REQUIRE(from->samples == to->samples, GL_INVALID_OPERATION, "the numbers of samples differ");
    if (!from->size[0] || !from->size[1])
        return;
    for (int slice = 0; slice < sizes[2]; slice++)
        REQUIRE_MEMORY(copy_slice(ctx, from, to, slice));
}

void api_CopyImageSubData(struct context *ctx, GLuint srcName, GLenum srcTarget, GLint srcLevel, GLint srcX,
                          GLint srcY, GLint srcZ, GLuint dstName, GLenum dstTarget, GLint dstLevel,
                          GLint dstX, GLint dstY, GLint dstZ, GLsizei width, GLsizei height, GLsizei depth)
{
    struct copy_end from = {"source", srcName, srcTarget, srcLevel, .offset = {srcX, srcY, srcZ}};
    struct copy_end to = {"destination", dstName, dstTarget, dstLevel, .offset = {dstX, dstY, dstZ}};

    copy(ctx, &from, &to, (GLsizei[]){width, height, depth});
    object_release(from.object);
    object_release(to.object);
}
