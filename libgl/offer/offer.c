#include "offer/offer.h"

#include <pthread.h>

/* The entries of a column of least versions, besides numbers. */
enum { ALL = 0, NO = UINT8_MAX };

static const struct {
    const char *extension; /* NULL for a version */
    uint8_t least_versions[PROFILE_COUNT];
    uint16_t year;
} features[FEATURE_COUNT] = {
#define VERSION(name, compatibility, core, es1, es2) {NULL, {compatibility, core, es1, es2}, 0},
#include "offer/versions.def"
#define EXTENSION(name, compatibility, core, es1, es2, year, glsl) \
    {"GL_" #name, {compatibility, core, es1, es2}, year},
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
        [PROFILE_COMPATIBILITY] = 46, [PROFILE_CORE] = 46, [PROFILE_ES1] = 11, [PROFILE_ES2] = 32};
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

/* FEATURE_COUNT for a name that is not in the table. */
static enum feature find_extension(const char *name)
{
    enum feature feature = 0;
    while (feature < FEATURE_COUNT &&
           !(features[feature].extension && strcmp(features[feature].extension, name) == 0))
        feature++;
    return feature;
}

/* The offset of the name among the added ones, or else of the empty name that ends them. */
static size_t find_added(const struct offer *offer, const char *name)
{
    size_t offset = 0;
    while (offer->added_extensions[offset] && strcmp(&offer->added_extensions[offset], name) != 0)
        offset += strlen(&offer->added_extensions[offset]) + 1;
    return offset;
}

enum addition offer_add_extension(struct offer *offer, const char *name)
{
    enum feature feature = find_extension(name);
    if (feature < FEATURE_COUNT && offer->version >= features[feature].least_versions[offer->profile]) {
        offer->has_feature[feature] = true;
        return ADDITION_WORKS;
    }
    size_t offset = find_added(offer, name), size = strlen(name) + 1;
    if (offset + size >= ADDED_EXTENSIONS_SIZE)
        return ADDITION_DOES_NOT_FIT;
    memcpy(&offer->added_extensions[offset], name, size);
    return ADDITION_IS_ONLY_A_NAME;
}

bool offer_has_extension(const struct offer *offer, const char *name)
{
    enum feature feature = find_extension(name);
    return feature < FEATURE_COUNT && offer->has_feature[feature];
}

void offer_remove_extension(struct offer *offer, const char *name)
{
    enum feature feature = find_extension(name);
    if (feature < FEATURE_COUNT)
        offer->has_feature[feature] = false;

    char *added = offer->added_extensions;
    size_t offset = find_added(offer, name), size = strlen(name) + 1;
    if (added[offset]) {
        memmove(&added[offset], &added[offset + size], ADDED_EXTENSIONS_SIZE - offset - size);
        memset(&added[ADDED_EXTENSIONS_SIZE - size], 0, size);
    }
}

static uint16_t features_by_year[FEATURE_COUNT];

static void sort_features(void)
{
    for (enum feature feature = 0; feature < FEATURE_COUNT; feature++) {
        size_t place = feature;
        for (; place > 0 && features[features_by_year[place - 1]].year > features[feature].year; place--)
            features_by_year[place] = features_by_year[place - 1];
        features_by_year[place] = feature;
    }
}

/* Extensions are listed with the oldest first, for programs that read only as much as their buffer holds. */
static const uint16_t *features_by_age(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, sort_features);
    return features_by_year;
}

const char *offer_extension(const struct offer *offer, unsigned index)
{
    const uint16_t *by_age = features_by_age();
    for (size_t place = 0; place < FEATURE_COUNT; place++) {
        enum feature feature = by_age[place];
        if (has_extension(offer, feature) && index-- == 0)
            return features[feature].extension;
    }
    for (const char *name = offer->added_extensions; *name; name += strlen(name) + 1) {
        if (index-- == 0)
            return name;
    }
    return NULL;
}

unsigned offer_extension_count(const struct offer *offer)
{
    unsigned count = 0;
    for (enum feature feature = 0; feature < FEATURE_COUNT; feature++)
        count += has_extension(offer, feature);
    for (const char *name = offer->added_extensions; *name; name += strlen(name) + 1)
        count++;
    return count;
}

/* The last name has a space after it too, since old programs search for a name that way. */
void offer_join_extensions(const struct offer *offer, char string[EXTENSION_STRING_SIZE])
{
    char *end = stpcpy(string, "");
    unsigned last_year = offer->last_year ? offer->last_year : UINT16_MAX;
    const uint16_t *by_age = features_by_age();
    for (size_t place = 0; place < FEATURE_COUNT; place++) {
        enum feature feature = by_age[place];
        if (has_extension(offer, feature) && features[feature].year <= last_year)
            end = stpcpy(stpcpy(end, features[feature].extension), " ");
    }
    for (const char *name = offer->added_extensions; *name; name += strlen(name) + 1)
        end = stpcpy(stpcpy(end, name), " ");
}
