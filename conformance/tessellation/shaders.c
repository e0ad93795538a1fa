/* What control and evaluation shaders see and make. */
#include <stdio.h>
#include <stdlib.h>

#include "base/util.h"
#include "tessellation/patches.h"

enum { MAX_WORDS = 200000, GREEN = 0x00ff00ff };

static GLint words[MAX_WORDS];

/* A triangle of these levels has three points. */
#define PLAIN_LEVELS "for (int i = 0; i < 3; i++) gl_TessLevelOuter[i] = 1.0; gl_TessLevelInner[0] = 1.0;"
#define POINTS_IN V400 "layout(triangles, point_mode) in; flat out int word;"

static unsigned capture_points(int vertices, int instances)
{
    start_capture(GL_POINTS, sizeof(words));
    glDrawArraysInstanced(GL_PATCHES, 0, vertices, instances);
    return finish_capture(words, sizeof(*words));
}

static void invocations_share_their_outputs_at_a_barrier(UNUSED void **state)
{
    static const int sizes[][2] = {{1, 1}, {3, 5}, {32, 17}, {7, 32}};
    enum { PATCHES = 150 };
    for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
        int in = sizes[i][0], out = sizes[i][1];
        char control[1024];
        snprintf(control, sizeof(control),
                 V400 "layout(vertices = %d) out; in int id[]; out int first[], second[]; patch out int sum;"
                      "void main() { int n = gl_out.length(), me = gl_InvocationID;" PLAIN_LEVELS
                      "    first[gl_InvocationID] = id[me %% gl_PatchVerticesIn] + me; barrier();"
                      "    second[gl_InvocationID] = first[(me + 1) %% n] * (me + 1); barrier();"
                      "    if (me == 0) { sum = 0; for (int i = 0; i < n; i++) sum += second[i]; } }",
                 out);
        use_stages(
            (struct stage_texts){.control = control,
                                 .evaluation = POINTS_IN
                                 "in int second[]; patch in int sum;"
                                 "void main() { word = sum + second[gl_PrimitiveID % gl_PatchVerticesIn]; }",
                                 .recorded = "word"});
        glPatchParameteri(GL_PATCH_VERTICES, in);
        assert_int_equal(capture_points(PATCHES * in + in - 1, 1), 3 * PATCHES);
        for (int point = 0; point < 3 * PATCHES; point++) {
            int patch = point / 3, expected = 0;
            for (int me = 0; me < out; me++) {
                int next = (me + 1) % out;
                expected += (patch * in + next % in + next) * (me + 1) * (1 + (me == patch % out));
            }
            assert_int_equal(words[point], expected);
        }
    }
}

static void arrays_and_blocks_take_any_index(UNUSED void **state)
{
    use_stages((struct stage_texts){
        .control = V400
        "layout(vertices = 4) out; in int id[]; out B { ivec2 pairs[3]; } b[]; patch out int list[4];"
        "void main() {" PLAIN_LEVELS "list[3 - gl_InvocationID] = id[gl_InvocationID];"
        "    for (int i = 0; i < 3; i++)"
        "        b[gl_InvocationID].pairs[(i + gl_PrimitiveID) % 3].yx = ivec2(i, gl_InvocationID); }",
        .evaluation = POINTS_IN
        "in B { ivec2 pairs[3]; } b[]; patch in int list[4];"
        "void main() { int n = gl_PrimitiveID;"
        "    word = list[n % 4] * 100 + b[n % 4].pairs[n % 3].x * 10 + b[1].pairs[0][1 - n / 99]; }",
        .recorded = "word"});
    glPatchParameteri(GL_PATCH_VERTICES, 4);
    assert_int_equal(capture_points(4 * 20, 1), 60);
    for (int n = 0; n < 20; n++)
        assert_int_equal(words[3 * n], (4 * n + 3 - n % 4) * 100 + n % 4 * 10 + (3 - n % 3) % 3);
}

/* The patches outnumber what the draw call takes at once, and most of them are discarded. */
static void patches_keep_their_order_across_instances(UNUSED void **state)
{
    enum { PATCHES = 7, INSTANCES = 3000 };
    use_stages((struct stage_texts){
        .control = V400 "layout(vertices = 1) out; in int id[]; patch out int name;"
                        "void main() { name = id[1] + 100 * gl_PrimitiveID;"
                        "    gl_TessLevelOuter[0] = 1.0; gl_TessLevelOuter[1] = float(name % 11 - 7); }",
        .evaluation = V400 "layout(isolines, point_mode) in; patch in int name; flat out int word;"
                           "void main() { word = name; }",
        .recorded = "word"});
    glPatchParameteri(GL_PATCH_VERTICES, 2);
    unsigned count = capture_points(2 * PATCHES, INSTANCES), next = 0;
    for (int patch = 0; patch < PATCHES * INSTANCES; patch++) {
        int name = patch % PATCHES * 102 + 1 + patch / PATCHES * 100000, segments = name % 11 - 7;
        for (int i = 0; segments > 0 && i <= segments; i++)
            assert_int_equal(words[next++], name);
    }
    assert_int_equal(count, next);
}

