/* This file checks variables and their initializers (GLSL 1.20, sections 4.2 and 4.3). */
#include "glsl/builtin/builtin.h"
#include "glsl/compiler.h"

void check_new_name(struct compiler *c, const struct name *name, struct location at)
{
    CHECK(strncmp(name->text, "gl_", 3) != 0, at, "identifier `%s' uses the reserved prefix `gl_'",
          name->text);
}

static unsigned interpolation_of(const struct qualifiers *q)
{
    return (q->interpolation == TOKEN_FLAT ? INTERPOLATION_FLAT : 0) |
           (q->interpolation == TOKEN_NOPERSPECTIVE ? INTERPOLATION_LINEAR : 0) |
           ((q->flags & QUALIFIER_CENTROID) ? INTERPOLATION_CENTROID : 0);
}

/* Returns the layouts that a built-in variable may be declared again with. */
static enum layout_id layouts_of_builtin(const struct compiler *c, const struct variable *variable)
{
    if (variable_has_role(variable, ROLE_FRAG_COORD) &&
        dialect_has(c->dialect, GLSL_FROM_150, EXTENSION_COORD_CONVENTIONS))
        return LAYOUT_CONVENTIONS;
    if (variable_has_role(variable, ROLE_FRAG_DEPTH) && c->dialect->extensions & EXTENSION_CONSERVATIVE_DEPTH)
        return LAYOUT_DEPTHS;
    if (variable_has_role(variable, ROLE_LAST_FRAG_DATA))
        return LAYOUT_NONCOHERENT;
    return 0;
}

static void redeclare_layout(struct compiler *c, const struct declarator *d, struct variable *earlier)
{
    enum layout_id layout = d->qualifiers.layout.given;
    CHECK(!(layout & ~layouts_of_builtin(c, earlier)) && __builtin_popcountll(layout & LAYOUT_DEPTHS) < 2,
          d->location, "`%s' cannot have this layout", earlier->name);
    CHECK(earlier->redeclared ? earlier->layout.given == layout : !earlier->used, d->location,
          "`%s' must be redeclared before its first use, and always alike", earlier->name);
    earlier->layout.given = layout;
    earlier->redeclared = true;
}

/* An unsized array may be declared again with a size, and some built-in variables with qualifiers. */
void check_redeclared_variable(struct compiler *c, const struct declarator *d, struct variable *earlier,
                               enum storage_class storage)
{
    const char *name = d->name->text;
    const struct builtin_variable *builtin = earlier->builtin;
    CHECK(storage == earlier->storage, d->location, "`%s' redeclared with another qualifier", name);
    bool is_color =
        variable_is_color(earlier) && dialect_has(c->dialect, GLSL_FROM_130, EXTENSION_GPU_SHADER4);
    if (is_color || layouts_of_builtin(c, earlier)) {
        CHECK(type_equal(d->type, earlier->type), d->location, "`%s' redeclared as %s, expected %s", name,
              d->type->name, earlier->type->name);
        if (is_color)
            earlier->interpolation = interpolation_of(&d->qualifiers) |
                                     (d->qualifiers.interpolation == TOKEN_SMOOTH ? INTERPOLATION_SMOOTH : 0);
        else
            redeclare_layout(c, d, earlier);
        return;
    }
    bool is_sample_mask =
        variable_has_role(earlier, ROLE_SAMPLE_MASK) || variable_has_role(earlier, ROLE_SAMPLE_MASK_IN);
    if (is_sample_mask && type_is_array(d->type) && d->type->element == TYPE_INT && d->type->length <= 1)
        return;
    CHECK(type_is_unsized(earlier->type) && type_is_array(d->type) &&
              type_equal(d->type->element, earlier->type->element),
          d->location, "`%s' redeclared", name);
    uint32_t length = d->type->length;
    CHECK(!length || length >= earlier->extent, d->location,
          "`%s' has size %u, expected at least %u for an earlier index", name, length, earlier->extent);
    CHECK(!builtin || length <= builtin->length, d->location, "`%s' has size %u, expected at most %u", name,
          length, builtin->length);
    earlier->type = d->type;
}

