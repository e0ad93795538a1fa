/*
 * This file checks input and output blocks, and gl_PerVertex (GLSL 1.50, sections 4.3.7 and 7.1). Each member
 * becomes a variable, so that the later steps treat it like any varying.
 */
#include "glsl/builtin/builtin.h"
#include "glsl/compiler.h"

void check_varying_block_qualifiers(struct compiler *c, const struct declarator *block,
                                    declarator_list members)
{
    unsigned direction = block->qualifiers.direction;
    const struct qualifiers *own = &block->qualifiers;
    if (!(c->dialect->extensions & EXTENSION_IO_BLOCKS))
        check_language(c, GLSL_FROM_150 | GLSL_FROM_ES_320, block->location, "an input or output block");
    check_layout_place(c, block, direction == DIRECTION_IN ? ON_INPUT_BLOCK : ON_OUTPUT_BLOCK);
    CHECK(direction != (DIRECTION_IN | DIRECTION_OUT) && !own->storage && !own->precision &&
              !own->interpolation && !(own->flags & ~QUALIFIER_PATCH),
          block->location, "invalid qualifiers for a block, expected `in' or `out' alone");
    CHECK(c->dialect->stage != (direction == DIRECTION_IN ? STAGE_VERTEX : STAGE_FRAGMENT), block->location,
          "a %s shader cannot have an %s block", stage_name(c->dialect->stage),
          direction == DIRECTION_IN ? "input" : "output");
    for (struct declarator *member = members.items; member < members.items + members.count; member++) {
        struct qualifiers *q = &member->qualifiers;
        check_valid(c, member->type);
        CHECK(!q->storage && (!q->direction || q->direction == direction), member->location,
              "member `%s' has a qualifier that does not suit its block", member->name->text);
        check_layout_place(c, member, direction == DIRECTION_IN ? ON_INPUT_MEMBER : ON_OUTPUT_MEMBER);
        q->direction = direction;
        q->flags |= own->flags;
        member->is_member = true;
        check_storage(c, member);
    }
}

/* Returns `member` within the same arrays as the block in `instance`. */
static const struct glsl_type *arrayed_like(struct compiler *c, const struct glsl_type *member,
                                            const struct glsl_type *instance)
{
    return type_is_array(instance)
               ? type_array(&c->phase, arrayed_like(c, member, instance->element), instance->length)
               : member;
}

void check_varying_members(struct compiler *c, struct variable *block, declarator_list members)
{
    block->members = PHASE_ARRAY(&c->phase, struct variable *, members.count);
    for (size_t i = 0; i < members.count; i++) {
        struct declarator d = members.items[i];
        d.type = arrayed_like(c, d.type, block->type);
        struct variable *member = block->members[i] = variable_create(c, &d, block->storage);
        member->block = type_without_arrays(block->type);
        member->name = phase_format(&c->phase, "%s.%s", member->block->name, d.name->text);
        member->anonymous = block->anonymous;
        for (const struct glsl_type *type = variable_vertex_type(block, c->dialect->stage);
             type_is_array(type); type = type->element)
            member->block_arrays++;
        scope_add_global(c, member);
    }
}

static struct node *access_member(struct compiler *c, const struct node *base, struct variable *member)
{
    if (base->kind == NODE_VARIABLE)
        return node_of_variable(c, member, base->location);
    return check_index(c, access_member(c, base->children[0], member), base->children[1]);
}

struct node *check_varying_member(struct compiler *c, const struct node *base, const struct glsl_field *field)
{
    struct variable *member = node_variable(base)->members[field - base->type->fields];
    member->used = true;
    return access_member(c, base, member);
}

static const struct builtin_variable *check_builtin_member(struct compiler *c, const struct declarator *d)
{
    const struct builtin_variable *builtin = builtin_variable_find(c->dialect, d->name->text);
    /* As in Mesa, a stage before the geometry shader may also list gl_Layer and gl_ViewportIndex. */
    bool is_tolerated = builtin && builtin->role == ROLE_DESTINATION && c->dialect->stage < STAGE_GEOMETRY &&
                        d->qualifiers.direction == DIRECTION_OUT;
    CHECK(builtin && (builtin_is_per_vertex(builtin) || is_tolerated), d->location,
          "gl_PerVertex has no member `%s'", d->name->text);
    CHECK(type_without_array(d->type) == builtin->type && type_is_array(d->type) == (builtin->length > 0) &&
              (!builtin->length || d->type->length <= builtin->length),
          d->location, "`%s' cannot be redeclared as %s", builtin->name, d->type->name);
    return builtin;
}

