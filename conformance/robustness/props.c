/* What the scenes draw with. */
#include "robustness/scenes.h"

#include <pthread.h>

enum { STEPS = 24, SIDE = STEPS + 1 };

static struct {
    GLfloat position[3], coordinates[2];
    GLshort normal[3];
    GLubyte color[4];
} vertices[SIDE * SIDE];
static GLushort quads[STEPS * STEPS][4];
static GLubyte bytes[NOISE_SIZE];

/* 128 times the sine of step / STEPS of a turn. */
static int sine(int step)
{
    static const int half_turn[STEPS / 2] = {0, 33, 64, 91, 111, 124, 128, 124, 111, 91, 64, 33};
    return half_turn[step % (STEPS / 2)] * (step % STEPS < STEPS / 2 ? 1 : -1);
}

static int cosine(int step)
{
    return sine(step + STEPS / 4);
}

static void make_vertex(int ring, int tube)
{
    int radius = 280 + cosine(tube);
    __typeof__(*vertices) vertex = {
        {(float)(radius * cosine(ring)) / 32768, (float)sine(tube) / 256,
         (float)(radius * sine(ring)) / 32768},
        {(float)ring / 8, (float)tube / 8},
        {cosine(tube) * cosine(ring), sine(tube) * 128, cosine(tube) * sine(ring)},
        {150 + sine(ring) * 3 / 4, 150 + cosine(ring) * 3 / 4, 150 + sine(tube) * 3 / 4,
         150 + cosine(tube) / 2},
    };
    vertices[ring * SIDE + tube] = vertex;
}

static void make_props(void)
{
    for (int i = 0; i < SIDE * SIDE; i++)
        make_vertex(i / SIDE, i % SIDE);
    for (int i = 0; i < STEPS * STEPS; i++) {
        const int offsets[4] = {0, 1, SIDE + 1, SIDE};
        for (int corner = 0; corner < 4; corner++)
            quads[i][corner] = i / STEPS * SIDE + i % STEPS + offsets[corner];
    }
    uint32_t seed = 1;
    for (int i = 0; i < NOISE_SIZE; i++) {
        seed = seed * 1664525 + 1013904223;
        bytes[i] = seed >> 24;
    }
}

static void need_props(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_props);
}

const GLubyte *noise(void)
{
    need_props();
    return bytes;
}

void draw_torus(void)
{
    static const GLenum arrays[] = {GL_VERTEX_ARRAY, GL_TEXTURE_COORD_ARRAY, GL_NORMAL_ARRAY, GL_COLOR_ARRAY};
    need_props();
    glVertexPointer(3, GL_FLOAT, sizeof(*vertices), vertices->position);
    glTexCoordPointer(2, GL_FLOAT, sizeof(*vertices), vertices->coordinates);
    glNormalPointer(GL_SHORT, sizeof(*vertices), vertices->normal);
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(*vertices), vertices->color);
    for (size_t i = 0; i < ARRAY_SIZE(arrays); i++)
        glEnableClientState(arrays[i]);
    glDrawElements(GL_QUADS, 4 * ARRAY_SIZE(quads), GL_UNSIGNED_SHORT, quads);
    for (size_t i = 0; i < ARRAY_SIZE(arrays); i++)
        glDisableClientState(arrays[i]);
}

void draw_floor(void)
{
    static const GLfloat corners[4][3] = {{-9, -0.7f, 7}, {9, -0.7f, 7}, {9, 4, -30}, {-9, 4, -30}};
    static const GLfloat coordinates[4][3] = {{-4, -2, 0}, {5, -2, 0.3f}, {5, 9, 1.1f}, {-4, 9, 0.7f}};
    static const GLubyte colors[4][4] = {
        {255, 200, 90, 255}, {120, 255, 200, 200}, {200, 120, 255, 90}, {255, 255, 255, 30}};
    glNormal3f(0, 1, 0);
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        glColor4ubv(colors[i]);
        glTexCoord3fv(coordinates[i]);
        glVertex3fv(corners[i]);
    }
    glEnd();
}

void enter_cell(int cell, int side)
{
    int width = SCENE_WIDTH / side, height = SCENE_HEIGHT / side;
    glViewport(cell % side * width, cell / side * height, width, height);
}

void make_texture(GLenum target, GLenum format, int size)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    if (target != GL_TEXTURE_RECTANGLE)
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);

    GLenum layout = format == GL_DEPTH_COMPONENT ? format : GL_RGBA;
    if (target == GL_TEXTURE_1D) {
        glTexImage1D(target, 0, format, size, 0, layout, GL_UNSIGNED_BYTE, noise());
    } else if (target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY) {
        glTexImage3D(target, 0, format, size, size, size, 0, layout, GL_UNSIGNED_BYTE, noise());
    } else if (target == GL_TEXTURE_CUBE_MAP) {
        for (int face = 0; face < 6; face++)
            glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, format, size, size, 0, layout,
                         GL_UNSIGNED_BYTE, noise() + 1000 * face);
    } else {
        glTexImage2D(target, 0, format, size, size, 0, layout, GL_UNSIGNED_BYTE, noise());
    }
    if (target != GL_TEXTURE_RECTANGLE && format != GL_DEPTH_COMPONENT)
        glGenerateMipmap(target);
    else
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
}

void attach_shader(GLuint program, GLenum stage, const char *text)
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &text, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

GLuint make_program(const char *vertex_text, const char *fragment_text)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, vertex_text);
    attach_shader(program, GL_FRAGMENT_SHADER, fragment_text);
    return program;
}

void use_program(const char *vertex_text, const char *fragment_text)
{
    GLuint program = make_program(vertex_text, fragment_text);
    glLinkProgram(program);
    glUseProgram(program);
}

static void attach_renderbuffer(GLenum attachment, GLenum format, int samples)
{
    GLuint renderbuffer = 0;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, SCENE_WIDTH, SCENE_HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

void use_framebuffer(GLenum color_format, GLenum depth_format, int samples)
{
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, color_format, samples);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, depth_format, samples);
    if (color_format == GL_RGBA32UI)
        glClearBufferuiv(GL_COLOR, 0, (GLuint[4]){0});
    else
        glClear(GL_COLOR_BUFFER_BIT);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}
