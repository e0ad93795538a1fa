/* This file parses `layout(...)'. check/layout.c knows where each part of one may stand. */
#include "glsl/parse/parser.h"

#include "base/assert.h"

enum layout_value {
    VALUE_NONE,
    VALUE_NUMBER, /* `= N' follows the name */
    VALUE_CHOICE, /* The name is one of several that exclude each other. */
    VALUE_BITS,   /* The name is one of several that add up. */
};

#define FLAG(name, id, ...)                              \
    {                                                    \
        __VA_ARGS__, VALUE_NONE, 0, 0, name, LAYOUT_##id \
    }
#define VALUED(kind, name, id, member, value, ...)                                           \
    {                                                                                        \
        __VA_ARGS__, VALUE_##kind, offsetof(struct layout, member), value, name, LAYOUT_##id \
    }
#define NUMBER(name, id, member, ...) VALUED(NUMBER, name, id, member, 0, __VA_ARGS__)
#define PRIMITIVE(name, value, ...) VALUED(CHOICE, name, PRIMITIVE, primitive, value, __VA_ARGS__)
#define SPACING(name, value) VALUED(CHOICE, name, SPACING, spacing, value, EXTENSION_TESSELLATION, 0)
#define WINDING(name, value) VALUED(CHOICE, name, WINDING, winding, value, EXTENSION_TESSELLATION, 0)
#define BLEND(name, bits) \
    VALUED(BITS, "blend_support_" name, BLEND_SUPPORT, blend_support, bits, EXTENSION_BLEND_ADVANCED, 0)
