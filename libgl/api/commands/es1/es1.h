/* OpenGL ES 1.1 is a subset of OpenGL 1.5 with a few additions, which are in this folder. */
#pragma once

#include "api/base/gl.h"

/* From GLES/gl.h, which cannot be included beside GL/gl.h. */
typedef GLfixed GLclampx;
#ifndef GL_POINT_SIZE_ARRAY_OES
#define GL_POINT_SIZE_ARRAY_TYPE_OES 0x898A
#define GL_POINT_SIZE_ARRAY_STRIDE_OES 0x898B
#define GL_POINT_SIZE_ARRAY_POINTER_OES 0x898C
#define GL_POINT_SIZE_ARRAY_OES 0x8B9C
#define GL_POINT_SIZE_ARRAY_BUFFER_BINDING_OES 0x8B9F
#endif

static inline double fixed_to_double(GLfixed value)
{
    return value * 0x1p-16;
}

static inline float fixed_to_float(GLfixed value)
{
    return (float)fixed_to_double(value);
}

/* Section 2.3: a parameter that is an enumerant or a boolean is not scaled. */
float fixed_parameter(GLenum pname, GLfixed value);

enum { PALETTED_FORMATS = GL_PALETTE8_RGB5_A1_OES - GL_PALETTE4_RGB8_OES + 1 };
extern const GLenum paletted_formats[PALETTED_FORMATS];

static inline bool format_is_paletted(GLenum format)
{
    return format - GL_PALETTE4_RGB8_OES < PALETTED_FORMATS;
}

/* glCompressedTexImage2D for such a format. */
void paletted_tex_image(struct context *ctx, GLenum target, GLint level, GLenum format, GLsizei width,
                        GLsizei height, GLint border, GLsizei size, const void *data);
