/* A fragment kernel: the order of its parts, with the depth and stencil tests as early as they can be. */
#include "kernels/fragment.h"

ir_value attachment_load(struct fragment_builder *f, unsigned attachment, unsigned sample, unsigned word)
{
    f->info->used |= BIT(attachment);
    return ir_load_plane(f->base.b, tile_plane_offset(attachment, sample, word));
}

void attachment_store(struct fragment_builder *f, unsigned attachment, unsigned sample, unsigned word,
                      ir_value value, ir_value mask)
{
    f->info->used |= BIT(attachment);
    f->info->written |= BIT(attachment);
    ir_store_plane(f->base.b, tile_plane_offset(attachment, sample, word), value, mask);
}

ir_value build_compare(struct ir_builder *b, enum compare_func func, enum number_kind kind, ir_value x,
                       ir_value y)
{
    static const ir_binary operations[][2] = {
        [COMPARE_LESS] = {ir_ult, ir_flt},     [COMPARE_EQUAL] = {ir_ieq, ir_feq},
        [COMPARE_LEQUAL] = {ir_ule, ir_fle},   [COMPARE_GREATER] = {ir_ult, ir_flt},
        [COMPARE_NOTEQUAL] = {ir_ine, ir_fne}, [COMPARE_GEQUAL] = {ir_ule, ir_fle},
    };
    if (func == COMPARE_NEVER || func == COMPARE_ALWAYS)
        return ir_bool(b, func == COMPARE_ALWAYS);
    return func & COMPARE_GREATER ? operations[func][kind](b, y, x) : operations[func][kind](b, x, y);
}

void shader_discard(struct shader_builder *s, ir_value mask)
{
    ir_set(s->b, s->discarded, ir_mor(s->b, ir_get(s->b, s->discarded), mask));
}

void shader_write_data(struct shader_builder *s, unsigned draw_buffer, struct ir_vector color)
{
    fragment_builder(s)->outputs[draw_buffer] = (struct color){.floats = color};
}

void shader_write_second_source(struct shader_builder *s, struct ir_vector color)
{
    fragment_builder(s)->second_source = color;
}

void shader_write_color(struct shader_builder *s, struct ir_vector color)
{
    for (unsigned i = 0; i < MAX_COLOR_BUFFERS; i++)
        shader_write_data(s, i, color);
}

static bool shade(struct fragment_builder *f)
{
    const struct shader *shader = f->key->shader.shader;
    struct shader_builder *s = &f->base;

    if (shader) {
        s->discards = shader->discards;
        if (s->discards)
            s->discarded = ir_variable_create(s->b, ir_bool(s->b, false));
        if (!shader->build(shader, s, s->b))
            return false;
        if (s->discards)
            coverage_keep(f, shader_live_mask(s));
    } else {
        struct color color = texenv_build(f);
        for (unsigned i = 0; i < MAX_COLOR_BUFFERS; i++)
            f->outputs[i] = color;
    }
    enum fog_mode fog = shader ? shader->fog : f->key->shading.fog;
    if (fog)
        fog_apply(f, fog, shader || f->key->shading.color_sum);
    coverage_after_shading(f);
    return true;
}

static bool shading_rejects(const struct fragment_key *key)
{
    const struct shader *shader = key->shader.shader;
    return (shader && shader->discards) || key->shading.alpha_test ||
           (multisampling(key) &&
            (key->coverage.alpha_to_coverage || (shader && shader->writes_sample_mask)));
}

static void test_samples(struct fragment_builder *f, struct sample_tests tests[MAX_SAMPLES])
{
    for (unsigned sample = 0; sample < f->samples; sample++)
        tests[sample] = depth_stencil_test(f, sample);
}

static void commit_samples(struct fragment_builder *f, const struct sample_tests tests[MAX_SAMPLES])
{
    for (unsigned sample = 0; sample < f->samples; sample++)
        depth_stencil_commit(f, sample, &tests[sample]);
}

