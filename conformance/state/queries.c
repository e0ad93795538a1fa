/* glGet*, glEnable and the strings. */
#include <stdio.h>
#include <string.h>

#include "state/get.h"

static void starts_with_the_specified_state(void **state)
{
    (void)state;
    static const struct {
        GLenum pname;
        int count;
        double values[4];
    } initial[] = {
        {GL_VIEWPORT, 4, {0, 0, TEST_SIZE, TEST_SIZE}},
        {GL_SCISSOR_BOX, 4, {0, 0, TEST_SIZE, TEST_SIZE}},
        {GL_DEPTH_RANGE, 2, {0, 1}},
        {GL_MATRIX_MODE, 1, {GL_MODELVIEW}},
        {GL_TEXTURE_STACK_DEPTH, 1, {1}},
        {GL_CLIP_DEPTH_MODE, 1, {GL_NEGATIVE_ONE_TO_ONE}},
        {GL_LIGHT_MODEL_AMBIENT, 4, {0.2, 0.2, 0.2, 1}},
        {GL_COLOR_MATERIAL_PARAMETER, 1, {GL_AMBIENT_AND_DIFFUSE}},
        {GL_FOG_MODE, 1, {GL_EXP}},
        {GL_POINT_DISTANCE_ATTENUATION, 3, {1, 0, 0}},
        {GL_POINT_SPRITE_COORD_ORIGIN, 1, {GL_UPPER_LEFT}},
        {GL_LINE_STIPPLE_PATTERN, 1, {0xffff}},
        {GL_POLYGON_MODE, 2, {GL_FILL, GL_FILL}},
        {GL_STENCIL_BACK_FUNC, 1, {GL_ALWAYS}},
        {GL_DEPTH_FUNC, 1, {GL_LESS}},
        {GL_BLEND_DST_ALPHA, 1, {GL_ZERO}},
        {GL_COLOR_WRITEMASK, 4, {1, 1, 1, 1}},
        {GL_FOG_HINT, 1, {GL_DONT_CARE}},
        {GL_DITHER, 1, {1}},
        {GL_MULTISAMPLE, 1, {1}},
        {GL_LIGHTING, 1, {0}},
    };
    for (size_t i = 0; i < sizeof(initial) / sizeof(initial[0]); i++) {
        GLdouble values[5] = {-7, -7, -7, -7, -7};
        glGetDoublev(initial[i].pname, values);
        for (int k = 0; k < initial[i].count; k++)
            assert_near(values[k], initial[i].values[k]);
        assert_near(values[initial[i].count], -7);
    }
}

static void converts_between_types(void **state)
{
    (void)state;
    glLineWidth(2.6f);
    assert_int_equal(get_integer(GL_LINE_WIDTH), 3);
    glLineWidth(1e20f);
    assert_int_equal(get_integer(GL_LINE_WIDTH), INT32_MAX);
    glPolygonOffset(-2.6f, NAN);
    assert_int_equal(get_integer(GL_POLYGON_OFFSET_FACTOR), -3);
    assert_int_equal(get_integer(GL_POLYGON_OFFSET_UNITS), 0);
    assert_int_equal(get_integer(GL_STENCIL_WRITEMASK), -1);

    GLint color[4];
    glBlendColor(1, 0, 0.5f, 0);
    glGetIntegerv(GL_BLEND_COLOR, color);
    assert_memory_equal(color, ((GLint[]){INT32_MAX, 0, INT32_MAX / 2, 0}), sizeof(color));
    GLboolean flags[4];
    glGetBooleanv(GL_BLEND_COLOR, flags);
    assert_memory_equal(flags, ((GLboolean[]){1, 0, 1, 0}), sizeof(flags));
}

static void clamps_what_the_specification_clamps(void **state)
{
    (void)state;
    glDepthRange(2, -1);
    assert_near(get_element(GL_DEPTH_RANGE, 0), 1);
    assert_near(get_element(GL_DEPTH_RANGE, 1), 0);
    glViewport(-5, 0, INT32_MAX, 1);
    assert_near(get_element(GL_VIEWPORT, 0), -5);
    assert_near(get_element(GL_VIEWPORT, 2), get_integer(GL_MAX_VIEWPORT_DIMS));
    glStencilFunc(GL_LESS, 1000, 1);
    assert_int_equal(get_integer(GL_STENCIL_REF), 255);
    glLineStipple(1000, 1);
    assert_int_equal(get_integer(GL_LINE_STIPPLE_REPEAT), 256);
}

