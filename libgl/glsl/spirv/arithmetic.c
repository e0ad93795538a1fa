/*
 * This file translates conversions, arithmetic, bits, comparisons, logic and derivatives (SPIR-V 1.0,
 * sections 3.32.11 and 3.32.13 to 3.32.16).
 */
#include "glsl/spirv/operations.h"

enum { FIRST = SPIRV_FIRST_ARGUMENT, SECOND };

struct operation_spelling {
    struct node *(*spell)(const struct spirv_instruction *in, const struct operation_spelling *row);
    const char *name; /* of a built-in function */
    uint16_t token;   /* of an operator */
    uint8_t sign;     /* enum signedness, for the operands and the result */
    bool negated;     /* A comparison that holds for a NaN is the opposite of one that does not. */
};

static struct node *as_unary(const struct spirv_instruction *in, const struct operation_spelling *row)
{
    return spirv_unary(in, row->token, spirv_operand(in, FIRST, row->sign));
}

static struct node *as_binary(const struct spirv_instruction *in, const struct operation_spelling *row)
{
    struct node *left = spirv_operand(in, FIRST, row->sign);
    return spirv_binary(in, left, row->token, spirv_operand(in, SECOND, row->sign));
}

static struct node *as_call(const struct spirv_instruction *in, const struct operation_spelling *row)
{
    return spirv_apply_to_operands(in, row->name, FIRST, row->sign);
}

static struct node *convert(const struct spirv_instruction *in, const struct operation_spelling *row)
{
    const struct glsl_type *type = spirv_signed_type(spirv_type(in, SPIRV_RESULT_TYPE), row->sign);
    return SPIRV_CONSTRUCT(in, type, spirv_operand(in, FIRST, row->sign));
}

/* GLSL's operators on booleans take only scalars, but mix() takes vectors too. */
static struct node *choose(const struct spirv_instruction *in, struct node *condition, struct node *yes,
                           struct node *no)
{
    return type_is_scalar(condition->type) ? check_choice(in->c, condition, yes, no)
                                           : SPIRV_APPLY(in, "mix", no, yes, condition);
}

static struct node *negate(const struct spirv_instruction *in, struct node *condition)
{
    return type_is_scalar(condition->type) ? spirv_unary(in, '!', condition)
                                           : SPIRV_APPLY(in, "not", condition);
}

static struct node *compare(const struct spirv_instruction *in, struct node *left, unsigned token,
                            struct node *right)
{
    static const char *const functions[TOKEN_TYPE] = {
        ['<'] = "lessThan",      [TOKEN_LESS_EQUAL] = "lessThanEqual",
        ['>'] = "greaterThan",   [TOKEN_GREATER_EQUAL] = "greaterThanEqual",
        [TOKEN_EQUAL] = "equal", [TOKEN_NOT_EQUAL] = "notEqual",
    };
    return type_is_scalar(left->type) ? spirv_binary(in, left, token, right)
                                      : SPIRV_APPLY(in, functions[token], left, right);
}

/* Without a token, this tests for "less or greater". */
static struct node *as_comparison(const struct spirv_instruction *in, const struct operation_spelling *row)
{
    struct node *left = spirv_operand(in, FIRST, row->sign), *right = spirv_operand(in, SECOND, row->sign);
    struct node *holds = compare(in, left, row->token ?: '<', right);
    if (!row->token)
        holds = choose(in, holds, holds, compare(in, left, '>', right));
    return row->negated ? negate(in, holds) : holds;
}

static struct node *logic(const struct spirv_instruction *in, UNUSED const struct operation_spelling *row)
{
    struct node *first = spirv_value(in, FIRST);
    if (in->op == SpvOpLogicalNot)
        return negate(in, first);
    struct node *second = spirv_value(in, SECOND);
    if (in->op == SpvOpSelect)
        return choose(in, first, second, spirv_value(in, SECOND + 1));
    return in->op == SpvOpLogicalAnd ? choose(in, first, second, first) : choose(in, first, first, second);
}

