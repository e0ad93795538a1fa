/* A layout puts an input or an output at locations of four words each (GLSL 4.60, section 4.4.1). */
#pragma once

#include "glsl/tree.h"

enum { LOCATION_WORDS = 4 };

/* Returns how many locations a varying of this type takes. An unsized array counts as one element. */
uint32_t varying_location_count(const struct glsl_type *type);
/*
 * Returns LOCATION_WORDS times the location of a word, plus its component. `word` counts within one vertex,
 * and the variable starts where its layout says, or else at 0.
 */
uint64_t varying_word_position(const struct variable *variable, enum stage stage, uint32_t word);
