/* This file translates the instructions that make and follow pointers (SPIR-V 1.0, section 3.32.8). */
#include "glsl/spirv/reader.h"

const struct pointer *spirv_pointer_create(const struct spirv_instruction *in, struct pointer_root *root)
{
    struct pointer *pointer = PHASE_NEW(&in->c->phase, struct pointer);
    *pointer = (struct pointer){.root = root, .type = root->type};
    return pointer;
}

const struct pointer *spirv_pointer_step(const struct spirv_instruction *in, const struct pointer *parent,
                                         struct value_entry *index)
{
    const struct node *node = index->node;
    bool is_member = parent->type->type.glsl->fields;
    SPIRV_REQUIRE(in,
                  type_is_integer(node->type) && node->type->rows == 1 &&
                      (!is_member || node->kind == NODE_CONSTANT),
                  "an index has type %s, expected an integer, and a constant for a member", node->type->name);
    struct pointer *pointer = PHASE_NEW(&in->c->phase, struct pointer);
    *pointer =
        (struct pointer){parent->root, parent, index,
                         spirv_part_type(parent->type, is_member ? *node->value : 0), parent->depth + 1};
    SPIRV_REQUIRE(in, pointer->type, "an index leads to no part of %s", parent->type->type.glsl->name);
    return pointer;
}

static const struct pointer *part_of(const struct spirv_instruction *in, const struct pointer *whole,
                                     uint32_t number)
{
    return spirv_pointer_step(in, whole,
                              spirv_value_create(in, node_scalar(in->c, TYPE_INT, in->at, number)));
}

/* Returns the depth of the pointers that lead to a member of the variable's blocks, or 0 if it has none. */
static uint32_t member_depth(const struct pointer_root *root)
{
    uint32_t arrays;
    spirv_innermost_type(root->type, &arrays);
    return spirv_is_block(root) ? arrays + 1 : 0;
}

/* Each member of a block of built-in variables is a variable of its own, so the step to it is `skipped`. */
static struct node *follow_steps(const struct spirv_instruction *in, const struct pointer *pointer,
                                 struct variable *variable, uint32_t skipped)
{
    if (!pointer->parent) {
        variable->used = true;
        return node_of_variable(in->c, variable, in->at);
    }
    struct node *whole = follow_steps(in, pointer->parent, variable, skipped);
    if (pointer->depth == skipped)
        return whole;
    struct node *index = spirv_value_node(in, pointer->index);
    if (pointer->parent->type->type.glsl->fields)
        return spirv_part(in, whole, *index->value);
    return check_index(in->c, whole,
                       type_is_64bit(index->type) ? NODE_OF(in->c, NODE_CONSTRUCT, TYPE_INT, in->at, index)
                                                  : index);
}

struct node *spirv_pointer_node(const struct spirv_instruction *in, const struct pointer *pointer)
{
    struct pointer_root *root = pointer->root;
    spirv_declare(in, root);
    if (root->variable)
        return follow_steps(in, pointer, root->variable, 0);
    const struct pointer *member = pointer;
    uint32_t depth = member_depth(root);
    SPIRV_REQUIRE(in, pointer->depth >= depth, "opcode %u cannot take a whole block", in->op);
    while (member->depth > depth)
        member = member->parent;
    return follow_steps(in, pointer, spirv_builtin(in, root, *member->index->node->value), depth);
}

/* Returns NULL if the value must be moved part by part: a block, or a built-in array of another sign or
 * length. */
static struct node *whole_node(const struct spirv_instruction *in, const struct pointer *pointer)
{
    const struct glsl_type *type = pointer->type->type.glsl;
    SPIRV_REQUIRE(in, !pointer->type->type.is_open, "an array without a length cannot be copied");
    check_value_size(in->c, type);
    if (pointer->depth < member_depth(pointer->root))
        return NULL;
    struct node *node = spirv_pointer_node(in, pointer);
    return type_is_array(type) && !type_equal(node->type, type) ? NULL : node;
}

static struct node *load(const struct spirv_instruction *in, const struct pointer *pointer)
{
    struct compiler *c = in->c;
    const struct glsl_type *type = pointer->type->type.glsl;
    struct node *node = whole_node(in, pointer);
    if (!node) {
        struct arguments parts = {PHASE_ARRAY(&c->phase, struct node *, type->length), type->length, in->at};
        for (uint32_t i = 0; i < type->length; i++)
            parts.items[i] = load(in, part_of(in, pointer, i));
        return check_constructor(c, type, parts);
    }
    /* The masks of a subgroup have 64 bits in GLSL, and four words here. */
    if (node->type == type_basic(GLSL_UINT64, 1, 1) && type == type_basic(GLSL_UINT, 4, 1)) {
        struct node *zero = node_scalar(c, TYPE_UINT, in->at, 0);
        return NODE_OF(c, NODE_CONSTRUCT, type, in->at,
                       check_call(c, name_of(c, "unpackUint2x32"), (struct arguments){&node, 1, in->at}),
                       zero, zero);
    }
    return spirv_as_type(in, node, type);
}

