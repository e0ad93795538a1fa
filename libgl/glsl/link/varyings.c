/*
 * This file joins a stage to the next (OpenGL 2.1, section 2.15.3). Names end here: an output and its input
 * get the same location, an enum varying, and that is all that their kernels know of each other.
 */
#include "glsl/link/link.h"

struct interface {
    const struct linked_stage *producer, *consumer;
    uint32_t components; /* that have a location so far */
};

/* A built-in input may only be invariant if the output behind it is (GLSL ES 1.00, section 4.6.4). */
static void check_builtin_invariance(struct linker *linker, const struct interface *interface,
                                     const char *input_name, const char *output_name)
{
    const struct global *input = link_find_global(linker, input_name, interface->consumer);
    const struct global *output = link_find_global(linker, output_name, interface->producer);
    LINK_CHECK(!input || !input->variable.invariant || !output || output->variable.invariant,
               "`%s' can only be invariant if `%s' is", input_name, output_name);
}

/* Returns the type that an input has for each vertex. */
static const struct glsl_type *input_type(const struct interface *interface, const struct global *input)
{
    const struct glsl_type *type = input->variable.type;
    return variable_is_per_vertex(&input->variable, interface->consumer->stage) ? type->element : type;
}

/* An unsized array has the length that its indices need. As in Mesa, the name of a struct does not matter. */
static bool types_match(const struct interface *interface, const struct global *input,
                        const struct global *output)
{
    const struct glsl_type *in = input_type(interface, input), *out = output->variable.type;
    if (type_is_array(in) != type_is_array(out) ||
        input_size(input, interface->consumer->stage) != output->size)
        return false;
    in = type_without_array(in);
    out = type_without_array(out);
    return in->fields && out->fields ? type_members_equal(in, out) : type_equal(in, out);
}

/* The members are also joined one by one, and that compares their sizes and qualifiers. */
static void check_blocks_match(struct linker *linker, const struct interface *interface,
                               const struct variable *input)
{
    const struct global *output = link_find_stored(linker, input->name, interface->producer, STORAGE_OUTPUT);
    if (!output)
        return;
    const struct glsl_type *in = type_without_arrays(input->type),
                           *out = type_without_arrays(output->variable.type);
    bool match = in->length == out->length;
    for (uint32_t i = 0; match && i < in->length; i++)
        match = strcmp(in->fields[i].name, out->fields[i].name) == 0;
    LINK_CHECK(match, "`%s' has other members in the %s shader than in the %s shader", input->name,
               stage_name(interface->producer->stage), stage_name(interface->consumer->stage));
}

static void check_match(struct linker *linker, const struct interface *interface, const struct global *input,
                        const struct global *output)
{
    const struct variable *in = &input->variable, *out = &output->variable;
    LINK_CHECK(types_match(interface, input, output),
               "varying `%s' is %s in the %s shader and %s in the %s shader", in->name, out->type->name,
               stage_name(interface->producer->stage), in->type->name,
               stage_name(interface->consumer->stage));
    LINK_CHECK(variables_interpolate_alike(in, out),
               "varying `%s' is flat or noperspective in only one stage", in->name);
    LINK_CHECK(in->invariant == out->invariant || linker->es_version >= 300,
               "varying `%s' is invariant in only one stage", in->name);
}

/* `lack` completes "is not ...". A plain input of a fragment shader needs a value only if it matters, except
 * in GLSL ES 3.00. */
static void note_unsupplied(struct linker *linker, const struct interface *interface,
                            const struct global *input, const char *lack)
{
    const char *error = phase_format(&linker->phase, "%s shader varying `%s' is not %s by the %s shader",
                                     stage_name(interface->consumer->stage), input->variable.name, lack,
                                     stage_name(interface->producer->stage));
    if (linker->es_version >= 300 || input->variable.block || interface->consumer->stage != STAGE_FRAGMENT)
        LINK_CHECK(!input->variable.used, "%s", error);
    else if (input->active_stages)
        LIST_ADD(&linker->phase, linker->unsupplied, (struct unsupplied){input, error});
}

