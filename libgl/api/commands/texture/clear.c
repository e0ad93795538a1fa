/* ARB_clear_texture. */
#include "api/commands/texture/image.h"

/* The faces of a cube map count as its slices. */
static int slice_count(const struct texture *texture, const struct texture_shape *shape)
{
    return texture->target == SAMPLER_CUBE ? CUBE_FACES : shape_extent(shape, 2);
}

static void fill(const struct image *to, const struct image *texel)
{
    const size_t bytes = format_table[to->format].bytes;

    for (int x = 0; to->pixels && x < to->width; x++)
        memcpy(image_pixel(to, x, 0, 0), texel->pixels, bytes);
    for (unsigned sample = 0; to->pixels && sample < to->samples; sample++)
        for (int y = sample == 0; y < to->height; y++)
            memcpy(image_pixel(to, 0, y, sample), to->pixels, to->width * bytes);
}

/* Null data stands for zeros in the internal format. */
static void clear_slice(const struct picture *to, GLenum format, GLenum type, const void *data)
{
    uint32_t words[MAX_PIXEL_WORDS] = {0};
    uint8_t stencil = 0;
    const struct picture texel = {
        .image = {.pixels = (uint8_t *)words, .format = to->image.format},
        .stencil = {.pixels = &stencil, .format = FORMAT_STENCIL8},
    };
    struct client_image client;

    client_image_describe(&client, format, type);
    client_image_wrap(&client, data, 1, 1);
    client_image_unpack_as_is(&client, 0, &texel);
    fill(&to->image, &texel.image);
    fill(&to->stencil, &texel.stencil);
}

static bool check_image(struct context *ctx, const struct texture_shape *shape, GLenum format)
{
    const struct internal_format *internal = shape->format;

    REQUIRE_OR(false, internal, GL_INVALID_OPERATION, "the level has no image");
    REQUIRE_OR(false, !internal_format_is_compressed(internal), GL_INVALID_OPERATION,
               "the image is compressed");
    bool suits = internal_format_has_color(internal) ? pixel_format_content(format) == CONTENT_COLOR
                                                     : format == internal->base_name;
    suits &= pixel_format_is_integer(format) == internal_format_is_integer(internal);
    REQUIRE_OR(false, suits, GL_INVALID_OPERATION, "format 0x%x does not suit the internal format 0x%x",
               format, internal->name);
    return true;
}

/* From `box`, which counts from inside the border, to a box of one face's image. NULL is all of it. */
static bool find_part(struct context *ctx, const struct texture *texture, const struct texture_shape *shape,
                      const struct texture_box *box, struct texture_box *part)
{
    *part = shape_box(shape);
    for (unsigned axis = 0; box && axis < 3; axis++) {
        int64_t start = (int64_t)box->offset[axis] + shape->border[axis];
        int extent = axis == 2 ? slice_count(texture, shape) : part->size[axis];
        REQUIRE_OR(false, start >= 0 && box->size[axis] >= 0 && start + box->size[axis] <= extent,
                   GL_INVALID_OPERATION, "%d texels from %coffset %d do not fit the image", box->size[axis],
                   'x' + axis, box->offset[axis]);
        if (axis < 2 || texture->target != SAMPLER_CUBE) {
            part->offset[axis] = (int)start;
            part->size[axis] = box->size[axis];
        }
    }
    return true;
}

static void clear_level(struct context *ctx, struct texture *texture, GLint level,
                        const struct texture_box *box, GLenum format, GLenum type, const void *data)
{
    struct texture_box parts[CUBE_FACES];
    const unsigned faces = texture_faces(texture);

    REQUIRE(texture->target != SAMPLER_NONE, GL_INVALID_OPERATION, "the texture has never been bound");
    REQUIRE(level >= 0 && level < MAX_TEXTURE_LEVELS, GL_INVALID_VALUE, "level %d is outside any texture",
            level);
    if (!pixel_format_check(ctx, format, type))
        return;
    for (unsigned face = 0; face < faces; face++) {
        const struct texture_shape *shape = &texture_image(texture, face, level)->shape;
        if (!check_image(ctx, shape, format) || !find_part(ctx, texture, shape, box, &parts[face]))
            return;
    }

    for (unsigned face = 0; face < faces; face++) {
        if (box_is_empty(parts[face]) ||
            (box && faces > 1 && face - box->offset[2] >= (unsigned)box->size[2]))
            continue;
        const struct texture_image *image = texture_image(texture, face, level);
        begin_image_write(ctx, &image->view, parts[face]);
        for (int slice = 0; slice < parts[face].size[2]; slice++) {
            struct picture picture = view_picture(&image->view, parts[face], slice);
            clear_slice(&picture, format, type, data);
        }
    }
}

static void clear_texture(struct context *ctx, GLuint name, GLint level, const struct texture_box *box,
                          GLenum format, GLenum type, const void *data)
{
    struct texture *texture = name ? names_acquire(&ctx->shared->textures, name) : NULL;
    REQUIRE(texture, GL_INVALID_OPERATION, "texture %u does not exist", name);
    clear_level(ctx, texture, level, box, format, type, data);
    object_release(&texture->object);
}

void api_ClearTexImage(struct context *ctx, GLuint texture, GLint level, GLenum format, GLenum type,
                       const void *data)
{
    clear_texture(ctx, texture, level, NULL, format, type, data);
}

void api_ClearTexSubImage(struct context *ctx, GLuint texture, GLint level, GLint x, GLint y, GLint z,
                          GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type,
                          const void *data)
{
    clear_texture(ctx, texture, level, &(struct texture_box){{x, y, z}, {width, height, depth}}, format, type,
                  data);
}
