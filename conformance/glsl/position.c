/* Rule 15 of docs/pixels.md, for the ways in which shaders compute gl_Position. */
#include <stdlib.h>

#include "glsl/support.h"

static void use_position(const char *statements)
{
    struct text text = {0};
    text_add(&text,
             "uniform mat4 projection, modelview; uniform bool no;"
             "vec4 apply(mat4 m, vec4 v) { return m * v; }"
             "void main() { gl_FrontColor = gl_Color; %s }",
             statements);
    GLuint program = build_program(text.bytes, NULL);
    free(text.bytes);
    float matrix[16];
    glGetFloatv(GL_PROJECTION_MATRIX, matrix);
    glUniformMatrix4fv(glGetUniformLocation(program, "projection"), 1, GL_FALSE, matrix);
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
    glUniformMatrix4fv(glGetUniformLocation(program, "modelview"), 1, GL_FALSE, matrix);
}

static void set_up_view(void)
{
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.1, 0.1, -0.1, 0.1, 0.1, 10000);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0, 0, -1000);
    glEnable(GL_DEPTH_TEST);
}

static void draw_plane(float z, float green)
{
    glColor3f(1 - green, green, 0);
    glBegin(GL_TRIANGLES);
    glVertex3f(-4000, -4000, z);
    glVertex3f(9000, -4000, z);
    glVertex3f(-4000, 9000, z);
    glEnd();
}

static void any_matrix_sorts_close_planes(void **state)
{
    (void)state;
    static const char *const ways[] = {
        "gl_Position = projection * (modelview * gl_Vertex);",
        "gl_Position = projection * modelview * gl_Vertex;",
        ("mat4 m = projection * modelview; vec4 p = apply(m, vec4(gl_Vertex.xyz, 1)); p.x = -p.x; "
         "gl_Position "
         "= p;"),
    };
    set_up_view();
    for (size_t i = 0; i < COUNT(ways); i++) {
        use_position(ways[i]);
        for (int step = 0; step < 8; step++) {
            glClear(GL_DEPTH_BUFFER_BIT);
            draw_plane(step / 128.0f, 0);
            draw_plane((step + 1) / 128.0f, 1);
            assert_rect(0, 0, TEST_SIZE, TEST_SIZE, GREEN);
        }
    }
}

static void a_changed_z_is_respected(void **state)
{
    (void)state;
    set_up_view();
    use_position("gl_Position = ftransform(); gl_Position.z = 0.0;");
    glClear(GL_DEPTH_BUFFER_BIT);
    draw_plane(0, 1);
    assert_float_equal(read_depth(5, 5), 0.5f, 1e-6f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {GL_TEST(any_matrix_sorts_close_planes),
                                       GL_TEST(a_changed_z_is_respected)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
