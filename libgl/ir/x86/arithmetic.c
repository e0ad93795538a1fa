/* Instructions for the pure opcodes. A table gives each opcode a pattern, and the form that fills it in. */
#include "ir/x86/emitter.h"

enum operand_pattern {
    PATTERN_NONE,
    PATTERN_UNARY,
    PATTERN_BINARY,
    PATTERN_REVERSED,   /* The form takes the operands the other way round. */
    PATTERN_COMPARISON, /* `alternative` is the predicate that serves if the operands change places. */
    PATTERN_SHIFT,      /* `alternative` is the form for a constant count. */
    PATTERN_CONSTANT,   /* `immediate` is a word, which is the form's second operand. */
    PATTERN_EQUALITY,   /* See emit_equality(). */
    PATTERN_FMA,
    PATTERN_LOGIC,
    PATTERN_SELECT, /* `alternative` is the form for selecting against zero. */
    PATTERN_DIVISION,
    PATTERN_HALF_FLOAT,
    PATTERN_BYTES,
    PATTERN_QUAD_ROW,
    PATTERN_LOW_WORDS,
    PATTERN_WIDE_TEST, /* AVX-512 compares into a mask, which has to be spread over the words again. */
};

struct selection {
    uint8_t pattern, form;
    uint8_t alternative;
    uint32_t immediate;
};

/* Immediates of the forms that round, compare and shuffle. */
enum { TO_EVEN = 8, DOWNWARD, UPWARD, TOWARD_ZERO }; /* Bit 3 keeps them from raising exceptions. */
enum { EQ = 0, LT = 1, LE = 2, NE = 4, GE = 5, GT = 6, ORDERED_GE = 13, ORDERED_GT = 14 };
enum { EVEN_PARTS = 0xa0, ODD_PARTS = 0xf5, LOW_HALF_TWICE = 0x44, HIGH_HALF_TWICE = 0xee };
enum { EVENS_IN_A_ROW = 0x88, ODDS_IN_A_ROW = 0xdd };

#define USE(kind, mnemonic, ...)                                       \
    {                                                                  \
        .pattern = PATTERN_##kind, .form = X86_##mnemonic, __VA_ARGS__ \
    }