static void without_a_control_shader_the_patch_passes_through(UNUSED void **state)
{
    static const GLubyte indices[] = {5, 6, 7, 255, 1, 2, 255, 9, 8, 7, 6, 5, 4, 3};
    use_stages(
        (struct stage_texts){.evaluation = POINTS_IN
                             "in int id[]; void main() { word = id[0] + 10 * id[2] + 100 * gl_PrimitiveID +"
                             "    1000 * gl_PatchVerticesIn + int(100000.0 * gl_TessLevelOuter[3]); }",
                             .recorded = "word"});
    set_levels((float[]){1, 1, 1, 0.5f}, (float[]){1, 1});
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    start_capture(GL_POINTS, sizeof(words));
    glDrawElements(GL_PATCHES, sizeof(indices), GL_UNSIGNED_BYTE, indices);
    assert_int_equal(finish_capture(words, sizeof(*words)), 9);
    assert_int_equal(words[0], 53075);
    assert_int_equal(words[3], 53179);
    assert_int_equal(words[6], 53246);
}

static void a_geometry_shader_takes_the_tessellated_primitives(UNUSED void **state)
{
    enum { PATCHES = 3, TRIANGLES = 2 * 30 * 30 };
    const char *evaluation =
        V400 "layout(quads) in; flat out int place;"
             "void main() { place = int(dot(round(30.0 * gl_TessCoord.xy), vec2(1, 31))); }";
    static GLint plain[PATCHES * TRIANGLES * 3];
    set_all_levels(30);
    use_stages((struct stage_texts){.evaluation = evaluation, .recorded = "place"});
    start_capture(GL_TRIANGLES, sizeof(plain));
    glDrawArrays(GL_PATCHES, 0, 3 * PATCHES);
    assert_int_equal(finish_capture(plain, sizeof(GLint[3])), PATCHES * TRIANGLES);

    use_stages((struct stage_texts){
        .evaluation = evaluation,
        .geometry = V400 "layout(triangles) in; layout(points, max_vertices = 3) out; flat in int place[];"
                         "flat out int word; void main() { for (int i = 0; i < 3; i++) {"
                         "    word = place[i] + 1000 * gl_PrimitiveIDIn; EmitVertex(); } }",
        .recorded = "word"});
    assert_int_equal(capture_points(3 * PATCHES, 1), ARRAY_SIZE(plain));
    for (size_t i = 0; i < ARRAY_SIZE(plain); i++)
        assert_int_equal(words[i], plain[i] + i / 3 / TRIANGLES * 1000);
}

static const char passing_vertex[] =
    V400 "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color; }";

static void draw_square_patch(float x0, float y0, float x1, float y1)
{
    glBegin(GL_PATCHES);
    glVertex2f(x0, y0);
    glVertex2f(x1, y0);
    glVertex2f(x0, y1);
    glVertex2f(x1, y1);
    glEnd();
}

#define BILINEAR                                                                   \
    "vec4 bilinear() { vec2 t = gl_TessCoord.xy, s = 1.0 - t;"                     \
    "    return s.y * (s.x * gl_in[0].gl_Position + t.x * gl_in[1].gl_Position) +" \
    "           t.y * (s.x * gl_in[2].gl_Position + t.x * gl_in[3].gl_Position); }"

/* Each edge's level follows from its middle, and the surface is bent so that a T-junction would open. */
static void neighbours_draw_each_pixel_once(UNUSED void **state)
{
    use_stages((struct stage_texts){
        .vertex = passing_vertex,
        .control =
            V400 "layout(vertices = 4) out; const ivec2 ends[4] = ivec2[](ivec2(0, 2), ivec2(0, 1), ivec2(1, "
                 "3), ivec2(2, 3));"
                 "void main() { gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;"
                 "    ivec2 edge = ends[gl_InvocationID];"
                 "    vec2 middle = gl_in[edge.x].gl_Position.xy + gl_in[edge.y].gl_Position.xy;"
                 "    gl_TessLevelOuter[gl_InvocationID] = 1.0 + mod(dot(middle, vec2(7.3, 11.9)), 13.0);"
                 "    gl_TessLevelInner[gl_InvocationID % 2] = 6.5 + float(gl_PrimitiveID % 40); }",
        .evaluation =
            V400 "layout(quads, fractional_odd_spacing) in;" BILINEAR
                 "void main() { vec4 p = bilinear(); gl_Position = p + vec4(0.02 * sin(5.0 * p.yx), 0, 0); }",
        .fragment = V400 "void main() { gl_FragColor = vec4(0, 0.2, 0, 0.2); }"});
    glPatchParameteri(GL_PATCH_VERTICES, 4);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    for (int row = -3; row < 3; row++) {
        for (int column = -3; column < 3; column++)
            draw_square_patch(column * 0.5f, row * 0.5f, (column + 1) * 0.5f, (row + 1) * 0.5f);
    }
    assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0x00330033);
}

