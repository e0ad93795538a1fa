/* Setup of points (OpenGL 2.1, 3.3) and of rectangles that are already on the pixel grid. */
#include "core/geometry/clipped.h"
#include "core/setup/planes.h"

static ALWAYS_INLINE float point_size(const struct geometry *geometry, unsigned number)
{
    const struct raster_state *state = &geometry->draw->setup->state;
    unsigned slot = geometry->draw->program->layout.point_size;
    float size = slot ? vertex_slot(geometry_vertex(geometry, number), slot) : state->point_size;
    if (state->point_smooth || state->multisample)
        return CLAMP(size, 1.0f / SUBPIXELS, MAX_POINT_SIZE);
    size = CLAMP(size, 1, MAX_POINT_SIZE);
    if (state->point_sprite)
        return size;
    /* llvmpipe rounds to a subpixel first, and then rounds a half down. */
    if (state->viewport.map == PIXEL_MAP_MESA)
        return (float)((viewport_round(size) + HALF_PIXEL - 1) >> SUBPIXEL_BITS);
    return (float)(int)(size + 0.5f);
}

static ALWAYS_INLINE void emit(struct geometry *geometry, unsigned number, const struct screen_vertex *centre,
                               const float *provoking, const struct face_state *face)
{
    const struct raster_setup *setup = geometry->draw->setup;
    const struct raster_state *state = &setup->state;
    float size = point_size(geometry, number);
    bool smooth = state->point_smooth && !state->point_sprite;
    int32_t reach = viewport_round(size / 2 + (smooth ? 0.5 : 0));

    /* Moving the square by a subpixel gives the floor rule. Mesa's sprites follow the triangles' rule. */
    int32_t nudge = !(state->viewport.map == PIXEL_MAP_MESA && state->point_sprite);
    int32_t x = centre->x + nudge, y = centre->y + nudge;
    struct rect square = {x - reach, y - reach, x + reach, y + reach};
    struct rect box =
        rect_intersect(pixels_within(square, setup->sample_reach),
                       size > 1 && !state->viewport_cuts_wide ? setup->bounds : setup->touched_bounds);
    if (rect_empty(box))
        return;

    uint32_t flags = PRIMITIVE_POINT | (face->back_facing ? PRIMITIVE_BACK_FACING : 0);
    struct edges edges;
    if (state->multisample)
        make_quad_edges(&edges, box, (edge_values){square.x0, square.x1, square.x1, square.x0},
                        (edge_values){square.y0, square.y0, square.y1, square.y1});
    struct primitive *primitive = begin_primitive(&geometry->binner, geometry->draw->shading, box,
                                                  state->multisample ? &edges : NULL, flags);
    if (!primitive)
        return;

    struct primitive_record *record = &primitive->record;
    set_constant(record, setup, centre, centre->depth + face->depth_offset);
    record->vertices[PROVOKING_VERTEX] = provoking;

    if (primitive->shading->reads_local_planes) {
        float step = 1 / size, subpixel_step = step / SUBPIXELS;
        record->local[0] = (struct plane){0.5f + (pixel_centre(box.x0) - centre->x) * subpixel_step, step, 0};
        record->local[1] = (struct plane){0.5f + (pixel_centre(box.y0) - centre->y) * subpixel_step, 0, step};
        record->extent[0] = record->extent[1] = record->extent[2] = size;
    }
    binner_commit(&geometry->binner);
}

void SIMD_NAME(setup_point)(struct geometry *geometry, unsigned number, const struct screen_vertex *centre,
                            const float *provoking, const struct face_state *face)
{
    /* Only a wide point reaches into the viewport from outside. */
    if (!(geometry->projection.outcode[number] & PLANES_SIDES) || point_size(geometry, number) > 1)
        emit(geometry, number, centre, provoking, face);
}

void SIMD_NAME(setup_assembled_points)(struct geometry *geometry)
{
    for (unsigned i = 0; i < geometry->assembly.primitive_count; i++) {
        unsigned number = geometry->assembly.corners[i].vertex[0];
        struct screen_vertex centre = geometry_projected(geometry, number);
        if (!geometry->projection.outcode[number])
            emit(geometry, number, &centre, centre.varyings, &(struct face_state){0});
        else if (geometry->draw->setup->state.viewport_cuts_wide)
            draw_clipped(geometry, i);
    }
}

void SIMD_NAME(setup_rectangle)(struct binner *binner, const struct rectangle *rectangle)
{
    struct primitive *primitive = begin_primitive(binner, rectangle->shading, rectangle->box, NULL, 0);
    const struct pixel_rect *pixels = rectangle->pixels;
    if (!primitive)
        return;
    if (pixels) {
        struct primitive_record *record = &primitive->record;
        const struct screen_vertex vertex = {.inverse_w = 1, .varyings = rectangle->vertex};
        set_constant(record, rectangle->setup, &vertex, pixels->depth);
        record->vertices[PROVOKING_VERTEX] = rectangle->vertex;

        double skipped_x = (double)rectangle->box.x0 - pixels->rect.x0,
               skipped_y = (double)rectangle->box.y0 - pixels->rect.y0;
        set_plane(&record->local[0],
                  &(gradient){pixels->source[0] + skipped_x * pixels->step[0], pixels->step[0], 0});
        set_plane(&record->local[1],
                  &(gradient){pixels->source[1] + skipped_y * pixels->step[1], 0, pixels->step[1]});
    }
    binner_commit(binner);
}
