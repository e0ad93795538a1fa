/* This file reads instructions and their operands, and keeps the values that they define. */
#include "glsl/spirv/reader.h"

/* Functions are read once for each copy, and an OpPhi once for each edge. */
enum { MAX_WORDS_READ = 4 * GLSL_MAX_SOURCE_BYTES / sizeof(uint32_t) };

/* In a log, the line is the instruction's offset in words. */
struct spirv_instruction spirv_instruction_at(struct spirv_reader *r, uint32_t offset)
{
    struct spirv_instruction in = {.reader = r, .c = r->c, .at.line = offset};
    SPIRV_REQUIRE(&in, offset < r->module->word_count, "the module ends too early");
    uint32_t first = r->module->words[offset], size = first >> SpvWordCountShift;
    SPIRV_REQUIRE(&in, size && size <= r->module->word_count - offset,
                  "an instruction has the impossible size %u", size);
    in.op = first & SpvOpCodeMask;
    in.count = size - 1;
    in.operands = r->module->words + offset + 1;
    r->c->token.location = in.at;
    r->work += size;
    phase_check_limit(&r->c->phase, r->work, MAX_WORDS_READ, "words to read in a module");
    return in;
}

uint32_t spirv_word(const struct spirv_instruction *in, uint32_t index)
{
    SPIRV_REQUIRE(in, index < in->count, "opcode %u has too few operands", in->op);
    return in->operands[index];
}

const char *spirv_string(const struct spirv_instruction *in, uint32_t *index)
{
    uint32_t first = *index;
    while (spirv_word(in, (*index)++) >> 24)
        continue;
    char *text = PHASE_ARRAY(&in->c->phase, char, (*index - first) * sizeof(uint32_t));
    for (size_t i = 0; i < (*index - first) * sizeof(uint32_t); i++)
        text[i] = (char)(in->operands[first + i / 4] >> i % 4 * 8);
    return text;
}

struct entry *spirv_entry(const struct spirv_instruction *in, uint32_t index)
{
    struct spirv_reader *r = in->reader;
    uint32_t id = spirv_word(in, index);
    SPIRV_REQUIRE(in, id && id < r->id_bound, "id %u is not within the module's bound", id);
    struct entry ***page = &r->pages[id / ENTRY_PAGE_SIZE];
    if (!*page)
        *page = PHASE_ARRAY(&in->c->phase, struct entry *, ENTRY_PAGE_SIZE);
    struct entry **entry = &(*page)[id % ENTRY_PAGE_SIZE];
    if (!*entry) {
        *entry = PHASE_NEW(&in->c->phase, struct entry);
        (*entry)->id = id;
    }
    if ((*entry)->copy && (*entry)->copy != r->copy) {
        (*entry)->kind = ENTRY_UNDEFINED;
        (*entry)->copy = 0;
    }
    return *entry;
}

struct entry *spirv_entry_of_kind(const struct spirv_instruction *in, uint32_t index, enum entry_kind kind)
{
    static const char *const names[] = {
        [ENTRY_UNDEFINED] = "not defined here",
        [ENTRY_SET] = "an instruction set",
        [ENTRY_TYPE] = "a type",
        [ENTRY_VALUE] = "a value",
        [ENTRY_POINTER] = "a pointer",
        [ENTRY_HANDLE] = "an image",
        [ENTRY_TEXEL] = "a pointer to a texel",
        [ENTRY_FUNCTION] = "a function",
        [ENTRY_LABEL] = "a label",
    };
    struct entry *entry = spirv_entry(in, index);
    SPIRV_REQUIRE(in, entry->kind == kind, "id %u is %s, expected %s", entry->id, names[entry->kind],
                  names[kind]);
    return entry;
}

struct entry *spirv_add_entry(const struct spirv_instruction *in, uint32_t index, enum entry_kind kind)
{
    struct entry *entry = spirv_entry(in, index);
    SPIRV_REQUIRE(in, entry->kind == ENTRY_UNDEFINED, "id %u is defined twice", entry->id);
    entry->kind = kind;
    entry->offset = in->at.line;
    entry->copy = in->reader->copy;
    return entry;
}

bool spirv_is_standard_set(const struct spirv_instruction *in, uint32_t index)
{
    return spirv_entry_of_kind(in, index, ENTRY_SET)->is_standard_set;
}

const struct glsl_type *spirv_type(const struct spirv_instruction *in, uint32_t index)
{
    const struct entry *entry = spirv_data_type(in, index);
    SPIRV_REQUIRE(in, !entry->type.is_open, "a value cannot hold an array without a length");
    check_value_size(in->c, entry->type.glsl);
    return entry->type.glsl;
}

void spirv_emit(const struct spirv_instruction *in, struct node *statement)
{
    SPIRV_REQUIRE(in, in->reader->scope, "opcode %u is not allowed in a constant", in->op);
    LIST_ADD(&in->c->phase, in->reader->scope->statements, statement);
}

