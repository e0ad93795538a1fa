/* Shader objects (OpenGL 2.1, section 2.15.1). */
#include <stdlib.h>

#include "api/commands/program/program.h"

#define STAGE_ENUMS(name)                                                                           \
    [STAGE_##name] = {GL_##name##_SHADER, GL_##name##_SHADER_BIT, GL_REFERENCED_BY_##name##_SHADER, \
                      GL_##name##_SUBROUTINE, GL_##name##_SUBROUTINE_UNIFORM}

const struct stage_enums stage_enums[STAGE_COUNT] = {
    STAGE_ENUMS(VERTEX),   STAGE_ENUMS(TESS_CONTROL), STAGE_ENUMS(TESS_EVALUATION),
    STAGE_ENUMS(GEOMETRY), STAGE_ENUMS(FRAGMENT),     STAGE_ENUMS(COMPUTE),
};

static void destroy_shader(struct object *object)
{
    struct shader_object *shader = (struct shader_object *)object;
    shader_reset(shader);
    free(shader);
}

bool shader_type_stage(const struct context *ctx, GLenum type, enum stage *stage)
{
    for (*stage = 0; *stage < STAGE_COUNT; ++*stage)
        if (stage_enums[*stage].shader_type == type)
            return offer_stages(&ctx->offer) & BIT(*stage);
    return false;
}

GLuint api_CreateShader(struct context *ctx, GLenum type)
{
    enum stage stage;
    REQUIRE_ENUM_OR(0, shader_type_stage(ctx, type, &stage), type);
    struct shader_object *shader = calloc(1, sizeof(*shader));
    REQUIRE_MEMORY_OR(0, shader);
    shader->stage = stage;
    return program_object_add(ctx, &shader->base, GL_SHADER, destroy_shader);
}

/* A NUL ends a string even within its length, as programs often count the terminator. */
static size_t string_length(const GLchar *const *strings, const GLint *lengths, GLsizei index)
{
    return lengths && lengths[index] >= 0 ? strnlen(strings[index], lengths[index]) : strlen(strings[index]);
}

char *shader_join_strings(struct context *ctx, GLsizei count, const GLchar *const *string,
                          const GLint *length)
{
    REQUIRE_OR(NULL, count >= 0 && string, GL_INVALID_VALUE, "count %d is negative, or string is NULL",
               count);
    size_t total = 0;
    for (GLsizei i = 0; i < count; i++) {
        REQUIRE_OR(NULL, string[i], GL_INVALID_OPERATION, "string[%d] is NULL", i);
        total += string_length(string, length, i);
        REQUIRE_MEMORY_OR(NULL, total < INT32_MAX);
    }
    char *source = malloc(total + 1), *end = source;
    REQUIRE_MEMORY_OR(NULL, source);
    for (GLsizei i = 0; i < count; i++)
        end = mempcpy(end, string[i], string_length(string, length, i));
    *end = '\0';
    return source;
}

void shader_reset(struct shader_object *shader)
{
    free(shader->source);
    free(shader->module);
    glsl_unit_release(shader->unit);
    shader->source = NULL;
    shader->module = NULL;
    shader->unit = NULL;
}

void api_ShaderSource(struct context *ctx, GLuint shader, GLsizei count, const GLchar *const *string,
                      const GLint *length)
{
    struct shader_object *object = shader_object_find(ctx, shader);
    char *source = object ? shader_join_strings(ctx, count, string, length) : NULL;
    if (!source)
        return;
    if (object->module)
        shader_reset(object);
    free(object->source);
    object->source = source;
}

struct glsl_unit *shader_compile(struct context *ctx, const char *source, enum stage stage)
{
    struct glsl_unit *unit = glsl_compile(source, strlen(source), stage, &ctx->offer);
    if (unit && !glsl_unit_compiled(unit))
        api_message(ctx, GL_DEBUG_SOURCE_SHADER_COMPILER, GL_DEBUG_TYPE_ERROR, GL_DEBUG_SEVERITY_HIGH,
                    glsl_unit_log(unit));
    return unit;
}

void api_CompileShader(struct context *ctx, GLuint shader)
{
    struct shader_object *object = shader_object_find(ctx, shader);
    REQUIRE(!object || !object->module, GL_INVALID_OPERATION, "shader %u holds SPIR-V", shader);
    if (!object || !object->source)
        return;
    struct glsl_unit *unit = shader_compile(ctx, object->source, object->stage);
    REQUIRE_MEMORY(unit);
    glsl_unit_release(object->unit);
    object->unit = unit;
}

void api_GetShaderiv(struct context *ctx, GLuint shader, GLenum pname, GLint *params)
{
    const struct shader_object *object = shader_object_find(ctx, shader);
    if (!object)
        return;
    switch (pname) {
    case GL_SHADER_TYPE:
        *params = (GLint)stage_enums[object->stage].shader_type;
        break;
    case GL_DELETE_STATUS:
        *params = object->base.delete_pending;
        break;
    case GL_COMPILE_STATUS:
        *params = glsl_unit_compiled(object->unit);
        break;
    case GL_SPIR_V_BINARY:
        *params = object->module != NULL;
        break;
    case GL_COMPLETION_STATUS_KHR:
        *params = GL_TRUE;
        break;
    case GL_INFO_LOG_LENGTH:
        *params = program_text_size(glsl_unit_log(object->unit));
        break;
    case GL_SHADER_SOURCE_LENGTH:
        *params = object->source ? (GLint)strlen(object->source) + 1 : 0;
        break;
    default:
        api_bad_enum(ctx, "pname", pname);
    }
}

void api_GetShaderSource(struct context *ctx, GLuint shader, GLsizei bufSize, GLsizei *length, GLchar *source)
{
    REQUIRE(bufSize >= 0, GL_INVALID_VALUE, "bufSize %d is negative", bufSize);
    const struct shader_object *object = shader_object_find(ctx, shader);
    if (object)
        program_return_text(object->source ? object->source : "", "", bufSize, length, source);
}

/* Every precision is that of 32-bit floats and integers. */
void api_GetShaderPrecisionFormat(struct context *ctx, GLenum shadertype, GLenum precisiontype, GLint *range,
                                  GLint *precision)
{
    REQUIRE_ENUM(shadertype == GL_VERTEX_SHADER || shadertype == GL_FRAGMENT_SHADER, shadertype);
    REQUIRE_ENUM(precisiontype >= GL_LOW_FLOAT && precisiontype <= GL_HIGH_INT, precisiontype);
    bool is_float = precisiontype <= GL_HIGH_FLOAT;
    range[0] = is_float ? 127 : 31;
    range[1] = is_float ? 127 : 30;
    *precision = is_float ? 23 : 0;
}

void api_MaxShaderCompilerThreadsKHR(struct context *ctx, GLuint count)
{
    ctx->program.compiler_threads = count;
}

/* The compiler keeps nothing between calls. */
void api_ReleaseShaderCompiler(UNUSED struct context *ctx)
{
}
