/* Shader and program objects, which share one table of names (section 2.15). */
#pragma once

#include "api/state/context.h"

/* A deleted object keeps its name while it is attached or current. */
struct program_object {
    struct object object;
    atomic_uint uses; /* attachments or contexts, and one more until it is deleted */
    atomic_bool delete_pending;
};

struct shader_object {
    struct program_object base;
    enum stage stage;
    char *source;           /* or NULL */
    struct glsl_unit *unit; /* of the last compilation, or NULL */
};

struct program {
    struct program_object base;
    struct shader_object **shaders;
    size_t shader_count, shader_capacity;
    struct glsl_binding_list attributes, outputs;
    struct glsl_capture_list captures;
    bool binary_hint;

    /* The last link, and the last that succeeded, which stays in use. Each has a reference, or is NULL. */
    struct glsl_program *link, *executable;
    bool validated;
    const char *validation_log; /* or NULL */
};

/* Names a zeroed object from malloc. Frees it and returns 0 when memory runs out. */
GLuint program_object_add(struct context *ctx, struct program_object *object, GLenum type,
                          void (*destroy)(struct object *object));
/* `type` is GL_SHADER, GL_PROGRAM, or 0 for either. NULL after an error. */
void *program_object_find(struct context *ctx, GLuint name, GLenum type);
void program_object_use(struct program_object *object);
void program_object_drop(struct context *ctx, struct program_object *object);

static inline struct shader_object *shader_object_find(struct context *ctx, GLuint name)
{
    return program_object_find(ctx, name, GL_SHADER);
}

static inline struct program *program_find(struct context *ctx, GLuint name)
{
    return program_object_find(ctx, name, GL_PROGRAM);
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

/* The result of a successful last link, or NULL after an error. */
struct glsl_program *program_find_linked(struct context *ctx, GLuint name);
const char *program_log(const struct program *program);
/* Why the program cannot draw, or NULL. */
const char *program_sampler_conflict(const struct glsl_program *executable);

/* Makes room in the context for the uniforms of a program with blocks. False when memory runs out. */
bool program_reserve_bank(struct program_state *state, const struct glsl_program *executable);

/* The size of a text with its NUL, or 0 for an empty one. */
static inline GLint program_text_size(const char *text)
{
    return *text ? (GLint)strlen(text) + 1 : 0;
}

/* Returns `text` and then `suffix` as the glGet calls do: cut to `size`, and always terminated. */
void program_return_text(const char *text, const char *suffix, GLsizei size, GLsizei *length, GLchar *buffer);
