#include <GLFW/glfw3.h>

#include "scene.h"

int main(void)
{
    glfwInit();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 5);
    GLFWwindow *window = glfwCreateWindow(SCENE_SIZE, SCENE_SIZE, "", NULL, NULL);
    if (!window) {
        glfwDefaultWindowHints();
        window = glfwCreateWindow(SCENE_SIZE, SCENE_SIZE, "", NULL, NULL);
    }
    glfwMakeContextCurrent(window);
    bool drawn = window && draw_scene();
    if (drawn)
        glfwSwapBuffers(window);
    glfwTerminate();
    return !drawn;
}
