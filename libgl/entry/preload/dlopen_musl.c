/*
 * dlopen.c for musl, whose loader does not tell where it would search and has no list of names to add to.
 * Its dlopen() takes nothing from the return address, so a plain call passes a request on.
 */
#include <dlfcn.h>

#include "base/util.h"
#include "entry/preload/gl_libraries.h"
#include "entry/preload/private.h"

static bool is_replaced(const char *name)
{
    return name && gl_library_named(name) && (!strchr(name, '/') || is_standard_library(name));
}

EXPORT void *dlopen(const char *name, int flags)
{
    /* Loaded as a dependency, this library may come after libc, which is then where the search starts. */
    __typeof__(dlopen) *next = dlsym(RTLD_NEXT, "dlopen");
    if (!next)
        next = dlsym(RTLD_DEFAULT, "dlopen");
    Dl_info self;
    return next(is_replaced(name) && dladdr(gl_libraries, &self) ? self.dli_fname : name, flags);
}
