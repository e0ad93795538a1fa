#include <GL/osmesa.h>

#include "scene.h"

int main(void)
{
    static GLubyte pixels[SCENE_SIZE * SCENE_SIZE][4];
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    bool drawn = OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, SCENE_SIZE, SCENE_SIZE) && draw_scene();
    glFinish();
    return !(drawn && pixels[0][1] == 255);
}
