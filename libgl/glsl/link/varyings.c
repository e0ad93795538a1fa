/*
 * Joins a stage to the next (OpenGL 2.1, section 2.15.3). Names end here: an output and its input get the
 * same location, an enum varying, and that is all that their kernels know of each other.
 */
#include "glsl/link/link.h"

struct interface {
    const struct linked_stage *producer, *consumer;
    uint32_t components; /* that have a location so far */
};

/* GLSL ES 1.00, section 4.6.4. */
static void check_builtin_invariance(struct linker *linker, const struct interface *interface,
                                     const char *input_name, const char *output_name)
{
    const struct global *input = link_find_global(linker, input_name, interface->consumer);
    const struct global *output = link_find_global(linker, output_name, interface->producer);
    LINK_CHECK(!input || !input->variable.invariant || !output || output->variable.invariant,
               "`%s' can only be invariant if `%s' is", input_name, output_name);
}

/* An unsized array has the length that its indices need. As in Mesa, the name of a struct does not matter. */
static bool types_match(const struct global *input, const struct global *output)
{
    const struct glsl_type *in = input->variable.type, *out = output->variable.type;
    if (type_is_array(in) != type_is_array(out) || input->size != output->size)
        return false;
    in = type_without_array(in);
    out = type_without_array(out);
    return in->fields && out->fields ? type_members_equal(in, out) : type_equal(in, out);
}

static void check_match(struct linker *linker, const struct interface *interface, const struct global *input,
                        const struct global *output)
{
    const struct variable *in = &input->variable, *out = &output->variable;
    LINK_CHECK(types_match(input, output), "varying `%s' is %s in the %s shader and %s in the %s shader",
               in->name, out->type->name, stage_name(interface->producer->stage), in->type->name,
               stage_name(interface->consumer->stage));
    LINK_CHECK(variables_interpolate_alike(in, out),
               "varying `%s' is flat or noperspective in only one stage", in->name);
    LINK_CHECK(in->invariant == out->invariant || linker->es_version == 300,
               "varying `%s' is invariant in only one stage", in->name);
}

static void join(struct linker *linker, struct interface *interface, struct global *input)
{
    const char *name = input->variable.name;
    const char *producer = stage_name(interface->producer->stage),
               *consumer = stage_name(interface->consumer->stage);
    struct global *output = link_find_global(linker, name, interface->producer);
    if (!output || output->variable.storage != STORAGE_OUTPUT) {
        LINK_CHECK(linker->es_version == 300 ? !input->variable.used : !input->active_stages,
                   "%s shader varying `%s' is not declared by the %s shader", consumer, name, producer);
        return;
    }
    check_match(linker, interface, input, output);
    if (!input->active_stages)
        return;
    LINK_CHECK(linker->es_version || output->variable.assigned,
               "%s shader varying `%s' is not written by the %s shader", consumer, name, producer);
    input->place = output->place = (int32_t)(VARYING_GENERIC + interface->components);
    interface->components = MIN(interface->components + input->size, GLSL_MAX_VARYING_COMPONENTS + 1);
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
        if (input->variable.storage == STORAGE_INPUT && !input->variable.builtin)
            join(linker, &interface, input);
    }
    LINK_LIMIT(interface.components, GLSL_MAX_VARYING_COMPONENTS, "components of varyings into the %s shader",
               stage_name(consumer->stage));
}
