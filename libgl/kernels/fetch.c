/* From vertex arrays to floats (OpenGL 2.1, section 2.8 and table 2.9). */
#include "kernels/vertex.h"

/* The element of one array that each lane reads. */
struct element {
    struct ir_uniform pointer;
    ir_value offset; /* in bytes */
    ir_value present;
    unsigned bytes;
    size_t far_slot; /* where the core has put it, or 0 */
};

_Static_assert((int)VERTEX_ARRAY_COUNT <= (int)MAX_FAR_ARRAYS, "an array has no far slots");

ir_value shader_instance(struct shader_builder *s)
{
    return vertex_builder(s)->instance;
}

ir_value shader_vertex_id(struct shader_builder *s)
{
    return vertex_builder(s)->index;
}

ir_value shader_draw_parameter(struct shader_builder *s, enum draw_parameter parameter)
{
    return ir_load_uniform(s->b, uniform_word((struct ir_uniform){BANK_DRAW, 0}, parameter));
}

static struct element locate(struct shader_builder *s, enum attribute attribute,
                             struct attribute_format format)
{
    struct ir_builder *b = s->b;
    uint32_t array = attribute * sizeof(struct array_uniforms);
#define FIELD(member) ((struct ir_uniform){BANK_ARRAYS, array + offsetof(struct array_uniforms, member)})
    ir_value index = format.instanced ? ir_idiv(b, shader_instance(s), ir_load_uniform(b, FIELD(divisor)))
                                      : vertex_builder(s)->index;
    return (struct element){
        .pointer = FIELD(pointer),
        .offset = ir_imul(b, index, ir_load_uniform(b, FIELD(stride))),
        .present = ir_ult(b, index, ir_load_uniform(b, FIELD(limit))),
        .bytes = format.size * element_type_bytes(format.type),
        .far_slot = format.far ? far_slot(attribute) : 0,
    };
#undef FIELD
}

/* Reads the aligned word around a byte, which cannot reach into another page. The byte comes out lowest. */
static ir_value read_byte(struct ir_builder *b, const struct element *element, unsigned at)
{
    ir_value offset = ir_iadd(b, element->offset, ir_int(b, at));
    ir_value skew = ir_and(b, ir_iadd(b, offset, ir_load_uniform(b, element->pointer)), ir_int(b, 3));
    ir_value word = ir_gather(b, element->pointer, ir_isub(b, offset, skew), 1, 0, element->present);
    return ir_shr(b, word, ir_shl(b, skew, ir_int(b, 3)));
}

/* Gives `bytes` bytes from `at` at the bottom of a word, with anything above them. */
static ir_value read_bytes(struct ir_builder *b, const struct element *element, unsigned at, unsigned bytes)
{
    if (element->far_slot) {
        ir_value word = ir_load_plane(b, (element->far_slot + at / 4) * VERTEX_SLOT_BYTES);
        return ir_shr(b, word, ir_int(b, at % 4 * 8));
    }
    if (element->bytes >= 4) {
        unsigned start = MIN(at & ~3u, element->bytes - 4);
        ir_value word = ir_gather(b, element->pointer, element->offset, 1, (int32_t)start, element->present);
        return ir_shr(b, word, ir_int(b, (at - start) * 8));
    }
    ir_value low = read_byte(b, element, at);
    if (bytes == 1)
        return low;
    return ir_or(b, ir_and(b, low, ir_int(b, 0xff)), ir_shl(b, read_byte(b, element, at + 1), ir_int(b, 8)));
}

/* The integer is the lowest `bits` of `word`. */
static ir_value convert_integer(struct ir_builder *b, ir_value word, unsigned bits,
                                struct attribute_format format)
{
    bool is_signed = format.type == ELEMENT_INT8 || format.type == ELEMENT_INT16 ||
                     format.type == ELEMENT_INT32 || format.type == ELEMENT_INT_2_10_10_10;
    uint32_t largest = UINT32_MAX >> (32 - bits);

    word = build_extend(b, word, bits, is_signed);
    if (format.integer)
        return word;
    ir_value value = is_signed || bits < 32 ? ir_i2f(b, word) : build_u2f(b, word);
    if (!format.normalized)
        return value;
    if (is_signed && format.symmetric)
        return ir_fmax(b, build_scale(b, value, 1.0f / (float)(largest >> 1)), ir_float(b, -1));
    if (is_signed)
        value = ir_ffma(b, value, ir_float(b, 2), ir_float(b, 1));
    return build_scale(b, value, 1.0f / (float)largest);
}

static ir_value read_component(struct ir_builder *b, const struct element *element,
                               struct attribute_format format, unsigned component)
{
    if (format.type == ELEMENT_FLOAT_10_11_11)
        return build_unpack(b, FORMAT_RG11B10F, (ir_value[]){read_bytes(b, element, 0, 4)}).c[component];
    if (element_type_is_packed(format.type)) {
        ir_value field = ir_shr(b, read_bytes(b, element, 0, 4), ir_int(b, component * 10));
        return convert_integer(b, field, component == 3 ? 2 : 10, format);
    }

    unsigned bytes = element_type_bytes(format.type);
    ir_value word = read_bytes(b, element, component * bytes, MIN(bytes, 4));

    switch (format.type) {
    case ELEMENT_FLOAT:
        return word;
    case ELEMENT_HALF:
        return ir_half2f(b, word);
    case ELEMENT_DOUBLE: {
        ir_value high = read_bytes(b, element, component * bytes + 4, 4);
        return ir_convert(b, ir_join_double(b, word, high), IR_DOUBLE, IR_FLOAT);
    }
    case ELEMENT_FIXED:
        return build_scale(b, ir_i2f(b, word), 0x1p-16f);
    default:
        return convert_integer(b, word, 8 * bytes, format);
    }
}

struct ir_vector shader_attribute(struct shader_builder *s, enum attribute attribute)
{
    if (attribute == ATTRIBUTE_GENERIC)
        attribute = ATTRIBUTE_POSITION;

    struct attribute_format format = vertex_builder(s)->key->attributes[attribute];
    if (format.type == ELEMENT_NONE && attribute >= ATTRIBUTE_MATERIAL)
        return vector_load(s->b, uniform_vector(BANK_MATERIAL, attribute - ATTRIBUTE_MATERIAL), 4);
    if (format.type == ELEMENT_NONE)
        return vector_load(s->b, uniform_vector(BANK_CURRENT, attribute), 4);

    struct element element = locate(s, attribute, format);
    struct ir_vector value = vector_constant(s->b, 0, 0, 0, 1);
    if (format.integer)
        value.c[3] = ir_int(s->b, 1);
    for (unsigned i = 0; i < format.size; i++)
        value.c[format.bgra && i < 3 ? 2 - i : i] = read_component(s->b, &element, format, i);
    return value;
}

ir_value shader_attribute_word(struct shader_builder *s, unsigned index, unsigned word)
{
    enum attribute attribute = index ? ATTRIBUTE_GENERIC + index : ATTRIBUTE_POSITION;
    struct attribute_format format = vertex_builder(s)->key->attributes[attribute];
    if (format.type != ELEMENT_DOUBLE)
        return shader_attribute(s, word < 4 ? attribute : ATTRIBUTE_OVERFLOW + index).c[word % 4];
    if (word >= 2u * format.size)
        return ir_word(s->b, ir_double(s->b, word / 2 == 3), word % 2);
    struct element element = locate(s, attribute, format);
    return read_bytes(s->b, &element, word * sizeof(uint32_t), sizeof(uint32_t));
}
