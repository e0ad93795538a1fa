/* This file merges the declarations of one global in several units (GLSL 1.20, sections 4.2 and 4.3). */
#include "glsl/link/link.h"

struct wanted {
    const char *name;
    unsigned stages;
    unsigned storages; /* a bit for each enum storage_class */
};

static bool global_matches(const void *value, const void *data)
{
    const struct global *global = value;
    const struct wanted *wanted = data;
    return global->stages & wanted->stages && strcmp(global->variable.name, wanted->name) == 0 &&
           wanted->storages & BIT(global->variable.storage);
}

static struct global *find(const struct linker *linker, struct wanted wanted)
{
    return hash_find_match(&linker->global_names, hash_bytes(wanted.name, strlen(wanted.name)),
                           global_matches, &wanted);
}

struct global *link_find_global(const struct linker *linker, const char *name,
                                const struct linked_stage *stage)
{
    return find(linker, (struct wanted){name, BIT(stage->stage), ~0u});
}

struct global *link_find_stored(const struct linker *linker, const char *name,
                                const struct linked_stage *stage, enum storage_class storage)
{
    return find(linker, (struct wanted){name, BIT(stage->stage), BIT(storage)});
}

struct global *link_find_uniform(const struct linker *linker, const char *name)
{
    return find(linker, (struct wanted){name, ALL_STAGES, BIT(STORAGE_UNIFORM)});
}

/* If this returns false, the global keeps its type, so that the rest of the link can rely on it. */
static bool merge_types(struct linker *linker, struct variable *merged, const struct variable *other)
{
    const struct glsl_type *a = merged->type, *b = other->type;
    bool open = type_is_array(a) && type_is_array(b) && (!a->length || !b->length);
    LINK_REQUIRE_OR(false, open ? type_equal(a->element, b->element) : type_equal(a, b),
                    "`%s' is declared as both %s and %s%s", merged->name, a->name, b->name,
                    strcmp(a->name, b->name) == 0 ? " with other members" : "");
    const struct glsl_type *type = type_is_unsized(a) ? b : a;
    uint32_t extent = MAX(merged->extent, other->extent);
    LINK_REQUIRE_OR(false, !type->length || extent <= type->length,
                    "`%s' is declared as %s, but another shader uses index %u", merged->name, type->name,
                    extent - 1);
    merged->type = type;
    merged->extent = extent;
    merged->inner_extent = MAX(merged->inner_extent, other->inner_extent);
    return true;
}

/* The two zeros of a float are equal, though their bits differ. */
static bool values_equal(const struct glsl_type *type, const uint32_t *a, const uint32_t *b)
{
    for (uint32_t i = 0; i < type->size; i++)
        if (a[i] != b[i] && ((a[i] | b[i]) << 1 || type_word_base(type, i) != GLSL_FLOAT))
            return false;
    return true;
}

static void merge_initializers(struct linker *linker, struct variable *merged, const struct variable *other)
{
    if (merged->initialized && other->initialized && !merged->builtin) {
        LINK_REQUIRE(merged->value && other->value, "`%s' has several initializers, and not all are constant",
                     merged->name);
        LINK_CHECK(values_equal(merged->type, merged->value, other->value),
                   "the initializers of `%s' have different values", merged->name);
    }
    if (other->initialized)
        merged->value = other->value;
    merged->initialized |= other->initialized;
}

/*
 * Compares the qualifiers of two equal types. The order of matrices matters only in blocks, and precisions
 * only outside them.
 */
static bool members_agree(const struct linker *linker, const struct glsl_type *a, const struct glsl_type *b,
                          bool in_block)
{
    a = type_without_arrays(a);
    b = type_without_arrays(b);
    for (uint32_t i = 0; a->fields && i < a->length; i++) {
        const struct glsl_field *x = &a->fields[i], *y = &b->fields[i];
        const struct glsl_type *type = type_without_arrays(x->type);
        if (in_block ? x->row_major != y->row_major &&
                           (type_is_matrix(type) || type->fields || linker->es_version >= 310)
                     : x->precision != y->precision || !members_agree(linker, x->type, y->type, false))
            return false;
    }
    return true;
}

