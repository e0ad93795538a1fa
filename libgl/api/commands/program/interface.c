/* Finding a program's resources, and their names (OpenGL 4.6, section 7.3.1.1). */
#include "api/commands/program/interface.h"

static struct glsl_resource_list variables_of(const struct glsl_program *link, enum interface_kind kind,
                                              enum stage stage)
{
    switch (kind) {
    case INTERFACE_UNIFORMS:
        return link->uniforms;
    case INTERFACE_BUFFER_VARIABLES:
        return link->buffer_variables;
    case INTERFACE_CAPTURES:
        return link->captures;
    case INTERFACE_INPUTS:
        return link->inputs;
    case INTERFACE_OUTPUTS:
        return link->outputs;
    default:
        if (!link->stages[stage])
            return (struct glsl_resource_list){0};
        return kind == INTERFACE_SUBROUTINES ? link->stages[stage]->subroutines
                                             : link->stages[stage]->subroutine_uniforms;
    }
}

static struct glsl_block_list blocks_of(const struct glsl_program *link, enum interface_kind kind)
{
    return kind == INTERFACE_UNIFORM_BLOCKS    ? link->blocks
           : kind == INTERFACE_STORAGE_BLOCKS  ? link->storage_blocks
           : kind == INTERFACE_COUNTER_BUFFERS ? link->counter_buffers
                                               : link->feedback_buffers;
}

struct program_interface interface_of(const struct glsl_program *link, enum interface_kind kind,
                                      enum stage stage)
{
    if (BIT(kind) & BLOCK_INTERFACES) {
        struct glsl_block_list list = blocks_of(link, kind);
        return (struct program_interface){link, kind, list.count, .blocks = list.items};
    }
    struct glsl_resource_list list = variables_of(link, kind, stage);
    return (struct program_interface){link, kind, list.count, .variables = list.items};
}

struct program_interface interface_of_end(const struct glsl_program *link, enum interface_kind kind,
                                          enum stage stage)
{
    struct program_interface interface = interface_of(link, kind, stage);
    if (!link->stages[stage])
        interface.count = 0;
    return interface;
}

const char *interface_name_stem(const struct program_interface *interface, GLuint index)
{
    const char *name = BIT(interface->kind) & BLOCK_INTERFACES ? interface->blocks[index].name
                                                               : interface->variables[index].name;
    return name ? name : "";
}

static bool is_array(const struct glsl_resource *variable)
{
    return variable->length || variable->unsized;
}

/* A captured varying keeps the name that the application gave, and a resource from SPIR-V has none. */
const char *interface_name_suffix(const struct program_interface *interface, GLuint index)
{
    bool plain = BIT(interface->kind) & (BLOCK_INTERFACES | BIT(INTERFACE_CAPTURES)) ||
                 !is_array(&interface->variables[index]);
    return plain || !*interface_name_stem(interface, index) ? "" : "[0]";
}

bool interface_check_index(struct context *ctx, const struct program_interface *interface, GLuint index)
{
    REQUIRE_OR(false, index < interface->count, GL_INVALID_VALUE, "index %u is not below the count of %zu",
               index, interface->count);
    return true;
}

void interface_return_name(struct context *ctx, const struct program_interface *interface, GLuint index,
                           GLsizei size, GLsizei *length, GLchar *name)
{
    REQUIRE(size >= 0, GL_INVALID_VALUE, "bufSize %d is negative", size);
    if (interface_check_index(ctx, interface, index))
        program_return_text(interface_name_stem(interface, index), interface_name_suffix(interface, index),
                            size, length, name);
}

/* Tells whether `name` is the resource or one of its elements, and which. The last "[0]" may be left out. */
static bool names_part(const struct program_interface *interface, GLuint index, const GLchar *name,
                       uint32_t *element)
{
    const char *stem = interface_name_stem(interface, index);
    if (*stem != *name)
        return false;
    while (*stem && *stem == *name)
        stem++, name++;
    *element = 0;
    if (!*name)
        return !*stem || (interface->kind != INTERFACE_CAPTURES &&
                          !*interface_name_suffix(interface, index) && strcmp(stem, "[0]") == 0);
    if (*stem || !*interface_name_suffix(interface, index))
        return false;
    *element = glsl_read_subscript(&name);
    return !*name && *element < MAX(interface->variables[index].length, 1);
}

static GLuint find(const struct program_interface *interface, const GLchar *name, uint32_t *element)
{
    for (GLuint i = 0; name && *name && i < interface->count; i++)
        if (names_part(interface, i, name, element))
            return i;
    return GL_INVALID_INDEX;
}

GLuint interface_find_index(const struct program_interface *interface, const GLchar *name)
{
    uint32_t element;
    GLuint index = find(interface, name, &element);
    /* gl_NextBuffer and gl_SkipComponents are listed, but may be there many times. */
    if (index == GL_INVALID_INDEX || element ||
        (interface->kind == INTERFACE_CAPTURES && property_value(interface, index, GL_TYPE) == GL_NONE))
        return GL_INVALID_INDEX;
    return index;
}

GLint interface_find_location(const struct program_interface *interface, const GLchar *name)
{
    uint32_t element;
    GLuint index = find(interface, name, &element);
    if (index == GL_INVALID_INDEX || interface->variables[index].location < 0)
        return -1;
    const struct glsl_resource *variable = &interface->variables[index];
    return variable->location +
           (GLint)element * (BIT(interface->kind) & END_INTERFACES ? variable->location_stride : 1);
}

GLint interface_find_location_index(const struct program_interface *interface, const GLchar *name)
{
    uint32_t element;
    GLuint index = find(interface, name, &element);
    return index == GL_INVALID_INDEX ? -1 : property_value(interface, index, GL_LOCATION_INDEX);
}
