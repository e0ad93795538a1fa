#include "driver.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "entry/preload/gl_libraries.h"
#include "support.h"

/* From the command's folder, so that an installation can be moved: as installed, and in a build folder. */
static const struct driver_paths layouts[] = {
    {LIBDIR_FROM_BINDIR "/libtessera.so", LIBDIR_FROM_BINDIR "/tessera", LIBDIR_FROM_BINDIR "/tessera/run",
     DATADIR_FROM_BINDIR "/tessera/egl_vendor.json",
     LIBDIR_FROM_BINDIR "/tessera/replay/libreplay_window.so"},
    {"../../libtessera.so", "../packaging/sonames", "../packaging/run",
     "../packaging/egl_vendor_uninstalled.json", "libreplay_window.so"},
};

/* NULL if there is nothing there. */
static const char *resolve(const char *folder, const char *relative)
{
    char path[PATH_MAX];
    return realpath(text("%s/%s", folder, relative), path) ? text("%s", path) : NULL;
}

static const char *folder_of(const char *path)
{
    return text("%.*s", (int)(strrchr(path, '/') - path), path);
}

const struct driver_paths *driver_find(void)
{
    static struct driver_paths found;
    if (found.library)
        return &found;

    const char *command = resolve("/proc/self", "exe");
    const char *folder = command ? folder_of(command) : BINDIR;
    for (size_t i = 0; i < ARRAY_SIZE(layouts) && !found.library; i++) {
        found.library = resolve(folder, layouts[i].library);
        found.sonames = resolve(folder, layouts[i].sonames);
        found.run_folder = resolve(folder, layouts[i].run_folder);
        found.egl_vendor = resolve(folder, layouts[i].egl_vendor);
        found.replay_window = resolve(folder, layouts[i].replay_window);
    }
    if (!found.library)
        fail("the driver is missing: it should be %s/%s. Install Tessera again.", folder, layouts[0].library);
    return &found;
}

static bool is_listed(const char *list, const char *item)
{
    return list && strstr(text(":%s:", list), text(":%s:", item));
}

/* Under another "tessera run", the item is there already. */
static void add_to_list(const char *variable, const char *item)
{
    const char *list = getenv(variable);
    if (!is_listed(list, item))
        setenv(variable, list && *list ? text("%s:%s", list, item) : item, true);
}

/* Where the first GL library starts in a value of LD_PRELOAD, or NULL. */
static const char *find_gl_library(const char *list)
{
    for (int length; *(list += strspn(list, ": ")); list += length) {
        length = (int)strcspn(list, ": ");
        if (gl_library_named(text("%.*s", length, list)))
            return list;
    }
    return NULL;
}

/* It goes as late as it can, so that what is preloaded already can still wrap GL calls. */
static void preload(const char *library)
{
    if (strpbrk(library, ":;"))
        fail("the loader cannot preload %s. Move Tessera to a path without ':' or ';'.", library);

    /* A space separates the items of LD_PRELOAD, but not those of LD_LIBRARY_PATH. */
    if (strchr(library, ' ')) {
        const char *path = getenv("LD_LIBRARY_PATH"), *folder = folder_of(library);
        if (!is_listed(path, folder))
            setenv("LD_LIBRARY_PATH", path && *path ? text("%s:%s", folder, path) : folder, true);
        library = strrchr(library, '/') + 1;
    }

    const char *list = getenv("LD_PRELOAD"), *rival = list ? find_gl_library(list) : NULL;
    const char *ahead = rival ? text("%.*s", (int)(rival - list), list) : NULL;
    if (!rival)
        add_to_list("LD_PRELOAD", library);
    else if (!is_listed(ahead, library))
        setenv("LD_PRELOAD", text("%s%s:%s", ahead, library, rival), true);
}

/*
 * With RTLD_NOLOAD, only a file that cannot be found is an error. dlmopen() asks the loader itself, where
 * dlopen() might be the driver's.
 */
static bool loader_finds(const char *soname)
{
#ifdef __GLIBC__
    return dlmopen(LM_ID_BASE, soname, RTLD_LAZY | RTLD_NOLOAD) || !dlerror();
#else
    return access(text("/usr/lib/%s", soname), F_OK) == 0;
#endif
}

/* A program that links a GL library then starts where none is installed, and never loads Mesa's. */
static void offer_sonames(const char *run_folder)
{
    add_to_list("LD_LIBRARY_PATH", run_folder);
    if (!loader_finds("libGLX.so.0"))
        add_to_list("LD_LIBRARY_PATH", text("%s/glx", run_folder));
}

/* The library serves a child whose ASAN_OPTIONS a script replaces, and the variable one that has its own
 * defaults. */
static void admit_address_sanitizer(const char *run_folder)
{
    const char *library = resolve(run_folder, "libtessera_asan.so");
    if (library)
        preload(library);
    add_to_list("ASAN_OPTIONS", "verify_asan_link_order=0");
}

void driver_use_tessera(void)
{
    const struct driver_paths *paths = driver_find();
    if (paths->run_folder) {
        offer_sonames(paths->run_folder);
        admit_address_sanitizer(paths->run_folder);
    }
    preload(paths->library);
}

static bool is_tessera(const char *item)
{
    const char *name = strrchr(item, '/');
    const char *libgl = resolve(item, "libGL.so.1");
    /* In a wheel, the sonames are no links to the driver. */
    return strstr(name ? name : item, "libtessera") || (libgl && strstr(libgl, "/libtessera.so")) ||
           strstr(item, "/tessera/native/lib");
}

static void remove_from_list(const char *variable, const char *separators)
{
    const char *list = getenv(variable);
    if (!list)
        return;
    char *items = (char *)text("%s", list);
    unsetenv(variable);
    for (const char *item = strtok(items, separators); item; item = strtok(NULL, separators)) {
        if (!is_tessera(item))
            add_to_list(variable, item);
    }
}

void driver_replay_on_mesa(void)
{
    remove_from_list("LD_PRELOAD", ": ");
    remove_from_list("LD_LIBRARY_PATH", ":");
    setenv("__GLX_VENDOR_LIBRARY_NAME", "mesa", true);
    unsetenv("__EGL_VENDOR_LIBRARY_FILENAMES");
    if (driver_find()->replay_window)
        preload(driver_find()->replay_window);
}
