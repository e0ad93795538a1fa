/* The x86 instructions that kernels are made of, as the Intel manual's volume 2 lists them. */
#pragma once

/* What an operand is. A vector has 8 lanes under VEX and 16 under EVEX. */
enum x86_kind { KIND_NONE, KIND_VECTOR, KIND_HALF, KIND_XMM, KIND_MASK, KIND_R32, KIND_R64 };

/* Sizes of memory operands are in bytes, but for these. */
enum { MEMORY_NONE = 0, MEMORY_HALF = 32, MEMORY_VECTOR = 64 };

enum x86_flag {
    X86_VEX = 1 << 0, /* with neither of these two, the encoding is the legacy one */
    X86_EVEX = 1 << 1,
    X86_W = 1 << 2,
    X86_BROADCASTS = 1 << 3, /* under EVEX, one word in memory can stand for a vector */
    X86_MASKABLE = 1 << 4,   /* under EVEX, it takes a mask with a bit for each word */
    X86_IMM8 = 1 << 5,
    X86_IMM32 = 1 << 6,
    X86_RM_FIRST = 1 << 7,     /* it writes its r/m operand */
    X86_VECTOR_INDEX = 1 << 8, /* a gather or scatter */
    X86_FOURTH = 1 << 9,       /* the immediate's upper half names a register */
    X86_EVEX_W = 1 << 10,      /* W under EVEX only: VEX ignores it, but valgrind wants it clear */
    X86_IN_OPCODE = 1 << 11,   /* the opcode's lowest bits name the register, and there is no ModRM */
};

#define X86_DIGIT(digit) ((digit) << 12) /* the opcode goes on in ModRM's reg field */
#define X86_BOTH (X86_VEX | X86_EVEX)
#define X86_WORDS (X86_BOTH | X86_BROADCASTS | X86_MASKABLE)
#define X86_DOUBLES (X86_BOTH | X86_EVEX_W)

/* The kinds of the reg, vvvv and r/m operands, and the size of r/m in memory. KIND_NONE: only in memory. */
#define SHAPE(reg, second, rm, memory) KIND_##reg, KIND_##second, KIND_##rm, memory
#define UNARY SHAPE(VECTOR, NONE, VECTOR, MEMORY_VECTOR)
#define BINARY SHAPE(VECTOR, VECTOR, VECTOR, MEMORY_VECTOR)
#define SHIFT SHAPE(NONE, VECTOR, VECTOR, MEMORY_NONE)
#define COMPARE SHAPE(MASK, VECTOR, VECTOR, MEMORY_VECTOR)
#define WIDENING SHAPE(VECTOR, NONE, HALF, MEMORY_HALF)
#define NARROWING SHAPE(HALF, NONE, VECTOR, MEMORY_VECTOR)
#define ON_MASKS SHAPE(MASK, MASK, MASK, MEMORY_NONE)
#define ON_R32 SHAPE(R32, NONE, R32, 4)
#define ON_R64 SHAPE(R64, NONE, R64, 8)

/* clang-format off */

