/* The commands of ARB_program_interface_query (OpenGL 4.6, section 7.3.1.1). */
#include "api/commands/program/functions.h"
#include "api/commands/program/interface.h"

/* False for an enum that names no interface of the context. */
static bool find_kind(const struct context *ctx, GLenum name, enum interface_kind *kind, enum stage *stage)
{
    static const GLenum names[] = {
        [INTERFACE_UNIFORMS] = GL_UNIFORM,
        [INTERFACE_BUFFER_VARIABLES] = GL_BUFFER_VARIABLE,
        [INTERFACE_CAPTURES] = GL_TRANSFORM_FEEDBACK_VARYING,
        [INTERFACE_INPUTS] = GL_PROGRAM_INPUT,
        [INTERFACE_OUTPUTS] = GL_PROGRAM_OUTPUT,
        [INTERFACE_UNIFORM_BLOCKS] = GL_UNIFORM_BLOCK,
        [INTERFACE_STORAGE_BLOCKS] = GL_SHADER_STORAGE_BLOCK,
        [INTERFACE_COUNTER_BUFFERS] = GL_ATOMIC_COUNTER_BUFFER,
        [INTERFACE_FEEDBACK_BUFFERS] = GL_TRANSFORM_FEEDBACK_BUFFER,
    };
    FOR_EACH_BIT(i, offer_stages(&ctx->offer)) {
        *stage = i;
        *kind = name == stage_enums[i].subroutines ? INTERFACE_SUBROUTINES : INTERFACE_SUBROUTINE_UNIFORMS;
        if (name == stage_enums[i].subroutines || name == stage_enums[i].subroutine_uniforms)
            return true;
    }
    for (*kind = 0; *kind < ARRAY_SIZE(names); ++*kind)
        if (name && name == names[*kind])
            return *kind != INTERFACE_FEEDBACK_BUFFERS ||
                   enum_exists(ctx, GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE);
    return false;
}

/* `allowed` is a set of kinds. False after an error. */
static bool find_interface(struct context *ctx, const struct glsl_program *link, GLenum programInterface,
                           unsigned allowed, struct program_interface *interface)
{
    enum interface_kind kind;
    enum stage stage = STAGE_VERTEX;
    REQUIRE_ENUM_OR(false, find_kind(ctx, programInterface, &kind, &stage) && allowed & BIT(kind),
                    programInterface);
    *interface = interface_of(link, kind, stage);
    return true;
}

void program_get_interface(struct context *ctx, const struct glsl_program *link, GLenum programInterface,
                           GLenum pname, GLint *params)
{
    struct program_interface interface;
    if (!find_interface(ctx, link, programInterface, ~0u, &interface))
        return;
    REQUIRE(params, GL_INVALID_OPERATION, "params is NULL");
    if (pname == GL_ACTIVE_RESOURCES) {
        *params = (GLint)interface.count;
        return;
    }
    GLenum property = pname == GL_MAX_NAME_LENGTH                  ? GL_NAME_LENGTH
                      : pname == GL_MAX_NUM_ACTIVE_VARIABLES       ? GL_NUM_ACTIVE_VARIABLES
                      : pname == GL_MAX_NUM_COMPATIBLE_SUBROUTINES ? GL_NUM_COMPATIBLE_SUBROUTINES
                                                                   : GL_NONE;
    REQUIRE_ENUM(property, pname);
    REQUIRE(property_interfaces(property) & BIT(interface.kind), GL_INVALID_OPERATION,
            "the interface's resources have no such property");
    *params = property_maximum(&interface, property);
}

GLuint api_GetProgramResourceIndex(struct context *ctx, GLuint program, GLenum programInterface,
                                   const GLchar *name)
{
    const struct glsl_program *link = last_link(ctx, program);
    struct program_interface interface;
    return link && find_interface(ctx, link, programInterface, NAMED_INTERFACES, &interface)
               ? interface_find_index(&interface, name)
               : GL_INVALID_INDEX;
}

void program_get_resource_name(struct context *ctx, const struct glsl_program *link, GLenum programInterface,
                               GLuint index, GLsizei bufSize, GLsizei *length, GLchar *name)
{
    struct program_interface interface;
    if (find_interface(ctx, link, programInterface, NAMED_INTERFACES, &interface))
        interface_return_name(ctx, &interface, index, bufSize, length, name);
}

void program_get_resource(struct context *ctx, const struct glsl_program *link, GLenum programInterface,
                          GLuint index, GLsizei propCount, const GLenum *props, GLsizei count,
                          GLsizei *length, GLint *params)
{
    struct program_interface interface;
    REQUIRE(propCount > 0 && props, GL_INVALID_VALUE, "propCount %d is not positive, or props is NULL",
            propCount);
    REQUIRE(count >= 0, GL_INVALID_VALUE, "count %d is negative", count);
    if (!find_interface(ctx, link, programInterface, ~0u, &interface) ||
        !interface_check_index(ctx, &interface, index))
        return;
    for (GLsizei i = 0; i < propCount; i++) {
        REQUIRE_ENUM(enum_exists(ctx, props[i]) && property_interfaces(props[i]), props[i]);
        REQUIRE(property_interfaces(props[i]) & BIT(interface.kind), GL_INVALID_OPERATION,
                "the interface's resources lack props[%d]", i);
    }
    struct property_sink sink = {.values = params, .room = params ? count : 0};
    for (GLsizei i = 0; i < propCount; i++)
        property_write(&interface, index, props[i], &sink);
    if (length)
        *length = (GLsizei)sink.count;
}

GLint api_GetProgramResourceLocation(struct context *ctx, GLuint program, GLenum programInterface,
                                     const GLchar *name)
{
    const struct glsl_program *link = linked_program(ctx, program);
    struct program_interface interface;
    return link && find_interface(ctx, link, programInterface, LOCATED_INTERFACES, &interface)
               ? interface_find_location(&interface, name)
               : -1;
}

GLint api_GetProgramResourceLocationIndex(struct context *ctx, GLuint program, GLenum programInterface,
                                          const GLchar *name)
{
    const struct glsl_program *link = linked_program(ctx, program);
    struct program_interface interface;
    return link && find_interface(ctx, link, programInterface, BIT(INTERFACE_OUTPUTS), &interface)
               ? interface_find_location_index(&interface, name)
               : -1;
}

/* Uniform and storage blocks can be moved to other binding points (sections 7.6.3 and 7.8). */
void program_bind_block(struct context *ctx, const struct glsl_program *link, GLenum kind, GLuint index,
                        GLuint binding)
{
    bool uniform = kind == GL_UNIFORM_BLOCK;
    struct program_interface interface =
        interface_of(link, uniform ? INTERFACE_UNIFORM_BLOCKS : INTERFACE_STORAGE_BLOCKS, 0);
    if (!interface_check_index(ctx, &interface, index))
        return;
    REQUIRE(binding <
                (uniform ? ARRAY_SIZE(ctx->vertex.uniform_buffers) : ARRAY_SIZE(ctx->vertex.storage_buffers)),
            GL_INVALID_VALUE, "there is no binding point %u", binding);
    interface.blocks[index].binding = binding;
}

_Static_assert((int)GLSL_MAX_BLOCK_BINDINGS == (int)MAX_UNIFORM_BUFFER_BINDINGS &&
                   STAGE_COUNT * GLSL_MAX_STORAGE_BLOCKS == MAX_STORAGE_BUFFER_BINDINGS,
               "a layout may name any binding point");
