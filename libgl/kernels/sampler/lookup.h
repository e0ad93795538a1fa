/* What the parts of the sampler share while they build one lookup. */
#pragma once

#include "kernels/maths.h"
#include "kernels/sampler/sampler.h"

struct lookup {
    struct ir_builder *b;
    const struct sampler_key *key;
    struct ir_uniform uniforms;
    enum format format; /* of the texels, once any blocks are decoded */
    unsigned axes;      /* along which texels are filtered */
    bool fixed_point;   /* how texels and weights are held */
    unsigned parts;     /* a bit for each part of a texel that the result needs */

    ir_value coords[3];      /* on the face, for a cube map */
    ir_value slice;          /* the face, the layer or both; IR_NONE for neither */
    ir_value face;           /* a cube map's part of that */
    const ir_value *offsets; /* as in the request */
    ir_value reference;
    ir_value mask;
    ir_value outside; /* the lanes that ask for a single texel which does not exist */
};

#define LOOKUP_UNIFORM(lookup, member)            \
    ((struct ir_uniform){(lookup)->uniforms.bank, \
                         (lookup)->uniforms.offset + offsetof(struct sampler_uniforms, member)})
#define LOOKUP_LOAD(lookup, member) ir_load_uniform((lookup)->b, LOOKUP_UNIFORM(lookup, member))

/* How the coordinates change from one pixel to the next, along x and along y. */
struct gradients {
    ir_value along[2][3];
};

/* Chooses the face, and moves the coordinates and gradients onto it. */
void lookup_project_cube(struct lookup *lookup, struct gradients *gradients);

/* The longer and the shorter of a pixel's two gradients, for an anisotropic lookup. */
struct footprint {
    ir_value length; /* of the longer, in texels of the base level */
    ir_value major[2], minor[2];
};

/* The level of detail before any bias. */
ir_value lookup_isotropic_lod(const struct lookup *lookup, const struct gradients *gradients);
ir_value lookup_anisotropic_lod(const struct lookup *lookup, const struct gradients *gradients,
                                struct footprint *footprint);
ir_value lookup_clamp_to_levels(const struct lookup *lookup, ir_value lod);

/*
 * The one or two texels that a filter takes along an axis. The indices are inside the level, except that with
 * WRAP_NEXT_FACE they are one step beyond it in the lanes of `outside`.
 */
struct taps {
    ir_value index[2];
    ir_value outside[2]; /* where the border colour stands in; IR_NONE if it never does */
    ir_value weight;     /* of the second */
    ir_value seam; /* where the second is at index 0, apart from the first; IR_NONE if that is harmless */
};

struct taps lookup_nearest_tap(const struct lookup *lookup, unsigned axis, ir_value size);
struct taps lookup_linear_taps(const struct lookup *lookup, unsigned axis, ir_value size);

/*
 * Four floats, one for each stored channel. In fixed point the channels are bytes of a word, and there are
 * two parts, with its even and its odd bytes widened to 16 bits.
 */
struct texel {
    ir_value parts[4];
    ir_value word; /* that word, if it is at hand and has not been filtered; else IR_NONE */
};

/* Which byte of a fixed-point texel a channel is. */
unsigned texel_channel_byte(const struct lookup *lookup, unsigned channel);

/* Filters within one level, which may differ from lane to lane. */
struct texel lookup_level(const struct lookup *lookup, ir_value level, bool linear);
/* Averages several such along the footprint. */
struct texel lookup_anisotropic(const struct lookup *lookup, ir_value lod, const struct footprint *footprint);

/* A row of texels in memory. */
struct texel_row {
    ir_value start; /* the index of its first texel, block or word */
    ir_value y;
};

/* Either of `y` and `slice` may be IR_NONE. */
struct texel_row lookup_row(const struct lookup *lookup, ir_value level, ir_value y, ir_value slice);
/* True if two texels that lie side by side are best read together. */
bool lookup_fetches_pairs(const struct lookup *lookup);
/*
 * Reads texel `x`, or with `next` the one behind it in memory, in the lookup's format. The bits above a texel
 * in its last word mean nothing.
 */
void lookup_fetch(const struct lookup *lookup, struct texel_row row, ir_value x, bool next, ir_value *words);
/* The texel of a block that `number` names, counted row by row, as a word of the decoded format. */
ir_value block_decode_texel(struct ir_builder *b, enum format format, const ir_value *block, ir_value number);

/* The texel that `taps` lead to, with one tap for each axis. */
struct texel lookup_single(const struct lookup *lookup, ir_value level, const struct taps taps[3]);
ir_value lookup_level_size(const struct lookup *lookup, ir_value level, unsigned axis);

/* The corners of a bilinear filter with WRAP_NEXT_FACE. Bit 0 of a corner's number is x, and bit 1 is y. */
void lookup_across_faces(const struct lookup *lookup, ir_value level, const struct taps taps[2],
                         struct texel corners[4]);
/* For SAMPLE_GATHER, in floats. `channel` is a stored one. */
struct ir_vector lookup_gather(struct lookup *lookup, unsigned channel);
/* For SAMPLE_TEXEL and SAMPLE_SIZE. */
struct texel lookup_texel(struct lookup *lookup, const struct sample_request *request);
struct ir_vector lookup_size(const struct lookup *lookup, ir_value level);

/* `words` is a stored texel. The border colour replaces it in the lanes of `outside`, if there are any. */
struct texel texel_decode(const struct lookup *lookup, const ir_value *words, ir_value outside);
/* Applies the key's reduction. A weight of 0 gives `from` exactly, unless a float format holds an infinity or
 * NaN. */
struct texel texel_lerp(const struct lookup *lookup, struct texel from, struct texel to, ir_value weight);
struct texel texel_select(const struct lookup *lookup, ir_value mask, struct texel chosen,
                          struct texel other);

struct texel texel_zero(const struct lookup *lookup);
struct texel texel_add(const struct lookup *lookup, struct texel x, struct texel y);
/* `factor` is a float from 0 to 1. */
struct texel texel_scale(const struct lookup *lookup, struct texel texel, ir_value factor);

/* Carries a texel out of a branch or a loop. */
struct texel_variable {
    ir_variable parts[4];
};

struct texel_variable texel_variable_create(const struct lookup *lookup, struct texel first);
struct texel texel_get(const struct lookup *lookup, struct texel_variable variable);
void texel_set(const struct lookup *lookup, struct texel_variable variable, struct texel texel);

/* Fixed-point positions have 8 bits of fraction. */
enum { FRACTION_BITS = 8, FRACTION_ONE = 1 << FRACTION_BITS };
ir_value fixed_point_weight(struct ir_builder *b, ir_value position);
