/* Invocations, vertex streams, and the layouts of transform feedback buffers. */
#include <stdio.h>
#include <string.h>

#include "base/util.h"
#include "geometry/scene.h"

#define V460(text) "#version 460 compatibility\n" text
#define POINTS(count) "layout(points) in; layout(points, max_vertices = " #count ") out;"

enum { MAX_WORDS = 20000, KEPT = -1 };

static const char empty[] = V460("void main() {}");
static GLint words[MAX_WORDS];

static void bind_buffers(const int word_counts[4])
{
    memset(words, KEPT, sizeof(words));
    for (int i = 3; i >= 0; i--) {
        GLuint buffer;
        glGenBuffers(1, &buffer);
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, i, word_counts[i] ? buffer : 0);
        if (word_counts[i])
            glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, word_counts[i] * sizeof(*words), words,
                         GL_STREAM_READ);
    }
}

static void record_points(int count)
{
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, count);
    glEndTransformFeedback();
}

static const GLint *read_buffer(int index, size_t size)
{
    GLint buffer;
    glGetIntegeri_v(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, index, &buffer);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    glGetBufferSubData(GL_COPY_READ_BUFFER, 0, (GLsizeiptr)size, words);
    return words;
}

#define assert_words(index, ...)                                                                      \
    assert_memory_equal(read_buffer(index, sizeof((GLint[]){__VA_ARGS__})), ((GLint[]){__VA_ARGS__}), \
                        sizeof((GLint[]){__VA_ARGS__}))

static GLuint result_of(GLuint query)
{
    GLuint result;
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
    return result;
}

static void invocations_come_in_order_within_each_primitive(UNUSED void **state)
{
    enum { COUNT = 300 };
    static const int invocations[] = {1, 3, 16, 17, 32};
    for (size_t i = 0; i < ARRAY_SIZE(invocations); i++) {
        char text[512];
        snprintf(text, sizeof(text),
                 V460(POINTS(
                     2) "layout(invocations = %d) in; out int word; void main() {"
                        "    for (int i = (gl_PrimitiveIDIn + gl_InvocationID) %% 3; i < 2; i++) {"
                        "        word = gl_PrimitiveIDIn << 8 | gl_InvocationID << 1 | i; EmitVertex(); } }"),
                 invocations[i]);
        GLint reported;
        glGetProgramiv(use_geometry_program(empty, text, NULL, "word"), GL_GEOMETRY_SHADER_INVOCATIONS,
                       &reported);
        assert_int_equal(reported, invocations[i]);
        bind_buffers((int[4]){MAX_WORDS});
        record_points(COUNT);
        const GLint *next = read_buffer(0, sizeof(words));
        for (int n = 0; n < COUNT * invocations[i]; n++) {
            int primitive = n / invocations[i], invocation = n % invocations[i];
            for (int k = (primitive + invocation) % 3; k < 2; k++)
                assert_int_equal(*next++, primitive << 8 | invocation << 1 | k);
        }
        assert_int_equal(*next, KEPT);
    }
}

static void a_strip_longer_than_an_assembly_keeps_its_winding(UNUSED void **state)
{
    use_geometry_program(
        empty,
        V460("layout(points) in; layout(triangle_strip, max_vertices = 1024) out; out int word;"
             "void main() { for (word = 0; word < 1024; word++) EmitVertex(); }"),
        NULL, "word");
    bind_buffers((int[4]){MAX_WORDS});
    glBeginTransformFeedback(GL_TRIANGLES);
    glDrawArrays(GL_POINTS, 0, 2);
    glEndTransformFeedback();
    const GLint *next = read_buffer(0, sizeof(words));
    for (int n = 0; n < 2 * 1022; n++, next += 3) {
        int i = n % 1022;
        assert_memory_equal(next, ((GLint[]){i + i % 2, i + 1 - i % 2, i + 2}), sizeof(GLint[3]));
    }
    assert_int_equal(*next, KEPT);
}

