/* GL's types and enums, for desktop GL and for ES. */
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include "offer/offer.h"

/* ES enums that no desktop enum shares a value with. */
#ifndef GL_HALF_FLOAT_OES
#define GL_HALF_FLOAT_OES 0x8D61
#endif
#ifndef GL_BGRA8_EXT
#define GL_BGRA8_EXT 0x93A1
#endif

struct context;
