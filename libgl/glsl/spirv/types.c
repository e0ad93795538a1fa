/* This file reads types and constants (SPIR-V 1.0, sections 3.32.6 and 3.32.7). */
#include "glsl/spirv/reader.h"

const struct entry *spirv_data_type(const struct spirv_instruction *in, uint32_t index)
{
    const struct entry *entry = spirv_entry_of_kind(in, index, ENTRY_TYPE);
    SPIRV_REQUIRE(in, entry->type.glsl, "id %u is the type of a pointer or a function, expected one of data",
                  entry->id);
    return entry;
}

const struct entry *spirv_pointed_type(const struct spirv_instruction *in, uint32_t index)
{
    const struct type_entry *type = &spirv_entry_of_kind(in, index, ENTRY_TYPE)->type;
    return !type->glsl && type->parts ? type->parts[0] : NULL;
}

const struct entry *spirv_part_type(const struct entry *type, uint32_t member)
{
    const struct glsl_type *glsl = type->type.glsl;
    if (glsl->fields)
        return member < glsl->length ? type->type.parts[member] : NULL;
    return type->type.parts ? type->type.parts[0] : NULL;
}

struct name *spirv_member_name(struct compiler *c, uint32_t member)
{
    return name_of(c, phase_format(&c->phase, "%u", member));
}

static const struct entry **one_part(const struct spirv_instruction *in, const struct entry *part)
{
    const struct entry **parts = PHASE_NEW(&in->c->phase, const struct entry *);
    *parts = part;
    return parts;
}

static struct type_entry read_number_type(const struct spirv_instruction *in)
{
    static const enum glsl_base bases[2][3] = {{GLSL_UINT, GLSL_INT, GLSL_FLOAT},
                                               {GLSL_UINT64, GLSL_INT64, GLSL_DOUBLE}};
    uint32_t width = spirv_word(in, 1);
    SPIRV_REQUIRE(in, width == 32 || width == 64, "numbers of %u bits are not supported", width);
    return (struct type_entry){
        .glsl = type_basic(bases[width == 64][in->op == SpvOpTypeFloat ? 2 : spirv_word(in, 2) != 0], 1, 1)};
}

static struct type_entry read_vector_or_matrix(const struct spirv_instruction *in)
{
    const struct entry *part = spirv_data_type(in, 1);
    const struct glsl_type *glsl = part->type.glsl;
    uint32_t count = spirv_word(in, 2);
    bool is_vector = in->op == SpvOpTypeVector;
    SPIRV_REQUIRE(in,
                  count >= 2 && count <= 4 &&
                      (is_vector ? type_is_scalar(glsl)
                                 : type_is_floating(glsl) && glsl->rows > 1 && glsl->columns == 1),
                  "there is no %s of %u times %s", is_vector ? "vector" : "matrix", count, glsl->name);
    return (struct type_entry){.glsl = is_vector ? type_basic(glsl->base, count, 1)
                                                 : type_basic(glsl->base, glsl->rows, count),
                               .parts = one_part(in, part)};
}

/* OpenGL has no samplers apart from their images, so an image that can be sampled gets the sampler's type. */
static struct type_entry read_image_type(const struct spirv_instruction *in)
{
    enum { SAMPLED_TYPE = 1, DIMENSIONS, DEPTH, ARRAYED, MULTISAMPLED, SAMPLED, FORMAT };
    static const char *const shapes[] = {
        [SpvDim1D] = "1D",     [SpvDim2D] = "2D",       [SpvDim3D] = "3D",
        [SpvDimCube] = "Cube", [SpvDimRect] = "2DRect", [SpvDimBuffer] = "Buffer"};
    const struct glsl_type *texel = spirv_type(in, SAMPLED_TYPE);
    uint32_t shape = spirv_word(in, DIMENSIONS);
    bool is_storage = spirv_word(in, SAMPLED) == 2;
    SPIRV_REQUIRE(
        in, shape < ARRAY_SIZE(shapes) && (texel == TYPE_FLOAT || texel == TYPE_INT || texel == TYPE_UINT),
        "there is no image of %s with the dimensionality %u", texel->name, shape);
    const char *name = phase_format(
        &in->c->phase, "%s%s%s%s%s%s",
        texel == TYPE_FLOAT ? ""
        : texel == TYPE_INT ? "i"
                            : "u",
        is_storage ? "image" : "sampler", shapes[shape], spirv_word(in, MULTISAMPLED) ? "MS" : "",
        spirv_word(in, ARRAYED) ? "Array" : "", !is_storage && spirv_word(in, DEPTH) == 1 ? "Shadow" : "");
    const struct glsl_type *type = type_named(name);
    SPIRV_REQUIRE(in, type, "there is no %s", name);
    return (struct type_entry){.glsl = type, .format = spirv_word(in, FORMAT)};
}

