/* Culling and setup of filled triangles. */
#include "core/clipped.h"
#include "core/planes.h"

static ALWAYS_INLINE struct rect triangle_box(const struct raster_setup *setup, const struct screen_vertex *a,
                                              const struct screen_vertex *b, const struct screen_vertex *c)
{
    struct rect subpixels = {MIN(a->x, MIN(b->x, c->x)), MIN(a->y, MIN(b->y, c->y)),
                             MAX(a->x, MAX(b->x, c->x)), MAX(a->y, MAX(b->y, c->y))};
    return rect_intersect(pixels_within(subpixels, setup->sample_reach), setup->viewport_bounds);
}

static ALWAYS_INLINE void emit(struct geometry *geometry, const struct screen_vertex *a,
                               const struct screen_vertex *b, const struct screen_vertex *c,
                               const float *provoking, struct rect box, bool back_facing)
{
    const struct raster_setup *setup = geometry->draw->setup;
    struct edges edges;
    make_edges(&edges, box, (edge_values){b->x, c->x, a->x, b->x}, (edge_values){b->y, c->y, a->y, b->y},
               (edge_values){c->x, a->x, b->x, c->x}, (edge_values){c->y, a->y, b->y, c->y});
    wide_edge_values opposite = edges.at;
    break_ties(&edges);
    struct primitive *primitive = begin_primitive(&geometry->binner, geometry->draw->shading, box, &edges,
                                                  back_facing ? PRIMITIVE_BACK_FACING : 0);
    if (!primitive)
        return;

    /* The edge opposite a corner, divided by the area, is that corner's weight. The three edges sum to the
     * area. */
    gradient scale = (gradient){1, SUBPIXELS, SUBPIXELS} * (1 / (opposite[0] + opposite[1] + opposite[2]));
    wide_edge_values dx = WIDEN(edges.dx), dy = WIDEN(edges.dy);
    gradient second = (gradient){opposite[1], dx[1], dy[1]} * scale,
             third = (gradient){opposite[2], dx[2], dy[2]} * scale;

    struct primitive_record *record = &primitive->record;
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
    struct rect box = triangle_box(geometry->draw->setup, &corners[0], &corners[1], &corners[2]);
    if (!rect_empty(box))
        emit(geometry, &corners[0], &corners[1], &corners[2], provoking, box, back_facing);
}

struct survivor {
    uint16_t primitive;
    bool clockwise, needs_clipping;
};

/* Which triangles are left is unpredictable, so they are sifted without a branch before any is set up. */
static unsigned cull(const struct geometry *geometry, struct survivor *survivors)
{
    const struct raster_setup *setup = geometry->draw->setup;
    const uint32_t *outcodes = geometry->projection.outcode;
    bool keeps_negative =
        !(setup->state.culled_faces & BIT(setup->front_is_negative ? FACE_FRONT : FACE_BACK));
    bool keeps_positive =
        !(setup->state.culled_faces & BIT(setup->front_is_negative ? FACE_BACK : FACE_FRONT));

    unsigned count = 0;
    for (unsigned i = 0; i < geometry->assembly.primitive_count; i++) {
        const uint16_t *vertex = geometry->assembly.corners[i].vertex;
        struct screen_vertex a = geometry_projected(geometry, vertex[0]),
                             b = geometry_projected(geometry, vertex[1]),
                             c = geometry_projected(geometry, vertex[2]);
        bool outside = outcodes[vertex[0]] & outcodes[vertex[1]] & outcodes[vertex[2]];
        bool needs_clipping =
            (outcodes[vertex[0]] | outcodes[vertex[1]] | outcodes[vertex[2]]) & ~PLANES_SIDES;
        int64_t area = triangle_area(&a, &b, &c);
        bool faces = ((area > 0) & keeps_positive) | ((area < 0) & keeps_negative);
        survivors[count] = (struct survivor){i, area < 0, needs_clipping};
        count += (needs_clipping | faces) & !outside;
    }
    return count;
}

void SIMD_NAME(setup_assembled_triangles)(struct geometry *geometry)
{
    const struct raster_setup *setup = geometry->draw->setup;
    struct survivor survivors[ASSEMBLY_PRIMITIVES];
    unsigned count = cull(geometry, survivors);

    for (unsigned i = 0; i < count; i++) {
        struct survivor survivor = survivors[i];
        if (UNLIKELY(survivor.needs_clipping)) {
            draw_clipped(geometry, survivor.primitive);
            continue;
        }
        const struct corners *corners = &geometry->assembly.corners[survivor.primitive];
        struct screen_vertex a = geometry_projected(geometry, corners->vertex[0]);
        struct screen_vertex b = geometry_projected(geometry, corners->vertex[1 + survivor.clockwise]);
        struct screen_vertex c = geometry_projected(geometry, corners->vertex[2 - survivor.clockwise]);
        struct rect box = triangle_box(setup, &a, &b, &c);
        if (!rect_empty(box))
            emit(geometry, &a, &b, &c, geometry_varyings(geometry, corners->provoking), box,
                 survivor.clockwise != setup->front_is_negative);
    }
}
