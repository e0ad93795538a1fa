/* Doubles and 64-bit integers: in expressions, uniforms, blocks, varyings and vertex attributes. */
#include <stdlib.h>

#include "glsl/support.h"
#include "support/random.h"

#define WIDE "#version 450\n#extension GL_ARB_gpu_shader_int64 : require\n"
#define WITH_ZERO \
    "#version 450\n#extension GL_ARB_gpu_shader_int64 : require\n#define z (int(gl_FragCoord.x) >> 16)\n"
#define GREEN_IF(condition) "out vec4 color; void main() { color = vec4(0, " condition ", 0, 1); }"
#define PASS_ON WIDE "in vec4 position; void main() { gl_Position = position; }"

/* Each shader starts WITH_ZERO. It is drawn again with `z' as a constant, so that it is folded. */
static void assert_all_hold(const char *const *shaders, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct text folded = {0};
        text_add(&folded, WIDE "#define z 0\n%s", shaders[i] + sizeof(WITH_ZERO) - 1);
        assert_draws_green(shaders[i]);
        assert_draws_green(folded.bytes);
        free(folded.bytes);
    }
}

static void doubles_keep_their_precision(void **state)
{
    (void)state;
    static const char *const shaders[] = {
        WITH_ZERO GREEN_IF(
            "(1.0lf + z) / 3 == 0.33333333333333331LF && 0.1lf + z != 0.1 && float(0.1lf + z) == 0.1"),
        WITH_ZERO GREEN_IF("unpackDouble2x32(sqrt(2.0lf + z)) == uvec2(0x667f3bcd, 0x3ff6a09e)"),
        WITH_ZERO GREEN_IF("doubleBitsToUint64(0.0lf / z) == 0x7ff8000000000000ul && isinf(-1.0lf / z)"),
        WITH_ZERO GREEN_IF(
            "sign(dvec3(-1e-300lf, z, 5)) == dvec3(-1, 0, 1) && step(1e-320lf, dvec2(z, 1)) == dvec2(0, 1)"),
        WITH_ZERO GREEN_IF(
            "mod(1e15lf + z + 0.5, 7) == 6.5 && roundEven(z - 2.5lf) == -2 && fract(z - 0.25lf) == 0.75"),
        WITH_ZERO GREEN_IF("fma(z + 134217729.0lf, 134217729.0lf, -18014398777917440.0lf) == 1"),
        WITH_ZERO GREEN_IF(
            "inverse(dmat2(z, 2, 4, 0)) * dvec2(4, 6) == dvec2(3, 1) && length(dvec2(3, z + 4)) == 5"),
        WITH_ZERO GREEN_IF(
            "dmat3(mat2(z + 2)) * transpose(dmat3x2(1, 2, 3, 4, 5, 6)) == dmat2x3(2, 6, 5, 4, 8, 6)"),
        WITH_ZERO GREEN_IF(
            "ldexp(z + 1.0lf, -1074) == 5e-324lf && ldexp(5e-324lf, z + 2097) == 8.98846567431158e307lf"),
        WITH_ZERO GREEN_IF(
            "uint(4294967295.9lf + z) == ~0u && int(z - 2147483647.9lf) == -2147483647 && bool(1e-310lf "
            "+ z)"),
        WITH_ZERO "bool split() { int e; double w; return frexp(z - 1.5e-323lf, e) == -0.75 && e == -1072 &&"
                  "modf(z - 1e10lf - 0.5, w) == -0.5 && w == -1e10lf; }" GREEN_IF("split()"),
        WITH_ZERO
        "struct S { float f; dvec3 d; bool b; }; bool parts() { S s = S(1, dvec3(1, 2, 3), true), t = s;"
        "s.d.zx[z + 1] += 1e-15lf; s.d[z + 1]++; t.d.yx = dvec2(3, 1 + 1e-15lf); return s == t; }" GREEN_IF(
            "parts()"),
        WITH_ZERO
        "double last() { double a[40]; for (int i = 0; i < 40 + z; i++) a[i] = i == 0 ? 1 : a[i - 1] * 2 + 1;"
        "return a[39 + z]; }" GREEN_IF("last() == 1099511627775.0lf"),
    };
    assert_all_hold(shaders, COUNT(shaders));
}

