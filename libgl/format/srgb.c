/* The sRGB transfer function (EXT_texture_sRGB, section 3.8.x), by tables that are made on first use. */
#include <pthread.h>

#include "base/maths.h"
#include "format/convert.h"

/* A bucket of linear values is narrower than any code's range, so it meets at most two codes. */
enum { CODES = 256, BUCKETS = 4096 };

static struct {
    float linear[CODES];
    float next_code_from[CODES];
    uint8_t first_code[BUCKETS + 1];
} tables;

static pthread_once_t tables_once = PTHREAD_ONCE_INIT;

static float linear_of_code(double code)
{
    double encoded = code / (CODES - 1);
    return (float)(encoded <= 0.04045 ? encoded / 12.92 : maths_pow((encoded + 0.055) / 1.055, 2.4));
}

static void make_tables(void)
{
    for (unsigned code = 0; code < CODES; code++) {
        tables.linear[code] = linear_of_code(code);
        tables.next_code_from[code] = linear_of_code(code + 0.5);
    }
    unsigned code = 0;
    for (unsigned bucket = 0; bucket <= BUCKETS; bucket++) {
        code += (float)bucket / BUCKETS >= tables.next_code_from[code];
        tables.first_code[bucket] = code;
    }
}

void rgba_from_srgb(float (*rgba)[4], size_t count)
{
    pthread_once(&tables_once, make_tables);
    for (size_t i = 0; i < count; i++) {
        for (unsigned c = 0; c < 3; c++)
            rgba[i][c] = tables.linear[(unsigned)(CLAMP(rgba[i][c], 0.0f, 1.0f) * (2 * (CODES - 1)) + 1) / 2];
    }
}

void rgba_to_srgb(float (*rgba)[4], size_t count)
{
    pthread_once(&tables_once, make_tables);
    for (size_t i = 0; i < count; i++) {
        for (unsigned c = 0; c < 3; c++) {
            float linear = CLAMP(rgba[i][c], 0.0f, 1.0f);
            unsigned code = tables.first_code[(unsigned)(linear * BUCKETS)];
            rgba[i][c] = (float)(code + (linear >= tables.next_code_from[code])) / (CODES - 1);
        }
    }
}
