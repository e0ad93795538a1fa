#include "api/objects/transform_feedback.h"

#include <stdlib.h>

_Static_assert((int)GLSL_MAX_FEEDBACK_BUFFERS <= (int)MAX_STREAM_BUFFERS, "the core has too few buffers");

void transform_feedback_begin(struct transform_feedback *feedback, struct glsl_program *program, GLenum mode)
{
    glsl_program_retain(program);
    atomic_fetch_add(&program->active_feedbacks, 1);
    feedback->program = program;
    feedback->mode = mode;
    feedback->vertices = 0;
}

void transform_feedback_end(struct transform_feedback *feedback)
{
    if (feedback->program)
        atomic_fetch_sub(&feedback->program->active_feedbacks, 1);
    glsl_program_release(feedback->program);
    feedback->program = NULL;
    feedback->paused = false;
}

static void destroy_feedback(struct object *object)
{
    struct transform_feedback *feedback = CONTAINER_OF(object, struct transform_feedback, object);
    transform_feedback_end(feedback);
    for (size_t i = 0; i < ARRAY_SIZE(feedback->buffers); i++)
        object_release((struct object *)feedback->buffers[i].buffer);
    free(feedback);
}

struct transform_feedback *transform_feedback_create(GLuint name)
{
    struct transform_feedback *feedback = calloc(1, sizeof(*feedback));
    if (feedback)
        object_init(&feedback->object, GL_TRANSFORM_FEEDBACK, name, destroy_feedback);
    return feedback;
}

bool transform_feedback_locked(const struct transform_feedback *feedback)
{
    for (unsigned i = 0; i < feedback->program->feedback.buffer_count; i++) {
        if (feedback->buffers[i].buffer && buffer_locked(feedback->buffers[i].buffer))
            return true;
    }
    return false;
}

uint64_t transform_feedback_room(const struct transform_feedback *feedback,
                                 enum primitive_class primitive_class)
{
    const struct glsl_feedback *layout = &feedback->program->feedback;
    uint64_t vertices = UINT64_MAX;
    for (unsigned i = 0; i < layout->buffer_count; i++)
        vertices =
            MIN(vertices, buffer_range_bytes(&feedback->buffers[i]) / sizeof(float) / layout->words[i]);
    return (vertices - MIN(vertices, feedback->vertices)) / class_vertex_count(primitive_class);
}

static size_t next_offset(const struct transform_feedback *feedback, unsigned buffer)
{
    return feedback->buffers[buffer].offset +
           feedback->vertices * feedback->program->feedback.words[buffer] * sizeof(float);
}

struct stream_output transform_feedback_output(const struct transform_feedback *feedback,
                                               enum primitive_class primitive_class)
{
    const struct glsl_feedback *layout = &feedback->program->feedback;
    struct stream_output output = {.buffer_count = layout->buffer_count,
                                   .primitives = transform_feedback_room(feedback, primitive_class)};
    for (unsigned i = 0; output.primitives && i < layout->buffer_count; i++)
        output.buffers[i] = (struct stream_buffer){feedback->buffers[i].buffer->storage,
                                                   next_offset(feedback, i), layout->words[i]};
    return output;
}

void transform_feedback_advance(struct transform_feedback *feedback, uint64_t vertices)
{
    feedback->vertices += vertices;
    for (unsigned i = 0; i < feedback->program->feedback.buffer_count; i++)
        buffer_note_written(feedback->buffers[i].buffer, next_offset(feedback, i));
}
