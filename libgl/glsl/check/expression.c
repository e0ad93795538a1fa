/*
 * This file checks names, literals, conversions, and the parts of values (GLSL 1.20, sections 4.1 and 5.5 to
 * 5.7).
 */
#include "glsl/builtin/builtin.h"
#include "glsl/compiler.h"

bool converts_implicitly(const struct compiler *c, const struct glsl_type *from, const struct glsl_type *to)
{
    return conversion_between(c->dialect, from, to) != CONVERSION_IMPOSSIBLE;
}

struct node *check_conversion(struct compiler *c, struct node *value, const struct glsl_type *type,
                              const char *what)
{
    if (type_equal(value->type, type))
        return value;
    CHECK(converts_implicitly(c, value->type, type), value->location, "%s has type %s, expected %s", what,
          value->type->name, type->name);
    return NODE_OF(c, NODE_CONSTRUCT, type, value->location, value);
}

void check_condition(struct compiler *c, const struct node *condition, const char *what)
{
    check_valid(c, condition->type);
    CHECK(condition->type == TYPE_BOOL, condition->location, "%s has type %s, expected bool", what,
          condition->type->name);
}

void check_integer(struct compiler *c, const struct node *node, const char *what)
{
    check_valid(c, node->type);
    CHECK(node->type == TYPE_INT || node->type == TYPE_UINT, node->location, "%s has type %s, expected int",
          what, node->type->name);
}

static struct node *select_field(struct compiler *c, struct node *base, const struct glsl_field *field)
{
    struct node *node = NODE_OF(c, NODE_FIELD, field->type, base->location, base);
    node->offset = field->offset;
    return node;
}

static bool is_oversized(const struct variable *variable)
{
    return variable && !variable->global && variable->type->size > GLSL_MAX_VARIABLE_WORDS;
}

struct node *check_identifier(struct compiler *c, const struct token *token)
{
    const struct symbol *symbol = scope_find(c, token->name);
    if (!symbol || !symbol->variable)
        check_undeclared(c, token->name, token->location, "a variable");
    struct variable *variable = symbol->variable;
    variable->used = true;
    c->oversized_uses += is_oversized(variable);
    if (variable_has_role(variable, ROLE_LAST_FRAG_DATA))
        check_color_read(c, variable->name, variable->layout.given, token->location);
    struct node *node = node_of_variable(c, variable, token->location);
    if (variable->storage == STORAGE_UNIFORM)
        node->cost = MAX(node->cost, MIN(variable->type->size, 16));
    if (variable_is_common(variable))
        node->cost += COST_OF_MEMORY;
    return symbol->member ? select_field(c, node, symbol->member) : node;
}

struct node *check_number(struct compiler *c, const struct token *token)
{
    const char *text = token->name->text;
    uint64_t integer;
    const struct glsl_type *type = literal_integer(text, &integer);
    if (type && type_is_64bit(type)) {
        CHECK(c->dialect->extensions & EXTENSION_INT64, token->location,
              "the suffix of `%s' needs GL_ARB_gpu_shader_int64", text);
        return node_scalar(c, type, token->location, integer);
    }
    if (type) {
        WARN_UNLESS(type == TYPE_INT || dialect_has_integers(c->dialect), token->location,
                    "the suffix of `%s' needs unsigned integers", text);
        CHECK(integer <= UINT32_MAX || c->dialect->language & GLSL_BEFORE_130, token->location,
              "literal value `%s' needs more than 32 bits", text);
        if (integer > UINT32_MAX)
            phase_warning(&c->phase, &token->location, "literal value `%s' out of range", text);
        return node_scalar(c, type, token->location, (uint32_t)integer);
    }
    double precise;
    if (c->dialect->extensions & EXTENSION_FP64 && literal_double(text, &precise))
        return node_scalar(c, TYPE_DOUBLE, token->location, double_to_bits(precise));
    float value;
    bool suffixed;
    CHECK(literal_float(text, &value, &suffixed), token->location,
          "syntax error, `%s' is malformed, expected an integer or a float", text);
    if (suffixed && !(c->dialect->language & GLSL_FROM_120_OR_300))
        phase_warning(&c->phase, &token->location, "the suffix of `%s' needs GLSL 1.20", text);
    return node_scalar(c, TYPE_FLOAT, token->location, float_to_bits(value));
}

/* An unsized array is a variable, a member within an array of blocks, or a member of a block in a buffer. */
static uint32_t *extent_of(struct compiler *c, const struct node *array)
{
    if (array->kind == NODE_VARIABLE)
        return &array->variable->extent;
    uint32_t *of_member = open_member_extent(c, array);
    if (of_member)
        return of_member;
    struct variable *variable = node_variable(array);
    CHECK(variable && (variable->block || variable_is_block(variable)), array->location,
          "an unsized array must be indexed by its name");
    return &variable->inner_extent;
}

static uint32_t greatest_length(const struct node *array)
{
    const struct variable *variable = node_variable(array);
    bool counts_vertices = variable->block && array->kind == NODE_VARIABLE;
    return variable->builtin && !counts_vertices
               ? variable->builtin->length
               : GLSL_MAX_VARIABLE_WORDS / MAX(array->type->element->size, 1);
}