#define FORMAT(name, format, in_es) \
    VALUED(CHOICE, #name, FORMAT, image_format, IMAGE_LAYOUT_##format, EXTENSION_IMAGES, 0),

/* A name exists with any of its extensions, and in all of its languages. */
static const struct layout_name {
    extension_set extensions;
    enum language languages;
    uint8_t kind;   /* enum layout_value */
    uint8_t member; /* the offset of its value in struct layout */
    uint16_t value;
    const char *text;
    enum layout_id id;
} layout_names[] = {
    NUMBER("location", LOCATION, location, EXTENSION_EXPLICIT_LOCATION | EXTENSION_SEPARATE_SHADERS,
           GLSL_FROM_330_OR_300),
    NUMBER("component", COMPONENT, component, EXTENSION_ENHANCED_LAYOUTS, 0),
    NUMBER("index", INDEX, index,
           EXTENSION_EXPLICIT_LOCATION | EXTENSION_UNIFORM_LOCATION | EXTENSION_DUAL_SOURCE, GLSL_FROM_330),
    NUMBER("binding", BINDING, binding,
           EXTENSION_420PACK | EXTENSION_ATOMIC_COUNTERS | EXTENSION_STORAGE_BUFFER, 0),
    NUMBER("offset", OFFSET, offset, EXTENSION_ENHANCED_LAYOUTS | EXTENSION_ATOMIC_COUNTERS, 0),
    NUMBER("align", ALIGN, align, EXTENSION_ENHANCED_LAYOUTS, 0),
    NUMBER("xfb_buffer", XFB_BUFFER, xfb_buffer, EXTENSION_ENHANCED_LAYOUTS, 0),
    NUMBER("xfb_offset", XFB_OFFSET, xfb_offset, EXTENSION_ENHANCED_LAYOUTS, 0),
    NUMBER("xfb_stride", XFB_STRIDE, xfb_stride, EXTENSION_ENHANCED_LAYOUTS, 0),

    FLAG("shared", SHARED, EXTENSION_UNIFORM_BUFFER, GLSL_FROM_140_OR_300),
    FLAG("packed", PACKED, EXTENSION_UNIFORM_BUFFER, GLSL_FROM_140_OR_300),
    FLAG("std140", STD140, EXTENSION_UNIFORM_BUFFER, GLSL_FROM_140_OR_300),
    FLAG("std430", STD430, EXTENSION_STORAGE_BUFFER, 0),
    FLAG("column_major", COLUMN_MAJOR, EXTENSION_UNIFORM_BUFFER, GLSL_FROM_140_OR_300),
    FLAG("row_major", ROW_MAJOR, EXTENSION_UNIFORM_BUFFER, GLSL_FROM_140_OR_300),

    PRIMITIVE("points", GEOMETRY_POINTS, EXTENSION_GEOMETRY, 0),
    PRIMITIVE("lines", GEOMETRY_LINES, EXTENSION_GEOMETRY, 0),
    PRIMITIVE("lines_adjacency", GEOMETRY_LINES_ADJACENCY, EXTENSION_GEOMETRY, 0),
    PRIMITIVE("triangles", GEOMETRY_TRIANGLES, EXTENSION_GEOMETRY | EXTENSION_TESSELLATION, 0),
    PRIMITIVE("triangles_adjacency", GEOMETRY_TRIANGLES_ADJACENCY, EXTENSION_GEOMETRY, 0),
    PRIMITIVE("line_strip", PRIMITIVE_NAME_LINE_STRIP, EXTENSION_GEOMETRY, 0),
    PRIMITIVE("triangle_strip", PRIMITIVE_NAME_TRIANGLE_STRIP, EXTENSION_GEOMETRY, 0),
    NUMBER("max_vertices", MAX_VERTICES, max_vertices, EXTENSION_GEOMETRY, 0),
    NUMBER("invocations", INVOCATIONS, invocations, EXTENSION_GPU_SHADER5, GLSL_FROM_ES_310),
    NUMBER("stream", STREAM, stream, EXTENSION_GPU_SHADER5, 0),

    NUMBER("vertices", VERTICES, vertices, EXTENSION_TESSELLATION, 0),
    PRIMITIVE("quads", PRIMITIVE_NAME_QUADS, EXTENSION_TESSELLATION, 0),
    PRIMITIVE("isolines", PRIMITIVE_NAME_ISOLINES, EXTENSION_TESSELLATION, 0),
    SPACING("equal_spacing", SPACING_EQUAL),
    SPACING("fractional_even_spacing", SPACING_FRACTIONAL_EVEN),
    SPACING("fractional_odd_spacing", SPACING_FRACTIONAL_ODD),
    WINDING("ccw", WINDING_NAME_CCW),
    WINDING("cw", WINDING_NAME_CW),
    FLAG("point_mode", POINT_MODE, EXTENSION_TESSELLATION, 0),

    NUMBER("local_size_x", LOCAL_SIZE_X, local_size[0], EXTENSION_COMPUTE, 0),
    NUMBER("local_size_y", LOCAL_SIZE_Y, local_size[1], EXTENSION_COMPUTE, 0),
    NUMBER("local_size_z", LOCAL_SIZE_Z, local_size[2], EXTENSION_COMPUTE, 0),

    FLAG("origin_upper_left", UPPER_LEFT, EXTENSION_COORD_CONVENTIONS, GLSL_FROM_150),
    FLAG("pixel_center_integer", INTEGER_CENTERS, EXTENSION_COORD_CONVENTIONS, GLSL_FROM_150),
    FLAG("depth_any", DEPTH_ANY, EXTENSION_CONSERVATIVE_DEPTH, 0),
    FLAG("depth_greater", DEPTH_GREATER, EXTENSION_CONSERVATIVE_DEPTH, 0),
    FLAG("depth_less", DEPTH_LESS, EXTENSION_CONSERVATIVE_DEPTH, 0),
    FLAG("depth_unchanged", DEPTH_UNCHANGED, EXTENSION_CONSERVATIVE_DEPTH, 0),
    FLAG("early_fragment_tests", EARLY_TESTS, EXTENSION_IMAGES, 0),
    FLAG("noncoherent", NONCOHERENT, EXTENSION_FRAMEBUFFER_FETCH_NONCOHERENT, 0),
    BLEND("multiply", BIT(0)),
    BLEND("screen", BIT(1)),
    BLEND("overlay", BIT(2)),
    BLEND("darken", BIT(3)),
    BLEND("lighten", BIT(4)),
    BLEND("colordodge", BIT(5)),
    BLEND("colorburn", BIT(6)),
    BLEND("hardlight", BIT(7)),
    BLEND("softlight", BIT(8)),
    BLEND("difference", BIT(9)),
    BLEND("exclusion", BIT(10)),
    BLEND("hsl_hue", BIT(11)),
    BLEND("hsl_saturation", BIT(12)),
    BLEND("hsl_color", BIT(13)),
    BLEND("hsl_luminosity", BIT(14)),
    BLEND("all_equations", BIT(15) - 1),

    IMAGE_LAYOUTS(FORMAT)};

const char *layout_text(const struct layout *layout, enum layout_id ids)
{
    const struct layout_name *const end = layout_names + ARRAY_SIZE(layout_names);
    for (const struct layout_name *row = layout_names;; row++) {
        ASSERT(row < end);
        const uint32_t *value = (const uint32_t *)((const char *)layout + row->member);
        if (row->id & ids && (row->kind != VALUE_CHOICE || *value == row->value) &&
            (row->kind != VALUE_BITS || *value & row->value))
            return row->text;
    }
}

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

static const struct layout_name *parse_name(struct compiler *c)
{
    struct token token = c->token;
    if (parser_accept(c, TOKEN_IDENTIFIER) || parser_accept(c, TOKEN_SHARED))
        for (const struct layout_name *row = layout_names; row < layout_names + ARRAY_SIZE(layout_names);
             row++)
            if (dialect_has(c->dialect, row->languages, row->extensions) &&
                spells(c, token.name->text, row->text))
                return row;
    token_unexpected(&c->phase, &token, "a layout qualifier");
}

static uint32_t parse_number(struct compiler *c, const char *name)
{
    parser_expect(c, '=');
    bool computes = c->dialect->extensions & EXTENSION_ENHANCED_LAYOUTS;
    if (!computes && c->token.kind != TOKEN_NUMBER && c->token.kind != '(')
        token_unexpected(&c->phase, &c->token, "an integer");
    const struct node *node = parse_conditional(c);
    check_integer(c, node, name);
    CHECK(node_is_constant(node) && (computes || node->kind == NODE_CONSTANT), node->location,
          "%s must be %s", name, computes ? "a constant expression" : "a literal");
    int32_t value = (int32_t)*node_evaluate(c, node);
    CHECK(value >= 0, node->location, "%s is %d, expected at least 0", name, value);
    return value;
}

/* A later value replaces an earlier one. */
void parse_layout(struct compiler *c, struct qualifiers *qualifiers)
{
    struct layout *layout = &qualifiers->layout;
    parser_expect(c, '(');
    do {
        struct location at = c->token.location;
        const struct layout_name *name = parse_name(c);
        uint32_t *value = (uint32_t *)((char *)layout + name->member);
        bool repeated = layout->given & name->id;
        qualifiers->repeated |= repeated ? name->id : 0;
        if (name->kind == VALUE_NUMBER) {
            CHECK(!(repeated && name->id & (LAYOUT_LOCATION | LAYOUT_STREAM)) ||
                      dialect_has(c->dialect, GLSL_ES, EXTENSION_420PACK | EXTENSION_ENHANCED_LAYOUTS),
                  at, "the layout `%s' is given more than once", name->text);
            *value = parse_number(c, name->text);
        } else if (name->kind == VALUE_BITS) {
            *value |= name->value;
        } else if (name->kind == VALUE_CHOICE) {
            CHECK(!repeated || *value == name->value || name->id == LAYOUT_FORMAT, at,
                  "the layouts `%s' and `%s' exclude each other", layout_text(layout, name->id), name->text);
            *value = name->value;
        }
        layout->given = layout_override(layout->given, name->id);
    } while (parser_accept(c, ','));
    parser_expect(c, ')');
}
