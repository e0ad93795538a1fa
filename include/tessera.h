/*
 * Tessera's version, and the maps that take a vertex from clip space to a pixel and a depth word. They are
 * the driver's own code, so they predict what it draws. None of them needs a GL context.
 *
 * Compile and link with `pkg-config --cflags --libs tessera`.
 */
#ifndef TESSERA_H
#define TESSERA_H

#include <stdbool.h>
#include <stdint.h>

#define TESSERA_VERSION_MAJOR 0
#define TESSERA_VERSION_MINOR 2
#define TESSERA_VERSION_PATCH 0

#ifdef __cplusplus
extern "C" {
#endif

/* Of the library that is running, as "major.minor.patch". */
const char *tessera_version(void);

/*
 * Clipping. A position is (x, y, z, w), and the volume is closed: -w <= x, y, z <= w. With `zero_to_one`, as
 * after glClipControl(..., GL_ZERO_TO_ONE), the near plane is z = 0.
 */

enum tessera_outcode {
    TESSERA_OUTSIDE_LEFT = 1 << 0,
    TESSERA_OUTSIDE_RIGHT = 1 << 1,
    TESSERA_OUTSIDE_BOTTOM = 1 << 2,
    TESSERA_OUTSIDE_TOP = 1 << 3,
    TESSERA_OUTSIDE_NEAR = 1 << 4,
    TESSERA_OUTSIDE_FAR = 1 << 5,
    TESSERA_NOT_DIVISIBLE = 1 << 6 /* w <= 0, or a coordinate is not finite */
};

/* 0 for a position that is inside. */
unsigned tessera_clip_outcode(const double position[4], bool zero_to_one);

enum { TESSERA_MAX_CLIPPED_VERTICES = 32 };

/* Gives the number of corners of the convex polygon that is left, which is 0 if nothing is. */
unsigned tessera_clip_triangle(const double triangle[3][4], bool zero_to_one,
                               double polygon[TESSERA_MAX_CLIPPED_VERTICES][4]);
/* Moves the ends in place. False if nothing is left. */
bool tessera_clip_line(double ends[2][4], bool zero_to_one);

/* The viewport map. Pixel (i, j) is the square [i, i + 1) by [j, j + 1), counted from the bottom left. */

struct tessera_viewport {
    int x, y, width, height; /* as given to glViewport */
    bool upper_left;         /* as after glClipControl(GL_UPPER_LEFT, ...) */
    bool like_mesa;          /* as under TESSERA_PIXEL_MAP=mesa */
};

/* From normalised device coordinates to the window by Blinn's map, and back. */
void tessera_viewport_map(const struct tessera_viewport *viewport, const double ndc[2], double window[2]);
void tessera_viewport_unmap(const struct tessera_viewport *viewport, const double window[2], double ndc[2]);
/* The pixel that a point of size 1 lights. False if it lights none. */
bool tessera_viewport_pixel(const struct tessera_viewport *viewport, const double ndc[2], int pixel[2]);

/* The depth map. */

struct tessera_depth_range {
    double near_value, far_value; /* as given to glDepthRange */
    bool zero_to_one;
};

/* From normalised z to a depth in [0, 1], and back. The way back from an empty range gives NaN. */
double tessera_depth_map(const struct tessera_depth_range *range, double z_ndc);
double tessera_depth_unmap(const struct tessera_depth_range *range, double depth);

/* The 0.32 word that a buffer of 16, 24 or 32 bits holds for a depth, and back. */
uint32_t tessera_depth_to_word(int bits, double depth);
double tessera_depth_from_word(int bits, uint32_t word);

#ifdef __cplusplus
}
#endif

#endif
