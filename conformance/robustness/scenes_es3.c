/* What OpenGL ES 3.0 adds. Colours are stored as the bits of floats, so that a difference in the last shows.
 */
#include "robustness/scenes.h"

#define PREAMBLE "#version 300 es\nprecision highp float;\n"

enum { SIDE = 12, SHEET_VERTICES = SIDE * SIDE * 6, CAPTURED_WORDS = 4 + 3 + 1 };

static void begin_scene(void)
{
    use_framebuffer(GL_RGBA32UI, GL_DEPTH24_STENCIL8, 0);
    glViewport(0, 0, SCENE_WIDTH, SCENE_HEIGHT);
    glEnable(GL_DEPTH_TEST);
}

static GLuint make_buffer(GLenum target, size_t size, const void *data)
{
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, data, GL_STATIC_DRAW);
    return buffer;
}

/* A wavy sheet, made of nothing but the numbers of its vertices and a uniform block. */
static const char sheet_vertices[] = PREAMBLE
    "layout(std140) uniform Shape { layout(row_major) mat4 view; vec4 waves[3]; uint side; };\n"
    "out vec3 place;\n"
    "flat out uint cell;\n"
    "void main() {\n"
    "    const uint corners[] = uint[](0u, 1u, 2u, 2u, 1u, 3u);\n"
    "    cell = uint(gl_VertexID) / 6u;\n"
    "    uint corner = corners[gl_VertexID % 6];\n"
    "    uvec2 at = uvec2(cell % side + (corner & 1u), cell / side + (corner >> 1));\n"
    "    vec2 p = vec2(at) / float(side) * 2.0 - 1.0;\n"
    "    place = vec3(p, dot(waves[at.x % 3u], vec4(sinh(p.x), cosh(p.y), tanh(3.0 * p.x), asinh(p.y))));\n"
    "    gl_Position = inverse(view) * vec4(place, 1.0);\n"
    "}\n";

static const char instanced_vertices[] =
    PREAMBLE "layout(location = 0) in vec4 position;\n"
             "layout(location = 1) in vec3 captured_place;\n"
             "layout(location = 2) in uint captured_cell;\n"
             "centroid out vec3 p;\n"
             "flat out uint cell;\n"
             "void main() {\n"
             "    p = captured_place;\n"
             "    cell = captured_cell + uint(gl_InstanceID);\n"
             "    gl_Position = position + vec4(0.3, 0.25, 0.01, 0) * (float(gl_InstanceID) - 1.0);\n"
             "}\n";

static const char built_ins[] =
    PREAMBLE "centroid in vec3 p;\n"
             "flat in uint cell;\n"
             "out uvec4 bits;\n"
             "void main() {\n"
             "    vec4 c = vec4(unpackHalf2x16(packHalf2x16(p.xy)), unpackSnorm2x16(packSnorm2x16(p.zx))) * "
             "0.3 + 0.5;\n"
             "    float whole;\n"
             "    switch (cell % 4u) {\n"
             "    case 0u: c.r = 0.5 * acosh(1.1 + p.x * p.x); break;\n"
             "    case 1u: c.g += 0.1 * atanh(0.9 * p.y);\n"
             "    case 2u: c.b = abs(modf(5.0 * p.x, whole)); break;\n"
             "    default: c.rg = 0.1 * vec2(roundEven(5.0 * p.y), trunc(5.0 * p.x)) + 0.5;\n"
             "    }\n"
             "    c.a = determinant(mat3(2.0) + outerProduct(p, c.rgb));\n"
             "    bits = floatBitsToUint(c);\n"
             "}\n";

static GLuint capture_sheet(void)
{
    static const char *const captured[] = {"gl_Position", "place", "cell"};
    static const struct {
        GLfloat view[16], waves[3][4];
        GLuint side, padding[3];
    } shape = {
        {1.3f, 0.4f, 0, 0, -0.3f, 1.7f, 0.5f, 0, 0.1f, -0.9f, 3, 0, 0, 0.2f, 0, 1},
        {{0.1f, 0.2f, -0.1f, 0}, {0, 0.1f, 0.2f, 0.1f}, {-0.1f, 0.3f, 0, 0.2f}},
        .side = SIDE,
    };
    GLuint program = make_program(sheet_vertices, PREAMBLE "void main() {}");
    glTransformFeedbackVaryings(program, ARRAY_SIZE(captured), captured, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glUseProgram(program);
    glUniformBlockBinding(program, glGetUniformBlockIndex(program, "Shape"), 2);
    glBindBufferBase(GL_UNIFORM_BUFFER, 2, make_buffer(GL_UNIFORM_BUFFER, sizeof(shape), &shape));

    GLuint sheet = make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, SHEET_VERTICES * CAPTURED_WORDS * 4, NULL);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sheet);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_TRIANGLES);
    glDrawArrays(GL_TRIANGLES, 0, SHEET_VERTICES);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
    return sheet;
}

