#include "core/polygon.h"

#include "core/capture.h"

struct polygon {
    const struct corners *corners;
    unsigned count;
    struct clip_vertex clipped[MAX_CLIPPED_VERTICES];
    struct screen_vertex screen[MAX_CLIPPED_VERTICES];
};

/* The divide, with the same arithmetic as project_vertices(): a corner lands alike in clipped and whole
 * triangles. */
static ALWAYS_INLINE struct screen_vertex project(const struct geometry *geometry,
                                                  const struct clip_vertex *vertex, bool keep_inside)
{
    const struct raster_state *state = &geometry->draw->setup->state;
    const struct viewport *viewport = &state->viewport;
    double inverse_w = 1 / vertex->at[CLIP_W];
    double x = vertex->at[CLIP_X] * inverse_w, y = vertex->at[CLIP_Y] * inverse_w;
    return (struct screen_vertex){
        .x = keep_inside ? viewport_snap_inside(viewport, 0, x) : viewport_snap(&viewport->axes[0], x),
        .y = keep_inside ? viewport_snap_inside(viewport, 1, y) : viewport_snap(&viewport->axes[1], y),
        .depth = depth_map_apply(&state->depth, vertex->at[CLIP_Z] / vertex->at[CLIP_W]),
        .inverse_w = inverse_w,
    };
}

static struct screen_vertex project_end(struct geometry *geometry, const struct corners *corners,
                                        const struct clip_vertex *vertex)
{
    struct screen_vertex end = project(geometry, vertex, true);
    end.data = geometry_vertex_data(geometry, corners, vertex);
    return end;
}

void draw_point(struct geometry *geometry, const struct corners *corners, const struct clip_vertex *vertex,
                const struct face_state *face)
{
    if (geometry->sink) {
        capture_primitive(geometry, corners, vertex, 1, face->back_facing);
        return;
    }
    struct screen_vertex centre = project_end(geometry, corners, vertex);
    setup_point(geometry, &centre, geometry_vertex(geometry, corners->provoking), face);
}

void draw_line(struct geometry *geometry, const struct corners *corners, const struct clip_vertex *from,
               const struct clip_vertex *to, const struct face_state *face)
{
    if (geometry->sink) {
        capture_primitive(geometry, corners, (const struct clip_vertex[]){*from, *to}, 2, face->back_facing);
        return;
    }
    const struct screen_vertex ends[2] = {project_end(geometry, corners, from),
                                          project_end(geometry, corners, to)};
    setup_line(geometry, ends, geometry_vertex(geometry, corners->provoking), face);
}

static void load_triangle(const struct geometry *geometry, struct polygon *polygon, unsigned flags)
{
    unsigned edge_flag = flags & CORNERS_USE_EDGE_FLAGS ? geometry->draw->program->layout.edge_flag : 0;
    for (unsigned i = 0; i < 3; i++) {
        const float *data = geometry_vertex(geometry, polygon->corners->vertex[i]);
        geometry_clip_vertex(geometry, polygon->corners, i, &polygon->clipped[i]);
        polygon->clipped[i].boundary = (flags & BIT(i)) && (!edge_flag || vertex_slot(data, edge_flag) != 0);
    }
    polygon->count = 3;
}

/* The area of triangle `i` in the fan around `apex`. */
static int64_t fan_area(const struct polygon *polygon, unsigned apex, unsigned i)
{
    const struct screen_vertex *screen = polygon->screen;
    return triangle_area(&screen[apex], &screen[(apex + i + 1) % polygon->count],
                         &screen[(apex + i + 2) % polygon->count]);
}

/* Snapping can dent a clipped polygon. A fan covers it exactly once only if none of its triangles is turned
 * over. */
static unsigned choose_apex(const struct polygon *polygon, bool clockwise)
{
    for (unsigned apex = 0; apex < polygon->count; apex++) {
        unsigned i = 0;
        while (i + 2 < polygon->count &&
               (clockwise ? fan_area(polygon, apex, i) <= 0 : fan_area(polygon, apex, i) >= 0))
            i++;
        if (i + 2 == polygon->count)
            return apex;
    }
    return 0;
}

