/* GL's types and enums, for desktop GL and for ES. */
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include "base/util.h"

/* ES enums that no desktop enum shares a value with. */
#ifndef GL_HALF_FLOAT_OES
#define GL_HALF_FLOAT_OES 0x8D61
#endif
#ifndef GL_BGRA8_EXT
#define GL_BGRA8_EXT 0x93A1
#endif

struct context;

/* Where a query, a capability or an extension exists: a bit for each enum api. */
enum api_set {
    GL_ONLY = BIT(0),
    ES2_ONLY = BIT(1),
    ES3_ONLY = BIT(2),
    ES_ONLY = ES2_ONLY | ES3_ONLY,
    GL_AND_ES3 = GL_ONLY | ES3_ONLY,
    ANY_API = GL_ONLY | ES_ONLY,
};
