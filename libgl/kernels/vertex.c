/* A vertex kernel: a shader or the fixed-function transform, then the slots that the core reads. */
#include "kernels/vertex.h"

#include "kernels/kernels.h"
#include "kernels/position.h"

struct ir_vector shader_transform(struct shader_builder *s, struct ir_vector vertex)
{
    return vector_transform(s->b, UNIFORM(BANK_MVP, struct mvp_uniforms, matrix), vertex);
}

void shader_write_position(struct shader_builder *s, struct ir_vector position)
{
    vertex_builder(s)->position = position;
}

void shader_write_clip_vertex(struct shader_builder *s, struct ir_vector eye)
{
    vertex_builder(s)->clip_vertex = eye;
}

void shader_write_point_size(struct shader_builder *s, ir_value size)
{
    vertex_builder(s)->point_size = size;
}

ir_value shader_clamp_color(struct shader_builder *s, ir_value channel)
{
    return vertex_builder(s)->key->unclamped_colors ? channel : build_saturate(s->b, channel);
}

void shader_write_varying(struct shader_builder *s, unsigned varying, ir_value value)
{
    vertex_builder(s)->varyings[varying] = varying < VARYING_FOG ? shader_clamp_color(s, value) : value;
}

static void write_vector(struct vertex_builder *v, unsigned first, struct ir_vector value)
{
    for (unsigned i = 0; i < 4; i++)
        shader_write_varying(&v->base, first + i, value.c[i]);
}

static bool any_varying(const struct varying_set *set, unsigned first, unsigned count)
{
    return varying_index(set, first + count) != varying_index(set, first);
}

static struct ir_vector eye_position(struct vertex_builder *v)
{
    return vector_transform(v->base.b, uniform_matrix(BANK_MODELVIEW, 0),
                            shader_attribute(&v->base, ATTRIBUTE_POSITION));
}

static struct ir_vector eye_normal(struct vertex_builder *v)
{
    struct ir_builder *b = v->base.b;
    struct ir_vector object = shader_attribute(&v->base, ATTRIBUTE_NORMAL);
    struct ir_vector normal = vector_constant(b, 0, 0, 0, 0);

    for (unsigned row = 0; row < 3; row++) {
        struct ir_vector factors = normal;
        for (unsigned column = 0; column < 3; column++)
            factors.c[column] = ir_load_uniform(
                b, UNIFORM(BANK_NORMAL_MATRIX, struct normal_uniforms, matrix[column * 3 + row]));
        if (v->key->transform.normal_mode == NORMAL_RESCALE)
            factors = vector_scale(
                b, factors, ir_load_uniform(b, UNIFORM(BANK_NORMAL_MATRIX, struct normal_uniforms, rescale)));
        normal.c[row] = vector_dot(b, factors, object, 3);
    }
    return v->key->transform.normal_mode == NORMAL_NORMALIZE ? vector_normalize(b, normal) : normal;
}

/* Section 3.3. As for fog, programs expect the distance to be taken along the z axis alone. */
static ir_value attenuated_point_size(struct ir_builder *b, ir_value given_size, ir_value distance)
{
    struct ir_vector k = vector_load(b, UNIFORM(BANK_POINT, struct point_uniforms, attenuation), 3);
    ir_value divisor = ir_fsqrt(b, ir_ffma(b, ir_ffma(b, k.c[2], distance, k.c[1]), distance, k.c[0]));
    ir_value size = ir_fdiv(b, given_size, divisor);
    return build_clamp(b, size, ir_load_uniform(b, UNIFORM(BANK_POINT, struct point_uniforms, min_size)),
                       ir_load_uniform(b, UNIFORM(BANK_POINT, struct point_uniforms, max_size)));
}

static void build_colors(struct vertex_builder *v, const struct eye_space *eye,
                         const struct varying_set *wanted)
{
    const struct lighting_key *lighting = &v->key->lighting;
    struct lit_colors colors;

    if (!any_varying(wanted, VARYING_COLOR, VARYING_FOG - VARYING_COLOR))
        return;
    if (lighting->enabled)
        colors = lighting_build(v, eye, 0);
    else
        colors = (struct lit_colors){shader_attribute(&v->base, ATTRIBUTE_COLOR),
                                     shader_attribute(&v->base, ATTRIBUTE_SECONDARY_COLOR)};
    write_vector(v, VARYING_COLOR, colors.primary);
    write_vector(v, VARYING_SECONDARY_COLOR, colors.secondary);

    if (lighting->two_sided && any_varying(wanted, VARYING_BACK_COLOR, VARYING_FOG - VARYING_BACK_COLOR)) {
        colors = lighting_build(v, eye, 1);
        write_vector(v, VARYING_BACK_COLOR, colors.primary);
        write_vector(v, VARYING_BACK_SECONDARY_COLOR, colors.secondary);
    }
}

