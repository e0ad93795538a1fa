/* Transform feedback (OpenGL ES 3.0, section 2.15, and EXT_transform_feedback). */
#pragma once

#include "api/objects/buffer.h"
#include "glsl/glsl.h"

struct transform_feedback {
    struct object object;
    struct buffer_range buffers[GLSL_MAX_FEEDBACK_BUFFERS];

    /* These mean something only while it is active. */
    struct glsl_program *program; /* with a reference; NULL when it is not active */
    bool paused;
    GLenum mode;
    uint64_t vertices; /* written so far */
};

/* NULL when memory runs out. */
struct transform_feedback *transform_feedback_create(GLuint name);
void transform_feedback_deactivate(struct transform_feedback *feedback);

static inline bool transform_feedback_records(const struct transform_feedback *feedback)
{
    return feedback->program && !feedback->paused;
}

/* The rest is for a context whose bound object records. Each check raises its error. */
bool transform_feedback_check_class(struct context *ctx);
/* What OpenGL ES asks of an array draw beyond that. */
bool transform_feedback_check_es(struct context *ctx, GLenum mode, GLsizei count, GLsizei instances);

/* Records a draw for which the pipeline is ready, and leaves it ready. False to skip the draw. */
bool transform_feedback_record(struct context *ctx, const struct draw_call *call);
