/*
 * The advertised extensions. Each subfolder lists its own in extensions.def, with an enum api_set:
 *
 *   EXTENSION(ARB_clip_control, GL_ONLY)
 */
#pragma once

#include "api/lifecycle.h"

/* The value of GL_EXTENSIONS. */
const char *extensions_string(enum api api);
unsigned extension_count(enum api api);
/* NULL past the last. */
const char *extension_name(enum api api, unsigned index);
