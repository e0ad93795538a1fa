/*
 * Gives the renderer, if each way to it agrees. It is linked against libEGL and against one library that has
 * glGetString, and may have that library's GET_PROC_ADDRESS.
 */
#include <EGL/egl.h>
#include <GL/gl.h>
#include <stdbool.h>
#include <stddef.h>

const char *plugin_run(EGLContext hosts_context);

const char *plugin_run(EGLContext hosts_context)
{
    const GLubyte *renderer = glGetString(GL_RENDERER);
    __typeof__(glGetString) *found = glGetString;
#ifdef GET_PROC_ADDRESS
    extern void *GET_PROC_ADDRESS(const char *name);
    found = GET_PROC_ADDRESS("glGetString");
#endif
    bool agree = eglGetCurrentContext() == hosts_context && found && found(GL_RENDERER) == renderer;
    return agree ? (const char *)renderer : NULL;
}
