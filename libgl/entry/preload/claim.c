/*
 * Preloading wins only the lookups that start in the global scope. A plug-in opened with RTLD_DEEPBIND, and
 * dlsym() on the handle of a library, search that library's own dependencies first. They would find the
 * system's libGL, or conda's, where no context is current.
 *
 * Before glibc searches any folder for a library, it asks each loaded object in turn whether it is known by
 * that name. A preloaded library is asked early, so once it bears the standard names, every later dependency
 * on one of them is a dependency on it, whatever else is loaded and wherever an RPATH points.
 *
 * No public call adds a name that another object already has, so this writes to glibc's own list. If the
 * structure is not as expected, it is left alone, and only the wrapper in dlopen.c leads programs here.
 */
#include "entry/preload/claim.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdint.h>

#include "entry/preload/gl_libraries.h"

struct glibc_name {
    const char *name;
    struct glibc_name *next;
    int is_static; /* keeps glibc from freeing it */
};

/* How glibc's link map begins. Only the first member is public. */
struct glibc_link_map {
    struct link_map public;
    struct link_map *real; /* the map itself, for any object but the loader */
    Lmid_t namespace;
    struct glibc_name *names;
};

/* The first name is the one that the object was asked for by. glibc allocates it right behind the map. */
static bool has_known_layout(const struct glibc_link_map *map)
{
    enum { LARGEST_MAP = 4096 };
    return map->real == &map->public && map->namespace == LM_ID_BASE &&
           (uintptr_t)map->names - (uintptr_t)map < LARGEST_MAP &&
           map->names->name == (const char *)(map->names + 1);
}

/* Another thread may be walking the list, so the entry is whole before it is linked in. */
static void add_name(struct glibc_link_map *map, struct glibc_name *entry, const char *name)
{
    *entry = (struct glibc_name){name, map->names->next, true};
    __atomic_store_n(&map->names->next, entry, __ATOMIC_RELEASE);
}

static struct glibc_link_map *_Atomic claimant;

static void add_names(void)
{
    static struct glibc_name entries[GL_LIBRARY_COUNT][2];

    if (!has_known_layout(claimant))
        return;
    for (size_t i = 0; i < GL_LIBRARY_COUNT; i++) {
        add_name(claimant, &entries[i][0], gl_libraries[i].soname);
        /* What depends on a bare libEGL.so means a private one, since the standard soname has a version. */
        if (!gl_libraries[i].often_private)
            add_name(claimant, &entries[i][1], gl_libraries[i].name);
    }
}

void claim_gl_names(struct link_map *self)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    claimant = (struct glibc_link_map *)self;
    pthread_once(&once, add_names);
}
