/*
 * LD_PRELOAD replaces only the symbols that a program links. Toolkits open the GL libraries by name and look
 * symbols up on the handle, so those names have to give this library.
 *
 * Nothing here runs before a process first calls dlopen(), so most children of a program pay nothing for it.
 */
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/util.h"
#include "entry/preload/claim.h"
#include "entry/preload/gl_libraries.h"
#include "entry/preload/private.h"

typedef void *dlopen_function(const char *name, int flags);

static dlopen_function *next_dlopen(void)
{
    static _Atomic(dlopen_function *) next;
    dlopen_function *function = next;
    if (!function) {
        function = dlsym(RTLD_NEXT, "dlopen");
        /* Loaded as a dependency, this library may come after libc. RTLD_DEFAULT would still find it first.
         */
        if (!function)
            function = dlsym(dlmopen(LM_ID_BASE, NULL, RTLD_LAZY), "dlopen");
        next = function;
    }
    return function;
}

/* As for the loader, code that lies in no object belongs to the program. */
static struct link_map *object_at(const void *address)
{
    Dl_info unused;
    void *object;
    return dladdr1(address, &unused, &object, RTLD_DL_LINKMAP) ? object : next_dlopen()(NULL, RTLD_LAZY);
}

static struct link_map *this_library(void)
{
    return object_at(gl_libraries);
}

/*
 * A call from outside shows that this library stands in front of the others. As one of glvnd's vendors it
 * does not, and gets only its own calls.
 */
__attribute__((noinline)) static void claim_names_if_in_front(const void *caller)
{
    static atomic_bool claimed;
    if (claimed)
        return;
    struct link_map *self = this_library();
    if (object_at(caller) != self) {
        claim_gl_names(self);
        claimed = true;
    }
}

/* Only the loader can expand $ORIGIN and its like, so the name alone has to decide for such a path. */
static bool is_replaced_path(const struct gl_library *library, const char *path)
{
    if (strchr(path, '$'))
        return gl_library_has_version(library, path) || !library->often_private;
    return is_standard_library(path);
}

__attribute__((noinline)) static bool is_replaced(const char *name)
{
    const struct gl_library *library = name ? gl_library_named(name) : NULL;
    return library && (!strchr(name, '/') || is_replaced_path(library, name));
}

/* A bare name without a version leads here too, even if no file has it, unless a private library does. */
__attribute__((noinline)) static void *open_gl_library(const char *name, int flags, const void *caller)
{
    bool is_bare = strcmp(name, gl_library_named(name)->name) == 0;
    char *private = is_bare ? find_private_library(name, object_at(caller)) : NULL;
    void *handle = next_dlopen()(private ? private : this_library()->l_name, flags);
    free(private);
    return handle;
}

/*
 * dlopen takes RUNPATH and $ORIGIN from its return address, so that must stay the caller's in every build.
 * A local whose address is taken would rule out the tail call, which is why the helpers are not inlined.
 */
#if __has_attribute(musttail)
#define MAKES_TAIL_CALL
#define TAIL_CALL __attribute__((musttail))
#else
#define MAKES_TAIL_CALL __attribute__((optimize("O2", "optimize-sibling-calls"), no_sanitize("thread")))
#define TAIL_CALL
#endif

EXPORT MAKES_TAIL_CALL void *dlopen(const char *name, int flags)
{
    const void *caller = __builtin_return_address(0);
    claim_names_if_in_front(caller);
    if (is_replaced(name))
        return open_gl_library(name, flags, caller);
    TAIL_CALL return next_dlopen()(name, flags);
}