static bool is_runtime_array(const struct compiler *c, const struct node *node)
{
    const struct variable *variable = node_variable(node);
    return type_is_unsized(node->type) && variable && variable->storage == STORAGE_BUFFER &&
           !open_member_extent(c, node);
}

static struct node *constant_index(struct compiler *c, const struct node *base, const struct node *index)
{
    const struct glsl_type *type = base->type;
    int32_t value = (int32_t)*node_evaluate(c, index);
    uint32_t length = type_is_array(type) ? type->length : type_is_matrix(type) ? type->columns : type->rows;
    if (is_runtime_array(c, base))
        length = INT32_MAX;
    uint32_t *extent =
        !length || (type_is_array(type) && base->kind == NODE_VARIABLE) ? extent_of(c, base) : NULL;
    if (!length)
        length = greatest_length(base);
    CHECK(value >= 0 && (uint32_t)value < length, index->location,
          "index %d is out of range, expected 0 to %u", value, length - 1);
    if (extent)
        *extent = MAX(*extent, (uint32_t)value + 1);
    return node_scalar(c, TYPE_INT, index->location, value);
}

static void note_varying_index(struct compiler *c, const struct node *base)
{
    struct variable *variable = node_variable(base);
    /* The layout that gives a control shader's outputs their size may be in another unit. */
    CHECK(base->type->length || is_runtime_array(c, base) ||
              (base->kind == NODE_VARIABLE && c->dialect->stage == STAGE_TESS_CONTROL &&
               variable_is_per_vertex(base->variable, STAGE_TESS_CONTROL)),
          base->location, "an unsized array needs a constant index");
    if (!variable)
        return;
    const struct glsl_type *element = type_without_arrays(base->type);
    bool color = variable->storage == STORAGE_OUTPUT && c->dialect->stage == STAGE_FRAGMENT;
    WARN_UNLESS(!color || c->dialect->language & GLSL_EXCEPT_300, base->location,
                "an index into fragment outputs must be a constant expression");
    /* GLSL ES never lets an index into storage blocks vary, and always one into counters. */
    bool is_es_storage =
        element->block && variable->storage == STORAGE_BUFFER && c->dialect->language & GLSL_ES;
    bool is_free = c->dialect->extensions & EXTENSIONS_GPU_SHADER5 || variable->storage == STORAGE_BUFFER;
    if (((element->block && !variable->members) || element->base == GLSL_SAMPLER) &&
        (!is_free || is_es_storage))
        check_language(c, element->block ? 0 : GLSL_BEFORE_130, base->location,
                       "a varying index into samplers or blocks");
    if (element->base == GLSL_IMAGE)
        check_language(c, GLSL_DESKTOP, base->location, "a varying index into images");
    variable->indexed = true;
    /* An indexed constant is read from a table of uniforms, and the linker makes those only of globals. */
    if (variable->storage == STORAGE_CONSTANT && !variable->global) {
        variable->name = NULL;
        scope_add_global(c, variable);
    }
}

struct node *check_index(struct compiler *c, struct node *base, struct node *index)
{
    const struct glsl_type *type = base->type;
    CHECK(type_is_array(type) || (type_components(type) > 1), base->location,
          "cannot index %s, expected an array, a matrix or a vector", type->name);
    check_integer(c, index, "the index");
    if (node_is_constant(index))
        index = constant_index(c, base, index);
    else if (type_is_array(type))
        note_varying_index(c, base);

    const struct glsl_type *part = type_is_array(type)
                                       ? type->element
                                       : type_basic(type->base, type_is_matrix(type) ? type->rows : 1, 1);
    struct node *node = NODE_OF(c, NODE_INDEX, part, base->location, base, index);
    if (!node_is_constant(index)) {
        const struct variable *variable = node_variable(base);
        bool selects = !variable || variable->builtin || variable->storage >= STORAGE_INPUT;
        if (!variable || !variable_is_common(variable))
            node->cost =
                cost_add(node->cost, 2 * (selects ? type->size : MAX(MIN(type->size, 32), part->size)));
    }
    return node;
}

static struct node *check_swizzle(struct compiler *c, struct node *base, const struct token *member)
{
    static const char sets[][5] = {"xyzw", "rgba", "stpq"};
    const struct name *name = member->name;
    const char *set = strchr(sets[1], name->text[0])   ? sets[1]
                      : strchr(sets[2], name->text[0]) ? sets[2]
                                                       : sets[0];
    uint8_t swizzle[4] = {0};
    for (size_t i = 0; i < name->length; i++) {
        const char *letter = memchr(set, name->text[i], base->type->rows);
        CHECK(letter && i < 4, member->location, "invalid swizzle `%s' of %s, expected up to four of `%.*s'",
              name->text, base->type->name, base->type->rows, set);
        swizzle[i] = letter - set;
    }
    struct node *node =
        NODE_OF(c, NODE_SWIZZLE, type_basic(base->type->base, name->length, 1), base->location, base);
    memcpy(node->swizzle, swizzle, sizeof(swizzle));
    return node;
}

