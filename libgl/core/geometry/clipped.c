#include "core/geometry/clipped.h"

#include "core/geometry/intercept.h"
#include "core/setup/joints.h"

struct polygon {
    const struct corners *corners;
    unsigned count;
    struct clip_vertex clipped[MAX_CLIPPED_VERTICES];
    struct screen_vertex screen[MAX_CLIPPED_VERTICES];
};

/* The divide, exactly as in project_vertices(): a corner lands alike in clipped and whole primitives. */
static struct screen_vertex project(const struct raster_state *state, const struct viewport_axis axes[2],
                                    const struct clip_vertex *vertex)
{
    double inverse_w = 1 / vertex->at[CLIP_W];
    return (struct screen_vertex){
        .x = viewport_snap(&axes[0], vertex->at[CLIP_X] * inverse_w),
        .y = viewport_snap(&axes[1], vertex->at[CLIP_Y] * inverse_w),
        .depth = depth_map_apply(&state->depth, vertex->at[CLIP_Z] / vertex->at[CLIP_W]),
        .inverse_w = inverse_w,
    };
}

/* Whether the draw's points or lines may reach into the viewport from outside. */
static bool sides_cut_fragments(const struct geometry *geometry)
{
    const struct raster_state *state = &geometry->draw->setup->state;
    enum primitive_class class = geometry->draw->class;
    return state->viewport_cuts_wide && !geometry->sink &&
           (class == CLASS_POINT || (class == CLASS_LINE && state->line_width > 1));
}

/* The end of a line, or a point. */
static struct screen_vertex project_end(const struct raster_state *state, const struct clip_vertex *vertex,
                                        bool may_lie_outside)
{
    struct viewport_axis axes[2] = {state->viewport.inside[0], state->viewport.inside[1]};
    for (unsigned i = 0; i < 2 && may_lie_outside; i++) {
        axes[i].guard = state->viewport.axes[i].guard;
        axes[i].last = state->viewport.axes[i].last;
    }
    return project(state, axes, vertex);
}

static void draw_point(struct geometry *geometry, const struct corners *corners,
                       const struct clip_vertex *vertex, struct face_state face)
{
    if (geometry->sink) {
        intercept_primitive(geometry, corners, vertex, 1, face.back_facing);
        return;
    }
    unsigned number = corners->vertex[vertex->corner];
    struct screen_vertex centre = project_end(&geometry->draw->setup->state, vertex,
                                              geometry->projection.outcode[number] & PLANES_SIDES);
    centre.varyings = geometry_clipped_varyings(geometry, corners, vertex);
    SIMD_SELECT(setup_point)
    (geometry, number, &centre, geometry_provoking_varyings(geometry, corners), &face);
}

