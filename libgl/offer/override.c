#include "offer/override.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/log.h"
#include "base/settings.h"

/* The value of MESA_GL_VERSION_OVERRIDE. Either suffix decides the profile, whichever the program asks for.
 */
struct desktop_override {
    unsigned version; /* or 0 if there is no override */
    bool forward_compatible, compatibility;
};

/* Returns what follows "MAJOR.MINOR", or NULL if the text does not start with a version of the API. */
static const char *parse_version(enum api api, const char *text, unsigned *version)
{
    if (!isdigit((unsigned char)text[0]) || text[1] != '.' || !isdigit((unsigned char)text[2]))
        return NULL;
    int major = text[0] - '0', minor = text[2] - '0';
    *version = 10 * major + minor;
    return offer_version_exists(api, major, minor) ? text + 3 : NULL;
}

static struct desktop_override read_desktop_override(void)
{
    struct desktop_override override = {0};
    const char *value = settings_variable("MESA_GL_VERSION_OVERRIDE");
    if (!value)
        return override;
    const char *suffix = parse_version(API_DESKTOP, value, &override.version);
    override.forward_compatible = suffix && strcmp(suffix, "FC") == 0 && override.version >= 30;
    override.compatibility = suffix && strcmp(suffix, "COMPAT") == 0;
    if (!suffix || (*suffix && !override.forward_compatible && !override.compatibility)) {
        LOG_ONCE("MESA_GL_VERSION_OVERRIDE=%s is ignored: it is not like 2.1, 3.3, 3.3FC or 3.3COMPAT",
                 value);
        return (struct desktop_override){0};
    }
    return override;
}

static unsigned highest_es_version(void)
{
    unsigned built = offer_highest_version(PROFILE_ES2), version;
    const char *value = settings_variable("MESA_GLES_VERSION_OVERRIDE");
    if (!value)
        return built;
    const char *suffix = parse_version(API_ES, value, &version);
    if (!suffix || *suffix || version < 20) {
        LOG_ONCE("MESA_GLES_VERSION_OVERRIDE=%s is ignored: it is not one of 2.0, 3.0, 3.1, 3.2", value);
        return built;
    }
    return version;
}

/* The version of OpenGL that came with the GLSL of MESA_GLSL_VERSION_OVERRIDE, or 0 if there is no override.
 */
static unsigned read_glsl_override(void)
{
    const char *value = settings_variable("MESA_GLSL_VERSION_OVERRIDE");
    if (!value)
        return 0;
    long wanted = strtol(value, NULL, 10);
    for (int version = 20; version < 50; version++) {
        if (offer_version_exists(API_DESKTOP, version / 10, version % 10) &&
            offer_glsl_version(API_DESKTOP, version) == wanted)
            return version;
    }
    LOG_ONCE("MESA_GLSL_VERSION_OVERRIDE=%s is ignored: it is not a version of GLSL, like 120 or 330", value);
    return 0;
}

static unsigned highest_desktop_version(enum profile profile)
{
    unsigned version = read_desktop_override().version;
    if (!version) {
        /* A core context needs the language of its version. Programs for the other profile seldom do. */
        unsigned limit = profile == PROFILE_CORE ? read_glsl_override() : 0;
        version = MIN(offer_highest_version(profile), limit ? limit : UINT8_MAX);
    }
    return profile == PROFILE_CORE && version < 30 ? 0 : version;
}

unsigned override_highest_version(enum profile profile)
{
    return profile == PROFILE_ES1   ? offer_highest_version(profile)
           : profile == PROFILE_ES2 ? highest_es_version()
                                    : highest_desktop_version(profile);
}

static struct offer make_desktop_offer(enum profile profile, bool forward_compatible)
{
    struct desktop_override override = read_desktop_override();
    if (override.forward_compatible || override.compatibility)
        profile = override.compatibility ? PROFILE_COMPATIBILITY : PROFILE_CORE;

    /* Programs call what came before OpenGL 2.1 without a look at the version, so only the number is lower.
     */
    unsigned version = highest_desktop_version(profile);
    struct offer offer = offer_make(profile, MAX(version, 21u));
    offer.version = version;
    offer.forward_compatible = profile == PROFILE_CORE && (forward_compatible || override.forward_compatible);

    /* A lower version of OpenGL leaves the language as it is. */
    unsigned language = read_glsl_override();
    offer.glsl_version =
        offer_glsl_version(API_DESKTOP, language ? language : offer_highest_version(profile));
    return offer;
}

static unsigned read_last_year(void)
{
    const char *value = settings_variable("MESA_EXTENSION_MAX_YEAR");
    if (!value)
        return 0;
    char *end;
    long year = strtol(value, &end, 10);
    if (!*end && year > 0 && year <= UINT16_MAX)
        return (unsigned)year;
    LOG_ONCE("MESA_EXTENSION_MAX_YEAR=%s is ignored: it is not a year", value);
    return 0;
}

static void add_extension(struct offer *offer, const char *name)
{
    enum addition addition = offer_add_extension(offer, name);
    if (addition == ADDITION_IS_ONLY_A_NAME)
        LOG_ONCE("MESA_EXTENSION_OVERRIDE adds %s, which this context of Tessera's lacks; "
                 "a program that uses it will fail",
                 name);
    if (addition == ADDITION_DOES_NOT_FIT)
        LOG_ONCE("MESA_EXTENSION_OVERRIDE adds too many names: %s is ignored", name);
}

/* Of several words about one extension, the last counts. */
static void override_extensions(struct offer *offer)
{
    const char *rest = settings_variable("MESA_EXTENSION_OVERRIDE");
    while (rest && *(rest += strspn(rest, " "))) {
        bool removes = *rest == '-';
        rest += removes || *rest == '+';
        size_t length = strcspn(rest, " ");
        char name[ADDED_EXTENSIONS_SIZE] = {0};
        memcpy(name, rest, MIN(length, sizeof(name) - 1));
        rest += length;
        if (removes)
            offer_remove_extension(offer, name);
        else if (*name)
            add_extension(offer, name);
    }
}

struct offer override_make_offer(enum profile profile, bool forward_compatible)
{
    struct offer offer = profile == PROFILE_ES1 || profile == PROFILE_ES2
                             ? offer_make(profile, override_highest_version(profile))
                             : make_desktop_offer(profile, forward_compatible);
    offer.last_year = read_last_year();
    override_extensions(&offer);
    return offer;
}