static void build_fixed_function(struct vertex_builder *v, const struct varying_set *wanted)
{
    struct ir_builder *b = v->base.b;
    struct eye_space eye = {eye_position(v), eye_normal(v)};

    v->position = shader_transform(&v->base, shader_attribute(&v->base, ATTRIBUTE_POSITION));
    v->clip_vertex = eye.position;
    build_colors(v, &eye, wanted);
    for (unsigned set = 0; set < MAX_TEXTURE_COORDS; set++)
        if (any_varying(wanted, VARYING_TEXCOORD + set * 4, 4))
            write_vector(v, VARYING_TEXCOORD + set * 4, texgen_build(v, &eye, set));

    v->varyings[VARYING_EYE_DISTANCE] = ir_fsqrt(b, vector_dot(b, eye.position, eye.position, 3));
    v->varyings[VARYING_FOG] = v->key->transform.fog_from_coord
                                   ? shader_attribute(&v->base, ATTRIBUTE_FOG_COORD).c[0]
                                   : ir_fabs(b, eye.position.c[2]);
    if (v->key->transform.point_size != POINT_SIZE_CONSTANT) {
        ir_value size = v->key->transform.point_size == POINT_SIZE_ARRAY
                            ? shader_attribute(&v->base, ATTRIBUTE_POINT_SIZE).c[0]
                            : ir_load_uniform(b, UNIFORM(BANK_POINT, struct point_uniforms, size));
        v->point_size = attenuated_point_size(b, size, ir_fabs(b, eye.position.c[2]));
    }
}

static ir_value varying_value(struct vertex_builder *v, unsigned varying)
{
    if (!v->varyings[varying] && varying >= VARYING_BACK_COLOR && varying < VARYING_FOG)
        varying -= VARYING_BACK_COLOR;
    if (v->varyings[varying])
        return v->varyings[varying];
    return ir_float(v->base.b, varying < VARYING_GENERIC && varying % 4 == 3);
}

static uint8_t append_slot(struct ir_builder *b, struct vertex_layout *layout, ir_value value)
{
    ir_store_plane(b, layout->slot_count * VERTEX_SLOT_BYTES, value, ir_bool(b, true));
    return layout->slot_count++;
}

static void store_outputs(struct vertex_builder *v, const struct varying_set *varyings,
                          struct vertex_layout *layout)
{
    const struct transform_key *transform = &v->key->transform;
    struct ir_builder *b = v->base.b;

    *layout = (struct vertex_layout){.slot_count = SLOT_X};
    for (unsigned i = 0; i < 4; i++)
        append_slot(b, layout, v->position.c[i]);
    append_slot(b, layout, position_gap(b, v->position));
    for (unsigned varying = 0; varying < VARYING_COUNT; varying++)
        if (varying_set_has(varyings, varying))
            append_slot(b, layout, varying_value(v, varying));

    if (v->point_size && (!v->key->shader.shader || transform->point_size == POINT_SIZE_SHADER))
        layout->point_size = append_slot(b, layout, v->point_size);
    if (transform->edge_flags)
        layout->edge_flag = append_slot(b, layout, shader_attribute(&v->base, ATTRIBUTE_EDGE_FLAG).c[0]);

    struct ir_vector clip_vertex = v->clip_vertex.c[0] ? v->clip_vertex : v->position;
    layout->clip_distances = transform->clip_planes ? layout->slot_count : 0;
    layout->clip_count = __builtin_popcount(transform->clip_planes);
    FOR_EACH_BIT(plane, transform->clip_planes)
        append_slot(
            b, layout,
            vector_dot(b, vector_load(b, uniform_vector(BANK_CLIP_PLANES, plane), 4), clip_vertex, 4));
}

struct ir_program *kernel_build_vertex(const struct vertex_key *key, const struct varying_set *varyings,
                                       struct vertex_layout *layout)
{
    const struct shader *shader = key->shader.shader;
    struct ir_builder *b = ir_builder_create();
    if (!b)
        return NULL;

    position_begin(b, key->transform.has_projection);
    struct vertex_builder v = {
        .base = {.b = b, .stage = STAGE_VERTEX, .key = &key->shader, .live = ir_block_mask(b, 0)},
        .key = key,
        .index = ir_load_plane(b, SLOT_INDEX * VERTEX_SLOT_BYTES),
        .position = vector_constant(b, 0, 0, 0, 0),
    };
    bool built = true;
    if (shader)
        built = shader->build(shader, &v.base, b);
    else
        build_fixed_function(&v, varyings);
    if (built)
        store_outputs(&v, varyings, layout);

    struct ir_program *program = shader_builder_finish(&v.base, built);
    for (unsigned attribute = 0; attribute < ATTRIBUTE_COUNT && program; attribute++) {
        struct ir_uniform pointer = {BANK_ARRAYS, attribute * sizeof(struct array_uniforms)};
        layout->attributes |= (uint64_t)ir_program_gathers(program, pointer) << attribute;
    }
    return program;
}

struct fragment_hints fragment_hints_from(const struct vertex_key *key)
{
    struct fragment_hints hints = {0};
    if (key->shader.shader)
        return hints;

    hints.constant_colors = !key->lighting.enabled && key->attributes[ATTRIBUTE_COLOR].type == ELEMENT_NONE &&
                            key->attributes[ATTRIBUTE_SECONDARY_COLOR].type == ELEMENT_NONE;
    for (unsigned set = 0; set < MAX_TEXTURE_COORDS; set++) {
        struct attribute_format format = key->attributes[ATTRIBUTE_TEXCOORD + set];
        if (format.type != ELEMENT_NONE && format.size < 4 && key->texgen[set][3] == TEXGEN_OFF)
            hints.unit_q |= BIT(set) & ~key->transform.texture_matrices;
    }
    return hints;
}