#define BOTH(kind, mnemonic, ...)                                      \
    {.pattern = PATTERN_##kind, .form = X86_##mnemonic, __VA_ARGS__},  \
    {                                                                  \
        .pattern = PATTERN_##kind, .form = X86_##mnemonic, __VA_ARGS__ \
    }
#define COMPARE_BY(mnemonic, predicate, mirrored) \
    USE(COMPARISON, mnemonic, .immediate = (predicate), .alternative = (mirrored))
#define ROUND(mode) USE(UNARY, vroundps, .immediate = (mode)), USE(UNARY, vrndscaleps, .immediate = (mode))
#define ROUND_DOUBLES(mode) \
    USE(UNARY, vroundpd, .immediate = (mode)), USE(UNARY, vrndscalepd, .immediate = (mode))
#define COMPARE_DOUBLES(predicate, mirrored) \
    COMPARE_BY(vcmppd_vex, predicate, mirrored), USE(WIDE_TEST, vcmppd, .immediate = (predicate))

/* For AVX2, and then for AVX-512. */
/* clang-format off */
static const struct selection selections[OP_COUNT][2] = {
    [OP_fadd] = {BOTH(BINARY, vaddps)},
    [OP_fsub] = {BOTH(BINARY, vsubps)},
    [OP_fmul] = {BOTH(BINARY, vmulps)},
    [OP_fdiv] = {BOTH(BINARY, vdivps)},
    [OP_fsqrt] = {BOTH(UNARY, vsqrtps)},
    [OP_ffma] = {BOTH(FMA, vfmadd231ps)},
    [OP_fmin] = {BOTH(BINARY, vminps)},
    [OP_fmax] = {BOTH(BINARY, vmaxps)},
    [OP_fabs] = {BOTH(CONSTANT, vpand, .immediate = ~IR_SIGN_BIT)},
    [OP_fneg] = {BOTH(CONSTANT, vpxor, .immediate = IR_SIGN_BIT)},
    [OP_ffloor] = {ROUND(DOWNWARD)},
    [OP_fceil] = {ROUND(UPWARD)},
    [OP_ftrunc] = {ROUND(TOWARD_ZERO)},
    [OP_fround] = {ROUND(TO_EVEN)},
    [OP_i2f] = {BOTH(UNARY, vcvtdq2ps)},
    [OP_f2i] = {BOTH(UNARY, vcvttps2dq)},
    [OP_f2i_round] = {BOTH(UNARY, vcvtps2dq)},
    [OP_half2f] = {BOTH(HALF_FLOAT, vcvtph2ps)},
    [OP_f2half] = {BOTH(HALF_FLOAT, vcvtps2ph)},

    [OP_iadd] = {BOTH(BINARY, vpaddd)},
    [OP_isub] = {BOTH(BINARY, vpsubd)},
    [OP_imul] = {BOTH(BINARY, vpmulld)},
    [OP_idiv] = {BOTH(DIVISION, vdivpd)},
    [OP_iabs] = {BOTH(UNARY, vpabsd)},
    [OP_imin] = {BOTH(BINARY, vpminsd)},
    [OP_imax] = {BOTH(BINARY, vpmaxsd)},
    [OP_umin] = {BOTH(BINARY, vpminud)},
    [OP_umax] = {BOTH(BINARY, vpmaxud)},
    [OP_and] = {BOTH(BINARY, vpand)},
    [OP_or] = {BOTH(BINARY, vpor)},
    [OP_xor] = {BOTH(BINARY, vpxor)},
    [OP_logic] = {BOTH(LOGIC, vpternlogd)},
    [OP_shl] = {BOTH(SHIFT, vpsllvd, .alternative = X86_vpslld)},
    [OP_shr] = {BOTH(SHIFT, vpsrlvd, .alternative = X86_vpsrld)},
    [OP_sar] = {BOTH(SHIFT, vpsravd, .alternative = X86_vpsrad)},
    [OP_add16] = {BOTH(BINARY, vpaddw)},
    [OP_sub16] = {BOTH(BINARY, vpsubw)},
    [OP_mul16] = {BOTH(BINARY, vpmullw)},
    [OP_mulhi_u16] = {BOTH(BINARY, vpmulhuw)},
    [OP_mulhrs16] = {BOTH(BINARY, vpmulhrsw)},
    [OP_madd16] = {BOTH(BINARY, vpmaddwd)},
    [OP_min_u16] = {BOTH(BINARY, vpminuw)},
    [OP_shl16] = {BOTH(SHIFT, NO_FORM, .alternative = X86_vpsllw)},
    [OP_shr16] = {BOTH(SHIFT, NO_FORM, .alternative = X86_vpsrlw)},
    [OP_addsat_u8] = {BOTH(BINARY, vpaddusb)},
    [OP_subsat_u8] = {BOTH(BINARY, vpsubusb)},
    [OP_bytes] = {BOTH(BYTES, vpshufb)},

    [OP_feq] = {COMPARE_BY(vcmpps_vex, EQ, EQ), COMPARE_BY(vcmpps, EQ, EQ)},
    [OP_fne] = {COMPARE_BY(vcmpps_vex, NE, NE), COMPARE_BY(vcmpps, NE, NE)},
    [OP_flt] = {COMPARE_BY(vcmpps_vex, LT, ORDERED_GT), COMPARE_BY(vcmpps, LT, ORDERED_GT)},
    [OP_fle] = {COMPARE_BY(vcmpps_vex, LE, ORDERED_GE), COMPARE_BY(vcmpps, LE, ORDERED_GE)},
    [OP_ieq] = {USE(BINARY, vpcmpeqd), COMPARE_BY(vpcmpd, EQ, EQ)},
    [OP_ine] = {USE(EQUALITY, NO_FORM, .immediate = NE), COMPARE_BY(vpcmpd, NE, NE)},
    [OP_ilt] = {USE(REVERSED, vpcmpgtd), COMPARE_BY(vpcmpd, LT, GT)},
    [OP_ile] = {USE(EQUALITY, vpminsd, .immediate = EQ), COMPARE_BY(vpcmpd, LE, GE)},
    [OP_ult] = {USE(EQUALITY, vpmaxud, .immediate = NE), COMPARE_BY(vpcmpud, LT, GT)},
    [OP_ule] = {USE(EQUALITY, vpminud, .immediate = EQ), COMPARE_BY(vpcmpud, LE, GE)},

    [OP_mand] = {USE(BINARY, vpand), USE(BINARY, kandw)},
    [OP_mand_not] = {USE(BINARY, vpandn), USE(BINARY, kandnw)},
    [OP_mor] = {USE(BINARY, vpor), USE(BINARY, korw)},
    [OP_mxor] = {USE(BINARY, vpxor), USE(BINARY, kxorw)},
    [OP_mnot] = {USE(CONSTANT, vpxor, .immediate = ~0u), USE(UNARY, knotw)},
    [OP_select] = {USE(SELECT, vblendvps, .alternative = X86_vpand),
                   USE(SELECT, vblendmps, .alternative = X86_vmovups)},

    [OP_quad_left] = {BOTH(UNARY, vpshufd, .immediate = EVEN_PARTS)},
    [OP_quad_right] = {BOTH(UNARY, vpshufd, .immediate = ODD_PARTS)},
    [OP_quad_lower] = {USE(UNARY, vpermq, .immediate = LOW_HALF_TWICE),
                       USE(QUAD_ROW, vshufi32x4, .immediate = EVEN_PARTS)},
    [OP_quad_upper] = {USE(UNARY, vpermq, .immediate = HIGH_HALF_TWICE),
                       USE(QUAD_ROW, vshufi32x4, .immediate = ODD_PARTS)},

    [OP_zip_first] = {BOTH(BINARY, vunpcklps)},
    [OP_zip_second] = {BOTH(BINARY, vunpckhps)},
    [OP_unzip_low] = {BOTH(BINARY, vshufps, .immediate = EVENS_IN_A_ROW)},
    [OP_unzip_high] = {BOTH(BINARY, vshufps, .immediate = ODDS_IN_A_ROW)},
    [OP_f2d] = {BOTH(LOW_WORDS, vcvtps2pd)},
    [OP_dadd] = {BOTH(BINARY, vaddpd)},
    [OP_dsub] = {BOTH(BINARY, vsubpd)},
    [OP_dmul] = {BOTH(BINARY, vmulpd)},
    [OP_ddiv] = {BOTH(BINARY, vdivpd)},
    [OP_dsqrt] = {BOTH(UNARY, vsqrtpd)},
    [OP_dfma] = {BOTH(FMA, vfmadd231pd)},
    [OP_dfloor] = {ROUND_DOUBLES(DOWNWARD)},
    [OP_dceil] = {ROUND_DOUBLES(UPWARD)},
    [OP_dtrunc] = {ROUND_DOUBLES(TOWARD_ZERO)},
    [OP_dround] = {ROUND_DOUBLES(TO_EVEN)},
    [OP_dmin] = {BOTH(BINARY, vminpd)},
    [OP_dmax] = {BOTH(BINARY, vmaxpd)},
    [OP_d2f] = {BOTH(LOW_WORDS, vcvtpd2ps)},
    [OP_d2i] = {BOTH(LOW_WORDS, vcvttpd2dq)},
    [OP_deq] = {COMPARE_DOUBLES(EQ, EQ)},
    [OP_dlt] = {COMPARE_DOUBLES(LT, ORDERED_GT)},
    [OP_dle] = {COMPARE_DOUBLES(LE, ORDERED_GE)},
    [OP_mul64] = {BOTH(BINARY, vpmuludq)},
};
/* clang-format on */

bool takes_mask(enum ir_opcode opcode)
{
    const struct selection *s = &selections[opcode][true];
    return (s->pattern == PATTERN_BINARY || s->pattern == PATTERN_SHIFT) &&
           x86_forms[s->form].flags & X86_MASKABLE;
}

static enum x86_form form_of_select(const struct selection *s, const struct ir_instruction *select)
{
    return select->args[2] ? s->form : s->alternative;
}

/* Most forms can read one operand from memory. */
void demand_arithmetic(bool avx512, const struct ir_instruction *instruction, struct demands *demands)
{
    const struct selection *s = &selections[instruction->opcode][avx512];
    enum operand_demand from_memory = demand_of_form(avx512, s->form);
    uint8_t *operands = demands->operands;
    memset(operands, OPERAND_IN_REGISTER, IR_MAX_OPERANDS);
    switch (s->pattern) {
    case PATTERN_UNARY:
    case PATTERN_REVERSED:
        operands[0] = from_memory;
        break;
    case PATTERN_BINARY:
    case PATTERN_COMPARISON:
    case PATTERN_SHIFT:
        operands[1] = from_memory;
        operands[2] = OPERAND_OVERWRITTEN;
        if (s->pattern == PATTERN_COMPARISON || ir_has(instruction, IR_COMMUTES))
            demands->freedom = OPERANDS_EXCHANGE;
        break;
    case PATTERN_EQUALITY:
        operands[1] = OPERAND_AS_VECTOR;
        demands->temporaries = s->form != X86_NO_FORM;
        break;
    case PATTERN_FMA:
    case PATTERN_LOGIC:
        operands[0] = OPERAND_OVERWRITTEN;
        operands[2] = from_memory;
        demands->freedom = OPERANDS_PERMUTE;
        break;
    case PATTERN_SELECT:
        operands[1] = demand_of_form(avx512, form_of_select(s, instruction));
        break;
    case PATTERN_DIVISION:
        demands->temporaries = 3;
        break;
    case PATTERN_WIDE_TEST:
        operands[1] = from_memory;
        demands->temporary_mask = true;
        break;
    default:
        break;
    }
}

static void emit_binary(struct emitter *e, const struct selection *s)
{
    const ir_value *args = e->instruction->args;
    const struct assignment *assigned = e->assigned;
    bool exchanged = assigned->order[0] != 0;
    EMIT(e, s->form, .reg = assigned->result, .second = assigned->operands[0],
         .rm = operand_at(e, 1, s->form), .mask = args[3] ? assigned->operands[3] : 0,
         .zeroing = args[3] && !args[2] && !e->instruction->is_mask,
         .immediate = exchanged ? s->alternative : s->immediate);
}

static void emit_constant_shift(struct emitter *e, enum x86_form form)
{
    unsigned count = e->instruction->immediate;
    EMIT(e, form, .second = e->assigned->result, .rm = x86_register(e->assigned->operands[0]),
         .immediate = ir_has(e->instruction, IR_IMMEDIATE) ? count & 15 : MIN(count, 32));
}

/*
 * AVX2 compares integers only for "equal" and "signed greater". The other comparisons ask whether the first
 * operand equals the second, or the least or the greatest of the two, as the form gives it.
 */
static void emit_equality(struct emitter *e, const struct selection *s)
{
    unsigned x = e->assigned->operands[0], result = e->assigned->result;
    struct x86_operand y = operand_at(e, 1, X86_vpcmpeqd);
    if (s->form != X86_NO_FORM) {
        emit3(e, s->form, e->assigned->temporaries[0], x, y);
        y = x86_register(e->assigned->temporaries[0]);
    }
    emit3(e, X86_vpcmpeqd, result, x, y);
    if (s->immediate == NE)
        emit3(e, X86_vpxor, result, result, pool_splat(e, ~0u, X86_vpxor));
}

/* The place of the addend decides between three forms, and each for floats is followed by its negated kin. */
static void emit_fma(struct emitter *e)
{
    static const uint8_t forms[][3] = {{X86_vfmadd231ps, X86_vfmadd132ps, X86_vfmadd213ps},
                                       {X86_vfmadd231pd, X86_vfmadd132pd, X86_vfmadd213pd}};
    const uint8_t *order = e->assigned->order;
    enum x86_form form = forms[e->instruction->opcode == OP_dfma][order[0] == 2 ? 0 : order[1] == 2 ? 1 : 2];
    emit3(e, form + e->instruction->immediate, e->assigned->result, e->assigned->operands[1],
          operand_at(e, 2, form));
}

/* The rows of the truth table are permuted as the operands were. */
static void emit_logic(struct emitter *e, enum x86_form form)
{
    unsigned table = 0;
    for (unsigned row = 0; row < 8; row++) {
        unsigned original = 0;
        for (unsigned place = 0; place < 3; place++)
            original |= (row >> (2 - place) & 1) << (2 - e->assigned->order[place]);
        table |= (e->instruction->immediate >> original & 1) << row;
    }
    EMIT(e, form, .reg = e->assigned->result, .second = e->assigned->operands[1],
         .rm = operand_at(e, 2, form), .immediate = table);
}

/* The mask is named in each field that one of the four forms looks for it in. */
static void emit_select(struct emitter *e, enum x86_form form)
{
    unsigned mask = e->assigned->operands[0];
    bool zeroing = !e->instruction->args[2];
    EMIT(e, form, .reg = e->assigned->result, .second = zeroing ? mask : e->assigned->operands[2],
         .rm = operand_at(e, 1, form), .mask = mask, .zeroing = zeroing, .immediate = mask << 4);
}

/* Doubles hold every quotient exactly enough, and the conversion back gives INT32_MIN where the IR does. */
static void emit_division(struct emitter *e)
{
    const uint8_t *operands = e->assigned->operands, *quotients = e->assigned->temporaries;
    unsigned divisor = e->assigned->temporaries[2];
    for (unsigned half = 0; half < 2; half++) {
        for (unsigned i = 0; i < 2; i++) {
            unsigned wide = i ? divisor : quotients[half];
            if (half)
                EMIT(e, e->avx512 ? X86_vextracti32x8 : X86_vextracti128, .reg = operands[i],
                     .rm = x86_register(wide), .immediate = 1);
            emit2(e, X86_vcvtdq2pd, wide, x86_register(half ? wide : operands[i]));
        }
        emit3(e, X86_vdivpd, quotients[half], quotients[half], x86_register(divisor));
        emit2(e, X86_vcvttpd2dq, quotients[half], x86_register(quotients[half]));
    }
    EMIT(e, e->avx512 ? X86_vinserti32x8 : X86_vinserti128, .reg = e->assigned->result,
         .second = quotients[0], .rm = x86_register(quotients[1]), .immediate = 1);
}

/* x86 converts half floats that lie side by side, and the IR has one in each word. */
static void emit_half_float(struct emitter *e, enum x86_form form)
{
    static const uint32_t low_halves[IR_LANES] = {0x05040100, 0x0d0c0908, 0, 0, 0x05040100, 0x0d0c0908};
    unsigned x = e->assigned->operands[0], result = e->assigned->result;
    bool narrowing = form == X86_vcvtps2ph;
    if (narrowing || e->avx512) {
        emit2(e, narrowing ? form : X86_vpmovdw, x, x86_register(result));
    } else {
        emit3(e, X86_vpshufb, result, x, pool_vector(e, low_halves));
        EMIT(e, X86_vpermq, .reg = result, .rm = x86_register(result), .immediate = 0x08);
    }
    emit2(e, narrowing ? X86_vpmovzxwd : form, result, x86_register(result));
}

/* Likewise for the words that doubles are converted from or to. */
static void emit_low_words(struct emitter *e, enum x86_form form)
{
    unsigned x = e->assigned->operands[0], result = e->assigned->result;
    bool narrowing = form != X86_vcvtps2pd;
    if (narrowing) {
        emit2(e, form, result, x86_register(x));
    } else if (e->avx512) {
        emit2(e, X86_vpmovqd, x, x86_register(result));
    } else {
        EMIT(e, X86_vpshufd, .reg = result, .rm = x86_register(x), .immediate = EVENS_IN_A_ROW);
        EMIT(e, X86_vpermq, .reg = result, .rm = x86_register(result), .immediate = EVENS_IN_A_ROW);
    }
    emit2(e, narrowing ? X86_vpmovzxdq : form, result, x86_register(result));
}

/* The form numbers the bytes of four words at a time. */
static void emit_bytes(struct emitter *e, enum x86_form form)
{
    uint32_t control[IR_LANES];
    for (unsigned lane = 0; lane < IR_LANES; lane++)
        control[lane] = (e->instruction->immediate & 0x83838383) + lane % 4 * 0x04040404;
    emit3(e, form, e->assigned->result, e->assigned->operands[0], pool_vector(e, control));
}

void emit_arithmetic(struct emitter *e)
{
    const struct selection *s = &selections[e->instruction->opcode][e->avx512];
    unsigned result = e->assigned->result, x = e->assigned->operands[0];
    switch (s->pattern) {
    case PATTERN_UNARY:
        EMIT(e, s->form, .reg = result, .rm = operand_at(e, 0, s->form), .immediate = s->immediate);
        break;
    case PATTERN_BINARY:
    case PATTERN_COMPARISON:
    case PATTERN_SHIFT:
        if (e->instruction->args[1])
            emit_binary(e, s);
        else
            emit_constant_shift(e, s->alternative);
        break;
    case PATTERN_REVERSED:
        emit3(e, s->form, result, e->assigned->operands[1], operand_at(e, 0, s->form));
        break;
    case PATTERN_CONSTANT:
        emit3(e, s->form, result, x, pool_splat(e, s->immediate, s->form));
        break;
    case PATTERN_EQUALITY:
        emit_equality(e, s);
        break;
    case PATTERN_FMA:
        emit_fma(e);
        break;
    case PATTERN_LOGIC:
        emit_logic(e, s->form);
        break;
    case PATTERN_SELECT:
        emit_select(e, form_of_select(s, e->instruction));
        break;
    case PATTERN_DIVISION:
        emit_division(e);
        break;
    case PATTERN_HALF_FLOAT:
        emit_half_float(e, s->form);
        break;
    case PATTERN_BYTES:
        emit_bytes(e, s->form);
        break;
    case PATTERN_QUAD_ROW:
        EMIT(e, s->form, .reg = result, .second = x, .rm = x86_register(x), .immediate = s->immediate);
        break;
    case PATTERN_LOW_WORDS:
        emit_low_words(e, s->form);
        break;
    case PATTERN_WIDE_TEST:
        EMIT(e, s->form, .reg = e->assigned->temporary_mask, .second = x, .rm = operand_at(e, 1, s->form),
             .immediate = s->immediate);
        emit2(e, X86_vpmovm2q, result, x86_register(e->assigned->temporary_mask));
        break;
    default:
        e->as.failed = true;
    }
}
