/* What the generated stubs are made of. */
#pragma once

#include "api/base/convert.h"
#include "api/commands/detour/detour.h"
#include "api/commands/es1/es1.h"
#include "api/dispatch.h"

/* GL/gl.h declares a few parameters as arrays, where gl.xml has pointers. */
#if __GNUC__ >= 11 || __clang_major__ >= 15
#pragma GCC diagnostic ignored "-Warray-parameter"
#endif

/* Under a C name of its own, since the system's headers may declare the alias with other type names. */
#define ALIAS(name, target) \
    extern EXPORT __typeof__(target) alias_##name __asm__(#name) __attribute__((alias(#target)))

/* Keeps the compiler from converting an argument before the floating-point mode is set. */
#define PIN(argument) __asm__ volatile("" : "+m"(argument))
