/* Scenes for geometry shaders: adjacency, layers, viewports, and transform feedback of uneven output. */
#include "robustness/scenes.h"

#define PREAMBLE "#version 150 compatibility\n"

enum { LAYERS = 3, STRIP_VERTICES = 900, RECORDED_POINTS = 1000 };

static const char colored[] = PREAMBLE "void main() { gl_FragColor = gl_Color; }\n";
static const char transformed[] = PREAMBLE "void main() {\n"
                                           "    gl_Position = ftransform();\n"
                                           "    gl_FrontColor = gl_Color;\n"
                                           "}\n";

static const char to_layers[] =
    PREAMBLE "layout(triangles_adjacency) in;\n"
             "layout(triangle_strip, max_vertices = 9) out;\n"
             "void main() {\n"
             "    for (int layer = gl_PrimitiveIDIn % 4; layer < 3; layer++) {\n"
             "        for (int i = 0; i < 6; i += 2) {\n"
             "            gl_Position = mix(gl_in[layer].gl_Position, gl_in[i].gl_Position, 0.3);\n"
             "            gl_FrontColor = gl_in[i + 1].gl_FrontColor;\n"
             "            gl_Layer = layer;\n"
             "            EmitVertex();\n"
             "        }\n"
             "        EndPrimitive();\n"
             "    }\n"
             "}\n";

static const char to_points[] =
    PREAMBLE "layout(lines) in;\n"
             "layout(points, max_vertices = 40) out;\n"
             "void main() {\n"
             "    for (float t = 0.0; t < gl_in[0].gl_FrontColor.r; t += 0.3) {\n"
             "        gl_Position = mix(gl_in[0].gl_Position, gl_in[1].gl_Position, t);\n"
             "        gl_FrontColor = vec4(1);\n"
             "        EmitVertex();\n"
             "    }\n"
             "}\n";

static void use_geometry_shader(const char *text)
{
    GLuint program = make_program(transformed, colored);
    attach_shader(program, GL_GEOMETRY_SHADER, text);
    glTransformFeedbackVaryings(program, 1, (const char *[]){"gl_Position"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glUseProgram(program);
}

/* Shows the layers in three quarters of the window. */
static void draw_layers(void)
{
    GLuint texture = 0, framebuffer = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, 80, 66, LAYERS, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glViewport(0, 0, 80, 66);
    use_geometry_shader(to_layers);
    glDrawArrays(GL_TRIANGLE_STRIP_ADJACENCY, 0, STRIP_VERTICES);

    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    for (int layer = 0; layer < LAYERS; layer++) {
        int x = layer % 2 * 80, y = layer / 2 * 66;
        glFramebufferTextureLayer(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, layer);
        glBlitFramebuffer(0, 0, 80, 66, x, y, x + 80, y + 66, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

/* Joins the recorded points in the last quarter, which shows their order. */
static void draw_recorded_points(void)
{
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, RECORDED_POINTS * sizeof(float[4]), NULL, GL_STREAM_COPY);
    glViewport(80, 66, 80, 66);
    use_geometry_shader(to_points);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_LINE_STRIP, 0, STRIP_VERTICES);
    glEndTransformFeedback();

    glUseProgram(0);
    glLoadIdentity();
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glMatrixMode(GL_MODELVIEW);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glVertexPointer(4, GL_FLOAT, 0, NULL);
    glDrawArrays(GL_LINE_STRIP, 0, RECORDED_POINTS);
}

void scene_geometry(void)
{
    glScalef(0x1p-15f, 0x1p-15f, 0x1p-15f);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glVertexPointer(3, GL_SHORT, 0, noise());
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, noise() + 8192);
    draw_layers();
    draw_recorded_points();
}

#define VIEWS_PREAMBLE                                                                      \
    PREAMBLE                                                                                \
    "#extension GL_ARB_gpu_shader5 : require\n#extension GL_ARB_viewport_array : require\n" \
    "#extension GL_ARB_cull_distance : require\n#extension GL_ARB_shader_draw_parameters : require\n"

static const char by_draw[] = VIEWS_PREAMBLE "void main() {\n"
                                             "    gl_Position = ftransform() * vec4(0.3, 0.3, 1, 1) + "
                                             "vec4(gl_InstanceID % 5 - 2, gl_DrawIDARB - 1, 0, 0) * 0.3;\n"
                                             "    gl_FrontColor = gl_Color;\n"
                                             "}\n";

static const char to_viewports[] =
    VIEWS_PREAMBLE "layout(triangles, invocations = 5) in;\n"
                   "layout(triangle_strip, max_vertices = 3) out;\n"
                   "void main() {\n"
                   "    for (int i = 0; i < 3; i++) {\n"
                   "        gl_Position = gl_in[i].gl_Position;\n"
                   "        gl_FrontColor = gl_in[i].gl_FrontColor;\n"
                   "        gl_CullDistance[0] = gl_in[i].gl_FrontColor.r - 0.2 * gl_InvocationID;\n"
                   "        gl_ViewportIndex = gl_InvocationID + 1;\n"
                   "        EmitVertex();\n"
                   "    }\n"
                   "}\n";

/* Indirect draws of small instances, first alone and then into five viewports that overlap. */
void scene_viewports(void)
{
    static const GLuint commands[][4] = {{6, 40, 0, 0}, {90, 3, 100, 0}, {3, 9, 50, 1}};
    GLuint program = make_program(by_draw, colored);
    glScalef(0x1p-15f, 0x1p-15f, 0x1p-15f);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glVertexPointer(3, GL_SHORT, 0, noise());
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, noise() + 8192);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glLinkProgram(program);
    glUseProgram(program);
    glMultiDrawArraysIndirect(GL_TRIANGLES, commands, ARRAY_SIZE(commands), 0);

    attach_shader(program, GL_GEOMETRY_SHADER, to_viewports);
    glLinkProgram(program);
    for (int i = 1; i <= 5; i++) {
        glViewportIndexedf(i, (float)i * 27.25f - 40, (float)(i % 2) * 70.5f - 10, 70.75f, 80);
        glDepthRangeIndexed(i, i / 16.0, 0.5);
    }
    glMultiDrawArraysIndirect(GL_TRIANGLES, commands, ARRAY_SIZE(commands), 0);
}
