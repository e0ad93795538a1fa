/* This file reads the parts of a module that come before its functions (SPIR-V 1.0, section 2.4). */
#include "glsl/spirv/reader.h"

enum { HEADER_WORDS = 5, VERSION_WORD = 1, BOUND_WORD = 3 };

/* These are the capabilities of OpenGL 4.6, appendix C.2, and those of the extensions below. */
static const uint16_t capabilities[] = {
    SpvCapabilityMatrix,
    SpvCapabilityShader,
    SpvCapabilityGeometry,
    SpvCapabilityTessellation,
    SpvCapabilityFloat64,
    SpvCapabilityInt64,
    SpvCapabilityAtomicStorage,
    SpvCapabilityTessellationPointSize,
    SpvCapabilityGeometryPointSize,
    SpvCapabilityImageGatherExtended,
    SpvCapabilityStorageImageMultisample,
    SpvCapabilityUniformBufferArrayDynamicIndexing,
    SpvCapabilitySampledImageArrayDynamicIndexing,
    SpvCapabilityStorageBufferArrayDynamicIndexing,
    SpvCapabilityStorageImageArrayDynamicIndexing,
    SpvCapabilityClipDistance,
    SpvCapabilityCullDistance,
    SpvCapabilityImageCubeArray,
    SpvCapabilitySampleRateShading,
    SpvCapabilityImageRect,
    SpvCapabilitySampledRect,
    SpvCapabilitySampled1D,
    SpvCapabilityImage1D,
    SpvCapabilitySampledCubeArray,
    SpvCapabilitySampledBuffer,
    SpvCapabilityImageBuffer,
    SpvCapabilityImageMSArray,
    SpvCapabilityStorageImageExtendedFormats,
    SpvCapabilityImageQuery,
    SpvCapabilityDerivativeControl,
    SpvCapabilityInterpolationFunction,
    SpvCapabilityTransformFeedback,
    SpvCapabilityGeometryStreams,
    SpvCapabilityStorageImageWriteWithoutFormat,
    SpvCapabilityMultiViewport,
    SpvCapabilitySubgroupBallotKHR,
    SpvCapabilityDrawParameters,
    SpvCapabilitySubgroupVoteKHR,
    SpvCapabilityAtomicStorageOps,
    SpvCapabilityStencilExportEXT,
    SpvCapabilityShaderViewportIndexLayerEXT,
};

const char *glsl_spirv_extension(unsigned index)
{
    static const char *const names[GLSL_SPIRV_EXTENSION_COUNT] = {
        "SPV_EXT_shader_stencil_export",
        "SPV_EXT_shader_viewport_index_layer",
        "SPV_KHR_shader_atomic_counter_ops",
        "SPV_KHR_shader_ballot",
        "SPV_KHR_shader_draw_parameters",
        "SPV_KHR_storage_buffer_storage_class",
        "SPV_KHR_subgroup_vote",
    };
    return index < ARRAY_SIZE(names) ? names[index] : NULL;
}

bool glsl_module_adopt(uint32_t *words, size_t size)
{
    if (size % sizeof(*words) || size < HEADER_WORDS * sizeof(*words))
        return false;
    if (*words == __builtin_bswap32(SpvMagicNumber))
        for (size_t i = 0; i < size / sizeof(*words); i++)
            words[i] = __builtin_bswap32(words[i]);
    return *words == SpvMagicNumber;
}

static void check_capability(const struct spirv_instruction *in)
{
    size_t i = 0;
    while (i < ARRAY_SIZE(capabilities) && capabilities[i] != spirv_word(in, 0))
        i++;
    SPIRV_REQUIRE(in, i < ARRAY_SIZE(capabilities), "capability %u is not supported", spirv_word(in, 0));
}

static void read_instruction_set(const struct spirv_instruction *in)
{
    const char *name = spirv_string(in, &(uint32_t){1});
    bool is_standard = strcmp(name, "GLSL.std.450") == 0;
    SPIRV_REQUIRE(in, is_standard || strncmp(name, "NonSemantic.", strlen("NonSemantic.")) == 0,
                  "the instruction set `%s' is not supported", name);
    spirv_add_entry(in, 0, ENTRY_SET)->is_standard_set = is_standard;
}

static void read_entry_point(const struct spirv_instruction *in)
{
    static const SpvExecutionModel models[STAGE_COUNT] = {
        [STAGE_VERTEX] = SpvExecutionModelVertex,
        [STAGE_TESS_CONTROL] = SpvExecutionModelTessellationControl,
        [STAGE_TESS_EVALUATION] = SpvExecutionModelTessellationEvaluation,
        [STAGE_GEOMETRY] = SpvExecutionModelGeometry,
        [STAGE_FRAGMENT] = SpvExecutionModelFragment,
        [STAGE_COMPUTE] = SpvExecutionModelGLCompute,
    };
    struct spirv_reader *r = in->reader;
    r->entry_point_count++;
    if (spirv_word(in, 0) == models[in->c->unit->stage] &&
        strcmp(spirv_string(in, &(uint32_t){2}), r->module->entry_point) == 0)
        r->entry_point = *in;
}