static void fill(struct geometry *geometry, struct polygon *polygon, bool clockwise, bool back_facing)
{
    for (unsigned i = 0; i < polygon->count; i++)
        polygon->screen[i].data = geometry_vertex_data(geometry, polygon->corners, &polygon->clipped[i]);

    const float *provoking = geometry_vertex(geometry, polygon->corners->provoking);
    unsigned apex = choose_apex(polygon, clockwise);
    for (unsigned i = 0; i + 2 < polygon->count; i++) {
        const struct screen_vertex triangle[3] = {
            polygon->screen[apex],
            polygon->screen[(apex + i + 1 + clockwise) % polygon->count],
            polygon->screen[(apex + i + 2 - clockwise) % polygon->count],
        };
        if (triangle_area(&triangle[0], &triangle[1], &triangle[2]) > 0)
            SIMD_SELECT(setup_triangle)(geometry, triangle, provoking, back_facing);
    }
}

/* The polygon's depth slopes come from its normal, which is the sum of its fan's cross products. */
static double outline_offset(const struct raster_setup *setup, const struct polygon *polygon, int64_t area)
{
    const struct screen_vertex *first = &polygon->screen[0];
    double normal_x = 0, normal_y = 0, highest = 0;
    for (unsigned i = 0; i < polygon->count; i++)
        highest = MAX(highest, first[i].depth);
    for (const struct screen_vertex *b = first + 1, *c = first + 2; c < first + polygon->count; b++, c++) {
        normal_x +=
            (b->y - first->y) * (c->depth - first->depth) - (c->y - first->y) * (b->depth - first->depth);
        normal_y +=
            (c->x - first->x) * (b->depth - first->depth) - (b->x - first->x) * (c->depth - first->depth);
    }
    double scale = area ? SUBPIXELS / (double)area : 0;
    return polygon_offset(setup, normal_x * scale, normal_y * scale, highest);
}

static void outline(struct geometry *geometry, const struct polygon *polygon, enum fill_mode mode,
                    const struct face_state *face)
{
    for (unsigned i = 0; i < polygon->count; i++) {
        const struct clip_vertex *vertex = &polygon->clipped[i];
        if (!vertex->boundary)
            continue;
        if (mode == FILL_LINE)
            draw_line(geometry, polygon->corners, vertex, &polygon->clipped[(i + 1) % polygon->count], face);
        else if (vertex->corner >= 0)
            draw_point(geometry, polygon->corners, vertex, face);
    }
}

void draw_polygon(struct geometry *geometry, unsigned primitive)
{
    const struct raster_setup *setup = geometry->draw->setup;
    struct polygon polygon;
    polygon.corners = &geometry->assembly.corners[primitive];
    geometry_note_flags(geometry, geometry->assembly.flags[primitive]);

    uint32_t any = 0, all = ~0u;
    for (unsigned i = 0; i < 3; i++) {
        any |= geometry->projection.outcode[polygon.corners->vertex[i]];
        all &= geometry->projection.outcode[polygon.corners->vertex[i]];
    }
    if (all || (any & OUTCODE_INVALID))
        return;

    load_triangle(geometry, &polygon, geometry->assembly.flags[primitive]);
    if (any & ~PLANES_SIDES)
        polygon.count = clip_polygon(&geometry->volume, ~PLANES_SIDES, polygon.clipped, polygon.count);
    if (!polygon.count)
        return;

    int64_t area = 0;
    for (unsigned i = 0; i < polygon.count; i++)
        polygon.screen[i] = project(geometry, &polygon.clipped[i], false);
    for (unsigned i = 0; i + 2 < polygon.count; i++)
        area += fan_area(&polygon, 0, i);

    /* Without area a polygon faces away (OpenGL 2.1, 2.14.1), and still has an outline. */
    enum face face = (setup->front_is_negative ? area < 0 : area > 0) ? FACE_FRONT : FACE_BACK;
    enum fill_mode mode = setup->state.fill[face];
    if (setup->state.culled_faces & BIT(face))
        return;
    if (mode == FILL_SOLID && !geometry->sink) {
        fill(geometry, &polygon, area < 0, face == FACE_BACK);
        return;
    }

    struct face_state state = {.back_facing = face == FACE_BACK};
    if (setup->state.offset_modes & BIT(mode))
        state.depth_offset = outline_offset(setup, &polygon, area);
    if (any)
        polygon.count = clip_polygon(&geometry->volume, PLANES_SIDES, polygon.clipped, polygon.count);
    if (mode != FILL_SOLID)
        outline(geometry, &polygon, mode, &state);
    else if (polygon.count)
        capture_primitive(geometry, polygon.corners, polygon.clipped, polygon.count, state.back_facing);
}
