/* The extensions that give OpenGL ES 2.0 what later versions or desktop OpenGL have. */
#include "base/util.h"
#include "support/harness.h"

/* The desktop headers lack these. */
enum { GL_GPU_DISJOINT_EXT = 0x8FBB };
void glDrawBuffersNV(GLsizei n, const GLenum *bufs);
void glReadBufferNV(GLenum mode);
void glQueryCounterEXT(GLuint id, GLenum target);

static const char vertex_text[] = "attribute vec4 position; void main() { gl_Position = position; }";

static void a_second_colour_is_a_blend_factor(UNUSED void **state)
{
    static const char *const texts[] = {
        "#extension GL_EXT_blend_func_extended : require\n"
        "void main() { gl_FragColor = vec4(1); gl_SecondaryFragColorEXT = vec4(0, 1, 0, 1); }",
        "#extension GL_EXT_blend_func_extended : require\n"
        "void main() { gl_FragData[0] = vec4(1);\n"
        "              gl_SecondaryFragDataEXT[gl_MaxDualSourceDrawBuffersEXT - 1] = vec4(0, 1, 0, 1); }",
    };
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC1_COLOR, GL_ZERO);
    for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
        glClear(GL_COLOR_BUFFER_BIT);
        build_program(vertex_text, texts[i]);
        draw_rect(-1, -1, 1, 1);
        assert_pixel(0, 0, 0x00ff00ff);
    }
}

static void instances_have_numbers(UNUSED void **state)
{
    build_program("#extension GL_EXT_draw_instanced : require\n"
                  "attribute vec4 position;\n"
                  "void main() { gl_Position = position + vec4(gl_InstanceIDEXT, 0, 0, 0); }",
                  "void main() { gl_FragColor = vec4(1); }");
    glVertexAttribPointer(0, 2, GL_BYTE, false, 0, (GLbyte[]){-1, -1, 0, -1, -1, 1, 0, 1});
    glEnableVertexAttribArray(0);
    glDrawArraysInstancedEXT(GL_TRIANGLE_STRIP, 0, 4, 2);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff);
}

static void attach_color(GLenum attachment, GLuint renderbuffer)
{
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 2, 2);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

static void any_attachment_is_read_into_part_of_a_buffer(UNUSED void **state)
{
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    attach_color(GL_COLOR_ATTACHMENT0, 1);
    attach_color(GL_COLOR_ATTACHMENT1, 2);
    glDrawBuffersNV(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    build_program(vertex_text, "#extension GL_NV_draw_buffers : require\n"
                               "void main() { gl_FragData[0] = vec4(0); gl_FragData[1] = vec4(1); }");
    draw_rect(-1, -1, 1, 1);

    glReadBufferNV(GL_COLOR_ATTACHMENT1);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER, 16, NULL, GL_STREAM_DRAW);
    glPixelStorei(GL_PACK_ROW_LENGTH, 2);
    glPixelStorei(GL_PACK_SKIP_PIXELS, 1);
    glReadPixels(0, 0, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    const void *read = glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, 16, GL_MAP_READ_BIT);
    assert_memory_equal(read, ((GLuint[]){0, ~0u, 0, ~0u}), 16);
}

static void time_is_never_disjoint(UNUSED void **state)
{
    GLuint query;
    GLuint64 stamp = 0;
    GLint64 before = 0;
    GLint disjoint = -1;
    glGetInteger64v(GL_TIMESTAMP, &before);
    glGenQueries(1, &query);
    glQueryCounterEXT(query, GL_TIMESTAMP);
    glGetQueryObjectui64vEXT(query, GL_QUERY_RESULT, &stamp);
    glGetIntegerv(GL_GPU_DISJOINT_EXT, &disjoint);
    assert_true(before > 0 && stamp >= (GLuint64)before);
    assert_int_equal(disjoint, 0);
}

static void both_kinds_of_label_are_one(UNUSED void **state)
{
    char label[8] = "";
    glLabelObjectEXT(GL_BUFFER_OBJECT_EXT, 1, 0, "mesh");
    assert_gl_error(GL_INVALID_OPERATION);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glLabelObjectEXT(GL_BUFFER, 1, 0, "mesh");
    assert_gl_error(GL_INVALID_ENUM);
    glLabelObjectEXT(GL_BUFFER_OBJECT_EXT, 1, -1, "mesh");
    assert_gl_error(GL_INVALID_VALUE);
    glLabelObjectEXT(GL_BUFFER_OBJECT_EXT, 1, 0, "mesh");
    glGetObjectLabel(GL_BUFFER, 1, sizeof(label), NULL, label);
    assert_string_equal(label, "mesh");
    glGetObjectLabelEXT(GL_BUFFER_OBJECT_EXT, 1, 3, NULL, label);
    assert_string_equal(label, "me");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GLES2_TEST(a_second_colour_is_a_blend_factor),
        GLES2_TEST(instances_have_numbers),
        GLES2_TEST(any_attachment_is_read_into_part_of_a_buffer),
        GLES2_TEST(time_is_never_disjoint),
        GLES2_TEST(both_kinds_of_label_are_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
