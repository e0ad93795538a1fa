/* Named objects: reference counts, name tables, and the group of contexts that shares them. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "api/base/gl.h"
#include "base/hash.h"

/* The first member of every named object. Its name table holds one reference, and so does each binding. */
struct object {
    atomic_uint references;
    GLuint name;
    GLenum type;         /* as glObjectLabel names it: GL_TEXTURE, GL_SHADER, ...; GL_SYNC_FENCE for a sync */
    atomic_bool deleted; /* its name no longer leads to it */
    char *label;
    void (*destroy)(struct object *object); /* frees all but the label; there may be no current context */
};

/* Starts with one reference. */
void object_init(struct object *object, GLenum type, GLuint name, void (*destroy)(struct object *object));
/* Both take NULL too. The first returns its argument. */
void *object_retain(struct object *object);
void object_release(struct object *object);

/* Points `slot` at `value`, and moves a reference. Both are pointers to structs that start with an object. */
#define OBJECT_ASSIGN(slot, value)                         \
    do {                                                   \
        struct object *replaced = (struct object *)(slot); \
        (slot) = (value);                                  \
        object_retain((struct object *)(slot));            \
        object_release(replaced);                          \
    } while (0)

/* A name is free, reserved (generated, with no object yet) or an object's. Each call takes the lock. */
struct name_table {
    pthread_mutex_t lock;
    struct hash_table names;
    GLuint next_name;
};

void names_init(struct name_table *table);
/* Releases every object. */
void names_destroy(struct name_table *table);

/* All of a glGen* call, with its errors. False after an error. */
bool names_generate(struct context *ctx, struct name_table *table, GLsizei n, GLuint *names);
/* Reserves `count` consecutive names and returns the first, or 0 when memory or names run out. */
GLuint names_reserve_range(struct name_table *table, GLuint count);
/* True for a reserved name too. */
bool names_in_use(struct name_table *table, GLuint name);

/* The object of that name, or NULL. The first borrows it; the second adds a reference. */
void *names_find(struct name_table *table, GLuint name);
void *names_acquire(struct name_table *table, GLuint name);

/*
 * Puts an object under its name, or under a new name if that is 0, and takes over the caller's reference. An
 * object that had the name is released. False when memory runs out, and then the reference is still the
 * caller's.
 */
bool names_insert(struct name_table *table, struct object *object);
/* The same for a new object, or NULL. Returns it, borrowed; or releases it and returns NULL. */
void *names_adopt(struct name_table *table, struct object *object);
/*
 * Offers a new object, or NULL, for its name, and takes over the caller's reference. Another thread may have
 * been quicker, so it returns whichever object has the name now, with a reference. NULL when memory runs out.
 */
void *names_claim(struct name_table *table, struct object *candidate);
/* For a bind, which makes the object if there is none: `create` is evaluated only then. */
#define NAMES_ACQUIRE_OR_CREATE(table, name, create) \
    (names_acquire(table, name) ?: names_claim(table, (struct object *)(create)))
/* All of a glCreate* call, with its errors. `create` is evaluated for each new `name`, and may give NULL. */
#define NAMES_CREATE(table, n, names, create)                              \
    do {                                                                   \
        bool generated = names_generate(ctx, table, n, names);             \
        for (GLsizei made = 0; generated && made < (n); made++) {          \
            const GLuint name = (names)[made];                             \
            REQUIRE_MEMORY(names_adopt(table, (struct object *)(create))); \
        }                                                                  \
    } while (0)
/* Frees the name. Returns its object, if it had one, marked as deleted and with the table's reference. */
void *names_remove(struct name_table *table, GLuint name);
/* Frees `count` names and releases their objects, in a time that the size of the table bounds. */
void names_delete_range(struct name_table *table, GLuint first, GLuint count);

struct share_group {
    atomic_uint references;
    atomic_uint stamp; /* see share_group_touch() */
    struct name_table textures, samplers, buffers, renderbuffers, framebuffers, lists, arb_programs;
    struct name_table programs; /* shaders too */
    struct name_table syncs;    /* a GLsync is a name, cast to a pointer */
};

/* Names that each context keeps to itself. */
struct private_names {
    struct name_table vertex_arrays, queries, transform_feedbacks, program_pipelines;
    struct name_table framebuffers; /* in ES 3.0; see framebuffer_names() */
};

struct share_group *share_group_create(void);
void share_group_release(struct share_group *group);
