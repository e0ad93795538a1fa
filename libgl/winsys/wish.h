/* What a program wants of a context, in whichever window system's words it said so, and what it gets. */
#pragma once

#include "api/lifecycle.h"

struct context_wish {
    bool gles;
    int major, minor;
    bool core_profile, forward_compatible, debug, robust_access, reset_notice, indirect, color_index;
    int bad_attribute; /* one that is unknown or has an impossible value; or 0 */
};

/* GLX and EGL ignore the profile that is asked for with an earlier version of OpenGL. */
static inline bool version_has_profiles(int major, int minor)
{
    return major > 3 || (major == 3 && minor >= 2);
}

enum version_support { VERSION_SUPPORTED, VERSION_UNSUPPORTED, VERSION_UNDEFINED };

/* Sets `options` to the highest version that is compatible with the one asked for. It shares with nothing. */
enum version_support wish_grant(const struct context_wish *wish, struct context_options *options);
/* For the calls that cannot name a version. */
struct context_options wish_grant_plain(void);