/* An execution mode is a layout of `in' or `out' alone. */
static const struct mode_row {
    SpvExecutionMode mode;
    uint8_t stages;    /* a bit for each enum stage; elsewhere the mode is ignored */
    uint8_t direction; /* enum direction */
    uint16_t field;    /* in struct layout, or 0 */
    enum layout_id id;
    int value; /* -1 for the mode's operand */
} mode_rows[] = {
#define MODE(name, stage, direction, id, field, value)                                                     \
    {                                                                                                      \
        SpvExecutionMode##name, BIT(STAGE_##stage), DIRECTION_##direction, offsetof(struct layout, field), \
            LAYOUT_##id, value                                                                             \
    }
    MODE(Invocations, GEOMETRY, IN, INVOCATIONS, invocations, -1),
    MODE(InputPoints, GEOMETRY, IN, PRIMITIVE, primitive, GEOMETRY_POINTS),
    MODE(InputLines, GEOMETRY, IN, PRIMITIVE, primitive, GEOMETRY_LINES),
    MODE(InputLinesAdjacency, GEOMETRY, IN, PRIMITIVE, primitive, GEOMETRY_LINES_ADJACENCY),
    MODE(Triangles, GEOMETRY, IN, PRIMITIVE, primitive, GEOMETRY_TRIANGLES),
    MODE(InputTrianglesAdjacency, GEOMETRY, IN, PRIMITIVE, primitive, GEOMETRY_TRIANGLES_ADJACENCY),
    MODE(OutputPoints, GEOMETRY, OUT, PRIMITIVE, primitive, GEOMETRY_POINTS),
    MODE(OutputLineStrip, GEOMETRY, OUT, PRIMITIVE, primitive, PRIMITIVE_NAME_LINE_STRIP),
    MODE(OutputTriangleStrip, GEOMETRY, OUT, PRIMITIVE, primitive, PRIMITIVE_NAME_TRIANGLE_STRIP),
    MODE(OutputVertices, GEOMETRY, OUT, MAX_VERTICES, max_vertices, -1),
    MODE(OutputVertices, TESS_CONTROL, OUT, VERTICES, vertices, -1),
    MODE(Triangles, TESS_EVALUATION, IN, PRIMITIVE, primitive, GEOMETRY_TRIANGLES),
    MODE(Quads, TESS_EVALUATION, IN, PRIMITIVE, primitive, PRIMITIVE_NAME_QUADS),
    MODE(Isolines, TESS_EVALUATION, IN, PRIMITIVE, primitive, PRIMITIVE_NAME_ISOLINES),
    MODE(SpacingEqual, TESS_EVALUATION, IN, SPACING, spacing, SPACING_EQUAL),
    MODE(SpacingFractionalEven, TESS_EVALUATION, IN, SPACING, spacing, SPACING_FRACTIONAL_EVEN),
    MODE(SpacingFractionalOdd, TESS_EVALUATION, IN, SPACING, spacing, SPACING_FRACTIONAL_ODD),
    MODE(VertexOrderCw, TESS_EVALUATION, IN, WINDING, winding, WINDING_NAME_CW),
    MODE(VertexOrderCcw, TESS_EVALUATION, IN, WINDING, winding, WINDING_NAME_CCW),
    MODE(PointMode, TESS_EVALUATION, IN, POINT_MODE, given, 0),
    MODE(EarlyFragmentTests, FRAGMENT, IN, EARLY_TESTS, given, 0),
#undef MODE
};

static void set_local_size(struct spirv_reader *r, const uint32_t size[3])
{
    if (r->c->unit->stage != STAGE_COMPUTE)
        return;
    r->input_modes.given |= LAYOUT_LOCAL_SIZES;
    memcpy(r->input_modes.local_size, size, sizeof(r->input_modes.local_size));
}

