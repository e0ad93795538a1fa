#include "robustness/frail.h"

#include <errno.h>
#include <pthread.h>
#include <search.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Declares real_NAME and begins wrap_NAME, under the symbols that the linker's --wrap uses. */
#define WRAP(type, name, ...)                               \
    type real_##name(__VA_ARGS__) __asm__("__real_" #name); \
    type wrap_##name(__VA_ARGS__) __asm__("__wrap_" #name); \
    type wrap_##name(__VA_ARGS__)

struct block {
    const void *address;
    size_t size;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *blocks;
static struct holdings holdings;

static atomic_long memory_granted, memory_refused;
static atomic_int threads_granted = INT_MAX, refusals;
static atomic_bool execution_refused;

void *real_malloc(size_t size) __asm__("__real_malloc");
void real_free(void *address) __asm__("__real_free");

static int compare_blocks(const void *a, const void *b)
{
    const struct block *x = a, *y = b;
    return (x->address > y->address) - (x->address < y->address);
}

static void *remember(void *address, size_t size)
{
    if (!address)
        return NULL;
    struct block *block = real_malloc(sizeof(*block));
    if (!block)
        abort();
    *block = (struct block){address, size};
    pthread_mutex_lock(&lock);
    tsearch(block, &blocks, compare_blocks);
    holdings.blocks++;
    holdings.bytes += size;
    if (holdings.bytes > holdings.peak_bytes)
        holdings.peak_bytes = holdings.bytes;
    pthread_mutex_unlock(&lock);
    return address;
}

/* Gives its size. The driver also frees what other libraries have allocated, which is not known here. */
static size_t forget(void *address)
{
    size_t size = 0;
    pthread_mutex_lock(&lock);
    struct block **node = tfind(&(struct block){.address = address}, &blocks, compare_blocks);
    if (node) {
        struct block *block = *node;
        tdelete(block, &blocks, compare_blocks);
        size = block->size;
        holdings.blocks--;
        holdings.bytes -= size;
        real_free(block);
    }
    pthread_mutex_unlock(&lock);
    return size;
}

struct holdings frail_holdings(void)
{
    pthread_mutex_lock(&lock);
    struct holdings result = holdings;
    holdings.peak_bytes = holdings.bytes;
    pthread_mutex_unlock(&lock);
    return result;
}

void frail_disown(void *address)
{
    forget(address);
}

void frail_refuse_memory(long granted, long refused)
{
    memory_granted = granted;
    memory_refused = refused;
}

bool frail_grant_memory(void)
{
    memory_refused = 0;
    return memory_granted < 0;
}

void frail_limit_threads(int granted)
{
    threads_granted = granted;
}

void frail_refuse_execution(void)
{
    execution_refused = true;
}

int frail_refusals(void)
{
    return refusals;
}

static bool refuses(void)
{
    long refused = memory_refused;
    if (!refused)
        return false;
    long left = --memory_granted;
    if (left >= 0 || -left > refused)
        return false;
    errno = ENOMEM;
    return true;
}

WRAP(void *, malloc, size_t size)
{
    return refuses() ? NULL : remember(real_malloc(size), size);
}

WRAP(void *, calloc, size_t count, size_t size)
{
    return refuses() ? NULL : remember(real_calloc(count, size), count * size);
}

WRAP(void *, aligned_alloc, size_t alignment, size_t size)
{
    return refuses() ? NULL : remember(real_aligned_alloc(alignment, size), size);
}

WRAP(void *, realloc, void *old, size_t size)
{
    if (refuses())
        return NULL;
    size_t old_size = forget(old);
    void *moved = real_realloc(old, size);
    if (!moved && size)
        remember(old, old_size);
    return remember(moved, size);
}

WRAP(void *, reallocarray, void *old, size_t count, size_t size)
{
    return __builtin_mul_overflow(count, size, &size) ? NULL : wrap_realloc(old, size);
}

WRAP(char *, strndup, const char *text, size_t limit)
{
    return refuses() ? NULL : remember(real_strndup(text, limit), strnlen(text, limit) + 1);
}

WRAP(char *, strdup, const char *text)
{
    return wrap_strndup(text, strlen(text));
}

WRAP(void, free, void *address)
{
    forget(address);
    real_free(address);
}

/* What mmap() is called with 64-bit file offsets, which Meson always asks for. */
WRAP(void *, mmap64, void *hint, size_t size, int protection, int flags, int file, off_t offset)
{
    void *address = refuses() ? MAP_FAILED : real_mmap64(hint, size, protection, flags, file, offset);
    return address == MAP_FAILED ? address : remember(address, size);
}

WRAP(int, munmap, void *address, size_t size)
{
    forget(address);
    return real_munmap(address, size);
}

WRAP(int, mprotect, void *address, size_t size, int protection)
{
    if (!execution_refused || !(protection & PROT_EXEC))
        return real_mprotect(address, size, protection);
    refusals++;
    errno = EACCES;
    return -1;
}

WRAP(int, pthread_create, pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
     void *data)
{
    if (threads_granted-- > 0)
        return real_pthread_create(thread, attributes, run, data);
    refusals++;
    return EAGAIN;
}