/* Stream 0 is drawn and not recorded. Stream 1 fills one of its two buffers, and stream 3 has none. */
static void each_stream_has_its_own_buffers_and_queries(UNUSED void **state)
{
    enum { COUNT = 900, ROOM = 1000, GENERATED = 1, WRITTEN = 5, OVERFLOWED = 9, ANY_OVERFLOWED = 13 };
    use_geometry_program(
        empty,
        V460(POINTS(5) "layout(stream = 1, xfb_buffer = 0, xfb_offset = 4) out int a;"
                       "layout(stream = 2, xfb_buffer = 1, xfb_offset = 0) out int b;"
                       "layout(stream = 1, xfb_buffer = 3, xfb_offset = 0) out int c;"
                       "void main() { gl_Position = vec4(0.5, 0.5, 0, 1); gl_FrontColor = vec4(1);"
                       "    a = c = 2 * gl_PrimitiveIDIn; EmitStreamVertex(1); EmitStreamVertex(3); "
                       "EndStreamPrimitive(3);"
                       "    b = gl_PrimitiveIDIn; if (b % 3 == 0) EmitStreamVertex(2);"
                       "    a = c = 2 * gl_PrimitiveIDIn + 1; EmitStreamVertex(1);"
                       "    gl_Position = vec4(0, 0, 0, 1); gl_FrontColor = vec4(1); EmitVertex(); }"),
        NULL, NULL);
    bind_buffers((int[4]){MAX_WORDS, MAX_WORDS, 0, ROOM});
    static const GLenum targets[] = {GL_PRIMITIVES_GENERATED, GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
                                     GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW, GL_TRANSFORM_FEEDBACK_OVERFLOW};
    for (int i = 0; i < ANY_OVERFLOWED; i++)
        glBeginQueryIndexed(targets[i / 4], i % 4, i + 1);
    record_points(COUNT);
    for (int i = 0; i < ANY_OVERFLOWED; i++)
        glEndQueryIndexed(targets[i / 4], i % 4);

    static const GLuint results[] = {COUNT, 2 * COUNT, COUNT / 3, COUNT, 0, ROOM, COUNT / 3,
                                     0,     0,         1,         0,     0, 1};
    for (int i = 0; i < ANY_OVERFLOWED; i++)
        assert_int_equal(result_of(i + 1), results[i]);
    read_buffer(0, sizeof(words));
    for (int i = 0; i < 2 * ROOM + 2; i++)
        assert_int_equal(words[i], i % 2 && i < 2 * ROOM ? i / 2 : KEPT);
    assert_words(1, 0, 3, 6);
    assert_words(3, 0, 1, 2);
    assert_pixel(TEST_SIZE / 2, TEST_SIZE / 2, 0xffffffff);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff), 1);

    glUseProgram(build_program(empty, NULL));
    glBeginConditionalRender(OVERFLOWED + 1, GL_QUERY_WAIT);
    glBeginQuery(GL_PRIMITIVES_GENERATED, GENERATED);
    glDrawTransformFeedbackStreamInstanced(GL_POINTS, 0, 2, 5);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glEndConditionalRender();
    assert_int_equal(result_of(GENERATED), COUNT / 3 * 5);
    glBeginQueryIndexed(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 4, WRITTEN);
    assert_gl_error(GL_INVALID_VALUE);
}

