/* Display lists. */
#include "state/get.h"

static double position(void)
{
    return get_element(GL_MODELVIEW_MATRIX, 12);
}

static void define_step(GLuint name, double distance)
{
    glNewList(name, GL_COMPILE);
    glTranslated(distance, 0, 0);
    glEndList();
}

static void compiles_or_also_executes(void **state)
{
    (void)state;
    define_step(1, 1);
    assert_near(position(), 0);

    glNewList(2, GL_COMPILE_AND_EXECUTE);
    glCallList(1);
    glTranslatef(10, 0, 0);
    assert_int_equal(get_integer(GL_LIST_INDEX), 2);
    assert_int_equal(get_integer(GL_LIST_MODE), GL_COMPILE_AND_EXECUTE);
    glEndList();
    assert_near(position(), 11);

    define_step(1, 100);
    glCallList(2);
    assert_near(position(), 121);
}

static void replaces_a_list_only_at_its_end(void **state)
{
    (void)state;
    define_step(1, 1);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glCallList(1);
    glEndList();
    assert_near(position(), 1);
}

static void copies_arrays(void **state)
{
    (void)state;
    GLfloat color[4] = {0.25f, 0.5f, 0.75f, 1};
    GLubyte stipple[128] = {0x12}, returned[128];
    glNewList(1, GL_COMPILE);
    glFogfv(GL_FOG_COLOR, color);
    glPolygonStipple(stipple);
    glEndList();
    color[2] = 0;
    stipple[0] = 0;
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glCallList(1);
    assert_near(get_element(GL_FOG_COLOR, 2), 0.75);
    glGetPolygonStipple(returned);
    assert_int_equal(returned[0], 0x12);
}

static void raises_errors_when_executed(void **state)
{
    (void)state;
    glNewList(1, GL_COMPILE);
    glLightfv(GL_LIGHT0, GL_FOG, (GLfloat[]){1});
    glCallLists(-1, GL_BYTE, "");
    glTranslatef(1, 0, 0);
    glEndList();
    assert_no_gl_error();
    glCallList(1);
    assert_gl_error(GL_INVALID_ENUM);
    assert_near(position(), 1);

    define_step(2, 1);
    glBegin(GL_POINTS);
    glCallList(2);
    glEnd();
    assert_gl_error(GL_INVALID_OPERATION);
    assert_near(position(), 1);
}

static void refuses_wrong_brackets(void **state)
{
    (void)state;
    glEndList();
    assert_gl_error(GL_INVALID_OPERATION);
    glNewList(0, GL_COMPILE);
    assert_gl_error(GL_INVALID_VALUE);
    glNewList(1, GL_FOG);
    assert_gl_error(GL_INVALID_ENUM);
    glNewList(1, GL_COMPILE);
    glNewList(2, GL_COMPILE);
    assert_gl_error(GL_INVALID_OPERATION);
    /* The context is destroyed with the list still open. */
}

static void calls_names_of_every_type(void **state)
{
    (void)state;
    define_step(0x100, 1);
    define_step(0x203, 10);
    glListBase(0x101);
    glCallLists(1, GL_BYTE, (GLbyte[]){-1});
    glCallLists(2, GL_SHORT, (GLshort[]){-1, 0x102});
    glCallLists(1, GL_FLOAT, (GLfloat[]){258.5f});
    glCallLists(1, GL_2_BYTES, "\1\2");
    glCallLists(2, GL_3_BYTES, "\0\1\2\0\1\2");
    assert_near(position(), 52);
}

static void stops_at_the_nesting_limit(void **state)
{
    (void)state;
    glNewList(1, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glCallList(1);
    glEndList();
    glCallList(1);
    assert_near(position(), get_integer(GL_MAX_LIST_NESTING));

    glNewList(2, GL_COMPILE);
    glCallList(2);
    glCallList(2);
    glEndList();
    glCallList(2);
    glCallList(1);
    assert_near(position(), 2 * get_integer(GL_MAX_LIST_NESTING));
}

static void manages_names(void **state)
{
    (void)state;
    define_step(3, 1);
    GLuint first = glGenLists(1000);
    assert_true(first > 3 && glIsList(first) && glIsList(first + 999) && !glIsList(first + 1000));
    glDeleteLists(first + 1, 2);
    assert_true(glIsList(first) && !glIsList(first + 2) && glIsList(first + 3));
    glDeleteLists(4, INT32_MAX);
    for (GLuint i = 0; i < 1000; i++)
        assert_false(glIsList(first + i));
    assert_true(glIsList(3));
    assert_int_equal(glGenLists(0), 0);
    assert_no_gl_error();
    assert_int_equal(glGenLists(INT32_MAX), 0);
    assert_gl_error(GL_OUT_OF_MEMORY);
}

static void holds_many_commands(void **state)
{
    (void)state;
    glNewList(1, GL_COMPILE);
    for (int i = 0; i < 100000; i++)
        glTranslatef(1, 0, 0);
    glEndList();
    glCallList(1);
    assert_near(position(), 100000);
}

static void outlives_the_context_that_made_it(void **state)
{
    struct test_context *other = test_context_open((struct test_options){.share = *state});
    glNewList(1, GL_COMPILE);
    glColor3f(0, 1, 0);
    glRectf(-1, -1, 1, 1);
    glEndList();
    test_context_close(other);
    test_context_bind(*state);
    glCallList(1);
    glDeleteLists(1, 1);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0x00ff00ff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(compiles_or_also_executes),
        GL_TEST(replaces_a_list_only_at_its_end),
        GL_TEST(copies_arrays),
        GL_TEST(raises_errors_when_executed),
        GL_TEST(refuses_wrong_brackets),
        GL_TEST(calls_names_of_every_type),
        GL_TEST(stops_at_the_nesting_limit),
        GL_TEST(manages_names),
        GL_TEST(holds_many_commands),
        GL_TEST(outlives_the_context_that_made_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
