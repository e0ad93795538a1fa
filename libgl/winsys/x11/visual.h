/* The visuals of a screen, and how the server lays out their pixels. */
#pragma once

#include "winsys/x11/library.h"

/* NULL if there is no such screen. */
const xcb_screen_t *x11_screen(xcb_connection_t *connection, int index);
int x11_screen_of_root(xcb_connection_t *connection, xcb_window_t root);

enum { TRANSLUCENT_DEPTH = 32 };

/* The depth of the screen's ordinary TrueColor visuals, or 0 if it has none. */
int x11_opaque_depth(const xcb_screen_t *screen);
/* Lists up to `capacity` TrueColor visuals of a depth, the screen's default first. Returns their number. */
size_t x11_list_visuals(const xcb_screen_t *screen, int depth, xcb_visualid_t *visuals, size_t capacity);

struct x11_layout {
    int depth;
    unsigned bytes, row_alignment;
    bool big_endian;
    struct {
        uint8_t shift, bits;
    } channels[4]; /* blue, green, red, alpha */
    bool is_bgra8;
};

/* False if no TrueColor visual has this depth. */
bool x11_find_layout(xcb_connection_t *connection, int screen, int depth, struct x11_layout *layout);
size_t x11_row_size(const struct x11_layout *layout, int width);
void x11_pack_row(const struct x11_layout *layout, uint8_t *packed, const uint8_t *bgra, int width);
void x11_unpack_row(const struct x11_layout *layout, uint8_t *bgra, const uint8_t *packed, int width);
