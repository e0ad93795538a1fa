/* Types and variables (GLSL 1.20, sections 4.1 to 4.3 and 4.6; GLSL ES 1.00, section 4.5). */
#include "glsl/builtin.h"
#include "glsl/compiler.h"

static void check_size(struct compiler *c, uint64_t words)
{
    job_check_limit(&c->job, words, GLSL_MAX_VARIABLE_WORDS, "components in one variable");
}

const struct glsl_type *array_of(struct compiler *c, const struct glsl_type *element, uint32_t length)
{
    check_size(c, (uint64_t)MAX(element->size, 1) * length);
    job_check_limit(&c->job, element->nesting + 1, GLSL_MAX_TYPE_NESTING, "nested structs and arrays");
    int stem = (int)strcspn(element->name, "[");
    struct glsl_type *type = JOB_NEW(&c->job, struct glsl_type);
    *type = (struct glsl_type){
        .name =
            job_format(&c->job, "%.*s[%.0u]%s", MIN(stem, 100), element->name, length, element->name + stem),
        .base = GLSL_ARRAY,
        .contents = element->contents | BIT(GLSL_ARRAY),
        .nesting = element->nesting + 1,
        .size = element->size * length,
        .length = length,
        .element = element,
    };
    return type;
}

const struct glsl_type *check_array_type(struct compiler *c, const struct glsl_type *element,
                                         const struct node *size, struct location at)
{
    bool nests = c->dialect->extensions & EXTENSION_ARRAYS_OF_ARRAYS;
    CHECK((nests || !type_is_array(element)) && element != &type_void, at, "there are no arrays of %s",
          element->name);
    if (!size) {
        check_language(c, GLSL_DESKTOP, at, "an unsized array");
        return array_of(c, element, 0);
    }
    CHECK(size->type == TYPE_INT || size->type == TYPE_UINT, size->location,
          "the array size has type %s, expected int", size->type->name);
    CHECK(node_is_constant(size) && !(size->traits & TRAIT_SEQUENCE && c->dialect->language == GLSL_120),
          size->location, "the array size must be a constant expression");
    int32_t length = (int32_t)*node_evaluate(c, size);
    CHECK(length > 0, size->location, "the array size is %d, expected at least 1", length);
    return array_of(c, element, length);
}

const struct glsl_type *array_sized_like(struct compiler *c, const struct glsl_type *type,
                                         const struct glsl_type *model)
{
    if (!type_is_unsized(type) || !type_is_array(model))
        return type;
    return array_of(c, array_sized_like(c, type->element, model->element),
                    type->length ? type->length : model->length);
}

void check_new_name(struct compiler *c, const struct name *name, struct location at)
{
    CHECK(strncmp(name->text, "gl_", 3) != 0, at, "identifier `%s' uses the reserved prefix `gl_'",
          name->text);
}

static bool has_precision(const struct glsl_type *type)
{
    return type_is_numeric(type) || type->base == GLSL_SAMPLER;
}

enum precision check_precision(struct compiler *c, const struct declarator *declarator)
{
    const struct glsl_type *type = type_without_arrays(declarator->type);
    enum precision precision = declarator->qualifiers.precision;
    CHECK(!precision || has_precision(type), declarator->location,
          "a precision qualifies %s, expected floats, integers or samplers", type->name);
    if (precision || !has_precision(type) || c->dialect->language != GLSL_ES)
        return precision;
    CHECK(c->scope->precisions[type->base], declarator->location,
          "no precision specified in this scope for type `%s'", type->name);
    return c->scope->precisions[type->base];
}

void check_default_precision(struct compiler *c, const struct declarator *declarator)
{
    const struct glsl_type *type = declarator->type;
    CHECK(has_precision(type) && type->size == 1, declarator->location,
          "a default precision for %s, expected float, int or a sampler", type->name);
    c->scope->precisions[type->base] = declarator->qualifiers.precision;
}

