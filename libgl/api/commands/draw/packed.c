#include "api/commands/draw/packed.h"

#include "api/base/translate.h"
#include "api/commands/draw/immediate.h"
#include "api/commands/draw/recording.h"
#include "api/state/arrays.h"
#include "format/convert.h"

static float field_value(struct attribute_format format, uint32_t field, unsigned bits)
{
    const int largest = (1 << bits) - 1, half = largest / 2;
    int value = (int)(field & largest);
    if (format.type == ELEMENT_UINT_2_10_10_10)
        return format.normalized ? (float)value / (float)largest : (float)value;
    if (value > half)
        value -= largest + 1;
    if (!format.normalized)
        return (float)value;
    return format.symmetric ? (float)MAX(value, -half) / (float)half
                            : (float)(2 * value + 1) / (float)largest;
}

vec4 packed_attribute_value(struct attribute_format format, uint32_t word)
{
    float c[4];
    if (format.type == ELEMENT_FLOAT_10_11_11) {
        format_decode(&format_table[FORMAT_RG11B10F], &word, &c, 1);
        return (vec4){c[0], c[1], c[2], 1};
    }
    for (unsigned i = 0; i < 4; i++)
        c[i] = field_value(format, word >> 10 * i, i < 3 ? 10 : 2);
    return (vec4){c[0], c[1], c[2], c[3]};
}

/* False for a wrong type. Only a generic attribute of up to three components can be packed floats. */
static bool unpack(const struct context *ctx, bool generic, GLuint size, GLenum type, bool normalized,
                   GLuint word, vec4 *value)
{
    const int element = translate_element_type(type);
    if (element < 0 || !element_type_is_packed(element))
        return false;
    if (element == ELEMENT_FLOAT_10_11_11 &&
        !(generic && size < 4 && ctx->offer.has.ARB_vertex_type_10f_11f_11f_rev))
        return false;

    const struct attribute_format format = {
        .type = element, .normalized = normalized, .symmetric = ctx->offer.has.GL_4_2};
    *value = packed_attribute_value(format, word);
    for (unsigned i = size; i < 4; i++)
        (*value)[i] = i == 3;
    return true;
}

void api_PackedAttribute(struct context *ctx, GLuint slot, GLuint size, GLenum type, GLboolean normalized,
                         GLuint word)
{
    vec4 value;
    REQUIRE_ENUM(unpack(ctx, false, size, type, normalized, word, &value), type);
    immediate_set(ctx, slot, value);
}

void save_PackedAttribute(struct context *ctx, GLuint slot, GLuint size, GLenum type, GLboolean normalized,
                          GLuint word)
{
    vec4 value;
    if (unpack(ctx, false, size, type, normalized, word, &value))
        recording_set(ctx, slot, value);
    else
        record_PackedAttribute(ctx, slot, size, type, normalized, word);
}

void api_PackedGeneric(struct context *ctx, GLuint index, GLuint size, GLenum type, GLboolean normalized,
                       GLuint word)
{
    vec4 value;
    REQUIRE_ENUM(unpack(ctx, true, size, type, normalized, word, &value), type);
    REQUIRE_GENERIC(index);
    immediate_set(ctx, generic_attribute(index), value);
}

void save_PackedGeneric(struct context *ctx, GLuint index, GLuint size, GLenum type, GLboolean normalized,
                        GLuint word)
{
    vec4 value;
    if (unpack(ctx, true, size, type, normalized, word, &value))
        save_Generic(ctx, index, value[0], value[1], value[2], value[3]);
    else
        record_PackedGeneric(ctx, index, size, type, normalized, word);
}
