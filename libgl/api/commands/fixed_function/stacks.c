/* The matrix stacks (OpenGL 2.1, 2.11.2). */
#include <stdlib.h>

#include "api/state/context.h"

/* NULL, with the error, if the active texture unit has no matrix. */
static struct matrix_stack *current_stack(struct context *ctx)
{
    struct general_state *state = &ctx->state;
    GLenum mode = state->transform.matrix_mode;
    if (mode == GL_MODELVIEW || mode == GL_PROJECTION)
        return &state->matrices[mode == GL_MODELVIEW ? MATRIX_MODELVIEW : MATRIX_PROJECTION];
    if (mode != GL_TEXTURE)
        return &state->matrices[MATRIX_PROGRAM + mode - GL_MATRIX0_ARB];

    unsigned unit = ctx->texture.active_unit;
    REQUIRE_OR(NULL, unit < MAX_TEXTURE_COORDS, GL_INVALID_OPERATION, "texture unit %u has no matrix", unit);
    return &state->matrices[MATRIX_TEXTURE + unit];
}

static void top_changed(struct context *ctx, const struct matrix_stack *stack)
{
    const uint32_t products = BIT(BANK_MVP) | BIT(BANK_MVP_INVERSE);
    unsigned index = stack - ctx->state.matrices;
    if (index == MATRIX_MODELVIEW) {
        ctx->stale_banks |=
            products | BIT(BANK_MODELVIEW) | BIT(BANK_MODELVIEW_INVERSE) | BIT(BANK_NORMAL_MATRIX);
    } else if (index == MATRIX_PROJECTION) {
        ctx->stale_banks |= products | BIT(BANK_PROJECTION) | BIT(BANK_PROJECTION_INVERSE);
        /* It stays set, so that a program that switches between 2D and 3D needs one kernel for a shader. */
        if (!ctx->state.has_projection)
            SET_STATE(ctx->state.has_projection, !matrix_is_identity(&stack->top), DIRTY_TRANSFORM);
    } else if (index < MATRIX_PROGRAM) {
        ctx->stale_banks |= BIT(BANK_TEXTURE_MATRICES) | BIT(BANK_TEXTURE_INVERSES);
        unsigned bit = BIT(index - MATRIX_TEXTURE), others = ctx->state.texture_matrices & ~bit;
        SET_STATE(ctx->state.texture_matrices, matrix_is_identity(&stack->top) ? others : others | bit,
                  DIRTY_TRANSFORM | DIRTY_TEXGEN);
    } else {
        ctx->stale_banks |= BIT(BANK_PROGRAM_MATRICES) | BIT(BANK_PROGRAM_INVERSES);
    }
}

static void load(struct context *ctx, const struct matrix *matrix)
{
    struct matrix_stack *stack = current_stack(ctx);
    if (stack && update_bytes(&stack->top, matrix, sizeof(*matrix)))
        top_changed(ctx, stack);
}

static void multiply(struct context *ctx, const struct matrix *matrix)
{
    struct matrix_stack *stack = current_stack(ctx);
    if (stack) {
        stack->top = matrix_product(&stack->top, matrix);
        top_changed(ctx, stack);
    }
}

/* Programs get the modelview-projection matrix for their shaders this way, so it must have the same bits. */
static void multiply_floats(struct context *ctx, const struct matrix *matrix)
{
    struct matrix_stack *stack = current_stack(ctx);
    if (!stack)
        return;
    float product[16];
    matrix_float_product(&stack->top, matrix, product);
    for (int i = 0; i < 16; i++)
        stack->top.m[i] = product[i];
    top_changed(ctx, stack);
}

void api_MatrixMode(struct context *ctx, GLenum mode)
{
    REQUIRE_ENUM(mode == GL_MODELVIEW || mode == GL_PROJECTION || mode == GL_TEXTURE ||
                     mode - GL_MATRIX0_ARB < MAX_PROGRAM_MATRICES,
                 mode);
    ctx->state.transform.matrix_mode = mode;
}

void api_LoadIdentity(struct context *ctx)
{
    load(ctx, &matrix_identity);
}

#define MATRIX_COMMAND(name, type, apply, transposed)              \
    void api_##name(struct context *ctx, const type m[])           \
    {                                                              \
        if (!m)                                                    \
            return;                                                \
        struct matrix matrix;                                      \
        for (int i = 0; i < 16; i++)                               \
            matrix.m[i] = m[(transposed) ? i % 4 * 4 + i / 4 : i]; \
        apply(ctx, &matrix);                                       \
    }

MATRIX_COMMAND(LoadMatrixf, GLfloat, load, false)
MATRIX_COMMAND(LoadMatrixd, GLdouble, load, false)
MATRIX_COMMAND(LoadTransposeMatrixf, GLfloat, load, true)
MATRIX_COMMAND(LoadTransposeMatrixd, GLdouble, load, true)
MATRIX_COMMAND(MultMatrixf, GLfloat, multiply_floats, false)
MATRIX_COMMAND(MultMatrixd, GLdouble, multiply, false)
MATRIX_COMMAND(MultTransposeMatrixf, GLfloat, multiply_floats, true)
MATRIX_COMMAND(MultTransposeMatrixd, GLdouble, multiply, true)

