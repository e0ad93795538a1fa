/* A layout is what the `layout(...)' qualifiers of one declaration say. parse/layout.c has their names. */
#pragma once

#include "core/pipeline.h"

/* There are more than 32 of these, so a set of them needs this type or uint64_t. */
enum layout_id {
    LAYOUT_UPPER_LEFT = BIT64(0),
    LAYOUT_INTEGER_CENTERS = BIT64(1),
    LAYOUT_SHARED = BIT64(2),
    LAYOUT_PACKED = BIT64(3),
    LAYOUT_STD140 = BIT64(4),
    LAYOUT_STD430 = BIT64(5),
    LAYOUT_COLUMN_MAJOR = BIT64(6),
    LAYOUT_ROW_MAJOR = BIT64(7),
    LAYOUT_DEPTH_ANY = BIT64(8),
    LAYOUT_DEPTH_GREATER = BIT64(9),
    LAYOUT_DEPTH_LESS = BIT64(10),
    LAYOUT_DEPTH_UNCHANGED = BIT64(11),
    LAYOUT_POINT_MODE = BIT64(12),
    LAYOUT_EARLY_TESTS = BIT64(13),
    LAYOUT_NONCOHERENT = BIT64(14),

    /* Each of the following has a value in struct layout. */
    LAYOUT_LOCATION = BIT64(15),
    LAYOUT_COMPONENT = BIT64(16),
    LAYOUT_INDEX = BIT64(17),
    LAYOUT_BINDING = BIT64(18),
    LAYOUT_OFFSET = BIT64(19),
    LAYOUT_ALIGN = BIT64(20),
    LAYOUT_XFB_BUFFER = BIT64(21),
    LAYOUT_XFB_OFFSET = BIT64(22),
    LAYOUT_XFB_STRIDE = BIT64(23),
    LAYOUT_STREAM = BIT64(24),
    LAYOUT_MAX_VERTICES = BIT64(25),
    LAYOUT_INVOCATIONS = BIT64(26),
    LAYOUT_VERTICES = BIT64(27),
    LAYOUT_LOCAL_SIZE_X = BIT64(28),
    LAYOUT_LOCAL_SIZE_Y = BIT64(29),
    LAYOUT_LOCAL_SIZE_Z = BIT64(30),
    LAYOUT_PRIMITIVE = BIT64(31),
    LAYOUT_SPACING = BIT64(32),
    LAYOUT_WINDING = BIT64(33),
    LAYOUT_FORMAT = BIT64(34),
    LAYOUT_BLEND_SUPPORT = BIT64(35),

    LAYOUT_CONVENTIONS = LAYOUT_UPPER_LEFT | LAYOUT_INTEGER_CENTERS,
    LAYOUT_DEPTHS = LAYOUT_DEPTH_ANY | LAYOUT_DEPTH_GREATER | LAYOUT_DEPTH_LESS | LAYOUT_DEPTH_UNCHANGED,
    LAYOUT_PACKINGS = LAYOUT_SHARED | LAYOUT_PACKED | LAYOUT_STD140 | LAYOUT_STD430,
    LAYOUT_ORDERS = LAYOUT_COLUMN_MAJOR | LAYOUT_ROW_MAJOR,
    LAYOUT_LOCAL_SIZES = LAYOUT_LOCAL_SIZE_X | LAYOUT_LOCAL_SIZE_Y | LAYOUT_LOCAL_SIZE_Z,
    LAYOUT_XFB = LAYOUT_XFB_BUFFER | LAYOUT_XFB_OFFSET | LAYOUT_XFB_STRIDE,
};

/* The first names are those of enum geometry_input. */
enum primitive_name {
    PRIMITIVE_NAME_LINE_STRIP = GEOMETRY_INPUT_COUNT,
    PRIMITIVE_NAME_TRIANGLE_STRIP,
    PRIMITIVE_NAME_QUADS,
    PRIMITIVE_NAME_ISOLINES,
};

enum winding_name { WINDING_NAME_CCW, WINDING_NAME_CW };

