/* The primitive generator, and its rules of invariance (OpenGL 4.6, section 11.2.2 and appendix A.4). */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/util.h"
#include "support/random.h"
#include "tessellation/patches.h"

enum { ONE = 1 << 24, MAX_CORNERS = 3 * 2 * 64 * 64, TRIALS = 24 };
enum spacing { EQUAL, EVEN, ODD, SPACING_COUNT };

static const char *const spacings[] = {"equal_spacing", "fractional_even_spacing", "fractional_odd_spacing"};

struct point {
    int32_t u, v; /* in 2^-24 */
};

struct mesh {
    unsigned count; /* of corners */
    struct point corners[MAX_CORNERS];
};

struct levels {
    float outer[4], inner[2];
};

static struct mesh mesh, other;
static uint64_t seed = 1;

static void use_domain(const char *domain, enum spacing spacing, const char *more)
{
    char text[256];
    snprintf(text, sizeof(text), V400 "layout(%s, %s%s) in; out vec3 at; void main() { at = gl_TessCoord; }",
             domain, spacings[spacing], more);
    use_stages((struct stage_texts){.evaluation = text, .recorded = "at"});
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glEnable(GL_RASTERIZER_DISCARD);
}

static void use_surface(bool quads, enum spacing spacing, const char *more)
{
    use_domain(quads ? "quads" : "triangles", spacing, more);
}

/* Every coordinate is checked for rule 8 on the way: it lies in [0, 1], and 1 minus it is exact. */
static void tessellate(struct mesh *result, GLenum mode, struct levels levels)
{
    static float coordinates[MAX_CORNERS][3];
    unsigned corners = mode == GL_POINTS ? 1 : mode == GL_LINES ? 2 : 3;
    set_levels(levels.outer, levels.inner);
    start_capture(mode, sizeof(coordinates));
    glDrawArrays(GL_PATCHES, 0, 1);
    result->count = corners * finish_capture(coordinates, corners * sizeof(*coordinates));
    for (unsigned i = 0; i < result->count; i++) {
        const float *at = coordinates[i];
        const struct point point = result->corners[i] =
            (struct point){(int)(at[0] * ONE), (int)(at[1] * ONE)};
        assert_true(point.u == at[0] * ONE && point.v == at[1] * ONE);
        assert_true(point.u >= 0 && point.u <= ONE && point.v >= 0 && point.v <= ONE);
        assert_true(at[2] == 0 || at[2] * ONE == ONE - point.u - point.v);
    }
}

/* Whole numbers, their neighbours and the extremes are the likeliest to go wrong. */
static float random_level(void)
{
    float whole = (float)(1 + random_below(&seed, random_below(&seed, 4) ? 6 : 66));
    switch (random_below(&seed, 4)) {
    case 0:
        return nextafterf(whole, 100);
    case 1:
        return whole - (float)random_below(&seed, 1000) / 1000;
    default:
        return whole;
    }
}

/* An inner level of 1 is left out, since it may put inner vertices on the outline. */
static struct levels random_levels(void)
{
    struct levels levels;
    for (int i = 0; i < 4; i++)
        levels.outer[i] = random_level();
    for (int i = 0; i < 2; i++)
        levels.inner[i] = fmaxf(random_level(), nextafterf(1, 2));
    return levels;
}

static float clamp_level(enum spacing spacing, float level)
{
    return fminf(fmaxf(level, spacing == EVEN ? 2 : 1), spacing == ODD ? 63 : 64);
}

static unsigned segments_of(enum spacing spacing, float level)
{
    unsigned count = (unsigned)ceilf(clamp_level(spacing, level));
    return count + (spacing != EQUAL && count % 2 != (spacing == ODD));
}

/* A bit for each outer level whose edge the point lies on. */
static unsigned edges_of(bool quads, struct point p)
{
    return (p.u == 0) | (p.v == 0) << 1 |
           (quads ? (p.u == ONE) << 2 | (p.v == ONE) << 3 : (p.u + p.v == ONE) << 2);
}

static int64_t double_area(const struct point *p)
{
    return (int64_t)(p[1].u - p[0].u) * (p[2].v - p[0].v) - (int64_t)(p[1].v - p[0].v) * (p[2].u - p[0].u);
}

static int compare_points(const void *a, const void *b)
{
    const struct point *p = a, *q = b;
    return p->u != q->u ? p->u - q->u : p->v - q->v;
}

