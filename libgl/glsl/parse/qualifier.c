/* This file parses qualifiers. The checker knows which of them may stand where. */
#include "glsl/parse/parser.h"

static const struct layout_name {
    const char *text;
    enum layout layout;
    enum language languages;
    enum extension extensions;
} layout_names[] = {
    {"location", LAYOUT_LOCATION, GLSL_FROM_330_OR_300, EXTENSION_EXPLICIT_LOCATION},
    {"index", LAYOUT_INDEX, GLSL_FROM_330, EXTENSION_EXPLICIT_LOCATION},
    {"origin_upper_left", LAYOUT_UPPER_LEFT, GLSL_FROM_150, EXTENSION_COORD_CONVENTIONS},
    {"pixel_center_integer", LAYOUT_INTEGER_CENTERS, GLSL_FROM_150, EXTENSION_COORD_CONVENTIONS},
    {"shared", LAYOUT_SHARED, GLSL_FROM_140_OR_300, EXTENSION_UNIFORM_BUFFER},
    {"packed", LAYOUT_PACKED, GLSL_FROM_140_OR_300, EXTENSION_UNIFORM_BUFFER},
    {"std140", LAYOUT_STD140, GLSL_FROM_140_OR_300, EXTENSION_UNIFORM_BUFFER},
    {"column_major", LAYOUT_COLUMN_MAJOR, GLSL_FROM_140_OR_300, EXTENSION_UNIFORM_BUFFER},
    {"row_major", LAYOUT_ROW_MAJOR, GLSL_FROM_140_OR_300, EXTENSION_UNIFORM_BUFFER},
    {"depth_any", LAYOUT_DEPTH_ANY, 0, EXTENSION_CONSERVATIVE_DEPTH},
    {"depth_greater", LAYOUT_DEPTH_GREATER, 0, EXTENSION_CONSERVATIVE_DEPTH},
    {"depth_less", LAYOUT_DEPTH_LESS, 0, EXTENSION_CONSERVATIVE_DEPTH},
    {"depth_unchanged", LAYOUT_DEPTH_UNCHANGED, 0, EXTENSION_CONSERVATIVE_DEPTH},
};

/* Compares the name of a layout qualifier, in which only GLSL ES tells capitals from small letters. */
static bool spells(const struct compiler *c, const char *given, const char *text)
{
    for (; *given; given++, text++) {
        bool folds = c->dialect->language & GLSL_DESKTOP && *given >= 'A' && *given <= 'Z';
        if ((folds ? *given - 'A' + 'a' : *given) != *text)
            return false;
    }
    return !*text;
}

static enum layout parse_layout_name(struct compiler *c)
{
    struct token token = parser_identifier(c, "a layout qualifier");
    for (const struct layout_name *row = layout_names; row < layout_names + ARRAY_SIZE(layout_names); row++)
        if (dialect_has(c->dialect, row->languages, row->extensions) &&
            spells(c, token.name->text, row->text))
            return row->layout;
    token_unexpected(&c->phase, &token, "a layout qualifier");
}

static unsigned parse_layout_number(struct compiler *c)
{
    uint64_t value;
    parser_expect(c, '=');
    if (c->token.kind != TOKEN_NUMBER || !literal_integer(c->token.name->text, &value))
        token_unexpected(&c->phase, &c->token, "an integer");
    parser_advance(c);
    return MIN(value, UINT8_MAX);
}

static void parse_layout(struct compiler *c, struct qualifiers *qualifiers)
{
    parser_expect(c, '(');
    do {
        struct location at = c->token.location;
        enum layout layout = parse_layout_name(c);
        qualifiers->layout = layout_override(qualifiers->layout, layout);
        if (layout == LAYOUT_LOCATION) {
            qualifiers->location = parse_layout_number(c);
        } else if (layout == LAYOUT_INDEX) {
            unsigned index = parse_layout_number(c);
            CHECK(index < 2, at, "the index is %u, expected 0 or 1", index);
            qualifiers->layout |= index ? LAYOUT_SECOND_SOURCE : 0;
        }
    } while (parser_accept(c, ','));
    parser_expect(c, ')');
}

enum precision parse_precision(struct compiler *c)
{
    return parser_accept(c, TOKEN_LOWP)      ? PRECISION_LOW
           : parser_accept(c, TOKEN_MEDIUMP) ? PRECISION_MEDIUM
           : parser_accept(c, TOKEN_HIGHP)   ? PRECISION_HIGH
                                             : PRECISION_NONE;
}

/* Takes the token and returns its kind, if that is among `kinds`, which end with 0. */
static unsigned accept_any(struct compiler *c, const uint16_t *kinds)
{
    while (*kinds && !parser_accept(c, *kinds))
        kinds++;
    return *kinds;
}

/* Qualifiers have a fixed order, but EXT_gpu_shader4 takes `centroid' on either side of an interpolation. */
struct qualifiers parse_qualifiers(struct compiler *c)
{
    static const uint16_t interpolations[] = {TOKEN_SMOOTH, TOKEN_FLAT, TOKEN_NOPERSPECTIVE, 0};
    static const uint16_t storages[] = {TOKEN_CONST, TOKEN_ATTRIBUTE, TOKEN_VARYING, TOKEN_UNIFORM, 0};
    struct qualifiers qualifiers = {0};
    if (parser_accept(c, TOKEN_LAYOUT))
        parse_layout(c, &qualifiers);
    qualifiers.invariant = parser_accept(c, TOKEN_INVARIANT);
    qualifiers.centroid = dialect_has_shader4(c->dialect) && parser_accept(c, TOKEN_CENTROID);
    qualifiers.interpolation = accept_any(c, interpolations);
    /* Mesa takes a layout here too. */
    if (c->dialect->language & GLSL_FROM_130 && !qualifiers.layout && parser_accept(c, TOKEN_LAYOUT))
        parse_layout(c, &qualifiers);
    qualifiers.centroid = qualifiers.centroid || parser_accept(c, TOKEN_CENTROID);
    qualifiers.storage = accept_any(c, storages);
    qualifiers.direction = parser_accept(c, TOKEN_IN)      ? DIRECTION_IN
                           : parser_accept(c, TOKEN_OUT)   ? DIRECTION_OUT
                           : parser_accept(c, TOKEN_INOUT) ? DIRECTION_IN | DIRECTION_OUT
                                                           : 0;
    qualifiers.precision = parse_precision(c);
    return qualifiers;
}