/* These are the formats of images: the name in a layout, that in OpenGL, and whether GLSL ES has it. */
/* clang-format off */
#define IMAGE_LAYOUTS(X) \
    X(rgba32f, RGBA32F, true) \
    X(rgba16f, RGBA16F, true) \
    X(rg32f, RG32F, false) \
    X(rg16f, RG16F, false) \
    X(r11f_g11f_b10f, R11F_G11F_B10F, false) \
    X(r32f, R32F, true) \
    X(r16f, R16F, false) \
    X(rgba16, RGBA16, false) \
    X(rgb10_a2, RGB10_A2, false) \
    X(rgba8, RGBA8, true) \
    X(rg16, RG16, false) \
    X(rg8, RG8, false) \
    X(r16, R16, false) \
    X(r8, R8, false) \
    X(rgba16_snorm, RGBA16_SNORM, false) \
    X(rgba8_snorm, RGBA8_SNORM, true) \
    X(rg16_snorm, RG16_SNORM, false) \
    X(rg8_snorm, RG8_SNORM, false) \
    X(r16_snorm, R16_SNORM, false) \
    X(r8_snorm, R8_SNORM, false) \
    X(rgba32i, RGBA32I, true) \
    X(rgba16i, RGBA16I, true) \
    X(rgba8i, RGBA8I, true) \
    X(rg32i, RG32I, false) \
    X(rg16i, RG16I, false) \
    X(rg8i, RG8I, false) \
    X(r32i, R32I, true) \
    X(r16i, R16I, false) \
    X(r8i, R8I, false) \
    X(rgba32ui, RGBA32UI, true) \
    X(rgba16ui, RGBA16UI, true) \
    X(rgb10_a2ui, RGB10_A2UI, false) \
    X(rgba8ui, RGBA8UI, true) \
    X(rg32ui, RG32UI, false) \
    X(rg16ui, RG16UI, false) \
    X(rg8ui, RG8UI, false) \
    X(r32ui, R32UI, true) \
    X(r16ui, R16UI, false) \
    X(r8ui, R8UI, false)
/* clang-format on */

enum image_layout {
    IMAGE_LAYOUT_NONE,
#define X(name, format, in_es) IMAGE_LAYOUT_##format,
    IMAGE_LAYOUTS(X)
#undef X
};

/* A value is 0 unless it is given, and never more than INT32_MAX. */
struct layout {
    enum layout_id given;
    uint32_t location, component, index, binding, offset, align;
    uint32_t xfb_buffer, xfb_offset, xfb_stride, stream;
    uint32_t max_vertices, invocations, vertices, local_size[3];
    uint32_t primitive;     /* enum primitive_name */
    uint32_t spacing;       /* enum tess_spacing */
    uint32_t winding;       /* enum winding_name */
    uint32_t image_format;  /* enum image_layout */
    uint32_t blend_support; /* a bit for each equation, in the order of KHR_blend_equation_advanced's table */
};

/* Merges two sets of layouts. A later packing or order of matrices replaces an earlier one. */
static inline enum layout_id layout_override(enum layout_id earlier, enum layout_id later)
{
    enum layout_id replaced =
        (later & LAYOUT_PACKINGS ? LAYOUT_PACKINGS : 0) | (later & LAYOUT_ORDERS ? LAYOUT_ORDERS : 0);
    return (earlier & ~replaced) | later;
}

/* Adds what a layout says of a tessellation stage. Returns the name of a setting that conflicts, or NULL. */
static inline const char *tessellation_layout_merge(struct layout *merged, const struct layout *other)
{
    enum layout_id both = merged->given & other->given;
    if (both & LAYOUT_VERTICES && merged->vertices != other->vertices)
        return "number of vertices";
    if (both & LAYOUT_PRIMITIVE && merged->primitive != other->primitive)
        return "primitive mode";
    if (both & LAYOUT_SPACING && merged->spacing != other->spacing)
        return "spacing";
    if (both & LAYOUT_WINDING && merged->winding != other->winding)
        return "vertex order";
    merged->given |= other->given;
    merged->vertices |= other->vertices;
    merged->primitive |= other->primitive;
    merged->spacing |= other->spacing;
    merged->winding |= other->winding;
    return NULL;
}
