/* Setup of filled triangles. */
#include "core/geometry/clipped.h"
#include "core/geometry/cull.h"
#include "core/setup/planes.h"

/* The edge function from `from` to `to`, over the primitive's pixels. */
static ALWAYS_INLINE void edge_gradient(gradient *edge, const struct primitive *primitive,
                                        const struct screen_vertex *from, const struct screen_vertex *to)
{
    double dx = from->y - to->y, dy = to->x - from->x;
    *edge = (gradient){dx * (pixel_centre(primitive->box.x0) - from->x) +
                           dy * (pixel_centre(primitive->box.y0) - from->y),
                       dx * SUBPIXELS, dy * SUBPIXELS};
}

static ALWAYS_INLINE void finish_triangle(struct geometry *geometry, struct primitive *primitive,
                                          const struct screen_vertex *a, const struct screen_vertex *b,
                                          const struct screen_vertex *c, const float *provoking)
{
    const struct raster_setup *setup = geometry->draw->setup;
    struct primitive_record *record = &primitive->record;

    /* The edge opposite a corner, divided by the area, is that corner's weight. */
    gradient second, third;
    edge_gradient(&second, primitive, c, a);
    edge_gradient(&third, primitive, a, b);
    double inverse_area = 1 / (double)triangle_area(a, b, c);
    second *= inverse_area;
    third *= inverse_area;
    set_perspective(record, a, b, c, &second, &third);
    record->vertices[PROVOKING_VERTEX] = provoking;

    gradient depth = (gradient){a->depth} + second * (b->depth - a->depth) + third * (c->depth - a->depth);
    double lowest = MIN(a->depth, MIN(b->depth, c->depth)), highest = MAX(a->depth, MAX(b->depth, c->depth));
    if (setup->state.offset_modes & BIT(FILL_SOLID)) {
        double offset = polygon_offset(setup, depth[1], depth[2], highest);
        depth[0] += offset;
        lowest += offset;
        highest += offset;
    }
    set_depth(record, setup, &depth, lowest, highest);
    binner_commit(&geometry->binner);
}

void SIMD_NAME(setup_triangle)(struct geometry *geometry, const struct screen_vertex corners[3],
                               const float *provoking, bool back_facing)
{
    const struct raster_setup *setup = geometry->draw->setup;
    const struct screen_vertex *a = &corners[0], *b = &corners[1], *c = &corners[2];
    struct rect subpixels = {MIN(a->x, MIN(b->x, c->x)), MIN(a->y, MIN(b->y, c->y)),
                             MAX(a->x, MAX(b->x, c->x)), MAX(a->y, MAX(b->y, c->y))};
    struct rect box = rect_intersect(pixels_within(subpixels, setup->sample_reach), setup->viewport_bounds);
    if (rect_empty(box))
        return;

    struct edges edges;
    make_edges(&edges, box, (edge_values){a->x, b->x, c->x, c->x}, (edge_values){a->y, b->y, c->y, c->y},
               (edge_values){b->x, c->x, a->x, a->x}, (edge_values){b->y, c->y, a->y, a->y});
    struct primitive *primitive = begin_primitive(&geometry->binner, geometry->draw->shading, box, &edges,
                                                  back_facing ? PRIMITIVE_BACK_FACING : 0);
    if (primitive)
        finish_triangle(geometry, primitive, a, b, c, provoking);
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
            SIMD_NAME(setup_triangle)(geometry, (struct screen_vertex[]){a, b, c}, provoking, back_facing);
            continue;
        }

        struct rect box = {survivors.box[0][i], survivors.box[1][i], survivors.box[2][i],
                           survivors.box[3][i]};
        struct primitive *primitive = reserve_primitive(&geometry->binner, geometry->draw->shading, box,
                                                        masks, back_facing ? PRIMITIVE_BACK_FACING : 0);
        finish_triangle(geometry, primitive, &a, &b, &c, provoking);
    }
}
