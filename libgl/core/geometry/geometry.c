#include "core/geometry/geometry.h"

#include "core/geometry/amplify.h"
#include "core/geometry/clipped.h"
#include "core/geometry/destinations.h"
#include "core/geometry/far_arrays.h"
#include "core/geometry/stream_out.h"
#include "core/setup/setup.h"

static float *allocate_varyings(struct geometry *geometry, size_t count, size_t alignment)
{
    float *varyings = arena_alloc_aligned(&geometry->binner.memory->arena,
                                          count * geometry->vertex_words * sizeof(float), alignment);
    geometry->binner.failed |= !varyings;
    return varyings;
}

/* Each run of `period` vertices is of the next instance. Unused lanes repeat the last. */
static void number_instances(const struct assembly *assembly, struct vertex_chunks chunks, uint32_t instance,
                             unsigned period)
{
    for (unsigned i = 0, end = period; i < align_up(assembly->vertex_count, IR_LANES); i++) {
        if (i == end && i < assembly->vertex_count) {
            instance++;
            end += period;
        }
        memcpy(chunk_vertex(chunks, i) + (size_t)SLOT_INSTANCE * IR_LANES, &instance, sizeof(instance));
    }
}

unsigned assembly_list_chunks(struct assembly *assembly, struct vertex_chunks chunks,
                              struct ir_block blocks[ASSEMBLY_VERTICES / IR_LANES])
{
    unsigned count = assembly->vertex_count, chunk_count = divide_up(count, IR_LANES);
    int used = (int)(count % IR_LANES);
    if (used) {
        /* Unused lanes repeat the last vertex. */
        uint32_t *lanes = &assembly->indices[count - used], last = lanes[used - 1];
#pragma omp simd
        for (int i = 0; i < IR_LANES; i++)
            lanes[i] = i < used ? lanes[i] : last;
    }

    for (unsigned chunk = 0; chunk < chunk_count; chunk++) {
        size_t start = chunk * chunks.chunk_words;
        unsigned lanes = MIN(count - chunk * IR_LANES, IR_LANES);
        memcpy(&chunks.words[start + SLOT_INDEX * IR_LANES], &assembly->indices[chunk * IR_LANES],
               VERTEX_SLOT_BYTES);
        blocks[chunk] = (struct ir_block){.offset = start * sizeof(float), .masks = {BIT(lanes) - 1}};
    }
    return chunk_count;
}

static void shade_instances(struct geometry *geometry, struct vertex_chunks chunks, uint32_t instance,
                            unsigned period)
{
    struct ir_block blocks[ASSEMBLY_VERTICES / IR_LANES];
    unsigned chunk_count = assembly_list_chunks(&geometry->assembly, chunks, blocks);
    spool_count(geometry->spool, STATISTIC_VERTEX_RUNS, geometry->assembly.vertex_count);
    if (geometry->draw->instance_in_lanes)
        number_instances(&geometry->assembly, chunks, instance, period);
    if (geometry->draw->far_arrays)
        far_arrays_fetch(geometry, chunks, instance);

    struct ir_group group = {.blocks = blocks, .block_count = chunk_count};
    struct ir_call call = {
        .planes = chunks.words,
        .scratch = geometry->scratch,
        .groups = &group,
        .group_count = 1,
        .argument = instance,
    };
    bound_kernel_run(geometry->draw->kernel, &call);
}

void geometry_shade(struct geometry *geometry, struct vertex_chunks chunks, uint32_t instance)
{
    shade_instances(geometry, chunks, instance, geometry->assembly.vertex_count);
}

void geometry_clip_vertex(const struct geometry *geometry, const struct corners *corners, unsigned corner,
                          struct clip_vertex *vertex)
{
    const float *data = geometry_vertex(geometry, corners->vertex[corner]);
    const struct vertex_layout *layout = &geometry->draw->program->layout;
    vertex->at[CLIP_X] = vertex_slot(data, SLOT_X);
    vertex->at[CLIP_Y] = vertex_slot(data, SLOT_Y);
    vertex->at[CLIP_Z] =
        depth_precise_z(vertex_slot(data, SLOT_Z), vertex_slot(data, SLOT_W), vertex_slot(data, SLOT_GAP));
    vertex->at[CLIP_W] = vertex_slot(data, SLOT_W);
    for (unsigned i = 0; i < layout->clip_count; i++)
        vertex->at[CLIP_DISTANCE + i] = vertex_slot(data, layout->clip_distances + i);
    vertex->weights[0] = corner == 1;
    vertex->weights[1] = corner == 2;
    vertex->corner = (int)corner;
    vertex->boundary = true;
}