static void check_member_declaration(struct compiler *c, const struct declarator *members, size_t index)
{
    const struct declarator *member = &members[index];
    const struct qualifiers *q = &member->qualifiers;
    CHECK(!q->storage && !q->direction && !qualifies_interface(q), member->location,
          "a struct member takes no qualifier but a precision");
    CHECK(member->type->size, member->location, "a struct member cannot have type %s", member->type->name);
    check_new_name(c, member->name, member->location);
    check_precision(c, member);
    for (size_t i = 0; i < index; i++)
        CHECK(members[i].name != member->name, member->location, "duplicate member `%s'", member->name->text);
}

const struct glsl_type *check_struct(struct compiler *c, const struct token *tag,
                                     const struct declarator *members, size_t count)
{
    job_check_limit(&c->job, count, GLSL_MAX_LIST_LENGTH, "members in a struct");
    struct glsl_field *fields = JOB_ARRAY(&c->job, struct glsl_field, count);
    struct glsl_type *type = JOB_NEW(&c->job, struct glsl_type);
    *type = (struct glsl_type){.name = tag->name ? tag->name->text : "(anonymous)",
                               .base = GLSL_STRUCT,
                               .contents = BIT(GLSL_STRUCT),
                               .length = count,
                               .fields = fields};
    for (size_t i = 0; i < count; i++) {
        check_member_declaration(c, members, i);
        fields[i] = (struct glsl_field){members[i].name->text, members[i].type, type->size};
        type->size += members[i].type->size;
        type->contents |= members[i].type->contents;
        type->nesting = MAX(type->nesting, members[i].type->nesting + 1);
    }
    check_size(c, type->size);
    job_check_limit(&c->job, type->nesting, GLSL_MAX_TYPE_NESTING, "nested structs and arrays");

    if (tag->name) {
        check_new_name(c, tag->name, tag->location);
        struct symbol *symbol = scope_symbol(c, c->scope, tag->name);
        CHECK(!symbol->type && !symbol->variable && !symbol->function, tag->location, "`%s' redeclared",
              type->name);
        symbol->type = type;
    }
    return type;
}

static bool may_be_invariant(const struct compiler *c, const struct variable *variable)
{
    if (variable->builtin && variable->builtin->role == ROLE_FRONT_FACING)
        return false;
    return variable->storage == STORAGE_OUTPUT ||
           (variable->storage == STORAGE_INPUT && c->dialect->stage == STAGE_FRAGMENT);
}

void check_invariant(struct compiler *c, const struct token *token)
{
    const char *name = token->name->text;
    CHECK(at_global_scope(c), token->location, "`invariant' is only allowed at global scope");
    const struct symbol *symbol = scope_find(c, token->name);
    CHECK(symbol && symbol->variable, token->location, "`%s' undeclared, expected a varying", name);
    CHECK(may_be_invariant(c, symbol->variable), token->location,
          "`%s' cannot be invariant, expected a varying", name);
    CHECK(!symbol->variable->used, token->location, "`%s' must be declared invariant before its first use",
          name);
    symbol->variable->invariant = true;
}

/* For an input or an output of a stage. */
static enum storage_class check_interface(struct compiler *c, const struct declarator *d)
{
    const struct qualifiers *q = &d->qualifiers;
    bool vertex = c->dialect->stage == STAGE_VERTEX;
    bool input = q->direction ? q->direction == DIRECTION_IN : q->storage == TOKEN_ATTRIBUTE || !vertex;
    bool varying = input != vertex;
    CHECK(vertex || q->storage != TOKEN_ATTRIBUTE, d->location,
          "attributes are only allowed in a vertex shader");
    CHECK(varying || (!q->invariant && !q->centroid && !q->interpolation), d->location,
          "only a varying can be invariant, centroid, flat or noperspective");
    CHECK((!varying && q->direction) || !(q->layout & LAYOUT_LOCATION), d->location,
          "only a vertex shader's `in' or a fragment shader's `out' can have a location");
    CHECK(!(q->layout & LAYOUT_INDEX) || (!input && q->layout & LAYOUT_LOCATION), d->location,
          "only an output with a location can have an index");

