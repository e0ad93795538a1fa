/*
 * This file checks the use of memory that invocations have in common: what its qualifiers allow, atomic
 * functions and barriers (GLSL 4.60, sections 4.10, 8.10, 8.11, 8.16 and 8.17).
 */
#include "glsl/compiler.h"

/* Returns the qualifiers of the storage block's member that an expression names a part of, or 0. */
static unsigned member_qualifiers(const struct node *node)
{
    for (; node_is_access(node); node = node->children[0])
        if (node->kind == NODE_FIELD && node->children[0]->type->block)
            return type_field_at(node->children[0]->type, node->offset)->qualifiers;
    return 0;
}

void check_memory_target(struct compiler *c, const struct node *target)
{
    CHECK(!type_without_arrays(target->type)->block, target->location, "a block cannot be assigned");
    CHECK(!(member_qualifiers(target) & QUALIFIER_READONLY), target->location,
          "assignment to a readonly member of a block");
}

static void check_reads(struct compiler *c, const struct node *node, bool is_read);

static void check_access(struct compiler *c, const struct node *node, bool is_read)
{
    const struct variable *variable = node_variable(node);
    if (is_read && variable && variable->storage == STORAGE_BUFFER) {
        REPORT_UNLESS(!(member_qualifiers(node) & QUALIFIER_WRITEONLY), node->location,
                      "a writeonly member of a block is read");
        check_value_size(c, node->type);
    }
    for (; node_is_access(node); node = node->children[0])
        if (node->kind == NODE_INDEX)
            check_reads(c, node->children[1], true);
    if (!variable)
        check_reads(c, node, true);
}

static bool reads_child(const struct node *node, uint32_t index)
{
    if (node->kind == NODE_CALL)
        return node->function->parameters[index]->direction & DIRECTION_IN;
    bool only_names = node->kind == NODE_LENGTH || node->kind == NODE_SEQUENCE ||
                      (node->kind == NODE_ASSIGN && node->operation == OP_NONE);
    return index > 0 || !only_names;
}

static void check_reads(struct compiler *c, const struct node *node, bool is_read)
{
    if (node_is_access(node) || node->kind == NODE_VARIABLE)
        check_access(c, node, is_read);
    else
        for (uint32_t i = 0; i < node->count; i++)
            check_reads(c, node->children[i], reads_child(node, i));
}

static void refuse_barriers(struct compiler *c, const struct node *node)
{
    REPORT_UNLESS(node->kind != NODE_BARRIER || node->barrier != BARRIER_OF_GROUP, node->location,
                  "barrier() must be in main(), outside all control flow and before any return");
    for (uint32_t i = 0; i < node->count; i++)
        refuse_barriers(c, node->children[i]);
}

/* Returns true if the statement may return. */
static bool check_control_barriers(struct compiler *c, const struct node *node, bool is_refused)
{
    if (is_refused || (node->kind != NODE_BLOCK && node->kind != NODE_SEQUENCE && node->kind != NODE_BARRIER))
        refuse_barriers(c, node);
    else
        for (uint32_t i = 0; i < node->count; i++)
            is_refused |= check_control_barriers(c, node->children[i], is_refused);
    return node->traits & TRAIT_RETURNS;
}

/* Only a finished tree tells whether a variable is read, since the parser meets it before its operator. */
void check_memory_use(struct compiler *c, const struct function *function)
{
    if (c->has_storage_blocks)
        check_reads(c, function->body, true);
    if (c->dialect->stage == STAGE_TESS_CONTROL)
        check_control_barriers(c, function->body, strcmp(function->name, "main") != 0);
}

