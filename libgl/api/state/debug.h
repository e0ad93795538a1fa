/* Debug output (KHR_debug and ARB_debug_output). */
#pragma once

#include "api/base/gl.h"

enum {
    MAX_DEBUG_MESSAGE_LENGTH = 4096,
    MAX_DEBUG_LOGGED_MESSAGES = 16,
    MAX_DEBUG_GROUP_STACK_DEPTH = 64,
    MAX_LABEL_LENGTH = 256,
};

struct debug_header {
    GLenum source, type, severity;
    GLuint id;
};

struct debug_message {
    struct debug_header header;
    GLsizei length; /* without the terminator */
    char *text;
};

/* GL_DONT_CARE in the pattern matches anything. */
struct debug_rule {
    struct debug_header pattern;
    bool has_id, enabled;
};

struct debug_group {
    struct debug_message message;
    size_t first_rule;
};

struct debug_state {
    bool enabled, synchronous;
    bool printing; /* TESSERA_DEBUG asks for the messages on stderr */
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
/*
 * Takes in `count` rules that lie behind the last and differ only in their ids. It drops the rules of the
 * current group that they override, so that repeated calls take no room.
 */
void debug_adopt_rules(struct debug_state *debug, size_t count);
/* Its text is a copy, or NULL when memory runs out. */
struct debug_message debug_message_make(struct debug_header header, const char *text, size_t length);
/* False if no message can reach anyone, so that none needs to be composed. */
bool debug_listening(const struct context *ctx);
/* The text needs no terminator, and is cut to the longest message. */
void debug_send(struct context *ctx, struct debug_header header, const char *text, size_t length);
/* Measures a text if `*length` is negative. False, with the error raised, unless it is below `limit`. */
bool debug_measure(struct context *ctx, const char *text, GLsizei *length, GLsizei limit);
