/* What geometry shaders draw. */
#include <stdlib.h>

#include "geometry/scene.h"

static const char plain_vertex[] =
    GLSL("void main() { gl_ClipVertex = gl_Position = ftransform(); gl_FrontColor = gl_Color; }");
static const char no_vertex[] = GLSL("void main() {}");
static const char passing[] = GLSL("layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;"
                                   "void main() { for (int i = 0; i < 3; i++) {"
                                   "    gl_Position = gl_in[i].gl_Position;"
                                   "    gl_ClipVertex = gl_in[i].gl_ClipVertex;"
                                   "    gl_FrontColor = gl_in[i].gl_FrontColor;"
                                   "    EmitVertex(); } }");

/* Invocation i draws i % 11 points in row i, of which the first 8 fit, so the lanes soon part. */
static void each_invocation_emits_its_own_number(void **state)
{
    (void)state;
    use_geometry_program(no_vertex,
                         GLSL("layout(points) in; layout(points, max_vertices = 8) out;"
                              "void main() { for (int x = 0; x < gl_PrimitiveIDIn % 11; x++) {"
                              "    gl_Position = vec4((vec2(x, gl_PrimitiveIDIn) + 0.5) / 32.0 - 1.0, 0, 1);"
                              "    gl_PrimitiveID = x + 1;"
                              "    EmitVertex(); } }"),
                         GLSL("void main() { gl_FragColor = vec4(0, 0, 0, gl_PrimitiveID) / 255.0; }"), NULL);
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArrays(GL_POINTS, 0, 61);
    for (int y = 0; y < TEST_SIZE; y++) {
        for (int x = 0; x < 12; x++)
            assert_pixel(x, y, y < 61 && x < y % 11 && x < 8 ? x + 1 : 0);
    }
}

/* Each quad covers the columns from its own on, so a column shows the last one that reached it. */
static void primitives_keep_their_order(void **state)
{
    (void)state;
    use_geometry_program(
        no_vertex,
        GLSL("layout(points) in; layout(triangle_strip, max_vertices = 64) out;"
             "void corner(float x, float y, int n) {"
             "    gl_Position = vec4(x, y, 0, 1);"
             "    gl_FrontColor = vec4(0, 0, n >> 8, n & 255) / 255.0;"
             "    EmitVertex(); }"
             "void main() { for (int n = 2 * gl_PrimitiveIDIn; n < 2 * gl_PrimitiveIDIn + 2; n++) {"
             "    float x = float(n / 100) / 32.0 - 1.0;"
             "    corner(-1.0, 1.0, 0); corner(1.0, 1.0, 0); EndPrimitive();"
             "    corner(x, -1.0, n); corner(1.0, -1.0, n); corner(x, -0.875, n); corner(1.0, -0.875, n);"
             "    EndPrimitive(); } }"),
        NULL, NULL);
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArrays(GL_POINTS, 0, 50 * TEST_SIZE);
    for (int x = 0; x < TEST_SIZE; x++)
        assert_rect(x, 0, 1, 4, 100 * x + 99);
    assert_rect(0, 4, TEST_SIZE, TEST_SIZE - 4, 0);
}

/* Depth far from the eye needs more than the floats that go from one stage to the next. */
static void draw_far_scene(void)
{
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 6; i++) {
        glColor3f((float)i / 5, (float)(i % 2), 1);
        glVertex3f((float)(i - i % 2) * 600 - 1100, (float)(i % 2) * 1500 - 700, -1000 - (float)i / 3);
    }
    glEnd();
}

static void passing_on_changes_nothing(void **state)
{
    (void)state;
    static GLuint depths[2][TEST_SIZE * TEST_SIZE];
    const GLuint programs[] = {build_program(plain_vertex, NULL),
                               use_geometry_program(plain_vertex, passing, NULL, NULL)};
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.1, 0.1, -0.1, 0.1, 0.1, 10000);
    glEnable(GL_DEPTH_TEST);
    for (int variant = 0; variant < 8; variant++) {
        glShadeModel(variant & 1 ? GL_FLAT : GL_SMOOTH);
        glProvokingVertex(variant == 3 ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
        glPolygonMode(GL_FRONT_AND_BACK, variant == 2 ? GL_LINE : GL_FILL);
        glClipPlane(GL_CLIP_PLANE2, (const double[]){1, 1, 0, 0});
        (variant & 4 ? glEnable : glDisable)(GL_CLIP_PLANE2);
        uint32_t *colors[2];
        for (int i = 0; i < 2; i++) {
            glUseProgram(programs[i]);
            draw_far_scene();
            colors[i] = read_pixels(0, 0, TEST_SIZE, TEST_SIZE);
            glReadPixels(0, 0, TEST_SIZE, TEST_SIZE, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, depths[i]);
        }
        assert_in_range(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0), 1, TEST_SIZE * TEST_SIZE - 100);
        assert_memory_equal(colors[0], colors[1], sizeof(depths[0]));
        assert_memory_equal(depths[0], depths[1], sizeof(depths[0]));
        free(colors[0]);
        free(colors[1]);
    }
}

