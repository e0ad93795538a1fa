/* Places for varyings, attributes and colour outputs (OpenGL 2.1, section 2.15.3). */
#include "glsl/link/link.h"

/* GLSL ES 1.00, section 4.6.4. */
static void check_builtin_invariance(struct linker *linker, const char *input_name, const char *output_name)
{
    const struct global *input = link_find_global(linker, input_name, BIT(STAGE_FRAGMENT));
    const struct global *output = link_find_global(linker, output_name, BIT(STAGE_VERTEX));
    LINK_CHECK(!input || !input->variable.invariant || !output || output->variable.invariant,
               "`%s' can only be invariant if `%s' is", input_name, output_name);
}

static void check_varying(struct linker *linker, const struct global *input, const struct global *output)
{
    const struct variable *in = &input->variable, *out = &output->variable;
    bool same_shape = type_is_array(in->type) == type_is_array(out->type) && input->size == output->size;
    LINK_CHECK(same_shape && type_equal(type_without_array(in->type), type_without_array(out->type)),
               "varying `%s' is %s in the vertex shader and %s in the fragment shader", in->name,
               out->type->name, in->type->name);
    LINK_CHECK(variables_interpolate_alike(in, out),
               "varying `%s' is flat or noperspective in only one stage", in->name);
    LINK_CHECK(in->invariant == out->invariant || linker->es_version == 300,
               "varying `%s' is invariant in only one stage", in->name);
}

void link_varyings(struct linker *linker)
{
    if (linker->es_version == 100) {
        check_builtin_invariance(linker, "gl_FragCoord", "gl_Position");
        check_builtin_invariance(linker, "gl_PointCoord", "gl_PointSize");
    }
    const struct linked_stage *fragment = linker->stages[STAGE_FRAGMENT];
    uint32_t used = 0;
    for (size_t i = 0; i < fragment->globals.count; i++) {
        struct global *input = fragment->globals.items[i];
        if (input->variable.storage != STORAGE_INPUT || input->variable.builtin)
            continue;
        const char *name = input->variable.name;
        struct global *output = link_find_global(linker, name, BIT(STAGE_VERTEX));
        if (!output || output->variable.storage != STORAGE_OUTPUT) {
            LINK_CHECK(linker->es_version == 300 ? !input->variable.used : !input->active_stages,
                       "fragment shader varying `%s' is not declared by the vertex shader", name);
            continue;
        }
        check_varying(linker, input, output);
        if (!input->active_stages)
            continue;
        LINK_CHECK(linker->es_version || output->variable.assigned,
                   "fragment shader varying `%s' is not written by the vertex shader", name);
        input->place = output->place = VARYING_GENERIC + used;
        used += input->size;
        job_check_limit(&linker->job, used, GLSL_MAX_VARYING_COMPONENTS, "components of varyings");
    }
}

/* A layout in the shader wins over a binding. */
static int chosen_location(const struct glsl_binding_list *bindings, const struct variable *variable)
{
    if (variable->layout)
        return variable->location;
    for (size_t i = 0; i < bindings->count; i++)
        if (strcmp(bindings->items[i].name, variable->name) == 0)
            return (int)bindings->items[i].location;
    return NO_PLACE;
}

static bool is_active_input(const struct global *global)
{
    return global->variable.storage == STORAGE_INPUT && global->active_stages;
}

/* A matrix takes a location for each column. Returns a bit for each that is taken. */
static unsigned place_attribute(struct linker *linker, struct global *global, unsigned location)
{
    unsigned columns = global->variable.type->columns;
    LINK_CHECK(location + columns <= MAX_GENERIC_ATTRIBUTES,
               "attribute `%s' does not fit within the %u locations", global->variable.name,
               MAX_GENERIC_ATTRIBUTES);
    global->place = ATTRIBUTE_GENERIC + location;
    return (BIT(columns) - 1) << location;
}

