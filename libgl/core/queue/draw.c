#include "core/queue/draw.h"

void raster_setup_init(struct raster_setup *setup, const struct raster_state *state,
                       const struct render_target *target, unsigned last_layer)
{
    const struct image *depth = &target->images[ATTACHMENT_DEPTH];
    enum format format = depth->storage ? depth->format : FORMAT_DEPTH32;
    const struct sample_pattern *pattern = sample_pattern(target->samples);

    setup->state = *state;
    setup->state.multisample &= target->samples > 1;
    setup->bounds = rect_intersect(state->scissor, (struct rect){0, 0, target->width, target->height});
    setup->viewport_bounds = rect_intersect(setup->bounds, state->viewport.rect);
    setup->touched_bounds = rect_intersect(setup->bounds, state->viewport.touched);
    setup->depth_encoding = depth_encoding_for(format);
    setup->depth_low = depth_to_word(format, state->depth_clamp ? state->depth.low : 0);
    setup->depth_high = depth_to_word(format, state->depth_clamp ? state->depth.high : 1);
    setup->depth_step = sample_pattern_step(pattern);
    setup->covered_samples = setup->state.multisample ? target->samples : 1;
    setup->sample_reach = setup->state.multisample ? pattern->reach * SUBPIXELS >> pattern->step_shift : 0;
    setup->last_layer = last_layer;
    setup->front_is_negative = state->front_clockwise != state->viewport.upper_left;
}

void viewport_setups_init(struct viewport_setups *all, const struct pipeline *pipeline, unsigned last_layer)
{
    struct raster_state state = pipeline->raster;
    for (unsigned i = 0; i < MAX_VIEWPORTS; i++) {
        state.viewport = pipeline->viewports[i].viewport;
        state.depth = pipeline->viewports[i].depth;
        state.scissor = pipeline->viewports[i].scissor;
        raster_setup_init(&all->setups[i], &state, &pipeline->target, last_layer);
    }
    for (unsigned i = 0; i < MAX_VIEWPORTS; i++) {
        all->triangle_overlaps[i] = all->scissor_overlaps[i] = 0;
        for (unsigned k = 0; k < MAX_VIEWPORTS; k++) {
            const struct raster_setup *one = &all->setups[i], *other = &all->setups[k];
            if (k != i && !rect_empty(rect_intersect(one->viewport_bounds, other->viewport_bounds)))
                all->triangle_overlaps[i] |= BIT(k);
            if (k != i && !rect_empty(rect_intersect(one->bounds, other->bounds)))
                all->scissor_overlaps[i] |= BIT(k);
        }
    }
}
