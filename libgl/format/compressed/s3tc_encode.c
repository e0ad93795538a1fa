/* Encoding S3TC blocks. The ends start at the extremes of the main axis, and least squares refine them. */
#include <math.h>

#include "format/compressed/ramp.h"
#include "format/compressed/s3tc.h"

struct color_block {
    enum format format;
    const struct s3tc_texel *texels;
    unsigned visible; /* a bit for each texel that is not cut out */
};

struct fit {
    struct s3tc_colors colors;
    unsigned error;
};

static uint16_t quantize(const float color[3])
{
    static const uint8_t maxima[3] = {31, 63, 31}, shifts[3] = {0, 5, 11};
    unsigned end = 0;
    for (unsigned c = 0; c < 3; c++)
        end |= (unsigned)rintf(CLAMP(color[c], 0, UINT8_MAX) * maxima[c] / UINT8_MAX) << shifts[c];
    return end;
}

static unsigned squared_distance(struct s3tc_texel a, struct s3tc_texel b)
{
    unsigned sum = 0;
    for (unsigned c = 0; c < 3; c++)
        sum += (a.color[c] - b.color[c]) * (a.color[c] - b.color[c]);
    return sum;
}

static struct fit fit_indices(const struct color_block *block, float ends[2][3])
{
    bool has_holes = block->visible != UINT16_MAX;
    uint16_t a = quantize(ends[0]), b = quantize(ends[1]);
    struct fit fit = {.colors.ends = {has_holes ? MIN(a, b) : MAX(a, b), has_holes ? MAX(a, b) : MIN(a, b)}};
    struct s3tc_texel palette[4];
    s3tc_color_palette(block->format, fit.colors.ends, palette);

    unsigned choices = has_holes || a == b ? 3 : 4;
    for (unsigned i = 0; i < COMPRESSED_BLOCK_TEXELS; i++) {
        /* The index rides in the low bits of the distance. */
        unsigned best = block->visible & BIT(i) ? UINT32_MAX : 3;
        for (unsigned index = 0; (block->visible & BIT(i)) && index < choices; index++) {
            unsigned candidate = squared_distance(block->texels[i], palette[index]) << 2 | index;
            best = MIN(best, candidate);
        }
        fit.colors.indices |= (best & 3) << 2 * i;
        fit.error += best >> 2;
    }
    return fit;
}

/* The covariance matrix's column with the largest variance, which is one step of the power iteration. */
static void find_axis(const struct color_block *block, int axis[3])
{
    int sums[3] = {0}, products[3][3] = {0}, count = __builtin_popcount(block->visible);
    FOR_EACH_BIT(i, block->visible) {
        const uint8_t *color = block->texels[i].color;
        for (unsigned c = 0; c < 3; c++) {
            sums[c] += color[c];
            for (unsigned d = 0; d < 3; d++)
                products[c][d] += color[c] * color[d];
        }
    }
    unsigned widest = 0;
    for (unsigned c = 0; c < 3; c++) {
        for (unsigned d = 0; d < 3; d++)
            products[c][d] = count * products[c][d] - sums[c] * sums[d];
        if (products[c][c] > products[widest][widest])
            widest = c;
    }
    memcpy(axis, products[widest], sizeof(products[widest]));
}

static void find_extremes(const struct color_block *block, float ends[2][3])
{
    int axis[3];
    find_axis(block, axis);
    int64_t reach[2] = {INT64_MIN, INT64_MIN};
    FOR_EACH_BIT(i, block->visible) {
        const uint8_t *color = block->texels[i].color;
        int64_t along =
            (int64_t)color[0] * axis[0] + (int64_t)color[1] * axis[1] + (int64_t)color[2] * axis[2];
        for (unsigned end = 0; end < 2; end++, along = -along) {
            if (along <= reach[end])
                continue;
            reach[end] = along;
            for (unsigned c = 0; c < 3; c++)
                ends[end][c] = color[c];
        }
    }
}

/* The ends that suit these indices best, in a block of four colours. False if the indices are all equal. */
static bool solve_ends(const struct color_block *block, uint32_t indices, float ends[2][3])
{
    static const uint8_t thirds_of_first[4] = {3, 0, 2, 1};
    int aa = 0, ab = 0, bb = 0, ax[3] = {0}, bx[3] = {0};
    for (unsigned i = 0; i < COMPRESSED_BLOCK_TEXELS; i++) {
        int a = thirds_of_first[indices >> 2 * i & 3], b = 3 - a;
        aa += a * a;
        ab += a * b;
        bb += b * b;
        for (unsigned c = 0; c < 3; c++) {
            ax[c] += a * block->texels[i].color[c];
            bx[c] += b * block->texels[i].color[c];
        }
    }
    int determinant = aa * bb - ab * ab;
    for (unsigned c = 0; determinant && c < 3; c++) {
        ends[0][c] = (float)(3 * (ax[c] * bb - bx[c] * ab)) / (float)determinant;
        ends[1][c] = (float)(3 * (bx[c] * aa - ax[c] * ab)) / (float)determinant;
    }
    return determinant;
}

static struct s3tc_colors encode_colors(enum format format, const struct s3tc_texel *texels)
{
    struct color_block block = {format, texels, 0};
    for (unsigned i = 0; i < COMPRESSED_BLOCK_TEXELS; i++)
        block.visible |= format != FORMAT_DXT1_CUTOUT || texels[i].alpha > INT8_MAX ? BIT(i) : 0;

    float ends[2][3] = {0};
    find_extremes(&block, ends);
    struct fit first = fit_indices(&block, ends);
    if (!first.error || block.visible != UINT16_MAX || !solve_ends(&block, first.colors.indices, ends))
        return first.colors;
    struct fit refined = fit_indices(&block, ends);
    return refined.error < first.error ? refined.colors : first.colors;
}

static uint64_t encode_dxt3_alphas(const struct s3tc_texel *texels)
{
    uint64_t bits = 0;
    for (unsigned i = 0; i < COMPRESSED_BLOCK_TEXELS; i++)
        bits |= (uint64_t)((texels[i].alpha + 8) / 17) << 4 * i;
    return bits;
}

void s3tc_encode_block(enum format format, const void *texels, uint8_t *block)
{
    if (format == FORMAT_DXT3)
        memcpy(block, &(uint64_t){encode_dxt3_alphas(texels)}, sizeof(uint64_t));
    else if (format == FORMAT_DXT5)
        ramp_encode((const uint8_t *)texels + offsetof(struct s3tc_texel, alpha), sizeof(struct s3tc_texel),
                    block);
    block += s3tc_has_alpha_block(format) ? sizeof(uint64_t) : 0;

    struct s3tc_colors colors = encode_colors(format, texels);
    memcpy(block, &colors, sizeof(colors));
}
