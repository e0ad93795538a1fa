/* The S3TC block formats (EXT_texture_compression_s3tc). `format` is one of their GL names. */
#pragma once

#include "api/gl.h"
#include "core/resource.h"

enum { S3TC_BLOCK_SIZE = 4, S3TC_BLOCK_TEXELS = S3TC_BLOCK_SIZE * S3TC_BLOCK_SIZE };

/* The bytes of an image's blocks. */
size_t s3tc_size(GLenum format, int width, int height, int layers);

/* The image is FORMAT_BGRA8, and its rows of blocks lie `stride` bytes apart. */
void s3tc_decode(GLenum format, const uint8_t *blocks, size_t stride, const struct image *to);
/* Also replaces the texels with what the blocks decode to. */
void s3tc_encode(GLenum format, const struct image *texels, uint8_t *blocks, size_t stride);
