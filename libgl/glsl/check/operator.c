/* This file checks operators (GLSL 1.20, sections 5.8 to 5.11). */
#include "glsl/compiler.h"

static bool takes_only_integers(enum operation operation)
{
    return operation >= OP_REMAINDER && operation <= OP_SHIFT_RIGHT;
}

static enum operation operation_of(struct compiler *c, const struct token *token)
{
    static const uint8_t operations[TOKEN_TYPE] = {
        ['+'] = OP_ADD,
        [TOKEN_ADD_ASSIGN] = OP_ADD,
        [TOKEN_INCREMENT] = OP_ADD,
        ['-'] = OP_SUBTRACT,
        [TOKEN_SUBTRACT_ASSIGN] = OP_SUBTRACT,
        [TOKEN_DECREMENT] = OP_SUBTRACT,
        ['*'] = OP_MULTIPLY,
        [TOKEN_MULTIPLY_ASSIGN] = OP_MULTIPLY,
        ['/'] = OP_DIVIDE,
        [TOKEN_DIVIDE_ASSIGN] = OP_DIVIDE,
        ['%'] = OP_REMAINDER,
        [TOKEN_REMAINDER_ASSIGN] = OP_REMAINDER,
        ['&'] = OP_BIT_AND,
        [TOKEN_AND_ASSIGN] = OP_BIT_AND,
        ['|'] = OP_BIT_OR,
        [TOKEN_OR_ASSIGN] = OP_BIT_OR,
        ['^'] = OP_BIT_XOR,
        [TOKEN_XOR_ASSIGN] = OP_BIT_XOR,
        ['~'] = OP_BIT_XOR,
        [TOKEN_SHIFT_LEFT] = OP_SHIFT_LEFT,
        [TOKEN_SHIFT_LEFT_ASSIGN] = OP_SHIFT_LEFT,
        [TOKEN_SHIFT_RIGHT] = OP_SHIFT_RIGHT,
        [TOKEN_SHIFT_RIGHT_ASSIGN] = OP_SHIFT_RIGHT,
        ['<'] = OP_LESS,
        ['>'] = OP_GREATER,
        [TOKEN_LESS_EQUAL] = OP_LESS_EQUAL,
        [TOKEN_GREATER_EQUAL] = OP_GREATER_EQUAL,
        [TOKEN_EQUAL] = OP_EQUAL,
        [TOKEN_NOT_EQUAL] = OP_NOT_EQUAL,
        [TOKEN_AND] = OP_AND,
        [TOKEN_OR] = OP_OR,
        [TOKEN_XOR] = OP_XOR,
    };
    CHECK(!takes_only_integers(operations[token->kind]) || dialect_has_integers(c->dialect), token->location,
          "operator `%s' is reserved (GLSL 1.30 or GLSL ES 3.00 required)", token_text(&c->phase, token));
    return operations[token->kind];
}

static NORETURN void bad_operands(struct compiler *c, const struct token *token, const struct node *left,
                                  const struct node *right, const char *expected)
{
    COMPILE_ERROR(left->location, "operands of `%s' are %s and %s, expected %s", token_text(&c->phase, token),
                  left->type->name, right->type->name, expected);
}

/* Gives `node` the base type of `other`, if it converts to that implicitly. */
static struct node *promote(struct compiler *c, struct node *node, const struct node *other)
{
    const struct glsl_type *type = node->type;
    enum conversion_rank conversion = conversion_of_bases(c->dialect, type->base, other->type->base);
    if (conversion == CONVERSION_EXACT || conversion == CONVERSION_IMPOSSIBLE)
        return node;
    return check_conversion(c, node, type_basic(other->type->base, type->rows, type->columns), "the operand");
}

static bool is_shift(enum operation operation)
{
    return operation == OP_SHIFT_LEFT || operation == OP_SHIFT_RIGHT;
}

static const struct glsl_type *product_type(const struct glsl_type *left, const struct glsl_type *right)
{
    if (!type_is_matrix(left))
        return left->rows == right->rows ? type_basic(left->base, right->columns, 1) : NULL;
    return left->columns == right->rows ? type_basic(left->base, left->rows, right->columns) : NULL;
}

static const struct glsl_type *arithmetic_type(struct compiler *c, const struct token *token,
                                               const struct node *left, const struct node *right)
{
    const struct glsl_type *a = left->type, *b = right->type;
    enum operation operation = operation_of(c, token);
    if (takes_only_integers(operation) && !(type_is_integer(a) && type_is_integer(b)))
        bad_operands(c, token, left, right, "integers");
    if (is_shift(operation)) {
        if (b->rows != 1 && b->rows != a->rows)
            bad_operands(c, token, left, right, "one count, or one for each component");
        return a;
    }
    if (!type_is_numeric(a) || a->base != b->base)
        bad_operands(c, token, left, right, "both to be of float or both of int");
    if (type_is_scalar(a) || type_is_scalar(b))
        return type_is_scalar(a) ? b : a;
    const struct glsl_type *type = a == b ? a : NULL;
    if (operation_is_product(operation, a, b))
        type = product_type(a, b);
    if (!type)
        bad_operands(c, token, left, right, "sizes that match");
    return type;
}

