/* This is the symbol table. Each name points at its innermost declaration, so a lookup takes no search. */
#include "glsl/builtin/builtin.h"
#include "glsl/compiler.h"

void scope_enter(struct compiler *c)
{
    struct scope *scope = PHASE_NEW(&c->phase, struct scope);
    *scope = *c->scope;
    scope->outer = c->scope;
    scope->last = NULL;
    c->scope = scope;
}

void scope_leave(struct compiler *c)
{
    for (const struct symbol *symbol = c->scope->last; symbol; symbol = symbol->previous)
        symbol->name->symbol = symbol->hidden;
    c->scope = c->scope->outer;
}

struct symbol *scope_symbol(struct compiler *c, struct scope *scope, struct name *name)
{
    struct symbol **link = &name->symbol;
    while (scope != c->scope && *link && (*link)->scope != scope)
        link = &(*link)->hidden;
    if (*link && (*link)->scope == scope)
        return *link;
    struct symbol *symbol = PHASE_NEW(&c->phase, struct symbol);
    *symbol = (struct symbol){.name = name, .hidden = *link, .previous = scope->last, .scope = scope};
    return *link = scope->last = symbol;
}

struct symbol *scope_declare(struct compiler *c, struct name *name, struct location at)
{
    check_new_name(c, name, at);
    struct symbol *symbol = scope_symbol(c, c->scope, name);
    CHECK(symbol_is_empty(symbol), at, "`%s' redeclared", name->text);
    return symbol;
}

void scope_add_global(struct compiler *c, struct variable *variable)
{
    variable->global = true;
    variable->index = c->unit->globals.count;
    LIST_ADD(&c->phase, c->unit->globals, variable);
}

struct symbol *scope_find(struct compiler *c, struct name *name)
{
    if (!name->symbol && BIT(c->dialect->stage) & OPTIONAL_STAGES)
        declare_builtin_array(c, name);
    const struct builtin_variable *builtin =
        name->symbol ? NULL : builtin_variable_find(c->dialect, name->text);
    bool hides_outputs = c->redeclares_outputs || c->dialect->stage == STAGE_TESS_CONTROL;
    if (!builtin || (hides_outputs && builtin_is_per_vertex(builtin)))
        return name->symbol;

    struct variable *variable = PHASE_NEW(&c->phase, struct variable);
    *variable = (struct variable){
        .name = builtin->name,
        .type = builtin->type,
        .builtin = builtin,
        .value = builtin->storage == STORAGE_CONSTANT ? builtin->components ?: &builtin->argument : NULL,
        .storage = builtin->storage,
        .read_only = builtin->storage != STORAGE_OUTPUT,
        .invariant = builtin->storage == STORAGE_OUTPUT && c->dialect->all_invariant,
        .qualifiers = builtin->role == ROLE_PATCH && builtin->length ? QUALIFIER_PATCH : 0,
    };
    if (builtin->length)
        variable->type =
            type_array(&c->phase, builtin->type, builtin_is_unsized(builtin) ? 0 : builtin->length);
    scope_add_global(c, variable);
    struct symbol *symbol = scope_symbol(c, &c->global_scope, name);
    symbol->variable = variable;
    return symbol;
}