static int compare_edges(const void *a, const void *b)
{
    return compare_points(a, b) ?: compare_points((const struct point *)a + 1, (const struct point *)b + 1);
}

static int compare_triangles(const void *a, const void *b)
{
    return compare_edges(a, b) ?: compare_points((const struct point *)a + 2, (const struct point *)b + 2);
}

static void sort_triangles(struct mesh *m)
{
    for (unsigned i = 0; i < m->count; i += 3)
        qsort(&m->corners[i], 3, sizeof(struct point), compare_points);
    qsort(m->corners, m->count / 3, sizeof(struct point[3]), compare_triangles);
}

static void keep_distinct_points(struct mesh *m)
{
    unsigned count = 0;
    qsort(m->corners, m->count, sizeof(struct point), compare_points);
    for (unsigned i = 0; i < m->count; i++) {
        if (!count || compare_points(&m->corners[i], &m->corners[count - 1]))
            m->corners[count++] = m->corners[i];
    }
    m->count = count;
}

static void assert_same_corners(const struct mesh *a, const struct mesh *b)
{
    assert_int_equal(a->count, b->count);
    assert_memory_equal(a->corners, b->corners, a->count * sizeof(struct point));
}

#define FOR_EACH_SURFACE(quads, spacing)         \
    for (int(quads) = 0; (quads) < 2; (quads)++) \
        for (int(spacing) = 0; (spacing) < SPACING_COUNT; (spacing)++)

/* All triangles face one way, and each edge is either on the outline or met by one neighbour. */
static void assert_watertight(bool quads, enum spacing spacing, struct levels levels)
{
    static struct point edges[MAX_CORNERS][2];
    unsigned outline[4] = {0};
    int64_t area = 0;
    tessellate(&mesh, GL_TRIANGLES, levels);
    for (unsigned i = 0; i < mesh.count; i++) {
        assert_true(double_area(&mesh.corners[i - i % 3]) > 0);
        area += i % 3 ? 0 : double_area(&mesh.corners[i]);
        edges[i][0] = mesh.corners[i];
        edges[i][1] = mesh.corners[i - i % 3 + (i + 1) % 3];
    }
    assert_int_equal(area, (int64_t)ONE * ONE * (quads ? 2 : 1));
    qsort(edges, mesh.count, sizeof(*edges), compare_edges);
    for (unsigned i = 0; i < mesh.count; i++) {
        const struct point reverse[] = {edges[i][1], edges[i][0]};
        unsigned shared = edges_of(quads, edges[i][0]) & edges_of(quads, edges[i][1]);
        assert_true(i == 0 || compare_edges(edges[i - 1], edges[i]));
        assert_int_equal(!shared, bsearch(reverse, edges, mesh.count, sizeof(*edges), compare_edges) != NULL);
        if (shared)
            outline[__builtin_ctz(shared)]++;
    }
    for (int i = 0; i < 3 + quads; i++)
        assert_int_equal(outline[i], segments_of(spacing, levels.outer[i]));
}

static void triangles_cover_the_domain_once(UNUSED void **state)
{
    FOR_EACH_SURFACE(quads, spacing)
    {
        use_surface(quads, spacing, "");
        assert_watertight(quads, spacing, (struct levels){{1, 1, 1, 1}, {1, 1}});
        assert_watertight(quads, spacing, (struct levels){{1, 1, 1, 1}, {2, 2}});
        assert_watertight(quads, spacing, (struct levels){{INFINITY, 1, 0.1f, 3}, {INFINITY, 1.5f}});
        assert_watertight(quads, spacing, (struct levels){{64, 64, 64, 64}, {64, 64}});
        for (int i = 0; i < TRIALS; i++)
            assert_watertight(quads, spacing, random_levels());
    }
}

/* It acts as 2, or with odd spacing as 3 whose outer segments have no length. */
static void an_inner_level_of_one_is_a_little_more(UNUSED void **state)
{
    FOR_EACH_SURFACE(quads, spacing)
    {
        float more = spacing == ODD ? 1.0001f : 2;
        use_surface(quads, spacing, "");
        tessellate(&mesh, GL_TRIANGLES, (struct levels){{5, 1, 2, 3}, {NAN, -4}});
        tessellate(&other, GL_TRIANGLES, (struct levels){{5, 1, 2, 3}, {more, more}});
        assert_int_equal(mesh.count, other.count);
        for (unsigned i = 0; i < mesh.count; i++) {
            const struct point p = mesh.corners[i], q = other.corners[i];
            assert_true(abs(p.u - q.u) + abs(p.v - q.v) <= (spacing == ODD ? ONE / 5000 : 0));
            assert_true(spacing != ODD || edges_of(quads, p));
        }
    }
}

