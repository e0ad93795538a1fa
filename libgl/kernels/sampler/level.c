/* Filtering within one level. */
#include "kernels/abi.h"
#include "kernels/sampler/lookup.h"

/* A trilinear filter reads two texels from each of four rows. Bit 0 of a row's number is y; bit 1 is z. */
enum { MAX_ROWS = 4 };

struct row {
    struct texel_row place;
    ir_value outside; /* or IR_NONE */
    ir_value words[2][MAX_PIXEL_WORDS];
};

static unsigned texel_words(const struct lookup *lookup)
{
    return format_words(lookup->format);
}

static ir_value either(struct ir_builder *b, ir_value x, ir_value y)
{
    return x && y ? ir_mor(b, x, y) : x ? x : y;
}

static void find_row(const struct lookup *lookup, ir_value level, const struct taps taps[3], unsigned number,
                     struct row *row)
{
    unsigned y = number & 1, z = number >> 1;
    row->outside = either(lookup->b, taps[1].outside[y], taps[2].outside[z]);
    /* The layers of a 1D array are rows. */
    row->place = lookup->axes == 1 ? lookup_row(lookup, level, lookup->slice, IR_NONE)
                                   : lookup_row(lookup, level, taps[1].index[y],
                                                lookup->slice ? lookup->slice : taps[2].index[z]);
}

/*
 * With `adjacent`, the second texel of a row is taken from right behind the first, in the same wide load.
 * Past an edge, that is some other texel or the storage's padding, with a weight of 0.
 */
static void fetch_rows(const struct lookup *lookup, const struct taps *x, bool adjacent, struct row *rows,
                       unsigned row_count)
{
    for (struct row *row = rows; row < rows + row_count; row++) {
        lookup_fetch(lookup, row->place, x->index[0], false, row->words[0]);
        lookup_fetch(lookup, row->place, x->index[!adjacent], adjacent, row->words[1]);
    }
}

/* Few blocks touch the seam, and the others can use wide loads. */
static void fetch_around_seam(const struct lookup *lookup, const struct taps *x, struct row *rows,
                              unsigned row_count)
{
    struct ir_builder *b = lookup->b;
    unsigned words = texel_words(lookup), count = row_count * 2 * words;
    ir_value *results[MAX_ROWS * 2 * MAX_PIXEL_WORDS];
    ir_variable variables[ARRAY_SIZE(results)];
    for (unsigned i = 0; i < count; i++) {
        results[i] = &rows[i / words / 2].words[i / words % 2][i % words];
        variables[i] = ir_variable_create(b, ir_int(b, 0));
    }

    ir_if_any(b, ir_mand(b, x->seam, lookup->mask));
    for (int adjacent = 0; adjacent < 2; adjacent++) {
        if (adjacent)
            ir_else(b);
        fetch_rows(lookup, x, adjacent, rows, row_count);
        for (unsigned i = 0; i < count; i++)
            ir_set(b, variables[i], *results[i]);
    }
    ir_end_if(b);

    for (unsigned i = 0; i < count; i++)
        *results[i] = ir_get(b, variables[i]);
}

static void fetch_pairs(const struct lookup *lookup, const struct taps *x, struct row *rows,
                        unsigned row_count)
{
    bool adjacent = lookup_fetches_pairs(lookup);
    if (adjacent && x->seam)
        fetch_around_seam(lookup, x, rows, row_count);
    else
        fetch_rows(lookup, x, adjacent, rows, row_count);
    if (!adjacent || x->seam || format_table[lookup->key->format].type != CHANNEL_FLOAT)
        return;

    /* What lies past the edge may be infinite, and a weight of 0 does not remove that. */
    ir_value at_edge = ir_ieq(lookup->b, x->index[0], x->index[1]);
    for (struct row *row = rows; row < rows + row_count; row++) {
        for (unsigned i = 0; i < texel_words(lookup); i++)
            row->words[1][i] = ir_select(lookup->b, at_edge, row->words[0][i], row->words[1][i]);
    }
}

