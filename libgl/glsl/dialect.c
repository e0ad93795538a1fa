/* Versions and extensions: their directives, their macros and their keywords. */
#include "glsl/preprocessor.h"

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
    {"GL_EXT_draw_buffers", EXTENSION_DRAW_BUFFERS, GLSL_ES},
    {"GL_EXT_frag_depth", EXTENSION_FRAG_DEPTH, GLSL_ES},
    {"GL_EXT_gpu_shader4", EXTENSION_GPU_SHADER4, GLSL_DESKTOP},
    {"GL_EXT_texture_array", EXTENSION_TEXTURE_ARRAY, GLSL_DESKTOP},
    {"GL_OES_standard_derivatives", EXTENSION_DERIVATIVES, GLSL_ES},
};

/* A word is a keyword in some languages, reserved in others, and an identifier in the rest. */
static const struct {
    char text[12];
    uint16_t kind;
    uint8_t languages, reserved;
} keywords[] = {
    {"attribute", TOKEN_ATTRIBUTE, GLSL_ANY, 0},
    {"break", TOKEN_BREAK, GLSL_ANY, 0},
    {"centroid", TOKEN_CENTROID, GLSL_120, 0},
    {"const", TOKEN_CONST, GLSL_ANY, 0},
    {"continue", TOKEN_CONTINUE, GLSL_ANY, 0},
    {"discard", TOKEN_DISCARD, GLSL_ANY, 0},
    {"do", TOKEN_DO, GLSL_ANY, 0},
    {"else", TOKEN_ELSE, GLSL_ANY, 0},
    {"false", TOKEN_FALSE, GLSL_ANY, 0},
    {"flat", 0, 0, GLSL_ES},
    {"for", TOKEN_FOR, GLSL_ANY, 0},
    {"highp", TOKEN_HIGHP, GLSL_ES, GLSL_120},
    {"if", TOKEN_IF, GLSL_ANY, 0},
    {"in", TOKEN_IN, GLSL_ANY, 0},
    {"inout", TOKEN_INOUT, GLSL_ANY, 0},
    {"invariant", TOKEN_INVARIANT, GLSL_120 | GLSL_ES, 0},
    {"lowp", TOKEN_LOWP, GLSL_ES, GLSL_120},
    {"mediump", TOKEN_MEDIUMP, GLSL_ES, GLSL_120},
    {"out", TOKEN_OUT, GLSL_ANY, 0},
    {"precision", TOKEN_PRECISION, GLSL_ES, GLSL_120},
    {"return", TOKEN_RETURN, GLSL_ANY, 0},
    {"struct", TOKEN_STRUCT, GLSL_ANY, 0},
    {"superp", 0, 0, GLSL_ES},
    {"true", TOKEN_TRUE, GLSL_ANY, 0},
    {"uniform", TOKEN_UNIFORM, GLSL_ANY, 0},
    {"varying", TOKEN_VARYING, GLSL_ANY, 0},
    {"while", TOKEN_WHILE, GLSL_ANY, 0},
};

static const struct {
    const char *text;
    enum token_kind kind;
} shader4_keywords[] = {
    {"centroid", TOKEN_CENTROID},
    {"flat", TOKEN_FLAT},
    {"noperspective", TOKEN_NOPERSPECTIVE},
    {"unsigned", TOKEN_UNSIGNED},
};

/* The types that EXT_gpu_shader4 adds. Without it, their names are free. */
static bool needs_shader4(const struct glsl_type *type)
{
    if (type->base != GLSL_SAMPLER)
        return type->base == GLSL_UINT;
    return type->sampled != GLSL_FLOAT || (type->shadow && type->target == SAMPLER_CUBE);
}

static const char reserved_words[][14] = {
    "asm",    "cast",          "class",  "default",   "double",   "dvec2",    "dvec3",
    "dvec4",  "enum",          "extern", "external",  "fixed",    "fvec2",    "fvec3",
    "fvec4",  "goto",          "half",   "hvec2",     "hvec3",    "hvec4",    "inline",
    "input",  "interface",     "long",   "namespace", "noinline", "output",   "packed",
    "public", "sampler3DRect", "short",  "sizeof",    "static",   "switch",   "template",
    "this",   "typedef",       "union",  "unsigned",  "using",    "volatile",
};

