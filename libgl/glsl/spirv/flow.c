/*
 * This file turns structured control flow back into statements (SPIR-V 1.0, section 2.11). Each block is
 * translated at the one branch that leads on to it. Every other branch must leave a construct, and so is a
 * jump or the end of an arm. An OpPhi is a variable that the branches assign.
 */
#include "glsl/spirv/reader.h"

enum flow_kind { IN_SELECTION, IN_SWITCH, IN_LOOP, IN_CONTINUATION };

struct flow_construct {
    enum flow_kind kind;
    struct flow_construct *outer;
    struct entry *header, *merge, *continue_target;
    struct switch_section *running; /* the section that is being translated */
    /* These are variables, and NULL until they are needed. */
    struct node *section; /* the number of the section of a switch that runs next */
    struct node *escapes; /* A branch leaves the loop around a switch. */
    struct node *repeats; /* The continue construct has not left its loop. */
};

/* A section is what follows one target of a switch. */
struct switch_section {
    const struct flow_construct *owner;
    struct entry *label;
    uint32_t number;
    struct node *body;
    struct switch_section *next; /* that it falls into */
    bool is_fallen_into;
};

static struct entry *read_block(struct spirv_reader *r, struct entry *label);

static struct node *block_of(const struct spirv_instruction *in, node_list statements)
{
    return node_create(in->c, NODE_BLOCK, &type_void, in->at, statements.items, statements.count);
}

static struct node *if_of(const struct spirv_instruction *in, struct node *condition, struct node *yes,
                          struct node *no)
{
    check_condition(in->c, condition, "the condition");
    return NODE_OF(in->c, NODE_IF, &type_void, in->at, condition, yes, no ?: block_of(in, (node_list){0}));
}

static struct node *set_to(const struct spirv_instruction *in, struct node *variable, uint32_t value)
{
    return spirv_assignment(in, variable, node_scalar(in->c, variable->type, in->at, value));
}

static void emit_jump(const struct spirv_instruction *in, enum token_kind keyword, struct node *value)
{
    struct compiler *c = in->c;
    struct nesting outer = c->nesting;
    c->nesting.loops++; /* Where a jump may stand has been settled already. */
    spirv_emit(in, check_jump(c, &(struct token){.kind = keyword, .location = in->at}, value));
    c->nesting = outer;
}

/* Returns the scope that was current. */
static struct statement_scope *open_scope(struct spirv_reader *r)
{
    struct statement_scope *outer = r->scope;
    nesting_enter(&r->c->pp);
    r->scope = PHASE_NEW(&r->c->phase, struct statement_scope);
    return outer;
}

static struct node *close_scope(const struct spirv_instruction *in, struct statement_scope *outer)
{
    struct spirv_reader *r = in->reader;
    struct node *block = block_of(in, r->scope->statements);
    nesting_leave(&in->c->pp);
    r->scope->closed = true;
    r->scope = outer;
    return block;
}

/* A jump is not needed where the statements end anyway. */
static void drop_last(struct spirv_reader *r, enum node_kind jump)
{
    node_list *statements = &r->scope->statements;
    if (statements->count && statements->items[statements->count - 1]->kind == jump)
        statements->count--;
}

static void read_onward(struct spirv_reader *r, struct entry *label)
{
    while (label)
        label = read_block(r, label);
}

static struct entry *label_in(const struct spirv_instruction *in, uint32_t index)
{
    struct entry *label = spirv_entry_of_kind(in, index, ENTRY_LABEL);
    SPIRV_REQUIRE(in, label->label.function == in->reader->copies.items[in->reader->copy - 1]->entry,
                  "label %u is in another function", label->id);
    return label;
}

static struct node *phi_variable(const struct spirv_instruction *phi)
{
    struct entry *entry = spirv_entry(phi, 1);
    if (entry->phi_copy != phi->reader->copy)
        entry->phi_variable = spirv_lasting_variable(phi, spirv_type(phi, 0));
    entry->phi_copy = phi->reader->copy;
    return entry->phi_variable;
}

/* Each OpPhi reads its variable only in its own block, so these assignments cannot disturb each other. */
static void assign_phis(struct spirv_reader *r, const struct entry *from, struct entry *to)
{
    to->label.reached = r->copy;
    struct spirv_instruction in = spirv_instruction_at(r, to->offset);
    for (;;) {
        in = spirv_instruction_at(r, instruction_end(&in));
        if (in.op != SpvOpPhi && !spirv_is_remark(&in))
            return;
        for (uint32_t i = 2; in.op == SpvOpPhi && i < in.count; i += 2)
            if (spirv_word(&in, i + 1) == from->id)
                spirv_emit(&in, spirv_assignment(&in, phi_variable(&in), spirv_value(&in, i)));
    }
}

