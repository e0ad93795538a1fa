/* tessera info */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "commands.h"
#include "driver.h"
#include "lacking.h"
#include "process.h"

enum { FRAME_SIZE = 64, LINE_WIDTH = 100, LABEL_WIDTH = 18 };

static void *library;

static void *find_function(const char *name)
{
    void *function = dlsym(library, name);
    if (!function)
        fail("%s has no %s, so it is not Tessera's driver. Install Tessera again.", driver_find()->library,
             name);
    return function;
}

/* The command does not link the driver, so that it can tell why that cannot be loaded. */
#define CALL(name) ((__typeof__(name) *)find_function(#name))

static void show(const char *label, const char *value)
{
    printf("%-*s%s\n", LABEL_WIDTH, text("%s:", label), value ? value : "missing");
}

static void show_words(const char *label, const char *words)
{
    printf("\n%s:\n ", label);
    for (int column = 1; *words; words += strspn(words, " ")) {
        int length = (int)strcspn(words, " ");
        if (column + 1 + length > LINE_WIDTH)
            column = printf("\n ") - 1;
        column += printf(" %.*s", length, words);
        words += length;
    }
    putchar('\n');
}

static const char *gl_string(GLenum name)
{
    return text("%s", (const char *)CALL(glGetString)(name));
}

static void fail_step(const char *step, EGLint error)
{
    fail("%s failed with EGL error 0x%x. Check that the process may have more memory (ulimit -v).", step,
         error);
}

static void require(bool succeeded, const char *step)
{
    if (!succeeded)
        fail_step(step, CALL(eglGetError)());
}

/* Returns false if there is no such version. */
static bool open_context(EGLDisplay display, EGLenum api, EGLint major, EGLint minor)
{
    static const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_DEPTH_SIZE, 32, EGL_NONE};
    static const EGLint size[] = {EGL_WIDTH, FRAME_SIZE, EGL_HEIGHT, FRAME_SIZE, EGL_NONE};
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor, EGL_NONE};

    EGLConfig config;
    EGLint count = 0;
    require(CALL(eglChooseConfig)(display, wanted, &config, 1, &count) && count > 0, "choosing a config");
    EGLSurface surface = CALL(eglCreatePbufferSurface)(display, config, size);
    require(surface, "making a pbuffer");
    CALL(eglBindAPI)(api);
    EGLContext context = CALL(eglCreateContext)(display, config, EGL_NO_CONTEXT, version);
    EGLint error = CALL(eglGetError)();
    if (error == EGL_BAD_MATCH)
        return false;
    if (!context)
        fail_step("making a context", error);
    require(CALL(eglMakeCurrent)(display, surface, surface, context), "binding a context");
    return true;
}

struct api_strings {
    const char *version, *language, *extensions;
};

/* A core context has no string of them. */
static const char *list_extensions(void)
{
    const char *names = (const char *)CALL(glGetString)(GL_EXTENSIONS);
    if (names)
        return text("%s", names);
    CALL(glGetError)();
    GLint count = 0;
    CALL(glGetIntegerv)(GL_NUM_EXTENSIONS, &count);
    PFNGLGETSTRINGIPROC get_name = (PFNGLGETSTRINGIPROC)find_function("glGetStringi");
    names = "";
    for (GLint i = 0; i < count; i++)
        names = text("%s%s ", names, (const char *)get_name(GL_EXTENSIONS, i));
    return names;
}

/* Leaves a context of that version current, if there is one. */
static struct api_strings open_api(EGLDisplay display, EGLenum api, EGLint major, EGLint minor)
{
    if (!open_context(display, api, major, minor))
        return (struct api_strings){NULL, NULL, ""};
    const char *language = major > 1 || api == EGL_OPENGL_API ? gl_string(GL_SHADING_LANGUAGE_VERSION) : NULL;
    return (struct api_strings){gl_string(GL_VERSION), language, list_extensions()};
}

