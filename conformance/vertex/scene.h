/* What the tests of this folder draw with, and how they see which vertices arrived. */
#pragma once

#include "support/harness.h"

#define UNUSED __attribute__((unused))

#define RED 0xff0000ffu
#define GREEN 0x00ff00ffu
#define BLUE 0x0000ffffu
#define WHITE 0xffffffffu
#define CLEAR 0u

/* Object coordinates become pixels. */
static inline void use_pixel_grid(void)
{
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(0, TEST_SIZE, 0, TEST_SIZE, -1, 1);
    glMatrixMode(GL_MODELVIEW);
    glClear(GL_COLOR_BUFFER_BIT);
}

static inline void square_vertices(float x, float y)
{
    glVertex2f(x, y);
    glVertex2f(x + 8, y);
    glVertex2f(x + 8, y + 8);
    glVertex2f(x, y + 8);
}

static inline void square(float x, float y)
{
    glBegin(GL_QUADS);
    square_vertices(x, y);
    glEnd();
}

#define assert_square(x, y, color) assert_rect(x, y, 8, 8, color)

static inline void begin_feedback(GLenum type, GLfloat *values, GLsizei size)
{
    glFeedbackBuffer(size, type, values);
    glRenderMode(GL_FEEDBACK);
}

static inline void check_floats(const GLfloat *values, const GLfloat *expected, size_t count)
{
    for (size_t i = 0; i < count; i++)
        assert_float_equal(values[i], expected[i], 1e-4);
}

#define assert_floats(values, ...)                       \
    check_floats(values, (const GLfloat[]){__VA_ARGS__}, \
                 sizeof((const GLfloat[]){__VA_ARGS__}) / sizeof(GLfloat))

static inline GLint get_integer(GLenum pname)
{
    GLint value = -1;
    glGetIntegerv(pname, &value);
    return value;
}

static inline GLuint make_buffer(GLenum target, const void *data, GLsizeiptr size)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, data, GL_STATIC_DRAW);
    return buffer;
}
