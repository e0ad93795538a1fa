/*
 * This file places the varyings by which a separable program meets another (OpenGL 4.6, section 7.4.1). Each
 * side works from its own declarations alone, and equal declarations get equal places. So a pipeline needs no
 * link.
 */
#include <stdlib.h>

#include "glsl/link/link.h"
#include "glsl/location.h"

/* The varyings of a patch have one of these, and those of the vertices another. */
struct varying_space {
    struct linker *linker;
    const struct linked_stage *stage;
    bool taken[GLSL_MAX_VARYING_COMPONENTS];
};

static bool is_open_varying(const struct global *global, enum storage_class storage)
{
    const struct variable *variable = &global->variable;
    return variable->storage == storage && !variable->builtin && !variable_is_block(variable);
}

/* Those without a location fill the space from its end, so that they seldom depend on those with one. */
static void find_free_words(const struct varying_space *space, uint32_t size, uint16_t *places)
{
    uint32_t word = GLSL_MAX_VARYING_COMPONENTS;
    while (size--) {
        while (word && space->taken[word - 1])
            word--;
        places[size] = word ? --word : UINT16_MAX;
    }
}

static void place_varying(struct varying_space *space, struct global *global)
{
    struct linker *linker = space->linker;
    const struct variable *variable = &global->variable;
    uint32_t size = input_size(global, space->stage->stage);
    LINK_REQUIRE(size && size <= GLSL_MAX_VARYING_COMPONENTS,
                 "varying `%s' does not fit within %u components", variable->name,
                 GLSL_MAX_VARYING_COMPONENTS);
    uint16_t *places = PHASE_ARRAY(&linker->phase, uint16_t, size);
    if (variable->layout.given & LAYOUT_LOCATION)
        for (uint32_t i = 0; i < size; i++)
            places[i] = MIN(varying_word_position(variable, space->stage->stage, i), UINT16_MAX);
    else
        find_free_words(space, size, places);

    bool consecutive = true;
    for (uint32_t i = 0; i < size; i++) {
        LINK_REQUIRE(places[i] < GLSL_MAX_VARYING_COMPONENTS && !space->taken[places[i]],
                     "varying `%s' does not fit beside the others within %u locations", variable->name,
                     GLSL_MAX_VARYING_COMPONENTS / LOCATION_WORDS);
        space->taken[places[i]] = true;
        places[i] += VARYING_GENERIC;
        consecutive &= places[i] == places[0] + i;
    }
    global->place = places[0];
    global->spread = consecutive ? NULL : places;
}

/* Those with a location come first, and the others follow by name. */
static int compare_varyings(const void *a, const void *b)
{
    const struct variable *x = &(*(struct global *const *)a)->variable,
                          *y = &(*(struct global *const *)b)->variable;
    if ((x->layout.given ^ y->layout.given) & LAYOUT_LOCATION)
        return x->layout.given & LAYOUT_LOCATION ? -1 : 1;
    return strcmp(x->name, y->name);
}

void link_open_end(struct linker *linker, struct linked_stage *stage, enum storage_class storage)
{
    LIST(struct global *) varyings = {0};
    for (size_t i = 0; i < stage->globals.count; i++)
        if (is_open_varying(stage->globals.items[i], storage))
            LIST_ADD(&linker->phase, varyings, stage->globals.items[i]);
    if (varyings.count)
        qsort(varyings.items, varyings.count, sizeof(struct global *), compare_varyings);

    struct varying_space spaces[2] = {{.linker = linker, .stage = stage}, {.linker = linker, .stage = stage}};
    for (size_t i = 0; i < varyings.count; i++)
        place_varying(&spaces[!!(varyings.items[i]->variable.qualifiers & QUALIFIER_PATCH)],
                      varyings.items[i]);
}

