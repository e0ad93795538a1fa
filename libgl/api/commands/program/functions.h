/* The functions over programs and pipelines that commands.txt makes commands of, and their finders. */
#pragma once

#include "api/objects/program.h"
#include "api/state/context.h"

static ALWAYS_INLINE const struct glsl_program *program_in_use(struct context *ctx)
{
    const struct program *program = ctx->program.current;
    if (UNLIKELY(!program) && ctx->program.pipeline)
        program = ctx->program.pipeline->active;
    REQUIRE_OR(NULL, program && program->link->linked, GL_INVALID_OPERATION, "no linked program is in use");
    return program->link;
}

/* That of a program which has had none is empty. The second also raises an error unless the link succeeded.
 */
const struct glsl_program *last_link(struct context *ctx, GLuint name);
const struct glsl_program *linked_program(struct context *ctx, GLuint name);
/* Makes the object, if its name has only been generated. */
struct program_pipeline *named_pipeline(struct context *ctx, GLuint name);

/* What a command's name says of its values. Each is one word, so that all arguments of these calls fit in
 * registers. */
struct uniform_vector {
    uint8_t base; /* enum glsl_base */
    uint8_t size;
};

struct uniform_matrix {
    uint8_t base;
    uint8_t columns, rows;
    bool transposed;
};

void program_set_uniform(struct context *ctx, const struct glsl_program *link, GLint location, GLsizei count,
                         struct uniform_vector given, const void *values);
void program_set_matrix(struct context *ctx, const struct glsl_program *link, GLint location, GLsizei count,
                        struct uniform_matrix given, const void *values);

/* resources.c */
void program_get_interface(struct context *ctx, const struct glsl_program *link, GLenum programInterface,
                           GLenum pname, GLint *params);
void program_get_resource_name(struct context *ctx, const struct glsl_program *link, GLenum programInterface,
                               GLuint index, GLsizei bufSize, GLsizei *length, GLchar *name);
void program_get_resource(struct context *ctx, const struct glsl_program *link, GLenum programInterface,
                          GLuint index, GLsizei propCount, const GLenum *props, GLsizei count,
                          GLsizei *length, GLint *params);
void program_bind_block(struct context *ctx, const struct glsl_program *link, GLenum kind, GLuint index,
                        GLuint binding);

/* introspection.c */
void program_get_uniforms(struct context *ctx, const struct glsl_program *link, GLsizei uniformCount,
                          const GLuint *uniformIndices, GLenum pname, GLint *params);
void program_get_uniform_block(struct context *ctx, const struct glsl_program *link, GLuint index,
                               GLenum pname, GLint *params);
void program_get_counter_buffer(struct context *ctx, const struct glsl_program *link, GLuint index,
                                GLenum pname, GLint *params);
void program_get_variable(struct context *ctx, const struct glsl_program *link, GLenum kind, GLuint index,
                          GLsizei bufSize, GLsizei *length, GLint *size, GLenum *type, GLchar *name);
void program_get_uniform_indices(struct context *ctx, const struct glsl_program *link, GLsizei uniformCount,
                                 const GLchar *const *uniformNames, GLuint *uniformIndices);

/* pipeline.c */
void pipeline_use_stages(struct context *ctx, struct program_pipeline *pipeline, GLbitfield stages,
                         GLuint program);
void pipeline_set_active(struct context *ctx, struct program_pipeline *pipeline, GLuint program);
void pipeline_validate(struct context *ctx, struct program_pipeline *pipeline);
void pipeline_get(struct context *ctx, const struct program_pipeline *pipeline, GLenum pname, GLint *params);
