/* The commands that turn evaluators' maps into vertices. A curve is a surface of order 1 in v. */
#include <math.h>

#include "api/commands/draw/eval.h"
#include "api/commands/draw/immediate.h"

/* The Bernstein polynomials of an axis at one place, and their derivatives along the unit domain. */
struct basis {
    double weights[MAX_EVAL_ORDER], slopes[MAX_EVAL_ORDER];
};

static void find_basis(struct basis *basis, struct eval_axis axis, double coordinate)
{
    double t = (coordinate - axis.low) / ((double)axis.high - axis.low);
    basis->weights[0] = 1;
    basis->slopes[0] = 0;
    for (int degree = 1; degree < axis.steps; degree++) {
        double left = 0;
        for (int i = 0; i <= degree; i++) {
            double right = i < degree ? basis->weights[i] : 0;
            basis->weights[i] = t * left + (1 - t) * right;
            basis->slopes[i] = degree * (left - right);
            left = right;
        }
    }
}

static void weigh(const struct eval_map *map, const vec4 *points, const double *along_u,
                  const double *along_v, double sum[4])
{
    sum[0] = sum[1] = sum[2] = sum[3] = 0;
    for (int i = 0; i < map->u.steps; i++) {
        for (int j = 0; j < map->v.steps; j++, points++) {
            for (unsigned k = 0; k < 4; k++)
                sum[k] += along_u[i] * along_v[j] * (*points)[k];
        }
    }
}

/* The cross product of the partial derivatives of (x/w, y/w, z/w), as a unit vector. */
static vec4 surface_normal(const double point[4], double du[4], double dv[4], bool mirrored)
{
    for (unsigned k = 0; k < 3; k++) {
        du[k] = du[k] * point[3] - du[3] * point[k];
        dv[k] = dv[k] * point[3] - dv[3] * point[k];
    }
    double x = du[1] * dv[2] - du[2] * dv[1], y = du[2] * dv[0] - du[0] * dv[2],
           z = du[0] * dv[1] - du[1] * dv[0];
    double length = sqrt(x * x + y * y + z * z);
    double scale = length > 0 ? (mirrored ? -1 : 1) / length : 0;
    return (vec4){(float)(x * scale), (float)(y * scale), (float)(z * scale), 1};
}

/* `normal` may be NULL. */
static vec4 evaluate(const struct eval_map *maps, enum eval_target target, double u, double v, vec4 *normal)
{
    const struct eval_map *map = &maps[target];
    const vec4 *points = eval_points(map, target);
    struct basis along_u, along_v;
    find_basis(&along_u, map->u, u);
    find_basis(&along_v, map->v, v);

    double point[4], du[4], dv[4];
    weigh(map, points, along_u.weights, along_v.weights, point);
    if (normal) {
        weigh(map, points, along_u.slopes, along_v.weights, du);
        weigh(map, points, along_u.weights, along_v.slopes, dv);
        *normal = surface_normal(point, du, dv, (map->u.high < map->u.low) != (map->v.high < map->v.low));
    }
    return (vec4){(float)point[0], (float)point[1], (float)point[2], (float)point[3]};
}

/* Of the enabled maps from `first` to `last`, the one with most components counts. -1 if there is none. */
static int chosen_map(unsigned enabled, enum eval_target first, enum eval_target last)
{
    unsigned candidates = enabled & (BIT(last + 1) - BIT(first));
    return candidates ? 31 - __builtin_clz(candidates) : -1;
}

