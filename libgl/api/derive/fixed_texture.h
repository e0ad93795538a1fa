/* The fixed-function state's part in texture_derive(). */
#pragma once

#include "api/state/context.h"

/* `sampled_units` has a bit for each unit that is enabled with a complete texture. */
struct texenv_key environment_key(const struct texture_environment *environment, unsigned unit,
                                  enum format_base base, unsigned sampled_units);
/* Adds the enabled generators to a zeroed key. */
void texgen_key(const struct fixed_texture_units *fixed, uint8_t key[MAX_TEXTURE_COORDS][4]);
