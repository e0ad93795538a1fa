/* Scenes whose time goes to vertices, primitives and draws. */
#include <math.h>

#include "scenes.h"

static GLuint textures[4];

static void prepare_draws(int count)
{
    (void)count;
    struct vertex *corners = allocate(4, sizeof(*corners));
    put_quad(corners, 0, 0, 6, 0.3f);
    use_vertices(corners, 4);
    glDisableClientState(GL_COLOR_ARRAY);
    for (size_t i = 0; i < sizeof(textures) / sizeof(*textures); i++)
        textures[i] = make_texture(16, 16, GL_LINEAR);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void draw_draws(int count, int frame)
{
    clear_all();
    for (int i = 0; i < count; i++) {
        glLoadIdentity();
        glTranslatef(i % 127 * 10 + frame % 8, i / 127 % 79 * 9 + 6, 0);
        glColor4ub(255 - i % 128, 128 + i % 100, 200, 180);
        glBindTexture(GL_TEXTURE_2D, textures[i % 4]);
        (i % 3 ? glDisable : glEnable)(GL_BLEND);
        (i % 5 ? glEnable : glDisable)(GL_DEPTH_TEST);
        glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
    }
}

/* Each pair of vertices is `length` apart. */
static void scatter(size_t pairs, float length)
{
    struct vertex *vertices = allocate(pairs, 2 * sizeof(*vertices));
    for (size_t i = 0; i < pairs; i++) {
        float x = random_between(0, WIDTH), y = random_between(0, HEIGHT), angle = random_between(0, 6.28f);
        for (int end = 0; end < 2; end++) {
            struct vertex *vertex = &vertices[2 * i + end];
            float along = (end - 0.5f) * length;
            *vertex = (struct vertex){.position = {x + along * cosf(angle), y + along * sinf(angle)}};
            vertex->position[2] = random_between(-1, 1);
            random_color(vertex->color, 255);
        }
    }
    use_vertices(vertices, 2 * pairs);
    glEnable(GL_DEPTH_TEST);
}

static void prepare_long_lines(int count)
{
    scatter(count, 600);
}

static void prepare_short_lines(int count)
{
    scatter(count, 6);
}

static void draw_scattered(GLenum mode, int vertices, int frame)
{
    clear_all();
    glLoadIdentity();
    glTranslatef(frame % 8, 0, 0);
    glDrawArrays(mode, 0, vertices);
}

static void draw_lines(int count, int frame)
{
    draw_scattered(GL_LINES, 2 * count, frame);
}

static void prepare_points(int count)
{
    scatter(count / 2 + 1, 50);
    glPointSize(2);
}

static void draw_points(int count, int frame)
{
    draw_scattered(GL_POINTS, count, frame);
}

/* Small triangles that reach through the near plane, the far plane and a user's plane. */
static void prepare_clipping(int count)
{
    struct vertex *vertices = allocate(count, 3 * sizeof(*vertices));
    for (size_t i = 0; i < (size_t)count; i++) {
        struct vertex corners[4];
        float x = random_between(0, WIDTH), y = random_between(0, HEIGHT);
        put_quad(corners, x, y, 8, random_between(0, 6));
        for (int corner = 0; corner < 3; corner++) {
            corners[corner].position[2] = 2 * (corner - 1) + random_between(-0.5f, 0.5f);
            vertices[3 * i + corner] = corners[corner];
        }
    }
    use_vertices(vertices, 3 * (size_t)count);
    glClipPlane(GL_CLIP_PLANE0, (const double[]){1.0 / WIDTH, 0, -1, 0});
    glEnable(GL_CLIP_PLANE0);
    glEnable(GL_DEPTH_TEST);
}

static void draw_triangles(int count, int frame)
{
    draw_scattered(GL_TRIANGLES, 3 * count, frame);
}

const struct scene vertex_scenes[] = {
    {"lit-triangles", prepare_sheet, draw_sheet, .count = 500000},
    {"small-draws", prepare_draws, draw_draws, .count = 10000},
    {"long-lines", prepare_long_lines, draw_lines, .count = 2000},
    {"short-lines", prepare_short_lines, draw_lines, .count = 100000},
    {"points", prepare_points, draw_points, .count = 200000},
    {"clipping", prepare_clipping, draw_triangles, .count = 50000},
    {0},
};
