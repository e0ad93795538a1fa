#include "base/settings.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/log.h"
#include "base/machine.h"

/* libc knows the answer already. The compiler's builtin adds a constructor, which every child would run. */
#if defined(__x86_64__) && __has_include(<sys/platform/x86.h>)
#include <sys/platform/x86.h>

/* CPU_FEATURE_ACTIVE() does this too, but shifts a signed 1 into the top bit. A leaf has four words. */
static bool is_active(unsigned feature)
{
    return __x86_get_cpuid_feature_leaf(feature / 128)->active_array[feature / 32 % 4] >> feature % 32 & 1;
}

#define CPU_HAS(libc_name, compiler_name) is_active(x86_cpu_##libc_name)
#else
#define CPU_HAS(libc_name, compiler_name) __builtin_cpu_supports(compiler_name)
#endif

static const char *const executor_names[EXECUTOR_COUNT] = {"portable", "avx2", "avx512"};
static const char *const pixel_map_names[] = {"blinn", "mesa"};
/* In the order of enum debug_flag's bits. */
static const char *const debug_names[] = {"errors", "ir", "counters", "perf"};

static struct settings settings;
const struct settings *_Atomic settings_once_read;

const char *executor_name(enum executor executor)
{
    return executor_names[executor];
}

bool executor_supported(enum executor executor)
{
#if defined(__x86_64__)
    /* Every CPU with these has F16C too. */
    bool avx2 = CPU_HAS(AVX2, "avx2") && CPU_HAS(FMA, "fma") && CPU_HAS(BMI1, "bmi") && CPU_HAS(BMI2, "bmi2");
    if (executor == EXECUTOR_AVX2)
        return avx2;
    if (executor == EXECUTOR_AVX512)
        return avx2 && CPU_HAS(AVX512F, "avx512f") && CPU_HAS(AVX512BW, "avx512bw") &&
               CPU_HAS(AVX512DQ, "avx512dq") && CPU_HAS(AVX512VL, "avx512vl");
#endif
    return executor == EXECUTOR_PORTABLE;
}

enum executor executor_best(void)
{
    enum executor best = EXECUTOR_COUNT - 1;
    while (!executor_supported(best))
        best--;
    return best;
}

const char *settings_variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static int find_name(const char *const *names, size_t count, const char *text, size_t length)
{
    for (size_t i = 0; i < count; i++) {
        if (strlen(names[i]) == length && strncmp(names[i], text, length) == 0)
            return (int)i;
    }
    return -1;
}

static enum executor read_executor(void)
{
    enum executor best = executor_best();
    const char *value = settings_variable("TESSERA_EXECUTOR");
    if (!value)
        return best;
    int wanted = find_name(executor_names, EXECUTOR_COUNT, value, strlen(value));
    if (wanted >= 0 && executor_supported(wanted))
        return wanted;
    log_line("TESSERA_EXECUTOR=%s %s; using %s", value,
             wanted < 0 ? "is not one of avx512, avx2, portable" : "cannot run on this CPU",
             executor_names[best]);
    return best;
}

static enum pixel_map read_pixel_map(void)
{
    const char *value = settings_variable("TESSERA_PIXEL_MAP");
    if (!value)
        return PIXEL_MAP_BLINN;
    int wanted = find_name(pixel_map_names, ARRAY_SIZE(pixel_map_names), value, strlen(value));
    if (wanted >= 0)
        return wanted;
    log_line("TESSERA_PIXEL_MAP=%s is not one of blinn, mesa; using blinn", value);
    return PIXEL_MAP_BLINN;
}

static long read_count(const char *name, long least, long most, long usual)
{
    const char *value = settings_variable(name);
    if (!value)
        return usual;
    char *end;
    long wanted = strtol(value, &end, 10);
    if (!*end && wanted >= least && wanted <= most)
        return wanted;
    log_line("%s=%s is not a number from %ld to %ld; using %ld", name, value, least, most, usual);
    return usual;
}

/* llvmpipe's variable can be 0, for drawing on the calling thread alone. */
static unsigned read_threads(void)
{
    unsigned cpus = machine_cpu_count();
    long usual = MIN(cpus, MAX_THREADS);
    long wanted = settings_variable("TESSERA_THREADS") ? read_count("TESSERA_THREADS", 1, MAX_THREADS, usual)
                                                       : read_count("LP_NUM_THREADS", 0, INT32_MAX, usual);
    return CLAMP(wanted, 1, MAX_THREADS);
}

static unsigned read_debug(void)
{
    const char *value = settings_variable("TESSERA_DEBUG");
    if (!value || strcmp(value, "0") == 0)
        return 0;
    if (strcmp(value, "1") == 0)
        return DEBUG_ERRORS;

    unsigned flags = 0;
    while (*value) {
        size_t length = strcspn(value, ",");
        int flag = find_name(debug_names, ARRAY_SIZE(debug_names), value, length);
        if (flag >= 0)
            flags |= BIT(flag);
        else
            log_line("TESSERA_DEBUG: \"%.*s\" is not one of errors, ir, counters, perf; ignored", (int)length,
                     value);
        value += length + (value[length] == ',');
    }
    return flags;
}

static void read_settings(void)
{
    settings.executor = read_executor();
    settings.pixel_map = read_pixel_map();
    settings.threads = read_threads();
    settings.loop_limit = (int32_t)read_count("TESSERA_LOOP_LIMIT", 1, INT32_MAX, 1 << 28);
    settings.kernel_memory = (size_t)read_count("TESSERA_KERNEL_MEMORY", 1, 1 << 16, 32) << 20;
    settings.debug = read_debug();
    settings_once_read = &settings;
}

const struct settings *settings_read(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_settings);
    return &settings;
}
