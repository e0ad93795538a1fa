#include "robustness/scenes.h"

#include <stdlib.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/osmesa.h>

const struct scene scenes[SCENE_COUNT] = {
    {"lighting", .draw = scene_lighting},
    {"clipping", .draw = scene_clipping},
    {"lines", .draw = scene_lines},
    {"points", .draw = scene_points},
    {"fog", .draw = scene_fog},
    {"blending", .draw = scene_blending},
    {"stencil", .draw = scene_stencil},
    {"multisampling", .draw = scene_multisampling},
    {"rectangles", .draw = scene_rectangles},
    {"lists", .draw = scene_lists},
    {"conditions", .draw = scene_conditions},
    {"filters", .draw = scene_filters},
    {"formats", .draw = scene_formats},
    {"targets", .draw = scene_targets},
    {"environments", .draw = scene_environments},
    {"glsl", .draw = scene_glsl},
    {"extremes", .draw = scene_extremes},
    {"doubles", .draw = scene_doubles},
    {"subgroups", .draw = scene_subgroups},
    {"assembly", .draw = scene_assembly},
    {"pipelines", .draw = scene_pipelines},
    {"geometry", .draw = scene_geometry},
    {"viewports", .draw = scene_viewports},
    {"tessellation", .draw = scene_tessellation},
    {"samples", .draw = scene_samples},
    {"images", .draw = scene_images},
    {"compute", .draw = scene_compute},
    {"es3_buffers", .draw = scene_es3_buffers, .es3 = true},
    {"es3_textures", .draw = scene_es3_textures, .es3 = true},
};

struct stage {
    OSMesaContext osmesa;
    EGLContext egl;
    uint32_t pixels[SCENE_PIXELS];
};

static EGLDisplay egl_display(void)
{
    return eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
}

static bool open_egl(struct stage *stage)
{
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    if (eglInitialize(egl_display(), NULL, NULL) && eglBindAPI(EGL_OPENGL_ES_API))
        stage->egl = eglCreateContext(egl_display(), EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    return stage->egl && eglMakeCurrent(egl_display(), EGL_NO_SURFACE, EGL_NO_SURFACE, stage->egl);
}

static bool open_osmesa(struct stage *stage)
{
    stage->osmesa = OSMesaCreateContextExt(OSMESA_RGBA, 32, 8, 16, NULL);
    return stage->osmesa &&
           OSMesaMakeCurrent(stage->osmesa, stage->pixels, GL_UNSIGNED_BYTE, SCENE_WIDTH, SCENE_HEIGHT);
}

struct stage *stage_open(const struct scene *scene)
{
    struct stage *stage = calloc(1, sizeof(*stage));
    if (!stage)
        abort();
    if (scene->es3 ? open_egl(stage) : open_osmesa(stage))
        return stage;
    stage_close(stage);
    return NULL;
}

void stage_close(struct stage *stage)
{
    if (stage->osmesa)
        OSMesaDestroyContext(stage->osmesa);
    if (stage->egl) {
        eglDestroyContext(egl_display(), stage->egl);
        eglReleaseThread();
    }
    free(stage);
}

static void set_the_scene(void)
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
}

void scene_draw(const struct scene *scene)
{
    if (!scene->es3)
        set_the_scene();
    scene->draw();
}

static void *read_plane(GLenum format, GLenum type, size_t components)
{
    uint32_t *words = calloc(SCENE_PIXELS * components, sizeof(*words));
    if (!words)
        abort();
    glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, format, type, words);
    return words;
}

float *read_colors(const struct scene *scene)
{
    return scene->es3 ? read_plane(GL_RGBA_INTEGER, GL_UNSIGNED_INT, 4) : read_plane(GL_RGBA, GL_FLOAT, 4);
}

/* Frees the plane. */
static uint64_t digest_plane(void *plane, size_t components)
{
    const uint32_t *words = plane;
    uint64_t hash = 1;
    for (size_t i = 0; i < SCENE_PIXELS * components; i++) {
        hash = (hash ^ words[i]) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
    }
    free(plane);
    return hash;
}

/* OpenGL ES reads neither depth nor stencil. */
struct digest digest_framebuffer(const struct scene *scene)
{
    struct digest digest = {.color = digest_plane(read_colors(scene), 4)};
    if (!scene->es3) {
        digest.depth = digest_plane(read_plane(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, 1), 1);
        digest.stencil = digest_plane(read_plane(GL_STENCIL_INDEX, GL_UNSIGNED_INT, 1), 1);
    }
    return digest;
}

bool same_digest(struct digest a, struct digest b)
{
    return a.color == b.color && a.depth == b.depth && a.stencil == b.stencil;
}

struct digest scene_digest(const struct scene *scene)
{
    struct stage *stage = stage_open(scene);
    if (!stage)
        return (struct digest){0};
    scene_draw(scene);
    struct digest digest = digest_framebuffer(scene);
    if (glGetError() != GL_NO_ERROR)
        digest = (struct digest){0};
    stage_close(stage);
    return digest;
}
