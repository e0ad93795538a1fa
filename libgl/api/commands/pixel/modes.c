/* The commands that set pixel storage modes, transfer modes and maps (sections 3.6.1 and 3.6.3). */
#include "api/base/translate.h"
#include "api/commands/pixel/transfer.h"
#include "api/state/context.h"

struct store_mode {
    GLenum pname;
    bool is_flag;    /* a bool, and else an int */
    uint16_t offset; /* in struct pixel_state */
};

/* clang-format off */
#define MODE(pname, member) \
    {pname, sizeof(((struct pixel_state *)0)->member) == sizeof(bool), offsetof(struct pixel_state, member)}

static const struct store_mode store_modes[] = {
    MODE(GL_PACK_ALIGNMENT,      pack.alignment),
    MODE(GL_PACK_ROW_LENGTH,     pack.row_length),
    MODE(GL_PACK_SKIP_PIXELS,    pack.skip_pixels),
    MODE(GL_PACK_SKIP_ROWS,      pack.skip_rows),
    MODE(GL_PACK_IMAGE_HEIGHT,   pack.image_height),
    MODE(GL_PACK_SKIP_IMAGES,    pack.skip_images),
    MODE(GL_PACK_SWAP_BYTES,     pack.swap_bytes),
    MODE(GL_PACK_LSB_FIRST,      pack.lsb_first),
    MODE(GL_PACK_INVERT_MESA,    pack.invert),
    MODE(GL_UNPACK_ALIGNMENT,    unpack.alignment),
    MODE(GL_UNPACK_ROW_LENGTH,   unpack.row_length),
    MODE(GL_UNPACK_SKIP_PIXELS,  unpack.skip_pixels),
    MODE(GL_UNPACK_SKIP_ROWS,    unpack.skip_rows),
    MODE(GL_UNPACK_IMAGE_HEIGHT, unpack.image_height),
    MODE(GL_UNPACK_SKIP_IMAGES,  unpack.skip_images),
    MODE(GL_UNPACK_SWAP_BYTES,   unpack.swap_bytes),
    MODE(GL_UNPACK_LSB_FIRST,    unpack.lsb_first),

    MODE(GL_PACK_COMPRESSED_BLOCK_WIDTH,    pack.block_size[0]),
    MODE(GL_PACK_COMPRESSED_BLOCK_HEIGHT,   pack.block_size[1]),
    MODE(GL_PACK_COMPRESSED_BLOCK_DEPTH,    pack.block_size[2]),
    MODE(GL_PACK_COMPRESSED_BLOCK_SIZE,     pack.block_bytes),
    MODE(GL_UNPACK_COMPRESSED_BLOCK_WIDTH,  unpack.block_size[0]),
    MODE(GL_UNPACK_COMPRESSED_BLOCK_HEIGHT, unpack.block_size[1]),
    MODE(GL_UNPACK_COMPRESSED_BLOCK_DEPTH,  unpack.block_size[2]),
    MODE(GL_UNPACK_COMPRESSED_BLOCK_SIZE,   unpack.block_bytes),
};
/* clang-format on */

static const struct store_mode *find_store_mode(GLenum pname)
{
    for (size_t i = 0; i < ARRAY_SIZE(store_modes); i++) {
        if (store_modes[i].pname == pname)
            return &store_modes[i];
    }
    return NULL;
}

void api_PixelStorei(struct context *ctx, GLenum pname, GLint param)
{
    const struct store_mode *mode = find_store_mode(pname);
    const bool alignment = pname == GL_PACK_ALIGNMENT || pname == GL_UNPACK_ALIGNMENT;

    REQUIRE_ENUM(mode, pname);
    REQUIRE(param >= 0 || mode->is_flag, GL_INVALID_VALUE, "param %d is negative", param);
    REQUIRE(!alignment || param == 1 || param == 2 || param == 4 || param == 8, GL_INVALID_VALUE,
            "alignment %d is not 1, 2, 4 or 8", param);

    void *member = (char *)&ctx->pixel + mode->offset;
    if (mode->is_flag)
        *(bool *)member = param;
    else
        *(int *)member = param;
}

void api_PixelStoref(struct context *ctx, GLenum pname, GLfloat param)
{
    const struct store_mode *mode = find_store_mode(pname);
    api_PixelStorei(ctx, pname, mode && mode->is_flag ? param != 0 : query_round(param));
}

void api_PixelTransferf(struct context *ctx, GLenum pname, GLfloat param)
{
    struct pixel_modes *modes = &ctx->pixel.transfer.modes;

    /* clang-format off */
    switch (pname) {
    case GL_MAP_COLOR:    modes->map_color = param != 0; break;
    case GL_MAP_STENCIL:  modes->map_stencil = param != 0; break;
    case GL_INDEX_SHIFT:  modes->index_shift = query_round(param); break;
    case GL_INDEX_OFFSET: modes->index_offset = query_round(param); break;
    case GL_RED_SCALE:    modes->scale[0] = param; break;
    case GL_GREEN_SCALE:  modes->scale[1] = param; break;
    case GL_BLUE_SCALE:   modes->scale[2] = param; break;
    case GL_ALPHA_SCALE:  modes->scale[3] = param; break;
    case GL_DEPTH_SCALE:  modes->depth_scale = param; break;
    case GL_RED_BIAS:     modes->bias[0] = param; break;
    case GL_GREEN_BIAS:   modes->bias[1] = param; break;
    case GL_BLUE_BIAS:    modes->bias[2] = param; break;
    case GL_ALPHA_BIAS:   modes->bias[3] = param; break;
    case GL_DEPTH_BIAS:   modes->depth_bias = param; break;
    default:              api_bad_enum(ctx, "pname", pname);
    }
    /* clang-format on */
}

