/* Where the two shader targets draw. One context serves every input. */
#pragma once

#include "fuzz/target.h"

enum { STAGE_UNITS = 16 };

/* Every unit gets a complete texture of every target. */
void stage_open(void);
/* A triangle and a point, on so few pixels that an endless loop in the shader is soon over. */
void stage_draw(void);
