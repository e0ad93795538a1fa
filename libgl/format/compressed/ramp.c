#include "format/compressed/ramp.h"

enum { PALETTE_SIZE = 8, END_BITS = 16, INDEX_BITS = 3 };

static void make_palette(uint8_t first, uint8_t second, uint8_t palette[PALETTE_SIZE])
{
    palette[0] = first;
    palette[1] = second;
    palette[6] = 0;
    palette[7] = UINT8_MAX;
    unsigned steps = first > second ? 7 : 5;
    for (unsigned i = 1; i < steps; i++)
        palette[1 + i] = ((steps - i) * first + i * second) / steps;
}

void ramp_decode(const uint8_t *block, uint8_t *values, size_t stride)
{
    uint8_t palette[PALETTE_SIZE];
    uint64_t bits;

    memcpy(&bits, block, sizeof(bits));
    make_palette(block[0], block[1], palette);
    for (unsigned i = 0; i < COMPRESSED_BLOCK_TEXELS; i++)
        values[i * stride] = palette[(bits >> (END_BITS + INDEX_BITS * i)) % PALETTE_SIZE];
}

struct ramp_fit {
    uint64_t bits;
    unsigned squared_error;
};

static struct ramp_fit fit_values(const uint8_t *values, size_t stride, uint8_t first, uint8_t second)
{
    struct ramp_fit fit = {.bits = first | second << 8};
    uint8_t palette[PALETTE_SIZE];

    make_palette(first, second, palette);
    for (unsigned i = 0; i < COMPRESSED_BLOCK_TEXELS; i++) {
        /* The index rides in the low bits of the distance. */
        unsigned best = UINT32_MAX;
        for (unsigned index = 0; index < PALETTE_SIZE; index++) {
            int difference = values[i * stride] - palette[index];
            best = MIN(best, (unsigned)(difference * difference) << INDEX_BITS | index);
        }
        fit.bits |= (uint64_t)(best % PALETTE_SIZE) << (END_BITS + INDEX_BITS * i);
        fit.squared_error += best >> INDEX_BITS;
    }
    return fit;
}

void ramp_encode(const uint8_t *values, size_t stride, uint8_t *block)
{
    /* The palette of six values has 0 and 255 besides, so its ends need not span them. */
    uint8_t low = UINT8_MAX, high = 0, inner_low = UINT8_MAX, inner_high = 0;
    for (unsigned i = 0; i < COMPRESSED_BLOCK_TEXELS; i++) {
        uint8_t value = values[i * stride];
        low = MIN(low, value);
        high = MAX(high, value);
        inner_low = value != 0 ? MIN(inner_low, value) : inner_low;
        inner_high = value != UINT8_MAX ? MAX(inner_high, value) : inner_high;
    }

    struct ramp_fit best = fit_values(values, stride, high, low);
    if (best.squared_error && (low != inner_low || high != inner_high)) {
        const struct ramp_fit six = fit_values(values, stride, inner_low, inner_high);
        best = six.squared_error < best.squared_error ? six : best;
    }
    memcpy(block, &best.bits, sizeof(best.bits));
}
