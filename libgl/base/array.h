/* Growth of heap arrays. */
#pragma once

#include "base/util.h"

bool array_grow(void *items_pointer, size_t *capacity, size_t needed, size_t item_size);

/* Makes room for `needed` items. False when memory runs out, and then the array is as it was. */
#define ARRAY_RESERVE(items, capacity, needed) \
    ((size_t)(needed) <= (capacity) ||         \
     array_grow(&(items), &(capacity), needed, sizeof(__typeof__(*(items)))))