static bool placements_agree(const struct variable *a, const struct variable *b)
{
    for (uint32_t i = 0; a->placement && i < type_without_arrays(a->type)->length; i++)
        if (a->placement->parts[i].offset != b->placement->parts[i].offset)
            return false;
    return !variable_is_counter(a) || a->layout.offset == b->layout.offset;
}

static void check_members_agree(struct linker *linker, const struct variable *merged,
                                const struct variable *other)
{
    bool block = variable_is_block(merged);
    LINK_CHECK(merged->anonymous == other->anonymous, "only some declarations of `%s' have an instance name",
               merged->name);
    LINK_CHECK(placements_agree(merged, other), "the declarations of `%s' have different offsets",
               merged->name);
    if (block || linker->es_version >= 300)
        LINK_CHECK(members_agree(linker, merged->type, other->type, block),
                   "the members of `%s' are declared with different %s", merged->name,
                   block ? "layouts" : "precisions");
}

/* Returns the layouts that a declaration has a say in. What it leaves out, another one may give. */
static enum layout_id layouts_settled_by(const struct variable *variable)
{
    enum layout_id settled = variable->layout.given & (LAYOUT_BINDING | LAYOUT_LOCATION);
    if (variable->redeclared || variable->assigned)
        settled |= LAYOUT_DEPTHS;
    return settled | LAYOUT_CONVENTIONS | LAYOUT_PACKINGS;
}

static void merge_layouts(struct linker *linker, struct variable *merged, const struct variable *other)
{
    enum layout_id both = layouts_settled_by(merged) & layouts_settled_by(other);
    LINK_CHECK(!((merged->layout.given ^ other->layout.given) & both) &&
                   (!(both & LAYOUT_LOCATION) || (merged->layout.location == other->layout.location &&
                                                  merged->layout.index == other->layout.index &&
                                                  merged->layout.component == other->layout.component)) &&
                   (!(both & LAYOUT_BINDING) || merged->layout.binding == other->layout.binding),
               "the declarations of `%s' have different layouts", merged->name);
    LINK_CHECK(merged->builtin || (merged->layout.stream == other->layout.stream &&
                                   merged->layout.xfb_buffer == other->layout.xfb_buffer &&
                                   merged->layout.xfb_offset == other->layout.xfb_offset),
               "the declarations of `%s' have different streams, or places in transform feedback",
               merged->name);
    merged->layout.given |= other->layout.given;
    merged->layout.location = MAX(merged->layout.location, other->layout.location);
    merged->layout.component = MAX(merged->layout.component, other->layout.component);
    merged->layout.index = MAX(merged->layout.index, other->layout.index);
    merged->layout.binding = MAX(merged->layout.binding, other->layout.binding);
    LINK_CHECK(!variable_has_role(merged, ROLE_FRAG_COORD) || merged->redeclared == other->redeclared,
               "only some shaders redeclare `%s'", merged->name);
}

