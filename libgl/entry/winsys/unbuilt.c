/* Calls of GLX extensions that Tessera does not advertise. Each ignores its arguments and fails. */
#include <GL/glxtokens.h>

#include "base/log.h"

#define BUILT(name)
#define UNBUILT(name, failure)                    \
    EXPORT intptr_t name(void);                   \
    intptr_t name(void)                           \
    {                                             \
        LOG_ONCE("%s is not implemented", #name); \
        return failure;                           \
    }
#include "entry/winsys/functions.def"
