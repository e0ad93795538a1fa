/* Machine code from the table in x86/forms.h. */
#pragma once

#include "base/util.h"
#include "ir/x86/forms.h"

enum x86_register { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15 };

struct x86_form_info {
    uint32_t opcode;
    uint8_t reg, second, rm; /* enum x86_kind */
    uint8_t memory;
    uint16_t flags;
};

extern const struct x86_form_info x86_forms[X86_FORM_COUNT];

/* Register numbers count modulo 32, so that callers can tell the kinds apart by higher bits. */
struct x86_operand {
    bool in_memory : 1;
    bool broadcast : 1;
    uint8_t base; /* or the register itself */
    uint8_t index;
    uint8_t scale; /* 0 for no index */
    int32_t displacement;
};

struct x86_instruction {
    uint8_t form;
    uint8_t reg, second;
    uint8_t mask; /* k0 for none */
    bool zeroing;
    struct x86_operand rm;
    int32_t immediate;
};

/* A zeroed assembler is empty and ready. The caller frees `bytes`. */
struct x86_assembler {
    uint8_t *bytes;
    size_t size, capacity;
    bool evex;
    bool failed;
};

enum x86_condition {
    IF_CARRY = 2,
    IF_NO_CARRY = 3,
    IF_ZERO = 4,
    IF_NOT_ZERO = 5,
    IF_NEGATIVE = 8,
    IF_NOT_GREATER = 14,
    IF_GREATER = 15,
    ALWAYS = 16
};

/* A zeroed label has no place yet. Until it has one, the jumps to it are linked through their targets. */
struct x86_label {
    uint32_t position;
    bool placed;
};

static inline struct x86_operand x86_register(unsigned reg)
{
    return (struct x86_operand){.base = reg};
}

static inline struct x86_operand x86_memory(unsigned base, int32_t displacement)
{
    return (struct x86_operand){.in_memory = true, .base = base, .displacement = displacement};
}

static inline struct x86_operand x86_indexed(struct x86_operand memory, unsigned index, unsigned scale)
{
    memory.index = index;
    memory.scale = scale;
    return memory;
}

void x86_emit(struct x86_assembler *as, const struct x86_instruction *instruction);
void x86_jump(struct x86_assembler *as, enum x86_condition condition, struct x86_label *label);
void x86_call(struct x86_assembler *as, struct x86_label *label);
void x86_place(struct x86_assembler *as, struct x86_label *label);
void x86_load_address(struct x86_assembler *as, enum x86_register reg, struct x86_label *label);
void x86_data(struct x86_assembler *as, const void *data, size_t size);
/* Pads with instructions that do nothing. */
void x86_align(struct x86_assembler *as, size_t alignment);
