/*
 * No index leads a shader outside its resources. Each block of the heap lies against a page that cannot be
 * touched, and each range that is bound lies between words that must be neither read nor changed.
 */
#include "robustness/frail.h"
#include "robustness/trial.h"

enum { MARGIN = 16, FOREIGN = 0x5ec2e7, OWN = 7, INVOCATIONS = 64, SIDE = 3 };

/* Lanes get the same index, consecutive ones, strided ones or scattered ones, from each of these on. */
static const int32_t firsts[] = {0,    -1,      -20,     3,       17,        40,
                                 1000, 1 << 16, 1 << 28, 1 << 30, INT32_MIN, INT32_MAX - 9};
static const int32_t steps[] = {0, 1, 4, 0x3779b9b1};

#define DECLARATIONS                                                                                         \
    "#version 460\n"                                                                                         \
    "layout(location = 0) uniform ivec2 rule; layout(location = 1) uniform uvec4 table[40];\n"               \
    "layout(std140, binding = 0) uniform U { uvec4 vectors[64]; } uniforms[2];\n"                            \
    "layout(std430, binding = 1) buffer W { uint words[]; } plain[2];\n"                                     \
    "layout(std430, binding = 3) buffer V { mat2x3 matrix; uvec4 vectors[]; };\n"                            \
    "layout(std430, binding = 0) buffer R { uint strangers, runs; };\n"                                      \
    "layout(binding = 0) uniform atomic_uint counters[9];\n"                                                 \
    "layout(binding = 0) uniform usampler2D flat_texture;\n"                                                 \
    "layout(binding = 1) uniform usampler2DArray layered_texture;\n"                                         \
    "layout(binding = 2) uniform usamplerBuffer buffer_texture;\n"                                           \
    "layout(binding = 0, r32ui) uniform uimage2D flat_image;\n"                                              \
    "layout(binding = 1, r32ui) uniform uimageBuffer buffer_image;\n"                                        \
    "void see(uvec4 v) { if (any(equal(v, uvec4(0x5ec2e7u)))) atomicAdd(strangers, 1u); }\n"                 \
    "void see(uint word) { see(uvec4(word)); }\n"                                                            \
    "void try_all(int lane) {\n"                                                                             \
    "    int i = rule.x + lane * rule.y; uint local[100], few[5]; uvec4 v = uvec4(7);\n"                     \
    "    local[i] = few[i] = v[i] = 7u; see(local[i + 1] | few[i + 1] | v[i + 1]); see(table[i]);\n"         \
    "    see(uniforms[0].vectors[i]); see(uniforms[rule.x].vectors[rule.x]);\n"                              \
    "    see(plain[0].words[i]); see(plain[rule.x].words[i + 3]); see(vectors[i]); see(vectors[i].zy[i]);\n" \
    "    see(floatBitsToUint(matrix[i][i]));\n"                                                              \
    "    plain[0].words[i] = 7u; vectors[i] = v; vectors[i].xyz = v.xyz; matrix[i] = vec3(1);\n"             \
    "    if (lane % 3 == 0) { plain[1].words[i + 1] = 7u; vectors[i + 1].yz = v.xy; "                        \
    "see(vectors[i].xyz.xyzz); }\n"                                                                          \
    "    see(atomicOr(plain[1].words[i], 7u)); see(atomicCompSwap(vectors[i].w, 0x5ec2e7u, 7u));\n"          \
    "    see(atomicCounter(counters[i])); see(atomicCounterMin(counters[i], 7u));\n"                         \
    "    see(texelFetch(flat_texture, ivec2(i, lane), i)); see(texelFetch(layered_texture, ivec3(0, i, i), " \
    "0));\n"                                                                                                 \
    "    see(texelFetch(buffer_texture, i)); see(imageLoad(flat_image, ivec2(1, i))); "                      \
    "see(imageLoad(buffer_image, i));\n"                                                                     \
    "    imageStore(flat_image, ivec2(i, 1), v); imageStore(buffer_image, i, v); "                           \
    "see(imageAtomicOr(buffer_image, i, 7u));\n"                                                             \
    "    atomicAdd(runs, 1u);\n"                                                                             \
    "}\n"

