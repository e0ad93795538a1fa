/* One channel of the four texels under a linear filter (OpenGL 4.6, section 8.14.2). */
#include "kernels/sampler/lookup.h"

/*
 * A linear filter may take any texel that it gives no weight, and may swap the two. So each is found on its
 * own, as the one that is nearest to its centre.
 */
static void find_neighbours(const struct lookup *lookup, unsigned axis, struct taps neighbours[2])
{
    struct ir_builder *b = lookup->b;
    struct sampler_key key = *lookup->key;
    struct lookup moved = *lookup;
    ir_value size = lookup_level_size(lookup, ir_int(b, 0), axis), extent = ir_i2f(b, size);
    ir_value scale = key.target == SAMPLER_RECTANGLE ? ir_float(b, 1) : extent;
    ir_value position = ir_fmul(b, lookup->coords[axis], scale);

    if (key.wrap[axis] == WRAP_CLAMP) {
        position = build_clamp(b, position, ir_float(b, 0), extent);
        key.wrap[axis] = WRAP_CLAMP_TO_BORDER;
    }
    ir_value first = ir_ffloor(b, ir_fsub(b, position, ir_float(b, 0.5f)));
    if (lookup->offsets[axis])
        first = ir_fadd(b, first, ir_i2f(b, lookup->offsets[axis]));
    moved.key = &key;
    for (unsigned i = 0; i < 2; i++) {
        moved.coords[axis] =
            ir_fmul(b, ir_fadd(b, first, ir_float(b, (float)i + 0.5f)), build_reciprocal(b, scale));
        neighbours[i] = lookup_nearest_tap(&moved, axis, size);
    }
}

static void fetch_within_face(const struct lookup *lookup, struct texel corners[4])
{
    struct taps neighbours[2][2];

    for (unsigned axis = 0; axis < 2; axis++)
        find_neighbours(lookup, axis, neighbours[axis]);
    for (unsigned i = 0; i < 4; i++)
        corners[i] = lookup_single(lookup, ir_int(lookup->b, 0),
                                   (struct taps[3]){neighbours[0][i & 1], neighbours[1][i >> 1]});
}

struct ir_vector lookup_gather(struct lookup *lookup, unsigned channel)
{
    ir_value level = ir_int(lookup->b, 0);
    struct texel corners[4];

    lookup->parts = BIT(channel);
    if (lookup->key->wrap[0] == WRAP_NEXT_FACE) {
        ir_value size = lookup_level_size(lookup, level, 0);
        const struct taps taps[2] = {lookup_linear_taps(lookup, 0, size),
                                     lookup_linear_taps(lookup, 1, size)};
        lookup_across_faces(lookup, level, taps, corners);
    } else {
        fetch_within_face(lookup, corners);
    }
    return (struct ir_vector){{corners[2].parts[channel], corners[3].parts[channel],
                               corners[1].parts[channel], corners[0].parts[channel]}};
}
