/*
 * An assembly takes the primitives of as many patches as fit. A vertex's index is the place of its patch's
 * record, so small patches share the kernel's vectors.
 */
#include "core/tessellation/evaluate.h"

#include "core/geometry/amplify.h"
#include "core/geometry/stream_out.h"
#include "core/tessellation/tessellator.h"

struct evaluation {
    struct geometry *geometry;
    const struct patch_span *span;
    struct patch_extents extents;
    struct domain_points points;
};

static void run_kernel(struct evaluation *e, struct vertex_chunks chunks)
{
    struct geometry *geometry = e->geometry;
    struct ir_block blocks[ASSEMBLY_VERTICES / IR_LANES];
    unsigned count = geometry->assembly.vertex_count;
    unsigned chunk_count = assembly_list_chunks(&geometry->assembly, chunks, blocks);
    for (unsigned i = count; i < chunk_count * IR_LANES; i++) {
        e->points.u[i] = e->points.u[count - 1];
        e->points.v[i] = e->points.v[count - 1];
    }
    for (unsigned first = 0; first < count; first += IR_LANES) {
        float *chunk = chunk_vertex(chunks, first);
        memcpy(&chunk[SLOT_TESS_U * IR_LANES], &e->points.u[first], VERTEX_SLOT_BYTES);
        memcpy(&chunk[SLOT_TESS_V * IR_LANES], &e->points.v[first], VERTEX_SLOT_BYTES);
    }
    spool_count(geometry->spool, STATISTIC_EVALUATION_RUNS, count);
    struct ir_call call = {
        .planes = chunks.words,
        .scratch = geometry->scratch,
        .groups = &(struct ir_group){&e->extents, blocks, chunk_count},
        .group_count = 1,
        .shared = {e->span->records, e->span->word_count},
    };
    bound_kernel_run(geometry->draw->tessellation->evaluation.kernel, &call);
}

static void finish_assembly(struct evaluation *e)
{
    struct geometry *geometry = e->geometry;
    if (geometry->draw->amplifier) {
        run_kernel(e, amplify_inputs(geometry));
        amplify_shaded_assembly(geometry);
    } else {
        run_kernel(e, (struct vertex_chunks){geometry->chunks, geometry->chunk_words});
        geometry_finish_assembly(geometry);
    }
}

static void add_primitives(struct evaluation *e, uint32_t place, uint32_t first, uint32_t count)
{
    const struct draw *draw = e->geometry->draw;
    const struct patch_header header = patch_header_at(&e->span->records[place]);
    struct assembly *assembly = &e->geometry->assembly;
    unsigned first_vertex = assembly->vertex_count;
    for (unsigned i = 0; draw->amplifier && i < count; i++)
        assembly->ids[assembly->primitive_count + i] = header.id;
    tessellator_run(draw->tessellation->evaluation.info->shape, &header.levels, first, count,
                    draw->setup->state.first_vertex_provokes, assembly, &e->points);
    for (unsigned i = first_vertex, end = assembly->vertex_count; i < end; i++)
        assembly->indices[i] = place;
}

void evaluate_span(struct geometry *geometry, const struct draw *draw, const struct patch_span *span)
{
    struct assembly *assembly = &geometry->assembly;
    const unsigned capacity = draw->amplifier ? AMPLIFIED_PRIMITIVES : ASSEMBLY_PRIMITIVES;
    struct evaluation e;
    e.geometry = geometry;
    e.span = span;
    e.extents = (struct patch_extents){.inputs = tessellation_record(draw->tessellation)};
    geometry_set_draw(geometry, draw);
    assembly->primitive_count = assembly->vertex_count = 0;

    for (uint32_t place = 0, first = span->first, left = span->count; left;) {
        uint32_t in_patch = patch_header_at(&span->records[place]).primitives - first;
        uint32_t count = MIN(MIN(in_patch, left), capacity - assembly->primitive_count);
        add_primitives(&e, place, first, count);
        left -= count;
        first = count < in_patch ? first + count : 0;
        place += count < in_patch ? 0 : e.extents.inputs.end;
        if (!left || assembly->primitive_count == capacity)
            finish_assembly(&e);
    }
}
