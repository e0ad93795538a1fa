/*
 * Blending, the logic operation and the colour mask (OpenGL 2.1, sections 4.1.8, 4.1.10 and 4.2.2), for all
 * draw buffers or for one (EXT_draw_buffers2 and ARB_draw_buffers_blend).
 */
#include "api/base/translate.h"
#include "api/state/context.h"

/* The draw buffer as a set of one, or the empty set after an error. */
static unsigned one_buffer(struct context *ctx, GLuint index)
{
    REQUIRE_OR(0, index < MAX_COLOR_BUFFERS, GL_INVALID_VALUE, "index %u is not below GL_MAX_DRAW_BUFFERS",
               index);
    return BIT(index);
}

/* GL_SRC1_ALPHA is a texture environment's enum too. */
static bool is_source_factor(const struct context *ctx, GLenum name)
{
    int factor = translate_blend_factor(name);
    return factor >= 0 && (!factor_reads_second_source(factor) || offer_has_dual_source(&ctx->offer));
}

static bool is_destination_factor(const struct context *ctx, GLenum factor)
{
    return is_source_factor(ctx, factor) &&
           (factor != GL_SRC_ALPHA_SATURATE || ctx->offer.has.ES_3_0 || offer_has_dual_source(&ctx->offer));
}

static void set_factors(struct context *ctx, unsigned buffers, GLenum srcRGB, GLenum dstRGB, GLenum srcAlpha,
                        GLenum dstAlpha)
{
    REQUIRE_ENUM(is_source_factor(ctx, srcRGB), srcRGB);
    REQUIRE_ENUM(is_source_factor(ctx, srcAlpha), srcAlpha);
    REQUIRE_ENUM(is_destination_factor(ctx, dstRGB), dstRGB);
    REQUIRE_ENUM(is_destination_factor(ctx, dstAlpha), dstAlpha);
    const struct blend_factors factors = {{srcRGB, srcAlpha}, {dstRGB, dstAlpha}};
    FOR_EACH_BIT(i, buffers) {
        if (update_bytes(&ctx->state.color.buffers[i].factors, &factors, sizeof(factors)))
            ctx->dirty |= DIRTY_BLEND;
    }
}

void api_BlendFuncSeparate(struct context *ctx, GLenum sfactorRGB, GLenum dfactorRGB, GLenum sfactorAlpha,
                           GLenum dfactorAlpha)
{
    set_factors(ctx, ALL_DRAW_BUFFERS, sfactorRGB, dfactorRGB, sfactorAlpha, dfactorAlpha);
}

void api_BlendFuncSeparatei(struct context *ctx, GLuint buf, GLenum srcRGB, GLenum dstRGB, GLenum srcAlpha,
                            GLenum dstAlpha)
{
    set_factors(ctx, one_buffer(ctx, buf), srcRGB, dstRGB, srcAlpha, dstAlpha);
}

static void set_equations(struct context *ctx, unsigned buffers, GLenum modeRGB, GLenum modeAlpha)
{
    REQUIRE_ENUM(translate_blend_equation(modeRGB) >= 0, modeRGB);
    REQUIRE_ENUM(translate_blend_equation(modeAlpha) >= 0, modeAlpha);
    FOR_EACH_BIT(i, buffers) {
        SET_STATE(ctx->state.color.buffers[i].equation[0], modeRGB, DIRTY_BLEND);
        SET_STATE(ctx->state.color.buffers[i].equation[1], modeAlpha, DIRTY_BLEND);
    }
}

void api_BlendEquation(struct context *ctx, GLenum mode)
{
    set_equations(ctx, ALL_DRAW_BUFFERS, mode, mode);
}

void api_BlendEquationi(struct context *ctx, GLuint buf, GLenum mode)
{
    set_equations(ctx, one_buffer(ctx, buf), mode, mode);
}

