#include "core/tessellation/control.h"

#include "base/assert.h"
#include "core/tessellation/tessellator.h"

enum { MAX_SLICE_PATCHES = 128, NOT_WRITTEN = UINT16_MAX };

/* The next patches that lie in one range, which may be none. */
static struct piece take_piece(struct patch_cursor *cursor, const struct control_plan *plan, size_t room)
{
    const struct draw_call *call = plan->call;
    const struct draw_range *range = &call->ranges[cursor->range];
    uint32_t left = range->count / plan->draw->tessellation->patch_vertices - cursor->patch;
    struct piece piece = {*range, cursor->patch, MIN(left, room)};
    cursor->patch += piece.count;
    if (piece.count == left) {
        bool is_last = cursor->range + 1 == call->range_count;
        *cursor = (struct patch_cursor){cursor->instance + is_last, 0, is_last ? 0 : cursor->range + 1};
    }
    return piece;
}

static struct patch_extents work_extents(const struct tessellation *tessellation)
{
    const struct patch_info *info = tessellation->control.info;
    struct patch_extent inputs = patch_extent(&info->inputs, tessellation->patch_vertices, 0);
    return (struct patch_extents){inputs, patch_extent(&info->outputs, info->shape.vertices, inputs.end)};
}

static void link_words(uint16_t *words, const struct slot_list *read, const struct slot_list *written)
{
    for (unsigned i = 0; i < read->count; i++) {
        unsigned word = slot_list_find(written, read->slots[i]);
        words[i] = word < written->count ? word : NOT_WRITTEN;
    }
}

void control_plan_init(struct control_plan *plan, const struct draw *draw, const struct draw_call *call)
{
    const struct tessellation *tessellation = draw->tessellation;
    const struct patch_info *control = tessellation->control.info,
                            *evaluation = tessellation->evaluation.info;
    plan->draw = draw;
    plan->call = call;
    plan->result = tessellation_record(tessellation);

    const struct slot_list *shaded = &(control ? control : evaluation)->inputs.vertex;
    for (unsigned i = 0; i < shaded->count; i++)
        plan->shaded_slots[i] = vertex_program_slot(tessellation->inputs, shaded->slots[i]);
    if (control) {
        plan->work = work_extents(tessellation);
        link_words(plan->own_words, &evaluation->inputs.own, &control->outputs.own);
        link_words(plan->vertex_words, &evaluation->inputs.vertex, &control->outputs.vertex);
    }
}

static unsigned slice_size(const struct tessellation *tessellation)
{
    unsigned fitting = (ASSEMBLY_VERTICES - IR_LANES) / tessellation->patch_vertices;
    return MIN(fitting / IR_LANES * IR_LANES, MAX_SLICE_PATCHES);
}

struct slice control_take_slice(const struct control_plan *plan, struct patch_cursor *cursor)
{
    struct slice slice = {.start = *cursor};
    unsigned size = slice_size(plan->draw->tessellation);
    while (slice.count < size && cursor->instance < plan->call->instance_count)
        slice.count += take_piece(cursor, plan, size - slice.count).count;
    return slice;
}

/* The control kernel's records lie behind what the kernels themselves need. */
static size_t work_offset(const struct draw *draw)
{
    const struct patch_stage *control = &draw->tessellation->control;
    size_t own = ir_kernel_scratch(control->kernel->kernel, control->info->shape.vertices);
    return align_up(MAX(draw->kernel->kernel->scratch_size, own), CACHE_LINE);
}

size_t control_scratch_size(const struct draw *draw)
{
    const struct tessellation *tessellation = draw->tessellation;
    if (!tessellation->control.kernel)
        return 0;
    size_t words = (size_t)slice_size(tessellation) * work_extents(tessellation).outputs.end;
    return work_offset(draw) + words * sizeof(uint32_t);
}

/* Records at equal distances. */
struct record_array {
    uint32_t *words;
    size_t stride;
    const struct patch_extent *extent;
};

/* Shades the assembly, and hands its vertices to the patches from `first` on. */
static void shade_assembly(struct geometry *geometry, const struct control_plan *plan, uint32_t instance,
                           struct record_array records, unsigned first, struct slice *slice)
{
    const struct draw *draw = plan->draw;
    const struct vertex_chunks chunks = {geometry->chunks,
                                         vertex_chunk_words(draw, draw->tessellation->inputs)};
    const struct patch_extent extent = *records.extent;
    struct assembly *assembly = &geometry->assembly;
    uint16_t numbers[ASSEMBLY_VERTICES];
    const uint16_t *number = numbers;
    assembly_merge_indices(assembly, numbers);
    geometry_shade(geometry, chunks, instance);
    slice->shaded_vertices += assembly->vertex_count;

    for (unsigned patch = first; patch < first + assembly->primitive_count; patch++) {
        uint32_t *to = &records.words[patch * records.stride + extent.first_vertex];
        for (unsigned vertex = 0; vertex <= extent.last_vertex; vertex++) {
            const float *from = chunk_vertex(chunks, *number++);
            for (unsigned word = 0; word < extent.vertex_words; word++)
                memcpy(to++, &from[plan->shaded_slots[word] * IR_LANES], sizeof(*to));
        }
    }
    assembly->primitive_count = assembly->vertex_count = 0;
}