struct variable *variable_create(struct compiler *c, const struct declarator *d, enum storage_class storage)
{
    struct variable *variable = PHASE_NEW(&c->phase, struct variable);
    *variable = (struct variable){
        .name = d->name->text,
        .type = d->type,
        .storage = storage,
        .precision = check_precision(c, d),
        .read_only = d->qualifiers.storage == TOKEN_CONST ||
                     (storage != STORAGE_PLAIN && storage != STORAGE_OUTPUT && storage != STORAGE_SHARED),
        .invariant = (d->qualifiers.flags & QUALIFIER_INVARIANT) ||
                     (storage == STORAGE_OUTPUT && c->dialect->all_invariant),
        .qualifiers = d->qualifiers.flags,
        .interpolation = interpolation_of(&d->qualifiers),
        .layout = d->qualifiers.layout,
    };
    /* An `inout' output starts as what the framebuffer holds, and so always has a value to write. */
    if (storage == STORAGE_OUTPUT && d->qualifiers.direction & DIRECTION_IN) {
        variable->direction = d->qualifiers.direction;
        variable->assigned = true;
    }
    return variable;
}

static struct variable *declare(struct compiler *c, const struct declarator *d, enum storage_class storage)
{
    struct symbol *symbol = scope_find(c, d->name);
    CHECK(!(d->qualifiers.layout.given & (LAYOUT_CONVENTIONS | LAYOUT_DEPTHS)) ||
              (symbol && symbol->variable && layouts_of_builtin(c, symbol->variable)),
          d->location, "a layout qualifies `%s', expected %s", d->name->text,
          d->qualifiers.layout.given & LAYOUT_DEPTHS ? "gl_FragDepth" : "gl_FragCoord");
    if (symbol && symbol->scope == c->scope && symbol->variable) {
        bool in_block = symbol->variable->block || variable_is_block(symbol->variable) ||
                        (c->redeclares_outputs && variable_is_vertex_output(symbol->variable));
        CHECK(!in_block, d->location, "`%s' redeclared", d->name->text);
        check_redeclared_variable(c, d, symbol->variable, storage);
        return symbol->variable;
    }
    check_new_name(c, d->name, d->location);
    symbol = scope_symbol(c, c->scope, d->name);
    CHECK(!symbol->type && ((!symbol->block && !symbol->function) || c->dialect->language == GLSL_110),
          d->location, "`%s' redeclared", d->name->text);

    struct variable *variable = variable_create(c, d, storage);
    symbol->variable = variable;
    if (at_global_scope(c))
        scope_add_global(c, variable);
    else
        variable->index = c->function->local_count++;
    return variable;
}

static struct node *check_initializer(struct compiler *c, struct declarator *d, enum storage_class storage,
                                      struct node *value)
{
    check_valid(c, value->type);
    CHECK(storage < STORAGE_INPUT, d->location, "inputs, outputs and shared variables cannot be initialized");
    CHECK(!type_contains_opaque(d->type), d->location, "samplers cannot be initialized");
    if (storage == STORAGE_UNIFORM)
        check_language(c, GLSL_FROM_120, d->location, "initializing a uniform");
    if (type_is_array(d->type))
        check_language(c, GLSL_FROM_120_OR_300, d->location, "initializing an array");
    if (type_is_unsized(d->type)) {
        CHECK(type_is_array(value->type) && value->type->length, value->location,
              "the initializer has type %s, expected an array with a size", value->type->name);
        d->type = array_sized_like(c, d->type, value->type);
    }
    value = check_conversion(c, value, d->type, "the initializer");
    bool must_be_constant =
        storage != STORAGE_PLAIN || (at_global_scope(c) && c->dialect->language & GLSL_ES);
    CHECK(node_is_constant(value) || !must_be_constant, value->location,
          "the initializer of `%s' must be a constant expression", d->name->text);
    return value;
}

struct initialization {
    struct compiler *compiler;
    struct declarator *declarator;
    enum storage_class storage;
    struct node *value;
};

static void run_initializer_check(void *data)
{
    struct initialization *i = data;
    i->value = check_initializer(i->compiler, i->declarator, i->storage, i->value);
}

