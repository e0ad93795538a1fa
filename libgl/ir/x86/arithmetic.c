/* Code for the pure opcodes. */
#include "ir/x86/compiler.h"

/* Which form serves AVX2 and which AVX-512, and an immediate for it. */
struct choice {
    uint8_t avx2, avx512, immediate;
};

static const uint8_t binary_forms[OP_COUNT] = {
    [OP_fadd] = X86_vaddps,        [OP_fsub] = X86_vsubps,        [OP_fmul] = X86_vmulps,
    [OP_fdiv] = X86_vdivps,        [OP_fmin] = X86_vminps,        [OP_fmax] = X86_vmaxps,
    [OP_iadd] = X86_vpaddd,        [OP_isub] = X86_vpsubd,        [OP_imul] = X86_vpmulld,
    [OP_imin] = X86_vpminsd,       [OP_imax] = X86_vpmaxsd,       [OP_umin] = X86_vpminud,
    [OP_umax] = X86_vpmaxud,       [OP_and] = X86_vpand,          [OP_or] = X86_vpor,
    [OP_xor] = X86_vpxor,          [OP_shl] = X86_vpsllvd,        [OP_shr] = X86_vpsrlvd,
    [OP_sar] = X86_vpsravd,        [OP_add16] = X86_vpaddw,       [OP_sub16] = X86_vpsubw,
    [OP_mul16] = X86_vpmullw,      [OP_mulhi_u16] = X86_vpmulhuw, [OP_mulhrs16] = X86_vpmulhrsw,
    [OP_madd16] = X86_vpmaddwd,    [OP_min_u16] = X86_vpminuw,    [OP_addsat_u8] = X86_vpaddusb,
    [OP_subsat_u8] = X86_vpsubusb,
};

static const uint8_t shift_forms[OP_COUNT] = {
    [OP_shl] = X86_vpslld,   [OP_shr] = X86_vpsrld,   [OP_sar] = X86_vpsrad,
    [OP_shl16] = X86_vpsllw, [OP_shr16] = X86_vpsrlw,
};

static const struct choice mask_forms[OP_COUNT] = {
    [OP_mand] = {X86_vpand, X86_kandw, 0},
    [OP_mand_not] = {X86_vpandn, X86_kandnw, 0},
    [OP_mor] = {X86_vpor, X86_korw, 0},
    [OP_mxor] = {X86_vpxor, X86_kxorw, 0},
};

/* A rounding's immediate is its mode, plus 8 to raise no exception. */
static const struct choice unary_forms[OP_COUNT] = {
    [OP_fsqrt] = {X86_vsqrtps, X86_vsqrtps, 0},        [OP_fround] = {X86_vroundps, X86_vrndscaleps, 8},
    [OP_ffloor] = {X86_vroundps, X86_vrndscaleps, 9},  [OP_fceil] = {X86_vroundps, X86_vrndscaleps, 10},
    [OP_ftrunc] = {X86_vroundps, X86_vrndscaleps, 11}, [OP_i2f] = {X86_vcvtdq2ps, X86_vcvtdq2ps, 0},
    [OP_f2i] = {X86_vcvttps2dq, X86_vcvttps2dq, 0},    [OP_f2i_round] = {X86_vcvtps2dq, X86_vcvtps2dq, 0},
    [OP_quad_left] = {X86_vpshufd, X86_vpshufd, 0xa0}, [OP_quad_right] = {X86_vpshufd, X86_vpshufd, 0xf5},
};

/* With the predicate, and the one that gives the same with the operands exchanged. */
static const struct comparison {
    uint8_t form, predicate, mirrored;
} comparisons[OP_COUNT] = {
    [OP_feq] = {X86_vcmpps, 0, 0},  [OP_fne] = {X86_vcmpps, 4, 4}, [OP_flt] = {X86_vcmpps, 1, 14},
    [OP_fle] = {X86_vcmpps, 2, 13}, [OP_ieq] = {X86_vpcmpd, 0, 0}, [OP_ine] = {X86_vpcmpd, 4, 4},
    [OP_ilt] = {X86_vpcmpd, 1, 6},  [OP_ile] = {X86_vpcmpd, 2, 5}, [OP_ult] = {X86_vpcmpud, 1, 6},
    [OP_ule] = {X86_vpcmpud, 2, 5},
};

