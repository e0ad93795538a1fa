/* Sample coverage, and the alpha, stencil and depth tests with their write masks (OpenGL 2.1, sections 4.1
 * and 4.2.2). */
#include "api/base/translate.h"
#include "api/state/context.h"

void api_SampleCoverage(struct context *ctx, GLfloat value, GLboolean invert)
{
    SET_UNIFORM(ctx->state.multisample.coverage_value, CLAMP(value, 0, 1), BIT(BANK_FRAGMENT_OPS));
    SET_UNIFORM(ctx->state.multisample.coverage_invert, invert, BIT(BANK_FRAGMENT_OPS));
}

void api_SampleMaski(struct context *ctx, GLuint maskNumber, GLbitfield mask)
{
    REQUIRE(maskNumber == 0, GL_INVALID_VALUE, "maskNumber %u is not below GL_MAX_SAMPLE_MASK_WORDS",
            maskNumber);
    SET_UNIFORM(ctx->state.multisample.mask_value, mask, BIT(BANK_FRAGMENT_OPS));
}

void api_GetMultisamplefv(struct context *ctx, GLenum pname, GLuint index, GLfloat *val)
{
    REQUIRE_ENUM(pname == GL_SAMPLE_POSITION, pname);
    REQUIRE(index < pixel_draw_samples(ctx), GL_INVALID_VALUE, "index %u is not below GL_SAMPLES", index);
    const struct sample_pattern *pattern = sample_pattern(pixel_draw_samples(ctx));
    for (unsigned axis = 0; axis < 2; axis++)
        val[axis] = 0.5f + (float)pattern->offsets[index][axis] * sample_pattern_step(pattern);
}

void api_MinSampleShading(struct context *ctx, GLfloat value)
{
    SET_STATE(ctx->state.multisample.min_shading, value > 0 ? MIN(value, 1) : 0, DIRTY_FRAGMENT);
}

void api_AlphaFunc(struct context *ctx, GLenum func, GLfloat ref)
{
    REQUIRE_ENUM(translate_comparison(func) >= 0, func);
    SET_STATE(ctx->state.color.alpha_function, func, DIRTY_FRAGMENT);
    SET_UNIFORM(ctx->state.color.alpha_reference, ref, BIT(BANK_FRAGMENT_OPS));
}

/* The sides, as bits, that a stencil call without a face sets (EXT_stencil_two_side). */
static unsigned active_sides(const struct context *ctx)
{
    return ctx->state.stencil.active == STENCIL_FRONT ? BIT(STENCIL_FRONT) | BIT(STENCIL_BACK)
                                                      : BIT(STENCIL_BACK_EXT);
}

static void set_stencil_func(struct context *ctx, unsigned sides, GLenum func, GLint ref, GLuint mask)
{
    REQUIRE_ENUM(translate_comparison(func) >= 0, func);
    FOR_EACH_BIT(side, sides) {
        struct stencil_face *face = &ctx->state.stencil.faces[side];
        SET_STATE(face->function, func, DIRTY_DEPTH_STENCIL);
        SET_UNIFORM(face->reference, ref, BIT(BANK_FRAGMENT_OPS));
        SET_UNIFORM(face->value_mask, mask, BIT(BANK_FRAGMENT_OPS));
    }
}

static void set_stencil_op(struct context *ctx, unsigned sides, GLenum fail, GLenum zfail, GLenum zpass)
{
    REQUIRE_ENUM(translate_stencil_op(fail) >= 0, fail);
    REQUIRE_ENUM(translate_stencil_op(zfail) >= 0, zfail);
    REQUIRE_ENUM(translate_stencil_op(zpass) >= 0, zpass);
    FOR_EACH_BIT(side, sides) {
        struct stencil_face *face = &ctx->state.stencil.faces[side];
        SET_STATE(face->fail, fail, DIRTY_DEPTH_STENCIL);
        SET_STATE(face->depth_fail, zfail, DIRTY_DEPTH_STENCIL);
        SET_STATE(face->depth_pass, zpass, DIRTY_DEPTH_STENCIL);
    }
}

static void set_stencil_mask(struct context *ctx, unsigned sides, GLuint mask)
{
    FOR_EACH_BIT(side, sides) {
        if (update_bytes(&ctx->state.stencil.faces[side].write_mask, &mask, sizeof(mask))) {
            ctx->dirty |= DIRTY_DEPTH_STENCIL;
            ctx->stale_banks |= BIT(BANK_FRAGMENT_OPS);
        }
    }
}

void api_StencilFunc(struct context *ctx, GLenum func, GLint ref, GLuint mask)
{
    set_stencil_func(ctx, active_sides(ctx), func, ref, mask);
}

void api_StencilFuncSeparate(struct context *ctx, GLenum face, GLenum func, GLint ref, GLuint mask)
{
    REQUIRE_ENUM(face_bits(face), face);
    set_stencil_func(ctx, face_bits(face), func, ref, mask);
}

void api_StencilOp(struct context *ctx, GLenum fail, GLenum zfail, GLenum zpass)
{
    set_stencil_op(ctx, active_sides(ctx), fail, zfail, zpass);
}

void api_StencilOpSeparate(struct context *ctx, GLenum face, GLenum sfail, GLenum dpfail, GLenum dppass)
{
    REQUIRE_ENUM(face_bits(face), face);
    set_stencil_op(ctx, face_bits(face), sfail, dpfail, dppass);
}

void api_StencilMask(struct context *ctx, GLuint mask)
{
    set_stencil_mask(ctx, active_sides(ctx), mask);
}

void api_StencilMaskSeparate(struct context *ctx, GLenum face, GLuint mask)
{
    REQUIRE_ENUM(face_bits(face), face);
    set_stencil_mask(ctx, face_bits(face), mask);
}

void api_ActiveStencilFaceEXT(struct context *ctx, GLenum face)
{
    REQUIRE_ENUM(face == GL_FRONT || face == GL_BACK, face);
    ctx->state.stencil.active = face == GL_FRONT ? STENCIL_FRONT : STENCIL_BACK_EXT;
}

GLint state_stencil_reference(struct context *ctx, enum stencil_side side)
{
    GLint largest = (GLint)BIT(pixel_draw_bits(ctx, GL_STENCIL)) - 1;
    return CLAMP(ctx->state.stencil.faces[side].reference, 0, largest);
}

void api_DepthFunc(struct context *ctx, GLenum func)
{
    REQUIRE_ENUM(translate_comparison(func) >= 0, func);
    SET_STATE(ctx->state.depth.function, func, DIRTY_DEPTH_STENCIL);
}

void api_DepthMask(struct context *ctx, GLboolean flag)
{
    SET_STATE(ctx->state.depth.write, flag, DIRTY_DEPTH_STENCIL);
}
