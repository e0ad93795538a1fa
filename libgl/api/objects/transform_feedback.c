#include "api/objects/transform_feedback.h"

#include <stdlib.h>

void transform_feedback_begin(struct transform_feedback *feedback, struct glsl_program *program, GLenum mode)
{
    glsl_program_retain(program);
    atomic_fetch_add(&program->active_feedbacks, 1);
    feedback->program = program;
    feedback->mode = mode;
    memset(feedback->vertices, 0, sizeof(feedback->vertices));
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
    FOR_EACH_BIT(i, feedback->program->feedback.buffers) {
        if (feedback->buffers[i].buffer && buffer_locked(feedback->buffers[i].buffer))
            return true;
    }
    return false;
}

unsigned transform_feedback_streams(const struct transform_feedback *feedback)
{
    unsigned streams = 0;
    FOR_EACH_BIT(i, feedback->program->feedback.buffers)
        streams |= BIT(feedback->program->feedback.layouts[i].stream);
    return streams;
}

/* How many more vertices of a stream all its buffers hold. It has a buffer. */
static uint64_t room_left(const struct transform_feedback *feedback, unsigned stream)
{
    uint64_t vertices = UINT64_MAX;
    FOR_EACH_BIT(i, feedback->program->feedback.buffers) {
        const struct stream_layout *layout = &feedback->program->feedback.layouts[i];
        if (layout->stream == stream)
            vertices =
                MIN(vertices, buffer_range_bytes(&feedback->buffers[i]) / sizeof(float) / layout->stride);
    }
    return vertices - MIN(vertices, feedback->vertices[stream]);
}

static size_t next_offset(const struct transform_feedback *feedback, unsigned buffer)
{
    const struct stream_layout *layout = &feedback->program->feedback.layouts[buffer];
    return feedback->buffers[buffer].offset +
           feedback->vertices[layout->stream] * layout->stride * sizeof(float);
}

struct stream_output transform_feedback_output(const struct transform_feedback *feedback,
                                               enum primitive_class primitive_class)
{
    struct stream_output output = {0};
    FOR_EACH_BIT(stream, transform_feedback_streams(feedback))
        output.primitives[stream] = room_left(feedback, stream) / class_vertex_count(primitive_class);
    FOR_EACH_BIT(i, feedback->program->feedback.buffers) {
        const struct stream_layout *layout = &feedback->program->feedback.layouts[i];
        if (output.primitives[layout->stream])
            output.buffers[output.buffer_count++] = (struct stream_buffer){
                feedback->buffers[i].buffer->storage, next_offset(feedback, i), *layout};
    }
    return output;
}

void transform_feedback_advance(struct transform_feedback *feedback, unsigned stream, uint64_t vertices)
{
    feedback->vertices[stream] += vertices;
    FOR_EACH_BIT(i, feedback->program->feedback.buffers) {
        if (feedback->program->feedback.layouts[i].stream == stream)
            buffer_note_written(feedback->buffers[i].buffer, next_offset(feedback, i));
    }
}
