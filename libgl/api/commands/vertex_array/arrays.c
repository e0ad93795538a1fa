/* The commands that describe vertex arrays (OpenGL 2.1, section 2.8). */
#include "api/base/translate.h"
#include "api/commands/vertex_array/functions.h"

enum {
    SIGNED_TYPES = BIT(ELEMENT_INT16) | BIT(ELEMENT_INT32),
    FLOAT_TYPES = BIT(ELEMENT_HALF) | BIT(ELEMENT_FLOAT) | BIT(ELEMENT_DOUBLE),
    SMALL_TYPES = BIT(ELEMENT_INT8) | BIT(ELEMENT_UINT8) | BIT(ELEMENT_INT16) | BIT(ELEMENT_UINT16),
    INTEGER_TYPES = SMALL_TYPES | BIT(ELEMENT_INT32) | BIT(ELEMENT_UINT32),
    PACKED_TYPES = BIT(ELEMENT_INT_2_10_10_10) | BIT(ELEMENT_UINT_2_10_10_10),
    COORDINATE_TYPES = SIGNED_TYPES | FLOAT_TYPES | PACKED_TYPES,
    COLOR_TYPES = INTEGER_TYPES | FLOAT_TYPES | PACKED_TYPES,
    INDEX_TYPES = BIT(ELEMENT_UINT8) | SIGNED_TYPES | BIT(ELEMENT_FLOAT) | BIT(ELEMENT_DOUBLE),
    ES2_TYPES = SMALL_TYPES | BIT(ELEMENT_HALF) | BIT(ELEMENT_FLOAT) | BIT(ELEMENT_FIXED),
    ES3_TYPES = ES2_TYPES | INTEGER_TYPES | PACKED_TYPES,
};

/* OpenGL 3.3 with compatibility, table 2.5. */
static const struct array_rule {
    uint8_t least_size, most_size;
    bool bgra;
    uint16_t types; /* a bit for each enum element_type */
} rules[ATTRIBUTE_GENERIC + 1] = {
    [ATTRIBUTE_POSITION] = {2, 4, false, COORDINATE_TYPES},
    [ATTRIBUTE_NORMAL] = {3, 3, false, BIT(ELEMENT_INT8) | COORDINATE_TYPES},
    [ATTRIBUTE_COLOR] = {3, 4, true, COLOR_TYPES},
    [ATTRIBUTE_SECONDARY_COLOR] = {3, 4, true, COLOR_TYPES},
    [ATTRIBUTE_FOG_COORD] = {1, 1, false, FLOAT_TYPES},
    [ATTRIBUTE_EDGE_FLAG] = {1, 1, false, BIT(ELEMENT_UINT8)},
    [ATTRIBUTE_COLOR_INDEX] = {1, 1, false, INDEX_TYPES},
    [ATTRIBUTE_POINT_SIZE] = {1, 1, false, BIT(ELEMENT_FLOAT)},
    [ATTRIBUTE_TEXCOORD] = {1, 4, false, COORDINATE_TYPES},
    [ATTRIBUTE_GENERIC] = {1, 4, true, COLOR_TYPES | BIT(ELEMENT_FIXED) | BIT(ELEMENT_FLOAT_10_11_11)},
};

static const struct array_rule *rule_for(unsigned slot)
{
    return &rules[slot >= ATTRIBUTE_GENERIC ? ATTRIBUTE_GENERIC : MIN(slot, ATTRIBUTE_TEXCOORD)];
}

static unsigned types_for(const struct context *ctx, const struct array_rule *rule)
{
    if (ctx->offer.profile == PROFILE_ES1)
        return rule->types | BIT(ELEMENT_FIXED) | (rule->types & BIT(ELEMENT_INT16) ? BIT(ELEMENT_INT8) : 0);
    if (ctx->offer.api == API_ES)
        return offer_is_early_es(&ctx->offer) ? ES2_TYPES : ES3_TYPES;
    /* Pixels have these types too. */
    return rule->types & ~(ctx->offer.has.ARB_vertex_type_2_10_10_10_rev ? 0 : PACKED_TYPES) &
           ~(ctx->offer.has.ARB_vertex_type_10f_11f_11f_rev ? 0 : BIT(ELEMENT_FLOAT_10_11_11));
}

