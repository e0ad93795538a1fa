/* The sizes of client images, worked out from section 3.6.4 and not by the driver's code. */
#include <math.h>

#include "fuzz/client.h"

static unsigned components(GLenum format)
{
    switch (format) {
    case GL_RGBA:
    case GL_BGRA:
    case GL_ABGR_EXT:
    case GL_RGBA_INTEGER:
    case GL_BGRA_INTEGER:
    case GL_SRGB_ALPHA:
        return 4;
    case GL_RGB:
    case GL_BGR:
    case GL_RGB_INTEGER:
    case GL_BGR_INTEGER:
    case GL_SRGB:
        return 3;
    case GL_RG:
    case GL_RG_INTEGER:
    case GL_LUMINANCE_ALPHA:
    case GL_LUMINANCE_ALPHA_INTEGER_EXT:
        return 2;
    default:
        return 1;
    }
}

unsigned client_pixel_bytes(GLenum format, GLenum type)
{
    enum { HALF_FLOAT_OES = 0x8d61 };
    switch (type) {
    case GL_BYTE:
    case GL_UNSIGNED_BYTE:
        return components(format);
    case GL_SHORT:
    case GL_UNSIGNED_SHORT:
    case GL_HALF_FLOAT:
    case HALF_FLOAT_OES:
        return 2 * components(format);
    case GL_INT:
    case GL_UNSIGNED_INT:
    case GL_FLOAT:
        return 4 * components(format);
    case GL_UNSIGNED_BYTE_3_3_2:
    case GL_UNSIGNED_BYTE_2_3_3_REV:
        return 1;
    case GL_UNSIGNED_SHORT_5_6_5:
    case GL_UNSIGNED_SHORT_5_6_5_REV:
    case GL_UNSIGNED_SHORT_4_4_4_4:
    case GL_UNSIGNED_SHORT_4_4_4_4_REV:
    case GL_UNSIGNED_SHORT_5_5_5_1:
    case GL_UNSIGNED_SHORT_1_5_5_5_REV:
        return 2;
    case GL_FLOAT_32_UNSIGNED_INT_24_8_REV:
        return 8;
    default:
        return 4;
    }
}

void *client_transfer(enum direction direction, double size, double number)
{
    if (client_state(direction == PACK ? GL_PIXEL_PACK_BUFFER_BINDING : GL_PIXEL_UNPACK_BUFFER_BINDING))
        return (void *)whole(number);
    return client_bytes(size, number);
}

#define STORE(name) ((double)client_state(direction == PACK ? GL_PACK_##name : GL_UNPACK_##name))

void *client_image(enum direction direction, int dimensions, double width, double height, double depth,
                   GLenum format, GLenum type, double number)
{
    double alignment = STORE(ALIGNMENT), row_length = STORE(ROW_LENGTH), image_height = STORE(IMAGE_HEIGHT);
    if (width <= 0 || height <= 0 || depth <= 0 || !client_agrees())
        return client_transfer(direction, 0, number);

    double pixel = type == GL_BITMAP ? 0.125 : client_pixel_bytes(format, type);
    double row = ceil((row_length > 0 ? row_length : width) * pixel / alignment) * alignment;
    double size = (STORE(SKIP_ROWS) + height - 1) * row + ceil((STORE(SKIP_PIXELS) + width) * pixel);
    if (dimensions == 3)
        size += (STORE(SKIP_IMAGES) + depth - 1) * (image_height > 0 ? image_height : height) * row;
    return client_transfer(direction, size, number);
}

static GLint level_state(GLenum target, GLint level, GLenum name)
{
    GLint value = 0;
    glGetTexLevelParameteriv(target, level, name, &value);
    return value;
}

void *client_texture_image(GLenum target, GLint level, GLenum format, GLenum type, double number)
{
    return client_image(PACK, 3, level_state(target, level, GL_TEXTURE_WIDTH),
                        level_state(target, level, GL_TEXTURE_HEIGHT),
                        level_state(target, level, GL_TEXTURE_DEPTH), format, type, number);
}

void *client_compressed_image(GLenum target, GLint level, double number)
{
    return client_transfer(PACK, level_state(target, level, GL_TEXTURE_COMPRESSED_IMAGE_SIZE), number);
}

void *client_pack_offset(double number)
{
    client_needs(client_state(GL_PIXEL_PACK_BUFFER_BINDING));
    return (void *)whole(number);
}
