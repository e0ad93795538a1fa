/* This file merges the layouts of a geometry stage's units (GLSL 1.50, section 4.3.8). */
#include "glsl/link/link.h"

static struct geometry_settings merge_settings(struct linker *linker, const struct linked_stage *stage)
{
    struct geometry_settings merged = {0};
    for (enum geometry_setting setting = 0; setting < SETTING_COUNT; setting++) {
        for (size_t i = 0; i < stage->units.count; i++) {
            const struct geometry_settings *own = &stage->units.items[i].unit->geometry;
            LINK_CHECK(!own->given[setting] || geometry_settings_give(&merged, setting, own->values[setting]),
                       "geometry shaders disagree on the %s", geometry_setting_name(setting));
        }
        LINK_CHECK(merged.given[setting] || setting == SETTING_INVOCATIONS,
                   "geometry shader does not declare its %s", geometry_setting_name(setting));
    }
    return merged;
}

static void check_streams(struct linker *linker, const struct linked_stage *stage)
{
    uint32_t highest = 0;
    for (size_t i = 0; i < stage->units.count; i++)
        highest = MAX(highest, stage->units.items[i].unit->highest_stream);
    LINK_CHECK(highest < MAX_VERTEX_STREAMS, "geometry shader uses stream %d, expected 0 to %u",
               (int32_t)highest, MAX_VERTEX_STREAMS - 1);
    LINK_CHECK(!highest || stage->base.shader.geometry.output == GEOMETRY_OUT_POINTS,
               "geometry shader uses a stream other than 0, and its output is not points");
}

void link_geometry(struct linker *linker, struct linked_stage *stage)
{
    LINK_CHECK(linker->stages[STAGE_VERTEX] || linker->request->separable,
               "a geometry shader needs a vertex shader");
    struct geometry_settings settings = merge_settings(linker, stage);
    stage->base.shader.geometry =
        (struct geometry_shape){.input = settings.values[SETTING_INPUT],
                                .output = settings.values[SETTING_OUTPUT],
                                .max_vertices = settings.values[SETTING_MAX_VERTICES],
                                .invocations = MAX(settings.values[SETTING_INVOCATIONS], 1)};
    check_streams(linker, stage);
    unsigned vertices = geometry_input_vertices(settings.values[SETTING_INPUT]);
    for (size_t i = 0; i < stage->globals.count && settings.given[SETTING_INPUT]; i++) {
        struct variable *variable = &stage->globals.items[i]->variable;
        if (!variable_is_per_vertex(variable, STAGE_GEOMETRY))
            continue;
        LINK_CHECK(variable->block || variable_fits_length(variable, vertices),
                   "the size or an index of input `%s' does not suit %u vertices", variable->name, vertices);
        variable->extent = vertices;
    }
}

void link_check_geometry_outputs(struct linker *linker, const struct linked_stage *stage)
{
    uint64_t components = 0;
    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct global *global = stage->globals.items[i];
        if (global->variable.assigned && (global_is_result(global) || global->captured))
            components += global->size;
    }
    /* Mesa links such a shader, and nothing here depends on the limit. */
    unsigned vertices = stage->base.shader.geometry.max_vertices;
    if (components * vertices > MAX_GEOMETRY_TOTAL_COMPONENTS)
        phase_warning(&linker->phase, NULL, "more than %u components in the %u vertices of a geometry shader",
                      MAX_GEOMETRY_TOTAL_COMPONENTS, vertices);
}
