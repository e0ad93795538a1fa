/*
 * This file translates what lets invocations work together: atomics, barriers, votes and ballots, and also
 * the output of a geometry shader (SPIR-V 1.0, sections 3.32.18 to 3.32.20).
 */
#include "glsl/builtin/builtin.h"
#include "glsl/spirv/operations.h"

/* Every atomic operation is as strong as any scope and semantics ask for, so those operands go unread. */
enum { POINTER = SPIRV_FIRST_ARGUMENT, VALUE = POINTER + 3, EXCHANGED = POINTER + 4, EXPECTED };
enum { STORE_POINTER, STORE_VALUE = STORE_POINTER + 3 };

/* This is a call of "atomic", "atomicCounter" or "imageAtomic" and an ending, with its first arguments. */
struct atomic_call {
    const char *stem;
    const struct glsl_type *type;
    struct node *arguments[MAX_BUILTIN_PARAMETERS];
    size_t count;
};

static struct atomic_call start_atomic(const struct spirv_instruction *in, uint32_t index)
{
    struct atomic_call call = {"imageAtomic", NULL, {0}, 1};
    struct spirv_instruction texel;
    if (spirv_texel_pointer(in, index, &texel)) {
        call.count = spirv_texel_arguments(&texel, call.arguments);
        call.type = type_basic(call.arguments[0]->type->sampled, 1, 1);
        return call;
    }
    call.arguments[0] = spirv_pointee(in, index);
    bool counts = call.arguments[0]->type == &type_atomic_uint;
    call.stem = counts ? "atomicCounter" : "atomic";
    call.type = counts ? TYPE_UINT : call.arguments[0]->type;
    return call;
}

static void add_value(const struct spirv_instruction *in, struct atomic_call *call, struct node *value)
{
    call->arguments[call->count++] = spirv_as_type(in, value, call->type);
}

static struct node *finish_atomic(const struct spirv_instruction *in, struct atomic_call *call,
                                  const char *ending, struct node *value)
{
    add_value(in, call, value);
    return spirv_apply(in, phase_format(&in->c->phase, "%s%s", call->stem, ending), call->arguments,
                       call->count);
}

static struct node *load_atomically(const struct spirv_instruction *in, struct atomic_call *call)
{
    struct node *place = call->arguments[0];
    if (place->type->base == GLSL_IMAGE)
        return spirv_part(in, spirv_apply(in, "imageLoad", call->arguments, call->count), 0);
    return place->type == &type_atomic_uint ? SPIRV_APPLY(in, "atomicCounter", place) : place;
}

static struct node *atomic(const struct spirv_instruction *in)
{
    static const struct {
        const char *ending;
        enum signedness sign; /* that the memory's type must have */
    } functions[] = {
#define ATOMIC(op, ...) [SpvOpAtomic##op - SpvOpAtomicLoad] = {.ending = __VA_ARGS__}
        ATOMIC(Exchange, "Exchange"),
        ATOMIC(IAdd, "Add"),
        ATOMIC(SMin, "Min", SIGN_SIGNED),
        ATOMIC(UMin, "Min", SIGN_UNSIGNED),
        ATOMIC(SMax, "Max", SIGN_SIGNED),
        ATOMIC(UMax, "Max", SIGN_UNSIGNED),
        ATOMIC(And, "And"),
        ATOMIC(Or, "Or"),
        ATOMIC(Xor, "Xor"),
#undef ATOMIC
    };
    struct atomic_call call = start_atomic(in, POINTER);
    switch (in->op) {
    case SpvOpAtomicLoad:
        return load_atomically(in, &call);
    case SpvOpAtomicCompareExchange:
    case SpvOpAtomicCompareExchangeWeak:
        add_value(in, &call, spirv_value(in, EXPECTED));
        return finish_atomic(in, &call, "CompSwap", spirv_value(in, EXCHANGED));
    case SpvOpAtomicIIncrement:
    case SpvOpAtomicIDecrement:
        return finish_atomic(in, &call, "Add",
                             spirv_number(in, TYPE_INT, in->op == SpvOpAtomicIIncrement ? 1 : -1));
    case SpvOpAtomicISub:
        return finish_atomic(in, &call, "Add", spirv_unary(in, '-', spirv_value(in, VALUE)));
    default: {
        size_t row = in->op - SpvOpAtomicLoad;
        SPIRV_REQUIRE(in, spirv_signed_type(call.type, functions[row].sign) == call.type,
                      "opcode %u is not supported on memory of type %s", in->op, call.type->name);
        return finish_atomic(in, &call, functions[row].ending, spirv_value(in, VALUE));
    }
    }
}

