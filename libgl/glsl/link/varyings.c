/*
 * This file joins a stage to the next (OpenGL 2.1, section 2.15.3). Names end here: an output and its input
 * get the same location, an enum varying, and that is all that their kernels know of each other.
 */
#include "glsl/link/link.h"
#include "glsl/location.h"

struct interface {
    const struct linked_stage *producer, *consumer;
    uint32_t components, patch_components; /* that have a location so far */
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

/* An unsized array has the length that its indices need. As in Mesa, the name of a struct does not matter. */
static bool types_match(const struct interface *interface, const struct global *input,
                        const struct global *output)
{
    const struct glsl_type *in = variable_vertex_type(&input->variable, interface->consumer->stage);
    const struct glsl_type *out = variable_vertex_type(&output->variable, interface->producer->stage);
    if (type_is_array(in) != type_is_array(out) ||
        input_size(input, interface->consumer->stage) != input_size(output, interface->producer->stage))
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
    LINK_CHECK(!((in->qualifiers ^ out->qualifiers) & QUALIFIER_PATCH),
               "varying `%s' is `patch' in only one stage", in->name);
    LINK_CHECK(!out->layout.stream, "varying `%s' goes to stream %u, and only stream 0 is drawn", in->name,
               out->layout.stream);
    LINK_CHECK(!((in->qualifiers ^ out->qualifiers) & QUALIFIER_SAMPLE) || linker->es_version ||
                   linker->version >= 430,
               "varying `%s' is `sample' in only one stage", in->name);
    /* Later versions leave interpolation to the consumer, and invariance to the producer. */
    LINK_CHECK(variables_interpolate_alike(in, out) || linker->version >= 440,
               "varying `%s' is flat or noperspective in only one stage", in->name);
    LINK_CHECK(in->invariant == out->invariant || linker->es_version >= 300 || linker->version >= 420,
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

/* A name joins two varyings unless both have locations. A location joins them whatever their names. */
static struct global *find_output(struct linker *linker, const struct interface *interface,
                                  const struct variable *input)
{
    struct global *named = link_find_stored(linker, input->name, interface->producer, STORAGE_OUTPUT);
    if (!(input->layout.given & LAYOUT_LOCATION))
        return named;
    const struct layout *own = &input->layout;
    uint64_t position = (uint64_t)own->location * LOCATION_WORDS + own->component;
    struct global *owner =
        position < GLSL_MAX_VARYING_COMPONENTS ? interface->producer->located_outputs->words[position] : NULL;
    if (owner) {
        const struct layout *other = &owner->variable.layout;
        LINK_CHECK(other->location == own->location && other->component == own->component,
                   "input `%s' starts within output `%s'", input->name, owner->variable.name);
        return owner;
    }
    if (!named || !(named->variable.layout.given & LAYOUT_LOCATION))
        return named;
    LINK_CHECK(!input->block, "the stages give `%s' different locations", input->name);
    return NULL;
}

static void join(struct linker *linker, struct interface *interface, struct global *input)
{
    struct global *output = find_output(linker, interface, &input->variable);
    bool declared = output;
    if (declared)
        check_match(linker, interface, input, output);
    if (!declared || (!output->variable.assigned && !linker->es_version && linker->version < 130))
        note_unsupplied(linker, interface, input, declared ? "written" : "declared");
    if (!input->active_stages)
        return;

    if (declared && output->place != NO_PLACE) {
        input->place = output->place; /* One input has its name, and another its location. */
        return;
    }
    uint32_t *used =
        input->variable.qualifiers & QUALIFIER_PATCH ? &interface->patch_components : &interface->components;
    input->place = (int32_t)(VARYING_GENERIC + *used);
    if (declared) {
        output->place = input->place;
        output->variable.interpolation |= input->variable.interpolation & INTERPOLATION_FLAT;
    }
    *used = MIN(*used + input_size(input, interface->consumer->stage), GLSL_MAX_VARYING_COMPONENTS + 1);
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
    LINK_LIMIT(MAX(interface.components, interface.patch_components), GLSL_MAX_VARYING_COMPONENTS,
               "components of varyings into the %s shader", stage_name(consumer->stage));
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

/* Returns the size of gl_ClipDistance or gl_CullDistance, if the stage has it. */
static uint32_t check_distances(struct linker *linker, const struct linked_stage *stage, const char *name)
{
    const char *prefix = stage->stage == STAGE_TESS_CONTROL ? "gl_PerVertex." : "";
    const struct global *distances =
        link_find_stored(linker, phase_format(&linker->phase, "%s%s", prefix, name), stage, STORAGE_OUTPUT);
    bool is_open =
        distances && (type_is_unsized(distances->variable.type) || stage->stage == STAGE_TESS_CONTROL);
    if (!distances || (is_open && !distances->variable.used))
        return 0;
    LINK_CHECK(!distances->variable.assigned || !link_stage_writes(stage, ROLE_CLIP_VERTEX),
               "%s shader writes to both `gl_ClipVertex' and `%s'", stage_name(stage->stage), name);
    return input_size(distances, stage->stage);
}

void link_check_vertex_outputs(struct linker *linker, const struct linked_stage *stage)
{
    uint32_t distances = check_distances(linker, stage, "gl_ClipDistance");
    distances += check_distances(linker, stage, "gl_CullDistance");
    LINK_LIMIT(distances, MAX_CLIP_PLANES, "clip and cull distances in the %s shader",
               stage_name(stage->stage));
    /* A control shader's gl_out is a real block, whose declarations have been compared already. */
    if (stage->stage != STAGE_TESS_CONTROL &&
        link_find_stored(linker, "block gl_PerVertex", stage, STORAGE_OUTPUT))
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
