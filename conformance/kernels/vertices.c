/* Vertex fetch and lighting, seen through feedback mode. */
#include <math.h>

#include "support/guard.h"
#include "support/harness.h"

/* Where the parts of a point lie in a buffer of GL_3D_COLOR_TEXTURE. */
enum { COLOR = 4, TEXCOORD = 8, POINT_FLOATS = 12 };

static float feedback[POINT_FLOATS];

static void feed_back_point(void)
{
    static const float origin[3];
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(3, GL_FLOAT, 0, origin);
    glFeedbackBuffer(POINT_FLOATS, GL_3D_COLOR_TEXTURE, feedback);
    glRenderMode(GL_FEEDBACK);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_int_equal(glRenderMode(GL_RENDER), POINT_FLOATS);
}

static void check_vector(int first, const float expected[4], float tolerance)
{
    for (int i = 0; i < 4; i++)
        if (feedback[first + i] != expected[i] && !(fabsf(feedback[first + i] - expected[i]) <= tolerance))
            fail_msg("component %d is %.9g, not %.9g", i, feedback[first + i], expected[i]);
}

/* Each element lies right before a page that cannot be read. */
static void every_type_is_fetched_from_its_own_bytes(UNUSED void **state)
{
    const struct {
        GLenum type;
        GLint size;
        GLboolean normalized;
        size_t bytes;
        const void *data;
        float expected[4];
    } cases[] = {
        {GL_BYTE, 3, false, 3, (GLbyte[]){-128, 5, 127}, {-128, 5, 127, 1}},
        {GL_BYTE, 2, true, 2, (GLbyte[]){-128, 127}, {-1, 1, 0, 1}},
        {GL_UNSIGNED_BYTE, 1, true, 1, (GLubyte[]){255}, {1, 0, 0, 1}},
        {GL_UNSIGNED_BYTE, GL_BGRA, true, 4, (GLubyte[]){255, 0, 0, 0}, {0, 0, 1, 0}},
        {GL_SHORT, 3, false, 6, (GLshort[]){-300, 2, 32767}, {-300, 2, 32767, 1}},
        {GL_SHORT, 1, true, 2, (GLshort[]){-32768}, {-1, 0, 0, 1}},
        {GL_UNSIGNED_SHORT, 2, true, 4, (GLushort[]){0, 65535}, {0, 1, 0, 1}},
        {GL_INT, 2, true, 8, (GLint[]){INT32_MIN, INT32_MAX}, {-1, 1, 0, 1}},
        {GL_UNSIGNED_INT, 1, false, 4, (GLuint[]){0xf0000000}, {0xf0000000, 0, 0, 1}},
        {GL_HALF_FLOAT, 3, false, 6, (GLushort[]){0x3c00, 0xc100, 0x0001}, {1, -2.5f, 0x1p-24f, 1}},
        {GL_FIXED, 1, false, 4, (GLint[]){-0x18000}, {-1.5f, 0, 0, 1}},
        {GL_DOUBLE, 4, false, 32, (double[]){0.1, -1e300, 1e-300, 0}, {0.1f, -INFINITY, 0, 0}},
        {GL_DOUBLE, 3, false, 24, (double[]){1 + 0x1p-24, 1 + 0x3p-24, 2 - 0x1p-30}, {1, 1 + 0x1p-22f, 2, 1}},
    };
    GLuint program =
        build_program("attribute vec4 a; void main() { gl_Position = gl_Vertex; gl_TexCoord[0] = a; }", NULL);
    GLuint attribute = glGetAttribLocation(program, "a");
    glEnableVertexAttribArray(attribute);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        void *element = memcpy(guarded_alloc(cases[i].bytes), cases[i].data, cases[i].bytes);
        glVertexAttribPointer(attribute, cases[i].size, cases[i].type, cases[i].normalized, 0, element);
        feed_back_point();
        check_vector(TEXCOORD, cases[i].expected, 0);
        guarded_free(element, cases[i].bytes);
    }
}

static void an_array_that_nothing_needs_is_not_read(UNUSED void **state)
{
    glEnableClientState(GL_NORMAL_ARRAY);
    glNormalPointer(GL_FLOAT, 0, (const void *)16);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_SHORT, 0, (GLshort[]){-1, -1, 3, -1, -1, 3});
    glDrawArrays(GL_TRIANGLES, 0, 3);
    assert_pixel(5, 5, 0xffffffff);
}

static void a_spotlight_follows_the_lighting_equation(UNUSED void **state)
{
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightfv(GL_LIGHT0, GL_POSITION, (float[]){0, 6, 8, 2});
    glLightfv(GL_LIGHT0, GL_AMBIENT, (float[]){1, 1, 1, 1});
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, (float[]){0, 0, -3});
    glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 1.5f);
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 37);
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.1f);
    glLightf(GL_LIGHT0, GL_QUADRATIC_ATTENUATION, 0.02f);
    glMaterialfv(GL_FRONT, GL_AMBIENT, (float[]){1, 0, 0, 1});
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (float[]){0, 1, 0, 0.25f});
    glMaterialfv(GL_FRONT, GL_SPECULAR, (float[]){0, 0, 1, 1});
    glMaterialf(GL_FRONT, GL_SHININESS, 7);

    /* The light is 5 away along (0, 0.6, 0.8), and the half vector is (0, 1, 3) / sqrt(10). */
    float strength = powf(0.8f, 1.5f) / 2;
    feed_back_point();
    check_vector(COLOR, (float[]){0.2f + strength, 0.8f * strength, powf(0.9f, 3.5f) * strength, 0.25f},
                 1e-4f);

    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 36);
    feed_back_point();
    check_vector(COLOR, (float[]){0.2f, 0, 0, 0.25f}, 1e-6f);
}

static void the_back_material_alone_may_follow_the_color(UNUSED void **state)
{
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    glColorMaterial(GL_BACK, GL_AMBIENT_AND_DIFFUSE);
    glEnable(GL_COLOR_MATERIAL);
    glNormal3f(0, 0, -0.6f);
    glColor3f(1, 0, 0);
    glRectf(-1, -1, 0, 1);
    glRectf(1, -1, 0, 1);
    assert_pixel(5, 5, 0x0a0a0aff);
    assert_pixel(60, 5, 0xcc0000ff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(every_type_is_fetched_from_its_own_bytes),
        GL_TEST(an_array_that_nothing_needs_is_not_read),
        GL_TEST(the_back_material_alone_may_follow_the_color),
        GL_TEST(a_spotlight_follows_the_lighting_equation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
