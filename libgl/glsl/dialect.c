/* This file knows the versions and extensions of the language, with their directives and their macros. */
#include "glsl/preprocess/preprocessor.h"

static const struct {
    extension_set bit;
    const char *name;
    enum feature feature;
} extensions[] = {
#define EXTENSION(name, compatibility, core, es1, es2, year, glsl) \
    {EXTENSION_##glsl, "GL_" #name, FEATURE_##name},
#include "offer/extensions.def"
};

/* A version has what the versions before it in its family have adopted, without any #extension. */
static const struct {
    unsigned number;
    enum language language;
    extension_set adopted;
} versions[] = {
    {110, GLSL_110, 0},
    {120, GLSL_120, 0},
    {130, GLSL_130, 0},
    {140, GLSL_140, 0},
    {150, GLSL_150, EXTENSION_GEOMETRY | EXTENSION_IO_BLOCKS},
    {330, GLSL_330, 0},
    {400, GLSL_400,
     EXTENSION_CUBE_ARRAY | EXTENSION_FP64 | EXTENSION_GATHER | EXTENSION_GPU_SHADER5 |
         EXTENSION_SAMPLE_VARIABLES | EXTENSION_SUBROUTINE | EXTENSION_TESSELLATION},
    {410, GLSL_410, EXTENSION_ATTRIBUTES_64BIT | EXTENSION_SEPARATE_SHADERS | EXTENSION_VIEWPORT_ARRAY},
    {420, GLSL_420,
     EXTENSION_420PACK | EXTENSION_ATOMIC_COUNTERS | EXTENSION_CONSERVATIVE_DEPTH | EXTENSION_IMAGES |
         EXTENSION_PACKING},
    {430, GLSL_430,
     EXTENSION_ARRAYS_OF_ARRAYS | EXTENSION_COMPUTE | EXTENSION_FRAGMENT_LAYER_VIEWPORT |
         EXTENSION_IMAGE_SIZE | EXTENSION_QUERY_LEVELS | EXTENSION_STORAGE_BUFFER |
         EXTENSION_UNIFORM_LOCATION},
    {440, GLSL_440, EXTENSION_ENHANCED_LAYOUTS},
    {450, GLSL_450,
     EXTENSION_CULL_DISTANCE | EXTENSION_DERIVATIVE_CONTROL | EXTENSION_ES31_COMPATIBILITY |
         EXTENSION_INTEGER_MIX | EXTENSION_QUERY_SAMPLES},
    {460, GLSL_460, 0},
    {100, GLSL_ES_100, 0},
    {300, GLSL_ES_300, 0},
    {310, GLSL_ES_310,
     EXTENSION_ARRAYS_OF_ARRAYS | EXTENSION_ATOMIC_COUNTERS | EXTENSION_COMPUTE | EXTENSION_GATHER |
         EXTENSION_IMAGES | EXTENSION_IMAGE_SIZE | EXTENSION_INTEGER_MIX | EXTENSION_SEPARATE_SHADERS |
         EXTENSION_STORAGE_BUFFER | EXTENSION_UNIFORM_LOCATION},
    {320, GLSL_ES_320, EXTENSIONS_OF_ES31_PACK & ~EXTENSION_BOUNDING_BOX},
};

/* Enabling the first of a pair also enables the second. */
static const extension_set implications[][2] = {
    {EXTENSION_ES31_PACK, EXTENSIONS_OF_ES31_PACK},
    {EXTENSION_GEOMETRY_POINT_SIZE, EXTENSION_GEOMETRY},
    {EXTENSION_TESSELLATION_POINT_SIZE, EXTENSION_TESSELLATION},
    {EXTENSION_GEOMETRY | EXTENSION_TESSELLATION, EXTENSION_IO_BLOCKS},
    {EXTENSION_ES31_COMPATIBILITY, EXTENSION_INTEGER_MIX},
};

static extension_set adopted_by(enum language language)
{
    extension_set adopted = 0;
    enum language family = language & GLSL_ES ? GLSL_ES : GLSL_DESKTOP;
    for (size_t i = 0; i < ARRAY_SIZE(versions); i++)
        if (versions[i].language & family && versions[i].language <= language)
            adopted |= versions[i].adopted;
    return adopted;
}

unsigned language_version(enum language languages)
{
    for (size_t i = 0; i < ARRAY_SIZE(versions); i++)
        if (versions[i].language & languages)
            return versions[i].number;
    return 0;
}

static enum language languages_of(const struct offer *offer)
{
    unsigned languages = (offer->has.ES_2_0 || offer->has.ARB_ES2_compatibility ? GLSL_ES_100 : 0) |
                         (offer->has.ES_3_0 || offer->has.ARB_ES3_compatibility ? GLSL_ES_300 : 0) |
                         (offer->has.ES_3_1 || offer->has.ARB_ES3_1_compatibility ? GLSL_ES_310 : 0) |
                         (offer->has.ES_3_2 || offer->has.ARB_ES3_2_compatibility ? GLSL_ES_320 : 0);
    for (size_t i = 0; i < ARRAY_SIZE(versions) && offer->api == API_DESKTOP; i++)
        if (versions[i].number <= offer->glsl_version)
            languages |= versions[i].language & GLSL_DESKTOP;
    return languages;
}

static const char *language_names(const struct preprocessor *pp)
{
    const char *names = "";
    unsigned left = languages_of(&pp->offer);
    for (size_t i = 0; i < ARRAY_SIZE(versions); i++) {
        if (!(left & versions[i].language))
            continue;
        left &= ~versions[i].language;
        const char *separator = left ? ", " : ", and ";
        names =
            phase_format(pp->phase, "%s%s%u.%02u%s", names, *names ? separator : "", versions[i].number / 100,
                         versions[i].number % 100, versions[i].language & GLSL_ES ? " ES" : "");
    }
    return names;
}

static bool can_enable(const struct preprocessor *pp, size_t extension)
{
    return extensions[extension].bit && pp->offer.has_feature[extensions[extension].feature];
}

/* Returns 0 for an unknown version. */
static enum language language_of(uint64_t version)
{
    for (size_t i = 0; i < ARRAY_SIZE(versions); i++)
        if (versions[i].number == version)
            return versions[i].language;
    return 0;
}

bool glsl_has_version(const struct offer *offer, unsigned number)
{
    return languages_of(offer) & language_of(number);
}

static void set_version(struct preprocessor *pp, unsigned version)
{
    struct dialect *dialect = &pp->dialect;
    dialect->version = version;
    dialect->language = language_of(version);
    dialect->extensions = adopted_by(dialect->language);

    macro_predefine(pp, "__LINE__", 0)->origin = MACRO_LINE;
    macro_predefine(pp, "__FILE__", 0)->origin = MACRO_FILE;
    macro_predefine(pp, "__VERSION__", version);
    if (dialect->language & GLSL_ES) {
        /* An ES shader has ES's extensions, in a desktop context too. */
        if (pp->offer.api == API_DESKTOP)
            pp->offer = offer_make(PROFILE_ES2, MAX(offer_highest_version(PROFILE_ES2), version / 10));
        macro_predefine(pp, "GL_ES", 1);
    } else {
        /* Shaders that predate the extension's directive use rectangle textures without it. */
        dialect->extensions |= EXTENSION_TEXTURE_RECTANGLE;
        dialect->compatibility |= version < 140 || (version == 140 && pp->offer.has.legacy);
    }
    if (dialect->language & (GLSL_FROM_130 | GLSL_ES))
        macro_predefine(pp, "GL_FRAGMENT_PRECISION_HIGH", 1);
    if (dialect->language & GLSL_FROM_150)
        macro_predefine(pp, "GL_core_profile", 1);
    if (dialect->language & GLSL_FROM_150 && dialect->compatibility)
        macro_predefine(pp, "GL_compatibility_profile", 1);
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
        if (can_enable(pp, i))
            macro_predefine(pp, extensions[i].name, 1);
}

void dialect_default_version(struct preprocessor *pp)
{
    if (!pp->dialect.language)
        set_version(pp, pp->offer.api == API_DESKTOP ? 110 : 100);
}

void dialect_of_spirv(struct preprocessor *pp)
{
    struct dialect *dialect = &pp->dialect;
    dialect->version = language_version(GLSL_460);
    dialect->language = GLSL_460;
    dialect->extensions = adopted_by(GLSL_460) | EXTENSION_TEXTURE_RECTANGLE;
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
        if (can_enable(pp, i))
            dialect->extensions |= extensions[i].bit & ~(EXTENSION_COMPATIBILITY | EXTENSION_GPU_SHADER4);
}

void dialect_version(struct preprocessor *pp, struct token *line)
{
    if (pp->dialect.language)
        phase_fail(pp->phase, &line->location, "#version must appear on the first line");
    uint64_t version;
    if (line->kind != TOKEN_NUMBER || literal_integer(line->name->text, &version) != TYPE_INT)
        token_unexpected(pp->phase, line, "a version number");

    bool suffixed = token_is(&line[1], "es");
    enum language language = language_of(version) & languages_of(&pp->offer);
    if (!language || (version != 100 && suffixed == !(language & GLSL_ES)))
        phase_error(pp->phase, &line->location,
                    "GLSL %llu.%02u%s is not supported. Supported versions are: %s",
                    (unsigned long long)version / 100, (unsigned)(version % 100), suffixed ? " ES" : "",
                    language_names(pp));
    pp->dialect.compatibility = language & GLSL_FROM_150 && token_is(&line[1], "compatibility");
    if (pp->dialect.compatibility && !pp->offer.has.legacy)
        phase_report(pp->phase, &line[1].location, "the compatibility profile is not supported");
    bool has_profile = language & GLSL_FROM_ES_300 || pp->dialect.compatibility ||
                       (language & GLSL_FROM_150 && token_is(&line[1], "core"));
    directive_expect_end(pp, &line[1 + has_profile]);
    set_version(pp, version);
}

void dialect_extension(struct preprocessor *pp, struct token *line)
{
    if (pp->seen_code)
        phase_report(pp->phase, &line->location,
                     "#extension directive is not allowed in the middle of a shader");
    const char *name = directive_identifier(pp, line, "an extension name")->text;
    if (line[1].kind != ':')
        token_unexpected(pp->phase, &line[1], "`:'");
    bool require = token_is(&line[2], "require"), disable = token_is(&line[2], "disable");
    bool enable = require || token_is(&line[2], "enable");
    if (!enable && !disable && !token_is(&line[2], "warn"))
        token_unexpected(pp->phase, &line[2], "`require', `enable', `warn' or `disable'");
    directive_expect_end(pp, &line[3]);

    bool all = token_is(line, "all");
    if (all && enable)
        token_unexpected(pp->phase, &line[2], "`warn' or `disable' for all extensions");
    extension_set bits = 0;
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
        if (can_enable(pp, i) && (all || strcmp(extensions[i].name, name) == 0))
            bits |= extensions[i].bit;

    if (bits & EXTENSION_GPU_SHADER4 && pp->offer.has.GL_3_1)
        bits |= EXTENSION_BUFFER_SAMPLERS;
    for (size_t i = 0; i < ARRAY_SIZE(implications) && !disable; i++)
        if (bits & implications[i][0])
            bits |= implications[i][1];
    if (!bits && require)
        phase_error(pp->phase, &line->location, "extension `%s' is not supported", name);
    if (!bits)
        phase_warning(pp->phase, &line->location, "extension `%s' is not supported", name);
    if (disable)
        pp->dialect.extensions &= ~bits | adopted_by(pp->dialect.language);
    else
        pp->dialect.extensions |= bits;
}