/* `planes` has those that the line may cross. */
static void draw_line(struct geometry *geometry, const struct corners *corners,
                      const struct clip_vertex ends[2], uint32_t planes, struct face_state face,
                      unsigned held_ends)
{
    bool leaves_viewport = planes & PLANES_SIDES && sides_cut_fragments(geometry);
    uint32_t sides = leaves_viewport ? PLANES_GUARD : PLANES_SIDES;
    struct clip_vertex whole[2] = {ends[0], ends[1]}, part[2] = {ends[0], ends[1]};
    if (!clip_line(&geometry->volume, planes & (PLANES_CUTTING | sides), part))
        return;
    if (geometry->sink) {
        intercept_primitive(geometry, corners, part, 2, face.back_facing);
        return;
    }
    if (!clip_line(&geometry->volume, planes & sides, whole))
        return;

    const struct raster_state *state = &geometry->draw->setup->state;
    struct screen_vertex screen[2], visible[2];
    for (unsigned i = 0; i < 2; i++) {
        screen[i] = project_end(state, &whole[i], leaves_viewport);
        screen[i].varyings = geometry_clipped_varyings(geometry, corners, &whole[i]);
        visible[i] = planes & PLANES_CUTTING ? project_end(state, &part[i], leaves_viewport) : screen[i];
        if (part[i].corner < 0)
            held_ends &= ~BIT(i);
    }
    const struct line line = {screen, visible, geometry_provoking_varyings(geometry, corners), face,
                              held_ends};
    SIMD_SELECT(setup_line)(geometry, &line);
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

/* Snapping can dent a clipped polygon. A fan covers it just once only if no triangle is turned over. */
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

/* `planes` has those that cut the polygon. */
static void fill(struct geometry *geometry, struct polygon *polygon, uint32_t planes, bool clockwise,
                 bool back_facing)
{
    for (unsigned i = 0; i < polygon->count; i++)
        polygon->screen[i].varyings =
            geometry_clipped_varyings(geometry, polygon->corners, &polygon->clipped[i]);

    struct triangle triangle = {.provoking = geometry_provoking_varyings(geometry, polygon->corners),
                                .back_facing = back_facing};
    struct triangle_cuts cuts = {.planes = planes};
    unsigned apex = choose_apex(polygon, clockwise);
    for (unsigned i = 0; i + 2 < polygon->count; i++) {
        const unsigned fan[3] = {apex, (apex + i + 1 + clockwise) % polygon->count,
                                 (apex + i + 2 - clockwise) % polygon->count};
        for (unsigned k = 0; k < 3; k++) {
            triangle.corners[k] = polygon->screen[fan[k]];
            FOR_EACH_BIT(plane, planes)
                cuts.distances[plane][k] =
                    clip_distance(&geometry->volume, plane, &polygon->clipped[fan[k]]) *
                    triangle.corners[k].inverse_w;
        }
        if (triangle_area(&triangle.corners[0], &triangle.corners[1], &triangle.corners[2]) > 0)
            SIMD_SELECT(setup_triangle)(geometry, &triangle, planes ? &cuts : NULL);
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
    return polygon_offset(setup, normal_x * scale, normal_y * scale, MIN(highest, 1));
}

static void outline(struct geometry *geometry, const struct polygon *polygon, enum fill_mode mode,
                    struct face_state face)
{
    unsigned held_ends = held_ends_of_edge(geometry, polygon->corners);
    for (unsigned i = 0; i < polygon->count; i++) {
        const struct clip_vertex edge[2] = {polygon->clipped[i], polygon->clipped[(i + 1) % polygon->count]};
        if (edge->boundary && mode == FILL_LINE)
            draw_line(geometry, polygon->corners, edge, 0, face, held_ends);
        else if (edge->boundary && edge->corner >= 0)
            draw_point(geometry, polygon->corners, edge, face);
    }
}

/* `any` has the planes that some corner lies outside of. */
static void draw_triangle(struct geometry *geometry, unsigned primitive, uint32_t any)
{
    const struct raster_setup *setup = geometry->draw->setup;
    struct polygon polygon;
    polygon.corners = &geometry->assembly.corners[primitive];
    load_triangle(geometry, &polygon, geometry->assembly.flags[primitive]);
    /* The guard band alone makes it safe to divide. The other planes cut it on the screen (setup/cut.h). */
    if (any & (PLANES_GUARD | OUTCODE_BEHIND))
        polygon.count = clip_polygon(&geometry->volume, PLANES_GUARD, polygon.clipped, polygon.count);
    if (!polygon.count)
        return;

    int64_t area = 0;
    for (unsigned i = 0; i < polygon.count; i++)
        polygon.screen[i] = project(&setup->state, setup->state.viewport.axes, &polygon.clipped[i]);
    for (unsigned i = 0; i + 2 < polygon.count; i++)
        area += fan_area(&polygon, 0, i);

    /* Without area a polygon faces away (OpenGL 2.1, 2.14.1), and still has an outline. */
    enum face face = (setup->front_is_negative ? area < 0 : area > 0) ? FACE_FRONT : FACE_BACK;
    enum fill_mode mode = setup->state.fill[face];
    if (setup->state.culled_faces & BIT(face))
        return;
    if (mode == FILL_SOLID && !geometry->sink) {
        fill(geometry, &polygon, any & PLANES_CUTTING, area < 0, face == FACE_BACK);
        return;
    }

    struct face_state state = {.back_facing = face == FACE_BACK};
    if (setup->state.offset_modes & BIT(mode))
        state.depth_offset = outline_offset(setup, &polygon, area);
    if (any) {
        load_triangle(geometry, &polygon, geometry->assembly.flags[primitive]);
        polygon.count = clip_polygon(&geometry->volume, ~PLANES_GUARD, polygon.clipped, polygon.count);
    }
    if (mode != FILL_SOLID)
        outline(geometry, &polygon, mode, state);
    else if (polygon.count)
        intercept_primitive(geometry, polygon.corners, polygon.clipped, polygon.count, state.back_facing);
}

void draw_clipped(struct geometry *geometry, unsigned primitive)
{
    const struct corners *corners = &geometry->assembly.corners[primitive];
    geometry_note_flags(geometry, geometry->assembly.flags[primitive]);

    /* A point has one outcode three times over, and so is clipped by its centre. */
    uint32_t any = 0, all = ~0u;
    for (unsigned i = 0; i < 3; i++) {
        any |= geometry->projection.outcode[corners->vertex[i]];
        all &= geometry->projection.outcode[corners->vertex[i]];
    }
    if (sides_cut_fragments(geometry))
        all &= ~PLANES_SIDES;
    if (all || (any & OUTCODE_INVALID))
        return;
    if (geometry->draw->class == CLASS_POLYGON) {
        draw_triangle(geometry, primitive, any);
        return;
    }

    struct clip_vertex ends[2];
    geometry_clip_vertex(geometry, corners, 0, &ends[0]);
    geometry_clip_vertex(geometry, corners, 1, &ends[1]);
    if (geometry->draw->class == CLASS_POINT)
        draw_point(geometry, corners, ends, (struct face_state){0});
    else
        draw_line(geometry, corners, ends, any, (struct face_state){0},
                  held_ends_of_line(geometry, primitive));
}
