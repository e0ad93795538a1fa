/* The state of a texture unit or a program matrix, asked for by index (OpenGL 4.5, EXT_direct_state_access).
 */
#pragma once

#include "api/state/context.h"

/* What the plain call names it, or GL_NONE for other state. */
GLenum unit_state_name(const struct context *ctx, GLenum name);
/* Points the selectors at the index. False after an error. */
bool unit_state_select(struct context *ctx, GLenum name, GLuint index);

/* Evaluates `call`, which takes no index, for the unit. */
#define FOR_UNIT(name, index, call)                         \
    do {                                                    \
        const struct selectors saved = selectors_save(ctx); \
        if (unit_state_select(ctx, name, index))            \
            (call);                                         \
        selectors_restore(ctx, saved);                      \
    } while (0)
