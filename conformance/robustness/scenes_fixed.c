/* The scenes of the fixed-function stages, apart from texturing. */
#include "robustness/scenes.h"

void scene_lighting(void)
{
    glEnable(GL_LIGHTING);
    glEnable(GL_NORMALIZE);
    glEnable(GL_LIGHT0);
    glEnable(GL_LIGHT1);
    glLightfv(GL_LIGHT1, GL_POSITION, (GLfloat[]){0.7f, 2, 1, 1});
    glLightfv(GL_LIGHT1, GL_DIFFUSE, (GLfloat[]){1, 0.6f, 0.2f, 1});
    glLightfv(GL_LIGHT1, GL_SPECULAR, (GLfloat[]){0.3f, 1, 0.8f, 1});
    glLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, (GLfloat[]){-0.2f, -1, -0.3f});
    glLightf(GL_LIGHT1, GL_SPOT_CUTOFF, 37);
    glLightf(GL_LIGHT1, GL_SPOT_EXPONENT, 2.7f);
    glLightf(GL_LIGHT1, GL_QUADRATIC_ATTENUATION, 0.07f);
    glMaterialfv(GL_FRONT_AND_BACK, GL_SPECULAR, (GLfloat[]){0.9f, 0.9f, 0.7f, 1});
    glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, 21.3f);
    enter_cell(0, 2);
    draw_torus();

    glEnable(GL_COLOR_MATERIAL);
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, GL_TRUE);
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    enter_cell(1, 2);
    draw_torus();

    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    glEnable(GL_CULL_FACE);
    glCullFace(GL_FRONT);
    enter_cell(2, 2);
    draw_torus();

    glCullFace(GL_BACK);
    glShadeModel(GL_FLAT);
    enter_cell(3, 2);
    draw_torus();
}

void scene_clipping(void)
{
    draw_floor();
    glTranslatef(0.3f, 0.4f, 1.1f);
    glClipPlane(GL_CLIP_PLANE0, (GLdouble[]){0.3, -1, 0.1, 0.37});
    glClipPlane(GL_CLIP_PLANE3, (GLdouble[]){1, 0.1, 0.7, 1.3});
    glEnable(GL_CLIP_PLANE0);
    glEnable(GL_CLIP_PLANE3);
    draw_torus();

    glEnable(GL_DEPTH_CLAMP);
    glDepthRange(0.1, 0.93);
    glEnable(GL_SCISSOR_TEST);
    glScissor(11, 70, 130, 41);
    glBegin(GL_TRIANGLES);
    glColor3ub(255, 0, 0);
    glVertex3f(-1e20f, 0, -1e19f);
    glColor3ub(0, 255, 0);
    glVertex3f(1e7f, 0.1f, -3);
    glColor3ub(0, 0, 255);
    glVertex3f(0, 0.3f, 0.2f);
    glEnd();
}

void scene_lines(void)
{
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glEnable(GL_CULL_FACE);
    glScalef(1.6f, 1.6f, 1.6f);
    enter_cell(0, 2);
    draw_torus();

    glEnable(GL_LINE_STIPPLE);
    glLineStipple(2, 0x3a17);
    glLineWidth(3);
    enter_cell(1, 2);
    draw_torus();

    glDisable(GL_LINE_STIPPLE);
    glEnable(GL_LINE_SMOOTH);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glLineWidth(1.7f);
    enter_cell(2, 2);
    draw_torus();

    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    glEnable(GL_POLYGON_SMOOTH);
    glEnable(GL_POLYGON_STIPPLE);
    glPolygonStipple(noise());
    enter_cell(3, 2);
    draw_torus();
}

void scene_points(void)
{
    glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
    enter_cell(0, 2);
    draw_torus();

    glEnable(GL_CULL_FACE);
    glPointSize(4.3f);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (GLfloat[]){0.1f, 0.2f, 0.3f});
    enter_cell(1, 2);
    draw_torus();

    glEnable(GL_POINT_SMOOTH);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    enter_cell(2, 2);
    draw_torus();

    make_texture(GL_TEXTURE_2D, GL_RGBA8, 4);
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_POINT_SPRITE);
    glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
    glPointSize(9);
    enter_cell(3, 2);
    draw_torus();
}

