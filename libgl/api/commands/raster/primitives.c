/* How points, lines and polygons are rasterized (OpenGL 2.1, sections 3.3 to 3.5). */
#include "api/base/convert.h"
#include "api/base/translate.h"
#include "api/commands/pixel/client_image.h"
#include "api/state/context.h"

static void set_point_value(struct context *ctx, float *field, float value)
{
    if (update_bytes(field, &value, sizeof(value))) {
        ctx->dirty |= DIRTY_RASTER | DIRTY_TRANSFORM;
        ctx->stale_banks |= BIT(BANK_POINT);
    }
}

void api_PointSize(struct context *ctx, GLfloat size)
{
    REQUIRE(size > 0, GL_INVALID_VALUE, "size %g is not positive", size);
    set_point_value(ctx, &ctx->state.point.size, size);
}

unsigned point_value_count(GLenum pname)
{
    if (pname == GL_POINT_DISTANCE_ATTENUATION)
        return 3;
    return (pname >= GL_POINT_SIZE_MIN && pname <= GL_POINT_FADE_THRESHOLD_SIZE) ||
           pname == GL_POINT_SPRITE_COORD_ORIGIN;
}

void api_PointParameterf(struct context *ctx, GLenum pname, GLfloat param)
{
    REQUIRE_ENUM(point_value_count(pname) == 1, pname);
    struct point_group *point = &ctx->state.point;
    if (pname == GL_POINT_SPRITE_COORD_ORIGIN) {
        GLenum origin = enum_from_float(param);
        REQUIRE(origin == GL_LOWER_LEFT || origin == GL_UPPER_LEFT, GL_INVALID_VALUE,
                "the origin must be GL_LOWER_LEFT or GL_UPPER_LEFT");
        SET_STATE(point->sprite_origin, origin, DIRTY_FRAGMENT);
        return;
    }
    REQUIRE(param >= 0, GL_INVALID_VALUE, "size %g is negative", param);
    float *size = pname == GL_POINT_SIZE_MIN   ? &point->min_size
                  : pname == GL_POINT_SIZE_MAX ? &point->max_size
                                               : &point->fade_threshold;
    set_point_value(ctx, size, param);
}

void api_PointParameteri(struct context *ctx, GLenum pname, GLint param)
{
    api_PointParameterf(ctx, pname, (GLfloat)param);
}

void api_PointParameterfv(struct context *ctx, GLenum pname, const GLfloat *params)
{
    if (pname != GL_POINT_DISTANCE_ATTENUATION) {
        api_PointParameterf(ctx, pname, params[0]);
        return;
    }
    for (int i = 0; i < 3; i++)
        set_point_value(ctx, &ctx->state.point.attenuation[i], params[i]);
}

void api_PointParameteriv(struct context *ctx, GLenum pname, const GLint *params)
{
    GLfloat values[3] = {0};
    floats_from_ints(values, params, point_value_count(pname), false);
    api_PointParameterfv(ctx, pname, values);
}

void api_LineWidth(struct context *ctx, GLfloat width)
{
    REQUIRE(width > 0, GL_INVALID_VALUE, "width %g is not positive", width);
    REQUIRE(width <= 1 || !ctx->offer.forward_compatible, GL_INVALID_VALUE,
            "a forward-compatible context has no wide lines");
    SET_STATE(ctx->state.line.width, width, DIRTY_RASTER);
}

void api_LineStipple(struct context *ctx, GLint factor, GLushort pattern)
{
    struct line_group *line = &ctx->state.line;
    factor = CLAMP(factor, 1, 256);
    if (factor == line->stipple_factor && pattern == line->stipple_pattern)
        return;
    line->stipple_factor = factor;
    line->stipple_pattern = pattern;
    ctx->dirty |= DIRTY_RASTER;
    ctx->stale_banks |= BIT(BANK_FRAGMENT_OPS);
}

void api_CullFace(struct context *ctx, GLenum mode)
{
    REQUIRE_ENUM(face_bits(mode), mode);
    SET_STATE(ctx->state.polygon.cull_face, mode, DIRTY_RASTER);
}

void api_FrontFace(struct context *ctx, GLenum mode)
{
    REQUIRE_ENUM(mode == GL_CW || mode == GL_CCW, mode);
    SET_STATE(ctx->state.polygon.front_face, mode, DIRTY_RASTER);
}

void api_PolygonMode(struct context *ctx, GLenum face, GLenum mode)
{
    REQUIRE_ENUM(ctx->offer.has.legacy ? face_bits(face) : face == GL_FRONT_AND_BACK, face);
    REQUIRE_ENUM(translate_fill_mode(mode) >= 0, mode);
    FOR_EACH_BIT(side, face_bits(face))
        SET_STATE(ctx->state.polygon.modes[side], mode, DIRTY_RASTER | DIRTY_TRANSFORM | DIRTY_FRAGMENT);
}

void api_PolygonOffset(struct context *ctx, GLfloat factor, GLfloat units)
{
    api_PolygonOffsetClamp(ctx, factor, units, 0);
}

void api_PolygonOffsetClamp(struct context *ctx, GLfloat factor, GLfloat units, GLfloat clamp)
{
    SET_STATE(ctx->state.polygon.offset_clamp, clamp, DIRTY_RASTER);
    SET_STATE(ctx->state.polygon.offset_factor, factor, DIRTY_RASTER);
    SET_STATE(ctx->state.polygon.offset_units, units, DIRTY_RASTER);
}

/* Pixel transfers put the leftmost pixel in the lowest bit, and kernels want it in the highest. */
static void mirror_stipple(uint32_t to[32], const uint32_t from[32])
{
    for (int y = 0; y < 32; y++) {
        to[y] = 0;
        FOR_EACH_BIT(x, from[y])
            to[y] |= BIT(31 - x);
    }
}

void api_PolygonStipple(struct context *ctx, const GLubyte *mask)
{
    uint32_t rows[32];
    if (!stipple_unpack(ctx, mask, rows))
        return;
    mirror_stipple(ctx->state.polygon_stipple, rows);
    ctx->stale_banks |= BIT(BANK_POLYGON_STIPPLE);
}

static void replay_stipple(struct context *ctx, const void *rows)
{
    if (update_bytes(ctx->state.polygon_stipple, rows, sizeof(ctx->state.polygon_stipple)))
        ctx->stale_banks |= BIT(BANK_POLYGON_STIPPLE);
}

void save_PolygonStipple(struct context *ctx, const GLubyte *mask)
{
    static const struct list_entry_type type = {"glPolygonStipple", GATE_INSIDE_BEGIN | GATE_VERTICES,
                                                replay_stipple, NULL};
    uint32_t rows[32];
    uint32_t *saved = stipple_unpack(ctx, mask, rows) ? list_append(ctx, &type, sizeof(rows)) : NULL;
    if (saved)
        mirror_stipple(saved, rows);
}

void api_PackPolygonStipple(struct context *ctx, size_t capacity, GLubyte *mask)
{
    uint32_t rows[32];
    mirror_stipple(rows, ctx->state.polygon_stipple);
    stipple_pack(ctx, capacity, mask, rows);
}
