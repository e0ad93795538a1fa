/* Queries of a program, and of its uniforms, attributes and varyings (OpenGL 2.1, sections 2.15.3
 * and 6.1.14). */
#include "api/commands/program/program.h"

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
        [SAMPLER_BUFFER] = {KINDS(BUFFER)},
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

/* A `kind` of resource is the pname that counts them. */
static struct glsl_resource_list resources(const struct program *program, GLenum kind)
{
    const struct glsl_program *link = program_last_link(program);
    return kind == GL_ACTIVE_UNIFORMS     ? link->uniforms
           : kind == GL_ACTIVE_ATTRIBUTES ? link->attributes
                                          : link->captures;
}

/* A captured varying keeps the name that the application gave. As in Mesa, an attribute has no suffix either.
 */
static const char *name_suffix(const struct glsl_resource *resource, GLenum kind)
{
    return resource->length && kind == GL_ACTIVE_UNIFORMS ? "[0]" : "";
}

static GLint name_size(const struct glsl_resource *resource, GLenum kind)
{
    return (GLint)(strlen(resource->name) + strlen(name_suffix(resource, kind)) + 1);
}

static GLint longest_name(const struct program *program, GLenum kind)
{
    struct glsl_resource_list list = resources(program, kind);
    GLint longest = 0;
    for (size_t i = 0; i < list.count; i++)
        longest = MAX(longest, name_size(&list.items[i], kind));
    return longest;
}

static GLint longest_block_name(const struct glsl_block_list *blocks)
{
    size_t longest = 0;
    for (size_t i = 0; i < blocks->count; i++)
        longest = MAX(longest, strlen(blocks->items[i].name) + 1);
    return (GLint)longest;
}

enum { UNKNOWN_PNAME = -1 };

/* Those that OpenGL ES 2.0 lacks. */
static GLint later_parameter(const struct context *ctx, const struct program *program, GLenum pname)
{
    switch (pname) {
    case GL_ACTIVE_UNIFORM_BLOCKS:
        return (GLint)program_last_link(program)->blocks.count;
    case GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH:
        return longest_block_name(&program_last_link(program)->blocks);
    case GL_TRANSFORM_FEEDBACK_VARYINGS:
        return (GLint)resources(program, pname).count;
    case GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH:
        return longest_name(program, GL_TRANSFORM_FEEDBACK_VARYINGS);
    case GL_TRANSFORM_FEEDBACK_BUFFER_MODE:
        return program->captures.separate ? GL_SEPARATE_ATTRIBS : GL_INTERLEAVED_ATTRIBS;
    case GL_PROGRAM_BINARY_RETRIEVABLE_HINT:
        return ctx->offer.has.ES_3_0 ? program->binary_hint : UNKNOWN_PNAME;
    case GL_PROGRAM_BINARY_LENGTH:
        return ctx->offer.has.ES_3_0 ? 0 : UNKNOWN_PNAME;
    default:
        return UNKNOWN_PNAME;
    }
}

static GLint program_parameter(const struct context *ctx, const struct program *program, GLenum pname)
{
    switch (pname) {
    case GL_DELETE_STATUS:
        return program->base.delete_pending;
    case GL_LINK_STATUS:
        return program_is_linked(program);
    case GL_VALIDATE_STATUS:
        return program->validated;
    case GL_INFO_LOG_LENGTH:
        return program_text_size(program_log(program));
    case GL_ATTACHED_SHADERS:
        return (GLint)program->shader_count;
    case GL_ACTIVE_UNIFORMS:
    case GL_ACTIVE_ATTRIBUTES:
        return (GLint)resources(program, pname).count;
    case GL_ACTIVE_UNIFORM_MAX_LENGTH:
        return longest_name(program, GL_ACTIVE_UNIFORMS);
    case GL_ACTIVE_ATTRIBUTE_MAX_LENGTH:
        return longest_name(program, GL_ACTIVE_ATTRIBUTES);
    default:
        return offer_is_early_es(&ctx->offer) ? UNKNOWN_PNAME : later_parameter(ctx, program, pname);
    }
}

static void get_geometry_parameter(struct context *ctx, const struct program *program, GLenum pname,
                                   GLint *params)
{
    static const GLenum inputs[GEOMETRY_INPUT_COUNT] = {GL_POINTS, GL_LINES, GL_TRIANGLES, GL_LINES_ADJACENCY,
                                                        GL_TRIANGLES_ADJACENCY};
    static const GLenum outputs[] = {GL_POINTS, GL_LINE_STRIP, GL_TRIANGLE_STRIP};
    const struct glsl_stage *stage = program_last_link(program)->stages[STAGE_GEOMETRY];
    REQUIRE(stage, GL_INVALID_OPERATION, "the program is not linked with a geometry shader");
    const struct geometry_shape *shape = &stage->shader.geometry;
    *params = (GLint)(pname == GL_GEOMETRY_INPUT_TYPE    ? inputs[shape->input]
                      : pname == GL_GEOMETRY_OUTPUT_TYPE ? outputs[shape->output]
                                                         : shape->max_vertices);
}

void api_GetProgramiv(struct context *ctx, GLuint program, GLenum pname, GLint *params)
{
    const struct program *object = program_find(ctx, program);
    if (!object)
        return;
    if (ctx->offer.has.GL_3_2 && pname >= GL_GEOMETRY_VERTICES_OUT && pname <= GL_GEOMETRY_OUTPUT_TYPE) {
        get_geometry_parameter(ctx, object, pname, params);
        return;
    }
    GLint value = program_parameter(ctx, object, pname);
    REQUIRE_ENUM(value != UNKNOWN_PNAME, pname);
    *params = value;
}

