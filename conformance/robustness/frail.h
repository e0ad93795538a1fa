/*
 * The frail driver is libtessera.so's own object code, linked with wrappers round all that it asks of the
 * system. They count what it holds, and refuse on demand. The test's own calls are not affected.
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

void frail_limit_threads(int granted);
void frail_refuse_execution(void);
/* How many threads and executable mappings have been refused. */
int frail_refusals(void);
