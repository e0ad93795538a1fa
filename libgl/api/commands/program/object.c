/* What shaders and programs have in common: names, deletion, and the calls of ARB_shader_objects. */
#include "api/commands/program/program.h"

#include <stdlib.h>

GLuint program_object_add(struct context *ctx, struct program_object *object, GLenum type,
                          void (*destroy)(struct object *object))
{
    object_init(&object->object, type, 0, destroy);
    atomic_init(&object->uses, 1);
    if (names_insert(&ctx->shared->programs, &object->object))
        return object->object.name;
    object_release(&object->object);
    api_out_of_memory(ctx);
    return 0;
}

void *program_object_find(struct context *ctx, GLuint name, GLenum type)
{
    struct object *object = names_find(&ctx->shared->programs, name);
    REQUIRE_OR(NULL, object, GL_INVALID_VALUE, "%u names no shader or program", name);
    REQUIRE_OR(NULL, !type || object->type == type, GL_INVALID_OPERATION, "%u is not a %s", name,
               type == GL_SHADER ? "shader" : "program");
    return object;
}

void api_DeleteProgramObject(struct context *ctx, GLuint name, GLenum type)
{
    struct program_object *object = name ? program_object_find(ctx, name, type) : NULL;
    if (object)
        program_object_delete(&ctx->shared->programs, object);
}

static bool has_type(struct context *ctx, GLuint name, GLenum type)
{
    const struct object *object = names_find(&ctx->shared->programs, name);
    return object && object->type == type;
}

GLboolean api_IsShader(struct context *ctx, GLuint shader)
{
    return has_type(ctx, shader, GL_SHADER);
}

GLboolean api_IsProgram(struct context *ctx, GLuint program)
{
    return has_type(ctx, program, GL_PROGRAM);
}

void program_return_text(const char *text, const char *suffix, GLsizei size, GLsizei *length, GLchar *buffer)
{
    size_t written = 0;
    if (size > 0 && buffer) {
        written = strnlen(text, size - 1);
        size_t more = strnlen(suffix, size - 1 - written);
        memcpy(buffer, text, written);
        memcpy(buffer + written, suffix, more);
        written += more;
        buffer[written] = '\0';
    }
    if (length)
        *length = (GLsizei)written;
}

void api_GetInfoLog(struct context *ctx, GLuint name, GLenum type, GLsizei size, GLsizei *length, GLchar *log)
{
    REQUIRE(size >= 0, GL_INVALID_VALUE, "bufSize %d is negative", size);
    const struct object *object = program_object_find(ctx, name, type);
    if (!object)
        return;
    const char *text = object->type == GL_PROGRAM
                           ? program_log((const struct program *)object)
                           : glsl_unit_log(((const struct shader_object *)object)->unit);
    program_return_text(text, "", size, length, log);
}

/* False after an error. */
static bool get_object_parameter(struct context *ctx, GLuint name, GLenum pname, GLint *value)
{
    const struct object *object = program_object_find(ctx, name, 0);
    if (!object)
        return false;
    *value = -1;
    if (pname == GL_OBJECT_TYPE_ARB)
        *value = object->type == GL_PROGRAM ? GL_PROGRAM_OBJECT_ARB : GL_SHADER_OBJECT_ARB;
    else if (object->type == GL_PROGRAM)
        api_GetProgramiv(ctx, name, pname, value);
    else
        api_GetShaderiv(ctx, name, pname, value);
    return *value >= 0;
}

void api_GetObjectParameterivARB(struct context *ctx, GLhandleARB obj, GLenum pname, GLint *params)
{
    GLint value;
    if (get_object_parameter(ctx, obj, pname, &value))
        *params = value;
}

void api_GetObjectParameterfvARB(struct context *ctx, GLhandleARB obj, GLenum pname, GLfloat *params)
{
    GLint value;
    if (get_object_parameter(ctx, obj, pname, &value))
        *params = (GLfloat)value;
}

GLhandleARB api_GetHandleARB(struct context *ctx, GLenum pname)
{
    REQUIRE_ENUM_OR(0, pname == GL_PROGRAM_OBJECT_ARB, pname);
    return program_name(ctx->program.current);
}
