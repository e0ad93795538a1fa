/* This file gives the fragment stage's outputs their draw buffers (OpenGL 3.0, section 3.9.2). */
#include "glsl/link/link.h"

/*
 * GLSL ES 3.00 (section 4.3.8.2) has rules for all declared outputs. Elsewhere only the written ones count.
 */
static bool is_color_output(const struct linker *linker, const struct global *global)
{
    return global->variable.storage == STORAGE_OUTPUT && !global->variable.builtin &&
           (global->variable.assigned || linker->es_version >= 300);
}

static uint32_t buffer_count(const struct global *output)
{
    return output->size / type_without_arrays(output->variable.type)->size;
}

static unsigned component_bits(const struct variable *output)
{
    return (BIT(type_without_arrays(output->type)->rows) - 1) << output->layout.component;
}

/* Outputs of one base type may share a draw buffer, if their layouts give them different components. */
static bool collides(const struct global *a, const struct global *b)
{
    const struct variable *x = &a->variable, *y = &b->variable;
    if (a->second_source != b->second_source || (uint32_t)a->place >= b->place + buffer_count(b) ||
        (uint32_t)b->place >= a->place + buffer_count(a))
        return false;
    return component_bits(x) & component_bits(y) ||
           type_without_arrays(x->type)->base != type_without_arrays(y->type)->base;
}

static bool has_room(const struct linker *linker, const struct global *output)
{
    const struct linked_stage *stage = linker->stages[STAGE_FRAGMENT];
    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct global *other = stage->globals.items[i];
        if (other != output && is_color_output(linker, other) && other->place != NO_PLACE &&
            collides(output, other))
            return false;
    }
    return true;
}

/* `taken` has a bit for each draw buffer, for the first and for the second source of blending. */
static void place_output(struct linker *linker, struct global *global, struct choice chosen,
                         unsigned taken[2])
{
    const struct variable *variable = &global->variable;
    unsigned limit = chosen.second_source ? MAX_DUAL_SOURCE_BUFFERS : MAX_COLOR_BUFFERS;
    unsigned count = MIN(buffer_count(global), limit + 1);
    unsigned bits = BIT(count) - 1, location = MAX(chosen.location, 0);
    taken += chosen.second_source;
    while (chosen.location == NO_PLACE && *taken >> location & bits)
        location++;
    global->place = (int32_t)location;
    global->second_source = chosen.second_source;
    LINK_REQUIRE(!chosen.second_source || offer_has_dual_source(linker->request->offer),
                 "output `%s' needs dual-source blending", variable->name);
    LINK_REQUIRE(location + count <= limit && (!(*taken >> location & bits) || has_room(linker, global)),
                 "output `%s' does not fit beside the others within the %u draw buffers", variable->name,
                 limit);
    *taken |= bits << location;
}

/* Outputs with a location go first. This returns whether any is written. */
static bool place_outputs(struct linker *linker, const struct linked_stage *stage)
{
    unsigned taken[2] = {0};
    bool written = false;
    for (unsigned pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < stage->globals.count; i++) {
            struct global *global = stage->globals.items[i];
            if (!is_color_output(linker, global) || global->place != NO_PLACE)
                continue;
            written |= global->variable.assigned;
            struct choice chosen = link_choice(&linker->request->outputs, &global->variable);
            if (pass && taken[0] && linker->es_version >= 300)
                phase_warning(&linker->phase, NULL, "output `%s' needs a location, as there are several",
                              global->variable.name);
            if (pass || chosen.location != NO_PLACE)
                place_output(linker, global, chosen, taken);
        }
    }
    return written;
}

/* OpenGL 4.6, section 14.3.1.1: any mention of a sample's own values has each sample shaded by itself. */
static void note_samples_and_colors(struct linked_stage *stage)
{
    struct shader *shader = &stage->base.shader;
    for (size_t i = 0; i < stage->units.count; i++)
        shader->blend_equations |= stage->units.items[i].unit->blend_equations;
    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct global *global = stage->globals.items[i];
        if (!global->variable.used)
            continue;
        shader->per_sample |= global->variable.qualifiers & QUALIFIER_SAMPLE ||
                              global_has_role(global, ROLE_SAMPLE_ID) ||
                              global_has_role(global, ROLE_SAMPLE_POSITION);
        shader->reads_colors |=
            global->variable.direction & DIRECTION_IN || global_has_role(global, ROLE_LAST_FRAG_DATA);
    }
    shader->writes_sample_mask = link_stage_writes(stage, ROLE_SAMPLE_MASK);
}

void link_fragment_outputs(struct linker *linker, struct linked_stage *stage)
{
    bool has_own = place_outputs(linker, stage);
    LINK_CHECK(
        link_stage_writes(stage, ROLE_FRAG_COLOR) + link_stage_writes(stage, ROLE_FRAG_DATA) + has_own < 2,
        "fragment shader writes to more than one of `gl_FragColor', `gl_FragData' and its own outputs");
    stage->base.shader.writes_depth = link_stage_writes(stage, ROLE_FRAG_DEPTH);
    stage->base.shader.writes_stencil = link_stage_writes(stage, ROLE_FRAG_STENCIL);
    note_samples_and_colors(stage);
}
