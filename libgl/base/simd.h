/*
 * Hot C code is compiled once for each instruction set (simd_sources in libgl/meson.build). Such a file names
 * its functions with SIMD_NAME, their header uses SIMD_DECLARE, and callers pick one with SIMD_SELECT. Every
 * version gives the same bits.
 */
#pragma once

#include "base/settings.h"

#define SIMD_JOIN_EXPANDED(name, target) name##_##target
#define SIMD_JOIN(name, target) SIMD_JOIN_EXPANDED(name, target)
#define SIMD_NAME(name) SIMD_JOIN(name, SIMD_TARGET)

#if defined(__x86_64__)

#define SIMD_DECLARE(result, name, ...)  \
    result name##_baseline(__VA_ARGS__); \
    result name##_avx2(__VA_ARGS__);     \
    result name##_avx512(__VA_ARGS__)

#define SIMD_SELECT_FOR(executor, name)            \
    ((executor) == EXECUTOR_AVX512 ? name##_avx512 \
     : (executor) == EXECUTOR_AVX2 ? name##_avx2   \
                                   : name##_baseline)

#else

#define SIMD_DECLARE(result, name, ...) result name##_baseline(__VA_ARGS__)
#define SIMD_SELECT_FOR(executor, name) ((void)(executor), name##_baseline)

#endif

#define SIMD_SELECT(name) SIMD_SELECT_FOR(settings_get()->executor, name)

/* The width of the target's registers. Compilers handle wider vector types badly. */
#if defined(__AVX512F__)
#define SIMD_BYTES 64
#elif defined(__AVX2__)
#define SIMD_BYTES 32
#else
#define SIMD_BYTES 16
#endif