bool dialect_has_sampler(const struct dialect *dialect, const struct glsl_type *type)
{
    if (needs_shader4(type) && !dialect_has_shader4(dialect))
        return false;
    if (sampler_is_multisample(type->target))
        return dialect->extensions & EXTENSION_MULTISAMPLE;
    if (sampler_is_array(type->target))
        return dialect->extensions &
               (sampler_is_cube(type->target) ? EXTENSION_CUBE_ARRAY
                                              : EXTENSION_TEXTURE_ARRAY | EXTENSION_GPU_SHADER4);
    if (type->target == SAMPLER_RECTANGLE)
        return dialect->extensions & EXTENSION_TEXTURE_RECTANGLE;
    return dialect->language != GLSL_ES || type->target == SAMPLER_CUBE ||
           (type->target == SAMPLER_2D && !type->shadow);
}

static enum token_kind type_keyword(const struct dialect *dialect, const struct name *name)
{
    const struct glsl_type *type = name->type;
    if (needs_shader4(type) && !dialect_has_shader4(dialect))
        return TOKEN_IDENTIFIER;
    if (type_is_matrix(type) && name->length > strlen("matN"))
        return dialect->language == GLSL_120 ? TOKEN_TYPE : TOKEN_IDENTIFIER;
    if (type->base != GLSL_SAMPLER || dialect_has_sampler(dialect, type))
        return TOKEN_TYPE;
    return sampler_is_array(type->target) || sampler_is_multisample(type->target) ? TOKEN_IDENTIFIER
                                                                                  : TOKEN_RESERVED;
}

enum token_kind dialect_keyword(const struct dialect *dialect, struct name *name)
{
    const char *text = name->text;
    if ((name->type = type_named(text)))
        return type_keyword(dialect, name);
    for (size_t i = 0; i < ARRAY_SIZE(shader4_keywords) && dialect_has_shader4(dialect); i++)
        if (strcmp(shader4_keywords[i].text, text) == 0)
            return shader4_keywords[i].kind;
    for (size_t i = 0; i < ARRAY_SIZE(keywords); i++) {
        if (keywords[i].text[0] != text[0] || strcmp(keywords[i].text, text) != 0)
            continue;
        if (keywords[i].languages & dialect->language)
            return keywords[i].kind;
        return keywords[i].reserved & dialect->language ? TOKEN_RESERVED : TOKEN_IDENTIFIER;
    }
    for (size_t i = 0; i < ARRAY_SIZE(reserved_words); i++)
        if (reserved_words[i][0] == text[0] && strcmp(reserved_words[i], text) == 0)
            return TOKEN_RESERVED;
    if (dialect->extensions & EXTENSIONS_WITH_LAYOUT && strcmp(text, "layout") == 0)
        return TOKEN_LAYOUT;
    return TOKEN_IDENTIFIER;
}

static void set_version(struct preprocessor *pp, unsigned version)
{
    struct dialect *dialect = &pp->dialect;
    dialect->version = version;
    dialect->language = version == 100 ? GLSL_ES : version == 110 ? GLSL_110 : GLSL_120;

    macro_predefine(pp, "__LINE__", 0)->origin = MACRO_LINE;
    macro_predefine(pp, "__FILE__", 0)->origin = MACRO_FILE;
    macro_predefine(pp, "__VERSION__", version);
    if (dialect->language == GLSL_ES) {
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
        set_version(pp, pp->es_context ? 100 : 110);
}

void dialect_version(struct preprocessor *pp, struct token *line)
{
    if (pp->dialect.language)
        job_error(pp->job, &line->location, "#version must appear on the first line");
    uint64_t version;
    if (line->kind != TOKEN_NUMBER || !literal_integer(line->name->text, &version))
        token_unexpected(pp->job, line, "a version number");

    bool es = version == 100 || token_is(&line[1], "es");
    if (version != 100 && (es || pp->es_context || (version != 110 && version != 120)))
        job_error(pp->job, &line->location, "GLSL %llu.%02u%s is not supported. Supported versions are: %s",
                  (unsigned long long)version / 100, (unsigned)(version % 100), es ? " ES" : "",
                  pp->es_context ? "1.00 ES" : "1.10, 1.20, and 1.00 ES");
    directive_expect_end(pp, &line[1]);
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