static struct node *flag_of(const struct spirv_instruction *in, struct node **flag)
{
    return *flag = *flag ?: spirv_lasting_variable(in, TYPE_BOOL);
}

/* `within` is the innermost switch on the way, or NULL. A `break' there would leave only the switch. */
static void leave_loop(const struct spirv_instruction *in, struct flow_construct *loop,
                       struct flow_construct *within)
{
    if (within)
        spirv_emit(in, set_to(in, flag_of(in, &within->escapes), true));
    if (within || loop->kind == IN_LOOP)
        emit_jump(in, TOKEN_BREAK, NULL);
    else
        spirv_emit(in, set_to(in, flag_of(in, &loop->repeats), false));
}

static struct switch_section *section_at(const struct entry *label, const struct flow_construct *construct)
{
    return label->label.section && label->label.section->owner == construct ? label->label.section : NULL;
}

/* If the branch leaves a construct, this emits what it takes and returns true. */
static bool leaves(const struct spirv_instruction *in, struct entry *to)
{
    struct flow_construct *innermost = in->reader->construct, *within = NULL, *k = innermost;
    for (; k && k->kind < IN_LOOP; k = k->outer) {
        in->reader->work++;
        if (k == innermost && k->kind == IN_SELECTION && to == k->merge)
            return true;
        if (k->kind != IN_SWITCH || within)
            continue;
        if (to == k->merge) {
            emit_jump(in, TOKEN_BREAK, NULL);
            return true;
        }
        if (k == innermost && section_at(to, k)) {
            k->running->next = section_at(to, k);
            spirv_emit(in, set_to(in, k->section, k->running->next->number));
            return true;
        }
        within = k;
    }
    if (k && to == k->merge)
        leave_loop(in, k, within);
    else if (k && k->kind == IN_LOOP && to == k->continue_target)
        emit_jump(in, TOKEN_CONTINUE, NULL);
    else
        return k && k->kind == IN_CONTINUATION && to == k->header;
    return true;
}

/* These two return the block to go on with, or NULL. */
static struct entry *take_edge(const struct spirv_instruction *in, const struct entry *from, struct entry *to)
{
    assign_phis(in->reader, from, to);
    return leaves(in, to) ? NULL : to;
}

static struct entry *end_construct(const struct spirv_instruction *in, const struct flow_construct *construct)
{
    struct spirv_reader *r = in->reader;
    r->construct = construct->outer;
    return construct->merge->label.reached == r->copy && !leaves(in, construct->merge) ? construct->merge
                                                                                       : NULL;
}

static struct flow_construct *begin_construct(struct spirv_reader *r, enum flow_kind kind,
                                              struct entry *header)
{
    const struct spirv_instruction merge = spirv_instruction_at(r, header->label.merge);
    struct flow_construct *construct = PHASE_NEW(&r->c->phase, struct flow_construct);
    *construct = (struct flow_construct){.kind = kind,
                                         .outer = r->construct,
                                         .header = header,
                                         .merge = label_in(&merge, 0),
                                         .continue_target = kind == IN_LOOP ? label_in(&merge, 1) : NULL};
    return r->construct = construct;
}

static bool has_merge(const struct spirv_reader *r, const struct entry *label, SpvOp op)
{
    return label->label.merge && (r->module->words[label->label.merge] & SpvOpCodeMask) == op;
}

static struct node *read_arm(const struct spirv_instruction *in, const struct entry *from, struct entry *to)
{
    struct statement_scope *outer = open_scope(in->reader);
    read_onward(in->reader, take_edge(in, from, to));
    return close_scope(in, outer);
}

/* Tells whether a branch to the label surely becomes a `break' or a `continue'. */
static bool is_jump_target(const struct spirv_reader *r, const struct entry *label)
{
    const struct flow_construct *k = r->construct;
    return k && (k->kind == IN_LOOP || k->kind == IN_SWITCH) &&
           (label == k->merge || label == k->continue_target);
}

static struct entry *read_conditional(const struct spirv_instruction *in, struct entry *from)
{
    struct spirv_reader *r = in->reader;
    struct node *condition = spirv_value(in, 0);
    struct entry *yes = label_in(in, 1), *no = label_in(in, 2);
    const struct flow_construct *selection =
        has_merge(r, from, SpvOpSelectionMerge) ? begin_construct(r, IN_SELECTION, from) : NULL;
    if (yes == no) {
        spirv_emit(in, read_arm(in, from, yes));
    } else if (is_jump_target(r, yes) || is_jump_target(r, no)) {
        /* What follows a jump need not be nested in an arm. */
        bool jumps_if_true = is_jump_target(r, yes);
        struct node *jump = read_arm(in, from, jumps_if_true ? yes : no);
        if (!jumps_if_true)
            condition = check_unary(in->c, &(struct token){.kind = '!', .location = in->at}, condition);
        spirv_emit(in, if_of(in, condition, jump, NULL));
        return take_edge(in, from, jumps_if_true ? no : yes);
    } else {
        struct node *first = read_arm(in, from, yes);
        spirv_emit(in, if_of(in, condition, first, read_arm(in, from, no)));
    }
    return selection ? end_construct(in, selection) : NULL;
}

