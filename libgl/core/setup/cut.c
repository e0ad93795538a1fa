#include "core/setup/cut.h"

#include <math.h>

#include "core/setup/setup.h"

bool sides_add_cut(struct sides *sides, const struct screen_vertex corners[3], const double distances[3],
                   struct rect box)
{
    if (MIN(distances[0], MIN(distances[1], distances[2])) >= 0)
        return true;
    if (MAX(distances[0], MAX(distances[1], distances[2])) <= 0)
        return false;

    /* The distance at the first corner and its slopes, all times the area. */
    const struct screen_vertex *a = &corners[0], *b = &corners[1], *c = &corners[2];
    double to_b = distances[1] - distances[0], to_c = distances[2] - distances[0];
    double at = distances[0] * (double)triangle_area(a, b, c);
    const double slopes[2] = {to_b * (c->y - a->y) - to_c * (b->y - a->y),
                              to_c * (b->x - a->x) - to_b * (c->x - a->x)};

    /* Snapping two far points of the cut lets the fill rule, not rounding, decide on centres that it meets.
     */
    unsigned major = fabs(slopes[0]) > fabs(slopes[1]), minor = !major;
    const int32_t first[2] = {a->x, a->y};
    const int32_t limits[2][2] = {{box.x0, box.x1}, {box.y0, box.y1}};
    bool forward = (slopes[minor] > 0) == (major == 0);
    struct side *side = &sides->at[sides->count++];
    for (unsigned end = 0; end < 2; end++) {
        int32_t *point = end == forward ? side->to : side->from;
        point[major] = limits[major][end] * SUBPIXELS;
        double across = first[minor] - (at + slopes[major] * (point[major] - first[major])) / slopes[minor];
        point[minor] = viewport_round(across / SUBPIXELS);
    }
    return true;
}

static int32_t rise_of(const struct side *side)
{
    return side->to[1] - side->from[1];
}

/* How far in a side that is not level lies at this height: of two left or two right sides, the further wins.
 */
static double inset_at(const struct side *side, int32_t y)
{
    double x = side->from[0] + (double)(side->to[0] - side->from[0]) * (y - side->from[1]) / rise_of(side);
    return rise_of(side) < 0 ? x : -x;
}

/* True if, between two heights, `side` shuts out nothing that the others let in. */
static bool is_needless(const struct side *side, const struct sides *others, int32_t low, int32_t high)
{
    if (!rise_of(side))
        return side->to[0] > side->from[0] ? low >= side->from[1] : high < side->from[1];
    for (const struct side *other = others->at; other < others->at + others->count; other++) {
        if (other != side && (int64_t)rise_of(other) * rise_of(side) > 0 &&
            inset_at(other, low) >= inset_at(side, low) && inset_at(other, high) >= inset_at(side, high))
            return true;
    }
    return false;
}

static void drop_needless(struct sides *sides, struct rect rows, int sample_reach)
{
    int32_t low = rows.y0 * SUBPIXELS + SUBPIXELS / 2 - sample_reach;
    int32_t high = rows.y1 * SUBPIXELS - SUBPIXELS / 2 + sample_reach;
    for (unsigned i = sides->count; i-- > 0 && sides->count > MAX_EDGES;) {
        if (is_needless(&sides->at[i], sides, low, high))
            sides->at[i] = sides->at[--sides->count];
    }
}

/* True if a level side shuts out all of the rows. */
static bool is_shut_out(const struct sides *sides, struct rect rows)
{
    for (const struct side *side = sides->at; side < sides->at + sides->count; side++) {
        bool keeps_above = side->to[0] > side->from[0];
        if (!rise_of(side) &&
            (keeps_above ? side->from[1] >= rows.y1 * SUBPIXELS : side->from[1] <= rows.y0 * SUBPIXELS))
            return true;
    }
    return false;
}

struct rect sides_take_rows(const struct sides *sides, struct rect *box, int sample_reach,
                            struct sides *needed)
{
    struct rect rows = *box;
    for (;; rows.y1 = (rows.y0 + rows.y1) / 2) {
        box->y0 = rows.y1;
        if (is_shut_out(sides, rows))
            return (struct rect){0};
        *needed = *sides;
        drop_needless(needed, rows, sample_reach);
        if (needed->count <= MAX_EDGES || rows.y1 - rows.y0 == 1)
            break;
    }
    /* Only where three or more corners lie within one row of pixels can a side be lost. */
    needed->count = MIN(needed->count, MAX_EDGES);
    return rows;
}
