/* This file lowers matrix products. Each component of one is a dot product, with the same bits as dot()
 * gives. */
#include "glsl/lower/lower.h"

/* This pairs a vector with its product by the modelview matrix. */
struct eye_product {
    ir_value object[4], eye[4];
};

static uint64_t product_key(const ir_value *eye)
{
    return (uint64_t)eye[2] << 32 | eye[3];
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
            result[row] = ir_fmad(b, matrix[column * rows + row], vector[column], result[row]);
    }
}

/*
 * Old shaders often project an eye position, and expect to meet fixed function's depth. Fixed function
 * multiplies the matrices first, so these do too.
 */
static void transform(struct lowering *l, const ir_value *matrix, const ir_value *vector, ir_value *result)
{
    const struct eye_product *inner = hash_find(&l->products, product_key(vector));
    if (inner && memcmp(inner->eye, vector, sizeof(inner->eye)) == 0 &&
        is_state(l, matrix, BANK_PROJECTION)) {
        struct ir_vector object;
        memcpy(object.c, inner->object, sizeof(object.c));
        memcpy(result, shader_transform(l->s, object).c, sizeof(object.c));
        return;
    }
    multiply(l->b, matrix, 4, 4, vector, result);
    if (is_state(l, matrix, BANK_MODELVIEW) && !hash_find(&l->products, product_key(result))) {
        struct eye_product *product = PHASE_NEW(l->phase, struct eye_product);
        memcpy(product->object, vector, sizeof(product->object));
        memcpy(product->eye, result, sizeof(product->eye));
        phase_insert(l->phase, &l->products, product_key(result), product);
    }
}

void lower_product(struct lowering *l, const struct node *node, const ir_value *left, const ir_value *right,
                   ir_value *result)
{
    const struct glsl_type *matrix = node->children[0]->type;
    if (!type_is_matrix(matrix)) {
        /* v * M is the transpose of M times v. */
        const struct glsl_type *type = node->children[1]->type;
        ir_value *transposed = NEW_VALUES(l, type_components(type));
        for (unsigned i = 0; i < type_components(type); i++)
            transposed[i] = right[i % type->columns * type->rows + i / type->columns];
        matrix = type_basic(type->base, type->columns, type->rows);
        right = left;
        left = transposed;
    }
    bool may_be_position = l->position && matrix == TYPE_MAT(4);
    /* The bank holds this very product, which saves forming it for each draw. */
    if (may_be_position && node->type == matrix && is_state(l, left, BANK_PROJECTION) &&
        is_state(l, right, BANK_MODELVIEW)) {
        for (unsigned i = 0; i < 16; i++)
            result[i] = state_word(l, BANK_MVP, i);
        return;
    }
    for (unsigned i = 0; i < node->type->columns; i++, right += matrix->columns, result += matrix->rows) {
        if (may_be_position)
            transform(l, left, right, result);
        else
            multiply(l->b, left, matrix->rows, matrix->columns, right, result);
    }
}