static struct node *equals(const struct spirv_instruction *in, struct node *value, const uint32_t *words)
{
    struct node *constant = node_create(in->c, NODE_CONSTANT, value->type, in->at, NULL, 0);
    constant->value = words;
    return check_binary(in->c, &(struct token){.kind = TOKEN_EQUAL, .location = in->at}, value, constant);
}

typedef LIST(struct switch_section *) section_list;

/* A target that leaves the switch gets a section too, for the assignments of its edge. */
static uint32_t add_section(const struct spirv_instruction *in, section_list *sections, uint32_t index)
{
    struct entry *label = label_in(in, index);
    for (size_t i = 0; i < sections->count; i++)
        if (sections->items[i]->label == label)
            return i;
    struct switch_section *section = PHASE_NEW(&in->c->phase, struct switch_section);
    *section =
        (struct switch_section){.owner = in->reader->construct, .label = label, .number = sections->count};
    LIST_ADD(&in->c->phase, *sections, section);
    in->reader->work += sections->count;
    return section->number;
}

static void choose_section(const struct spirv_instruction *in, struct flow_construct *construct,
                           section_list *sections)
{
    struct node *selector = spirv_value(in, 0);
    SPIRV_REQUIRE(in, type_is_integer(selector->type) && selector->type->rows == 1, "a selector has type %s",
                  selector->type->name);
    uint32_t width = selector->type->size;
    phase_check_limit(&in->c->phase, in->count / (width + 1), GLSL_MAX_LIST_LENGTH, "cases in a switch");
    construct->section =
        spirv_temporary(in, node_scalar(in->c, TYPE_UINT, in->at, add_section(in, sections, 1)));
    for (uint32_t i = 2; i < in->count; i += width + 1) {
        struct node *choice = set_to(in, construct->section, add_section(in, sections, i + width));
        spirv_emit(in, if_of(in, equals(in, selector, &in->operands[i]), choice, NULL));
    }
}

static void emit_section(const struct spirv_instruction *in, const struct switch_section *section,
                         struct node *body)
{
    if (body->count)
        spirv_emit(in, if_of(in, equals(in, section->owner->section, &section->number), body, NULL));
}

/* The edges from the header come first, since a section that is fallen into must not take them. */
static void enter_sections(const struct spirv_instruction *in, const struct entry *from,
                           section_list sections)
{
    for (size_t i = 0; i < sections.count; i++) {
        struct switch_section *section = sections.items[i];
        struct statement_scope *outer = open_scope(in->reader);
        if (take_edge(in, from, section->label))
            section->label->label.section = section;
        if (section->label == section->owner->merge)
            drop_last(in->reader, NODE_BREAK);
        emit_section(in, section, close_scope(in, outer));
    }
}

/* The statement runs the sections in an order in which each can fall only into a later one. */
static void read_sections(const struct spirv_instruction *in, struct flow_construct *construct,
                          section_list sections)
{
    struct spirv_reader *r = in->reader;
    for (size_t i = 0; i < sections.count; i++) {
        struct switch_section *section = construct->running = sections.items[i];
        struct statement_scope *outer = open_scope(r);
        read_onward(r, section_at(section->label, construct) ? section->label : NULL);
        if (!section->next)
            drop_last(r, NODE_BREAK);
        section->body = close_scope(in, outer);
        SPIRV_REQUIRE(in, !section->next || !section->next->is_fallen_into, "two cases fall into one");
        if (section->next)
            section->next->is_fallen_into = true;
    }
    for (size_t i = 0; i < sections.count; i++)
        for (const struct switch_section *section = sections.items[i]->is_fallen_into ? NULL
                                                                                      : sections.items[i];
             section; section = section->next)
            emit_section(in, section, section->body);
}

static struct entry *read_switch(const struct spirv_instruction *in, struct entry *from)
{
    struct spirv_reader *r = in->reader;
    SPIRV_REQUIRE(in, has_merge(r, from, SpvOpSelectionMerge), "a switch needs a merge block");
    struct flow_construct *construct = begin_construct(r, IN_SWITCH, from);
    struct statement_scope *outer = open_scope(r);
    section_list sections = {0};
    choose_section(in, construct, &sections);
    enter_sections(in, from, sections);
    read_sections(in, construct, sections);
    struct node *body = close_scope(in, outer);

