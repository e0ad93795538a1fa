/* Attribute formats apart from their bindings, and the commands that bind many buffers at once. */
#include <string.h>

#include "vertex/scene.h"

static GLint indexed(GLenum pname, GLuint index)
{
    GLint value = -1;
    glGetIntegeri_v(pname, index, &value);
    return value;
}

static GLint attribute_state(GLuint index, GLenum pname)
{
    GLint value = -1;
    glGetVertexAttribiv(index, pname, &value);
    return value;
}

static void use_colored_corners(void)
{
    GLuint vao;
    glGenVertexArrays(1, &vao);
    glBindVertexArray(vao);
    build_program(
        "#version 330\n"
        "in vec2 position; layout(location = 1) in vec4 color; flat out vec4 shade;\n"
        "void main() { gl_Position = vec4(position + vec2(gl_InstanceID, 0), 0, 1); shade = color; }",
        "#version 330\nflat in vec4 shade; out vec4 result; void main() { result = shade; }");
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
    glVertexAttribFormat(0, 2, GL_BYTE, false, 0);
    glVertexAttribFormat(1, 4, GL_UNSIGNED_BYTE, true, 0);
}

static const GLbyte left_half[] = {-1, -1, 0, -1, -1, 1, 0, 1};
static const GLubyte colors[] = {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255};

static void attributes_share_a_binding(UNUSED void **state)
{
    GLbyte vertices[3 + 4 * 6] = {0};
    for (size_t i = 0; i < 4; i++) {
        memcpy(&vertices[3 + 6 * i], &colors[4], 4);
        memcpy(&vertices[3 + 6 * i + 4], &left_half[2 * i], 2);
    }
    use_colored_corners();
    glVertexAttribFormat(0, 2, GL_BYTE, false, 4);
    glVertexAttribBinding(0, 5);
    glVertexAttribBinding(1, 5);
    glBindVertexBuffer(5, make_buffer(GL_ARRAY_BUFFER, vertices, sizeof(vertices)), 3, 6);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    assert_rect(0, 0, TEST_SIZE / 2, TEST_SIZE, GREEN);
    assert_int_equal(attribute_state(0, GL_VERTEX_ATTRIB_BINDING), 5);
    assert_int_equal(attribute_state(0, GL_VERTEX_ATTRIB_RELATIVE_OFFSET), 4);
    assert_int_equal(attribute_state(1, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING),
                     indexed(GL_VERTEX_BINDING_BUFFER, 5));
    assert_int_equal(indexed(GL_VERTEX_BINDING_OFFSET, 5), 3);
}

static void strides_and_divisors_belong_to_bindings(UNUSED void **state)
{
    use_colored_corners();
    GLuint palette = make_buffer(GL_ARRAY_BUFFER, colors, sizeof(colors));
    glBindVertexBuffer(0, make_buffer(GL_ARRAY_BUFFER, left_half, sizeof(left_half)), 0, 2);
    glBindVertexBuffer(1, palette, 8, 0);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, 2);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, BLUE);

    glBindVertexBuffer(7, palette, 0, 4);
    glVertexBindingDivisor(7, 1);
    glVertexAttribBinding(1, 7);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, 2);
    assert_pixel(0, 0, RED);
    assert_pixel(TEST_SIZE - 1, 0, GREEN);

    /* An offset without a buffer is no address. */
    glBindVertexBuffer(7, 0, 64, 4);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    assert_pixel(0, 0, CLEAR);
}

static void a_pointer_resets_format_and_binding(UNUSED void **state)
{
    use_colored_corners();
    make_buffer(GL_ARRAY_BUFFER, colors, sizeof(colors));
    assert_int_equal(indexed(GL_VERTEX_BINDING_STRIDE, 2), 16);
    glVertexAttribFormat(2, 1, GL_FLOAT, false, 12);
    glVertexAttribBinding(2, 3);
    glVertexAttribPointer(2, 3, GL_SHORT, false, 0, (const void *)4);
    assert_int_equal(attribute_state(2, GL_VERTEX_ATTRIB_BINDING), 2);
    assert_int_equal(attribute_state(2, GL_VERTEX_ATTRIB_RELATIVE_OFFSET), 0);
    assert_int_equal(attribute_state(2, GL_VERTEX_ATTRIB_ARRAY_STRIDE), 0);
    assert_int_equal(indexed(GL_VERTEX_BINDING_STRIDE, 2), 6);
    assert_int_equal(indexed(GL_VERTEX_BINDING_OFFSET, 2), 4);
}

