/* This file links what only a compute stage has: its local size and its shared variables. */
#include "glsl/link/link.h"

void link_compute(struct linker *linker, struct linked_stage *stage)
{
    struct group_shape *shape = &stage->base.shader.group;
    LINK_CHECK(linker->program->stage_set == BIT(STAGE_COMPUTE),
               "a compute shader cannot be linked with shaders of other stages");
    for (size_t i = 0; i < stage->units.count; i++) {
        const uint32_t *size = stage->units.items[i].unit->local_size;
        if (!*size)
            continue;
        LINK_CHECK(!*shape->size || memcmp(shape->size, size, sizeof(shape->size)) == 0,
                   "compute shaders disagree on the local size");
        memcpy(shape->size, size, sizeof(shape->size));
    }
    LINK_CHECK(*shape->size, "compute shader does not declare its local size");
}

void link_shared_variables(struct linker *linker, struct linked_stage *stage)
{
    uint64_t words = 0;
    for (size_t i = 0; i < stage->globals.count; i++) {
        struct global *global = stage->globals.items[i];
        if (global->variable.storage != STORAGE_SHARED)
            continue;
        struct glsl_placement *placement = PHASE_NEW(&linker->phase, struct glsl_placement);
        *placement = placement_of(&linker->phase, global->variable.type, PACKING_DENSE, false);
        global->variable.placement = placement;
        global->place = (int32_t)MIN(words, MAX_SHARED_WORDS);
        words += global->active_stages ? global->size : 0;
    }
    LINK_LIMIT(words, MAX_SHARED_WORDS, "words of shared variables in the %s shader",
               stage_name(stage->stage));
    stage->base.shader.group.shared_words = words;
}