static struct type_entry read_array_type(const struct spirv_instruction *in)
{
    const struct entry *element = spirv_data_type(in, 1);
    const struct glsl_type *glsl = element->type.glsl;
    SPIRV_REQUIRE(in, glsl->size, "there are no arrays of %s", glsl->name);
    struct node *length = NULL;
    if (in->op == SpvOpTypeArray) {
        length = spirv_value(in, 2);
        if (type_is_integer(length->type) && length->type->rows == 1)
            length = NODE_OF(in->c, NODE_CONSTRUCT, TYPE_INT, in->at, length);
    }
    return (struct type_entry){.glsl = check_array_type(in->c, glsl, length, in->at),
                               .parts = one_part(in, element),
                               .format = element->type.format,
                               .is_open = !length || element->type.is_open};
}

/* All structs have one name, so those with the same members are one type. */
static struct type_entry read_struct_type(const struct spirv_instruction *in)
{
    struct compiler *c = in->c;
    SPIRV_REQUIRE(in, in->count > 1, "a struct needs a member");
    phase_check_limit(&c->phase, in->count - 1, GLSL_MAX_LIST_LENGTH, "members in a struct");
    struct type_entry type = {.parts = PHASE_ARRAY(&c->phase, const struct entry *, in->count - 1)};
    declarator_list members = {.items = PHASE_ARRAY(&c->phase, struct declarator, in->count - 1),
                               .count = in->count - 1};
    for (uint32_t i = 0; i < members.count; i++) {
        const struct entry *member = type.parts[i] = spirv_data_type(in, 1 + i);
        type.is_open = member->type.is_open;
        SPIRV_REQUIRE(in,
                      !type.is_open || (i + 1 == members.count && type_is_unsized(member->type.glsl) &&
                                        !member->type.parts[0]->type.is_open),
                      "only the last member of a block can be an array without a length");
        members.items[i] = (struct declarator){.qualifiers.storage = type.is_open ? TOKEN_BUFFER : 0,
                                               .type = member->type.glsl,
                                               .name = spirv_member_name(c, i),
                                               .location = in->at};
    }
    type.glsl = check_members(c, "struct", members);
    return type;
}

bool spirv_read_type(const struct spirv_instruction *in)
{
    struct type_entry type = {0};
    switch (in->op) {
    case SpvOpTypeVoid:
        type.glsl = &type_void;
        break;
    case SpvOpTypeBool:
        type.glsl = TYPE_BOOL;
        break;
    case SpvOpTypeInt:
    case SpvOpTypeFloat:
        type = read_number_type(in);
        break;
    case SpvOpTypeVector:
    case SpvOpTypeMatrix:
        type = read_vector_or_matrix(in);
        break;
    case SpvOpTypeImage:
        type = read_image_type(in);
        break;
    case SpvOpTypeSampledImage:
        type = spirv_data_type(in, 1)->type;
        SPIRV_REQUIRE(in, type.glsl->base == GLSL_SAMPLER, "%s cannot be sampled", type.glsl->name);
        break;
    case SpvOpTypeArray:
    case SpvOpTypeRuntimeArray:
        type = read_array_type(in);
        break;
    case SpvOpTypeStruct:
        type = read_struct_type(in);
        break;
    case SpvOpTypePointer:
        type.parts = one_part(in, spirv_data_type(in, 2));
        break;
    case SpvOpTypeFunction:
        break; /* A function names its types again itself. */
    default:
        return false;
    }
    spirv_add_entry(in, 0, ENTRY_TYPE)->type = type;
    return true;
}

