/* What the core profile and forward-compatible contexts take away. */
#include "vertex/scene.h"

static void only_generated_names_can_be_bound(UNUSED void **state)
{
    const struct {
        void (*generate)(GLsizei, GLuint *), (*bind)(GLenum, GLuint);
        GLenum target;
    } kinds[] = {
        {glGenBuffers, glBindBuffer, GL_ARRAY_BUFFER},
        {glGenTextures, glBindTexture, GL_TEXTURE_2D},
        {glGenFramebuffers, glBindFramebuffer, GL_FRAMEBUFFER},
        {glGenRenderbuffers, glBindRenderbuffer, GL_RENDERBUFFER},
    };
    for (int i = 0; i < 4; i++) {
        GLuint name;
        kinds[i].generate(1, &name);
        kinds[i].bind(kinds[i].target, name);
        kinds[i].bind(kinds[i].target, 0);
        assert_no_gl_error();
        kinds[i].bind(kinds[i].target, name + 1);
        assert_gl_error(GL_INVALID_OPERATION);
    }
}

static void there_is_no_default_vertex_array(UNUSED void **state)
{
    GLuint vao;
    build_program("#version 120\nvoid main() { gl_Position = vec4(0, 0, 0, 1); }",
                  "#version 120\nvoid main() { gl_FragColor = vec4(1); }");
    glClear(GL_COLOR_BUFFER_BIT);
    make_buffer(GL_ARRAY_BUFFER, NULL, 16);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, CLEAR);

    glGenVertexArrays(1, &vao);
    glBindVertexArray(vao);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_no_gl_error();
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, WHITE), 1);
    glDeleteVertexArrays(1, &vao);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void removed_formats_and_modes_are_refused(UNUSED void **state)
{
    const GLint formats[] = {3, 4, GL_ALPHA, GL_LUMINANCE8, GL_INTENSITY, GL_LUMINANCE32F_ARB};
    for (int i = 0; i < 6; i++) {
        glTexImage2D(GL_TEXTURE_2D, 0, formats[i], 1, 1, 0, GL_RGBA, GL_FLOAT, NULL);
        assert_gl_error(GL_INVALID_VALUE);
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RED, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glLineWidth(2);
    assert_no_gl_error();
    glPolygonMode(GL_FRONT, GL_LINE);
    assert_gl_error(GL_INVALID_ENUM);
}

static void forward_compatible_lines_are_thin(UNUSED void **state)
{
    struct test_context *context =
        test_context_open((struct test_options){.version = 33, .core = true, .forward_compatible = true});
    glLineWidth(1);
    assert_no_gl_error();
    glLineWidth(2);
    assert_gl_error(GL_INVALID_VALUE);
    test_context_close(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CORE_TEST(only_generated_names_can_be_bound),
        CORE_TEST(there_is_no_default_vertex_array),
        CORE_TEST(removed_formats_and_modes_are_refused),
        cmocka_unit_test(forward_compatible_lines_are_thin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
