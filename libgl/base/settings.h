/* What the environment and the machine decide. Read once, on first use. */
#pragma once

#include <stdatomic.h>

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
    unsigned threads;     /* counts the calling thread */
    unsigned debug;       /* enum debug_flag */
    int32_t loop_limit;   /* A shader that runs more light iterations than this is taken to be endless. */
    size_t kernel_memory; /* the bytes of compiled kernels that a context keeps */
};

/* These two serve settings_get(). The first is NULL until the second has been called. */
extern const struct settings *_Atomic settings_once_read;
const struct settings *settings_read(void);

static inline const struct settings *settings_get(void)
{
    const struct settings *known = atomic_load_explicit(&settings_once_read, memory_order_acquire);
    return LIKELY(known) ? known : settings_read();
}

/* The present value of an environment variable, or NULL. An empty one counts as unset. */
const char *settings_variable(const char *name);
const char *executor_name(enum executor executor);
bool executor_supported(enum executor executor);
/* The fastest that this processor runs, whatever the environment asks for. */
enum executor executor_best(void);