static void join(struct linker *linker, struct interface *interface, struct global *input)
{
    struct global *output =
        link_find_stored(linker, input->variable.name, interface->producer, STORAGE_OUTPUT);
    bool declared = output;
    if (declared)
        check_match(linker, interface, input, output);
    if (!declared || (!output->variable.assigned && !linker->es_version && linker->version < 130))
        note_unsupplied(linker, interface, input, declared ? "written" : "declared");
    if (!input->active_stages)
        return;

    input->place = (int32_t)(VARYING_GENERIC + interface->components);
    if (declared)
        output->place = input->place;
    interface->components = MIN(interface->components + input_size(input, interface->consumer->stage),
                                GLSL_MAX_VARYING_COMPONENTS + 1);
}

/* Colours that are redeclared must be interpolated alike (GLSL 1.30, section 4.3.7). */
static void check_colors(struct linker *linker, const struct interface *interface)
{
    static const char *const names[][2] = {{"gl_Color", "gl_FrontColor"},
                                           {"gl_Color", "gl_BackColor"},
                                           {"gl_SecondaryColor", "gl_FrontSecondaryColor"},
                                           {"gl_SecondaryColor", "gl_BackSecondaryColor"}};
    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        const struct global *input = link_find_global(linker, names[i][0], interface->consumer);
        const struct global *output = link_find_global(linker, names[i][1], interface->producer);
        LINK_CHECK(
            !input || !output || !input->variable.used || !output->variable.assigned ||
                !((input->variable.interpolation ^ output->variable.interpolation) & ~INTERPOLATION_CENTROID),
            "`%s' and `%s' are interpolated differently", names[i][0], names[i][1]);
    }
}

void link_varyings(struct linker *linker, const struct linked_stage *producer,
                   const struct linked_stage *consumer)
{
    struct interface interface = {.producer = producer, .consumer = consumer};
    if (linker->es_version == 100) {
        check_builtin_invariance(linker, &interface, "gl_FragCoord", "gl_Position");
        check_builtin_invariance(linker, &interface, "gl_PointCoord", "gl_PointSize");
    }
    for (size_t i = 0; i < consumer->globals.count; i++) {
        struct global *input = consumer->globals.items[i];
        if (input->variable.storage != STORAGE_INPUT || input->variable.builtin)
            continue;
        if (variable_is_block(&input->variable))
            check_blocks_match(linker, &interface, &input->variable);
        else
            join(linker, &interface, input);
    }
    if (consumer->stage == STAGE_FRAGMENT)
        check_colors(linker, &interface);
    LINK_LIMIT(interface.components, GLSL_MAX_VARYING_COMPONENTS, "components of varyings into the %s shader",
               stage_name(consumer->stage));
}

/* If one unit redeclares gl_PerVertex, all that use it must (GLSL 4.10, section 7.1). */
static void check_units_redeclare(struct linker *linker, const struct linked_stage *stage)
{
    for (size_t i = 0; i < stage->units.count; i++) {
        const struct glsl_unit *unit = stage->units.items[i].unit;
        for (size_t j = 0; j < unit->globals.count; j++) {
            const struct variable *variable = unit->globals.items[j];
            LINK_CHECK(!variable_is_vertex_output(variable) || variable->redeclared,
                       "a shader uses `%s' without redeclaring gl_PerVertex, as another does",
                       variable->name);
        }
    }
}

void link_check_vertex_outputs(struct linker *linker, const struct linked_stage *stage)
{
    const struct global *distances = link_find_global(linker, "gl_ClipDistance", stage);
    LINK_CHECK(!distances || !distances->variable.assigned || !link_stage_writes(stage, ROLE_CLIP_VERTEX),
               "%s shader writes to both `gl_ClipVertex' and `gl_ClipDistance'", stage_name(stage->stage));
    if (link_find_stored(linker, "block gl_PerVertex", stage, STORAGE_OUTPUT))
        check_units_redeclare(linker, stage);
}

/*
 * Activity takes no account of order or of constants, and Mesa objects only to the reads that its optimiser
 * leaves. So before such a program is refused, the IR's passes have their say.
 */
void link_check_unsupplied(struct linker *linker)
{
    struct varying_set live;
    bool can_build = linker->unsupplied.count && !linker->phase.error_count;
    if (can_build && !shader_find_live_varyings(&linker->stages[STAGE_FRAGMENT]->base.shader, &live))
        phase_stop(&linker->phase, PHASE_OUT_OF_MEMORY);
    for (size_t i = 0; i < linker->unsupplied.count; i++) {
        const struct unsupplied *unsupplied = &linker->unsupplied.items[i];
        LINK_CHECK(can_build &&
                       !varying_set_has_any(&live, unsupplied->input->place, unsupplied->input->size),
                   "%s", unsupplied->error);
    }
}
