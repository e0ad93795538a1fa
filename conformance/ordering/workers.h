/*
 * For tests that are linked with the driver's own objects. While the workers are held, work is done only by a
 * thread that waits for it, so a test can tell what waits without timing anything.
 */
#pragma once

void hold_workers(void);
/* Does nothing unless they are held. */
void release_workers(void);
