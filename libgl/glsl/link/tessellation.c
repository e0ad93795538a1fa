/* This file merges the layouts of the tessellation stages, and completes their arrays (GLSL 4.60,
 * section 4.4). */
#include "glsl/link/link.h"

static struct layout merge_layouts(struct linker *linker, const struct linked_stage *stage)
{
    struct layout merged = {0};
    for (size_t i = 0; i < stage->units.count; i++) {
        const char *conflict = tessellation_layout_merge(&merged, &stage->units.items[i].unit->tessellation);
        LINK_CHECK(!conflict, "%s shaders disagree on the %s", stage_name(stage->stage), conflict);
    }
    return merged;
}

static void link_control(struct linker *linker, struct linked_stage *stage)
{
    unsigned vertices = merge_layouts(linker, stage).vertices;
    LINK_REQUIRE(vertices, "tessellation control shader does not declare its number of vertices");
    stage->base.shader.tessellation.vertices = vertices;
    for (size_t i = 0; i < stage->globals.count; i++) {
        struct variable *variable = &stage->globals.items[i]->variable;
        if (variable->storage != STORAGE_OUTPUT || !variable_is_per_vertex(variable, STAGE_TESS_CONTROL))
            continue;
        LINK_CHECK(variable_fits_length(variable, vertices),
                   "the size or an index of output `%s' does not suit %u vertices", variable->name, vertices);
        variable->extent = vertices;
    }
}

static void link_evaluation(struct linker *linker, struct linked_stage *stage)
{
    const struct layout layout = merge_layouts(linker, stage);
    LINK_CHECK(layout.given & LAYOUT_PRIMITIVE,
               "tessellation evaluation shader does not declare its primitive mode");
    stage->base.shader.tessellation = (struct tessellation_shape){
        .domain = layout.primitive == PRIMITIVE_NAME_QUADS      ? DOMAIN_QUADS
                  : layout.primitive == PRIMITIVE_NAME_ISOLINES ? DOMAIN_ISOLINES
                                                                : DOMAIN_TRIANGLES,
        .spacing = layout.spacing,
        .clockwise = layout.winding == WINDING_NAME_CW,
        .point_mode = (layout.given & LAYOUT_POINT_MODE) != 0,
    };
}

void link_tessellation(struct linker *linker)
{
    struct linked_stage *control = linker->stages[STAGE_TESS_CONTROL],
                        *evaluation = linker->stages[STAGE_TESS_EVALUATION];
    if (!linker->request->separable) {
        LINK_CHECK(linker->stages[STAGE_VERTEX], "a tessellation shader needs a vertex shader");
        LINK_CHECK(evaluation, "a tessellation control shader needs an evaluation shader");
        LINK_CHECK(control || !linker->es_version, "a tessellation evaluation shader needs a control shader");
    }
    if (control)
        link_control(linker, control);
    if (evaluation)
        link_evaluation(linker, evaluation);
}

static uint32_t components_used(const struct linked_stage *stage, unsigned patch)
{
    uint32_t end = VARYING_GENERIC;
    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct global *global = stage->globals.items[i];
        if (global_is_result(global) && !global->variable.builtin &&
            (global->variable.qualifiers & QUALIFIER_PATCH) == patch)
            for (uint32_t word = 0; word < input_size(global, stage->stage); word++)
                end = MAX(end, global_varying(global, word) + 1);
    }
    return end - VARYING_GENERIC;
}

/* `patch` is QUALIFIER_PATCH or 0. */
static void place_private_outputs(struct linker *linker, struct linked_stage *control, unsigned patch)
{
    uint32_t used = components_used(control, patch);
    for (size_t i = 0; i < control->globals.count; i++) {
        struct global *global = control->globals.items[i];
        const struct variable *variable = &global->variable;
        if (variable->storage != STORAGE_OUTPUT || global_is_result(global) || !global->active_stages ||
            variable_is_block(variable) || (variable->qualifiers & QUALIFIER_PATCH) != patch)
            continue;
        global->place = (int32_t)(VARYING_GENERIC + used);
        used += input_size(global, STAGE_TESS_CONTROL);
        LINK_REQUIRE(used <= GLSL_MAX_VARYING_COMPONENTS,
                     "limit exceeded: more than %u components of outputs for each %s",
                     GLSL_MAX_VARYING_COMPONENTS, patch ? "patch" : "vertex");
    }
}

void link_private_outputs(struct linker *linker, struct linked_stage *control)
{
    place_private_outputs(linker, control, 0);
    place_private_outputs(linker, control, QUALIFIER_PATCH);
}