void vao_set_array(struct context *ctx, struct vertex_array_object *vao, struct buffer *buffer, unsigned slot,
                   enum treatment treatment, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
    const struct array_rule *rule = rule_for(slot);
    int element = translate_element_type(type);
    bool normalized = treatment == AS_FRACTIONS, integer = treatment == AS_INTEGERS;
    bool bgra = size == GL_BGRA && rule->bgra && !integer && ctx->offer.has.ARB_vertex_array_bgra;
    REQUIRE_VAO(vao);
    REQUIRE(stride >= 0, GL_INVALID_VALUE, "stride %d is negative", stride);
    REQUIRE(buffer || !pointer || vao == ctx->vertex.default_vao, GL_INVALID_OPERATION,
            "the arrays of a vertex array object must lie in buffers");
    REQUIRE_ENUM(element >= 0 && (integer ? INTEGER_TYPES : types_for(ctx, rule)) & BIT(element), type);
    REQUIRE(bgra || (size >= rule->least_size && size <= rule->most_size), GL_INVALID_VALUE,
            "size %d is not from %d to %d", size, rule->least_size, rule->most_size);
    REQUIRE(!bgra || (BIT(element) & (BIT(ELEMENT_UINT8) | PACKED_TYPES) && normalized), GL_INVALID_OPERATION,
            "size GL_BGRA needs normalized unsigned bytes or packed integers");
    const bool packed = element_type_is_packed(element);
    const int packed_size = element == ELEMENT_FLOAT_10_11_11 || slot == ATTRIBUTE_NORMAL ? 3 : 4;
    REQUIRE(!packed || bgra || size == packed_size, GL_INVALID_OPERATION, "this packed type needs size %d",
            packed_size);

    /*
     * As in Mesa, signed fractions have an exact zero before OpenGL 4.2 too, where programs count on it: in
     * packed types, which hold the sign of a tangent, and in the core profile, where bytes hold normals.
     */
    const bool core = ctx->offer.has.GL_3_0 && !ctx->offer.has.legacy;
    struct vertex_array *array = &vao->state.arrays[slot];
    array->format = (struct attribute_format){
        .type = element,
        .size = bgra || packed ? 4 : size,
        .normalized = normalized,
        .bgra = bgra,
        .instanced = array->divisor != 0,
        .integer = integer,
        .symmetric = packed || core || ctx->offer.has.ES_3_0 || ctx->offer.has.GL_4_2,
    };
    array->type = type;
    array->given_stride = stride;
    array->stride = stride ? (uint32_t)stride : array_element_bytes(array);
    array->pointer = pointer;
    array->orphaned = false;
    if (array->buffer != buffer)
        OBJECT_ASSIGN(array->buffer, buffer);
    arrays_changed(&ctx->vertex);
}

void vao_set_divisor(struct context *ctx, struct vertex_array_object *vao, GLuint index, GLuint divisor)
{
    REQUIRE_GENERIC(index);
    struct vertex_array *array = &vao->state.arrays[ATTRIBUTE_GENERIC + index];
    array->divisor = divisor;
    array->format.instanced = divisor != 0;
    arrays_changed(&ctx->vertex);
}

static void enable_array(struct context *ctx, struct vertex_array_object *vao, unsigned slot, bool enable)
{
    struct vertex_array_state *state = &vao->state;
    state->enabled = enable ? state->enabled | BIT(slot) : state->enabled & ~BIT(slot);
    arrays_changed(&ctx->vertex);
}

void vao_switch_named(struct context *ctx, struct vertex_array_object *vao, bool enable, GLenum array)
{
    if (array == GL_PRIMITIVE_RESTART_NV) {
        ctx->vertex.restart.enabled = enable;
        return;
    }
    unsigned slot = client_array_slot(&ctx->vertex, array);
    REQUIRE_ENUM(slot != ATTRIBUTE_COUNT && enum_exists(ctx, array), array);
    if (slot == ATTRIBUTE_POINT_SIZE)
        ctx->dirty |= DIRTY_TRANSFORM;
    enable_array(ctx, vao, slot, enable);
}

void vao_switch_generic(struct context *ctx, struct vertex_array_object *vao, bool enable, GLuint index)
{
    REQUIRE_GENERIC(index);
    enable_array(ctx, vao, ATTRIBUTE_GENERIC + index, enable);
}

