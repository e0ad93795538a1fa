/* This file declares a module's variables, as the GLSL declarations that their decorations stand for. */
#include "glsl/spirv/reader.h"

void spirv_read_variable(const struct spirv_instruction *in)
{
    struct spirv_reader *r = in->reader;
    struct pointer_root *root = PHASE_NEW(&in->c->phase, struct pointer_root);
    *root = (struct pointer_root){.entry = spirv_entry(in, 1),
                                  .type = spirv_pointed_type(in, 0),
                                  .storage = spirv_word(in, 2),
                                  .initializer = in->count > 3 ? spirv_value(in, 3) : NULL};
    SPIRV_REQUIRE(in, root->type, "a variable needs the type of a pointer");
    SPIRV_REQUIRE(in, (root->storage == SpvStorageClassFunction) == (r->copy != 0),
                  "storage class %u is not allowed here", root->storage);
    SPIRV_REQUIRE(in,
                  !root->type->type.is_open || (spirv_is_block(root) && root->type->type.glsl->size &&
                                                (root->storage == SpvStorageClassUniform ||
                                                 root->storage == SpvStorageClassStorageBuffer)),
                  "only the last member of a storage block can be an array without a length");
    const struct pointer *pointer = spirv_add_entry(in, 1, ENTRY_POINTER)->pointer =
        spirv_pointer_create(in, root);
    if (!r->copy) {
        LIST_ADD(&in->c->phase, r->globals, root);
        return;
    }
    root->variable = spirv_lasting_variable(in, root->type->type.glsl)->variable;
    if (root->initializer)
        spirv_pointer_store(in, pointer, root->initializer);
}

const struct entry *spirv_innermost_type(const struct entry *type, uint32_t *array_count)
{
    for (*array_count = 0; entry_is_array(type); type = type->type.parts[0])
        ++*array_count;
    return type;
}

static bool is_varying(const struct pointer_root *root)
{
    return root->storage == SpvStorageClassInput || root->storage == SpvStorageClassOutput;
}

bool spirv_is_block(const struct pointer_root *root)
{
    const struct entry *type = spirv_innermost_type(root->type, &(uint32_t){0});
    if (!type->type.glsl->fields)
        return false;
    if (!is_varying(root))
        return root->storage == SpvStorageClassUniform || root->storage == SpvStorageClassStorageBuffer;
    const struct decorations *first = member_decorations(type, 0);
    return is_decorated(type->decorations, SpvDecorationBlock) || is_decorated(first, SpvDecorationBuiltIn) ||
           is_decorated(first, SpvDecorationLocation);
}

/* Sets of storage classes. */
enum {
    OF_OUTPUTS = BIT(SpvStorageClassOutput),
    OF_VARYINGS = BIT(SpvStorageClassInput) | OF_OUTPUTS,
    OF_UNIFORMS = BIT(SpvStorageClassUniformConstant),
    OF_COUNTERS = BIT(SpvStorageClassAtomicCounter),
    OF_BUFFERS = BIT(SpvStorageClassUniform) | BIT(SpvStorageClassStorageBuffer),
};

static const struct layout_row {
    SpvDecoration decoration;
    uint16_t storages;
    uint16_t field; /* in struct layout */
    enum layout_id id;
} layout_rows[] = {
    {SpvDecorationLocation, OF_VARYINGS | OF_UNIFORMS, offsetof(struct layout, location), LAYOUT_LOCATION},
    {SpvDecorationComponent, OF_VARYINGS, offsetof(struct layout, component), LAYOUT_COMPONENT},
    {SpvDecorationIndex, OF_OUTPUTS, offsetof(struct layout, index), LAYOUT_INDEX},
    {SpvDecorationBinding, OF_UNIFORMS | OF_COUNTERS | OF_BUFFERS, offsetof(struct layout, binding),
     LAYOUT_BINDING},
    {SpvDecorationOffset, OF_COUNTERS, offsetof(struct layout, offset), LAYOUT_OFFSET},
    {SpvDecorationOffset, OF_OUTPUTS, offsetof(struct layout, xfb_offset), LAYOUT_XFB_OFFSET},
    {SpvDecorationXfbBuffer, OF_OUTPUTS, offsetof(struct layout, xfb_buffer), LAYOUT_XFB_BUFFER},
    {SpvDecorationXfbStride, OF_OUTPUTS, offsetof(struct layout, xfb_stride), LAYOUT_XFB_STRIDE},
    {SpvDecorationStream, OF_OUTPUTS, offsetof(struct layout, stream), LAYOUT_STREAM},
};

