/* The stencil and depth tests (OpenGL 2.1, sections 4.1.5 and 4.1.6). */
#include "kernels/fragment.h"

enum { STENCIL_MAX = 255 };

static bool tests_depth(const struct fragment_key *key)
{
    return key->depth.test && key->target.depth_format;
}

static bool tests_stencil(const struct fragment_key *key)
{
    return key->stencil.test && key->target.stencil;
}

bool stencil_changes_on_failure(const struct fragment_key *key)
{
    const struct stencil_face_key *faces = key->stencil.faces;
    return tests_stencil(key) &&
           (faces[0].fail || faces[0].depth_fail || faces[1].fail || faces[1].depth_fail);
}

/* `front` is a member of the front face's struct stencil_uniforms. */
static ir_value face_uniform(struct ir_builder *b, struct ir_uniform front)
{
    ir_value back = ir_load_uniform(b, uniform_word(front, sizeof(struct stencil_uniforms) / 4));
    return ir_select(b, primitive_is(b, PRIMITIVE_BACK_FACING), back, ir_load_uniform(b, front));
}

void shader_write_stencil(struct shader_builder *s, ir_value reference)
{
    fragment_builder(s)->shader_stencil = ir_and(s->b, reference, ir_int(s->b, STENCIL_MAX));
}

static ir_value stencil_reference(struct fragment_builder *f)
{
    return f->shader_stencil ? f->shader_stencil : face_uniform(f->base.b, FRAGMENT_OP(stencil[0].reference));
}

static ir_value stencil_passes(struct fragment_builder *f, ir_value stored)
{
    const struct stencil_key *key = &f->key->stencil;
    struct ir_builder *b = f->base.b;
    ir_value mask = face_uniform(b, FRAGMENT_OP(stencil[0].value_mask));
    ir_value reference = ir_and(b, stencil_reference(f), mask);
    ir_value front =
        build_compare(b, key->faces[0].func, NUMBER_UNSIGNED, reference, ir_and(b, stored, mask));
    ir_value back = build_compare(b, key->faces[1].func, NUMBER_UNSIGNED, reference, ir_and(b, stored, mask));
    if (front == back)
        return front;

    ir_value is_back = primitive_is(b, PRIMITIVE_BACK_FACING);
    return ir_mor(b, ir_mand(b, is_back, back), ir_mand(b, ir_mnot(b, is_back), front));
}

struct sample_tests depth_stencil_test(struct fragment_builder *f, unsigned sample)
{
    struct ir_builder *b = f->base.b;
    struct sample_tests tests = {.depth_passes = ir_bool(b, true), .stencil_passes = ir_bool(b, true)};

    if (tests_stencil(f->key)) {
        tests.stencil = attachment_load(f, ATTACHMENT_STENCIL, sample, 0);
        tests.stencil_passes = stencil_passes(f, tests.stencil);
    }
    if (tests_depth(f->key)) {
        tests.depth = f->shader_depth ? f->shader_depth : depth_word(f, sample);
        tests.depth_passes = build_compare(b, f->key->depth.func, NUMBER_UNSIGNED, tests.depth,
                                           attachment_load(f, ATTACHMENT_DEPTH, sample, 0));
    }
    return tests;
}

/* Bits above the lowest eight may be anything: the write mask drops them. */
static ir_value stencil_apply(struct fragment_builder *f, enum stencil_op op, ir_value stored)
{
    struct ir_builder *b = f->base.b;
    switch (op) {
    case STENCIL_ZERO:
        return ir_int(b, 0);
    case STENCIL_REPLACE:
        return stencil_reference(f);
    case STENCIL_INCREMENT:
        return ir_addsat_u8(b, stored, ir_int(b, 1));
    case STENCIL_DECREMENT:
        return ir_subsat_u8(b, stored, ir_int(b, 1));
    case STENCIL_INVERT:
        return ir_xor(b, stored, ir_int(b, STENCIL_MAX));
    case STENCIL_INCREMENT_WRAP:
        return ir_iadd(b, stored, ir_int(b, 1));
    case STENCIL_DECREMENT_WRAP:
        return ir_isub(b, stored, ir_int(b, 1));
    default:
        return stored;
    }
}

static ir_value stencil_result(struct fragment_builder *f, const struct stencil_face_key *face,
                               const struct sample_tests *tests)
{
    struct ir_builder *b = f->base.b;
    ir_value passed = ir_select(b, tests->depth_passes, stencil_apply(f, face->pass, tests->stencil),
                                stencil_apply(f, face->depth_fail, tests->stencil));
    return ir_select(b, tests->stencil_passes, passed, stencil_apply(f, face->fail, tests->stencil));
}

static void stencil_store(struct fragment_builder *f, unsigned sample, ir_value stored, ir_value value)
{
    struct ir_builder *b = f->base.b;
    ir_value changes =
        ir_and(b, ir_xor(b, stored, value), face_uniform(b, FRAGMENT_OP(stencil[0].write_mask)));
    attachment_store(f, ATTACHMENT_STENCIL, sample, 0, ir_xor(b, stored, changes), f->covered[sample]);
}

void depth_stencil_commit(struct fragment_builder *f, unsigned sample, const struct sample_tests *tests)
{
    const struct fragment_key *key = f->key;
    struct ir_builder *b = f->base.b;

    if (tests_stencil(key)) {
        ir_value value = ir_select(b, primitive_is(b, PRIMITIVE_BACK_FACING),
                                   stencil_result(f, &key->stencil.faces[1], tests),
                                   stencil_result(f, &key->stencil.faces[0], tests));
        if (value != tests->stencil)
            stencil_store(f, sample, tests->stencil, value);
    }
    f->covered[sample] =
        ir_mand(b, f->covered[sample], ir_mand(b, tests->stencil_passes, tests->depth_passes));
    if (tests_depth(key) && key->depth.write)
        attachment_store(f, ATTACHMENT_DEPTH, sample, 0, tests->depth, f->covered[sample]);
    if (key->count_samples)
        ir_count(b, f->covered[sample]);
}

/* OpenGL 2.1, section 4.3.1. */
void depth_stencil_copy_pixels(struct fragment_builder *f)
{
    const struct fragment_key *key = f->key;

    for (unsigned sample = 0; sample < f->samples; sample++) {
        if (key->target.stencil)
            stencil_store(f, sample, attachment_load(f, ATTACHMENT_STENCIL, sample, 0),
                          pixel_source_stencil(f));
        if (key->target.depth_format && key->pixels.depth && key->depth.write)
            attachment_store(f, ATTACHMENT_DEPTH, sample, 0, pixel_source_depth(f), f->covered[sample]);
    }
}
