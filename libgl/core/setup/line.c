/* Setup of lines: diamond-exit lines, and rectangles for smooth and multisampled ones (OpenGL 2.1, 3.4). */
#include <math.h>
#include <stdlib.h>

#include "core/geometry/clipped.h"
#include "core/setup/joints.h"
#include "core/setup/planes.h"

enum { STIPPLE_BITS = 16 };

/* In desktop GL and ES 1, a line wider than a pixel may reach outside the viewport. */
static ALWAYS_INLINE struct rect line_bounds(const struct raster_setup *setup, struct rect box, bool wide)
{
    return rect_intersect(box,
                          wide && !setup->state.viewport_cuts_wide ? setup->bounds : setup->touched_bounds);
}

static ALWAYS_INLINE struct primitive *begin_line(struct geometry *geometry, const struct line *line,
                                                  struct rect box, const struct edges *edges)
{
    uint32_t flags = PRIMITIVE_LINE | (line->face.back_facing ? PRIMITIVE_BACK_FACING : 0);
    return begin_primitive(&geometry->binner, geometry->draw->shading, box, edges, flags);
}

static ALWAYS_INLINE struct origin line_origin(const struct line *line)
{
    const struct screen_vertex *a = &line->ends[0], *b = &line->ends[1];
    return origin_of(
        (struct rect){.x0 = MIN(a->x, b->x) >> SUBPIXEL_BITS, .y0 = MIN(a->y, b->y) >> SUBPIXEL_BITS});
}

