/* This file translates the extended instructions of GLSL.std.450, which are GLSL's built-in functions. */
#include <spirv/unified1/GLSL.std.450.h>

#include "glsl/spirv/operations.h"

enum { SET = SPIRV_FIRST_ARGUMENT, NUMBER, FIRST, SECOND };

#define FUNCTION(number, ...) [GLSLstd450##number] = {.name = __VA_ARGS__}
/* GLSL's functions already pass over a NaN, as those that start with N must. */
#define OF_ALL_KINDS(stem, text)                                                            \
    FUNCTION(F##stem, text), FUNCTION(N##stem, text), FUNCTION(S##stem, text, SIGN_SIGNED), \
        FUNCTION(U##stem, text, SIGN_UNSIGNED)
#define PACKING(layout)                                    \
    FUNCTION(Pack##layout, "pack" #layout, SIGN_UNSIGNED), \
        FUNCTION(Unpack##layout, "unpack" #layout, SIGN_UNSIGNED)

static const struct {
    const char *name;
    enum signedness sign;
} functions[GLSLstd450Count] = {
    FUNCTION(Round, "round"),
    FUNCTION(RoundEven, "roundEven"),
    FUNCTION(Trunc, "trunc"),
    FUNCTION(FAbs, "abs"),
    FUNCTION(SAbs, "abs", SIGN_SIGNED),
    FUNCTION(FSign, "sign"),
    FUNCTION(SSign, "sign", SIGN_SIGNED),
    FUNCTION(Floor, "floor"),
    FUNCTION(Ceil, "ceil"),
    FUNCTION(Fract, "fract"),
    FUNCTION(Radians, "radians"),
    FUNCTION(Degrees, "degrees"),
    FUNCTION(Sin, "sin"),
    FUNCTION(Cos, "cos"),
    FUNCTION(Tan, "tan"),
    FUNCTION(Asin, "asin"),
    FUNCTION(Acos, "acos"),
    FUNCTION(Atan, "atan"),
    FUNCTION(Sinh, "sinh"),
    FUNCTION(Cosh, "cosh"),
    FUNCTION(Tanh, "tanh"),
    FUNCTION(Asinh, "asinh"),
    FUNCTION(Acosh, "acosh"),
    FUNCTION(Atanh, "atanh"),
    FUNCTION(Atan2, "atan"),
    FUNCTION(Pow, "pow"),
    FUNCTION(Exp, "exp"),
    FUNCTION(Log, "log"),
    FUNCTION(Exp2, "exp2"),
    FUNCTION(Log2, "log2"),
    FUNCTION(Sqrt, "sqrt"),
    FUNCTION(InverseSqrt, "inversesqrt"),
    FUNCTION(Determinant, "determinant"),
    FUNCTION(MatrixInverse, "inverse"),
    OF_ALL_KINDS(Min, "min"),
    OF_ALL_KINDS(Max, "max"),
    OF_ALL_KINDS(Clamp, "clamp"),
    FUNCTION(FMix, "mix"),
    FUNCTION(Step, "step"),
    FUNCTION(SmoothStep, "smoothstep"),
    FUNCTION(Fma, "fma"),
    FUNCTION(Ldexp, "ldexp", SIGN_SIGNED),
    PACKING(Snorm4x8),
    PACKING(Unorm4x8),
    PACKING(Snorm2x16),
    PACKING(Unorm2x16),
    PACKING(Half2x16),
    PACKING(Double2x32),
    FUNCTION(Length, "length"),
    FUNCTION(Distance, "distance"),
    FUNCTION(Cross, "cross"),
    FUNCTION(Normalize, "normalize"),
    FUNCTION(FaceForward, "faceforward"),
    FUNCTION(Reflect, "reflect"),
    FUNCTION(Refract, "refract"),
    FUNCTION(FindILsb, "findLSB"),
    FUNCTION(FindSMsb, "findMSB", SIGN_SIGNED),
    FUNCTION(FindUMsb, "findMSB", SIGN_UNSIGNED),
    FUNCTION(InterpolateAtCentroid, "interpolateAtCentroid"),
    FUNCTION(InterpolateAtSample, "interpolateAtSample"),
    FUNCTION(InterpolateAtOffset, "interpolateAtOffset"),
    FUNCTION(Modf, "modf"),
    FUNCTION(ModfStruct, "modf"),
    FUNCTION(Frexp, "frexp"),
    FUNCTION(FrexpStruct, "frexp"),
};

/* The second part of the number goes through a pointer, or into a struct with the first. */
static void split(const struct spirv_instruction *in, uint32_t number)
{
    struct node *x = spirv_value(in, FIRST);
    SPIRV_REQUIRE(in, type_is_floating(x->type), "cannot split %s, expected floats", x->type->name);
    bool gives_whole = number == GLSLstd450Modf || number == GLSLstd450ModfStruct;
    const struct glsl_type *type = gives_whole ? x->type : type_basic(GLSL_INT, x->type->rows, 1);
    struct node *second = spirv_temporary(in, spirv_number(in, type, 0));
    struct node *first = spirv_temporary(in, SPIRV_APPLY(in, functions[number].name, x, second));
    if (number == GLSLstd450ModfStruct || number == GLSLstd450FrexpStruct) {
        spirv_define_pair(in, first, second);
    } else {
        spirv_store(in, SECOND, second);
        spirv_define(in, first);
    }
}

static struct node *interpolate(const struct spirv_instruction *in, uint32_t number)
{
    struct node *input = spirv_pointee(in, FIRST);
    return number == GLSLstd450InterpolateAtCentroid
               ? SPIRV_APPLY(in, functions[number].name, input)
               : SPIRV_APPLY(in, functions[number].name, input, spirv_operand(in, SECOND, SIGN_SIGNED));
}

bool spirv_standard(const struct spirv_instruction *in)
{
    if (in->op != SpvOpExtInst)
        return false;
    SPIRV_REQUIRE(in, spirv_is_standard_set(in, SET), "an extended instruction is not of GLSL.std.450");
    uint32_t number = spirv_word(in, NUMBER);
    SPIRV_REQUIRE(in, number < ARRAY_SIZE(functions) && functions[number].name,
                  "GLSL.std.450 has no instruction %u", number);
    switch (number) {
    case GLSLstd450Modf:
    case GLSLstd450ModfStruct:
    case GLSLstd450Frexp:
    case GLSLstd450FrexpStruct:
        split(in, number);
        break;
    case GLSLstd450InterpolateAtCentroid:
    case GLSLstd450InterpolateAtSample:
    case GLSLstd450InterpolateAtOffset:
        spirv_define(in, interpolate(in, number));
        break;
    default:
        spirv_define(in, spirv_apply_to_operands(in, functions[number].name, FIRST, functions[number].sign));
    }
    return true;
}
