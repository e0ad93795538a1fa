#include "core/geometry/intercept.h"

struct varying_set intercept_varyings(void)
{
    struct varying_set set = {0};
    for (unsigned varying = 0; varying < VARYING_GENERIC; varying++) {
        if (varying <= VARYING_EYE_DISTANCE || varying >= VARYING_TEXCOORD)
            varying_set_add(&set, varying);
    }
    return set;
}

static void copy_varyings(const struct geometry *geometry, const float *data, struct intercepted_vertex *out)
{
    unsigned index = 0;
    for (unsigned varying = 0; varying < VARYING_GENERIC; varying++)
        out->varyings[varying] =
            varying_set_has(&geometry->draw->program->varyings, varying) ? data[index++] : 0;
}

void intercept_primitive(struct geometry *geometry, const struct corners *corners,
                         const struct clip_vertex *vertices, unsigned count, bool back_facing)
{
    const struct raster_state *state = &geometry->draw->setup->state;
    struct intercepted_vertex intercepted[MAX_CLIPPED_VERTICES], provoking = {0};
    copy_varyings(geometry, geometry_varyings(geometry, corners->provoking), &provoking);

    for (unsigned i = 0; i < count; i++) {
        const double *at = vertices[i].at;
        for (unsigned axis = 0; axis < 2; axis++) {
            double ndc = at[CLIP_X + axis] / at[CLIP_W];
            intercepted[i].window[axis] = viewport_exact(&state->viewport, axis, ndc);
            intercepted[i].snapped[axis] =
                (double)viewport_snap(&state->viewport.inside[axis], ndc) / SUBPIXELS;
        }
        double depth = depth_map_apply(&state->depth, at[CLIP_Z] / at[CLIP_W]);
        intercepted[i].window[2] = CLAMP(depth, state->depth.low, state->depth.high);
        intercepted[i].clip_w = (float)at[CLIP_W];
        copy_varyings(geometry, geometry_clipped_varyings(geometry, corners, &vertices[i]), &intercepted[i]);
    }

    const struct intercepted_primitive primitive = {intercepted, count, &provoking, back_facing,
                                                    geometry->stipple_was_reset};
    geometry->stipple_was_reset = false;
    geometry->sink(geometry->sink_data, &primitive);
}

static void begin_intercepting(struct geometry *geometry, struct bin_memory *memory, intercept_sink sink,
                               void *data)
{
    geometry->sink = sink;
    geometry->sink_data = data;
    geometry->spool = NULL;
    binner_begin(&geometry->binner, memory, NULL);
}

bool intercept_span(struct geometry *geometry, const struct draw *draw, const struct patch_span *span,
                    intercept_sink sink, void *data)
{
    struct bin_memory memory = {0};
    begin_intercepting(geometry, &memory, sink, data);
    evaluate_span(geometry, draw, span);
    arena_free(&memory.arena);
    return !geometry->binner.failed;
}

bool intercept_draw(struct geometry *geometry, const struct draw *draw, const struct draw_call *call,
                    intercept_sink sink, void *data)
{
    struct bin_memory memory = {0};
    begin_intercepting(geometry, &memory, sink, data);

    /* A batch at a time, so that the memory for vertices stays small. */
    for (uint32_t instance = 0; instance < call->instance_count; instance++) {
        for (size_t i = 0; i < call->range_count; i++) {
            struct piece piece = {.range = call->ranges[i]};
            for (uint32_t total = range_primitive_count(&piece.range); piece.first < total;
                 piece.first += piece.count) {
                piece.count = MIN(total - piece.first, ASSEMBLY_PRIMITIVES / draw_primitive_cost(draw));
                geometry_run(geometry, draw, &piece, 1, instance, 0);
                bin_memory_reset(&memory);
            }
        }
    }
    arena_free(&memory.arena);
    return !geometry->binner.failed;
}
