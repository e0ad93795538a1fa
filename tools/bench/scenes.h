/* Scenes that each stress one stage of a driver. Unless their file says so, they need only OpenGL 2.1. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include <GL/gl.h>

enum { WIDTH = 1280, HEIGHT = 720 };

/* Scenes start with a projection in pixels, and depths from -1 (near) to 1. */
struct scene {
    const char *name;
    void (*prepare)(int count);
    void (*draw)(int count, int frame);
    int count; /* of its triangles, layers, draws or the like */
    int samples;
    int size;            /* of a square surface, or 0 for WIDTH by HEIGHT */
    int bytes_per_pixel; /* that each of `count` passes must move, if memory is what should limit the scene */
};

/* Each ends with a scene that has no name. */
extern const struct scene pixel_scenes[], vertex_scenes[], amplifying_scenes[], compute_scenes[];

struct vertex {
    float position[3], normal[3], texcoord[2];
    uint8_t color[4];
};

struct shader_text {
    GLenum stage;
    const char *text;
};

/* Exits when memory runs out. */
void *allocate(size_t count, size_t size);
/* The same in every run. */
float random_between(float low, float high);
void random_color(uint8_t color[4], uint8_t alpha);
/* Moves the vertices into a buffer object, and draws from it from now on. */
void use_vertices(struct vertex *vertices, size_t count);
/* Four corners, with the whole texture on them. */
void put_quad(struct vertex *corners, float x, float y, float radius, float angle);
/* Smooth RGBA colours, which any two drivers filter alike. */
uint8_t *make_image(int width, int height);
GLuint make_texture(int width, int height, GLenum min_filter);
/* Sets up a lit view of a rippled sheet of about `triangles`, and binds their indices. */
void prepare_sheet(int triangles);
void draw_sheet(int triangles, int frame);
void clear_all(void);
/* Exits unless the shaders link. */
GLuint use_program(const struct shader_text *shaders, size_t count);

/* Bytes a second that all usable CPUs together can write to, and copy within, main memory. */
void measure_bandwidth(double *fill, double *copy);
double seconds_now(void);