static bool build_primitive(struct fragment_builder *f)
{
    const struct fragment_key *key = f->key;
    struct ir_builder *b = f->base.b;
    struct sample_tests tests[MAX_SAMPLES] = {0};
    const struct shader *shader = key->shader.shader;
    bool insists = shader && shader->tests_early;
    bool tests_early =
        !shader || insists || !(shader->writes_depth || shader->writes_stencil || shader->has_effects);
    bool commits_early = insists || (tests_early && !shading_rejects(key));
    ir_value touched = coverage_any(f, f->covered);

    coverage_before_shading(f);
    memcpy(f->rasterized, f->covered, sizeof(f->covered));
    if (tests_early)
        test_samples(f, tests);
    if (commits_early) {
        commit_samples(f, tests);
    } else if (tests_early && !stencil_changes_on_failure(key)) {
        /* Nothing may be stored yet, but a sample that fails needs no shading. */
        for (unsigned i = 0; i < f->samples; i++)
            f->covered[i] =
                ir_mand(b, f->covered[i], ir_mand(b, tests[i].depth_passes, tests[i].stencil_passes));
    }

    f->base.live = coverage_any(f, f->covered);
    if (f->base.live != touched || key->coverage.per_sample)
        ir_return_if_none(b, f->base.live);
    if (!shade(f))
        return false;

    if (!tests_early)
        test_samples(f, tests);
    if (!commits_early)
        commit_samples(f, tests);
    output_store(f);
    return true;
}

static uint32_t note_varying(void *varyings, uint32_t offset)
{
    varying_set_add(varyings, offset / sizeof(float));
    return offset;
}

static uint32_t place_varying(void *varyings, uint32_t offset)
{
    return varying_index(varyings, offset / sizeof(float)) * sizeof(float);
}

struct ir_program *kernel_build_fragment(const struct fragment_key *key, struct fragment_info *info)
{
    struct fragment_builder f = {
        .base = {.b = ir_builder_create(), .stage = STAGE_FRAGMENT, .key = &key->shader},
        .key = key,
        .info = info,
        .samples = key->coverage.per_sample ? 1 : target_samples(key),
    };
    if (!f.base.b)
        return NULL;

    *info = (struct fragment_info){.per_sample = key->coverage.per_sample};
    for (unsigned sample = 0; sample < f.samples; sample++)
        f.covered[sample] = ir_block_mask(f.base.b, multisampling(key) ? sample : 0);
    interpolation_start(&f);

    bool built = true;
    if (key->pixels.stencil)
        depth_stencil_copy_pixels(&f);
    else
        built = build_primitive(&f);

    struct ir_program *program = shader_builder_finish(&f.base, built);
    if (program) {
        ir_program_map_indirect(program, note_varying, &info->varyings);
        ir_program_map_indirect(program, place_varying, &info->varyings);
        for (unsigned varying = 0; varying < VARYING_COUNT; varying++)
            if (varying_set_has(&f.linear, varying) && varying_set_has(&info->varyings, varying))
                varying_set_add(&info->linear, varying_index(&info->varyings, varying));
    }
    return program;
}

bool shader_find_live_varyings(const struct shader *shader, struct varying_set *varyings)
{
    /* In this pipeline, every output of the shader matters, and every texture and image is there. */
    struct fragment_key key = {
        .shader = {.shader = shader, .id = shader->id},
        .target = {.depth_format = FORMAT_DEPTH32F, .stencil = true, .samples = 2},
        .coverage = {.multisample = true},
        .depth = {.test = true, .func = COMPARE_LESS, .write = true},
        .stencil = {.test = true, .faces = {{.func = COMPARE_EQUAL}, {.func = COMPARE_EQUAL}}},
        .blend = {{.enabled = true,
                   .rgb = {BLEND_ADD, FACTOR_ONE, FACTOR_SRC1_COLOR},
                   .alpha = {BLEND_ADD, FACTOR_ONE, FACTOR_SRC1_ALPHA}}},
    };
    for (unsigned i = 0; i < MAX_COLOR_BUFFERS; i++)
        key.target.colors[i] =
            (struct color_target_key){.format = FORMAT_RGBA32F, .base = BASE_RGBA, .output = i};
    for (unsigned i = 0; i < MAX_TEXTURE_IMAGES; i++)
        key.shader.samplers[i] =
            (struct sampler_key){.target = shader->samplers[i].target,
                                 .format = FORMAT_RGBA32F,
                                 .swizzle = {SWIZZLE_R, SWIZZLE_G, SWIZZLE_B, SWIZZLE_A}};
    memset(key.shader.image_formats, FORMAT_RGBA32F, sizeof(key.shader.image_formats));
    struct fragment_info info;
    struct ir_program *program = kernel_build_fragment(&key, &info);
    if (!program)
        return false;
    ir_program_destroy(program);
    *varyings = info.varyings;
    return true;
}
