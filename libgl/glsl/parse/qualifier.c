/* This file parses qualifiers. The checker knows which of them may stand where. */
#include "glsl/parse/parser.h"

static const struct layout_name {
    const char *text;
    enum layout layout;
    enum language languages;
    enum extension extensions;
    uint8_t primitive; /* enum primitive_name */
} layout_names[] = {
    {"location", LAYOUT_LOCATION, GLSL_FROM_330_OR_300, .extensions = EXTENSION_EXPLICIT_LOCATION},
    {"index", LAYOUT_INDEX, GLSL_FROM_330, .extensions = EXTENSION_EXPLICIT_LOCATION},
    {"binding", LAYOUT_BINDING, .extensions = EXTENSION_420PACK},
    {"origin_upper_left", LAYOUT_UPPER_LEFT, GLSL_FROM_150, .extensions = EXTENSION_COORD_CONVENTIONS},
    {"pixel_center_integer", LAYOUT_INTEGER_CENTERS, GLSL_FROM_150,
     .extensions = EXTENSION_COORD_CONVENTIONS},
    {"shared", LAYOUT_SHARED, GLSL_FROM_140_OR_300, .extensions = EXTENSION_UNIFORM_BUFFER},
    {"packed", LAYOUT_PACKED, GLSL_FROM_140_OR_300, .extensions = EXTENSION_UNIFORM_BUFFER},
    {"std140", LAYOUT_STD140, GLSL_FROM_140_OR_300, .extensions = EXTENSION_UNIFORM_BUFFER},
    {"column_major", LAYOUT_COLUMN_MAJOR, GLSL_FROM_140_OR_300, .extensions = EXTENSION_UNIFORM_BUFFER},
    {"row_major", LAYOUT_ROW_MAJOR, GLSL_FROM_140_OR_300, .extensions = EXTENSION_UNIFORM_BUFFER},
    {"points", LAYOUT_PRIMITIVE, GLSL_FROM_150, .primitive = GEOMETRY_POINTS},
    {"lines", LAYOUT_PRIMITIVE, GLSL_FROM_150, .primitive = GEOMETRY_LINES},
    {"lines_adjacency", LAYOUT_PRIMITIVE, GLSL_FROM_150, .primitive = GEOMETRY_LINES_ADJACENCY},
    {"triangles", LAYOUT_PRIMITIVE, GLSL_FROM_150, .primitive = GEOMETRY_TRIANGLES},
    {"triangles_adjacency", LAYOUT_PRIMITIVE, GLSL_FROM_150, .primitive = GEOMETRY_TRIANGLES_ADJACENCY},
    {"line_strip", LAYOUT_PRIMITIVE, GLSL_FROM_150, .primitive = PRIMITIVE_NAME_LINE_STRIP},
    {"triangle_strip", LAYOUT_PRIMITIVE, GLSL_FROM_150, .primitive = PRIMITIVE_NAME_TRIANGLE_STRIP},
    {"max_vertices", LAYOUT_MAX_VERTICES, .languages = GLSL_FROM_150},
    {"depth_any", LAYOUT_DEPTH_ANY, .extensions = EXTENSION_CONSERVATIVE_DEPTH},
    {"depth_greater", LAYOUT_DEPTH_GREATER, .extensions = EXTENSION_CONSERVATIVE_DEPTH},
    {"depth_less", LAYOUT_DEPTH_LESS, .extensions = EXTENSION_CONSERVATIVE_DEPTH},
    {"depth_unchanged", LAYOUT_DEPTH_UNCHANGED, .extensions = EXTENSION_CONSERVATIVE_DEPTH},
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

static const struct layout_name *parse_layout_name(struct compiler *c)
{
    struct token token = parser_identifier(c, "a layout qualifier");
    for (const struct layout_name *row = layout_names; row < layout_names + ARRAY_SIZE(layout_names); row++)
        if (dialect_has(c->dialect, row->languages, row->extensions) &&
            spells(c, token.name->text, row->text))
            return row;
    token_unexpected(&c->phase, &token, "a layout qualifier");
}

static unsigned parse_layout_number(struct compiler *c)
{
    uint64_t value;
    parser_expect(c, '=');
    if (c->token.kind != TOKEN_NUMBER || !literal_integer(c->token.name->text, &value))
        token_unexpected(&c->phase, &c->token, "an integer");
    parser_advance(c);
    return MIN(value, INT32_MAX);
}

static void parse_layout(struct compiler *c, struct qualifiers *qualifiers)
{
    parser_expect(c, '(');
    do {
        struct location at = c->token.location;
        const struct layout_name *name = parse_layout_name(c);
        enum layout layout = name->layout;
        if (layout & qualifiers->layout & LAYOUT_PRIMITIVE) {
            CHECK(qualifiers->primitive == name->primitive, at, "a layout names two kinds of primitive");
            qualifiers->repeats_primitive = true;
        }
        qualifiers->layout = layout_override(qualifiers->layout, layout);
        if (layout == LAYOUT_LOCATION) {
            qualifiers->location = parse_layout_number(c);
        } else if (layout == LAYOUT_BINDING) {
            qualifiers->binding = parse_layout_number(c);
        } else if (layout == LAYOUT_MAX_VERTICES) {
            qualifiers->max_vertices = parse_layout_number(c);
        } else if (layout == LAYOUT_PRIMITIVE) {
            qualifiers->primitive = name->primitive;
        } else if (layout == LAYOUT_INDEX) {
            unsigned index = parse_layout_number(c);
            CHECK(index < 2, at, "the index is %u, expected 0 or 1", index);
            qualifiers->layout =
                (qualifiers->layout & ~LAYOUT_SECOND_SOURCE) | (index ? LAYOUT_SECOND_SOURCE : 0);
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

/* Reads those of the qualifiers that `q` lacks, and that come in their usual order. */
static void parse_in_order(struct compiler *c, struct qualifiers *q)
{
    static const uint16_t interpolations[] = {TOKEN_SMOOTH, TOKEN_FLAT, TOKEN_NOPERSPECTIVE, 0};
    static const uint16_t storages[] = {TOKEN_CONST, TOKEN_ATTRIBUTE, TOKEN_VARYING, TOKEN_UNIFORM, 0};
    if (parser_accept(c, TOKEN_LAYOUT))
        parse_layout(c, q);
    q->invariant = q->invariant || parser_accept(c, TOKEN_INVARIANT);
    /* EXT_gpu_shader4 takes `centroid' on either side of an interpolation, and Mesa takes a layout after one.
     */
    q->centroid = q->centroid || (dialect_has_shader4(c->dialect) && parser_accept(c, TOKEN_CENTROID));
    q->interpolation = q->interpolation ?: accept_any(c, interpolations);
    if (c->dialect->language & GLSL_FROM_130 && !q->layout && parser_accept(c, TOKEN_LAYOUT))
        parse_layout(c, q);
    q->centroid = q->centroid || parser_accept(c, TOKEN_CENTROID);
    q->storage = q->storage ?: accept_any(c, storages);
    if (!q->direction)
        q->direction = parser_accept(c, TOKEN_IN)      ? DIRECTION_IN
                       : parser_accept(c, TOKEN_OUT)   ? DIRECTION_OUT
                       : parser_accept(c, TOKEN_INOUT) ? DIRECTION_IN | DIRECTION_OUT
                                                       : 0;
    q->precision = q->precision ?: parse_precision(c);
}

/* ARB_shading_language_420pack allows any order, and several layouts. */
struct qualifiers parse_qualifiers(struct compiler *c)
{
    struct qualifiers qualifiers = {0};
    size_t tokens;
    do {
        tokens = c->progress.tokens;
        parse_in_order(c, &qualifiers);
    } while (dialect_has_420pack(c->dialect) && c->progress.tokens > tokens);
    return qualifiers;
}
