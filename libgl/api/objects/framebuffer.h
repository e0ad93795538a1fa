/* Framebuffers and renderbuffers (ARB_framebuffer_object), and the window as one of them. */
#pragma once

#include "api/base/names.h"
#include "api/formats/internal_format.h"
#include "api/objects/mip_chain.h"
#include "api/objects/surface.h"
#include "kernels/abi.h"

struct renderbuffer {
    struct object object;
    const struct internal_format *format; /* NULL until it is given storage */
    int width, height;
    unsigned samples;       /* as reported: 0 for one */
    struct chain_view view; /* holds a reference; no view while it is empty */
};

/* Takes over the view's reference. */
void renderbuffer_replace(struct context *ctx, struct renderbuffer *renderbuffer,
                          const struct texture_shape *shape, struct chain_view view);

struct attachment_point {
    struct object *object; /* a texture, a renderbuffer or NULL */
    int face, level, slice;
    bool layered; /* all faces or slices of the level */
};

/* What glFramebufferParameteri sets. */
struct framebuffer_parameters {
    GLint width, height, layers, samples, fixed_locations; /* these count while nothing is attached */
    GLint flip_y;                                          /* its images lie in memory from the top down */
};

struct framebuffer {
    struct object object;
    struct attachment_point points[ATTACHMENT_COUNT];
    GLenum draw_buffers[MAX_COLOR_BUFFERS], read_buffer;
    struct framebuffer_parameters parameters;
};

static inline bool framebuffer_is_window(const struct framebuffer *framebuffer)
{
    return framebuffer->object.name == 0;
}

/* What is attached, or NULL if it is no image or an empty one. Of layers, the picture is the first. */
const struct internal_format *attachment_picture(const struct attachment_point *point,
                                                 struct picture *picture);
/* A bit for each enum attachment that the name stands for, or 0 after an error. */
unsigned attachment_points_named(struct context *ctx, GLenum attachment);

/* Contexts share framebuffer objects as EXT_framebuffer_object has it, but ES 3.0 shares no containers. */
struct name_table *framebuffer_names(struct context *ctx);
/* Call after changing anything that draws derive from a framebuffer or its images. */
void framebuffer_changed(struct context *ctx, const struct framebuffer *framebuffer);
/* For a texture or renderbuffer that is being deleted: takes it out of the bound framebuffers. */
void framebuffer_detach(struct context *ctx, const struct object *object);

enum framebuffer_role { FRAMEBUFFER_DRAW, FRAMEBUFFER_READ };

GLenum framebuffer_status(const struct context *ctx, enum framebuffer_role role);
/* For ATTACHMENT_COLOR, the format of the first selected buffer that exists. NULL without one. */
const struct internal_format *framebuffer_format(const struct context *ctx, enum framebuffer_role role,
                                                 enum attachment attachment);
/* NULL if that draw buffer of a framebuffer object leads to no image. */
const struct internal_format *framebuffer_draw_buffer_format(const struct context *ctx, unsigned index);

/* The images that drawing or reading goes to. It takes no references. */
struct framebuffer_view {
    int width, height;
    unsigned samples;
    struct image depth, stencil;
    bool has_front;       /* a window's front buffer is among the colours */
    unsigned color_count; /* of those that exist: 0 or 1 for reading */
    struct picture colors[MAX_COLOR_BUFFERS];
    const struct internal_format *formats[MAX_COLOR_BUFFERS];
    uint8_t outputs[MAX_COLOR_BUFFERS]; /* which draw buffer each is */
};

/*
 * `buffers` tells which to look at, as for glClear, since a window's are made on first use. False, with the
 * error set, if the framebuffer is incomplete or memory runs out.
 */
bool framebuffer_view(struct context *ctx, enum framebuffer_role role, GLbitfield buffers,
                      struct framebuffer_view *view);

/* The status of a framebuffer object. Also finds the view's size and samples. */
GLenum framebuffer_object_status(const struct framebuffer *framebuffer, const struct offer *offer,
                                 struct framebuffer_view *view);
/* 0 if the framebuffer is incomplete. */
unsigned framebuffer_samples(const struct context *ctx, enum framebuffer_role role);
bool framebuffer_view_has_floats(const struct framebuffer_view *view);

/* The part of the draw framebuffer that the scissor test lets through. */
struct rect framebuffer_scissored(const struct context *ctx, int width, int height);

enum { ALL_BUFFER_BITS = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT };

/* A bit for each enum surface_buffer that a draw or read buffer names, whether it exists or not. */
unsigned window_buffers_named(GLenum buffer);
/* The format that stands for one of a window's buffers, or NULL if it lacks that. */
const struct internal_format *window_format(const struct context *ctx, const struct surface *surface,
                                            enum attachment attachment);
/* A bit for each enum surface_buffer that a surface, or NULL, has. */
unsigned window_buffers_present(const struct surface *surface);

/* GL_COLOR_ATTACHMENT0 and the enums that follow it. */
enum { COLOR_ATTACHMENT_NAMES = 32 };

/* Sets glDrawBuffer's one buffer. */
static inline void framebuffer_draw_to(struct framebuffer *framebuffer, GLenum buffer)
{
    memset(framebuffer->draw_buffers, 0, sizeof(framebuffer->draw_buffers));
    framebuffer->draw_buffers[0] = buffer;
}

/* ES calls a window's only buffer GL_BACK. */
static inline GLenum reported_buffer(const struct offer *offer, GLenum buffer)
{
    return offer->api == API_ES && buffer == GL_FRONT ? GL_BACK : buffer;
}
