/* This file finds the values of literal numbers. */
#include <math.h>

#include "base/decimal.h"
#include "glsl/glsl.h"
#include "glsl/token.h"

static unsigned digit_value(char c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    return (c | 32) >= 'a' && (c | 32) <= 'f' ? (c | 32) - 'a' + 10 : 16;
}

const struct glsl_type *literal_integer(const char *text, uint64_t *value)
{
    unsigned radix = text[0] == '0' ? 8 : 10;
    if (text[0] == '0' && (text[1] | 32) == 'x') {
        radix = 16;
        text += 2;
    }
    const char *digits = text;
    for (*value = 0; digit_value(*text) < radix; text++)
        if (__builtin_mul_overflow(*value, radix, value) ||
            __builtin_add_overflow(*value, digit_value(*text), value))
            *value = UINT64_MAX;
    static const struct {
        char text[3];
        uint8_t base;
    } suffixes[] = {{"", GLSL_INT},    {"u", GLSL_UINT},    {"U", GLSL_UINT},   {"l", GLSL_INT64},
                    {"L", GLSL_INT64}, {"ul", GLSL_UINT64}, {"UL", GLSL_UINT64}};
    for (size_t i = 0; i < ARRAY_SIZE(suffixes) && text > digits; i++)
        if (strcmp(text, suffixes[i].text) == 0)
            return type_basic(suffixes[i].base, 1, 1);
    return NULL;
}

uint32_t glsl_read_subscript(const char **name)
{
    const char *text = *name;
    size_t digits = *text == '[' ? strspn(text + 1, "0123456789") : 0;
    if (!digits || digits > 9 || text[1 + digits] != ']' || (text[1] == '0' && digits > 1))
        return UINT32_MAX;
    uint32_t value = 0;
    for (size_t i = 1; i <= digits; i++)
        value = value * 10 + digit_value(text[i]);
    *name += digits + 2;
    return value;
}

bool literal_float(const char *text, float *value, bool *suffixed)
{
    struct decimal number = decimal_scan(text, strlen(text));
    *value = number.value < 0x1.ffffffp127 ? (float)number.value : INFINITY;
    *suffixed = (text[number.length] | 32) == 'f';
    return !number.integer && !text[number.length + *suffixed];
}

bool literal_double(const char *text, double *value)
{
    struct decimal number = decimal_scan(text, strlen(text));
    const char *suffix = text + number.length;
    if (number.integer || (strcmp(suffix, "lf") != 0 && strcmp(suffix, "LF") != 0))
        return false;
    *value = decimal_to_double(text, number.length);
    return true;
}
