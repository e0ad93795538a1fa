/* This file checks uniform blocks (GLSL ES 3.00, sections 4.3.7 and 4.3.8.3; ARB_uniform_buffer_object). */
#include "glsl/compiler.h"

static bool has_only_layout(const struct qualifiers *q, unsigned layouts)
{
    return !(q->layout & ~layouts) && !q->direction && !q->invariant && !q->centroid && !q->interpolation;
}

/* Returns the layout, with the defaults filled in. */
static unsigned check_block_qualifiers(struct compiler *c, const struct declarator *d)
{
    const struct qualifiers *q = &d->qualifiers;
    CHECK(dialect_has(c->dialect, GLSL_FROM_140_OR_300, EXTENSION_UNIFORM_BUFFER), d->location,
          "uniform blocks need GLSL 1.40, GLSL ES 3.00 or GL_ARB_uniform_buffer_object");
    CHECK(at_global_scope(c), d->location, "uniform blocks are only allowed at global scope");
    CHECK(q->storage == TOKEN_UNIFORM && !q->precision && has_only_layout(q, LAYOUT_OF_BLOCKS), d->location,
          "a block must be a uniform, with no other qualifier but a packing and an order of matrices");
    return layout_override(c->block_layout, q->layout);
}

void check_block_defaults(struct compiler *c, const struct declarator *d)
{
    c->block_layout = check_block_qualifiers(c, d);
}

const struct glsl_type *check_block_type(struct compiler *c, const struct declarator *block,
                                         declarator_list members)
{
    unsigned layout = check_block_qualifiers(c, block);
    phase_check_limit(&c->phase, members.count, GLSL_MAX_LIST_LENGTH, "members in a struct");
    for (struct declarator *member = members.items; member < members.items + members.count; member++) {
        struct qualifiers *q = &member->qualifiers;
        CHECK((!q->storage || q->storage == TOKEN_UNIFORM) && has_only_layout(q, LAYOUT_ORDERS),
              member->location,
              "a member of a block takes no qualifier but `uniform', a precision and an order of matrices");
        CHECK(!type_contains(member->type, GLSL_SAMPLER), member->location, "a block cannot hold a sampler");
        for (const struct declarator *other = members.items; other < member; other++)
            CHECK(other->name != member->name, member->location, "duplicate member `%s'", member->name->text);
        q->layout = layout_override(layout, q->layout);
    }
    struct glsl_type *type = check_members(c, block->name->text, members);
    type->block = true;
    return type;
}

static void declare_members(struct compiler *c, struct variable *block, struct location at)
{
    const struct glsl_type *type = block->type;
    for (const struct glsl_field *field = type->fields; field < type->fields + type->length; field++) {
        struct symbol *symbol = scope_declare(c, name_of(c, field->name), at);
        symbol->variable = block;
        symbol->member = field;
    }
}

void check_block(struct compiler *c, const struct declarator *block, const struct declarator *instance)
{
    const struct glsl_type *type = type_without_array(instance->type);
    CHECK(instance->type->size, instance->location, "an array of blocks needs a size");
    struct symbol *symbol = scope_declare(c, block->name, block->location);

    /* Blocks are linked by their own names. The prefix keeps those apart from the names of variables. */
    struct variable *variable = PHASE_NEW(&c->phase, struct variable);
    *variable = (struct variable){
        .name = phase_format(&c->phase, "block %s", type->name),
        .type = instance->type,
        .storage = STORAGE_UNIFORM,
        .layout = layout_override(c->block_layout, block->qualifiers.layout) & LAYOUT_PACKINGS,
        .read_only = true,
        .anonymous = !instance->name,
    };
    scope_add_global(c, variable);

    if (instance->name) {
        check_language(c, GLSL_FROM_150 | GLSL_ES_300, instance->location, "an instance name");
        if (instance->name == block->name)
            phase_warning(&c->phase, &instance->location,
                          "instance `%s' has its block's name, and cannot be used", type->name);
        else
            scope_declare(c, instance->name, instance->location)->variable = variable;
    } else {
        declare_members(c, variable, block->location);
    }
    /* The name is marked as taken only now, since Mesa lets a block share it with one of its members. */
    symbol->block = true;
}
