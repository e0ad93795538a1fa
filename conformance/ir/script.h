/* A random program as a list of builder calls, which can be built or else interpreted with no pass at all. */
#pragma once

#include "harness.h"

enum {
    SCRIPT_STEPS = 16384,
    SCRIPT_PLANES = 24,
    SCRIPT_WORDS = 128, /* in a bank, in a record after its pointers, and behind each of these */
    SCRIPT_MEMORY = 4096,
    SCRIPT_ARRAY = 20,
    WORD_BANK = 3,
    POINTER_BANK = 31,
    BUFFER_BANK = IR_MAX_BANKS - 1,
    SCRIPT_BUFFERS = 3,
};

/* Steps are instructions, but `source` is a plain offset, and an OP_variable has its first value. */
struct script {
    struct ir_instruction steps[SCRIPT_STEPS];
    uint32_t count;
};

struct script_record {
    const void *pointers[IR_RECORD_POINTERS];
    uint32_t words[SCRIPT_WORDS];
};

void script_generate(struct script *script, uint64_t seed);
struct ir_program *script_build(const struct script *script);
void script_interpret(const struct script *script, const void *const banks[IR_MAX_BANKS],
                      struct ir_call *call);
