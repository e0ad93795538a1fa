/* Setup of lines: diamond-exit lines, and rectangles for smooth and multisampled ones (OpenGL 2.1, 3.4). */
#include <math.h>
#include <stdlib.h>

#include "core/geometry/clipped.h"
#include "core/setup/planes.h"

enum { STIPPLE_BITS = 16 };

/* A line in subpixels, with its ends as [end][axis]. */
struct line {
    int32_t at[2][2];
    const struct screen_vertex *ends;
    const float *provoking;
    const struct face_state *face;
};

/* A line wider than a pixel may reach outside the viewport. */
static ALWAYS_INLINE struct rect line_bounds(const struct raster_setup *setup, struct rect box, bool wide)
{
    return rect_intersect(box, wide ? setup->bounds : setup->viewport_bounds);
}

static ALWAYS_INLINE struct primitive *begin_line(struct geometry *geometry, const struct line *line,
                                                  struct rect box, const struct edges *edges)
{
    uint32_t flags = PRIMITIVE_LINE | (line->face->back_facing ? PRIMITIVE_BACK_FACING : 0);
    return begin_primitive(&geometry->binner, geometry->draw->shading, box, edges, flags);
}

/* `progress` runs from 0 at the first end to 1 at the second. */
static ALWAYS_INLINE void finish_line(struct geometry *geometry, struct primitive *primitive,
                                      const struct line *line, const gradient *progress)
{
    const struct screen_vertex *a = &line->ends[0], *b = &line->ends[1];
    const gradient none = {0};
    set_perspective(&primitive->record, a, b, a, progress, &none);
    primitive->record.vertices[PROVOKING_VERTEX] = line->provoking;

    /* A sample may lie up to a pixel beyond an end. */
    double from = a->depth + line->face->depth_offset, to = b->depth + line->face->depth_offset;
    gradient depth = (gradient){from} + *progress * (to - from);
    double beyond = fabs(depth[1]) + fabs(depth[2]);
    set_depth(&primitive->record, geometry->draw->setup, &depth, MIN(from, to) - beyond,
              MAX(from, to) + beyond);
    binner_commit(&geometry->binner);
}

/* Returns the stipple counter at the line's start, and moves it past the line. */
static unsigned advance_stipple(struct geometry *geometry, unsigned length)
{
    unsigned start = geometry->stipple_counter, factor = geometry->draw->setup->state.line_stipple_factor;
    if (factor)
        geometry->stipple_counter = (start + length) % (STIPPLE_BITS * factor);
    return start;
}

/*
 * Along the major axis, the first pixel whose diamond a line leaves after it has passed this end.
 *
 * Blinn's map breaks ties by nudging the whole line up, and by far less to the right, so that integer k lies
 * in pixel k as the floor rule says. llvmpipe nudges it left, and of a diamond's outline counts only the
 * corners that a steep line touches.
 */
static int next_pixel_left(const int32_t at[2], unsigned major, bool forward, enum pixel_map map)
{
    int x = (at[0] & (SUBPIXELS - 1)) - HALF_PIXEL, y = (at[1] & (SUBPIXELS - 1)) - HALF_PIXEL;
    int distance = abs(x) + abs(y);
    if (distance < HALF_PIXEL ||
        (distance == HALF_PIXEL && (map == PIXEL_MAP_BLINN ? y < 0 : y == 0 && major == 1)))
        return at[major] >> SUBPIXEL_BITS;
    int centres_below = (at[major] + HALF_PIXEL - (map == PIXEL_MAP_MESA)) >> SUBPIXEL_BITS;
    return forward ? centres_below : centres_below - 1;
}

/* The pixels of a diamond-exit line, `width` for each step along its major axis, are a parallelogram's. */
static void setup_aliased(struct geometry *geometry, const struct line *line)
{
    const struct raster_state *state = &geometry->draw->setup->state;
    const int32_t *from = line->at[0], *to = line->at[1];
    enum pixel_map map = state->viewport.map;
    unsigned major = abs(to[1] - from[1]) > abs(to[0] - from[0]), minor = !major;
    int32_t run = to[major] - from[major], rise = to[minor] - from[minor];
    int direction = run > 0 ? 1 : -1;

    int first = next_pixel_left(from, major, run > 0, map), end = next_pixel_left(to, major, run > 0, map);
    int length = (end - first) * direction;
    if (length <= 0)
        return;
    unsigned stipple = advance_stipple(geometry, length);

    int width = (int)CLAMP(state->line_width + 0.5f, 1, MAX_LINE_WIDTH), reach = width * HALF_PIXEL;
    int start = run > 0 ? first : end + 1;
    int low = (MIN(from[minor], to[minor]) - reach - 1) >> SUBPIXEL_BITS;
    int high = ((MAX(from[minor], to[minor]) + reach) >> SUBPIXEL_BITS) + 1;
    struct rect box = line_bounds(geometry->draw->setup,
                                  major ? (struct rect){low, start, high, start + length}
                                        : (struct rect){start, low, start + length, high},
                                  width > 1);
    if (rect_empty(box))
        return;

    /* `above` is how far the origin lies above the line along the minor axis, times |run|. */
    const int origin[2] = {box.x0, box.y0};
    int32_t along = pixel_centre(origin[major]) - from[major],
            across = pixel_centre(origin[minor]) - from[minor];
    int32_t minor_slope = abs(run), major_slope = -rise * direction;
    double above = (double)minor_slope * across + (double)major_slope * along,
           limit = (double)reach * minor_slope;
    bool nudge_up = map == PIXEL_MAP_BLINN || (major == 0 && major_slope < 0);
    const struct edges edges = {
        .at = {limit + above - nudge_up, limit - above - !nudge_up},
        .dx = (edge_values){1, -1} * (major ? minor_slope : major_slope),
        .dy = (edge_values){1, -1} * (major ? major_slope : minor_slope),
    };
    struct primitive *primitive = begin_line(geometry, line, box, &edges);
    if (!primitive)
        return;

    const gradient major_axis = {0, minor, major};
    gradient progress = ((gradient){along} + major_axis * SUBPIXELS) * (1.0 / run);
    if (primitive->shading->reads_local_planes) {
        gradient counter =
            (gradient){stipple + 0.5 + (origin[major] - first) * direction} + major_axis * direction;
        set_plane(&primitive->record.local[0], &counter);
    }
    finish_line(geometry, primitive, line, &progress);
}

