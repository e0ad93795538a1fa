/* Debug output (KHR_debug and ARB_debug_output). */
#pragma once

#include "api/gl.h"

enum {
    MAX_DEBUG_MESSAGE_LENGTH = 4096,
    MAX_DEBUG_LOGGED_MESSAGES = 16,
    MAX_DEBUG_GROUP_STACK_DEPTH = 64,
    MAX_LABEL_LENGTH = 256,
};

struct debug_message {
    GLenum source, type, severity;
    GLuint id;
    GLsizei length; /* without the terminator */
    char *text;
};

struct debug_group {
    struct debug_message message;
    size_t first_rule;
};

struct debug_state {
    bool debug_context, enabled, synchronous;
    GLDEBUGPROC callback;
    const void *user_data;

    /* The calls of glDebugMessageControl that still matter. The last one that matches a message decides. */
    struct debug_rule *rules;
    size_t rule_count, rule_capacity;

    struct debug_group groups[MAX_DEBUG_GROUP_STACK_DEPTH - 1]; /* those above the default group */
    unsigned group_count;
    struct debug_message log[MAX_DEBUG_LOGGED_MESSAGES];
    unsigned logged;
};

void debug_state_destroy(struct debug_state *debug);
/* False if no message can reach anyone, so that none needs to be composed. */
bool debug_listening(const struct context *ctx);
/* The text has `length` bytes and a terminator. */
void debug_send(struct context *ctx, const struct debug_message *message);
