/* This file gives the fragment stage's outputs their draw buffers (OpenGL 3.0, section 3.9.2). */
#include "glsl/link/link.h"

/*
 * GLSL ES 3.00 (section 4.3.8.2) has rules for all declared outputs. Elsewhere only the written ones count.
 */
static bool is_color_output(const struct linker *linker, const struct global *global)
{
    return global->variable.storage == STORAGE_OUTPUT && !global->variable.builtin &&
           (global->variable.assigned || linker->es_version == 300);
}

static unsigned place_output(struct linker *linker, struct global *global, int chosen, unsigned taken)
{
    const struct variable *variable = &global->variable;
    unsigned count = MIN(global->size / type_without_arrays(variable->type)->size, MAX_COLOR_BUFFERS + 1);
    LINK_CHECK(!(variable->layout & LAYOUT_SECOND_SOURCE), "output `%s' needs dual-source blending",
               variable->name);
    unsigned bits = BIT(count) - 1, location = MAX(chosen, 0);
    while (chosen == NO_PLACE && taken >> location & bits)
        location++;
    global->place = (int32_t)location;
    LINK_REQUIRE_OR(taken, location + count <= MAX_COLOR_BUFFERS && !(taken >> location & bits),
                    "output `%s' does not fit beside the others within the %u draw buffers", variable->name,
                    MAX_COLOR_BUFFERS);
    LIST_ADD(&linker->phase, linker->program->outputs,
             (struct glsl_resource){.name = variable->name,
                                    .type = type_without_arrays(variable->type),
                                    .length = type_is_array(variable->type) ? count : 0,
                                    .location = global->place});
    return taken | bits << location;
}

/* Outputs with a location go first. This returns a bit for each draw buffer that is taken. */
static unsigned place_outputs(struct linker *linker, const struct linked_stage *stage)
{
    unsigned taken = 0;
    for (unsigned pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < stage->globals.count; i++) {
            struct global *global = stage->globals.items[i];
            if (!is_color_output(linker, global) || global->place != NO_PLACE)
                continue;
            int chosen = link_chosen_location(&linker->request->outputs, &global->variable);
            if (pass && taken && linker->es_version == 300)
                phase_warning(&linker->phase, NULL, "output `%s' needs a location, as there are several",
                              global->variable.name);
            if (pass || chosen != NO_PLACE)
                taken = place_output(linker, global, chosen, taken);
        }
    }
    return taken;
}

void link_fragment_outputs(struct linker *linker, struct linked_stage *stage)
{
    bool has_own = place_outputs(linker, stage);
    LINK_CHECK(
        link_stage_writes(stage, ROLE_FRAG_COLOR) + link_stage_writes(stage, ROLE_FRAG_DATA) + has_own < 2,
        "fragment shader writes to more than one of `gl_FragColor', `gl_FragData' and its own outputs");
    stage->base.shader.writes_depth = link_stage_writes(stage, ROLE_FRAG_DEPTH);
    stage->base.shader.writes_stencil = link_stage_writes(stage, ROLE_FRAG_STENCIL);
}