static void setup_rectangular(struct geometry *geometry, const struct line *line)
{
    const struct raster_setup *setup = geometry->draw->setup;
    const int32_t *from = line->at[0], *to = line->at[1];
    double dx = to[0] - from[0], dy = to[1] - from[1], length = sqrt(dx * dx + dy * dy);
    double ux = dx / length, uy = dy / length;
    length /= SUBPIXELS;
    unsigned stipple = advance_stipple(geometry, (unsigned)(length + 0.5));

    /* A smooth line's coverage fades out over half a pixel more on every side. */
    double half_width = CLAMP(setup->state.line_width, 0, MAX_LINE_WIDTH) / 2.0;
    double fringe = setup->state.line_smooth ? 0.5 : 0, reach = half_width + fringe;
    int32_t ahead_x = viewport_round(ux * fringe), ahead_y = viewport_round(uy * fringe);
    int32_t left_x = viewport_round(-uy * reach), left_y = viewport_round(ux * reach);
    const edge_values x = {from[0] - ahead_x - left_x, to[0] + ahead_x - left_x, to[0] + ahead_x + left_x,
                           from[0] - ahead_x + left_x};
    const edge_values y = {from[1] - ahead_y - left_y, to[1] + ahead_y - left_y, to[1] + ahead_y + left_y,
                           from[1] - ahead_y + left_y};

    struct rect subpixels = {x[0], y[0], x[0], y[0]};
    for (unsigned i = 1; i < 4; i++)
        subpixels = rect_union(subpixels, (struct rect){x[i], y[i], x[i], y[i]});
    struct rect box = line_bounds(setup, pixels_within(subpixels, setup->sample_reach), half_width > 0.5);
    if (rect_empty(box))
        return;
    struct edges edges;
    make_quad_edges(&edges, box, x, y);
    struct primitive *primitive = begin_line(geometry, line, box, &edges);
    if (!primitive)
        return;

    double ox = (double)(pixel_centre(primitive->box.x0) - from[0]) / SUBPIXELS;
    double oy = (double)(pixel_centre(primitive->box.y0) - from[1]) / SUBPIXELS;
    gradient along = {ox * ux + oy * uy, ux, uy}, across = {oy * ux - ox * uy, -uy, ux};
    gradient progress = along / length, counter = along + (gradient){stipple};
    set_plane(&primitive->record.local[0], &counter);
    set_plane(&primitive->record.local[1], &across);
    primitive->record.extent[0] = (float)stipple;
    primitive->record.extent[1] = (float)(stipple + length);
    primitive->record.extent[2] = (float)half_width;
    finish_line(geometry, primitive, line, &progress);
}

void SIMD_NAME(setup_line)(struct geometry *geometry, const struct screen_vertex ends[2],
                           const float *provoking, const struct face_state *face)
{
    const struct raster_state *state = &geometry->draw->setup->state;
    const struct line line = {{{ends[0].x, ends[0].y}, {ends[1].x, ends[1].y}}, ends, provoking, face};
    if (ends[0].x == ends[1].x && ends[0].y == ends[1].y)
        return;
    if (state->line_smooth || state->multisample)
        setup_rectangular(geometry, &line);
    else
        setup_aliased(geometry, &line);
}

void SIMD_NAME(setup_assembled_lines)(struct geometry *geometry)
{
    const uint32_t *outcodes = geometry->projection.outcode;
    for (unsigned i = 0; i < geometry->assembly.primitive_count; i++) {
        const struct corners *corners = &geometry->assembly.corners[i];
        if (outcodes[corners->vertex[0]] | outcodes[corners->vertex[1]]) {
            draw_clipped(geometry, i);
            continue;
        }
        geometry_note_flags(geometry, geometry->assembly.flags[i]);
        const struct screen_vertex ends[2] = {geometry_projected(geometry, corners->vertex[0]),
                                              geometry_projected(geometry, corners->vertex[1])};
        const float *provoking = geometry_varyings(geometry, corners->provoking);
        SIMD_NAME(setup_line)(geometry, ends, provoking, &(struct face_state){0});
    }
}
