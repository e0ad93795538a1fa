/* The commands that define and query the maps and grids of evaluators. */
#include <stdlib.h>

#include "api/base/query_value.h"
#include "api/base/translate.h"
#include "api/commands/draw/eval.h"

/* OpenGL 2.1, tables 5.1 and 6.33. */
static const struct {
    unsigned size;
    vec4 initial;
} targets[EVAL_MAP_COUNT] = {
    [EVAL_COLOR_4] = {4, {1, 1, 1, 1}},         [EVAL_INDEX] = {1, {1, 0, 0, 1}},
    [EVAL_NORMAL] = {3, {0, 0, 1, 1}},          [EVAL_TEXTURE_COORD_1] = {1, {0, 0, 0, 1}},
    [EVAL_TEXTURE_COORD_2] = {2, {0, 0, 0, 1}}, [EVAL_TEXTURE_COORD_3] = {3, {0, 0, 0, 1}},
    [EVAL_TEXTURE_COORD_4] = {4, {0, 0, 0, 1}}, [EVAL_VERTEX_3] = {3, {0, 0, 0, 1}},
    [EVAL_VERTEX_4] = {4, {0, 0, 0, 1}},
};

const vec4 *eval_points(const struct eval_map *map, enum eval_target target)
{
    return map->points ? map->points : &targets[target].initial;
}

/* clang-format off */
TRANSLATION(map1,
    MEANS(GL_MAP1_COLOR_4,         EVAL_COLOR_4)
    MEANS(GL_MAP1_INDEX,           EVAL_INDEX)
    MEANS(GL_MAP1_NORMAL,          EVAL_NORMAL)
    MEANS(GL_MAP1_TEXTURE_COORD_1, EVAL_TEXTURE_COORD_1)
    MEANS(GL_MAP1_TEXTURE_COORD_2, EVAL_TEXTURE_COORD_2)
    MEANS(GL_MAP1_TEXTURE_COORD_3, EVAL_TEXTURE_COORD_3)
    MEANS(GL_MAP1_TEXTURE_COORD_4, EVAL_TEXTURE_COORD_4)
    MEANS(GL_MAP1_VERTEX_3,        EVAL_VERTEX_3)
    MEANS(GL_MAP1_VERTEX_4,        EVAL_VERTEX_4))

TRANSLATION(map2,
    MEANS(GL_MAP2_COLOR_4,         EVAL_COLOR_4)
    MEANS(GL_MAP2_INDEX,           EVAL_INDEX)
    MEANS(GL_MAP2_NORMAL,          EVAL_NORMAL)
    MEANS(GL_MAP2_TEXTURE_COORD_1, EVAL_TEXTURE_COORD_1)
    MEANS(GL_MAP2_TEXTURE_COORD_2, EVAL_TEXTURE_COORD_2)
    MEANS(GL_MAP2_TEXTURE_COORD_3, EVAL_TEXTURE_COORD_3)
    MEANS(GL_MAP2_TEXTURE_COORD_4, EVAL_TEXTURE_COORD_4)
    MEANS(GL_MAP2_VERTEX_3,        EVAL_VERTEX_3)
    MEANS(GL_MAP2_VERTEX_4,        EVAL_VERTEX_4))
/* clang-format on */

/* EVAL_MAP_COUNT or more for a wrong one. */
static unsigned target_index(GLuint dimensions, GLenum target)
{
    return dimensions == 1 ? translate_map1(target) : translate_map2(target);
}

static bool is_order(GLint order)
{
    return order >= 1 && order <= MAX_EVAL_ORDER;
}

size_t eval_source_bytes(GLuint dimensions, GLenum target, GLenum type, GLint ustride, GLint uorder,
                         GLint vstride, GLint vorder)
{
    unsigned index = target_index(dimensions, target);
    if (index >= EVAL_MAP_COUNT || !is_order(uorder) || !is_order(vorder) ||
        MIN(ustride, vstride) < (GLint)targets[index].size)
        return 0;
    size_t values = (size_t)ustride * (uorder - 1) + (size_t)vstride * (vorder - 1) + targets[index].size;
    return values * (type == GL_FLOAT ? sizeof(GLfloat) : sizeof(GLdouble));
}