/* X(name, mandatory prefix << 24 | escape << 8 | opcode, shape, flags). A name is a mnemonic[_variant]. */
#define X86_FORMS(X) \
    X(mov_load32,     0x0000008b, ON_R32, 0) \
    X(mov_load,       0x0000008b, ON_R64, X86_W) \
    X(mov_store,      0x00000089, ON_R64, X86_W | X86_RM_FIRST) \
    X(mov_store32,    0x00000089, ON_R32, X86_RM_FIRST) \
    X(mov_immediate,  0x000000c7, SHAPE(NONE, NONE, R32, 4), X86_IMM32) \
    X(mov_byte,       0x000000c6, SHAPE(NONE, NONE, NONE, 1), X86_IMM8) \
    X(movsxd,         0x00000063, SHAPE(R64, NONE, R32, 4), X86_W) \
    X(lea,            0x0000008d, SHAPE(R64, NONE, NONE, 8), X86_W) \
    X(add,            0x00000003, ON_R64, X86_W) \
    X(add_store,      0x00000001, ON_R64, X86_W | X86_RM_FIRST) \
    X(add_immediate,  0x00000081, SHAPE(NONE, NONE, R64, 8), X86_W | X86_IMM32) \
    X(sub_32,         0x00000081, SHAPE(NONE, NONE, R32, 4), X86_IMM32 | X86_DIGIT(5)) \
    X(shr_32,         0x000000c1, SHAPE(NONE, NONE, R32, 4), X86_IMM8 | X86_DIGIT(5)) \
    X(cmp_32,         0x00000081, SHAPE(NONE, NONE, R32, 4), X86_IMM32 | X86_DIGIT(7)) \
    X(cmp,            0x0000003b, ON_R64, X86_W) \
    X(and_32,         0x00000023, ON_R32, 0) \
    X(xadd,           0x00000fc1, ON_R32, X86_RM_FIRST) \
    X(cmpxchg,        0x00000fb1, ON_R32, X86_RM_FIRST) \
    X(jmp,            0x000000ff, SHAPE(NONE, NONE, R64, 8), X86_DIGIT(4)) \
    X(test,           0x00000085, ON_R32, X86_RM_FIRST) \
    X(test_byte,      0x000000f6, SHAPE(NONE, NONE, NONE, 1), X86_IMM8) \
    X(imul_immediate, 0x00000069, ON_R64, X86_W | X86_IMM32) \
    X(popcnt,         0xf3000fb8, ON_R32, 0) \
    X(tzcnt,          0xf3000fbc, ON_R32, 0) \
    X(push,           0x00000050, SHAPE(NONE, NONE, R64, MEMORY_NONE), X86_IN_OPCODE) \
    X(pop,            0x00000058, SHAPE(NONE, NONE, R64, MEMORY_NONE), X86_IN_OPCODE) \
    X(ret,            0x000000c3, SHAPE(NONE, NONE, NONE, MEMORY_NONE), 0) \
    X(vzeroupper,     0x00000f77, SHAPE(NONE, NONE, NONE, MEMORY_NONE), X86_VEX) \
    \
    X(kmovw,          0x00000f90, SHAPE(MASK, NONE, MASK, 2), X86_VEX) \
    X(kmovw_store,    0x00000f91, SHAPE(MASK, NONE, NONE, 2), X86_VEX | X86_RM_FIRST) \
    X(kmovw_to_r32,   0x00000f93, SHAPE(R32, NONE, MASK, MEMORY_NONE), X86_VEX) \
    X(kandw,          0x00000f41, ON_MASKS, X86_VEX) \
    X(kandnw,         0x00000f42, ON_MASKS, X86_VEX) \
    X(korw,           0x00000f45, ON_MASKS, X86_VEX) \
    X(kxnorw,         0x00000f46, ON_MASKS, X86_VEX) \
    X(kxorw,          0x00000f47, ON_MASKS, X86_VEX) \
    X(knotw,          0x00000f44, SHAPE(MASK, NONE, MASK, MEMORY_NONE), X86_VEX) \
    X(kortestw,       0x00000f98, SHAPE(MASK, NONE, MASK, MEMORY_NONE), X86_VEX) \
    \
    X(vmovaps,        0x00000f28, UNARY, X86_BOTH | X86_MASKABLE) \
    X(vmovups,        0x00000f10, UNARY, X86_BOTH | X86_MASKABLE) \
    X(vmovups_store,  0x00000f11, UNARY, X86_BOTH | X86_MASKABLE | X86_RM_FIRST) \
    X(vmovups_xmm,    0x00000f10, SHAPE(XMM, NONE, XMM, 16), X86_BOTH | X86_MASKABLE) \
    X(vmovd,          0x66000f6e, SHAPE(XMM, NONE, R32, 4), X86_BOTH) \
    X(vmovd_store,    0x66000f7e, SHAPE(XMM, NONE, R32, 4), X86_BOTH | X86_RM_FIRST) \
    X(vmovq,          0xf3000f7e, SHAPE(XMM, NONE, XMM, 8), X86_BOTH | X86_EVEX_W) \
    X(vmovq_store,    0x66000fd6, SHAPE(XMM, NONE, XMM, 8), X86_BOTH | X86_EVEX_W | X86_RM_FIRST) \
    X(vmovups_xmm_store, 0x00000f11, SHAPE(XMM, NONE, XMM, 16), X86_BOTH | X86_RM_FIRST) \
    X(vpextrb,        0x660f3a14, SHAPE(XMM, NONE, NONE, 1), X86_BOTH | X86_IMM8 | X86_RM_FIRST) \
    X(vpextrw,        0x660f3a15, SHAPE(XMM, NONE, NONE, 2), X86_BOTH | X86_IMM8 | X86_RM_FIRST) \
    X(vpextrd,        0x660f3a16, SHAPE(XMM, NONE, NONE, 4), X86_BOTH | X86_IMM8 | X86_RM_FIRST) \
    X(vmovhps,        0x00000f16, SHAPE(XMM, XMM, NONE, 8), X86_BOTH) \
    X(vpinsrd,        0x660f3a22, SHAPE(XMM, XMM, R32, 4), X86_VEX | X86_IMM8) \
    X(vmovmskps,      0x00000f50, SHAPE(R32, NONE, VECTOR, MEMORY_NONE), X86_VEX) \
    X(vtestps,        0x660f380e, UNARY, X86_VEX) \
    X(vpbroadcastd,   0x660f3858, SHAPE(VECTOR, NONE, XMM, 4), X86_BOTH | X86_MASKABLE) \
    X(vpbroadcastw,   0x660f3879, SHAPE(VECTOR, NONE, XMM, 2), X86_VEX) \
    X(vpcompressd,    0x660f388b, SHAPE(VECTOR, NONE, VECTOR, MEMORY_NONE), X86_EVEX | X86_MASKABLE | X86_RM_FIRST) \
    X(vinserti128,    0x660f3a38, SHAPE(VECTOR, VECTOR, XMM, 16), X86_VEX | X86_IMM8) \
    X(vinserti32x4,   0x660f3a38, SHAPE(VECTOR, VECTOR, XMM, 16), X86_EVEX | X86_IMM8) \
    X(vinserti32x8,   0x660f3a3a, SHAPE(VECTOR, VECTOR, HALF, MEMORY_HALF), X86_EVEX | X86_IMM8) \
    X(vextracti128,   0x660f3a39, WIDENING, X86_VEX | X86_IMM8 | X86_RM_FIRST) \
    X(vextracti32x8,  0x660f3a3b, WIDENING, X86_EVEX | X86_IMM8 | X86_RM_FIRST) \
    X(vpgatherdd_vex, 0x660f3890, SHAPE(VECTOR, VECTOR, NONE, 4), X86_VEX | X86_VECTOR_INDEX) \
    X(vpgatherdd,     0x660f3890, SHAPE(VECTOR, NONE, NONE, 4), X86_EVEX | X86_VECTOR_INDEX) \
    X(vpscatterdd,    0x660f38a0, SHAPE(VECTOR, NONE, NONE, 4), X86_EVEX | X86_VECTOR_INDEX | X86_RM_FIRST) \
    \
    X(vblendvps,      0x660f3a4a, BINARY, X86_VEX | X86_IMM8 | X86_FOURTH) \
    X(vblendmps,      0x660f3865, BINARY, X86_EVEX | X86_BROADCASTS | X86_MASKABLE) \
    X(vpshufb,        0x660f3800, BINARY, X86_BOTH) \
    X(vpshufd,        0x66000f70, UNARY, X86_WORDS | X86_IMM8) \
    X(vshufps,        0x00000fc6, BINARY, X86_WORDS | X86_IMM8) \
    X(vshufi32x4,     0x660f3a43, BINARY, X86_EVEX | X86_IMM8) \
    X(vunpcklps,      0x00000f14, BINARY, X86_WORDS) \
    X(vunpckhps,      0x00000f15, BINARY, X86_WORDS) \
    X(vpermq,         0x660f3a00, UNARY, X86_VEX | X86_W | X86_IMM8) \
    X(vpermd,         0x660f3836, BINARY, X86_WORDS) \
    X(vpermt2d,       0x660f387e, BINARY, X86_EVEX) \
    \
    X(vaddps,         0x00000f58, BINARY, X86_WORDS) \
    X(vmulps,         0x00000f59, BINARY, X86_WORDS) \
    X(vsubps,         0x00000f5c, BINARY, X86_WORDS) \
    X(vminps,         0x00000f5d, BINARY, X86_WORDS) \
    X(vdivps,         0x00000f5e, BINARY, X86_WORDS) \
    X(vmaxps,         0x00000f5f, BINARY, X86_WORDS) \
    X(vsqrtps,        0x00000f51, UNARY, X86_WORDS) \
    X(vroundps,       0x660f3a08, UNARY, X86_VEX | X86_IMM8) \
    X(vrndscaleps,    0x660f3a08, UNARY, X86_EVEX | X86_BROADCASTS | X86_IMM8) \
    /* Each four are in the order of enum negation (x86/emitter.h). */ \
    X(vfmadd132ps,    0x660f3898, BINARY, X86_WORDS) \
    X(vfmsub132ps,    0x660f389a, BINARY, X86_WORDS) \
    X(vfnmadd132ps,   0x660f389c, BINARY, X86_WORDS) \
    X(vfnmsub132ps,   0x660f389e, BINARY, X86_WORDS) \
    X(vfmadd213ps,    0x660f38a8, BINARY, X86_WORDS) \
    X(vfmsub213ps,    0x660f38aa, BINARY, X86_WORDS) \
    X(vfnmadd213ps,   0x660f38ac, BINARY, X86_WORDS) \
    X(vfnmsub213ps,   0x660f38ae, BINARY, X86_WORDS) \
    X(vfmadd231ps,    0x660f38b8, BINARY, X86_WORDS) \
    X(vfmsub231ps,    0x660f38ba, BINARY, X86_WORDS) \
    X(vfnmadd231ps,   0x660f38bc, BINARY, X86_WORDS) \
    X(vfnmsub231ps,   0x660f38be, BINARY, X86_WORDS) \
    \
    X(vaddpd,         0x66000f58, BINARY, X86_DOUBLES) \
    X(vmulpd,         0x66000f59, BINARY, X86_DOUBLES) \
    X(vsubpd,         0x66000f5c, BINARY, X86_DOUBLES) \
    X(vminpd,         0x66000f5d, BINARY, X86_DOUBLES) \
    X(vdivpd,         0x66000f5e, BINARY, X86_DOUBLES) \
    X(vmaxpd,         0x66000f5f, BINARY, X86_DOUBLES) \
    X(vsqrtpd,        0x66000f51, UNARY, X86_DOUBLES) \
    X(vroundpd,       0x660f3a09, UNARY, X86_VEX | X86_IMM8) \
    X(vrndscalepd,    0x660f3a09, UNARY, X86_EVEX | X86_W | X86_IMM8) \
    X(vfmadd132pd,    0x660f3898, BINARY, X86_BOTH | X86_W) \
    X(vfmadd213pd,    0x660f38a8, BINARY, X86_BOTH | X86_W) \
    X(vfmadd231pd,    0x660f38b8, BINARY, X86_BOTH | X86_W) \
    X(vcmppd_vex,     0x66000fc2, BINARY, X86_VEX | X86_IMM8) \
    X(vcmppd,         0x66000fc2, COMPARE, X86_EVEX | X86_W | X86_IMM8) \
    X(vpmovm2q,       0xf30f3838, SHAPE(VECTOR, NONE, MASK, MEMORY_NONE), X86_EVEX | X86_W) \
    X(vpmuludq,       0x66000ff4, BINARY, X86_DOUBLES) \
    \
    X(vcvtdq2ps,      0x00000f5b, UNARY, X86_WORDS) \
    X(vcvtps2dq,      0x66000f5b, UNARY, X86_WORDS) \
    X(vcvttps2dq,     0xf3000f5b, UNARY, X86_WORDS) \
    X(vcvtdq2pd,      0xf3000fe6, WIDENING, X86_BOTH) \
    X(vcvttpd2dq,     0x66000fe6, NARROWING, X86_DOUBLES) \
    X(vcvtps2pd,      0x00000f5a, WIDENING, X86_BOTH) \
    X(vcvtpd2ps,      0x66000f5a, NARROWING, X86_DOUBLES) \
    X(vpmovzxdq,      0x660f3835, WIDENING, X86_BOTH) \
    X(vpmovqd,        0xf30f3835, WIDENING, X86_EVEX | X86_RM_FIRST) \
    X(vcvtph2ps,      0x660f3813, WIDENING, X86_BOTH) \
    X(vcvtps2ph,      0x660f3a1d, WIDENING, X86_BOTH | X86_IMM8 | X86_RM_FIRST) \
    X(vpmovzxwd,      0x660f3833, WIDENING, X86_BOTH) \
    X(vpmovdw,        0xf30f3833, WIDENING, X86_EVEX | X86_RM_FIRST) \
    \
    X(vpaddd,         0x66000ffe, BINARY, X86_WORDS) \
    X(vpsubd,         0x66000ffa, BINARY, X86_WORDS) \
    X(vpmulld,        0x660f3840, BINARY, X86_WORDS) \
    X(vpabsd,         0x660f381e, UNARY, X86_WORDS) \
    X(vpminsd,        0x660f3839, BINARY, X86_WORDS) \
    X(vpminud,        0x660f383b, BINARY, X86_WORDS) \
    X(vpmaxsd,        0x660f383d, BINARY, X86_WORDS) \
    X(vpmaxud,        0x660f383f, BINARY, X86_WORDS) \
    /* Under EVEX these four are named with a final d. */ \
    X(vpand,          0x66000fdb, BINARY, X86_WORDS) \
    X(vpandn,         0x66000fdf, BINARY, X86_WORDS) \
    X(vpor,           0x66000feb, BINARY, X86_WORDS) \
    X(vpxor,          0x66000fef, BINARY, X86_WORDS) \
    X(vpternlogd,     0x660f3a25, BINARY, X86_EVEX | X86_BROADCASTS | X86_IMM8) \
    X(vpsllvd,        0x660f3847, BINARY, X86_WORDS) \
    X(vpsrlvd,        0x660f3845, BINARY, X86_WORDS) \
    X(vpsravd,        0x660f3846, BINARY, X86_WORDS) \
    X(vpslld,         0x66000f72, SHIFT, X86_BOTH | X86_IMM8 | X86_DIGIT(6)) \
    X(vpsrld,         0x66000f72, SHIFT, X86_BOTH | X86_IMM8 | X86_DIGIT(2)) \
    X(vpsrad,         0x66000f72, SHIFT, X86_BOTH | X86_IMM8 | X86_DIGIT(4)) \
    \
    X(vpaddw,         0x66000ffd, BINARY, X86_BOTH) \
    X(vpsubw,         0x66000ff9, BINARY, X86_BOTH) \
    X(vpmullw,        0x66000fd5, BINARY, X86_BOTH) \
    X(vpmulhuw,       0x66000fe4, BINARY, X86_BOTH) \
    X(vpmulhrsw,      0x660f380b, BINARY, X86_BOTH) \
    X(vpmaddwd,       0x66000ff5, BINARY, X86_BOTH | X86_MASKABLE) \
    X(vpminuw,        0x660f383a, BINARY, X86_BOTH) \
    X(vpaddusb,       0x66000fdc, BINARY, X86_BOTH) \
    X(vpsubusb,       0x66000fd8, BINARY, X86_BOTH) \
    X(vpsllw,         0x66000f71, SHIFT, X86_BOTH | X86_IMM8 | X86_DIGIT(6)) \
    X(vpsrlw,         0x66000f71, SHIFT, X86_BOTH | X86_IMM8 | X86_DIGIT(2)) \
    \
    X(vcmpps_vex,     0x00000fc2, BINARY, X86_VEX | X86_IMM8) \
    X(vpcmpeqd,       0x66000f76, BINARY, X86_VEX) \
    X(vpcmpgtd,       0x66000f66, BINARY, X86_VEX) \
    X(vcmpps,         0x00000fc2, COMPARE, X86_EVEX | X86_BROADCASTS | X86_MASKABLE | X86_IMM8) \
    X(vpcmpd,         0x660f3a1f, COMPARE, X86_EVEX | X86_BROADCASTS | X86_MASKABLE | X86_IMM8) \
    X(vpcmpud,        0x660f3a1e, COMPARE, X86_EVEX | X86_BROADCASTS | X86_MASKABLE | X86_IMM8)

enum x86_form {
    X86_NO_FORM,
#define X86_ENUMERATE(name, opcode, shape, flags) X86_##name,
    X86_FORMS(X86_ENUMERATE)
#undef X86_ENUMERATE
    X86_FORM_COUNT
};

/* clang-format on */
