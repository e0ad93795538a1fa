/* Where a fragment is, and the values that it takes from its primitive. */
#include "kernels/fragment.h"

/* One half of x | y << 16. */
static ir_value coordinate(struct ir_builder *b, ir_value pair, unsigned axis)
{
    return axis ? ir_shr(b, pair, ir_int(b, 16)) : ir_and(b, pair, ir_int(b, 0xffff));
}

/* The block's position is added last, since all else stays the same from block to block. */
static ir_value position_from(struct fragment_builder *f, ir_value origin, unsigned axis)
{
    struct ir_builder *b = f->base.b;
    uint32_t lanes[IR_LANES];
    for (unsigned lane = 0; lane < IR_LANES; lane++)
        lanes[lane] = axis ? lane / 4 : lane % 4;

    ir_value tile = ir_call_argument(b);
    if (f->key->coverage.per_sample)
        tile = ir_and(b, tile, ir_int(b, -MAX_SAMPLES));
    ir_value first_block = ir_iadd(b, coordinate(b, tile, axis), ir_lanes(b, lanes));
    return ir_iadd(b, ir_isub(b, first_block, coordinate(b, origin, axis)),
                   coordinate(b, ir_block_position(b), axis));
}

ir_value window_position(struct fragment_builder *f, unsigned axis)
{
    return position_from(f, ir_int(f->base.b, 0), axis);
}

ir_value plane_at(struct ir_builder *b, uint32_t plane, ir_value x, ir_value y)
{
    ir_value value = ir_load_record(b, plane + offsetof(struct plane, at));
    value = ir_ffma(b, ir_load_record(b, plane + offsetof(struct plane, dx)), x, value);
    return ir_ffma(b, ir_load_record(b, plane + offsetof(struct plane, dy)), y, value);
}

ir_value plane_at_fragment(struct fragment_builder *f, uint32_t plane)
{
    f->info->reads_local_planes |= plane >= RECORD(local);
    return plane_at(f->base.b, plane, f->place[0], f->place[1]);
}

ir_value primitive_is(struct ir_builder *b, uint32_t flags)
{
    return ir_ine(b, ir_and(b, ir_load_record(b, RECORD(flags)), ir_int(b, flags)), ir_int(b, 0));
}

/* Adds the way from a pixel's centre to where its fragment is shaded. */
static ir_value to_sample(struct fragment_builder *f, ir_value center, unsigned axis)
{
    if (!f->key->coverage.per_sample || draws_pixels(f->key))
        return center;
    return ir_fadd(f->base.b, center, shader_sample_offset(&f->base, sample_number(f, 0), axis));
}

void interpolation_start(struct fragment_builder *f)
{
    struct ir_builder *b = f->base.b;
    ir_value origin = ir_load_record(b, RECORD(origin));
    f->x = position_from(f, origin, 0);
    f->y = position_from(f, origin, 1);
    for (unsigned axis = 0; axis < 2; axis++)
        f->place[axis] = to_sample(f, ir_i2f(b, axis ? f->y : f->x), axis);

    ir_value w = build_reciprocal(b, plane_at_fragment(f, RECORD(divisor)));
    for (unsigned i = 0; i < 2; i++)
        f->weights[i] = ir_fmul(b, plane_at_fragment(f, RECORD(weights[i])), w);
}

/* The offset names the varying. It is turned into its place once the passes have shown which are read. */
static ir_value at_vertex(struct fragment_builder *f, unsigned vertex, unsigned varying)
{
    struct ir_builder *b = f->base.b;
    ir_value front = ir_load_indirect(b, vertex, varying * sizeof(float));

    if (varying >= VARYING_BACK_COLOR || !f->key->shading.two_sided || draws_pixels(f->key))
        return front;
    ir_value back = ir_load_indirect(b, vertex, (varying + VARYING_BACK_COLOR) * sizeof(float));
    return ir_select(b, primitive_is(b, PRIMITIVE_BACK_FACING), back, front);
}

static ir_value weigh_vertices(struct fragment_builder *f, unsigned varying, const ir_value weights[2])
{
    struct ir_builder *b = f->base.b;
    ir_value first = at_vertex(f, 0, varying), value = first;
    for (unsigned i = 0; i < 2; i++)
        value = ir_ffma(b, ir_fsub(b, at_vertex(f, i + 1, varying), first), weights[i], value);
    return value;
}

static ir_value interpolate(struct fragment_builder *f, unsigned varying)
{
    bool flat_colors = f->key->shading.flat || f->key->hints.constant_colors;

    if (draws_pixels(f->key) || (varying_is_color(varying) && flat_colors))
        return at_vertex(f, PROVOKING_VERTEX, varying);
    return weigh_vertices(f, varying, f->weights);
}

ir_value shader_point_coord(struct shader_builder *s, unsigned component)
{
    struct fragment_builder *f = fragment_builder(s);
    if (component >= 2)
        return ir_float(s->b, component == 3);

    ir_value coord = plane_at_fragment(f, RECORD(local[component]));
    return component == 1 && f->key->coverage.sprite_upper_left ? ir_fsub(s->b, ir_float(s->b, 1), coord)
                                                                : coord;
}

static bool sprite_replaces(const struct fragment_key *key, unsigned varying)
{
    return key->coverage.point_sprite && varying >= VARYING_TEXCOORD && varying < VARYING_GENERIC &&
           key->coord_replace & BIT((varying - VARYING_TEXCOORD) / 4);
}

