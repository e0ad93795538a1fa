/* Outcodes, the divide and the map to device space, a chunk of vertices at a time. */
#include "core/geometry.h"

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

void SIMD_NAME(project_vertices)(struct geometry *geometry)
{
    /* Copies, so that the compiler can see that the loop does not change them. */
    const struct raster_state *state = &geometry->draw->setup->state;
    const struct viewport_axis x_axis = state->viewport.axes[0], y_axis = state->viewport.axes[1];
    const struct depth_map depth_map = state->depth;
    const struct clip_volume volume = geometry->volume;
    struct projection *out = &geometry->projection;

    for (size_t first = 0; first < geometry->assembly.vertex_count; first += IR_LANES) {
        const float *chunk = geometry_vertex(geometry, first);
#pragma omp simd simdlen(SIMD_BYTES / 4)
        for (size_t lane = 0; lane < IR_LANES; lane++) {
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
    }
}
