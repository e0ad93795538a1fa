/* The commands that describe vertex arrays (OpenGL 4.6, section 10.3). */
#include "api/base/translate.h"
#include "api/commands/buffer/functions.h"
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

/* False after an error. */
static bool set_format(struct context *ctx, struct vertex_array_object *vao, unsigned slot,
                       enum treatment treatment, GLint size, GLenum type, GLuint relative_offset)
{
    const struct array_rule *rule = rule_for(slot);
    int element = translate_element_type(type);
    bool normalized = treatment == AS_FRACTIONS, integer = treatment == AS_INTEGERS,
         is_long = treatment == AS_DOUBLES;
    bool bgra = size == GL_BGRA && rule->bgra && !integer && !is_long && ctx->offer.has.ARB_vertex_array_bgra;
    unsigned types = integer ? INTEGER_TYPES : is_long ? BIT(ELEMENT_DOUBLE) : types_for(ctx, rule);
    REQUIRE_ENUM_OR(false, element >= 0 && types & BIT(element), type);
    REQUIRE_OR(false, bgra || (size >= rule->least_size && size <= rule->most_size), GL_INVALID_VALUE,
               "size %d is not from %d to %d", size, rule->least_size, rule->most_size);
    REQUIRE_OR(false, !bgra || (BIT(element) & (BIT(ELEMENT_UINT8) | PACKED_TYPES) && normalized),
               GL_INVALID_OPERATION, "size GL_BGRA needs normalized unsigned bytes or packed integers");
    const bool packed = element_type_is_packed(element);
    const int packed_size = element == ELEMENT_FLOAT_10_11_11 || slot == ATTRIBUTE_NORMAL ? 3 : 4;
    REQUIRE_OR(false, !packed || bgra || size == packed_size, GL_INVALID_OPERATION,
               "this packed type needs size %d", packed_size);

    /*
     * As in Mesa, signed fractions have an exact zero before OpenGL 4.2 too, where programs count on it: in
     * packed types, which hold the sign of a tangent, and in the core profile, where bytes hold normals.
     */
    const bool core = ctx->offer.has.GL_3_0 && !ctx->offer.has.legacy;
    struct array_attribute *array = &vao->state.attributes[slot];
    array->format = (struct attribute_format){
        .type = element,
        .size = bgra || packed ? 4 : size,
        .normalized = normalized,
        .bgra = bgra,
        .integer = integer,
        .symmetric = packed || core || ctx->offer.has.ES_3_0 || ctx->offer.has.GL_4_2,
    };
    array->type = type;
    array->is_long = is_long;
    array->relative_offset = relative_offset;
    arrays_changed(&ctx->vertex);
    return true;
}

static bool check_stride(struct context *ctx, GLsizei stride)
{
    const bool limited = ctx->offer.has.GL_4_4 || ctx->offer.has.ES_3_1;
    REQUIRE_OR(false, stride >= 0 && (stride <= MAX_VERTEX_STRIDE || !limited), GL_INVALID_VALUE,
               "stride %d is negative, or beyond GL_MAX_VERTEX_ATTRIB_STRIDE", stride);
    return true;
}

static void set_source(struct array_binding *binding, struct buffer *buffer, uintptr_t offset,
                       uint32_t stride)
{
    if (binding->buffer != buffer)
        OBJECT_ASSIGN(binding->buffer, buffer);
    binding->offset = offset;
    binding->stride = stride;
    binding->in_client = false;
}

void vao_set_array(struct context *ctx, struct vertex_array_object *vao, struct buffer *buffer, unsigned slot,
                   enum treatment treatment, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
    REQUIRE_VAO(vao);
    if (!check_stride(ctx, stride))
        return;
    REQUIRE(buffer || !pointer || vao == ctx->vertex.default_vao, GL_INVALID_OPERATION,
            "the arrays of a vertex array object must lie in buffers");
    if (!set_format(ctx, vao, slot, treatment, size, type, 0))
        return;

    struct array_attribute *array = &vao->state.attributes[slot];
    struct array_binding *binding = &vao->state.bindings[slot];
    array->binding = slot;
    array->given_stride = stride;
    array->given_pointer = pointer;
    set_source(binding, buffer, (uintptr_t)pointer,
               stride ? (uint32_t)stride : attribute_format_bytes(array->format));
    binding->in_client = !buffer && pointer;
}

