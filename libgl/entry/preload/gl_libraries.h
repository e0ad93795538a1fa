/* The standard libraries that Tessera stands in for. */
#pragma once

#include <stdbool.h>

struct gl_library {
    char name[16]; /* without a version */
    char soname[20];
    /* Programs bring their own, such as ANGLE or SwiftShader, and mean it to be used beside the driver. */
    bool often_private;
};

enum { GL_LIBRARY_COUNT = 8 };
extern const struct gl_library gl_libraries[GL_LIBRARY_COUNT];

/* Goes by the file's name alone, in any folder and with any version or none. NULL for another library. */
const struct gl_library *gl_library_named(const char *path);
bool gl_library_has_version(const struct gl_library *library, const char *path);
