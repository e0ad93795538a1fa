/* What a program wants of a context, in whichever window system's words it said so, and what it gets. */
#pragma once

#include "api/lifecycle.h"

struct context_wish {
    bool gles;
    int major, minor;
    bool core_profile, forward_compatible, indirect, color_index;
    bool debug, robust_access, reset_notice, no_error,
        release_without_flush; /* as in struct context_options */
    int bad_attribute;         /* one that is unknown or has an impossible value; or 0 */
};

/* GLX and EGL ignore the profile that is asked for with an earlier version of OpenGL. */
static inline bool version_has_profiles(int major, int minor)
{
    return major > 3 || (major == 3 && minor >= 2);
}

/* KHR_no_error: a context cannot both do without errors and look for them. */
static inline bool wish_contradicts_itself(const struct context_wish *wish)
{
    return wish->no_error && (wish->debug || wish->robust_access);
}

enum version_support { VERSION_SUPPORTED, VERSION_UNSUPPORTED, VERSION_UNDEFINED };

/* Sets `options` to the highest version that is compatible with the one asked for. It shares with nothing. */
enum version_support wish_grant(const struct context_wish *wish, struct context_options *options);
/* For the calls that cannot name a version. */
struct context_options wish_grant_plain(void);
/* Contexts that share objects must be alike in their handling of resets and errors. */
bool options_can_share(const struct context_options *a, const struct context_options *b);
