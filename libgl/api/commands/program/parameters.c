/* glGetProgramiv and glProgramParameteri (OpenGL 4.6, sections 7.3 and 7.14). */
#include "api/commands/program/interface.h"

/* These count the resources of an interface, or measure their longest name. */
static const struct {
    GLenum count, longest_name;
    enum interface_kind kind;
} interface_parameters[] = {
    {GL_ACTIVE_UNIFORMS, GL_ACTIVE_UNIFORM_MAX_LENGTH, INTERFACE_UNIFORMS},
    {GL_ACTIVE_ATTRIBUTES, GL_ACTIVE_ATTRIBUTE_MAX_LENGTH, INTERFACE_INPUTS},
    {GL_ACTIVE_UNIFORM_BLOCKS, GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH, INTERFACE_UNIFORM_BLOCKS},
    {GL_TRANSFORM_FEEDBACK_VARYINGS, GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH, INTERFACE_CAPTURES},
    {GL_ACTIVE_ATOMIC_COUNTER_BUFFERS, GL_ACTIVE_ATOMIC_COUNTER_BUFFERS, INTERFACE_COUNTER_BUFFERS},
};

/* As in Mesa, glGetActiveAttrib gives an array no suffix. */
static GLint longest_attribute_name(const struct program_interface *attributes)
{
    size_t longest = 0;
    for (GLuint i = 0; i < attributes->count; i++)
        longest = MAX(longest, strlen(interface_name_stem(attributes, i)) + 1);
    return (GLint)longest;
}

/* These three return false for a name that is not theirs. */
static bool get_interface_parameter(const struct glsl_program *link, GLenum pname, GLint *params)
{
    for (size_t i = 0; i < ARRAY_SIZE(interface_parameters); i++) {
        if (pname != interface_parameters[i].count && pname != interface_parameters[i].longest_name)
            continue;
        enum interface_kind kind = interface_parameters[i].kind;
        struct program_interface interface = kind == INTERFACE_INPUTS
                                                 ? interface_of_end(link, kind, STAGE_VERTEX)
                                                 : interface_of(link, kind, 0);
        *params = pname == interface_parameters[i].count ? (GLint)interface.count
                  : kind == INTERFACE_INPUTS             ? longest_attribute_name(&interface)
                                                         : property_maximum(&interface, GL_NAME_LENGTH);
        /* ARB_gl_spirv counts the NUL of the empty names, even if there are none. */
        if (pname != interface_parameters[i].count && glsl_program_is_spirv(link))
            *params = 1;
        return true;
    }
    return false;
}

static bool get_object_parameter(const struct program *program, GLenum pname, GLint *params)
{
    switch (pname) {
    case GL_DELETE_STATUS:
        *params = program->base.delete_pending;
        return true;
    case GL_LINK_STATUS:
        *params = program_is_linked(program);
        return true;
    case GL_COMPLETION_STATUS_KHR:
        *params = GL_TRUE;
        return true;
    case GL_VALIDATE_STATUS:
        *params = program->validated;
        return true;
    case GL_INFO_LOG_LENGTH:
        *params = program_text_size(program_log(program));
        return true;
    case GL_ATTACHED_SHADERS:
        *params = (GLint)program->shader_count;
        return true;
    case GL_TRANSFORM_FEEDBACK_BUFFER_MODE:
        *params = program->captures.separate ? GL_SEPARATE_ATTRIBS : GL_INTERLEAVED_ATTRIBS;
        return true;
    case GL_PROGRAM_SEPARABLE:
        *params = program_last_link(program)->recipe.separable;
        return true;
    case GL_PROGRAM_BINARY_RETRIEVABLE_HINT:
        *params = program->linked_binary_hint;
        return true;
    case GL_PROGRAM_BINARY_LENGTH:
        *params = program_is_linked(program) ? (GLint)glsl_binary_save(program->link, NULL) : 0;
        return true;
    default:
        return false;
    }
}

