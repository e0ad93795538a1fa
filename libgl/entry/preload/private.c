#include "entry/preload/private.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/util.h"
#include "entry/preload/elf_file.h"
#include "entry/preload/gl_libraries.h"

enum library_kind { LIBRARY_MISSING, LIBRARY_STANDARD, LIBRARY_PRIVATE };

static bool belongs_to_glvnd_or_mesa(const struct elf_file *file)
{
    static const char parts[][16] = {"libGLdispatch", "libglapi", "libgallium"};
    char needed[ELF_NAME_SIZE];
    for (unsigned index = 0; elf_file_read_name(file, DT_NEEDED, index, needed); index++) {
        for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
            if (strncmp(needed, parts[i], strlen(parts[i])) == 0)
                return true;
        }
    }
    return false;
}

/* The soname decides, since a link or a copy can have any name. */
static bool is_standard(const struct elf_file *file)
{
    char soname[ELF_NAME_SIZE];
    if (!elf_file_read_name(file, DT_SONAME, 0, soname))
        return false;
    const struct gl_library *library = gl_library_named(soname);
    if (!library)
        return strcmp(soname, "libtessera.so") == 0;
    return gl_library_has_version(library, soname) &&
           (!library->often_private || belongs_to_glvnd_or_mesa(file));
}

static enum library_kind classify(const char *path)
{
    struct elf_file file;
    if (!elf_file_open(&file, path))
        return LIBRARY_MISSING;
    enum library_kind kind = is_standard(&file) ? LIBRARY_STANDARD : LIBRARY_PRIVATE;
    elf_file_close(&file);
    return kind;
}

bool is_standard_library(const char *path)
{
    return classify(path) == LIBRARY_STANDARD;
}

#ifdef __GLIBC__
static bool has_soname(const char *path, const char *wanted)
{
    struct elf_file file;
    char soname[ELF_NAME_SIZE];
    if (!elf_file_open(&file, path))
        return false;
    bool has = elf_file_read_name(&file, DT_SONAME, 0, soname) && strcmp(soname, wanted) == 0;
    elf_file_close(&file);
    return has;
}

struct library_search {
    const char *name;
    char *path;
};

/* The name has no version, so a library that has it for its soname is private. */
static int match_loaded(struct dl_phdr_info *object, size_t size UNUSED, void *data)
{
    struct library_search *search = data;
    if (gl_library_named(object->dlpi_name) && has_soname(object->dlpi_name, search->name))
        search->path = strdup(object->dlpi_name);
    return search->path != NULL;
}

/* The folders of the caller's RPATH, LD_LIBRARY_PATH, RUNPATH and the system, in the loader's order. */
static Dl_serinfo *list_folders(struct link_map *caller)
{
    Dl_serinfo size;
    Dl_serinfo *folders =
        dlinfo(caller, RTLD_DI_SERINFOSIZE, &size) == 0 ? malloc(MAX(size.dls_size, sizeof(size))) : NULL;
    if (folders) {
        *folders = size;
        if (dlinfo(caller, RTLD_DI_SERINFO, folders) != 0)
            folders->dls_cnt = 0;
    }
    return folders;
}

static char *search_folders(const char *name, struct link_map *caller)
{
    Dl_serinfo *folders = list_folders(caller);
    enum library_kind kind = LIBRARY_MISSING;
    char *path = NULL;
    for (unsigned i = 0; folders && i < folders->dls_cnt && kind == LIBRARY_MISSING; i++) {
        char *candidate;
        if (asprintf(&candidate, "%s/%s", folders->dls_serpath[i].dls_name, name) < 0)
            break;
        kind = classify(candidate);
        if (kind == LIBRARY_PRIVATE)
            path = candidate;
        else
            free(candidate);
    }
    free(folders);
    return path;
}

char *find_private_library(const char *name, struct link_map *caller)
{
    struct library_search search = {.name = name};
    return dl_iterate_phdr(match_loaded, &search) ? search.path : search_folders(name, caller);
}
#endif