enum x86_form binary_form(enum ir_opcode opcode)
{
    return binary_forms[opcode];
}

static enum x86_form choose_form(const struct compiler *c, struct choice choice)
{
    return c->avx512 ? choice.avx512 : choice.avx2;
}

/* Only the second operand can be read from memory. */
static bool better_exchanged(const struct compiler *c, ir_value x, ir_value y)
{
    return !in_register(c, x) && in_register(c, y);
}

static void emit_binary(struct compiler *c, enum x86_form form, bool exchange, unsigned immediate)
{
    const ir_value *args = c->instruction->args;
    struct x86_instruction out = {.form = form, .immediate = immediate};
    out.second = use_register(c, args[exchange]);
    out.rm = use_operand(c, args[!exchange], form);
    if (args[3]) {
        out.mask = use_register(c, args[3]);
        out.zeroing = !args[2] && !c->instruction->is_mask;
    }
    out.reg = args[2] ? define_over(c, args[2]) : define(c);
    x86_emit(&c->as, &out);
}

static void emit_unary(struct compiler *c, enum x86_form form, unsigned immediate)
{
    struct x86_operand x = use_operand(c, c->instruction->args[0], form);
    EMIT(c, form, .reg = define(c), .rm = x, .immediate = immediate);
}

static void emit_with_constant(struct compiler *c, enum x86_form form, struct x86_operand constant)
{
    unsigned x = use_register(c, c->instruction->args[0]);
    emit3(c, form, define(c), x, constant);
}

static void emit_shift(struct compiler *c, enum x86_form form)
{
    unsigned x = use_register(c, c->instruction->args[0]), count = c->instruction->immediate;
    EMIT(c, form, .second = define(c), .rm = x86_register(x),
         .immediate = ir_has(c->instruction, IR_IMMEDIATE) ? count & 15 : MIN(count, 32));
}

/* The operand that a destructive form had best replace: one that dies, or one to be loaded anyway. */
static unsigned choose_overwritten(const struct compiler *c)
{
    const ir_value *args = c->instruction->args;
    for (int i = 2; i >= 0; i--)
        if (can_overwrite(c, args[i]))
            return i;
    for (int i = 2; i >= 0; i--)
        if (!in_register(c, args[i]))
            return i;
    return 2;
}

/* Finds the instruction's three operands, and leaves in `order` which of the IR's each one is. */
static struct x86_instruction use_three(struct compiler *c, enum x86_form form, unsigned order[3])
{
    const ir_value *args = c->instruction->args;
    order[0] = choose_overwritten(c);
    bool exchange = better_exchanged(c, args[(order[0] + 1) % 3], args[(order[0] + 2) % 3]);
    order[1] = (order[0] + 1 + exchange) % 3;
    order[2] = (order[0] + 2 - exchange) % 3;

    struct x86_instruction out = {.form = form};
    out.second = use_register(c, args[order[1]]);
    out.rm = use_operand(c, args[order[2]], form);
    out.reg = define_over(c, args[order[0]]);
    return out;
}

static void emit_fma(struct compiler *c)
{
    unsigned order[3];
    struct x86_instruction out = use_three(c, X86_vfmadd231ps, order);
    out.form = order[0] == 2 ? X86_vfmadd231ps : order[1] == 2 ? X86_vfmadd132ps : X86_vfmadd213ps;
    out.form += c->instruction->immediate;
    x86_emit(&c->as, &out);
}

