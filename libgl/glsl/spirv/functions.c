/* This file translates functions and their calls (SPIR-V 1.0, section 3.32.9). */
#include "glsl/spirv/reader.h"

uint32_t spirv_index_function(const struct spirv_instruction *in)
{
    struct entry *function = spirv_add_entry(in, 1, ENTRY_FUNCTION), *label = NULL;
    struct spirv_instruction next = *in;
    while (next.op != SpvOpFunctionEnd) {
        next = spirv_instruction_at(in->reader, instruction_end(&next));
        if (next.op == SpvOpLabel) {
            label = spirv_add_entry(&next, 0, ENTRY_LABEL);
            label->label.function = function;
        } else if (label && (next.op == SpvOpSelectionMerge || next.op == SpvOpLoopMerge)) {
            label->label.merge = next.at.line;
        }
    }
    return instruction_end(&next);
}

/* Steps from an OpFunction through its parameters. It returns false at the first label. */
static bool next_parameter(struct spirv_instruction *in)
{
    do
        *in = spirv_instruction_at(in->reader, instruction_end(in));
    while (spirv_is_remark(in));
    SPIRV_REQUIRE(in, in->op == SpvOpFunctionParameter || in->op == SpvOpLabel, "a function has no body");
    return in->op == SpvOpFunctionParameter;
}

static bool index_varies(const struct pointer *pointer)
{
    return pointer->index->node->kind != NODE_CONSTANT;
}

/* Two pointers are alike if they differ only in the values of indices that vary. Either may be NULL. */
static bool pointers_are_alike(const struct pointer *a, const struct pointer *b)
{
    if (!a || !b || a->root != b->root || a->depth != b->depth)
        return a == b;
    for (; a->parent; a = a->parent, b = b->parent)
        if (index_varies(a) ? !index_varies(b) : a->index != b->index)
            return false;
    return true;
}

static void pass_indices(const struct spirv_instruction *in, const struct pointer *pointer,
                         node_list *arguments)
{
    if (!pointer->parent)
        return;
    pass_indices(in, pointer->parent, arguments);
    if (index_varies(pointer))
        LIST_ADD(&in->c->phase, *arguments,
                 NODE_OF(in->c, NODE_CONSTRUCT, TYPE_INT, in->at, spirv_value_node(in, pointer->index)));
}

static void add_parameter(struct compiler *c, struct function *function, const struct glsl_type *type,
                          unsigned direction)
{
    struct variable *variable = function->parameters[function->parameter_count] =
        PHASE_NEW(&c->phase, struct variable);
    *variable = (struct variable){.type = type, .index = function->parameter_count, .direction = direction};
    function->local_count = ++function->parameter_count;
}

/* A pointer into a variable of the caller becomes an `inout' parameter. `count` is that of the arguments. */
static void declare_parameters(struct spirv_instruction in, const struct function_copy *copy, uint32_t count)
{
    struct compiler *c = in.c;
    uint32_t i = 0;
    for (; next_parameter(&in) && i < count; i++) {
        for (const struct pointer *step = copy->bound[i]; step && step->parent; step = step->parent)
            if (index_varies(step))
                add_parameter(c, copy->function, TYPE_INT, DIRECTION_IN);
        if (copy->bound[i])
            continue;
        const struct entry *pointed = spirv_pointed_type(&in, 0);
        const struct glsl_type *type = pointed ? pointed->type.glsl : spirv_type(&in, 0);
        SPIRV_REQUIRE(&in, type->size && !type_contains_opaque(type),
                      "a parameter of type %s needs a uniform as its argument", type->name);
        add_parameter(c, copy->function, type, pointed ? DIRECTION_IN | DIRECTION_OUT : DIRECTION_IN);
    }
    SPIRV_REQUIRE(&in, in.op == SpvOpLabel && i == count,
                  "a function gets %u arguments, expected another number", count);
}

/* `passed` counts the arguments of the call in the tree. */
static struct function_copy *add_copy(struct spirv_reader *r, struct entry *entry,
                                      const struct pointer **bound, uint32_t count, size_t passed)
{
    struct compiler *c = r->c;
    struct phase *phase = &c->phase;
    const struct spirv_instruction in = spirv_instruction_at(r, entry->offset);
    struct function_copy *copy = PHASE_NEW(phase, struct function_copy);
    *copy = (struct function_copy){entry, PHASE_NEW(phase, struct function), bound, count};
    *copy->function = (struct function){
        .name =
            r->copies.count ? phase_format(phase, "%%%u, copy %zu", entry->id, entry->copies.count) : "main",
        .result = spirv_type(&in, 0),
        .parameters = PHASE_ARRAY(phase, struct variable *, passed),
        .index = c->unit->functions.count,
        .location = in.at,
    };
    SPIRV_REQUIRE(&in, !type_contains_opaque(copy->function->result), "a function cannot return %s",
                  copy->function->result->name);
    declare_parameters(in, copy, count);
    scope_symbol(c, &c->global_scope, name_of(c, copy->function->name))->function = copy->function;
    LIST_ADD(phase, c->unit->functions, copy->function);
    LIST_ADD(phase, entry->copies, copy);
    LIST_ADD(phase, r->copies, copy);
    return copy;
}

static struct function_copy *find_copy(struct spirv_reader *r, const struct entry *function,
                                       const struct pointer **bound, uint32_t count)
{
    for (size_t i = 0; i < function->copies.count; i++) {
        struct function_copy *copy = function->copies.items[i];
        bool suits = copy->argument_count == count;
        for (uint32_t j = 0; suits && j < count; j++)
            suits = pointers_are_alike(bound[j], copy->bound[j]);
        if (suits)
            return copy;
        r->work += count;
    }
    return NULL;
}

