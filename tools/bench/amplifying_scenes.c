/* Scenes whose triangles come from tessellation and geometry shaders. They need OpenGL 4.0. */
#include <math.h>
#include <stdlib.h>

#include "scenes.h"

#define VERSION "#version 400 compatibility\n"

static GLint time_location;

static void use_shaders(const struct shader_text *shaders, size_t count)
{
    time_location = glGetUniformLocation(use_program(shaders, count), "time");
}

static void look_over_the_ground(void)
{
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(-0.016, 0.016, -0.009, 0.009, 0.02, 4);
    glMatrixMode(GL_MODELVIEW);
    glRotatef(-62, 1, 0, 0);
    glTranslatef(0, 0.9f, -0.4f);
    glEnable(GL_DEPTH_TEST);
}

/* Each edge is divided by its length on the screen, and the heights and slopes come from a texture. */
static const struct shader_text terrain_shaders[] = {
    {GL_VERTEX_SHADER, VERSION "out vec2 corner;\n"
                               "void main() { corner = gl_Vertex.xy; }\n"},
    {GL_TESS_CONTROL_SHADER,
     VERSION "layout(vertices = 4) out;\n"
             "in vec2 corner[];\n"
             "out vec2 place[];\n"
             "float level(int a, int b) {\n"
             "    vec4 middle = gl_ModelViewMatrix * vec4(0.5 * (corner[a] + corner[b]), 0, 1);\n"
             "    return 190.0 * distance(corner[a], corner[b]) / length(middle.xyz);\n"
             "}\n"
             "void main() {\n"
             "    place[gl_InvocationID] = corner[gl_InvocationID];\n"
             "    if (gl_InvocationID == 0) {\n"
             "        vec4 outer = vec4(level(0, 2), level(0, 1), level(1, 3), level(2, 3));\n"
             "        gl_TessLevelOuter = float[](outer.x, outer.y, outer.z, outer.w);\n"
             "        gl_TessLevelInner = float[](max(outer.y, outer.w), max(outer.x, outer.z));\n"
             "    }\n"
             "}\n"},
    {GL_TESS_EVALUATION_SHADER,
     VERSION "layout(quads, fractional_odd_spacing) in;\n"
             "uniform sampler2D heights;\n"
             "uniform float time;\n"
             "in vec2 place[];\n"
             "out vec3 normal;\n"
             "float height(vec2 at) {\n"
             "    vec4 waves = texture(heights, at + vec2(0, time));\n"
             "    return 0.1 * waves.r * waves.a;\n"
             "}\n"
             "void main() {\n"
             "    vec2 at = mix(mix(place[0], place[1], gl_TessCoord.x),\n"
             "                  mix(place[2], place[3], gl_TessCoord.x), gl_TessCoord.y);\n"
             "    float z = height(at);\n"
             "    normal = vec3(z - height(at + vec2(0.02, 0)), z - height(at + vec2(0, 0.02)), 0.02);\n"
             "    gl_Position = gl_ModelViewProjectionMatrix * vec4(at, z, 1);\n"
             "}\n"},
    {GL_FRAGMENT_SHADER, VERSION "in vec3 normal;\n"
                                 "void main() {\n"
                                 "    float light = max(dot(normalize(normal), vec3(0.6, 0, 0.8)), 0.0);\n"
                                 "    gl_FragColor = vec4(vec3(0.5, 0.8, 0.4) * (0.2 + light), 1);\n"
                                 "}\n"},
};

static int side_of(int patches)
{
    return (int)sqrt(patches);
}

static void prepare_terrain(int count)
{
    int side = side_of(count);
    struct vertex *vertices = allocate((size_t)side * side, 4 * sizeof(*vertices));
    for (int i = 0; i < 4 * side * side; i++) {
        int column = i / 4 % side + i % 2, row = i / 4 / side + i / 2 % 2;
        vertices[i] = (struct vertex){.position = {2.0f * column / side - 1, 2.0f * row / side - 0.7f}};
    }
    use_vertices(vertices, (size_t)4 * side * side);
    make_texture(256, 256, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRRORED_REPEAT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_MIRRORED_REPEAT);
    use_shaders(terrain_shaders, sizeof(terrain_shaders) / sizeof(*terrain_shaders));
    glPatchParameteri(GL_PATCH_VERTICES, 4);
    glEnable(GL_CULL_FACE);
    look_over_the_ground();
}

static void draw_terrain(int count, int frame)
{
    enum { PATCHES_IN_CALL = 32 };
    clear_all();
    glUniform1f(time_location, frame * 0.003f);
    /* In one call, llvmpipe would draw a wrong picture. */
    for (int side = side_of(count), first = 0; first < side * side; first += PATCHES_IN_CALL)
        glDrawArrays(GL_PATCHES, 4 * first, 4 * (int)fmin(PATCHES_IN_CALL, side * side - first));
}

/* Each point grows a blade of five triangles, which bends in the wind. */
static const struct shader_text grass_shaders[] = {
    {GL_VERTEX_SHADER, VERSION "out vec4 tint;\n"
                               "void main() { gl_Position = gl_Vertex; tint = gl_Color; }\n"},
    {GL_GEOMETRY_SHADER,
     VERSION "layout(points) in;\n"
             "layout(triangle_strip, max_vertices = 7) out;\n"
             "uniform float time;\n"
             "in vec4 tint[];\n"
             "out vec3 color;\n"
             "void main() {\n"
             "    vec4 root = gl_in[0].gl_Position;\n"
             "    float bend = 0.01 * sin(time + 9.0 * root.x + 5.0 * root.y);\n"
             "    for (int i = 0; i < 7; i++) {\n"
             "        float up = float(i / 2) / 3.0, across = (float(i % 2) - 0.5) * (1.0 - up);\n"
             "        vec4 offset = vec4(0.003 * across + bend * up * up, 0, 0.02 * up, 0);\n"
             "        gl_Position = gl_ModelViewProjectionMatrix * (root + offset);\n"
             "        color = mix(vec3(0.1, 0.4, 0.1), 0.3 * tint[0].rgb + vec3(0.2, 0.5, 0), up);\n"
             "        EmitVertex();\n"
             "    }\n"
             "}\n"},
    {GL_FRAGMENT_SHADER, VERSION "in vec3 color;\n"
                                 "void main() { gl_FragColor = vec4(color, 1); }\n"},
};

static void prepare_grass(int count)
{
    struct vertex *vertices = allocate(count, sizeof(*vertices));
    for (int i = 0; i < count; i++) {
        float x = random_between(-1, 1), y = random_between(-0.6f, 1.2f);
        vertices[i] = (struct vertex){.position = {x, y}};
        random_color(vertices[i].color, 255);
    }
    use_vertices(vertices, count);
    use_shaders(grass_shaders, sizeof(grass_shaders) / sizeof(*grass_shaders));
    look_over_the_ground();
}

static void draw_grass(int count, int frame)
{
    clear_all();
    glUniform1f(time_location, frame * 0.1f);
    glDrawArrays(GL_POINTS, 0, count);
}

const struct scene amplifying_scenes[] = {
    {"tessellated-terrain", prepare_terrain, draw_terrain, .count = 1024},
    {"geometry-grass", prepare_grass, draw_grass, .count = 50000},
    {0},
};
