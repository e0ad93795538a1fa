/* Display lists (OpenGL 2.1, section 5.4), as the commands that are compiled into them see them. */
#pragma once

#include "api/base/names.h"

enum { MAX_LIST_NESTING = 64, LIST_ALIGNMENT = 8 };

/* A hand-written kind of list entry. `data` is what list_append() returned, and is never written again. */
struct list_entry_type {
    const char *command; /* for messages */
    unsigned gates;      /* of GATE_INSIDE_BEGIN (refuse it there) and GATE_VERTICES (flush first) */
    void (*replay)(struct context *ctx, const void *data);
    void (*destroy)(void *data); /* may be NULL; there may be no current context */
};

/* Adds an entry of `size` zeroed, aligned bytes to the open list. NULL, with GL_OUT_OF_MEMORY, if not. */
void *list_append(struct context *ctx, const struct list_entry_type *type, size_t size);
/* Raises GL_OUT_OF_MEMORY for something that the open list should have got. The list will be dropped. */
void list_out_of_memory(struct context *ctx);
/* Adds an entry that raises `error`, for a command whose arguments were too wrong to be copied. */
void list_append_error(struct context *ctx, GLenum error, const char *message);

struct list_entry {
    const struct list_entry_type *type;
    size_t size; /* up to the next entry */
    _Alignas(LIST_ALIGNMENT) char data[];
};

/* Entries lie end to end, and never move. */
struct list_chunk {
    struct list_chunk *next;
    size_t used, capacity;
    _Alignas(LIST_ALIGNMENT) char bytes[];
};

/* Once it has a name it never changes, so any number of contexts can run it at once. */
struct display_list {
    struct object object;
    struct list_chunk *first, *last;
    bool incomplete; /* memory ran out while it was compiled */
};

/* NULL when memory runs out. */
struct display_list *list_create(GLuint name);
/* Appends the vertices that the open list has been gathering. */
void list_flush_vertices(struct context *ctx);

struct list_state {
    GLuint base;
    GLenum mode;               /* GL_COMPILE, GL_COMPILE_AND_EXECUTE or 0 */
    struct display_list *open; /* between glNewList and glEndList */
    unsigned nesting;
    unsigned refused_calls; /* how often the outermost call has run into the nesting limit */
};

/* The list of that name with a reference, made empty if the name is only reserved. Else NULL. */
struct object *list_acquire(struct context *ctx, GLuint name);
/* 0 outside glNewList. */
GLuint list_open_name(const struct list_state *lists);
void list_state_destroy(struct list_state *lists);
/* The size of a name for glCallLists, or 0 for a wrong type. */
unsigned list_name_bytes(GLenum type);
