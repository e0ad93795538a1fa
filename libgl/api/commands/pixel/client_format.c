/* The formats and types of client images (tables 3.5 to 3.11), and the layout that a pair of them makes. */
#include "api/commands/pixel/client_image.h"
#include "api/formats/es_formats.h"
#include "api/state/context.h"

enum { R, G, B, A };

struct client_format {
    GLenum name;
    uint8_t content; /* enum pixel_content */
    uint8_t base;    /* enum format_base; channels that are merely absent need none */
    uint8_t count, channels[4];
    GLenum integer_name; /* of its twin that carries integers, if any */
};

struct client_type {
    GLenum name;
    uint8_t bytes;     /* of an element, or of a packed pixel */
    uint8_t type;      /* enum channel_type */
    uint8_t fields[4]; /* the widths of a packed type's components, in the format's order */
    bool reversed;     /* the first component is in the lowest bits */
};

/* clang-format off */
static const struct client_format formats[] = {
    {GL_RGBA,            CONTENT_COLOR,         BASE_RGBA,            4, {R, G, B, A}, GL_RGBA_INTEGER},
    {GL_BGRA,            CONTENT_COLOR,         BASE_RGBA,            4, {B, G, R, A}, GL_BGRA_INTEGER},
    {GL_RGB,             CONTENT_COLOR,         BASE_RGBA,            3, {R, G, B},    GL_RGB_INTEGER},
    {GL_ALPHA,           CONTENT_COLOR,         BASE_RGBA,            1, {A},          GL_ALPHA_INTEGER},
    {GL_LUMINANCE,       CONTENT_COLOR,         BASE_LUMINANCE,       1, {R},          GL_LUMINANCE_INTEGER_EXT},
    {GL_LUMINANCE_ALPHA, CONTENT_COLOR,         BASE_LUMINANCE_ALPHA, 2, {R, A},       GL_LUMINANCE_ALPHA_INTEGER_EXT},
    {GL_COLOR_INDEX,     CONTENT_INDEX,         BASE_RGBA,            1, {R},          GL_NONE},
    {GL_DEPTH_COMPONENT, CONTENT_DEPTH,         BASE_RGBA,            1, {R},          GL_NONE},
    {GL_STENCIL_INDEX,   CONTENT_STENCIL,       BASE_RGBA,            1, {R},          GL_NONE},
    {GL_DEPTH_STENCIL,   CONTENT_DEPTH_STENCIL, BASE_RGBA,            1, {R},          GL_NONE},
    {GL_ABGR_EXT,        CONTENT_COLOR,         BASE_RGBA,            4, {A, B, G, R}, GL_NONE},
    {GL_BGR,             CONTENT_COLOR,         BASE_RGBA,            3, {B, G, R},    GL_BGR_INTEGER},
    {GL_RG,              CONTENT_COLOR,         BASE_RGBA,            2, {R, G},       GL_RG_INTEGER},
    {GL_RED,             CONTENT_COLOR,         BASE_RGBA,            1, {R},          GL_RED_INTEGER},
    {GL_GREEN,           CONTENT_COLOR,         BASE_RGBA,            1, {G},          GL_GREEN_INTEGER},
    {GL_BLUE,            CONTENT_COLOR,         BASE_RGBA,            1, {B},          GL_BLUE_INTEGER},
};

static const struct client_type types[] = {
    {GL_UNSIGNED_BYTE,                  1, CHANNEL_UNORM, {0},             false},
    {GL_BITMAP,                         0, CHANNEL_UNORM, {0},             false},
    {GL_FLOAT,                          4, CHANNEL_FLOAT, {0},             false},
    {GL_HALF_FLOAT_OES,                 2, CHANNEL_FLOAT, {0},             false},
    {GL_HALF_FLOAT,                     2, CHANNEL_FLOAT, {0},             false},
    {GL_BYTE,                           1, CHANNEL_SNORM, {0},             false},
    {GL_UNSIGNED_SHORT,                 2, CHANNEL_UNORM, {0},             false},
    {GL_SHORT,                          2, CHANNEL_SNORM, {0},             false},
    {GL_UNSIGNED_INT,                   4, CHANNEL_UNORM, {0},             false},
    {GL_INT,                            4, CHANNEL_SNORM, {0},             false},
    {GL_UNSIGNED_BYTE_3_3_2,            1, CHANNEL_UNORM, {3, 3, 2},       false},
    {GL_UNSIGNED_BYTE_2_3_3_REV,        1, CHANNEL_UNORM, {3, 3, 2},       true},
    {GL_UNSIGNED_SHORT_5_6_5,           2, CHANNEL_UNORM, {5, 6, 5},       false},
    {GL_UNSIGNED_SHORT_5_6_5_REV,       2, CHANNEL_UNORM, {5, 6, 5},       true},
    {GL_UNSIGNED_SHORT_4_4_4_4,         2, CHANNEL_UNORM, {4, 4, 4, 4},    false},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV,     2, CHANNEL_UNORM, {4, 4, 4, 4},    true},
    {GL_UNSIGNED_SHORT_5_5_5_1,         2, CHANNEL_UNORM, {5, 5, 5, 1},    false},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV,     2, CHANNEL_UNORM, {5, 5, 5, 1},    true},
    {GL_UNSIGNED_INT_8_8_8_8,           4, CHANNEL_UNORM, {8, 8, 8, 8},    false},
    {GL_UNSIGNED_INT_8_8_8_8_REV,       4, CHANNEL_UNORM, {8, 8, 8, 8},    true},
    {GL_UNSIGNED_INT_10_10_10_2,        4, CHANNEL_UNORM, {10, 10, 10, 2}, false},
    {GL_UNSIGNED_INT_2_10_10_10_REV,    4, CHANNEL_UNORM, {10, 10, 10, 2}, true},
    {GL_UNSIGNED_INT_10F_11F_11F_REV,   4, CHANNEL_FLOAT, {11, 11, 10},    true},
    {GL_UNSIGNED_INT_5_9_9_9_REV,       4, CHANNEL_SHARED_EXPONENT, {9, 9, 9}, true},
    {GL_UNSIGNED_INT_24_8,              4, CHANNEL_UNORM, {0},             false},
    {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 8, CHANNEL_FLOAT, {0},             false},
};
/* clang-format on */

