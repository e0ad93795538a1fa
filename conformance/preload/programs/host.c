/*
 * Usage: host [LIBRARY_TO_OPEN_FIRST] HOW LIBRARY
 * Makes a context current, and then reaches it through another library. HOW is one of:
 *   plugin, deep_plugin  calls its plugin_run(), opened without or with RTLD_DEEPBIND
 *   handle               looks glGetString up on its handle
 *   private              prints the string `identity` that it exports
 */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static bool make_context_current(void)
{
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    return eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API) &&
           eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE,
                          eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, NULL));
}

static const char *ask(const char *how, void *library)
{
    if (strcmp(how, "private") == 0)
        return dlsym(library, "identity");
    if (strcmp(how, "handle") == 0) {
        __typeof__(glGetString) *get_string = dlsym(library, "glGetString");
        return get_string ? (const char *)get_string(GL_RENDERER) : NULL;
    }
    const char *(*run)(EGLContext) = dlsym(library, "plugin_run");
    return run(eglGetCurrentContext());
}

int main(int argc, char **argv)
{
    if (argc < 3 || !make_context_current() || !glGetString(GL_RENDERER) ||
        (argc > 3 && !dlopen(argv[1], RTLD_NOW)))
        return 2;
    const char *how = argv[argc - 2];
    void *library = dlopen(argv[argc - 1], RTLD_NOW | (strcmp(how, "deep_plugin") == 0 ? RTLD_DEEPBIND : 0));
    const char *answer = library ? ask(how, library) : dlerror();
    printf("%s\n", answer ? answer : "nothing");
    return !library || dlclose(library) != 0;
}