static const char compute_shader[] =
    DECLARATIONS "layout(local_size_x = 32) in; shared uvec4 common_vectors[5]; shared uint word[3];"
                 "void main() { int lane = int(gl_GlobalInvocationID.x), i = rule.x + lane * rule.y;"
                 "  common_vectors[i] = uvec4(7); atomicAdd(word[i], 1u); barrier();"
                 "  see(common_vectors[i + 1] | word[i]); try_all(lane); }";
static const char vertex_shader[] = DECLARATIONS
    "layout(location = 0) in uint fetched; void main() { see(fetched); try_all(gl_VertexID - rule.x);"
    "  gl_Position = vec4(0, 0, 0, 1); }";
static const char fragment_shader[] = DECLARATIONS "void main() { try_all(int(gl_FragCoord.x)); }";

/* The stages between those two also index their vertices, and the arrays in them. */
#define FIND_LANE(number) "void main() { int lane = " number ", i = rule.x + lane * rule.y; try_all(lane);"
static const char feeding_shader[] = "#version 460\nout Vertex { uint words[3]; } to;"
                                     "void main() { to.words = uint[](7, 7, 7); gl_Position = vec4(0); }";
static const char control_shader[] = DECLARATIONS
    "layout(vertices = 1) out; in Vertex { uint words[3]; } from[]; out Vertex { uint words[3]; } to[]; "
    "patch out uint all_of[5];" FIND_LANE(
        "gl_PrimitiveID") "  to[gl_InvocationID].words[i] = all_of[i] = 7u; gl_TessLevelInner[i] = "
                          "gl_TessLevelOuter[i] = 1; barrier();"
                          "  see(from[i].words[i]); see(to[i].words[i + 1]); see(all_of[i + 1]); }";
static const char idle_evaluation_shader[] = "#version 460\nlayout(isolines) in; void main() {}";
static const char evaluation_shader[] =
    DECLARATIONS "layout(quads, point_mode) in; in Vertex { uint words[3]; } from[];" FIND_LANE(
        "gl_PrimitiveID * 4 + int(gl_TessCoord.x + 2 * gl_TessCoord.y)") "  see(from[i].words[i]); "
                                                                         "see(floatBitsToUint(gl_"
                                                                         "TessLevelOuter[i])); gl_Position = "
                                                                         "gl_in[i].gl_Position; }";
static const char geometry_shader[] = DECLARATIONS
    "layout(triangles) in; layout(points, max_vertices = 2) out; in Vertex { uint words[3]; } from[];"
    "out float gl_ClipDistance[3];" FIND_LANE(
        "gl_PrimitiveIDIn") "  see(from[i].words[i]); gl_Position = gl_in[i].gl_Position; gl_ClipDistance[i] "
                            "= 1;"
                            "  gl_Layer = gl_ViewportIndex = i; for (int k = 0; k < (i & 7); k++) "
                            "EmitVertex(); }";

struct fenced_buffer {
    GLuint name;
    size_t words; /* of its range */
};

static struct fenced_buffer make_fenced_buffer(size_t words)
{
    uint32_t contents[256];
    struct fenced_buffer buffer = {.words = words};
    for (size_t i = 0; i < ARRAY_SIZE(contents); i++)
        contents[i] = i - MARGIN < words ? OWN : FOREIGN;
    glCreateBuffers(1, &buffer.name);
    glNamedBufferData(buffer.name, (GLsizeiptr)(words + 2 * (size_t)MARGIN) * 4, contents, GL_DYNAMIC_COPY);
    return buffer;
}

static void assert_margins_intact(struct fenced_buffer buffer)
{
    uint32_t contents[256];
    size_t count = buffer.words + 2 * (size_t)MARGIN;
    glGetNamedBufferSubData(buffer.name, 0, (GLsizeiptr)count * 4, contents);
    for (size_t i = 0; i < count; i++)
        assert_true(i - MARGIN < buffer.words || contents[i] == FOREIGN);
}

static const struct {
    GLenum target;
    GLuint index;
    size_t words;
} ranges[] = {
    {GL_UNIFORM_BUFFER, 0, 10},       {GL_UNIFORM_BUFFER, 1, 64},         {GL_SHADER_STORAGE_BUFFER, 1, 49},
    {GL_SHADER_STORAGE_BUFFER, 2, 1}, {GL_SHADER_STORAGE_BUFFER, 3, 178}, {GL_ATOMIC_COUNTER_BUFFER, 0, 5},
    {GL_TEXTURE_BUFFER, 3, 21},       {GL_TEXTURE_BUFFER, 4, 21},
};