void spirv_pointer_store(const struct spirv_instruction *in, const struct pointer *pointer,
                         struct node *value)
{
    const struct glsl_type *type = pointer->type->type.glsl;
    SPIRV_REQUIRE(in, type_equal(value->type, type), "%s is stored as %s", value->type->name, type->name);
    struct node *target = whole_node(in, pointer);
    if (target)
        spirv_emit(in, spirv_assignment(in, target, spirv_as_type(in, value, target->type)));
    for (uint32_t i = 0; !target && i < type->length; i++)
        spirv_pointer_store(in, part_of(in, pointer, i), spirv_part(in, value, i));
}

static const struct pointer *pointer_in(const struct spirv_instruction *in, uint32_t index)
{
    return spirv_entry_of_kind(in, index, ENTRY_POINTER)->pointer;
}

void spirv_store(const struct spirv_instruction *in, uint32_t pointer_index, struct node *value)
{
    const struct pointer *pointer = pointer_in(in, pointer_index);
    spirv_pointer_store(in, pointer, spirv_as_type(in, value, pointer->type->type.glsl));
}

struct node *spirv_pointee(const struct spirv_instruction *in, uint32_t index)
{
    const struct pointer *pointer = pointer_in(in, index);
    SPIRV_REQUIRE(in, pointer->type->type.glsl->base < GLSL_VOID, "opcode %u cannot take a pointer to %s",
                  in->op, pointer->type->type.glsl->name);
    return spirv_pointer_node(in, pointer);
}

bool spirv_texel_pointer(const struct spirv_instruction *in, uint32_t index,
                         struct spirv_instruction *pointer)
{
    const struct entry *entry = spirv_entry(in, index);
    if (entry->kind == ENTRY_TEXEL)
        *pointer = spirv_instruction_at(in->reader, entry->offset);
    return entry->kind == ENTRY_TEXEL;
}

static void read_load(const struct spirv_instruction *in)
{
    const struct pointer *pointer = pointer_in(in, 2);
    if (type_contains_opaque(pointer->type->type.glsl))
        spirv_add_entry(in, 1, ENTRY_HANDLE)->pointer = pointer;
    else
        spirv_define(in, load(in, pointer));
}

static void read_access_chain(const struct spirv_instruction *in)
{
    const struct pointer *pointer = pointer_in(in, 2);
    for (uint32_t i = 3; i < in->count; i++)
        pointer = spirv_pointer_step(in, pointer, spirv_entry_of_kind(in, i, ENTRY_VALUE)->value);
    spirv_add_entry(in, 1, ENTRY_POINTER)->pointer = pointer;
}

static void read_copy(const struct spirv_instruction *in)
{
    const struct entry *source = spirv_entry(in, 2);
    if (source->kind == ENTRY_POINTER || source->kind == ENTRY_HANDLE)
        spirv_add_entry(in, 1, source->kind)->pointer = source->pointer;
    else
        spirv_define(in, spirv_value(in, 2));
}

bool spirv_memory_instruction(const struct spirv_instruction *in)
{
    switch (in->op) {
    case SpvOpVariable:
        spirv_read_variable(in);
        break;
    case SpvOpLoad:
        read_load(in);
        break;
    case SpvOpStore:
        spirv_pointer_store(in, pointer_in(in, 0), spirv_value(in, 1));
        break;
    case SpvOpCopyMemory:
        spirv_pointer_store(in, pointer_in(in, 0), spirv_temporary(in, load(in, pointer_in(in, 1))));
        break;
    case SpvOpAccessChain:
    case SpvOpInBoundsAccessChain:
        read_access_chain(in);
        break;
    case SpvOpArrayLength:
        spirv_define(in, check_length(in->c, spirv_pointer_node(
                                                 in, part_of(in, pointer_in(in, 2), spirv_word(in, 3)))));
        break;
    case SpvOpImageTexelPointer:
        spirv_add_entry(in, 1, ENTRY_TEXEL);
        break;
    case SpvOpCopyObject:
    case SpvOpCopyLogical:
    case SpvOpImage:
        read_copy(in);
        break;
    default:
        return false;
    }
    return true;
}
