/* A vertex kernel: a shader or the fixed-function transform, then the epilogue. */
#include "kernels/vertex.h"

static void write_vector(struct vertex_builder *v, unsigned first, struct ir_vector value)
{
    for (unsigned i = 0; i < 4; i++)
        shader_write_varying(&v->base, first + i, value.c[i]);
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

/* OpenGL 2.1, section 3.3. As for fog, programs expect the distance to be taken along the z axis alone. */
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

    if (!varying_set_has_any(wanted, VARYING_COLOR, VARYING_FOG - VARYING_COLOR))
        return;
    if (lighting->enabled)
        colors = lighting_build(v, eye, 0);
    else
        colors = (struct lit_colors){shader_attribute(&v->base, ATTRIBUTE_COLOR),
                                     shader_attribute(&v->base, ATTRIBUTE_SECONDARY_COLOR)};
    write_vector(v, VARYING_COLOR, colors.primary);
    write_vector(v, VARYING_SECONDARY_COLOR, colors.secondary);

    if (lighting->two_sided &&
        varying_set_has_any(wanted, VARYING_BACK_COLOR, VARYING_FOG - VARYING_BACK_COLOR)) {
        colors = lighting_build(v, eye, 1);
        write_vector(v, VARYING_BACK_COLOR, colors.primary);
        write_vector(v, VARYING_BACK_SECONDARY_COLOR, colors.secondary);
    }
}

static void build_fixed_function(struct vertex_builder *v, const struct varying_set *wanted)
{
    struct ir_builder *b = v->base.b;
    struct eye_space eye = {eye_position(v), eye_normal(v)};

    v->outputs.position = shader_transform(&v->base, shader_attribute(&v->base, ATTRIBUTE_POSITION));
    v->outputs.clip_vertex = eye.position;
    build_colors(v, &eye, wanted);
    for (unsigned set = 0; set < MAX_TEXTURE_COORDS; set++)
        if (varying_set_has_any(wanted, VARYING_TEXCOORD + set * 4, 4))
            write_vector(v, VARYING_TEXCOORD + set * 4, texgen_build(v, &eye, set));

    v->outputs.varyings[VARYING_EYE_DISTANCE] = ir_fsqrt(b, vector_dot(b, eye.position, eye.position, 3));
    v->outputs.varyings[VARYING_FOG] = v->key->transform.fog_from_coord
                                           ? shader_attribute(&v->base, ATTRIBUTE_FOG_COORD).c[0]
                                           : ir_fabs(b, eye.position.c[2]);
    if (v->key->transform.point_size != POINT_SIZE_CONSTANT) {
        ir_value size = v->key->transform.point_size == POINT_SIZE_ARRAY
                            ? shader_attribute(&v->base, ATTRIBUTE_POINT_SIZE).c[0]
                            : ir_load_uniform(b, UNIFORM(BANK_POINT, struct point_uniforms, size));
        v->outputs.point_size = attenuated_point_size(b, size, ir_fabs(b, eye.position.c[2]));
    }
}

struct ir_program *kernel_build_vertex(const struct vertex_key *key, const struct epilogue_request *epilogue,
                                       struct vertex_layout *layout)
{
    const struct shader *shader = key->shader.shader;
    struct ir_builder *b = ir_builder_create();
    if (!b)
        return NULL;

    epilogue_begin(b, &epilogue->key);
    struct vertex_builder v = {
        .base = {.b = b,
                 .stage = STAGE_VERTEX,
                 .key = &key->shader,
                 .live = ir_block_mask(b, 0),
                 .outputs = &v.outputs},
        .key = key,
        .index = ir_load_plane(b, SLOT_INDEX * VERTEX_SLOT_BYTES),
        .instance = key->instance_in_lanes ? ir_load_plane(b, SLOT_INSTANCE * VERTEX_SLOT_BYTES)
                                           : ir_call_argument(b),
    };
    bool built = true;
    if (shader)
        built = shader->build(shader, &v.base, b);
    else
        build_fixed_function(&v, &epilogue->varyings);
    if (built) {
        v.outputs.edge_flag = shader_attribute(&v.base, ATTRIBUTE_EDGE_FLAG).c[0];
        *layout = epilogue_build(b, epilogue, &v.outputs, NULL);
    }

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