void api_Translated(struct context *ctx, GLdouble x, GLdouble y, GLdouble z)
{
    struct matrix_stack *stack = current_stack(ctx);
    if (stack) {
        matrix_translate(&stack->top, x, y, z);
        top_changed(ctx, stack);
    }
}

void api_Scaled(struct context *ctx, GLdouble x, GLdouble y, GLdouble z)
{
    struct matrix_stack *stack = current_stack(ctx);
    if (stack) {
        matrix_scale(&stack->top, x, y, z);
        top_changed(ctx, stack);
    }
}

void api_Rotated(struct context *ctx, GLdouble angle, GLdouble x, GLdouble y, GLdouble z)
{
    struct matrix_stack *stack = current_stack(ctx);
    if (stack) {
        matrix_rotate(&stack->top, angle, x, y, z);
        top_changed(ctx, stack);
    }
}

static bool check_box(struct context *ctx, double width, double height, double depth)
{
    REQUIRE_OR(false, width != 0, GL_INVALID_VALUE, "left equals right");
    REQUIRE_OR(false, height != 0, GL_INVALID_VALUE, "bottom equals top");
    REQUIRE_OR(false, depth != 0, GL_INVALID_VALUE, "zNear equals zFar");
    return true;
}

void api_Frustum(struct context *ctx, GLdouble left, GLdouble right, GLdouble bottom, GLdouble top,
                 GLdouble zNear, GLdouble zFar)
{
    REQUIRE(zNear > 0 && zFar > 0, GL_INVALID_VALUE, "zNear %g and zFar %g must be positive", zNear, zFar);
    double width = right - left, height = top - bottom, depth = zFar - zNear;
    if (!check_box(ctx, width, height, depth))
        return;
    const struct matrix frustum = {{
        [0] = 2 * zNear / width,
        [5] = 2 * zNear / height,
        [8] = (right + left) / width,
        [9] = (top + bottom) / height,
        [10] = -(zFar + zNear) / depth,
        [11] = -1,
        [14] = -2 * zFar * zNear / depth,
    }};
    multiply(ctx, &frustum);
}

void api_Ortho(struct context *ctx, GLdouble left, GLdouble right, GLdouble bottom, GLdouble top,
               GLdouble zNear, GLdouble zFar)
{
    double width = right - left, height = top - bottom, depth = zFar - zNear;
    if (!check_box(ctx, width, height, depth))
        return;
    const struct matrix ortho = {{
        [0] = 2 / width,
        [5] = 2 / height,
        [10] = -2 / depth,
        [12] = -(right + left) / width,
        [13] = -(top + bottom) / height,
        [14] = -(zFar + zNear) / depth,
        [15] = 1,
    }};
    multiply(ctx, &ortho);
}

void api_PushMatrix(struct context *ctx)
{
    struct matrix_stack *stack = current_stack(ctx);
    if (!stack)
        return;
    REQUIRE(stack->pushed + 1 < MAX_MATRIX_STACK_DEPTH, GL_STACK_OVERFLOW, "the matrix stack is full");
    if (!stack->below)
        stack->below = malloc((MAX_MATRIX_STACK_DEPTH - 1) * sizeof(*stack->below));
    REQUIRE_MEMORY(stack->below);
    stack->below[stack->pushed++] = stack->top;
}

void api_PopMatrix(struct context *ctx)
{
    struct matrix_stack *stack = current_stack(ctx);
    if (!stack)
        return;
    REQUIRE(stack->pushed > 0, GL_STACK_UNDERFLOW, "no matrix has been pushed");
    load(ctx, &stack->below[--stack->pushed]);
}

static const struct matrix_stack *queried_stack(struct context *ctx, GLenum pname)
{
    switch (pname) {
    case GL_TRANSPOSE_MODELVIEW_MATRIX:
        return &ctx->state.matrices[MATRIX_MODELVIEW];
    case GL_TRANSPOSE_PROJECTION_MATRIX:
        return &ctx->state.matrices[MATRIX_PROJECTION];
    case GL_TRANSPOSE_TEXTURE_MATRIX:
        return &ctx->state.matrices[MATRIX_TEXTURE + ctx->texture.active_unit];
    default:
        return current_stack(ctx);
    }
}

bool state_query_matrix(struct context *ctx, GLenum pname, struct query_value *value)
{
    const struct matrix_stack *stack = queried_stack(ctx, pname);
    if (!stack)
        return false;
    if (pname == GL_CURRENT_MATRIX_STACK_DEPTH_ARB) {
        *value = (struct query_value){1, {stack->pushed + 1}};
        return true;
    }
    struct matrix matrix = pname == GL_CURRENT_MATRIX_ARB ? stack->top : matrix_transposed(&stack->top);
    value->count = 16;
    memcpy(value->values, matrix.m, sizeof(matrix.m));
    return true;
}