static const struct barrier_function {
    const char *name;
    enum barrier barrier;
    uint8_t stages; /* a bit for each enum stage */
    extension_set extensions;
} barrier_functions[] = {
    {"barrier", BARRIER_OF_GROUP, BIT(STAGE_COMPUTE) | BIT(STAGE_TESS_CONTROL),
     EXTENSION_COMPUTE | EXTENSION_TESSELLATION},
    {"memoryBarrier", BARRIER_OF_MEMORY, ALL_STAGES, EXTENSION_IMAGES | EXTENSION_STORAGE_BUFFER},
    {"memoryBarrierAtomicCounter", BARRIER_OF_MEMORY, ALL_STAGES, EXTENSION_COMPUTE},
    {"memoryBarrierBuffer", BARRIER_OF_MEMORY, ALL_STAGES, EXTENSION_COMPUTE},
    {"memoryBarrierImage", BARRIER_OF_MEMORY, ALL_STAGES, EXTENSION_COMPUTE},
    {"memoryBarrierShared", BARRIER_WITHIN_THREAD, BIT(STAGE_COMPUTE), EXTENSION_COMPUTE},
    {"groupMemoryBarrier", BARRIER_WITHIN_THREAD, BIT(STAGE_COMPUTE), EXTENSION_COMPUTE},
};

static struct node *call_barrier(struct compiler *c, const char *name, struct location at)
{
    for (size_t i = 0; i < ARRAY_SIZE(barrier_functions); i++) {
        const struct barrier_function *row = &barrier_functions[i];
        if (strcmp(row->name, name) != 0 || !(row->stages & BIT(c->dialect->stage)) ||
            !(row->extensions & c->dialect->extensions))
            continue;
        struct node *node = node_create(c, NODE_BARRIER, &type_void, at, NULL, 0);
        node->barrier = row->barrier;
        return node;
    }
    return NULL;
}

/* Each is named "atomic" or "atomicCounter" and then this. Only counters have Subtract. */
static const struct atomic_function {
    const char *name;
    enum ir_atomic of_unsigned, of_signed;
    bool subtracts;
} atomic_functions[] = {
    {"Add", IR_ATOMIC_ADD, IR_ATOMIC_ADD, false},
    {"Subtract", IR_ATOMIC_ADD, IR_ATOMIC_ADD, true},
    {"Min", IR_ATOMIC_UMIN, IR_ATOMIC_IMIN, false},
    {"Max", IR_ATOMIC_UMAX, IR_ATOMIC_IMAX, false},
    {"And", IR_ATOMIC_AND, IR_ATOMIC_AND, false},
    {"Or", IR_ATOMIC_OR, IR_ATOMIC_OR, false},
    {"Xor", IR_ATOMIC_XOR, IR_ATOMIC_XOR, false},
    {"Exchange", IR_ATOMIC_EXCHANGE, IR_ATOMIC_EXCHANGE, false},
    {"CompSwap", IR_ATOMIC_COMPARE_EXCHANGE, IR_ATOMIC_COMPARE_EXCHANGE, false},
};

static const struct atomic_function *find_atomic(const char *name, const char *suffix)
{
    for (size_t i = 0; i < ARRAY_SIZE(atomic_functions); i++) {
        size_t length = strlen(atomic_functions[i].name);
        if (strncmp(name, atomic_functions[i].name, length) == 0 && strcmp(name + length, suffix) == 0)
            return &atomic_functions[i];
    }
    return NULL;
}

static void check_argument_count(struct compiler *c, const char *name, struct arguments arguments,
                                 size_t count)
{
    CHECK(arguments.count == count, arguments.location, "%zu arguments to `%s', expected %zu",
          arguments.count, name, count);
}

static struct node *atomic_node(struct compiler *c, enum ir_atomic operation, const struct glsl_type *type,
                                struct arguments arguments)
{
    for (size_t i = 1; i < arguments.count; i++)
        arguments.items[i] = check_conversion(c, arguments.items[i], type, "the argument");
    struct node *node =
        node_create(c, NODE_ATOMIC, type, arguments.location, arguments.items, arguments.count);
    node->atomic = operation;
    node->cost = cost_add(node->cost, 2 * COST_OF_MEMORY);
    return node;
}

