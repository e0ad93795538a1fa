/* 4x4 matrices, kept in double so that large translations can cancel. */
#pragma once

#include "base/util.h"

/* Column-major, as in GL: row r of column c is m[4 * c + r]. */
struct matrix {
    double m[16];
};

extern const struct matrix matrix_identity;

bool matrix_is_identity(const struct matrix *matrix);
struct matrix matrix_product(const struct matrix *left, const struct matrix *right);
/*
 * The product that a vertex shader forms from copies of the two, in floats. A program that hands its matrices
 * to a shader then meets the depth of fixed function.
 */
void matrix_float_product(const struct matrix *left, const struct matrix *right, float product[16]);
/* The same, and what rounding took from each element in rows z and w. The other errors are left alone. */
void matrix_float_product_with_errors(const struct matrix *left, const struct matrix *right,
                                      float product[16], float errors[16]);
struct matrix matrix_transposed(const struct matrix *matrix);
/* The identity, for a singular matrix. */
struct matrix matrix_inverse(const struct matrix *matrix);
/* The inverse transpose of the upper left 3x3, column by column; likewise. */
void matrix_normal_transform(const struct matrix *matrix, double result[9]);

void matrix_transform_point(const struct matrix *matrix, const double point[4], double result[4]);
/* The plane times the inverse of the matrix: how clip planes and eye planes get to eye space. */
void matrix_transform_plane(const struct matrix *matrix, const double plane[4], double result[4]);

/* Each multiplies on the right. */
void matrix_translate(struct matrix *matrix, double x, double y, double z);
void matrix_scale(struct matrix *matrix, double x, double y, double z);
void matrix_rotate(struct matrix *matrix, double degrees, double x, double y, double z);
