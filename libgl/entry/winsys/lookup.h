/* Any exported GL, GLX, EGL or OSMesa function by name. */
#pragma once

/* NULL for a name that is not exported. */
void *entry_find(const char *name);
