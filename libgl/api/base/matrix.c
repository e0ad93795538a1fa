#include "api/base/matrix.h"

#include <math.h>
#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#include "base/maths.h"

const struct matrix matrix_identity = {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}};

bool matrix_is_identity(const struct matrix *matrix)
{
    for (int i = 0; i < 16; i++) {
        if (matrix->m[i] != matrix_identity.m[i])
            return false;
    }
    return true;
}

/* Half a column, which is what every CPU's vectors hold. */
typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));

/* The first `count` columns, each times its weight, added up. */
static ALWAYS_INLINE void combine_columns(const struct matrix *matrix, const double *weights, int count,
                                          double *result)
{
    const pair *halves = (const pair *)matrix->m;
    pair upper = halves[0] * weights[0], lower = halves[1] * weights[0];
#pragma GCC unroll 4
    for (int i = 1; i < count; i++) {
        upper += halves[2 * i] * weights[i];
        lower += halves[2 * i + 1] * weights[i];
    }
    ((pair *)result)[0] = upper;
    ((pair *)result)[1] = lower;
}

void matrix_transform_point(const struct matrix *matrix, const double point[4], double result[4])
{
    combine_columns(matrix, point, 4, result);
}

struct matrix matrix_product(const struct matrix *left, const struct matrix *right)
{
    struct matrix product;
    for (int column = 0; column < 4; column++)
        combine_columns(left, &right->m[4 * column], 4, &product.m[4 * column]);
    return product;
}

/* A whole column of floats. */
typedef float quad __attribute__((vector_size(16), aligned(4), may_alias));

static ALWAYS_INLINE quad float_column(const struct matrix *matrix, int column)
{
    typedef double doubles __attribute__((vector_size(32), aligned(8), may_alias));
    return __builtin_convertvector(((const doubles *)matrix->m)[column], quad);
}

static ALWAYS_INLINE pair rows_z_and_w(quad column)
{
#if defined(__SSE2__)
    return _mm_cvtps_pd(_mm_movehl_ps(column, column));
#else
    return (pair){column[2], column[3]};
#endif
}

static ALWAYS_INLINE void multiply_as_floats(const struct matrix *left, const struct matrix *right,
                                             float *product, float *errors)
{
    typedef float two_floats __attribute__((vector_size(8), aligned(4), may_alias));
    const quad a = float_column(left, 0), b = float_column(left, 1), c = float_column(left, 2),
               d = float_column(left, 3);
    const pair wide[4] = {rows_z_and_w(a), rows_z_and_w(b), rows_z_and_w(c), rows_z_and_w(d)};

    for (int column = 0; column < 4; column++) {
        const quad weights = float_column(right, column);
        const quad sum = a * weights[0] + b * weights[1] + c * weights[2] + d * weights[3];
        ((quad *)product)[column] = sum;
        if (!errors)
            continue;
        pair precise = {0};
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++)
            precise += wide[i] * (double)weights[i];
        *(two_floats *)&errors[4 * column + 2] =
            __builtin_convertvector(precise - rows_z_and_w(sum), two_floats);
    }
}

void matrix_float_product(const struct matrix *left, const struct matrix *right, float product[16])
{
    multiply_as_floats(left, right, product, NULL);
}

void matrix_float_product_with_errors(const struct matrix *left, const struct matrix *right,
                                      float product[16], float errors[16])
{
    multiply_as_floats(left, right, product, errors);
}

struct matrix matrix_transposed(const struct matrix *matrix)
{
    struct matrix transposed;
    for (int i = 0; i < 16; i++)
        transposed.m[i] = matrix->m[i % 4 * 4 + i / 4];
    return transposed;
}

/* The determinant of what is left without one row and one column, with its sign. */
static double cofactor(const struct matrix *matrix, int row, int column)
{
    /* Taking the others in cyclic order is an even permutation of them, so the sign is the usual one. */
    const double *a = &matrix->m[(column + 1) % 4 * 4];
    const double *b = &matrix->m[(column + 2) % 4 * 4];
    const double *c = &matrix->m[(column + 3) % 4 * 4];
    int i = (row + 1) % 4, j = (row + 2) % 4, k = (row + 3) % 4;
    double minor = a[i] * (b[j] * c[k] - b[k] * c[j]) - a[j] * (b[i] * c[k] - b[k] * c[i]) +
                   a[k] * (b[i] * c[j] - b[j] * c[i]);
    return (row + column) % 2 ? -minor : minor;
}

struct matrix matrix_inverse(const struct matrix *matrix)
{
    struct matrix inverse;
    for (int i = 0; i < 16; i++)
        inverse.m[i] = cofactor(matrix, i / 4, i % 4);
    double determinant = 0;
    for (int i = 0; i < 4; i++)
        determinant += matrix->m[i] * inverse.m[4 * i];
    if (determinant == 0)
        return matrix_identity;
    for (int i = 0; i < 16; i++)
        inverse.m[i] /= determinant;
    return inverse;
}

void matrix_normal_transform(const struct matrix *matrix, double result[9])
{
    /* Each column of the cofactors is the cross product of the other two columns. */
    for (int column = 0; column < 3; column++) {
        const double *a = &matrix->m[(column + 1) % 3 * 4], *b = &matrix->m[(column + 2) % 3 * 4];
        result[3 * column + 0] = a[1] * b[2] - a[2] * b[1];
        result[3 * column + 1] = a[2] * b[0] - a[0] * b[2];
        result[3 * column + 2] = a[0] * b[1] - a[1] * b[0];
    }
    double determinant = matrix->m[0] * result[0] + matrix->m[1] * result[1] + matrix->m[2] * result[2];
    double scale = 1 / determinant;
    for (int i = 0; i < 9; i++)
        result[i] = determinant == 0 ? i % 4 == 0 : result[i] * scale;
}

void matrix_transform_plane(const struct matrix *matrix, const double plane[4], double result[4])
{
    struct matrix inverse = matrix_inverse(matrix);
    struct matrix transposed = matrix_transposed(&inverse);
    matrix_transform_point(&transposed, plane, result);
}

void matrix_translate(struct matrix *matrix, double x, double y, double z)
{
    combine_columns(matrix, (double[]){x, y, z, 1}, 4, &matrix->m[12]);
}

void matrix_scale(struct matrix *matrix, double x, double y, double z)
{
    for (int row = 0; row < 4; row++) {
        matrix->m[row] *= x;
        matrix->m[4 + row] *= y;
        matrix->m[8 + row] *= z;
    }
}

void matrix_rotate(struct matrix *matrix, double degrees, double x, double y, double z)
{
    double length = sqrt(x * x + y * y + z * z);
    if (length == 0)
        return;
    x /= length;
    y /= length;
    z /= length;

    double s, c;
    maths_sincos_degrees(degrees, &s, &c);
    double t = 1 - c;
    /* The diagonal is written so that it is exact for a rotation about a coordinate axis. */
    const double rotation[3][3] = {
        {x * x + (1 - x * x) * c, x * y * t + z * s, x * z * t - y * s},
        {x * y * t - z * s, y * y + (1 - y * y) * c, y * z * t + x * s},
        {x * z * t + y * s, y * z * t - x * s, z * z + (1 - z * z) * c},
    };
    const struct matrix before = *matrix;
    for (int column = 0; column < 3; column++)
        combine_columns(&before, rotation[column], 3, &matrix->m[4 * column]);
}
