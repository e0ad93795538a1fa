#include "contract/canvas.h"

#include <stdlib.h>

struct canvas canvas_open(int width, int height)
{
    struct canvas canvas = {test_context_open((struct test_options){.width = width, .height = height}), width,
                            height, malloc((size_t)width * height)};
    assert_non_null(canvas.counts);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glColor4ub(1, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    return canvas;
}

void canvas_close(struct canvas *canvas)
{
    free(canvas->counts);
    assert_no_gl_error();
    test_context_close(canvas->context);
}

long canvas_collect(struct canvas *canvas)
{
    glReadPixels(0, 0, canvas->width, canvas->height, GL_RED, GL_UNSIGNED_BYTE, canvas->counts);
    glClear(GL_COLOR_BUFFER_BIT);
    long sum = 0;
    for (size_t i = 0; i < (size_t)canvas->width * canvas->height; i++)
        sum += canvas->counts[i];
    return sum;
}

void check_drawn_once(struct canvas *canvas, int x, int y, int width, int height, int line)
{
    canvas_collect(canvas);
    for (int j = 0; j < canvas->height; j++) {
        for (int i = 0; i < canvas->width; i++) {
            int expected = i >= x && i < x + width && j >= y && j < y + height;
            if (canvas_count(canvas, i, j) != expected)
                fail_msg("line %d: pixel (%d, %d) was drawn %d times, not %d", line, i, j,
                         canvas_count(canvas, i, j), expected);
        }
    }
}

void use_pixel_coordinates(int width, int height)
{
    glViewport(0, 0, width, height);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(0, width, 0, height, -1, 1);
    glMatrixMode(GL_MODELVIEW);
}

void draw_point(float x, float y)
{
    glBegin(GL_POINTS);
    glVertex2f(x, y);
    glEnd();
}

void draw_line(float x0, float y0, float x1, float y1)
{
    glBegin(GL_LINES);
    glVertex2f(x0, y0);
    glVertex2f(x1, y1);
    glEnd();
}
