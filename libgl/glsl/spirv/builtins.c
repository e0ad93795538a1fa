/* This file finds the GLSL variable that a BuiltIn decoration stands for (SPIR-V 1.0, section 3.21). */
#include "glsl/builtin/builtin.h"
#include "glsl/spirv/reader.h"

static const struct builtin_row {
    SpvBuiltIn builtin;
    const char *name;
} rows[] = {
#define RENAMED(builtin, name)           \
    {                                    \
        SpvBuiltIn##builtin, "gl_" #name \
    }
#define SAME(builtin) RENAMED(builtin, builtin)
    SAME(Position),
    SAME(PointSize),
    SAME(ClipDistance),
    SAME(CullDistance), /* These four are in gl_PerVertex. */
    RENAMED(VertexId, VertexID),
    RENAMED(VertexIndex, VertexID),
    RENAMED(InstanceId, InstanceID),
    RENAMED(PrimitiveId, PrimitiveID),
    RENAMED(InvocationId, InvocationID),
    SAME(Layer),
    SAME(ViewportIndex),
    SAME(TessLevelOuter),
    SAME(TessLevelInner),
    SAME(TessCoord),
    RENAMED(PatchVertices, PatchVerticesIn),
    SAME(FragCoord),
    SAME(PointCoord),
    SAME(FrontFacing),
    RENAMED(SampleId, SampleID),
    SAME(SamplePosition),
    SAME(SampleMask),
    SAME(FragDepth),
    SAME(HelperInvocation),
    RENAMED(NumWorkgroups, NumWorkGroups),
    RENAMED(WorkgroupId, WorkGroupID),
    RENAMED(LocalInvocationId, LocalInvocationID),
    RENAMED(GlobalInvocationId, GlobalInvocationID),
    SAME(LocalInvocationIndex),
    SAME(BaseVertex),
    SAME(BaseInstance),
    RENAMED(DrawIndex, DrawID),
    RENAMED(FragStencilRefEXT, FragStencilRefARB),
    RENAMED(SubgroupSize, SubGroupSizeARB),
    RENAMED(SubgroupLocalInvocationId, SubGroupInvocationARB),
    RENAMED(SubgroupEqMask, SubGroupEqMaskARB),
    RENAMED(SubgroupGeMask, SubGroupGeMaskARB),
    RENAMED(SubgroupGtMask, SubGroupGtMaskARB),
    RENAMED(SubgroupLeMask, SubGroupLeMaskARB),
    RENAMED(SubgroupLtMask, SubGroupLtMaskARB),
#undef SAME
#undef RENAMED
};

enum { PER_VERTEX_ROWS = 4 };

static struct variable *variable_named(const struct spirv_instruction *in, const char *name)
{
    return node_variable(
        check_identifier(in->c, &(struct token){.name = name_of(in->c, name), .location = in->at}));
}

static struct variable *find_variable(const struct spirv_instruction *in, SpvBuiltIn builtin,
                                      enum storage_class storage)
{
    enum stage stage = in->c->unit->stage;
    size_t i = 0;
    while (i < ARRAY_SIZE(rows) && rows[i].builtin != builtin)
        i++;
    SPIRV_REQUIRE(in, i < ARRAY_SIZE(rows), "the built-in variable %u is not supported", builtin);
    if (storage == STORAGE_INPUT && builtin == SpvBuiltInSampleMask)
        return variable_named(in, "gl_SampleMaskIn");
    if (storage == STORAGE_INPUT && builtin == SpvBuiltInPrimitiveId && stage == STAGE_GEOMETRY)
        return variable_named(in, "gl_PrimitiveIDIn");
    if (i >= PER_VERTEX_ROWS || !storage_is_per_vertex(storage, 0, stage))
        return variable_named(in, rows[i].name);

    const struct variable *block = variable_named(in, storage == STORAGE_INPUT ? "gl_in" : "gl_out");
    const struct glsl_type *type = block->type->element;
    const struct glsl_field *field = type_find_field(type, rows[i].name, strlen(rows[i].name));
    SPIRV_REQUIRE(in, field, "gl_PerVertex has no member `%s'", rows[i].name);
    block->members[field - type->fields]->used = true;
    return block->members[field - type->fields];
}

/* The module says how many distances there are, whatever their indices. */
static void give_length(const struct spirv_instruction *in, struct variable *variable,
                        const struct glsl_type *declared)
{
    struct phase *phase = &in->c->phase;
    enum stage stage = in->c->unit->stage;
    const struct glsl_type *type = variable_vertex_type(variable, stage);
    if (!type_is_unsized(type))
        return;
    while (type_is_array(type_without_array(declared)))
        declared = declared->element;
    SPIRV_REQUIRE(
        in, type_is_array(declared) && declared->length && declared->length <= variable->builtin->length,
        "`%s' cannot have type %s", variable->builtin->name, declared->name);
    type = type_array(phase, type->element, declared->length);
    variable->type =
        variable_is_per_vertex(variable, stage) ? type_array(phase, type, variable->type->length) : type;
}

struct variable *spirv_builtin(const struct spirv_instruction *in, const struct pointer_root *root,
                               uint32_t member)
{
    const struct entry *type = root->type;
    const struct decorations *decorations = root->entry->decorations;
    struct qualifiers q = spirv_qualifiers(in, root, decorations);
    if (member != UINT32_MAX) {
        const struct entry *block = spirv_innermost_type(type, &(uint32_t){0});
        const struct layout outer = q.layout;
        decorations = member_decorations(block, member);
        type = block->type.parts[member];
        q = spirv_qualifiers(in, root, decorations);
        q.layout.given |= outer.given & ~LAYOUT_XFB_OFFSET;
        q.layout.stream |= outer.stream;
        q.layout.xfb_buffer |= outer.xfb_buffer;
        q.layout.xfb_stride |= outer.xfb_stride;
    }
    SPIRV_REQUIRE(in, is_decorated(decorations, SpvDecorationBuiltIn),
                  "only some members of a block are built in");

    enum storage_class storage = root->storage == SpvStorageClassInput ? STORAGE_INPUT : STORAGE_OUTPUT;
    struct variable *variable =
        find_variable(in, decoration_value(decorations, SpvDecorationBuiltIn), storage);
    SPIRV_REQUIRE(in,
                  variable->builtin && (variable->storage == STORAGE_OUTPUT) == (storage == STORAGE_OUTPUT),
                  "built-in variable %u has the wrong storage class",
                  decoration_value(decorations, SpvDecorationBuiltIn));
    give_length(in, variable, type->type.glsl);
    variable->invariant |= storage == STORAGE_OUTPUT && q.flags & QUALIFIER_INVARIANT;
    if (variable_has_role(variable, ROLE_FRAG_COORD))
        variable->layout.given |= in->reader->conventions;
    if (storage == STORAGE_OUTPUT && q.layout.given & (LAYOUT_XFB | LAYOUT_STREAM))
        check_feedback_variable(
            in->c, &(struct declarator){.qualifiers = q, .type = variable->type, .location = in->at},
            variable);
    return variable;
}
