/* These are the interpolation functions (GLSL 4.60, section 8.14.2). lower/fragment.c builds them. */
#include "glsl/builtin/builtin.h"

#define INTERPOLATOR(name, forms)                                                  \
    {                                                                              \
        name, forms, 8, 0, EXTENSION_GPU_SHADER5 | EXTENSION_SAMPLE_INTERPOLATION, \
            .flags = BUILTIN_INTERPOLATES | BUILTIN_DERIVATIVE | BUILTIN_VARIES    \
    }

const struct builtin_function builtin_interpolation_functions[] = {
    INTERPOLATOR("interpolateAtCentroid", "g:g"),
    INTERPOLATOR("interpolateAtSample", "g:gI"),
    INTERPOLATOR("interpolateAtOffset", "g:g2"),
    {0},
};
