#include "base/decimal.h"

#include <float.h>
#include <math.h>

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

/* No point halfway between two doubles has more digits than these, so later ones only break a tie. */
enum { MAX_DIGITS = 768, LEAST_POWER = -324, LIMB_COUNT = 128 };

struct big_integer {
    uint32_t limbs[LIMB_COUNT]; /* the lowest first */
    unsigned count;
    bool inexact; /* The true value has a fraction. */
};

static void multiply_and_add(struct big_integer *n, uint32_t factor, uint64_t carry)
{
    for (unsigned i = 0; i < n->count; i++, carry >>= 32)
        n->limbs[i] = carry += (uint64_t)n->limbs[i] * factor;
    if (carry)
        n->limbs[n->count++] = carry;
}

static void divide(struct big_integer *n, uint32_t divisor)
{
    uint64_t rest = 0;
    for (unsigned i = n->count; i-- > 0; rest %= divisor) {
        rest = rest << 32 | n->limbs[i];
        n->limbs[i] = rest / divisor;
    }
    n->inexact |= rest != 0;
    n->count -= !n->limbs[n->count - 1];
}

static bool bit_at(const struct big_integer *n, int index)
{
    return index >= 0 && index < 32 * (int)n->count && n->limbs[index / 32] >> index % 32 & 1;
}

/* Rounds n times 2^power, where n is not zero. */
static double round_to_double(const struct big_integer *n, int power)
{
    int length = 32 * (int)n->count - __builtin_clz(n->limbs[n->count - 1]);
    int last = MAX(length - DBL_MANT_DIG, DBL_MIN_EXP - DBL_MANT_DIG - power);
    uint64_t kept = 0;
    for (int i = length - 1; i >= last; i--)
        kept = kept << 1 | bit_at(n, i);
    bool above_tie = n->inexact;
    for (int i = last - 2; i >= 0 && !above_tie; i--)
        above_tie = bit_at(n, i);
    kept += bit_at(n, last - 1) && (above_tie || kept & 1);
    return last + power > DBL_MAX_EXP - DBL_MANT_DIG ? INFINITY : (double)kept * ldexp(1, last + power);
}

double decimal_to_double(const char *text, size_t length)
{
    static const uint32_t powers_of_ten[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    enum { STEP = ARRAY_SIZE(powers_of_ten) - 1 };
    struct scanner scanner = {text, text + length};
    struct big_integer n = {0};
    int64_t exponent = 0, digits = 0;
    for (bool fraction = false; is_digit(peek(&scanner, 0)) || peek(&scanner, 0) == '.'; scanner.next++) {
        if (*scanner.next == '.') {
            fraction = true;
        } else if (digits < MAX_DIGITS) {
            multiply_and_add(&n, 10, *scanner.next - '0');
            digits += n.count > 0;
            exponent -= fraction;
        } else {
            n.inexact |= *scanner.next != '0';
            exponent += !fraction;
        }
    }
    exponent += scan_exponent(&scanner);
    if (!digits || digits + exponent < LEAST_POWER)
        return 0;
    if (digits + exponent > DBL_MAX_10_EXP + 1)
        return INFINITY;

    /* A division by ten takes under four bits, and more must be left than a double has. */
    unsigned added = exponent < 0 ? MAX(-exponent - digits, 0) / 8 + 4 : 0;
    memmove(n.limbs + added, n.limbs, n.count * sizeof(*n.limbs));
    memset(n.limbs, 0, added * sizeof(*n.limbs));
    n.count += added;
    for (int64_t left = exponent; left > 0; left -= STEP)
        multiply_and_add(&n, powers_of_ten[MIN(left, STEP)], 0);
    for (int64_t left = -exponent; left > 0; left -= STEP)
        divide(&n, powers_of_ten[MIN(left, STEP)]);
    return round_to_double(&n, -32 * (int)added);
}