static void integers_have_64_bits(void **state)
{
    (void)state;
    static const char *const shaders[] = {
        WITH_ZERO GREEN_IF(
            "0xfffffffful + z + 1 == 1ul << 32 && z - 1l == ~0l && (z - 4294967296l) >> 32u == -1"),
        WITH_ZERO GREEN_IF(
            "(z + 4294967297ul) * 4294967295u == ~0ul && (1 + z) << 33l == 2 && (1l + z) << 65 == 2"),
        WITH_ZERO GREEN_IF(
            "(~0ul + z) / 10 == 1844674407370955161ul && (~0ul + z) % 0x8000000000000001ul == ~0ul / 2 - 1"),
        WITH_ZERO GREEN_IF(
            "(z - 9000000000000000001l) / 3 == -3000000000000000000l && (z - 9000000000000000001l) % 3 "
            "== -1"),
        WITH_ZERO GREEN_IF("min(i64vec2(z - 1, 1l << 40), 5) == i64vec2(-1, 5) && max(~0ul + z, 1u) == ~0ul"),
        WITH_ZERO GREEN_IF(
            "sign(i64vec3(-1l << 32, z, 1l << 32)) == i64vec3(-1, 0, 1) && abs(z - (1l << 40)) == 1l << 40"),
        WITH_ZERO GREEN_IF(
            "uint64_t(1e19lf + z) == 10000000000000000000ul && int64_t(z - 1e10) == -10000000000l"),
        WITH_ZERO GREEN_IF(
            "float((1ul << 60) + (1ul << 36) + 1 + z) > float(1ul << 60) && uint64_t(z - 1) == ~0ul"),
        WITH_ZERO GREEN_IF(
            "unpackInt2x32(packInt2x32(ivec2(z + 1, -2)) + 1) == ivec2(2, -2) && bool((1l + z) << 32)"),
    };
    assert_all_hold(shaders, COUNT(shaders));
}

static void literals_are_rounded_correctly(void **state)
{
    (void)state;
    static const char *const edges[] = {"9007199254740993.",
                                        "9007199254740995.",
                                        "2.4703282292062327e-324",
                                        "2.4703282292062328e-324",
                                        "2.2250738585072011e-308",
                                        "1.7976931348623158e308",
                                        "1.7976931348623159e308",
                                        "1e99999999999",
                                        "0.0e400",
                                        "1e-400",
                                        "1e23"};
    enum { LITERALS = 200 };
    struct text literals[LITERALS] = {0}, text = {0};
    uint64_t seed = 1;
    text_add(&text, WIDE "uniform double d[] = double[](");
    for (size_t i = 0; i < LITERALS; i++) {
        if (i < COUNT(edges)) {
            text_add(&literals[i], "%s", edges[i]);
        } else if (i == COUNT(edges)) {
            /* Only the last of a thousand digits breaks this tie. */
            text_add(&literals[i], "9007199254740993.%01000d", 1);
        } else {
            text_add(&literals[i], ".");
            for (int digits = random_between(&seed, 1, i % 8 ? 20 : 900); digits; digits--)
                text_add(&literals[i], "%u", random_below(&seed, 10));
            text_add(&literals[i], "e%d", random_between(&seed, -326, 310));
        }
        text_add(&text, "%s%slf", i ? ", " : "", literals[i].bytes);
    }
    text_add(&text, ");" GREEN_IF("d[int(gl_FragCoord.x)]"));
    GLuint program = build_program(PASS_ON, text.bytes);
    for (size_t i = 0; i < LITERALS; i++) {
        double found;
        glGetUniformdv(program, uniform_location("d") + (GLint)i, &found);
        if (found != strtod(literals[i].bytes, NULL))
            fail_msg("%s is %a", literals[i].bytes, found);
        free(literals[i].bytes);
    }
    free(text.bytes);
}

static void misuses_are_errors(void **state)
{
    (void)state;
    static const char *const fragments[] = {
        V330 "float f = float(1.0lf);",
        V450 "int i = int(1l);",
        WIDE "uint64_t u = 1uL;",
        WIDE "double d = 1lf;",
        WIDE "float f = 1.0lf;",
        WIDE "int64_t i = 1u;",
        WIDE "float f = sin(1.0lf);",
        WIDE "float a[2l];",
        WIDE "dvec3 d = dvec3(dvec2(1));",
        WIDE "const double d = 1; double e = d[0];",
        WIDE "in double d;",
        WIDE "in int64_t i;",
        WIDE "out double d;",
    };
    char log[LOG_SIZE];
    for (size_t i = 0; i < COUNT(fragments); i++)
        if (try_compile(GL_FRAGMENT_SHADER, fragments[i], log))
            fail_msg("%s compiles", fragments[i]);
    assert_false(try_compile(GL_VERTEX_SHADER, V400 "in double d;", log));
}

