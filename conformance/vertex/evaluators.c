#include "vertex/scene.h"

static const GLfloat patch[] = {0, 0, 0, 0, 8, 0, 8, 0, 0, 8, 8, 0};

static void curve_follows_its_polynomial(UNUSED void **state)
{
    GLfloat values[8];
    use_pixel_grid();
    glMap1d(GL_MAP1_VERTEX_3, 2, 4, 3, 3, (GLdouble[]){0, 0, 0, 16, 32, 0, 32, 0, 0});
    glMap1f(GL_MAP1_COLOR_4, 2, 4, 4, 2, (GLfloat[]){0, 0, 0, 1, 1, 0, 0, 1});
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_MAP1_COLOR_4);
    glMapGrid1f(4, 2, 4);
    begin_feedback(GL_3D_COLOR, values, 8);
    glEvalMesh1(GL_POINT, 1, 1);
    assert_int_equal(glRenderMode(GL_RENDER), 8);
    assert_floats(values, GL_POINT_TOKEN, 8, 12, 0.5f, 0.25f, 0, 0, 1);
    glGetFloatv(GL_CURRENT_COLOR, values);
    assert_floats(values, 1, 1, 1, 1);
}

static void surface_has_automatic_normals(UNUSED void **state)
{
    use_pixel_grid();
    glNewList(1, GL_COMPILE);
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, patch);
    glMapGrid2f(3, 0, 1, 5, 0, 1);
    glEvalMesh2(GL_FILL, 0, 3, 0, 5);
    glEndList();

    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, (GLfloat[]){0, 1, 0, 1});
    glNormal3f(0, 0, -1);
    glCallList(1);
    assert_square(0, 0, GREEN);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, CLEAR), TEST_SIZE * TEST_SIZE - 64);
}

static void maps_read_back(UNUSED void **state)
{
    GLfloat values[12];
    glGetMapfv(GL_MAP2_NORMAL, GL_COEFF, values);
    assert_floats(values, 0, 0, 1);
    glMap2f(GL_MAP2_NORMAL, 1, 2, 3, 2, 3, 4, 6, 2, patch);
    glMap2f(GL_MAP2_NORMAL, 0, 1, 2, 2, 0, 1, 6, 2, patch);
    assert_gl_error(GL_INVALID_VALUE);
    glGetMapfv(GL_MAP2_NORMAL, GL_DOMAIN, values);
    assert_floats(values, 1, 2, 3, 4);
    glGetMapfv(GL_MAP2_NORMAL, GL_COEFF, values);
    assert_floats(values, 0, 0, 0, 8, 0, 0, 0, 8, 0, 8, 8, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(curve_follows_its_polynomial),
        GL_TEST(surface_has_automatic_normals),
        GL_TEST(maps_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
