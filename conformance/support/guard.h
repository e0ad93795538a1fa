/* Memory beside pages that cannot be touched. They catch generated code, which no sanitizer sees. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/util.h"

#include <cmocka.h>

/* Zeroed memory that ends at such a page. A whole number of pages starts behind one too. */
static inline void *guarded_alloc(size_t size)
{
    size_t page = getpagesize(), usable = align_up(size, page);
    char *start = mmap(NULL, usable + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(start, MAP_FAILED);
    assert_int_equal(mprotect(start + page, usable, PROT_READ | PROT_WRITE), 0);
    return start + page + usable - size;
}

static inline void guarded_free(void *memory, size_t size)
{
    size_t page = getpagesize(), usable = align_up(size, page);
    assert_int_equal(munmap((char *)memory + size - usable - page, usable + 2 * page), 0);
}