static void emit_logic(struct compiler *c)
{
    unsigned order[3];
    struct x86_instruction out = use_three(c, X86_vpternlogd, order);
    for (unsigned row = 0; row < 8; row++) {
        unsigned original = 0;
        for (unsigned i = 0; i < 3; i++)
            original |= (row >> (2 - i) & 1) << (2 - order[i]);
        out.immediate |= (c->instruction->immediate >> original & 1) << row;
    }
    x86_emit(&c->as, &out);
}

static void emit_select(struct compiler *c)
{
    const ir_value *args = c->instruction->args;
    unsigned mask = use_register(c, args[0]);
    if (args[2]) {
        enum x86_form form = c->avx512 ? X86_vblendmps : X86_vblendvps;
        unsigned otherwise = use_register(c, args[2]);
        struct x86_operand chosen = use_operand(c, args[1], form);
        EMIT(c, form, .reg = define(c), .second = otherwise, .rm = chosen, .mask = mask,
             .immediate = mask << 4);
    } else {
        enum x86_form form = c->avx512 ? X86_vmovups : X86_vpand;
        struct x86_operand chosen = use_operand(c, args[1], form);
        EMIT(c, form, .reg = define(c), .second = mask, .rm = chosen, .mask = mask, .zeroing = true);
    }
}

/* AVX2 only has "equal" and "signed greater" for integers. */
static void emit_avx2_integer_comparison(struct compiler *c)
{
    enum ir_opcode opcode = c->instruction->opcode;
    const ir_value *args = c->instruction->args;
    if (opcode == OP_ieq || opcode == OP_ilt) {
        emit_binary(c, opcode == OP_ieq ? X86_vpcmpeqd : X86_vpcmpgtd, opcode == OP_ilt, 0);
        return;
    }
    unsigned x = use_register(c, args[0]);
    struct x86_operand y = use_operand(c, args[1], X86_vpcmpeqd);
    if (opcode != OP_ine) {
        enum x86_form form = opcode == OP_ile ? X86_vpminsd : opcode == OP_ule ? X86_vpminud : X86_vpmaxud;
        unsigned extreme = temporary(c);
        emit3(c, form, extreme, x, y);
        y = x86_register(extreme);
    }
    unsigned result = define(c);
    emit3(c, X86_vpcmpeqd, result, x, y);
    if (opcode == OP_ine || opcode == OP_ult)
        emit3(c, X86_vpxor, result, result, pool_splat(c, ~0u, X86_vpxor));
}

static void emit_comparison(struct compiler *c, struct comparison comparison)
{
    bool exchange = better_exchanged(c, c->instruction->args[0], c->instruction->args[1]);
    if (c->avx512 || comparison.form == X86_vcmpps)
        emit_binary(c, c->avx512 ? comparison.form : X86_vcmpps_vex, exchange,
                    exchange ? comparison.mirrored : comparison.predicate);
    else
        emit_avx2_integer_comparison(c);
}

/* Doubles hold every quotient exactly enough, and the conversion back gives INT32_MIN where the IR does. */
static void emit_division(struct compiler *c)
{
    const ir_value *args = c->instruction->args;
    unsigned operands[2] = {use_register(c, args[0]), use_register(c, args[1])};
    unsigned quotients[2] = {temporary(c), temporary(c)}, divisor = temporary(c);
    for (unsigned half = 0; half < 2; half++) {
        for (unsigned i = 0; i < 2; i++) {
            unsigned wide = i ? divisor : quotients[half];
            if (half)
                EMIT(c, c->avx512 ? X86_vextracti32x8 : X86_vextracti128, .reg = operands[i],
                     .rm = x86_register(wide), .immediate = 1);
            emit2(c, X86_vcvtdq2pd, wide, x86_register(half ? wide : operands[i]));
        }
        emit3(c, X86_vdivpd, quotients[half], quotients[half], x86_register(divisor));
        emit2(c, X86_vcvttpd2dq, quotients[half], x86_register(quotients[half]));
    }
    EMIT(c, c->avx512 ? X86_vinserti32x8 : X86_vinserti128, .reg = define(c), .second = quotients[0],
         .rm = x86_register(quotients[1]), .immediate = 1);
}

