/* This file hands an operation to the file for its kind, and has what those files spell operations with. */
#include "glsl/spirv/operations.h"

#include "glsl/builtin/builtin.h"

bool spirv_operation(const struct spirv_instruction *in)
{
    return spirv_arithmetic(in) || spirv_composite(in) || spirv_standard(in) || spirv_image(in) ||
           spirv_cooperation(in);
}

struct node *spirv_apply(const struct spirv_instruction *in, const char *name, struct node **arguments,
                         size_t count)
{
    return check_call(in->c, name_of(in->c, name), (struct arguments){arguments, count, in->at});
}

struct node *spirv_construct(const struct spirv_instruction *in, const struct glsl_type *type,
                             struct node **arguments, size_t count)
{
    return check_constructor(in->c, type, (struct arguments){arguments, count, in->at});
}

struct node *spirv_binary(const struct spirv_instruction *in, struct node *left, unsigned token,
                          struct node *right)
{
    return check_binary(in->c, &(struct token){.kind = token, .location = in->at}, left, right);
}

struct node *spirv_unary(const struct spirv_instruction *in, unsigned token, struct node *operand)
{
    return check_unary(in->c, &(struct token){.kind = token, .location = in->at}, operand);
}

struct node *spirv_number(const struct spirv_instruction *in, const struct glsl_type *type, int32_t number)
{
    return SPIRV_CONSTRUCT(in, type, node_scalar(in->c, TYPE_INT, in->at, (uint32_t)number));
}

const struct glsl_type *spirv_signed_type(const struct glsl_type *type, enum signedness sign)
{
    static const uint8_t bases[][2] = {
        [SIGN_SIGNED] = {GLSL_INT, GLSL_INT64}, [SIGN_UNSIGNED] = {GLSL_UINT, GLSL_UINT64}};
    return type_is_integer(type) && sign != SIGN_AS_TYPED
               ? type_basic(bases[sign][type_is_64bit(type)], type->rows, 1)
               : type;
}

struct node *spirv_operand(const struct spirv_instruction *in, uint32_t index, enum signedness sign)
{
    struct node *value = spirv_value(in, index);
    return spirv_as_type(in, value, spirv_signed_type(value->type, sign));
}

uint32_t spirv_constant_operand(const struct spirv_instruction *in, uint32_t index)
{
    struct node *value = spirv_value(in, index);
    check_integer(in->c, value, "the operand");
    SPIRV_REQUIRE(in, node_is_constant(value), "operand %u of opcode %u is no constant", index + 1, in->op);
    return *node_evaluate(in->c, value);
}

struct node *spirv_apply_to_operands(const struct spirv_instruction *in, const char *name, uint32_t first,
                                     enum signedness sign)
{
    struct node *arguments[MAX_BUILTIN_PARAMETERS];
    SPIRV_REQUIRE(in, in->count > first && in->count - first <= ARRAY_SIZE(arguments),
                  "`%s' has the wrong number of operands", name);
    for (uint32_t i = first; i < in->count; i++)
        arguments[i - first] = spirv_operand(in, i, sign);
    return spirv_apply(in, name, arguments, in->count - first);
}

void spirv_define_pair(const struct spirv_instruction *in, struct node *first, struct node *second)
{
    const struct glsl_type *type = spirv_type(in, SPIRV_RESULT_TYPE);
    SPIRV_REQUIRE(in, type->fields && type->length == 2,
                  "the result has type %s, expected a struct of two members", type->name);
    first = spirv_as_type(in, first, type->fields[0].type);
    second = spirv_as_type(in, second, type->fields[1].type);
    spirv_define(in, SPIRV_CONSTRUCT(in, type, first, second));
}
