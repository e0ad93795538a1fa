/* The functions over linked programs that commands.txt makes commands of, and their finder. */
#pragma once

#include "api/objects/program.h"
#include "api/state/context.h"

static ALWAYS_INLINE const struct glsl_program *program_in_use(struct context *ctx)
{
    const struct program *program = ctx->program.current;
    REQUIRE_OR(NULL, program && program->link->linked, GL_INVALID_OPERATION, "no linked program is in use");
    return program->link;
}

/* What a command's name says of its values. Each is one word, so that all arguments of these calls fit in
 * registers. */
struct uniform_vector {
    uint8_t base; /* enum glsl_base */
    uint8_t size;
};

struct uniform_matrix {
    uint8_t columns, rows;
    bool transposed;
};

void program_set_uniform(struct context *ctx, const struct glsl_program *link, GLint location, GLsizei count,
                         struct uniform_vector given, const void *values);
void program_set_matrix(struct context *ctx, const struct glsl_program *link, GLint location, GLsizei count,
                        struct uniform_matrix given, const GLfloat *values);