static size_t argument_count(const struct atomic_function *function)
{
    return function->of_unsigned == IR_ATOMIC_COMPARE_EXCHANGE ? 3 : 2;
}

static struct node *call_atomic(struct compiler *c, const char *name, const struct atomic_function *function,
                                struct arguments arguments)
{
    check_argument_count(c, name, arguments, argument_count(function));
    struct node *place = arguments.items[0], *setup = NULL;
    const struct variable *variable = node_variable(place);
    CHECK(variable && variable_is_common(variable), place->location,
          "the first argument of `%s' must be a buffer or shared variable", name);
    enum ir_atomic operation = place->type == TYPE_INT ? function->of_signed : function->of_unsigned;
    bool takes_floats = c->dialect->extensions & EXTENSION_ATOMIC_FLOAT &&
                        (operation == IR_ATOMIC_ADD || operation == IR_ATOMIC_EXCHANGE);
    CHECK(place->type == TYPE_INT || place->type == TYPE_UINT || (place->type == TYPE_FLOAT && takes_floats),
          place->location, "the first argument of `%s' has type %s, expected int or uint", name,
          place->type->name);
    check_assignable(c, place, &setup);
    bool adds_floats = place->type == TYPE_FLOAT && operation == IR_ATOMIC_ADD;
    return atomic_node(c, adds_floats ? IR_ATOMIC_FADD : operation, place->type, arguments);
}

/* Returns NULL unless the shader has the function. `ending` is what follows "atomicCounter" in its name. */
static struct node *call_counter(struct compiler *c, const char *name, const char *ending,
                                 struct arguments arguments)
{
    const struct dialect *dialect = c->dialect;
    struct location at = arguments.location;
    bool increments = strcmp(ending, "Increment") == 0, decrements = strcmp(ending, "Decrement") == 0;
    const struct atomic_function *function =
        dialect->language & GLSL_FROM_460 ? find_atomic(ending, "") : NULL;
    if (!function && dialect->extensions & EXTENSION_ATOMIC_COUNTER_OPS)
        function = find_atomic(ending, "ARB");
    if (!function && *ending && !increments && !decrements)
        return NULL;
    check_argument_count(c, name, arguments, function ? argument_count(function) : 1);
    struct node *counter = check_conversion(c, arguments.items[0], &type_atomic_uint, "the argument");

    if (increments || decrements) {
        struct node *operands[] = {counter, node_scalar(c, TYPE_UINT, at, increments ? 1 : -1)};
        struct node *old = atomic_node(c, IR_ATOMIC_ADD, TYPE_UINT, (struct arguments){operands, 2, at});
        return increments ? old : check_binary(c, &(struct token){.kind = '+'}, old, operands[1]);
    }
    if (function && function->subtracts)
        arguments.items[1] = NODE_OF(c, NODE_NEGATE, TYPE_UINT, at,
                                     check_conversion(c, arguments.items[1], TYPE_UINT, "the argument"));
    return atomic_node(c, function ? function->of_unsigned : IR_ATOMIC_ADD, TYPE_UINT, arguments);
}

static const char *skip_prefix(const char *name, const char *prefix)
{
    return strncmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : NULL;
}

struct node *check_memory_call(struct compiler *c, const char *name, struct arguments arguments)
{
    extension_set extensions = c->dialect->extensions;
    const char *ending = skip_prefix(name, "atomicCounter");
    if (ending)
        return extensions & EXTENSION_ATOMIC_COUNTERS ? call_counter(c, name, ending, arguments) : NULL;
    ending = skip_prefix(name, "atomic");
    const struct atomic_function *function = ending ? find_atomic(ending, "") : NULL;
    if (function && !function->subtracts && extensions & (EXTENSION_STORAGE_BUFFER | EXTENSION_COMPUTE))
        return call_atomic(c, name, function, arguments);
    return arguments.count ? NULL : call_barrier(c, name, arguments.location);
}
