/* This file makes the nodes of the tree, and evaluates constant expressions. */
#include "glsl/compiler.h"
#include "glsl/lower/lower.h"

static const uint8_t own_traits[NODE_DISCARD + 1] = {
    [NODE_SEQUENCE] = TRAIT_SEQUENCE,
    [NODE_ASSIGN] = TRAIT_VARIES | TRAIT_WRITES,
    [NODE_CALL] = TRAIT_VARIES | TRAIT_WRITES | TRAIT_CALLS,
    [NODE_DECLARE] = TRAIT_VARIES | TRAIT_WRITES,
    [NODE_EMIT_VERTEX] = TRAIT_VARIES | TRAIT_WRITES,
    [NODE_END_PRIMITIVE] = TRAIT_VARIES | TRAIT_WRITES,
    [NODE_ATOMIC] = TRAIT_VARIES | TRAIT_WRITES,
    [NODE_BARRIER] = TRAIT_VARIES | TRAIT_WRITES,
    [NODE_BREAK] = TRAIT_BREAKS,
    [NODE_CONTINUE] = TRAIT_CONTINUES,
    [NODE_RETURN] = TRAIT_RETURNS,
    [NODE_DISCARD] = TRAIT_DISCARDS,
};

/* Copying words makes no instructions, but it does take the compiler's time. */
static uint32_t own_cost(enum node_kind kind, const struct glsl_type *type)
{
    bool copies = kind <= NODE_CONSTRUCT || kind == NODE_SEQUENCE;
    return copies ? 1 + type->size / 16 : MAX(type->size, 1);
}

struct node *node_allocate(struct phase *phase, enum node_kind kind, const struct glsl_type *type,
                           struct location at, struct node *const *children, size_t count)
{
    struct node *node = phase_alloc(phase, sizeof(*node) + count * sizeof(struct node *), 1);
    node->kind = kind;
    node->traits = own_traits[kind];
    node->type = type;
    node->location = at;
    node->count = count;
    node->cost = own_cost(kind, type);
    for (size_t i = 0; i < count; i++) {
        node->children[i] = children[i];
        node->traits |= children[i]->traits;
        node->depth = MAX(node->depth, children[i]->depth + 1);
        /* Only the part that is accessed gets copied. */
        uint32_t saved = i == 0 && node_is_access(node) ? children[0]->type->size / 16 : 0;
        node->cost = cost_add(node->cost, children[i]->cost - saved);
    }
    if (kind == NODE_LOOP)
        node->traits &= ~(TRAIT_BREAKS | TRAIT_CONTINUES);
    if (kind == NODE_SWITCH)
        node->traits &= ~TRAIT_BREAKS;
    phase_check_depth(phase, node->depth);
    return node;
}

struct node *node_create(struct compiler *c, enum node_kind kind, const struct glsl_type *type,
                         struct location at, struct node *const *children, size_t count)
{
    struct node *node = node_allocate(&c->phase, kind, type, at, children, count);
    if (kind == NODE_SEQUENCE && c->dialect->language & GLSL_FROM_ES_300)
        node->traits |= TRAIT_VARIES;
    return node;
}

static struct node *node_constant(struct compiler *c, const struct glsl_type *type, struct location at,
                                  const uint32_t *value)
{
    struct node *node = node_create(c, NODE_CONSTANT, type, at, NULL, 0);
    node->value = value;
    return node;
}

struct node *node_scalar(struct compiler *c, const struct glsl_type *type, struct location at, uint64_t bits)
{
    uint32_t *value = PHASE_ARRAY(&c->phase, uint32_t, type->size);
    for (uint32_t i = 0; i < type->size; i++)
        value[i] = bits >> 32 * i;
    return node_constant(c, type, at, value);
}

struct node *node_sequence(struct compiler *c, struct node *first, struct node *then)
{
    return first ? NODE_OF(c, NODE_SEQUENCE, then->type, first->location, first, then) : then;
}

struct node *node_declare_temporary(struct compiler *c, struct node *value)
{
    struct node *node = NODE_OF(c, NODE_DECLARE, value->type, value->location, value);
    node->variable = PHASE_NEW(&c->phase, struct variable);
    *node->variable = (struct variable){.type = value->type, .index = c->function->local_count++};
    return node;
}

struct node *node_of_variable(struct compiler *c, struct variable *variable, struct location at)
{
    struct node *node = node_create(c, NODE_VARIABLE, variable->type, at, NULL, 0);
    node->variable = variable;
    if (variable->storage != STORAGE_CONSTANT)
        node->traits |= TRAIT_VARIES;
    return node;
}

/* The IR's builder does the arithmetic, so a constant has the very bits that running the code would give. */
const uint32_t *node_evaluate(struct compiler *c, const struct node *node)
{
    if (node->kind == NODE_CONSTANT)
        return node->value;
    if (node->kind == NODE_VARIABLE)
        return node->variable->value;

    c->folding_cost = cost_add(c->folding_cost, node->cost);
    phase_check_limit(&c->phase, c->folding_cost, GLSL_MAX_OPERATIONS, "operations in constant expressions");
    if (!c->folder && !(c->folder = ir_builder_create()))
        phase_stop(&c->phase, PHASE_OUT_OF_MEMORY);
    /* A stage that places vertices rounds each product (kernels/position.c), so its constants must too. */
    if (c->dialect->stage != STAGE_FRAGMENT)
        ir_round_products(c->folder);
    return lower_constant(&c->phase, c->folder, node);
}
