/* Versions and extensions: their directives and their macros. */
#include "glsl/preprocess/preprocessor.h"

static const struct {
    const char *name;
    enum extension bit;
    enum language languages;
} extensions[] = {
    {"GL_ARB_arrays_of_arrays", EXTENSION_ARRAYS_OF_ARRAYS, GLSL_DESKTOP},
    {"GL_ARB_draw_buffers", EXTENSION_DRAW_BUFFERS, GLSL_DESKTOP},
    {"GL_ARB_draw_instanced", EXTENSION_DRAW_INSTANCED, GLSL_DESKTOP},
    {"GL_ARB_explicit_attrib_location", EXTENSION_EXPLICIT_LOCATION, GLSL_DESKTOP},
    {"GL_ARB_fragment_coord_conventions", EXTENSION_COORD_CONVENTIONS, GLSL_DESKTOP},
    {"GL_ARB_shader_stencil_export", EXTENSION_STENCIL_EXPORT, GLSL_DESKTOP},
    {"GL_ARB_shader_texture_lod", EXTENSION_TEXTURE_LOD, GLSL_DESKTOP},
    {"GL_ARB_texture_cube_map_array", EXTENSION_CUBE_ARRAY, GLSL_DESKTOP},
    {"GL_ARB_texture_multisample", EXTENSION_MULTISAMPLE, GLSL_DESKTOP},
    {"GL_ARB_texture_query_lod", EXTENSION_QUERY_LOD, GLSL_DESKTOP},
    {"GL_ARB_texture_rectangle", EXTENSION_TEXTURE_RECTANGLE, GLSL_DESKTOP},
    {"GL_ARB_uniform_buffer_object", EXTENSION_UNIFORM_BUFFER, GLSL_DESKTOP},
    {"GL_EXT_draw_buffers", EXTENSION_DRAW_BUFFERS, GLSL_ES},
    {"GL_EXT_frag_depth", EXTENSION_FRAG_DEPTH, GLSL_ES},
    {"GL_EXT_gpu_shader4", EXTENSION_GPU_SHADER4, GLSL_DESKTOP},
    {"GL_EXT_texture_array", EXTENSION_TEXTURE_ARRAY, GLSL_DESKTOP},
    {"GL_OES_standard_derivatives", EXTENSION_DERIVATIVES, GLSL_ES},
};

static const struct {
    unsigned number;
    enum language language;
} versions[] = {{110, GLSL_110}, {120, GLSL_120}, {100, GLSL_ES_100}, {300, GLSL_ES_300}};

static const struct {
    enum language languages;
    const char *names;
} supported[] = {
    [GLSL_API_GL] = {GLSL_BEFORE_300, "1.10, 1.20, and 1.00 ES"},
    [GLSL_API_ES2] = {GLSL_ES_100, "1.00 ES"},
    [GLSL_API_ES3] = {GLSL_ES, "1.00 ES, and 3.00 ES"},
};

/* 0 for an unknown version. */
static enum language language_of(uint64_t version)
{
    for (size_t i = 0; i < ARRAY_SIZE(versions); i++)
        if (versions[i].number == version)
            return versions[i].language;
    return 0;
}

static void set_version(struct preprocessor *pp, unsigned version)
{
    struct dialect *dialect = &pp->dialect;
    dialect->version = version;
    dialect->language = language_of(version);

    macro_predefine(pp, "__LINE__", 0)->origin = MACRO_LINE;
    macro_predefine(pp, "__FILE__", 0)->origin = MACRO_FILE;
    macro_predefine(pp, "__VERSION__", version);
    if (dialect->language & GLSL_ES) {
        macro_predefine(pp, "GL_ES", 1);
        macro_predefine(pp, "GL_FRAGMENT_PRECISION_HIGH", 1);
    } else {
        /* Shaders that predate the extension's directive use rectangle textures without it. */
        dialect->extensions = EXTENSION_TEXTURE_RECTANGLE;
    }
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
        if (extensions[i].languages & dialect->language)
            macro_predefine(pp, extensions[i].name, 1);
}

void dialect_default_version(struct preprocessor *pp)
{
    if (!pp->dialect.language)
        set_version(pp, pp->api == GLSL_API_GL ? 110 : 100);
}

void dialect_version(struct preprocessor *pp, struct token *line)
{
    if (pp->dialect.language)
        job_error(pp->job, &line->location, "#version must appear on the first line");
    uint64_t version;
    if (line->kind != TOKEN_NUMBER || !literal_integer(line->name->text, &version))
        token_unexpected(pp->job, line, "a version number");

    bool suffixed = token_is(&line[1], "es");
    enum language language = language_of(version) & supported[pp->api].languages;
    if (!language || (version != 100 && suffixed != (language == GLSL_ES_300)))
        job_error(pp->job, &line->location, "GLSL %llu.%02u%s is not supported. Supported versions are: %s",
                  (unsigned long long)version / 100, (unsigned)(version % 100), suffixed ? " ES" : "",
                  supported[pp->api].names);
    directive_expect_end(pp, &line[language == GLSL_ES_300 ? 2 : 1]);
    set_version(pp, version);
}

void dialect_extension(struct preprocessor *pp, struct token *line)
{
    if (pp->seen_code)
        job_error(pp->job, &line->location, "#extension directive is not allowed in the middle of a shader");
    const char *name = directive_identifier(pp, line, "an extension name")->text;
    if (line[1].kind != ':')
        token_unexpected(pp->job, &line[1], "`:'");
    bool require = token_is(&line[2], "require"), disable = token_is(&line[2], "disable");
    bool enable = require || token_is(&line[2], "enable");
    if (!enable && !disable && !token_is(&line[2], "warn"))
        token_unexpected(pp->job, &line[2], "`require', `enable', `warn' or `disable'");
    directive_expect_end(pp, &line[3]);

    bool all = token_is(line, "all");
    if (all && enable)
        token_unexpected(pp->job, &line[2], "`warn' or `disable' for all extensions");
    unsigned bits = 0;
    for (size_t i = 0; i < ARRAY_SIZE(extensions); i++)
        if (extensions[i].languages & pp->dialect.language && (all || strcmp(extensions[i].name, name) == 0))
            bits |= extensions[i].bit;

    if (!bits && require)
        job_error(pp->job, &line->location, "extension `%s' is not supported", name);
    if (!bits)
        job_warning(pp->job, &line->location, "extension `%s' is not supported", name);
    pp->dialect.extensions = disable ? pp->dialect.extensions & ~bits : pp->dialect.extensions | bits;
}

const struct glsl_type *dialect_integer(const struct dialect *dialect, const char *text, uint64_t *value)
{
    if (literal_integer(text, value))
        return TYPE_INT;
    return dialect_has_integers(dialect) && literal_unsigned(text, value) ? TYPE_UINT : NULL;
}
