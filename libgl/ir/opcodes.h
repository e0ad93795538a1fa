/*
 * The IR's pure operations. A value is a word (32 bits in each lane, which an operation reads as float,
 * integer, two 16-bit halves or four bytes) or a mask (one bit in each lane). Every operation is defined for
 * all inputs and gives the same bits on every executor, but for the payload and sign of a NaN result.
 * ir_expose_bits() settles those too, where they can be seen.
 */
#pragma once

#define IR_SIGN_BIT 0x80000000u
#define IR_QUIET_NAN 0x7fc00000u
#define IR_QUIET_DOUBLE_NAN 0x7ff8000000000000u

/* Patterns for ir_bytes(): the byte that stands for zero, and the word that changes nothing. */
enum { IR_ZERO_BYTE = 0x80, IR_SAME_BYTES = 0x03020100 };

/* clang-format off */

/*
 * X(name, number of operands, traits of ir/program.h). ir/semantics.h defines the results. The rows of a kind
 * stay together, since opcode_is_float() and its like in ir/program.h go by their order.
 */
#define IR_PURE_OPCODES(X) \
    /* Floats, and conversions. */ \
    X(fadd, 2, IR_COMMUTES) \
    X(fsub, 2, 0) \
    X(fmul, 2, IR_COMMUTES) \
    X(fdiv, 2, 0) \
    X(fsqrt, 1, 0) \
    X(ffma, 3, IR_COMMUTES)       /* a * b + c, rounded once */ \
    X(fmin, 2, IR_IDEMPOTENT)     /* a < b ? a : b, so b if either is NaN */ \
    X(fmax, 2, IR_IDEMPOTENT)     /* a > b ? a : b */ \
    X(fabs, 1, 0) \
    X(fneg, 1, 0) \
    X(ffloor, 1, IR_WHOLE) \
    X(fceil, 1, IR_WHOLE) \
    X(ftrunc, 1, IR_WHOLE) \
    X(fround, 1, IR_WHOLE)        /* ties to even */ \
    X(i2f, 1, IR_WHOLE) \
    X(f2i, 1, 0)                  /* toward zero; INT32_MIN for NaN or out of range */ \
    X(f2i_round, 1, 0)            /* ties to even; likewise */ \
    X(half2f, 1, 0)               /* of the low half */ \
    X(f2half, 1, 0)               /* into the low half, the high half zero */ \
    /* Integers: words, then halves, then bytes. */ \
    X(iadd, 2, IR_COMMUTES | IR_ASSOCIATES | IR_ZERO_NEUTRAL) \
    X(isub, 2, IR_ZERO_NEUTRAL) \
    X(imul, 2, IR_COMMUTES | IR_ASSOCIATES | IR_ZERO_ABSORBS) \
    X(idiv, 2, 0)                 /* toward zero; INT32_MIN for a zero divisor or overflow */ \
    X(iabs, 1, 0)                 /* INT32_MIN stays as it is */ \
    X(imin, 2, IR_LATTICE) \
    X(imax, 2, IR_LATTICE) \
    X(umin, 2, IR_LATTICE | IR_ZERO_ABSORBS | IR_ONES_NEUTRAL) \
    X(umax, 2, IR_LATTICE | IR_ZERO_NEUTRAL | IR_ONES_ABSORB) \
    X(and, 2, IR_LATTICE | IR_ZERO_ABSORBS | IR_ONES_NEUTRAL) \
    X(or, 2, IR_LATTICE | IR_ZERO_NEUTRAL | IR_ONES_ABSORB) \
    X(xor, 2, IR_COMMUTES | IR_ASSOCIATES | IR_ZERO_NEUTRAL) \
    X(shl, 2, IR_ZERO_NEUTRAL)    /* counts are unsigned; above 31 all bits are shifted out */ \
    X(shr, 2, IR_ZERO_NEUTRAL) \
    X(sar, 2, IR_ZERO_NEUTRAL) \
    X(add16, 2, IR_COMMUTES | IR_ASSOCIATES | IR_ZERO_NEUTRAL) \
    X(sub16, 2, IR_ZERO_NEUTRAL) \
    X(mul16, 2, IR_COMMUTES | IR_ASSOCIATES | IR_ZERO_ABSORBS) \
    X(mulhi_u16, 2, IR_COMMUTES | IR_ZERO_ABSORBS) /* (a * b) >> 16 */ \
    X(mulhrs16, 2, IR_COMMUTES | IR_ZERO_ABSORBS)  /* signed (a * b + 0x4000) >> 15, which wraps */ \
    X(madd16, 2, IR_COMMUTES | IR_ZERO_ABSORBS)    /* signed a.low * b.low + a.high * b.high, as a word */ \
    X(min_u16, 2, IR_LATTICE | IR_ZERO_ABSORBS | IR_ONES_NEUTRAL) \
    X(shl16, 2, IR_IMMEDIATE | IR_ZERO_NEUTRAL)    /* b is a constant below 16 */ \
    X(shr16, 2, IR_IMMEDIATE | IR_ZERO_NEUTRAL) \
    X(addsat_u8, 2, IR_COMMUTES | IR_ZERO_NEUTRAL | IR_ONES_ABSORB) \
    X(subsat_u8, 2, IR_ZERO_NEUTRAL) \
    /* b is a constant; each of its bytes names a byte of a (0 to 3), or is IR_ZERO_BYTE. */ \
    X(bytes, 2, IR_IMMEDIATE) \
    /* Words to masks. Only fne holds for a NaN. */ \
    X(feq, 2, IR_GIVES_MASK | IR_COMMUTES) \
    X(fne, 2, IR_GIVES_MASK | IR_COMMUTES) \
    X(flt, 2, IR_GIVES_MASK) \
    X(fle, 2, IR_GIVES_MASK) \
    X(ieq, 2, IR_GIVES_MASK | IR_COMMUTES) \
    X(ine, 2, IR_GIVES_MASK | IR_COMMUTES) \
    X(ilt, 2, IR_GIVES_MASK) \
    X(ile, 2, IR_GIVES_MASK) \
    X(ult, 2, IR_GIVES_MASK) \
    X(ule, 2, IR_GIVES_MASK) \
    /* Masks to masks. */ \
    X(mand, 2, IR_MASK_LOGIC | IR_LATTICE | IR_ZERO_ABSORBS | IR_ONES_NEUTRAL) \
    X(mor, 2, IR_MASK_LOGIC | IR_LATTICE | IR_ZERO_NEUTRAL | IR_ONES_ABSORB) \
    X(mxor, 2, IR_MASK_LOGIC | IR_COMMUTES | IR_ZERO_NEUTRAL) \
    X(mnot, 1, IR_GIVES_MASK | IR_MASK_OPERAND(0)) \
    X(select, 3, IR_MASK_OPERAND(0)) /* mask a ? word b : word c */ \
    /* The word in the left, right, lower or upper neighbour (or the lane itself) within its 2x2 quad. */ \
    X(quad_left, 1, IR_QUAD) \
    X(quad_right, 1, IR_QUAD) \
    X(quad_lower, 1, IR_QUAD) \
    X(quad_upper, 1, IR_QUAD) \
    /* The rest serve ir/doubles.c. These four shuffle within each four lanes. */ \
    X(zip_first, 2, 0)            /* a0 b0 a1 b1 */ \
    X(zip_second, 2, 0)           /* a2 b2 a3 b3 */ \
    X(unzip_low, 2, 0)            /* a0 a2 b0 b2 */ \
    X(unzip_high, 2, 0)           /* a1 a3 b1 b3 */ \
    /* On zipped values, in which each two lanes are the low and the high word of one number. */ \
    X(f2d, 1, 0)                  /* of the low word */ \
    X(dadd, 2, IR_COMMUTES) \
    X(dsub, 2, 0) \
    X(dmul, 2, IR_COMMUTES) \
    X(ddiv, 2, 0) \
    X(dsqrt, 1, 0) \
    X(dfma, 3, IR_COMMUTES) \
    X(dfloor, 1, 0) \
    X(dceil, 1, 0) \
    X(dtrunc, 1, 0) \
    X(dround, 1, 0) \
    X(dmin, 2, IR_IDEMPOTENT) \
    X(dmax, 2, IR_IDEMPOTENT) \
    X(d2f, 1, 0)                  /* into the low word, the high word zero */ \
    X(d2i, 1, 0)                  /* likewise, and as f2i */ \
    X(deq, 2, IR_COMMUTES)        /* These three give 64 ones or zeros. */ \
    X(dlt, 2, 0) \
    X(dle, 2, 0) \
    X(mul64, 2, IR_COMMUTES | IR_ZERO_ABSORBS) /* the unsigned product of the low words */

/* clang-format on */
