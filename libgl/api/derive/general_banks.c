/* From the general state to the uniform banks. */
#include <math.h>

#include "api/derive/validate.h"
#include "api/state/context.h"

static void narrow(float *to, const double *from, size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] = (float)from[i];
}

static const void *fill_matrices(struct general_state *state, unsigned first, unsigned count)
{
    for (unsigned i = first; i < first + count; i++)
        narrow(state->banks.matrices[i], state_matrix(state, i)->m, 16);
    return state->banks.matrices[first];
}

static const void *fill_inverses(struct general_state *state, unsigned first, unsigned count)
{
    for (unsigned i = first; i < first + count; i++) {
        struct matrix inverse = matrix_inverse(state_matrix(state, i));
        narrow(state->banks.inverses[i], inverse.m, 16);
    }
    return state->banks.inverses[first];
}

static const void *fill_mvp(struct general_state *state)
{
    struct mvp_uniforms *mvp = &state->banks.mvp;
    matrix_float_product_with_errors(state_matrix(state, MATRIX_PROJECTION),
                                     state_matrix(state, MATRIX_MODELVIEW), mvp->matrix, mvp->errors);
    return mvp;
}

static const void *fill_mvp_inverse(struct general_state *state)
{
    struct matrix product =
        matrix_product(state_matrix(state, MATRIX_PROJECTION), state_matrix(state, MATRIX_MODELVIEW));
    struct matrix inverse = matrix_inverse(&product);
    narrow(state->banks.mvp_inverse, inverse.m, 16);
    return state->banks.mvp_inverse;
}

/* OpenGL 2.1, 2.11.3. */
static const void *fill_normal(struct general_state *state)
{
    struct normal_uniforms *normal = &state->banks.normal;
    double m[9];
    matrix_normal_transform(state_matrix(state, MATRIX_MODELVIEW), m);
    narrow(normal->matrix, m, 9);
    double length = sqrt(m[6] * m[6] + m[7] * m[7] + m[8] * m[8]);
    normal->rescale = length > 0 ? (float)(1 / length) : 1;
    return normal;
}

static const void *fill_clip_planes(struct general_state *state)
{
    for (int i = 0; i < MAX_CLIP_PLANES; i++)
        narrow(state->banks.clip_planes[i], state->transform.clip_planes[i], 4);
    return state->banks.clip_planes;
}

static const void *fill_fog(struct fog_uniforms *bank, const struct fog_group *fog)
{
    memcpy(bank->color, fog->color, sizeof(bank->color));
    bank->density = fog->density;
    bank->start = fog->start;
    bank->end = fog->end;
    bank->scale = fog->end == fog->start ? 1 : 1 / (fog->end - fog->start);
    return bank;
}

static const void *fill_point(struct point_uniforms *bank, const struct point_group *point)
{
    bank->size = point->size;
    bank->min_size = point->min_size;
    bank->max_size = point->max_size;
    bank->fade_threshold = point->fade_threshold;
    memcpy(bank->attenuation, point->attenuation, sizeof(bank->attenuation));
    return bank;
}

static const void *fill_depth_range(struct depth_range_uniforms *bank, const struct viewport_group *viewport)
{
    const struct depth_range *ranges = viewport->ranges;
    bank->near = (float)ranges[0].near;
    bank->far = (float)ranges[0].far;
    bank->difference = (float)(ranges[0].far - ranges[0].near);
    for (unsigned i = 0; i < MAX_VIEWPORTS; i++) {
        bank->lows[i] = (float)MIN(ranges[i].near, ranges[i].far);
        bank->highs[i] = (float)MAX(ranges[i].near, ranges[i].far);
    }
    return bank;
}

static struct stencil_uniforms stencil_uniforms(const struct stencil_face *face)
{
    return (struct stencil_uniforms){CLAMP(face->reference, 0, UINT8_MAX), face->value_mask & UINT8_MAX,
                                     face->write_mask & UINT8_MAX};
}

static const void *fill_fragment_ops(struct general_state *state)
{
    struct fragment_op_uniforms *bank = &state->banks.fragment_ops;
    bank->alpha_reference = state->color.alpha_reference;
    memcpy(bank->blend_color, state->color.blend_color, sizeof(bank->blend_color));
    bank->stencil[0] = stencil_uniforms(&state->stencil.faces[STENCIL_FRONT]);
    bank->stencil[1] = stencil_uniforms(stencil_back_face(&state->stencil));
    for (unsigned i = 0; i < ARRAY_SIZE(bank->sample_masks); i++) {
        uint32_t covered = BIT(lrintf(state->multisample.coverage_value * (float)(2 << i))) - 1;
        bank->sample_masks[i] = state->multisample.coverage_invert ? ~covered : covered;
    }
    bank->sample_mask_value = state->multisample.mask_value;
    bank->line_stipple = state->line.stipple_pattern;
    bank->line_stipple_factor = (float)state->line.stipple_factor;
    return bank;
}

static const void *fill_bank(struct general_state *state, enum bank bank)
{
    switch (bank) {
    case BANK_MVP:
        return fill_mvp(state);
    case BANK_MODELVIEW:
        return fill_matrices(state, MATRIX_MODELVIEW, 1);
    case BANK_PROJECTION:
        return fill_matrices(state, MATRIX_PROJECTION, 1);
    case BANK_TEXTURE_MATRICES:
        return fill_matrices(state, MATRIX_TEXTURE, MAX_TEXTURE_COORDS);
    case BANK_PROGRAM_MATRICES:
        return fill_matrices(state, MATRIX_PROGRAM, MAX_PROGRAM_MATRICES);
    case BANK_MVP_INVERSE:
        return fill_mvp_inverse(state);
    case BANK_MODELVIEW_INVERSE:
        return fill_inverses(state, MATRIX_MODELVIEW, 1);
    case BANK_PROJECTION_INVERSE:
        return fill_inverses(state, MATRIX_PROJECTION, 1);
    case BANK_TEXTURE_INVERSES:
        return fill_inverses(state, MATRIX_TEXTURE, MAX_TEXTURE_COORDS);
    case BANK_PROGRAM_INVERSES:
        return fill_inverses(state, MATRIX_PROGRAM, MAX_PROGRAM_MATRICES);
    case BANK_NORMAL_MATRIX:
        return fill_normal(state);
    case BANK_LIGHTS:
        return &state->lighting.uniforms;
    case BANK_MATERIAL:
        return state->lighting.materials;
    case BANK_CLIP_PLANES:
        return fill_clip_planes(state);
    case BANK_FOG:
        return fill_fog(&state->banks.fog, &state->fog);
    case BANK_POINT:
        return fill_point(&state->banks.point, &state->point);
    case BANK_DEPTH_RANGE:
        return fill_depth_range(&state->banks.depth_range, &state->viewport);
    case BANK_FRAGMENT_OPS:
        return fill_fragment_ops(state);
    case BANK_POLYGON_STIPPLE:
        return state->polygon_stipple;
    default:
        return NULL;
    }
}

void state_fill_banks(struct context *ctx, uint32_t banks)
{
    FOR_EACH_BIT(bank, banks)
        ctx->pipeline.banks[bank] = fill_bank(&ctx->state, (enum bank)bank);
}
