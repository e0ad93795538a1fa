/*
 * The queries that came before ARB_program_interface_query. OpenGL 4.6 defines each as one of that
 * extension's (sections 7.6, 7.7, 7.9, 11.1.1, 11.1.2.1 and 15.2.3), and so does this file.
 */
#include "api/commands/program/functions.h"
#include "api/commands/program/interface.h"

/* An older name for a property. A row of zeros ends a table. */
struct property_alias {
    GLenum pname, property;
};

static const struct property_alias uniform_aliases[] = {
    {GL_UNIFORM_TYPE, GL_TYPE},
    {GL_UNIFORM_SIZE, GL_ARRAY_SIZE},
    {GL_UNIFORM_NAME_LENGTH, GL_NAME_LENGTH},
    {GL_UNIFORM_BLOCK_INDEX, GL_BLOCK_INDEX},
    {GL_UNIFORM_OFFSET, GL_OFFSET},
    {GL_UNIFORM_ARRAY_STRIDE, GL_ARRAY_STRIDE},
    {GL_UNIFORM_MATRIX_STRIDE, GL_MATRIX_STRIDE},
    {GL_UNIFORM_IS_ROW_MAJOR, GL_IS_ROW_MAJOR},
    {GL_UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX, GL_ATOMIC_COUNTER_BUFFER_INDEX},
    {0},
};

#define REFERENCES(kind, stage)                                                       \
    {                                                                                 \
        GL_##kind##_REFERENCED_BY_##stage##_SHADER, GL_REFERENCED_BY_##stage##_SHADER \
    }
