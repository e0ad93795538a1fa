/*
 * LD_PRELOAD replaces only the symbols that a program links. Toolkits open the GL libraries by name and look
 * symbols up on the handle, so those names have to give this library.
 */
#include <dlfcn.h>
#include <stdatomic.h>

#include "base/util.h"

typedef void *dlopen_function(const char *name, int flags);

/* With any version after the name, and from any folder. */
static bool names_gl_library(const char *path)
{
    static const char libraries[][16] = {
        "libGL.so",        "libGLX.so",    "libOpenGL.so", "libEGL.so",
        "libGLESv1_CM.so", "libGLESv2.so", "libOSMesa.so",
    };
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    for (size_t i = 0; i < ARRAY_SIZE(libraries); i++) {
        size_t length = strlen(libraries[i]);
        if (strncmp(name, libraries[i], length) == 0 && (name[length] == '\0' || name[length] == '.'))
            return true;
    }
    return false;
}

/* Kept apart, since a local whose address is taken would rule out the tail call below. */
__attribute__((noinline)) static const char *redirect(const char *name)
{
    Dl_info self;
    return name && names_gl_library(name) && dladdr((void *)redirect, &self) ? self.dli_fname : name;
}

static dlopen_function *next_dlopen(void)
{
    static _Atomic(dlopen_function *) next;
    dlopen_function *function = next;
    if (!function) {
        function = dlsym(RTLD_NEXT, "dlopen");
        /* Loaded as a dependency, this library may come after libc. */
        if (!function)
            function = dlsym(RTLD_DEFAULT, "dlopen");
        next = function;
    }
    return function;
}

/* dlopen takes RUNPATH and $ORIGIN from its return address, so that must stay the caller's in every build. */
#if __has_attribute(musttail)
#define MAKES_TAIL_CALL
#define TAIL_CALL __attribute__((musttail))
#else
#define MAKES_TAIL_CALL __attribute__((optimize("O2", "optimize-sibling-calls"), no_sanitize("thread")))
#define TAIL_CALL
#endif

EXPORT MAKES_TAIL_CALL void *dlopen(const char *name, int flags)
{
    TAIL_CALL return next_dlopen()(redirect(name), flags);
}
