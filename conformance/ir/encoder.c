/* Zydis reads back every form that the encoder has, with all sorts of operands. */
#include <Zydis/Zydis.h>
#include <stdlib.h>

#include "harness.h"
#include "ir/x86/encoder.h"

#define NAME(name, opcode, shape, flags) [X86_##name] = #name,
static const char *const form_names[X86_FORM_COUNT] = {X86_FORMS(NAME)};

struct decoded {
    ZydisDecodedInstruction instruction;
    ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
    unsigned next;
};

static void decode(struct decoded *decoded, const uint8_t *bytes, size_t size)
{
    ZydisDecoder decoder;
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    assert_true(ZYAN_SUCCESS(
        ZydisDecoderDecodeFull(&decoder, bytes, size, &decoded->instruction, decoded->operands)));
    decoded->next = 0;
}

static ZydisRegister named_register(enum x86_kind kind, unsigned number, bool evex)
{
    const ZydisRegister first[] = {
        [KIND_VECTOR] = evex ? ZYDIS_REGISTER_ZMM0 : ZYDIS_REGISTER_YMM0,
        [KIND_HALF] = evex ? ZYDIS_REGISTER_YMM0 : ZYDIS_REGISTER_XMM0,
        [KIND_XMM] = ZYDIS_REGISTER_XMM0,
        [KIND_MASK] = ZYDIS_REGISTER_K0,
        [KIND_R32] = ZYDIS_REGISTER_EAX,
        [KIND_R64] = ZYDIS_REGISTER_RAX,
    };
    return first[kind] + number;
}

static unsigned random_register(uint64_t *seed, enum x86_kind kind, bool evex)
{
    return random_below(seed, kind == KIND_MASK ? 8 : evex && kind <= KIND_XMM ? 32 : 16);
}

static struct x86_operand random_memory(uint64_t *seed, const struct x86_form_info *form, bool evex)
{
    static const int32_t displacements[] = {0,    0,    1,     4,     -4,        16,       32,
                                            64,   127,  128,   -128,  -129,      508,      512,
                                            8128, 8192, -8192, -8256, INT32_MAX, INT32_MIN};
    struct x86_operand memory = x86_memory(random_below(seed, 16), 0);
    memory.displacement = displacements[random_below(seed, ARRAY_SIZE(displacements))];
    memory.broadcast = evex && form->flags & X86_BROADCASTS && random_below(seed, 2);
    bool vector_index = form->flags & X86_VECTOR_INDEX;
    unsigned index = random_register(seed, vector_index ? KIND_VECTOR : KIND_R64, evex);
    if (vector_index || (index != RSP && random_below(seed, 2)))
        return x86_indexed(memory, index, 1 << random_below(seed, 4));
    return memory;
}

static struct x86_instruction random_instruction(uint64_t *seed, enum x86_form name, bool evex)
{
    const struct x86_form_info *form = &x86_forms[name];
    struct x86_instruction in = {.form = name};
    do {
        in.reg = random_register(seed, form->reg, evex);
        in.second = random_register(seed, form->second, evex);
        in.rm = form->memory && (!form->rm || random_below(seed, 2))
                    ? random_memory(seed, form, evex)
                    : x86_register(random_register(seed, form->rm, evex));
    } while (form->flags & X86_VECTOR_INDEX &&
             (in.reg == in.second || in.reg == in.rm.index || in.second == in.rm.index));

    in.immediate = form->flags & X86_IMM32 ? random_next(seed) : random_below(seed, 256);
    if (evex && form->flags & X86_VECTOR_INDEX)
        in.mask = 1 + random_below(seed, 7);
    if (evex && form->flags & X86_MASKABLE) {
        in.mask = random_below(seed, 8);
        bool writes_vector = form->reg != KIND_MASK && !(form->flags & X86_RM_FIRST && in.rm.in_memory);
        in.zeroing = in.mask && writes_vector && random_below(seed, 2);
    }
    return in;
}

