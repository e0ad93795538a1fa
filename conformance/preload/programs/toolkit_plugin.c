/* Links no GL library, so with RTLD_DEEPBIND its dlopen is libc's own. It OPENS one by name, as toolkits do.
 */
#include <GL/gl.h>
#include <dlfcn.h>
#include <stddef.h>

#ifndef OPENS
#define OPENS "libGL.so.1"
#endif

const char *plugin_run(void *hosts_context);

const char *plugin_run(void *hosts_context)
{
    (void)hosts_context;
    void *library = dlopen(OPENS, RTLD_NOW);
    __typeof__(glGetString) *get_string = library ? dlsym(library, "glGetString") : NULL;
    return get_string ? (const char *)get_string(GL_RENDERER) : NULL;
}
