/* The extensions that came before GLX 1.3, for which glvnd relies on its vendor. */
#include <GL/glx.h>

#include "scene.h"

#define CALL(name) ((__typeof__(name) *)glXGetProcAddress((const GLubyte *)#name))

int main(void)
{
    Display *display = XOpenDisplay(NULL);
    if (!display)
        return 1;
    int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, None}, count;
    GLXFBConfigSGIX *configs = CALL(glXChooseFBConfigSGIX)(display, 0, wanted, &count);
    if (!configs)
        return 1;
    GLXPbufferSGIX pbuffer = CALL(glXCreateGLXPbufferSGIX)(display, *configs, SCENE_SIZE, SCENE_SIZE, NULL);
    GLXContext context = CALL(glXCreateContextWithConfigSGIX)(display, *configs, GLX_RGBA_TYPE, NULL, True);
    return !(CALL(glXMakeCurrentReadSGI)(display, pbuffer, pbuffer, context) && draw_scene());
}
