/* Scenes whose time goes to pixels. */
#include <stdbool.h>

#include "scenes.h"

static void cover_screen(float depth)
{
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        int right = i == 1 || i == 2, top = i >= 2;
        glTexCoord2i(right, top);
        glVertex3f(right * WIDTH, top * HEIGHT, depth);
    }
    glEnd();
}

static void draw_clear(int count, int frame)
{
    for (int i = 0; i < count; i++) {
        glClearColor(frame % 2, 0.5f, 0.25f, 1);
        glClear(GL_COLOR_BUFFER_BIT);
    }
}

static void draw_fill(int count, int frame)
{
    glColor3f(1, 0.75f, frame % 2 ? 1 : 0.5f);
    for (int i = 0; i < count; i++)
        cover_screen(0);
}

static void prepare_textured_fill(int count)
{
    (void)count;
    make_texture(WIDTH, HEIGHT, GL_NEAREST);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
}

static void prepare_overdraw(int count)
{
    (void)count;
    make_texture(512, 512, GL_LINEAR);
    glEnable(GL_DEPTH_TEST);
}

static void draw_layers(int count, int frame, bool near_first)
{
    clear_all();
    for (int i = 0; i < count; i++) {
        float depth = (float)(near_first ? i : count - 1 - i) / count;
        glColor3f(1 - depth, 0.8f, frame % 2 ? 1 : 0.5f);
        cover_screen(depth);
    }
}

static void draw_near_first(int count, int frame)
{
    draw_layers(count, frame, true);
}

static void draw_far_first(int count, int frame)
{
    draw_layers(count, frame, false);
}

static void prepare_sprites(int count)
{
    struct vertex *vertices = allocate(count, 4 * sizeof(*vertices));
    for (size_t i = 0; i < (size_t)count; i++) {
        float x = random_between(0, WIDTH), y = random_between(0, HEIGHT), radius = random_between(16, 80);
        put_quad(&vertices[4 * i], x, y, radius, random_between(0, 6));
    }
    use_vertices(vertices, 4 * (size_t)count);
    make_texture(128, 128, GL_LINEAR_MIPMAP_LINEAR);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glEnable(GL_BLEND);
}

static void draw_sprites(int count, int frame)
{
    clear_all();
    glLoadIdentity();
    glTranslatef(frame % 8, 0, 0);
    glDrawArrays(GL_QUADS, 0, 4 * count);
}

enum { UPLOAD_SIZE = 1024, UPLOAD_SHIFTS = 8, SIMULATOR_SIZE = 128, SIMULATOR_TRIANGLES = 2000 };

static const uint8_t *upload_image;

static void prepare_upload(int count)
{
    (void)count;
    make_texture(UPLOAD_SIZE, UPLOAD_SIZE, GL_LINEAR);
    upload_image = make_image(UPLOAD_SIZE, UPLOAD_SIZE + UPLOAD_SHIFTS);
}

/* Each image is drawn, so that none can be skipped. */
static void draw_upload(int count, int frame)
{
    clear_all();
    for (int i = 0; i < count; i++) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, UPLOAD_SIZE, UPLOAD_SIZE, GL_RGBA, GL_UNSIGNED_BYTE,
                        upload_image + (frame + i) % UPLOAD_SHIFTS * UPLOAD_SIZE * 4);
        glViewport(i % 4 * WIDTH / 4, 0, WIDTH / 4, HEIGHT / 2);
        cover_screen(0);
    }
}

static void draw_read_back(int count, int frame)
{
    static uint8_t colors[SIMULATOR_SIZE][SIMULATOR_SIZE][3];
    static float depths[SIMULATOR_SIZE][SIMULATOR_SIZE];
    draw_sheet(count, frame);
    glReadPixels(0, 0, SIMULATOR_SIZE, SIMULATOR_SIZE, GL_RGB, GL_UNSIGNED_BYTE, colors);
    glReadPixels(0, 0, SIMULATOR_SIZE, SIMULATOR_SIZE, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
}

const struct scene pixel_scenes[] = {
    {"clear", NULL, draw_clear, .count = 1, .bytes_per_pixel = 4},
    {"flat-fill", NULL, draw_fill, .count = 1, .bytes_per_pixel = 4},
    {"textured-fill", prepare_textured_fill, draw_fill, .count = 1, .bytes_per_pixel = 8},
    {"overdraw-near-first", prepare_overdraw, draw_near_first, .count = 32},
    {"overdraw-far-first", prepare_overdraw, draw_far_first, .count = 32},
    {"sprites", prepare_sprites, draw_sprites, .count = 2000},
    {"multisample", prepare_sheet, draw_sheet, .count = 20000, .samples = 4},
    {"upload", prepare_upload, draw_upload, .count = 4},
    {"read-back", prepare_sheet, draw_read_back, .count = SIMULATOR_TRIANGLES, .size = SIMULATOR_SIZE},
    {0},
};