static struct layout layout_of(const struct spirv_reader *r, SpvStorageClass storage,
                               const struct decorations *decorations)
{
    struct layout layout = {0};
    for (const struct layout_row *row = layout_rows; row < layout_rows + ARRAY_SIZE(layout_rows); row++) {
        if (!is_decorated(decorations, row->decoration) || !(row->storages & BIT(storage)) ||
            (row->id & LAYOUT_XFB && !r->captures))
            continue;
        layout.given |= row->id;
        *(uint32_t *)((char *)&layout + row->field) = decoration_value(decorations, row->decoration);
    }
    return layout;
}

static unsigned flag_if(const struct decorations *decorations, SpvDecoration decoration, unsigned flag)
{
    return is_decorated(decorations, decoration) ? flag : 0;
}

/* Attributes and colours are not interpolated, whatever they say. */
static void qualify_varying(struct qualifiers *q, enum stage stage, const struct decorations *decorations)
{
    if (q->direction == DIRECTION_OUT)
        q->flags |= flag_if(decorations, SpvDecorationInvariant, QUALIFIER_INVARIANT);
    if (stage == (q->direction == DIRECTION_IN ? STAGE_VERTEX : STAGE_FRAGMENT))
        return;
    q->flags |= flag_if(decorations, SpvDecorationPatch, QUALIFIER_PATCH) ?: flag_if(decorations, SpvDecorationSample, QUALIFIER_SAMPLE)
                ?: flag_if(decorations, SpvDecorationCentroid, QUALIFIER_CENTROID);
    q->interpolation = flag_if(decorations, SpvDecorationFlat, TOKEN_FLAT)
                           ?: flag_if(decorations, SpvDecorationNoPerspective, TOKEN_NOPERSPECTIVE);
}

static unsigned memory_qualifiers(const struct decorations *decorations)
{
    return flag_if(decorations, SpvDecorationCoherent, QUALIFIER_COHERENT) |
           flag_if(decorations, SpvDecorationVolatile, QUALIFIER_VOLATILE) |
           flag_if(decorations, SpvDecorationNonWritable, QUALIFIER_READONLY) |
           flag_if(decorations, SpvDecorationNonReadable, QUALIFIER_WRITEONLY);
}

struct qualifiers spirv_qualifiers(const struct spirv_instruction *in, const struct pointer_root *root,
                                   const struct decorations *decorations)
{
    struct qualifiers q = {0};
    switch (root->storage) {
    case SpvStorageClassInput:
    case SpvStorageClassOutput:
        q.direction = root->storage == SpvStorageClassInput ? DIRECTION_IN : DIRECTION_OUT;
        qualify_varying(&q, in->c->unit->stage, decorations);
        break;
    case SpvStorageClassUniform:
    case SpvStorageClassStorageBuffer: {
        const struct entry *block = spirv_innermost_type(root->type, &(uint32_t){0});
        bool is_storage = root->storage == SpvStorageClassStorageBuffer ||
                          is_decorated(block->decorations, SpvDecorationBufferBlock);
        q.storage = is_storage ? TOKEN_BUFFER : TOKEN_UNIFORM;
        break;
    }
    case SpvStorageClassUniformConstant:
    case SpvStorageClassAtomicCounter:
        q.storage = TOKEN_UNIFORM;
        break;
    case SpvStorageClassWorkgroup:
        q.storage = TOKEN_SHARED;
        break;
    default:
        SPIRV_REQUIRE(in, root->storage == SpvStorageClassPrivate, "storage class %u is not supported",
                      root->storage);
    }
    q.layout = layout_of(in->reader, root->storage, decorations);
    return q;
}

/* Another variable of the module may have the same location or binding. */
static struct name *unique_name(const struct spirv_instruction *in, const struct pointer_root *root,
                                const char *text)
{
    struct compiler *c = in->c;
    struct name *name = text ? name_of(c, text) : NULL;
    if (name && !name->symbol)
        return name;
    return name_of(
        c, phase_format(&c->phase, "%%%u of the %s shader", root->entry->id, stage_name(c->unit->stage)));
}

/* Returns the type with `element` within its arrays. */
static const struct glsl_type *with_element(struct phase *phase, const struct glsl_type *type,
                                            const struct glsl_type *element)
{
    return type_is_array(type) ? type_array(phase, with_element(phase, type->element, element), type->length)
                               : element;
}