void scene_es3_buffers(void)
{
    begin_scene();
    GLuint sheet = capture_sheet(), array = 0;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glBindBuffer(GL_ARRAY_BUFFER, sheet);

    /* Without a buffer, which a lack of memory may bring about, the offsets would be taken for addresses. */
    GLint bound = 0;
    glGetIntegerv(GL_ARRAY_BUFFER_BINDING, &bound);
    if (bound) {
        glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, CAPTURED_WORDS * 4, (void *)0);
        glVertexAttribPointer(1, 3, GL_FLOAT, GL_FALSE, CAPTURED_WORDS * 4, (void *)16);
        glVertexAttribIPointer(2, 1, GL_UNSIGNED_INT, CAPTURED_WORDS * 4, (void *)28);
        for (GLuint i = 0; i < 3; i++)
            glEnableVertexAttribArray(i);
    }
    use_program(instanced_vertices, built_ins);
    glDrawArraysInstanced(GL_TRIANGLES, 0, SHEET_VERTICES, 3);
    glBindVertexArray(0);
}

static const char whole_view[] = PREAMBLE "out vec2 p;\n"
                                          "void main() {\n"
                                          "    p = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;\n"
                                          "    gl_Position = vec4(p, 0, 1);\n"
                                          "}\n";

static const char lookups[] = PREAMBLE
    "uniform highp samplerCube cube;\n"
    "uniform highp sampler2D compressed;\n"
    "uniform highp sampler2DArray layers;\n"
    "uniform highp isampler3D integers;\n"
    "in vec2 p;\n"
    "out uvec4 bits;\n"
    "void main() {\n"
    "    vec2 q = fract(p) * 2.0 - 1.0;\n"
    "    vec4 cells[] = vec4[](\n"
    "        texture(cube, vec3(2.0 * q, 1.0 - 2.0 * dot(q, q))),\n"
    "        textureProjOffset(compressed, vec3(q, 1.2 + q.y), ivec2(3, -2)),\n"
    "        textureGrad(layers, vec3(q, 2.0 + 2.0 * q.x), vec2(0.3 * q.y, 0), vec2(0, 0.1)),\n"
    "        vec4(texelFetch(integers, ivec3(fract(p) * vec2(textureSize(integers, 0)), 1), 0)) / 127.0);\n"
    "    bits = floatBitsToUint(cells[int(p.x > 0.0) + 2 * int(p.y > 0.0)]);\n"
    "}\n";

static void bind_new_texture(GLenum target, GLenum filter)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter);
}

void scene_es3_textures(void)
{
    static const char *const samplers[] = {"cube", "compressed", "layers", "integers"};
    begin_scene();
    glActiveTexture(GL_TEXTURE0);
    make_texture(GL_TEXTURE_CUBE_MAP, GL_RGBA8, 4);
    glActiveTexture(GL_TEXTURE1);
    bind_new_texture(GL_TEXTURE_2D, GL_LINEAR);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA8_ETC2_EAC, 32, 32, 0, 32 * 32, noise());
    glActiveTexture(GL_TEXTURE2);
    make_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 8);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_SWIZZLE_R, GL_ALPHA);
    glActiveTexture(GL_TEXTURE3);
    bind_new_texture(GL_TEXTURE_3D, GL_NEAREST);
    glTexStorage3D(GL_TEXTURE_3D, 1, GL_RGBA8I, 5, 6, 2);
    glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, 5, 6, 2, GL_RGBA_INTEGER, GL_BYTE, noise());

    GLuint program = make_program(whole_view, lookups);
    glLinkProgram(program);
    glUseProgram(program);
    for (size_t unit = 0; unit < ARRAY_SIZE(samplers); unit++)
        glUniform1i(glGetUniformLocation(program, samplers[unit]), unit);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}