static const ZydisDecodedOperand *next_operand(struct decoded *decoded, ZydisOperandType type)
{
    if (decoded->operands[decoded->next].encoding == ZYDIS_OPERAND_ENCODING_MASK)
        decoded->next++;
    assert_in_range(decoded->next, 0, decoded->instruction.operand_count_visible - 1);
    assert_int_equal(decoded->operands[decoded->next].type, type);
    return &decoded->operands[decoded->next++];
}

static void expect_register(struct decoded *decoded, enum x86_kind kind, unsigned number, bool evex)
{
    if (kind)
        assert_int_equal(next_operand(decoded, ZYDIS_OPERAND_TYPE_REGISTER)->reg.value,
                         named_register(kind, number, evex));
}

static void expect_rm(struct decoded *decoded, const struct x86_instruction *in, bool evex)
{
    const struct x86_form_info *form = &x86_forms[in->form];
    const struct x86_operand *rm = &in->rm;
    if (!rm->in_memory) {
        expect_register(decoded, form->rm, rm->base, evex);
        return;
    }
    const ZydisDecodedOperand *operand = next_operand(decoded, ZYDIS_OPERAND_TYPE_MEMORY);
    ZydisRegister index =
        named_register(form->flags & X86_VECTOR_INDEX ? KIND_VECTOR : KIND_R64, rm->index, evex);
    assert_int_equal(operand->mem.base, ZYDIS_REGISTER_RAX + rm->base);
    assert_int_equal(operand->mem.index, rm->scale ? index : ZYDIS_REGISTER_NONE);
    assert_int_equal(operand->mem.scale, rm->scale);
    assert_int_equal(operand->mem.disp.value, rm->displacement);
    unsigned size = rm->broadcast                          ? 4
                    : form->memory >= MEMORY_HALF && !evex ? form->memory / 2
                                                           : form->memory;
    assert_int_equal(operand->size, size * 8);
}

static void expect_mnemonic(const struct decoded *decoded, enum x86_form form, bool evex)
{
    char expected[32] = "";
    size_t length = strcspn(form_names[form], "_");
    memcpy(expected, form_names[form], length);
    if (evex && form >= X86_vpand && form <= X86_vpxor)
        expected[length] = 'd';
    assert_string_equal(ZydisMnemonicGetString(decoded->instruction.mnemonic), expected);
}

/* Emulators such as valgrind know an instruction that ignores VEX.W only with the bit clear. */
static void expect_no_idle_w(const struct decoded *decoded, const uint8_t *bytes, size_t size)
{
    if (decoded->instruction.encoding != ZYDIS_INSTRUCTION_ENCODING_VEX || !decoded->instruction.raw.vex.W)
        return;
    uint8_t cleared[ZYDIS_MAX_INSTRUCTION_LENGTH];
    memcpy(cleared, bytes, size);
    cleared[2] &= 0x7f;
    ZydisDecoder decoder;
    ZydisDecodedInstruction other;
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    if (ZYAN_SUCCESS(ZydisDecoderDecodeInstruction(&decoder, NULL, cleared, size, &other)))
        assert_int_not_equal(other.mnemonic, decoded->instruction.mnemonic);
}

