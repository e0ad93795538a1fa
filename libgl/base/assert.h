/* Invariants that test builds check. A user's driver never has these checks, since it may not abort. */
#pragma once

#ifdef TESSERA_ASSERTIONS
#include <assert.h>
#define ASSERTIONS_ENABLED 1
#define ASSERT(condition) assert(condition)
#else
/* The condition is still compiled, so that it cannot go stale. */
#define ASSERTIONS_ENABLED 0
#define ASSERT(condition) ((void)sizeof(!(condition)))
#endif
