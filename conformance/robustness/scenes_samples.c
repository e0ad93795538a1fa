/* A scene for eight samples that are shaded one by one, for reading the framebuffer, and for advanced
 * blending. */
#include "robustness/scenes.h"

#define PREAMBLE                                             \
    "#version 150 compatibility\n"                           \
    "#extension GL_ARB_sample_shading : require\n"           \
    "#extension GL_EXT_shader_framebuffer_fetch : require\n" \
    "#extension GL_KHR_blend_equation_advanced : require\n"

static const char transformed[] = "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }\n";

static const char by_sample[] = PREAMBLE "inout vec4 color;\n"
                                         "void main() {\n"
                                         "    color = mix(color.gbra, gl_Color, gl_SamplePosition.x);\n"
                                         "    gl_SampleMask[0] = int(gl_FragCoord.x * 8.0);\n"
                                         "}\n";

static const char blended[] = PREAMBLE "layout(blend_support_all_equations) out;\n"
                                       "void main() { gl_FragColor = vec4(gl_Color.rgb * 0.75, 0.75); }\n";

void scene_samples(void)
{
    static const GLenum equations[] = {GL_SOFTLIGHT_KHR, GL_COLORBURN_KHR, GL_HSL_HUE_KHR,
                                       GL_HSL_LUMINOSITY_KHR};
    use_framebuffer(GL_RGBA8, GL_DEPTH24_STENCIL8, 8);
    glEnable(GL_DEPTH_TEST);
    use_program(transformed, by_sample);
    draw_floor();
    use_program(transformed, blended);
    glEnable(GL_BLEND);
    for (size_t i = 0; i < ARRAY_SIZE(equations); i++) {
        enter_cell((int)i, 2);
        glBlendEquation(equations[i]);
        draw_torus();
    }
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, SCENE_WIDTH, SCENE_HEIGHT, 0, 0, SCENE_WIDTH, SCENE_HEIGHT, GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}
