/* The attribute stacks. */
#include "state/get.h"

/* One value of each group, which change_every_group() changes. */
static const struct {
    GLenum pname;
    GLbitfield groups;
} probes[] = {
    {GL_ACCUM_CLEAR_VALUE, GL_ACCUM_BUFFER_BIT},
    {GL_BLEND_SRC, GL_COLOR_BUFFER_BIT},
    {GL_COLOR_CLEAR_VALUE, GL_COLOR_BUFFER_BIT},
    {GL_CURRENT_COLOR, GL_CURRENT_BIT},
    {GL_DEPTH_FUNC, GL_DEPTH_BUFFER_BIT},
    {GL_DEPTH_TEST, GL_DEPTH_BUFFER_BIT | GL_ENABLE_BIT},
    {GL_AUTO_NORMAL, GL_EVAL_BIT | GL_ENABLE_BIT},
    {GL_FOG_START, GL_FOG_BIT},
    {GL_FOG_HINT, GL_HINT_BIT},
    {GL_SHADE_MODEL, GL_LIGHTING_BIT},
    {GL_LIGHT5, GL_LIGHTING_BIT | GL_ENABLE_BIT},
    {GL_LINE_WIDTH, GL_LINE_BIT},
    {GL_LIST_BASE, GL_LIST_BIT},
    {GL_SAMPLE_COVERAGE_VALUE, GL_MULTISAMPLE_BIT},
    {GL_ZOOM_X, GL_PIXEL_MODE_BIT},
    {GL_POINT_SIZE, GL_POINT_BIT},
    {GL_FRONT_FACE, GL_POLYGON_BIT},
    {GL_SCISSOR_BOX, GL_SCISSOR_BIT},
    {GL_STENCIL_BACK_FAIL, GL_STENCIL_BUFFER_BIT},
    {GL_TEXTURE_BINDING_2D, GL_TEXTURE_BIT},
    {GL_TEXTURE_GEN_T, GL_TEXTURE_BIT | GL_ENABLE_BIT},
    {GL_MATRIX_MODE, GL_TRANSFORM_BIT},
    {GL_CLIP_ORIGIN, GL_TRANSFORM_BIT},
    {GL_DEPTH_RANGE, GL_VIEWPORT_BIT},
};

enum { PROBE_COUNT = sizeof(probes) / sizeof(probes[0]) };

static void change_every_group(void)
{
    glClearAccum(0.5f, 0, 0, 0);
    glBlendFunc(GL_ZERO, GL_ONE);
    glClearColor(0.5f, 0, 0, 0);
    glColor3f(0, 0, 0);
    glDepthFunc(GL_EQUAL);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_AUTO_NORMAL);
    glFogf(GL_FOG_START, 5);
    glHint(GL_FOG_HINT, GL_NICEST);
    glShadeModel(GL_FLAT);
    glEnable(GL_LIGHT5);
    glLineWidth(2);
    glListBase(7);
    glSampleCoverage(0.5f, GL_FALSE);
    glPixelZoom(2, 2);
    glPointSize(2);
    glFrontFace(GL_CW);
    glScissor(1, 1, 1, 1);
    glStencilOp(GL_INCR, GL_INCR, GL_INCR);
    glBindTexture(GL_TEXTURE_2D, 9);
    glEnable(GL_TEXTURE_GEN_T);
    glMatrixMode(GL_PROJECTION);
    glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
    glDepthRange(0.5, 1);
}

static void each_bit_restores_exactly_its_group(void **state)
{
    (void)state;
    double initial[PROBE_COUNT];
    for (int i = 0; i < PROBE_COUNT; i++)
        initial[i] = get_element(probes[i].pname, 0);

    for (GLbitfield bit = 1; bit; bit <<= 1) {
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        glPushAttrib(bit);
        change_every_group();
        glPopAttrib();
        for (int i = 0; i < PROBE_COUNT; i++) {
            if ((get_element(probes[i].pname, 0) == initial[i]) != ((probes[i].groups & bit) != 0))
                fail_msg("bit 0x%x mishandles 0x%04x", bit, probes[i].pname);
        }
        glPopAttrib();
    }
}

static void restores_the_enables_of_every_unit(void **state)
{
    (void)state;
    glActiveTexture(GL_TEXTURE7);
    glEnable(GL_TEXTURE_3D);
    glActiveTexture(GL_TEXTURE1);
    glPushAttrib(GL_ENABLE_BIT);
    glActiveTexture(GL_TEXTURE7);
    glDisable(GL_TEXTURE_3D);
    glPopAttrib();
    assert_int_equal(get_integer(GL_ACTIVE_TEXTURE), GL_TEXTURE7);
    assert_true(glIsEnabled(GL_TEXTURE_3D));
}

static void restored_state_reaches_the_pixels(void **state)
{
    (void)state;
    glViewport(0, 0, 8, 8);
    glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_TRUE);
    glPushAttrib(GL_VIEWPORT_BIT | GL_COLOR_BUFFER_BIT);
    glViewport(8, 0, 8, 8);
    glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
    glRectf(-1, -1, 1, 1);
    glPopAttrib();
    glRectf(-1, -1, 1, 1);
    assert_rect(0, 0, 8, 8, 0x00ff00ff);
    assert_rect(8, 0, 8, 8, 0xff0000ff);
}

static void restores_client_state(void **state)
{
    (void)state;
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glEnableClientState(GL_NORMAL_ARRAY);
    glPopClientAttrib();
    assert_false(glIsEnabled(GL_NORMAL_ARRAY));
    assert_int_equal(get_integer(GL_PACK_ALIGNMENT), 1);
    glPopClientAttrib();
    assert_int_equal(get_integer(GL_PACK_ALIGNMENT), 4);
}

static void stacks_have_their_stated_depth(void **state)
{
    (void)state;
    glPopAttrib();
    assert_gl_error(GL_STACK_UNDERFLOW);
    glPopClientAttrib();
    assert_gl_error(GL_STACK_UNDERFLOW);
    for (int i = get_integer(GL_MAX_ATTRIB_STACK_DEPTH); i > 0; i--)
        glPushAttrib(GL_ALL_ATTRIB_BITS);
    for (int i = get_integer(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH); i > 0; i--)
        glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    assert_no_gl_error();
    glPushAttrib(0);
    assert_gl_error(GL_STACK_OVERFLOW);
    glPushClientAttrib(0);
    assert_gl_error(GL_STACK_OVERFLOW);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(each_bit_restores_exactly_its_group), GL_TEST(restores_the_enables_of_every_unit),
        GL_TEST(restored_state_reaches_the_pixels),   GL_TEST(restores_client_state),
        GL_TEST(stacks_have_their_stated_depth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
