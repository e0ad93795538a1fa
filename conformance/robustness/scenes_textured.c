#include "robustness/scenes.h"

void scene_filters(void)
{
    static const struct {
        GLenum minify, magnify, wrap;
        int size, anisotropy;
    } cells[] = {
        {GL_NEAREST, GL_NEAREST, GL_REPEAT, 8, 1},
        {GL_LINEAR, GL_LINEAR, GL_REPEAT, 8, 1},
        {GL_LINEAR, GL_LINEAR, GL_CLAMP, 7, 1},
        {GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR, GL_MIRRORED_REPEAT, 16, 1},
        {GL_LINEAR_MIPMAP_NEAREST, GL_NEAREST, GL_CLAMP_TO_EDGE, 16, 1},
        {GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR, GL_CLAMP_TO_BORDER, 13, 1},
        {GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR, GL_REPEAT, 16, 1},
        {GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR, GL_REPEAT, 21, 1},
        {GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR, GL_REPEAT, 16, 8},
    };
    glEnable(GL_TEXTURE_2D);
    for (size_t i = 0; i < ARRAY_SIZE(cells); i++) {
        make_texture(GL_TEXTURE_2D, GL_RGBA8, cells[i].size);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, cells[i].minify);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, cells[i].magnify);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, cells[i].wrap);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, cells[i].anisotropy);
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, -0.3f);
        glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLfloat[]){0.9f, 0.3f, 0.1f, 1});
        enter_cell(i, 3);
        draw_floor();
    }
}

void scene_formats(void)
{
    static const GLenum formats[] = {
        GL_LUMINANCE8_ALPHA8, GL_RGBA16,         GL_SRGB8_ALPHA8, GL_RGBA16F,
        GL_RGBA32F,           GL_R11F_G11F_B10F, GL_RGB9_E5,      GL_COMPRESSED_RGBA_S3TC_DXT5_EXT,
        GL_DEPTH_COMPONENT,
    };
    glEnable(GL_TEXTURE_2D);
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        make_texture(GL_TEXTURE_2D, formats[i], 8);
        if (formats[i] == GL_DEPTH_COMPONENT)
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
        enter_cell(i, 3);
        draw_floor();
    }
}

void scene_targets(void)
{
    static const GLenum cells[][2] = {
        {GL_TEXTURE_1D, GL_EYE_LINEAR},           {GL_TEXTURE_2D, GL_SPHERE_MAP},
        {GL_TEXTURE_3D, GL_OBJECT_LINEAR},        {GL_TEXTURE_CUBE_MAP, GL_REFLECTION_MAP},
        {GL_TEXTURE_RECTANGLE, GL_OBJECT_LINEAR}, {GL_TEXTURE_CUBE_MAP, GL_NORMAL_MAP},
    };
    glEnable(GL_NORMALIZE);
    glEnable(GL_TEXTURE_GEN_S);
    glEnable(GL_TEXTURE_GEN_T);
    glEnable(GL_TEXTURE_GEN_R);
    glTexGenfv(GL_R, GL_OBJECT_PLANE, (GLfloat[]){0.1f, 0.2f, 0.7f, 0.3f});
    for (size_t i = 0; i < ARRAY_SIZE(cells); i++) {
        make_texture(cells[i][0], GL_RGBA8, 8);
        for (GLenum coordinate = GL_S; coordinate <= (cells[i][1] == GL_SPHERE_MAP ? GL_T : GL_R);
             coordinate++)
            glTexGeni(coordinate, GL_TEXTURE_GEN_MODE, cells[i][1]);
        glEnable(cells[i][0]);
        enter_cell(i, 3);
        draw_torus();
        glDisable(cells[i][0]);
    }

    /* What has been drawn so far, through a projective texture matrix. */
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 100, 80, 0);
    glGenerateMipmap(GL_TEXTURE_2D);
    glEnable(GL_TEXTURE_2D);
    glDisable(GL_TEXTURE_GEN_S);
    glDisable(GL_TEXTURE_GEN_T);
    glDisable(GL_TEXTURE_GEN_R);
    glMatrixMode(GL_TEXTURE);
    glLoadMatrixf((GLfloat[]){0.9f, 0.1f, 0, 0.03f, -0.1f, 0.8f, 0, 0.05f, 0, 0, 1, 0, 0, 0, 0, 1});
    glViewport(0, SCENE_HEIGHT * 2 / 3, SCENE_WIDTH, SCENE_HEIGHT / 3);
    draw_floor();
    glLoadIdentity();
}

void scene_environments(void)
{
    static const GLenum cells[][2] = {
        {GL_REPLACE, GL_REPLACE},    {GL_DECAL, GL_REPLACE},    {GL_BLEND, GL_REPLACE},
        {GL_ADD, GL_REPLACE},        {GL_COMBINE, GL_MODULATE}, {GL_COMBINE, GL_INTERPOLATE},
        {GL_COMBINE, GL_ADD_SIGNED}, {GL_COMBINE, GL_SUBTRACT}, {GL_COMBINE, GL_DOT3_RGB},
    };
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 4);
    glEnable(GL_TEXTURE_2D);
    glActiveTexture(GL_TEXTURE1);
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 8);
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_TEXTURE_GEN_S);
    glEnable(GL_TEXTURE_GEN_T);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, (GLfloat[]){0.2f, 0.9f, 0.4f, 0.3f});
    glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
    for (size_t i = 0; i < ARRAY_SIZE(cells); i++) {
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, cells[i][0]);
        glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, cells[i][1]);
        enter_cell(i, 3);
        draw_floor();
    }
}