static ALWAYS_INLINE float blend_corners(const float *const from[3], size_t word, const double weights[2])
{
    double first = from[0][word];
    return (float)(first + weights[0] * (from[1][word] - first) + weights[1] * (from[2][word] - first));
}

/* A varying that is linear on the screen takes the weights that the cut has there (OpenGL 3.3,
 * section 2.22.1). */
static void cut_linear_varyings(const struct draw *draw, const float *const from[3],
                                const struct clip_vertex *vertex, float *cut)
{
    const struct varying_set *linear = draw->shading->linear;
    unsigned w = varying_index(&draw->program->varyings, VARYING_CLIP_W);
    const double weights[2] = {vertex->weights[0] * from[1][w] / vertex->at[CLIP_W],
                               vertex->weights[1] * from[2][w] / vertex->at[CLIP_W]};
    for (size_t i = 0; i < ARRAY_SIZE(linear->words); i++) {
        FOR_EACH_BIT(bit, linear->words[i])
            cut[i * 64 + bit] = blend_corners(from, i * 64 + bit, weights);
    }
    cut[w] = (float)vertex->at[CLIP_W];
}

const float *geometry_clipped_varyings(struct geometry *geometry, const struct corners *corners,
                                       const struct clip_vertex *vertex)
{
    const float *from[3];
    for (unsigned i = 0; i < 3; i++)
        from[i] = geometry_varyings(geometry, corners->vertex[i]);
    if (vertex->corner >= 0)
        return from[vertex->corner];

    float *cut = allocate_varyings(geometry, 1, sizeof(float));
    if (!cut)
        return from[0];
#pragma omp simd
    for (size_t i = 0; i < geometry->vertex_words; i++)
        cut[i] = blend_corners(from, i, vertex->weights);
    if (varying_set_has(&geometry->draw->program->varyings, VARYING_CLIP_W))
        cut_linear_varyings(geometry->draw, from, vertex, cut);
    return cut;
}

/* Judged after snapping, since a vertex on the viewport's edge may round to either side in clip space. */
static bool is_in_view(const struct geometry *geometry, unsigned number)
{
    const struct projection *all = &geometry->projection;
    struct rect view = geometry->draw->setup->state.viewport.rect;
    return !(all->outcode[number] & ~PLANES_SIDES) && all->x[number] >= view.x0 * SUBPIXELS &&
           all->x[number] <= view.x1 * SUBPIXELS && all->y[number] >= view.y0 * SUBPIXELS &&
           all->y[number] <= view.y1 * SUBPIXELS;
}

static bool is_all_in_view(const struct geometry *geometry)
{
    for (unsigned i = 0; i < geometry->assembly.vertex_count; i++) {
        if (!is_in_view(geometry, i))
            return false;
    }
    return true;
}

/* The optional stages write them like any varying. */
static ALWAYS_INLINE bool needs_primitive_ids(const struct geometry *geometry)
{
    return varying_set_has(&geometry->draw->program->varyings, VARYING_PRIMITIVE_ID) &&
           !geometry->draw->amplifier && !geometry->draw->tessellation;
}

const float *geometry_provoking_varyings(struct geometry *geometry, const struct corners *corners)
{
    const float *shared = geometry_varyings(geometry, corners->provoking);
    float *own = needs_primitive_ids(geometry) ? allocate_varyings(geometry, 1, sizeof(float)) : NULL;
    if (!own)
        return shared;
    memcpy(own, shared, geometry->vertex_words * sizeof(float));
    own[varying_index(&geometry->draw->program->varyings, VARYING_PRIMITIVE_ID)] =
        float_from_bits(geometry->assembly.ids[corners - geometry->assembly.corners]);
    return own;
}