struct node *check_member(struct compiler *c, struct node *base, const struct token *member)
{
    const struct glsl_type *type = base->type;
    if (type_is_basic(type) && (type->rows > 1 || dialect_has_420pack(c->dialect)) && !type_is_matrix(type))
        return check_swizzle(c, base, member);
    CHECK(type->base == GLSL_STRUCT, member->location,
          "cannot select `%s' of %s, expected a struct or a vector", member->name->text, type->name);
    const struct glsl_field *field = type_find_field(type, member->name->text, member->name->length);
    CHECK(field, member->location, "struct %s has no member `%s'", type->name, member->name->text);
    const struct variable *variable = node_variable(base);
    CHECK(variable || !type->block, member->location, "a block is no value, expected its name before `%s'",
          field->name);
    return type->block && variable->members ? check_varying_member(c, base, field)
                                            : select_field(c, base, field);
}

/* GLSL 4.30 lets a shader ask for the size that the linker gives to an array. */
static bool is_sized_by_linker(const struct compiler *c, const struct node *node)
{
    return type_is_unsized(node->type) && node->kind == NODE_VARIABLE && !node->variable->builtin &&
           !variable_is_per_vertex(node->variable, c->dialect->stage) &&
           c->dialect->language & GLSL_DESKTOP && c->dialect->extensions & EXTENSION_STORAGE_BUFFER;
}

struct node *check_length(struct compiler *c, struct node *base)
{
    check_language(c, GLSL_FROM_120_OR_300, base->location, "length()");
    if (is_runtime_array(c, base) || is_sized_by_linker(c, base))
        return NODE_OF(c, NODE_LENGTH, TYPE_INT, base->location, base);
    const struct glsl_type *type = base->type;
    uint32_t count = type_is_array(type) ? type->length : 0;
    if (dialect_has(c->dialect, GLSL_FROM_ES_310, EXTENSION_420PACK) && type_components(type) > 1)
        count = type_is_matrix(type) ? type->columns : type->rows;
    CHECK(count, base->location, "length() of %s, expected an array with a size", type->name);
    struct node *length = node_scalar(c, TYPE_INT, base->location, count);
    if (base->traits & TRAIT_WRITES)
        return node_sequence(c, base, length);
    c->oversized_uses -= is_oversized(node_variable(base));
    return length;
}

/* Mesa keeps these results in variables of its own, and so lets shaders assign to them. */
static bool is_kept_result(const struct node *node)
{
    while (node_is_access(node))
        node = node->children[0];
    if (node_is_constant(node) || node->type == &type_void)
        return false;
    return node->kind == NODE_CALL || node->kind == NODE_BUILTIN || node->kind == NODE_CHOICE ||
           node->kind == NODE_CONSTRUCT || node->kind == NODE_SEQUENCE ||
           (node->kind == NODE_ASSIGN && node->operation == OP_NONE);
}

/* In Mesa, `+v', `float(v)' and `(e, v)' stand for v itself. Assigning to any other result has no effect. */
static struct node *tolerate_target(struct compiler *c, struct node *target, struct node **setup)
{
    phase_warning(&c->phase, &target->location,
                  "non-lvalue in assignment, expected a variable or a part of one");
    struct node *const *parts = target->children;
    if (target->kind == NODE_SEQUENCE && node_variable(parts[1])) {
        *setup = node_sequence(c, *setup, parts[0]);
        return parts[1];
    }
    if (target->kind == NODE_CONSTRUCT && parts[0]->type == target->type && node_variable(parts[0]))
        return parts[0];
    struct node *temporary = node_declare_temporary(c, target);
    *setup = node_sequence(c, *setup, temporary);
    return node_of_variable(c, temporary->variable, target->location);
}

struct node *check_assignable(struct compiler *c, struct node *target, struct node **setup)
{
    if (is_kept_result(target))
        target = tolerate_target(c, target, setup);
    struct variable *variable = node_variable(target);
    CHECK(variable, target->location, "non-lvalue in assignment, expected a variable or a part of one");
    CHECK(!variable->read_only, target->location, "assignment to read-only variable `%s'",
          variable->name ? variable->name : "constant");
    CHECK(!type_contains_opaque(target->type), target->location, "samplers cannot be assigned");
    if (type_is_array(target->type))
        CHECK(target->type->size, target->location, "an unsized array cannot be assigned");
    if (variable->storage == STORAGE_BUFFER)
        check_memory_target(c, target);
    check_control_target(c, target);
    variable->assigned = true;

    for (const struct node *node = target; node_is_access(node); node = node->children[0]) {
        unsigned seen = 0;
        for (unsigned i = 0; node->kind == NODE_SWIZZLE && i < node->type->rows; i++) {
            CHECK(!(seen & BIT(node->swizzle[i])), target->location,
                  "an assigned swizzle repeats a component");
            seen |= BIT(node->swizzle[i]);
        }
    }
    return target;
}
