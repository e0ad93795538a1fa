/* Shaders draw to float buffers where they can, so that a difference in the last bit shows. */
#include "robustness/scenes.h"

#include <string.h>

static const char wavy_vertices[] =
    "varying vec3 p, n;\n"
    "void main() {\n"
    "    p = gl_Vertex.xyz + 0.07 * sin(5.0 * gl_Vertex.zxy) * exp(-abs(gl_Vertex.y));\n"
    "    n = normalize(gl_NormalMatrix * gl_Normal);\n"
    "    gl_FrontColor = gl_Color;\n"
    "    gl_Position = gl_ModelViewProjectionMatrix * vec4(p, 1.0);\n"
    "}\n";

static const char transcendentals[] =
    "varying vec3 p, n;\n"
    "void main() {\n"
    "    vec3 u = 0.99 * normalize(n), q = abs(p) + 0.01;\n"
    "    gl_FragColor.r = 0.5 + 0.2 * (sin(9.0 * p.x) + cos(900.0 * p.z) * 0.1 + tan(u.y));\n"
    "    gl_FragColor.g = 0.3 + 0.1 * (asin(u.x) + acos(u.y) + atan(p.z) + atan(u.y, u.x));\n"
    "    gl_FragColor.b = 0.2 * (pow(q.x, q.y) + exp(u.z) + exp2(u.x) + 0.1 * (log(q.y) + log2(q.z)));\n"
    "    gl_FragColor.a = inversesqrt(q.x) + sqrt(q.y) / q.z + mod(p.x, 0.3) + smoothstep(0.1, 0.9, q.z) +\n"
    "                     length(refract(u, normalize(q), 0.7)) + fwidth(p.x);\n"
    "}\n";

static const char branches[] =
    "#version 120\n"
    "#extension GL_EXT_texture_array : require\n"
    "#define LIMIT 12\n"
    "uniform sampler2DArray layers;\n"
    "uniform vec3 tints[3] = vec3[](vec3(1, 0.3, 0.1), vec3(0.2, exp(-0.2), 0.3), vec3(0.1, 0.4, 1));\n"
    "varying vec3 p, n;\n"
    "int escape(vec2 c) {\n"
    "    vec2 z = c;\n"
    "    for (int i = 0; i < LIMIT; i++) {\n"
    "        if (dot(z, z) > 4.0) return i;\n"
    "        z = mat2(z.x, z.y, -z.y, z.x) * z + c;\n"
    "    }\n"
    "    return LIMIT;\n"
    "}\n"
    "void main() {\n"
    "    vec4 texel = texture2DArray(layers, vec3(p.xz, 2.0 + p.x));\n"
    "    int steps = escape(0.4 * p.xz);\n"
    "    if (steps == 5) discard;\n"
    "    gl_FragColor = vec4(tints[steps - steps / 3 * 3], 1) * texel + 0.2 * gl_Color;\n"
    "    gl_FragDepth = gl_FragCoord.z * 0.999 + 0.001 * texel.a;\n"
    "}\n";

void scene_glsl(void)
{
    use_framebuffer(GL_RGBA32F, GL_DEPTH32F_STENCIL8, 0);
    use_program(wavy_vertices, transcendentals);
    draw_torus();
    make_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 4);
    use_program(wavy_vertices, branches);
    draw_floor();
}

/* Where processors disagree: NaN, infinity, denormals, signed zeros, and conversions out of range. */
static const char extremes[] =
    "#version 120\n"
    "uniform sampler2D image;\n"
    "uniform float zero = 0.0;\n"
    "uniform float values[10] = float[](0.0, -0.0, 1e-40, -1e-40, 3e38, -3e38, 3e9, -2.5, 0.5, 1.0);\n"
    "float value(int i) {\n"
    "    return i < 10 ? values[i] : i == 10 ? 1.0 / zero : i == 11 ? -1.0 / zero : zero / zero;\n"
    "}\n"
    "void main() {\n"
    "    ivec2 at = ivec2(gl_FragCoord.xy), cell = at / 13;\n"
    "    float a = value(at.x - 13 * cell.x), b = value(at.y - 13 * cell.y);\n"
    "    vec4 r = texture2D(image, vec2(a, b));\n"
    "    if (cell.x == 0) r = vec4(min(a, b), max(a, b), clamp(a, 0.0, b), sign(a));\n"
    "    if (cell.x == 1) r = vec4(a * b, a / b, a + b, mod(a, b));\n"
    "    if (cell.x == 2) r = vec4(int(a), int(a) / int(b), int(a) * int(b), a < b);\n"
    "    if (cell.x == 3) r = vec4(floor(a), fract(a), ceil(b), sqrt(a));\n"
    "    if (cell.x == 4) r = vec4(pow(a, b), exp(a), log(b), inversesqrt(a));\n"
    "    if (cell.x == 5) r = vec4(sin(a), cos(b), tan(a), atan(a, b));\n"
    "    if (cell.x == 6) r = vec4(asin(a), acos(b), mix(a, b, 0.5), step(a, b));\n"
    "    gl_FragDepth = cell.x == 7 ? a : 0.5;\n"
    "    for (int i = 0; i < 4; i++) {\n"
    "        if (cell.y < 3 && r[i] != r[i]) r[i] = 0.25;\n"
    "    }\n"
    "    gl_FragColor = cell.y == 0 ? r * 1e38 : cell.y == 1 ? 1.0 / r : cell.y == 2 ? r * 1e-10 : r;\n"
    "}\n";

