/* The formats of OES_compressed_paletted_texture. */
#pragma once

#include "api/base/gl.h"

struct paletted_format {
    GLenum name;
    unsigned index_bits;
    GLenum format, type; /* of an entry in the palette */
    unsigned bytes;
};

enum { PALETTED_FORMATS = 10 };
extern const struct paletted_format paletted_formats[PALETTED_FORMATS];

/* NULL if `name` is none of them. */
const struct paletted_format *paletted_format_find(GLenum name);
