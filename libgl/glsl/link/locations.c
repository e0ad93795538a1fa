/* This file checks that the locations which layouts give to varyings fit together (GLSL 4.60, section 4.4.1).
 */
#include "glsl/link/link.h"
#include "glsl/location.h"

/* Tells whether two varyings may have components of one location. */
static bool may_share_location(const struct variable *a, const struct variable *b)
{
    const struct glsl_type *x = type_without_arrays(a->type), *y = type_without_arrays(b->type);
    return !x->fields && !y->fields && type_is_floating(x) == type_is_floating(y) &&
           type_is_64bit(x) == type_is_64bit(y) && variables_interpolate_alike(a, b) &&
           !((a->qualifiers ^ b->qualifiers) & QUALIFIERS_AUXILIARY);
}

static void claim(struct linker *linker, const struct linked_stage *stage, struct global *global,
                  struct location_owners *owners)
{
    const struct variable *variable = &global->variable;
    const char *name = stage_name(stage->stage),
               *kind = variable->storage == STORAGE_INPUT ? "input" : "output";
    for (uint32_t word = 0; word < input_size(global, stage->stage); word++) {
        uint64_t position = varying_word_position(variable, stage->stage, word);
        LINK_REQUIRE(position < ARRAY_SIZE(owners->words),
                     "%s shader %s `%s' does not fit within the %u locations", name, kind, variable->name,
                     GLSL_MAX_VARYING_COMPONENTS / LOCATION_WORDS);
        unsigned location = position / LOCATION_WORDS;
        for (unsigned i = location * LOCATION_WORDS; i < (location + 1) * LOCATION_WORDS; i++) {
            const struct global *other = owners->words[i];
            LINK_REQUIRE(!other || other == global ||
                             (i != position && may_share_location(variable, &other->variable)),
                         "%s shader %ss `%s' and `%s' cannot share location %u", name, kind,
                         other->variable.name, variable->name, location);
        }
        owners->words[position] = global;
    }
}

const struct location_owners *link_claim_locations(struct linker *linker, const struct linked_stage *stage,
                                                   enum storage_class storage)
{
    struct location_owners *owners = PHASE_NEW(&linker->phase, struct location_owners);
    for (size_t i = 0; i < stage->globals.count; i++) {
        struct global *global = stage->globals.items[i];
        const struct variable *variable = &global->variable;
        if (variable->storage == storage && global->role == ROLE_VARYING &&
            variable->layout.given & LAYOUT_LOCATION)
            claim(linker, stage, global, owners);
    }
    return owners;
}
