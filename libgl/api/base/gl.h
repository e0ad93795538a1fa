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

/* Where a query, a capability or an extension exists. */
enum api_set {
    GL_ONLY = BIT(0),
    ES2_ONLY = BIT(1),
    ES3_ONLY = BIT(2),
    ES_ONLY = ES2_ONLY | ES3_ONLY,
    GL_AND_ES3 = GL_ONLY | ES3_ONLY,
    ANY_API = GL_ONLY | ES_ONLY,
};

static inline enum api_set api_set_of(const struct offer *offer)
{
    return offer->has.ES_3_0 ? ES3_ONLY : offer->has.ES_2_0 ? ES2_ONLY : GL_ONLY;
}