static void emit_half_conversion(struct compiler *c)
{
    static const uint32_t low_halves[IR_LANES] = {0x05040100, 0x0d0c0908, 0, 0, 0x05040100, 0x0d0c0908};
    unsigned x = use_register(c, c->instruction->args[0]), result = define(c);
    bool narrowing = c->instruction->opcode == OP_f2half;
    if (narrowing || c->avx512) {
        emit2(c, narrowing ? X86_vcvtps2ph : X86_vpmovdw, x, x86_register(result));
    } else {
        emit3(c, X86_vpshufb, result, x, pool_vector(c, low_halves));
        EMIT(c, X86_vpermq, .reg = result, .rm = x86_register(result), .immediate = 0x08);
    }
    emit2(c, narrowing ? X86_vpmovzxwd : X86_vcvtph2ps, result, x86_register(result));
}

static void emit_bytes(struct compiler *c)
{
    uint32_t control[IR_LANES];
    for (unsigned lane = 0; lane < IR_LANES; lane++)
        control[lane] = (c->instruction->immediate & 0x83838383) + lane % 4 * 0x04040404;
    emit_with_constant(c, X86_vpshufb, pool_vector(c, control));
}

static void emit_quad_row(struct compiler *c, bool upper)
{
    unsigned x = use_register(c, c->instruction->args[0]);
    if (c->avx512)
        EMIT(c, X86_vshufi32x4, .reg = define(c), .second = x, .rm = x86_register(x),
             .immediate = upper ? 0xf5 : 0xa0);
    else
        emit_unary(c, X86_vpermq, upper ? 0xee : 0x44);
}

static void emit_special(struct compiler *c, enum ir_opcode opcode)
{
    switch (opcode) {
    case OP_ffma:
        emit_fma(c);
        break;
    case OP_logic:
        emit_logic(c);
        break;
    case OP_select:
        emit_select(c);
        break;
    case OP_fabs:
        emit_with_constant(c, X86_vpand, pool_splat(c, ~IR_SIGN_BIT, X86_vpand));
        break;
    case OP_fneg:
        emit_with_constant(c, X86_vpxor, pool_splat(c, IR_SIGN_BIT, X86_vpxor));
        break;
    case OP_mnot:
        if (c->avx512)
            emit_unary(c, X86_knotw, 0);
        else
            emit_with_constant(c, X86_vpxor, pool_splat(c, ~0u, X86_vpxor));
        break;
    case OP_idiv:
        emit_division(c);
        break;
    case OP_half2f:
    case OP_f2half:
        emit_half_conversion(c);
        break;
    case OP_bytes:
        emit_bytes(c);
        break;
    case OP_quad_lower:
    case OP_quad_upper:
        emit_quad_row(c, opcode == OP_quad_upper);
        break;
    default:
        c->as.failed = true;
    }
}

void emit_arithmetic(struct compiler *c)
{
    enum ir_opcode opcode = c->instruction->opcode;
    const ir_value *args = c->instruction->args;
    bool exchange = ir_has(c->instruction, IR_COMMUTES) && better_exchanged(c, args[0], args[1]);
    if (shift_forms[opcode] && !args[1])
        emit_shift(c, shift_forms[opcode]);
    else if (binary_forms[opcode])
        emit_binary(c, binary_forms[opcode], exchange, 0);
    else if (mask_forms[opcode].avx2)
        emit_binary(c, choose_form(c, mask_forms[opcode]), exchange, 0);
    else if (unary_forms[opcode].avx2)
        emit_unary(c, choose_form(c, unary_forms[opcode]), unary_forms[opcode].immediate);
    else if (comparisons[opcode].form)
        emit_comparison(c, comparisons[opcode]);
    else
        emit_special(c, opcode);
}
