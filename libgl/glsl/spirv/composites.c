/* This file builds vectors, matrices, arrays and structs, and takes them apart (SPIR-V 1.0, section 3.32.12).
 */
#include "glsl/spirv/operations.h"

enum { FIRST = SPIRV_FIRST_ARGUMENT, SECOND, THIRD };

static struct node *construct(const struct spirv_instruction *in)
{
    const struct glsl_type *type = spirv_type(in, SPIRV_RESULT_TYPE);
    struct node **parts = PHASE_ARRAY(&in->c->phase, struct node *, in->count);
    size_t count = 0;
    for (uint32_t i = FIRST; i < in->count; i++)
        parts[count++] = spirv_value(in, i);
    return spirv_construct(in, type, parts, count);
}

/* Follows the literal indices from operand `first` on. */
static struct node *follow(const struct spirv_instruction *in, struct node *whole, uint32_t first)
{
    for (uint32_t i = first; i < in->count; i++)
        whole = spirv_part(in, whole, spirv_word(in, i));
    return whole;
}

/* A constant expression cannot assign, so it constructs anew each composite on the way to the part. */
static struct node *rebuild(const struct spirv_instruction *in, struct node *whole, uint32_t index)
{
    if (index == in->count)
        return spirv_value(in, FIRST);
    uint32_t replaced = spirv_word(in, index);
    struct node *replacement = rebuild(in, spirv_part(in, whole, replaced), index + 1);
    node_list parts = {0};
    for (uint32_t i = 0; type_part(whole->type, i); i++)
        LIST_ADD(&in->c->phase, parts, i == replaced ? replacement : spirv_part(in, whole, i));
    return spirv_construct(in, whole->type, parts.items, parts.count);
}

static struct node *insert(const struct spirv_instruction *in)
{
    struct node *part = spirv_value(in, FIRST), *whole = spirv_value(in, SECOND);
    if (node_is_constant(part) && node_is_constant(whole))
        return rebuild(in, whole, THIRD);
    struct node *copy = spirv_temporary(in, whole);
    spirv_emit(in, spirv_assignment(in, follow(in, copy, THIRD), part));
    return copy;
}

static struct node *vector_operand(const struct spirv_instruction *in, uint32_t index)
{
    struct node *value = spirv_value(in, index);
    SPIRV_REQUIRE(in, value->type->rows > 1 && !type_is_matrix(value->type),
                  "operand %u of opcode %u has type %s, expected a vector", index + 1, in->op,
                  value->type->name);
    return value;
}

/* An index out of range is no error in a module, not even a constant one. */
static struct node *component_at(const struct spirv_instruction *in, struct node *vector, uint32_t index)
{
    struct node *number = SPIRV_CONSTRUCT(in, TYPE_UINT, spirv_value(in, index));
    return check_index(in->c, vector,
                       SPIRV_APPLY(in, "min", number, spirv_number(in, TYPE_UINT, vector->type->rows - 1)));
}

static struct node *insert_dynamic(const struct spirv_instruction *in)
{
    struct node *copy = spirv_temporary(in, vector_operand(in, FIRST));
    spirv_emit(in, spirv_assignment(in, component_at(in, copy, THIRD), spirv_value(in, SECOND)));
    return copy;
}

static struct node *shuffle(const struct spirv_instruction *in)
{
    struct node *first = vector_operand(in, FIRST), *second = vector_operand(in, SECOND), *components[4];
    SPIRV_REQUIRE(in, in->count - THIRD <= ARRAY_SIZE(components), "a shuffle has more than four components");
    for (uint32_t i = THIRD; i < in->count; i++) {
        uint32_t number = spirv_word(in, i), rows = first->type->rows;
        /* All ones stand for any value. */
        components[i - THIRD] = number == UINT32_MAX ? spirv_part(in, first, 0)
                                : number < rows      ? spirv_part(in, first, number)
                                                     : spirv_part(in, second, number - rows);
    }
    return spirv_construct(in, spirv_type(in, SPIRV_RESULT_TYPE), components, in->count - THIRD);
}

bool spirv_composite(const struct spirv_instruction *in)
{
    struct node *value;
    switch (in->op) {
    case SpvOpVectorExtractDynamic:
        value = component_at(in, vector_operand(in, FIRST), SECOND);
        break;
    case SpvOpVectorInsertDynamic:
        value = insert_dynamic(in);
        break;
    case SpvOpVectorShuffle:
        value = shuffle(in);
        break;
    case SpvOpCompositeConstruct:
        value = construct(in);
        break;
    case SpvOpCompositeExtract:
        value = follow(in, spirv_value(in, FIRST), SECOND);
        break;
    case SpvOpCompositeInsert:
        value = insert(in);
        break;
    default:
        return false;
    }
    spirv_define(in, value);
    return true;
}
