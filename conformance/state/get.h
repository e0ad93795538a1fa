/* Queries as expressions. */
#pragma once

#include <math.h>

#include "support/harness.h"

static inline GLint get_integer(GLenum pname)
{
    GLint values[16] = {-12345};
    glGetIntegerv(pname, values);
    return values[0];
}

static inline double get_element(GLenum pname, int index)
{
    GLdouble values[16] = {NAN};
    glGetDoublev(pname, values);
    return values[index];
}

#define assert_near(value, expected) assert_true(fabs((double)(value) - (expected)) < 1e-6)
