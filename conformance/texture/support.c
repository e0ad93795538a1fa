#include "texture/support.h"

#include <stdlib.h>

GLuint use_texture(GLenum target, GLenum min_filter, GLenum mag_filter)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, (GLint)min_filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, (GLint)mag_filter);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glEnable(target);
    return texture;
}

void upload(GLenum target, int level, int width, int height, const uint32_t *texels)
{
    glTexImage2D(target, level, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
}

void upload_solid(GLenum target, int level, int width, int height, uint32_t color)
{
    uint32_t *texels = malloc(sizeof(color) * width * height);
    assert_non_null(texels);
    for (int i = 0; i < width * height; i++)
        texels[i] = color;
    upload(target, level, width, height, texels);
    free(texels);
}

void draw_span(float s0, float t0, float s1, float t1)
{
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 4; i++) {
        glTexCoord2f(i & 1 ? s1 : s0, i & 2 ? t1 : t0);
        glVertex2f(i & 1 ? 1 : -1, i & 2 ? 1 : -1);
    }
    glEnd();
}

uint32_t sample(float s, float t, float r)
{
    glTexCoord3f(s, t, r);
    glRectf(-1, -1, -0.75f, -0.75f);
    return read_pixel(1, 1);
}

void check_color(uint32_t actual, uint32_t expected, int tolerance, const char *file, int line)
{
    for (int shift = 0; shift < 32; shift += 8) {
        if (abs((int)(actual >> shift & 255) - (int)(expected >> shift & 255)) > tolerance) {
            print_error("colour %08x is not %08x\n", actual, expected);
            _fail(file, line);
        }
    }
}

GLint level_parameter(GLenum target, int level, GLenum pname)
{
    GLint value = -1;
    glGetTexLevelParameteriv(target, level, pname, &value);
    return value;
}
