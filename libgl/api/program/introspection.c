/* Queries of a program and of its active uniforms and attributes (sections 2.15.3 and 6.1.14). */
#include "api/program/object.h"

static GLenum gl_type(const struct glsl_type *type)
{
    static const GLenum vectors[][4] = {
        [GLSL_FLOAT] = {GL_FLOAT, GL_FLOAT_VEC2, GL_FLOAT_VEC3, GL_FLOAT_VEC4},
        [GLSL_INT] = {GL_INT, GL_INT_VEC2, GL_INT_VEC3, GL_INT_VEC4},
        [GLSL_UINT] = {GL_UNSIGNED_INT, GL_UNSIGNED_INT_VEC2, GL_UNSIGNED_INT_VEC3, GL_UNSIGNED_INT_VEC4},
        [GLSL_BOOL] = {GL_BOOL, GL_BOOL_VEC2, GL_BOOL_VEC3, GL_BOOL_VEC4},
    };
    static const GLenum matrices[3][3] = {
        {GL_FLOAT_MAT2, GL_FLOAT_MAT2x3, GL_FLOAT_MAT2x4},
        {GL_FLOAT_MAT3x2, GL_FLOAT_MAT3, GL_FLOAT_MAT3x4},
        {GL_FLOAT_MAT4x2, GL_FLOAT_MAT4x3, GL_FLOAT_MAT4},
    };
    enum { SHADOW = GLSL_UINT + 1 };
#define KINDS(shape) GL_SAMPLER_##shape, GL_INT_SAMPLER_##shape, GL_UNSIGNED_INT_SAMPLER_##shape
    static const GLenum samplers[][SHADOW + 1] = {
        [SAMPLER_1D] = {KINDS(1D), GL_SAMPLER_1D_SHADOW},
        [SAMPLER_2D] = {KINDS(2D), GL_SAMPLER_2D_SHADOW},
        [SAMPLER_3D] = {KINDS(3D)},
        [SAMPLER_CUBE] = {KINDS(CUBE), GL_SAMPLER_CUBE_SHADOW},
        [SAMPLER_RECTANGLE] = {KINDS(2D_RECT), GL_SAMPLER_2D_RECT_SHADOW},
        [SAMPLER_MULTISAMPLE] = {KINDS(2D_MULTISAMPLE)},
        [SAMPLER_MULTISAMPLE_ARRAY] = {KINDS(2D_MULTISAMPLE_ARRAY)},
        [SAMPLER_1D_ARRAY] = {KINDS(1D_ARRAY), GL_SAMPLER_1D_ARRAY_SHADOW},
        [SAMPLER_2D_ARRAY] = {KINDS(2D_ARRAY), GL_SAMPLER_2D_ARRAY_SHADOW},
        [SAMPLER_CUBE_ARRAY] = {KINDS(CUBE_MAP_ARRAY), GL_SAMPLER_CUBE_MAP_ARRAY_SHADOW},
    };
#undef KINDS
    if (type->base == GLSL_SAMPLER)
        return samplers[type->target][type->shadow ? SHADOW : type->sampled];
    return type_is_matrix(type) ? matrices[type->columns - 2][type->rows - 2]
                                : vectors[type->base][type->rows - 1];
}

static const char *name_suffix(const struct glsl_resource *resource)
{
    return resource->length ? "[0]" : "";
}

static struct glsl_resource_list resources(const struct program *program, bool uniforms)
{
    if (!program->link)
        return (struct glsl_resource_list){0};
    return uniforms ? program->link->uniforms : program->link->attributes;
}

static GLint longest_name(struct glsl_resource_list list)
{
    size_t longest = 0;
    for (size_t i = 0; i < list.count; i++) {
        size_t size = strlen(list.items[i].name) + strlen(name_suffix(&list.items[i])) + 1;
        longest = MAX(longest, size);
    }
    return (GLint)longest;
}

