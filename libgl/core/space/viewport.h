/* From normalised x and y to pixels (Blinn; docs/pixels.md, rules 5 to 10). */
#pragma once

#include "base/settings.h"

enum {
    SUBPIXEL_BITS = 8,
    SUBPIXELS = 1 << SUBPIXEL_BITS,
    MAX_VIEWPORT_SIZE = 16384,
    /* A viewport that starts further out than this touches no framebuffer. */
    MAX_VIEWPORT_ORIGIN = 2 * MAX_VIEWPORT_SIZE,
};

/* Pixels [x0, x1) by [y0, y1). */
struct rect {
    int x0, y0, x1, y1;
};

static inline struct rect rect_intersect(struct rect a, struct rect b)
{
    return (struct rect){MAX(a.x0, b.x0), MAX(a.y0, b.y0), MIN(a.x1, b.x1), MIN(a.y1, b.y1)};
}

/* The smallest that holds both. */
static inline struct rect rect_union(struct rect a, struct rect b)
{
    return (struct rect){MIN(a.x0, b.x0), MIN(a.y0, b.y0), MAX(a.x1, b.x1), MAX(a.y1, b.y1)};
}

static inline bool rect_empty(struct rect rect)
{
    return rect.x0 >= rect.x1 || rect.y0 >= rect.y1;
}

struct viewport_axis {
    double scale, offset; /* window = scale * ndc + offset */
    float guard;          /* a power of two: nothing needs clipping while |ndc| <= guard */
    int32_t last;         /* the highest subpixel that snapping gives */
};

struct viewport {
    struct viewport_axis axes[2];   /* for the corners of triangles */
    struct viewport_axis inside[2]; /* for points, the ends of lines, and the raster position */
    /* Triangles fill the pixels whose centres it holds. Points and lines may light all that it touches. */
    struct rect rect, touched;
    float start[2], size[2];
    enum pixel_map map;
    bool upper_left;
};

/* Takes any origin, and sizes from 0 to MAX_VIEWPORT_SIZE. */
struct viewport viewport_make(float x, float y, float width, float height, bool upper_left,
                              enum pixel_map map);

/* The specification's window coordinate, without epsilon: what queries and feedback report. */
double viewport_exact(const struct viewport *viewport, unsigned axis, double ndc);

/* Rounds a window coordinate within the guard band to the nearest subpixel, halves up. */
static inline int32_t viewport_round(double window)
{
    /* The bias makes the value positive, where truncation is floor. */
    const int32_t bias = 1 << 26;
    return (int32_t)(window * SUBPIXELS + (bias + 0.5)) - bias;
}

static inline double viewport_apply(const struct viewport_axis *axis, double ndc)
{
    return axis->scale * ndc + axis->offset;
}

/* Where a vertex lands, in subpixels. It takes any `ndc`, NaN too. */
static inline int32_t viewport_snap(const struct viewport_axis *axis, double ndc)
{
    double guard = axis->guard;
    ndc = ndc > -guard ? ndc : -guard;
    ndc = ndc < guard ? ndc : guard;
    int32_t snapped = viewport_round(viewport_apply(axis, ndc));
    return MIN(snapped, axis->last);
}