static void skipped_components_keep_their_contents(UNUSED void **state)
{
    const char *names[] = {"gl_SkipComponents1", "a", "gl_SkipComponents2", "gl_NextBuffer",
                           "gl_NextBuffer",      "b"};
    GLuint program = build_program(
        V460("out int a; out ivec2 b; void main() { a = gl_VertexID; b = ivec2(7, a); }"), NULL);
    glTransformFeedbackVaryings(program, ARRAY_SIZE(names), names, GL_SEPARATE_ATTRIBS);
    assert_gl_error(GL_INVALID_VALUE);
    glTransformFeedbackVaryings(program, 2, names, GL_SEPARATE_ATTRIBS);
    assert_gl_error(GL_INVALID_OPERATION);
    glTransformFeedbackVaryings(program, ARRAY_SIZE(names), names, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    bind_buffers((int[4]){8, 0, 6});
    record_points(3);
    assert_words(0, KEPT, 0, KEPT, KEPT, KEPT, 1, KEPT, KEPT);
    assert_words(2, 7, 0, 7, 1, KEPT, KEPT);
}

static void layouts_place_blocks_and_structs(UNUSED void **state)
{
    use_geometry_program(
        V460("struct S { int x; ivec2 y[2]; };"
             "layout(xfb_buffer = 1, xfb_offset = 4) out B { int a; layout(xfb_offset = 16) int b; int c; } "
             "two[2];"
             "layout(xfb_buffer = 3, xfb_stride = 32) out;"
             "out Some { int left_out; layout(xfb_offset = 8) S s; };"
             "layout(xfb_offset = 0) out int first; out int named;"
             "void main() { for (int i = 0; i < 2; i++) { two[i].a = i; two[i].b = 10 + i; two[i].c = 20 + "
             "i; }"
             "    s = S(1, ivec2[](ivec2(2, 3), ivec2(4, 5))); first = gl_VertexID; left_out = named = 9; }"),
        NULL, NULL, "named");
    bind_buffers((int[4]){0, 12, 12, 16});
    record_points(2);
    assert_words(1, KEPT, 0, KEPT, KEPT, 10, 20, KEPT, 0);
    assert_words(2, KEPT, 1, KEPT, KEPT, 11, 21, KEPT, 1);
    assert_words(3, 0, KEPT, 1, 2, 3, 4, 5, KEPT, 1);
}

static bool builds(const char *geometry)
{
    GLuint program = glCreateProgram(), shader = glCreateShader(GL_GEOMETRY_SHADER);
    GLint linked;
    glShaderSource(shader, 2, (const char *[]){V460("layout(points) in; void main();"), geometry}, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glAttachShader(program, build_shader(GL_VERTEX_SHADER, empty));
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    return linked;
}

#define PAIR(before, good, bad, after)      \
    {                                       \
        before good after, before bad after \
    }
#define MAIN POINTS(1) "void main() {}"

static void each_rule_parts_two_shaders(UNUSED void **state)
{
    static const char *const pairs[][2] = {
        PAIR("layout(invocations = ", "32", "33", ") in;" MAIN),
        PAIR("layout(invocations = ", "1", "0", ") in;" MAIN),
        PAIR("layout(stream = ", "3", "4", ") out;" MAIN),
        PAIR(POINTS(1) "void main() { EmitStreamVertex(", "3", "4", "); }"),
        PAIR(POINTS(1) "void main() { EmitStreamVertex(", "1 + 1", "gl_InvocationID", "); }"),
        PAIR("layout(line_strip, max_vertices = 2) out; void main() { EndStreamPrimitive(", "0", "1", "); }"),
        PAIR("layout(stream = 1) out B { layout(stream = ", "1", "2", ") int a; };" MAIN),
        PAIR("layout(xfb_offset = 0) out int a; layout(xfb_offset = 4, stream = ", "0", "1",
             ") out int b;" MAIN),
        PAIR("layout(xfb_offset = 0) out vec2 a; layout(xfb_offset = ", "8", "4", ") out int b;" MAIN),
        PAIR("layout(xfb_offset = ", "4", "2", ") out int a;" MAIN),
        PAIR("layout(xfb_offset = ", "508", "512", ") out int a;" MAIN),
        PAIR("layout(xfb_offset = 4, xfb_stride = ", "12", "8", ") out vec2 a;" MAIN),
        PAIR("layout(xfb_stride = 8) out; layout(xfb_stride = ", "8", "12", ") out;" MAIN),
        PAIR("layout(xfb_buffer = 2, xfb_offset = 0) out B { int a; } b[", "2", "3", "];" MAIN),
    };
    for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
        if (!builds(pairs[i][0]) || builds(pairs[i][1]))
            fail_msg("expected only the first of these to link:\n%s\n%s", pairs[i][0], pairs[i][1]);
    }
}

static GLint log_length(const char *geometry)
{
    GLint length;
    glGetProgramiv(use_geometry_program(empty, geometry, NULL, NULL), GL_INFO_LOG_LENGTH, &length);
    return length;
}

static void too_many_output_components_get_a_warning(UNUSED void **state)
{
    assert_int_equal(log_length(V460(POINTS(1024) "void main() { gl_Position = vec4(0); }")), 0);
    assert_true(log_length(V460(POINTS(1024) "void main() { gl_Position = vec4(gl_PointSize = 1); }")) > 0);
}

/* Only fixed function is refused there, and the core profile has none. */
static void recording_needs_no_fragment_shader_for_integers(UNUSED void **state)
{
    GLuint renderbuffer, vao;
    glGenVertexArrays(1, &vao);
    glBindVertexArray(vao);
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_R32I, 1, 1);
    bind_new_framebuffer();
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    use_geometry_program(
        "#version 330\nflat out int word; void main() { word = 5; gl_Position = vec4(-1, -1, 0, 1); }", NULL,
        NULL, "word");
    bind_buffers((int[4]){1});
    record_points(1);
    assert_words(0, 5);
}

