/*
 * This file checks storage qualifiers, and the inputs and outputs of a stage (sections 4.3 and 4.6 of both
 * GLSL 1.20 and GLSL ES 3.00).
 */
#include "glsl/builtin/builtin.h"
#include "glsl/compiler.h"

/* Before GLSL ES 3.00, a varying is invariant in both stages. */
static bool may_be_invariant(const struct compiler *c, enum storage_class storage)
{
    return storage == STORAGE_OUTPUT || (storage == STORAGE_INPUT && c->dialect->stage != STAGE_VERTEX &&
                                         !(c->dialect->language & GLSL_FROM_ES_300));
}

void check_invariant(struct compiler *c, const struct token *token)
{
    const char *name = token->name->text;
    CHECK(at_global_scope(c), token->location, "`invariant' is only allowed at global scope");
    const struct symbol *symbol = scope_find(c, token->name);
    if (!symbol || !symbol->variable)
        check_undeclared(c, token->name, token->location, "a varying");
    struct variable *variable = symbol->variable;
    bool varying_input = variable->storage == STORAGE_INPUT && c->dialect->stage != STAGE_VERTEX;
    CHECK((variable->storage == STORAGE_OUTPUT || varying_input) &&
              !variable_has_role(variable, ROLE_FRONT_FACING),
          token->location, "`%s' cannot be invariant, expected a varying", name);
    WARN_UNLESS(may_be_invariant(c, variable->storage), token->location, "input `%s' cannot be invariant",
                name);
    CHECK(!variable->used, token->location, "`%s' must be declared invariant before its first use", name);
    variable->invariant = may_be_invariant(c, variable->storage);
}

static bool holds_numbers(const struct compiler *c, const struct glsl_type *type)
{
    return type_is_floating(type) || (type_is_integer(type) && dialect_has_integers(c->dialect));
}

/* In GLSL ES, a varying may be an array or a struct. Only blocks and arrays of vertices nest them further. */
static void check_es_varying_type(struct compiler *c, const struct declarator *d)
{
    bool is_plain = BIT(c->dialect->stage) & BASIC_STAGES || d->qualifiers.flags & QUALIFIER_PATCH;
    CHECK(d->type->nesting < 2 || d->is_member || !is_plain, d->location,
          "varying %s holds an array or another struct", d->type->name);
}

static void check_varying_type(struct compiler *c, const struct declarator *d)
{
    const struct glsl_type *type = d->type;
    if (c->dialect->language & GLSL_FROM_ES_300)
        check_es_varying_type(c, d);
    if (type_contains(type, GLSL_STRUCT) && c->dialect->language & (GLSL_FROM_150 | GLSL_FROM_ES_300))
        CHECK(!type_contains(type, GLSL_BOOL), d->location, "varying struct %s holds a bool", type->name);
    else
        CHECK(holds_numbers(c, type_without_arrays(type)), d->location,
              "a varying has type %s, expected a float, a vector or a matrix", type->name);
    bool is_free =
        c->dialect->language & (GLSL_FROM_150 | GLSL_FROM_ES_310) && c->dialect->stage != STAGE_FRAGMENT;
    if (d->qualifiers.interpolation == TOKEN_FLAT || is_free ||
        !(type->contents & (GLSL_INTEGER_BASES | GLSL_64BIT_BASES)))
        return;
    /* Only a fragment shader would interpolate the integer, and only there does Mesa refuse it. */
    (c->dialect->stage == STAGE_FRAGMENT ? phase_report : phase_warning)(
        &c->phase, &d->location, "a varying of type %s must be flat", type->name);
}

