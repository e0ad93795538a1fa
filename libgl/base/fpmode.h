/*
 * The driver computes with round-to-nearest, denormals kept and no traps, whatever the application has set,
 * and leaves the application's mode and exception flags as it found them.
 */
#pragma once

#include "base/util.h"

#if defined(__x86_64__)

typedef uint32_t fp_mode;

enum { MXCSR_FLAGS = 0x3f, MXCSR_DEFAULT = 0x1f80 };

static inline fp_mode fp_mode_read(void)
{
    fp_mode mode;
    __asm__ volatile("stmxcsr %0" : "=m"(mode) : : "memory");
    return mode;
}

static inline void fp_mode_write(fp_mode mode)
{
    __asm__ volatile("ldmxcsr %0" : : "m"(mode) : "memory");
}

static inline fp_mode fp_mode_enter(void)
{
    fp_mode saved = fp_mode_read();
    if (UNLIKELY((saved & ~MXCSR_FLAGS) != MXCSR_DEFAULT))
        fp_mode_write(MXCSR_DEFAULT);
    return saved;
}

static inline void fp_mode_leave(fp_mode saved)
{
    if (UNLIKELY(fp_mode_read() != saved))
        fp_mode_write(saved);
}

#else

#include <fenv.h>

typedef fenv_t fp_mode;

static inline fp_mode fp_mode_enter(void)
{
    fp_mode saved;
    fegetenv(&saved);
    fesetenv(FE_DFL_ENV);
    return saved;
}

static inline void fp_mode_leave(fp_mode saved)
{
    fesetenv(&saved);
}

#endif
