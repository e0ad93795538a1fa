#include <SDL.h>
#include <SDL_opengl.h>

#include "scene.h"

int main(void)
{
    /* Quitting unloads the GL library, and starting again loads it anew. */
    for (int round = 0; round < 2; round++) {
        SDL_Init(SDL_INIT_VIDEO);
        SDL_Window *window = SDL_CreateWindow("", 0, 0, SCENE_SIZE, SCENE_SIZE, SDL_WINDOW_OPENGL);
        SDL_GLContext context = window ? SDL_GL_CreateContext(window) : NULL;
        if (!context || !draw_scene()) {
            fprintf(stderr, "%s\n", SDL_GetError());
            return 1;
        }
        SDL_GL_SwapWindow(window);
        SDL_GL_DeleteContext(context);
        SDL_DestroyWindow(window);
        SDL_Quit();
    }
    return 0;
}
