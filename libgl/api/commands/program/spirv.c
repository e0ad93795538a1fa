/* Shaders that are given as SPIR-V (OpenGL 4.6, sections 7.2 and 7.2.1). */
#include <stdlib.h>

#include "api/commands/program/program.h"

/* False after an error. */
static bool load_module(struct context *ctx, struct shader_object *shader, const void *binary, size_t size)
{
    uint32_t *words = malloc(MAX(size, 1));
    REQUIRE_MEMORY_OR(false, words);
    if (!glsl_module_adopt(memcpy(words, binary, size), size)) {
        free(words);
        api_error(ctx, GL_INVALID_VALUE, "the binary is not a SPIR-V module");
        return false;
    }
    shader_reset(shader);
    shader->module = words;
    shader->module_words = size / sizeof(*words);
    return true;
}

void api_ShaderBinary(struct context *ctx, GLsizei count, const GLuint *shaders, GLenum binaryFormat,
                      const void *binary, GLsizei length)
{
    REQUIRE(count >= 0 && length >= 0, GL_INVALID_VALUE, "count %d or length %d is negative", count, length);
    struct shader_object *objects[STAGE_COUNT] = {0};
    bool repeats_stage = false;
    for (GLsizei i = 0; shaders && i < count; i++) {
        struct shader_object *object = shader_object_find(ctx, shaders[i]);
        if (!object)
            return;
        repeats_stage |= objects[object->stage] != NULL;
        objects[object->stage] = object;
    }
    REQUIRE_ENUM(binaryFormat == GL_SHADER_BINARY_FORMAT_SPIR_V, binaryFormat);
    REQUIRE(!repeats_stage, GL_INVALID_OPERATION, "two of the shaders have the same type");
    REQUIRE(binary, GL_INVALID_VALUE, "binary is NULL");
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        if (objects[i] && !load_module(ctx, objects[i], binary, length))
            return;
}

void api_SpecializeShader(struct context *ctx, GLuint shader, const GLchar *pEntryPoint,
                          GLuint numSpecializationConstants, const GLuint *pConstantIndex,
                          const GLuint *pConstantValue)
{
    struct shader_object *object = shader_object_find(ctx, shader);
    if (!object)
        return;
    REQUIRE(object->module, GL_INVALID_OPERATION, "shader %u holds no SPIR-V", shader);
    REQUIRE(!glsl_unit_compiled(object->unit), GL_INVALID_OPERATION, "shader %u is specialized already",
            shader);
    REQUIRE(pEntryPoint && (!numSpecializationConstants || (pConstantIndex && pConstantValue)),
            GL_INVALID_VALUE, "the entry point or the constants are NULL");
    const struct glsl_module module = {object->module, object->module_words, pEntryPoint,
                                       pConstantIndex, pConstantValue,       numSpecializationConstants};
    struct glsl_unit *unit = glsl_specialize(&module, object->stage, &ctx->offer);
    REQUIRE_MEMORY(unit);
    glsl_unit_release(object->unit);
    object->unit = unit;
    REQUIRE(!glsl_unit_lacks_requested(unit), GL_INVALID_VALUE,
            "the module lacks the entry point or one of the constants");
    if (!glsl_unit_compiled(unit))
        api_message(ctx, GL_DEBUG_SOURCE_SHADER_COMPILER, GL_DEBUG_TYPE_ERROR, GL_DEBUG_SEVERITY_HIGH,
                    glsl_unit_log(unit));
}
