/* The capabilities of glEnable, as the attribute stack saves them. */
#pragma once

#include "api/base/gl.h"

enum {
#define ENABLE_BIT(cap, ...) CAPABILITY_##cap,
#include "api/commands/get/queries.def"
    CAPABILITY_COUNT
};

/* For each capability, a bit for each texture unit, or only bit 0. */
struct saved_enables {
    uint8_t units[CAPABILITY_COUNT];
    uint8_t blend;    /* a bit for each draw buffer */
    uint16_t scissor; /* a bit for each viewport */
};

/* Both take the capabilities that belong to any of the glPushAttrib groups in `mask`. */
void enables_save(struct context *ctx, struct saved_enables *saved, GLbitfield mask);
void enables_restore(struct context *ctx, const struct saved_enables *saved, GLbitfield mask);
