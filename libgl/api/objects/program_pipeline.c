#include "api/objects/program_pipeline.h"

#include <stdlib.h>

static void destroy_pipeline(struct object *object)
{
    struct program_pipeline *pipeline = (struct program_pipeline *)object;
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        program_assign(pipeline->programs, &pipeline->stages[i], NULL);
    program_assign(pipeline->programs, &pipeline->active, NULL);
    free(pipeline);
}

struct program_pipeline *program_pipeline_create(GLuint name, struct name_table *programs)
{
    struct program_pipeline *pipeline = calloc(1, sizeof(*pipeline));
    if (!pipeline)
        return NULL;
    object_init(&pipeline->object, GL_PROGRAM_PIPELINE, name, destroy_pipeline);
    pipeline->programs = programs;
    return pipeline;
}

/* A program may have been linked again without the stage. */
static const struct glsl_stage *stage_of(const struct program_pipeline *pipeline, enum stage stage)
{
    return pipeline->stages[stage] ? pipeline->stages[stage]->executable->stages[stage] : NULL;
}

/* `present` has a bit for each stage with a shader. A program's stages were linked to meet only each other.
 */
static const char *program_fault(const struct program_pipeline *pipeline, const struct program *program,
                                 unsigned present)
{
    unsigned own = program->executable->stage_set;
    if (!program->executable->recipe.separable)
        return "a program has been linked again, and is no longer separable";
    FOR_EACH_BIT(i, own)
        if (pipeline->stages[i] != program)
            return "a program is used for only some of its stages";
    FOR_EACH_BIT(i, present & ~own)
        if (own >> i && own & (BIT(i) - 1))
            return "a program lies between two stages of another";
    return NULL;
}

static const char *interface_fault(struct program_pipeline *pipeline, unsigned present)
{
    uint64_t ids[STAGE_COUNT] = {0};
    FOR_EACH_BIT(i, present)
        ids[i] = stage_of(pipeline, i)->shader.id;
    if (memcmp(ids, pipeline->matched, sizeof(ids)) == 0)
        return NULL;

    enum stage before = STAGE_COUNT;
    FOR_EACH_BIT(i, present) {
        const char *fault = before != STAGE_COUNT && pipeline->stages[before] != pipeline->stages[i]
                                ? glsl_interface_mismatch(stage_of(pipeline, before), stage_of(pipeline, i))
                                : NULL;
        if (fault)
            return fault;
        before = i;
    }
    memcpy(pipeline->matched, ids, sizeof(ids));
    return NULL;
}

/* These are the rules of OpenGL 4.6, section 11.1.3.11, and of OpenGL ES 3.2, section 11.1.3.11. */
const char *program_pipeline_fault(struct program_pipeline *pipeline, enum api api)
{
    unsigned present = 0;
    for (enum stage i = 0; i < STAGE_COUNT; i++)
        present |= stage_of(pipeline, i) ? BIT(i) : 0;
    if (!present)
        return "the pipeline is empty";
    FOR_EACH_BIT(i, present) {
        const char *fault = program_fault(pipeline, pipeline->stages[i], present);
        if (fault)
            return fault;
    }
    if (present & OPTIONAL_STAGES && !(present & BIT(STAGE_VERTEX)))
        return "a tessellation or geometry shader needs a vertex shader";
    if (api == API_DESKTOP)
        return NULL;
    if (__builtin_popcount(present & TESSELLATION_STAGES) == 1)
        return "one tessellation shader needs the other";
    return interface_fault(pipeline, present & GRAPHICS_STAGES);
}