static void built_in_varyings_and_clipping_work(UNUSED void **state)
{
    use_stages((struct stage_texts){
        .vertex = passing_vertex,
        .control =
            V400 "layout(vertices = 4) out; void main() {"
                 "    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;"
                 "    gl_out[gl_InvocationID].gl_TexCoord[1] = 4.0 * gl_in[gl_InvocationID].gl_FrontColor;"
                 "    gl_TessLevelOuter[gl_InvocationID] = gl_TessLevelInner[gl_InvocationID / 2] = 5.0; }",
        .evaluation =
            V400 "layout(quads) in;" BILINEAR "void main() { gl_Position = bilinear();"
                 "    gl_FrontColor = gl_in[2].gl_TexCoord[1]; gl_ClipDistance[0] = gl_Position.x; }"});
    glPatchParameteri(GL_PATCH_VERTICES, 4);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_CLIP_DISTANCE0);
    glColor4f(0, 0.5f, 0, 0.25f);
    glNewList(1, GL_COMPILE);
    draw_square_patch(-1, -1, 1, 1);
    glEndList();
    glCallList(1);
    assert_rect(0, 0, TEST_SIZE / 2, TEST_SIZE, 0);
    assert_rect(TEST_SIZE / 2, 0, TEST_SIZE / 2, TEST_SIZE, GREEN);
}

static void fragments_see_the_number_of_their_patch(UNUSED void **state)
{
    use_stages((struct stage_texts){
        .vertex = V400 "void main() { gl_Position = vec4(gl_VertexID / 4 + gl_VertexID % 2 - 1, (gl_VertexID "
                       "& 2) - 1, 0, 1); }",
        .evaluation = V400 "layout(quads) in;" BILINEAR "void main() { gl_Position = bilinear(); }",
        .fragment =
            V400 "void main() { gl_FragColor = vec4(gl_PrimitiveID == 0, gl_PrimitiveID == 1, 0, 1); }"});
    glPatchParameteri(GL_PATCH_VERTICES, 4);
    set_all_levels(7);
    glDrawArrays(GL_PATCHES, 0, 8);
    assert_rect(0, 0, TEST_SIZE / 2, TEST_SIZE, 0xff0000ff);
    assert_rect(TEST_SIZE / 2, 0, TEST_SIZE / 2, TEST_SIZE, GREEN);
}

static void feedback_mode_sees_tessellated_primitives(UNUSED void **state)
{
    GLfloat values[256];
    use_stages((struct stage_texts){.vertex = passing_vertex,
                                    .evaluation = V400 "layout(quads) in;" BILINEAR
                                                       "void main() { gl_Position = bilinear(); }"});
    glPatchParameteri(GL_PATCH_VERTICES, 4);
    set_all_levels(2);
    glFeedbackBuffer(ARRAY_SIZE(values), GL_2D, values);
    glRenderMode(GL_FEEDBACK);
    draw_square_patch(-0.5f, -0.5f, 0.5f, 0.5f);
    assert_int_equal(glRenderMode(GL_RENDER), 8 * (2 + 3 * 2));
}

static void draw_far_triangle(GLenum mode, float distance)
{
    glBegin(mode);
    glVertex3f(-3 * distance, -distance, -distance);
    glVertex3f(3 * distance, -distance, -distance);
    glVertex3f(0, 4 * distance, -distance);
    glEnd();
}

