/*
 * The IR's pure operations. A value is a word (32 bits in each lane, which an operation reads as float, integer,
 * two 16-bit halves or four bytes) or a mask (one bit in each lane). Every operation is defined for all inputs and
 * gives the same bits on every executor, but for the payload and sign of a NaN result.
 */
#pragma once

/* X(name, number of operands) */
#define IR_PURE_OPCODES(X) \
    X(fadd, 2) X(fsub, 2) X(fmul, 2) X(fdiv, 2) X(fsqrt, 1) \
    X(ffma, 3)  /* a * b + c, rounded once */ \
    X(fmin, 2)  /* a < b ? a : b, so b if either is NaN */ \
    X(fmax, 2)  /* a > b ? a : b */ \
    X(fabs, 1) X(fneg, 1) X(ffloor, 1) X(fceil, 1) X(ftrunc, 1) \
    X(fround, 1) /* ties to even */ \
    X(i2f, 1) \
    X(f2i, 1)       /* toward zero; INT32_MIN for NaN or out of range */ \
    X(f2i_round, 1) /* ties to even; likewise */ \
    X(half2f, 1)    /* of the low half */ \
    X(f2half, 1)    /* into the low half, the high half zero */ \
    X(iadd, 2) X(isub, 2) X(imul, 2) \
    X(idiv, 2) /* toward zero; INT32_MIN for a zero divisor or overflow */ \
    X(imin, 2) X(imax, 2) X(umin, 2) X(umax, 2) \
    X(and, 2) X(or, 2) X(xor, 2) \
    X(shl, 2) X(shr, 2) X(sar, 2) /* counts are unsigned; above 31 all bits are shifted out */ \
    X(add16, 2) X(sub16, 2) X(mul16, 2) \
    X(mulhi_u16, 2) /* (a * b) >> 16 */ \
    X(mulhrs16, 2)  /* signed (a * b + 0x4000) >> 15 */ \
    X(madd16, 2)    /* signed a.low * b.low + a.high * b.high, as a word */ \
    X(addsat_u16, 2) X(subsat_u16, 2) X(min_u16, 2) X(max_u16, 2) \
    X(shl16, 2) X(shr16, 2) X(sar16, 2) /* b is a constant below 16 */ \
    X(addsat_u8, 2) X(subsat_u8, 2) \
    X(bytes, 2) /* b is a constant; each of its bytes names a byte of a (0 to 3), or is 0x80 for zero */ \
    /* Words to masks. Only fne holds for a NaN. */ \
    X(feq, 2) X(fne, 2) X(flt, 2) X(fle, 2) X(ieq, 2) X(ine, 2) X(ilt, 2) X(ile, 2) X(ult, 2) X(ule, 2) \
    /* Masks to masks. */ \
    X(mand, 2) X(mor, 2) X(mxor, 2) X(mnot, 1) \
    X(select, 3) /* mask a ? word b : word c */ \
    /* The value in the left, right, lower or upper neighbour (or the lane itself) within the lane's 2x2 quad. */ \
    X(quad_left, 1) X(quad_right, 1) X(quad_lower, 1) X(quad_upper, 1)
