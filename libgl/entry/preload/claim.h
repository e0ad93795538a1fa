/* Making the dynamic loader itself take this library for the standard GL libraries. */
#pragma once

#include <link.h>

/* `self` is this library. Any thread may call it, and only the first call does anything. */
void claim_gl_names(struct link_map *self);
