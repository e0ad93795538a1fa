/* A program's interfaces: the lists of resources that every query goes through (OpenGL 4.6, section 7.3.1).
 */
#pragma once

#include "api/commands/program/program.h"

enum interface_kind {
    INTERFACE_UNIFORMS,
    INTERFACE_BUFFER_VARIABLES,
    INTERFACE_CAPTURES,
    INTERFACE_INPUTS,
    INTERFACE_OUTPUTS,
    INTERFACE_SUBROUTINES,
    INTERFACE_SUBROUTINE_UNIFORMS,
    INTERFACE_UNIFORM_BLOCKS, /* from here on, blocks */
    INTERFACE_STORAGE_BLOCKS,
    INTERFACE_COUNTER_BUFFERS,
    INTERFACE_FEEDBACK_BUFFERS,
};

/* Sets of kinds. */
enum {
    NAMELESS_INTERFACES = BIT(INTERFACE_COUNTER_BUFFERS) | BIT(INTERFACE_FEEDBACK_BUFFERS),
    BLOCK_INTERFACES = BIT(INTERFACE_UNIFORM_BLOCKS) | BIT(INTERFACE_STORAGE_BLOCKS) | NAMELESS_INTERFACES,
    NAMED_INTERFACES = BIT(INTERFACE_COUNTER_BUFFERS) - 1,
    END_INTERFACES = BIT(INTERFACE_INPUTS) | BIT(INTERFACE_OUTPUTS),
    LOCATED_INTERFACES = BIT(INTERFACE_UNIFORMS) | END_INTERFACES | BIT(INTERFACE_SUBROUTINE_UNIFORMS),
};

struct program_interface {
    const struct glsl_program *link;
    enum interface_kind kind;
    size_t count;
    union {
        const struct glsl_resource *variables;
        struct glsl_block *blocks;
    };
};

/* Takes the values of properties for as long as there is room. */
struct property_sink {
    GLint *values;
    size_t room, count;
};

/* `stage` matters only for subroutines and their uniforms. */
struct program_interface interface_of(const struct glsl_program *link, enum interface_kind kind,
                                      enum stage stage);
/* The inputs or the outputs, if it is that stage which has them. Otherwise the interface is empty. */
struct program_interface interface_of_end(const struct glsl_program *link, enum interface_kind kind,
                                          enum stage stage);

/* False after an error. */
bool interface_check_index(struct context *ctx, const struct program_interface *interface, GLuint index);
/* These give GL_INVALID_INDEX or -1 for a name that leads to nothing, as NULL does. */
GLuint interface_find_index(const struct program_interface *interface, const GLchar *name);
GLint interface_find_location(const struct program_interface *interface, const GLchar *name);
GLint interface_find_location_index(const struct program_interface *interface, const GLchar *name);
/* With the errors of glGetProgramResourceName. */
void interface_return_name(struct context *ctx, const struct program_interface *interface, GLuint index,
                           GLsizei size, GLsizei *length, GLchar *name);

/* The kinds of interface that have the property, or 0 if it is none. */
unsigned property_interfaces(GLenum property);
/* The interface must have the property. The second is for one with a single value. */
void property_write(const struct program_interface *interface, GLuint index, GLenum property,
                    struct property_sink *sink);
GLint property_value(const struct program_interface *interface, GLuint index, GLenum property);
/* The greatest value among the resources, or 0. */
GLint property_maximum(const struct program_interface *interface, GLenum property);

/* What follows the resource's own name in the name that the application sees. */
const char *interface_name_suffix(const struct program_interface *interface, GLuint index);
const char *interface_name_stem(const struct program_interface *interface, GLuint index);