/* The places along an outer edge, in rising order. */
static unsigned edge_places(bool quads, int edge, int32_t places[65])
{
    unsigned count = 0;
    for (unsigned i = 0; i < mesh.count; i++) {
        if (edges_of(quads, mesh.corners[i]) & BIT(edge)) {
            assert_in_range(count, 0, 64);
            places[count++] = edge == 0 || (quads && edge == 2) ? mesh.corners[i].v : mesh.corners[i].u;
        }
    }
    return count;
}

static void assert_spaced(enum spacing spacing, float level, const int32_t *places)
{
    unsigned count = segments_of(spacing, level), short_ones = 0;
    double length = ONE / (spacing == EQUAL ? (double)count : clamp_level(spacing, level));
    for (unsigned i = 0; i < count; i++) {
        double excess = places[i + 1] - places[i] - length;
        assert_true(excess < 2);
        short_ones += excess < -ONE / 10000.0;
        assert_int_equal(places[i], ONE - places[count - i]);
    }
    assert_true(short_ones == 0 || (short_ones == 2 && spacing != EQUAL));
}

/* Rules 2, 3 and 4. */
static void an_outer_edge_depends_only_on_its_level(UNUSED void **state)
{
    for (enum spacing spacing = 0; spacing < SPACING_COUNT; spacing++) {
        float levels[TRIALS];
        int32_t expected[TRIALS][65], places[65];
        for (int i = 0; i < TRIALS; i++)
            levels[i] = random_level();
        for (int quads = 0; quads < 2; quads++) {
            use_surface(quads, spacing, ", point_mode");
            for (int i = 0; i < TRIALS * (3 + quads); i++) {
                int trial = i % TRIALS, edge = i / TRIALS;
                struct levels all = random_levels();
                all.outer[edge] = levels[trial];
                tessellate(&mesh, GL_POINTS, all);
                keep_distinct_points(&mesh);
                unsigned count = edge_places(quads, edge, places);
                assert_int_equal(count, segments_of(spacing, levels[trial]) + 1);
                assert_spaced(spacing, levels[trial], places);
                if (!quads && !edge)
                    memcpy(expected[trial], places, count * sizeof(*places));
                assert_memory_equal(places, expected[trial], count * sizeof(*places));
            }
        }
    }
}

/* Rule 5, and the points of point mode. */
static void winding_and_point_mode_keep_the_mesh(UNUSED void **state)
{
    FOR_EACH_SURFACE(quads, spacing)
    {
        for (int i = 0; i < 3; i++) {
            const struct levels levels = random_levels();
            use_surface(quads, spacing, ", ccw");
            tessellate(&mesh, GL_TRIANGLES, levels);
            use_surface(quads, spacing, ", cw");
            tessellate(&other, GL_TRIANGLES, levels);
            for (unsigned k = 0; k < other.count; k += 3)
                assert_true(double_area(&other.corners[k]) < 0);
            sort_triangles(&mesh);
            sort_triangles(&other);
            assert_same_corners(&mesh, &other);

            use_surface(quads, spacing, ", point_mode");
            tessellate(&other, GL_POINTS, levels);
            qsort(other.corners, other.count, sizeof(struct point), compare_points);
            keep_distinct_points(&mesh);
            assert_same_corners(&mesh, &other);
        }
    }
}

/* Keeps the triangles that touch no outer edge, or those that have a side on that one. */
static void keep_triangles(struct mesh *m, bool quads, int edge)
{
    unsigned count = 0;
    for (unsigned i = 0; i < m->count; i += 3) {
        unsigned a = edges_of(quads, m->corners[i]), b = edges_of(quads, m->corners[i + 1]),
                 c = edges_of(quads, m->corners[i + 2]);
        if (edge < 0 ? !(a | b | c) : ((a & b) | (b & c) | (c & a)) & BIT(edge))
            memmove(&m->corners[3 * count++], &m->corners[i], sizeof(struct point[3]));
    }
    m->count = 3 * count;
    sort_triangles(m);
}