/* A remainder has the sign of the dividend, and this has that of the divisor. */
static struct node *signed_modulus(const struct spirv_instruction *in, const struct operation_spelling *row)
{
    struct node *remainder = as_binary(in, row), *divisor = spirv_operand(in, SECOND, row->sign);
    struct node *zero = spirv_number(in, remainder->type, 0);
    struct node *signs =
        spirv_binary(in, SPIRV_APPLY(in, "sign", remainder), '*', SPIRV_APPLY(in, "sign", divisor));
    return spirv_binary(in, remainder, '+', choose(in, compare(in, signs, '<', zero), divisor, zero));
}

static struct node *float_remainder(const struct spirv_instruction *in, const struct operation_spelling *row)
{
    struct node *whole = SPIRV_APPLY(in, "trunc", as_binary(in, row));
    struct node *product = spirv_binary(in, spirv_value(in, SECOND), '*', whole);
    return spirv_binary(in, spirv_value(in, FIRST), '-', product);
}

/* A field's offset and count are signed in GLSL, whatever its base is. */
static struct node *bit_field(const struct spirv_instruction *in, const struct operation_spelling *row)
{
    struct node *arguments[4];
    size_t count = in->op == SpvOpBitFieldInsert ? 4 : 3;
    for (uint32_t i = 0; i < count; i++)
        arguments[i] = spirv_operand(in, FIRST + i, i + 2 < count ? row->sign : SIGN_SIGNED);
    return spirv_apply(in, row->name, arguments, count);
}

static struct node *component_of(const struct spirv_instruction *in, struct node *value, unsigned index)
{
    return type_is_scalar(value->type) ? value : spirv_part(in, value, index);
}

/* What would be a denormal half becomes a zero of its sign. */
static struct node *quantize(const struct spirv_instruction *in, UNUSED const struct operation_spelling *row)
{
    struct node *value = spirv_value(in, FIRST), *components[4];
    SPIRV_REQUIRE(in, value->type->base == GLSL_FLOAT && !type_is_matrix(value->type), "cannot quantize %s",
                  value->type->name);
    for (unsigned i = 0; i < value->type->rows; i++) {
        struct node *pair = SPIRV_CONSTRUCT(in, TYPE_VEC(2), component_of(in, value, i));
        struct node *bits = SPIRV_APPLY(in, "packHalf2x16", pair);
        struct node *exponent = spirv_binary(in, bits, '&', spirv_number(in, TYPE_UINT, 0x7c00));
        struct node *sign = spirv_binary(in, bits, '&', spirv_number(in, TYPE_UINT, 0x8000));
        bits = choose(in, SPIRV_CONSTRUCT(in, TYPE_BOOL, exponent), bits, sign);
        components[i] = spirv_part(in, SPIRV_APPLY(in, "unpackHalf2x16", bits), 0);
    }
    return spirv_construct(in, value->type, components, value->type->rows);
}

/* These functions turn a component into its unsigned words, and back. A 32-bit integer needs none. */
static const struct {
    const char *split, *join;
} word_functions[GLSL_BOOL] = {
    [GLSL_FLOAT] = {"floatBitsToUint", "uintBitsToFloat"},
    [GLSL_DOUBLE] = {"unpackDouble2x32", "packDouble2x32"},
    [GLSL_INT64] = {"unpackUint2x32", "packUint2x32"},
    [GLSL_UINT64] = {"unpackUint2x32", "packUint2x32"},
};

