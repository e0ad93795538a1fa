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
        LINK_CHECK(merged.given[setting], "geometry shader does not declare its %s",
                   geometry_setting_name(setting));
    }
    return merged;
}

void link_geometry(struct linker *linker, struct linked_stage *stage)
{
    LINK_CHECK(linker->stages[STAGE_VERTEX], "a geometry shader needs a vertex shader");
    struct geometry_settings settings = merge_settings(linker, stage);
    stage->base.shader.geometry =
        (struct geometry_shape){.input = settings.values[SETTING_INPUT],
                                .output = settings.values[SETTING_OUTPUT],
                                .max_vertices = settings.values[SETTING_MAX_VERTICES]};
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
