#include "core/setup/joints.h"

enum { NO_LINE = -1 };

static struct screen_vertex end_of(const struct geometry *geometry, int line, unsigned end)
{
    return geometry_projected(geometry, geometry->assembly.corners[line].vertex[end]);
}

/* True if `second` starts where `first` ends. */
static bool leads_to(const struct geometry *geometry, int first, int second)
{
    if (MIN(first, second) < 0 || MAX(first, second) >= (int)geometry->assembly.primitive_count)
        return false;
    struct screen_vertex end = end_of(geometry, first, 1), start = end_of(geometry, second, 0);
    return end.x == start.x && end.y == start.y;
}

/* True if the line `step` places on is joined to this one, in that order. */
static bool chain_goes_on(const struct geometry *geometry, int line, int step)
{
    return step > 0 ? leads_to(geometry, line, line + 1) : leads_to(geometry, line - 1, line);
}

/* The line that is joined to this end: the adjacent one, or the one at the other end of a closed chain. */
static int neighbour_at(const struct geometry *geometry, int line, unsigned end)
{
    int step = end ? 1 : -1, last = line;
    if (chain_goes_on(geometry, line, step))
        return line + step;
    while (chain_goes_on(geometry, last, -step))
        last -= step;
    return (end ? leads_to(geometry, line, last) : leads_to(geometry, last, line)) ? last : NO_LINE;
}

/* True on a corner, the middle of a side or the centre of a pixel. The viewport's far edges count too. */
static bool is_on_grid(const struct viewport *viewport, const struct screen_vertex *end)
{
    return (end->x % (SUBPIXELS / 2) == 0 || end->x == viewport->inside[0].last) &&
           (end->y % (SUBPIXELS / 2) == 0 || end->y == viewport->inside[1].last);
}

/* True if a rectangle on the grid could have this side. */
static bool is_side(const struct geometry *geometry, unsigned from_vertex, unsigned to_vertex)
{
    const struct viewport *viewport = &geometry->draw->setup->state.viewport;
    struct screen_vertex from = geometry_projected(geometry, from_vertex),
                         to = geometry_projected(geometry, to_vertex);
    return viewport->map == PIXEL_MAP_BLINN && is_axial(&from, &to) && is_on_grid(viewport, &from) &&
           is_on_grid(viewport, &to);
}

static bool is_side_line(const struct geometry *geometry, int line)
{
    const struct corners *corners = &geometry->assembly.corners[line];
    return is_side(geometry, corners->vertex[0], corners->vertex[1]);
}

/* A line that runs out to the viewport's far edge, or back from there to the near one, fills every pixel. */
static bool runs_to_the_edge(const struct geometry *geometry, int line)
{
    const struct viewport *viewport = &geometry->draw->setup->state.viewport;
    struct screen_vertex from = end_of(geometry, line, 0), to = end_of(geometry, line, 1);
    bool upright = from.x == to.x;
    int32_t start = upright ? from.y : from.x, end = upright ? to.y : to.x;
    int32_t near = (upright ? viewport->touched.y0 : viewport->touched.x0) * SUBPIXELS;
    int32_t far = viewport->inside[upright].last;
    return end == far || (start == far && end == near);
}

unsigned held_ends_of_line(const struct geometry *geometry, unsigned line)
{
    if (!is_side_line(geometry, line))
        return 0;
    unsigned held = 0;
    for (unsigned end = 0; end < 2; end++) {
        /* Any other neighbour keeps to the diamonds, and so must this end, or the joint would have a gap. */
        int neighbour = neighbour_at(geometry, line, end);
        if (neighbour != NO_LINE ? is_side_line(geometry, neighbour)
                                 : !(end && runs_to_the_edge(geometry, line)))
            held |= BIT(end);
    }
    return held;
}

/* A rectangle reaches the rasterizer as two triangles, each with one horizontal and one vertical edge. */
unsigned held_ends_of_edge(const struct geometry *geometry, const struct corners *corners)
{
    unsigned sides = 0;
    for (unsigned i = 0; i < 3; i++)
        sides += is_side(geometry, corners->vertex[i], corners->vertex[(i + 1) % 3]);
    return sides == 2 ? HELD_START | HELD_END : 0;
}
