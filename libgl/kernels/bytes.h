/* Arithmetic on colours of four 8-bit channels in a FORMAT_BGRA8 word. Results are rounded to nearest. */
#pragma once

#include "kernels/maths.h"

#define BYTES_ALPHA 0xff000000u
#define BYTES_RGB 0x00ffffffu

/* The channels widened to 16 bits: blue and red, then green and alpha. */
struct halves {
    ir_value even, odd;
};

struct halves bytes_split(struct ir_builder *b, ir_value bytes);
ir_value bytes_join(struct ir_builder *b, struct halves halves);
/* For halves of up to 255 * 255. */
struct halves halves_divide_by_255(struct ir_builder *b, struct halves halves);
struct halves halves_map(struct ir_builder *b, ir_binary operation, struct halves x, struct halves y);

ir_value bytes_multiply(struct ir_builder *b, ir_value x, ir_value y);
ir_value bytes_scale(struct ir_builder *b, ir_value bytes, struct ir_vector factors); /* which are clamped */
/* The bits of `mask` from x, and the others from y. */
ir_value bytes_merge(struct ir_builder *b, uint32_t mask, ir_value x, ir_value y);
ir_value bytes_from_floats(struct ir_builder *b, struct ir_vector color);

/* True if a pixel of the format is at most a word, with a byte for each channel. */
bool format_is_bytes(enum format format);
/* From a pixel of one such format, whose meaningful channels `base` tells, to one of another. */
ir_value bytes_reorder(struct ir_builder *b, ir_value word, enum format from, enum format_base base,
                       enum format to);
