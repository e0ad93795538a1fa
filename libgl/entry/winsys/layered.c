/* Window-system calls that are defined in terms of GL commands, and are made of them. */
#define GL_GLEXT_PROTOTYPES 1
#include <stdlib.h>

#include "winsys/glx/display.h"

#include <GL/osmesa.h>

/* Draws glyphs on the server and fetches them. */
struct glyph_reader {
    Display *dpy;
    XFontStruct *font;
    Pixmap pixmap;
    GC gc;
    int width, height; /* enough for any glyph */
    uint8_t *bits;
};

/* Leaves the glyph in `bits`, bottom row first. */
static bool fetch_glyph(const struct glyph_reader *reader, XChar2b code, const XCharStruct *metrics,
                        int width, int height)
{
    xlib.XSetForeground(reader->dpy, reader->gc, 0);
    xlib.XFillRectangle(reader->dpy, reader->pixmap, reader->gc, 0, 0, width, height);
    xlib.XSetForeground(reader->dpy, reader->gc, 1);
    xlib.XDrawString16(reader->dpy, reader->pixmap, reader->gc, -metrics->lbearing, metrics->ascent, &code,
                       1);
    XImage *image = xlib.XGetImage(reader->dpy, reader->pixmap, 0, 0, width, height, 1, XYPixmap);
    if (!image)
        return false;

    size_t row_size = divide_up(width, 8);
    memset(reader->bits, 0, row_size * height);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            if (XGetPixel(image, x, height - 1 - y))
                reader->bits[y * row_size + x / 8] |= 0x80 >> x % 8;
        }
    }
    XDestroyImage(image);
    return true;
}

static void compile_glyph(const struct glyph_reader *reader, int character, GLuint list)
{
    XChar2b code = {.byte1 = character >> 8, .byte2 = character};
    XCharStruct metrics;
    int unused;
    xlib.XTextExtents16(reader->font, &code, 1, &unused, &unused, &unused, &metrics);
    int width = MIN(metrics.rbearing - metrics.lbearing, reader->width);
    int height = MIN(metrics.ascent + metrics.descent, reader->height);
    if (width <= 0 || height <= 0 || !fetch_glyph(reader, code, &metrics, width, height))
        width = height = 0;

    glNewList(list, GL_COMPILE);
    glBitmap(width, height, -metrics.lbearing, metrics.descent, metrics.width, 0, reader->bits);
    glEndList();
}

static void compile_glyphs(struct glyph_reader *reader, int first, int count, int first_list)
{
    Display *dpy = reader->dpy;
    reader->pixmap = xlib.XCreatePixmap(dpy, DefaultRootWindow(dpy), reader->width, reader->height, 1);
    reader->gc = xlib.XCreateGC(dpy, reader->pixmap, GCFont, &(XGCValues){.font = reader->font->fid});

    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_FALSE);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 0);
    for (int i = 0; i < count && reader->gc; i++)
        compile_glyph(reader, (uint16_t)((unsigned)first + i), (GLuint)first_list + i);
    glPopClientAttrib();

    if (reader->gc)
        xlib.XFreeGC(dpy, reader->gc);
    xlib.XFreePixmap(dpy, reader->pixmap);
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

    struct glyph_reader reader = {
        .dpy = dpy,
        .font = font,
        .width = MAX(font->max_bounds.rbearing - font->min_bounds.lbearing, 1),
        .height = MAX(font->max_bounds.ascent + font->max_bounds.descent, 1),
    };
    reader.bits = calloc(divide_up(reader.width, 8), reader.height);
    if (reader.bits)
        compile_glyphs(&reader, first, count, first_list);
    else
        fail(dpy, BadAlloc, id);
    free(reader.bits);
    xlib.XFreeFontInfo(NULL, font, 1);
}

EXPORT void OSMesaColorClamp(GLboolean enable)
{
    glClampColorARB(GL_CLAMP_FRAGMENT_COLOR_ARB, enable ? GL_TRUE : GL_FIXED_ONLY_ARB);
}
