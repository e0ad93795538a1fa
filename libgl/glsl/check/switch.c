/*
 * A switch statement (GLSL ES 3.00, section 6.2) becomes a chain of ifs. A lane runs every section from
 * its own on, until it breaks:
 *
 *     selector = ...; first = DEFAULT_SECTION;
 *     if (selector == LABEL) first = SECTION; ...
 *     if (first <= 0) SECTION_0; if (first <= 1) SECTION_1; ...
 */
#include "glsl/compiler.h"

void check_label(struct compiler *c, struct switch_statement *statement, const struct node *value,
                 struct location at)
{
    if (!value) {
        REPORT_UNLESS(!statement->has_default, at, "a switch has more than one `default'");
        statement->has_default = true;
        statement->default_section = statement->sections.count;
        return;
    }
    if (value->type == &type_erroneous || !statement->selector)
        return;
    /* Where int converts to uint, equal bits are equal values. */
    bool matches =
        value->type == statement->selector->type || ((value->type == TYPE_INT || value->type == TYPE_UINT) &&
                                                     converts_implicitly(c, TYPE_INT, TYPE_UINT));
    REPORT_UNLESS(matches, at, "the case has type %s, expected %s", value->type->name,
                  statement->selector->type->name);
    REPORT_UNLESS(node_is_constant(value), at, "a case must be a constant expression");
    if (!matches || !node_is_constant(value))
        return;
    struct switch_label label = {*node_evaluate(c, value), statement->sections.count};
    for (size_t i = 0; i < statement->labels.count; i++)
        REPORT_UNLESS(statement->labels.items[i].value != label.value, at, "duplicate case %d",
                      (int)label.value);
    LIST_ADD(&c->phase, statement->labels, label);
    phase_check_limit(&c->phase, statement->labels.count, GLSL_MAX_LIST_LENGTH, "cases in a switch");
}

static struct node *assignment(struct compiler *c, struct variable *variable, struct node *value)
{
    return NODE_OF(c, NODE_ASSIGN, variable->type, value->location,
                   node_of_variable(c, variable, value->location), value);
}

/* Builds the statement `if (variable RELATION number) then'. */
static struct node *comparing_if(struct compiler *c, struct variable *variable, enum token_kind relation,
                                 uint32_t number, struct node *then)
{
    struct location at = then->location;
    struct node *condition =
        check_binary(c, &(struct token){.kind = relation}, node_of_variable(c, variable, at),
                     node_scalar(c, variable->type, at, number));
    return NODE_OF(c, NODE_IF, &type_void, at, condition, then,
                   node_create(c, NODE_BLOCK, &type_void, at, NULL, 0));
}

/* Later sections see a section's variables, so their declarations move to `outside`. */
static struct node *hoist_declarations(struct compiler *c, const struct node *section, node_list *outside)
{
    node_list kept = {0};
    for (uint32_t i = 0; i < section->count; i++) {
        struct node *statement = section->children[i];
        if (statement->kind != NODE_DECLARE) {
            LIST_ADD(&c->phase, kept, statement);
            continue;
        }
        struct node *declaration =
            node_create(c, NODE_DECLARE, statement->type, statement->location, NULL, 0);
        declaration->variable = statement->variable;
        LIST_ADD(&c->phase, *outside, declaration);
        if (statement->count)
            LIST_ADD(&c->phase, kept, assignment(c, statement->variable, statement->children[0]));
    }
    return node_create(c, NODE_BLOCK, &type_void, section->location, kept.items, kept.count);
}

struct node *check_switch(struct compiler *c, const struct switch_statement *statement)
{
    struct location at = statement->selector->location;
    uint32_t unmatched = statement->has_default ? statement->default_section : statement->sections.count;
    struct node *selector = node_declare_temporary(c, statement->selector);
    struct node *first = node_declare_temporary(c, node_scalar(c, TYPE_INT, at, unmatched));
    node_list parts = {0};
    LIST_ADD(&c->phase, parts, selector);
    LIST_ADD(&c->phase, parts, first);

    for (size_t i = 0; i < statement->labels.count; i++) {
        struct switch_label label = statement->labels.items[i];
        struct node *enter = assignment(c, first->variable, node_scalar(c, TYPE_INT, at, label.section));
        LIST_ADD(&c->phase, parts, comparing_if(c, selector->variable, TOKEN_EQUAL, label.value, enter));
    }
    for (size_t i = 0; i < statement->sections.count; i++)
        statement->sections.items[i] = hoist_declarations(c, statement->sections.items[i], &parts);
    for (size_t i = 0; i < statement->sections.count; i++)
        LIST_ADD(&c->phase, parts,
                 comparing_if(c, first->variable, TOKEN_LESS_EQUAL, i, statement->sections.items[i]));
    return node_create(c, NODE_SWITCH, &type_void, at, parts.items, parts.count);
}