static void the_shader_chooses_the_layer(void **state)
{
    (void)state;
    static const GLenum targets[] = {GL_TEXTURE_2D_ARRAY, GL_TEXTURE_CUBE_MAP};
    use_geometry_program(plain_vertex,
                         GLSL("layout(triangles) in; layout(triangle_strip, max_vertices = 18) out;"
                              "void main() { for (int layer = 5; layer >= 0; layer--) {"
                              "    for (int i = 0; i < 3; i++) {"
                              "        gl_Position = gl_in[i].gl_Position + vec4(0, 0, layer, 0) / 8.0;"
                              "        gl_FrontColor = gl_in[i].gl_FrontColor + vec4(0, 0, 0, layer) / 255.0;"
                              "        gl_Layer = layer;"
                              "        EmitVertex(); }"
                              "    EndPrimitive(); } }"),
                         NULL, NULL);
    glEnable(GL_DEPTH_TEST);
    for (int i = 0; i < 2; i++) {
        GLuint texture = make_layers(targets[i], GL_RGBA8, 6);
        bind_new_framebuffer();
        glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
        glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT,
                             make_layers(targets[i], GL_DEPTH_COMPONENT24, 6), 0);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glColor4f(1, 0, 0, 0);
        draw_rect(-1, -1, 0, 1);
        glColor4f(0, 1, 0, 0);
        draw_rect(-1, -1, 1, 1);
        for (int layer = 0; layer < 6; layer++) {
            read_from_layer(targets[i], texture, layer);
            assert_rect(0, 0, LAYER_SIZE / 2, LAYER_SIZE, 0xff000000 + layer);
            assert_rect(LAYER_SIZE / 2, 0, LAYER_SIZE / 2, LAYER_SIZE, 0x00ff0000 + layer);
        }
    }

    /* Without layers, the choice is ignored. */
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    draw_rect(-1, -1, 1, 1);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0x00ff0000);
}

static void other_primitives_are_refused(void **state)
{
    (void)state;
    use_geometry_program(plain_vertex, passing, NULL, NULL);
    for (GLenum mode = GL_POINTS; mode <= GL_TRIANGLE_STRIP_ADJACENCY; mode++) {
        GLenum error = mode >= GL_TRIANGLES && mode <= GL_TRIANGLE_FAN ? GL_NO_ERROR : GL_INVALID_OPERATION;
        glDrawArrays(mode, 0, 0);
        assert_gl_error(error);
        glBegin(mode);
        if (!error)
            glEnd();
        assert_gl_error(error);
        glNewList(1, GL_COMPILE);
        glBegin(mode);
        for (int i = 0; i < 6; i++)
            glVertex2i(i, 0);
        glEnd();
        glEndList();
        glCallList(1);
        assert_gl_error(error);
    }
}

static void selection_sees_the_output_and_the_raster_position_does_not(void **state)
{
    (void)state;
    use_geometry_program(plain_vertex,
                         GLSL("layout(points) in; layout(line_strip, max_vertices = 2) out;"
                              "void main() { gl_Position = vec4(-0.5, 0, 0, 1); EmitVertex();"
                              "              gl_Position = gl_in[0].gl_Position; EmitVertex(); }"),
                         NULL, NULL);
    float tokens[8], position[4];
    glFeedbackBuffer(8, GL_2D, tokens);
    glRenderMode(GL_FEEDBACK);
    glBegin(GL_POINTS);
    glVertex2f(0.5f, 0.5f);
    glEnd();
    assert_int_equal(glRenderMode(GL_RENDER), 5);
    assert_memory_equal(tokens, ((const float[]){GL_LINE_RESET_TOKEN, 16, 32, 48, 48}), 5 * sizeof(float));

    glRasterPos2f(0.5f, -0.5f);
    glGetFloatv(GL_CURRENT_RASTER_POSITION, position);
    assert_true(position[0] == 48 && position[1] == 16);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL33_TEST(each_invocation_emits_its_own_number),
        GL33_TEST(primitives_keep_their_order),
        GL33_TEST(passing_on_changes_nothing),
        GL33_TEST(the_shader_chooses_the_layer),
        GL33_TEST(other_primitives_are_refused),
        GL33_TEST(selection_sees_the_output_and_the_raster_position_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