void scene_extremes(void)
{
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 8);
    use_program("void main() { gl_Position = gl_Vertex; }", extremes);
    glDepthFunc(GL_ALWAYS);
    glRecti(-1, -1, 1, 1);
}

/* Floats cannot tell these pixels apart. The low words show every bit of the arithmetic, NaNs included. */
static const char deep_zoom[] =
    "#version 330\n"
    "#extension GL_ARB_gpu_shader_fp64 : require\n"
    "uniform dvec2 centre; flat in dvec2 step; out vec4 color;\n"
    "void main() {\n"
    "    dvec2 c = fma(dvec2(gl_FragCoord.xy), step, centre), z = c;\n"
    "    int n = 0;\n"
    "    for (; n < 40 && dot(z, z) < 4; n++)\n"
    "        z = dmat2(z, -z.y, z.x) * z + c;\n"
    "    uvec2 root = unpackDouble2x32(sqrt(z.x) / z.y), tiny = unpackDouble2x32(z.y * 1e-310lf);\n"
    "    color = vec4(uvec4(root.x ^ root.y, tiny.x, int(z.x * 1e10lf), uint(fract(z.y * 1e6lf) * 1e10lf)) % "
    "251u) / 250;\n"
    "}\n";

void scene_doubles(void)
{
    use_program("#version 330 compatibility\n"
                "#extension GL_ARB_gpu_shader_fp64 : require\n"
                "#extension GL_ARB_vertex_attrib_64bit : require\n"
                "layout(location = 1) in dvec3 size; flat out dvec2 step;\n"
                "void main() { step = size.xy / size.z; gl_Position = gl_Vertex; }",
                deep_zoom);
    GLint program = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    glUniform2d(glGetUniformLocation(program, "centre"), -8e-12, 1 - 6e-12);
    glVertexAttribL3d(1, 1e-12, 1e-12, 10);
    glRecti(-1, -1, 1, 1);
}

#define SUBGROUPS                                                           \
    "#version 330 compatibility\n#extension GL_ARB_gpu_shader5 : require\n" \
    "#extension GL_ARB_shader_group_vote : require\n#extension GL_ARB_shader_subroutine : require\n"

/* The votes of both stages show in the picture. Each pixel also chooses a subroutine of its own. */
void scene_subgroups(void)
{
    use_program(SUBGROUPS "out vec3 normal; flat out uint vote;\n"
                          "void main() { gl_Position = ftransform(); normal = gl_Normal;\n"
                          "  vote = uint(allInvocationsEqualARB(normal.x > normal.y)); }",
                SUBGROUPS "in vec3 normal; flat in uint vote;\n"
                          "subroutine uint Mix(uint x); subroutine uniform Mix mixes[2];\n"
                          "subroutine(Mix) uint turn(uint x) { return bitfieldReverse(x) + findLSB(x); }\n"
                          "subroutine(Mix) uint square(uint x) { uint high, low;\n"
                          "  umulExtended(x, x, high, low); return high + bitCount(low); }\n"
                          "void main() { int power; float fraction = frexp(normal.z, power);\n"
                          "  uint bits = mixes[power & 1](floatBitsToUint(fraction)) ^ vote << 7;\n"
                          "  if (normal.x > 0.0 && anyInvocationARB(bits % 7u == 0u)) bits = ~bits;\n"
                          "  gl_FragColor = unpackUnorm4x8(bits); }");
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 2, (GLuint[]){1, 0});
    draw_torus();
}

static void use_assembly(GLenum target, const char *text)
{
    GLuint program = 0;
    glGenProgramsARB(1, &program);
    glBindProgramARB(target, program);
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, strlen(text), text);
    glProgramLocalParameter4fARB(target, 0, 0.3f, 0.7f, 1.1f, 9.3f);
    glEnable(target);
}

void scene_assembly(void)
{
    use_framebuffer(GL_RGBA32F, GL_DEPTH24_STENCIL8, 0);
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 8);
    use_assembly(GL_VERTEX_PROGRAM_ARB,
                 "!!ARBvp1.0 OPTION ARB_position_invariant;\n"
                 "PARAM k = program.local[0]; PARAM rows[] = {state.matrix.modelview};\n"
                 "TEMP t, u; ADDRESS a;\n"
                 "MUL t, vertex.color, 3.9; ARL a.x, t.x;\n"
                 "DP3 t.x, vertex.normal, rows[a.x]; DP3 t.y, vertex.normal, k;\n"
                 "MOV t.w, k.w; LIT t, t; EXP u, vertex.position.x; LOG u.x, u.z;\n"
                 "MAD result.color, t.y, u, vertex.color;\n"
                 "MAD result.texcoord, t.z, 0.01, vertex.texcoord;\n"
                 "DP4 result.fogcoord.x, -rows[2], vertex.position;\n"
                 "END");
    use_assembly(GL_FRAGMENT_PROGRAM_ARB, "!!ARBfp1.0 OPTION ARB_fog_exp2;\n"
                                          "PARAM k = program.local[0]; TEMP t, u;\n"
                                          "TXP t, fragment.texcoord, texture[0], 2D;\n"
                                          "SUB u, t.w, 0.2; KIL u;\n"
                                          "SCS u.xy, t.x; POW u.z, t.y, k.z; EX2 u.w, -t.z;\n"
                                          "RSQ t.w, u.w; LG2 t.z, t.w; XPD t.xy, t, k;\n"
                                          "LRP t, k.y, u, t; MUL result.color, t, fragment.color;\n"
                                          "END");
    glFogf(GL_FOG_DENSITY, 0.1f);
    draw_torus();
    draw_floor();
}
