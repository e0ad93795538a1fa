#include "core/space/depth.h"

struct depth_map depth_map_make(double near, double far, bool zero_to_one)
{
    near = CLAMP(near, 0.0, 1.0);
    far = CLAMP(far, 0.0, 1.0);
    return (struct depth_map){
        /* Hoff: depth = (far - near) / 2 * z + (near + far) / 2. OpenGL also allows near > far. */
        .scale = zero_to_one ? far - near : (far - near) / 2,
        .offset = zero_to_one ? near : (near + far) / 2,
        .low = MIN(near, far),
        .high = MAX(near, far),
        .zero_to_one = zero_to_one,
    };
}

/* The distance between neighbouring words of the format. */
static uint32_t word_step(enum format format)
{
    return BIT(32 - format_table[format].channels[0].bits);
}

struct depth_encoding depth_encoding_for(enum format format)
{
    double scale = format_table[format].depth_scale;
    /* In any buffer, float vertices place coplanar polygons no closer than two steps of 24 bits. */
    uint32_t unit = MAX(word_step(format), 2 * word_step(FORMAT_DEPTH24));
    return (struct depth_encoding){scale, word_step(format) / 2.0, unit / scale, format == FORMAT_DEPTH32F};
}

uint32_t depth_to_word(enum format format, double depth)
{
    if (format == FORMAT_DEPTH32F)
        return float_to_bits((float)CLAMP(depth, 0.0, 1.0));
    struct depth_encoding encoding = depth_encoding_for(format);
    return depth_encode_word(&encoding, depth);
}

double depth_from_word(enum format format, uint32_t word)
{
    if (format == FORMAT_DEPTH32F)
        return float_from_bits(word);
    return (double)word / format_table[format].depth_scale;
}
