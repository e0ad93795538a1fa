/* Queries of a bound program and of the limits on programs. */
#include "api/state/context.h"

/* The four names of each resource. Nothing is emulated, so the native figures are the plain ones. */
static const struct {
    GLenum used, native_used, limit, native_limit;
} resource_names[ARB_RESOURCE_COUNT] = {
#define NAMES(name)                                                                           \
    {                                                                                         \
        GL_PROGRAM_##name##_ARB, GL_PROGRAM_NATIVE_##name##_ARB, GL_MAX_PROGRAM_##name##_ARB, \
            GL_MAX_PROGRAM_NATIVE_##name##_ARB                                                \
    }
    [ARB_INSTRUCTIONS] = NAMES(INSTRUCTIONS),
    [ARB_ALU_INSTRUCTIONS] = NAMES(ALU_INSTRUCTIONS),
    [ARB_TEX_INSTRUCTIONS] = NAMES(TEX_INSTRUCTIONS),
    [ARB_TEX_INDIRECTIONS] = NAMES(TEX_INDIRECTIONS),
    [ARB_TEMPORARIES] = NAMES(TEMPORARIES),
    [ARB_ADDRESS_REGISTERS] = NAMES(ADDRESS_REGISTERS),
    [ARB_PARAMETERS] = NAMES(PARAMETERS),
    [ARB_ATTRIBUTES] = NAMES(ATTRIBS),
#undef NAMES
};

/* -1 for a wrong name. */
static int64_t resource_value(enum arb_stage stage, const struct arb_code *code, GLenum pname)
{
    for (enum arb_resource resource = 0; resource < ARB_RESOURCE_COUNT; resource++) {
        if (stage == ARB_VERTEX && !arb_limit(stage, resource))
            continue;
        if (pname == resource_names[resource].used || pname == resource_names[resource].native_used)
            return code ? arb_program_usage(code->program, resource) : 0;
        if (pname == resource_names[resource].limit || pname == resource_names[resource].native_limit)
            return arb_limit(stage, resource);
    }
    return -1;
}

static int64_t program_value(const struct arb_object *object, const struct arb_code *code, GLenum pname)
{
    switch (pname) {
    case GL_PROGRAM_LENGTH_ARB:
        return code ? (int64_t)code->length : 0;
    case GL_PROGRAM_FORMAT_ARB:
        return GL_PROGRAM_FORMAT_ASCII_ARB;
    case GL_PROGRAM_BINDING_ARB:
        return object->object.name;
    case GL_PROGRAM_UNDER_NATIVE_LIMITS_ARB:
        return GL_TRUE;
    case GL_MAX_PROGRAM_ENV_PARAMETERS_ARB:
    case GL_MAX_PROGRAM_LOCAL_PARAMETERS_ARB:
        return MAX_PROGRAM_PARAMETERS;
    default:
        return resource_value(object->stage, code, pname);
    }
}

void api_GetProgramivARB(struct context *ctx, GLenum target, GLenum pname, GLint *params)
{
    struct arb_stage_state *state = arb_stage_for(ctx, target);
    if (!state)
        return;

    struct arb_code *code = arb_acquire_code(ctx, state->bound);
    int64_t value = program_value(state->bound, code, pname);
    object_release((struct object *)code);
    REQUIRE_ENUM(value >= 0, pname);
    *params = (GLint)value;
}

void api_GetProgramStringARB(struct context *ctx, GLenum target, GLenum pname, void *string)
{
    struct arb_stage_state *state = arb_stage_for(ctx, target);
    if (!state)
        return;
    REQUIRE_ENUM(pname == GL_PROGRAM_STRING_ARB, pname);

    struct arb_code *code = arb_acquire_code(ctx, state->bound);
    if (code)
        memcpy(string, code->text, code->length);
    object_release((struct object *)code);
}
