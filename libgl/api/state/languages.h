/* The versions of GLSL that a context lists (OpenGL 4.6, section 22.2). */
#pragma once

#include "offer/offer.h"

/* What may follow #version, the latest first. NULL past the last. */
const char *language_name(const struct offer *offer, unsigned index);
unsigned language_name_count(const struct offer *offer);
