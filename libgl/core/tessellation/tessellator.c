/*
 * Vertices lie on rails: the outer edges, the sides of a triangle's rings, the rows of a quad, and isolines.
 * Triangles are stitched between two rails. The rules of invariance (OpenGL 4.6, appendix A.4) follow from
 * three facts. Coordinates are multiples of 2^-24, so that 1 - x is exact. The second half of a subdivision
 * mirrors the first. And a stitch depends only on how many segments its two rails have.
 */
#include "core/tessellation/tessellator.h"

#include "base/assert.h"

enum { ONE = 1 << 24, MAX_PATCH_POINTS = (MAX_TESS_LEVEL + 1) * (MAX_TESS_LEVEL + 1) };

/* A level lies this far above the last that had fewer segments, so that the new ones are several units long.
 */
static const float LEAST_EXCESS = 0x1p-14f;

/* Levels */

struct level {
    float clamped;
    unsigned segments;
};

static struct level round_level(enum tess_spacing spacing, float level)
{
    float least = spacing == SPACING_FRACTIONAL_EVEN ? 2 : 1;
    float most = MAX_TESS_LEVEL - (spacing == SPACING_FRACTIONAL_ODD);
    level = CLAMP(level, least, most);
    unsigned whole = (unsigned)level;
    whole += (float)whole < level;
    if (spacing == SPACING_EQUAL)
        return (struct level){(float)whole, whole};
    unsigned segments = spacing == SPACING_FRACTIONAL_ODD ? whole | 1 : whole + whole % 2;
    return (struct level){MAX(level, (float)segments - 2 + LEAST_EXCESS), segments};
}

/*
 * An inner level of 1 counts as a little more, so that the outer edges have something to join. With odd
 * spacing, that leaves the inner vertices on those edges.
 */
static struct level round_inner_level(enum tess_spacing spacing, float level)
{
    if (level > 1)
        return round_level(spacing, level);
    return spacing == SPACING_FRACTIONAL_ODD ? (struct level){1, 3} : (struct level){2, 2};
}

struct plan {
    struct level outer[4], inner[2];
    unsigned boundary, interior; /* the vertices on the outer edges, and the others */
    uint32_t primitives;
};

static void plan_isolines(struct tessellation_shape shape, const struct patch_levels *levels,
                          struct plan *plan)
{
    plan->outer[0] = round_level(SPACING_EQUAL, levels->outer[0]);
    plan->outer[1] = round_level(shape.spacing, levels->outer[1]);
    plan->interior = plan->outer[0].segments * (plan->outer[1].segments + 1);
    plan->primitives = plan->outer[0].segments * plan->outer[1].segments;
}

static void plan_surface(struct tessellation_shape shape, const struct patch_levels *levels, unsigned edges,
                         struct plan *plan)
{
    for (unsigned i = 0; i < edges; i++) {
        plan->outer[i] = round_level(shape.spacing, levels->outer[i]);
        plan->boundary += plan->outer[i].segments;
    }
    bool is_plain =
        plan->boundary == edges && !(levels->inner[0] > 1) && !(edges == 4 && levels->inner[1] > 1);
    if (!is_plain) {
        for (unsigned i = 0; i < edges - 2; i++)
            plan->inner[i] = round_inner_level(shape.spacing, levels->inner[i]);
        unsigned count = plan->inner[0].segments, rings = count / 2;
        plan->interior = edges == 4  ? (count - 1) * (plan->inner[1].segments - 1)
                         : count % 2 ? 3 * rings * rings
                                     : 3 * rings * (rings - 1) + 1;
    }
    plan->primitives = plan->boundary + 2 * plan->interior - 2; /* by Euler's formula */
}

static struct plan plan_patch(struct tessellation_shape shape, const struct patch_levels *levels)
{
    static const uint8_t outer_levels[] = {[DOMAIN_TRIANGLES] = 3, [DOMAIN_QUADS] = 4, [DOMAIN_ISOLINES] = 2};
    struct plan plan = {0};
    for (unsigned i = 0; i < outer_levels[shape.domain]; i++) {
        if (!(levels->outer[i] > 0))
            return plan;
    }
    if (shape.domain == DOMAIN_ISOLINES)
        plan_isolines(shape, levels, &plan);
    else
        plan_surface(shape, levels, outer_levels[shape.domain], &plan);
    if (shape.point_mode)
        plan.primitives = plan.boundary + plan.interior;
    return plan;
}

uint32_t tessellator_count(struct tessellation_shape shape, const struct patch_levels *levels)
{
    return plan_patch(shape, levels).primitives;
}

