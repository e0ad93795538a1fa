/* The lighting equation (OpenGL 2.1, section 2.14.1). */
#include <float.h>

#include "kernels/vertex.h"

/* How one light reaches the vertex. */
struct incidence {
    struct ir_vector direction; /* a unit vector toward the light */
    ir_value strength;          /* attenuation times the spot factor */
};

static struct ir_vector light_color(struct ir_builder *b, unsigned light, enum material_property property)
{
    return vector_load(b,
                       property == MATERIAL_AMBIENT   ? LIGHT_UNIFORM(light, ambient)
                       : property == MATERIAL_DIFFUSE ? LIGHT_UNIFORM(light, diffuse)
                                                      : LIGHT_UNIFORM(light, specular),
                       4);
}

static struct ir_vector scene_color(struct ir_builder *b, struct ir_vector emission, struct ir_vector ambient,
                                    struct ir_vector diffuse)
{
    struct ir_vector scene = vector_load(b, UNIFORM(BANK_LIGHTS, struct lighting_uniforms, ambient), 3);
    for (unsigned i = 0; i < 3; i++)
        scene.c[i] = ir_ffma(b, scene.c[i], ambient.c[i], emission.c[i]);
    scene.c[3] = diffuse.c[3];
    return scene;
}

static struct ir_vector current_material(struct ir_builder *b, unsigned property)
{
    return vector_load(b, uniform_vector(BANK_MATERIAL, property), 4);
}

struct ir_vector state_scene_color(struct ir_builder *b, unsigned side)
{
    return scene_color(b, current_material(b, MATERIAL_EMISSION + side),
                       current_material(b, MATERIAL_AMBIENT + side),
                       current_material(b, MATERIAL_DIFFUSE + side));
}

struct ir_vector state_light_product(struct ir_builder *b, unsigned light, enum material_property property,
                                     unsigned side)
{
    struct ir_vector material = current_material(b, property + side);
    struct ir_vector product = vector_map(b, ir_fmul, light_color(b, light, property), material);
    product.c[3] = material.c[3];
    return product;
}

/* For a viewer at infinity. */
static struct ir_vector distant_half_vector(struct ir_builder *b, struct ir_vector to_light)
{
    to_light.c[2] = ir_fadd(b, to_light.c[2], ir_float(b, 1));
    return vector_normalize(b, to_light);
}

struct ir_vector state_half_vector(struct ir_builder *b, unsigned light)
{
    struct ir_vector half =
        distant_half_vector(b, vector_normalize(b, vector_load(b, LIGHT_UNIFORM(light, position), 3)));
    half.c[3] = ir_float(b, 1);
    return half;
}

static struct ir_vector material(struct vertex_builder *v, unsigned property)
{
    bool follows_color = v->key->lighting.color_material & BIT(property);
    return shader_attribute(&v->base, follows_color ? ATTRIBUTE_COLOR : ATTRIBUTE_MATERIAL + property);
}

static ir_value spot_factor(struct ir_builder *b, unsigned light, struct ir_vector to_light)
{
    struct ir_vector axis = vector_normalize(b, vector_load(b, LIGHT_UNIFORM(light, spot_direction), 3));
    ir_value cosine = vector_dot(b, vector_scale(b, axis, ir_float(b, -1)), to_light, 3);
    ir_value inside = ir_fle(b, ir_load_uniform(b, LIGHT_UNIFORM(light, spot_cos_cutoff)), cosine);
    ir_value falloff = build_pow_color(b, cosine, ir_load_uniform(b, LIGHT_UNIFORM(light, spot_exponent)));
    return ir_select(b, inside, falloff, ir_float(b, 0));
}

static struct incidence find_incidence(struct vertex_builder *v, const struct eye_space *eye, unsigned light)
{
    const struct lighting_key *key = &v->key->lighting;
    struct ir_builder *b = v->base.b;
    struct ir_vector path = vector_load(b, LIGHT_UNIFORM(light, position), 4);

    if (key->positional & BIT(light))
        path = vector_map(b, ir_fsub, vector_map(b, ir_fdiv, path, vector_splat(path.c[3])), eye->position);
    struct incidence incidence = {vector_normalize(b, path), ir_float(b, 1)};