static void check_whole_values(struct compiler *c, const struct token *token, const struct node *left,
                               const struct node *right)
{
    const struct glsl_type *type = left->type;
    if (!type_equal(type, right->type) || type == &type_void || type_is_unsized(type) ||
        type_contains_opaque(type) || type_without_array(type)->block)
        bad_operands(c, token, left, right, "values of the same type and size, and no samplers or blocks");
    if (type_is_array(type))
        check_language(c, GLSL_FROM_120_OR_300, left->location, "an operator on whole arrays");
}

static void add_operation_cost(struct node *node)
{
    const struct glsl_type *left = node->children[0]->type, *right = node->children[1]->type;
    if (operation_is_product(node->operation, left, right))
        node->cost = cost_add(node->cost, node->type->size * right->rows);
    else if ((node->operation == OP_REMAINDER || node->operation == OP_DIVIDE) && type_is_64bit(left) &&
             type_is_integer(left))
        node->cost = cost_add(node->cost, 128 * node->type->size);
    else if (node->operation == OP_REMAINDER || (node->operation == OP_DIVIDE && left->base == GLSL_UINT))
        node->cost = cost_add(node->cost, 8 * node->type->size);
    else if (node->operation >= OP_EQUAL)
        node->cost = cost_add(node->cost, 2 * left->size);
}

struct node *check_binary(struct compiler *c, const struct token *token, struct node *left,
                          struct node *right)
{
    enum operation operation = operation_of(c, token);
    if (!is_shift(operation)) {
        left = promote(c, left, right);
        right = promote(c, right, left);
    }
    const struct glsl_type *type = TYPE_BOOL;
    if (operation < OP_LESS) {
        type = arithmetic_type(c, token, left, right);
    } else if (operation <= OP_GREATER_EQUAL) {
        if (left->type != right->type || !type_is_numeric(left->type) || !type_is_scalar(left->type))
            bad_operands(c, token, left, right, "two floats or two ints");
    } else if (operation <= OP_NOT_EQUAL) {
        check_whole_values(c, token, left, right);
    } else if (left->type != TYPE_BOOL || right->type != TYPE_BOOL) {
        bad_operands(c, token, left, right, "two bools");
    }
    bool short_circuits = operation == OP_AND || operation == OP_OR;
    struct node *node =
        NODE_OF(c, short_circuits ? NODE_LOGICAL : NODE_BINARY, type, left->location, left, right);
    node->operation = operation;
    add_operation_cost(node);
    return node;
}

static void check_numeric(struct compiler *c, const struct token *token, const struct node *operand)
{
    CHECK(type_is_numeric(operand->type), operand->location,
          "the operand of `%s' has type %s, expected numbers", token_text(&c->phase, token),
          operand->type->name);
}

struct node *check_unary(struct compiler *c, const struct token *token, struct node *operand)
{
    if (token->kind == '!') {
        check_condition(c, operand, "the operand of `!'");
        return NODE_OF(c, NODE_NOT, TYPE_BOOL, token->location, operand);
    }
    if (token->kind == '~') {
        const struct glsl_type *ones = operand->type->base == GLSL_UINT ? TYPE_UINT : TYPE_INT;
        return check_binary(c, token, operand, node_scalar(c, ones, token->location, UINT32_MAX));
    }
    enum node_kind kind = operation_of(c, token) == OP_SUBTRACT ? NODE_NEGATE : NODE_CONSTRUCT;
    check_numeric(c, token, operand);
    return NODE_OF(c, kind, operand->type, token->location, operand);
}

static struct node *assign(struct compiler *c, const struct token *token, struct node *target,
                           struct node *value, bool after)
{
    enum operation operation = operation_of(c, token);
    struct node *setup = NULL;
    target = check_assignable(c, target, &setup);
    if (operation == OP_NONE) {
        if (type_is_array(target->type))
            check_language(c, GLSL_FROM_120_OR_300, target->location, "assigning a whole array");
        value = check_conversion(c, value, target->type, "the assigned value");
    } else {
        value = is_shift(operation) ? value : promote(c, value, target);
        if (arithmetic_type(c, token, target, value) != target->type)
            bad_operands(c, token, target, value, "a result of the left one's type");
    }
    struct node *node = NODE_OF(c, NODE_ASSIGN, target->type, target->location, target, value);
    node->operation = operation;
    node->after = after;
    add_operation_cost(node);
    return node_sequence(c, setup, node);
}

struct node *check_assignment(struct compiler *c, const struct token *token, struct node *target,
                              struct node *value)
{
    return assign(c, token, target, value, false);
}

struct node *check_increment(struct compiler *c, const struct token *token, struct node *target, bool after)
{
    check_numeric(c, token, target);
    struct node *one = type_is_integer(target->type)
                           ? node_scalar(c, type_basic(target->type->base, 1, 1), token->location, 1)
                           : node_scalar(c, TYPE_FLOAT, token->location, float_to_bits(1));
    return assign(c, token, target, one, after);
}

struct node *check_choice(struct compiler *c, struct node *condition, struct node *yes, struct node *no)
{
    check_condition(c, condition, "the condition of `?:'");
    yes = promote(c, yes, no);
    no = promote(c, no, yes);
    if (yes->type != &type_void || no->type != &type_void)
        check_whole_values(c, &(struct token){.kind = ':'}, yes, no);
    return NODE_OF(c, NODE_CHOICE, yes->type, condition->location, condition, yes, no);
}
