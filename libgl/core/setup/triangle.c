/* Setup of filled triangles. */
#include "core/geometry/clipped.h"
#include "core/geometry/cull.h"
#include "core/setup/cut.h"
#include "core/setup/planes.h"

/* The edge function from `from` to `to`, over the primitive's pixels. */
static ALWAYS_INLINE void edge_gradient(gradient *edge, struct origin origin,
                                        const struct screen_vertex *from, const struct screen_vertex *to)
{
    double dx = from->y - to->y, dy = to->x - from->x;
    *edge = (gradient){dx * (pixel_centre(origin.x) - from->x) + dy * (pixel_centre(origin.y) - from->y),
                       dx * SUBPIXELS, dy * SUBPIXELS};
}

static ALWAYS_INLINE void finish_triangle(struct geometry *geometry, struct primitive *primitive,
                                          struct origin origin, const struct screen_vertex *a,
                                          const struct screen_vertex *b, const struct screen_vertex *c,
                                          const float *provoking, bool cut_in_depth)
{
    const struct raster_setup *setup = geometry->draw->setup;
    struct primitive_record *record = &primitive->record;

    /* The edge opposite a corner, divided by the area, is that corner's weight. */
    gradient second, third;
    edge_gradient(&second, origin, c, a);
    edge_gradient(&third, origin, a, b);
    double inverse_area = 1 / (double)triangle_area(a, b, c);
    second *= inverse_area;
    third *= inverse_area;
    set_origin(record, origin);
    set_perspective(record, a, b, c, &second, &third);
    record->vertices[PROVOKING_VERTEX] = provoking;

    gradient depth = (gradient){a->depth} + second * (b->depth - a->depth) + third * (c->depth - a->depth);
    double lowest = MIN(a->depth, MIN(b->depth, c->depth)), highest = MAX(a->depth, MAX(b->depth, c->depth));
    if (UNLIKELY(cut_in_depth)) {
        lowest = CLAMP(lowest, setup->state.depth.low, setup->state.depth.high);
        highest = CLAMP(highest, setup->state.depth.low, setup->state.depth.high);
    }
    double offset =
        setup->state.offset_modes & BIT(FILL_SOLID) ? polygon_offset(setup, depth[1], depth[2], highest) : 0;
    set_depth(record, setup, &depth, offset, lowest, highest, cut_in_depth);
    binner_commit(&geometry->binner);
}

static ALWAYS_INLINE void emit(struct geometry *geometry, const struct triangle *triangle,
                               struct origin origin, struct rect box, const struct edges *edges,
                               bool cut_in_depth)
{
    const struct screen_vertex *corners = triangle->corners;
    struct primitive *primitive = begin_primitive(&geometry->binner, geometry->draw->shading, box, edges,
                                                  triangle->back_facing ? PRIMITIVE_BACK_FACING : 0);
    if (primitive)
        finish_triangle(geometry, primitive, origin, &corners[0], &corners[1], &corners[2],
                        triangle->provoking, cut_in_depth);
}

/* `extent` holds the triangle's pixels within the viewport, and `box` those that may be drawn. */
static void emit_cut(struct geometry *geometry, const struct triangle *triangle,
                     const struct triangle_cuts *cuts, struct rect extent, struct rect box)
{
    struct sides sides = {.count = 3}, needed;
    for (unsigned i = 0; i < 3; i++) {
        const struct screen_vertex *from = &triangle->corners[i], *to = &triangle->corners[(i + 1) % 3];
        sides.at[i] = (struct side){{from->x, from->y}, {to->x, to->y}};
    }
    FOR_EACH_BIT(plane, cuts->planes) {
        if (!sides_add_cut(&sides, triangle->corners, cuts->distances[plane], extent))
            return;
    }

    while (!rect_empty(box)) {
        struct rect rows = sides_take_rows(&sides, &box, geometry->draw->setup->sample_reach, &needed);
        if (rect_empty(rows))
            continue;
        edge_values from_x = {0}, from_y = {0}, to_x = {0}, to_y = {0};
        for (unsigned i = 0; i < MAX_EDGES; i++) {
            const struct side *side = &needed.at[MIN(i, needed.count - 1)];
            from_x[i] = side->from[0];
            from_y[i] = side->from[1];
            to_x[i] = side->to[0];
            to_y[i] = side->to[1];
        }
        struct edges edges;
        make_edges(&edges, rows, from_x, from_y, to_x, to_y);
        emit(geometry, triangle, origin_of(extent), rows, &edges, cuts->planes & PLANES_DEPTH);
    }
}

void SIMD_NAME(setup_triangle)(struct geometry *geometry, const struct triangle *triangle,
                               const struct triangle_cuts *cuts)
{
    const struct raster_setup *setup = geometry->draw->setup;
    const struct screen_vertex *a = &triangle->corners[0], *b = a + 1, *c = a + 2;
    struct rect subpixels = {MIN(a->x, MIN(b->x, c->x)), MIN(a->y, MIN(b->y, c->y)),
                             MAX(a->x, MAX(b->x, c->x)), MAX(a->y, MAX(b->y, c->y))};
    struct rect extent =
        rect_intersect(pixels_within(subpixels, setup->sample_reach), setup->state.viewport.rect);
    struct rect box = rect_intersect(extent, setup->bounds);
    if (rect_empty(box))
        return;
    if (cuts) {
        emit_cut(geometry, triangle, cuts, extent, box);
        return;
    }

    struct edges edges;
    make_edges(&edges, box, (edge_values){a->x, b->x, c->x, c->x}, (edge_values){a->y, b->y, c->y, c->y},
               (edge_values){b->x, c->x, a->x, a->x}, (edge_values){b->y, c->y, a->y, a->y});
    emit(geometry, triangle, origin_of(extent), box, &edges, false);
}

void SIMD_NAME(setup_assembled_triangles)(struct geometry *geometry)
{
    const struct raster_setup *setup = geometry->draw->setup;
    struct survivors survivors;
    SIMD_NAME(cull_triangles)(geometry, &survivors);

    for (unsigned n = 0; n < survivors.count; n++) {
        unsigned i = survivors.order[n];
        struct survivor survivor = survivors.triangles[i];
        if (UNLIKELY(survivor.needs_clipping)) {
            draw_clipped(geometry, survivor.primitive);
            continue;
        }

        const struct corners *corners = &geometry->assembly.corners[survivor.primitive];
        struct screen_vertex a = geometry_projected(geometry, corners->vertex[0]);
        struct screen_vertex b = geometry_projected(geometry, corners->vertex[1 + survivor.clockwise]);
        struct screen_vertex c = geometry_projected(geometry, corners->vertex[2 - survivor.clockwise]);
        const float *provoking = geometry_varyings(geometry, corners->provoking);
        bool back_facing = survivor.clockwise != setup->front_is_negative;
        uint64_t masks = survivors.masks[0][i] | (uint64_t)survivors.masks[1][i] << 32;
        if (!masks) {
            SIMD_NAME(setup_triangle)(geometry, &(struct triangle){{a, b, c}, provoking, back_facing}, NULL);
            continue;
        }

        struct rect box = {survivors.box[0][i], survivors.box[1][i], survivors.box[2][i],
                           survivors.box[3][i]};
        struct primitive *primitive = reserve_primitive(&geometry->binner, geometry->draw->shading, box,
                                                        masks, back_facing ? PRIMITIVE_BACK_FACING : 0);
        finish_triangle(geometry, primitive, (struct origin){box.x0, box.y0}, &a, &b, &c, provoking, false);
    }
}
