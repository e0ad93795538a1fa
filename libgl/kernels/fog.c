/* Fog (OpenGL 2.1, section 3.10). */
#include <math.h>

#include "kernels/fragment.h"

#define FOG(member) UNIFORM(BANK_FOG, struct fog_uniforms, member)

static ir_value fog_factor(struct fragment_builder *f, enum fog_mode mode)
{
    struct ir_builder *b = f->base.b;
    ir_value distance = shader_varying(&f->base, VARYING_FOG);

    if (mode == FOG_LINEAR)
        return ir_fmul(b, ir_fsub(b, ir_load_uniform(b, FOG(end)), distance), ir_load_uniform(b, FOG(scale)));
    ir_value depth = ir_fmul(b, ir_load_uniform(b, FOG(density)), distance);
    return build_exp2_color(
        b, build_scale(b, mode == FOG_EXP2 ? ir_fmul(b, depth, depth) : depth, (float)-M_LOG2E));
}

void fog_apply(struct fragment_builder *f, enum fog_mode mode, bool may_be_out_of_range)
{
    struct ir_builder *b = f->base.b;
    ir_value factor = build_saturate(b, fog_factor(f, mode));
    struct ir_vector fog = vector_load(b, FOG(color), 3);
    bool clamps = targets_clamp(f->key);

    if (clamps)
        fog = vector_saturate(b, fog);
    for (struct color *color = f->outputs; color < f->outputs + MAX_COLOR_BUFFERS; color++) {
        if (!color->floats.c[0])
            continue;
        if (clamps && may_be_out_of_range)
            color->floats = vector_saturate(b, color->floats);
        for (unsigned i = 0; i < 3; i++)
            color->floats.c[i] = build_lerp(b, fog.c[i], color->floats.c[i], factor);
        color->bytes = IR_NONE;
    }
}
