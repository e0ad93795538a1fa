#include "support.h"

#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>

static int failure_status = EXIT_FAILURE;

void set_failure_status(int status)
{
    failure_status = status;
}

#define SAY_ARGUMENTS(format)                \
    do {                                     \
        va_list arguments;                   \
        va_start(arguments, format);         \
        fflush(stdout);                      \
        fputs("tessera: ", stderr);          \
        vfprintf(stderr, format, arguments); \
        fputc('\n', stderr);                 \
        va_end(arguments);                   \
    } while (0)

void say(const char *format, ...)
{
    SAY_ARGUMENTS(format);
}

void fail(const char *format, ...)
{
    SAY_ARGUMENTS(format);
    exit(failure_status);
}

void fail_usage(const char *format, ...)
{
    SAY_ARGUMENTS(format);
    fputs("Try 'tessera --help'.\n", stderr);
    exit(STATUS_USAGE);
}

void fail_option(int code, char **argv)
{
    const char *option = optopt && code != ':' ? text("-%c", optopt) : argv[optind - 1];
    if (code == ':')
        fail_usage("%s needs a value", option);
    fail_usage("unknown option %s", option);
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(MAX(count, 1), size);
    if (!memory)
        fail("out of memory");
    return memory;
}

const char *text(const char *format, ...)
{
    static struct kept_text {
        struct kept_text *next;
        char *characters;
    } * all;

    struct kept_text *kept = allocate(1, sizeof(*kept));
    kept->next = all;
    all = kept;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&kept->characters, format, arguments);
    va_end(arguments);
    if (length < 0)
        fail("out of memory");
    return kept->characters;
}

size_t utf8_length(const char *text)
{
    const uint8_t *bytes = (const uint8_t *)text;
    size_t length = bytes[0] < 0x80   ? 1
                    : bytes[0] < 0xc2 ? 0
                    : bytes[0] < 0xe0 ? 2
                    : bytes[0] < 0xf0 ? 3
                    : bytes[0] < 0xf5 ? 4
                                      : 0;
    /* The second byte's range rules out overlong forms, surrogates, and what lies past U+10FFFF. */
    uint8_t low = bytes[0] == 0xe0 ? 0xa0 : bytes[0] == 0xf0 ? 0x90 : 0x80;
    uint8_t high = bytes[0] == 0xed ? 0x9f : bytes[0] == 0xf4 ? 0x8f : 0xbf;
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xbf) {
        if (bytes[i] < low || bytes[i] > high)
            return 0;
    }
    return length;
}

double parse_number(const char *option, const char *value, double limit)
{
    char *end;
    double number = strtod(value, &end);
    if (end == value || *end || !(number >= 0 && number <= limit))
        fail_usage("%s takes a number from 0 to %g, not '%s'", option, limit, value);
    return number;
}
