/* Buffer textures. */
#include "vertex/scene.h"

/* Column x of the window shows texel x - 1. */
static void show_texels(void)
{
    build_program("#version 140\nin vec4 position; void main() { gl_Position = position; }",
                  "#version 140\nuniform samplerBuffer texels; out vec4 color;"
                  "void main() { color = texelFetch(texels, int(gl_FragCoord.x) - 1); }");
}

static void draw_row(int y)
{
    draw_rect(-1, y / 32.0f - 1, 1, (y + 1) / 32.0f - 1);
}

static GLint width(void)
{
    GLint value = -1;
    glGetTexLevelParameteriv(GL_TEXTURE_BUFFER, 0, GL_TEXTURE_WIDTH, &value);
    return value;
}

static void texels_have_their_format_and_zeros_lie_beyond(UNUSED void **state)
{
    const GLubyte bytes[] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    const struct {
        GLenum format;
        int width;
        uint32_t second, beyond;
    } rows[] = {
        {GL_RGBA8, 2, 0x05060708, 0},
        {GL_RG8, 4, 0x030400ff, 0xff},
        {GL_R8, 9, 0x020000ff, 0xff},
        {GL_ALPHA8, 9, 0x00000002, 0},
        {GL_LUMINANCE8_ALPHA8, 4, 0x03030304, 0},
        {GL_R16, 4, 0x040000ff, 0xff},
    };
    const GLuint buffer = make_buffer(GL_TEXTURE_BUFFER, bytes, sizeof(bytes));
    show_texels();
    for (int i = 0; i < 6; i++) {
        glTexBuffer(GL_TEXTURE_BUFFER, rows[i].format, buffer);
        draw_row(i);
        assert_int_equal(width(), rows[i].width);
        assert_pixel(2, i, rows[i].second);
        assert_pixel(0, i, rows[i].beyond);
        assert_rect(1 + rows[i].width, i, 50, 1, rows[i].beyond);
    }
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGB8, buffer);
    assert_gl_error(GL_INVALID_ENUM);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_R8, buffer + 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexParameteri(GL_TEXTURE_BUFFER, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    assert_gl_error(GL_INVALID_ENUM);
}

static void each_draw_sees_the_buffer_as_it_was_then(UNUSED void **state)
{
    const GLuint buffer = make_buffer(GL_TEXTURE_BUFFER, NULL, 4);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, buffer);
    show_texels();
    for (int y = 0; y < 32; y++) {
        const GLubyte texels[8] = {y, 0, 0, 255};
        if (y % 4 == 0) {
            glBufferData(GL_TEXTURE_BUFFER, y % 8 + 4, texels, GL_STREAM_DRAW);
        } else if (y % 4 == 1) {
            *(GLubyte *)glMapBuffer(GL_TEXTURE_BUFFER, GL_READ_WRITE) = y;
            glUnmapBuffer(GL_TEXTURE_BUFFER);
        } else {
            glBufferSubData(GL_TEXTURE_BUFFER, 0, 4, texels);
        }
        if (y % 3)
            draw_row(y);
        else
            glRectf(-1, y / 32.0f - 1, 1, (y + 1) / 32.0f - 1);
    }
    glDeleteBuffers(1, &buffer);
    draw_row(32);
    for (uint32_t y = 0; y <= 32; y++)
        assert_pixel(1, y, (y < 32 ? y : 31) << 24 | 0xff);
}

static void a_range_shrinks_with_its_buffer(UNUSED void **state)
{
    const float values[13] = {[4] = 1, [8] = 1, [12] = 1};
    const GLuint buffer = make_buffer(GL_TEXTURE_BUFFER, values, sizeof(values));
    show_texels();
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_RGB32F, buffer, 16, 24);
    draw_row(0);
    glBufferData(GL_TEXTURE_BUFFER, 32, values, GL_STATIC_DRAW);
    draw_row(1);
    assert_int_equal(width(), 1);
    glBufferData(GL_TEXTURE_BUFFER, 8, values, GL_STATIC_DRAW);
    draw_row(2);
    assert_rect(1, 0, 1, 2, RED);
    assert_pixel(2, 0, GREEN);
    assert_pixel(3, 0, 0xff);
    assert_pixel(2, 1, 0xff);
    assert_pixel(1, 2, 0xff);

    glTexBufferRange(GL_TEXTURE_BUFFER, GL_R8, buffer, 4, 4);
    assert_gl_error(GL_INVALID_VALUE);
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_R8, buffer, 0, 9);
    assert_gl_error(GL_INVALID_VALUE);
}

static void a_vertex_shader_reads_what_was_just_captured(UNUSED void **state)
{
    const float zero = 0;
    const GLuint buffers[] = {make_buffer(GL_TEXTURE_BUFFER, &zero, 4),
                              make_buffer(GL_TEXTURE_BUFFER, &zero, 4)};
    const GLuint program =
        link_program("#version 140\nuniform samplerBuffer texels; out float next;"
                     "void main() { next = texelFetch(texels, 0).x + float(textureSize(texels)); }",
                     NULL);
    glTransformFeedbackVaryings(program, 1, (const char *[]){"next"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glUseProgram(program);
    glEnable(GL_RASTERIZER_DISCARD);
    for (int i = 0; i < 9; i++) {
        glTexBuffer(GL_TEXTURE_BUFFER, GL_R32F, buffers[i % 2]);
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffers[1 - i % 2]);
        glBeginTransformFeedback(GL_POINTS);
        glDrawArrays(GL_POINTS, 0, 1);
        glEndTransformFeedback();
    }
    float sum;
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 4, &sum);
    assert_float_equal(sum, 9, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL33_TEST(texels_have_their_format_and_zeros_lie_beyond),
        GL33_TEST(each_draw_sees_the_buffer_as_it_was_then),
        GL33_TEST(a_range_shrinks_with_its_buffer),
        GL33_TEST(a_vertex_shader_reads_what_was_just_captured),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
