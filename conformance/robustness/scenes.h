/*
 * Scenes that between them use every stage of the pipeline. They need nothing but the driver, so that they
 * can be cross-built, and they do no floating-point arithmetic that rounds, so that any mode suits them.
 */
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include "base/util.h"

/* Three tiles each way, the last of them ending in a part of a block. */
enum { SCENE_WIDTH = 163, SCENE_HEIGHT = 133, SCENE_PIXELS = SCENE_WIDTH * SCENE_HEIGHT };

struct scene {
    const char *name;
    void (*draw)(void);
    bool es3; /* then it sets all the state that it needs, and leaves float colours in a GL_RGBA32UI buffer */
};

enum { SCENE_COUNT = 29 };
extern const struct scene scenes[SCENE_COUNT];

struct digest {
    uint64_t color, depth, stencil;
};

/* A context for a scene: OSMesa's with 32 bits of depth and 8 of stencil, or EGL's for OpenGL ES 3.0. */
struct stage;
/* Makes it current. NULL if the driver refuses. */
struct stage *stage_open(const struct scene *scene);
void stage_close(struct stage *stage);

/* The context must be in its initial state, apart from matrices and objects. */
void scene_draw(const struct scene *scene);
/* Four floats for each pixel, from the bottom row up. The caller frees them. */
float *read_colors(const struct scene *scene);
struct digest digest_framebuffer(const struct scene *scene);
bool same_digest(struct digest a, struct digest b);
/* Draws on a stage of its own. Gives zeros if there is none, or after a GL error. */
struct digest scene_digest(const struct scene *scene);

/* Props. None of them stops at a GL error. */

/* Has colours, normals and texture coordinates, and about fills the view. */
void draw_torus(void);
/* Reaches from behind the eye to far away, with texture coordinates that go well outside [0, 1]. */
void draw_floor(void);
/* Makes the viewport one cell of a grid of `side` by `side`. */
void enter_cell(int cell, int side);
/* The same bytes every time. */
const GLubyte *noise(void);
enum { NOISE_SIZE = 1 << 16 };
/* Binds a new, mipmapped texture of noise. */
void make_texture(GLenum target, GLenum format, int size);
void attach_shader(GLuint program, GLenum stage, const char *text);
/* With its shaders, but not yet linked. */
GLuint make_program(const char *vertex_text, const char *fragment_text);
void use_program(const char *vertex_text, const char *fragment_text);
/* Binds a new, cleared framebuffer of the scenes' size, with depth and stencil. */
void use_framebuffer(GLenum color_format, GLenum depth_format, int samples);

void scene_lighting(void);
void scene_clipping(void);
void scene_lines(void);
void scene_points(void);
void scene_fog(void);
void scene_blending(void);
void scene_stencil(void);
void scene_multisampling(void);
void scene_rectangles(void);
void scene_lists(void);
void scene_conditions(void);

void scene_filters(void);
void scene_formats(void);
void scene_targets(void);
void scene_environments(void);

void scene_glsl(void);
void scene_extremes(void);
void scene_doubles(void);
void scene_subgroups(void);
void scene_assembly(void);
void scene_pipelines(void);

void scene_geometry(void);
void scene_viewports(void);
void scene_tessellation(void);
void scene_samples(void);
void scene_images(void);
void scene_compute(void);

void scene_es3_buffers(void);
void scene_es3_textures(void);
