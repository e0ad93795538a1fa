/* Bindings, sampler objects, environments and coordinate generation. */
#include "texture/support.h"

static void a_texture_keeps_its_target(UNUSED void **state)
{
    GLuint name;
    glGenTextures(1, &name);
    assert_false(glIsTexture(name));
    glBindTexture(GL_TEXTURE_1D, name);
    assert_true(glIsTexture(name));
    glBindTexture(GL_TEXTURE_2D, name);
    assert_gl_error(GL_INVALID_OPERATION);

    GLint bound;
    glDeleteTextures(1, &name);
    glGetIntegerv(GL_TEXTURE_BINDING_1D, &bound);
    assert_int_equal(bound, 0);
}

static void a_sampler_overrides_the_texture(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    upload(GL_TEXTURE_2D, 0, 2, 1, (uint32_t[]){RED, GREEN});
    GLuint sampler;
    glGenSamplers(1, &sampler);
    glBindSampler(0, sampler);
    assert_color(sample(1.25f, 0, 0), WHITE, 0);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    assert_color(sample(1.25f, 0, 0), GREEN, 0);
    glSamplerParameteri(sampler, GL_TEXTURE_BASE_LEVEL, 1);
    assert_gl_error(GL_INVALID_ENUM);
    glDeleteSamplers(1, &sampler);
    assert_color(sample(1.25f, 0, 0), RED, 0);
}

static void combiners_read_other_units(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    upload_solid(GL_TEXTURE_2D, 0, 1, 1, 0x102030ff);
    glActiveTexture(GL_TEXTURE7);
    use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    upload_solid(GL_TEXTURE_2D, 0, 1, 1, 0xf0f0f0ff);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_ADD);
    glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND0_RGB, GL_ONE_MINUS_SRC_COLOR);
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC1_RGB, GL_TEXTURE0);
    glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
    assert_color(sample(0, 0, 0), 0x3e5e7eff, 1);
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC1_RGB, GL_TEXTURE3);
    assert_color(sample(0, 0, 0), 0x102030ff, 0);
    glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 3);
    assert_gl_error(GL_INVALID_VALUE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_ALPHA, GL_DOT3_RGB);
    assert_gl_error(GL_INVALID_ENUM);
}

static void eye_planes_take_the_modelview_of_their_time(UNUSED void **state)
{
    use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    upload(GL_TEXTURE_2D, 0, 2, 1, (uint32_t[]){RED, GREEN});
    glScalef(2, 1, 1);
    glTexGenfv(GL_S, GL_EYE_PLANE, (float[]){1, 0, 0, 0.5f});
    glLoadIdentity();
    glEnable(GL_TEXTURE_GEN_S);
    glRectf(-1, -1, 1, 1);
    assert_rect(0, 0, TEST_SIZE / 2, TEST_SIZE, RED);
    assert_rect(TEST_SIZE / 2, 0, TEST_SIZE / 2, TEST_SIZE, GREEN);
    glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    assert_gl_error(GL_INVALID_ENUM);
}

static void the_attribute_stack_restores_bindings_and_parameters(UNUSED void **state)
{
    GLuint texture = use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    upload_solid(GL_TEXTURE_2D, 0, 2, 2, RED);
    glPushAttrib(GL_TEXTURE_BIT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
    glBindTexture(GL_TEXTURE_2D, 0);
    glActiveTexture(GL_TEXTURE2);
    use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    upload_solid(GL_TEXTURE_2D, 0, 2, 2, GREEN);
    assert_color(sample(0, 0, 0), GREEN, 0);
    glPopAttrib();
    assert_color(sample(0, 0, 0), RED, 0);

    glPushAttrib(GL_TEXTURE_BIT);
    glDeleteTextures(1, &texture);
    glPopAttrib();
    assert_color(sample(0, 0, 0), WHITE, 0);
}

static void another_context_sees_a_redefinition(void **state)
{
    GLuint texture = use_texture(GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST);
    upload_solid(GL_TEXTURE_2D, 0, 2, 2, RED);
    assert_color(sample(0, 0, 0), RED, 0);
    struct test_context *other = test_context_open((struct test_options){.share = *state});
    glBindTexture(GL_TEXTURE_2D, texture);
    upload_solid(GL_TEXTURE_2D, 0, 16, 16, GREEN);
    glDeleteTextures(1, &texture);
    test_context_close(other);
    test_context_bind(*state);
    assert_color(sample(0, 0, 0), GREEN, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(a_texture_keeps_its_target),
        GL_TEST(a_sampler_overrides_the_texture),
        GL_TEST(combiners_read_other_units),
        GL_TEST(eye_planes_take_the_modelview_of_their_time),
        GL_TEST(the_attribute_stack_restores_bindings_and_parameters),
        GL_TEST(another_context_sees_a_redefinition),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
