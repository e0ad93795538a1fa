/* The values of numbers. strtod() would depend on the application's locale. */
#include <math.h>

#include "glsl/glsl.h"
#include "glsl/token.h"

static unsigned digit_value(char c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    return (c | 32) >= 'a' && (c | 32) <= 'f' ? (c | 32) - 'a' + 10 : 16;
}

static bool read_integer(const char *text, char suffix, uint64_t *value)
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
    return text > digits && (suffix ? (*text | 32) == suffix && !text[1] : !*text);
}

bool literal_integer(const char *text, uint64_t *value)
{
    return read_integer(text, 0, value);
}

bool literal_unsigned(const char *text, uint64_t *value)
{
    return read_integer(text, 'u', value);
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

static double scale_by_ten(double value, int exponent)
{
    /* Beyond this, any 19 digits are zero or infinite as a float. */
    unsigned magnitude = MIN(exponent < 0 ? -exponent : exponent, 100);
    double power = 1, square = 10;
    for (; magnitude; magnitude /= 2) {
        if (magnitude % 2)
            power *= square;
        square *= square;
    }
    return exponent < 0 ? value / power : value * power;
}

/* Returns what follows the exponent, or NULL if it has no digits. */
static const char *add_exponent(const char *text, int *exponent)
{
    bool negative = *text == '-';
    text += *text == '-' || *text == '+';
    if (digit_value(*text) > 9)
        return NULL;
    int written = 0;
    for (; digit_value(*text) <= 9; text++)
        written = MIN(written * 10 + (*text - '0'), 100000000);
    *exponent += negative ? -written : written;
    return text;
}

bool literal_float(const char *text, float *value, bool *suffixed)
{
    uint64_t digits = 0;
    int exponent = 0;
    bool point = false;
    for (; digit_value(*text) <= 9 || (*text == '.' && !point); text++) {
        if (*text == '.') {
            point = true;
        } else if (digits < UINT64_MAX / 10 - 1) {
            digits = digits * 10 + digit_value(*text);
            exponent -= point;
        } else {
            exponent += !point;
        }
    }
    if ((*text | 32) == 'e')
        text = add_exponent(text + 1, &exponent);
    else if (!point)
        return false;
    if (!text)
        return false;

    double exact = scale_by_ten((double)digits, exponent);
    *value = exact < 0x1.ffffffp127 ? (float)exact : INFINITY;
    *suffixed = (*text | 32) == 'f';
    return !text[*suffixed];
}