static void eval_coord(struct context *ctx, unsigned dimensions, double u, double v)
{
    static const struct {
        uint8_t slot, first, last;
    } sources[] = {
        {ATTRIBUTE_COLOR, EVAL_COLOR_4, EVAL_COLOR_4},
        {ATTRIBUTE_NORMAL, EVAL_NORMAL, EVAL_NORMAL},
        {ATTRIBUTE_TEXCOORD, EVAL_TEXTURE_COORD_1, EVAL_TEXTURE_COORD_4},
    };
    const struct eval_state *eval = &ctx->vertex.eval;
    const struct eval_map *maps = eval->maps[dimensions - 1];
    unsigned enabled = eval->enabled[dimensions - 1];
    int vertex_map = chosen_map(enabled, EVAL_VERTEX_3, EVAL_VERTEX_4);
    if (vertex_map < 0 || !(ctx->gates & GATE_INSIDE_BEGIN))
        return;

    vec4 saved[ARRAY_SIZE(sources)];
    for (size_t i = 0; i < ARRAY_SIZE(sources); i++) {
        int map = chosen_map(enabled, sources[i].first, sources[i].last);
        saved[i] = ctx->vertex.current[sources[i].slot];
        if (map >= 0)
            immediate_set(ctx, sources[i].slot, evaluate(maps, map, u, v, NULL));
    }

    bool auto_normal = dimensions == 2 && eval->auto_normal;
    vec4 normal, position = evaluate(maps, vertex_map, u, v, auto_normal ? &normal : NULL);
    if (auto_normal)
        immediate_set(ctx, ATTRIBUTE_NORMAL, normal);
    immediate_set(ctx, ATTRIBUTE_POSITION, position);

    /* Evaluated values do not become current. */
    for (size_t i = 0; i < ARRAY_SIZE(sources); i++)
        immediate_set(ctx, sources[i].slot, saved[i]);
}

void api_EvalCoord1f(struct context *ctx, GLfloat u)
{
    eval_coord(ctx, 1, u, 0);
}

void api_EvalCoord2f(struct context *ctx, GLfloat u, GLfloat v)
{
    eval_coord(ctx, 2, u, v);
}

/* Both ends are exact, so that neighbouring patches meet. */
static double grid_coordinate(struct eval_axis grid, int64_t i)
{
    return i == grid.steps ? grid.high : grid.low + (double)i * ((double)grid.high - grid.low) / grid.steps;
}

static void eval_point(struct context *ctx, int64_t i, int64_t j)
{
    const struct eval_grids *grids = &ctx->vertex.eval.grids;
    eval_coord(ctx, 2, grid_coordinate(grids->u, i), grid_coordinate(grids->v, j));
}

void api_EvalPoint1(struct context *ctx, GLint i)
{
    eval_coord(ctx, 1, grid_coordinate(ctx->vertex.eval.grids.line, i), 0);
}

void api_EvalPoint2(struct context *ctx, GLint i, GLint j)
{
    eval_point(ctx, i, j);
}

/* False if the primitive would get no vertices, or after an error. */
static bool begin_mesh(struct context *ctx, unsigned dimensions, GLenum mode)
{
    if (chosen_map(ctx->vertex.eval.enabled[dimensions - 1], EVAL_VERTEX_3, EVAL_VERTEX_4) >= 0)
        api_Begin(ctx, mode);
    return ctx->gates & GATE_INSIDE_BEGIN;
}

void api_EvalMesh1(struct context *ctx, GLenum mode, GLint i1, GLint i2)
{
    REQUIRE_ENUM(mode == GL_POINT || mode == GL_LINE, mode);
    if (!begin_mesh(ctx, 1, mode == GL_POINT ? GL_POINTS : GL_LINE_STRIP))
        return;
    for (int64_t i = i1; i <= i2; i++)
        api_EvalPoint1(ctx, (GLint)i);
    api_End(ctx);
}

void api_EvalMesh2(struct context *ctx, GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2)
{
    REQUIRE_ENUM(mode == GL_POINT || mode == GL_LINE || mode == GL_FILL, mode);
    bool fill = mode == GL_FILL;
    GLenum rows = fill ? GL_QUAD_STRIP : mode == GL_LINE ? GL_LINE_STRIP : GL_POINTS;
    if (i1 > i2 || j1 > j2)
        return;

    for (int64_t j = j1; j + fill <= j2 && begin_mesh(ctx, 2, rows); j++) {
        for (int64_t i = i1; i <= i2; i++) {
            eval_point(ctx, i, j);
            if (fill)
                eval_point(ctx, i, j + 1);
        }
        api_End(ctx);
    }
    for (int64_t i = i1; mode == GL_LINE && i <= i2 && begin_mesh(ctx, 2, GL_LINE_STRIP); i++) {
        for (int64_t j = j1; j <= j2; j++)
            eval_point(ctx, i, j);
        api_End(ctx);
    }
}
