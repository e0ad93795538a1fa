#include "vertex/scene.h"

static void raster_position_is_lit_and_clipped(UNUSED void **state)
{
    GLfloat values[4];
    use_pixel_grid();
    glEnable(GL_LIGHTING);
    glMaterialfv(GL_FRONT, GL_EMISSION, (GLfloat[]){0.5f, 0, 0, 1});
    glTexCoord2f(2, 3);
    glRasterPos2i(3, 4);
    glGetFloatv(GL_CURRENT_RASTER_POSITION, values);
    assert_floats(values, 3, 4, 0.5f, 1);
    glGetFloatv(GL_CURRENT_RASTER_COLOR, values);
    assert_floats(values, 0.54f, 0.04f, 0.04f, 1);
    glGetFloatv(GL_CURRENT_RASTER_TEXTURE_COORDS, values);
    assert_floats(values, 2, 3, 0, 1);
    glGetFloatv(GL_CURRENT_RASTER_DISTANCE, values);
    assert_floats(values, 5);

    glPushAttrib(GL_CURRENT_BIT);
    glRasterPos2i(-1, 4);
    assert_false(get_integer(GL_CURRENT_RASTER_POSITION_VALID));
    glPopAttrib();
    assert_true(get_integer(GL_CURRENT_RASTER_POSITION_VALID));
}

static void window_position_takes_the_depth_range(UNUSED void **state)
{
    GLfloat values[4];
    glDepthRange(0.25, 0.75);
    glWindowPos3f(-5, 7, 2);
    glGetFloatv(GL_CURRENT_RASTER_POSITION, values);
    assert_floats(values, -5, 7, 0.75f, 1);
}

static void feedback_reports_tokens_in_order(UNUSED void **state)
{
    GLfloat values[16] = {0};
    use_pixel_grid();
    glRasterPos2i(5, 6);
    begin_feedback(GL_2D, values, 15);
    glBegin(GL_LINE_STRIP);
    glVertex2i(1, 1);
    glVertex2i(2, 1);
    glVertex2i(2, 99);
    glEnd();
    glPassThrough(7);
    glBitmap(0, 0, 0, 0, 1, 0, NULL);
    assert_int_equal(glRenderMode(GL_FEEDBACK), 15);
    assert_floats(values, GL_LINE_RESET_TOKEN, 1, 1, 2, 1, GL_LINE_TOKEN, 2, 1, 2, TEST_SIZE,
                  GL_PASS_THROUGH_TOKEN, 7, GL_BITMAP_TOKEN, 5, 6);

    square(0, 0);
    square(0, 0);
    assert_int_equal(glRenderMode(GL_RENDER), -1);
    assert_floats(&values[15], 0);
    assert_square(0, 0, CLEAR);
}

static void selection_records_hits(UNUSED void **state)
{
    GLuint words[16];
    use_pixel_grid();
    glSelectBuffer(16, words);
    glRenderMode(GL_SELECT);
    glPushName(1);
    square(100, 0);
    glPushName(2);
    glBegin(GL_LINES);
    glVertex3f(1, 1, 1);
    glVertex3f(2, 2, -3);
    glEnd();
    glLoadName(3);
    assert_int_equal(glRenderMode(GL_RENDER), 1);
    assert_memory_equal(words, ((GLuint[]){2, 0, 0xffffffff, 1, 2}), 5 * sizeof(GLuint));

    glRenderMode(GL_SELECT);
    glPopName();
    assert_gl_error(GL_STACK_UNDERFLOW);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(raster_position_is_lit_and_clipped),
        GL_TEST(window_position_takes_the_depth_range),
        GL_TEST(feedback_reports_tokens_in_order),
        GL_TEST(selection_records_hits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
