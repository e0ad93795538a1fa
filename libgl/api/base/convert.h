/* Conversions of arguments (OpenGL 2.1, table 2.9). */
#pragma once

#include "api/base/gl.h"

/* i / 255, without arithmetic. */
extern const float ubyte_to_float[256] __attribute__((visibility("hidden")));

static inline float normalized_ubyte(GLubyte value)
{
    return ubyte_to_float[value];
}

static inline float normalized_byte(GLbyte value)
{
    return (float)(2 * value + 1) / 255;
}

static inline float normalized_ushort(GLushort value)
{
    return (float)value / 65535;
}

static inline float normalized_short(GLshort value)
{
    return (float)(2 * value + 1) / 65535;
}

static inline float normalized_uint(GLuint value)
{
    return (float)(value / 4294967295.0);
}

static inline float normalized_int(GLint value)
{
    return (float)((2.0 * value + 1) / 4294967295.0);
}

static inline float normalized_double(GLdouble value)
{
    return (float)value;
}

static inline float normalized_float(GLfloat value)
{
    return value;
}

/* clang-format off */
#define normalized(value)                                                                            \
    _Generic((value), GLbyte: normalized_byte, GLubyte: normalized_ubyte, GLshort: normalized_short, \
             GLushort: normalized_ushort, GLint: normalized_int, GLuint: normalized_uint,            \
             GLfloat: normalized_float, GLdouble: normalized_double)(value)
/* clang-format on */

/* An enum that was passed as a float. One that can be no enum gives a value that no command accepts. */
static inline GLenum enum_from_float(GLfloat value)
{
    return value >= 0 && value < 0x1p24f ? (GLenum)value : ~0u;
}

/* For the iv form of a command: a colour is normalised, and any other value is taken as it is. */
void floats_from_ints(GLfloat *to, const GLint *from, unsigned count, bool color);
/* The way back, for the iv form of a query. */
void ints_from_floats(GLint *to, const GLfloat *from, unsigned count, bool color);
