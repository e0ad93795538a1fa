/* What the texture tests share. Colours are written 0xRRGGBBAA. */
#pragma once

#include "base/util.h"
#include "support/harness.h"

static const uint32_t RED = 0xff0000ff, GREEN = 0x00ff00ff, BLUE = 0x0000ffff, WHITE = 0xffffffff,
                      BLACK = 0x000000ff;

/* Makes, binds and enables a texture that replaces the fragment's colour. */
GLuint use_texture(GLenum target, GLenum min_filter, GLenum mag_filter);
void upload(GLenum target, int level, int width, int height, const uint32_t *texels);
void upload_solid(GLenum target, int level, int width, int height, uint32_t color);

/* Fills the viewport. */
void draw_span(float s0, float t0, float s1, float t1);
/* The colour at one set of coordinates, with no minification. */
uint32_t sample(float s, float t, float r);

void check_color(uint32_t actual, uint32_t expected, int tolerance, const char *file, int line);
#define assert_color(actual, expected, tolerance) check_color(actual, expected, tolerance, __FILE__, __LINE__)
GLint level_parameter(GLenum target, int level, GLenum pname);
