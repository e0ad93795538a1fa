/* The extra precision of a position's depth (docs/pixels.md, rule 15). Only this folder includes it. */
#pragma once

#include "kernels/maths.h"

/*
 * Call it before anything is built, in the stage that writes the position last. With `has_projection`, a
 * uniform that equals an element of the modelview-projection matrix is taken for that element.
 */
void position_begin(struct ir_builder *b, bool has_projection);

/* w - z without the rounding that z and w have had, or NaN where the floats themselves are to be used. */
ir_value position_gap(struct ir_builder *b, struct ir_vector position);
/* The reverse, for a position that an earlier stage has stored: passing it on then gives the same gap. */
void position_inherit_gap(struct ir_builder *b, struct ir_vector position, ir_value gap);
