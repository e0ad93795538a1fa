/* The legacy, VEX and EVEX encodings (Intel manual, volume 2, chapter 2). */
#include "ir/x86/encoder.h"

#include "base/array.h"

#define DESCRIBE(name, opcode, shape, flags) [X86_##name] = {opcode, shape, flags},
const struct x86_form_info x86_forms[X86_FORM_COUNT] = {X86_FORMS(DESCRIBE)};

enum { MAX_INSTRUCTION_BYTES = 15, MAX_CODE_BYTES = 1 << 30, NO_INDEX = RSP };

/* The numbers that the prefix and ModRM share between them. */
struct fields {
    unsigned reg, second, base, index;
    unsigned prefix, map, w, full_width;
};

static uint8_t *reserve(struct x86_assembler *as, size_t size)
{
    if (as->failed)
        return NULL;
    as->failed = as->size + size > MAX_CODE_BYTES || !ARRAY_RESERVE(as->bytes, as->capacity, as->size + size);
    return as->failed ? NULL : as->bytes + as->size;
}

static unsigned bit(unsigned number, unsigned from, unsigned to)
{
    return (number >> from & 1) << to;
}

static uint8_t *put_word(uint8_t *out, uint32_t word)
{
    memcpy(out, &word, sizeof(word));
    return out + sizeof(word);
}

static struct fields find_fields(const struct x86_instruction *instruction, const struct x86_form_info *form)
{
    unsigned prefix = form->opcode >> 24, escape = form->opcode >> 8 & 0xffff;
    return (struct fields){
        .reg = form->reg ? instruction->reg : form->flags / X86_DIGIT(1),
        .second = form->second ? instruction->second : 0,
        .base = instruction->rm.base,
        .index = instruction->rm.scale ? instruction->rm.index : NO_INDEX,
        .prefix = prefix == 0x66   ? 1
                  : prefix == 0xf3 ? 2
                                   : 0,
        .map = escape == 0x0f38   ? 2
               : escape == 0x0f3a ? 3
                                  : escape == 0x0f,
        .w = !!(form->flags & X86_W),
        /* Mask instructions with three operands set the same bit. */
        .full_width = form->reg == KIND_VECTOR || form->rm == KIND_VECTOR || form->second == KIND_MASK,
    };
}

static unsigned extension_bits(const struct fields *f)
{
    return bit(f->reg, 3, 2) | bit(f->index, 3, 1) | bit(f->base, 3, 0);
}

static uint8_t *put_legacy(uint8_t *out, const struct fields *f, const struct x86_form_info *form)
{
    if (f->prefix)
        *out++ = form->opcode >> 24;
    if (f->w || extension_bits(f))
        *out++ = 0x40 | f->w << 3 | extension_bits(f);
    if (f->map)
        *out++ = 0x0f;
    return out;
}

static uint8_t *put_vex(uint8_t *out, const struct fields *f)
{
    unsigned last = (~f->second & 15) << 3 | f->full_width << 2 | f->prefix;
    if (f->map == 1 && !f->w && !(extension_bits(f) & 3)) {
        *out++ = 0xc5;
        *out++ = bit(~f->reg, 3, 7) | last;
    } else {
        *out++ = 0xc4;
        *out++ = (~extension_bits(f) & 7) << 5 | f->map;
        *out++ = f->w << 7 | last;
    }
    return out;
}

static uint8_t *put_evex(uint8_t *out, const struct fields *f, const struct x86_instruction *instruction,
                         const struct x86_form_info *form)
{
    unsigned extensions = extension_bits(f) | (instruction->rm.in_memory ? 0 : bit(f->base, 4, 1));
    unsigned upper = form->flags & X86_VECTOR_INDEX ? f->index : f->second;
    *out++ = 0x62;
    *out++ = (~extensions & 7) << 5 | bit(~f->reg, 4, 4) | f->map;
    *out++ = (f->w || form->flags & X86_EVEX_W) << 7 | (~f->second & 15) << 3 | 4 | f->prefix;
    *out++ = instruction->zeroing << 7 | f->full_width << 6 | instruction->rm.broadcast << 4 |
             bit(~upper, 4, 3) | (instruction->mask & 7);
    return out;
}