void spirv_call(const struct spirv_instruction *in)
{
    enum { FIRST_ARGUMENT = 3 };
    struct compiler *c = in->c;
    struct entry *function = spirv_entry_of_kind(in, 2, ENTRY_FUNCTION);
    uint32_t count = in->count - FIRST_ARGUMENT;
    const struct pointer **bound = PHASE_ARRAY(&c->phase, const struct pointer *, count);
    node_list arguments = {0};
    for (uint32_t i = 0; i < count; i++) {
        const struct entry *argument = spirv_entry(in, FIRST_ARGUMENT + i);
        if (argument->kind != ENTRY_POINTER && argument->kind != ENTRY_HANDLE)
            LIST_ADD(&c->phase, arguments, spirv_value(in, FIRST_ARGUMENT + i));
        else if (argument->pointer->root->storage == SpvStorageClassFunction)
            LIST_ADD(&c->phase, arguments, spirv_pointer_node(in, argument->pointer));
        else
            pass_indices(in, bound[i] = argument->pointer, &arguments);
    }
    phase_check_limit(&c->phase, arguments.count, GLSL_MAX_LIST_LENGTH, "parameters");
    const struct function *callee = (find_copy(in->reader, function, bound, count)
                                         ?: add_copy(in->reader, function, bound, count, arguments.count))
                                        ->function;
    for (size_t i = 0; i < arguments.count; i++) {
        const struct variable *parameter = callee->parameters[i];
        SPIRV_REQUIRE(in,
                      type_equal(arguments.items[i]->type, parameter->type) &&
                          (!(parameter->direction & DIRECTION_OUT) || node_variable(arguments.items[i])),
                      "an argument has type %s, expected %s", arguments.items[i]->type->name,
                      parameter->type->name);
    }
    spirv_define(in, check_call(c, name_of(c, callee->name),
                                (struct arguments){arguments.items, arguments.count, in->at}));
}

/* Returns the caller's pointer as the callee has it, with the next parameters for the indices that vary. */
static const struct pointer *receive(const struct spirv_instruction *in, const struct pointer *pointer,
                                     struct variable *const **parameter)
{
    if (!pointer->parent)
        return pointer;
    const struct pointer *parent = receive(in, pointer->parent, parameter);
    return spirv_pointer_step(in, parent,
                              index_varies(pointer)
                                  ? spirv_value_create(in, node_of_variable(in->c, *(*parameter)++, in->at))
                                  : pointer->index);
}

static void define_parameter(const struct spirv_instruction *in, const struct pointer *bound,
                             struct variable *const **parameter)
{
    const struct entry *pointed = spirv_pointed_type(in, 0);
    if (bound) {
        SPIRV_REQUIRE(in, pointed || type_contains_opaque(bound->type->type.glsl),
                      "a pointer is passed, expected a value");
        spirv_add_entry(in, 1, pointed ? ENTRY_POINTER : ENTRY_HANDLE)->pointer =
            receive(in, bound, parameter);
    } else if (pointed) {
        struct pointer_root *root = PHASE_NEW(&in->c->phase, struct pointer_root);
        *root = (struct pointer_root){
            .type = pointed, .storage = SpvStorageClassFunction, .variable = *(*parameter)++};
        spirv_add_entry(in, 1, ENTRY_POINTER)->pointer = spirv_pointer_create(in, root);
    } else {
        spirv_add_entry(in, 1, ENTRY_VALUE)->value =
            spirv_value_create(in, node_of_variable(in->c, *(*parameter)++, in->at));
    }
}

static void initialize_outputs(const struct spirv_instruction *in)
{
    const struct spirv_instruction *entry_point = &in->reader->entry_point;
    uint32_t index = 2;
    for (spirv_string(entry_point, &index); index < entry_point->count; index++) {
        const struct pointer *pointer = spirv_entry_of_kind(entry_point, index, ENTRY_POINTER)->pointer;
        if (pointer->root->storage == SpvStorageClassOutput && pointer->root->initializer)
            spirv_pointer_store(in, pointer, pointer->root->initializer);
    }
}

static void read_copy(struct spirv_reader *r, const struct function_copy *copy)
{
    struct compiler *c = r->c;
    struct statement_scope *scopes = PHASE_ARRAY(&c->phase, struct statement_scope, 2);
    r->prologue = &scopes[0];
    r->scope = &scopes[1];
    c->function = copy->function;

    struct spirv_instruction in = spirv_instruction_at(r, copy->entry->offset);
    struct variable *const *parameter = copy->function->parameters;
    for (uint32_t i = 0; next_parameter(&in) && i < copy->argument_count; i++)
        define_parameter(&in, copy->bound[i], &parameter);
    if (copy == r->copies.items[0])
        initialize_outputs(&in);
    spirv_read_blocks(&in);

    node_list *body = &r->prologue->statements;
    for (size_t i = 0; i < r->scope->statements.count; i++)
        LIST_ADD(&c->phase, *body, r->scope->statements.items[i]);
    copy->function->body = node_create(c, NODE_BLOCK, &type_void, in.at, body->items, body->count);
}

void spirv_read_functions(struct spirv_reader *r)
{
    const struct function_copy *main =
        add_copy(r, spirv_entry_of_kind(&r->entry_point, 1, ENTRY_FUNCTION), NULL, 0, 0);
    SPIRV_REQUIRE(&r->entry_point, main->function->result == &type_void,
                  "an entry point cannot return a value");
    for (r->copy = 1; r->copy <= r->copies.count; r->copy++)
        read_copy(r, r->copies.items[r->copy - 1]);
}
