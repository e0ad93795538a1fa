#include "winsys/wish.h"

#include "offer/override.h"

/*
 * OpenGL ES 3.0 runs every program for 2.0, and programs that ask for 2.0 go on to use it, since all drivers
 * give it to them. OpenGL 3.1 has no profiles, and may or may not have what it removed.
 */
static enum profile choose_profile(const struct context_wish *wish)
{
    if (wish->gles)
        return wish->major > 1 ? PROFILE_ES2 : PROFILE_ES1;
    bool only_core_has_it =
        wish->major == 3 && wish->minor == 1 && override_highest_version(PROFILE_COMPATIBILITY) < 31;
    return wish->core_profile || wish->forward_compatible || only_core_has_it ? PROFILE_CORE
                                                                              : PROFILE_COMPATIBILITY;
}

enum version_support wish_grant(const struct context_wish *wish, struct context_options *options)
{
    if (!offer_version_exists(wish->gles ? API_ES : API_DESKTOP, wish->major, wish->minor) ||
        (wish->forward_compatible && !wish->gles && wish->major < 3))
        return VERSION_UNDEFINED;
    *options = (struct context_options){
        .offer = override_make_offer(choose_profile(wish), wish->forward_compatible),
        .debug = wish->debug,
        .robust_access = wish->robust_access,
        .no_error = wish->no_error,
        .reset_notice = wish->reset_notice,
        .release_without_flush = wish->release_without_flush,
    };
    unsigned wanted = 10 * wish->major + wish->minor;
    return wanted <= options->offer.version ? VERSION_SUPPORTED : VERSION_UNSUPPORTED;
}

struct context_options wish_grant_plain(void)
{
    return (struct context_options){.offer = override_make_offer(PROFILE_COMPATIBILITY, false)};
}

bool options_can_share(const struct context_options *a, const struct context_options *b)
{
    return a->reset_notice == b->reset_notice && a->no_error == b->no_error;
}
