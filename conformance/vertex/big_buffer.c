/* Offsets beyond 32 bits, in each use of a buffer. Only a few of its pages are ever touched. */
#include <stdio.h>

#include "vertex/scene.h"

#define GIB ((GLintptr)1 << 30)

static const GLintptr places[] = {GIB, 2 * GIB + 4096, 4 * GIB + 8192};

enum { PLACES = sizeof(places) / sizeof(*places), STRIDE = 32 };

static void *at(GLintptr offset)
{
    return (void *)offset; /* NOLINT(performance-no-int-to-ptr) */
}

static GLuint make_big_buffer(GLenum target)
{
    GLuint buffer = make_buffer(target, NULL, 4 * GIB + 16384);
    if (glGetError() == GL_OUT_OF_MEMORY)
        skip();
    return buffer;
}

static void use_points(const char *declarations, const char *color)
{
    char text[512];
    snprintf(text, sizeof(text),
             "#version 300 es\nin vec4 position; out vec4 shade; %s\n"
             "void main() { gl_Position = position; gl_PointSize = 1.0; shade = %s; }",
             declarations, color);
    GLuint program =
        build_program(text, "#version 300 es\nprecision highp float; in vec4 shade; out vec4 color;"
                            "void main() { color = shade; }");
    glTransformFeedbackVaryings(program, 1, (const char *[]){"shade"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
}

/* Vertex `i` lies on pixel (i, 0), and has three bytes of colour at an odd address. */
static void fill_points(void)
{
    make_big_buffer(GL_ARRAY_BUFFER);
    for (int i = 0; i < PLACES; i++) {
        const float position[] = {(2.0f * (float)i + 1) / TEST_SIZE - 1, 1.0f / TEST_SIZE - 1};
        glBufferSubData(GL_ARRAY_BUFFER, places[i], sizeof(position), position);
        glBufferSubData(GL_ARRAY_BUFFER, places[i] + 9, 3, (GLubyte[]){i + 1, 0x22, 0x33});
    }
    use_points("layout(location = 1) in vec4 tint;", "tint");
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, STRIDE, NULL);
    glVertexAttribPointer(1, 3, GL_UNSIGNED_BYTE, GL_TRUE, STRIDE, at(9));
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
}

static void check_points(void)
{
    for (int i = 0; i < PLACES; i++)
        assert_pixel(i, 0, (uint32_t)(i + 1) << 24 | 0x2233ff);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void vertices_and_indices(UNUSED void **state)
{
    fill_points();
    for (int i = 0; i < PLACES; i++)
        glDrawArrays(GL_POINTS, (GLint)(places[i] / STRIDE), 1);
    check_points();

    /* The last index is past the end, and gives zeros. */
    const GLuint indices[] = {places[2] / STRIDE, places[0] / STRIDE, places[1] / STRIDE, 0xfffffff0};
    GLintptr index_place = places[2] + 1024;
    glBufferSubData(GL_ARRAY_BUFFER, index_place, sizeof(indices), indices);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, get_integer(GL_ARRAY_BUFFER_BINDING));
    glDrawElements(GL_POINTS, 4, GL_UNSIGNED_INT, at(index_place));
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0x000000ff), 1);
    check_points();
}

static void instanced_and_offset_arrays(UNUSED void **state)
{
    fill_points();
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, STRIDE, at(places[2]));
    glVertexAttribPointer(1, 3, GL_UNSIGNED_BYTE, GL_TRUE, STRIDE, at(places[0] + 9 - STRIDE));
    glVertexAttribDivisor(1, 2);
    glDrawArraysInstanced(GL_POINTS, 0, 1, 4);
    assert_pixel(2, 0, 0x012233ff);
}

static void pixels_and_copies(UNUSED void **state)
{
    GLuint buffer = make_big_buffer(GL_PIXEL_PACK_BUFFER), texture;
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, at(places[2]));
    glCopyBufferSubData(GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER, places[2], places[2] + 4, 4);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, at(places[2] + 4));
    assert_memory_equal(glMapBufferRange(GL_PIXEL_PACK_BUFFER, places[2], 4, GL_MAP_READ_BIT), "\0\xff\0\xff",
                        4);

    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    assert_pixel(0, 0, GREEN);
}

static void uniform_blocks_and_transform_feedback(UNUSED void **state)
{
    GLuint buffer = make_big_buffer(GL_UNIFORM_BUFFER);
    glBufferSubData(GL_UNIFORM_BUFFER, places[2], 16, (float[]){1, 2, 3, 4});
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, places[2], 16);
    GLuint output = make_big_buffer(GL_TRANSFORM_FEEDBACK_BUFFER);
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, output, places[2], 16);
    use_points("layout(std140) uniform Block { vec4 tint; };", "tint");
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 1);
    glEndTransformFeedback();
    assert_floats(glMapBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, places[2], 16, GL_MAP_READ_BIT), 1, 2, 3, 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GLES3_TEST(vertices_and_indices),
        GLES3_TEST(instanced_and_offset_arrays),
        GLES3_TEST(pixels_and_copies),
        GLES3_TEST(uniform_blocks_and_transform_feedback),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
