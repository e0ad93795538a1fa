/* Offering finished frames to `tessera run`. */
#pragma once

#include "core/resource.h"

/* Costs one load unless the command is listening. Takes NULL too. */
void screenshot_offer(const struct image *image);
