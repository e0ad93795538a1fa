/* This file keeps, in a linked program, a request that would make it again. */
#include "glsl/link/link.h"

/* The locations that the linker chose become bindings, since another release might choose others. */
static void keep_locations(struct linker *linker, const struct linked_stage *stage, enum role role,
                           unsigned first_place, struct glsl_binding_list *bindings)
{
    for (size_t i = 0; stage && i < stage->globals.count; i++) {
        const struct global *global = stage->globals.items[i];
        const struct variable *variable = &global->variable;
        if (global->role == role && global->place != NO_PLACE && !(variable->layout.given & LAYOUT_LOCATION))
            LIST_ADD(&linker->phase, *bindings,
                     (struct glsl_binding){phase_format(&linker->phase, "%s", variable->name),
                                           global->place - first_place, global->second_source});
    }
}

void link_keep_recipe(struct linker *linker)
{
    struct phase *phase = &linker->phase;
    const struct glsl_link_request *request = linker->request;
    struct glsl_link_request *recipe = &linker->program->recipe;
    recipe->offer = memcpy(PHASE_NEW(phase, struct offer), request->offer, sizeof(struct offer));
    recipe->separable = request->separable;
    keep_locations(linker, linker->stages[STAGE_VERTEX], ROLE_ATTRIBUTE, ATTRIBUTE_GENERIC,
                   &recipe->attributes);
    keep_locations(linker, linker->stages[STAGE_FRAGMENT], ROLE_FRAG_DATA, 0, &recipe->outputs);
    recipe->captures = request->captures;
    recipe->captures.names = PHASE_ARRAY(phase, char *, request->captures.count);
    for (size_t i = 0; i < request->captures.count; i++)
        recipe->captures.names[i] = phase_format(phase, "%s", request->captures.names[i]);

    /* The stages point into their units' trees. Nothing can fail once those are retained. */
    struct glsl_unit **units = PHASE_ARRAY(phase, struct glsl_unit *, request->unit_count);
    for (size_t i = 0; i < request->unit_count; i++) {
        units[i] = request->units[i];
        atomic_fetch_add(&units[i]->references, 1);
    }
    recipe->units = units;
    recipe->unit_count = request->unit_count;
}
