#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "vertex/scene.h"

static const GLfloat corners[] = {0, 0, 8, 0, 8, 8, 0, 8, 8, 0, 16, 0, 16, 8, 8, 8};

static void use_corners(const void *pointer)
{
    use_pixel_grid();
    glVertexPointer(2, GL_FLOAT, 0, pointer);
    glEnableClientState(GL_VERTEX_ARRAY);
}

static void kernels_and_array_element_agree_on_every_type(UNUSED void **state)
{
    static const GLenum types[] = {GL_BYTE,         GL_UNSIGNED_BYTE, GL_SHORT, GL_UNSIGNED_SHORT, GL_INT,
                                   GL_UNSIGNED_INT, GL_HALF_FLOAT,    GL_FLOAT, GL_DOUBLE,         GL_FIXED};
    static const GLfloat origins[4];
    GLubyte bytes[128];
    for (size_t i = 0; i < sizeof(bytes); i++)
        bytes[i] = (0x31 + i * 5 % 16) | (i % 3 ? 0 : 0x80);
    GLuint program = build_program("attribute vec4 value;"
                                   "void main() { gl_Position = gl_Vertex; gl_TexCoord[0] = value; }",
                                   NULL);
    GLuint index = glGetAttribLocation(program, "value");
    glVertexPointer(2, GL_FLOAT, 0, origins);
    glEnableVertexAttribArray(index);
    glEnableClientState(GL_VERTEX_ARRAY);

    for (size_t i = 0; i < sizeof(types) / sizeof(*types) * 8; i++) {
        GLfloat values[24];
        glVertexAttribPointer(index, (GLint)(i % 4 + 1), types[i / 8], i / 4 % 2, 35, bytes);
        begin_feedback(GL_3D_COLOR_TEXTURE, values, 24);
        glDrawArrays(GL_POINTS, 1, 1);
        glBegin(GL_POINTS);
        glArrayElement(1);
        glEnd();
        assert_int_equal(glRenderMode(GL_RENDER), 24);
        for (int k = 8; k < 12; k++)
            assert_float_equal(values[k], values[k + 12], 0);
    }
}

static void client_memory_is_read_before_the_call_returns(UNUSED void **state)
{
    /* One size that is copied, and one that is borrowed. */
    for (size_t count = 4; count <= 400000; count *= 100000) {
        GLfloat *vertices = calloc(count, 2 * sizeof(GLfloat));
        memcpy(vertices + 2 * (count - 4), corners, 8 * sizeof(GLfloat));
        use_corners(vertices);
        glDrawArrays(GL_QUADS, 0, (GLsizei)count);
        memset(vertices, 0, count * 2 * sizeof(GLfloat));
        assert_square(0, 0, WHITE);
        free(vertices);
    }
}

static void only_used_bytes_are_touched(UNUSED void **state)
{
    size_t page = sysconf(_SC_PAGESIZE);
    GLubyte *pages = mmap(NULL, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_int_equal(mprotect(pages + page, page, PROT_READ | PROT_WRITE), 0);
    GLubyte *colors = pages + 2 * page - 12;
    for (int i = 0; i < 12; i += 3)
        colors[i] = 255;
    memcpy(pages + page, corners, sizeof(corners));

    /* A guard page holds positions 0 to 3, and all the normals, which nothing needs. */
    use_corners(pages + page - 8 * sizeof(GLfloat));
    glColorPointer(3, GL_UNSIGNED_BYTE, 0, colors - 12);
    glNormalPointer(GL_FLOAT, 0, pages);
    glEnableClientState(GL_COLOR_ARRAY);
    glEnableClientState(GL_NORMAL_ARRAY);
    glDrawElementsBaseVertex(GL_QUADS, 4, GL_UNSIGNED_SHORT, (GLushort[]){5, 6, 7, 8}, -1);
    assert_square(0, 0, RED);
    munmap(pages, 3 * page);
}

static void elements_past_a_buffer_are_zero(UNUSED void **state)
{
    GLfloat values[9];
    make_buffer(GL_ARRAY_BUFFER, corners, 7 * sizeof(GLfloat));
    use_corners(NULL);
    glTranslatef(1, 1, 0);
    begin_feedback(GL_2D, values, 9);
    glDrawElements(GL_POINTS, 3, GL_UNSIGNED_INT, (GLuint[]){2, 3, 0xfffffff0});
    assert_int_equal(glRenderMode(GL_RENDER), 9);
    assert_floats(values, GL_POINT_TOKEN, 9, 9, GL_POINT_TOKEN, 1, 1, GL_POINT_TOKEN, 1, 1);

    make_buffer(GL_ELEMENT_ARRAY_BUFFER, NULL, 6);
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_SHORT, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void multiple_draws_and_bgra(UNUSED void **state)
{
    GLubyte colors[8][4];
    for (int i = 0; i < 8; i++)
        memcpy(colors[i], i < 4 ? "\xff\0\0\xff" : "\0\0\xff\xff", 4);
    use_corners(corners);
    glColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, 0, colors);
    glEnableClientState(GL_COLOR_ARRAY);
    glMultiDrawArrays(GL_POLYGON, (GLint[]){4, 2, 0}, (GLsizei[]){4, 0, 4}, 3);
    assert_square(0, 0, BLUE);
    assert_square(8, 0, RED);
    assert_int_equal(get_integer(GL_COLOR_ARRAY_SIZE), GL_BGRA);
}

static void interleaved_arrays_have_the_tabled_layout(UNUSED void **state)
{
    char base[64];
    void *pointer;
    glEnableClientState(GL_NORMAL_ARRAY);
    glInterleavedArrays(GL_T2F_C4UB_V3F, 0, base);
    assert_false(glIsEnabled(GL_NORMAL_ARRAY));
    assert_int_equal(get_integer(GL_VERTEX_ARRAY_STRIDE), 24);
    assert_int_equal(get_integer(GL_COLOR_ARRAY_TYPE), GL_UNSIGNED_BYTE);
    glGetPointerv(GL_VERTEX_ARRAY_POINTER, &pointer);
    assert_ptr_equal(pointer, base + 12);
}

static void divisors_step_by_instance(UNUSED void **state)
{
    GLuint program =
        build_program("attribute vec2 step; void main() {"
                      "gl_Position = gl_ModelViewProjectionMatrix * (gl_Vertex + vec4(step, 0, 0));"
                      "gl_FrontColor = vec4(1); }",
                      NULL);
    GLuint index = glGetAttribLocation(program, "step");
    const GLubyte steps[] = {0, 16, 32, 32};
    use_corners(corners);
    glVertexAttribPointer(index, 2, GL_UNSIGNED_BYTE, GL_FALSE, 0, steps);
    glVertexAttribDivisorARB(index, 2);
    glEnableVertexAttribArray(index);
    glDrawArraysInstancedARB(GL_QUADS, 0, 4, 3);
    assert_square(0, 16, WHITE);
    assert_square(32, 32, WHITE);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, WHITE), 128);
}

