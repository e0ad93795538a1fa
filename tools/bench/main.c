/* Runs one scene on whichever driver EGL gives it, and prints the figures as JSON. `run` compares drivers. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "scenes.h"

static const char usage[] = "usage: bench-scenes list | bandwidth | first-frame\n"
                            "       bench-scenes picture SCENE                  writes a PPM to stdout\n"
                            "       bench-scenes time SCENE SECONDS [SCALE]";

static const struct scene *const scene_lists[] = {pixel_scenes, vertex_scenes, amplifying_scenes,
                                                  compute_scenes, NULL};

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

static int width_of(const struct scene *scene)
{
    return scene->size ? scene->size : WIDTH;
}

static int height_of(const struct scene *scene)
{
    return scene->size ? scene->size : HEIGHT;
}

static void open_scene(const struct scene *scene, int count)
{
    /* clang-format off */
    const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
        EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 24, EGL_SAMPLES, scene->samples, EGL_NONE,
    };
    /* clang-format on */
    const EGLint size[] = {EGL_WIDTH, width_of(scene), EGL_HEIGHT, height_of(scene), EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    EGLConfig config;
    EGLint configs;
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API) ||
        !eglChooseConfig(display, wanted, &config, 1, &configs) || !configs)
        errx(EXIT_FAILURE, "EGL has no suitable config (error %#x)", eglGetError());
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    if (!eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)))
        errx(EXIT_FAILURE, "cannot make a context (EGL error %#x)", eglGetError());

    srand48(1);
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, WIDTH, 0, HEIGHT, 1, -1);
    glMatrixMode(GL_MODELVIEW);
    if (scene->prepare)
        scene->prepare(count);
}

static void check_errors(void)
{
    GLenum error = glGetError();
    if (error)
        errx(EXIT_FAILURE, "the scene raised GL error %#x", error);
}

static uint8_t *draw_first_frame(const struct scene *scene)
{
    open_scene(scene, scene->count);
    scene->draw(scene->count, 0);
    uint8_t *pixels = allocate((size_t)width_of(scene) * height_of(scene), 3);
    glReadPixels(0, 0, width_of(scene), height_of(scene), GL_RGB, GL_UNSIGNED_BYTE, pixels);
    check_errors();
    return pixels;
}

static void write_picture(const struct scene *scene)
{
    uint8_t *pixels = draw_first_frame(scene);
    printf("P6\n%d %d\n255\n", width_of(scene), height_of(scene));
    for (size_t row = height_of(scene); row-- > 0;)
        fwrite(pixels + row * width_of(scene) * 3, 3, width_of(scene), stdout);
    free(pixels);
}

/* getrusage() would count the memory of the process that started this one. */
static long peak_kibibytes(void)
{
    long peak = 0;
    char line[256];
    FILE *status = fopen("/proc/self/status", "r");
    if (!status)
        err(EXIT_FAILURE, "/proc/self/status");
    while (fgets(line, sizeof(line), status))
        if (strncmp(line, "VmHWM:", strlen("VmHWM:")) == 0)
            peak = strtol(line + strlen("VmHWM:"), NULL, 10);
    fclose(status);
    return peak;
}

static void report(const char *name, double value)
{
    printf("{\"renderer\": \"%s\", \"%s\": %.9f, \"peak_kibibytes\": %ld}\n", glGetString(GL_RENDERER), name,
           value, peak_kibibytes());
}

static void time_scene(const struct scene *scene, double seconds, double scale)
{
    enum { WARM_UP_FRAMES = 2, MAX_COUNT = 1 << 26 };
    if (!(scene->count * scale >= 1 && scene->count * scale <= MAX_COUNT))
        errx(EXIT_FAILURE, "%s cannot be scaled by %g", scene->name, scale);
    int count = (int)(scene->count * scale), frame = 0;
    open_scene(scene, count);
    double start = 0, now;
    do {
        scene->draw(count, frame++);
        glFinish();
        now = seconds_now();
        start = frame <= WARM_UP_FRAMES ? now : start;
    } while (frame <= WARM_UP_FRAMES || now - start < seconds);
    check_errors();
    report("frame_seconds", (now - start) / (frame - WARM_UP_FRAMES));
}

static void list_scenes(void)
{
    for (const struct scene *const *list = scene_lists; *list; list++)
        for (const struct scene *scene = *list; scene->name; scene++)
            printf("{\"name\": \"%s\", \"bytes\": %d}\n", scene->name,
                   scene->bytes_per_pixel * scene->count * width_of(scene) * height_of(scene));
}

static const struct scene *find_scene(const char *name)
{
    for (const struct scene *const *list = scene_lists; *list; list++)
        for (const struct scene *scene = *list; scene->name; scene++)
            if (strcmp(scene->name, name) == 0)
                return scene;
    errx(EXIT_FAILURE, "there is no scene %s; see `bench-scenes list`", name);
}

int main(int argc, char **argv)
{
    const char *command = argc > 1 ? argv[1] : "";
    if (argc == 2 && strcmp(command, "list") == 0) {
        list_scenes();
    } else if (argc == 2 && strcmp(command, "bandwidth") == 0) {
        double fill, copy;
        measure_bandwidth(&fill, &copy);
        printf("{\"fill\": %.0f, \"copy\": %.0f}\n", fill, copy);
    } else if (argc == 2 && strcmp(command, "first-frame") == 0) {
        struct scene scene = *find_scene("read-back");
        scene.draw = draw_sheet;
        scene.size = 0;
        free(draw_first_frame(&scene));
        report("finished_at", seconds_now());
    } else if (argc == 3 && strcmp(command, "picture") == 0) {
        write_picture(find_scene(argv[2]));
    } else if ((argc == 4 || argc == 5) && strcmp(command, "time") == 0) {
        time_scene(find_scene(argv[2]), strtod(argv[3], NULL), argc == 5 ? strtod(argv[4], NULL) : 1);
    } else {
        errx(2, "%s", usage);
    }
    return 0;
}
