#include <stdlib.h>

#include "vertex/scene.h"

static void inherits_and_leaves_current_values(UNUSED void **state)
{
    use_pixel_grid();
    glNewList(1, GL_COMPILE);
    glBegin(GL_QUADS);
    square_vertices(0, 0);
    glColor3f(0, 1, 0);
    square_vertices(8, 0);
    glEnd();
    square(16, 0);
    glColor3f(0, 0, 1);
    glEndList();
    assert_square(0, 0, CLEAR);

    glColor3f(1, 0, 0);
    glCallList(1);
    square(24, 0);
    assert_square(0, 0, RED);
    assert_square(8, 0, GREEN);
    assert_square(16, 0, GREEN);
    assert_square(24, 0, BLUE);
}

static void copies_arrays_when_compiled(UNUSED void **state)
{
    GLshort corners[] = {0, 0, 8, 0, 8, 8, 0, 8};
    GLubyte colors[] = {255, 0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0};
    use_pixel_grid();
    glVertexPointer(2, GL_SHORT, 0, corners);
    glColorPointer(3, GL_UNSIGNED_BYTE, 0, colors);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glNewList(1, GL_COMPILE);
    glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2, 0, 2, 3});
    glDrawArrays(GL_QUADS, 0, -1);
    glEndList();
    assert_no_gl_error();

    corners[0] = colors[1] = 50;
    glCallList(1);
    assert_gl_error(GL_INVALID_VALUE);
    assert_square(0, 0, RED);
}

/* A seeded sequence of calls, well-formed or not, that is the same each time for a seed. */
static void random_calls(unsigned *seed, int count)
{
    for (int i = 0; i < count; i++) {
        int kind = rand_r(seed) % 32;
        GLfloat a = (GLfloat)(rand_r(seed) % 4) / 4, b = (GLfloat)(rand_r(seed) % 4) / 4;
        if (kind < 4)
            glBegin(rand_r(seed) % (GL_POLYGON + 2));
        else if (kind < 8)
            glEnd();
        else if (kind < 10)
            glColor3f(a, b, 1);
        else if (kind < 11)
            glTexCoord2f(a, b);
        else if (kind < 12)
            glMaterialfv(GL_FRONT, GL_EMISSION, (GLfloat[]){a, b, 0, 1});
        else if (kind < 13)
            glRectf(a, b, -0.5f, -0.5f);
        else if (kind < 14)
            glPassThrough(a);
        else
            glVertex2f(a, b);
    }
}

enum { OUTCOME_SIZE = 8192 };

struct outcome {
    GLfloat feedback[OUTCOME_SIZE], color[4], emission[4];
    GLenum error;
};

/* The calls run in three parts; with a `mode`, the middle one is a list. */
static void run_calls(unsigned seed, GLenum mode, struct outcome *outcome)
{
    glPushAttrib(GL_CURRENT_BIT | GL_LIGHTING_BIT);
    if (seed % 2) {
        glEnable(GL_LIGHTING);
        glEnable(GL_COLOR_MATERIAL);
    }
    unsigned list_seed = seed + 1000000;
    if (mode) {
        glNewList(1, mode);
        random_calls(&list_seed, 80);
        glEndList();
    }
    begin_feedback(GL_3D_COLOR_TEXTURE, outcome->feedback, OUTCOME_SIZE);
    random_calls(&seed, 10);
    if (mode)
        glCallList(1);
    else
        random_calls(&list_seed, 80);
    random_calls(&seed, 10);
    glEnd();
    outcome->error = glGetError();
    assert_true(glRenderMode(GL_RENDER) >= 0);
    glGetFloatv(GL_CURRENT_COLOR, outcome->color);
    glGetMaterialfv(GL_FRONT, GL_EMISSION, outcome->emission);
    glPopAttrib();
}

static void means_the_same_as_its_calls(UNUSED void **state)
{
    for (unsigned seed = 0; seed < 3000; seed++) {
        struct outcome *outcomes = calloc(2, sizeof(*outcomes));
        run_calls(seed, GL_NONE, &outcomes[0]);
        run_calls(seed, GL_COMPILE, &outcomes[1]);
        assert_memory_equal(&outcomes[0], &outcomes[1], sizeof(*outcomes));
        free(outcomes);
    }
}

/* Each square has a colour of its own, and is drawn many times over, so that most vertices are equal. */
static void equal_vertices_may_be_shared(UNUSED void **state)
{
    use_pixel_grid();
    glNewList(1, GL_COMPILE);
    glBegin(GL_QUADS);
    for (int i = 0; i < 200; i++) {
        glColor3ub(i % 2 ? 255 : 0, i % 2 ? 0 : 255, 0);
        square_vertices((float)(i % 8) * 8, 0);
    }
    glEnd();
    glEndList();

    glCallList(1);
    glTranslatef(0, 8, 0);
    glBegin(GL_QUADS);
    glCallList(1);
    assert_gl_error(GL_INVALID_OPERATION);
    for (int i = 0; i < 8; i++)
        assert_rect(8 * i, 0, 8, 16, i % 2 ? RED : GREEN);
}

static void compile_and_execute_draws_once(UNUSED void **state)
{
    GLfloat values[8];
    begin_feedback(GL_2D, values, 8);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glBegin(GL_POINTS);
    glVertex2f(0, 0);
    glEnd();
    glEndList();
    assert_int_equal(glRenderMode(GL_FEEDBACK), 3);
    glCallList(1);
    assert_int_equal(glRenderMode(GL_RENDER), 3);
}

static void outlives_its_name_while_queued(UNUSED void **state)
{
    use_pixel_grid();
    glNewList(1, GL_COMPILE);
    square(0, 0);
    glEndList();
    glCallList(1);
    glDeleteLists(1, 1);
    assert_square(0, 0, WHITE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(inherits_and_leaves_current_values), GL_TEST(copies_arrays_when_compiled),
        GL_TEST(means_the_same_as_its_calls),        GL_TEST(equal_vertices_may_be_shared),
        GL_TEST(compile_and_execute_draws_once),     GL_TEST(outlives_its_name_while_queued),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
