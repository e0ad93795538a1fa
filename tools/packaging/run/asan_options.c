/*
 * Preloaded by "tessera run". As a shared library, AddressSanitizer refuses to start behind any preloaded
 * library, since that might hide its malloc. The driver hides nothing of the kind. The sanitizer calls this
 * function for its defaults, so the option holds even when a script sets ASAN_OPTIONS afresh.
 */
#include "base/util.h"

EXPORT const char *asan_default_options(void) __asm__("__asan_default_options");

const char *asan_default_options(void)
{
    return "verify_asan_link_order=0";
}