static const struct client_format *find_format(GLenum name)
{
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        if (formats[i].name == name || (name && formats[i].integer_name == name))
            return &formats[i];
    }
    return NULL;
}

static const struct client_type *find_type(GLenum name)
{
    for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
        if (types[i].name == name)
            return &types[i];
    }
    return NULL;
}

static GLenum pair_error(const struct client_format *format, bool integer, const struct client_type *type)
{
    if (type->name == GL_BITMAP)
        return format->content == CONTENT_INDEX || format->content == CONTENT_STENCIL ? GL_NO_ERROR
                                                                                      : GL_INVALID_ENUM;
    if (type->name == GL_UNSIGNED_INT_24_8 || type->name == GL_FLOAT_32_UNSIGNED_INT_24_8_REV)
        return format->content == CONTENT_DEPTH_STENCIL ? GL_NO_ERROR : GL_INVALID_OPERATION;
    if (integer && type->type >= CHANNEL_FLOAT)
        return type->fields[0] ? GL_INVALID_OPERATION : GL_INVALID_ENUM;
    if (format->content == CONTENT_DEPTH_STENCIL)
        return GL_INVALID_ENUM;
    if (!type->fields[0])
        return GL_NO_ERROR;
    if (type->name == GL_UNSIGNED_INT_2_10_10_10_REV && format->name == GL_RGB)
        return GL_NO_ERROR;
    return (type->fields[3] ? format->count == 4 : format->name == GL_RGB) ? GL_NO_ERROR
                                                                           : GL_INVALID_OPERATION;
}

bool pixel_format_check(struct context *ctx, GLenum format, GLenum type)
{
    if (ctx->offer.api == API_ES)
        return es_check_pair(ctx, &ctx->offer, format, type);

    const struct client_format *format_row = find_format(format);
    const struct client_type *type_row = find_type(type);
    REQUIRE_ENUM_OR(false, format_row, format);
    REQUIRE_ENUM_OR(false, type_row && type != GL_HALF_FLOAT_OES, type);
    /* Only ES lets three components fill a type of four. */
    GLenum error = type_row->fields[3] && format_row->count == 3
                       ? GL_INVALID_OPERATION
                       : pair_error(format_row, format != format_row->name, type_row);
    REQUIRE_OR(false, error == GL_NO_ERROR, error, "type 0x%04x does not go with format 0x%04x", type,
               format);
    return true;
}

enum pixel_content pixel_format_content(GLenum format)
{
    return find_format(format)->content;
}

bool pixel_format_is_integer(GLenum format)
{
    const struct client_format *row = find_format(format);
    return row && row->name != format;
}

GLenum pixel_format_for_integers(GLenum format)
{
    return find_format(format)->integer_name;
}

static struct format_info make_layout(const struct client_format *format, const struct client_type *type)
{
    bool packed = type->fields[0];
    struct format_info layout = {.bytes = packed ? type->bytes : type->bytes * format->count,
                                 .type = type->type};
    unsigned position = 0;

    for (unsigned i = 0; i < format->count; i++) {
        unsigned bits = packed ? type->fields[i] : 8 * type->bytes;
        unsigned shift = packed && !type->reversed ? 8 * type->bytes - position - bits : position;
        layout.channels[format->channels[i]] = (struct format_channel){shift, bits};
        position += bits;
    }
    return layout;
}

bool client_image_describe(struct client_image *client, GLenum format, GLenum type)
{
    const struct client_format *format_row = find_format(format);
    const struct client_type *type_row = find_type(type);
    if (!format_row || !type_row || pair_error(format_row, format != format_row->name, type_row))
        return false;

    *client = (struct client_image){
        .format = format,
        .type = type,
        .content = format_row->content,
        .base = format_row->base,
        .layout = make_layout(format_row, type_row),
        .unit_bytes = CLAMP(type_row->bytes, 1, 4),
    };
    if (format != format_row->name)
        client->layout.type = type_row->type == CHANNEL_SNORM ? CHANNEL_SINT : CHANNEL_UINT;
    return true;
}

size_t pixel_bytes(GLenum format, GLenum type)
{
    struct client_image client;
    return client_image_describe(&client, format, type) ? client.layout.bytes : 0;
}
