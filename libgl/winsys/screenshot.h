/* Offering finished frames to `tessera run`. */
#pragma once

#include "core/resource.h"

bool screenshots_wanted(void);
/* Costs one load unless the command is listening. Then it waits for the flushed drawing. Takes NULL too. */
void screenshot_offer(const struct image *image);