void api_ClientActiveTexture(struct context *ctx, GLenum texture)
{
    REQUIRE_ENUM(texture - GL_TEXTURE0 < MAX_TEXTURE_COORDS, texture);
    ctx->vertex.client_unit = texture - GL_TEXTURE0;
}

/* OpenGL 2.1, table 2.5: the size of each array, in the order of their places. */
static const struct interleaving {
    GLenum format;
    uint8_t texcoord, color, normal, position;
    bool byte_color;
} interleavings[] = {
    {GL_V2F, 0, 0, 0, 2, false},
    {GL_V3F, 0, 0, 0, 3, false},
    {GL_C4UB_V2F, 0, 4, 0, 2, true},
    {GL_C4UB_V3F, 0, 4, 0, 3, true},
    {GL_C3F_V3F, 0, 3, 0, 3, false},
    {GL_N3F_V3F, 0, 0, 3, 3, false},
    {GL_C4F_N3F_V3F, 0, 4, 3, 3, false},
    {GL_T2F_V3F, 2, 0, 0, 3, false},
    {GL_T4F_V4F, 4, 0, 0, 4, false},
    {GL_T2F_C4UB_V3F, 2, 4, 0, 3, true},
    {GL_T2F_C3F_V3F, 2, 3, 0, 3, false},
    {GL_T2F_N3F_V3F, 2, 0, 3, 3, false},
    {GL_T2F_C4F_N3F_V3F, 2, 4, 3, 3, false},
    {GL_T4F_C4F_N3F_V4F, 4, 4, 3, 4, false},
};

/* Returns the address after the array's element. */
static uintptr_t interleave(struct context *ctx, unsigned slot, unsigned size, bool bytes, GLsizei stride,
                            uintptr_t address)
{
    enum treatment treatment = slot == ATTRIBUTE_COLOR || slot == ATTRIBUTE_NORMAL ? AS_FRACTIONS : AS_FLOATS;
    enable_array(ctx, ctx->vertex.vao, slot, size);
    if (size) {
        vao_set_array(ctx, ctx->vertex.vao, array_buffer(ctx), slot, treatment, (GLint)size,
                      bytes ? GL_UNSIGNED_BYTE : GL_FLOAT, stride, address_pointer(address));
    }
    return address + size * (bytes ? 1 : sizeof(float));
}

void api_InterleavedArrays(struct context *ctx, GLenum format, GLsizei stride, const void *pointer)
{
    REQUIRE(stride >= 0, GL_INVALID_VALUE, "stride %d is negative", stride);
    const struct interleaving *sizes = interleavings, *end = sizes + ARRAY_SIZE(interleavings);
    while (sizes < end && sizes->format != format)
        sizes++;
    REQUIRE_ENUM(sizes < end, format);

    int words = sizes->texcoord + (sizes->byte_color ? 1 : sizes->color) + sizes->normal + sizes->position;
    if (!stride)
        stride = words * (int)sizeof(float);

    uintptr_t at = (uintptr_t)pointer;
    at = interleave(ctx, ATTRIBUTE_TEXCOORD + ctx->vertex.client_unit, sizes->texcoord, false, stride, at);
    at = interleave(ctx, ATTRIBUTE_COLOR, sizes->color, sizes->byte_color, stride, at);
    at = interleave(ctx, ATTRIBUTE_NORMAL, sizes->normal, false, stride, at);
    interleave(ctx, ATTRIBUTE_POSITION, sizes->position, false, stride, at);
    for (unsigned slot = ATTRIBUTE_SECONDARY_COLOR; slot <= ATTRIBUTE_COLOR_INDEX; slot++)
        enable_array(ctx, ctx->vertex.vao, slot, false);
}

/* A lock is a hint, and draws here have no use for it. */
void api_LockArraysEXT(struct context *ctx, GLint first, GLsizei count)
{
    REQUIRE(first >= 0, GL_INVALID_VALUE, "first %d is negative", first);
    REQUIRE(count > 0, GL_INVALID_VALUE, "count %d is not positive", count);
    REQUIRE(!ctx->vertex.lock_count, GL_INVALID_OPERATION, "the arrays are locked already");
    ctx->vertex.lock_first = first;
    ctx->vertex.lock_count = count;
}

void api_UnlockArraysEXT(struct context *ctx)
{
    REQUIRE(ctx->vertex.lock_count, GL_INVALID_OPERATION, "the arrays are not locked");
    ctx->vertex.lock_first = ctx->vertex.lock_count = 0;
}