static void store_atomically(const struct spirv_instruction *in)
{
    struct atomic_call call = start_atomic(in, STORE_POINTER);
    spirv_emit(in, finish_atomic(in, &call, "Exchange", spirv_value(in, STORE_VALUE)));
}

static void emit_call(const struct spirv_instruction *in, const char *name)
{
    spirv_emit(in, spirv_apply(in, name, NULL, 0));
}

/* The operands from `index` on are the scope and the semantics. */
static void order_memory(const struct spirv_instruction *in, uint32_t index)
{
    enum {
        OF_ALL_GROUPS = SpvMemorySemanticsUniformMemoryMask | SpvMemorySemanticsAtomicCounterMemoryMask |
                        SpvMemorySemanticsImageMemoryMask
    };
    uint32_t scope = spirv_constant_operand(in, index), semantics = spirv_constant_operand(in, index + 1);
    bool computes = in->c->dialect->stage == STAGE_COMPUTE;
    if (semantics & OF_ALL_GROUPS)
        emit_call(in, computes && scope >= SpvScopeWorkgroup ? "groupMemoryBarrier" : "memoryBarrier");
    else if (computes && semantics & SpvMemorySemanticsWorkgroupMemoryMask)
        emit_call(in, "memoryBarrierShared");
}

static struct node *ballot(const struct spirv_instruction *in)
{
    struct node *lanes = SPIRV_APPLY(in, "ballotARB", spirv_value(in, SPIRV_FIRST_ARGUMENT));
    struct node *zero = spirv_number(in, TYPE_UINT, 0);
    return SPIRV_CONSTRUCT(in, type_basic(GLSL_UINT, 4, 1), SPIRV_APPLY(in, "unpackUint2x32", lanes), zero,
                           zero);
}

static const char *subgroup_function(SpvOp op)
{
    switch (op) {
    case SpvOpSubgroupFirstInvocationKHR:
        return "readFirstInvocationARB";
    case SpvOpSubgroupReadInvocationKHR:
        return "readInvocationARB";
    case SpvOpSubgroupAllKHR:
        return "allInvocations";
    case SpvOpSubgroupAnyKHR:
        return "anyInvocation";
    case SpvOpSubgroupAllEqualKHR:
        return "allInvocationsEqual";
    default:
        return NULL;
    }
}

bool spirv_cooperation(const struct spirv_instruction *in)
{
    switch (in->op) {
    case SpvOpEmitVertex:
    case SpvOpEndPrimitive:
        emit_call(in, in->op == SpvOpEmitVertex ? "EmitVertex" : "EndPrimitive");
        break;
    case SpvOpEmitStreamVertex:
    case SpvOpEndStreamPrimitive:
        spirv_emit(in, spirv_apply_to_operands(
                           in, in->op == SpvOpEmitStreamVertex ? "EmitStreamVertex" : "EndStreamPrimitive", 0,
                           SIGN_SIGNED));
        break;
    case SpvOpControlBarrier:
        order_memory(in, 1);
        emit_call(in, "barrier");
        break;
    case SpvOpMemoryBarrier:
        order_memory(in, 0);
        break;
    case SpvOpAtomicStore:
        store_atomically(in);
        break;
    case SpvOpSubgroupBallotKHR:
        spirv_define(in, ballot(in));
        break;
    default:
        if (in->op >= SpvOpAtomicLoad && in->op <= SpvOpAtomicXor)
            spirv_define(in, atomic(in));
        else if (subgroup_function(in->op))
            spirv_define(in, spirv_apply_to_operands(in, subgroup_function(in->op), SPIRV_FIRST_ARGUMENT,
                                                     SIGN_UNSIGNED));
        else
            return false;
    }
    return true;
}