void api_GetResource(struct context *ctx, GLuint program, GLenum kind, GLuint index, GLsizei bufSize,
                     GLsizei *length, GLint *size, GLenum *type, GLchar *name)
{
    REQUIRE(bufSize >= 0, GL_INVALID_VALUE, "bufSize %d is negative", bufSize);
    const struct program *object = program_find(ctx, program);
    if (!object)
        return;
    struct glsl_resource_list list = resources(object, kind);
    REQUIRE(index < list.count, GL_INVALID_VALUE, "index %u is not below the count of %zu", index,
            list.count);
    const struct glsl_resource *resource = &list.items[index];
    program_return_text(resource->name, name_suffix(resource, kind), bufSize, length, name);
    if (size)
        *size = (GLint)MAX(resource->length, 1);
    if (type)
        *type = gl_type(resource->type);
}

static GLint uniform_parameter(const struct glsl_resource *uniform, GLenum pname)
{
    const struct glsl_member *member = uniform->member;
    switch (pname) {
    case GL_UNIFORM_TYPE:
        return (GLint)gl_type(uniform->type);
    case GL_UNIFORM_SIZE:
        return (GLint)MAX(uniform->length, 1);
    case GL_UNIFORM_NAME_LENGTH:
        return name_size(uniform, GL_ACTIVE_UNIFORMS);
    case GL_UNIFORM_BLOCK_INDEX:
        return member ? (GLint)member->block : -1;
    case GL_UNIFORM_OFFSET:
        return member ? (GLint)member->offset * 4 : -1;
    case GL_UNIFORM_ARRAY_STRIDE:
        return member ? (GLint)member->array_stride * 4 : -1;
    case GL_UNIFORM_MATRIX_STRIDE:
        return member ? (GLint)member->matrix_stride * 4 : -1;
    default:
        return member && member->row_major;
    }
}

void api_GetActiveUniformsiv(struct context *ctx, GLuint program, GLsizei uniformCount,
                             const GLuint *uniformIndices, GLenum pname, GLint *params)
{
    REQUIRE(uniformCount >= 0, GL_INVALID_VALUE, "uniformCount %d is negative", uniformCount);
    const struct program *object = program_find(ctx, program);
    if (!object)
        return;
    struct glsl_resource_list list = program_last_link(object)->uniforms;
    for (GLsizei i = 0; i < uniformCount; i++)
        REQUIRE(uniformIndices[i] < list.count, GL_INVALID_VALUE, "index %u is not below the count of %zu",
                uniformIndices[i], list.count);
    REQUIRE_ENUM(pname >= GL_UNIFORM_TYPE && pname <= GL_UNIFORM_IS_ROW_MAJOR, pname);
    for (GLsizei i = 0; i < uniformCount; i++)
        params[i] = uniform_parameter(&list.items[uniformIndices[i]], pname);
}

/* The resource that `name` names, and which element of it. NULL if there is none. */
static const struct glsl_resource *find_resource(struct glsl_resource_list list, const GLchar *name,
                                                 uint32_t *element)
{
    for (size_t i = 0; name && i < list.count; i++) {
        const struct glsl_resource *resource = &list.items[i];
        if (resource->name[0] != name[0])
            continue;
        size_t length = strlen(resource->name);
        if (strncmp(name, resource->name, length) != 0)
            continue;
        const char *rest = name + length;
        *element = *rest ? glsl_read_subscript(&rest) : 0;
        if (!name[length] || (!*rest && *element < resource->length))
            return resource;
    }
    return NULL;
}

void api_GetUniformIndices(struct context *ctx, GLuint program, GLsizei uniformCount,
                           const GLchar *const *uniformNames, GLuint *uniformIndices)
{
    REQUIRE(uniformCount >= 0, GL_INVALID_VALUE, "uniformCount %d is negative", uniformCount);
    const struct program *object = program_find(ctx, program);
    if (!object)
        return;
    struct glsl_resource_list list = program_last_link(object)->uniforms;
    for (GLsizei i = 0; i < uniformCount; i++) {
        uint32_t element;
        const struct glsl_resource *uniform = find_resource(list, uniformNames[i], &element);
        uniformIndices[i] = uniform && !element ? (GLuint)(uniform - list.items) : GL_INVALID_INDEX;
    }
}

/* Each column of an attribute has a location of its own. */
static GLint find_location(struct glsl_resource_list list, const GLchar *name, bool by_columns)
{
    uint32_t element;
    const struct glsl_resource *resource = find_resource(list, name, &element);
    if (!resource || resource->location < 0)
        return -1;
    return resource->location + (GLint)element * (by_columns ? resource->type->columns : 1);
}

GLint api_GetUniformLocation(struct context *ctx, GLuint program, const GLchar *name)
{
    const struct glsl_program *link = program_find_linked(ctx, program);
    return link ? find_location(link->uniforms, name, false) : -1;
}

GLint api_GetAttribLocation(struct context *ctx, GLuint program, const GLchar *name)
{
    const struct glsl_program *link = program_find_linked(ctx, program);
    return link ? find_location(link->attributes, name, true) : -1;
}

GLint api_GetFragDataLocation(struct context *ctx, GLuint program, const GLchar *name)
{
    const struct glsl_program *link = program_find_linked(ctx, program);
    return link ? find_location(link->outputs, name, false) : -1;
}

GLint api_GetFragDataIndex(struct context *ctx, GLuint program, const GLchar *name)
{
    const struct glsl_program *link = program_find_linked(ctx, program);
    uint32_t element;
    const struct glsl_resource *output = link ? find_resource(link->outputs, name, &element) : NULL;
    return output ? output->second_source : -1;
}