static void bind_resources(struct fenced_buffer buffers[ARRAY_SIZE(ranges)])
{
    /* The images are textures of their own, as sampling what other invocations store would be a race. */
    GLuint textures[5];
    glCreateTextures(GL_TEXTURE_2D, 2, &textures[0]);
    glCreateTextures(GL_TEXTURE_2D_ARRAY, 1, &textures[2]);
    glCreateTextures(GL_TEXTURE_BUFFER, 2, &textures[3]);
    glTextureStorage2D(textures[0], 2, GL_R32UI, SIDE, SIDE);
    glTextureStorage2D(textures[1], 2, GL_R32UI, SIDE, SIDE);
    glTextureStorage3D(textures[2], 1, GL_R32UI, SIDE, SIDE, SIDE);
    for (int i = 0; i < 3; i++) {
        glTextureParameteri(textures[i], GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
        glTextureParameteri(textures[i], GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        glClearTexImage(textures[i], 0, GL_RED_INTEGER, GL_UNSIGNED_INT, &(GLuint){OWN});
    }
    for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
        buffers[i] = make_fenced_buffer(ranges[i].words);
        GLsizeiptr size = (GLsizeiptr)ranges[i].words * 4;
        if (ranges[i].target == GL_TEXTURE_BUFFER)
            glTextureBufferRange(textures[ranges[i].index], GL_R32UI, buffers[i].name, (GLintptr)MARGIN * 4,
                                 size);
        else
            glBindBufferRange(ranges[i].target, ranges[i].index, buffers[i].name, (GLintptr)MARGIN * 4, size);
    }
    glBindTextures(0, 3, &textures[1]);
    glBindImageTextures(0, 2, (const GLuint[]){textures[0], textures[4]});

    GLuint vertices;
    glCreateBuffers(1, &vertices);
    glNamedBufferData(vertices, 5 * sizeof(uint32_t), NULL, GL_STATIC_DRAW);
    glBindBuffer(GL_ARRAY_BUFFER, vertices);
    glVertexAttribIPointer(0, 1, GL_UNSIGNED_INT, 0, NULL);
    glEnableVertexAttribArray(0);
}

static GLuint bind_results(void)
{
    GLuint results;
    glCreateBuffers(1, &results);
    glNamedBufferData(results, sizeof(uint32_t[2]), (const uint32_t[2]){0}, GL_DYNAMIC_READ);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, results);
    return results;
}

static void assert_results(GLuint results, uint32_t strangers, uint32_t runs)
{
    uint32_t found[2];
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    glGetNamedBufferSubData(results, 0, sizeof(found), found);
    assert_int_equal(found[0], strangers);
    assert_int_equal(found[1], runs);
}

static void use_program_for(GLenum stage)
{
    static const struct {
        GLenum tried, stage;
        const char *text;
    } shaders[] = {
        {GL_COMPUTE_SHADER, GL_COMPUTE_SHADER, compute_shader},
        {GL_VERTEX_SHADER, GL_VERTEX_SHADER, vertex_shader},
        {GL_TESS_CONTROL_SHADER, GL_VERTEX_SHADER, feeding_shader},
        {GL_TESS_CONTROL_SHADER, GL_TESS_CONTROL_SHADER, control_shader},
        {GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER, idle_evaluation_shader},
        {GL_TESS_EVALUATION_SHADER, GL_VERTEX_SHADER, feeding_shader},
        {GL_TESS_EVALUATION_SHADER, GL_TESS_EVALUATION_SHADER, evaluation_shader},
        {GL_GEOMETRY_SHADER, GL_VERTEX_SHADER, feeding_shader},
        {GL_GEOMETRY_SHADER, GL_GEOMETRY_SHADER, geometry_shader},
        {GL_FRAGMENT_SHADER, GL_FRAGMENT_SHADER, fragment_shader},
    };
    GLuint program = glCreateProgram();
    for (size_t i = 0; i < ARRAY_SIZE(shaders); i++) {
        if (shaders[i].tried == stage)
            glAttachShader(program, build_shader(shaders[i].stage, shaders[i].text));
    }
    glLinkProgram(program);
    glUseProgram(program);
    assert_no_gl_error();
}