static void qualify_image(const struct spirv_instruction *in, const struct pointer_root *root,
                          struct qualifiers *q)
{
    static const uint8_t formats[] = {
#define FORMAT(spirv, glsl) [SpvImageFormat##spirv] = IMAGE_LAYOUT_##glsl
        FORMAT(Rgba32f, RGBA32F),
        FORMAT(Rgba16f, RGBA16F),
        FORMAT(R32f, R32F),
        FORMAT(Rgba8, RGBA8),
        FORMAT(Rgba8Snorm, RGBA8_SNORM),
        FORMAT(Rg32f, RG32F),
        FORMAT(Rg16f, RG16F),
        FORMAT(R11fG11fB10f, R11F_G11F_B10F),
        FORMAT(R16f, R16F),
        FORMAT(Rgba16, RGBA16),
        FORMAT(Rgb10A2, RGB10_A2),
        FORMAT(Rg16, RG16),
        FORMAT(Rg8, RG8),
        FORMAT(R16, R16),
        FORMAT(R8, R8),
        FORMAT(Rgba16Snorm, RGBA16_SNORM),
        FORMAT(Rg16Snorm, RG16_SNORM),
        FORMAT(Rg8Snorm, RG8_SNORM),
        FORMAT(R16Snorm, R16_SNORM),
        FORMAT(R8Snorm, R8_SNORM),
        FORMAT(Rgba32i, RGBA32I),
        FORMAT(Rgba16i, RGBA16I),
        FORMAT(Rgba8i, RGBA8I),
        FORMAT(R32i, R32I),
        FORMAT(Rg32i, RG32I),
        FORMAT(Rg16i, RG16I),
        FORMAT(Rg8i, RG8I),
        FORMAT(R16i, R16I),
        FORMAT(R8i, R8I),
        FORMAT(Rgba32ui, RGBA32UI),
        FORMAT(Rgba16ui, RGBA16UI),
        FORMAT(Rgba8ui, RGBA8UI),
        FORMAT(R32ui, R32UI),
        FORMAT(Rgb10a2ui, RGB10_A2UI),
        FORMAT(Rg32ui, RG32UI),
        FORMAT(Rg16ui, RG16UI),
        FORMAT(Rg8ui, RG8UI),
        FORMAT(R16ui, R16UI),
        FORMAT(R8ui, R8UI),
#undef FORMAT
    };
    uint32_t format = root->type->type.format;
    SPIRV_REQUIRE(in, format < ARRAY_SIZE(formats), "image format %u is not supported", format);
    q->flags |= memory_qualifiers(root->entry->decorations) | (format ? 0 : QUALIFIER_WRITEONLY);
    q->layout.given |= format ? LAYOUT_FORMAT : 0;
    q->layout.image_format = formats[format];
}

/* Returns the name under which the stages share the uniform, or NULL if they cannot. */
static const char *prepare_uniform(const struct spirv_instruction *in, const struct pointer_root *root,
                                   struct declarator *d)
{
    struct phase *phase = &in->c->phase;
    struct layout *layout = &d->qualifiers.layout;
    const struct glsl_type *element = type_without_arrays(d->type);
    if (root->storage == SpvStorageClassAtomicCounter) {
        SPIRV_REQUIRE(in, element == TYPE_UINT, "an atomic counter has type %s, expected uint",
                      element->name);
        d->type = with_element(phase, d->type, &type_atomic_uint);
        layout->given |= LAYOUT_BINDING | LAYOUT_OFFSET;
        return phase_format(phase, "the counter at binding %u and offset %u", layout->binding,
                            layout->offset);
    }
    if (element->base == GLSL_IMAGE)
        qualify_image(in, root, &d->qualifiers);
    if (!type_is_opaque(element))
        layout->given &= ~LAYOUT_BINDING;
    if (layout->given & LAYOUT_LOCATION)
        return phase_format(phase, "the uniform at location %u", layout->location);
    return layout->given & LAYOUT_BINDING
               ? phase_format(phase, "the %s at binding %u", d->type->name, layout->binding)
               : NULL;
}

static struct variable *declare_plain(const struct spirv_instruction *in, const struct pointer_root *root)
{
    struct declarator d = {.qualifiers = spirv_qualifiers(in, root, root->entry->decorations),
                           .type = root->type->type.glsl,
                           .location = in->at};
    SPIRV_REQUIRE(in, !is_varying(root) || d.qualifiers.layout.given & LAYOUT_LOCATION,
                  "variable %u needs a location", root->entry->id);
    SPIRV_REQUIRE(in, !(BIT(root->storage) & OF_BUFFERS), "variable %u lies in a buffer, expected a block",
                  root->entry->id);
    d.name =
        unique_name(in, root, d.qualifiers.storage == TOKEN_UNIFORM ? prepare_uniform(in, root, &d) : NULL);
    check_variable(in->c, &d, is_varying(root) ? NULL : root->initializer);
    return d.name->symbol->variable;
}

