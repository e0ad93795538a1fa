/* Single elements of vertex arrays, read by the CPU for glArrayElement and for display lists. */
#include "api/base/convert.h"
#include "api/commands/draw/immediate.h"
#include "api/commands/draw/packed.h"
#include "api/commands/draw/recording.h"
#include "api/derive/fetch.h"
#include "api/state/arrays.h"
#include "format/convert.h"

union element_value {
    GLbyte int8[4];
    GLubyte uint8[4];
    GLshort int16[4];
    GLushort uint16[4];
    GLint int32[4];
    GLuint uint32[4];
    GLfloat float32[4];
    GLdouble float64[4];
};

static float component(const union element_value *element, struct attribute_format format, unsigned i)
{
#define INTEGER(member)                                        \
    (format.integer      ? float_from_bits(element->member[i]) \
     : format.normalized ? normalized(element->member[i])      \
                         : (float)element->member[i])
#define SIGNED(member, largest)                                                                             \
    (format.normalized && format.symmetric ? MAX((float)element->member[i] * (1.0f / (float)(largest)), -1) \
                                           : INTEGER(member))
    switch (format.type) {
    case ELEMENT_INT8:
        return SIGNED(int8, INT8_MAX);
    case ELEMENT_UINT8:
        return INTEGER(uint8);
    case ELEMENT_INT16:
        return SIGNED(int16, INT16_MAX);
    case ELEMENT_UINT16:
        return INTEGER(uint16);
    case ELEMENT_INT32:
        return SIGNED(int32, INT32_MAX);
    case ELEMENT_UINT32:
        return INTEGER(uint32);
    case ELEMENT_HALF:
        return half_to_float(element->uint16[i]);
    case ELEMENT_DOUBLE:
        return (float)element->float64[i];
    case ELEMENT_FIXED:
        return (float)element->int32[i] * 0x1p-16f;
    default:
        return element->float32[i];
    }
#undef SIGNED
#undef INTEGER
}

vec4 arrays_read(struct device *device, const struct vertex_array_state *state, unsigned slot, uint32_t index)
{
    bool overflow = slot >= ATTRIBUTE_OVERFLOW;
    if (overflow)
        slot = ATTRIBUTE_GENERIC + slot - ATTRIBUTE_OVERFLOW;
    struct vertex_array array = arrays_source(state, slot);
    struct array_uniforms extent = array_extent(&array);
    union element_value element = {.float64 = {0}};
    if (array.divisor)
        index = 0; /* that of the first instance */
    if (array.buffer && extent.limit)
        device_sync(device, &array.buffer->storage->resource, ACCESS_READ);
    if (index < extent.limit)
        memcpy(&element, (const char *)extent.pointer + (size_t)index * extent.stride,
               attribute_format_bytes(array.format));

    if (arrays_attribute(state, slot)->is_long)
        return overflow ? vec4_of_doubles(element.float64[2], array.format.size == 4 ? element.float64[3] : 1)
                        : vec4_of_doubles(element.float64[0], element.float64[1]);
    vec4 value = {0, 0, 0, array.format.integer ? float_from_bits(1) : 1};
    if (element_type_is_packed(array.format.type)) {
        value = packed_attribute_value(array.format, element.uint32[0]);
    } else {
        for (unsigned i = 0; i < array.format.size; i++)
            value[i] = component(&element, array.format, i);
    }
    return array.format.bgra ? (vec4){value[2], value[1], value[0], value[3]} : value;
}

/* From the highest attribute down, so that the position comes last. */
static void send_element(struct context *ctx, GLint index, void (*set)(struct context *, unsigned, vec4))
{
    const struct vertex_array_state *state = &ctx->vertex.vao->state;
    for (uint64_t left = arrays_values(state); left;) {
        unsigned slot = 63 - __builtin_clzll(left);
        set(ctx, slot, arrays_read(ctx->device, state, slot, index));
        left &= ~attribute_bit(slot);
    }
}

static bool is_restart(const struct context *ctx, GLint index)
{
    return ctx->vertex.restart.enabled && (GLuint)index == ctx->vertex.restart.index;
}

void api_ArrayElement(struct context *ctx, GLint i)
{
    if (is_restart(ctx, i)) {
        api_PrimitiveRestartNV(ctx);
        return;
    }
    REQUIRE(i >= 0, GL_INVALID_VALUE, "i %d is negative", i);
    REQUIRE(!arrays_mapped(&ctx->vertex.vao->state), GL_INVALID_OPERATION,
            "the buffer of an enabled array is mapped");
    send_element(ctx, i, immediate_set);
}

void save_ArrayElement(struct context *ctx, GLint i)
{
    if (is_restart(ctx, i))
        record_PrimitiveRestartNV(ctx);
    else if (i < 0)
        list_append_error(ctx, GL_INVALID_VALUE, "i is negative");
    else
        send_element(ctx, i, recording_set);
}