static void read_mode(const struct spirv_instruction *in)
{
    struct spirv_reader *r = in->reader;
    if (!r->entry_point.operands || spirv_word(in, 0) != spirv_word(&r->entry_point, 1))
        return;
    SpvExecutionMode mode = spirv_word(in, 1);
    r->captures |= mode == SpvExecutionModeXfb;
    r->conventions |= mode == SpvExecutionModeOriginUpperLeft      ? LAYOUT_UPPER_LEFT
                      : mode == SpvExecutionModePixelCenterInteger ? LAYOUT_INTEGER_CENTERS
                                                                   : 0;
    if (mode == SpvExecutionModeLocalSize)
        set_local_size(r, (uint32_t[]){spirv_word(in, 2), spirv_word(in, 3), spirv_word(in, 4)});
    for (const struct mode_row *row = mode_rows; row < mode_rows + ARRAY_SIZE(mode_rows); row++) {
        if (row->mode != mode || !(row->stages & BIT(in->c->unit->stage)))
            continue;
        struct layout *layout = row->direction == DIRECTION_IN ? &r->input_modes : &r->output_modes;
        layout->given |= row->id;
        if (row->field)
            *(uint32_t *)((char *)layout + row->field) =
                row->value < 0 ? spirv_word(in, 2) : (uint32_t)row->value;
    }
}

/* `index` is the operand with the id, which that with the member's number may follow. */
static struct decorations *decorations_of(const struct spirv_instruction *in, uint32_t index, bool of_member)
{
    struct phase *phase = &in->c->phase;
    struct entry *entry = spirv_entry(in, index);
    struct decorations **slot = &entry->decorations;
    if (of_member) {
        uint32_t member = spirv_word(in, index + 1);
        phase_check_limit(phase, member + 1ull, GLSL_MAX_LIST_LENGTH, "members in a struct");
        while (entry->member_decorations.count <= member)
            LIST_ADD(phase, entry->member_decorations, NULL);
        slot = &entry->member_decorations.items[member];
    }
    if (!*slot)
        *slot = PHASE_NEW(phase, struct decorations);
    return *slot;
}

static void read_decoration(const struct spirv_instruction *in, bool of_member)
{
    uint32_t decoration = spirv_word(in, 1 + of_member);
    if (decoration >= KEPT_DECORATIONS)
        return;
    struct decorations *decorations = decorations_of(in, 0, of_member);
    uint32_t value = in->count > 2u + of_member ? spirv_word(in, 2 + of_member) : 0;
    SPIRV_REQUIRE(in, value <= INT32_MAX || decoration == SpvDecorationSpecId,
                  "decoration %u has too large a value", decoration);
    decorations->given |= BIT64(decoration);
    decorations->values[decoration] = value;
}

static void apply_group(const struct spirv_instruction *in, bool to_members)
{
    const struct decorations group = *decorations_of(in, 0, false);
    for (uint32_t i = 1; i < in->count; i += 1 + to_members) {
        struct decorations *decorations = decorations_of(in, i, to_members);
        decorations->given |= group.given;
        for (SpvDecoration j = 0; j < (int)KEPT_DECORATIONS; j++)
            if (is_decorated(&group, j))
                decorations->values[j] = group.values[j];
    }
}

/* A constant may replace the local size of the execution mode. */
static void note_constant(const struct spirv_instruction *in)
{
    const struct entry *entry = spirv_entry(in, 1);
    if (decoration_value(entry->decorations, SpvDecorationBuiltIn) != SpvBuiltInWorkgroupSize)
        return;
    struct node *size = spirv_value(in, 1);
    SPIRV_REQUIRE(in, type_is_integer(size->type) && size->type->size == 3,
                  "the size of a work group has type %s", size->type->name);
    set_local_size(in->reader, size->value);
}

/* Returns the offset of the next instruction. */
static uint32_t read_global(const struct spirv_instruction *in)
{
    switch (in->op) {
    case SpvOpCapability:
        check_capability(in);
        break;
    case SpvOpExtInstImport:
        read_instruction_set(in);
        break;
    case SpvOpMemoryModel:
        SPIRV_REQUIRE(in, spirv_word(in, 0) == SpvAddressingModelLogical,
                      "only logical addressing is supported");
        break;
    case SpvOpEntryPoint:
        read_entry_point(in);
        break;
    case SpvOpExecutionMode:
        read_mode(in);
        break;
    case SpvOpDecorate:
    case SpvOpMemberDecorate:
        read_decoration(in, in->op == SpvOpMemberDecorate);
        break;
    case SpvOpGroupDecorate:
    case SpvOpGroupMemberDecorate:
        apply_group(in, in->op == SpvOpGroupMemberDecorate);
        break;
    case SpvOpVariable:
        spirv_read_variable(in);
        break;
    case SpvOpFunction:
        return spirv_index_function(in);
    default:
        if (spirv_read_constant(in))
            note_constant(in);
        else
            SPIRV_REQUIRE(in, spirv_is_remark(in) || spirv_read_type(in),
                          "opcode %u is not supported outside functions", in->op);
    }
    return instruction_end(in);
}

