/* Where the two shader targets draw. One context of each API serves every input. */
#pragma once

#include "fuzz/target.h"

enum { STAGE_UNITS = 16 };

/* Every unit gets a complete texture of every target. The new context is current. */
const struct test_context *stage_open(bool es3);
/* A triangle and a point, on so few pixels that an endless loop in the shader is soon over. */
void stage_draw(void);