/* Runs the stage INVOCATIONS times. A patch has three vertices, and its quad four corners. */
static void invoke(GLenum stage, GLint base_vertex)
{
    uint32_t indices[INVOCATIONS];
    for (uint32_t i = 0; i < INVOCATIONS; i++)
        indices[i] = i;
    if (stage == GL_COMPUTE_SHADER)
        glDispatchCompute(INVOCATIONS / 32, 1, 1);
    else if (stage == GL_VERTEX_SHADER)
        glDrawElementsBaseVertex(GL_POINTS, INVOCATIONS, GL_UNSIGNED_INT, indices, base_vertex);
    else if (stage == GL_TESS_CONTROL_SHADER)
        glDrawArrays(GL_PATCHES, 0, 3 * INVOCATIONS);
    else if (stage == GL_TESS_EVALUATION_SHADER)
        glDrawArrays(GL_PATCHES, 0, 3 * INVOCATIONS / 4);
    else if (stage == GL_GEOMETRY_SHADER)
        glDrawArrays(GL_TRIANGLES, 0, 3 * INVOCATIONS);
    else
        glRecti(-1, -1, 1, 1);
}

static void run_stage(enum guard side, GLenum stage)
{
    frail_guard_heap(side);
    struct test_context *context = test_context_open(
        (struct test_options){.width = INVOCATIONS, .height = 1, .version = 46, .robust = side == GUARD_END});
    struct fenced_buffer buffers[ARRAY_SIZE(ranges)];
    bind_resources(buffers);
    GLuint results = bind_results();
    use_program_for(stage);

    for (size_t i = 0; i < ARRAY_SIZE(firsts) * ARRAY_SIZE(steps); i++) {
        GLint first = firsts[i / ARRAY_SIZE(steps)];
        glUniform2i(0, first, steps[i % ARRAY_SIZE(steps)]);
        invoke(stage, first);
    }
    assert_results(results, 0, ARRAY_SIZE(firsts) * ARRAY_SIZE(steps) * INVOCATIONS);
    for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
        assert_margins_intact(buffers[i]);

    /* The check can fail: with the margins in the range, they are seen. */
    if (stage == GL_COMPUTE_SHADER) {
        results = bind_results();
        glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffers[0].name);
        glUniform2i(0, 1, 0);
        glDispatchCompute(1, 1, 1);
        assert_results(results, 32, 32);
    }
    assert_no_gl_error();
    test_context_close(context);
}

static void no_stage_leaves_its_resources(UNUSED void **state)
{
    static const GLenum stages[] = {GL_COMPUTE_SHADER,         GL_VERTEX_SHADER,   GL_TESS_CONTROL_SHADER,
                                    GL_TESS_EVALUATION_SHADER, GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER};
    for (size_t i = 0; i < 2 * ARRAY_SIZE(stages); i++)
        run_stage(i % 2 ? GUARD_END : GUARD_START, stages[i / 2]);
}

static void a_fetch_outside_a_texture_gives_zeros(UNUSED void **state)
{
    struct test_context *context = test_context_open((struct test_options){.version = 46});
    struct fenced_buffer buffers[ARRAY_SIZE(ranges)];
    bind_resources(buffers);
    GLuint results = bind_results();
    build_compute_program(
        "#version 460\nlayout(local_size_x = 6, local_size_y = 6, local_size_z = 6) in;"
        "layout(std430) buffer R { uint sum, runs; }; layout(binding = 1) uniform usampler2DArray s;"
        "void main() { ivec3 at = ivec3(gl_LocalInvocationID) - 1;"
        "  atomicAdd(sum, texelFetch(s, at, 0).r + texelFetch(s, at, 1).r); atomicAdd(runs, 1u); }");
    glDispatchCompute(1, 1, 1);
    assert_results(results, SIDE * SIDE * SIDE * OWN, 6 * 6 * 6);
    test_context_close(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_stage_leaves_its_resources),
                                       cmocka_unit_test(a_fetch_outside_a_texture_gives_zeros)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
