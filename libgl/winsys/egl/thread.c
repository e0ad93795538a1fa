/* EGL's state for each thread. */
#include "winsys/client.h"
#include "winsys/egl/call.h"

static THREAD_LOCAL EGLint last_error = EGL_SUCCESS;
static THREAD_LOCAL EGLenum bound_api = EGL_OPENGL_ES_API;

void egl_set_error(EGLint error)
{
    last_error = error;
}

EGLenum egl_bound_api(void)
{
    return bound_api;
}

EXPORT EGLint eglGetError(void)
{
    EGLint error = last_error;
    last_error = EGL_SUCCESS;
    return error;
}

EXPORT EGLBoolean eglBindAPI(EGLenum api)
{
    EGL_REQUIRE(api == EGL_OPENGL_API || api == EGL_OPENGL_ES_API, EGL_BAD_PARAMETER);
    bound_api = api;
    last_error = EGL_SUCCESS;
    return EGL_TRUE;
}

EXPORT EGLenum eglQueryAPI(void)
{
    last_error = EGL_SUCCESS;
    return bound_api;
}

EXPORT EGLBoolean eglReleaseThread(void)
{
    EGL_ENTER();
    client_release(SYSTEM_EGL);
    bound_api = EGL_OPENGL_ES_API;
    return EGL_TRUE;
}

EXPORT EGLBoolean eglWaitClient(void)
{
    const struct client *client = client_current(SYSTEM_EGL);
    if (client)
        client_finish(client);
    last_error = EGL_SUCCESS;
    return EGL_TRUE;
}

EXPORT EGLBoolean eglWaitGL(void)
{
    return eglWaitClient();
}

EXPORT EGLBoolean eglWaitNative(EGLint engine)
{
    EGL_REQUIRE(engine == EGL_CORE_NATIVE_ENGINE, EGL_BAD_PARAMETER);
    const struct client *client = client_current(SYSTEM_EGL);
    if (client)
        client_reload_front(client);
    last_error = EGL_SUCCESS;
    return EGL_TRUE;
}