static void wrong_formats_and_bindings_are_refused(UNUSED void **state)
{
    glVertexAttribBinding(0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    use_colored_corners();
    glBindVertexBuffer(0, 999, 0, 4);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindVertexBuffer(get_integer(GL_MAX_VERTEX_ATTRIB_BINDINGS), 0, 0, 4);
    assert_gl_error(GL_INVALID_VALUE);
    glBindVertexBuffer(0, 0, -1, 4);
    assert_gl_error(GL_INVALID_VALUE);
    glVertexAttribFormat(0, 4, GL_FLOAT, false, get_integer(GL_MAX_VERTEX_ATTRIB_RELATIVE_OFFSET) + 1);
    assert_gl_error(GL_INVALID_VALUE);
    glVertexAttribIFormat(0, 4, GL_FLOAT, 0);
    assert_gl_error(GL_INVALID_ENUM);
    glVertexAttribLFormat(0, 4, GL_FLOAT, 0);
    assert_gl_error(GL_INVALID_ENUM);
    assert_int_equal(attribute_state(0, GL_VERTEX_ATTRIB_ARRAY_TYPE), GL_BYTE);
}

static void a_wrong_entry_spares_the_others(UNUSED void **state)
{
    GLuint buffer = make_buffer(GL_ARRAY_BUFFER, NULL, 256), unmade;
    glGenBuffers(1, &unmade);
    glBindBuffersRange(GL_UNIFORM_BUFFER, 1, 4, (GLuint[]){buffer, unmade, buffer, buffer},
                       (GLintptr[]){16, 0, 1, 32}, (GLsizeiptr[]){4, 4, 4, 8});
    assert_gl_error(GL_INVALID_OPERATION);
    for (GLuint i = 0; i < 6; i++)
        assert_int_equal(indexed(GL_UNIFORM_BUFFER_BINDING, i), i == 1 || i == 4 ? buffer : 0);
    assert_int_equal(indexed(GL_UNIFORM_BUFFER_START, 4), 32);
    assert_int_equal(get_integer(GL_UNIFORM_BUFFER_BINDING), 0);

    glBindBuffersBase(GL_UNIFORM_BUFFER, 1, get_integer(GL_MAX_UNIFORM_BUFFER_BINDINGS), NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindBuffersBase(GL_UNIFORM_BUFFER, 0, 2, NULL);
    assert_int_equal(indexed(GL_UNIFORM_BUFFER_BINDING, 1), 0);

    use_colored_corners();
    glBindVertexBuffers(2, 2, (GLuint[]){buffer, buffer}, (GLintptr[]){-1, 8}, (GLsizei[]){4, 12});
    assert_gl_error(GL_INVALID_VALUE);
    assert_int_equal(indexed(GL_VERTEX_BINDING_BUFFER, 2), 0);
    assert_int_equal(indexed(GL_VERTEX_BINDING_STRIDE, 3), 12);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 9, buffer);
    glDeleteBuffers(1, &buffer);
    assert_int_equal(indexed(GL_VERTEX_BINDING_BUFFER, 3), 0);
    assert_int_equal(indexed(GL_SHADER_STORAGE_BUFFER_BINDING, 9), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CORE_TEST(attributes_share_a_binding),          CORE_TEST(strides_and_divisors_belong_to_bindings),
        CORE_TEST(a_pointer_resets_format_and_binding), CORE_TEST(wrong_formats_and_bindings_are_refused),
        GL46_TEST(a_wrong_entry_spares_the_others),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
