/* Window-system calls that are defined in terms of GL commands, and are made of them. */
#define GL_GLEXT_PROTOTYPES 1
#include <stdlib.h>

#include "winsys/glx/display.h"

#include <GL/osmesa.h>

/* Draws glyphs on the server and fetches them. */
struct stencil {
    Display *dpy;
    XFontStruct *font;
    Pixmap pixmap;
    GC gc;
    int width, height; /* enough for any glyph */
    uint8_t *bits;
};

/* Leaves the glyph in `bits`, bottom row first. */
static bool fetch_glyph(const struct stencil *stencil, XChar2b code, const XCharStruct *metrics, int width,
                        int height)
{
    xlib.XSetForeground(stencil->dpy, stencil->gc, 0);
    xlib.XFillRectangle(stencil->dpy, stencil->pixmap, stencil->gc, 0, 0, width, height);
    xlib.XSetForeground(stencil->dpy, stencil->gc, 1);
    xlib.XDrawString16(stencil->dpy, stencil->pixmap, stencil->gc, -metrics->lbearing, metrics->ascent, &code,
                       1);
    XImage *image = xlib.XGetImage(stencil->dpy, stencil->pixmap, 0, 0, width, height, 1, XYPixmap);
    if (!image)
        return false;

    size_t row_size = divide_up(width, 8);
    memset(stencil->bits, 0, row_size * height);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            if (XGetPixel(image, x, height - 1 - y))
                stencil->bits[y * row_size + x / 8] |= 0x80 >> x % 8;
        }
    }
    XDestroyImage(image);
    return true;
}

static void compile_glyph(const struct stencil *stencil, int character, GLuint list)
{
    XChar2b code = {.byte1 = character >> 8, .byte2 = character};
    XCharStruct metrics;
    int unused;
    xlib.XTextExtents16(stencil->font, &code, 1, &unused, &unused, &unused, &metrics);
    int width = MIN(metrics.rbearing - metrics.lbearing, stencil->width);
    int height = MIN(metrics.ascent + metrics.descent, stencil->height);
    if (width <= 0 || height <= 0 || !fetch_glyph(stencil, code, &metrics, width, height))
        width = height = 0;

    glNewList(list, GL_COMPILE);
    glBitmap(width, height, -metrics.lbearing, metrics.descent, metrics.width, 0, stencil->bits);
    glEndList();
}

static void compile_glyphs(struct stencil *stencil, int first, int count, int first_list)
{
    Display *dpy = stencil->dpy;
    stencil->pixmap = xlib.XCreatePixmap(dpy, DefaultRootWindow(dpy), stencil->width, stencil->height, 1);
    stencil->gc = xlib.XCreateGC(dpy, stencil->pixmap, GCFont, &(XGCValues){.font = stencil->font->fid});

    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_FALSE);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 0);
    for (int i = 0; i < count && stencil->gc; i++)
        compile_glyph(stencil, (uint16_t)((unsigned)first + i), (GLuint)first_list + i);
    glPopClientAttrib();

    if (stencil->gc)
        xlib.XFreeGC(dpy, stencil->gc);
    xlib.XFreePixmap(dpy, stencil->pixmap);
}

static void fail(Display *dpy, int error, XID resource)
{
    GLX_ENTER(dpy, X_GLXUseXFont, );
    glx_fail(&call, error, resource);
}

EXPORT void glXUseXFont(Font id, int first, int count, int first_list)
{
    Display *dpy = glXGetCurrentDisplay();
    if (!dpy)
        return;
    GLint open_list = 0;
    glGetIntegerv(GL_LIST_INDEX, &open_list);
    XFontStruct *font = open_list ? NULL : xlib.XQueryFont(dpy, id);
    if (!font) {
        fail(dpy, open_list ? GLX_ERROR(GLXBadContextState) : BadFont, id);
        return;
    }

    struct stencil stencil = {
        .dpy = dpy,
        .font = font,
        .width = MAX(font->max_bounds.rbearing - font->min_bounds.lbearing, 1),
        .height = MAX(font->max_bounds.ascent + font->max_bounds.descent, 1),
    };
    stencil.bits = calloc(divide_up(stencil.width, 8), stencil.height);
    if (stencil.bits)
        compile_glyphs(&stencil, first, count, first_list);
    else
        fail(dpy, BadAlloc, id);
    free(stencil.bits);
    xlib.XFreeFontInfo(NULL, font, 1);
}

EXPORT void OSMesaColorClamp(GLboolean enable)
{
    glClampColorARB(GL_CLAMP_FRAGMENT_COLOR_ARB, enable ? GL_TRUE : GL_FIXED_ONLY_ARB);
}