static struct texel decode_tap(const struct lookup *lookup, const struct row *row, const struct taps *x,
                               unsigned tap)
{
    return texel_decode(lookup, row->words[tap], either(lookup->b, row->outside, x->outside[tap]));
}

struct texel lookup_single(const struct lookup *lookup, ir_value level, const struct taps taps[3])
{
    struct row row = {0};
    find_row(lookup, level, taps, 0, &row);
    lookup_fetch(lookup, row.place, taps[0].index[0], false, row.words[0]);
    return decode_tap(lookup, &row, &taps[0], 0);
}

/* An offset counts texels of the level that is read, and applies before wrapping. */
static struct taps find_taps(const struct lookup *lookup, ir_value level, unsigned axis, bool linear)
{
    struct ir_builder *b = lookup->b;
    struct lookup moved = *lookup;
    ir_value size = lookup_level_size(lookup, level, axis);
    if (lookup->offsets[axis]) {
        ir_value distance = ir_i2f(b, lookup->offsets[axis]);
        if (lookup->key->target != SAMPLER_RECTANGLE)
            distance = ir_fdiv(b, distance, ir_i2f(b, size));
        moved.coords[axis] = ir_fadd(b, lookup->coords[axis], distance);
    }
    return (linear ? lookup_linear_taps : lookup_nearest_tap)(&moved, axis, size);
}

static struct texel filter_linearly(const struct lookup *lookup, ir_value level, const struct taps taps[3])
{
    struct row rows[MAX_ROWS] = {0};
    struct texel texels[MAX_ROWS] = {0};
    unsigned row_count = BIT(lookup->axes) / 2;

    for (unsigned row = 0; row < row_count; row++)
        find_row(lookup, level, taps, row, &rows[row]);
    fetch_pairs(lookup, &taps[0], rows, row_count);
    for (unsigned row = 0; row < row_count; row++) {
        struct texel left = decode_tap(lookup, &rows[row], &taps[0], 0);
        texels[row] = texel_lerp(lookup, left, decode_tap(lookup, &rows[row], &taps[0], 1), taps[0].weight);
    }
    for (unsigned axis = 1; axis < lookup->axes; axis++) {
        for (unsigned i = 0; i < row_count >> axis; i++)
            texels[i] = texel_lerp(lookup, texels[2 * i], texels[2 * i + 1], taps[axis].weight);
    }
    return texels[0];
}

/* Most blocks stay inside one face. Both branches give the same bits to a lane that does. */
static struct texel filter_seamlessly(const struct lookup *lookup, ir_value level, struct taps taps[3])
{
    struct ir_builder *b = lookup->b;
    struct texel_variable result = texel_variable_create(lookup, texel_zero(lookup));
    struct texel corners[4];

    ir_if_any(b, ir_mor(b, ir_mor(b, taps[0].outside[0], taps[0].outside[1]),
                        ir_mor(b, taps[1].outside[0], taps[1].outside[1])));
    lookup_across_faces(lookup, level, taps, corners);
    struct texel lower = texel_lerp(lookup, corners[0], corners[1], taps[0].weight);
    struct texel upper = texel_lerp(lookup, corners[2], corners[3], taps[0].weight);
    texel_set(lookup, result, texel_lerp(lookup, lower, upper, taps[1].weight));

    ir_else(b);
    for (unsigned axis = 0; axis < 2; axis++)
        taps[axis].outside[0] = taps[axis].outside[1] = IR_NONE;
    texel_set(lookup, result, filter_linearly(lookup, level, taps));
    ir_end_if(b);
    return texel_get(lookup, result);
}

struct texel lookup_level(const struct lookup *lookup, ir_value level, bool linear)
{
    struct taps taps[3] = {0};
    for (unsigned axis = 0; axis < lookup->axes; axis++)
        taps[axis] = find_taps(lookup, level, axis, linear);
    if (!linear)
        return lookup_single(lookup, level, taps);
    return lookup->key->wrap[0] == WRAP_NEXT_FACE ? filter_seamlessly(lookup, level, taps)
                                                  : filter_linearly(lookup, level, taps);
}
