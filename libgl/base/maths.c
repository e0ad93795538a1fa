#include "base/maths.h"

#include <math.h>

/* Enough terms of each series below for double precision on its reduced range. */
enum { SERIES_TERMS = 16 };

void maths_sincos_degrees(double degrees, double *sine, double *cosine)
{
    if (!isfinite(degrees)) {
        *sine = *cosine = NAN;
        return;
    }

    /* Reducing in degrees is exact. */
    double turn = fmod(degrees, 360);
    double quarters = rint(turn / 90);
    double x = (turn - 90 * quarters) * (M_PI / 180);

    double s = 1, c = 1;
    for (int n = SERIES_TERMS; n > 0; n -= 2) {
        s = 1 - s * (x * x * (1.0 / (n * (n + 1))));
        c = 1 - c * (x * x * (1.0 / (n * (n - 1))));
    }
    s *= x;

    const double quadrants[5] = {s, c, -s, -c, s};
    int quadrant = (int)quarters & 3;
    *sine = quadrants[quadrant] + 0.0;
    *cosine = quadrants[quadrant + 1] + 0.0;
}

double maths_exp2(double x)
{
    if (isnan(x))
        return NAN;
    if (fabs(x) > 2048)
        return x < 0 ? 0 : INFINITY;

    double whole = rint(x), rest = (x - whole) * M_LN2, sum = 1;
    for (int n = SERIES_TERMS; n > 0; n--)
        sum = 1 + sum * (rest / n);
    return ldexp(sum, (int)whole);
}

double maths_log2(double x)
{
    if (!(x > 0))
        return x == 0 ? -INFINITY : NAN;
    if (isinf(x))
        return x;

    int exponent;
    double mantissa = frexp(x, &exponent);
    if (mantissa < M_SQRT1_2) {
        mantissa *= 2;
        exponent--;
    }

    /* ln m = 2 atanh((m - 1) / (m + 1)) */
    double t = (mantissa - 1) / (mantissa + 1), sum = 0;
    for (int n = SERIES_TERMS; n >= 0; n--)
        sum = sum * t * t + 1.0 / (2 * n + 1);
    return exponent + 2 * t * sum * M_LOG2E;
}

double maths_pow(double base, double exponent)
{
    return exponent == 0 ? 1 : maths_exp2(exponent * maths_log2(base));
}
