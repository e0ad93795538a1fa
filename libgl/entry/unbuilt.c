/*
 * Every GL function that Tessera lacks is exported all the same, so that no call of a preloaded program
 * reaches another driver. Each ignores its arguments and returns 0.
 */
#include "base/util.h"
#include "entry/lookup.h"

#define BUILT(index, name)
#define UNBUILT(index, name)         \
    EXPORT void *name(void);         \
    void *name(void)                 \
    {                                \
        return entry_unbuilt(index); \
    }
#include "entry/symbols.def"