static void uniforms_are_set_and_read(void **state)
{
    (void)state;
    GLuint program = build_program(
        PASS_ON, WIDE "uniform dvec2 d[2]; uniform dmat2x3 m; uniform i64vec2 i; uniform uint64_t u; uniform "
                      "bool b;" GREEN_IF("d[1] == dvec2(0.1lf, -1e30lf) && m[1] == dvec3(2, 4, 6) && i.y == "
                                         "-(1l << 62) - 1 && u == ~0ul && b"));
    GLint d = uniform_location("d[1]"), i = uniform_location("i"), u = uniform_location("u");
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    glUniform2dv(uniform_location("d"), 3, (GLdouble[]){0, 0, 0.1, -1e30, 7, 7});
    glUniformMatrix2x3dv(uniform_location("m"), 1, GL_TRUE, (GLdouble[]){1, 2, 3, 4, 5, 6});
    glEndList();
    glCallList(list);
    glProgramUniform2i64ARB(program, i, 3, -(INT64_C(1) << 62) - 1);
    glUniform1ui64ARB(u, UINT64_MAX);
    glUniform1i64ARB(uniform_location("b"), INT64_MIN);
    assert_green("uniforms of 64 bits");

    GLint64 longs[2];
    GLint ints[2];
    glGetUniformi64vARB(program, i, longs);
    assert_true(longs[0] == 3 && longs[1] == -(INT64_C(1) << 62) - 1);
    glGetUniformi64vARB(program, d, longs);
    assert_true(longs[0] == 0 && longs[1] == INT64_MIN);
    glGetUniformi64vARB(program, u, longs);
    assert_true(longs[0] == INT64_MAX);
    glGetUniformiv(program, i, ints);
    assert_true(ints[0] == 3 && ints[1] == INT32_MIN);
    assert_no_gl_error();

    glGetnUniformi64vARB(program, i, sizeof(longs) - 1, longs);
    assert_gl_error(GL_INVALID_OPERATION);
    glUniform2f(d, 0, 0);
    assert_gl_error(GL_INVALID_OPERATION);
    glUniform1d(uniform_location("b"), 0);
    assert_gl_error(GL_INVALID_OPERATION);
    glUniformMatrix2x3fv(uniform_location("m"), 1, GL_FALSE, (GLfloat[6]){0});
    assert_gl_error(GL_INVALID_OPERATION);
}

static void blocks_align_by_components(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        GLint offset;
    } members[] = {{"a", 8},     {"b", 32},    {"c", 56},  {"d[0]", 64},
                   {"s.x", 128}, {"s.y", 160}, {"m", 192}, {"n", 256}};
    GLuint program = build_program(
        PASS_ON, WIDE
        "struct S { float x; dvec4 y; }; layout(std140) uniform B { float f; double a;"
        "dvec3 b; int64_t c; double d[3]; S s; dmat2x3 m; layout(row_major) dmat2x3 n; }; int z = "
        "int(gl_FragCoord.x) >> 16;" GREEN_IF(
            "b.zy == dvec2(6, 5) && d[z + 2] == 12 && m[z + 1].z == 30 && n[z + 1] == dvec3(33, 35, 37)"));
    for (size_t i = 0; i < COUNT(members); i++) {
        GLuint index;
        GLint offset;
        glGetUniformIndices(program, 1, &members[i].name, &index);
        glGetActiveUniformsiv(program, 1, &index, GL_UNIFORM_OFFSET, &offset);
        assert_int_equal(offset, members[i].offset);
    }
    double numbers[38];
    for (size_t i = 0; i < COUNT(numbers); i++)
        numbers[i] = (double)i;
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    glBufferData(GL_UNIFORM_BUFFER, sizeof(numbers), numbers, GL_STATIC_DRAW);
    assert_green("a block of doubles");
}