/* `progress` runs from 0 at the first end to 1 at the second. */
static ALWAYS_INLINE void finish_line(struct geometry *geometry, struct primitive *primitive,
                                      const struct line *line, struct origin origin, const gradient *progress)
{
    const struct screen_vertex *a = &line->ends[0], *b = &line->ends[1];
    const gradient none = {0};
    set_origin(&primitive->record, origin);
    set_perspective(&primitive->record, a, b, a, progress, &none);
    primitive->record.vertices[PROVOKING_VERTEX] = line->provoking;

    /* A sample may lie up to a pixel beyond an end. */
    double from = a->depth, to = b->depth;
    gradient depth = (gradient){from} + *progress * (to - from);
    double beyond = fabs(depth[1]) + fabs(depth[2]);
    set_depth(&primitive->record, geometry->draw->setup, &depth, line->face.depth_offset,
              MIN(from, to) - beyond, MAX(from, to) + beyond, false);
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
static ALWAYS_INLINE int next_pixel_left(const struct viewport *viewport, const struct screen_vertex *end,
                                         unsigned major, bool forward, bool held)
{
    int32_t along = major ? end->y : end->x;
    int pixel = along >> SUBPIXEL_BITS;
    if (held)
        return pixel;
    /* A line that runs to an edge of the viewport has left the pixel beside it. */
    if (along == viewport->inside[major].last)
        return pixel + forward;
    if (along == (major ? viewport->touched.y0 : viewport->touched.x0) * SUBPIXELS)
        return pixel - !forward;

    enum pixel_map map = viewport->map;
    int x = (end->x & (SUBPIXELS - 1)) - HALF_PIXEL, y = (end->y & (SUBPIXELS - 1)) - HALF_PIXEL;
    int distance = abs(x) + abs(y);
    if (distance < HALF_PIXEL ||
        (distance == HALF_PIXEL && (map == PIXEL_MAP_BLINN ? y < 0 : y == 0 && major == 1)))
        return pixel;
    int centres_below = (along + HALF_PIXEL - (map == PIXEL_MAP_MESA)) >> SUBPIXEL_BITS;
    return forward ? centres_below : centres_below - 1;
}

/* The pixels of a diamond-exit line, `width` for each step along its major axis, are a parallelogram's. */
static void setup_aliased(struct geometry *geometry, const struct line *line)
{
    const struct raster_state *state = &geometry->draw->setup->state;
    const int32_t from[2] = {line->ends[0].x, line->ends[0].y}, to[2] = {line->ends[1].x, line->ends[1].y};
    enum pixel_map map = state->viewport.map;
    unsigned major = abs(to[1] - from[1]) > abs(to[0] - from[0]), minor = !major;
    int32_t run = to[major] - from[major], rise = to[minor] - from[minor];
    int direction = run > 0 ? 1 : -1;

    int first =
        next_pixel_left(&state->viewport, &line->visible[0], major, run > 0, line->held_ends & HELD_START);
    int end =
        next_pixel_left(&state->viewport, &line->visible[1], major, run > 0, line->held_ends & HELD_END);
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

    /* `above` is how far the box's first pixel lies above the line along the minor axis, times |run|. */
    int32_t along = pixel_centre(major ? box.y0 : box.x0) - from[major],
            across = pixel_centre(major ? box.x0 : box.y0) - from[minor];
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

    struct origin origin = line_origin(line);
    int origin_along = major ? origin.y : origin.x;
    const gradient major_axis = {0, minor, major};
    gradient progress =
        ((gradient){pixel_centre(origin_along) - from[major]} + major_axis * SUBPIXELS) * (1.0 / run);
    if (primitive->shading->reads_local_planes) {
        gradient counter =
            (gradient){stipple + 0.5 + (origin_along - first) * direction} + major_axis * direction;
        set_plane(&primitive->record.local[0], &counter);
    }
    finish_line(geometry, primitive, line, origin, &progress);
}

static void setup_rectangular(struct geometry *geometry, const struct line *line)
{
    const struct raster_setup *setup = geometry->draw->setup;
    const struct screen_vertex *start = &line->ends[0];
    const int32_t from[2] = {line->visible[0].x, line->visible[0].y},
                  to[2] = {line->visible[1].x, line->visible[1].y};
    double dx = line->ends[1].x - start->x, dy = line->ends[1].y - start->y, whole = sqrt(dx * dx + dy * dy);
    double ux = dx / whole, uy = dy / whole;
    double length = ((to[0] - from[0]) * ux + (to[1] - from[1]) * uy) / SUBPIXELS;
    if (length <= 0)
        return;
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

    struct origin origin = line_origin(line);
    double ox = (double)(pixel_centre(origin.x) - start->x) / SUBPIXELS;
    double oy = (double)(pixel_centre(origin.y) - start->y) / SUBPIXELS;
    double hidden = ((from[0] - start->x) * ux + (from[1] - start->y) * uy) / SUBPIXELS;
    gradient along = {ox * ux + oy * uy, ux, uy}, across = {oy * ux - ox * uy, -uy, ux};
    gradient progress = along / (whole / SUBPIXELS), counter = along + (gradient){stipple - hidden};
    set_plane(&primitive->record.local[0], &counter);
    set_plane(&primitive->record.local[1], &across);
    primitive->record.extent[0] = (float)stipple;
    primitive->record.extent[1] = (float)(stipple + length);
    primitive->record.extent[2] = (float)half_width;
    finish_line(geometry, primitive, line, origin, &progress);
}

void SIMD_NAME(setup_line)(struct geometry *geometry, const struct line *line)
{
    const struct raster_state *state = &geometry->draw->setup->state;
    const struct screen_vertex *ends = line->ends;
    if (ends[0].x == ends[1].x && ends[0].y == ends[1].y)
        return;
    if (state->line_smooth || state->multisample)
        setup_rectangular(geometry, line);
    else
        setup_aliased(geometry, line);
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
        const struct line line = {
            .ends = ends,
            .visible = ends,
            .provoking = geometry_varyings(geometry, corners->provoking),
            .held_ends = is_axial(&ends[0], &ends[1]) ? held_ends_of_line(geometry, i) : 0,
        };
        SIMD_NAME(setup_line)(geometry, &line);
    }
}