/* On blue, green covers the left half and hides the red that is drawn behind it across the bottom half. */
static void draw_test_frame(void)
{
    CALL(glClearColor)(0, 0, 1, 1);
    CALL(glClear)(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    CALL(glEnable)(GL_DEPTH_TEST);
    CALL(glColor3f)(0, 1, 0);
    CALL(glRectf)(-1, -1, 0, 1);
    CALL(glTranslatef)(0, 0, 0.5f);
    CALL(glColor3f)(1, 0, 0);
    CALL(glRectf)(-1, -1, 1, 0);

    uint8_t pixels[FRAME_SIZE][FRAME_SIZE][3] = {0};
    CALL(glReadPixels)(0, 0, FRAME_SIZE, FRAME_SIZE, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    unsigned wrong = 0;
    for (int y = 0; y < FRAME_SIZE; y++) {
        for (int x = 0; x < FRAME_SIZE; x++) {
            uint8_t expected[3] = {0};
            expected[x < FRAME_SIZE / 2 ? 1 : y < FRAME_SIZE / 2 ? 0 : 2] = 0xff;
            wrong += memcmp(pixels[y][x], expected, sizeof(expected)) != 0;
        }
    }
    if (wrong > 0)
        fail("the test frame has %u wrong pixels (GL error 0x%x). "
             "Try TESSERA_EXECUTOR=portable, and report this.",
             wrong, CALL(glGetError)());
    show("test frame", "correct");
}

/* The string is "Tessera (EXECUTOR, N threads)". */
static void show_renderer(void)
{
    const char *renderer = gl_string(GL_RENDERER), *map = getenv("TESSERA_PIXEL_MAP");
    char executor[32] = "unknown", threads[16] = "unknown";
    sscanf(renderer, "Tessera (%31[^,], %15[0-9]", executor, threads);
    show("renderer", renderer);
    show("executor", executor);
    show("threads", threads);
    show("pixel map", map && strcmp(map, "mesa") == 0 ? "mesa" : "blinn");
}

static const char *describe_display(void)
{
    const char *name = getenv("DISPLAY");
    if (!name || !*name)
        return "none: EGL and OSMesa work without one, and xvfb-run gives GLX programs one";
    EGLDisplay display = CALL(eglGetPlatformDisplay)(EGL_PLATFORM_X11_KHR, EGL_DEFAULT_DISPLAY, NULL);
    bool opens = CALL(eglInitialize)(display, NULL, NULL);
    CALL(eglTerminate)(display);
    return opens ? name : text("%s cannot be opened: start that X server, or use xvfb-run", name);
}

static void examine_driver(const char *path)
{
    library = dlopen(path, RTLD_NOW);
    if (!library)
        fail("the driver cannot be loaded: %s. Install a build of Tessera for this system.", dlerror());
    show("X display", describe_display());

    EGLDisplay display =
        CALL(eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    require(CALL(eglInitialize)(display, NULL, NULL), "starting EGL");
    struct api_strings es3 = open_api(display, EGL_OPENGL_ES_API, 3, 0);
    struct api_strings es2 = open_api(display, EGL_OPENGL_ES_API, 2, 0);
    struct api_strings es1 = open_api(display, EGL_OPENGL_ES_API, 1, 0);
    struct api_strings core = open_api(display, EGL_OPENGL_API, 3, 2);
    struct api_strings gl = open_api(display, EGL_OPENGL_API, 1, 0);

    show_renderer();
    show("OpenGL", gl.version);
    show("OpenGL core", core.version);
    show("GLSL", gl.language);
    show("OpenGL ES", es3.version);
    show("GLSL ES", es3.language);
    show("OpenGL ES 2", es2.version);
    show("OpenGL ES 1", es1.version);
    show("EGL", CALL(eglQueryString)(display, EGL_VERSION));
    show("GLX", CALL(glXGetClientString)(NULL, GLX_VERSION));
    if (strstr(gl.version, "Core Profile"))
        show("test frame", "not drawn: MESA_GL_VERSION_OVERRIDE takes away the compatibility profile");
    else
        draw_test_frame();

    show_words("OpenGL extensions", gl.extensions);
    show_words("OpenGL core extensions", core.extensions);
    show_words("OpenGL ES extensions", es3.extensions);
    show_words("OpenGL ES 2 extensions", es2.extensions);
    show_words("OpenGL ES 1 extensions", es1.extensions);
    show_words("EGL extensions", text("%s %s", CALL(eglQueryString)(EGL_NO_DISPLAY, EGL_EXTENSIONS),
                                      CALL(eglQueryString)(display, EGL_EXTENSIONS)));
    show_words("GLX extensions", CALL(glXGetClientString)(NULL, GLX_EXTENSIONS));
    for (size_t i = 0; i < sizeof(lacking_extensions) / sizeof(*lacking_extensions); i++)
        show_words(text("%s extensions that only llvmpipe has", lacking_extensions[i].api),
                   lacking_extensions[i].names);
    CALL(eglReleaseThread)();
    CALL(eglTerminate)(display);
}

int command_info(int argc, char **argv)
{
    if (argc > 1 && (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0))
        return print_help();
    if (argc > 1)
        fail_usage("info takes no arguments");

    const struct driver_paths *paths = driver_find();
    const char *apitrace = process_find_program("apitrace");
    show("version", TESSERA_VERSION);
    show("driver", paths->library);
    show("standard sonames", paths->sonames);
    show("EGL vendor file", paths->egl_vendor);
    show("apitrace", apitrace ? apitrace : "missing: only 'tessera compare' needs it");

    /* In a child, so that a crash can be reported too. */
    fflush(stdout);
    pid_t child = fork();
    if (child <= 0) {
        examine_driver(paths->library);
        return EXIT_SUCCESS;
    }
    int status = 0;
    waitpid(child, &status, 0);
    if (WIFSIGNALED(status) && WTERMSIG(status) != SIGPIPE)
        fail("the driver %s. Try TESSERA_EXECUTOR=portable, and report this.", process_describe(status));
    return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE;
}
