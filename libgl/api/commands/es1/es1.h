/* OpenGL ES 1.1 is a subset of OpenGL 1.5 with a few additions, which are in this folder. */
#pragma once

#include "api/base/gl.h"

static inline double fixed_to_double(GLfixed value)
{
    return value * 0x1p-16;
}

static inline float fixed_to_float(GLfixed value)
{
    return (float)fixed_to_double(value);
}

/* OpenGL ES 1.1, section 2.3: a parameter that is an enumerant or a boolean is not scaled. */
float fixed_parameter(GLenum pname, GLfixed value);
