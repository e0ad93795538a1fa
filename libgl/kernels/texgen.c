/* Texture coordinate generation (OpenGL 2.1, section 2.11.4). */
#include "kernels/vertex.h"

static struct ir_vector reflection(struct ir_builder *b, const struct eye_space *eye)
{
    struct ir_vector ray = vector_normalize(b, eye->position);
    return vector_add_scaled(b, ray, eye->normal, build_scale(b, vector_dot(b, eye->normal, ray, 3), -2));
}

static ir_value sphere_map(struct ir_builder *b, const struct eye_space *eye, unsigned coord)
{
    struct ir_vector ray = reflection(b, eye);
    ir_value half = ir_float(b, 0.5f);
    ray.c[2] = ir_fadd(b, ray.c[2], ir_float(b, 1));
    return ir_ffma(b, vector_normalize(b, ray).c[coord], half, half);
}

static ir_value plane_distance(struct ir_builder *b, unsigned set, size_t planes, unsigned coord,
                               struct ir_vector point)
{
    struct ir_uniform first = {BANK_TEXGEN, set * sizeof(struct texgen_uniforms) + planes};
    return vector_dot(b, vector_load(b, uniform_word(first, coord * 4), 4), point, 4);
}

struct ir_vector texgen_build(struct vertex_builder *v, const struct eye_space *eye, unsigned set)
{
    struct ir_builder *b = v->base.b;
    struct ir_vector coords = shader_attribute(&v->base, ATTRIBUTE_TEXCOORD + set);

    for (unsigned i = 0; i < 4; i++) {
        switch (v->key->texgen[set][i]) {
        case TEXGEN_OBJECT_LINEAR:
            coords.c[i] = plane_distance(b, set, offsetof(struct texgen_uniforms, object_planes), i,
                                         shader_attribute(&v->base, ATTRIBUTE_POSITION));
            break;
        case TEXGEN_EYE_LINEAR:
            coords.c[i] =
                plane_distance(b, set, offsetof(struct texgen_uniforms, eye_planes), i, eye->position);
            break;
        case TEXGEN_SPHERE_MAP:
            coords.c[i] = sphere_map(b, eye, i);
            break;
        case TEXGEN_REFLECTION_MAP:
            coords.c[i] = reflection(b, eye).c[i];
            break;
        case TEXGEN_NORMAL_MAP:
            coords.c[i] = eye->normal.c[i];
            break;
        default:
            break;
        }
    }
    if (v->key->transform.texture_matrices & BIT(set))
        coords = vector_transform(b, uniform_matrix(BANK_TEXTURE_MATRICES, set), coords);
    return coords;
}
