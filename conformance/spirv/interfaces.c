/* How modules meet each other and the application: by locations, bindings and explicit layouts. */
#include "spirv/support.h"

static GLint property(GLuint program, GLenum interface, GLuint index, GLenum name)
{
    GLint value = -2;
    glGetProgramResourceiv(program, interface, index, 1, &name, 1, NULL, &value);
    return value;
}

static void bind_new_buffer(GLenum target, GLuint binding, GLsizeiptr size, const void *data)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(target, binding, buffer);
    glBufferData(target, size, data, GL_DYNAMIC_DRAW);
}

static void five_stages_meet_by_location(void **state)
{
    (void)state;
    GLuint program = use_spirv_shaders((GLuint[]){
        build_spirv_glsl(
            GL_VERTEX_SHADER,
            V450 "layout(location = 0) in vec4 p; layout(location = 2) out vec3 a;"
                 "layout(location = 4) uniform float u; void main() { gl_Position = p; a = vec3(u, 2, 3); }"),
        build_spirv_glsl(
            GL_TESS_CONTROL_SHADER, V450
            "layout(vertices = 3) out; layout(location = 2) in vec2 b[];"
            "layout(location = 0) out B { float x; vec2 y; } c[]; layout(location = 5) patch out float d;"
            "void main() { gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;"
            "  c[gl_InvocationID].y = b[gl_InvocationID]; d = 7.0; gl_TessLevelInner[0] = 2.0;"
            "  gl_TessLevelOuter = float[](2.0, 2.0, 2.0, 2.0); }"),
        build_spirv_glsl(GL_TESS_EVALUATION_SHADER,
                         V450 "layout(triangles) in; layout(location = 1) in vec2 e[];"
                              "layout(location = 5) patch in float f; layout(location = 0) out vec3 g;"
                              "void main() { g = vec3(e[1], f);"
                              "  gl_Position = mat3x4(gl_in[0].gl_Position, gl_in[1].gl_Position, "
                              "gl_in[2].gl_Position) * gl_TessCoord; }"),
        build_spirv_glsl(
            GL_GEOMETRY_SHADER,
            V450 "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;"
                 "layout(location = 0) in vec3 h[]; layout(location = 9, component = 1) flat out vec3 i;"
                 "void main() { for (int v = 0; v < 3; v++) { gl_Position = gl_in[v].gl_Position; i = h[v]; "
                 "EmitVertex(); } }"),
        build_spirv_glsl(GL_FRAGMENT_SHADER,
                         V450 "layout(location = 9, component = 1) flat in vec3 j;"
                              "layout(location = 4) uniform float w; layout(location = 0) out vec4 color;"
                              "void main() { color = vec4(j, w) / 255.0; }"),
        0});
    assert_int_equal(program_value(program, GL_ACTIVE_UNIFORMS), 1);
    assert_int_equal(property(program, GL_UNIFORM, 0, GL_LOCATION), 4);
    assert_int_equal(property(program, GL_UNIFORM, 0, GL_NAME_LENGTH), 1);
    assert_int_equal(glGetUniformLocation(program, "u"), -1);
    glUniform1f(4, 9);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, (GLfloat[]){-1, -1, 3, -1, -1, 3});
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_PATCHES, 0, 3);
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0x09020709);
}

static void blocks_lie_as_they_are_decorated(void **state)
{
    (void)state;
    GLuint program = use_spirv_shaders((GLuint[]){
        build_spirv_glsl(
            GL_COMPUTE_SHADER,
            V450 "layout(local_size_x = 4) in; struct S { float f; mat2 m; };"
                 "layout(std140, binding = 3) uniform U { layout(offset = 32, row_major) S s; };"
                 "layout(std430, binding = 1) buffer B { uint count; layout(offset = 16) float results[]; };"
                 "shared float parts[4];"
                 "void main() { uint i = gl_LocalInvocationIndex; parts[i] = s.m[i / 2][i % 2]; barrier();"
                 "  results[i] = parts[3 - i] + s.f; count = results.length(); }"),
        0});
    assert_int_equal(property(program, GL_UNIFORM_BLOCK, 0, GL_BUFFER_BINDING), 3);
    assert_int_equal(property(program, GL_UNIFORM, 1, GL_OFFSET), 48);
    assert_int_equal(property(program, GL_UNIFORM, 1, GL_MATRIX_STRIDE), 16);
    assert_true(property(program, GL_UNIFORM, 1, GL_IS_ROW_MAJOR));

    struct {
        GLuint count, padding[3];
        GLfloat results[5];
    } output = {0};
    bind_new_buffer(GL_UNIFORM_BUFFER, 3, 80, (GLfloat[20]){[8] = 10, [12] = 1, 2, [16] = 3, 4});
    bind_new_buffer(GL_SHADER_STORAGE_BUFFER, 1, sizeof(output), &output);
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glGetBufferSubData(GL_SHADER_STORAGE_BUFFER, 0, sizeof(output), &output);
    assert_int_equal(output.count, 5);
    assert_memory_equal(output.results, ((GLfloat[]){14, 12, 13, 11, 0}), sizeof(output.results));
}

static void samplers_are_passed_to_functions(void **state)
{
    (void)state;
    for (GLuint unit = 2; unit < 5; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, unit);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RED, GL_UNSIGNED_BYTE, &(GLubyte){unit});
    }
    use_spirv_fragment(build_spirv_glsl(
        GL_FRAGMENT_SHADER,
        V450 "layout(binding = 2) uniform sampler2D one; layout(binding = 3) uniform sampler2D two[2];"
             "layout(location = 0) uniform int which = 1; layout(location = 0) out vec4 color;"
             "float inner(sampler2D s) { return texture(s, vec2(0)).r; } float outer(sampler2D s) { return "
             "inner(s); }"
             "void main() { color = vec4(outer(one), outer(two[0]), outer(two[which]), inner(two[1 - "
             "which])); }"));
    draw_rect(-1, -1, 1, 1);
    assert_pixel(0, 0, 0x02030403);
}

static void decorations_choose_what_is_captured(void **state)
{
    (void)state;
    use_spirv_shaders(
        (GLuint[]){build_spirv_glsl(GL_VERTEX_SHADER,
                                    V450 "layout(xfb_buffer = 0, xfb_stride = 20) out gl_PerVertex {"
                                         "  vec4 gl_Position; layout(xfb_offset = 16) float gl_PointSize; };"
                                         "layout(location = 0, xfb_buffer = 0, xfb_offset = 4) out vec2 v;"
                                         "void main() { v = vec2(gl_VertexID, 2); gl_PointSize = 3.0; }"),
                   0});
    GLfloat words[5] = {0};
    bind_new_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof(words), words);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 1, 1);
    glEndTransformFeedback();
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof(words), words);
    assert_memory_equal(words, ((GLfloat[]){0, 1, 2, 0, 3}), sizeof(words));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(five_stages_meet_by_location),
        GL46_TEST(blocks_lie_as_they_are_decorated),
        GL46_TEST(samplers_are_passed_to_functions),
        GL46_TEST(decorations_choose_what_is_captured),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
