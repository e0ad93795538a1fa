/*
 * Matrix products. In a vertex shader, each product of a 4x4 matrix and a vector is remembered under its z
 * and w. If those become the position, w - z is then formed from the difference of the matrix's rows, which
 * does not cancel (docs/pixels.md, rule 15). Equal IR values are the same value, so temporaries make no
 * difference.
 */
#include <math.h>

#include "glsl/lower/lower.h"

/* How many factors of A * B * C * v are looked into. */
enum { MAX_GAP_FACTORS = 4 };

struct product {
    const ir_value *matrix;
    struct ir_vector vector, result;
};

static uint64_t product_key(ir_value z, ir_value w)
{
    return (uint64_t)z << 32 | w;
}

static ir_value state_word(struct lowering *l, enum bank bank, unsigned word)
{
    return ir_load_uniform(l->b, uniform_word(uniform_matrix(bank, 0), word));
}

static bool is_state(struct lowering *l, const ir_value *matrix, enum bank bank)
{
    for (unsigned i = 0; i < 16; i++)
        if (matrix[i] != state_word(l, bank, i))
            return false;
    return true;
}

static void multiply(struct ir_builder *b, const ir_value *matrix, unsigned rows, unsigned columns,
                     const ir_value *vector, ir_value *result)
{
    for (unsigned row = 0; row < rows; row++) {
        result[row] = ir_fmul(b, matrix[row], vector[0]);
        for (unsigned column = 1; column < columns; column++)
            result[row] = ir_ffma(b, matrix[column * rows + row], vector[column], result[row]);
    }
}

/* The projection of a modelview product is taken as one product, as fixed function takes it. */
static void join_with_modelview(struct lowering *l, struct product *product)
{
    const struct product *inner =
        hash_find(&l->products, product_key(product->vector.c[2], product->vector.c[3]));
    if (!inner || memcmp(&inner->result, &product->vector, sizeof(inner->result)) != 0 ||
        !is_state(l, product->matrix, BANK_PROJECTION) || !is_state(l, inner->matrix, BANK_MODELVIEW))
        return;
    ir_value *matrix = NEW_VALUES(l, 16);
    for (unsigned i = 0; i < 16; i++)
        matrix[i] = state_word(l, BANK_MVP, i);
    product->matrix = matrix;
    product->vector = inner->vector;
}

static void transform(struct lowering *l, const ir_value *matrix, const ir_value *vector, ir_value *result)
{
    struct product *product = JOB_NEW(l->job, struct product);
    product->matrix = matrix;
    memcpy(product->vector.c, vector, sizeof(product->vector.c));
    join_with_modelview(l, product);
    if (is_state(l, product->matrix, BANK_MVP))
        product->result = shader_transform(l->s, product->vector);
    else
        multiply(l->b, matrix, 4, 4, vector, product->result.c);
    memcpy(result, product->result.c, sizeof(product->result.c));

    /* Folding can reduce a product to values that exist without it, and may outlive its operands. */
    uint64_t key = product_key(result[2], result[3]);
    uint32_t bits;
    if (!ir_constant(l->b, result[2], &bits) && !hash_find(&l->products, key))
        job_insert(l->job, &l->products, key, product);
}

void lower_product(struct lowering *l, const struct node *node, const ir_value *left, const ir_value *right,
                   ir_value *result)
{
    const struct glsl_type *matrix = node->children[0]->type;
    if (!type_is_matrix(matrix)) {
        /* v * M is the transpose of M times v. */
        const struct glsl_type *type = node->children[1]->type;
        ir_value *transposed = NEW_VALUES(l, type->size);
        for (unsigned i = 0; i < type->size; i++)
            transposed[i] = right[i % type->columns * type->rows + i / type->columns];
        matrix = type_basic(GLSL_FLOAT, type->columns, type->rows);
        right = left;
        left = transposed;
    }
    bool tracked = l->position && matrix == TYPE_MAT(4);
    if (tracked && node->type == matrix && is_state(l, left, BANK_PROJECTION) &&
        is_state(l, right, BANK_MODELVIEW)) {
        for (unsigned i = 0; i < 16; i++)
            result[i] = state_word(l, BANK_MVP, i);
        return;
    }
    for (unsigned i = 0; i < node->type->columns; i++, right += matrix->columns, result += matrix->rows) {
        if (tracked)
            transform(l, left, right, result);
        else
            multiply(l->b, left, matrix->rows, matrix->columns, right, result);
    }
}

/* Each column of A * B is a product too, so its w - z is found in the same way. */
static ir_value product_gap(struct lowering *l, const struct product *product, unsigned factors)
{
    struct ir_vector row;
    if (is_state(l, product->matrix, BANK_MVP)) {
        row = vector_load(l->b, UNIFORM(BANK_MVP, struct mvp_uniforms, gap), 4);
    } else {
        for (unsigned i = 0; i < 4; i++) {
            ir_value z = product->matrix[4 * i + 2], w = product->matrix[4 * i + 3];
            const struct product *column = factors > 1 ? hash_find(&l->products, product_key(z, w)) : NULL;
            row.c[i] = column ? product_gap(l, column, factors - 1) : ir_fsub(l->b, w, z);
        }
    }
    return vector_dot(l->b, row, product->vector, 4);
}

ir_value lower_gap(struct lowering *l, ir_value z, ir_value w)
{
    const struct product *product = hash_find(&l->products, product_key(z, w));
    return product ? product_gap(l, product, MAX_GAP_FACTORS) : ir_float(l->b, NAN);
}