static void merge(struct linker *linker, struct variable *merged, const struct variable *other)
{
    const char *name = merged->name;
    LINK_REQUIRE(merged->storage == other->storage,
                 "the declarations of `%s' have different storage qualifiers", name);
    LINK_CHECK(merged->builtin || merged->invariant == other->invariant,
               "only some declarations of `%s' are invariant", name);
    LINK_CHECK(merged->builtin || !((merged->qualifiers ^ other->qualifiers) & QUALIFIERS_AUXILIARY),
               "only some declarations of `%s' are centroid, sample or patch", name);
    LINK_CHECK(!type_is_images(merged->type) ||
                   (merged->layout.image_format == other->layout.image_format &&
                    !((merged->qualifiers ^ other->qualifiers) & QUALIFIERS_OF_MEMORY)),
               "the declarations of image `%s' have different formats or memory qualifiers", name);
    LINK_CHECK(variables_interpolate_alike(merged, other) ||
                   (merged->builtin && !(merged->interpolation && other->interpolation)),
               "the declarations of `%s' are interpolated differently", name);
    merged->interpolation |= other->interpolation;
    merge_layouts(linker, merged, other);
    LINK_CHECK(merged->precision == other->precision ||
                   (linker->es_version == 100 && !(merged->used && other->used)),
               "the declarations of `%s' have different precisions", name);
    if (merge_types(linker, merged, other)) {
        check_members_agree(linker, merged, other);
        merge_initializers(linker, merged, other);
    }
    merged->invariant |= other->invariant;
    merged->redeclared |= other->redeclared;
    merged->used |= other->used;
    merged->assigned |= other->assigned;
    merged->indexed |= other->indexed;
}

static struct global *add_global(struct linker *linker, const struct variable *variable)
{
    struct global *global = PHASE_NEW(&linker->phase, struct global);
    *global = (struct global){.variable = *variable, .place = NO_PLACE};
    global->variable.index = linker->globals.count;
    LIST_ADD(&linker->phase, linker->globals, global);
    if (variable->name)
        phase_insert(&linker->phase, &linker->global_names,
                     hash_bytes(variable->name, strlen(variable->name)), global);
    return global;
}

/* Blocks of different storage classes may share a name. */
static struct global *find_earlier(const struct linker *linker, const struct linked_stage *stage,
                                   const struct variable *variable)
{
    struct global *global = variable->block || variable_is_block(variable)
                                ? link_find_stored(linker, variable->name, stage, variable->storage)
                                : link_find_global(linker, variable->name, stage);
    bool spans_stages = variable->storage == STORAGE_UNIFORM || variable->storage == STORAGE_BUFFER;
    return !global && spans_stages
               ? find(linker, (struct wanted){variable->name, ALL_STAGES, BIT(variable->storage)})
               : global;
}

void link_globals(struct linker *linker, struct linked_stage *stage, struct linked_unit *unit)
{
    unsigned bit = BIT(stage->stage);
    unit->globals = PHASE_ARRAY(&linker->phase, struct global *, unit->unit->globals.count);
    for (size_t i = 0; i < unit->unit->globals.count; i++) {
        const struct variable *variable = unit->unit->globals.items[i];
        struct global *global = variable->name ? find_earlier(linker, stage, variable) : NULL;
        if (global)
            merge(linker, &global->variable, variable);
        else
            global = add_global(linker, variable);

        if (!(global->stages & bit))
            LIST_ADD(&linker->phase, stage->globals, global);
        global->stages |= bit;
        unit->globals[i] = global;
    }
}

/* Within an array of blocks, only the member's own first size can be open. */
static const struct glsl_type *with_inner_size(struct phase *phase, const struct glsl_type *type,
                                               uint32_t length)
{
    return type->length ? type_array(phase, with_inner_size(phase, type->element, length), type->length)
                        : type_array(phase, type->element, length);
}

void link_global_sizes(struct linker *linker)
{
    for (size_t i = 0; i < linker->globals.count; i++) {
        struct variable *variable = &linker->globals.items[i]->variable;
        const struct glsl_type *element = type_without_array(variable->type);
        if (type_is_unsized(element)) {
            element = with_inner_size(&linker->phase, element, MAX(variable->inner_extent, 1));
            variable->type = type_array(&linker->phase, element, variable->type->length);
            phase_check_limit(&linker->phase,
                              (uint64_t)element->size * MAX(MAX(variable->type->length, variable->extent), 1),
                              GLSL_MAX_VARIABLE_WORDS, "components in one variable");
        }
        linker->globals.items[i]->size = variable_size(variable);
    }
}
