/*
 * One lock guards every handle and reference count of the window systems. Drawing and presenting run outside
 * it. It is taken after Xlib's display lock and before a drawable's own or the thread pool's.
 */
#pragma once

#include "base/util.h"

void winsys_lock(void);
void winsys_unlock(void);

static inline void winsys_unlock_at_exit(const bool *held UNUSED)
{
    winsys_unlock();
}

/* Holds the lock until the enclosing block is left. */
#define WINSYS_LOCK_SCOPE() \
    __attribute__((cleanup(winsys_unlock_at_exit))) UNUSED const bool lock_held = (winsys_lock(), true)

/*
 * The first member of an object that applications hold a pointer to. A pointer from outside is only followed
 * once it has been found in a list.
 */
struct handle {
    struct handle *next;
};

void handle_add(struct handle **list, struct handle *handle);
/* `pointer` if it is in the list, or NULL. */
void *handle_find(struct handle *list, const void *pointer);
/* The handle is in the list. */
void handle_remove(struct handle **list, const struct handle *handle);

/* In this model a variable is one load away, and needs nothing from the dynamic loader. */
#define THREAD_LOCAL _Thread_local __attribute__((tls_model("initial-exec")))
