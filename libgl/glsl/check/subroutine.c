/*
 * This file checks subroutines (GLSL 4.60, section 6.1.2). A subroutine type comes with the prototype of a
 * dispatcher, which takes a subroutine's index and then the type's own parameters. The linker writes its
 * body.
 */
#include "glsl/call_graph.h"
#include "glsl/compiler.h"

static void check_qualifiers(struct compiler *c, const struct declarator *d, enum layout_place place)
{
    CHECK(at_global_scope(c), d->location, "`subroutine' is only allowed at global scope");
    check_layout_place(c, d, place);
    CHECK(!d->qualifiers.layout.given || c->dialect->extensions & EXTENSION_UNIFORM_LOCATION, d->location,
          "this layout needs GLSL 4.30 or GL_ARB_explicit_uniform_location");
}

void check_subroutine_type(struct compiler *c, const struct declarator *d, declarator_list parameters)
{
    check_qualifiers(c, d, ON_NOTHING);
    declarator_list all = {0};
    LIST_ADD(&c->phase, all, (struct declarator){.type = TYPE_UINT});
    for (size_t i = 0; i < parameters.count; i++)
        LIST_ADD(&c->phase, all, parameters.items[i]);
    struct function *dispatcher = function_create(c, d, all);
    dispatcher->name = phase_format(&c->phase, "subroutine %s", d->name->text);
    dispatcher->dispatches = type_subroutine(&c->phase, d->name->text, dispatcher);
    scope_declare(c, d->name, d->location)->type = dispatcher->dispatches;
    LIST_ADD(&c->phase, c->unit->functions, dispatcher);
}

void check_subroutine_function(struct compiler *c, const struct declarator *d, struct function *function)
{
    type_list types = d->qualifiers.subroutine_types;
    const struct layout *layout = &d->qualifiers.layout;
    check_qualifiers(c, d, ON_SUBROUTINE);
    CHECK(layout->index < GLSL_MAX_SUBROUTINES, d->location, "the index is %u, expected less than %u",
          layout->index, GLSL_MAX_SUBROUTINES);
    for (size_t i = 0; i < types.count; i++)
        CHECK(function_suits_subroutine(function, types.items[i]), d->location,
              "function `%s' does not match the subroutine type `%s'", function->name, types.items[i]->name);
    function->subroutine_types = types;
    function->subroutine_index = layout->given & LAYOUT_INDEX ? (int32_t)layout->index : -1;
}

void check_subroutine_uniform(struct compiler *c, const struct declarator *d)
{
    const struct qualifiers *q = &d->qualifiers;
    check_qualifiers(c, d, ON_SUBROUTINE_UNIFORM);
    CHECK(q->flags == QUALIFIER_SUBROUTINE && !q->subroutine_types.count && !q->direction &&
              !q->interpolation,
          d->location, "a subroutine uniform takes no other qualifier but a layout");
    check_value_size(c, d->type);
    CHECK(type_without_array(d->type)->size, d->location, "only the first size of `%s' may be left open",
          d->name->text);
    struct symbol *symbol = scope_declare(c, d->name, d->location);
    symbol->variable = variable_create(c, d, STORAGE_SUBROUTINE);
    scope_add_global(c, symbol->variable);
}