    const struct glsl_type *type = vertex && input ? d->type : type_without_arrays(d->type);
    bool integer = type_is_integer(type) && dialect_has_shader4(c->dialect);
    CHECK(!integer || !varying || q->interpolation == INTERPOLATION_FLAT, d->location,
          "a varying of type %s must be flat", d->type->name);
    if (vertex || input)
        CHECK(integer || type->base == GLSL_FLOAT, d->location,
              "%s has type %s, expected a float, a vector or a matrix",
              varying ? "a varying" : "an attribute", d->type->name);
    else
        CHECK(integer || (type->base == GLSL_FLOAT && !type_is_matrix(type)), d->location,
              "an output has type %s, expected a float or a vector", d->type->name);
    return input ? STORAGE_INPUT : STORAGE_OUTPUT;
}

static enum storage_class check_storage(struct compiler *c, const struct declarator *d)
{
    const struct qualifiers *q = &d->qualifiers;
    CHECK(d->type != &type_void, d->location, "variable `%s' cannot have type void", d->name->text);
    CHECK(q->storage == TOKEN_UNIFORM || !type_contains(d->type, GLSL_SAMPLER), d->location,
          "a sampler must be a uniform or a parameter");
    /* Mesa also takes `out' without `varying'. */
    bool varying_out = (!q->storage || q->storage == TOKEN_VARYING) && q->direction == DIRECTION_OUT &&
                       c->dialect->stage == STAGE_FRAGMENT && dialect_has_shader4(c->dialect);
    CHECK(!q->direction || varying_out ||
              (!q->storage && q->direction != (DIRECTION_IN | DIRECTION_OUT) &&
               c->dialect->extensions & EXTENSIONS_WITH_LAYOUT),
          d->location, "`in' and `out' are only for parameters (GLSL 1.30 required)");
    bool interface = q->direction || q->storage == TOKEN_ATTRIBUTE || q->storage == TOKEN_VARYING;
    CHECK(at_global_scope(c) || (!interface && q->storage != TOKEN_UNIFORM), d->location,
          "`%s' must be declared at global scope", d->name->text);
    if (interface)
        return check_interface(c, d);
    CHECK(!qualifies_interface(q), d->location, "`%s' is no input or output, expected no such qualifier",
          d->name->text);
    return q->storage == TOKEN_UNIFORM ? STORAGE_UNIFORM : q->storage ? STORAGE_CONSTANT : STORAGE_PLAIN;
}

/* An unsized array may be declared again with a size, and gl_FragCoord with a layout. */
static void redeclare(struct compiler *c, const struct declarator *d, struct variable *earlier,
                      enum storage_class storage)
{
    const char *name = d->name->text;
    const struct builtin_variable *builtin = earlier->builtin;
    CHECK(storage == earlier->storage, d->location, "`%s' redeclared with another qualifier", name);
    if (builtin && builtin->role == ROLE_FRAG_COORD && c->dialect->extensions & EXTENSION_COORD_CONVENTIONS) {
        CHECK(d->type == earlier->type, d->location, "`%s' redeclared as %s, expected vec4", name,
              d->type->name);
        CHECK(earlier->initialized ? earlier->layout == d->qualifiers.layout : !earlier->used, d->location,
              "`%s' must be redeclared before its first use, and always alike", name);
        earlier->layout = d->qualifiers.layout;
        earlier->initialized = true;
        return;
    }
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

static struct variable *declare(struct compiler *c, const struct declarator *d, enum storage_class storage)
{
    struct symbol *symbol = scope_find(c, d->name);
    CHECK(!(d->qualifiers.layout & (LAYOUT_UPPER_LEFT | LAYOUT_INTEGER_CENTERS)) ||
              (symbol && symbol->variable && symbol->variable->builtin &&
               symbol->variable->builtin->role == ROLE_FRAG_COORD),
          d->location, "a layout qualifies `%s', expected gl_FragCoord", d->name->text);
    if (symbol && symbol->scope == c->scope && symbol->variable) {
        redeclare(c, d, symbol->variable, storage);
        return symbol->variable;
    }
    check_new_name(c, d->name, d->location);
    symbol = scope_symbol(c, c->scope, d->name);
    CHECK(!symbol->type && (!symbol->function || c->dialect->language == GLSL_110), d->location,
          "`%s' redeclared", d->name->text);

