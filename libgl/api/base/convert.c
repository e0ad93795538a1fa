#include "api/base/convert.h"

#include <math.h>

#include "api/base/query_value.h"

#define FOUR(i) (i) / 255.0f, ((i) + 1) / 255.0f, ((i) + 2) / 255.0f, ((i) + 3) / 255.0f
#define SIXTEEN(i) FOUR(i), FOUR((i) + 4), FOUR((i) + 8), FOUR((i) + 12)
#define SIXTY_FOUR(i) SIXTEEN(i), SIXTEEN((i) + 16), SIXTEEN((i) + 32), SIXTEEN((i) + 48)

const float ubyte_to_float[256] = {SIXTY_FOUR(0), SIXTY_FOUR(64), SIXTY_FOUR(128), SIXTY_FOUR(192)};

void floats_from_ints(GLfloat *to, const GLint *from, unsigned count, bool color)
{
    for (unsigned i = 0; i < count; i++)
        to[i] = color ? normalized_int(from[i]) : (GLfloat)from[i];
}

void ints_from_floats(GLint *to, const GLfloat *from, unsigned count, bool color)
{
    for (unsigned i = 0; i < count; i++)
        to[i] = color ? query_normalized(from[i]) : query_round(from[i]);
}

int64_t query_round_within(double value, double limit)
{
    return isnan(value) ? 0 : (int64_t)round(CLAMP(value, -limit - 1, limit));
}

GLint query_round(double value)
{
    return (GLint)query_round_within(value, INT32_MAX);
}

GLint query_normalized(double value)
{
    return query_round(trunc(value * INT32_MAX));
}
