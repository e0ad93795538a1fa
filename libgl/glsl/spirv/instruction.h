/*
 * This is what the translation of one SPIR-V instruction has to work with. Nothing in a module is trusted, so
 * nodes are made by the checker (check/), which refuses wrong types as it does in GLSL. Every function here
 * ends the compilation, with a log, if the module is malformed.
 */
#pragma once

#include <spirv/unified1/spirv.h>

#include "glsl/compiler.h"

struct spirv_reader;

struct spirv_instruction {
    struct spirv_reader *reader;
    struct compiler *c; /* for GLSL 4.60, with every extension of the context enabled */
    struct location at;
    SpvOp op;
    uint32_t count;           /* of operands, among them any result type and result */
    const uint32_t *operands; /* Only spirv_word() should read these. */
};

#define SPIRV_REQUIRE(in, condition, ...)                        \
    do {                                                         \
        if (UNLIKELY(!(condition)))                              \
            phase_fail(&(in)->c->phase, &(in)->at, __VA_ARGS__); \
    } while (0)

/* Each `index` below counts the instruction's operands from 0. */
uint32_t spirv_word(const struct spirv_instruction *in, uint32_t index);
/* The type of values that an operand names. A struct's members are called "0", "1" and so on. */
const struct glsl_type *spirv_type(const struct spirv_instruction *in, uint32_t index);
/*
 * The value that an operand names. The node is a constant, a temporary, or the sampler or image of a uniform,
 * so it may be used any number of times. An image that is sampled is the sampler itself, also after OpImage.
 */
struct node *spirv_value(const struct spirv_instruction *in, uint32_t index);
/* What a pointer leads to, for atomics and interpolation. It may differ from the module's type in its sign.
 */
struct node *spirv_pointee(const struct spirv_instruction *in, uint32_t index);
/* If the operand is an OpImageTexelPointer, this gives that instruction and returns true. */
bool spirv_texel_pointer(const struct spirv_instruction *in, uint32_t index,
                         struct spirv_instruction *pointer);
/* Tells whether the operand names the instruction set GLSL.std.450. */
bool spirv_is_standard_set(const struct spirv_instruction *in, uint32_t index);

/*
 * Gives the instruction its result, whose type is operand 0 and whose id is operand 1. The node is computed
 * here and now. An integer gets the sign of that type, and any other difference is an error. In an
 * OpSpecConstantOp the node must be a constant expression.
 */
void spirv_define(const struct spirv_instruction *in, struct node *value);
/* Adds a statement, or an expression for its effects. */
void spirv_emit(const struct spirv_instruction *in, struct node *statement);
/* Computes the value now, and returns a node that may be read or assigned to. A constant is copied too. */
struct node *spirv_temporary(const struct spirv_instruction *in, struct node *value);
struct node *spirv_assignment(const struct spirv_instruction *in, struct node *target, struct node *value);
void spirv_store(const struct spirv_instruction *in, uint32_t pointer_index, struct node *value);
/* Gives an integer scalar or vector the sign of `type`, if that is all that differs. */
struct node *spirv_as_type(const struct spirv_instruction *in, struct node *value,
                           const struct glsl_type *type);
/* An element, a member, a column or a component, by a number that is checked. */
struct node *spirv_part(const struct spirv_instruction *in, struct node *whole, uint32_t number);

/*
 * operations.c. This translates an instruction within a function, or that of an OpSpecConstantOp, unless it
 * is about memory, calls or control flow. It returns false for an opcode that it does not know.
 */
bool spirv_operation(const struct spirv_instruction *in);
