/*
 * Transcendentals that give the same bits everywhere. Of libm, the driver calls only functions whose results
 * IEEE 754 fixes: sqrt, fma, floor, ceil, rint, fmod, frexp, ldexp and the like.
 */
#pragma once

/* Exact at multiples of 90 degrees. */
void maths_sincos_degrees(double degrees, double *sine, double *cosine);
double maths_exp2(double x);
double maths_log2(double x);
/* For base >= 0. */
double maths_pow(double base, double exponent);
