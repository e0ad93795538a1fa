/* This file checks arrays, structs and precisions (GLSL 1.20, section 4.1; GLSL ES 3.00, section 4.5). */
#include "glsl/compiler.h"

void check_value_size(struct compiler *c, const struct glsl_type *type)
{
    while (type_is_unsized(type))
        type = type->element;
    phase_check_limit(&c->phase, type->size, GLSL_MAX_VARIABLE_WORDS, "components in one variable");
}

const struct glsl_type *check_array_type(struct compiler *c, const struct glsl_type *element,
                                         const struct node *size, struct location at)
{
    check_valid(c, element);
    bool nests = c->dialect->extensions & EXTENSION_ARRAYS_OF_ARRAYS;
    CHECK((nests || !type_is_array(element)) && element != &type_void, at, "there are no arrays of %s",
          element->name);
    if (!size) {
        check_language(c, GLSL_DESKTOP | GLSL_FROM_ES_300, at, "an unsized array");
        return type_array(&c->phase, element, 0);
    }
    check_integer(c, size, "the array size");
    CHECK(node_is_constant(size) && !(size->traits & TRAIT_SEQUENCE && c->dialect->language & GLSL_FROM_120),
          size->location, "the array size must be a constant expression");
    int32_t length = (int32_t)*node_evaluate(c, size);
    CHECK(length > 0, size->location, "the array size is %d, expected at least 1", length);
    return type_array(&c->phase, element, length);
}

const struct glsl_type *array_sized_like(struct compiler *c, const struct glsl_type *type,
                                         const struct glsl_type *model)
{
    if (!type_is_unsized(type) || !type_is_array(model))
        return type;
    return type_array(&c->phase, array_sized_like(c, type->element, model->element),
                      type->length ? type->length : model->length);
}

static bool has_precision(const struct glsl_type *type)
{
    return type_is_numeric(type) || type->base == GLSL_SAMPLER || type->base == GLSL_IMAGE;
}

/* Unsigned integers share the precision of signed ones, and each type of sampler or image has its own. */
static uint8_t *precision_in(struct scope *scope, const struct glsl_type *type)
{
    if (type->base == GLSL_IMAGE)
        return &scope->precisions[2 + SAMPLER_TYPE_COUNT + (type - type_images)];
    return &scope
                ->precisions[type->base == GLSL_SAMPLER ? 2 + (type - type_samplers) : type_is_integer(type)];
}

void set_initial_precisions(struct compiler *c)
{
    bool vertex = c->dialect->stage != STAGE_FRAGMENT;
    *precision_in(c->scope, TYPE_FLOAT) = vertex ? PRECISION_HIGH : PRECISION_NONE;
    *precision_in(c->scope, TYPE_INT) = vertex ? PRECISION_HIGH : PRECISION_MEDIUM;
    *precision_in(c->scope, type_named("sampler2D")) = PRECISION_LOW;
    *precision_in(c->scope, type_named("samplerCube")) = PRECISION_LOW;
    *precision_in(c->scope, type_named("samplerExternalOES")) = PRECISION_LOW;
}

enum precision check_precision(struct compiler *c, const struct declarator *declarator)
{
    const struct glsl_type *type = type_without_arrays(declarator->type);
    enum precision precision = declarator->qualifiers.precision;
    if (precision && type == &type_void) {
        phase_warning(&c->phase, &declarator->location, "a precision qualifies void");
        return PRECISION_NONE;
    }
    if (type == &type_atomic_uint) {
        CHECK(!precision || precision == PRECISION_HIGH, declarator->location,
              "an atomic counter must be highp");
        return PRECISION_NONE;
    }
    CHECK(!precision || has_precision(type), declarator->location,
          "a precision qualifies %s, expected floats, integers, samplers or images", type->name);
    if (!(c->dialect->language & GLSL_ES))
        return PRECISION_NONE; /* It has no meaning there, so declarations need not agree on it. */
    if (precision || !has_precision(type))
        return precision;
    if (!*precision_in(c->scope, type)) {
        phase_report(&c->phase, &declarator->location, "no precision specified in this scope for type `%s'",
                     type->name);
        /* Assuming a default from here on keeps one missing precision statement from causing many errors. */
        for (struct scope *scope = c->scope; scope; scope = scope->outer)
            *precision_in(scope, type) = PRECISION_HIGH;
    }
    return *precision_in(c->scope, type);
}

void check_default_precision(struct compiler *c, const struct declarator *declarator)
{
    const struct glsl_type *type = declarator->type;
    check_valid(c, type);
    if (type == &type_atomic_uint) {
        check_precision(c, declarator);
        return;
    }
    CHECK(type == TYPE_FLOAT || type == TYPE_INT || (has_precision(type) && type_is_opaque(type)),
          declarator->location, "a default precision for %s, expected float, int, a sampler or an image",
          type->name);
    *precision_in(c->scope, type) = declarator->qualifiers.precision;
}

struct glsl_type *check_members(struct compiler *c, const char *name, declarator_list members)
{
    phase_check_limit(&c->phase, members.count, GLSL_MAX_LIST_LENGTH, "members in a struct");
    struct glsl_field *fields = PHASE_ARRAY(&c->phase, struct glsl_field, members.count);
    struct glsl_type *type = PHASE_NEW(&c->phase, struct glsl_type);
    *type =
        (struct glsl_type){.name = name, .base = GLSL_STRUCT, .contents = BIT(GLSL_STRUCT), .fields = fields};
    for (const struct declarator *member = members.items; type->length < members.count; member++) {
        const char *text = member->name->text;
        check_valid(c, member->type);
        /* A member of an input or output block is a variable of its own, and may be unsized like one. */
        bool may_be_unsized = member->qualifiers.direction || member->qualifiers.storage;
        CHECK((may_be_unsized ? type_without_array(member->type) : member->type)->size, member->location,
              "a member cannot have type %s", member->type->name);
        WARN_UNLESS(!type_find_field(type, text, member->name->length), member->location,
                    "duplicate member `%s'", text);
        fields[type->length++] = (struct glsl_field){text,
                                                     member->type,
                                                     type->size,
                                                     check_precision(c, member),
                                                     member->qualifiers.layout.given & LAYOUT_ROW_MAJOR,
                                                     member->qualifiers.flags};
        type->size += MAX(member->type->size, 1);
        phase_check_limit(&c->phase, type->size, GLSL_MAX_TYPE_WORDS, "components in one variable or type");
        type->contents |= member->type->contents;
        type->nesting = MAX(type->nesting, member->type->nesting + 1);
    }
    phase_check_limit(&c->phase, type->nesting, GLSL_MAX_TYPE_NESTING, "nested structs and arrays");
    return type;
}

const struct glsl_type *check_struct(struct compiler *c, const struct token *tag, declarator_list members)
{
    for (size_t i = 0; i < members.count; i++) {
        const struct qualifiers *q = &members.items[i].qualifiers;
        CHECK(!q->storage && !q->direction && !q->flags && !qualifies_interface(q), members.items[i].location,
              "a struct member takes no qualifier but a precision");
        check_new_name(c, members.items[i].name, members.items[i].location);
    }
    const struct glsl_type *type = check_members(c, tag->name ? tag->name->text : "(anonymous)", members);
    if (tag->name)
        scope_declare(c, tag->name, tag->location)->type = type;
    return type;
}
