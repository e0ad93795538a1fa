/* Setup of points (OpenGL 2.1, 3.3) and of rectangles that are already on the pixel grid. */
#include "core/planes.h"

static float point_size(const struct geometry *geometry, const struct screen_vertex *centre)
{
    const struct raster_state *state = &geometry->draw->setup->state;
    unsigned slot = geometry->draw->program->layout.point_size;
    float size = slot ? vertex_slot(centre->data, slot) : state->point_size;
    if (state->point_smooth || state->multisample)
        return CLAMP(size, 1.0f / SUBPIXELS, MAX_POINT_SIZE);
    size = CLAMP(size, 1, MAX_POINT_SIZE);
    return state->point_sprite ? size : (float)(int)(size + 0.5f);
}

void setup_point(struct geometry *geometry, const struct screen_vertex *centre, const float *provoking,
                 const struct face_state *face)
{
    const struct raster_setup *setup = geometry->draw->setup;
    const struct raster_state *state = &setup->state;
    float size = point_size(geometry, centre);
    bool smooth = state->point_smooth && !state->point_sprite;
    int32_t reach = viewport_round(size / 2 + (smooth ? 0.5 : 0));

    /* Moving the square by a subpixel gives the floor rule. Mesa's sprites follow the triangles' rule
     * instead. */
    int32_t nudge = !(state->viewport.map == PIXEL_MAP_MESA && state->point_sprite);
    int32_t x = centre->x + nudge, y = centre->y + nudge;
    struct rect square = {x - reach, y - reach, x + reach, y + reach};
    struct rect box = rect_intersect(pixels_within(square, setup->sample_reach),
                                     size > 1 ? setup->bounds : setup->viewport_bounds);
    if (rect_empty(box))
        return;

    uint32_t flags = PRIMITIVE_POINT | (face->back_facing ? PRIMITIVE_BACK_FACING : 0);
    struct primitive *primitive = begin_primitive(&geometry->binner, geometry->draw->shading, box, flags);
    if (state->multisample) {
        set_edge(primitive, 0, square.x0, square.y0, square.x1, square.y0);
        set_edge(primitive, 1, square.x1, square.y0, square.x1, square.y1);
        set_edge(primitive, 2, square.x1, square.y1, square.x0, square.y1);
        set_edge(primitive, 3, square.x0, square.y1, square.x0, square.y0);
    }

    struct primitive_record *record = &primitive->record;
    set_constant(record, setup, centre, centre->depth + face->depth_offset);
    record->vertices[PROVOKING_VERTEX] = provoking;

    float step = 1 / size, subpixel_step = step / SUBPIXELS;
    record->local[0] = (struct plane){0.5f + (pixel_centre(box.x0) - centre->x) * subpixel_step, step, 0};
    record->local[1] = (struct plane){0.5f + (pixel_centre(box.y0) - centre->y) * subpixel_step, 0, step};
    record->extent[0] = record->extent[1] = record->extent[2] = size;
    binner_commit(&geometry->binner, sizeof(*primitive));
}

void setup_rectangle(struct binner *binner, const struct rectangle *rectangle)
{
    struct primitive *primitive = begin_primitive(binner, rectangle->shading, rectangle->box, 0);
    const struct pixel_rect *pixels = rectangle->pixels;
    if (pixels) {
        struct primitive_record *record = &primitive->record;
        const struct screen_vertex vertex = {.inverse_w = 1, .data = rectangle->vertex};
        set_constant(record, rectangle->setup, &vertex, pixels->depth);
        record->vertices[PROVOKING_VERTEX] = rectangle->vertex;

        double skipped_x = (double)rectangle->box.x0 - pixels->rect.x0,
               skipped_y = (double)rectangle->box.y0 - pixels->rect.y0;
        set_plane(&record->local[0],
                  &(gradient){pixels->source[0] + skipped_x * pixels->step[0], pixels->step[0], 0});
        set_plane(&record->local[1],
                  &(gradient){pixels->source[1] + skipped_y * pixels->step[1], 0, pixels->step[1]});
    }
    binner_commit(binner, sizeof(*primitive));
}
