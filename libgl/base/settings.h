/* What the environment and the machine decide. Read once, on first use. */
#pragma once

#include "base/util.h"

enum executor { EXECUTOR_PORTABLE, EXECUTOR_AVX2, EXECUTOR_AVX512, EXECUTOR_COUNT };

enum pixel_map { PIXEL_MAP_BLINN, PIXEL_MAP_MESA };

enum debug_flag {
    DEBUG_ERRORS = BIT(0),   /* print GL debug messages */
    DEBUG_IR = BIT(1),       /* print each kernel's IR */
    DEBUG_COUNTERS = BIT(2), /* print counters for each frame */
    DEBUG_PERF = BIT(3),     /* name generated code for perf */
};

enum { MAX_THREADS = 256 };

struct settings {
    enum executor executor;
    enum pixel_map pixel_map;
    unsigned threads;   /* counts the calling thread */
    unsigned debug;     /* enum debug_flag */
    int32_t loop_limit; /* A shader that runs more light iterations than this is taken to be endless. */
};

const struct settings *settings_get(void);
/* The present value of an environment variable, or NULL. An empty one counts as unset. */
const char *settings_variable(const char *name);
const char *executor_name(enum executor executor);
bool executor_supported(enum executor executor);
/* The fastest that this processor runs, whatever the environment asks for. */
enum executor executor_best(void);
