#include "base/crc32.h"

#define SHIFT_BIT(crc) ((crc) >> 1 ^ ((crc)&1) * 0xEDB88320u)
#define SHIFT_NIBBLE(crc) SHIFT_BIT(SHIFT_BIT(SHIFT_BIT(SHIFT_BIT(crc))))
#define FOUR_ROWS(n) SHIFT_NIBBLE(n), SHIFT_NIBBLE((n) + 1), SHIFT_NIBBLE((n) + 2), SHIFT_NIBBLE((n) + 3)

uint32_t crc32_of(const void *data, size_t size)
{
    static const uint32_t nibbles[16] = {FOUR_ROWS(0u), FOUR_ROWS(4u), FOUR_ROWS(8u), FOUR_ROWS(12u)};
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        crc ^= ((const uint8_t *)data)[i];
        crc = crc >> 4 ^ nibbles[crc & 15];
        crc = crc >> 4 ^ nibbles[crc & 15];
    }
    return ~crc;
}
