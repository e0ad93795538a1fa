#include "glsl/conversion.h"

#define TO_UNSIGNED (EXTENSION_GPU_SHADER5 | EXTENSION_IMPLICIT_CONVERSIONS)

/* A conversion to or from a type of 64 bits exists wherever those types do. */
static const struct {
    extension_set extensions;
    enum language languages;
    uint8_t from, to;   /* enum glsl_base */
    uint8_t conversion; /* enum conversion_rank */
} conversions[] = {
    {EXTENSION_IMPLICIT_CONVERSIONS, GLSL_FROM_120, GLSL_INT, GLSL_FLOAT, CONVERSION_INTEGER_TO_FLOAT},
    {EXTENSION_IMPLICIT_CONVERSIONS, GLSL_FROM_120, GLSL_UINT, GLSL_FLOAT, CONVERSION_INTEGER_TO_FLOAT},
    {TO_UNSIGNED, 0, GLSL_INT, GLSL_UINT, CONVERSION_OTHER},
    {0, GLSL_DESKTOP, GLSL_FLOAT, GLSL_DOUBLE, CONVERSION_FLOAT_TO_DOUBLE},
    {0, GLSL_DESKTOP, GLSL_INT, GLSL_DOUBLE, CONVERSION_INTEGER_TO_DOUBLE},
    {0, GLSL_DESKTOP, GLSL_UINT, GLSL_DOUBLE, CONVERSION_INTEGER_TO_DOUBLE},
    {0, GLSL_DESKTOP, GLSL_INT64, GLSL_DOUBLE, CONVERSION_INTEGER_TO_DOUBLE},
    {0, GLSL_DESKTOP, GLSL_UINT64, GLSL_DOUBLE, CONVERSION_INTEGER_TO_DOUBLE},
    {0, GLSL_DESKTOP, GLSL_INT, GLSL_INT64, CONVERSION_OTHER},
    {0, GLSL_DESKTOP, GLSL_INT, GLSL_UINT64, CONVERSION_OTHER},
    {0, GLSL_DESKTOP, GLSL_UINT, GLSL_UINT64, CONVERSION_OTHER},
    {0, GLSL_DESKTOP, GLSL_INT64, GLSL_UINT64, CONVERSION_OTHER},
};

enum conversion_rank conversion_of_bases(const struct dialect *dialect, enum glsl_base from,
                                         enum glsl_base to)
{
    if (from == to)
        return CONVERSION_EXACT;
    for (size_t i = 0; i < ARRAY_SIZE(conversions); i++)
        if (conversions[i].from == from && conversions[i].to == to &&
            dialect_has(dialect, conversions[i].languages, conversions[i].extensions))
            return conversions[i].conversion;
    return CONVERSION_IMPOSSIBLE;
}

enum conversion_rank conversion_between(const struct dialect *dialect, const struct glsl_type *from,
                                        const struct glsl_type *to)
{
    if (!type_is_basic(from) || !type_is_basic(to))
        return type_equal(from, to) ? CONVERSION_EXACT : CONVERSION_IMPOSSIBLE;
    return from->rows == to->rows && from->columns == to->columns
               ? conversion_of_bases(dialect, from->base, to->base)
               : CONVERSION_IMPOSSIBLE;
}

/* A conversion between integers is neither better nor worse than one from an integer to a float. */
enum preference conversion_preference(enum conversion_rank first, enum conversion_rank second)
{
    if (first == second ||
        (MAX(first, second) == CONVERSION_OTHER && MIN(first, second) >= CONVERSION_INTEGER_TO_FLOAT))
        return 0;
    return first < second ? PREFERS_FIRST : PREFERS_SECOND;
}
