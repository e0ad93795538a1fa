/* What the files of the register allocator share. allocate.c describes the method. */
#pragma once

#include "base/assert.h"
#include "ir/native/native.h"

#define NEVER UINT32_MAX

struct value_state {
    uint32_t first_use, next_use;                /* or NEVER */
    uint32_t operands_next_use[IR_MAX_OPERANDS]; /* after this instruction */
    uint32_t benefit;                            /* while a loop chooses what to keep in registers */
    uint8_t reg;
    bool read_from_home;
};

struct allocator {
    const struct target *target;
    struct ir_code code;
    struct allocation *out;
    size_t move_capacity;
    bool failed;

    struct value_state *values;
    uint32_t *last_uses;
    ir_value *candidates; /* room for loops.c to list values in */

    ir_value now;
    const struct ir_instruction *instruction;
    ir_value holders[MAX_REGISTERS];
    register_set held;
    register_set pinned; /* These hold one value throughout a loop. */
    register_set locked; /* These may not change hands until the end of this instruction. */

    /* If the result is only stored in a variable, it had best be computed in that variable's register. */
    unsigned destination;
    bool reached_destination;
};

static inline register_set only_register(unsigned reg)
{
    return (register_set)1 << reg;
}

static inline bool in_register(const struct allocator *a, ir_value v)
{
    return a->values[v].reg != NO_REGISTER;
}

static inline bool is_pinned(const struct allocator *a, ir_value v)
{
    return in_register(a, v) && a->pinned & only_register(a->values[v].reg);
}

static inline const struct register_file *register_file_of(const struct allocator *a, bool is_mask)
{
    return is_mask && a->target->masks.registers ? &a->target->masks : &a->target->vectors;
}

/* registers.c */
void registers_begin_instruction(struct allocator *a, ir_value v);
void registers_meet_demands(struct allocator *a, const struct demands *demands);
void registers_read_variable(struct allocator *a, ir_value variable);
void registers_write_variable(struct allocator *a, ir_value variable, ir_value v);
void registers_end_instruction(struct allocator *a);

/* Returns the register of `v`, after loading it into one if need be. */
unsigned registers_load(struct allocator *a, ir_value v);
/* Stores `v` ahead of instruction `before`, provided that something turns out to read its home. */
void registers_store(struct allocator *a, ir_value v, ir_value before);
void registers_release(struct allocator *a, register_set registers);
/* Each goes on from the path that `holders` describes: in place of this path, or as well as it. */
void registers_switch_path(struct allocator *a, const ir_value holders[MAX_REGISTERS]);
void registers_join_path(struct allocator *a, const ir_value holders[MAX_REGISTERS]);

/* loops.c: at both ends of a loop, only pinned registers hold values. */
register_set pin_for_loop(struct allocator *a);
void unpin_after_loop(struct allocator *a, register_set pinned);
