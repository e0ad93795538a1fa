/* Counting how often each pixel is drawn. */
#pragma once

#include "base/util.h"
#include "support/harness.h"
#include "support/random.h"

/* A context in which every fragment adds one to its pixel's red. */
struct canvas {
    struct test_context *context;
    int width, height;
    uint8_t *counts;
};

struct canvas canvas_open(int width, int height);
void canvas_close(struct canvas *canvas);
/* Reads the counts, clears for the next drawing, and returns their sum. */
long canvas_collect(struct canvas *canvas);

static inline int canvas_count(const struct canvas *canvas, int x, int y)
{
    return canvas->counts[(size_t)y * canvas->width + x];
}

/* Collects, and fails unless the rectangle was drawn exactly once and nothing else was drawn. */
#define assert_drawn_once(canvas, x, y, width, height) check_drawn_once(canvas, x, y, width, height, __LINE__)
void check_drawn_once(struct canvas *canvas, int x, int y, int width, int height, int line);

/* Makes object coordinates those of a viewport of that size at the origin. */
void use_pixel_coordinates(int width, int height);
void draw_point(float x, float y);
void draw_line(float x0, float y0, float x1, float y1);