    if (key->attenuated & BIT(light)) {
        struct ir_vector k = vector_load(b, LIGHT_UNIFORM(light, attenuation), 3);
        ir_value distance = ir_fsqrt(b, ir_fmax(b, vector_dot(b, path, path, 3), ir_float(b, FLT_MIN)));
        ir_value divisor = ir_ffma(b, ir_ffma(b, k.c[2], distance, k.c[1]), distance, k.c[0]);
        incidence.strength = build_reciprocal(b, divisor);
    }
    if (key->spots & BIT(light))
        incidence.strength = ir_fmul(b, incidence.strength, spot_factor(b, light, incidence.direction));
    return incidence;
}

/* The highlight is the dearest term, and is skipped where the light is behind or the product is black. */
static ir_value specular_factor(struct vertex_builder *v, const struct eye_space *eye,
                                struct ir_vector to_light, ir_value lit, struct ir_vector product,
                                ir_value shininess)
{
    struct ir_builder *b = v->base.b;
    ir_value zero = ir_float(b, 0);
    ir_value colored = ir_fne(b, ir_or(b, product.c[0], ir_or(b, product.c[1], product.c[2])), zero);
    ir_value shines = ir_mand(b, lit, colored);
    ir_variable factor = ir_variable_create(b, zero);

    ir_if_any(b, shines);
    struct ir_vector half =
        v->key->lighting.local_viewer
            ? vector_normalize(b, vector_map(b, ir_fsub, to_light, vector_normalize(b, eye->position)))
            : distant_half_vector(b, to_light);
    ir_value power = build_pow_color(b, vector_dot(b, eye->normal, half, 3), shininess);
    ir_set(b, factor, ir_select(b, shines, power, zero));
    ir_end_if(b);
    return ir_get(b, factor);
}

struct lit_colors lighting_build(struct vertex_builder *v, const struct eye_space *front, unsigned side)
{
    const struct lighting_key *key = &v->key->lighting;
    struct ir_builder *b = v->base.b;
    struct ir_vector ambient = material(v, MATERIAL_AMBIENT + side);
    struct ir_vector diffuse = material(v, MATERIAL_DIFFUSE + side);
    struct ir_vector specular = material(v, MATERIAL_SPECULAR + side);
    ir_value shininess = material(v, MATERIAL_SHININESS + side).c[0];
    struct eye_space eye = {front->position, vector_scale(b, front->normal, ir_float(b, side ? -1 : 1))};
    struct lit_colors colors = {scene_color(b, material(v, MATERIAL_EMISSION + side), ambient, diffuse),
                                vector_constant(b, 0, 0, 0, 0)};
    struct ir_vector *highlights = key->separate_specular ? &colors.secondary : &colors.primary;

    /* The ambient terms come first, since their sum is mostly the same for all vertices. */
    FOR_EACH_BIT(light, key->lights) {
        struct ir_vector product = vector_map(b, ir_fmul, light_color(b, light, MATERIAL_AMBIENT), ambient);
        colors.primary =
            vector_add_scaled(b, colors.primary, product, find_incidence(v, &eye, light).strength);
    }
    FOR_EACH_BIT(light, key->lights) {
        struct incidence incidence = find_incidence(v, &eye, light);
        ir_value cosine = vector_dot(b, eye.normal, incidence.direction, 3);
        ir_value factor = ir_fmul(b, ir_fmax(b, cosine, ir_float(b, 0)), incidence.strength);
        struct ir_vector product = vector_map(b, ir_fmul, light_color(b, light, MATERIAL_DIFFUSE), diffuse);
        colors.primary = vector_add_scaled(b, colors.primary, product, factor);
        if (key->no_specular)
            continue;

        product = vector_map(b, ir_fmul, light_color(b, light, MATERIAL_SPECULAR), specular);
        factor = specular_factor(v, &eye, incidence.direction, ir_flt(b, ir_float(b, 0), cosine), product,
                                 shininess);
        *highlights = vector_add_scaled(b, *highlights, product, ir_fmul(b, factor, incidence.strength));
    }
    colors.primary.c[3] = diffuse.c[3];
    colors.secondary.c[3] = ir_float(b, 1);
    return colors;
}