static struct node *bit_cast(const struct spirv_instruction *in, const struct operation_spelling *row)
{
    struct node *value = spirv_operand(in, FIRST, row->sign), *words[8], *components[4];
    const struct glsl_type *from = value->type, *to = spirv_type(in, SPIRV_RESULT_TYPE);
    SPIRV_REQUIRE(in,
                  type_is_numeric(from) && type_is_numeric(to) && !type_is_matrix(from) &&
                      !type_is_matrix(to) && from->size == to->size,
                  "cannot cast the bits of %s to %s", from->name, to->name);
    const char *split = word_functions[from->base].split, *join = word_functions[to->base].join;
    for (unsigned i = 0, width = base_words(from->base); i < from->size; i++) {
        struct node *component = component_of(in, value, i / width);
        words[i] = component_of(in, split ? SPIRV_APPLY(in, split, component) : component, i % width);
    }
    for (size_t i = 0, width = base_words(to->base); i < to->rows; i++) {
        struct node *own = spirv_construct(in, type_basic(GLSL_UINT, width, 1), words + i * width, width);
        components[i] = join ? SPIRV_APPLY(in, join, own) : own;
    }
    return spirv_construct(in, to, components, to->rows);
}

#define SPELL(op, how, ...) [SpvOp##op] = {.spell = (how), __VA_ARGS__}
#define OPERATOR(op, kind, ...) SPELL(op, as_binary, .token = (kind), __VA_ARGS__)
#define FUNCTION(op, text, ...) SPELL(op, as_call, .name = (text), __VA_ARGS__)
#define COMPARISON(op, kind, ...) SPELL(op, as_comparison, .token = (kind), __VA_ARGS__)
#define ORDERING(op, kind, opposite)                                                                \
    COMPARISON(S##op, kind, SIGNED), COMPARISON(U##op, kind, UNSIGNED), COMPARISON(FOrd##op, kind), \
        COMPARISON(FUnord##op, opposite, .negated = true)
#define SIGNED .sign = SIGN_SIGNED
#define UNSIGNED .sign = SIGN_UNSIGNED

static const struct operation_spelling spellings[] = {
    SPELL(ConvertFToU, convert, UNSIGNED),
    SPELL(ConvertFToS, convert, SIGNED),
    SPELL(ConvertSToF, convert, SIGNED),
    SPELL(ConvertUToF, convert, UNSIGNED),
    SPELL(UConvert, convert, UNSIGNED),
    SPELL(SConvert, convert, SIGNED),
    SPELL(FConvert, convert),
    SPELL(QuantizeToF16, quantize),
    SPELL(Bitcast, bit_cast, UNSIGNED),

    SPELL(SNegate, as_unary, .token = '-'),
    SPELL(FNegate, as_unary, .token = '-'),
    OPERATOR(IAdd, '+', UNSIGNED),
    OPERATOR(FAdd, '+'),
    OPERATOR(ISub, '-', UNSIGNED),
    OPERATOR(FSub, '-'),
    OPERATOR(IMul, '*', UNSIGNED),
    OPERATOR(FMul, '*'),
    OPERATOR(UDiv, '/', UNSIGNED),
    OPERATOR(SDiv, '/', SIGNED),
    OPERATOR(FDiv, '/'),
    OPERATOR(UMod, '%', UNSIGNED),
    OPERATOR(SRem, '%', SIGNED),
    SPELL(SMod, signed_modulus, .token = '%', SIGNED),
    SPELL(FRem, float_remainder, .token = '/'),
    FUNCTION(FMod, "mod"),
    OPERATOR(VectorTimesScalar, '*'),
    OPERATOR(MatrixTimesScalar, '*'),
    OPERATOR(VectorTimesMatrix, '*'),
    OPERATOR(MatrixTimesVector, '*'),
    OPERATOR(MatrixTimesMatrix, '*'),
    FUNCTION(OuterProduct, "outerProduct"),
    FUNCTION(Transpose, "transpose"),
    FUNCTION(Dot, "dot"),

    OPERATOR(ShiftRightLogical, TOKEN_SHIFT_RIGHT, UNSIGNED),
    OPERATOR(ShiftRightArithmetic, TOKEN_SHIFT_RIGHT, SIGNED),
    OPERATOR(ShiftLeftLogical, TOKEN_SHIFT_LEFT),
    OPERATOR(BitwiseOr, '|', UNSIGNED),
    OPERATOR(BitwiseXor, '^', UNSIGNED),
    OPERATOR(BitwiseAnd, '&', UNSIGNED),
    SPELL(Not, as_unary, .token = '~'),
    SPELL(BitFieldInsert, bit_field, .name = "bitfieldInsert", UNSIGNED),
    SPELL(BitFieldSExtract, bit_field, .name = "bitfieldExtract", SIGNED),
    SPELL(BitFieldUExtract, bit_field, .name = "bitfieldExtract", UNSIGNED),
    FUNCTION(BitReverse, "bitfieldReverse"),
    FUNCTION(BitCount, "bitCount"),

    FUNCTION(Any, "any"),
    FUNCTION(All, "all"),
    FUNCTION(IsNan, "isnan"),
    FUNCTION(IsInf, "isinf"),
    SPELL(LogicalOr, logic),
    SPELL(LogicalAnd, logic),
    SPELL(LogicalNot, logic),
    SPELL(Select, logic),
    COMPARISON(LogicalEqual, TOKEN_EQUAL),
    COMPARISON(LogicalNotEqual, TOKEN_NOT_EQUAL),
    COMPARISON(IEqual, TOKEN_EQUAL, UNSIGNED),
    COMPARISON(INotEqual, TOKEN_NOT_EQUAL, UNSIGNED),
    COMPARISON(FOrdEqual, TOKEN_EQUAL),
    COMPARISON(FUnordEqual, 0, .negated = true),
    COMPARISON(FOrdNotEqual, 0),
    COMPARISON(FUnordNotEqual, TOKEN_NOT_EQUAL),
    ORDERING(LessThan, '<', TOKEN_GREATER_EQUAL),
    ORDERING(GreaterThan, '>', TOKEN_LESS_EQUAL),
    ORDERING(LessThanEqual, TOKEN_LESS_EQUAL, '>'),
    ORDERING(GreaterThanEqual, TOKEN_GREATER_EQUAL, '<'),

    FUNCTION(DPdx, "dFdx"),
    FUNCTION(DPdy, "dFdy"),
    FUNCTION(Fwidth, "fwidth"),
    FUNCTION(DPdxFine, "dFdxFine"),
    FUNCTION(DPdyFine, "dFdyFine"),
    FUNCTION(FwidthFine, "fwidthFine"),
    FUNCTION(DPdxCoarse, "dFdxCoarse"),
    FUNCTION(DPdyCoarse, "dFdyCoarse"),
    FUNCTION(FwidthCoarse, "fwidthCoarse"),
};

/* The result is a struct of the low word, and of the carry, the borrow or the high word. */
static void translate_extended(const struct spirv_instruction *in)
{
    enum signedness sign = in->op == SpvOpSMulExtended ? SIGN_SIGNED : SIGN_UNSIGNED;
    struct node *x = spirv_operand(in, FIRST, sign), *y = spirv_operand(in, SECOND, sign);
    struct node *high = spirv_temporary(in, spirv_number(in, x->type, 0)), *low;
    if (in->op == SpvOpIAddCarry || in->op == SpvOpISubBorrow) {
        low = spirv_temporary(
            in, SPIRV_APPLY(in, in->op == SpvOpIAddCarry ? "uaddCarry" : "usubBorrow", x, y, high));
    } else {
        low = spirv_temporary(in, x);
        spirv_emit(in,
                   SPIRV_APPLY(in, sign == SIGN_SIGNED ? "imulExtended" : "umulExtended", x, y, high, low));
    }
    spirv_define_pair(in, low, high);
}

bool spirv_arithmetic(const struct spirv_instruction *in)
{
    if (in->op >= SpvOpIAddCarry && in->op <= SpvOpSMulExtended)
        translate_extended(in);
    else if (in->op < ARRAY_SIZE(spellings) && spellings[in->op].spell)
        spirv_define(in, spellings[in->op].spell(in, &spellings[in->op]));
    else
        return false;
    return true;
}
