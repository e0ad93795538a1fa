/* From GL's enums to those of kernels/keys.h. Each gives -1 for a wrong one. */
#pragma once

#include "api/base/gl.h"
#include "kernels/keys.h"

static inline int translate_stencil_op(GLenum op)
{
    switch (op) {
    case GL_KEEP:
        return STENCIL_KEEP;
    case GL_ZERO:
        return STENCIL_ZERO;
    case GL_REPLACE:
        return STENCIL_REPLACE;
    case GL_INCR:
        return STENCIL_INCREMENT;
    case GL_DECR:
        return STENCIL_DECREMENT;
    case GL_INVERT:
        return STENCIL_INVERT;
    case GL_INCR_WRAP:
        return STENCIL_INCREMENT_WRAP;
    case GL_DECR_WRAP:
        return STENCIL_DECREMENT_WRAP;
    default:
        return -1;
    }
}

static inline int translate_blend_equation(GLenum equation)
{
    switch (equation) {
    case GL_FUNC_ADD:
        return BLEND_ADD;
    case GL_FUNC_SUBTRACT:
        return BLEND_SUBTRACT;
    case GL_FUNC_REVERSE_SUBTRACT:
        return BLEND_REVERSE_SUBTRACT;
    case GL_MIN:
        return BLEND_MIN;
    case GL_MAX:
        return BLEND_MAX;
    default:
        return -1;
    }
}

/* GL's factors come in runs that have the order of enum blend_factor. */
static inline int translate_blend_factor(GLenum factor)
{
    switch (factor) {
    case GL_ZERO ... GL_ONE:
        return FACTOR_ZERO + (int)(factor - GL_ZERO);
    case GL_SRC_COLOR ... GL_ONE_MINUS_SRC_ALPHA:
        return FACTOR_SRC_COLOR + (int)(factor - GL_SRC_COLOR);
    case GL_DST_ALPHA ... GL_ONE_MINUS_DST_ALPHA:
        return FACTOR_DST_ALPHA + (int)(factor - GL_DST_ALPHA);
    case GL_DST_COLOR ... GL_ONE_MINUS_DST_COLOR:
        return FACTOR_DST_COLOR + (int)(factor - GL_DST_COLOR);
    case GL_CONSTANT_COLOR ... GL_ONE_MINUS_CONSTANT_ALPHA:
        return FACTOR_CONSTANT_COLOR + (int)(factor - GL_CONSTANT_COLOR);
    case GL_SRC_ALPHA_SATURATE:
        return FACTOR_SRC_ALPHA_SATURATE;
    default:
        return -1;
    }
}
