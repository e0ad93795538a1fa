/* A scene for tessellation: each domain, with levels from a control shader or from the defaults. */
#include <stdio.h>

#include "robustness/scenes.h"

#define PREAMBLE "#version 150 compatibility\n#extension GL_ARB_tessellation_shader : require\n"

enum { PATCHES = 40 };

static const char transformed[] =
    PREAMBLE "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }";
static const char colored[] = PREAMBLE "void main() { gl_FragColor = gl_Color; }";

/* Some levels are negative, and discard their patch. */
static const char control[] =
    PREAMBLE "layout(vertices = 4) out;\n"
             "patch out vec4 tint;\n"
             "void main() {\n"
             "    gl_out[gl_InvocationID].gl_Position = mix(gl_in[0].gl_Position, "
             "gl_in[gl_InvocationID].gl_Position, 0.4);\n"
             "    gl_out[gl_InvocationID].gl_FrontColor = gl_in[gl_InvocationID].gl_FrontColor;\n"
             "    barrier();\n"
             "    vec4 next = gl_out[(gl_InvocationID + 1) % 4].gl_FrontColor;\n"
             "    gl_TessLevelOuter[gl_InvocationID] = 12.0 * next.r - 1.0;\n"
             "    if (gl_InvocationID < 2)\n"
             "        gl_TessLevelInner[gl_InvocationID] = 24.0 * next.g;\n"
             "    tint[gl_InvocationID] = next.b;\n"
             "}\n";

static const char evaluation[] =
    "void main() {\n"
    "    vec2 t = gl_TessCoord.xy;\n"
    "    gl_Position = mix(mix(gl_in[0].gl_Position, gl_in[1].gl_Position, t.x),\n"
    "                      mix(gl_in[2].gl_Position, gl_in[3].gl_Position, t.x), t.y * t.y);\n"
    "    gl_FrontColor = mix(tint, gl_in[gl_PrimitiveID % 4].gl_FrontColor, fract(7.0 * t.x + 3.0 * t.y));\n"
    "}\n";

static const char shrinking[] =
    PREAMBLE "layout(triangles) in;\n"
             "layout(triangle_strip, max_vertices = 3) out;\n"
             "void main() {\n"
             "    for (int i = 0; i < 3; i++) {\n"
             "        gl_Position = mix(gl_in[0].gl_Position, gl_in[i].gl_Position, 0.7);\n"
             "        gl_FrontColor = gl_in[i].gl_FrontColor;\n"
             "        EmitVertex();\n"
             "    }\n"
             "}\n";

void scene_tessellation(void)
{
    static const struct {
        const char *layout;
        bool has_control, has_geometry;
    } cells[] = {
        {"quads, fractional_odd_spacing", true, false},
        {"triangles, fractional_even_spacing, cw", true, true},
        {"isolines", true, false},
        {"triangles, point_mode", false, false},
    };
    glScalef(0x1p-15f, 0x1p-15f, 0x1p-15f);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glVertexPointer(3, GL_SHORT, 0, noise());
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, noise() + 8192);
    glPatchParameteri(GL_PATCH_VERTICES, 4);
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (float[]){9, 1});
    for (size_t i = 0; i < ARRAY_SIZE(cells); i++) {
        char text[1024];
        snprintf(text, sizeof(text), PREAMBLE "layout(%s) in;\n%s\n%s", cells[i].layout,
                 cells[i].has_control ? "patch in vec4 tint;" : "const vec4 tint = vec4(1);", evaluation);
        GLuint program = make_program(transformed, colored);
        attach_shader(program, GL_TESS_EVALUATION_SHADER, text);
        if (cells[i].has_control)
            attach_shader(program, GL_TESS_CONTROL_SHADER, control);
        if (cells[i].has_geometry)
            attach_shader(program, GL_GEOMETRY_SHADER, shrinking);
        glLinkProgram(program);
        glUseProgram(program);
        enter_cell((int)i, 2);
        glDrawArrays(GL_PATCHES, 0, 4 * PATCHES);
    }
}