#define BLOCK_ALIASES(kind, variables, variable)                                                       \
    {GL_##kind##_BINDING, GL_BUFFER_BINDING}, {GL_##kind##_DATA_SIZE, GL_BUFFER_DATA_SIZE},            \
        {GL_##kind##_ACTIVE_##variables, GL_NUM_ACTIVE_VARIABLES},                                     \
        {GL_##kind##_ACTIVE_##variable##_INDICES, GL_ACTIVE_VARIABLES}, REFERENCES(kind, VERTEX),      \
        REFERENCES(kind, TESS_CONTROL), REFERENCES(kind, TESS_EVALUATION), REFERENCES(kind, GEOMETRY), \
        REFERENCES(kind, FRAGMENT), REFERENCES(kind, COMPUTE)

static const struct property_alias uniform_block_aliases[] = {
    BLOCK_ALIASES(UNIFORM_BLOCK, UNIFORMS, UNIFORM), {GL_UNIFORM_BLOCK_NAME_LENGTH, GL_NAME_LENGTH}, {0}};

static const struct property_alias counter_buffer_aliases[] = {
    BLOCK_ALIASES(ATOMIC_COUNTER_BUFFER, ATOMIC_COUNTERS, ATOMIC_COUNTER), {0}};

static const struct property_alias subroutine_uniform_aliases[] = {
    {GL_NUM_COMPATIBLE_SUBROUTINES, GL_NUM_COMPATIBLE_SUBROUTINES},
    {GL_COMPATIBLE_SUBROUTINES, GL_COMPATIBLE_SUBROUTINES},
    {GL_UNIFORM_SIZE, GL_ARRAY_SIZE},
    {GL_UNIFORM_NAME_LENGTH, GL_NAME_LENGTH},
    {0},
};

/* Writes the values that `pname` has for each of the indices. After an error it has written none. */
static void get_by_alias(struct context *ctx, struct program_interface interface, const GLuint *indices,
                         GLsizei count, const struct property_alias *alias, GLenum pname, GLint *params)
{
    for (GLsizei i = 0; i < count; i++)
        if (!interface_check_index(ctx, &interface, indices[i]))
            return;
    while (alias->pname && alias->pname != pname)
        alias++;
    REQUIRE_ENUM(alias->pname, pname);
    struct property_sink sink = {.values = params, .room = SIZE_MAX};
    for (GLsizei i = 0; i < count; i++)
        property_write(&interface, indices[i], alias->property, &sink);
}

void program_get_uniforms(struct context *ctx, const struct glsl_program *link, GLsizei uniformCount,
                          const GLuint *uniformIndices, GLenum pname, GLint *params)
{
    REQUIRE(uniformCount >= 0, GL_INVALID_VALUE, "uniformCount %d is negative", uniformCount);
    get_by_alias(ctx, interface_of(link, INTERFACE_UNIFORMS, 0), uniformIndices, uniformCount,
                 uniform_aliases, pname, params);
}

void program_get_uniform_block(struct context *ctx, const struct glsl_program *link, GLuint index,
                               GLenum pname, GLint *params)
{
    get_by_alias(ctx, interface_of(link, INTERFACE_UNIFORM_BLOCKS, 0), &index, 1, uniform_block_aliases,
                 pname, params);
}

void program_get_counter_buffer(struct context *ctx, const struct glsl_program *link, GLuint index,
                                GLenum pname, GLint *params)
{
    get_by_alias(ctx, interface_of(link, INTERFACE_COUNTER_BUFFERS, 0), &index, 1, counter_buffer_aliases,
                 pname, params);
}

void program_get_variable(struct context *ctx, const struct glsl_program *link, GLenum kind, GLuint index,
                          GLsizei bufSize, GLsizei *length, GLint *size, GLenum *type, GLchar *name)
{
    REQUIRE(bufSize >= 0, GL_INVALID_VALUE, "bufSize %d is negative", bufSize);
    struct program_interface interface =
        kind == GL_PROGRAM_INPUT
            ? interface_of_end(link, INTERFACE_INPUTS, STAGE_VERTEX)
            : interface_of(link, kind == GL_UNIFORM ? INTERFACE_UNIFORMS : INTERFACE_CAPTURES, 0);
    if (!interface_check_index(ctx, &interface, index))
        return;
    /* As in Mesa, an array of attributes has no suffix here. */
    program_return_text(interface_name_stem(&interface, index),
                        kind == GL_PROGRAM_INPUT ? "" : interface_name_suffix(&interface, index), bufSize,
                        length, name);
    if (size)
        *size = property_value(&interface, index, GL_ARRAY_SIZE);
    if (type)
        *type = (GLenum)property_value(&interface, index, GL_TYPE);
}

void program_get_uniform_indices(struct context *ctx, const struct glsl_program *link, GLsizei uniformCount,
                                 const GLchar *const *uniformNames, GLuint *uniformIndices)
{
    REQUIRE(uniformCount >= 0, GL_INVALID_VALUE, "uniformCount %d is negative", uniformCount);
    struct program_interface interface = interface_of(link, INTERFACE_UNIFORMS, 0);
    for (GLsizei i = 0; i < uniformCount; i++)
        uniformIndices[i] = interface_find_index(&interface, uniformNames[i]);
}

GLuint api_GetUniformBlockIndex(struct context *ctx, GLuint program, const GLchar *uniformBlockName)
{
    return api_GetProgramResourceIndex(ctx, program, GL_UNIFORM_BLOCK, uniformBlockName);
}

GLint api_GetUniformLocation(struct context *ctx, GLuint program, const GLchar *name)
{
    return api_GetProgramResourceLocation(ctx, program, GL_UNIFORM, name);
}

static GLint find_at_end(struct context *ctx, GLuint program, enum stage stage, const GLchar *name,
                         GLint (*find)(const struct program_interface *interface, const GLchar *name))
{
    const struct glsl_program *link = linked_program(ctx, program);
    if (!link)
        return -1;
    struct program_interface interface =
        interface_of_end(link, stage == STAGE_VERTEX ? INTERFACE_INPUTS : INTERFACE_OUTPUTS, stage);
    return find(&interface, name);
}

GLint api_GetAttribLocation(struct context *ctx, GLuint program, const GLchar *name)
{
    return find_at_end(ctx, program, STAGE_VERTEX, name, interface_find_location);
}

GLint api_GetFragDataLocation(struct context *ctx, GLuint program, const GLchar *name)
{
    return find_at_end(ctx, program, STAGE_FRAGMENT, name, interface_find_location);
}

GLint api_GetFragDataIndex(struct context *ctx, GLuint program, const GLchar *name)
{
    return find_at_end(ctx, program, STAGE_FRAGMENT, name, interface_find_location_index);
}

/* False after an error. A stage that the program lacks has no subroutines. */
static bool find_subroutines(struct context *ctx, GLuint program, GLenum shadertype, enum interface_kind kind,
                             struct program_interface *interface)
{
    enum stage stage;
    REQUIRE_ENUM_OR(false, shader_type_stage(ctx, shadertype, &stage), shadertype);
    const struct glsl_program *link = last_link(ctx, program);
    if (link)
        *interface = interface_of(link, kind, stage);
    return link;
}

GLuint api_GetSubroutineIndex(struct context *ctx, GLuint program, GLenum shadertype, const GLchar *name)
{
    struct program_interface interface;
    return find_subroutines(ctx, program, shadertype, INTERFACE_SUBROUTINES, &interface)
               ? interface_find_index(&interface, name)
               : GL_INVALID_INDEX;
}

GLint api_GetSubroutineUniformLocation(struct context *ctx, GLuint program, GLenum shadertype,
                                       const GLchar *name)
{
    struct program_interface interface;
    return find_subroutines(ctx, program, shadertype, INTERFACE_SUBROUTINE_UNIFORMS, &interface) &&
                   linked_program(ctx, program)
               ? interface_find_location(&interface, name)
               : -1;
}

void api_GetActiveSubroutineName(struct context *ctx, GLuint program, GLenum shadertype, GLuint index,
                                 GLsizei bufSize, GLsizei *length, GLchar *name)
{
    struct program_interface interface;
    if (find_subroutines(ctx, program, shadertype, INTERFACE_SUBROUTINES, &interface))
        interface_return_name(ctx, &interface, index, bufSize, length, name);
}

void api_GetActiveSubroutineUniformName(struct context *ctx, GLuint program, GLenum shadertype, GLuint index,
                                        GLsizei bufSize, GLsizei *length, GLchar *name)
{
    struct program_interface interface;
    if (find_subroutines(ctx, program, shadertype, INTERFACE_SUBROUTINE_UNIFORMS, &interface))
        interface_return_name(ctx, &interface, index, bufSize, length, name);
}

void api_GetActiveSubroutineUniformiv(struct context *ctx, GLuint program, GLenum shadertype, GLuint index,
                                      GLenum pname, GLint *values)
{
    struct program_interface interface;
    if (find_subroutines(ctx, program, shadertype, INTERFACE_SUBROUTINE_UNIFORMS, &interface))
        get_by_alias(ctx, interface, &index, 1, subroutine_uniform_aliases, pname, values);
}

void api_GetProgramStageiv(struct context *ctx, GLuint program, GLenum shadertype, GLenum pname,
                           GLint *values)
{
    enum stage stage;
    REQUIRE_ENUM(shader_type_stage(ctx, shadertype, &stage), shadertype);
    const struct glsl_program *link = last_link(ctx, program);
    if (!link)
        return;
    bool of_functions = pname == GL_ACTIVE_SUBROUTINES || pname == GL_ACTIVE_SUBROUTINE_MAX_LENGTH;
    struct program_interface interface =
        interface_of(link, of_functions ? INTERFACE_SUBROUTINES : INTERFACE_SUBROUTINE_UNIFORMS, stage);
    switch (pname) {
    case GL_ACTIVE_SUBROUTINES:
    case GL_ACTIVE_SUBROUTINE_UNIFORMS:
        *values = (GLint)interface.count;
        break;
    case GL_ACTIVE_SUBROUTINE_MAX_LENGTH:
    case GL_ACTIVE_SUBROUTINE_UNIFORM_MAX_LENGTH:
        *values = property_maximum(&interface, GL_NAME_LENGTH);
        break;
    case GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS:
        *values = link->stages[stage] ? (GLint)link->stages[stage]->subroutine_location_count : 0;
        break;
    default:
        api_bad_enum(ctx, "pname", pname);
    }
}