bool spirv_is_remark(const struct spirv_instruction *in)
{
    static const uint16_t opcodes[] = {
        SpvOpNop,
        SpvOpSourceContinued,
        SpvOpSource,
        SpvOpSourceExtension,
        SpvOpName,
        SpvOpMemberName,
        SpvOpString,
        SpvOpLine,
        SpvOpNoLine,
        SpvOpExtension,
        SpvOpDecorationGroup,
        SpvOpModuleProcessed,
        SpvOpDecorateString,
        SpvOpMemberDecorateString,
    };
    for (size_t i = 0; i < ARRAY_SIZE(opcodes); i++)
        if (in->op == opcodes[i])
            return true;
    return in->op == SpvOpExtInst && !spirv_is_standard_set(in, 2);
}

/* The program asked for something that the module lacks, which is an error of the call too. */
static void check_request(struct spirv_reader *r)
{
    struct compiler *c = r->c;
    c->unit->lacks_requested = true;
    if (!r->entry_point.operands)
        phase_fail(&c->phase, NULL, "the module has no %s entry point `%s'", stage_name(c->unit->stage),
                   r->module->entry_point);
    for (size_t i = 0; i < r->module->constant_count; i++)
        if (!r->specialized[i])
            phase_fail(&c->phase, NULL, "the module has no specialization constant %u",
                       r->module->constant_ids[i]);
    c->unit->lacks_requested = false;
}

static void apply_modes(struct spirv_reader *r, const struct layout *layout, enum direction direction)
{
    if (layout->given)
        check_lone_qualifiers(r->c,
                              &(struct declarator){.qualifiers = {.layout = *layout, .direction = direction},
                                                   .location = r->entry_point.at});
}

/* Inputs and outputs count even if unused, and so do the locations of uniforms that no other stage can own.
 */
static void declare_interface(struct spirv_reader *r)
{
    const struct spirv_instruction *in = &r->entry_point;
    uint32_t index = 2;
    for (spirv_string(in, &index); index < in->count; index++)
        spirv_declare(in, spirv_entry_of_kind(in, index, ENTRY_POINTER)->pointer->root);
    for (size_t i = 0; i < r->globals.count && r->entry_point_count == 1; i++)
        if (r->globals.items[i]->storage == SpvStorageClassUniformConstant)
            spirv_declare(in, r->globals.items[i]);
}

static void *keep_copy(struct phase *phase, const void *data, size_t size)
{
    void *copy = phase_alloc(phase, size, 1);
    return size ? memcpy(copy, data, size) : copy;
}

static const struct glsl_module *keep_module(struct phase *phase, const struct glsl_module *module)
{
    phase_check_limit(phase, module->word_count * sizeof(uint32_t), GLSL_MAX_SOURCE_BYTES,
                      "bytes in a module");
    phase_check_limit(phase, module->constant_count, GLSL_MAX_LIST_LENGTH, "specialized constants");
    struct glsl_module *kept = keep_copy(phase, module, sizeof(*module));
    kept->words = keep_copy(phase, module->words, module->word_count * sizeof(uint32_t));
    kept->entry_point = keep_copy(phase, module->entry_point, strlen(module->entry_point) + 1);
    kept->constant_ids = keep_copy(phase, module->constant_ids, module->constant_count * sizeof(uint32_t));
    kept->constant_values =
        keep_copy(phase, module->constant_values, module->constant_count * sizeof(uint32_t));
    return kept;
}

void spirv_read(struct compiler *c)
{
    struct phase *phase = &c->phase;
    const struct glsl_module *module = c->unit->module = keep_module(phase, c->module);
    if (module->words[VERSION_WORD] >> 16 != 1)
        phase_fail(phase, NULL, "SPIR-V %u is not supported", module->words[VERSION_WORD] >> 16);
    phase_check_limit(phase, module->words[BOUND_WORD], MAX_SPIRV_IDS, "ids in a module");
    struct spirv_reader *r = PHASE_NEW(phase, struct spirv_reader);
    *r = (struct spirv_reader){
        .c = c,
        .module = module,
        .id_bound = module->words[BOUND_WORD],
        .pages = PHASE_ARRAY(phase, struct entry **, divide_up(module->words[BOUND_WORD], ENTRY_PAGE_SIZE)),
        .specialized = PHASE_ARRAY(phase, bool, module->constant_count),
    };
    dialect_of_spirv(&c->pp);
    c->unit->initializer->body = node_create(c, NODE_BLOCK, &type_void, c->token.location, NULL, 0);
    c->unit->feedback.in_use = true; /* The names from glTransformFeedbackVaryings never count. */

    for (uint32_t offset = HEADER_WORDS; offset < module->word_count;) {
        const struct spirv_instruction in = spirv_instruction_at(r, offset);
        offset = read_global(&in);
    }
    check_request(r);
    apply_modes(r, &r->input_modes, DIRECTION_IN);
    apply_modes(r, &r->output_modes, DIRECTION_OUT);
    declare_interface(r);
    spirv_read_functions(r);
}
