/* What each kind of detour selects. The usual commands do it, and so make the objects of new names. */
#include "api/commands/detour/detour.h"

static bool select_unit(struct context *ctx, const struct detour *detour)
{
    api_ActiveTexture(ctx, detour->choice);
    return ctx->texture.active_unit == detour->choice - GL_TEXTURE0;
}

struct detour to_unit(GLenum unit)
{
    return (struct detour){select_unit, .choice = unit};
}

static bool select_matrix(struct context *ctx, const struct detour *detour)
{
    const GLenum mode = names_unit(detour->choice) ? GL_TEXTURE : detour->choice;
    if (names_unit(detour->choice))
        select_unit(ctx, detour);
    api_MatrixMode(ctx, mode);
    return ctx->state.transform.matrix_mode == mode;
}

struct detour to_matrix(GLenum mode)
{
    return (struct detour){select_matrix, .choice = mode};
}

static bool select_client_unit(struct context *ctx, const struct detour *detour)
{
    api_ClientActiveTexture(ctx, detour->choice);
    return names_unit(detour->choice);
}

struct detour to_client_unit(GLenum unit)
{
    return (struct detour){select_client_unit, .choice = unit};
}

static bool select_coordinate_array(struct context *ctx, const struct detour *detour)
{
    const GLenum array = detour->choice;
    REQUIRE_ENUM_OR(false, array == GL_TEXTURE_COORD_ARRAY || array == GL_TEXTURE_COORD_ARRAY_POINTER, array);
    REQUIRE_OR(false, detour->name < MAX_TEXTURE_COORDS, GL_INVALID_VALUE,
               "index %u is not below GL_MAX_TEXTURE_COORDS", detour->name);
    ctx->vertex.client_unit = detour->name;
    return true;
}

struct detour to_coordinate_array(GLenum name, GLuint index)
{
    return (struct detour){select_coordinate_array, .choice = name, .name = index};
}

static bool select_texture(struct context *ctx, const struct detour *detour)
{
    const GLenum target = detour->choice;
    const struct texture_target *found = texture_target_find(ctx, target, TARGET_ANY);
    REQUIRE_ENUM_OR(false, found, target);
    REQUIRE_OR(false, !detour->name || !(found->kinds & TARGET_ANY_PROXY), GL_INVALID_OPERATION,
               "a proxy has no name");
    struct texture **binding = &ctx->texture.units[ctx->texture.active_unit].bound[found->target];
    detour_borrow(ctx, binding, DIRTY_TEXTURES);
    api_BindTexture(ctx, texture_target_name(found->target), detour->name);
    return (*binding)->object.name == detour->name;
}

struct detour to_texture(GLuint name, GLenum target)
{
    return (struct detour){select_texture, .choice = target, .name = name};
}

static bool select_program(struct context *ctx, const struct detour *detour)
{
    struct arb_stage_state *stage = arb_stage_for(ctx, detour->choice);
    if (!stage)
        return false;
    detour_borrow(ctx, &stage->bound, DIRTY_PROGRAM);
    api_BindProgramARB(ctx, detour->choice, detour->name);
    return stage->bound->object.name == detour->name;
}

struct detour to_program(GLuint name, GLenum target)
{
    return (struct detour){select_program, .choice = target, .name = name};
}

static bool borrow_buffer(struct context *ctx, enum buffer_target target, GLuint name)
{
    detour_borrow(ctx, &ctx->vertex.buffers[target], 0);
    return buffer_bind(ctx, &ctx->vertex.buffers[target], name);
}

static bool select_buffers(struct context *ctx, const struct detour *detour)
{
    return borrow_buffer(ctx, BUFFER_COPY_READ, detour->name) &&
           borrow_buffer(ctx, BUFFER_COPY_WRITE, detour->buffer);
}

struct detour to_buffers(GLuint first, GLuint second)
{
    return (struct detour){select_buffers, .name = first, .buffer = second};
}

static bool select_renderbuffer(struct context *ctx, const struct detour *detour)
{
    detour_borrow(ctx, &ctx->pixel.renderbuffer, 0);
    api_BindRenderbuffer(ctx, GL_RENDERBUFFER, detour->name);
    return !ctx->pixel.renderbuffer || ctx->pixel.renderbuffer->object.name == detour->name;
}

struct detour to_renderbuffer(GLuint name)
{
    return (struct detour){select_renderbuffer, .name = name};
}

static bool select_framebuffer(struct context *ctx, const struct detour *detour)
{
    detour_borrow(ctx, &ctx->pixel.draw, DIRTY_FRAMEBUFFER);
    detour_borrow(ctx, &ctx->pixel.read, 0);
    api_BindFramebuffer(ctx, GL_FRAMEBUFFER, detour->name);
    return ctx->pixel.draw->object.name == detour->name && ctx->pixel.read == ctx->pixel.draw;
}

struct detour to_framebuffer(GLuint name)
{
    return (struct detour){select_framebuffer, .name = name};
}

static bool select_vao(struct context *ctx, const struct detour *detour)
{
    REQUIRE_OR(false, detour->name, GL_INVALID_OPERATION, "0 is not a vertex array object");
    detour_borrow(ctx, &ctx->vertex.vao, DIRTY_ARRAYS);
    api_BindVertexArray(ctx, detour->name);
    return ctx->vertex.vao->object.name == detour->name;
}

struct detour to_vao(GLuint name)
{
    return (struct detour){select_vao, .name = name};
}

static bool select_array(struct context *ctx, const struct detour *detour)
{
    REQUIRE_OR(false, detour->offset >= 0, GL_INVALID_VALUE, "offset %td is negative", detour->offset);
    return select_vao(ctx, detour) && borrow_buffer(ctx, BUFFER_ARRAY, detour->buffer) &&
           (!detour->choice || select_client_unit(ctx, detour));
}

struct detour to_array(GLuint vao, GLuint buffer, GLintptr offset, GLenum unit)
{
    return (struct detour){select_array, unit, vao, buffer, offset};
}
