#include <stdlib.h>

#include "vertex/scene.h"

static void pairs_keep_their_own_colours(UNUSED void **state)
{
    use_pixel_grid();
    square(0, 0);
    glColor3f(1, 0, 0);
    square(8, 0);
    glColor3ub(0, 255, 0);
    glRecti(16, 0, 24, 8);
    glColor3f(0, 0, 1);
    assert_square(0, 0, WHITE);
    assert_square(8, 0, RED);
    assert_square(16, 0, GREEN);
    square(24, 0);
    assert_square(24, 0, BLUE);
}

static void leftover_vertices_join_no_later_primitive(UNUSED void **state)
{
    use_pixel_grid();
    glBegin(GL_QUADS);
    square_vertices(0, 0);
    glVertex2f(60, 60);
    glEnd();
    square(8, 0);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, WHITE), 128);
}

static void attribute_appears_within_a_primitive(UNUSED void **state)
{
    GLfloat values[32];
    use_pixel_grid();
    glColor3f(1, 0, 0);
    begin_feedback(GL_3D_COLOR_TEXTURE, values, 32);
    glBegin(GL_LINES);
    glVertex2f(1, 2);
    glTexCoord2f(5, 6);
    glColor3f(0, 1, 0);
    glVertex4f(6, 8, 0, 2);
    glEnd();
    assert_int_equal(glRenderMode(GL_RENDER), 23);
    assert_floats(values, GL_LINE_RESET_TOKEN, 1, 2, 0.5f, 1, 0, 0, 1, 0, 0, 0, 1, 3, 4, 0.5f, 0, 1, 0, 1, 5,
                  6, 0, 1);
}

static void materials_change_within_a_primitive(UNUSED void **state)
{
    use_pixel_grid();
    glEnable(GL_LIGHTING);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (GLfloat[]){0, 0, 0, 1});
    glMaterialfv(GL_FRONT, GL_EMISSION, (GLfloat[]){1, 0, 0, 1});
    square(0, 0);
    glBegin(GL_QUADS);
    glMaterialfv(GL_FRONT, GL_EMISSION, (GLfloat[]){0, 1, 0, 1});
    square_vertices(8, 0);
    glMaterialfv(GL_FRONT_AND_BACK, GL_EMISSION, (GLfloat[]){0, 0, 1, 1});
    square_vertices(16, 0);
    glEnd();
    assert_square(0, 0, RED);
    assert_square(8, 0, GREEN);
    assert_square(16, 0, BLUE);
    square(24, 0);
    assert_square(24, 0, BLUE);
}

/* Far more vertices than fit in the stream at once, with attributes that join late. */
enum { LONG_COUNT = 40002, FEEDBACK_SIZE = LONG_COUNT * 24 };

static void long_primitives_match_arrays(UNUSED void **state)
{
    GLfloat(*vertices)[6] = malloc(LONG_COUNT * sizeof(*vertices));
    GLfloat *expected = malloc(FEEDBACK_SIZE * sizeof(GLfloat)),
            *got = malloc(FEEDBACK_SIZE * sizeof(GLfloat));
    for (int i = 0; i < LONG_COUNT; i++) {
        for (int k = 0; k < 6; k++)
            vertices[i][k] = k >= 3 && i < 15000 ? 1 : (float)(i * (k + 3) % (97 + k)) / 128;
    }
    glVertexPointer(3, GL_FLOAT, sizeof(*vertices), vertices);
    glColorPointer(3, GL_FLOAT, sizeof(*vertices), &vertices[0][3]);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);

    for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; mode++) {
        begin_feedback(GL_3D_COLOR, expected, FEEDBACK_SIZE);
        glDrawArrays(mode, 0, LONG_COUNT);
        GLint count = glRenderMode(GL_RENDER);
        assert_true(count > LONG_COUNT);

        begin_feedback(GL_3D_COLOR, got, FEEDBACK_SIZE);
        glBegin(mode);
        for (int i = 0; i < LONG_COUNT; i++)
            glArrayElement(i);
        glEnd();
        assert_int_equal(glRenderMode(GL_RENDER), count);
        assert_memory_equal(got, expected, count * sizeof(GLfloat));
    }
    free(got);
    free(expected);
    free(vertices);
}

/* Many times what the stream holds, with attributes that join while it is nearly full. */
static void the_stream_overwrites_no_queued_vertex(UNUSED void **state)
{
    use_pixel_grid();
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    for (int i = 0; i < 51 * TEST_SIZE * TEST_SIZE; i++) {
        glColor4ub(1, i / 4096 % 2, 2, 5);
        if (i % 7001 == 0)
            glMultiTexCoord1i(GL_TEXTURE0 + i % 8, i);
        glBegin(GL_POINTS);
        glVertex2i(i % TEST_SIZE, i / TEST_SIZE % TEST_SIZE);
        glEnd();
    }
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0x331966ffu);
}

static void misplaced_calls_are_errors(UNUSED void **state)
{
    glEnd();
    assert_gl_error(GL_INVALID_OPERATION);
    glBegin(GL_POLYGON + 1);
    assert_gl_error(GL_INVALID_ENUM);
    glVertexAttrib1f(get_integer(GL_MAX_VERTEX_ATTRIBS), 0);
    assert_gl_error(GL_INVALID_VALUE);

    use_pixel_grid();
    glBegin(GL_QUADS);
    glBegin(GL_POINTS);
    glRectf(8, 0, 16, 8);
    square_vertices(0, 0);
    glEnd();
    assert_gl_error(GL_INVALID_OPERATION);
    assert_square(0, 0, WHITE);
    assert_square(8, 0, CLEAR);
}

static void begin_needs_a_complete_framebuffer(UNUSED void **state)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBegin(GL_POINTS);
    assert_gl_error(GL_INVALID_FRAMEBUFFER_OPERATION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(pairs_keep_their_own_colours),         GL_TEST(leftover_vertices_join_no_later_primitive),
        GL_TEST(attribute_appears_within_a_primitive), GL_TEST(materials_change_within_a_primitive),
        GL_TEST(long_primitives_match_arrays),         GL_TEST(the_stream_overwrites_no_queued_vertex),
        GL21_TEST(misplaced_calls_are_errors),         GL_TEST(begin_needs_a_complete_framebuffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
