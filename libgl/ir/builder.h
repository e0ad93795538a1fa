/* What the files of the builder share. */
#pragma once

#include "ir/program.h"

/* What the builder knows about an instruction. */
struct ir_note {
    uint32_t region;
    uint32_t possible_bits; /* those that may be set in some lane */
    ir_value error; /* its rounding error once built; for a variable or an array, the twin with those */

    /* For a variable or a plane. */
    ir_value content; /* known_content() says for how long it holds */
    uint32_t content_region;
    uint32_t content_time; /* the size of the program when the content was noted */
    bool changed_by_function;
    ir_value unread_store;
};

struct ir_region {
    uint32_t parent;
    uint32_t loop; /* the innermost loop's region, or 0 */
    bool open;
};

/* An ir_if_any(), ir_loop() or ir_begin_function() that has not ended. */
struct ir_construct {
    bool folded; /* has no instructions and no region of its own */
    bool was_unreachable;
};

struct ir_builder {
    struct ir_code code;
    struct ir_note *notes;
    size_t code_capacity, note_capacity;

    ir_value *numbered; /* an open-addressed set of the instructions that may be reused */
    size_t numbered_count, numbered_capacity;

    struct ir_lane_words *lanes;
    size_t lane_count, lane_capacity;

    struct ir_region *regions;
    size_t region_count, region_capacity;
    uint32_t region;

    struct ir_construct *constructs;
    size_t depth, construct_capacity;

    struct {
        ir_error_source source; /* NULL unless rounding errors are followed */
        void *data;
        ir_value *pending;
        size_t pending_count, pending_capacity;
    } errors;

    ir_function function; /* the one that is being built, or IR_NONE */
    ir_value last_break, last_invoke;
    size_t array_words;
    bool rounds_products;
    bool unreachable; /* inside a branch that is never taken */
    bool failed;
};

/* A constant zero, which also stands for every value after a failure. */
enum { IR_ZERO = 1 };

ir_value builder_fail(struct ir_builder *b);
/* Fails, and says why, unless the operands have the right types and are in scope. */
bool builder_check(struct ir_builder *b, const struct ir_instruction *instruction);
ir_value builder_append(struct ir_builder *b, const struct ir_instruction *instruction);
/* An equal instruction that is in scope, or else a new one. */
ir_value builder_intern(struct ir_builder *b, const struct ir_instruction *instruction);
ir_value builder_pure(struct ir_builder *b, enum ir_opcode opcode, ir_value x, ir_value y, ir_value z);

/* The `source` of an instruction that reads `size` bytes of a bank. */
uint32_t builder_encode_source(struct ir_builder *b, struct ir_uniform word, uint64_t size);

/* The value of a pure instruction whose operands are all constants. */
ir_value builder_fold(struct ir_builder *b, const struct ir_instruction *instruction);
/* A simpler way to get the same bits, or IR_NONE. */
ir_value builder_simplify(struct ir_builder *b, const struct ir_instruction *instruction);
/* Builds a pure instruction that has a wide operand. */
ir_value builder_split(struct ir_builder *b, const struct ir_instruction *instruction);
/* These two give IR_NONE for an opcode that has no meaning for the type. */
ir_value builder_on_doubles(struct ir_builder *b, enum ir_opcode opcode, const ir_value *operands);
ir_value builder_on_int64(struct ir_builder *b, enum ir_opcode opcode, const ir_value *operands);
ir_value builder_to_double(struct ir_builder *b, ir_value x, enum ir_number from);
ir_value builder_from_double(struct ir_builder *b, ir_value x, enum ir_number to);
/* The integer part of a double from 0 to below 2^64. */
ir_value builder_whole_part(struct ir_builder *b, ir_value x);
/* True if a new variable or array needs a twin for its rounding errors. */
bool builder_follows_errors(const struct ir_builder *b);
uint32_t builder_possible_bits(const struct ir_builder *b, const struct ir_instruction *instruction);
