#include <GL/freeglut.h>
#include <stdlib.h>

#include "scene.h"

static void display(void)
{
    gluLookAt(0, 0, 0, 0, 0, -1, 0, 1, 0);
    bool drawn = draw_scene();

    /* GLU has to reach the same driver. */
    GLubyte red = 0;
    GLUquadric *quadric = gluNewQuadric();
    glColor3f(1, 0, 0);
    gluDisk(quadric, 0, 0.5, 16, 1);
    gluDeleteQuadric(quadric);
    glReadPixels(SCENE_SIZE / 2, SCENE_SIZE / 2, 1, 1, GL_RED, GL_UNSIGNED_BYTE, &red);
    glutSwapBuffers();
    exit(!drawn || red != 255);
}

int main(int argc, char **argv)
{
    glutInit(&argc, argv);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
    glutInitWindowSize(SCENE_SIZE, SCENE_SIZE);
    glutCreateWindow("");
    glutDisplayFunc(display);
    glutMainLoop();
    return 1;
}
