/*
 * One lock guards every handle and reference count of the window systems. Drawing and presenting run outside
 * it. It is taken after Xlib's display lock and before a drawable's own or the thread pool's.
 *
 * A thread may take it again. When the server dies, Xlib calls exit() from within any request, and the
 * program's exit handlers then come back to release their contexts.
 */
#pragma once

#include "base/util.h"
#include "winsys/handle.h"

void winsys_lock(void);
void winsys_unlock(void);

static inline void winsys_unlock_at_exit(const bool *held UNUSED)
{
    winsys_unlock();
}

/* Holds the lock until the enclosing block is left. */
#define WINSYS_LOCK_SCOPE() \
    __attribute__((cleanup(winsys_unlock_at_exit))) UNUSED const bool lock_held = (winsys_lock(), true)