/* clang-format off */
TRANSLATION(clamp_stage,
    MEANS(GL_CLAMP_VERTEX_COLOR,   CLAMP_VERTEX)
    MEANS(GL_CLAMP_FRAGMENT_COLOR, CLAMP_FRAGMENT)
    MEANS(GL_CLAMP_READ_COLOR,     CLAMP_READ))
/* clang-format on */

void api_ClampColor(struct context *ctx, GLenum target, GLenum clamp)
{
    REQUIRE_ENUM(translate_clamp_stage(target) >= 0, target);
    REQUIRE_ENUM(clamp == GL_TRUE || clamp == GL_FALSE || clamp == GL_FIXED_ONLY, clamp);
    SET_STATE(ctx->pixel.clamps[translate_clamp_stage(target)], clamp, DIRTY_FRAMEBUFFER);
}

void api_PixelZoom(struct context *ctx, GLfloat xfactor, GLfloat yfactor)
{
    ctx->pixel.transfer.modes.zoom[0] = xfactor;
    ctx->pixel.transfer.modes.zoom[1] = yfactor;
}

/* clang-format off */
TRANSLATION(pixel_map,
    MEANS(GL_PIXEL_MAP_I_TO_I, PIXEL_MAP_I_TO_I)
    MEANS(GL_PIXEL_MAP_S_TO_S, PIXEL_MAP_S_TO_S)
    MEANS(GL_PIXEL_MAP_I_TO_R, PIXEL_MAP_I_TO_R)
    MEANS(GL_PIXEL_MAP_I_TO_G, PIXEL_MAP_I_TO_G)
    MEANS(GL_PIXEL_MAP_I_TO_B, PIXEL_MAP_I_TO_B)
    MEANS(GL_PIXEL_MAP_I_TO_A, PIXEL_MAP_I_TO_A)
    MEANS(GL_PIXEL_MAP_R_TO_R, PIXEL_MAP_R_TO_R)
    MEANS(GL_PIXEL_MAP_G_TO_G, PIXEL_MAP_G_TO_G)
    MEANS(GL_PIXEL_MAP_B_TO_B, PIXEL_MAP_B_TO_B)
    MEANS(GL_PIXEL_MAP_A_TO_A, PIXEL_MAP_A_TO_A))
/* clang-format on */

static struct pixel_table *find_table(struct context *ctx, GLenum map)
{
    REQUIRE_ENUM_OR(NULL, translate_pixel_map(map) >= 0, map);
    return &ctx->pixel.transfer.maps[translate_pixel_map(map)];
}

static bool gives_indices(GLenum map)
{
    return map == GL_PIXEL_MAP_I_TO_I || map == GL_PIXEL_MAP_S_TO_S;
}

/* The value that stands for 1 in a map: indices and floats are not normalised. */
static double element_one(GLenum map, GLenum type)
{
    return gives_indices(map) || type == GL_FLOAT ? 1 : type == GL_UNSIGNED_SHORT ? UINT16_MAX : UINT32_MAX;
}

void api_PixelMap(struct context *ctx, GLenum map, GLsizei mapsize, GLenum type, const void *values)
{
    struct pixel_table *table = find_table(ctx, map);
    const size_t bytes = pixel_map_element_bytes(type);
    uint8_t *data;

    if (!table)
        return;
    REQUIRE(mapsize >= 1 && mapsize <= MAX_PIXEL_MAP_SIZE, GL_INVALID_VALUE,
            "mapsize %d is outside 1 to GL_MAX_PIXEL_MAP_TABLE", mapsize);
    REQUIRE(translate_pixel_map(map) >= PIXEL_MAP_R_TO_R || !(mapsize & (mapsize - 1)), GL_INVALID_VALUE,
            "mapsize %d of a map from indices is no power of two", mapsize);
    if (!client_bytes_open(ctx, PIXEL_UNPACK, values, mapsize * bytes, &data) || !data)
        return;

    table->size = mapsize;
    for (int i = 0; i < mapsize; i++) {
        uint32_t bits = 0;
        memcpy(&bits, data + i * bytes, bytes);
        float value = type == GL_FLOAT ? float_from_bits(bits) : (float)(bits / element_one(map, type));
        table->values[i] = gives_indices(map) ? value : CLAMP(value, 0.0f, 1.0f);
    }
}

void api_GetPixelMap(struct context *ctx, GLenum map, GLenum type, size_t capacity, void *values)
{
    const struct pixel_table *table = find_table(ctx, map);
    const size_t bytes = pixel_map_element_bytes(type);
    uint8_t *data;

    if (!table || !check_pack_room(ctx, table->size * bytes, capacity) ||
        !client_bytes_open(ctx, PIXEL_PACK, values, table->size * bytes, &data) || !data)
        return;
    for (int i = 0; i < table->size; i++) {
        uint32_t bits = type == GL_FLOAT ? float_to_bits(table->values[i])
                                         : index_from_number(table->values[i] * element_one(map, type) + 0.5);
        memcpy(data + i * bytes, &bits, bytes);
    }
}
