/* Direct state access: each command reaches its object by name, and leaves the bindings alone. */
#include <string.h>

#include "base/util.h"
#include "support/harness.h"

enum { RED = 0xff0000ff, GREEN = 0x00ff00ff, FACES = 6 };

static GLint integer(GLenum pname)
{
    GLint value = -1;
    glGetIntegerv(pname, &value);
    return value;
}

static GLuint make_buffer(const void *data, GLsizeiptr size)
{
    GLuint buffer;
    glCreateBuffers(1, &buffer);
    glNamedBufferData(buffer, size, data, GL_STATIC_DRAW);
    return buffer;
}

static GLuint make_texture(GLenum target, GLenum format, GLsizei size)
{
    GLuint texture;
    glCreateTextures(target, 1, &texture);
    glTextureStorage2D(texture, 1, format, size, size);
    return texture;
}

static GLuint make_framebuffer(GLuint texture)
{
    GLuint framebuffer;
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture, 0);
    return framebuffer;
}

static void use_green_program(void)
{
    build_program("#version 330\nin vec2 position; void main() { gl_Position = vec4(position, 0, 1); }",
                  "#version 330\nout vec4 result; void main() { result = vec4(0, 1, 0, 1); }");
}

/* A triangle that covers the lower half of the viewport. */
static void draw_lower_half(void)
{
    GLuint vao;
    glCreateVertexArrays(1, &vao);
    glVertexArrayVertexBuffer(vao, 3, make_buffer((GLbyte[]){-9, 0, 9, 0, 0, -9}, 6), 0, 2);
    glVertexArrayElementBuffer(vao, make_buffer((GLubyte[]){0, 1, 2}, 3));
    glVertexArrayAttribFormat(vao, 0, 2, GL_BYTE, false, 0);
    glVertexArrayAttribBinding(vao, 0, 3);
    glEnableVertexArrayAttrib(vao, 0);
    assert_int_not_equal(integer(GL_VERTEX_ARRAY_BINDING), vao);
    glBindVertexArray(vao);
    use_green_program();
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, NULL);
}

static void only_created_names_are_objects(UNUSED void **state)
{
    GLuint name;
    GLint value = 0;
    glGenBuffers(1, &name);
    glNamedBufferData(name, 4, NULL, GL_STATIC_DRAW);
    assert_gl_error(GL_INVALID_OPERATION);
    glGenTextures(1, &name);
    glTextureParameteri(name, GL_TEXTURE_BASE_LEVEL, 0);
    assert_gl_error(GL_INVALID_OPERATION);
    glGenVertexArrays(1, &name);
    glEnableVertexArrayAttrib(name, 0);
    assert_gl_error(GL_INVALID_OPERATION);

    glCreateTextures(GL_TEXTURE_3D, 1, &name);
    glGetTextureParameteriv(name, GL_TEXTURE_TARGET, &value);
    assert_int_equal(value, GL_TEXTURE_3D);
    glCreateQueries(GL_TIME_ELAPSED, 1, &name);
    glGetQueryObjectiv(name, GL_QUERY_TARGET, &value);
    assert_int_equal(value, GL_TIME_ELAPSED);
    glCreateRenderbuffers(1, &name);
    assert_true(glIsRenderbuffer(name));
    glCreateTransformFeedbacks(1, &name);
    GLuint buffer = make_buffer(NULL, 16);
    glTransformFeedbackBufferRange(name, 1, buffer, 4, 8);
    glGetTransformFeedbacki_v(name, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, 1, &value);
    assert_int_equal(value, buffer);
    assert_int_equal(integer(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING), 0);
}