/* EVEX counts a one-byte displacement in units of the operand's size. */
static uint8_t *put_modrm(uint8_t *out, const struct fields *f, const struct x86_operand *rm, int32_t unit)
{
    unsigned reg = (f->reg & 7) << 3, base = f->base & 7;
    if (!rm->in_memory) {
        *out++ = 0xc0 | reg | base;
        return out;
    }
    int32_t units = rm->displacement >> __builtin_ctz(unit);
    bool is_short = units * unit == rm->displacement && units == (int8_t)units;
    unsigned mode = rm->displacement == 0 && base != RBP ? 0 : is_short ? 1 : 2;
    if (rm->scale || base == RSP) {
        *out++ = mode << 6 | reg | RSP;
        *out++ = (rm->scale ? __builtin_ctz(rm->scale) : 0) << 6 | (f->index & 7) << 3 | base;
    } else {
        *out++ = mode << 6 | reg | base;
    }
    if (mode == 1)
        *out++ = units;
    return mode == 2 ? put_word(out, rm->displacement) : out;
}

void x86_emit(struct x86_assembler *as, const struct x86_instruction *instruction)
{
    uint8_t *out = reserve(as, MAX_INSTRUCTION_BYTES);
    if (!out)
        return;
    const struct x86_form_info *form = &x86_forms[instruction->form];
    struct fields f = find_fields(instruction, form);
    bool evex = as->evex && form->flags & X86_EVEX;
    if (evex)
        out = put_evex(out, &f, instruction, form);
    else
        out = form->flags & X86_VEX ? put_vex(out, &f) : put_legacy(out, &f, form);
    *out++ = form->opcode;
    if (form->flags & X86_IN_OPCODE)
        out[-1] |= f.base & 7;
    else if (form->rm || form->memory)
        out = put_modrm(out, &f, &instruction->rm, !evex ? 1 : instruction->rm.broadcast ? 4 : form->memory);
    if (form->flags & X86_IMM8)
        *out++ = instruction->immediate;
    if (form->flags & X86_IMM32)
        out = put_word(out, instruction->immediate);
    as->size = out - as->bytes;
}

/* An opcode, and then the distance from its end to the label. */
static void put_relative(struct x86_assembler *as, const uint8_t *opcode, size_t size,
                         struct x86_label *label)
{
    uint8_t *out = reserve(as, MAX_INSTRUCTION_BYTES);
    if (!out)
        return;
    memcpy(out, opcode, size);
    as->size += size + sizeof(uint32_t);
    put_word(out + size, label->placed ? label->position - as->size : label->position);
    if (!label->placed)
        label->position = as->size;
}

void x86_jump(struct x86_assembler *as, enum x86_condition condition, struct x86_label *label)
{
    if (condition == ALWAYS)
        put_relative(as, (const uint8_t[]){0xe9}, 1, label);
    else
        put_relative(as, (const uint8_t[]){0x0f, 0x80 | condition}, 2, label);
}

void x86_call(struct x86_assembler *as, struct x86_label *label)
{
    put_relative(as, (const uint8_t[]){0xe8}, 1, label);
}

void x86_load_address(struct x86_assembler *as, enum x86_register reg, struct x86_label *label)
{
    put_relative(as, (const uint8_t[]){0x48 | bit(reg, 3, 2), 0x8d, (reg & 7) << 3 | RBP}, 3, label);
}

void x86_place(struct x86_assembler *as, struct x86_label *label)
{
    for (uint32_t end = label->position; end;) {
        uint8_t *field = as->bytes + end - sizeof(end);
        uint32_t distance = as->size - end;
        memcpy(&end, field, sizeof(end));
        put_word(field, distance);
    }
    *label = (struct x86_label){.position = as->size, .placed = true};
}

void x86_data(struct x86_assembler *as, const void *data, size_t size)
{
    uint8_t *out = size ? reserve(as, size) : NULL;
    if (out) {
        memcpy(out, data, size);
        as->size += size;
    }
}

void x86_align(struct x86_assembler *as, size_t alignment)
{
    static const uint8_t nops[][8] = {
        {0x90},
        {0x66, 0x90},
        {0x0f, 0x1f, 0x00},
        {0x0f, 0x1f, 0x40},
        {0x0f, 0x1f, 0x44},
        {0x66, 0x0f, 0x1f, 0x44},
        {0x0f, 0x1f, 0x80},
        {0x0f, 0x1f, 0x84},
    };
    for (size_t left = -as->size % alignment, size; left; left -= size) {
        size = MIN(left, ARRAY_SIZE(nops));
        x86_data(as, nops[size - 1], size);
    }
}
