/* Scenes for compute shaders, which need OpenGL 4.3. Each draws a little of its result, so that it can be
 * compared. */
#include <stdlib.h>

#include "scenes.h"

#define VERSION "#version 430 compatibility\n"

enum { SHOWN_SIDE = 128 };

static GLuint kernel, viewer;

static GLuint build(GLenum stage, const char *text)
{
    return use_program(&(struct shader_text){stage, text}, 1);
}

static void bind_floats(GLuint index, size_t count, float most)
{
    GLuint buffer;
    float *values = allocate(count, sizeof(*values));
    for (size_t i = 0; i < count; i++)
        values[i] = random_between(0, most);
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, index, buffer);
    glBufferData(GL_SHADER_STORAGE_BUFFER, (GLsizeiptr)(count * sizeof(*values)), values, GL_DYNAMIC_COPY);
    free(values);
}

/* The results are the words of binding 0. `shade` makes a grey of `word`. */
#define VIEWER(shade)                                                                                  \
    VERSION "layout(std430, binding = 0) buffer R { uint words[]; };"                                  \
            "void main() {"                                                                            \
            "  uint word = words[(int(gl_FragCoord.y) * 128 + int(gl_FragCoord.x)) % words.length()];" \
            "  gl_FragColor = vec4(" shade "); }"

static void run_and_show(GLuint groups_x, GLuint groups_y)
{
    glUseProgram(kernel);
    glDispatchCompute(groups_x, groups_y, 1);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT);
    glUseProgram(viewer);
    glRecti(0, 0, WIDTH, HEIGHT);
}

static GLuint groups_for(int count, int group_size)
{
    return (count + group_size - 1) / group_size;
}

/* `count` is the number of values. Each group sums 512 of them as a tree. */
static void prepare_reduction(int count)
{
    bind_floats(0, groups_for(count, 512), 0);
    bind_floats(1, (size_t)groups_for(count, 512) * 512, 1);
    viewer = build(GL_FRAGMENT_SHADER, VIEWER("uintBitsToFloat(word) / 64.0 - 3.5"));
    kernel = build(GL_COMPUTE_SHADER,
                   VERSION "layout(local_size_x = 256) in;"
                           "layout(std430, binding = 0) buffer S { float sums[]; };"
                           "layout(std430, binding = 1) buffer V { float values[]; };"
                           "shared float partial[256];"
                           "void main() {"
                           "  uint own = gl_LocalInvocationID.x, first = gl_WorkGroupID.x * 512u + own;"
                           "  partial[own] = values[first] + values[first + 256u];"
                           "  barrier();"
                           "  for (uint half_size = 128u; half_size > 0u; half_size >>= 1) {"
                           "    if (own < half_size) partial[own] += partial[own + half_size];"
                           "    barrier(); }"
                           "  if (own == 0u) sums[gl_WorkGroupID.x] = partial[0]; }");
}

static void draw_reduction(int count, int frame)
{
    (void)frame;
    run_and_show(groups_for(count, 512), 1);
}

/* `count` is the number of rows of the product, which has 512 columns of 512 terms. */
static void prepare_matrix_product(int count)
{
    size_t rows = (size_t)groups_for(count, 16) * 16;
    bind_floats(0, rows * 512, 0);
    bind_floats(1, rows * 512, 1);
    bind_floats(2, (size_t)512 * 512, 1);
    viewer = build(GL_FRAGMENT_SHADER, VIEWER("uintBitsToFloat(word) / 32.0 - 3.5"));
    kernel = build(GL_COMPUTE_SHADER, VERSION
                   "layout(local_size_x = 16, local_size_y = 16) in;"
                   "layout(std430, binding = 0) buffer C { float c[]; };"
                   "layout(std430, binding = 1) buffer A { float a[]; };"
                   "layout(std430, binding = 2) buffer B { float b[]; };"
                   "uniform uint size = 512u; shared float left[16][16], right[16][16];"
                   "void main() {"
                   "  uvec2 own = gl_LocalInvocationID.xy, at = gl_GlobalInvocationID.xy; float sum = 0.0;"
                   "  for (uint tile = 0u; tile < size; tile += 16u) {"
                   "    left[own.y][own.x] = a[at.y * size + tile + own.x];"
                   "    right[own.y][own.x] = b[(tile + own.y) * size + at.x];"
                   "    barrier();"
                   "    for (int k = 0; k < 16; k++) sum += left[own.y][k] * right[k][own.x];"
                   "    barrier(); }"
                   "  c[at.y * size + at.x] = sum; }");
}