/* Subdividing an edge */

struct subdivision {
    int32_t at[MAX_TESS_LEVEL + 1];
};

/*
 * All segments are 1 / level long, but for two beside the middle, which grow from nothing as the level rises.
 * The places in the first half are multiples of `grain`.
 */
static ALWAYS_INLINE void subdivide(struct subdivision *edge, struct level level, int32_t grain)
{
    unsigned count = level.segments, half = count / 2;
    double step = ONE / (double)level.clamped;
    for (unsigned i = 0; i <= half; i++) {
        double exact = i < half ? i * step : (ONE - step) / 2;
        edge->at[i] = (int32_t)(exact + 0.5) / grain * grain;
        edge->at[count - i] = ONE - edge->at[i];
    }
    if (count % 2 == 0)
        edge->at[half] = ONE / 2;
}

/* Rails */

/* Its vertex i lies at (u, v) + at[i] * (du, dv). The IDs number each vertex of the patch once. */
struct rail {
    const int32_t *at;
    int segments;
    int32_t u, v, du, dv;
    int first_id, id_step, last_id;
};

struct walk {
    struct tessellation_shape shape;
    bool first_vertex_provokes;
    uint32_t skipped, left; /* primitives that are still to be passed over, and then to be made */
    struct assembly *assembly;
    struct domain_points *points;
    uint16_t *numbers; /* for each ID, 1 more than its vertex's number in the assembly, or 0 */
};

static ALWAYS_INLINE uint16_t rail_vertex(const struct walk *walk, const struct rail *rail, int i)
{
    uint16_t *known =
        &walk->numbers[i == rail->segments ? rail->last_id : rail->first_id + i * rail->id_step];
    if (!*known) {
        unsigned number = walk->assembly->vertex_count++;
        walk->points->u[number] = (float)(rail->u + rail->du * rail->at[i]) * (1.0f / ONE);
        walk->points->v[number] = (float)(rail->v + rail->dv * rail->at[i]) * (1.0f / ONE);
        *known = number + 1;
    }
    return *known - 1;
}

/* Some of the next primitives of the patch, and the assembly's places for them. */
struct wanted_primitives {
    int first, end;
    struct corners *corners;
};

static ALWAYS_INLINE struct wanted_primitives advance(struct walk *walk, uint32_t primitives)
{
    uint32_t first = MIN(walk->skipped, primitives), count = MIN(primitives - first, walk->left);
    struct corners *corners = &walk->assembly->corners[walk->assembly->primitive_count];
    walk->skipped -= first;
    walk->left -= count;
    walk->assembly->primitive_count += count;
    return (struct wanted_primitives){(int)first, (int)(first + count), corners};
}

static void add_points(struct walk *walk, const struct rail *rail, int count)
{
    struct wanted_primitives wanted = advance(walk, count);
    for (int i = wanted.first; i < wanted.end; i++) {
        uint16_t vertex = rail_vertex(walk, rail, i);
        *wanted.corners++ = (struct corners){{vertex, vertex, vertex}, vertex};
    }
}

static void add_lines(struct walk *walk, const struct rail *rail)
{
    struct wanted_primitives wanted = advance(walk, rail->segments);
    for (int i = wanted.first; i < wanted.end; i++) {
        uint16_t from = rail_vertex(walk, rail, i), to = rail_vertex(walk, rail, i + 1);
        *wanted.corners++ = (struct corners){{from, to, to}, walk->first_vertex_provokes ? from : to};
    }
}

enum stitch_kind {
    STITCH_RING,      /* the left rail is a segment shorter at each end */
    STITCH_LOWER_ROW, /* the two are alike */
    STITCH_UPPER_ROW, /* and its diagonals are mirrored */
};

/*
 * Each triangle takes the next segment of one rail: the one whose middle comes first. Ties go one way before
 * the middle and the other way after it, so the result is its own mirror image, but for a cell in the centre.
 */
static ALWAYS_INLINE bool left_is_next(int i, int right_count, int j, int left_count, enum stitch_kind kind)
{
    int inset = kind == STITCH_RING ? 2 : 0;
    int lead = (2 * i + 1) * (left_count + inset) - (2 * j + 1 + inset) * right_count;
    bool wins_tie = (2 * i + 1 < right_count) != (kind == STITCH_UPPER_ROW);
    return j < left_count && lead + wins_tie > 0;
}

