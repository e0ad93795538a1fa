/* A scene for compute shaders and stores. Its shaders have no race whose outcome shows. */
#include "robustness/scenes.h"

#define PREAMBLE                                                 \
    "#version 330 compatibility\n"                               \
    "#extension GL_ARB_shader_storage_buffer_object : require\n" \
    "#extension GL_ARB_shader_atomic_counters : require\n"       \
    "#extension GL_ARB_shading_language_420pack : require\n"
#define BLOCKS                                                                 \
    "layout(std430, binding = 0) buffer Points { vec4 points[]; };\n"          \
    "layout(std430, binding = 1) buffer Cells { uint groups[3], cells[]; };\n" \
    "layout(binding = 0) uniform atomic_uint fragments;\n"
#define COMPUTE PREAMBLE "#extension GL_ARB_compute_shader : require\n" BLOCKS

enum { GROUPS = 20, POINTS = GROUPS * 6 * 7, CELLS = 256 };

/* Each group smooths a ring of points, and the last tells how many groups come next. */
static const char smoothed[] =
    COMPUTE "layout(local_size_x = 6, local_size_y = 7) in;\n"
            "shared vec4 ring[42];\n"
            "void main() {\n"
            "    uint own = gl_LocalInvocationIndex, id = gl_WorkGroupID.x * 42u + own;\n"
            "    ring[own] = sin(vec4(floatBitsToUint(points[id]) % 1000u));\n"
            "    for (uint round = 0u; round < gl_WorkGroupID.x % 3u; round++) {\n"
            "        barrier();\n"
            "        vec4 next = ring[(own + 1u) % 42u];\n"
            "        barrier();\n"
            "        ring[own] = mix(ring[own], next, 0.3);\n"
            "    }\n"
            "    points[id] = ring[own];\n"
            "    atomicMax(groups[0], id / 3u);\n"
            "    groups[1] = groups[2] = 1u;\n"
            "}\n";

static const char counted[] =
    COMPUTE "layout(local_size_x = 3) in;\n"
            "void main() {\n"
            "    uvec2 cell = uvec2(points[gl_GlobalInvocationID.x].xy * 7.9 + 8.0);\n"
            "    atomicAdd(cells[cell.y * 16u + cell.x], 9u);\n"
            "}\n";

static const char pulled[] =
    PREAMBLE BLOCKS "void main() {\n"
                    "    vec4 point = points[gl_VertexID];\n"
                    "    gl_Position = gl_ModelViewProjectionMatrix * vec4(point.xyz, 1);\n"
                    "    gl_FrontColor = point * 0.5 + 0.5;\n"
                    "}\n";

static const char storing[] =
    PREAMBLE BLOCKS "void main() {\n"
                    "    atomicCounterIncrement(fragments);\n"
                    "    if (gl_Color.a < 0.3)\n"
                    "        discard;\n"
                    "    atomicXor(cells[uint(gl_Color.r * 255.0)], uint(gl_FragCoord.x) & 31u);\n"
                    "    gl_FragColor = gl_Color;\n"
                    "}\n";

static const char showing[] =
    PREAMBLE BLOCKS "void main() {\n"
                    "    uvec2 cell = uvec2(gl_FragCoord.xy) % 16u;\n"
                    "    gl_FragColor = vec4(cells[cell.y * 16u + cell.x] % 64u,\n"
                    "                        atomicCounter(fragments) % 64u, 0, 64) / 64.0;\n"
                    "}\n";

static GLuint bind_zeros(GLenum target, GLuint index, size_t size)
{
    static const uint32_t zeros[3 + CELLS];
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBufferBase(target, index, buffer);
    glBufferData(target, (GLsizeiptr)size, size <= sizeof(zeros) ? zeros : NULL, GL_DYNAMIC_COPY);
    return buffer;
}

static void use_compute_shader(const char *text)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_COMPUTE_SHADER, text);
    glLinkProgram(program);
    glUseProgram(program);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

void scene_compute(void)
{
    bind_zeros(GL_SHADER_STORAGE_BUFFER, 0, POINTS * sizeof(float[4]));
    glBufferSubData(GL_SHADER_STORAGE_BUFFER, 0, POINTS * sizeof(float[4]), noise());
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER,
                 bind_zeros(GL_SHADER_STORAGE_BUFFER, 1, sizeof(uint32_t[3 + CELLS])));
    bind_zeros(GL_ATOMIC_COUNTER_BUFFER, 0, sizeof(uint32_t));

    use_compute_shader(smoothed);
    glDispatchCompute(GROUPS, 1, 1);
    use_compute_shader(counted);
    glDispatchComputeIndirect(0);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    use_program(pulled, storing);
    glDrawArrays(GL_LINE_STRIP, 0, POINTS);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    use_program(pulled, showing);
    glDrawArrays(GL_TRIANGLES, 0, 12);
}