void api_GetProgramiv(struct context *ctx, GLuint program, GLenum pname, GLint *params)
{
    const struct program *object = program_find(ctx, program);
    if (!object)
        return;
    switch (pname) {
    case GL_DELETE_STATUS:
        *params = object->base.delete_pending;
        break;
    case GL_LINK_STATUS:
        *params = program_is_linked(object);
        break;
    case GL_VALIDATE_STATUS:
        *params = object->validated;
        break;
    case GL_INFO_LOG_LENGTH:
        *params = program_log_size(program_log(object));
        break;
    case GL_ATTACHED_SHADERS:
        *params = (GLint)object->shader_count;
        break;
    case GL_ACTIVE_UNIFORMS:
    case GL_ACTIVE_ATTRIBUTES:
        *params = (GLint)resources(object, pname == GL_ACTIVE_UNIFORMS).count;
        break;
    case GL_ACTIVE_UNIFORM_MAX_LENGTH:
    case GL_ACTIVE_ATTRIBUTE_MAX_LENGTH:
        *params = longest_name(resources(object, pname == GL_ACTIVE_UNIFORM_MAX_LENGTH));
        break;
    default:
        api_bad_enum(ctx, "pname", pname);
    }
}

void api_GetActiveResource(struct context *ctx, GLuint program, GLboolean uniform, GLuint index,
                           GLsizei bufSize, GLsizei *length, GLint *size, GLenum *type, GLchar *name)
{
    REQUIRE(bufSize >= 0, GL_INVALID_VALUE, "bufSize %d is negative", bufSize);
    const struct program *object = program_find(ctx, program);
    if (!object)
        return;
    struct glsl_resource_list list = resources(object, uniform);
    REQUIRE(index < list.count, GL_INVALID_VALUE, "index %u is not below the count of %zu", index,
            list.count);
    const struct glsl_resource *resource = &list.items[index];
    program_return_text(resource->name, name_suffix(resource), bufSize, length, name);
    if (size)
        *size = (GLint)MAX(resource->length, 1);
    if (type)
        *type = gl_type(resource->type);
}

/* The number in "[N]", which has no leading zeros and ends the text. Else UINT32_MAX. */
static uint32_t parse_subscript(const char *text)
{
    size_t digits = *text == '[' ? strspn(text + 1, "0123456789") : 0;
    if (!digits || digits > 9 || strcmp(text + 1 + digits, "]") != 0 || (text[1] == '0' && digits > 1))
        return UINT32_MAX;
    uint32_t value = 0;
    for (size_t i = 1; i <= digits; i++)
        value = value * 10 + (text[i] - '0');
    return value;
}

static GLint find_location(struct glsl_resource_list list, const GLchar *name)
{
    for (size_t i = 0; name && i < list.count; i++) {
        const struct glsl_resource *resource = &list.items[i];
        if (resource->location < 0 || resource->name[0] != name[0])
            continue;
        size_t length = strlen(resource->name);
        if (strncmp(name, resource->name, length) != 0)
            continue;
        if (!name[length])
            return resource->location;
        uint32_t element = parse_subscript(name + length);
        if (element < resource->length)
            return resource->location + (GLint)element;
    }
    return -1;
}

GLint api_GetUniformLocation(struct context *ctx, GLuint program, const GLchar *name)
{
    const struct glsl_program *link = program_find_linked(ctx, program);
    return link ? find_location(link->uniforms, name) : -1;
}

GLint api_GetAttribLocation(struct context *ctx, GLuint program, const GLchar *name)
{
    const struct glsl_program *link = program_find_linked(ctx, program);
    return link ? find_location(link->attributes, name) : -1;
}

GLint api_GetFragDataLocation(struct context *ctx, GLuint program, const GLchar *name)
{
    const struct glsl_program *link = program_find_linked(ctx, program);
    return link ? find_location(link->outputs, name) : -1;
}
