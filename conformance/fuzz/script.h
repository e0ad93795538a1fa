/*
 * The input of the `calls` target is text, with a call on each line: a name without its "gl", then a number
 * for each parameter. The number of a pointer chooses what it points to (client.h).
 *
 *     TexImage2D 0xde1 0 0x1908 3 5 0 0x1908 0x1401 1
 */
#pragma once

#include "fuzz/target.h"

enum { MAX_PARAMETERS = 15, MAX_CALLS = 160 };

struct enum_group {
    const GLenum *values;
    unsigned count;
};

struct command {
    const char *name;
    void (*play)(const double *numbers);
    const char *kinds; /* for each parameter: (e)num, (b)it field, (i)nteger, (n)ame, (f)loat or (p)ointer */
    uint16_t groups[MAX_PARAMETERS]; /* the enums that suit each parameter, in enum_groups[] */
};

/* From generate.py. The commands are sorted by name; group 0 has every enum that the driver mentions. */
extern const struct command commands[];
extern const unsigned command_count;
extern const struct enum_group enum_groups[];

struct call {
    const struct command *command;
    double numbers[MAX_PARAMETERS];
};

struct script {
    unsigned count;
    struct call calls[MAX_CALLS];
};

/* Lines that name no command are left out, and missing numbers are zero. */
void script_parse(struct script *script, const uint8_t *text, size_t size);
/* Writes the calls that fit, and returns the length. */
size_t script_print(const struct script *script, uint8_t *text, size_t max_size);