static struct node *declaration_of(const struct spirv_instruction *in, struct variable *variable)
{
    struct node *declaration = node_create(in->c, NODE_DECLARE, variable->type, in->at, NULL, 0);
    declaration->variable = variable;
    return declaration;
}

struct node *spirv_lasting_variable(const struct spirv_instruction *in, const struct glsl_type *type)
{
    struct compiler *c = in->c;
    SPIRV_REQUIRE(in, type->size && !type_contains_opaque(type),
                  "a variable of a function cannot have type %s", type->name);
    check_value_size(c, type);
    struct variable *variable = PHASE_NEW(&c->phase, struct variable);
    *variable = (struct variable){.type = type, .index = c->function->local_count++};
    LIST_ADD(&c->phase, in->reader->prologue->statements, declaration_of(in, variable));
    return node_of_variable(c, variable, in->at);
}

struct node *spirv_temporary(const struct spirv_instruction *in, struct node *value)
{
    SPIRV_REQUIRE(in, value->type->size, "a value cannot have type %s", value->type->name);
    struct node *declaration = node_declare_temporary(in->c, value);
    spirv_emit(in, declaration);
    return node_of_variable(in->c, declaration->variable, in->at);
}

struct node *spirv_assignment(const struct spirv_instruction *in, struct node *target, struct node *value)
{
    return check_assignment(in->c, &(struct token){.kind = '=', .location = in->at}, target, value);
}

struct value_entry *spirv_value_create(const struct spirv_instruction *in, struct node *node)
{
    struct value_entry *value = PHASE_NEW(&in->c->phase, struct value_entry);
    value->node = node;
    return value;
}

/*
 * A temporary is declared where it is computed, which costs no select. SPIR-V also lets it be used behind its
 * construct, though. Then its declaration moves to the start of the function, and leaves an assignment
 * behind.
 */
struct node *spirv_value_node(const struct spirv_instruction *in, struct value_entry *value)
{
    if (value->scope && value->scope->closed) {
        SPIRV_REQUIRE(in, value->declaration, "an image is used behind the construct that chose it");
        struct node **statement = &value->declaration->children[0];
        LIST_ADD(&in->c->phase, in->reader->prologue->statements, declaration_of(in, (*statement)->variable));
        *statement = spirv_assignment(in, value->node, (*statement)->children[0]);
        value->scope = NULL;
    }
    return value->node;
}

struct node *spirv_value(const struct spirv_instruction *in, uint32_t index)
{
    const struct entry *entry = spirv_entry(in, index);
    if (entry->kind == ENTRY_HANDLE)
        return spirv_pointer_node(in, entry->pointer);
    return spirv_value_node(in, spirv_entry_of_kind(in, index, ENTRY_VALUE)->value);
}

struct node *spirv_as_type(const struct spirv_instruction *in, struct node *value,
                           const struct glsl_type *type)
{
    const struct glsl_type *own = value->type;
    if (own == type || !type_is_integer(own) || !type_is_integer(type) || own->rows != type->rows ||
        own->size != type->size)
        return value;
    return NODE_OF(in->c, NODE_CONSTRUCT, type, in->at, value);
}

struct node *spirv_part(const struct spirv_instruction *in, struct node *whole, uint32_t number)
{
    struct compiler *c = in->c;
    SPIRV_REQUIRE(in, number <= INT32_MAX && type_part(whole->type, number), "%s has no part %u",
                  whole->type->name, number);
    if (whole->type->fields)
        return check_member(c, whole,
                            &(struct token){.name = spirv_member_name(c, number), .location = in->at});
    return check_index(c, whole, node_scalar(c, TYPE_INT, in->at, number));
}

void spirv_define(const struct spirv_instruction *in, struct node *node)
{
    struct compiler *c = in->c;
    const struct glsl_type *type = spirv_type(in, 0);
    node = spirv_as_type(in, node, type);
    SPIRV_REQUIRE(in, type_equal(node->type, type), "opcode %u gives %s, expected %s", in->op,
                  node->type->name, type->name);
    if (type == &type_void) {
        spirv_emit(in, node);
        return;
    }

    struct value_entry *value = spirv_value_create(in, node);
    if (node_is_constant(node)) {
        value->node = node_create(c, NODE_CONSTANT, type, in->at, NULL, 0);
        value->node->value = node_evaluate(c, node);
    } else if (type_contains_opaque(type)) {
        SPIRV_REQUIRE(in, node_variable(node), "an image must be a part of a uniform");
        value->scope = in->reader->scope;
    } else {
        struct node *declaration = node_declare_temporary(c, node);
        value->node = node_of_variable(c, declaration->variable, in->at);
        value->scope = in->reader->scope;
        value->declaration = NODE_OF(c, NODE_BLOCK, &type_void, in->at, declaration);
        spirv_emit(in, value->declaration);
    }
    spirv_add_entry(in, 1, ENTRY_VALUE)->value = value;
}
