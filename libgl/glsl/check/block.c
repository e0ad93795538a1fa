/* This file checks what all kinds of block have in common (GLSL 4.60, section 4.3.9). */
#include "glsl/compiler.h"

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
        check_buffer_members(c, block, members);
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
    if (storage != STORAGE_BUFFER)
        check_value_size(c, instance->type);
    /* Blocks are linked by their own names. The prefix keeps those apart from the names of variables. */
    struct variable *variable = PHASE_NEW(&c->phase, struct variable);
    *variable = (struct variable){
        .name = phase_format(&c->phase, "block %s", type_without_arrays(instance->type)->name),
        .type = instance->type,
        .storage = storage,
        .read_only = true,
        .anonymous = !instance->name,
        .qualifiers = instance->qualifiers.flags & QUALIFIER_PATCH,
    };
    check_geometry_input(c, variable, instance->location);
    check_patch_array(c, variable, instance->location);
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
    enum storage_class storage = block->qualifiers.storage == TOKEN_BUFFER ? STORAGE_BUFFER
                                 : !direction                              ? STORAGE_UNIFORM
                                 : direction == DIRECTION_IN               ? STORAGE_INPUT
                                                                           : STORAGE_OUTPUT;
    bool per_vertex = storage_is_per_vertex(storage, block->qualifiers.flags, c->dialect->stage);
    CHECK((per_vertex ? type_without_array(instance->type) : instance->type)->size, instance->location,
          "an array of blocks needs a size");
    CHECK(c->dialect->language & GLSL_DESKTOP || direction ||
              !type_is_array(type_without_array(instance->type)),
          instance->location, "an array of blocks has only one size in GLSL ES");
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
        check_buffer_block(c, block, instance, members, variable);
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