/* After an error this gives NULL, so that the variable is still declared, if it can do without a value. */
static struct node *try_initializer(struct compiler *c, struct declarator *d, enum storage_class storage,
                                    struct node *value)
{
    struct initialization initialization = {c, d, storage, value};
    if (phase_try(&c->phase, run_initializer_check, &initialization))
        return initialization.value;
    if (storage == STORAGE_CONSTANT || type_is_unsized(d->type))
        phase_abandon(&c->phase);
    return NULL;
}

/* No operation is ever fused or reordered, so `precise' asks for nothing more. */
void check_precise(struct compiler *c, const struct token *token)
{
    const struct symbol *symbol = scope_find(c, token->name);
    if (!symbol || !symbol->variable)
        check_undeclared(c, token->name, token->location, "a variable");
    CHECK(symbol->scope == c->scope, token->location, "`%s' must be declared precise in its own scope",
          token->name->text);
    CHECK(!symbol->variable->used, token->location, "`%s' must be declared precise before its first use",
          token->name->text);
}

/* Checks a type that has no name after it, which is of use only to define a struct. */
void check_empty_declaration(struct compiler *c, const struct declarator *declarator)
{
    CHECK(declarator->qualifiers.storage != TOKEN_BUFFER, declarator->location,
          "only a block can be a `buffer'");
    if (declarator->type == &type_atomic_uint)
        check_counter_defaults(c, declarator);
    if (declarator->qualifiers.precision)
        check_precision(c, declarator);
    if (type_is_unsized(declarator->type))
        check_language(c, GLSL_DESKTOP, declarator->location, "an array without a size");
}

struct node *check_variable(struct compiler *c, const struct declarator *declarator, struct node *initializer)
{
    struct declarator d = *declarator;
    check_valid(c, d.type);
    /* Such an array is never made. A shader may only ask for its length(). */
    bool oversized =
        !at_global_scope(c) && !initializer && !d.name->symbol && d.type->size > GLSL_MAX_VARIABLE_WORDS;
    if (!oversized)
        check_value_size(c, d.type);
    enum storage_class storage = check_storage(c, &d);
    CHECK(initializer || storage != STORAGE_CONSTANT, d.location, "constant `%s' needs an initializer",
          d.name->text);
    /* With ARB_shading_language_420pack, a local `const' may be merely read-only. */
    if (storage == STORAGE_CONSTANT && !node_is_constant(initializer) && !at_global_scope(c) &&
        dialect_has_420pack(c->dialect))
        storage = STORAGE_PLAIN;
    if (initializer)
        initializer = try_initializer(c, &d, storage, initializer);
    if (type_is_unsized(d.type) && !storage_is_per_vertex(storage, d.qualifiers.flags, c->dialect->stage))
        check_language(c, GLSL_DESKTOP, d.location, "an array without a size");

    CHECK(type_without_array(d.type)->size, d.location, "only the first size of `%s' may be left open",
          d.name->text);

    uint32_t known_locals = c->function->local_count;
    struct variable *variable = declare(c, &d, storage);
    check_geometry_input(c, variable, d.location);
    check_patch_array(c, variable, d.location);
    if (storage == STORAGE_OUTPUT)
        check_feedback_variable(c, &d, variable);
    if (variable_is_counter(variable))
        check_counter(c, &d, variable);
    bool is_new_local = c->function->local_count > known_locals;
    variable->initialized |= initializer != NULL;
    if (initializer && node_is_constant(initializer) && (variable->global || storage == STORAGE_CONSTANT)) {
        variable->value = node_evaluate(c, initializer);
        return NULL;
    }
    if (oversized || (!is_new_local && !initializer))
        return NULL;

    struct node *node = node_create(c, is_new_local ? NODE_DECLARE : NODE_VARIABLE, variable->type,
                                    d.location, &initializer, is_new_local && initializer);
    node->variable = variable;
    if (is_new_local)
        return node;
    /* A global, or an array that is declared again, exists already, so its initializer is an assignment. */
    variable->assigned = true;
    return NODE_OF(c, NODE_ASSIGN, variable->type, d.location, node, initializer);
}
