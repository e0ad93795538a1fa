/* The parts of a fragment kernel. Only this folder includes it. */
#pragma once

#include "kernels/builder.h"
#include "kernels/kernels.h"

#define RECORD(member) ((uint32_t)offsetof(struct primitive_record, member))
#define FRAGMENT_OP(member) UNIFORM(BANK_FRAGMENT_OPS, struct fragment_op_uniforms, member)

/* A colour that came about in 8-bit arithmetic also has `bytes`, and then its floats mostly go unused. */
struct color {
    struct ir_vector floats;
    ir_value bytes; /* a FORMAT_BGRA8 word, or IR_NONE */
};

struct fragment_builder {
    struct shader_builder base;
    const struct fragment_key *key;
    struct fragment_info *info;
    unsigned samples;                 /* those that one call of the kernel draws */
    ir_value rasterized[MAX_SAMPLES]; /* masks, before any test of the fragment's values */
    ir_value covered[MAX_SAMPLES];    /* the same, as each test narrows them */

    ir_value x, y;             /* integers: pixels from the primitive's origin */
    ir_value place[2];         /* floats: the same, moved to the sample if that is shaded by itself */
    ir_value weights[2];       /* of the second and third vertex, with perspective */
    struct varying_set linear; /* the varyings that have been interpolated without perspective */

    struct color outputs[MAX_COLOR_BUFFERS]; /* for each draw buffer; zero if not written */
    struct ir_vector second_source;          /* zero if not written */
    ir_value shader_depth;                   /* a word, or IR_NONE */
    ir_value shader_stencil;                 /* the reference value, or IR_NONE */
};

static inline struct fragment_builder *fragment_builder(struct shader_builder *s)
{
    return CONTAINER_OF(s, struct fragment_builder, base);
}

static inline bool draws_pixels(const struct fragment_key *key)
{
    return key->pixels.color_format || key->pixels.depth || key->pixels.stencil || key->pixels.bitmap;
}

static inline bool holds_integers(const struct color_target_key *target)
{
    return format_is_integer(target->format);
}

static inline bool multisampling(const struct fragment_key *key)
{
    return key->target.samples && key->coverage.multisample;
}

static inline unsigned target_samples(const struct fragment_key *key)
{
    return MAX(key->target.samples, 1);
}

static inline const struct sample_pattern *target_pattern(const struct fragment_key *key)
{
    return sample_pattern(key->target.samples);
}

/* sample_shading.c. `sample` counts those of the call, and `number` those of the target. Both give integers.
 */
ir_value sample_number(struct fragment_builder *f, unsigned sample);
ir_value sample_steps(struct fragment_builder *f, ir_value number, unsigned axis); /* from the centre */

/* interpolate.c: the fragment's place and inputs. */
void interpolation_start(struct fragment_builder *f);
ir_value window_position(struct fragment_builder *f, unsigned axis); /* an integer */
/* `plane` is the offset of a struct plane in the record; x and y are floats. */
ir_value plane_at(struct ir_builder *b, uint32_t plane, ir_value x, ir_value y);
ir_value plane_at_fragment(struct fragment_builder *f, uint32_t plane);
ir_value primitive_is(struct ir_builder *b, uint32_t flags); /* a mask: any of enum primitive_flag */
struct ir_vector varying_vector(struct fragment_builder *f, unsigned first);
struct color primary_color(struct fragment_builder *f);

/* coverage.c: what narrows `covered`, besides depth and stencil. */
void coverage_keep(struct fragment_builder *f, ir_value mask);
void coverage_keep_samples(struct fragment_builder *f, ir_value bits);
ir_value coverage_any(struct fragment_builder *f, const ir_value masks[MAX_SAMPLES]);
void coverage_before_shading(struct fragment_builder *f);
void coverage_after_shading(struct fragment_builder *f);

/* pixel_source.c: the image of a pixel rectangle. */
struct color pixel_source_color(struct fragment_builder *f);
ir_value pixel_source_depth(struct fragment_builder *f);
ir_value pixel_source_stencil(struct fragment_builder *f);
ir_value pixel_source_bit(struct fragment_builder *f); /* a mask */

/* depth.c: depth words. */
enum { PIXEL_CENTER = MAX_SAMPLES };
ir_value depth_word(struct fragment_builder *f, unsigned sample); /* or at PIXEL_CENTER */
ir_value depth_as_float(struct fragment_builder *f);

/* depth_stencil.c: the tests of one sample, which may run well before their results are stored. */
struct sample_tests {
    ir_value depth, stencil;               /* the fragment's depth, and the stored stencil */
    ir_value depth_passes, stencil_passes; /* masks */
};

struct sample_tests depth_stencil_test(struct fragment_builder *f, unsigned sample);
/* Updates both buffers, and narrows `covered` to what passed. */
void depth_stencil_commit(struct fragment_builder *f, unsigned sample, const struct sample_tests *tests);
bool stencil_changes_on_failure(const struct fragment_key *key);
void depth_stencil_copy_pixels(struct fragment_builder *f);

/* texenv.c: the fixed-function colour. */
struct color texenv_build(struct fragment_builder *f);

/* fog.c: changes `outputs`. */
void fog_apply(struct fragment_builder *f, enum fog_mode mode, bool may_be_out_of_range);

/* output.c: from `outputs` to the colour buffers. */
void output_store(struct fragment_builder *f);
bool targets_clamp(const struct fragment_key *key);     /* none holds floats */
bool targets_are_bytes(const struct fragment_key *key); /* all hold linear 8-bit channels */

/* blend.c */
enum blend_operand { BLEND_SOURCE, BLEND_DESTINATION, BLEND_CONSTANT, BLEND_SECOND_SOURCE, BLEND_OPERANDS };
struct ir_vector blend_floats(struct ir_builder *b, const struct blend_key *key,
                              const struct ir_vector operands[BLEND_OPERANDS]);
ir_value blend_bytes(struct ir_builder *b, const struct blend_key *key,
                     const ir_value operands[BLEND_OPERANDS]);
ir_value blend_logic_op(struct ir_builder *b, unsigned truth_table, ir_value source, ir_value destination);

/* advanced_blend.c */
struct ir_vector blend_advanced(struct ir_builder *b, enum blend_equation equation, struct ir_vector source,
                                struct ir_vector destination);

/* fragment.c: these note in `info` what is touched. */
ir_value attachment_load(struct fragment_builder *f, unsigned attachment, unsigned sample, unsigned word);
void attachment_store(struct fragment_builder *f, unsigned attachment, unsigned sample, unsigned word,
                      ir_value value, ir_value mask);

enum number_kind { NUMBER_UNSIGNED, NUMBER_FLOAT };
ir_value build_compare(struct ir_builder *b, enum compare_func func, enum number_kind kind, ir_value x,
                       ir_value y);
