#include "robustness/scenes.h"

#include <stdlib.h>

#include <GL/osmesa.h>

const struct scene scenes[SCENE_COUNT] = {
    {"lighting", scene_lighting},
    {"clipping", scene_clipping},
    {"lines", scene_lines},
    {"points", scene_points},
    {"fog", scene_fog},
    {"blending", scene_blending},
    {"stencil", scene_stencil},
    {"multisampling", scene_multisampling},
    {"rectangles", scene_rectangles},
    {"lists", scene_lists},
    {"filters", scene_filters},
    {"formats", scene_formats},
    {"targets", scene_targets},
    {"environments", scene_environments},
    {"glsl", scene_glsl},
    {"extremes", scene_extremes},
    {"assembly", scene_assembly},
};

struct stage {
    OSMesaContext context;
    uint32_t pixels[SCENE_PIXELS];
};

struct stage *stage_open(void)
{
    struct stage *stage = calloc(1, sizeof(*stage));
    if (!stage)
        abort();
    stage->context = OSMesaCreateContextExt(OSMESA_RGBA, 32, 8, 16, NULL);
    if (stage->context &&
        OSMesaMakeCurrent(stage->context, stage->pixels, GL_UNSIGNED_BYTE, SCENE_WIDTH, SCENE_HEIGHT))
        return stage;
    stage_close(stage);
    return NULL;
}

void stage_close(struct stage *stage)
{
    if (stage->context)
        OSMesaDestroyContext(stage->context);
    free(stage);
}

void scene_draw(const struct scene *scene)
{
    glClearColor(0.1f, 0.15f, 0.3f, 0.6f);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(-0.45, 0.45, -0.37, 0.37, 0.9, 70);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    glTranslatef(0.03f, 0.05f, -3.1f);
    glRotatef(33, 1, 0.2f, 0.1f);
    scene->draw();
}

/* Colour is read as floats, which keeps every bit of a float buffer. */
static uint64_t digest_plane(GLenum format, GLenum type, size_t components)
{
    uint32_t *words = calloc(SCENE_PIXELS * components, sizeof(*words));
    if (!words)
        abort();
    glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, format, type, words);
    uint64_t hash = 1;
    for (size_t i = 0; i < SCENE_PIXELS * components; i++) {
        hash = (hash ^ words[i]) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
    }
    free(words);
    return hash;
}

struct digest digest_framebuffer(void)
{
    struct digest digest;
    digest.color = digest_plane(GL_RGBA, GL_FLOAT, 4);
    digest.depth = digest_plane(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, 1);
    digest.stencil = digest_plane(GL_STENCIL_INDEX, GL_UNSIGNED_INT, 1);
    return digest;
}

bool same_digest(struct digest a, struct digest b)
{
    return a.color == b.color && a.depth == b.depth && a.stencil == b.stencil;
}

struct digest scene_digest(const struct scene *scene)
{
    struct stage *stage = stage_open();
    if (!stage)
        return (struct digest){0};
    scene_draw(scene);
    struct digest digest = digest_framebuffer();
    if (glGetError() != GL_NO_ERROR)
        digest = (struct digest){0};
    stage_close(stage);
    return digest;
}