static void keeps_capabilities_for_each_texture_unit(void **state)
{
    (void)state;
    glActiveTexture(GL_TEXTURE3);
    glEnable(GL_TEXTURE_2D);
    assert_true(glIsEnabled(GL_TEXTURE_2D));
    glActiveTexture(GL_TEXTURE0);
    assert_false(get_integer(GL_TEXTURE_2D));

    glActiveTexture(GL_TEXTURE0 + get_integer(GL_MAX_TEXTURE_COORDS));
    glEnable(GL_TEXTURE_GEN_S);
    assert_gl_error(GL_INVALID_OPERATION);
    get_integer(GL_TEXTURE_MATRIX);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void enables_arrays_as_ext_vertex_array_does(void **state)
{
    (void)state;
    glEnable(GL_NORMAL_ARRAY);
    assert_true(glIsEnabled(GL_NORMAL_ARRAY));
    glDisable(GL_NORMAL_ARRAY);
    assert_false(glIsEnabled(GL_NORMAL_ARRAY));
}

static void keeps_both_kinds_of_back_face_stencil(void **state)
{
    (void)state;
    glStencilFunc(GL_LESS, 1, 3);
    glActiveStencilFaceEXT(GL_BACK);
    glStencilFunc(GL_GREATER, 2, 3);
    assert_int_equal(get_integer(GL_STENCIL_FUNC), GL_GREATER);
    assert_int_equal(get_integer(GL_STENCIL_BACK_FUNC), GL_LESS);
    glActiveStencilFaceEXT(GL_FRONT);
    assert_int_equal(get_integer(GL_STENCIL_FUNC), GL_LESS);
}

static float material_red(GLenum face, GLenum pname)
{
    GLfloat values[4];
    glGetMaterialfv(face, pname, values);
    return values[0];
}

static void materials_follow_the_colour(void **state)
{
    (void)state;
    glColorMaterial(GL_FRONT, GL_DIFFUSE);
    glEnable(GL_COLOR_MATERIAL);
    glColor3f(0.25f, 0, 0);
    glMaterialfv(GL_FRONT_AND_BACK, GL_DIFFUSE, (GLfloat[]){0.5f, 0, 0, 1});
    assert_near(material_red(GL_FRONT, GL_DIFFUSE), 0.25);
    assert_near(material_red(GL_BACK, GL_DIFFUSE), 0.5);

    glColor3f(0.125f, 0, 0);
    glColorMaterial(GL_FRONT, GL_EMISSION);
    glColor3f(0.75f, 0, 0);
    glDisable(GL_COLOR_MATERIAL);
    glColor3f(1, 0, 0);
    assert_near(material_red(GL_FRONT, GL_DIFFUSE), 0.125);
    assert_near(material_red(GL_FRONT, GL_EMISSION), 0.75);
}

static void returns_the_polygon_stipple(void **state)
{
    (void)state;
    GLubyte given[128], returned[128];
    for (int i = 0; i < 128; i++)
        given[i] = (GLubyte)(i * 37);
    glPolygonStipple(given);
    glGetPolygonStipple(returned);
    assert_memory_equal(given, returned, sizeof(given));
}

static bool string_has(GLenum name, const char *text)
{
    return strstr((const char *)glGetString(name), text);
}

static void describes_itself(void **state)
{
    (void)state;
    assert_true(string_has(GL_VERSION, " (Compatibility Profile) Tessera "));
    assert_true(string_has(GL_RENDERER, " thread"));
    assert_true(string_has(GL_EXTENSIONS, "GL_ARB_clip_control "));
    assert_false(string_has(GL_EXTENSIONS, "GL_OES_depth24"));
}

static void es_has_only_its_own_state(void **state)
{
    (void)state;
    assert_memory_equal(glGetString(GL_VERSION), "OpenGL ES 2.0 Tessera ", 22);
    assert_true(string_has(GL_EXTENSIONS, "GL_KHR_debug "));
    assert_false(string_has(GL_EXTENSIONS, "GL_ARB_"));
    assert_int_equal(get_integer(GL_DEPTH_FUNC), GL_LESS);
    assert_int_equal(get_integer(GL_SHADE_MODEL), -12345);
    assert_gl_error(GL_INVALID_ENUM);
    glEnable(GL_LIGHTING);
    assert_gl_error(GL_INVALID_ENUM);
    glPushMatrix();
    assert_gl_error(GL_INVALID_OPERATION);
}

static void every_language_that_is_listed_compiles(void **state)
{
    (void)state;
    GLint count = 0;
    glGetIntegerv(GL_NUM_SHADING_LANGUAGE_VERSIONS, &count);
    assert_int_equal(count, 27);
    for (GLint i = 0; i < count; i++) {
        const char *name = (const char *)glGetStringi(GL_SHADING_LANGUAGE_VERSION, i);
        char text[64];
        snprintf(text, sizeof(text), "%s%s\nvoid main() {}", *name ? "#version " : "", name);
        build_shader(GL_VERTEX_SHADER, text);
    }
    assert_null(glGetStringi(GL_SHADING_LANGUAGE_VERSION, count));
    assert_gl_error(GL_INVALID_VALUE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(every_language_that_is_listed_compiles),
        GL_TEST(starts_with_the_specified_state),
        GL_TEST(converts_between_types),
        GL_TEST(clamps_what_the_specification_clamps),
        GL_TEST(keeps_capabilities_for_each_texture_unit),
        GL_TEST(enables_arrays_as_ext_vertex_array_does),
        GL_TEST(keeps_both_kinds_of_back_face_stencil),
        GL_TEST(materials_follow_the_colour),
        GL_TEST(returns_the_polygon_stipple),
        GL_TEST(describes_itself),
        GLES2_TEST(es_has_only_its_own_state),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