/* Fills the strip between two rails that run the same way. */
static void stitch(struct walk *walk, struct rail right, struct rail left, enum stitch_kind kind)
{
    struct wanted_primitives wanted = advance(walk, right.segments + left.segments);
    if (wanted.first == wanted.end)
        return;
    int j = 0;
    for (int n = 0; n < wanted.first; n++)
        j += left_is_next(n - j, right.segments, j, left.segments, kind);

    const struct walk own = *walk; /* which no store below can change */
    int i = wanted.first - j;
    uint16_t on_right = rail_vertex(&own, &right, i), on_left = rail_vertex(&own, &left, j);
    while (i + j < wanted.end) {
        uint16_t a = on_right, b, c = on_left;
        if (left_is_next(i, right.segments, j, left.segments, kind))
            b = on_left = rail_vertex(&own, &left, ++j);
        else
            b = on_right = rail_vertex(&own, &right, ++i);
        uint16_t second = own.shape.clockwise ? c : b, third = own.shape.clockwise ? b : c;
        *wanted.corners++ = (struct corners){{a, second, third}, own.first_vertex_provokes ? a : third};
    }
}

/* Domains */

/* An outer edge. They follow each other anticlockwise from (0, 0). */
struct domain_side {
    uint8_t level; /* its index among the outer levels */
    int8_t u, v, du, dv;
};

static const struct domain_side triangle_sides[] = {{1, 0, 0, 1, 0}, {2, 1, 0, -1, 1}, {0, 0, 1, 0, -1}};
static const struct domain_side quad_sides[] = {
    {1, 0, 0, 1, 0}, {2, 1, 0, 0, 1}, {3, 1, 1, -1, 0}, {0, 0, 1, 0, -1}};

struct boundary {
    struct subdivision edges[4];
    struct rail rails[4];
};

/* Its vertices have the first IDs. In point mode, they are added here. */
static void lay_boundary(struct walk *walk, const struct plan *plan, const struct domain_side *sides,
                         unsigned count, struct boundary *boundary)
{
    int id = 0;
    for (unsigned i = 0; i < count; i++) {
        const struct domain_side side = sides[i];
        int segments = (int)plan->outer[side.level].segments;
        subdivide(&boundary->edges[i], plan->outer[side.level], 1);
        boundary->rails[i] = (struct rail){boundary->edges[i].at,
                                           segments,
                                           side.u * ONE,
                                           side.v * ONE,
                                           side.du,
                                           side.dv,
                                           id,
                                           1,
                                           i + 1 < count ? id + segments : 0};
        id += segments;
        if (walk->shape.point_mode)
            add_points(walk, &boundary->rails[i], segments);
    }
}

/* The start of a rail, as a rail of no segments. */
static struct rail first_point(struct rail rail)
{
    rail.segments = 0;
    rail.last_id = rail.first_id;
    return rail;
}

/*
 * A ring's vertices are where perpendiculars from the subdivided outer edge meet it. Its inset is a multiple
 * of 3, so two sides agree exactly on their corner.
 */
static void lay_ring(const int32_t *at, int segments, int id, struct rail ring[3])
{
    int32_t third = at[0] / 3;
    const int32_t starts[3][2] = {{-third, 2 * third}, {ONE - third, -third}, {2 * third, ONE - third}};
    for (int i = 0; i < 3; i++) {
        ring[i] = segments ? (struct rail){at,
                                           segments,
                                           starts[i][0],
                                           starts[i][1],
                                           triangle_sides[i].du,
                                           triangle_sides[i].dv,
                                           id + i * segments,
                                           1,
                                           id + (i + 1) % 3 * segments}
                           : (struct rail){at, .u = ONE / 3, .v = ONE / 3, .first_id = id, .last_id = id};
    }
}

static void walk_triangle(struct walk *walk, const struct plan *plan)
{
    struct boundary boundary;
    struct subdivision inner = {0};
    struct rail *outside = boundary.rails;
    lay_boundary(walk, plan, triangle_sides, 3, &boundary);
    if (plan->interior)
        subdivide(&inner, plan->inner[0], 3);

    int id = (int)plan->boundary, segments = (int)plan->inner[0].segments - 2;
    for (unsigned depth = 1; segments >= 0 && walk->left; depth++, id += 3 * segments, segments -= 2) {
        struct rail ring[3];
        lay_ring(&inner.at[depth], segments, id, ring);
        for (unsigned i = 0; i < 3; i++) {
            if (walk->shape.point_mode)
                add_points(walk, &ring[i], segments ? segments : i == 0);
            else
                stitch(walk, outside[i], ring[i], STITCH_RING);
            outside[i] = ring[i];
        }
    }
    /* With an odd level, the last ring is one triangle. */
    if (!walk->shape.point_mode && walk->left)
        stitch(walk, outside[0], first_point(outside[2]), STITCH_RING);
}