ir_value shader_varying(struct shader_builder *s, unsigned varying)
{
    struct fragment_builder *f = fragment_builder(s);

    if (varying < VARYING_SECONDARY_COLOR && f->key->pixels.color_format)
        return pixel_source_color(f).floats.c[varying];
    ir_value value = interpolate(f, varying);
    if (sprite_replaces(f->key, varying))
        return ir_select(s->b, primitive_is(s->b, PRIMITIVE_POINT), shader_point_coord(s, varying % 4),
                         value);
    /* The centre of a partly covered pixel may lie outside the primitive, and its colour out of range. */
    bool clamps = multisampling(f->key);
    if (f->key->target.unclamped_vertices)
        clamps = !f->key->shader.shader && targets_clamp(f->key);
    return varying_is_color(varying) && clamps ? build_saturate(s->b, value) : value;
}

/* From the pixel's centre to its first covered sample, unless all are covered. */
static ir_value centroid_shift(struct fragment_builder *f, unsigned axis)
{
    struct ir_builder *b = f->base.b;
    ir_value shift = ir_float(b, 0), all = ir_bool(b, true);
    for (unsigned sample = f->samples; sample-- > 0;) {
        ir_value covered = ir_block_mask(b, sample);
        shift = ir_select(b, covered, shader_sample_offset(&f->base, ir_int(b, sample), axis), shift);
        all = ir_mand(b, all, covered);
    }
    return ir_select(b, all, ir_float(b, 0), shift);
}

/* The plane of a vertex's weight is its weight on the screen, divided by this. */
static ir_value scaled_w(struct fragment_builder *f, unsigned vertex)
{
    struct ir_builder *b = f->base.b;
    return ir_fmul(b, at_vertex(f, vertex, VARYING_CLIP_W), ir_load_record(b, RECORD(inverse_w_scale)));
}

/* `place` counts pixels from the primitive's origin. */
static ir_value interpolate_at(struct fragment_builder *f, unsigned varying, unsigned interpolation,
                               const ir_value place[2])
{
    struct ir_builder *b = f->base.b;
    if (interpolation & INTERPOLATION_FLAT || draws_pixels(f->key))
        return at_vertex(f, PROVOKING_VERTEX, varying);

    ir_value x = place[0], y = place[1], weights[2];
    bool linear = interpolation & INTERPOLATION_LINEAR;
    if (linear)
        varying_set_add(&f->linear, varying);
    for (unsigned i = 0; i < 2; i++)
        weights[i] =
            ir_fmul(b, plane_at(b, RECORD(weights[i]), x, y),
                    linear ? scaled_w(f, i + 1) : build_reciprocal(b, plane_at(b, RECORD(divisor), x, y)));
    return weigh_vertices(f, varying, weights);
}

ir_value shader_varying_as(struct shader_builder *s, unsigned varying, unsigned interpolation)
{
    struct fragment_builder *f = fragment_builder(s);
    if (!interpolation)
        return shader_varying(s, varying);

    /* A sample that is shaded by itself is covered, and so is a centroid already. */
    ir_value place[2] = {f->place[0], f->place[1]};
    if (interpolation & INTERPOLATION_CENTROID && multisampling(f->key) && !f->key->coverage.per_sample)
        for (unsigned axis = 0; axis < 2; axis++)
            place[axis] = ir_fadd(s->b, place[axis], centroid_shift(f, axis));
    return interpolate_at(f, varying, interpolation, place);
}

ir_value shader_varying_at(struct shader_builder *s, unsigned varying, unsigned interpolation,
                           const ir_value offset[2])
{
    struct fragment_builder *f = fragment_builder(s);
    struct ir_builder *b = s->b;
    const ir_value place[2] = {ir_fadd(b, ir_i2f(b, f->x), offset[0]),
                               ir_fadd(b, ir_i2f(b, f->y), offset[1])};
    return interpolate_at(f, varying, interpolation, place);
}

struct ir_vector varying_vector(struct fragment_builder *f, unsigned first)
{
    struct ir_vector value;
    for (unsigned i = 0; i < 4; i++)
        value.c[i] = shader_varying(&f->base, first + i);
    return value;
}

struct color primary_color(struct fragment_builder *f)
{
    return f->key->pixels.color_format ? pixel_source_color(f)
                                       : (struct color){.floats = varying_vector(f, VARYING_COLOR)};
}

struct ir_vector shader_frag_coord(struct shader_builder *s, bool upper_left, bool integer_centers)
{
    struct fragment_builder *f = fragment_builder(s);
    struct ir_builder *b = s->b;
    ir_value center = ir_float(b, integer_centers ? 0 : 0.5f);
    ir_value y = window_position(f, 1), rise = to_sample(f, ir_float(b, 0), 1);

    if (upper_left) {
        rise = ir_fneg(b, rise);
        ir_value height = ir_load_uniform(b, UNIFORM(BANK_TARGET, struct target_uniforms, height));
        y = ir_isub(b, ir_isub(b, height, ir_int(b, 1)), y);
    }
    return (struct ir_vector){{
        ir_fadd(b, ir_i2f(b, window_position(f, 0)), to_sample(f, center, 0)),
        ir_fadd(b, ir_i2f(b, y), ir_fadd(b, center, rise)),
        depth_as_float(f),
        ir_fmul(b, plane_at_fragment(f, RECORD(divisor)), ir_load_record(b, RECORD(inverse_w_scale))),
    }};
}

ir_value shader_front_facing(struct shader_builder *s)
{
    return ir_mnot(s->b, primitive_is(s->b, PRIMITIVE_BACK_FACING));
}