/* Returns the name of the stage's array of gl_PerVertex in that direction, or NULL if it has none. */
static const char *array_name(const struct compiler *c, enum direction direction)
{
    bool is_input = direction == DIRECTION_IN;
    if (!storage_is_per_vertex(is_input ? STORAGE_INPUT : STORAGE_OUTPUT, 0, c->dialect->stage))
        return NULL;
    return is_input ? "gl_in" : "gl_out";
}

static struct variable *declare_array(struct compiler *c, const struct declarator *instance,
                                      declarator_list members)
{
    bool is_input = instance->qualifiers.direction == DIRECTION_IN;
    struct variable *block = block_create(c, instance, is_input ? STORAGE_INPUT : STORAGE_OUTPUT);
    check_varying_members(c, block, members);
    for (size_t i = 0; i < members.count; i++)
        block->members[i]->builtin = check_builtin_member(c, &members.items[i]);
    scope_symbol(c, &c->global_scope, instance->name)->variable = block;
    return block;
}

void declare_builtin_array(struct compiler *c, struct name *name)
{
    enum direction direction = strcmp(name->text, "gl_in") == 0 ? DIRECTION_IN : DIRECTION_OUT;
    if (!array_name(c, direction) || strcmp(name->text, array_name(c, direction)) != 0)
        return;
    declarator_list members = {0};
    for (const struct builtin_variable *builtin = NULL;
         (builtin = builtin_variable_next(c->dialect, builtin));)
        if (builtin_is_per_vertex(builtin))
            LIST_ADD(&c->phase, members,
                     (struct declarator){.qualifiers.direction = direction,
                                         .type = builtin->length ? type_array(&c->phase, builtin->type, 0)
                                                                 : builtin->type,
                                         .name = name_of(c, builtin->name)});
    struct glsl_type *type = check_members(c, "gl_PerVertex", members);
    type->block = true;
    declare_array(c,
                  &(struct declarator){.qualifiers.direction = direction,
                                       .type = type_array(&c->phase, type, 0),
                                       .name = name},
                  members);
}

/* The outputs stay the variables that they were. The block is only there for the linker to compare. */
static struct variable *redeclare_outputs(struct compiler *c, const struct declarator *instance,
                                          declarator_list members)
{
    CHECK(!instance->name, instance->location, "the output gl_PerVertex cannot have an instance name");
    CHECK(!c->redeclares_outputs, instance->location, "`gl_PerVertex' redeclared");
    for (size_t i = 0; i < c->unit->globals.count; i++) {
        const struct variable *variable = c->unit->globals.items[i];
        CHECK(!variable_is_vertex_output(variable), instance->location,
              "gl_PerVertex must be redeclared before any use of `%s'", variable->name);
    }
    struct variable **variables = PHASE_ARRAY(&c->phase, struct variable *, members.count);
    for (const struct declarator *d = members.items; d < members.items + members.count; d++) {
        check_builtin_member(c, d);
        const struct symbol *symbol = scope_find(c, d->name);
        if (!symbol || !symbol->variable)
            check_undeclared(c, d->name, d->location, "a built-in output");
        struct variable *variable = variables[d - members.items] = symbol->variable;
        if (type_is_array(d->type) || variable_is_color(variable))
            check_redeclared_variable(c, d, variable, STORAGE_OUTPUT);
        variable->invariant |= (d->qualifiers.flags & QUALIFIER_INVARIANT);
        variable->redeclared = true;
    }
    check_feedback_block(c, instance, members, variables);
    c->redeclares_outputs = true;
    return block_create(c, instance, STORAGE_OUTPUT);
}

void check_builtin_block(struct compiler *c, const struct declarator *instance, declarator_list members)
{
    const char *name = array_name(c, instance->qualifiers.direction);
    if (!name && instance->qualifiers.direction == DIRECTION_OUT) {
        redeclare_outputs(c, instance, members)->redeclared = true;
        return;
    }
    CHECK(name && instance->name == name_of(c, name) && !(instance->qualifiers.flags & QUALIFIER_PATCH) &&
              type_without_array(instance->type)->block,
          instance->location, "this gl_PerVertex can only be `%s[]', in a stage that has that",
          name ? name : "gl_in");
    CHECK(!instance->name->symbol, instance->location,
          "`%s' must be redeclared only once, and before any use", name);
    declare_array(c, instance, members)->redeclared = true;
}
