#include "offer/offer.h"

/* The entries of a column of least versions, besides numbers. */
enum { ALL = 0, NO = UINT8_MAX };

static const struct {
    const char *extension; /* NULL for a version */
    uint8_t least_versions[PROFILE_COUNT];
} features[FEATURE_COUNT] = {
#define VERSION(name, compatibility, core, es1, es2) {NULL, {compatibility, core, es1, es2}},
#include "offer/versions.def"
#define EXTENSION(name, compatibility, core, es1, es2, year, glsl) \
    {"GL_" #name, {compatibility, core, es1, es2}},
#include "offer/extensions.def"
};

bool offer_version_exists(enum api api, int major, int minor)
{
    static const int8_t last_minor[][5] = {[API_DESKTOP] = {-1, 5, 1, 3, 6}, [API_ES] = {-1, 1, 0, 2, -1}};
    return major >= 0 && major < (int)ARRAY_SIZE(last_minor[api]) && minor >= 0 &&
           minor <= last_minor[api][major];
}

/* The numbers have gone in step since OpenGL 3.3 and OpenGL ES 3.0. */
unsigned offer_glsl_version(enum api api, unsigned version)
{
    static const uint8_t before_3_3[] = {[20] = 110, [21] = 120, [30] = 130, [31] = 140, [32] = 150};
    if (api == API_ES)
        return version >= 30 ? 10 * version : 100;
    return version >= 33 ? 10 * version : before_3_3[MAX(version, 20u)];
}

unsigned offer_highest_version(enum profile profile)
{
    static const uint8_t versions[PROFILE_COUNT] = {
        [PROFILE_COMPATIBILITY] = 21, [PROFILE_CORE] = 0, [PROFILE_ES1] = 11, [PROFILE_ES2] = 30};
    return versions[profile];
}

struct offer offer_make(enum profile profile, unsigned version)
{
    struct offer offer = {
        .api = profile == PROFILE_ES1 || profile == PROFILE_ES2 ? API_ES : API_DESKTOP,
        .profile = profile,
        .version = version,
        .has.legacy = profile == PROFILE_COMPATIBILITY,
        .has.fixed_function = profile == PROFILE_COMPATIBILITY || profile == PROFILE_ES1,
    };
    offer.glsl_version = offer_glsl_version(offer.api, version);
    for (enum feature feature = 0; feature < FEATURE_COUNT; feature++)
        offer.has_feature[feature] = version >= features[feature].least_versions[profile];
    return offer;
}

static bool has_extension(const struct offer *offer, enum feature feature)
{
    return features[feature].extension && offer->has_feature[feature];
}

const char *offer_extension(const struct offer *offer, unsigned index)
{
    for (enum feature feature = 0; feature < FEATURE_COUNT; feature++) {
        if (has_extension(offer, feature) && index-- == 0)
            return features[feature].extension;
    }
    return NULL;
}

unsigned offer_extension_count(const struct offer *offer)
{
    unsigned count = 0;
    for (enum feature feature = 0; feature < FEATURE_COUNT; feature++)
        count += has_extension(offer, feature);
    return count;
}

/* The last name has a space after it too, since old programs search for a name that way. */
void offer_join_extensions(const struct offer *offer, char string[EXTENSION_STRING_SIZE])
{
    char *end = stpcpy(string, "");
    for (enum feature feature = 0; feature < FEATURE_COUNT; feature++) {
        if (has_extension(offer, feature))
            end = stpcpy(stpcpy(end, features[feature].extension), " ");
    }
}
