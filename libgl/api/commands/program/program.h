/* What the commands for shaders and programs share. */
#pragma once

#include "api/objects/program.h"
#include "api/state/context.h"

/* The enums that the API has for a stage. */
struct stage_enums {
    GLenum shader_type;
    GLbitfield bit;
    GLenum references, subroutines, subroutine_uniforms;
};

extern const struct stage_enums stage_enums[STAGE_COUNT];

/* False for a type that no stage of the context has. */
bool shader_type_stage(const struct context *ctx, GLenum type, enum stage *stage);

/* Takes away its source or its module, and what was compiled from that. */
void shader_reset(struct shader_object *shader);
/* The text of glShaderSource, from malloc. NULL after an error. */
char *shader_join_strings(struct context *ctx, GLsizei count, const GLchar *const *string,
                          const GLint *length);
/* glsl_compile(), with a debug message if it fails. */
struct glsl_unit *shader_compile(struct context *ctx, const char *source, enum stage stage);

/* Names a zeroed object from malloc. Frees it and returns 0 when memory runs out. */
GLuint program_object_add(struct context *ctx, struct program_object *object, GLenum type,
                          void (*destroy)(struct object *object));
/* `type` is GL_SHADER, GL_PROGRAM, or 0 for either. NULL after an error. */
void *program_object_find(struct context *ctx, GLuint name, GLenum type);

static inline struct shader_object *shader_object_find(struct context *ctx, GLuint name)
{
    return program_object_find(ctx, name, GL_SHADER);
}

static inline struct program *program_find(struct context *ctx, GLuint name)
{
    return program_object_find(ctx, name, GL_PROGRAM);
}

/* NULL after an error, which it also is if transform feedback uses the program. */
struct program *program_find_relinkable(struct context *ctx, GLuint name);
/* Takes over a new link, which is NULL if memory ran out. */
void program_take_link(struct context *ctx, struct program *program, struct glsl_program *link);
void program_set_captures(struct context *ctx, struct program *program, const char *const *names,
                          size_t count, bool separate);
const char *program_log(const struct program *program);

/* The size of a text with its NUL, or 0 for an empty one. */
static inline GLint program_text_size(const char *text)
{
    return *text ? (GLint)strlen(text) + 1 : 0;
}

/* Returns `text` and then `suffix` as the glGet calls do: cut to `size`, and always terminated. */
void program_return_text(const char *text, const char *suffix, GLsizei size, GLsizei *length, GLchar *buffer);
