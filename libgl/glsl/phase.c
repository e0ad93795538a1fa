#include "glsl/phase.h"

#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/array.h"
#include "base/assert.h"
#include "glsl/glsl.h"

enum {
    /* This holds GLSL_MAX_NESTING levels even in an instrumented build. Only the pages in use are mapped. */
    LARGE_STACK_BYTES = 64 << 20,
    MAX_LINE_BYTES = 1024,
    MAX_WARNING_BYTES = 16 << 10,
    MAX_ERRORS = 1000,
};

struct phase_call {
    struct phase *phase;
    phase_work work;
};

static void *run_here(void *data)
{
    const struct phase_call *run = data;
    if (!setjmp(run->phase->exit)) {
        run->work(run->phase);
        run->phase->result = run->phase->error_count ? PHASE_FAILED : PHASE_DONE;
    }
    run->phase->recovery = NULL;
    return NULL;
}

/* The thread inherits the floating-point mode, and a mask that keeps the application's signals from it. */
static bool run_on_thread(struct phase_call *run)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes))
        return false;
    sigset_t all, previous;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &previous);
    pthread_t thread;
    bool started = !pthread_attr_setstacksize(&attributes, LARGE_STACK_BYTES) &&
                   !pthread_create(&thread, &attributes, run_here, run);
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
    pthread_attr_destroy(&attributes);
    if (started)
        pthread_join(thread, NULL);
    return started;
}

enum phase_result phase_run(struct phase *phase, phase_work work)
{
    struct phase_call run = {phase, work};
    if (!phase->large_stack)
        run_here(&run);
    else if (!run_on_thread(&run))
        return PHASE_OUT_OF_MEMORY;
    return phase->result;
}

void phase_stop(struct phase *phase, enum phase_result result)
{
    phase->result = result;
    longjmp(phase->exit, 1);
}

bool phase_try(struct phase *phase, void (*work)(void *data), void *data)
{
    jmp_buf recovery, *outer = phase->recovery;
    phase->recovery = &recovery;
    if (setjmp(recovery)) {
        phase->recovery = outer;
        return false;
    }
    work(data);
    phase->recovery = outer;
    return true;
}

void phase_abandon(struct phase *phase)
{
    ASSERT(phase->error_count);
    if (phase->recovery)
        longjmp(*phase->recovery, 1);
    phase_stop(phase, PHASE_FAILED);
}

/* Inserts a line into the log at `offset`. It returns the line's length, or 0 when memory runs out. */
static size_t add_line(struct phase *phase, size_t offset, const struct location *at, const char *severity,
                       const char *format, va_list arguments)
{
    char line[MAX_LINE_BYTES];
    size_t length =
        at ? snprintf(line, sizeof(line), "%u:%u(%u): %s: ", at->source, at->line, at->column, severity)
           : snprintf(line, sizeof(line), "%s: ", severity);
    vsnprintf(line + length, sizeof(line) - length, format, arguments);
    length = strlen(line);
    line[length++] = '\n';

    if (!ARRAY_RESERVE(phase->log, phase->log_capacity, phase->log_length + length + 1))
        return 0;
    memmove(phase->log + offset + length, phase->log + offset, phase->log_length - offset);
    memcpy(phase->log + offset, line, length);
    phase->log_length += length;
    phase->log[phase->log_length] = '\0';
    return length;
}

void phase_report(struct phase *phase, const struct location *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = add_line(phase, phase->error_bytes, at, "error", format, arguments);
    va_end(arguments);
    if (!length)
        phase_stop(phase, PHASE_OUT_OF_MEMORY);
    phase->error_bytes += length;
    if (++phase->error_count == MAX_ERRORS)
        phase_fail(phase, at, "limit reached: %d errors", MAX_ERRORS);
}

void phase_warning(struct phase *phase, const struct location *at, const char *format, ...)
{
    if (phase->log_length - phase->error_bytes > MAX_WARNING_BYTES)
        return;
    va_list arguments;
    va_start(arguments, format);
    size_t length = add_line(phase, phase->log_length, at, "warning", format, arguments);
    va_end(arguments);
    if (!length)
        phase_stop(phase, PHASE_OUT_OF_MEMORY);
}

void phase_check_limit(struct phase *phase, uint64_t value, unsigned limit, const char *what)
{
    if (value > limit)
        phase_fail(phase, phase->position, "limit exceeded: more than %u %s", limit, what);
}

void phase_check_depth(struct phase *phase, unsigned depth)
{
    if (depth <= SHALLOW_DEPTH)
        return;
    phase_check_limit(phase, depth, GLSL_MAX_NESTING, "levels of nesting");
    if (!phase->large_stack)
        phase_stop(phase, PHASE_NEEDS_STACK);
}

void *phase_alloc(struct phase *phase, size_t count, size_t size)
{
    uint64_t bytes = (uint64_t)MIN(count, UINT32_MAX) * MIN(size, INT32_MAX);
    phase_check_limit(phase, phase->arena->total + bytes, GLSL_MAX_MEMORY, "bytes of compiler memory");
    void *memory = arena_alloc(phase->arena, MAX(bytes, 1));
    if (!memory)
        phase_stop(phase, PHASE_OUT_OF_MEMORY);
    return memory;
}

char *phase_format(struct phase *phase, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = phase_alloc(phase, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void *phase_grow(struct phase *phase, void *items, size_t *capacity, size_t size)
{
    size_t count = *capacity;
    void *grown = phase_alloc(phase, MAX(2 * count, 4), size);
    if (count)
        memcpy(grown, items, count * size);
    *capacity = MAX(2 * count, 4);
    return grown;
}

void phase_insert(struct phase *phase, struct hash_table *table, uint64_t key, void *value)
{
    if (!hash_insert(table, key, value))
        phase_stop(phase, PHASE_OUT_OF_MEMORY);
}
