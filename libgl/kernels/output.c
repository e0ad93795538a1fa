/* From a fragment's colours to the pixels of the colour buffers. */
#include "kernels/bytes.h"
#include "kernels/fragment.h"

enum { QUIET_NAN = 0x7fc00000 };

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

/* The bits of one word of a pixel that belong to any of `channels`. */
static uint32_t channel_bits(enum format format, unsigned channels, unsigned word)
{
    uint32_t bits = 0;
    FOR_EACH_BIT(i, channels) {
        struct format_channel channel = format_table[format].channels[i];
        if (channel.bits && channel.shift / 32 == word)
            bits |= channel_mask(channel);
    }
    return bits;
}

static bool blends(const struct blend_key *key)
{
    return key->enabled && !key->logic_op_enabled;
}

static ir_value byte_pixel(struct ir_builder *b, const struct blend_key *key,
                           const struct color_target_key *target, const struct color *color, ir_value stored)
{
    ir_value bytes = color->bytes ? color->bytes : bytes_from_floats(b, color->floats);
    if (blends(key))
        bytes = blend_bytes(b, key, bytes, bytes_from_pixel(b, stored, target->format, target->base),
                            bytes_from_floats(b, vector_load(b, FRAGMENT_OP(blend_color), 4)));
    return bytes_to_pixel(b, bytes, target->format);
}

static struct ir_vector limit_to_range(struct ir_builder *b, enum range_kind range, struct ir_vector color)
{
    for (unsigned i = 0; i < 4 && (range == RANGE_SIGNED_UNIT || range == RANGE_NOT_NEGATIVE); i++)
        color.c[i] =
            ir_fmin(b, ir_fmax(b, color.c[i], ir_float(b, range_low(range))), ir_float(b, range_high(range)));
    return color;
}

static void float_pixel(struct ir_builder *b, const struct blend_key *key,
                        const struct color_target_key *target, struct ir_vector color, const ir_value *stored,
                        ir_value *words)
{
    if (blends(key)) {
        struct ir_vector constant = vector_load(b, FRAGMENT_OP(blend_color), 4);
        struct ir_vector destination = build_unpack(b, target->format, stored);
        for (unsigned i = 0; i < 3 && target->srgb; i++)
            destination.c[i] = build_srgb_to_linear(b, destination.c[i]);
        if (!holds_floats(target)) {
            color = vector_saturate(b, color);
            constant = vector_saturate(b, constant);
        }
        if (target->range == RANGE_SIGNED_UNIT) {
            color = limit_to_range(b, target->range, color);
            constant = limit_to_range(b, target->range, constant);
        }
        color = blend_floats(b, key, color, build_swizzle(b, destination, format_base_swizzle[target->base]),
                             constant);
    }
    for (unsigned i = 0; i < 3 && target->srgb; i++)
        color.c[i] = build_linear_to_srgb(b, build_saturate(b, color.c[i]));
    color = limit_to_range(b, target->range, color);
    /* Processors differ in the sign and payload of the NaNs that they make. */
    for (unsigned i = 0; i < 4 && holds_floats(target); i++)
        color.c[i] = ir_select(b, ir_feq(b, color.c[i], color.c[i]), color.c[i], ir_int(b, QUIET_NAN));
    build_pack(b, target->format, color, words);
}

static void store_sample(struct fragment_builder *f, unsigned buffer, unsigned sample)
{
    const struct color_target_key *target = &f->key->target.colors[buffer];
    struct color color = f->outputs[target->output];
    const struct blend_key *key = &f->key->blend[buffer];
    struct ir_builder *b = f->base.b;
    unsigned word_count = divide_up(format_table[target->format].bytes, 4);
    ir_value stored[MAX_PIXEL_WORDS] = {IR_NONE}, words[MAX_PIXEL_WORDS] = {IR_NONE};

    for (unsigned i = 0; i < word_count; i++)
        stored[i] = attachment_load(f, ATTACHMENT_COLOR + buffer, sample, i);
    /* A channel that cannot show need not be computed, unless it weighs the others. */
    FOR_EACH_BIT(i, ~written_channels(f->key, target) & (blends(key) ? 0x7 : 0xf))
        color.floats.c[i] = ir_float(b, 1);
    if (holds_floats(target) && targets_clamp(f->key))
        color.floats = vector_saturate(b, color.floats);
    if (holds_bytes(target))
        words[0] = byte_pixel(b, key, target, &color, stored[0]);
    else
        float_pixel(b, key, target, color.floats, stored, words);

    for (unsigned i = 0; i < word_count; i++) {
        uint32_t kept =
            channel_bits(target->format, key->masked_channels & format_base_channels(target->base), i);
        if (key->logic_op_enabled && !holds_floats(target))
            words[i] = blend_logic_op(b, key->logic_op, words[i], stored[i]);
        attachment_store(f, ATTACHMENT_COLOR + buffer, sample, i, bytes_merge(b, ~kept, words[i], stored[i]),
                         f->covered[sample]);
    }
}

/* EXT_texture_integer: nothing is blended. Each channel is a word, clamped to what the format holds. */
static void store_integers(struct fragment_builder *f, unsigned buffer, unsigned sample)
{
    const struct color_target_key *target = &f->key->target.colors[buffer];
    const struct blend_key *key = &f->key->blend[buffer];
    struct ir_builder *b = f->base.b;
    bool is_signed = target->range == RANGE_SINT;
    FOR_EACH_BIT(i, written_channels(f->key, target)) {
        unsigned bits = range_bits((struct color_range){target->range, target->bits}, i);
        uint32_t high = UINT32_MAX >> (32 - bits + is_signed);
        ir_value value = f->outputs[target->output].floats.c[i];
        value = is_signed ? ir_imax(b, ir_imin(b, value, ir_int(b, high)), ir_int(b, ~high))
                          : ir_umin(b, value, ir_int(b, high));
        if (key->logic_op_enabled) {
            ir_value stored = attachment_load(f, ATTACHMENT_COLOR + buffer, sample, i);
            value = build_extend(b, blend_logic_op(b, key->logic_op, value, stored), bits, is_signed);
        }
        attachment_store(f, ATTACHMENT_COLOR + buffer, sample, i, value, f->covered[sample]);
    }
}

void output_store(struct fragment_builder *f)
{
    for (unsigned buffer = 0; buffer < MAX_COLOR_BUFFERS; buffer++) {
        const struct color_target_key *target = &f->key->target.colors[buffer];
        if (!target->format || !f->outputs[target->output].floats.c[0] || !written_channels(f->key, target))
            continue;
        for (unsigned sample = 0; sample < f->samples; sample++)
            (holds_integers(target) ? store_integers : store_sample)(f, buffer, sample);
    }
}
