/* Reading decimal numbers. strtod() would depend on the application's locale. */
#pragma once

#include "base/util.h"

struct decimal {
    double value;  /* good for a float, whose range it may leave */
    size_t length; /* in bytes */
    bool integer;  /* it has neither a point nor an exponent */
};

/* The number that starts `text`, which has no sign. Two dots in a row end it, as in "0..3". */
struct decimal decimal_scan(const char *text, size_t length);
/* The double that is nearest to that number, with ties to even. It takes much longer. */
double decimal_to_double(const char *text, size_t length);
