/* The programs of scripts. They only meet the rest of the state: the compilers have their own targets. */
#include "base/util.h"
#include "fuzz/client.h"

#define CHOOSE(array, number) (array)[(uint64_t)whole(number) % ARRAY_SIZE(array)]

/* Vertex shaders have even numbers. */
static const char *const shaders[] = {
    "#version 100\nattribute vec4 a; varying vec4 v; void main() { gl_Position = v = a; gl_PointSize = a.x * "
    "9.0; }",
    "#version 100\nprecision mediump float; uniform vec4 u; void main() { gl_FragColor = u + "
    "vec4(gl_PointCoord, 0, 1); }",
    "uniform mat4 m; uniform vec4 u[5]; uniform int i; varying vec4 v;"
    "void main() { gl_Position = ftransform(); gl_ClipVertex = m * gl_Vertex; v = u[i];"
    "  gl_FrontColor = gl_Color; gl_BackColor = gl_LightSource[i].diffuse; gl_TexCoord[0] = "
    "gl_MultiTexCoord0; }",
    "uniform sampler2D s; varying vec4 v; void main() { gl_FragColor = texture2D(s, v.xy); }",
    "uniform sampler2D s; attribute mat2 a; varying vec4 v;"
    "void main() { gl_Position = gl_Vertex; v = texture2DLod(s, a[0], a[1].x); }",
    "void main() { if (!gl_FrontFacing) discard; gl_FragDepth = gl_FragCoord.x - gl_Fog.end;"
    "  gl_FragData[0] = gl_Color; gl_FragData[1] = gl_TexCoord[0]; }",
    "void main() { gl_Position = gl_Vertex / gl_Color; gl_TexCoord[0] = gl_Position; }",
    "uniform samplerCube s; uniform sampler2DShadow t; uniform bool b;"
    "void main() { gl_FragColor = b ? textureCube(s, gl_TexCoord[0].xyz) : shadow2DProj(t, gl_TexCoord[0]); "
    "}",
    "does not compile",
    "void main() { gl_FragColor = vec4(0, 1, 0, 1); }",
    "#version 300 es\nlayout(location = 0) in vec4 a; layout(location = 1) in ivec2 n; out vec4 v;"
    "flat out ivec2 k; uniform B { mat3 m; vec4 u[5]; };"
    "void main() { gl_Position = a; v = u[gl_VertexID] * m[1].x; k = n + gl_InstanceID; }",
    "#version 300 es\nprecision highp float; in vec4 v; flat in ivec2 k; uniform lowp sampler2DArray s;"
    "uniform lowp sampler3D t; layout(location = 0) out vec4 c; layout(location = 1) out ivec4 d;"
    "void main() { c = texture(s, v.xyz) + texelFetch(t, k.xyx, k.y); d = k.xyxy; }",
    "#version 300 es\nlayout(location = 0) in vec4 a; out vec4 v; flat out ivec2 k; uniform lowp usampler2D "
    "s;"
    "void main() { gl_Position = v = a; k = ivec2(texture(s, a.xy)); }",
    "#version 300 es\nprecision highp float; in vec4 v; uniform lowp samplerCubeShadow t; uniform "
    "samplerCube u;"
    "uniform C { float f[9]; } b[2]; out vec4 c;"
    "void main() { c = texture(u, v.xyz) * b[1].f[int(v.x)]; gl_FragDepth = texture(t, v); }",
};

static const char *const assembly[] = {
    ("!!ARBvp1.0 PARAM p[] = {program.env[0..3], program.local[0..3], state.matrix.mvp}; ADDRESS a;"
     "ARL a.x, vertex.color.x; MOV result.color, p[a.x]; MOV result.position, vertex.position;"
     "MOV result.pointsize, vertex.attrib[1]; END"),
    ("!!ARBfp1.0 OPTION ARB_fog_exp; TEMP t; TXP t, fragment.texcoord, texture, 2D; KIL t;"
     "ADD result.color, t, program.local[0]; MOV result.depth, program.env[1]; END"),
    "!!ARBvp1.0 OPTION ARB_position_invariant; MOV result.texcoord, state.lightprod[0].diffuse; END",
    "!!ARBfp1.0 TXB result.color, fragment.position, texture[1], 3D; END",
    "!!ARBfp1.0 does not parse",
};

const char *client_shader_text(double number)
{
    return CHOOSE(shaders, number);
}

const char *client_assembly_text(double number)
{
    return CHOOSE(assembly, number);
}

const char *client_variable_name(double number)
{
    static const char *const names[] = {"a",
                                        "u",
                                        "s",
                                        "m",
                                        "u[4]",
                                        "u[5]",
                                        "u[",
                                        "u[99999999999]",
                                        "",
                                        "gl_Color",
                                        "t",
                                        "B",
                                        "C[1]",
                                        "C.f[0]",
                                        "gl_Position",
                                        "v",
                                        "k",
                                        "gl_PointSize",
                                        "gl_TexCoord[0]"};
    return CHOOSE(names, number);
}

const char *const *client_variable_names(GLsizei count, double number)
{
    const char **names = client_bytes((double)sizeof(char *) * count, 0);
    for (int i = 0; names && i < count; i++)
        names[i] = client_variable_name(number + i);
    return names;
}

static void attach(GLuint program, GLenum stage, GLuint number)
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &CHOOSE(shaders, number), NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

/* 0 leaves a stage to fixed function. */
void Program(GLuint vertex, GLuint fragment)
{
    GLuint program = glCreateProgram();
    if (vertex)
        attach(program, GL_VERTEX_SHADER, 2 * vertex - 2);
    if (fragment)
        attach(program, GL_FRAGMENT_SHADER, 2 * fragment - 1);
    glLinkProgram(program);
    glUseProgram(program);
}

/* The steps that start transform feedback for the program in use, which mutation would seldom find. */
void Record(GLenum primitiveMode, GLuint varyings, GLuint floats)
{
    GLuint program = client_state(GL_CURRENT_PROGRAM), buffers[2] = {0};
    glTransformFeedbackVaryings(program, varyings % 2 + 1, (const char *[]){"gl_Position", "v"},
                                varyings & 2 ? GL_SEPARATE_ATTRIBS : GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glGenBuffers(2, buffers);
    for (GLuint i = 0; i < 2; i++) {
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, i, buffers[i]);
        glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, floats % 4096 * sizeof(float), NULL, GL_STREAM_COPY);
    }
    glBeginTransformFeedback(primitiveMode);
}
