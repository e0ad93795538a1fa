#include "executors/decode.h"

#include <Zydis/Zydis.h>
#include <stdio.h>
#include <stdlib.h>

#include "ir/executor.h"

enum byte_use { UNSEEN, STARTS_INSTRUCTION, WITHIN_INSTRUCTION, DATA };

/* Follows every path from the entry point. */
struct walk {
    const uint8_t *code;
    size_t size;
    enum executor executor;
    ZydisDecoder decoder;
    uint8_t *uses;   /* enum byte_use, for each byte */
    size_t *entries; /* of the functions that are called and not yet walked */
    size_t entry_count;
    size_t *branches; /* the targets that are left in the present function */
    size_t branch_count;
    bool in_outermost; /* the function that C calls */
    uint32_t saved;    /* a bit for each general register that this function has pushed */
    size_t at;
};

struct decoded {
    ZydisDecodedInstruction instruction;
    ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
};

/* Exactly the features that executor_supported() asks for. Plain SSE is left out, as it stalls amid AVX. */
static bool executor_has(enum executor executor, ZydisISASet set)
{
    /* CET stands for endbr64, which is a nop on older processors. */
    static const char with_avx2[] =
        " I86 I186 I386 I486REAL LONGMODE CMOV FAT_NOP CET POPCNT SSE_PREFETCH PREFETCH_NOP"
        " BMI1 BMI2 AVX AVX2 AVX2GATHER FMA F16C ";
    static const char with_avx512[] = " AVX512F AVX512BW AVX512DQ ";

    /* Zydis splits each part of AVX-512 by the width of its operands, as in AVX512F_256. */
    const char *name = ZydisISASetGetString(set);
    bool is_avx512 = strncmp(name, "AVX512", 6) == 0;
    char word[40];
    snprintf(word, sizeof(word), " %.*s ", (int)strcspn(name, is_avx512 ? "_" : ""), name);
    return is_avx512 ? executor == EXECUTOR_AVX512 && strstr(with_avx512, word)
                     : strstr(with_avx2, word) != NULL;
}

/* Their last bits differ between makers of processors. */
static bool is_approximate(ZydisMnemonic mnemonic)
{
    const char *name = ZydisMnemonicGetString(mnemonic);
    return strncmp(name, "vrcp", 4) == 0 || strncmp(name, "vrsqrt", 6) == 0;
}

/* False if a byte lies outside the code, or has another use already. */
static bool mark(struct walk *walk, uint64_t start, size_t size, enum byte_use use)
{
    if (start > walk->size || size > walk->size - start)
        return false;
    for (size_t i = start; i < start + size; i++) {
        if (walk->uses[i] != UNSEEN && !(walk->uses[i] == DATA && use == DATA))
            return false;
        walk->uses[i] = use == STARTS_INSTRUCTION && i > start ? WITHIN_INSTRUCTION : use;
    }
    return true;
}

static uint64_t target_of(const struct walk *walk, const struct decoded *decoded,
                          const ZydisDecodedOperand *operand)
{
    ZyanU64 target = UINT64_MAX;
    ZydisCalcAbsoluteAddress(&decoded->instruction, operand, walk->at, &target);
    return target;
}

/* The System V ABI has a function preserve these. */
static uint32_t callee_saved_bit(ZydisRegister part)
{
    ZydisRegister whole = ZydisRegisterGetLargestEnclosing(ZYDIS_MACHINE_MODE_LONG_64, part);
    bool preserved = whole == ZYDIS_REGISTER_RBX || whole == ZYDIS_REGISTER_RBP ||
                     (whole >= ZYDIS_REGISTER_R12 && whole <= ZYDIS_REGISTER_R15);
    return preserved ? BIT(whole - ZYDIS_REGISTER_RAX) : 0;
}

static const char *check_operand(struct walk *walk, const struct decoded *decoded,
                                 const ZydisDecodedOperand *operand)
{
    bool written = operand->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE;
    if (operand->type == ZYDIS_OPERAND_TYPE_REGISTER) {
        uint32_t bit = callee_saved_bit(operand->reg.value);
        if (decoded->instruction.mnemonic == ZYDIS_MNEMONIC_PUSH && walk->in_outermost)
            walk->saved |= bit;
        return written && bit & ~walk->saved ? "changes a register of the caller's without saving it" : NULL;
    }
    if (operand->type != ZYDIS_OPERAND_TYPE_MEMORY || operand->mem.base != ZYDIS_REGISTER_RIP)
        return NULL;
    if (written)
        return "writes to the code's own pages";
    size_t size = operand->mem.type == ZYDIS_MEMOP_TYPE_AGEN ? 0 : operand->size / 8;
    return mark(walk, target_of(walk, decoded, operand), size, DATA) ? NULL
                                                                     : "reads a constant outside the data";
}