/* Rules 6 and 7. */
static void other_outer_levels_change_no_triangle(UNUSED void **state)
{
    FOR_EACH_SURFACE(quads, spacing)
    {
        use_surface(quads, spacing, "");
        for (int i = 0; i < TRIALS; i++) {
            int edge = i % (4 + quads) - 1;
            struct levels a = random_levels(), b = random_levels();
            b.inner[0] = a.inner[0] += 4;
            b.inner[1] = a.inner[1] += 2;
            if (edge >= 0)
                b.outer[edge] = a.outer[edge];
            tessellate(&mesh, GL_TRIANGLES, a);
            tessellate(&other, GL_TRIANGLES, b);
            keep_triangles(&mesh, quads, edge);
            keep_triangles(&other, quads, edge);
            assert_true(mesh.count > 0);
            assert_same_corners(&mesh, &other);
        }
    }
}

/* Where no cell lies on an axis, mirrored levels give mirrored triangles. A triangle's levels may also turn.
 */
static void the_mesh_is_symmetric(UNUSED void **state)
{
    use_surface(true, EVEN, "");
    for (int i = 0; i < TRIALS; i++) {
        struct levels levels = random_levels();
        int axis = i % 2;
        tessellate(&mesh, GL_TRIANGLES, levels);
        float swapped = levels.outer[axis];
        levels.outer[axis] = levels.outer[axis + 2];
        levels.outer[axis + 2] = swapped;
        tessellate(&other, GL_TRIANGLES, levels);
        for (struct point *p = other.corners; p < other.corners + other.count; p++)
            *p = axis ? (struct point){p->u, ONE - p->v} : (struct point){ONE - p->u, p->v};
        sort_triangles(&mesh);
        sort_triangles(&other);
        assert_same_corners(&mesh, &other);
    }
    use_surface(false, ODD, "");
    for (int i = 0; i < TRIALS; i++) {
        const struct levels levels = random_levels();
        const float *outer = levels.outer;
        tessellate(&mesh, GL_TRIANGLES, levels);
        tessellate(&other, GL_TRIANGLES, (struct levels){{outer[2], outer[0], outer[1]}, {levels.inner[0]}});
        for (struct point *p = other.corners; p < other.corners + other.count; p++)
            *p = (struct point){p->v, ONE - p->u - p->v};
        sort_triangles(&mesh);
        sort_triangles(&other);
        assert_same_corners(&mesh, &other);
    }
}

static void isolines_run_along_u(UNUSED void **state)
{
    for (enum spacing spacing = 0; spacing < SPACING_COUNT; spacing++) {
        use_domain("isolines", spacing, "");
        for (int trial = 0; trial < TRIALS; trial++) {
            const struct levels levels = random_levels();
            unsigned lines = segments_of(EQUAL, levels.outer[0]),
                     segments = segments_of(spacing, levels.outer[1]);
            tessellate(&mesh, GL_LINES, levels);
            assert_int_equal(mesh.count, 2 * lines * segments);
            int32_t places[65] = {0};
            for (unsigned i = 0; i < lines * segments; i++) {
                const struct point *ends = &mesh.corners[2 * i];
                assert_int_equal(ends[0].u, places[i % segments]);
                places[i % segments + 1] = ends[1].u;
                assert_int_equal(ends[0].v, ends[1].v);
                assert_true(llabs((int64_t)ends[0].v * lines - (int64_t)(i / segments) * ONE) <= lines);
            }
            assert_spaced(spacing, levels.outer[1], places);
        }
    }
}

static void only_relevant_outer_levels_discard(UNUSED void **state)
{
    static const char *const domains[] = {"isolines", "triangles", "quads"};
    const float bad[] = {0, -1, NAN};
    for (int domain = 0; domain < 3; domain++) {
        use_domain(domains[domain], EQUAL, ", point_mode");
        for (int i = 0; i < 12; i++) {
            struct levels levels = {{2, 2, 2, 2}, {bad[i % 3], bad[i % 3]}};
            levels.outer[i / 3] = bad[i % 3];
            tessellate(&mesh, GL_POINTS, levels);
            assert_int_equal(mesh.count == 0, i / 3 < domain + 2);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(triangles_cover_the_domain_once),
        GL46_TEST(an_inner_level_of_one_is_a_little_more),
        GL46_TEST(an_outer_edge_depends_only_on_its_level),
        GL46_TEST(winding_and_point_mode_keep_the_mesh),
        GL46_TEST(other_outer_levels_change_no_triangle),
        GL46_TEST(the_mesh_is_symmetric),
        GL46_TEST(isolines_run_along_u),
        GL46_TEST(only_relevant_outer_levels_discard),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