/* An advanced equation blends colour and alpha together. */
static void set_separate_equations(struct context *ctx, unsigned buffers, GLenum modeRGB, GLenum modeAlpha)
{
    REQUIRE_ENUM(!equation_is_advanced(translate_blend_equation(modeRGB)), modeRGB);
    REQUIRE_ENUM(!equation_is_advanced(translate_blend_equation(modeAlpha)), modeAlpha);
    set_equations(ctx, buffers, modeRGB, modeAlpha);
}

void api_BlendEquationSeparate(struct context *ctx, GLenum modeRGB, GLenum modeAlpha)
{
    set_separate_equations(ctx, ALL_DRAW_BUFFERS, modeRGB, modeAlpha);
}

void api_BlendEquationSeparatei(struct context *ctx, GLuint buf, GLenum modeRGB, GLenum modeAlpha)
{
    set_separate_equations(ctx, one_buffer(ctx, buf), modeRGB, modeAlpha);
}

/* A tile takes its primitives in order, so each fragment already sees those before it. */
void api_BlendBarrier(UNUSED struct context *ctx)
{
}

static void set_write_mask(struct context *ctx, unsigned buffers, bool red, bool green, bool blue, bool alpha)
{
    FOR_EACH_BIT(i, buffers)
        SET_STATE(ctx->state.color.buffers[i].write_mask, red | green << 1 | blue << 2 | alpha << 3,
                  DIRTY_BLEND);
}

void api_ColorMask(struct context *ctx, GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha)
{
    set_write_mask(ctx, ALL_DRAW_BUFFERS, red, green, blue, alpha);
}

void api_ColorMaski(struct context *ctx, GLuint index, GLboolean r, GLboolean g, GLboolean b, GLboolean a)
{
    set_write_mask(ctx, one_buffer(ctx, index), r, g, b, a);
}

void api_BlendColor(struct context *ctx, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    const float color[4] = {red, green, blue, alpha};
    for (int i = 0; i < 4; i++)
        SET_UNIFORM(ctx->state.color.blend_color[i], color[i], BIT(BANK_FRAGMENT_OPS));
}

void api_LogicOp(struct context *ctx, GLenum opcode)
{
    REQUIRE_ENUM(translate_logic_op(opcode) >= 0, opcode);
    SET_STATE(ctx->state.color.logic_op, opcode, DIRTY_BLEND);
}

void api_IndexMask(struct context *ctx, GLuint mask)
{
    ctx->state.color.index_mask = mask;
}

unsigned state_query_indexed_draw_buffer(struct context *ctx, GLenum target, GLuint index, GLint64 values[4])
{
    if (!one_buffer(ctx, index))
        return 0;
    const struct draw_buffer_state *buffer = &ctx->state.color.buffers[index];
    switch (target) {
    case GL_COLOR_WRITEMASK:
        for (int i = 0; i < 4; i++)
            values[i] = buffer->write_mask >> i & 1;
        return 4;
    case GL_BLEND:
        values[0] = ctx->state.color.blend_enables >> index & 1;
        return 1;
    case GL_BLEND_SRC:
    case GL_BLEND_SRC_RGB:
    case GL_BLEND_SRC_ALPHA:
        values[0] = buffer->factors.source[target == GL_BLEND_SRC_ALPHA];
        return 1;
    case GL_BLEND_DST:
    case GL_BLEND_DST_RGB:
    case GL_BLEND_DST_ALPHA:
        values[0] = buffer->factors.destination[target == GL_BLEND_DST_ALPHA];
        return 1;
    case GL_BLEND_EQUATION_RGB:
    case GL_BLEND_EQUATION_ALPHA:
        values[0] = buffer->equation[target == GL_BLEND_EQUATION_ALPHA];
        return 1;
    default:
        api_bad_enum(ctx, "target", target);
        return 0;
    }
}

bool state_query_draw_buffer(struct context *ctx, GLenum pname, struct query_value *value)
{
    GLint64 values[4];
    value->count = state_query_indexed_draw_buffer(ctx, pname, 0, values);
    for (unsigned i = 0; i < value->count; i++)
        value->values[i] = (double)values[i];
    return true;
}
