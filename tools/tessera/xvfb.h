/* An X server for machines that have none. */
#pragma once

/* Unless DISPLAY is set, starts an Xvfb that lasts until exit, and sets it. */
void xvfb_start_if_needed(void);
