/* The matrix stacks, and the state that passes through them. */
#include "state/get.h"

static void assert_matrix(GLenum pname, const double expected[16])
{
    for (int i = 0; i < 16; i++)
        assert_near(get_element(pname, i), expected[i]);
}

static void multiplies_on_the_right(void **state)
{
    (void)state;
    glTranslatef(1, 2, 3);
    glRotatef(90, 0, 0, 5);
    glScalef(2, 3, 4);
    assert_matrix(GL_MODELVIEW_MATRIX, (double[]){0, 2, 0, 0, -3, 0, 0, 0, 0, 0, 4, 0, 1, 2, 3, 1});
    assert_matrix(GL_TRANSPOSE_MODELVIEW_MATRIX, (double[]){0, -3, 0, 1, 2, 0, 0, 2, 0, 0, 4, 3, 0, 0, 0, 1});

    glLoadIdentity();
    glRotated(120, 1, 1, 1);
    assert_matrix(GL_MODELVIEW_MATRIX, (double[]){0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1});
}

static void makes_projections(void **state)
{
    (void)state;
    glMatrixMode(GL_PROJECTION);
    glFrustum(0, 2, -1, 3, 1, 3);
    assert_matrix(GL_PROJECTION_MATRIX, (double[]){1, 0, 0, 0, 0, 0.5, 0, 0, 1, 0.5, -2, -1, 0, 0, -3, 0});
    glLoadIdentity();
    glOrtho(0, 2, -1, 3, 1, 3);
    assert_matrix(GL_PROJECTION_MATRIX, (double[]){1, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, -1, 0, -1, -0.5, -2, 1});
}

static void keeps_doubles(void **state)
{
    (void)state;
    glTranslated(1e9 + 0.25, 0, 0);
    glTranslated(-1e9, 0, 0);
    assert_near(get_element(GL_MODELVIEW_MATRIX, 12), 0.25);
}

static void stacks_have_their_stated_depth(void **state)
{
    (void)state;
    glActiveTexture(GL_TEXTURE2);
    glMatrixMode(GL_TEXTURE);
    int depth = get_integer(GL_MAX_TEXTURE_STACK_DEPTH);
    for (int i = 1; i < depth; i++) {
        glPushMatrix();
        glTranslatef(1, 0, 0);
    }
    assert_no_gl_error();
    glPushMatrix();
    assert_gl_error(GL_STACK_OVERFLOW);
    for (int i = depth; i > 0; i--) {
        assert_int_equal(get_integer(GL_TEXTURE_STACK_DEPTH), i);
        assert_near(get_element(GL_TEXTURE_MATRIX, 12), i - 1);
        glPopMatrix();
    }
    assert_gl_error(GL_STACK_UNDERFLOW);
}

static void takes_planes_to_eye_space(void **state)
{
    (void)state;
    /* With every element in use, the plane must still give each point the same distance. */
    const double m[16] = {2, 1, 3, 1, -1, 4, 2, 2, 5, 1, 1, -3, 7, -2, 3, 4}, plane[4] = {1, -2, 3, 5};
    glLoadMatrixd(m);
    glClipPlane(GL_CLIP_PLANE3, plane);
    double eye[4];
    glGetClipPlane(GL_CLIP_PLANE3, eye);
    for (size_t column = 0; column < 4; column++) {
        const double *point = &m[4 * column];
        assert_near(eye[0] * point[0] + eye[1] * point[1] + eye[2] * point[2] + eye[3] * point[3],
                    plane[column]);
    }
}

static void takes_lights_to_eye_space(void **state)
{
    (void)state;
    glTranslatef(10, 0, 0);
    glScalef(2, 2, 2);
    glLightiv(GL_LIGHT1, GL_POSITION, (GLint[]){1, 2, 3, 1});
    glLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, (GLfloat[]){1, 2, 3});
    GLint values[4] = {0};
    glGetLightiv(GL_LIGHT1, GL_SPOT_DIRECTION, values);
    assert_memory_equal(values, ((GLint[]){2, 4, 6, 0}), sizeof(values));
    glGetLightiv(GL_LIGHT1, GL_POSITION, values);
    assert_memory_equal(values, ((GLint[]){12, 4, 6, 1}), sizeof(values));
}

static void lights_through_the_normal_matrix(void **state)
{
    (void)state;
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (GLfloat[4]){0});
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (GLfloat[]){1, 1, 1, 1});
    glScalef(4, 4, 4);
    glRectf(-1, -1, 0, 1);
    glEnable(GL_RESCALE_NORMAL);
    glRectf(0, -1, 1, 1);
    assert_pixel_near(1, 1, 0x404040ff, 1);
    assert_pixel(TEST_SIZE - 1, 1, 0xffffffff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(multiplies_on_the_right),
        GL_TEST(makes_projections),
        GL_TEST(keeps_doubles),
        GL_TEST(stacks_have_their_stated_depth),
        GL_TEST(takes_planes_to_eye_space),
        GL_TEST(takes_lights_to_eye_space),
        GL_TEST(lights_through_the_normal_matrix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
