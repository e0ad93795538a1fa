/* The state of a reusable sync object (EGL_KHR_reusable_sync). These need no lock. */
#pragma once

#include "base/util.h"

struct beacon;

/* Dark, and with one reference. NULL when memory runs out. */
struct beacon *beacon_create(void);
struct beacon *beacon_retain(struct beacon *beacon);
void beacon_release(struct beacon *beacon);

/* Lighting it releases every waiting thread, even if it is put out before they run. */
void beacon_set(struct beacon *beacon, bool lit);
/* False if it was not lit within so many nanoseconds. A timeout of 0 only looks. */
bool beacon_wait(struct beacon *beacon, uint64_t timeout);