static void units_that_disagree_on_a_captured_block_do_not_link(UNUSED void **state)
{
    GLint linked;
    GLuint program = glCreateProgram();
    glAttachShader(program, build_shader(GL_VERTEX_SHADER, V460("out B { int a; } b[9]; void main() {}")));
    glAttachShader(program,
                   build_shader(GL_VERTEX_SHADER, V460("layout(xfb_offset = 0) out B { int c; } b;")));
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    assert_false(linked);
}

/* With geometry shaders, OpenGL ES records indexed draws and strips, and what does not fit is no error. */
static void es_records_as_the_desktop_does(UNUSED void **state)
{
    GLuint query;
    use_geometry_program(
        "#version 320 es\nflat out int id; void main() { id = gl_VertexID; }",
        "#version 320 es\nlayout(lines, invocations = 2) in; layout(points, max_vertices = 1) out;"
        "flat in int id[]; flat out int word; void main() { word = id[gl_InvocationID]; EmitVertex(); }",
        "#version 320 es\nvoid main() {}", "word");
    bind_buffers((int[4]){3});
    glGenQueries(1, &query);
    glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    glBeginTransformFeedback(GL_POINTS);
    glDrawElements(GL_LINE_STRIP, 3, GL_UNSIGNED_BYTE, (GLubyte[]){5, 6, 7});
    glEndTransformFeedback();
    glEndQuery(GL_PRIMITIVES_GENERATED);
    assert_int_equal(result_of(query), 4);
    assert_memory_equal(glMapBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof(GLint[3]), GL_MAP_READ_BIT),
                        ((GLint[]){5, 6, 6}), sizeof(GLint[3]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(invocations_come_in_order_within_each_primitive),
        GL46_TEST(a_strip_longer_than_an_assembly_keeps_its_winding),
        GL46_TEST(each_stream_has_its_own_buffers_and_queries),
        GL46_TEST(skipped_components_keep_their_contents),
        GL46_TEST(layouts_place_blocks_and_structs),
        GL46_TEST(each_rule_parts_two_shaders),
        GL46_TEST(too_many_output_components_get_a_warning),
        CORE_TEST(recording_needs_no_fragment_shader_for_integers),
        GL46_TEST(units_that_disagree_on_a_captured_block_do_not_link),
        GLES32_TEST(es_records_as_the_desktop_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
