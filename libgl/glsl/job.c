#include "glsl/job.h"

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

struct run {
    struct job *job;
    job_work work;
};

static void *run_here(void *data)
{
    const struct run *run = data;
    if (!setjmp(run->job->exit)) {
        run->work(run->job);
        run->job->result = run->job->error_count ? JOB_FAILED : JOB_DONE;
    }
    run->job->recovery = NULL;
    return NULL;
}

/* The thread inherits the floating-point mode, and a mask that keeps the application's signals from it. */
static bool run_on_thread(struct run *run)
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

enum job_result job_run(struct job *job, job_work work)
{
    struct run run = {job, work};
    if (!job->large_stack)
        run_here(&run);
    else if (!run_on_thread(&run))
        return JOB_OUT_OF_MEMORY;
    return job->result;
}

void job_stop(struct job *job, enum job_result result)
{
    job->result = result;
    longjmp(job->exit, 1);
}

bool job_try(struct job *job, void (*work)(void *data), void *data)
{
    jmp_buf recovery, *outer = job->recovery;
    job->recovery = &recovery;
    if (setjmp(recovery)) {
        job->recovery = outer;
        return false;
    }
    work(data);
    job->recovery = outer;
    return true;
}

void job_abandon(struct job *job)
{
    ASSERT(job->error_count);
    if (job->recovery)
        longjmp(*job->recovery, 1);
    job_stop(job, JOB_FAILED);
}

/* Inserts a line into the log at `offset`. It returns the line's length, or 0 when memory runs out. */
static size_t add_line(struct job *job, size_t offset, const struct location *at, const char *severity,
                       const char *format, va_list arguments)
{
    char line[MAX_LINE_BYTES];
    size_t length =
        at ? snprintf(line, sizeof(line), "%u:%u(%u): %s: ", at->source, at->line, at->column, severity)
           : snprintf(line, sizeof(line), "%s: ", severity);
    vsnprintf(line + length, sizeof(line) - length, format, arguments);
    length = strlen(line);
    line[length++] = '\n';

    if (!ARRAY_RESERVE(job->log, job->log_capacity, job->log_length + length + 1))
        return 0;
    memmove(job->log + offset + length, job->log + offset, job->log_length - offset);
    memcpy(job->log + offset, line, length);
    job->log_length += length;
    job->log[job->log_length] = '\0';
    return length;
}

void job_report(struct job *job, const struct location *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = add_line(job, job->error_bytes, at, "error", format, arguments);
    va_end(arguments);
    if (!length)
        job_stop(job, JOB_OUT_OF_MEMORY);
    job->error_bytes += length;
    if (++job->error_count == MAX_ERRORS)
        job_fail(job, at, "limit reached: %d errors", MAX_ERRORS);
}

void job_warning(struct job *job, const struct location *at, const char *format, ...)
{
    if (job->log_length - job->error_bytes > MAX_WARNING_BYTES)
        return;
    va_list arguments;
    va_start(arguments, format);
    size_t length = add_line(job, job->log_length, at, "warning", format, arguments);
    va_end(arguments);
    if (!length)
        job_stop(job, JOB_OUT_OF_MEMORY);
}

void job_check_limit(struct job *job, uint64_t value, unsigned limit, const char *what)
{
    if (value > limit)
        job_fail(job, job->position, "limit exceeded: more than %u %s", limit, what);
}

void job_check_depth(struct job *job, unsigned depth)
{
    if (depth <= SHALLOW_DEPTH)
        return;
    job_check_limit(job, depth, GLSL_MAX_NESTING, "levels of nesting");
    if (!job->large_stack)
        job_stop(job, JOB_NEEDS_STACK);
}

void *job_alloc(struct job *job, size_t count, size_t size)
{
    uint64_t bytes = (uint64_t)MIN(count, UINT32_MAX) * MIN(size, INT32_MAX);
    job_check_limit(job, job->arena->total + bytes, GLSL_MAX_MEMORY, "bytes of compiler memory");
    void *memory = arena_alloc(job->arena, MAX(bytes, 1));
    if (!memory)
        job_stop(job, JOB_OUT_OF_MEMORY);
    return memory;
}

char *job_format(struct job *job, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = job_alloc(job, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void *job_grow(struct job *job, void *items, size_t *capacity, size_t size)
{
    size_t count = *capacity;
    void *grown = job_alloc(job, MAX(2 * count, 4), size);
    if (count)
        memcpy(grown, items, count * size);
    *capacity = MAX(2 * count, 4);
    return grown;
}

void job_insert(struct job *job, struct hash_table *table, uint64_t key, void *value)
{
    if (!hash_insert(table, key, value))
        job_stop(job, JOB_OUT_OF_MEMORY);
}