/* At this distance, float clip coordinates cannot tell the two planes apart (docs/pixels.md, rule 15). */
static void depth_is_the_same_whichever_stage_transforms(UNUSED void **state)
{
    for (int stage = 0; stage < 4; stage++) {
        const char *transforms[3] = {"", "", ""};
        char texts[3][512];
        transforms[stage % 3] = "gl_ModelViewProjectionMatrix *";
        snprintf(texts[0], sizeof(texts[0]), V400 "void main() { gl_Position = %s gl_Vertex; }",
                 transforms[0]);
        snprintf(texts[1], sizeof(texts[1]),
                 V400 "layout(vertices = 3) out; void main() {" PLAIN_LEVELS
                      "    vec4 p = %s gl_in[gl_InvocationID].gl_Position;"
                      "    gl_out[gl_InvocationID].gl_Position.xyz = p.xyz; "
                      "gl_out[gl_InvocationID].gl_Position.w = p.w; }",
                 transforms[1]);
        snprintf(
            texts[2], sizeof(texts[2]),
            V400
            "layout(triangles) in; void main() { gl_Position = %s (gl_TessCoord.x * gl_in[0].gl_Position +"
            "    gl_TessCoord.y * gl_in[1].gl_Position + gl_TessCoord.z * gl_in[2].gl_Position); }",
            transforms[2]);
        glMatrixMode(GL_PROJECTION);
        glLoadIdentity();
        glFrustum(-0.1, 0.1, -0.1, 0.1, 0.1, 10000);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(GL_ALWAYS);
        glUseProgram(0);
        draw_far_triangle(GL_TRIANGLES, 1000.3f);

        use_stages((struct stage_texts){texts[0], stage < 3 ? texts[1] : NULL, texts[2],
                                        .fragment = V400 "void main() { gl_FragColor = vec4(0, 1, 0, 1); }"});
        glDepthFunc(GL_EQUAL);
        draw_far_triangle(GL_PATCHES, 1000.3f + 1.0f / 128);
        assert_rect(0, 0, TEST_SIZE, TEST_SIZE, 0xffffffff);
        draw_far_triangle(GL_PATCHES, 1000.3f);
        assert_rect(0, 0, TEST_SIZE, TEST_SIZE, GREEN);
    }
}

/* The control stage runs within the draw call, and must still wait for what it reads. */
static void a_control_shader_sees_what_was_just_drawn(UNUSED void **state)
{
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 256, 256);
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0);
    use_stages((struct stage_texts){
        .control =
            V400 "layout(vertices = 1) out; uniform sampler2D s; void main() { gl_TessLevelOuter[0] = 1.0;"
                 "    gl_TessLevelOuter[1] = round(255.0 * texelFetch(s, ivec2(255), 0).r); }",
        .evaluation = V400 "layout(isolines, point_mode) in; flat out int word; void main() { word = 1; }",
        .recorded = "word"});
    for (int level = 1; level < 6; level++) {
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        glClearColor(level / 255.0f, 0, 0, 0);
        glClear(GL_COLOR_BUFFER_BIT);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        assert_int_equal(capture_points(3, 1), level + 1);
    }
}

/* The draw takes several fills and scenes, and none may repeat a control invocation. */
static void each_control_invocation_stores_once(UNUSED void **state)
{
    enum { PATCHES = 20000 };
    GLuint runs = 0;
    use_stages((struct stage_texts){
        .control = "#version 430\nlayout(vertices = 3) out; layout(binding = 0) buffer B { uint runs; };"
                   "void main() { atomicAdd(runs, 1u); gl_TessLevelOuter[gl_InvocationID] = 2.0; }",
        .evaluation = V400 "layout(triangles) in; void main() { gl_Position = vec4(2, 2, 2, 1); }"});
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, 1);
    glBufferData(GL_SHADER_STORAGE_BUFFER, sizeof(runs), &runs, GL_DYNAMIC_READ);
    glDrawArrays(GL_PATCHES, 0, 3 * PATCHES);
    glEnable(GL_RASTERIZER_DISCARD);
    glDrawArrays(GL_PATCHES, 0, 3 * PATCHES);
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glGetBufferSubData(GL_SHADER_STORAGE_BUFFER, 0, sizeof(runs), &runs);
    assert_int_equal(runs, 2 * 3 * PATCHES);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        GL46_TEST(invocations_share_their_outputs_at_a_barrier),
        GL46_TEST(arrays_and_blocks_take_any_index),
        GL46_TEST(patches_keep_their_order_across_instances),
        GL46_TEST(without_a_control_shader_the_patch_passes_through),
        GL46_TEST(a_geometry_shader_takes_the_tessellated_primitives),
        GL46_TEST(neighbours_draw_each_pixel_once),
        GL46_TEST(built_in_varyings_and_clipping_work),
        GL46_TEST(fragments_see_the_number_of_their_patch),
        GL46_TEST(feedback_mode_sees_tessellated_primitives),
        GL46_TEST(depth_is_the_same_whichever_stage_transforms),
        GL46_TEST(a_control_shader_sees_what_was_just_drawn),
        GL46_TEST(each_control_invocation_stores_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