    if (construct->escapes)
        spirv_emit(in, set_to(in, construct->escapes, false));
    spirv_emit(in, NODE_OF(in->c, NODE_SWITCH, &type_void, in->at, body));
    r->construct = construct->outer;
    if (construct->escapes) {
        const struct flow_construct *loop = construct;
        while (loop->kind < IN_LOOP)
            loop = loop->outer;
        outer = open_scope(r);
        leaves(in, loop->merge);
        struct node *escape = close_scope(in, outer);
        spirv_emit(in, if_of(in, construct->escapes, escape, NULL));
    }
    return end_construct(in, construct);
}

static void read_plain_instruction(const struct spirv_instruction *in)
{
    if (in->op == SpvOpPhi)
        spirv_define(in, phi_variable(in));
    else if (in->op == SpvOpFunctionCall)
        spirv_call(in);
    else if (in->op == SpvOpUndef)
        spirv_read_constant(in);
    else
        SPIRV_REQUIRE(in, spirv_memory_instruction(in) || spirv_is_remark(in) || spirv_operation(in),
                      "opcode %u is not supported in a block", in->op);
}

/* Translates a block up to its end, and any selection that it heads. It returns the block to go on with. */
static struct entry *read_instructions(struct spirv_reader *r, struct entry *label)
{
    struct spirv_instruction in = spirv_instruction_at(r, label->offset);
    SPIRV_REQUIRE(&in, label->label.translated != r->copy, "the control flow into block %u is not structured",
                  label->id);
    label->label.translated = r->copy;
    for (;;) {
        in = spirv_instruction_at(r, instruction_end(&in));
        switch (in.op) {
        case SpvOpBranch:
            return take_edge(&in, label, label_in(&in, 0));
        case SpvOpBranchConditional:
            return read_conditional(&in, label);
        case SpvOpSwitch:
            return read_switch(&in, label);
        case SpvOpKill:
            emit_jump(&in, TOKEN_DISCARD, NULL);
            return NULL;
        case SpvOpReturn:
        case SpvOpReturnValue:
            emit_jump(&in, TOKEN_RETURN, in.op == SpvOpReturn ? NULL : spirv_value(&in, 0));
            return NULL;
        case SpvOpUnreachable:
            return NULL;
        case SpvOpSelectionMerge:
        case SpvOpLoopMerge:
            break;
        default:
            read_plain_instruction(&in);
        }
    }
}

/* The continue construct is the loop's step. If it can leave the loop, a variable tells the test behind it.
 */
static struct entry *read_loop(struct spirv_reader *r, struct entry *header)
{
    struct compiler *c = r->c;
    const struct spirv_instruction in = spirv_instruction_at(r, header->offset);
    struct flow_construct *construct = begin_construct(r, IN_LOOP, header);
    phase_check_limit(&c->phase, ++c->nesting.loops, GLSL_MAX_LOOP_NESTING, "nested loops");
    struct node *parts[LOOP_PART_COUNT] = {[LOOP_START] = block_of(&in, (node_list){0})};

    struct statement_scope *outer = open_scope(r);
    read_onward(r, read_instructions(r, header));
    drop_last(r, NODE_CONTINUE);
    parts[LOOP_BODY] = close_scope(&in, outer);

    construct->kind = IN_CONTINUATION;
    outer = open_scope(r);
    if (construct->continue_target != header && construct->continue_target->label.reached == r->copy)
        read_onward(r, construct->continue_target);
    parts[LOOP_STEP] = close_scope(&in, outer);
    SPIRV_REQUIRE(&in, !(parts[LOOP_STEP]->traits & TRAIT_JUMPS),
                  "a continue construct must end at its back edge");
    c->nesting.loops--;

    parts[LOOP_CONDITION] = construct->repeats ?: node_scalar(c, TYPE_BOOL, in.at, true);
    if (construct->repeats)
        spirv_emit(&in, set_to(&in, construct->repeats, true));
    spirv_emit(&in, node_create(c, NODE_LOOP, &type_void, in.at, parts, LOOP_PART_COUNT));
    return end_construct(&in, construct);
}

static struct entry *read_block(struct spirv_reader *r, struct entry *label)
{
    return has_merge(r, label, SpvOpLoopMerge) ? read_loop(r, label) : read_instructions(r, label);
}

void spirv_read_blocks(const struct spirv_instruction *first_label)
{
    read_onward(first_label->reader, label_in(first_label, 0));
}
