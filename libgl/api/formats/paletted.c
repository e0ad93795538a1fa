#include "api/formats/paletted.h"

const struct paletted_format paletted_formats[PALETTED_FORMATS] = {
    {GL_PALETTE4_RGB8_OES, 4, GL_RGB, GL_UNSIGNED_BYTE, 3},
    {GL_PALETTE4_RGBA8_OES, 4, GL_RGBA, GL_UNSIGNED_BYTE, 4},
    {GL_PALETTE4_R5_G6_B5_OES, 4, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 2},
    {GL_PALETTE4_RGBA4_OES, 4, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, 2},
    {GL_PALETTE4_RGB5_A1_OES, 4, GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, 2},
    {GL_PALETTE8_RGB8_OES, 8, GL_RGB, GL_UNSIGNED_BYTE, 3},
    {GL_PALETTE8_RGBA8_OES, 8, GL_RGBA, GL_UNSIGNED_BYTE, 4},
    {GL_PALETTE8_R5_G6_B5_OES, 8, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 2},
    {GL_PALETTE8_RGBA4_OES, 8, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, 2},
    {GL_PALETTE8_RGB5_A1_OES, 8, GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, 2},
};

const struct paletted_format *paletted_format_find(GLenum name)
{
    for (size_t i = 0; i < PALETTED_FORMATS; i++) {
        if (paletted_formats[i].name == name)
            return &paletted_formats[i];
    }
    return NULL;
}