/* Returns the stage's shader, or NULL after an error. */
static const struct shader *require_stage(struct context *ctx, const struct glsl_program *link,
                                          enum stage stage)
{
    REQUIRE_OR(NULL, link->stages[stage], GL_INVALID_OPERATION, "the program is not linked with a %s shader",
               stage_name(stage));
    return &link->stages[stage]->shader;
}

static bool get_stage_parameter(struct context *ctx, const struct glsl_program *link, GLenum pname,
                                GLint *params)
{
    static const GLint geometry_inputs[GEOMETRY_INPUT_COUNT] = {GL_POINTS, GL_LINES, GL_TRIANGLES,
                                                                GL_LINES_ADJACENCY, GL_TRIANGLES_ADJACENCY};
    static const GLint geometry_outputs[] = {GL_POINTS, GL_LINE_STRIP, GL_TRIANGLE_STRIP};
    static const GLint domains[] = {GL_TRIANGLES, GL_QUADS, GL_ISOLINES};
    static const GLint spacings[] = {GL_EQUAL, GL_FRACTIONAL_EVEN, GL_FRACTIONAL_ODD};
    const struct shader *shader;

/* A row is a name, the stage that the program must have for it, and its value. */
#define STAGE_PARAMETER(name, stage, value)             \
    case name:                                          \
        if ((shader = require_stage(ctx, link, stage))) \
            *params = (GLint)(value);                   \
        return true;

    switch (pname) {
        STAGE_PARAMETER(GL_TESS_CONTROL_OUTPUT_VERTICES, STAGE_TESS_CONTROL, shader->tessellation.vertices)
        STAGE_PARAMETER(GL_TESS_GEN_MODE, STAGE_TESS_EVALUATION, domains[shader->tessellation.domain])
        STAGE_PARAMETER(GL_TESS_GEN_SPACING, STAGE_TESS_EVALUATION, spacings[shader->tessellation.spacing])
        STAGE_PARAMETER(GL_TESS_GEN_VERTEX_ORDER, STAGE_TESS_EVALUATION,
                        shader->tessellation.clockwise ? GL_CW : GL_CCW)
        STAGE_PARAMETER(GL_TESS_GEN_POINT_MODE, STAGE_TESS_EVALUATION, shader->tessellation.point_mode)
        STAGE_PARAMETER(GL_GEOMETRY_INPUT_TYPE, STAGE_GEOMETRY, geometry_inputs[shader->geometry.input])
        STAGE_PARAMETER(GL_GEOMETRY_OUTPUT_TYPE, STAGE_GEOMETRY, geometry_outputs[shader->geometry.output])
        STAGE_PARAMETER(GL_GEOMETRY_VERTICES_OUT, STAGE_GEOMETRY, shader->geometry.max_vertices)
        STAGE_PARAMETER(GL_GEOMETRY_SHADER_INVOCATIONS, STAGE_GEOMETRY, shader->geometry.invocations)
    case GL_COMPUTE_WORK_GROUP_SIZE:
        if ((shader = require_stage(ctx, link, STAGE_COMPUTE)))
            memcpy(params, shader->group.size, sizeof(shader->group.size));
        return true;
    default:
        return false;
    }
#undef STAGE_PARAMETER
}

void api_GetProgramiv(struct context *ctx, GLuint program, GLenum pname, GLint *params)
{
    const struct program *object = program_find(ctx, program);
    if (!object)
        return;
    const struct glsl_program *link = program_last_link(object);
    REQUIRE_ENUM(get_object_parameter(object, pname, params) ||
                     get_interface_parameter(link, pname, params) ||
                     get_stage_parameter(ctx, link, pname, params),
                 pname);
}

void api_ProgramParameteri(struct context *ctx, GLuint program, GLenum pname, GLint value)
{
    struct program *object = program_find(ctx, program);
    if (!object)
        return;
    REQUIRE_ENUM(pname == GL_PROGRAM_BINARY_RETRIEVABLE_HINT || pname == GL_PROGRAM_SEPARABLE, pname);
    REQUIRE(value == GL_FALSE || value == GL_TRUE, GL_INVALID_VALUE, "value %d is not a boolean", value);
    *(pname == GL_PROGRAM_SEPARABLE ? &object->separable : &object->binary_hint) = value;
}
