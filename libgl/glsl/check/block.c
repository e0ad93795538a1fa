/* This file checks blocks, and what is special to uniform ones (GLSL 1.50, sections 4.3.7 and 4.3.8.3). */
#include "glsl/compiler.h"

static bool has_only_storage(const struct qualifiers *q)
{
    return !q->direction && !q->flags && !q->interpolation;
}

/* Returns the layout, with the defaults filled in. */
static enum layout_id check_block_qualifiers(struct compiler *c, const struct declarator *d)
{
    const struct qualifiers *q = &d->qualifiers;
    CHECK(dialect_has(c->dialect, GLSL_FROM_140_OR_300, EXTENSION_UNIFORM_BUFFER), d->location,
          "uniform blocks need GLSL 1.40, GLSL ES 3.00 or GL_ARB_uniform_buffer_object");
    CHECK(at_global_scope(c), d->location, "uniform blocks are only allowed at global scope");
    CHECK(q->storage == TOKEN_UNIFORM && !q->precision && has_only_storage(q), d->location,
          "a block must be a uniform, with no other qualifier but a layout");
    check_layout_place(c, d, d->name ? ON_UNIFORM_BLOCK : ON_ALL_UNIFORM_BLOCKS);
    return layout_override(c->block_layout, q->layout.given);
}

void check_block_defaults(struct compiler *c, const struct declarator *d)
{
    c->block_layout = check_block_qualifiers(c, d);
}

static void check_uniform_members(struct compiler *c, const struct declarator *block, declarator_list members)
{
    enum layout_id layout = check_block_qualifiers(c, block);
    for (struct declarator *member = members.items; member < members.items + members.count; member++) {
        struct qualifiers *q = &member->qualifiers;
        CHECK((!q->storage || q->storage == TOKEN_UNIFORM) && has_only_storage(q), member->location,
              "a member of a block takes no qualifier but `uniform', a precision and a layout");
        check_layout_place(c, member, ON_BUFFER_MEMBER);
        CHECK(!type_contains(member->type, GLSL_SAMPLER), member->location, "a block cannot hold a sampler");
        q->layout.given = layout_override(layout, q->layout.given);
    }
}

static bool is_builtin_block(const struct declarator *block)
{
    return block->qualifiers.direction && strcmp(block->name->text, "gl_PerVertex") == 0;
}

const struct glsl_type *check_block_type(struct compiler *c, const struct declarator *block,
                                         declarator_list members)
{
    phase_check_limit(&c->phase, members.count, GLSL_MAX_LIST_LENGTH, "members in a struct");
    if (block->qualifiers.direction)
        check_varying_block_qualifiers(c, block, members);
    else
        check_uniform_members(c, block, members);
    for (const struct declarator *member = members.items; member < members.items + members.count; member++) {
        if (!is_builtin_block(block))
            check_new_name(c, member->name, member->location);
        for (const struct declarator *other = members.items; other < member; other++)
            CHECK(other->name != member->name, member->location, "duplicate member `%s'", member->name->text);
    }
    struct glsl_type *type = check_members(c, block->name->text, members);
    type->block = true;
    return type;
}

static void declare_members(struct compiler *c, struct variable *block, struct location at)
{
    const struct glsl_type *type = block->type;
    for (uint32_t i = 0; i < type->length; i++) {
        struct symbol *symbol = scope_declare(c, name_of(c, type->fields[i].name), at);
        symbol->variable = block->members ? block->members[i] : block;
        symbol->member = block->members ? NULL : &type->fields[i];
    }
}

struct variable *block_create(struct compiler *c, const struct declarator *instance,
                              enum storage_class storage)
{
    check_value_size(c, instance->type);
    /* Blocks are linked by their own names. The prefix keeps those apart from the names of variables. */
    struct variable *variable = PHASE_NEW(&c->phase, struct variable);
    *variable = (struct variable){
        .name = phase_format(&c->phase, "block %s", type_without_arrays(instance->type)->name),
        .type = instance->type,
        .storage = storage,
        .read_only = true,
        .anonymous = !instance->name,
    };
    check_geometry_input(c, variable, instance->location);
    scope_add_global(c, variable);
    return variable;
}

void check_block(struct compiler *c, const struct declarator *block, const struct declarator *instance,
                 declarator_list members)
{
    if (is_builtin_block(block)) {
        check_builtin_block(c, instance, members);
        return;
    }
    unsigned direction = block->qualifiers.direction;
    enum storage_class storage = !direction                  ? STORAGE_UNIFORM
                                 : direction == DIRECTION_IN ? STORAGE_INPUT
                                                             : STORAGE_OUTPUT;
    bool per_vertex = storage == STORAGE_INPUT && c->dialect->stage == STAGE_GEOMETRY;
    CHECK((per_vertex ? type_without_array(instance->type) : instance->type)->size, instance->location,
          "an array of blocks needs a size");
    CHECK(direction || !type_is_array(type_without_array(instance->type)), instance->location,
          "an array of uniform blocks has only one size");
    check_new_name(c, block->name, block->location);
    struct symbol *symbol = scope_symbol(c, c->scope, block->name);
    CHECK(symbol->block ? !(symbol->block & BIT(storage)) : symbol_is_empty(symbol), block->location,
          "`%s' redeclared", block->name->text);

    struct variable *variable = block_create(c, instance, storage);
    if (direction) {
        check_member_locations(c, variable, instance, members);
        check_varying_members(c, variable, members);
        if (storage == STORAGE_OUTPUT)
            check_feedback_block(c, instance, members, variable->members);
    } else {
        check_binding(c, instance);
        variable->layout.given = layout_override(c->block_layout, block->qualifiers.layout.given) &
                                 (LAYOUT_PACKINGS | LAYOUT_BINDING);
        variable->layout.binding = block->qualifiers.layout.binding;
    }

    if (instance->name) {
        check_language(c, GLSL_FROM_150 | GLSL_FROM_ES_300, instance->location, "an instance name");
        if (instance->name == block->name && !direction)
            phase_warning(&c->phase, &instance->location,
                          "instance `%s' has its block's name, and cannot be used", block->name->text);
        else
            scope_declare(c, instance->name, instance->location)->variable = variable;
    } else {
        declare_members(c, variable, block->location);
    }
    /* The name is marked as taken only now, since Mesa lets a block share it with one of its members. */
    symbol->block |= BIT(storage);
}
