#include "core/geometry.h"

#include "core/polygon.h"
#include "core/setup.h"

static float *allocate_chunks(struct geometry *geometry, size_t count)
{
    size_t size = count * geometry->chunk_words * sizeof(float);
    float *chunks = arena_alloc_aligned(geometry->binner.arena, size, CACHE_LINE);
    geometry->binner.failed |= !chunks;
    return chunks;
}

static bool shade_vertices(struct geometry *geometry, uint32_t instance)
{
    struct assembly *assembly = &geometry->assembly;
    unsigned count = assembly->vertex_count, chunk_count = divide_up(count, IR_LANES);
    geometry->vertices = allocate_chunks(geometry, chunk_count);
    if (!geometry->vertices)
        return false;

    for (unsigned i = count; i < chunk_count * IR_LANES; i++)
        assembly->indices[i] = assembly->indices[count - 1];

    struct ir_block blocks[ASSEMBLY_VERTICES / IR_LANES];
    for (unsigned chunk = 0; chunk < chunk_count; chunk++) {
        size_t start = chunk * geometry->chunk_words;
        unsigned lanes = MIN(count - chunk * IR_LANES, IR_LANES);
        memcpy(&geometry->vertices[start + SLOT_INDEX * IR_LANES], &assembly->indices[chunk * IR_LANES],
               VERTEX_SLOT_BYTES);
        blocks[chunk] = (struct ir_block){.offset = start * sizeof(float), .masks = {BIT(lanes) - 1}};
    }

    const struct ir_kernel *kernel = geometry->draw->program->kernel;
    struct ir_group group = {.blocks = blocks, .block_count = chunk_count};
    struct ir_call call = {
        .uniforms = geometry->draw->uniforms,
        .planes = geometry->vertices,
        .scratch = geometry->scratch,
        .groups = &group,
        .group_count = 1,
        .argument = instance,
    };
    kernel->run(kernel, &call);
    return true;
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

const float *geometry_vertex_data(struct geometry *geometry, const struct corners *corners,
                                  const struct clip_vertex *vertex)
{
    const float *from[3];
    for (unsigned i = 0; i < 3; i++)
        from[i] = geometry_vertex(geometry, corners->vertex[i]);
    if (vertex->corner >= 0)
        return from[vertex->corner];

    if (!geometry->cut_lanes_left) {
        geometry->cut_chunk = allocate_chunks(geometry, 1);
        if (!geometry->cut_chunk)
            return from[0];
        geometry->cut_lanes_left = IR_LANES;
    }
    float *data = &geometry->cut_chunk[--geometry->cut_lanes_left];
    for (size_t i = SLOT_VARYINGS * IR_LANES; i < geometry->chunk_words; i += IR_LANES) {
        double first = from[0][i];
        data[i] = (float)(first + vertex->weights[0] * (from[1][i] - first) +
                          vertex->weights[1] * (from[2][i] - first));
    }
    return data;
}

/* A point is clipped by its centre. */
static void draw_points(struct geometry *geometry)
{
    for (unsigned i = 0; i < geometry->assembly.primitive_count; i++) {
        const struct corners *corners = &geometry->assembly.corners[i];
        if (geometry->projection.outcode[corners->vertex[0]])
            continue;
        struct clip_vertex vertex;
        geometry_clip_vertex(geometry, corners, 0, &vertex);
        draw_point(geometry, corners, &vertex, &(struct face_state){0});
    }
}

static void draw_lines(struct geometry *geometry)
{
    for (unsigned i = 0; i < geometry->assembly.primitive_count; i++) {
        const struct corners *corners = &geometry->assembly.corners[i];
        geometry_note_flags(geometry, geometry->assembly.flags[i]);
        uint32_t first = geometry->projection.outcode[corners->vertex[0]];
        uint32_t second = geometry->projection.outcode[corners->vertex[1]];
        if ((first & second) || ((first | second) & OUTCODE_INVALID))
            continue;

        struct clip_vertex ends[2];
        geometry_clip_vertex(geometry, corners, 0, &ends[0]);
        geometry_clip_vertex(geometry, corners, 1, &ends[1]);
        if (!(first | second) || clip_line(&geometry->volume, ~PLANES_GUARD, ends))
            draw_line(geometry, corners, &ends[0], &ends[1], &(struct face_state){0});
    }
}

static void draw_polygons(struct geometry *geometry)
{
    const struct raster_state *state = &geometry->draw->setup->state;
    if (!geometry->sink && state->fill[FACE_FRONT] == FILL_SOLID && state->fill[FACE_BACK] == FILL_SOLID) {
        SIMD_SELECT(setup_assembled_triangles)(geometry);
        return;
    }
    for (unsigned i = 0; i < geometry->assembly.primitive_count; i++)
        draw_polygon(geometry, i);
}

static void draw_assembly(struct geometry *geometry, uint32_t instance)
{
    static void (*const draw_class[])(struct geometry *) = {
        [CLASS_POINT] = draw_points,
        [CLASS_LINE] = draw_lines,
        [CLASS_POLYGON] = draw_polygons,
    };

    if (geometry->draw->source.size)
        assembly_share_vertices(&geometry->assembly);
    if (shade_vertices(geometry, instance)) {
        SIMD_SELECT(project_vertices)(geometry);
        draw_class[geometry->draw->class](geometry);
    }
    geometry->assembly.primitive_count = geometry->assembly.vertex_count = 0;
}

void geometry_run(struct geometry *geometry, const struct draw *draw, const struct piece *pieces,
                  size_t count, uint32_t instance)
{
    const struct raster_state *state = &draw->setup->state;
    const struct vertex_layout *layout = &draw->program->layout;
    geometry->draw = draw;
    geometry->volume = clip_volume_make(state->depth.zero_to_one, state->depth_clamp, layout->clip_count,
                                        state->viewport.axes[0].guard, state->viewport.axes[1].guard);
    geometry->chunk_words = layout->slot_count * IR_LANES;
    geometry->cut_lanes_left = 0;

    struct assembly *assembly = &geometry->assembly;
    assembly->primitive_count = assembly->vertex_count = 0;
    for (size_t i = 0; i < count; i++) {
        struct piece part = pieces[i];
        for (uint32_t end = part.first + part.count; part.first < end; part.first += part.count) {
            part.count = MIN(end - part.first, ASSEMBLY_PRIMITIVES - assembly->primitive_count);
            assembly_add(assembly, &part, &draw->source, state->first_vertex_provokes);
            if (assembly->primitive_count == ASSEMBLY_PRIMITIVES)
                draw_assembly(geometry, instance);
        }
    }
    if (assembly->primitive_count)
        draw_assembly(geometry, instance);
}
