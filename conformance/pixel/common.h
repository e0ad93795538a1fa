/* What the tests of this folder share. */
#pragma once

#include <limits.h>
#include <string.h>

#include "base/util.h"
#include "support/harness.h"

#define RED 0xff0000ffu
#define GREEN 0x00ff00ffu
#define BLUE 0x0000ffffu
#define WHITE 0xffffffffu

/* Two by two pixels: red and green, with blue and white above. */
static const GLuint four_colors[] = {RED, GREEN, BLUE, WHITE};

static inline void draw_four_colors(int x, int y)
{
    glWindowPos2i(x, y);
    glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, four_colors);
}

/* Attaches a new renderbuffer to the bound framebuffer. */
static inline GLuint attach_renderbuffer(GLenum attachment, GLenum format, int size, int samples)
{
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    if (samples)
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, size, size);
    else
        glRenderbufferStorage(GL_RENDERBUFFER, format, size, size);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
    return renderbuffer;
}

/* Binds a new framebuffer with one colour buffer. */
static inline GLuint bind_new_framebuffer(GLenum format, int size, int samples)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, format, size, samples);
    return framebuffer;
}

static inline void clear_to(float red, float green, float blue, float alpha)
{
    glClearColor(red, green, blue, alpha);
    glClear(GL_COLOR_BUFFER_BIT);
}

static inline GLint get_integer(GLenum pname)
{
    GLint value = -1;
    glGetIntegerv(pname, &value);
    return value;
}
