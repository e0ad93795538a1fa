/*
 * A fragment's samples, as its shader sees them (OpenGL 4.6, section 14.3.1.1). A kernel that shades each
 * sample is built like one for a single sample. The core calls it once for each, with that sample's planes
 * and coverage, so the shader's code is not repeated.
 */
#include "kernels/fragment.h"

ir_value sample_number(struct fragment_builder *f, unsigned sample)
{
    struct ir_builder *b = f->base.b;
    if (!f->key->coverage.per_sample)
        return ir_int(b, sample);
    return ir_and(b, ir_call_argument(b), ir_int(b, MAX_SAMPLES - 1));
}

/* A pattern's offsets along one axis fit one word, as signed fields of four bits. */
ir_value sample_steps(struct fragment_builder *f, ir_value number, unsigned axis)
{
    struct ir_builder *b = f->base.b;
    if (!multisampling(f->key))
        return ir_int(b, 0);
    uint32_t fields = 0;
    for (unsigned i = 0; i < MAX_SAMPLES; i++)
        fields = fields << 4 | (target_pattern(f->key)->offsets[i][axis] & 0xf);
    ir_value place = ir_shl(b, ir_and(b, number, ir_int(b, MAX_SAMPLES - 1)), ir_int(b, 2));
    return ir_sar(b, ir_shl(b, ir_int(b, fields), place), ir_int(b, 28));
}

ir_value shader_sample_offset(struct shader_builder *s, ir_value number, unsigned axis)
{
    struct fragment_builder *f = fragment_builder(s);
    return build_scale(s->b, ir_i2f(s->b, sample_steps(f, number, axis)),
                       sample_pattern_step(target_pattern(f->key)));
}

ir_value shader_sample_id(struct shader_builder *s)
{
    struct fragment_builder *f = fragment_builder(s);
    return multisampling(f->key) ? sample_number(f, 0) : ir_int(s->b, 0);
}

unsigned shader_sample_count(struct shader_builder *s)
{
    return target_samples(fragment_builder(s)->key);
}

ir_value shader_sample_mask(struct shader_builder *s)
{
    struct fragment_builder *f = fragment_builder(s);
    struct ir_builder *b = s->b;
    if (!multisampling(f->key))
        return ir_select(b, f->rasterized[0], ir_int(b, 1), ir_int(b, 0));
    ir_value word = ir_int(b, 0);
    for (unsigned sample = 0; sample < f->samples; sample++) {
        ir_value bit = ir_shl(b, ir_int(b, 1), sample_number(f, sample));
        word = ir_or(b, word, ir_select(b, f->rasterized[sample], bit, ir_int(b, 0)));
    }
    return word;
}

void shader_write_sample_mask(struct shader_builder *s, ir_value word)
{
    struct fragment_builder *f = fragment_builder(s);
    if (multisampling(f->key))
        coverage_keep_samples(f, word);
}