    struct variable *variable = symbol->variable = JOB_NEW(&c->job, struct variable);
    *variable = (struct variable){
        .name = d->name->text,
        .type = d->type,
        .storage = storage,
        .precision = check_precision(c, d),
        .read_only = storage != STORAGE_PLAIN && storage != STORAGE_OUTPUT,
        .invariant = d->qualifiers.invariant || (storage == STORAGE_OUTPUT && c->dialect->all_invariant),
        .centroid = d->qualifiers.centroid,
        .interpolation = d->qualifiers.interpolation | (d->qualifiers.centroid ? INTERPOLATION_CENTROID : 0),
        .layout = d->qualifiers.layout,
        .location = d->qualifiers.location,
    };
    if (at_global_scope(c))
        scope_add_global(c, variable);
    else
        variable->index = c->function->local_count++;
    return variable;
}

static struct node *check_initializer(struct compiler *c, struct declarator *d, enum storage_class storage,
                                      struct node *value)
{
    CHECK(storage < STORAGE_INPUT, d->location, "attributes and varyings cannot be initialized");
    CHECK(!type_contains(d->type, GLSL_SAMPLER), d->location, "samplers cannot be initialized");
    if (storage == STORAGE_UNIFORM)
        check_language(c, GLSL_120, d->location, "initializing a uniform");
    if (type_is_array(d->type))
        check_language(c, GLSL_120, d->location, "initializing an array");
    if (type_is_unsized(d->type)) {
        CHECK(type_is_array(value->type) && value->type->length, value->location,
              "the initializer has type %s, expected an array with a size", value->type->name);
        d->type = array_sized_like(c, d->type, value->type);
    }
    value = check_conversion(c, value, d->type, "the initializer");
    bool must_be_constant =
        storage != STORAGE_PLAIN || (at_global_scope(c) && c->dialect->language == GLSL_ES);
    CHECK(node_is_constant(value) || !must_be_constant, value->location,
          "the initializer of `%s' must be a constant expression", d->name->text);
    return value;
}

struct node *check_variable(struct compiler *c, const struct declarator *declarator, struct node *initializer)
{
    struct declarator d = *declarator;
    enum storage_class storage = check_storage(c, &d);
    CHECK(initializer || storage != STORAGE_CONSTANT, d.location, "constant `%s' needs an initializer",
          d.name->text);
    if (initializer)
        initializer = check_initializer(c, &d, storage, initializer);

    CHECK(type_without_array(d.type)->size, d.location, "only the first size of `%s' may be left open",
          d.name->text);

    uint32_t known_locals = c->function->local_count;
    struct variable *variable = declare(c, &d, storage);
    bool is_new_local = c->function->local_count > known_locals;
    variable->initialized |= initializer != NULL;
    if (initializer && node_is_constant(initializer) && (variable->global || storage == STORAGE_CONSTANT)) {
        variable->value = node_evaluate(c, initializer);
        return NULL;
    }
    if (!is_new_local && !initializer)
        return NULL;

    struct node *node = node_create(c, is_new_local ? NODE_DECLARE : NODE_VARIABLE, variable->type,
                                    d.location, &initializer, is_new_local && initializer);
    node->variable = variable;
    if (is_new_local)
        return node;
    /* A global, or an array that is declared again, exists already. */
    variable->assigned = true;
    return NODE_OF(c, NODE_ASSIGN, variable->type, d.location, node, initializer);
}
