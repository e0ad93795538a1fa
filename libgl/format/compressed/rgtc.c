/* ARB_texture_compression_rgtc: a ramp for each channel. Flipping the sign bit makes a signed one unsigned.
 */
#include "format/compressed/codec.h"
#include "format/compressed/ramp.h"

enum { RAMP_BYTES = 8, MAX_CHANNELS = 2 };

static uint8_t sign_bit(enum format format)
{
    return format_table[format].type == CHANNEL_SNORM ? 0x80 : 0;
}

static void decode_rgtc(enum format format, const uint8_t *block, void *texels)
{
    const size_t channels = format_table[format].bytes / RAMP_BYTES;
    const uint8_t sign = sign_bit(format);
    uint8_t *values = texels, ramp[RAMP_BYTES];

    for (size_t c = 0; c < channels; c++) {
        memcpy(ramp, block + c * RAMP_BYTES, RAMP_BYTES);
        /* An end of -128 counts as -127. */
        for (unsigned end = 0; sign && end < 2; end++)
            ramp[end] = MAX(ramp[end] ^ sign, 1);
        ramp_decode(ramp, values + c, channels);
    }
    for (size_t i = 0; sign && i < channels * COMPRESSED_BLOCK_TEXELS; i++)
        values[i] ^= sign;
}

static void encode_rgtc(enum format format, const void *texels, uint8_t *block)
{
    const size_t channels = format_table[format].bytes / RAMP_BYTES;
    const uint8_t sign = sign_bit(format);
    uint8_t values[MAX_CHANNELS * COMPRESSED_BLOCK_TEXELS];

    for (size_t i = 0; i < channels * COMPRESSED_BLOCK_TEXELS; i++)
        values[i] = MAX(((const uint8_t *)texels)[i] ^ sign, sign ? 1 : 0);
    for (size_t c = 0; c < channels; c++, block += RAMP_BYTES) {
        ramp_encode(values + c, channels, block);
        block[0] ^= sign;
        block[1] ^= sign;
    }
}

const struct block_codec rgtc_codec = {decode_rgtc, encode_rgtc};