static void check_instruction(const struct x86_instruction *in, bool evex)
{
    const struct x86_form_info *form = &x86_forms[in->form];
    struct x86_assembler as = {.evex = evex};
    x86_emit(&as, in);
    struct decoded decoded;
    decode(&decoded, as.bytes, as.size);
    expect_no_idle_w(&decoded, as.bytes, as.size);
    free(as.bytes);
    expect_mnemonic(&decoded, in->form, evex);
    assert_int_equal(decoded.instruction.length, as.size);

    bool second_is_last = form->flags & X86_VECTOR_INDEX;
    if (form->flags & X86_RM_FIRST)
        expect_rm(&decoded, in, evex);
    expect_register(&decoded, form->reg, in->reg, evex);
    expect_register(&decoded, second_is_last ? KIND_NONE : form->second, in->second, evex);
    if (!(form->flags & X86_RM_FIRST))
        expect_rm(&decoded, in, evex);
    expect_register(&decoded, second_is_last ? form->second : KIND_NONE, in->second, evex);

    if (form->flags & X86_FOURTH) {
        expect_register(&decoded, KIND_VECTOR, in->immediate >> 4, evex);
    } else if (form->flags & (X86_IMM8 | X86_IMM32)) {
        uint32_t found = next_operand(&decoded, ZYDIS_OPERAND_TYPE_IMMEDIATE)->imm.value.u;
        assert_int_equal(form->flags & X86_IMM8 ? found & 0xff : found, (uint32_t)in->immediate);
    }
    assert_int_equal(decoded.next, decoded.instruction.operand_count_visible);
    if (evex) {
        assert_int_equal(decoded.instruction.avx.mask.reg, ZYDIS_REGISTER_K0 + in->mask);
        assert_int_equal(decoded.instruction.raw.evex.z, in->zeroing);
    }
}

static void every_form_reads_back(UNUSED void **state)
{
    uint64_t seed = 1;
    for (enum x86_form form = X86_NO_FORM + 1; form < X86_FORM_COUNT; form++) {
        unsigned encodings = x86_forms[form].flags & X86_BOTH;
        for (unsigned i = 0; i < 2000; i++) {
            bool evex = encodings == X86_BOTH ? i % 2 : encodings == X86_EVEX;
            struct x86_instruction in = random_instruction(&seed, form, evex);
            check_instruction(&in, evex);
        }
    }
}

static void labels_are_reached_from_both_sides(UNUSED void **state)
{
    static const ZydisMnemonic expected[] = {ZYDIS_MNEMONIC_JZ,  ZYDIS_MNEMONIC_JMP, ZYDIS_MNEMONIC_LEA,
                                             ZYDIS_MNEMONIC_JNZ, ZYDIS_MNEMONIC_JB,  ZYDIS_MNEMONIC_CALL};
    struct x86_assembler as = {0};
    struct x86_label label = {0};
    x86_jump(&as, IF_ZERO, &label);
    x86_jump(&as, ALWAYS, &label);
    x86_load_address(&as, R9, &label);
    x86_place(&as, &label);
    x86_jump(&as, IF_NOT_ZERO, &label);
    x86_jump(&as, IF_CARRY, &label);
    x86_call(&as, &label);

    struct decoded decoded;
    for (size_t i = 0, at = 0; i < ARRAY_SIZE(expected); i++, at += decoded.instruction.length) {
        decode(&decoded, as.bytes + at, as.size - at);
        assert_int_equal(decoded.instruction.mnemonic, expected[i]);
        if (expected[i] == ZYDIS_MNEMONIC_LEA)
            expect_register(&decoded, KIND_R64, R9, false);
        ZyanU64 target = 0;
        ZydisCalcAbsoluteAddress(&decoded.instruction, &decoded.operands[decoded.next], at, &target);
        assert_int_equal(target, label.position);
    }
    free(as.bytes);
}

static void padding_does_nothing(UNUSED void **state)
{
    static const uint8_t filler[32];
    for (size_t start = 1; start < sizeof(filler); start++) {
        struct x86_assembler as = {0};
        x86_data(&as, filler, start);
        x86_align(&as, sizeof(filler));
        assert_int_equal(as.size, sizeof(filler));
        struct decoded decoded;
        for (size_t at = start; at < as.size; at += decoded.instruction.length) {
            decode(&decoded, as.bytes + at, as.size - at);
            assert_int_equal(decoded.instruction.mnemonic, ZYDIS_MNEMONIC_NOP);
        }
        free(as.bytes);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_reads_back),
        cmocka_unit_test(labels_are_reached_from_both_sides),
        cmocka_unit_test(padding_does_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
