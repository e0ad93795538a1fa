/* What a context offers: an API, a profile, a version, and the features that follow from them. */
#pragma once

#include "base/util.h"
#include "kernels/stage.h"

enum api { API_DESKTOP, API_ES };

/* The families of contexts. Within one, a later version has all that an earlier one has. */
enum profile {
    PROFILE_COMPATIBILITY, /* with every OpenGL before 3.1 */
    PROFILE_CORE,          /* with OpenGL 3.1, and the forward-compatible contexts of 3.0 */
    PROFILE_ES1,
    PROFILE_ES2, /* OpenGL ES 2.0 and all that came after it */
    PROFILE_COUNT,
};

/* A feature is a version or an extension. A context has its own version, and those before it in its family.
 */
enum feature {
#define VERSION(name, ...) FEATURE_##name,
#include "offer/versions.def"
#undef VERSION
#define EXTENSION(name, ...) FEATURE_##name,
#include "offer/extensions.def"
#undef EXTENSION
    FEATURE_COUNT
};

struct features {
#define VERSION(name, ...) bool name;
#include "offer/versions.def"
#undef VERSION
#define EXTENSION(name, ...) bool name;
#include "offer/extensions.def"
#undef EXTENSION
    bool legacy;         /* all that OpenGL 3.1 removed */
    bool fixed_function; /* the part of that which OpenGL ES 1 has too: it can draw without shaders */
};

enum { ADDED_EXTENSIONS_SIZE = 512 };

struct offer {
    enum api api;
    enum profile profile;
    unsigned version;        /* 10 * major + minor */
    unsigned glsl_version;   /* the highest of the API's own language, as #version gives it */
    bool forward_compatible; /* a core context that also lacks what is only deprecated, such as wide lines */
    union {
        struct features has;
        bool has_feature[FEATURE_COUNT]; /* the same, by enum feature */
    };
    unsigned last_year; /* Later extensions are left out of the string, but work. 0 for no limit. */
    /* Names that are advertised with nothing behind them. Each has a terminator, and an empty one ends them.
     */
    char added_extensions[ADDED_EXTENSIONS_SIZE];
};

/* Whether a specification has that number. */
bool offer_version_exists(enum api api, int major, int minor);
/* The version of GLSL that came with a version of the API. */
unsigned offer_glsl_version(enum api api, unsigned version);
unsigned offer_highest_version(enum profile profile);
/* With every extension that the table gives that version. A caller may take features away afterwards. */
struct offer offer_make(enum profile profile, unsigned version);

static inline struct offer offer_make_highest(enum profile profile)
{
    return offer_make(profile, offer_highest_version(profile));
}

static inline unsigned offer_major_version(const struct offer *offer)
{
    return offer->version / 10;
}

static inline bool offer_has_geometry_shaders(const struct offer *offer)
{
    const struct features *has = &offer->has;
    return has->GL_3_2 || has->ES_3_2 || has->OES_geometry_shader || has->EXT_geometry_shader;
}

static inline bool offer_has_viewport_arrays(const struct offer *offer)
{
    return offer->has.GL_4_1 || offer->has.ARB_viewport_array || offer->has.OES_viewport_array;
}

/* A bit for each stage that the context has shaders for. */
static inline unsigned offer_stages(const struct offer *offer)
{
    const struct features *has = &offer->has;
    unsigned stages = BASIC_STAGES;
    if (offer_has_geometry_shaders(offer))
        stages |= BIT(STAGE_GEOMETRY);

    if (has->GL_4_0 || has->ES_3_2 || has->ARB_tessellation_shader || has->OES_tessellation_shader ||
        has->EXT_tessellation_shader)
        stages |= TESSELLATION_STAGES;

    if (has->GL_4_3 || has->ES_3_1 || has->ARB_compute_shader)
        stages |= BIT(STAGE_COMPUTE);
    return stages;
}

/* OpenGL ES 1 and 2.0 share rules that 3.0 relaxed, mostly about images. */
static inline bool offer_is_early_es(const struct offer *offer)
{
    return offer->api == API_ES && !offer->has.ES_3_0;
}

static inline bool offer_has_dual_source(const struct offer *offer)
{
    return offer->has.ARB_blend_func_extended || offer->has.EXT_blend_func_extended;
}

/*
 * These take a name with its "GL_". One that the table does not give the offer is only advertised, and
 * offer_add_extension() says which happened.
 */
enum addition { ADDITION_WORKS, ADDITION_IS_ONLY_A_NAME, ADDITION_DOES_NOT_FIT };
enum addition offer_add_extension(struct offer *offer, const char *name);
void offer_remove_extension(struct offer *offer, const char *name);
bool offer_has_extension(const struct offer *offer, const char *name); /* one that works */

/* The name of an offered extension, with its "GL_". NULL past the last. */
const char *offer_extension(const struct offer *offer, unsigned index);
unsigned offer_extension_count(const struct offer *offer);

/* Room for the name of every extension, each with a space after it, and a terminator. */
enum {
    EXTENSION_STRING_SIZE = ADDED_EXTENSIONS_SIZE + sizeof(
#define EXTENSION(name, ...) "GL_" #name " "
#include "offer/extensions.def"
#undef EXTENSION
                                                        )
};

/* The value of GL_EXTENSIONS. */
void offer_join_extensions(const struct offer *offer, char string[EXTENSION_STRING_SIZE]);
