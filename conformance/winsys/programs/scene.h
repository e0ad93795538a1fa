/* What each of these programs draws. They link the system's libraries, and know nothing of Tessera. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

enum { SCENE_SIZE = 64 };

/* Draws green on the left and blue on the right, and prints the renderer if that is what it reads back. */
static inline bool draw_scene(void)
{
    glViewport(0, 0, SCENE_SIZE, SCENE_SIZE);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(0, 1, 0);
    glRectf(-1, -1, 0, 1);

    GLubyte pixels[2][4] = {0};
    glReadPixels(SCENE_SIZE / 2 - 1, SCENE_SIZE / 2, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    bool right = pixels[0][1] == 255 && pixels[0][2] == 0 && pixels[1][1] == 0 && pixels[1][2] == 255;
    if (right)
        printf("drawn by %s\n", glGetString(GL_RENDERER));
    return right;
}