static void array_objects_keep_their_buffers(UNUSED void **state)
{
    GLuint vao, buffer = make_buffer(GL_ARRAY_BUFFER, corners, sizeof(corners));
    glGenVertexArrays(1, &vao);
    assert_false(glIsVertexArray(vao));
    glBindVertexArray(vao);
    use_corners(NULL);
    glBindVertexArray(0);
    glDeleteBuffers(1, &buffer);
    assert_false(glIsEnabled(GL_VERTEX_ARRAY));

    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glBindVertexArray(vao);
    glDrawArrays(GL_QUADS, 0, 4);
    assert_square(0, 0, WHITE);
    glVertexPointer(2, GL_FLOAT, 0, corners);
    assert_gl_error(GL_INVALID_OPERATION);
    glPopClientAttrib();
    assert_int_equal(get_integer(GL_VERTEX_ARRAY_BINDING), 0);
}

static void es_has_its_own_rules(UNUSED void **state)
{
    GLfloat value[4];
    glDrawArrays(GL_QUADS, 0, 4);
    assert_gl_error(GL_INVALID_ENUM);
    glVertexAttribPointer(0, 4, GL_DOUBLE, GL_FALSE, 0, NULL);
    assert_gl_error(GL_INVALID_ENUM);
    glBindBuffer(GL_COPY_READ_BUFFER, 1);
    assert_gl_error(GL_INVALID_ENUM);
    glVertexAttrib2f(0, 3, 4);
    glGetVertexAttribfv(0, GL_CURRENT_VERTEX_ATTRIB, value);
    assert_floats(value, 3, 4, 0, 1);
}

static void a_core_profile_reads_a_signed_zero_exactly(UNUSED void **state)
{
    static const GLbyte triangle[][4] = {{-127, -128, 0, 127}, {127, -127, 0, 127}, {0, 127, 0, 127}};
    GLuint vao;
    build_program("#version 330\n in vec4 position; flat out float exact;"
                  "void main() { gl_Position = position; exact = float(position == vec4(0, 1, 0, 1)); }",
                  "#version 330\n flat in float exact; out vec4 color; void main() { color = vec4(exact); }");
    glGenVertexArrays(1, &vao);
    glBindVertexArray(vao);
    make_buffer(GL_ARRAY_BUFFER, triangle, sizeof(triangle));
    glVertexAttribPointer(0, 4, GL_BYTE, GL_TRUE, 0, NULL);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    assert_pixel(TEST_SIZE / 2, TEST_SIZE / 2, WHITE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL_TEST(kernels_and_array_element_agree_on_every_type),
        GL21_TEST(kernels_and_array_element_agree_on_every_type),
        GL_TEST(client_memory_is_read_before_the_call_returns),
        GL_TEST(only_used_bytes_are_touched),
        GL_TEST(elements_past_a_buffer_are_zero),
        GL_TEST(multiple_draws_and_bgra),
        GL_TEST(interleaved_arrays_have_the_tabled_layout),
        GL_TEST(divisors_step_by_instance),
        GL_TEST(array_objects_keep_their_buffers),
        CORE_TEST(a_core_profile_reads_a_signed_zero_exactly),
        GLES2_TEST(es_has_its_own_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