static const char *check_instruction(struct walk *walk, struct decoded *decoded)
{
    const ZydisDecodedInstruction *instruction = &decoded->instruction;
    if (walk->at >= walk->size)
        return "lies beyond the end of the code";
    if (!ZYAN_SUCCESS(ZydisDecoderDecodeFull(&walk->decoder, walk->code + walk->at, walk->size - walk->at,
                                             &decoded->instruction, decoded->operands)))
        return "is no valid instruction";
    if (!mark(walk, walk->at, instruction->length, STARTS_INSTRUCTION))
        return "overlaps another instruction, or data";
    if (!executor_has(walk->executor, instruction->meta.isa_set))
        return "needs a feature that the executor does not ask for";
    if (is_approximate(instruction->mnemonic))
        return "gives other bits on other processors";

    const char *fault = NULL;
    for (unsigned i = 0; i < instruction->operand_count && !fault; i++)
        fault = check_operand(walk, decoded, &decoded->operands[i]);
    return fault;
}

/* Code with barriers stores the address of an endbr64, and later jumps through that memory. */
static void note_stored_target(struct walk *walk, const struct decoded *decoded)
{
    static const uint8_t endbr64[] = {0xf3, 0x0f, 0x1e, 0xfa};
    if (decoded->instruction.mnemonic != ZYDIS_MNEMONIC_LEA ||
        decoded->operands[1].mem.base != ZYDIS_REGISTER_RIP)
        return;
    uint64_t target = target_of(walk, decoded, &decoded->operands[1]);
    if (target + sizeof(endbr64) <= walk->size && memcmp(walk->code + target, endbr64, sizeof(endbr64)) == 0)
        walk->branches[walk->branch_count++] = target;
}

/* Goes on until the path ends or joins one that has been walked. */
static const char *follow_path(struct walk *walk)
{
    for (bool upper_halves_clear = false;
         walk->at >= walk->size || walk->uses[walk->at] != STARTS_INSTRUCTION;) {
        struct decoded decoded;
        const char *fault = check_instruction(walk, &decoded);
        if (fault)
            return fault;

        const ZydisDecodedInstruction *instruction = &decoded.instruction;
        ZydisInstructionCategory category = instruction->meta.category;
        if (category == ZYDIS_CATEGORY_RET)
            return upper_halves_clear || !walk->in_outermost ? NULL : "returns to C without vzeroupper";
        if (instruction->attributes & (ZYDIS_ATTRIB_HAS_VEX | ZYDIS_ATTRIB_HAS_EVEX))
            upper_halves_clear = instruction->mnemonic == ZYDIS_MNEMONIC_VZEROUPPER;

        note_stored_target(walk, &decoded);
        if (category == ZYDIS_CATEGORY_UNCOND_BR && decoded.operands[0].type == ZYDIS_OPERAND_TYPE_MEMORY)
            break;
        if (instruction->meta.branch_type != ZYDIS_BRANCH_TYPE_NONE) {
            if (decoded.operands[0].type != ZYDIS_OPERAND_TYPE_IMMEDIATE)
                return "jumps to an address that cannot be checked";
            uint64_t target = target_of(walk, &decoded, &decoded.operands[0]);
            if (category == ZYDIS_CATEGORY_CALL)
                walk->entries[walk->entry_count++] = target;
            else
                walk->branches[walk->branch_count++] = target;
        }
        if (category == ZYDIS_CATEGORY_UNCOND_BR)
            break;
        walk->at += instruction->length;
    }
    return NULL;
}

const char *find_code_fault(const uint8_t *code, size_t size, enum executor executor, size_t *offset)
{
    /* Each instruction is walked once, and adds at most one target. */
    struct walk walk = {
        .code = code,
        .size = size,
        .executor = executor,
        .uses = calloc(size + 1, 1),
        .entries = calloc(size + 1, sizeof(size_t)),
        .branches = calloc(size + 1, sizeof(size_t)),
        .in_outermost = true,
    };
    ZydisDecoderInit(&walk.decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);

    const char *fault = walk.uses && walk.entries && walk.branches ? follow_path(&walk)
                                                                   : "cannot be checked for lack of memory";
    while (!fault && walk.branch_count + walk.entry_count > 0) {
        walk.in_outermost &= walk.branch_count > 0;
        walk.at = walk.branch_count ? walk.branches[--walk.branch_count] : walk.entries[--walk.entry_count];
        fault = follow_path(&walk);
    }
    *offset = walk.at;
    free(walk.uses);
    free(walk.entries);
    free(walk.branches);
    return fault;
}

unsigned count_code_faults(const struct ir_program *program, const char *name)
{
    unsigned count = 0;
    for (enum executor executor = EXECUTOR_AVX2; executor <= EXECUTOR_AVX512; executor++) {
        struct ir_kernel *public = ir_kernel_create(program, executor, name);
        const struct kernel *kernel = public ? CONTAINER_OF(public, struct kernel, public) : NULL;
        size_t offset = 0;
        const char *fault =
            kernel && kernel->machine_code
                ? find_code_fault(kernel->machine_code, kernel->machine_code_size, executor, &offset)
                : "was not generated";
        if (fault) {
            fprintf(stderr, "%s, for %s: the code at %#zx %s\n", name, executor_name(executor), offset,
                    fault);
            count++;
        }
        ir_kernel_destroy(public);
    }
    return count;
}
