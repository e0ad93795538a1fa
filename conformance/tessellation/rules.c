/* What the compiler, the linker and the commands refuse, and the state that they report. */
#include "base/util.h"
#include "tessellation/patches.h"

enum { CONTROL = GL_TESS_CONTROL_SHADER, EVALUATION = GL_TESS_EVALUATION_SHADER };

#define MAIN "void main() {}"

static void the_compiler_gives_its_reason(UNUSED void **state)
{
    static const struct {
        GLenum stage;
        const char *text, *reason;
    } cases[] = {
        {CONTROL, "#version 330\n" MAIN, "needs GLSL 4.00"},
        {CONTROL, V400 "layout(vertices = 0) out;", "expected 1 to 32"},
        {CONTROL, V400 "layout(vertices = 33) out;", "expected 1 to 32"},
        {CONTROL, V400 "layout(vertices = 3) out; layout(vertices = 4) out;", "number of vertices differs"},
        {CONTROL, V400 "out float x[2]; layout(vertices = 3) out;", "does not suit 3 vertices"},
        {CONTROL, V400 "out float x[2], y[3];", "like an earlier one"},
        {CONTROL, V400 "out float x;", "expected an array"},
        {CONTROL, V400 "in float x[3];", "does not suit 32 vertices"},
        {CONTROL, V400 "patch in float x;", "can be `patch'"},
        {CONTROL, V400 "out float x[]; void main() { x[0] = 1.0; }", "gl_InvocationID"},
        {CONTROL, V400 "void main() { gl_Position = vec4(1); }", "gl_Position"},
        {CONTROL, V400 "void main() { if (gl_InvocationID > 0) barrier(); }", "barrier"},
        {CONTROL, V400 "void f() { barrier(); }", "barrier"},
        {CONTROL, V400 "void main() { if (gl_InvocationID > 0) return; barrier(); }", "barrier"},
        {EVALUATION, V400 "layout(points) in;", "expected triangles, quads or isolines"},
        {EVALUATION, V400 "layout(cw) in; layout(ccw) in;", "vertex order differs"},
        {EVALUATION, V400 "patch out float x;", "can be `patch'"},
        {EVALUATION, V400 "void main() { gl_TessLevelInner[0] = 1.0; }", "read-only"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        char log[1024] = "";
        GLint compiled = GL_TRUE;
        GLuint shader = glCreateShader(cases[i].stage);
        glShaderSource(shader, 1, &cases[i].text, NULL);
        glCompileShader(shader);
        glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
        glGetShaderInfoLog(shader, sizeof(log), NULL, log);
        if (compiled || !strstr(log, cases[i].reason))
            fail_msg("%s\ngives \"%s\"", cases[i].text, log);
    }
}

static void the_linker_gives_its_reason(UNUSED void **state)
{
    static const struct {
        const char *control, *evaluation, *reason;
    } cases[] = {
        {V400 "layout(vertices = 1) out;" MAIN, NULL, "needs an evaluation shader"},
        {V400 MAIN, V400 "layout(quads) in;" MAIN, "number of vertices"},
        {NULL, V400 "layout(cw) in;" MAIN, "primitive mode"},
        {V400 "layout(vertices = 1) out; out float x[];" MAIN,
         V400 "layout(quads) in; patch in float x; void main() { gl_Position = vec4(x); }",
         "`patch' in only one"},
        {V400
         "layout(vertices = 1) out; patch out vec4 x[33]; void main() { gl_TessLevelOuter[0] = x[0].x; }",
         V400 "layout(quads) in;" MAIN, "limit exceeded"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        char log[1024] = "";
        GLint linked = GL_TRUE;
        GLuint program =
            link_stages((struct stage_texts){.control = cases[i].control, .evaluation = cases[i].evaluation});
        glGetProgramiv(program, GL_LINK_STATUS, &linked);
        glGetProgramInfoLog(program, sizeof(log), NULL, log);
        if (linked || !strstr(log, cases[i].reason))
            fail_msg("case %zu gives \"%s\"", i, log);
    }
}

static void a_program_tells_its_layouts(UNUSED void **state)
{
    static const GLint expected[][2] = {{GL_TESS_CONTROL_OUTPUT_VERTICES, 9},
                                        {GL_TESS_GEN_MODE, GL_ISOLINES},
                                        {GL_TESS_GEN_SPACING, GL_FRACTIONAL_ODD},
                                        {GL_TESS_GEN_VERTEX_ORDER, GL_CW},
                                        {GL_TESS_GEN_POINT_MODE, GL_TRUE}};
    GLuint plain = link_stages((struct stage_texts){0});
    GLuint program = use_stages((struct stage_texts){
        .control = V400 "layout(vertices = 9) out;" MAIN,
        .evaluation = V400 "layout(isolines, cw) in; layout(point_mode, fractional_odd_spacing) in;" MAIN});
    for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
        GLint value = 0;
        glGetProgramiv(program, expected[i][0], &value);
        assert_int_equal(value, expected[i][1]);
        glGetProgramiv(plain, expected[i][0], &value);
        assert_gl_error(GL_INVALID_OPERATION);
    }
}

static void patches_and_tessellation_need_each_other(UNUSED void **state)
{
    use_stages((struct stage_texts){0});
    glDrawArrays(GL_PATCHES, 0, 3);
    assert_gl_error(GL_INVALID_OPERATION);
    glBegin(GL_PATCHES);
    assert_gl_error(GL_INVALID_OPERATION);

    const char *isolines = V400 "layout(isolines) in; void main() { gl_Position = vec4(1); }";
    use_stages((struct stage_texts){.evaluation = isolines, .recorded = "gl_Position"});
    glDrawArrays(GL_LINES, 0, 2);
    assert_gl_error(GL_INVALID_OPERATION);
    start_capture(GL_TRIANGLES, 64);
    glDrawArrays(GL_PATCHES, 0, 3);
    assert_gl_error(GL_INVALID_OPERATION);
    glEndTransformFeedback();

    use_stages((struct stage_texts){.evaluation = isolines,
                                    .geometry = V400
                                    "layout(triangles) in; layout(points, max_vertices = 1) out;" MAIN});
    glDrawArrays(GL_PATCHES, 0, 3);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void patch_state_is_checked_and_listed(UNUSED void **state)
{
    GLint vertices = 0;
    GLfloat levels[4] = {0};
    glPatchParameteri(GL_PATCH_VERTICES, 0);
    assert_gl_error(GL_INVALID_VALUE);
    glPatchParameteri(GL_PATCH_VERTICES, 33);
    assert_gl_error(GL_INVALID_VALUE);
    glPatchParameterfv(GL_PATCH_VERTICES, levels);
    assert_gl_error(GL_INVALID_ENUM);

    glNewList(1, GL_COMPILE);
    glPatchParameteri(GL_PATCH_VERTICES, 32);
    set_levels((float[]){1, 2, 3, 4}, (float[]){5, 6});
    glEndList();
    glGetIntegerv(GL_PATCH_VERTICES, &vertices);
    assert_int_equal(vertices, 3);
    glCallList(1);
    glGetIntegerv(GL_PATCH_VERTICES, &vertices);
    assert_int_equal(vertices, 32);
    glGetFloatv(GL_PATCH_DEFAULT_OUTER_LEVEL, levels);
    glGetFloatv(GL_PATCH_DEFAULT_INNER_LEVEL, levels);
    assert_memory_equal(levels, ((float[]){5, 6, 3, 4}), sizeof(levels));
}

/* The box is only a hint, so even a wrong one loses no pixel. */
static void es_has_a_bounding_box(UNUSED void **state)
{
    enum { PRIMITIVE_BOUNDING_BOX = 0x92be };
    GLfloat box[8] = {0};
    glGetFloatv(PRIMITIVE_BOUNDING_BOX, box);
    assert_memory_equal(box, ((float[]){-1, -1, -1, 1, 1, 1, 1, 1}), sizeof(box));
    ((PFNGLPRIMITIVEBOUNDINGBOXARBPROC)eglGetProcAddress("glPrimitiveBoundingBox"))(1, 2, 3, 4, 5, 6, 7, 8);
    glGetFloatv(PRIMITIVE_BOUNDING_BOX, box);
    assert_memory_equal(box, ((float[]){1, 2, 3, 4, 5, 6, 7, 8}), sizeof(box));

    use_stages((struct stage_texts){
        .vertex = "#version 320 es\n" MAIN,
        .control =
            "#version 320 es\nlayout(vertices = 4) out; void main() { gl_BoundingBox[1] = vec4(2); barrier();"
            "    gl_TessLevelOuter[gl_InvocationID] = gl_BoundingBox[1][gl_InvocationID]; }",
        .evaluation = "#version 320 es\nlayout(quads) in;"
                      "void main() { gl_Position = vec4(2.0 * gl_TessCoord.xy - 1.0, 0, 1); }",
        .fragment = "#version 320 es\nout lowp vec4 color; void main() { color = vec4(0, 1, 0, 1); }"});
    glDrawArrays(GL_PATCHES, 0, 3);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0x00ff00ff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(the_compiler_gives_its_reason),     GL46_TEST(the_linker_gives_its_reason),
        GL46_TEST(a_program_tells_its_layouts),       GL46_TEST(patches_and_tessellation_need_each_other),
        GL46_TEST(patch_state_is_checked_and_listed), GLES32_TEST(es_has_a_bounding_box),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
