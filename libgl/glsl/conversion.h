/* Implicit conversions decide which overload a call takes (GLSL 4.60, sections 4.1.10 and 6.1). */
#pragma once

#include "glsl/preprocess/preprocessor.h"

enum conversion_rank {
    CONVERSION_EXACT,
    CONVERSION_FLOAT_TO_DOUBLE,
    CONVERSION_INTEGER_TO_FLOAT,
    CONVERSION_INTEGER_TO_DOUBLE,
    CONVERSION_OTHER,
    CONVERSION_IMPOSSIBLE,
};

enum conversion_rank conversion_of_bases(const struct dialect *dialect, enum glsl_base from,
                                         enum glsl_base to);
enum conversion_rank conversion_between(const struct dialect *dialect, const struct glsl_type *from,
                                        const struct glsl_type *to);

/* This tells how one overload compares with another, over the arguments of a call. */
enum preference { PREFERS_FIRST = BIT(0), PREFERS_SECOND = BIT(1) };

/* Compares two conversions of one argument. It returns 0 if neither is better. */
enum preference conversion_preference(enum conversion_rank first, enum conversion_rank second);
