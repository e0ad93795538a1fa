/* Viewport indices, layers from the vertex stage, and cull distances. */
#include <stdlib.h>

#include "base/util.h"
#include "geometry/scene.h"

#define V460(text) \
    "#version 460 compatibility\n#extension GL_ARB_shader_viewport_layer_array : require\n" text

enum { VIEWPORTS = 16, GREEN = 0x00ff00ff };

static const char choosing[] = V460("void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color;"
                                    "    gl_ViewportIndex = int(gl_MultiTexCoord0.s);"
                                    "    gl_Layer = int(gl_MultiTexCoord0.t); }");

static unsigned scramble(unsigned number)
{
    number *= 2654435761u;
    return (number ^ number >> 15) * 2246822519u >> 8;
}

/* Some overlap, and some do not. */
static void place_viewport(int index, unsigned number)
{
    float step = 0.25f * (float)number;
    glViewportIndexedf(index, (float)(number % 4 * 15), (float)(number / 4 % 4 * 15), 14 + step,
                       14 + step / 2);
    glScissorIndexed(index, (int)number, 0, 60, 64 - (int)number);
    (number % 3 ? glEnablei : glDisablei)(GL_SCISSOR_TEST, index);
}

static void send_vertex(unsigned number)
{
    glTexCoord1i((int)(scramble(number) % VIEWPORTS));
    glColor3ub(number, number >> 8, scramble(number));
    glVertex2f((float)(scramble(number + 5000) % 64) / 27.1f - 1.2f,
               (float)(scramble(number + 9000) % 64) / 27.1f - 1.2f);
}

/* The strips share vertices among viewports. The reference draws each primitive alone, in viewport 0. */
static void primitives_keep_their_order_across_viewports(UNUSED void **state)
{
    enum { COUNT = 700 };
    static const GLenum strips[] = {GL_POINTS, GL_LINE_STRIP, GL_TRIANGLE_STRIP};
    build_program(choosing, NULL);
    glShadeModel(GL_FLAT);
    glPointSize(5);
    glLineWidth(3);
    for (unsigned last = 0; last < ARRAY_SIZE(strips); last++) {
        glDisable(GL_SCISSOR_TEST);
        glClear(GL_COLOR_BUFFER_BIT);
        for (int i = 0; i < VIEWPORTS; i++)
            place_viewport(i, i);
        glBegin(strips[last]);
        for (unsigned i = 0; i < COUNT; i++)
            send_vertex(i);
        glEnd();
        uint32_t *together = read_pixels(0, 0, TEST_SIZE, TEST_SIZE);

        glDisable(GL_SCISSOR_TEST);
        glClear(GL_COLOR_BUFFER_BIT);
        glUseProgram(0);
        for (unsigned i = last; i < COUNT; i++) {
            place_viewport(0, scramble(i) % VIEWPORTS);
            glBegin(strips[last]);
            for (unsigned k = i - last; k <= i; k++)
                send_vertex(k);
            glEnd();
        }
        uint32_t *alone = read_pixels(0, 0, TEST_SIZE, TEST_SIZE);
        assert_true(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0) < TEST_SIZE * TEST_SIZE / 2);
        assert_memory_equal(together, alone, sizeof(uint32_t[TEST_SIZE][TEST_SIZE]));
        free(together);
        free(alone);
        build_program(choosing, NULL);
    }
}

