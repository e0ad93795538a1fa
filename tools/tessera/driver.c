#include "driver.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "support.h"

/* From the command's folder, so that an installation can be moved: as installed, and in a build folder. */
static const struct driver_paths layouts[] = {
    {LIBDIR_FROM_BINDIR "/libtessera.so", LIBDIR_FROM_BINDIR "/tessera",
     DATADIR_FROM_BINDIR "/tessera/egl_vendor.json",
     LIBDIR_FROM_BINDIR "/tessera/replay/libreplay_window.so"},
    {"../../libtessera.so", "../packaging/sonames", "../packaging/egl_vendor_uninstalled.json",
     "libreplay_window.so"},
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
        found.egl_vendor = resolve(folder, layouts[i].egl_vendor);
        found.replay_window = resolve(folder, layouts[i].replay_window);
    }
    if (!found.library)
        fail("the driver is missing: it should be %s/%s. Install Tessera again.", folder, layouts[0].library);
    return &found;
}

static void add_to_list(const char *variable, const char *item)
{
    const char *list = getenv(variable);
    setenv(variable, list && *list ? text("%s:%s", list, item) : item, true);
}

/* It goes last, so that what is preloaded already can still wrap GL calls. */
static void preload(const char *library)
{
    if (strpbrk(library, ":;"))
        fail("the loader cannot preload %s. Move Tessera to a path without ':' or ';'.", library);

    /* A space separates the items of LD_PRELOAD, but not those of LD_LIBRARY_PATH. */
    if (strchr(library, ' ')) {
        const char *path = getenv("LD_LIBRARY_PATH"), *folder = folder_of(library);
        setenv("LD_LIBRARY_PATH", path && *path ? text("%s:%s", folder, path) : folder, true);
        library = strrchr(library, '/') + 1;
    }
    add_to_list("LD_PRELOAD", library);
}

void driver_use_tessera(void)
{
    preload(driver_find()->library);

    /* Where no GL is installed, the loader still has to find the libraries that a program links. */
    if (driver_find()->sonames)
        add_to_list("LD_LIBRARY_PATH", driver_find()->sonames);
}

static bool is_tessera(const char *item)
{
    const char *name = strrchr(item, '/');
    const char *libgl = resolve(item, "libGL.so.1");
    return strstr(name ? name : item, "tessera.so") || (libgl && strstr(libgl, "/libtessera.so"));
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
