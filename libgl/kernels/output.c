/* From a fragment's colours to the pixels of the colour buffers. */
#include "kernels/bytes.h"
#include "kernels/fragment.h"

static bool holds_floats(const struct color_target_key *target)
{
    return format_table[target->format].type == CHANNEL_FLOAT;
}

static bool holds_bytes(const struct color_target_key *target)
{
    return format_is_bytes(target->format) && !target->srgb;
}

bool targets_clamp(const struct fragment_key *key)
{
    return !key->target.unclamped_fragments;
}

bool targets_are_bytes(const struct fragment_key *key)
{
    for (unsigned i = 0; i < MAX_COLOR_BUFFERS; i++)
        if (key->target.colors[i].format && !holds_bytes(&key->target.colors[i]))
            return false;
    return targets_clamp(key);
}

static unsigned written_channels(const struct fragment_key *key, const struct color_target_key *target)
{
    return format_base_channels(target->base) & ~key->blend[target - key->target.colors].masked_channels;
}

/* Integers are never blended (EXT_texture_integer). */
static bool blends(const struct blend_key *key, const struct color_target_key *target)
{
    return key->enabled && !key->logic_op_enabled && !holds_integers(target);
}

static ir_value byte_pixel(struct ir_builder *b, const struct blend_key *key,
                           const struct color_target_key *target, const struct color *color,
                           struct ir_vector second, ir_value stored)
{
    /* Blending only needs alpha in the highest byte, so it takes the order that the target has. */
    const enum format order = target->format == FORMAT_BGRA8 ? FORMAT_BGRA8 : FORMAT_RGBA8;
    ir_value bytes;

    if (color->bytes)
        bytes = bytes_reorder(b, color->bytes, FORMAT_BGRA8, BASE_RGBA, order);
    else
        build_pack(b, order, color->floats, &bytes);
    if (blends(key, target)) {
        ir_value operands[BLEND_OPERANDS] = {bytes};
        build_pack(b, order, vector_load(b, FRAGMENT_OP(blend_color), 4), &operands[BLEND_CONSTANT]);
        operands[BLEND_DESTINATION] = bytes_reorder(b, stored, target->format, target->base, order);
        if (blend_reads_second_source(key))
            build_pack(b, order, second, &operands[BLEND_SECOND_SOURCE]);
        bytes = blend_bytes(b, key, operands);
    }
    return bytes_reorder(b, bytes, order, BASE_RGBA, target->format);
}

/* What is blended into a normalised format is first clamped to its range (OpenGL 4.6, section 17.3.6). */
static struct ir_vector clamp_for_blending(struct ir_builder *b, const struct color_target_key *target,
                                           struct ir_vector color)
{
    const float low = format_table[target->format].type == CHANNEL_SNORM ? -1 : 0;
    for (unsigned i = 0; i < 4 && !holds_floats(target); i++)
        color.c[i] = build_clamp(b, color.c[i], ir_float(b, low), ir_float(b, 1));
    return color;
}

static void load_pixel(struct fragment_builder *f, unsigned buffer, unsigned sample, ir_value *stored)
{
    for (unsigned i = 0; i < format_words(f->key->target.colors[buffer].format); i++)
        stored[i] = attachment_load(f, ATTACHMENT_COLOR + buffer, sample, i);
}

static struct ir_vector stored_color(struct ir_builder *b, const struct color_target_key *target,
                                     const ir_value *stored)
{
    struct ir_vector color = build_unpack(b, target->format, stored);
    for (unsigned i = 0; i < 3 && target->srgb; i++)
        color.c[i] = build_srgb_to_linear(b, color.c[i]);
    return build_swizzle(b, color, format_base_swizzle[target->base]);
}

struct ir_vector shader_last_color(struct shader_builder *s, unsigned draw_buffer)
{
    struct fragment_builder *f = fragment_builder(s);
    for (unsigned buffer = 0; buffer < MAX_COLOR_BUFFERS; buffer++) {
        const struct color_target_key *target = &f->key->target.colors[buffer];
        if (!target->format || target->output != draw_buffer)
            continue;
        ir_value stored[MAX_PIXEL_WORDS] = {IR_NONE};
        load_pixel(f, buffer, 0, stored);
        struct ir_vector color = stored_color(s->b, target, stored);
        if (holds_integers(target) && !(format_base_channels(target->base) & BIT(3)))
            color.c[3] = ir_int(s->b, 1);
        return color;
    }
    return vector_constant(s->b, 0, 0, 0, 0);
}

