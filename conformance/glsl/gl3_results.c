/* What shaders in GLSL 1.30 to 3.30 compute, and what their programs tell. */
#include "glsl/support.h"

#define POSITION "in vec4 position; void main() { gl_Position = position;"
#define PASS_ON V150 POSITION "}"
#define GREEN_IF(condition) "out vec4 color; void main() { color = vec4(0, " condition ", 0, 1); }"
#define WITH(extension) V330 "#extension GL_" extension " : require\n"

static GLuint use_stages(const char *vertex, const char *geometry, const char *fragment)
{
    char log[LOG_SIZE];
    GLuint program = link_stages(vertex, geometry, fragment);
    glGetProgramInfoLog(program, LOG_SIZE, NULL, log);
    if (!program_value(program, GL_LINK_STATUS))
        fail_msg("%s", log);
    glUseProgram(program);
    return program;
}

static void assert_stages_draw_green(const char *vertex, const char *geometry, const char *fragment)
{
    use_stages(vertex, geometry, fragment);
    assert_green(fragment);
}

static void functions_give_their_values(void **state)
{
    (void)state;
    static const char *const texts[] = {
        V130
        "float max(float a, float b, float c) { return max(a, max(b, c)); }" GREEN_IF("max(1, 3u, 2.0) == 3"),
        V330 GREEN_IF("floatBitsToUint(-2.0) == 0xc0000000u && inverse(mat2(4))[1][1] == 0.25"),
        WITH("ARB_shading_language_packing") GREEN_IF("packUnorm4x8(vec4(1, 0, 0.2, 9)) == 0xff3300ffu &&"
                                                      "packSnorm4x8(vec4(-1, 1, 0, -9)) == 0x81007f81u && "
                                                      "unpackSnorm4x8(0x80007f81u) == vec4(-1, 1, 0, -1) &&"
                                                      "unpackUnorm4x8(0xff0000u) == vec4(0, 0, 1, 0)"),
        WITH("EXT_shader_integer_mix")
            GREEN_IF("mix(ivec2(1, 2), ivec2(3, 4), bvec2(true, false)) == ivec2(3, 2) &&"
                     "mix(true, false, gl_FragCoord.x < 0.0)"),
        WITH("ARB_derivative_control") "ivec2 p = ivec2(gl_FragCoord.xy); float f = p.x * p.y;" GREEN_IF(
            "dFdxFine(f) == p.y && dFdxCoarse(f) == (p.y & ~1) && dFdyCoarse(f) == (p.x & ~1)"),
        WITH("ARB_shading_language_420pack") "struct S { mat2 m; int i[2]; }; const S s[] = {{{{1, 2}, "
                                             "vec2(3)}, {4, 5},}};"
                                             "float f(in const int i) { const int j = i; return j.xx.y; "
                                             "}" GREEN_IF("s[0].m[0].y == 2 && f(s[0].i[1]) == 5 && "
                                                          "s.length() + mat3x2(0).length() == 4"),
    };
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_stages_draw_green(PASS_ON, NULL, texts[i]);
}

static void textures_are_read_through_their_bindings(void **state)
{
    (void)state;
    glActiveTexture(GL_TEXTURE3);
    glBindTexture(GL_TEXTURE_1D_ARRAY, 1);
    glTexStorage2D(GL_TEXTURE_1D_ARRAY, 2, GL_DEPTH_COMPONENT32F, 2, 1);
    glTexSubImage2D(GL_TEXTURE_1D_ARRAY, 0, 0, 0, 2, 1, GL_DEPTH_COMPONENT, GL_FLOAT,
                    (GLfloat[]){0.25f, 0.75f});
    glTexParameteri(GL_TEXTURE_1D_ARRAY, GL_DEPTH_TEXTURE_MODE, GL_ALPHA);
    glTexParameteri(GL_TEXTURE_1D_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    assert_stages_draw_green(
        PASS_ON, NULL,
        WITH("ARB_shading_language_420pack") "#extension GL_ARB_texture_query_levels : require\n"
                                             "layout(binding = 2) uniform sampler1DArrayShadow s[2]; const "
                                             "vec3 p = vec3(0.25, 0, 0.5);" GREEN_IF(
                                                 "texture(s[1], p) == 0 && textureLodOffset(s[1], p, 0, 1) "
                                                 "== 1 && textureSize(s[1], 0) == ivec2(2, 1) &&"
                                                 "textureQueryLevels(s[1]) == 2 && textureQueryLevels(s[0]) "
                                                 "== 0"));
}

static void es_chooses_a_level_in_a_fragment_shader(void **state)
{
    (void)state;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[8]){0});
    glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){0, 255, 0, 255});
    assert_draws_green("#extension GL_EXT_shader_texture_lod : require\nuniform sampler2D s; void main() {"
                       "gl_FragColor = texture2DLodEXT(s, vec2(0), 1.0) * texture2DGradEXT(s, vec2(0), "
                       "vec2(4), vec2(4)); }");
}

