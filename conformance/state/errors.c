/* A wrong call sets the specification's error and changes nothing. */
#include <fenv.h>

#include "state/get.h"

#define assert_refused(call, error, pname)                 \
    do {                                                   \
        GLdouble before[16] = {0}, after[16] = {0};        \
        glGetDoublev(pname, before);                       \
        assert_no_gl_error();                              \
        call;                                              \
        assert_gl_error(error);                            \
        glGetDoublev(pname, after);                        \
        assert_memory_equal(before, after, sizeof(after)); \
    } while (0)

static void refuses_wrong_values(void **state)
{
    (void)state;
    assert_refused(glFrustum(-1, 1, -1, 1, 0, 1), GL_INVALID_VALUE, GL_MODELVIEW_MATRIX);
    assert_refused(glFrustum(-1, 1, -1, 1, 1, -1), GL_INVALID_VALUE, GL_MODELVIEW_MATRIX);
    assert_refused(glFrustum(1, 1, -1, 1, 1, 2), GL_INVALID_VALUE, GL_MODELVIEW_MATRIX);
    assert_refused(glOrtho(-1, 1, -1, 1, 2, 2), GL_INVALID_VALUE, GL_MODELVIEW_MATRIX);
    assert_refused(glViewport(1, 1, -1, 1), GL_INVALID_VALUE, GL_VIEWPORT);
    assert_refused(glScissor(1, 1, 1, -1), GL_INVALID_VALUE, GL_SCISSOR_BOX);
    assert_refused(glPointSize(0), GL_INVALID_VALUE, GL_POINT_SIZE);
    assert_refused(glLineWidth(NAN), GL_INVALID_VALUE, GL_LINE_WIDTH);
    assert_refused(glFogf(GL_FOG_DENSITY, -1), GL_INVALID_VALUE, GL_FOG_DENSITY);
    assert_refused(glPointParameterf(GL_POINT_SIZE_MIN, -1), GL_INVALID_VALUE, GL_POINT_SIZE_MIN);
    assert_refused(glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91), GL_INVALID_VALUE, GL_LIGHTING);
    assert_refused(glMaterialf(GL_FRONT, GL_SHININESS, 129), GL_INVALID_VALUE, GL_LIGHTING);
}

static void refuses_wrong_enums(void **state)
{
    (void)state;
    assert_refused(glEnable(GL_VIEWPORT), GL_INVALID_ENUM, GL_VIEWPORT);
    assert_refused(glIsEnabled(GL_VIEWPORT), GL_INVALID_ENUM, GL_VIEWPORT);
    assert_refused(glMatrixMode(GL_COLOR), GL_INVALID_ENUM, GL_MATRIX_MODE);
    assert_refused(glClipControl(GL_UPPER_LEFT, GL_ZERO), GL_INVALID_ENUM, GL_CLIP_ORIGIN);
    assert_refused(glBlendFunc(GL_ZERO, GL_SRC_ALPHA_SATURATE), GL_INVALID_ENUM, GL_BLEND_SRC);
    assert_refused(glStencilOp(GL_INCR, GL_INCR, GL_ONE), GL_INVALID_ENUM, GL_STENCIL_FAIL);
    assert_refused(glFogf(GL_FOG_MODE, 1e30f), GL_INVALID_ENUM, GL_FOG_MODE);
    assert_refused(glFogf(GL_FOG_COLOR, 1), GL_INVALID_ENUM, GL_FOG_COLOR);
    assert_refused(glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, 1), GL_INVALID_ENUM,
                   GL_LIGHT_MODEL_COLOR_CONTROL);
    assert_refused(glLightf(GL_LIGHT0 + 8, GL_SPOT_CUTOFF, 1), GL_INVALID_ENUM, GL_LIGHTING);
    assert_refused(glPolygonMode(GL_LEFT, GL_LINE), GL_INVALID_ENUM, GL_POLYGON_MODE);
    assert_refused(glHint(GL_FOG_HINT, GL_FOG), GL_INVALID_ENUM, GL_FOG_HINT);
    assert_refused(glGetString(GL_FOG), GL_INVALID_ENUM, GL_FOG);
}

static void keeps_the_first_error(void **state)
{
    (void)state;
    glPopMatrix();
    glPointSize(-1);
    assert_gl_error(GL_STACK_UNDERFLOW);
}

static void refuses_calls_inside_begin(void **state)
{
    (void)state;
    glBegin(GL_POINTS);
    glEnable(GL_FOG);
    assert_null(glGetString(GL_VERSION));
    assert_int_equal(glGenLists(1), 0);
    assert_int_equal(glGetError(), 0);
    glEnd();
    assert_gl_error(GL_INVALID_OPERATION);
    assert_false(glIsEnabled(GL_FOG));
}

static void refuses_calls_that_are_not_built(void **state)
{
    (void)state;
    assert_int_equal(glGenPathsNV(1), 0);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_ptr_equal(eglGetProcAddress("glGenPathsNV"), glGenPathsNV);
    assert_ptr_equal(eglGetProcAddress("glBlendColorEXT"), glBlendColor);
}

static void ignores_calls_with_no_context(void **state)
{
    (void)state;
    glEnable(GL_FOG);
    glBegin(GL_POINTS);
    glVertex2f(0, 0);
    glEnd();
    assert_int_equal(get_integer(GL_FOG), -12345);
    assert_null(glGetString(GL_VERSION));
    assert_int_equal(glGenPathsNV(1), 0);
    assert_no_gl_error();
}

static void ignores_the_rounding_mode(void **state)
{
    (void)state;
    double results[2][2];
    const int modes[2] = {FE_DOWNWARD, FE_UPWARD};
    for (int i = 0; i < 2; i++) {
        fesetround(modes[i]);
        feclearexcept(FE_ALL_EXCEPT);
        glLoadIdentity();
        glOrtho(0, 3, 0, 3, 0, 3);
        glColor3d(0.1, 0, 0);
        results[i][0] = get_element(GL_MODELVIEW_MATRIX, 0);
        results[i][1] = get_element(GL_CURRENT_COLOR, 0);
        assert_int_equal(fetestexcept(FE_ALL_EXCEPT), 0);
        assert_int_equal(fegetround(), modes[i]);
    }
    fesetround(FE_TONEAREST);
    assert_memory_equal(results[0], results[1], sizeof(results[0]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ignores_calls_with_no_context),
        GL_TEST(refuses_wrong_values),
        GL21_TEST(refuses_wrong_enums),
        GL_TEST(keeps_the_first_error),
        GL_TEST(refuses_calls_inside_begin),
        GL_TEST(refuses_calls_that_are_not_built),
        GL_TEST(ignores_the_rounding_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