static void fragments_know_their_layer_viewport_and_primitive(UNUSED void **state)
{
    enum { LAYERS = 3, COLUMNS = 4 };
    GLuint texture = make_layers(GL_TEXTURE_2D_ARRAY, GL_RGBA8, LAYERS);
    bind_new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    build_program(
        choosing,
        V460("void main() { gl_FragColor = vec4(gl_Layer, gl_ViewportIndex, gl_PrimitiveID, 255) / 255; }"));
    for (int i = 0; i < COLUMNS; i++)
        glViewportIndexedf(i, (float)i * 17, 0, 17, LAYER_SIZE);
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < LAYERS * COLUMNS; i++) {
        glTexCoord2i(i % COLUMNS, i % LAYERS);
        glVertex2f(-1, -1);
        glTexCoord2i(1, 1);
        glVertex2f(3, -1);
        glVertex2f(-1, 3);
    }
    glEnd();
    for (int i = 0; i < LAYERS * COLUMNS; i++) {
        read_from_layer(GL_TEXTURE_2D_ARRAY, texture, i % LAYERS);
        assert_rect(i % COLUMNS * 17, 0, 17, LAYER_SIZE,
                    i % LAYERS << 24 | i % COLUMNS << 16 | i << 8 | 0xff);
    }
}

static void only_a_level_that_immutable_layers_have_is_attached(UNUSED void **state)
{
    glBindTexture(GL_TEXTURE_2D_ARRAY, 1);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 2, GL_RGBA8, 8, 8, 3);
    bind_new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 2);
    assert_gl_error(GL_INVALID_VALUE);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 1);
}

static void an_index_out_of_range_is_the_last(UNUSED void **state)
{
    build_program(choosing, NULL);
    glViewportIndexedf(VIEWPORTS - 1, 3, 4, 5, 6);
    glColor3f(0, 1, 0);
    glTexCoord1i(-7);
    glRecti(-1, -1, 1, 1);
    glTexCoord1i(1 << 20);
    glRecti(-1, -1, 1, 1);
    assert_rect(3, 4, 5, 6, GREEN);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, GREEN), 5 * 6);
}

static void the_plain_commands_set_all_and_the_stack_keeps_each(UNUSED void **state)
{
    float box[4];
    glViewportIndexedf(3, -1e9f, 0.5f, 1e9f, 2);
    glEnablei(GL_SCISSOR_TEST, 3);
    glPushAttrib(GL_VIEWPORT_BIT | GL_ENABLE_BIT);
    glViewport(0, 0, TEST_SIZE, TEST_SIZE);
    glEnable(GL_SCISSOR_TEST);
    glGetFloati_v(GL_VIEWPORT, 3, box);
    assert_memory_equal(box, ((float[]){0, 0, TEST_SIZE, TEST_SIZE}), sizeof(box));
    assert_true(glIsEnabledi(GL_SCISSOR_TEST, 15));
    glPopAttrib();
    glGetFloati_v(GL_VIEWPORT, 3, box);
    assert_memory_equal(box, ((float[]){-32768, 0.5f, 16384, 2}), sizeof(box));
    assert_true(glIsEnabledi(GL_SCISSOR_TEST, 3) && !glIsEnabled(GL_SCISSOR_TEST));

    glViewportArrayv(3, 2, (const float[]){0, 0, 1, 1, 0, 0, -1, 1});
    assert_gl_error(GL_INVALID_VALUE);
    glGetFloati_v(GL_VIEWPORT, 3, box);
    assert_float_equal(box[3], 2, 0);
    glScissorArrayv(UINT32_MAX, 2, (const GLint[8]){0});
    assert_gl_error(GL_INVALID_VALUE);
    glDepthRangeIndexed(VIEWPORTS, 0, 1);
    assert_gl_error(GL_INVALID_VALUE);
}

