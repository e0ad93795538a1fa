#include "robustness/frail.h"

#include <errno.h>
#include <pthread.h>
#include <search.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/util.h"

/* Declares real_NAME and begins wrap_NAME, under the symbols that the linker's --wrap uses. */
#define WRAP(type, name, ...)                               \
    type real_##name(__VA_ARGS__) __asm__("__real_" #name); \
    type wrap_##name(__VA_ARGS__) __asm__("__wrap_" #name); \
    type wrap_##name(__VA_ARGS__)

struct block {
    const void *address;
    size_t size;
    bool guarded;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *blocks;
static struct holdings holdings;

static atomic_long memory_granted, memory_refused;
static atomic_int threads_granted = INT_MAX, refusals;
static atomic_bool execution_refused;
static _Atomic enum guard guarded_side;

void *real_malloc(size_t size) __asm__("__real_malloc");
void real_free(void *address) __asm__("__real_free");
void *real_mmap64(void *hint, size_t size, int protection, int flags, int file,
                  off_t offset) __asm__("__real_mmap64");
int real_mprotect(void *address, size_t size, int protection) __asm__("__real_mprotect");
int real_munmap(void *address, size_t size) __asm__("__real_munmap");

static int compare_blocks(const void *a, const void *b)
{
    const struct block *x = a, *y = b;
    return (x->address > y->address) - (x->address < y->address);
}

static void *remember_block(void *address, size_t size, bool guarded)
{
    if (!address)
        return NULL;
    struct block *block = real_malloc(sizeof(*block));
    if (!block)
        abort();
    *block = (struct block){address, size, guarded};
    pthread_mutex_lock(&lock);
    tsearch(block, &blocks, compare_blocks);
    holdings.blocks++;
    holdings.bytes += size;
    if (holdings.bytes > holdings.peak_bytes)
        holdings.peak_bytes = holdings.bytes;
    pthread_mutex_unlock(&lock);
    return address;
}

static void *remember(void *address, size_t size)
{
    return remember_block(address, size, false);
}

/* All zero for what another library has allocated, which the driver may free too. */
static struct block forget(void *address)
{
    struct block known = {0};
    pthread_mutex_lock(&lock);
    struct block **node = tfind(&(struct block){.address = address}, &blocks, compare_blocks);
    if (node) {
        struct block *block = *node;
        tdelete(block, &blocks, compare_blocks);
        known = *block;
        holdings.blocks--;
        holdings.bytes -= known.size;
        real_free(block);
    }
    pthread_mutex_unlock(&lock);
    return known;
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

void frail_guard_heap(enum guard side)
{
    guarded_side = side;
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

/* Zeroed pages of its own, between two that cannot be touched. */
static void *allocate_guarded(size_t alignment, size_t size)
{
    size = align_up(MAX(size, 1), alignment);
    size_t page = getpagesize(), usable = align_up(size, page);
    char *mapping = real_mmap64(NULL, usable + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED || real_mprotect(mapping + page, usable, PROT_READ | PROT_WRITE) != 0)
        abort();
    return remember_block(mapping + page + (guarded_side == GUARD_END ? usable - size : 0), size, true);
}

static void release(void *address, struct block known)
{
    size_t page = getpagesize();
    if (known.guarded)
        real_munmap((char *)address - (uintptr_t)address % page - page,
                    align_up(known.size, page) + 2 * page);
    else
        real_free(address);
}

WRAP(void *, malloc, size_t size)
{
    if (guarded_side)
        return allocate_guarded(_Alignof(max_align_t), size);
    return refuses() ? NULL : remember(real_malloc(size), size);
}

WRAP(void *, calloc, size_t count, size_t size)
{
    if (guarded_side)
        return wrap_malloc(count * size);
    return refuses() ? NULL : remember(real_calloc(count, size), count * size);
}

WRAP(void *, aligned_alloc, size_t alignment, size_t size)
{
    if (guarded_side)
        return allocate_guarded(alignment, size);
    return refuses() ? NULL : remember(real_aligned_alloc(alignment, size), size);
}

/* It always moves the block, which also finds pointers that are kept across it. */
WRAP(void *, realloc, void *old, size_t size)
{
    void *moved = wrap_malloc(size);
    if (moved && old) {
        struct block known = forget(old);
        memcpy(moved, old, MIN(size, known.size));
        release(old, known);
    }
    return moved;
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
    release(address, forget(address));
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
