/* The files that translate operations share these. Each spells an operation as GLSL would, for the checker.
 */
#pragma once

#include "glsl/spirv/instruction.h"

/* In SPIR-V the opcode tells whether integers are signed, and in GLSL their type does. */
enum signedness { SIGN_AS_TYPED, SIGN_SIGNED, SIGN_UNSIGNED };

/* The first operands of an instruction that has a result. */
enum { SPIRV_RESULT_TYPE, SPIRV_RESULT, SPIRV_FIRST_ARGUMENT };

#define SPIRV_NODES(...) \
    (struct node *[]){__VA_ARGS__}, sizeof((struct node *[]){__VA_ARGS__}) / sizeof(struct node *)
#define SPIRV_APPLY(in, name, ...) spirv_apply(in, name, SPIRV_NODES(__VA_ARGS__))
#define SPIRV_CONSTRUCT(in, type, ...) spirv_construct(in, type, SPIRV_NODES(__VA_ARGS__))

/* operations.c. To apply a built-in function is to call it by its name in GLSL. */
struct node *spirv_apply(const struct spirv_instruction *in, const char *name, struct node **arguments,
                         size_t count);
struct node *spirv_construct(const struct spirv_instruction *in, const struct glsl_type *type,
                             struct node **arguments, size_t count);
/* `token` is the enum token_kind of a binary operator. */
struct node *spirv_binary(const struct spirv_instruction *in, struct node *left, unsigned token,
                          struct node *right);
struct node *spirv_unary(const struct spirv_instruction *in, unsigned token, struct node *operand);
/* Returns a scalar or a vector with this number in each component. */
struct node *spirv_number(const struct spirv_instruction *in, const struct glsl_type *type, int32_t number);
/* These two leave alone whatever is no integer. */
const struct glsl_type *spirv_signed_type(const struct glsl_type *type, enum signedness sign);
struct node *spirv_operand(const struct spirv_instruction *in, uint32_t index, enum signedness sign);
/* Returns the value of an operand that has to be a constant integer. */
uint32_t spirv_constant_operand(const struct spirv_instruction *in, uint32_t index);
/* Calls a built-in function with all operands from `first` on. */
struct node *spirv_apply_to_operands(const struct spirv_instruction *in, const char *name, uint32_t first,
                                     enum signedness sign);
/* Defines a result that is a struct of two members. */
void spirv_define_pair(const struct spirv_instruction *in, struct node *first, struct node *second);

/* Like spirv_operation(), each of these returns false for an opcode that is not its own. */
bool spirv_arithmetic(const struct spirv_instruction *in);
bool spirv_composite(const struct spirv_instruction *in);
bool spirv_standard(const struct spirv_instruction *in);
bool spirv_image(const struct spirv_instruction *in);
bool spirv_cooperation(const struct spirv_instruction *in);

/* images.c. This puts the image of an OpImageTexelPointer, its coordinates and any sample, and counts them.
 */
size_t spirv_texel_arguments(const struct spirv_instruction *pointer, struct node **arguments);