static void a_shadow_lookup_chooses_its_level(void **state)
{
    (void)state;
    glBindTexture(GL_TEXTURE_CUBE_MAP_ARRAY, 1);
    glTexStorage3D(GL_TEXTURE_CUBE_MAP_ARRAY, 2, GL_DEPTH_COMPONENT32F, 2, 2, 6);
    glClearTexImage(1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, (GLfloat[]){0.25f});
    glClearTexImage(1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, (GLfloat[]){0.75f});
    glTexParameteri(GL_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    assert_stages_draw_green(
        PASS_ON, NULL,
        WITH("EXT_texture_shadow_lod") "#extension GL_ARB_texture_cube_map_array : require\n"
                                       "uniform samplerCubeArrayShadow s; const vec4 p = vec4(1, 0, 0, "
                                       "0);" GREEN_IF("textureLod(s, p, 0.5, 0) == 0 && textureLod(s, p, "
                                                      "0.5, 1) == 1 && textureLod(s, p, 0.9, 1) == 0"));
}

static void es_interpolates_without_perspective(void **state)
{
    (void)state;
#define ES3_LINEAR \
    "#version 300 es\n#extension GL_NV_shader_noperspective_interpolation : require\nprecision highp float;"
    assert_stages_draw_green(
        ES3_LINEAR "noperspective out float x;" POSITION "x = position.x; gl_Position *= x + 2.0; }", NULL,
        ES3_LINEAR "noperspective in float x;" GREEN_IF("abs(x + 1.0 - dFdx(x) * gl_FragCoord.x) < 0.001"));
}

static void only_enabled_distances_clip(void **state)
{
    (void)state;
    glEnable(GL_CLIP_DISTANCE1);
    use_stages(V130 POSITION "gl_ClipDistance[0] = -1.0; gl_ClipDistance[1] = position.x; }", NULL,
               V130 GREEN_IF("gl_ClipDistance[0] == -1.0"));
    glClear(GL_COLOR_BUFFER_BIT);
    draw_rect(-1, -1, 1, 1);
    assert_int_equal(count_pixels(0, 0, TEST_SIZE / 2, TEST_SIZE, GREEN), 0);
    assert_rect(TEST_SIZE / 2, 0, TEST_SIZE / 2, TEST_SIZE, GREEN);
}

static void a_smooth_color_ignores_the_shade_model(void **state)
{
    (void)state;
    glShadeModel(GL_FLAT);
    assert_stages_draw_green(V130 "smooth out vec4 gl_FrontColor;" POSITION
                                  "gl_FrontColor = position * 0.5 + 0.5; }",
                             NULL, V130 "smooth in vec4 gl_Color;" GREEN_IF("dFdx(gl_Color.x) > 0.0"));
}

static void blocks_carry_their_members(void **state)
{
    (void)state;
    assert_stages_draw_green(V150 "out A { flat int i; float open[]; }; out B { vec2 v[2]; } b[2];" POSITION
                                  "i = 1; open[2] = open[0] = 5.0; b[i].v[i] = vec2(2, 3); }",
                             NULL,
                             V150 "in A { flat int i; float open[]; } a; in B { vec2 v[2]; } c[2];" GREEN_IF(
                                 "a.open[2] == 5.0 && c[a.i].v[1] == vec2(2, 3)"));
}

static void a_geometry_shader_reads_and_emits(void **state)
{
    (void)state;
    assert_stages_draw_green(
        V150 "out B { vec4 twice; };" POSITION
             "twice = 2 * position; gl_PointSize = 3; gl_ClipDistance[1] = 4; }",
        V150
        "in B { vec4 twice; } b[]; layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;"
        "out B { flat float sum; }; uniform int count = 3;"
        "void emit(int i) { gl_Position = b[i].twice - gl_in[i].gl_Position; EmitVertex(); }"
        "void main() { sum = gl_in[0].gl_PointSize + gl_in[2].gl_ClipDistance[1];"
        "gl_PrimitiveID = gl_PrimitiveIDIn + 8; for (int i = 0; i < count; i++) emit(i); EndPrimitive(); }",
        V150 "in B { flat float sum; };" GREEN_IF("sum == 7 && gl_PrimitiveID / 2 == 4"));
    GLint program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    assert_int_equal(program_value(program, GL_GEOMETRY_VERTICES_OUT), 3);
    assert_int_equal(program_value(program, GL_GEOMETRY_INPUT_TYPE), GL_TRIANGLES);
    assert_int_equal(program_value(program, GL_GEOMETRY_OUTPUT_TYPE), GL_TRIANGLE_STRIP);
    program_value(use_stages(PASS_ON, NULL, NULL), GL_GEOMETRY_INPUT_TYPE);
    assert_gl_error(GL_INVALID_OPERATION);
}

static void members_of_blocks_are_captured(void **state)
{
    (void)state;
    GLuint program = link_stages(V150 "out A { float a; }; out B { float b[2]; } c[2];"
                                      "void main() { a = 1; c[1].b = float[](2, 3); }",
                                 NULL, NULL);
    glTransformFeedbackVaryings(program, 1, (const char *[]){"B.b[1]"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    assert_false(program_value(program, GL_LINK_STATUS));
    glTransformFeedbackVaryings(program, 2, (const char *[]){"B[1].b[1]", "a"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glUseProgram(program);
    GLfloat words[2];
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof(words), NULL, GL_STREAM_READ);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 1);
    glEndTransformFeedback();
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof(words), words);
    assert_true(words[0] == 3 && words[1] == 1);
}

static void attributes_and_outputs_have_their_places(void **state)
{
    (void)state;
    GLuint program = use_stages(
        V330 "layout(location = 3) in mat2 m[2]; out float f;" POSITION "f = m[1][1].y; }", NULL,
        V330 "in float f; out vec4 a, b; void main() { a = vec4(1, 0, 0, 0); b = vec4(0, f, 0, 1); }");
    glBindFragDataLocationIndexed(program, 1, 1, "a");
    assert_gl_error(GL_INVALID_VALUE);
    glBindFragDataLocationIndexed(program, 0, 1, "a");
    glLinkProgram(program);
    assert_int_equal(glGetFragDataIndex(program, "a"), 1);
    assert_int_equal(glGetFragDataIndex(program, "b"), 0);
    assert_int_equal(glGetFragDataLocation(program, "b"), 0);
    assert_int_equal(glGetAttribLocation(program, "m[1]"), 5);
    glVertexAttrib2f(6, 0, 1);
    assert_green("the last column of an array of matrices");
}

static void layouts_place_uniforms(void **state)
{
    (void)state;
    GLuint program = use_stages(
        PASS_ON, NULL,
        WITH("ARB_explicit_uniform_location") "#extension GL_ARB_shading_language_420pack : require\n"
                                              "struct S { mat2 m; float f[2]; }; layout(location = 5) "
                                              "uniform S s; layout(location = 1) uniform int idle;"
                                              "layout(binding = 7) uniform B { int b; } blocks[2];" GREEN_IF(
                                                  "s.f[1]"));
    assert_int_equal(uniform_location("s.f[1]"), 7);
    assert_int_equal(uniform_location("idle"), -1);
    glUniform1f(7, 1);
    glUniform1i(1, 9);
    assert_no_gl_error();
    glUniform1i(2, 9);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_green("a uniform at its location");
    GLint binding;
    glGetActiveUniformBlockiv(program, glGetUniformBlockIndex(program, "B[1]"), GL_UNIFORM_BLOCK_BINDING,
                              &binding);
    assert_int_equal(binding, 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL33_TEST(functions_give_their_values),
        GL33_TEST(textures_are_read_through_their_bindings),
        GLES2_TEST(es_chooses_a_level_in_a_fragment_shader),
        GL33_TEST(a_shadow_lookup_chooses_its_level),
        GLES3_TEST(es_interpolates_without_perspective),
        GL33_TEST(only_enabled_distances_clip),
        GL33_TEST(a_smooth_color_ignores_the_shade_model),
        GL33_TEST(blocks_carry_their_members),
        GL33_TEST(a_geometry_shader_reads_and_emits),
        GL33_TEST(members_of_blocks_are_captured),
        GL33_TEST(attributes_and_outputs_have_their_places),
        GL33_TEST(layouts_place_uniforms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