static void only_a_plane_that_has_all_corners_outside_culls(UNUSED void **state)
{
    static const struct {
        float distances[3][2];
        bool drawn;
    } cases[] = {
        {{{1, 1}, {1, 1}, {1, 1}}, true},       {{{-1, 1}, {-1, 1}, {-1, 1}}, false},
        {{{1, -1}, {1, -1}, {1, -1}}, false},   {{{-1, 1}, {-1, -1}, {1, -1}}, true},
        {{{-1, 1}, {-1, 1}, {-0.0f, 1}}, true},
    };
    GLuint query, generated;
    build_program(
        V460("void main() { gl_Position = gl_Vertex; gl_ClipDistance[0] = gl_Vertex.x;"
             "    gl_CullDistance[0] = gl_MultiTexCoord0.s; gl_CullDistance[1] = gl_MultiTexCoord0.t; }"),
        V460("void main() { gl_FragColor = vec4(0, abs(gl_CullDistance[1]) <= 1, 0, 1); }"));
    glEnable(GL_CLIP_DISTANCE0);
    glGenQueries(1, &query);
    glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glBegin(GL_TRIANGLES);
        for (int k = 0; k < 3; k++) {
            glTexCoord2fv(cases[i].distances[k]);
            glVertex2i(k == 1 ? 3 : -1, k == 2 ? 3 : -1);
        }
        glEnd();
        assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, GREEN),
                         cases[i].drawn * TEST_SIZE * TEST_SIZE / 2);
    }
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &generated);
    assert_int_equal(generated, ARRAY_SIZE(cases));
}

static void clip_and_cull_distances_share_a_limit(UNUSED void **state)
{
    GLint linked;
    build_program(V460("void main() { gl_ClipDistance[3] = 1; gl_CullDistance[3] = 1; }"), NULL);
    glGetProgramiv(
        link_program(V460("void main() { gl_ClipDistance[3] = 1; gl_CullDistance[4] = 1; }"), NULL),
        GL_LINK_STATUS, &linked);
    assert_false(linked);
}

/* Its geometry shader moves each point to the right, and culls those that are red. */
static void use_lone_geometry_shader(void)
{
    const char *text =
        V460("layout(points) in; layout(points, max_vertices = 1) out;"
             "void main() { gl_Position = gl_in[0].gl_Position + vec4(1, 0, 0.5, 0);"
             "    gl_FrontColor = gl_in[0].gl_FrontColor; gl_CullDistance[0] = 0.5 - gl_FrontColor.r;"
             "    EmitVertex(); }");
    glUseProgram(glCreateShaderProgramv(GL_GEOMETRY_SHADER, 1, &text));
    glOrtho(0, TEST_SIZE, 0, TEST_SIZE, -1, 1);
}

static void draw_point(int x, int y, bool red)
{
    glColor3f(red, 1, 0);
    glBegin(GL_POINTS);
    glVertex2i(x, y);
    glEnd();
}

static void a_geometry_shader_follows_fixed_function(UNUSED void **state)
{
    use_lone_geometry_shader();
    draw_point(3, 4, false);
    draw_point(5, 6, true);
    assert_pixel(3 + TEST_SIZE / 2, 4, GREEN);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0), TEST_SIZE * TEST_SIZE - 1);
}

static void selection_sees_what_a_geometry_shader_makes(UNUSED void **state)
{
    GLuint hits[12];
    use_lone_geometry_shader();
    glSelectBuffer(ARRAY_SIZE(hits), hits);
    glRenderMode(GL_SELECT);
    glPushName(1);
    draw_point(TEST_SIZE - 3, 4, false);
    glLoadName(2);
    draw_point(-3, 4, false);
    glLoadName(3);
    draw_point(3, 4, true);
    assert_int_equal(glRenderMode(GL_RENDER), 1);
    assert_int_equal(hits[3], 2);
    assert_in_range(hits[1], 0xbfffff00, 0xc0000100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(primitives_keep_their_order_across_viewports),
        GL46_TEST(fragments_know_their_layer_viewport_and_primitive),
        GL46_TEST(only_a_level_that_immutable_layers_have_is_attached),
        GL46_TEST(an_index_out_of_range_is_the_last),
        GL46_TEST(the_plain_commands_set_all_and_the_stack_keeps_each),
        GL46_TEST(only_a_plane_that_has_all_corners_outside_culls),
        GL46_TEST(clip_and_cull_distances_share_a_limit),
        GL46_TEST(a_geometry_shader_follows_fixed_function),
        GL46_TEST(selection_sees_what_a_geometry_shader_makes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