/* The last value that the program gave for the constant wins. It has 32 bits, however wide the constant is.
 */
static void specialize(const struct spirv_instruction *in, const struct glsl_type *type, uint32_t *words)
{
    const struct glsl_module *module = in->reader->module;
    const struct decorations *decorations = spirv_entry(in, 1)->decorations;
    for (size_t i = 0; is_decorated(decorations, SpvDecorationSpecId) && i < module->constant_count; i++) {
        if (module->constant_ids[i] != decoration_value(decorations, SpvDecorationSpecId))
            continue;
        in->reader->specialized[i] = true;
        words[type->size - 1] = 0;
        words[0] = type == TYPE_BOOL ? module->constant_values[i] != 0 : module->constant_values[i];
    }
}

static void read_scalar(const struct spirv_instruction *in, const struct glsl_type *type, uint32_t *words)
{
    bool is_number = in->op == SpvOpConstant || in->op == SpvOpSpecConstant;
    SPIRV_REQUIRE(in, type_is_scalar(type) && is_number == (type != TYPE_BOOL), "opcode %u cannot give %s",
                  in->op, type->name);
    for (uint32_t i = 0; i < type->size; i++)
        words[i] = is_number ? spirv_word(in, 2 + i)
                             : in->op == SpvOpConstantTrue || in->op == SpvOpSpecConstantTrue;
    if (in->op >= SpvOpSpecConstantTrue)
        specialize(in, type, words);
}

static void read_composite(const struct spirv_instruction *in, const struct glsl_type *type, uint32_t *words)
{
    for (uint32_t i = 0, filled = 0; filled < type->size; i++) {
        const struct node *part = spirv_value(in, 2 + i);
        SPIRV_REQUIRE(in,
                      part->kind == NODE_CONSTANT && type_part(type, i) &&
                          type_equal(part->type, type_part(type, i)),
                      "part %u of a constant %s is not a constant of the right type", i, type->name);
        memcpy(words + filled, part->value, part->type->size * sizeof(*words));
        filled += part->type->size;
    }
}

/* The operands are those of another instruction, but for its opcode among them. */
static void read_operation(const struct spirv_instruction *in)
{
    struct spirv_instruction inner = *in;
    inner.op = spirv_word(in, 2) & SpvOpCodeMask;
    uint32_t *operands = PHASE_ARRAY(&in->c->phase, uint32_t, --inner.count);
    for (uint32_t i = 0; i < inner.count; i++)
        operands[i] = spirv_word(in, i + (i >= 2));
    inner.operands = operands;
    SPIRV_REQUIRE(in, spirv_operation(&inner), "opcode %u is not allowed in a constant", inner.op);
}

bool spirv_read_constant(const struct spirv_instruction *in)
{
    void (*read)(const struct spirv_instruction *in, const struct glsl_type *type, uint32_t *words) = NULL;
    switch (in->op) {
    case SpvOpSpecConstantOp:
        read_operation(in);
        return true;
    case SpvOpConstantTrue:
    case SpvOpConstantFalse:
    case SpvOpConstant:
    case SpvOpSpecConstantTrue:
    case SpvOpSpecConstantFalse:
    case SpvOpSpecConstant:
        read = read_scalar;
        break;
    case SpvOpConstantComposite:
    case SpvOpSpecConstantComposite:
        read = read_composite;
        break;
    case SpvOpConstantNull:
    case SpvOpUndef:
        break;
    default:
        return false;
    }
    const struct glsl_type *type = spirv_type(in, 0);
    SPIRV_REQUIRE(in, type->size && !type_contains_opaque(type), "a constant cannot have type %s",
                  type->name);
    uint32_t *words = PHASE_ARRAY(&in->c->phase, uint32_t, type->size);
    if (read)
        read(in, type, words);
    struct node *node = node_create(in->c, NODE_CONSTANT, type, in->at, NULL, 0);
    node->value = words;
    spirv_define(in, node);
    return true;
}
