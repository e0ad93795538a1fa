/* Shader and program objects, which share one table of names (OpenGL 2.1, section 2.15). */
#pragma once

#include "api/base/names.h"
#include "glsl/glsl.h"

/* A deleted object keeps its name while it is attached or current. */
struct program_object {
    struct object object;
    atomic_uint uses; /* attachments or contexts, and one more until it is deleted */
    atomic_bool delete_pending;
};

struct shader_object {
    struct program_object base;
    enum stage stage;
    char *source;     /* or NULL */
    uint32_t *module; /* SPIR-V in place of the source, or NULL */
    size_t module_words;
    struct glsl_unit *unit; /* of the last compilation, or NULL */
};

struct program {
    struct program_object base;
    struct shader_object **shaders;
    size_t shader_count, shader_capacity;
    struct glsl_binding_list attributes, outputs;
    struct glsl_capture_list captures;
    bool binary_hint, separable;
    bool linked_binary_hint; /* what the hint was at the last link */

    /* The last link, and the last that succeeded, which stays in use. Each has a reference, or is NULL. */
    struct glsl_program *link, *executable;
    bool validated;
    const char *validation_log; /* or NULL */
};

/* `names` is the table that has the object. It loses its name there when its last use ends. */
void program_object_use(struct program_object *object);
void program_object_drop(struct name_table *names, struct program_object *object);
void program_object_delete(struct name_table *names, struct program_object *object);

/* Points `slot` at a program or at NULL, and moves a use. */
void program_assign(struct name_table *names, struct program **slot, struct program *program);

static inline GLuint program_name(const struct program *program)
{
    return program ? program->base.object.name : 0;
}

static inline bool program_is_linked(const struct program *program)
{
    return program->link && program->link->linked;
}

/* The last link. That of a program which has had none is empty, like one that has failed. */
static inline const struct glsl_program *program_last_link(const struct program *program)
{
    static const struct glsl_program empty;
    return program->link ? program->link : &empty;
}
