#include "core/queue/draw.h"

void raster_setup_init(struct raster_setup *setup, const struct raster_state *state,
                       const struct render_target *target)
{
    const struct image *depth = &target->images[ATTACHMENT_DEPTH];
    enum format format = depth->storage ? depth->format : FORMAT_DEPTH32;
    const struct sample_pattern *pattern = sample_pattern(target->samples);

    setup->state = *state;
    setup->state.multisample &= target->samples > 1;
    setup->bounds = rect_intersect(state->scissor, (struct rect){0, 0, target->width, target->height});
    setup->viewport_bounds = rect_intersect(setup->bounds, state->viewport.rect);
    setup->depth_encoding = depth_encoding_for(format);
    setup->depth_low = depth_to_word(format, state->depth_clamp ? state->depth.low : 0);
    setup->depth_high = depth_to_word(format, state->depth_clamp ? state->depth.high : 1);
    setup->depth_step = sample_pattern_step(pattern);
    setup->covered_samples = setup->state.multisample ? target->samples : 1;
    setup->sample_reach = setup->state.multisample ? pattern->reach * SUBPIXELS >> pattern->step_shift : 0;
    setup->last_layer = render_target_layers(target).least - 1;
    setup->front_is_negative = state->front_clockwise != state->viewport.upper_left;
}
