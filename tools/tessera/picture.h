/* Pictures of 8-bit RGB pixels, with the top row first. */
#pragma once

#include "support.h"

enum { MAX_PICTURE_SIZE = 16384 };

struct picture {
    unsigned width, height;
    uint8_t *pixels; /* the owner frees them */
};

struct picture picture_make(unsigned width, unsigned height);
/* The caller frees the bytes. */
uint8_t *picture_encode_png(const struct picture *picture, size_t *size);
void picture_save_png(const struct picture *picture, const char *path);
