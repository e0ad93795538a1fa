/* What the commands for shaders and programs share. */
#pragma once

#include "api/objects/program.h"
#include "api/state/context.h"

/* The enums that the API has for a stage. */
struct stage_enums {
    GLenum shader_type, references_block;
};

extern const struct stage_enums stage_enums[STAGE_COUNT];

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

/* The result of a successful last link, or NULL after an error. */
struct glsl_program *program_find_linked(struct context *ctx, GLuint name);
const char *program_log(const struct program *program);

/* The size of a text with its NUL, or 0 for an empty one. */
static inline GLint program_text_size(const char *text)
{
    return *text ? (GLint)strlen(text) + 1 : 0;
}

/* Returns `text` and then `suffix` as the glGet calls do: cut to `size`, and always terminated. */
void program_return_text(const char *text, const char *suffix, GLsizei size, GLsizei *length, GLchar *buffer);