void scene_fog(void)
{
    static const GLenum modes[] = {GL_LINEAR, GL_EXP, GL_EXP2, GL_EXP};
    glEnable(GL_FOG);
    glFogfv(GL_FOG_COLOR, (GLfloat[]){0.8f, 0.7f, 0.6f, 1});
    glFogf(GL_FOG_DENSITY, 0.23f);
    glFogf(GL_FOG_END, 7.7f);
    glFogCoordf(2.9f);
    glEnable(GL_COLOR_SUM);
    glSecondaryColor3ub(30, 0, 17);
    for (int i = 0; i < 4; i++) {
        glFogi(GL_FOG_MODE, modes[i]);
        glFogi(GL_FOG_COORD_SRC, i == 3 ? GL_FOG_COORD : GL_FRAGMENT_DEPTH);
        enter_cell(i, 2);
        draw_floor();
        draw_torus();
    }
}

static void blend_in_cells(void)
{
    static const GLenum blends[][3] = {
        {GL_FUNC_ADD, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA},
        {GL_FUNC_SUBTRACT, GL_SRC_COLOR, GL_CONSTANT_COLOR},
        {GL_FUNC_REVERSE_SUBTRACT, GL_SRC_ALPHA_SATURATE, GL_ONE},
        {GL_MAX, GL_ONE, GL_ONE},
    };
    glEnable(GL_BLEND);
    glBlendColor(0.3f, 0.5f, 0.7f, 0.9f);
    for (int i = 0; i < 4; i++) {
        glBlendEquation(blends[i][0]);
        glBlendFunc(blends[i][1], blends[i][2]);
        enter_cell(i, 2);
        draw_floor();
        draw_torus();
    }
}

void scene_blending(void)
{
    static const GLenum formats[] = {GL_SRGB8_ALPHA8, GL_RGBA16F, GL_RGB10_A2};
    glDisable(GL_DEPTH_TEST);
    blend_in_cells();
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
    glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
    draw_torus();
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glDisable(GL_COLOR_LOGIC_OP);

    /* Each of the other formats gets a band across the two rows of cells. */
    glEnable(GL_FRAMEBUFFER_SRGB);
    for (int i = 0; i < 3; i++) {
        use_framebuffer(formats[i], GL_DEPTH24_STENCIL8, 0);
        blend_in_cells();
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
        glBlitFramebuffer(0, 0, SCENE_WIDTH, SCENE_HEIGHT, 0, 45 + 15 * i, SCENE_WIDTH, 60 + 15 * i,
                          GL_COLOR_BUFFER_BIT, GL_LINEAR);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

void scene_stencil(void)
{
    use_framebuffer(GL_RGBA8, GL_DEPTH24_STENCIL8, 0);
    glEnable(GL_STENCIL_TEST);
    glStencilOpSeparate(GL_FRONT, GL_KEEP, GL_INVERT, GL_INCR_WRAP);
    glStencilOpSeparate(GL_BACK, GL_KEEP, GL_DECR_WRAP, GL_INCR);
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.43f);
    draw_torus();

    glDisable(GL_ALPHA_TEST);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(-1.3f, -7);
    glStencilFunc(GL_NOTEQUAL, 0x35, 0x03);
    glStencilMask(0x7e);
    glStencilOp(GL_ZERO, GL_DECR, GL_REPLACE);
    draw_floor();
}

void scene_multisampling(void)
{
    GLint resolved = 0;
    use_framebuffer(GL_RGBA8, GL_DEPTH24_STENCIL8, 0);
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &resolved);
    use_framebuffer(GL_RGBA8, GL_DEPTH24_STENCIL8, 4);
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_INCR, GL_INCR);
    draw_torus();
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    draw_floor();

    glEnable(GL_SAMPLE_COVERAGE);
    glSampleCoverage(0.7f, GL_FALSE);
    glScalef(1.2f, 1.2f, 1.2f);
    glPolygonMode(GL_FRONT, GL_LINE);
    glPolygonMode(GL_BACK, GL_POINT);
    glPointSize(2.5f);
    draw_torus();

    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved);
    glBlitFramebuffer(0, 0, SCENE_WIDTH, SCENE_HEIGHT, 0, 0, SCENE_WIDTH, SCENE_HEIGHT,
                      GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, resolved);
}