static enum storage_class check_interface(struct compiler *c, const struct declarator *d)
{
    const struct qualifiers *q = &d->qualifiers;
    bool vertex = c->dialect->stage == STAGE_VERTEX;
    bool input = q->direction ? q->direction == DIRECTION_IN
                              : q->storage == TOKEN_ATTRIBUTE || c->dialect->stage == STAGE_FRAGMENT;
    bool varying = input ? !vertex : c->dialect->stage != STAGE_FRAGMENT;
    enum storage_class storage = input ? STORAGE_INPUT : STORAGE_OUTPUT;
    check_layout_place(c, d, input ? ON_INPUT : ON_OUTPUT);
    if (q->direction == (DIRECTION_IN | DIRECTION_OUT))
        check_color_read(c, d->name->text, q->layout.given, d->location);
    else
        CHECK(!(q->layout.given & LAYOUT_NONCOHERENT), d->location, "only an `inout' can be noncoherent");
    check_patch_qualifier(c, d, storage);
    CHECK(vertex || q->storage != TOKEN_ATTRIBUTE, d->location,
          "attributes are only allowed in a vertex shader");
    WARN_UNLESS(q->direction || BIT(c->dialect->stage) & BASIC_STAGES, d->location,
                "a %s shader has no `varying', expected `out'", stage_name(c->dialect->stage));
    CHECK(varying || (!(q->flags & QUALIFIERS_AUXILIARY) && !q->interpolation), d->location,
          "only a varying can be centroid, sample, patch, smooth, flat or noperspective");
    CHECK(!q->interpolation || q->direction || dialect_has_shader4(c->dialect), d->location,
          "`varying' cannot be smooth, flat or noperspective, expected `in' or `out'");
    CHECK(!(q->flags & QUALIFIER_INVARIANT) || may_be_invariant(c, storage), d->location,
          "input `%s' cannot be invariant", d->name->text);
    check_location(c, d, varying);
    CHECK(!(q->layout.given & LAYOUT_INDEX) || (!varying && q->layout.given & LAYOUT_LOCATION), d->location,
          "only a fragment shader's output with a location can have an index");
    CHECK(q->layout.index < 2, d->location, "the index is %u, expected 0 or 1", q->layout.index);

    const struct glsl_type *element = type_without_arrays(d->type);
    if (varying)
        check_varying_type(c, d);
    else if (input && type_is_integer(d->type) && c->dialect->language == GLSL_120)
        WARN_UNLESS(dialect_has_integers(c->dialect), d->location,
                    "an attribute of type %s needs GL_EXT_gpu_shader4", d->type->name);
    else if (input && element->base == GLSL_DOUBLE)
        CHECK(c->dialect->extensions & EXTENSION_ATTRIBUTES_64BIT, d->location,
              "an attribute of type %s needs GLSL 4.10 or GL_ARB_vertex_attrib_64bit", d->type->name);
    else if (input)
        CHECK(holds_numbers(c, c->dialect->language & GLSL_FROM_150 ? element : d->type), d->location,
              "an attribute has type %s, expected a float, a vector or a matrix", d->type->name);
    else
        CHECK(holds_numbers(c, c->dialect->language & GLSL_ES ? type_without_array(d->type) : element) &&
                  !type_is_matrix(element) && !type_is_64bit(element),
              d->location, "an output has type %s, expected a float or a vector", d->type->name);
    return storage;
}

static bool may_have_direction(const struct compiler *c, const struct qualifiers *q)
{
    /* EXT_gpu_shader4 has `varying out'. Mesa also takes `out' alone there. */
    if (q->direction == DIRECTION_OUT && c->dialect->stage == STAGE_FRAGMENT &&
        dialect_has_shader4(c->dialect))
        return !q->storage || q->storage == TOKEN_VARYING;
    return !q->storage && (q->direction != (DIRECTION_IN | DIRECTION_OUT) || may_read_colors(c)) &&
           dialect_has(c->dialect, GLSL_FROM_130_OR_300, EXTENSIONS_WITH_DIRECTIONS);
}

static unsigned binding_count(const struct declarator *d)
{
    if (d->qualifiers.storage == TOKEN_BUFFER)
        return STAGE_COUNT * GLSL_MAX_STORAGE_BLOCKS;
    if (type_without_arrays(d->type)->block)
        return GLSL_MAX_BLOCK_BINDINGS;
    return type_is_images(d->type) ? GLSL_MAX_IMAGE_UNITS : GLSL_MAX_TEXTURE_UNITS;
}

