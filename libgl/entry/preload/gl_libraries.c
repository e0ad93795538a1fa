#include "entry/preload/gl_libraries.h"

#include "base/util.h"

const struct gl_library gl_libraries[GL_LIBRARY_COUNT] = {
    {"libGL.so", "libGL.so.1", false},
    {"libGLX.so", "libGLX.so.0", false},
    {"libOpenGL.so", "libOpenGL.so.0", false},
    {"libOSMesa.so", "libOSMesa.so.8", false},
    {"libOSMesa.so", "libOSMesa.so.6", false},
    {"libEGL.so", "libEGL.so.1", true},
    {"libGLESv1_CM.so", "libGLESv1_CM.so.1", true},
    {"libGLESv2.so", "libGLESv2.so.2", true},
};

/* musl has only POSIX's basename(), which may write to the path. */
static const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const struct gl_library *gl_library_named(const char *path)
{
    const char *name = file_name(path);
    for (const struct gl_library *library = gl_libraries; library < gl_libraries + GL_LIBRARY_COUNT;
         library++) {
        size_t length = strlen(library->name);
        if (strncmp(name, library->name, length) == 0 && (name[length] == '\0' || name[length] == '.'))
            return library;
    }
    return NULL;
}

bool gl_library_has_version(const struct gl_library *library, const char *path)
{
    return strcmp(file_name(path), library->name) != 0;
}
