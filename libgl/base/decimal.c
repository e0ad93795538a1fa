#include "base/decimal.h"

/* Beyond this power of ten, any 19 digits are zero or infinite as a float. */
enum { MAX_EXPONENT = 100 };

struct scanner {
    const char *next, *end;
};

/* 0 past the end. */
static char peek(const struct scanner *scanner, size_t ahead)
{
    return ahead < (size_t)(scanner->end - scanner->next) ? scanner->next[ahead] : '\0';
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Appends digits to `value` while they fit, and returns how many did not. */
static int64_t scan_digits(struct scanner *scanner, uint64_t *value)
{
    int64_t dropped = 0;
    for (; is_digit(peek(scanner, 0)); scanner->next++) {
        if (*value < UINT64_MAX / 10 - 1)
            *value = *value * 10 + (*scanner->next - '0');
        else
            dropped++;
    }
    return dropped;
}

/* 0, with nothing read, unless an exponent with digits follows. */
static int64_t scan_exponent(struct scanner *scanner)
{
    char sign = peek(scanner, 1);
    size_t prefix = sign == '+' || sign == '-' ? 2 : 1;
    if ((peek(scanner, 0) | 32) != 'e' || !is_digit(peek(scanner, prefix)))
        return 0;
    scanner->next += prefix;
    uint64_t written = 0;
    scan_digits(scanner, &written);
    int64_t size = (int64_t)MIN(written, UINT32_MAX);
    return sign == '-' ? -size : size;
}

static double scale_by_ten(double value, int64_t exponent)
{
    double power = 1, square = 10;
    for (int64_t left = MIN(exponent < 0 ? -exponent : exponent, MAX_EXPONENT); left; left /= 2) {
        if (left % 2)
            power *= square;
        square *= square;
    }
    return exponent < 0 ? value / power : value * power;
}

struct decimal decimal_scan(const char *text, size_t length)
{
    struct scanner scanner = {text, text + length};
    uint64_t digits = 0;
    int64_t exponent = scan_digits(&scanner, &digits);
    const char *integer_end = scanner.next;
    if (peek(&scanner, 0) == '.' && peek(&scanner, 1) != '.') {
        const char *fraction = ++scanner.next;
        exponent += scan_digits(&scanner, &digits);
        exponent -= scanner.next - fraction;
    }
    exponent += scan_exponent(&scanner);
    return (struct decimal){scale_by_ten((double)digits, exponent), scanner.next - text,
                            scanner.next == integer_end};
}