/* In GLSL only the members of a block say how they are interpolated, and only the block where it is captured.
 */
static void share_qualifiers(struct qualifiers *block, declarator_list members)
{
    for (struct declarator *member = members.items; member < members.items + members.count; member++) {
        struct qualifiers *q = &member->qualifiers;
        q->interpolation = q->interpolation ?: block->interpolation;
        q->flags |= block->flags;
        block->flags |= q->flags & QUALIFIER_PATCH;
        block->layout.given |= q->layout.given & (LAYOUT_XFB_BUFFER | LAYOUT_STREAM);
        block->layout.xfb_buffer |= q->layout.xfb_buffer;
        block->layout.stream |= q->layout.stream;
    }
    block->interpolation = 0;
    block->flags &= QUALIFIER_PATCH;
}

static declarator_list list_members(const struct spirv_instruction *in, const struct pointer_root *root,
                                    const struct entry *block)
{
    declarator_list members = {0};
    for (uint32_t i = 0; i < block->type.glsl->length; i++) {
        const struct decorations *decorations = member_decorations(block, i);
        struct declarator d = {.qualifiers = spirv_qualifiers(in, root, decorations),
                               .type = block->type.parts[i]->type.glsl,
                               .name = spirv_member_name(in->c, i),
                               .location = in->at};
        if (d.qualifiers.storage == TOKEN_BUFFER)
            d.qualifiers.flags |= memory_qualifiers(decorations) & (QUALIFIER_COHERENT | QUALIFIER_VOLATILE);
        LIST_ADD(&in->c->phase, members, d);
    }
    return members;
}

static struct variable *declare_block(const struct spirv_instruction *in, const struct pointer_root *root)
{
    struct compiler *c = in->c;
    const struct entry *type = spirv_innermost_type(root->type, &(uint32_t){0});
    struct declarator block = {.qualifiers = spirv_qualifiers(in, root, root->entry->decorations),
                               .location = in->at};
    declarator_list members = list_members(in, root, type);
    const struct glsl_placement *placement = NULL;
    if (is_varying(root)) {
        SPIRV_REQUIRE(in,
                      members.items &&
                          (block.qualifiers.layout.given | members.items->qualifiers.layout.given) &
                              LAYOUT_LOCATION,
                      "variable %u needs a location", root->entry->id);
        share_qualifiers(&block.qualifiers, members);
        block.name = unique_name(in, root, NULL);
    } else {
        /* Stages that see a buffer differently get a block each. */
        uint32_t digest;
        placement = spirv_placement(in, type, &digest);
        block.qualifiers.layout.given |= LAYOUT_BINDING;
        block.name = unique_name(in, root,
                                 phase_format(&c->phase, "%s %08x at binding %u", root->type->type.glsl->name,
                                              digest, block.qualifiers.layout.binding));
    }
    struct declarator instance = block;
    instance.type = with_element(&c->phase, root->type->type.glsl, check_block_type(c, &block, members));
    instance.name = name_of(c, phase_format(&c->phase, "%%%u", root->entry->id));
    check_block(c, &block, &instance, members);
    struct variable *variable = instance.name->symbol->variable;
    variable->placement = placement;
    return variable;
}

/* Compilers list all of gl_PerVertex, so a member counts only once it is used or captured. */
static void declare_captured_builtins(const struct spirv_instruction *in, const struct pointer_root *root,
                                      const struct entry *type)
{
    for (uint32_t i = 0; in->reader->captures && i < type->type.glsl->length; i++)
        if (is_decorated(member_decorations(type, i), SpvDecorationOffset))
            spirv_builtin(in, root, i);
}

void spirv_declare(const struct spirv_instruction *in, struct pointer_root *root)
{
    if (root->variable)
        return;
    const struct entry *type = spirv_innermost_type(root->type, &(uint32_t){0});
    if (is_varying(root) && is_decorated(root->entry->decorations, SpvDecorationBuiltIn) &&
        !spirv_is_block(root))
        root->variable = spirv_builtin(in, root, UINT32_MAX);
    else if (!spirv_is_block(root))
        root->variable = declare_plain(in, root);
    else if (is_varying(root) && is_decorated(member_decorations(type, 0), SpvDecorationBuiltIn))
        declare_captured_builtins(in, root, type);
    else
        root->variable = declare_block(in, root);
}