static void draw_primitives(struct geometry *geometry)
{
    const struct raster_state *state = &geometry->draw->setup->state;
    enum primitive_class class = geometry->draw->class;
    bool outlines = state->fill[FACE_FRONT] != FILL_SOLID || state->fill[FACE_BACK] != FILL_SOLID;

    if (geometry->sink || needs_primitive_ids(geometry) || (class == CLASS_POLYGON && outlines)) {
        for (unsigned i = 0; i < geometry->assembly.primitive_count; i++)
            draw_clipped(geometry, i);
    } else if (class == CLASS_POLYGON) {
        if (geometry->draw->recuts_quads && is_all_in_view(geometry))
            assembly_recut_quads(&geometry->assembly);
        SIMD_SELECT(setup_assembled_triangles)(geometry);
    } else if (class == CLASS_LINE) {
        SIMD_SELECT(setup_assembled_lines)(geometry);
    } else {
        SIMD_SELECT(setup_assembled_points)(geometry);
    }
}

static void count_clipping(const struct geometry *geometry)
{
    const struct assembly *assembly = &geometry->assembly;
    const uint32_t *outcodes = geometry->projection.outcode;
    unsigned passed = 0;
    for (unsigned i = 0; i < assembly->primitive_count; i++) {
        const uint16_t *vertex = assembly->corners[i].vertex;
        passed += !(outcodes[vertex[0]] & outcodes[vertex[1]] & outcodes[vertex[2]]);
    }
    spool_count(geometry->spool, STATISTIC_CLIPPING_INPUTS, assembly->primitive_count);
    spool_count(geometry->spool, STATISTIC_CLIPPING_OUTPUTS, passed);
}

void geometry_finish_assembly(struct geometry *geometry)
{
    struct assembly *assembly = &geometry->assembly;
    const struct draw *draw = geometry->draw;
    if (draw->stream)
        stream_out_assembly(geometry);
    if (geometry->spool)
        geometry->spool->primitives[0] += assembly->primitive_count;
    if (draw->shading || geometry->sink) {
        geometry->varyings = allocate_varyings(geometry, align_up(assembly->vertex_count, 4), CACHE_LINE);
        if (geometry->varyings) {
            SIMD_SELECT(project_vertices)(geometry);
            if (UNLIKELY(geometry->spool))
                count_clipping(geometry);
            if (UNLIKELY(has_destinations(geometry)))
                destinations_draw_each(geometry, draw_primitives);
            else
                draw_primitives(geometry);
        }
    }
    assembly->primitive_count = assembly->vertex_count = 0;
}

static void draw_assembly(struct geometry *geometry, uint32_t instance, unsigned repeats)
{
    const struct draw *draw = geometry->draw;
    /* Recutting and streaming both tell a quad's corners by their vertex numbers. */
    if (draw->source.size && !draw->recuts_quads && !draw->stream)
        assembly_share_vertices(&geometry->assembly);
    unsigned period = geometry->assembly.vertex_count;
    if (repeats)
        assembly_repeat(&geometry->assembly, repeats);
    shade_instances(geometry, (struct vertex_chunks){geometry->chunks, geometry->chunk_words}, instance,
                    period);
    geometry_finish_assembly(geometry);
}

void geometry_set_draw(struct geometry *geometry, const struct draw *draw)
{
    const struct raster_state *state = &draw->setup->state;
    const struct vertex_layout *layout = &draw->program->layout;
    geometry->draw = draw;
    geometry->volume = clip_volume_make(state->depth.zero_to_one, state->depth_clamp, layout->clip_count,
                                        state->viewport.axes[0].guard, state->viewport.axes[1].guard);
    geometry->chunk_words = vertex_chunk_words(draw, draw->program);
    geometry->vertex_words = draw->program->vertex_words;
}

void geometry_run(struct geometry *geometry, const struct draw *draw, const struct piece *pieces,
                  size_t count, uint32_t instance, unsigned repeats)
{
    struct assembly *assembly = &geometry->assembly;
    geometry_set_draw(geometry, draw);
    assembly->primitive_count = assembly->vertex_count = 0;
    if (UNLIKELY(draw->amplifier)) {
        amplify_pieces(geometry, pieces, count, instance);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        struct piece part = pieces[i];
        for (uint32_t end = part.first + part.count; part.first < end; part.first += part.count) {
            part.count = MIN(end - part.first, ASSEMBLY_PRIMITIVES - assembly->primitive_count);
            assembly_add(assembly, &part, &draw->source, draw->setup->state.first_vertex_provokes);
            if (needs_primitive_ids(geometry))
                assembly_number(assembly, &part);
            if (assembly->primitive_count == ASSEMBLY_PRIMITIVES)
                draw_assembly(geometry, instance, 0);
        }
    }
    if (assembly->primitive_count)
        draw_assembly(geometry, instance, repeats);
}