void scene_rectangles(void)
{
    draw_torus();
    glClear(GL_ACCUM_BUFFER_BIT);
    glAccum(GL_ACCUM, 0.37f);
    draw_floor();
    glAccum(GL_ACCUM, 0.59f);
    glAccum(GL_RETURN, 1.03f);

    glColor3ub(255, 255, 0);
    glRasterPos3f(-1, 0.5f, 1);
    glBitmap(29, 17, 0.5f, 1.5f, 35.3f, -9.1f, noise());
    glDrawPixels(21, 13, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, noise());
    glWindowPos2i(120, 5);
    glDrawPixels(31, 23, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, noise());
    glDrawPixels(31, 23, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, noise());

    glPixelZoom(1.7f, -2.3f);
    glPixelTransferf(GL_RED_SCALE, 0.7f);
    glPixelTransferf(GL_GREEN_BIAS, 0.13f);
    glWindowPos2f(3.4f, 50.6f);
    glDrawPixels(23, 19, GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV, noise());
    glWindowPos2i(100, 130);
    glCopyPixels(30, 55, 33, 17, GL_COLOR);
}

void scene_lists(void)
{
    static const GLfloat patch[3][3][3] = {
        {{-1.3f, 0, 1}, {0, 0.9f, 1}, {1.3f, 0, 1}},
        {{-1.1f, 1, 0}, {0, -1.7f, 0}, {1.1f, 0.6f, 0}},
        {{-1.3f, 0, -1}, {0, 1.1f, -1}, {1.3f, 0.1f, -1}},
    };
    GLuint list = glGenLists(1), buffer = 0, query = 0, samples = 0;
    glNewList(list, GL_COMPILE);
    glPushAttrib(GL_ENABLE_BIT);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_MAP2_VERTEX_3);
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 3, 0, 1, 9, 3, &patch[0][0][0]);
    glMapGrid2f(11, 0, 1, 7, 0, 1);
    glEvalMesh2(GL_FILL, 0, 11, 0, 7);
    glPopAttrib();
    draw_torus();
    draw_floor();
    glEndList();
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glCallList(list);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);

    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof(patch), patch, GL_STATIC_DRAW);
    glVertexPointer(3, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glColor3ub(255, samples, samples >> 8);
    glDrawArrays(GL_LINE_LOOP, 0, 9);
}

void scene_conditions(void)
{
    const GLushort indices[] = {0, 1, 2, 3, 99, 4, 5, 6, 7, 8, 99, 9, 10, 11};
    GLuint queries[3] = {0};
    glGenQueries(3, queries);
    glBeginQuery(GL_TIME_ELAPSED, queries[0]);
    glBeginQuery(GL_SAMPLES_PASSED, queries[1]);
    make_texture(GL_TEXTURE_2D, GL_RGBA8, 8);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRROR_CLAMP_TO_EDGE);
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffsetClamp(9, 9, 0x1p-12f);
    draw_floor();
    glEndQuery(GL_SAMPLES_PASSED);
    glDisable(GL_TEXTURE_2D);

    glBeginConditionalRender(queries[1], GL_QUERY_NO_WAIT_INVERTED);
    draw_torus();
    glEndConditionalRender();

    glBeginConditionalRender(queries[1], GL_QUERY_NO_WAIT);
    glLoadIdentity();
    glOrtho(-512, 512, -512, 512, -512, 512);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glMatrixMode(GL_MODELVIEW);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glEnableClientState(GL_PRIMITIVE_RESTART_NV);
    glPrimitiveRestartIndexNV(99);
    glVertexPointer(4, GL_INT_2_10_10_10_REV, 0, noise());
    glColorPointer(GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV, 0, noise() + 64);
    glDrawElements(GL_LINE_LOOP, ARRAY_SIZE(indices), GL_UNSIGNED_SHORT, indices);
    glEndConditionalRender();
    glEndQuery(GL_TIME_ELAPSED);
    glQueryCounter(queries[2], GL_TIMESTAMP);
    glDeleteQueries(3, queries);
}
