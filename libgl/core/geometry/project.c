/* What follows the vertex kernel, a chunk at a time: outcodes, the divide, and the map to device space. */
#include "core/geometry/geometry.h"

static void add_user_planes(const float *chunk, const struct vertex_layout *layout,
                            uint32_t *restrict outcodes)
{
    for (unsigned plane = 0; plane < layout->clip_count; plane++) {
        const float *distances = &chunk[(layout->clip_distances + plane) * IR_LANES];
#pragma omp simd
        for (unsigned lane = 0; lane < IR_LANES; lane++) {
            outcodes[lane] |= (distances[lane] < 0 ? BIT(PLANE_USER + plane) : 0) |
                              (__builtin_fabsf(distances[lane]) <= __FLT_MAX__ ? 0 : OUTCODE_INVALID);
        }
    }
}

/* Transposes them, four by four, so that a tile finds a vertex in one or two cache lines. */
static void keep_varyings(const struct geometry *geometry, const float *chunk, size_t first)
{
    typedef float four __attribute__((vector_size(4 * sizeof(float))));
    size_t lanes = MIN(geometry->assembly.vertex_count - first, IR_LANES),
           stride = geometry->vertex_words / 4;
    four *vertices = (four *)geometry_varyings(geometry, first);

    for (size_t lane = 0; lane < lanes; lane += 4) {
        for (size_t group = 0; group < stride; group++) {
            const four *rows = (const four *)&chunk[(SLOT_VARYINGS + 4 * group) * IR_LANES + lane];
            four a = rows[0], b = rows[IR_LANES / 4], c = rows[2 * IR_LANES / 4], d = rows[3 * IR_LANES / 4];
            four low_ab = __builtin_shufflevector(a, b, 0, 4, 1, 5),
                 high_ab = __builtin_shufflevector(a, b, 2, 6, 3, 7);
            four low_cd = __builtin_shufflevector(c, d, 0, 4, 1, 5),
                 high_cd = __builtin_shufflevector(c, d, 2, 6, 3, 7);
            four *out = &vertices[lane * stride + group];
            out[0] = __builtin_shufflevector(low_ab, low_cd, 0, 1, 4, 5);
            out[stride] = __builtin_shufflevector(low_ab, low_cd, 2, 3, 6, 7);
            out[2 * stride] = __builtin_shufflevector(high_ab, high_cd, 0, 1, 4, 5);
            out[3 * stride] = __builtin_shufflevector(high_ab, high_cd, 2, 3, 6, 7);
        }
    }
}

static ALWAYS_INLINE void project(struct geometry *geometry, size_t from, size_t end, bool keeps_varyings)
{
    enum { VECTOR_LANES = SIMD_BYTES / sizeof(float) };
    /* Copies, so that the compiler can see that the loop does not change them. */
    const struct raster_state *state = &geometry->draw->setup->state;
    const struct viewport_axis *axes =
        geometry->draw->class == CLASS_POLYGON ? state->viewport.axes : state->viewport.inside;
    const struct viewport_axis x_axis = axes[0], y_axis = axes[1];
    const struct depth_map depth_map = state->depth;
    const struct clip_volume volume = geometry->volume;
    struct projection *out = &geometry->projection;

    for (size_t first = from; first < end; first += IR_LANES) {
        const float *chunk = geometry_vertex(geometry, first);
        const size_t lanes = MIN(end - first + VECTOR_LANES - 1, IR_LANES) & -(size_t)VECTOR_LANES;
#pragma omp simd simdlen(SIMD_BYTES / 4)
        for (size_t lane = 0; lane < lanes; lane++) {
            const float *vertex = &chunk[lane];
            float x = vertex_slot(vertex, SLOT_X), y = vertex_slot(vertex, SLOT_Y),
                  w = vertex_slot(vertex, SLOT_W);
            double z = depth_precise_z(vertex_slot(vertex, SLOT_Z), w, vertex_slot(vertex, SLOT_GAP));
            double divisor = w > 0 ? w : 1.0f, inverse_w = 1 / divisor;
            out->outcode[first + lane] = clip_outcode(&volume, x, y, z, w);
            out->x[first + lane] = viewport_snap(&x_axis, x * inverse_w);
            out->y[first + lane] = viewport_snap(&y_axis, y * inverse_w);
            out->depth[first + lane] = depth_map_apply(&depth_map, z / divisor);
            out->inverse_w[first + lane] = inverse_w;
        }
        add_user_planes(chunk, &geometry->draw->program->layout, &out->outcode[first]);
        if (keeps_varyings)
            keep_varyings(geometry, chunk, first);
    }
}

void SIMD_NAME(project_vertices)(struct geometry *geometry)
{
    project(geometry, 0, geometry->assembly.vertex_count, true);
}

void SIMD_NAME(project_chunk_again)(struct geometry *geometry, size_t first)
{
    project(geometry, first, first + IR_LANES, false);
}
