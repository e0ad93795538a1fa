#include "api/objects/transform_feedback.h"

#include <stdlib.h>

void transform_feedback_deactivate(struct transform_feedback *feedback)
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
    transform_feedback_deactivate(feedback);
    buffer_ranges_unbind(feedback->buffers, ARRAY_SIZE(feedback->buffers), NULL);
    free(feedback);
}

struct transform_feedback *transform_feedback_create(GLuint name)
{
    struct transform_feedback *feedback = calloc(1, sizeof(*feedback));
    if (feedback)
        object_init(&feedback->object, GL_TRANSFORM_FEEDBACK, name, destroy_feedback);
    return feedback;
}