static void a_block_may_end_in_an_unsized_array(void **state)
{
    (void)state;
    GLuint program = build_program(
        WIDE
        "uniform B { dvec4 d[]; }; in vec4 position; void main() { gl_Position = position * float(d[2].x); }",
        WIDE "uniform B { dvec4 d[]; };" GREEN_IF("d[1].y == 5"));
    GLint bytes, length;
    glGetActiveUniformBlockiv(program, 0, GL_UNIFORM_BLOCK_DATA_SIZE, &bytes);
    glGetActiveUniformsiv(program, 1, &(GLuint){0}, GL_UNIFORM_SIZE, &length);
    assert_int_equal(bytes, 96);
    assert_int_equal(length, 3);
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    glBufferData(GL_UNIFORM_BUFFER, bytes, (double[12]){[5] = 5, [8] = 1}, GL_STATIC_DRAW);
    assert_green("an array that its indices size");
    char log[LOG_SIZE];
    assert_false(
        try_compile(GL_FRAGMENT_SHADER, WIDE "uniform B { int i; double d[]; };" GREEN_IF("d[i]"), log));
    assert_false(try_compile(GL_FRAGMENT_SHADER, ES3 "uniform B { float f[]; };", log));
}

static const double points[2][4] = {{0.1, -1e300, 5e-324, 1.0 / 3}, {0.2, 1e300, 7, -0.0}};

static void draw_from_array(GLuint index)
{
    glVertexAttribLPointer(index, 4, GL_DOUBLE, 0, points);
    glEnableVertexAttribArray(index);
    glDrawArrays(GL_POINTS, 0, 2);
    glDisableVertexAttribArray(index);
}

static void draw_by_calls(GLuint index)
{
    glBegin(GL_POINTS);
    for (size_t i = 0; i < COUNT(points); i++) {
        glVertexAttribL4dv(index, points[i]);
        if (index)
            glVertex2f(0, 0);
    }
    glEnd();
}

static void draw_by_elements(GLuint index)
{
    glVertexAttribLPointer(index, 4, GL_DOUBLE, 0, points);
    glEnableVertexAttribArray(index);
    glBegin(GL_POINTS);
    glArrayElement(0);
    glArrayElement(1);
    glEnd();
    glDisableVertexAttribArray(index);
}

static void assert_points_are_captured(void (*draw)(GLuint index), GLuint index, bool through_list)
{
    GLuint list = glGenLists(1);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof(points), (double[8]){0}, GL_STREAM_READ);
    glBeginTransformFeedback(GL_POINTS);
    if (through_list)
        glNewList(list, GL_COMPILE);
    draw(index);
    if (through_list)
        glEndList();
    glCallList(list);
    glEndTransformFeedback();
    double captured[2][4];
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof(captured), captured);
    assert_memory_equal(captured, points, sizeof(points));
}

static void attributes_keep_every_bit(void **state)
{
    (void)state;
    void (*const draws[])(GLuint) = {draw_from_array, draw_by_calls, draw_by_elements};
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glVertexPointer(2, GL_FLOAT, 0, (float[4]){0});
    glEnableClientState(GL_VERTEX_ARRAY);
    for (GLuint index = 0; index < 16; index += 15) {
        GLuint program =
            link_program(WIDE "in dvec4 a; out dvec4 b; void main() { b = a; gl_Position = vec4(0); }", NULL);
        glBindAttribLocation(program, index, "a");
        glTransformFeedbackVaryings(program, 1, (const char *[]){"b"}, GL_INTERLEAVED_ATTRIBS);
        glLinkProgram(program);
        glUseProgram(program);
        for (size_t i = 0; i < 2 * COUNT(draws); i++)
            assert_points_are_captured(draws[i / 2], index, i % 2);
    }

    double current[4];
    glVertexAttribL3dv(2, points[0]);
    glGetVertexAttribLdv(2, GL_CURRENT_VERTEX_ATTRIB, current);
    assert_memory_equal(current, points[0], sizeof(double[3]));
    build_program(WIDE "in vec4 position; layout(location = 2) in dmat2x3 m; flat out dvec3 v;"
                       "void main() { v = m[0]; gl_Position = position; }",
                  WIDE "flat in dvec3 v;" GREEN_IF("v == dvec3(0.1lf, -1e300lf, 5e-324lf)"));
    assert_green("a current value");
    glVertexAttribLPointer(1, 4, GL_FLOAT, 0, points);
    assert_gl_error(GL_INVALID_ENUM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(doubles_keep_their_precision),        GL46_TEST(integers_have_64_bits),
        GL46_TEST(literals_are_rounded_correctly),      GL46_TEST(misuses_are_errors),
        GL46_TEST(uniforms_are_set_and_read),           GL46_TEST(blocks_align_by_components),
        GL46_TEST(a_block_may_end_in_an_unsized_array), GL46_TEST(attributes_keep_every_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