static void general_pixel(struct ir_builder *b, const struct blend_key *key,
                          const struct color_target_key *target, struct ir_vector color,
                          struct ir_vector second, const ir_value *stored, ir_value *words)
{
    if (blends(key, target)) {
        struct ir_vector constant = vector_load(b, FRAGMENT_OP(blend_color), 4);
        struct ir_vector operands[BLEND_OPERANDS] = {clamp_for_blending(b, target, color)};
        operands[BLEND_DESTINATION] = stored_color(b, target, stored);
        operands[BLEND_CONSTANT] = clamp_for_blending(b, target, constant);
        if (blend_reads_second_source(key))
            operands[BLEND_SECOND_SOURCE] = clamp_for_blending(b, target, second);
        color = blend_floats(b, key, operands);
    }
    for (unsigned i = 0; i < 3 && target->srgb; i++)
        color.c[i] = build_linear_to_srgb(b, build_saturate(b, color.c[i]));
    for (unsigned i = 0; i < 4 && holds_floats(target); i++)
        color.c[i] = ir_expose_bits(b, color.c[i]);
    build_pack(b, target->format, color, words);
}

/* It is undefined unless the shader writes it, and is zero here. */
static struct ir_vector second_source(const struct fragment_builder *f)
{
    struct ir_builder *b = f->base.b;
    struct ir_vector color = f->second_source.c[0] ? f->second_source : vector_constant(b, 0, 0, 0, 0);
    if (multisampling(f->key) && f->key->coverage.alpha_to_one)
        color.c[3] = ir_float(b, 1);
    return targets_clamp(f->key) ? vector_saturate(b, color) : color;
}

static void store_sample(struct fragment_builder *f, unsigned buffer, unsigned sample)
{
    const struct color_target_key *target = &f->key->target.colors[buffer];
    struct color color = f->outputs[target->output];
    const struct blend_key *key = &f->key->blend[buffer];
    struct ir_builder *b = f->base.b;
    unsigned word_count = format_words(target->format);
    ir_value stored[MAX_PIXEL_WORDS] = {IR_NONE}, words[MAX_PIXEL_WORDS] = {IR_NONE};

    load_pixel(f, buffer, sample, stored);
    /* A channel that cannot show need not be computed, unless it weighs the others. */
    const bool advanced = blends(key, target) && equation_is_advanced(key->rgb.equation);
    FOR_EACH_BIT(i, ~written_channels(f->key, target) & (advanced ? 0 : blends(key, target) ? 0x7 : 0xf))
        color.floats.c[i] = ir_float(b, 1);
    if ((holds_floats(target) || format_table[target->format].type == CHANNEL_SNORM) && targets_clamp(f->key))
        color.floats = vector_saturate(b, color.floats);
    const struct ir_vector second = blend_reads_second_source(key) ? second_source(f) : (struct ir_vector){0};
    if (holds_bytes(target) && !advanced)
        words[0] = byte_pixel(b, key, target, &color, second, stored[0]);
    else
        general_pixel(b, key, target, color.floats, second, stored, words);

    for (unsigned i = 0; i < word_count; i++) {
        uint32_t kept =
            format_channel_bits(target->format, key->masked_channels & format_base_channels(target->base), i);
        if (key->logic_op_enabled && !holds_floats(target))
            words[i] = blend_logic_op(b, key->logic_op, words[i], stored[i]);
        attachment_store(f, ATTACHMENT_COLOR + buffer, sample, i, bytes_merge(b, ~kept, words[i], stored[i]),
                         f->covered[sample]);
    }
}

void output_store(struct fragment_builder *f)
{
    for (unsigned buffer = 0; buffer < MAX_COLOR_BUFFERS; buffer++) {
        const struct color_target_key *target = &f->key->target.colors[buffer];
        if (!target->format || !f->outputs[target->output].floats.c[0] || !written_channels(f->key, target))
            continue;
        for (unsigned sample = 0; sample < f->samples; sample++)
            store_sample(f, buffer, sample);
    }
}