static void a_wrong_target_is_a_wrong_operation(UNUSED void **state)
{
    GLuint texture;
    glCreateTextures(GL_TEXTURE_2D_MULTISAMPLE, 1, &texture);
    glBindTextureUnit(0, texture);
    glTexParameteri(GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    assert_gl_error(GL_INVALID_ENUM);
    glTextureParameteri(texture, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    assert_gl_error(GL_INVALID_OPERATION);
    glTextureStorage2D(texture, 1, GL_RGBA8, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glGenerateTextureMipmap(texture);
    assert_gl_error(GL_INVALID_OPERATION);
    glTextureBuffer(texture, GL_R8, 0);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindTextureUnit(0, 0);
    assert_int_equal(integer(GL_TEXTURE_BINDING_2D_MULTISAMPLE), 0);
}

static void faces_are_the_layers_of_a_cube_map(UNUSED void **state)
{
    GLuint texture = make_texture(GL_TEXTURE_CUBE_MAP, GL_R32UI, 1), read[FACES] = {0};
    glTextureSubImage3D(texture, 0, 0, 0, 1, 1, 1, 4, GL_RED_INTEGER, GL_UNSIGNED_INT,
                        (GLuint[]){1, 2, 3, 4});
    GLuint framebuffer = make_framebuffer(0);
    glNamedFramebufferTextureLayer(framebuffer, GL_COLOR_ATTACHMENT0, texture, 0, 5);
    glClearNamedFramebufferuiv(framebuffer, GL_COLOR, 0, (GLuint[4]){9});
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    glCopyTextureSubImage3D(texture, 0, 0, 0, 0, 0, 0, 1, 1);

    glGetTextureImage(texture, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, sizeof(read) - 1, read);
    assert_gl_error(GL_INVALID_OPERATION);
    glGetTextureImage(texture, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, sizeof(read), read);
    assert_memory_equal(read, ((GLuint[]){9, 1, 2, 3, 4, 9}), sizeof(read));
    glTextureSubImage3D(texture, 0, 0, 0, 5, 1, 1, 2, GL_RED_INTEGER, GL_UNSIGNED_INT, read);
    assert_gl_error(GL_INVALID_VALUE);
    glTextureSubImage2D(texture, 0, 0, 0, 1, 1, GL_RED_INTEGER, GL_UNSIGNED_INT, read);
    assert_gl_error(GL_INVALID_OPERATION);

    const uint64_t blocks[] = {0x1111, 0x2222};
    uint64_t stored[FACES] = {0};
    texture = make_texture(GL_TEXTURE_CUBE_MAP, GL_COMPRESSED_RED_RGTC1, 4);
    glCompressedTextureSubImage3D(texture, 0, 0, 0, 3, 4, 4, 2, GL_COMPRESSED_RED_RGTC1, sizeof(blocks),
                                  blocks);
    glGetCompressedTextureImage(texture, 0, sizeof(stored), stored);
    assert_memory_equal(&stored[3], blocks, sizeof(blocks));
}

static void framebuffers_are_cleared_and_copied_unbound(UNUSED void **state)
{
    GLuint framebuffer = make_framebuffer(make_texture(GL_TEXTURE_2D, GL_RGBA8, 4));
    glClear(GL_COLOR_BUFFER_BIT);
    glClearNamedFramebufferfv(framebuffer, GL_COLOR, 0, (GLfloat[]){1, 0, 0, 1});
    assert_pixel(0, 0, 0);
    glBlitNamedFramebuffer(framebuffer, 0, 0, 0, 4, 4, 0, 0, TEST_SIZE, TEST_SIZE, GL_COLOR_BUFFER_BIT,
                           GL_NEAREST);
    draw_lower_half();
    assert_pixel(0, 0, GREEN);
    assert_pixel(0, TEST_SIZE - 1, RED);
}

static void a_list_holds_the_name(UNUSED void **state)
{
    GLuint texture = make_texture(GL_TEXTURE_2D, GL_RGBA8, 1), texel = 0;
    glNewList(1, GL_COMPILE);
    glTextureSubImage2D(texture, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &(GLuint){0x12345678});
    glEndList();
    glGetTextureImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, sizeof(texel), &texel);
    assert_int_equal(texel, 0);
    glCallList(1);
    glGetTextureImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, sizeof(texel), &texel);
    assert_int_equal(texel, 0x12345678);
}

static void buffers_are_filled_with_converted_texels(UNUSED void **state)
{
    enum { TEXELS = 3001, SIZE = 12 * TEXELS };
    static GLfloat read[TEXELS][3];
    GLuint buffer = make_buffer(NULL, SIZE);
    glClearNamedBufferData(buffer, GL_R32F, GL_RED, GL_FLOAT, &(GLfloat){7});
    glClearNamedBufferSubData(buffer, GL_RGB32F, 12, SIZE - 24, GL_BGR, GL_UNSIGNED_BYTE,
                              (GLubyte[]){255, 0, 0});
    glGetNamedBufferSubData(buffer, 0, SIZE, read);
    for (int i = 0; i < TEXELS; i++) {
        const GLfloat *expected = i == 0 || i == TEXELS - 1 ? (GLfloat[]){7, 7, 7} : (GLfloat[]){0, 0, 1};
        assert_memory_equal(read[i], expected, sizeof(read[i]));
    }

    glClearNamedBufferSubData(buffer, GL_RGB32F, 4, 12, GL_RGB, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glMapNamedBufferRange(buffer, 8, 4, GL_MAP_READ_BIT);
    glClearNamedBufferSubData(buffer, GL_R8, 0, 9, GL_RED, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glClearNamedBufferSubData(buffer, GL_R8, 0, 8, GL_RED, GL_FLOAT, NULL);
    glUnmapNamedBuffer(buffer);
    glGetNamedBufferSubData(buffer, 0, 12, read);
    assert_memory_equal(read[0], ((GLfloat[]){0, 0, 7}), sizeof(read[0]));
}

static void a_framebuffer_needs_no_attachments(UNUSED void **state)
{
    GLuint framebuffer = make_framebuffer(0), query, passed = 0;
    glNamedFramebufferParameteri(framebuffer, GL_FRAMEBUFFER_DEFAULT_WIDTH, 10);
    assert_int_equal(glCheckNamedFramebufferStatus(framebuffer, GL_FRAMEBUFFER),
                     GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glNamedFramebufferParameteri(framebuffer, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 7);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glCreateQueries(GL_SAMPLES_PASSED, 1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    draw_lower_half();
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &passed);
    assert_int_equal(passed, 70);
    glNamedFramebufferParameteri(0, GL_FRAMEBUFFER_DEFAULT_WIDTH, 1);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void a_flipped_framebuffer_stores_its_top_row_first(UNUSED void **state)
{
    GLuint texture = make_texture(GL_TEXTURE_2D, GL_RGBA8, 2), framebuffer = make_framebuffer(texture);
    GLubyte greens[2][4];
    glNamedFramebufferParameteri(framebuffer, GL_FRAMEBUFFER_FLIP_Y_MESA, true);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glViewport(0, 0, 2, 2);
    draw_lower_half();
    assert_pixel(0, 0, GREEN);
    glGetTextureImage(texture, 0, GL_GREEN, GL_UNSIGNED_BYTE, sizeof(greens), greens);
    assert_int_equal(greens[0][0], 0);
    assert_int_equal(greens[1][0], 255);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(only_created_names_are_objects),
        GL46_TEST(a_wrong_target_is_a_wrong_operation),
        GL46_TEST(faces_are_the_layers_of_a_cube_map),
        GL46_TEST(framebuffers_are_cleared_and_copied_unbound),
        GL46_TEST(a_list_holds_the_name),
        GL46_TEST(buffers_are_filled_with_converted_texels),
        GL46_TEST(a_framebuffer_needs_no_attachments),
        GL46_TEST(a_flipped_framebuffer_stores_its_top_row_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
