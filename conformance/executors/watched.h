/* A build of the driver that has every kernel's code checked for each executor, beside the one that it runs.
 */
#pragma once

unsigned watched_kernel_count(void);
unsigned watched_fault_count(void);