void api_Map(struct context *ctx, GLuint dimensions, GLenum target, GLenum type, GLfloat u1, GLfloat u2,
             GLint ustride, GLint uorder, GLfloat v1, GLfloat v2, GLint vstride, GLint vorder,
             const void *points)
{
    unsigned index = target_index(dimensions, target);
    REQUIRE_ENUM(index < EVAL_MAP_COUNT, target);
    unsigned size = targets[index].size;
    REQUIRE(u1 != u2 && v1 != v2, GL_INVALID_VALUE, "the two ends of a domain are equal");
    REQUIRE(is_order(uorder) && is_order(vorder), GL_INVALID_VALUE, "an order is not from 1 to %d",
            MAX_EVAL_ORDER);
    REQUIRE(MIN(ustride, vstride) >= (GLint)size, GL_INVALID_VALUE, "a stride is less than %u", size);
    REQUIRE(points, GL_INVALID_VALUE, "points is NULL");
    REQUIRE(!ctx->texture.active_unit, GL_INVALID_OPERATION, "the active texture is not GL_TEXTURE0");

    vec4 *copy = malloc((size_t)uorder * vorder * sizeof(*copy));
    REQUIRE_MEMORY(copy);
    for (GLint i = 0; i < uorder * vorder; i++) {
        size_t first = (size_t)ustride * (i / vorder) + (size_t)vstride * (i % vorder);
        copy[i] = (vec4){0, 0, 0, 1};
        for (size_t k = 0; k < size; k++) {
            copy[i][k] = type == GL_FLOAT ? ((const GLfloat *)points)[first + k]
                                          : (float)((const GLdouble *)points)[first + k];
        }
    }

    struct eval_map *map = &ctx->vertex.eval.maps[dimensions - 1][index];
    free(map->points);
    *map = (struct eval_map){{uorder, u1, u2}, {vorder, v1, v2}, copy};
}

static void store(void *values, GLenum type, size_t index, float value)
{
    if (type == GL_DOUBLE)
        ((GLdouble *)values)[index] = value;
    else if (type == GL_FLOAT)
        ((GLfloat *)values)[index] = value;
    else
        ((GLint *)values)[index] = query_round(value);
}

void api_GetMap(struct context *ctx, GLenum target, GLenum query, GLenum type, size_t capacity, void *values)
{
    size_t dimensions = translate_map1(target) >= 0 ? 1 : 2;
    unsigned index = target_index(dimensions, target);
    REQUIRE_ENUM(index < EVAL_MAP_COUNT, target);
    REQUIRE_ENUM(query == GL_COEFF || query == GL_ORDER || query == GL_DOMAIN, query);

    const struct eval_map *map = &ctx->vertex.eval.maps[dimensions - 1][index];
    const size_t size = targets[index].size;
    const size_t count = query == GL_COEFF   ? size * map->u.steps * map->v.steps
                         : query == GL_ORDER ? dimensions
                                             : 2 * dimensions;
    if (!check_room(ctx, count * (type == GL_DOUBLE ? sizeof(GLdouble) : sizeof(GLfloat)), capacity))
        return;
    if (query == GL_COEFF) {
        for (size_t i = 0; i < count; i++)
            store(values, type, i, eval_points(map, index)[i / size][i % size]);
        return;
    }
    for (size_t i = 0; i < dimensions; i++) {
        const struct eval_axis *axis = i ? &map->v : &map->u;
        if (query == GL_ORDER) {
            store(values, type, i, (float)axis->steps);
        } else {
            store(values, type, 2 * i, axis->low);
            store(values, type, 2 * i + 1, axis->high);
        }
    }
}

void api_MapGrid1f(struct context *ctx, GLint un, GLfloat u1, GLfloat u2)
{
    REQUIRE(un > 0, GL_INVALID_VALUE, "un %d is not positive", un);
    ctx->vertex.eval.grids.line = (struct eval_axis){un, u1, u2};
}

void api_MapGrid2f(struct context *ctx, GLint un, GLfloat u1, GLfloat u2, GLint vn, GLfloat v1, GLfloat v2)
{
    REQUIRE(un > 0 && vn > 0, GL_INVALID_VALUE, "un %d or vn %d is not positive", un, vn);
    ctx->vertex.eval.grids.u = (struct eval_axis){un, u1, u2};
    ctx->vertex.eval.grids.v = (struct eval_axis){vn, v1, v2};
}