/* The widest go first, so that they find room. */
static void place_unbound_attributes(struct linker *linker, const struct linked_stage *stage, unsigned taken)
{
    for (unsigned columns = 4; columns; columns--) {
        for (size_t i = 0; i < stage->globals.count; i++) {
            struct global *global = stage->globals.items[i];
            if (!is_active_input(global) || global->variable.builtin || global->place != NO_PLACE ||
                global->variable.type->columns != columns)
                continue;
            unsigned location = 0;
            while (taken >> location & (BIT(columns) - 1))
                location++;
            taken |= place_attribute(linker, global, location);
        }
    }
}

/* OpenGL ES 3.0, section 2.12.5. Declaring two at one location is enough, whether they are active or not. */
static void check_no_aliases(struct linker *linker, const struct linked_stage *stage)
{
    unsigned taken = 0;
    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct variable *variable = &stage->globals.items[i]->variable;
        int location = variable->storage == STORAGE_INPUT
                           ? chosen_location(&linker->request->attributes, variable)
                           : NO_PLACE;
        if (location == NO_PLACE || location >= MAX_GENERIC_ATTRIBUTES)
            continue;
        unsigned bits = (BIT(variable->type->columns) - 1) << location;
        LINK_CHECK(!(taken & bits), "attribute `%s' shares a location with another", variable->name);
        taken |= bits;
    }
}

void link_attributes(struct linker *linker)
{
    const struct linked_stage *stage = linker->stages[STAGE_VERTEX];
    if (linker->es_version == 300)
        check_no_aliases(linker, stage);
    unsigned taken = 0;
    for (size_t i = 0; i < stage->globals.count; i++) {
        struct global *global = stage->globals.items[i];
        if (!is_active_input(global))
            continue;
        int location = chosen_location(&linker->request->attributes, &global->variable);
        if (global_has_role(global, ROLE_ATTRIBUTE) &&
            global->variable.builtin->argument == ATTRIBUTE_POSITION)
            taken |= BIT(0); /* which is the same attribute */
        else if (location != NO_PLACE)
            taken |= place_attribute(linker, global, location);
    }
    place_unbound_attributes(linker, stage, taken);

    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct global *global = stage->globals.items[i];
        if (is_active_input(global))
            LIST_ADD(&linker->job, linker->program->attributes,
                     (struct glsl_resource){
                         .name = global->variable.name,
                         .type = global->variable.type,
                         .location = global->variable.builtin ? -1 : global->place - ATTRIBUTE_GENERIC});
    }
}

/* GLSL ES 3.00 has rules for all that are declared (section 4.3.8.2). Elsewhere only written ones count. */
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
    LINK_CHECK(location + count <= MAX_COLOR_BUFFERS && !(taken >> location & bits),
               "output `%s' does not fit beside the others within the %u draw buffers", variable->name,
               MAX_COLOR_BUFFERS);
    global->place = (int32_t)location;
    LIST_ADD(&linker->job, linker->program->outputs,
             (struct glsl_resource){.name = variable->name,
                                    .type = type_without_arrays(variable->type),
                                    .length = type_is_array(variable->type) ? count : 0,
                                    .location = global->place});
    return taken | bits << location;
}

/* Those with a location go first. */
bool link_outputs(struct linker *linker)
{
    const struct linked_stage *stage = linker->stages[STAGE_FRAGMENT];
    unsigned taken = 0;
    for (unsigned pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < stage->globals.count; i++) {
            struct global *global = stage->globals.items[i];
            if (!is_color_output(linker, global) || global->place != NO_PLACE)
                continue;
            int chosen = chosen_location(&linker->request->outputs, &global->variable);
            LINK_CHECK(!pass || !taken || linker->es_version != 300,
                       "output `%s' needs a location, as there are several", global->variable.name);
            if (pass || chosen != NO_PLACE)
                taken = place_output(linker, global, chosen, taken);
        }
    }
    return taken;
}
