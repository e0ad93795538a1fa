/* Choosing subroutines (OpenGL 4.6, section 7.10). The choice belongs to the context, and not to the program.
 */
#include "api/commands/program/program.h"

/* NULL after an error. */
static const struct glsl_stage *stage_in_use(struct context *ctx, GLenum shadertype, enum stage *stage)
{
    REQUIRE_ENUM_OR(NULL, shader_type_stage(ctx, shadertype, stage), shadertype);
    const struct glsl_program *executable = program_for_stage(&ctx->program, *stage);
    REQUIRE_OR(NULL, executable, GL_INVALID_OPERATION, "no program is in use for the %s stage",
               stage_name(*stage));
    return executable->stages[*stage];
}

static bool is_compatible(const struct glsl_resource *uniform, GLuint index)
{
    for (uint32_t i = 0; i < uniform->compatible_count; i++)
        if (uniform->compatible[i] == index)
            return true;
    return false;
}

void api_UniformSubroutinesuiv(struct context *ctx, GLenum shadertype, GLsizei count, const GLuint *indices)
{
    enum stage stage;
    const struct glsl_stage *linked = stage_in_use(ctx, shadertype, &stage);
    if (!linked)
        return;
    REQUIRE((GLuint)count == linked->subroutine_location_count, GL_INVALID_VALUE,
            "count is %d, but the stage has %u locations", count, linked->subroutine_location_count);
    for (size_t i = 0; i < linked->subroutine_uniforms.count; i++) {
        const struct glsl_resource *uniform = &linked->subroutine_uniforms.items[i];
        for (uint32_t element = 0; element < MAX(uniform->length, 1); element++) {
            GLuint index = indices[uniform->location + element];
            REQUIRE(index < linked->subroutines.count && linked->subroutines.items[index].name,
                    GL_INVALID_VALUE, "no subroutine has index %u", index);
            REQUIRE(is_compatible(uniform, index), GL_INVALID_OPERATION, "subroutine %s does not suit %s",
                    linked->subroutines.items[index].name, uniform->name);
        }
    }
    if (count &&
        update_bytes(program_subroutines(&ctx->program, stage, linked), indices, count * sizeof(*indices)))
        ctx->stale_banks |= BIT(BANK_SUBROUTINES);
}

void api_GetUniformSubroutineuiv(struct context *ctx, GLenum shadertype, GLint location, GLuint *params)
{
    enum stage stage;
    const struct glsl_stage *linked = stage_in_use(ctx, shadertype, &stage);
    if (!linked)
        return;
    REQUIRE((GLuint)location < linked->subroutine_location_count, GL_INVALID_VALUE,
            "no subroutine uniform has location %d", location);
    *params = program_subroutines(&ctx->program, stage, linked)[location];
}