/* Fills the records with the default levels, the IDs and the vertices. All other words are zero. */
static void shade_patches(struct geometry *geometry, const struct control_plan *plan,
                          struct record_array records, struct slice *slice)
{
    struct assembly *assembly = &geometry->assembly;
    struct patch_cursor cursor = slice->start;
    memset(records.words, 0, slice->count * records.stride * sizeof(uint32_t));
    assembly->primitive_count = assembly->vertex_count = 0;
    for (unsigned done = 0; done < slice->count;) {
        uint32_t instance = cursor.instance;
        const struct piece piece = take_piece(&cursor, plan, slice->count - done);
        assembly_add_patches(assembly, &piece, &plan->draw->source, plan->draw->tessellation->patch_vertices);
        for (uint32_t i = 0; i < piece.count; i++, done++) {
            const struct patch_header header = {.levels = plan->draw->tessellation->default_levels,
                                                .id = piece.range.earlier + piece.first + i};
            memcpy(&records.words[done * records.stride], &header, sizeof(header));
        }
        if (assembly->primitive_count && (cursor.instance != instance || done == slice->count))
            shade_assembly(geometry, plan, instance, records, done - assembly->primitive_count, slice);
    }
}

static void run_kernel(struct geometry *geometry, const struct control_plan *plan,
                       struct record_array records, unsigned count)
{
    const struct patch_stage *control = &plan->draw->tessellation->control;
    unsigned invocations = control->info->shape.vertices, group_count = divide_up(count, IR_LANES);
    _Alignas(CACHE_LINE) uint32_t starts[MAX_SLICE_PATCHES];
    struct ir_block blocks[MAX_SLICE_PATCHES / IR_LANES][MAX_PATCH_VERTICES];
    struct ir_group groups[MAX_SLICE_PATCHES / IR_LANES];
    for (unsigned lane = 0; lane < group_count * IR_LANES; lane++)
        starts[lane] = MIN(lane, count - 1) * records.stride;
    for (unsigned group = 0; group < group_count; group++) {
        uint16_t lanes = BIT(MIN(count - group * IR_LANES, IR_LANES)) - 1;
        for (unsigned i = 0; i < invocations; i++)
            blocks[group][i] = (struct ir_block){group * VERTEX_SLOT_BYTES, i, {lanes}};
        groups[group] = (struct ir_group){&plan->work, blocks[group], invocations};
    }
    struct ir_call call = {
        .planes = starts,
        .scratch = geometry->scratch,
        .groups = groups,
        .group_count = group_count,
        .shared = {records.words, count * records.stride},
    };
    bound_kernel_run(control->kernel, &call);
}

static void copy_words(uint32_t *to, const uint32_t *from, const uint16_t *words, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        to[i] = words[i] == NOT_WRITTEN ? 0 : from[words[i]];
}

static void copy_outputs(uint32_t *to, const uint32_t *from, const struct control_plan *plan)
{
    const struct patch_extent *outputs = &plan->work.outputs, *result = &plan->result;
    copy_words(to, &from[outputs->start], plan->own_words, result->first_vertex);
    for (unsigned vertex = 0; vertex <= result->last_vertex; vertex++)
        copy_words(&to[result->first_vertex + vertex * result->vertex_words],
                   &from[outputs->first_vertex + vertex * outputs->vertex_words], plan->vertex_words,
                   result->vertex_words);
}

void control_run(struct geometry *geometry, const struct control_plan *plan, struct slice *slice)
{
    const struct tessellation *tessellation = plan->draw->tessellation;
    const bool has_control = tessellation->control.kernel;
    ASSERT(slice->count && slice->count <= slice_size(tessellation));
    struct record_array records = {slice->records, plan->result.end, &plan->result};
    if (has_control)
        records = (struct record_array){(void *)((char *)geometry->scratch + work_offset(plan->draw)),
                                        plan->work.outputs.end, &plan->work.inputs};
    geometry_set_draw(geometry, plan->draw);
    geometry->spool = NULL;
    shade_patches(geometry, plan, records, slice);
    if (has_control)
        run_kernel(geometry, plan, records, slice->count);

    for (unsigned i = 0; i < slice->count; i++) {
        const uint32_t *from = &records.words[i * records.stride];
        uint32_t *to = &slice->records[(size_t)slice->kept * plan->result.end];
        struct patch_header header = patch_header_at(has_control ? &from[plan->work.outputs.start] : from);
        header.id = from[PATCH_SLOT_ID];
        header.primitives = tessellator_count(tessellation->evaluation.info->shape, &header.levels);
        if (!header.primitives)
            continue;
        /* Without a control kernel all patches have the same levels, so those that are kept are in place. */
        if (has_control)
            copy_outputs(to, from, plan);
        memcpy(to, &header, sizeof(header));
        slice->kept++;
    }
}
