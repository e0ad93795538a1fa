/* Images that shaders store to, gathers, views, and the compressed formats of 128 bits. */
#include "robustness/scenes.h"

#define HEAD                                                 \
    "#version 330 compatibility\n"                           \
    "#extension GL_ARB_shader_image_load_store : require\n"  \
    "#extension GL_ARB_shading_language_420pack : require\n" \
    "#extension GL_ARB_texture_gather : require\n"

static const char pass_on[] = HEAD "void main() { gl_Position = gl_Vertex; }";

/* Most places are outside the images, and some so far that their products wrap. */
#define PLACES                               \
    "ivec2 at = ivec2(gl_FragCoord.xy) - 9;" \
    "ivec3 near = ivec3(at.x % 30 - 2, at.y, at.x / 30 - 1), far = (near | 64) << at.y % 25;"

static const char stores[] = HEAD
    "layout(binding = 0) writeonly uniform image3D halves;"
    "layout(binding = 1) writeonly uniform image2DArray bytes;"
    "layout(binding = 2, r32ui) uniform uimage2D sums;"
    "void main() {" PLACES "vec4 value = vec4(near, 5) / 23; value.y = at.y == 3 ? sqrt(-value.w) : value.y;"
    "if (at.x < 0 || at.y < 0) discard;"
    "imageStore(halves, near, value); imageStore(bytes, near, value); imageStore(bytes, far, value);"
    "imageAtomicAdd(sums, at % 29 - 2, uint(at.x * at.y)); imageAtomicXor(sums, far.xy, 7u); }";

static const char loads[] =
    HEAD "layout(binding = 0, rgba16ui) uniform uimage3D halves;"
         "layout(binding = 1, r8) uniform image2DArray bytes;"
         "layout(binding = 2, rgba8) uniform image2D sums;"
         "void main() {" PLACES "gl_FragColor = vec4(imageLoad(halves, near) % 251u) / 999 +"
         "imageLoad(bytes, near) / 3 + imageLoad(bytes, far) + imageLoad(sums, at / 3) / 3; }";

static const char gathers[] =
    HEAD "uniform sampler2D blocks;"
         "void main() { vec2 at = gl_FragCoord.xy / 61 - 1; gl_FragColor = texture(blocks, at) / 2 +"
         "textureGatherOffset(blocks, at.y < 0 ? at : at * 1e10, ivec2(-32, 3)) / 2; }";

static GLuint make_storage(GLenum target, GLenum format)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    glTexStorage3D(target, 1, format, 23, 16, 3);
    glClearTexImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    return texture;
}

static void gather_from_blocks(int cell, GLenum format, GLenum viewed, int block_count)
{
    GLuint textures[2] = {0};
    glGenTextures(2, textures);
    glBindTexture(GL_TEXTURE_2D, textures[0]);
    glTexStorage2D(GL_TEXTURE_2D, 1, format, 47, 30);
    glTextureView(textures[1], GL_TEXTURE_2D, textures[0], viewed, 0, 1, 0, 1);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 47, 30, format, 16 * block_count, noise());
    glBindTexture(GL_TEXTURE_2D, textures[1]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_ARB, cell % 2 ? GL_MIN : GL_MAX);
    enter_cell(cell, 2);
    glRecti(-1, -1, 1, 1);
}

void scene_images(void)
{
    const GLuint halves = make_storage(GL_TEXTURE_3D, GL_RGBA16F),
                 sums = make_storage(GL_TEXTURE_2D_ARRAY, GL_RGBA8);
    glBindImageTexture(0, halves, 0, GL_TRUE, 0, GL_WRITE_ONLY, GL_RGBA16F);
    glBindImageTexture(1, make_storage(GL_TEXTURE_2D_ARRAY, GL_R8), 0, GL_TRUE, 0, GL_READ_WRITE, GL_R8);
    glBindImageTexture(2, sums, 0, GL_FALSE, 2, GL_READ_WRITE, GL_R32UI);
    use_program(pass_on, stores);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    glRecti(-1, -1, 1, 1);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glMemoryBarrier(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);

    glBindImageTexture(0, halves, 0, GL_TRUE, 0, GL_READ_ONLY, GL_RGBA16UI);
    glBindImageTexture(2, sums, 0, GL_FALSE, 2, GL_READ_ONLY, GL_RGBA8);
    use_program(pass_on, loads);
    glRecti(-1, -1, 1, 1);

    use_program(pass_on, gathers);
    gather_from_blocks(2, GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, 12 * 8);
    gather_from_blocks(3, GL_COMPRESSED_RGBA_ASTC_5x4_KHR, GL_COMPRESSED_SRGB8_ALPHA8_ASTC_5x4_KHR, 10 * 8);
}