static void draw_matrix_product(int count, int frame)
{
    (void)frame;
    run_and_show(512 / 16, groups_for(count, 16));
}

/* `count` is the number of times that an image of WIDTH by HEIGHT is blurred. */
static void prepare_image_filter(int count)
{
    (void)count;
    for (GLuint unit = 0; unit < 2; unit++)
        glBindImageTexture(unit, make_texture(WIDTH, HEIGHT, GL_NEAREST), 0, GL_FALSE, 0, GL_READ_WRITE,
                           GL_RGBA8);
    viewer = build(GL_FRAGMENT_SHADER,
                   VERSION "uniform sampler2D result;"
                           "void main() { gl_FragColor = texelFetch(result, ivec2(gl_FragCoord) * 5, 0); }");
    kernel =
        build(GL_COMPUTE_SHADER, VERSION
              "layout(local_size_x = 8, local_size_y = 8) in;"
              "layout(rgba8, binding = 0) readonly uniform image2D source;"
              "layout(rgba8, binding = 1) writeonly uniform image2D result;"
              "void main() {"
              "  ivec2 at = ivec2(gl_GlobalInvocationID), last = imageSize(source) - 1; vec4 sum = vec4(0);"
              "  for (int y = -1; y <= 1; y++)"
              "    for (int x = -1; x <= 1; x++)"
              "      sum += imageLoad(source, clamp(at + ivec2(x, y), ivec2(0), last)) * float((2 - abs(x)) "
              "* (2 - abs(y)));"
              "  imageStore(result, at, sum / 16.0); }");
}

static void draw_image_filter(int count, int frame)
{
    (void)frame;
    for (int i = 0; i < count; i++)
        run_and_show(WIDTH / 8, HEIGHT / 8);
}

/* `count` is the number of particles. Each moves, is counted in its cell, and joins a list if it bounces. */
static void prepare_particles(int count)
{
    size_t particles = (size_t)groups_for(count, 128) * 128;
    bind_floats(0, (size_t)SHOWN_SIDE * SHOWN_SIDE, 0);
    bind_floats(1, particles * 8, 1);
    bind_floats(2, particles + 1, 0);
    viewer = build(GL_FRAGMENT_SHADER, VIEWER("float(word) / 128.0"));
    kernel = build(GL_COMPUTE_SHADER,
                   VERSION "layout(local_size_x = 128) in;"
                           "struct Particle { vec4 position, velocity; };"
                           "layout(std430, binding = 0) buffer G { uint cells[]; };"
                           "layout(std430, binding = 1) buffer P { Particle particles[]; };"
                           "layout(std430, binding = 2) buffer L { uint bounces, bounced[]; };"
                           "void main() {"
                           "  uint id = gl_GlobalInvocationID.x; Particle p = particles[id];"
                           "  p.velocity.y -= 0.125; p.position.xyz += p.velocity.xyz * 0.0625;"
                           "  p.position.xz = fract(p.position.xz);"
                           "  if (p.position.y < 0.0) {"
                           "    p.position.y = -p.position.y; p.velocity.y = -p.velocity.y;"
                           "    bounced[atomicAdd(bounces, 1u) % uint(bounced.length())] = id; }"
                           "  particles[id] = p;"
                           "  uvec2 cell = min(uvec2(p.position.xy * 128.0), 127u);"
                           "  atomicAdd(cells[cell.y * 128u + cell.x], 1u); }");
}

static void draw_particles(int count, int frame)
{
    (void)frame;
    run_and_show(groups_for(count, 128), 1);
}

const struct scene compute_scenes[] = {
    {"compute-reduction", prepare_reduction, draw_reduction, .count = 1 << 22, .size = SHOWN_SIDE},
    {"compute-matrix-product", prepare_matrix_product, draw_matrix_product, .count = 256, .size = SHOWN_SIDE},
    {"compute-image-filter", prepare_image_filter, draw_image_filter, .count = 1, .size = SHOWN_SIDE},
    {"compute-particles", prepare_particles, draw_particles, .count = 1 << 19, .size = SHOWN_SIDE},
    {0},
};
