/*
 * A detour selects other state for the length of one call: another matrix, texture unit or bound object. The
 * commands of EXT_direct_state_access are the usual ones on a detour.
 */
#pragma once

#include "api/state/context.h"

struct detour {
    bool (*select)(struct context *ctx, const struct detour *detour); /* false after an error */
    GLenum choice; /* a target, a matrix mode or a texture unit */
    GLuint name, buffer;
    GLintptr offset;
};

/* `listed` tells that display lists hold the command, and so the detour. False if it is not to be called. */
bool detour_begin(struct context *ctx, struct detour detour, bool listed);
void detour_end(struct context *ctx, bool listed);

/* For `select`: the binding gets its object back when the detour ends, which then sets `dirty`. */
void detour_borrow(struct context *ctx, void *binding, unsigned dirty);

static inline bool names_unit(GLenum value)
{
    return value - GL_TEXTURE0 < MAX_TEXTURE_COORDS;
}

struct detour to_matrix(GLenum mode);
struct detour to_unit(GLenum unit);
struct detour to_client_unit(GLenum unit);
/* `name` must be that of the texture coordinate array or of its pointer. */
struct detour to_coordinate_array(GLenum name, GLuint index);
struct detour to_texture(GLuint name, GLenum target);
struct detour to_program(GLuint name, GLenum target);
struct detour to_buffers(GLuint first, GLuint second);
struct detour to_renderbuffer(GLuint name);
struct detour to_framebuffer(GLuint name);
struct detour to_vao(GLuint name);
/* With an array buffer too, and a client's unit unless that is GL_NONE. */
struct detour to_array(GLuint vao, GLuint buffer, GLintptr offset, GLenum unit);
