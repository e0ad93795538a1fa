/*
 * The frail driver is libtessera.so's own object code, linked with wrappers round all that it asks of the
 * system. They count what it holds, and refuse or guard it on demand. The test's own calls are not affected.
 */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

struct holdings {
    size_t blocks, bytes; /* from the heap and from mmap */
    size_t peak_bytes;    /* since the last call */
};

struct holdings frail_holdings(void);
/* For a block that the driver has handed to the application. */
void frail_disown(void *address);

/* Lets `granted` allocations succeed, and then refuses the next `refused`. */
void frail_refuse_memory(long granted, long refused);
/* Ends that, and tells whether anything was refused. */
bool frail_grant_memory(void);

/* From now on, each block of the heap has a page that cannot be touched hard against that side of it. */
enum guard { GUARD_NONE, GUARD_START, GUARD_END };
void frail_guard_heap(enum guard side);

void frail_limit_threads(int granted);
void frail_refuse_execution(void);
/* How many threads and executable mappings have been refused. */
int frail_refusals(void);
