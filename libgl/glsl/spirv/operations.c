/* This file translates the instructions that compute. */
#include "glsl/spirv/instruction.h"

bool spirv_operation(UNUSED const struct spirv_instruction *in)
{
    return false;
}
