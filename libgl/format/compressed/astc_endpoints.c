/* ASTC's endpoint modes of low dynamic range (section C.2.14). */
#include "format/compressed/astc.h"

enum endpoint_mode {
    ENDPOINTS_L = 0,
    ENDPOINTS_L_STEP = 1,
    ENDPOINTS_LA = 4,
    ENDPOINTS_LA_STEP = 5,
    ENDPOINTS_RGB_SCALE = 6,
    ENDPOINTS_RGB = 8,
    ENDPOINTS_RGB_STEP = 9,
    ENDPOINTS_RGB_SCALE_A = 10,
    ENDPOINTS_RGBA = 12,
    ENDPOINTS_RGBA_STEP = 13,
};

/* Each pair of values becomes one channel of both ends. With `stepped`, it is a base and a signed step. */
static void read_pairs(const uint8_t *values, unsigned count, bool stepped, int (*pairs)[2])
{
    for (unsigned i = 0; i < count; i++, values += 2) {
        const int step = (values[1] >> 1 & 0x1f) - (values[1] >> 1 & 0x20);
        pairs[i][0] = stepped ? values[0] >> 1 | (values[1] & 0x80) : values[0];
        pairs[i][1] = stepped ? pairs[i][0] + step : values[1];
    }
}

static void spread_luminance(int pairs[4][2])
{
    memcpy(pairs[3], pairs[1], sizeof(pairs[3]));
    memcpy(pairs[2], pairs[0], sizeof(pairs[2]));
    memcpy(pairs[1], pairs[0], sizeof(pairs[1]));
}

/* Ends that get darker are stored in the other order, with red and green drawn halfway to blue. */
static void contract_blue(int pairs[4][2])
{
    if (pairs[0][1] + pairs[1][1] + pairs[2][1] >= pairs[0][0] + pairs[1][0] + pairs[2][0])
        return;
    for (unsigned c = 0; c < 4; c++) {
        const int first = pairs[c][0], second = pairs[c][1];
        pairs[c][0] = c < 2 ? (second + pairs[2][1]) >> 1 : second;
        pairs[c][1] = c < 2 ? (first + pairs[2][0]) >> 1 : first;
    }
}

bool astc_decode_endpoints(unsigned mode, const uint8_t *values, uint8_t ends[2][4])
{
    int pairs[4][2] = {[1] = {UINT8_MAX, UINT8_MAX}, [3] = {UINT8_MAX, UINT8_MAX}};

    switch (mode) {
    case ENDPOINTS_L_STEP:
        pairs[0][0] = values[0] >> 2 | (values[1] & 0xc0);
        pairs[0][1] = pairs[0][0] + (values[1] & 0x3f);
        spread_luminance(pairs);
        break;
    case ENDPOINTS_L:
    case ENDPOINTS_LA:
    case ENDPOINTS_LA_STEP:
        read_pairs(values, astc_endpoint_values(mode) / 2, mode == ENDPOINTS_LA_STEP, pairs);
        spread_luminance(pairs);
        break;
    case ENDPOINTS_RGB_SCALE:
    case ENDPOINTS_RGB_SCALE_A:
        for (unsigned c = 0; c < 3; c++) {
            pairs[c][0] = values[c] * values[3] >> 8;
            pairs[c][1] = values[c];
        }
        read_pairs(values + 4, mode == ENDPOINTS_RGB_SCALE_A, false, pairs + 3);
        break;
    case ENDPOINTS_RGB:
    case ENDPOINTS_RGB_STEP:
    case ENDPOINTS_RGBA:
    case ENDPOINTS_RGBA_STEP:
        read_pairs(values, astc_endpoint_values(mode) / 2, mode % 2, pairs);
        contract_blue(pairs);
        break;
    default:
        return false;
    }
    for (unsigned i = 0; i < 2 * 4; i++)
        ends[i / 4][i % 4] = CLAMP(pairs[i % 4][i / 4], 0, UINT8_MAX);
    return true;
}
