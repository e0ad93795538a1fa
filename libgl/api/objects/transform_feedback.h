/* Transform feedback (OpenGL ES 3.0, section 2.15, and EXT_transform_feedback). */
#pragma once

#include "api/objects/buffer.h"
#include "glsl/glsl.h"

struct transform_feedback {
    struct object object;
    struct buffer_range buffers[GLSL_MAX_FEEDBACK_BUFFERS];

    bool has_ended;
    uint64_t ended_vertices[MAX_VERTEX_STREAMS]; /* how many it had written when it last ended */

    /* These mean something only while it is active. */
    struct glsl_program *program; /* with a reference; NULL when it is not active */
    bool paused;
    GLenum mode;
    uint64_t vertices[MAX_VERTEX_STREAMS]; /* written so far */
};

/* NULL when memory runs out. */
struct transform_feedback *transform_feedback_create(GLuint name);

static inline bool transform_feedback_records(const struct transform_feedback *feedback)
{
    return feedback->program && !feedback->paused;
}

void transform_feedback_begin(struct transform_feedback *feedback, struct glsl_program *program, GLenum mode);
void transform_feedback_end(struct transform_feedback *feedback);

/* The rest is for an active object. */

/* Whether a mapping keeps it out of one of its buffers. */
bool transform_feedback_locked(const struct transform_feedback *feedback);
/* A bit for each vertex stream that goes to some buffer. */
unsigned transform_feedback_streams(const struct transform_feedback *feedback);
/* The place for as many more primitives of a class as the buffers hold, which may be none. */
struct stream_output transform_feedback_output(const struct transform_feedback *feedback,
                                               enum primitive_class primitive_class);
/* Moves past vertices that a draw has put there. There is at least one. */
void transform_feedback_advance(struct transform_feedback *feedback, unsigned stream, uint64_t vertices);