/* Compares the precisions of the members of two equal types. */
static bool precisions_equal(const struct glsl_type *a, const struct glsl_type *b)
{
    a = type_without_arrays(a);
    b = type_without_arrays(b);
    for (uint32_t i = 0; a->fields && i < a->length; i++)
        if (a->fields[i].precision != b->fields[i].precision ||
            !precisions_equal(a->fields[i].type, b->fields[i].type))
            return false;
    return true;
}

/* Names do not matter where there are locations, except those of the members of a block. */
static bool are_paired(const struct variable *output, const struct variable *input)
{
    if ((output->layout.given ^ input->layout.given) & LAYOUT_LOCATION ||
        (output->qualifiers ^ input->qualifiers) & QUALIFIER_PATCH || !output->block != !input->block)
        return false;
    if (!(input->layout.given & LAYOUT_LOCATION))
        return strcmp(output->name, input->name) == 0;
    return output->layout.location == input->layout.location &&
           output->layout.component == input->layout.component;
}

static const char *pair_mismatch(const struct variable *output, enum stage producer,
                                 const struct variable *input, enum stage consumer)
{
    const struct glsl_type *out = variable_vertex_type(output, producer),
                           *in = variable_vertex_type(input, consumer);
    if (!type_equal(out, in))
        return "an input has another type than the output of the program before it";
    if (input->block && !type_members_equal(output->block, input->block))
        return "an input block has other members than the output block of the program before it";
    if (output->precision != input->precision || !precisions_equal(out, in))
        return "an input has another precision than the output of the program before it";
    if (!variables_interpolate_alike(output, input))
        return "a varying is flat or noperspective in only one of two programs";
    return NULL;
}

/* These are the rules of OpenGL ES 3.2, section 7.4.1. */
const char *glsl_interface_mismatch(const struct glsl_stage *producer_base,
                                    const struct glsl_stage *consumer_base)
{
    const struct linked_stage *producer = CONTAINER_OF(producer_base, const struct linked_stage, base);
    const struct linked_stage *consumer = CONTAINER_OF(consumer_base, const struct linked_stage, base);
    size_t unread = 0;
    for (size_t i = 0; i < producer->globals.count; i++)
        unread += is_open_varying(producer->globals.items[i], STORAGE_OUTPUT);

    for (size_t i = 0; i < consumer->globals.count; i++) {
        const struct global *input = consumer->globals.items[i], *output = NULL;
        if (!is_open_varying(input, STORAGE_INPUT))
            continue;
        for (size_t j = 0; !output && j < producer->globals.count; j++)
            if (is_open_varying(producer->globals.items[j], STORAGE_OUTPUT) &&
                are_paired(&producer->globals.items[j]->variable, &input->variable))
                output = producer->globals.items[j];
        if (!output)
            return "an input is not an output of the program before it";
        const char *mismatch =
            pair_mismatch(&output->variable, producer->stage, &input->variable, consumer->stage);
        if (mismatch)
            return mismatch;
        unread--;
    }
    return unread ? "an output is not an input of the program after it" : NULL;
}

/* Since GLSL 1.50 a separable program must redeclare gl_PerVertex. As in Mesa, that counts only between its
 * stages. */
void link_check_redeclarations(struct linker *linker, const struct linked_stage *stage,
                               enum storage_class storage)
{
    if (!linker->request->separable || linker->es_version || linker->version < 150)
        return;
    bool redeclared = false, used = false;
    for (size_t i = 0; i < stage->globals.count; i++) {
        const struct variable *variable = &stage->globals.items[i]->variable;
        if (variable->storage == storage && variable->builtin)
            used |= builtin_is_per_vertex(variable->builtin) && variable->used;
        else if (variable->storage == storage)
            redeclared |= variable->redeclared && variable_is_block(variable);
    }
    LINK_CHECK(redeclared || !used, "the %s shader of a separable program must redeclare its %s gl_PerVertex",
               stage_name(stage->stage), storage == STORAGE_INPUT ? "input" : "output");
}