/* A quad's interior: the points of two subdivisions, without their ends. */
struct grid {
    struct subdivision along_u, along_v;
    int width, height; /* in segments */
    int first_id;
};

/* From the vertex in that column and row to the far side of the grid. */
static struct rail grid_rail(const struct grid *grid, int column, int row, int du, int dv)
{
    int segments = du ? grid->width : grid->height;
    int id = grid->first_id + row * (grid->width + 1) + column, step = du + dv * (grid->width + 1);
    int32_t u = !du ? grid->along_u.at[1 + column] : du < 0 ? ONE : 0;
    int32_t v = !dv ? grid->along_v.at[1 + row] : dv < 0 ? ONE : 0;
    return (struct rail){du ? &grid->along_u.at[1] : &grid->along_v.at[1],
                         segments,
                         u,
                         v,
                         du,
                         dv,
                         id,
                         step,
                         id + segments * step};
}

static void walk_quad(struct walk *walk, const struct plan *plan)
{
    struct boundary boundary;
    lay_boundary(walk, plan, quad_sides, 4, &boundary);
    if (!plan->interior) {
        stitch(walk, boundary.rails[0], first_point(boundary.rails[3]), STITCH_RING);
        stitch(walk, boundary.rails[1], first_point(boundary.rails[3]), STITCH_RING);
        return;
    }

    struct grid grid;
    subdivide(&grid.along_u, plan->inner[0], 1);
    subdivide(&grid.along_v, plan->inner[1], 1);
    grid.width = (int)plan->inner[0].segments - 2;
    grid.height = (int)plan->inner[1].segments - 2;
    grid.first_id = (int)plan->boundary;
    if (walk->shape.point_mode) {
        for (int row = 0; row <= grid.height && walk->left; row++) {
            struct rail rail = grid_rail(&grid, 0, row, 1, 0);
            add_points(walk, &rail, grid.width + 1);
        }
        return;
    }
    for (unsigned i = 0; i < 4; i++) {
        const struct domain_side side = quad_sides[i];
        stitch(walk, boundary.rails[i],
               grid_rail(&grid, side.u * grid.width, side.v * grid.height, side.du, side.dv), STITCH_RING);
    }
    for (int row = 0; row < grid.height && walk->left; row++)
        stitch(walk, grid_rail(&grid, 0, row, 1, 0), grid_rail(&grid, 0, row + 1, 1, 0),
               2 * row < grid.height ? STITCH_LOWER_ROW : STITCH_UPPER_ROW);
}

static void walk_isolines(struct walk *walk, const struct plan *plan)
{
    struct subdivision lines, along;
    subdivide(&lines, plan->outer[0], 1);
    subdivide(&along, plan->outer[1], 1);
    int segments = (int)plan->outer[1].segments;
    for (int line = 0; line < (int)plan->outer[0].segments && walk->left; line++) {
        int id = line * (segments + 1);
        const struct rail rail = {along.at, segments, 0, lines.at[line], 1, 0, id, 1, id + segments};
        if (walk->shape.point_mode)
            add_points(walk, &rail, segments + 1);
        else
            add_lines(walk, &rail);
    }
}

void tessellator_run(struct tessellation_shape shape, const struct patch_levels *levels, uint32_t first,
                     uint32_t count, bool first_vertex_provokes, struct assembly *assembly,
                     struct domain_points *points)
{
    static void (*const walkers[])(struct walk *, const struct plan *) = {
        [DOMAIN_TRIANGLES] = walk_triangle, [DOMAIN_QUADS] = walk_quad, [DOMAIN_ISOLINES] = walk_isolines};
    const struct plan plan = plan_patch(shape, levels);
    ASSERT(first + count <= plan.primitives && assembly->primitive_count + count <= ASSEMBLY_PRIMITIVES);

    uint16_t numbers[MAX_PATCH_POINTS];
    memset(numbers, 0, (plan.boundary + plan.interior) * sizeof(*numbers));
    memset(&assembly->flags[assembly->primitive_count], CORNERS_OUTLINE | CORNERS_RESET_STIPPLE, count);
    struct walk walk = {shape, first_vertex_provokes, first, count, assembly, points, numbers};
    walkers[shape.domain](&walk, &plan);
    ASSERT(walk.left == 0);
}
