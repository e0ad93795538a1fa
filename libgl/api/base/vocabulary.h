/* The commands and enums that exist in a context. gl.xml decides, with api/commands/lenient.txt. */
#pragma once

#include "api/base/gl.h"

enum { MAX_COMMANDS = 2048, ENUM_LIMIT = 0x10000 };

struct vocabulary {
    bool commands[MAX_COMMANDS];     /* by enum command */
    uint64_t enums[ENUM_LIMIT / 64]; /* a bit for each value */
};

/* `vocabulary` starts out zeroed. */
void vocabulary_fill(struct vocabulary *vocabulary, const struct offer *offer);

static inline bool vocabulary_has_enum(const struct vocabulary *vocabulary, GLenum value)
{
    return value < ENUM_LIMIT && vocabulary->enums[value / 64] >> value % 64 & 1;
}

/* The generated table: what a feature brings to some profiles. Its words follow those of the run before it.
 */
struct vocabulary_run {
    uint16_t feature; /* enum feature */
    uint8_t profiles; /* a bit for each enum profile */
    bool of_commands; /* or else of enums */
    uint16_t count;   /* 0 ends the table */
};

extern const struct vocabulary_run vocabulary_runs[];
extern const uint16_t vocabulary_words[];