void vao_set_divisor(struct context *ctx, struct vertex_array_object *vao, GLuint index, GLuint divisor)
{
    REQUIRE_GENERIC(index);
    vao->state.attributes[ATTRIBUTE_GENERIC + index].binding = ATTRIBUTE_GENERIC + index;
    vao->state.bindings[ATTRIBUTE_GENERIC + index].divisor = divisor;
    arrays_changed(&ctx->vertex);
}

void vao_set_format(struct context *ctx, struct vertex_array_object *vao, enum treatment treatment,
                    GLuint index, GLint size, GLenum type, GLuint relative_offset)
{
    REQUIRE_GENERIC(index);
    REQUIRE(relative_offset <= MAX_RELATIVE_OFFSET, GL_INVALID_VALUE,
            "relativeoffset %u is beyond GL_MAX_VERTEX_ATTRIB_RELATIVE_OFFSET", relative_offset);
    set_format(ctx, vao, ATTRIBUTE_GENERIC + index, treatment, size, type, relative_offset);
}

void vao_choose_binding(struct context *ctx, struct vertex_array_object *vao, GLuint index, GLuint binding)
{
    REQUIRE_GENERIC(index);
    REQUIRE_BINDING_OR(, binding);
    vao->state.attributes[ATTRIBUTE_GENERIC + index].binding = ATTRIBUTE_GENERIC + binding;
    arrays_changed(&ctx->vertex);
}

void vao_set_binding_divisor(struct context *ctx, struct vertex_array_object *vao, GLuint binding,
                             GLuint divisor)
{
    REQUIRE_BINDING_OR(, binding);
    vao->state.bindings[ATTRIBUTE_GENERIC + binding].divisor = divisor;
    arrays_changed(&ctx->vertex);
}

void vao_bind_buffer(struct context *ctx, struct vertex_array_object *vao, GLuint index, GLuint name,
                     GLintptr offset, GLsizei stride)
{
    REQUIRE_BINDING_OR(, index);
    REQUIRE(offset >= 0, GL_INVALID_VALUE, "offset %td is negative", offset);
    REQUIRE(!name || ctx->offer.has.legacy || names_in_use(&ctx->shared->buffers, name), GL_INVALID_OPERATION,
            "name %u has not been generated", name);
    struct array_binding *binding = &vao->state.bindings[ATTRIBUTE_GENERIC + index];
    if (check_stride(ctx, stride) && buffer_bind(ctx, &binding->buffer, name))
        set_source(binding, binding->buffer, offset, stride);
    arrays_changed(&ctx->vertex);
}

void vao_bind_buffers(struct context *ctx, struct vertex_array_object *vao, GLuint first, GLsizei count,
                      const GLuint *buffers, const GLintptr *offsets, const GLsizei *strides)
{
    if (!check_binding_run(ctx, first, count, MAX_VERTEX_BINDINGS))
        return;
    for (GLsizei i = 0; i < count; i++) {
        if (!buffers)
            vao_bind_buffer(ctx, vao, first + i, 0, 0, sizeof(vec4));
        else if (!buffers[i] || named_buffer(ctx, buffers[i]))
            vao_bind_buffer(ctx, vao, first + i, buffers[i], offsets[i], strides[i]);
    }
}

void vao_bind_indices(struct context *ctx, struct vertex_array_object *vao, GLuint name)
{
    if (!name || named_buffer(ctx, name))
        buffer_bind(ctx, &vao->state.indices, name);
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