void check_binding(struct compiler *c, const struct declarator *d)
{
    const struct glsl_type *element = type_without_arrays(d->type);
    /* All counters of an array share one binding. */
    if (!(d->qualifiers.layout.given & LAYOUT_BINDING) || element == &type_atomic_uint)
        return;
    unsigned limit = binding_count(d);
    CHECK(d->qualifiers.layout.binding + MAX(d->type->size / element->size, 1) <= limit, d->location,
          "the binding is %u, expected that of every element to be below %u", d->qualifiers.layout.binding,
          limit);
}

enum storage_class check_storage(struct compiler *c, const struct declarator *d)
{
    const struct qualifiers *q = &d->qualifiers;
    const char *name = d->name->text;
    CHECK(d->type != &type_void, d->location, "variable `%s' cannot have type void", name);
    CHECK(q->storage == TOKEN_UNIFORM || !type_contains_opaque(d->type), d->location,
          "a sampler, an image or a counter must be a uniform or a parameter");
    CHECK(!q->direction || may_have_direction(c, q), d->location,
          "`%s' is no parameter, and cannot have this `in', `out' or `inout'%s", name,
          c->dialect->language & GLSL_FROM_130_OR_300 ? "" : " (GLSL 1.30 required)");
    CHECK(q->storage != TOKEN_BUFFER && (!(q->flags & QUALIFIERS_OF_MEMORY) || type_is_images(d->type)),
          d->location, "`%s' has a qualifier that does not suit it", name);
    CHECK(!(q->flags & QUALIFIER_SUBROUTINE), d->location, "`%s' is no uniform, and cannot be a subroutine",
          name);
    bool interface = q->direction || q->storage == TOKEN_ATTRIBUTE || q->storage == TOKEN_VARYING;
    CHECK(at_global_scope(c) || (!interface && q->storage != TOKEN_UNIFORM), d->location,
          "`%s' must be declared at global scope", name);
    CHECK(!(q->layout.given & LAYOUT_BINDING) || type_is_opaque(type_without_arrays(d->type)), d->location,
          "`%s' has a binding, expected an opaque type or a block", name);
    CHECK(!interface || c->dialect->stage != STAGE_COMPUTE, d->location,
          "a compute shader has no inputs or outputs of its own");
    if (interface)
        return check_interface(c, d);
    if (!q->storage && strcmp(name, "gl_LastFragData") == 0 && may_read_colors(c))
        return STORAGE_INPUT;
    check_layout_place(c, d, q->storage == TOKEN_UNIFORM ? ON_UNIFORM : ON_NOTHING);
    CHECK(!(q->layout.given & LAYOUT_LOCATION) || c->dialect->extensions & EXTENSION_UNIFORM_LOCATION,
          d->location,
          "the location of a uniform needs GLSL 4.30, GLSL ES 3.10 or GL_ARB_explicit_uniform_location");
    enum layout_id unsuited = (type_is_images(d->type) ? 0 : LAYOUT_FORMAT) |
                              (type_contains(d->type, GLSL_ATOMIC_UINT) ? 0 : LAYOUT_OFFSET);
    CHECK(!(q->layout.given & unsuited), d->location, "the layout `%s' does not suit %s",
          layout_text(&q->layout, unsuited), d->type->name);
    if (type_is_images(d->type))
        check_image_uniform(c, d);
    check_binding(c, d);
    CHECK(!(q->layout.given & LAYOUT_LOCATION) ||
              q->layout.location + type_location_count(d->type) <= GLSL_MAX_UNIFORM_LOCATIONS,
          d->location, "uniform `%s' does not fit within the %u locations", name, GLSL_MAX_UNIFORM_LOCATIONS);
    CHECK(!(q->flags & (QUALIFIER_INVARIANT | QUALIFIERS_AUXILIARY)) && !q->interpolation, d->location,
          "`%s' is no input or output, expected no such qualifier", name);
    if (q->storage == TOKEN_SHARED) {
        check_shared(c, d);
        return STORAGE_SHARED;
    }
    return q->storage == TOKEN_UNIFORM ? STORAGE_UNIFORM : q->storage ? STORAGE_CONSTANT : STORAGE_PLAIN;
}
