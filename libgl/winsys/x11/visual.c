#include "winsys/x11/visual.h"

const xcb_screen_t *x11_screen(xcb_connection_t *connection, int index)
{
    xcb_screen_iterator_t screens = xcb.setup_roots_iterator(xcb.get_setup(connection));
    if (index < 0 || index >= screens.rem)
        return NULL;
    while (index-- > 0)
        xcb.screen_next(&screens);
    return screens.data;
}

int x11_screen_of_root(xcb_connection_t *connection, xcb_window_t root)
{
    const xcb_screen_t *screen;
    for (int i = 0; (screen = x11_screen(connection, i)); i++) {
        if (screen->root == root)
            return i;
    }
    return 0;
}

static const xcb_visualtype_t *visuals_of_depth(const xcb_screen_t *screen, int depth, size_t *count)
{
    xcb_depth_iterator_t depths = xcb.screen_allowed_depths_iterator(screen);
    for (; depths.rem; xcb.depth_next(&depths)) {
        if (depths.data->depth == depth && depths.data->visuals_len > 0) {
            *count = depths.data->visuals_len;
            return xcb.depth_visuals(depths.data);
        }
    }
    *count = 0;
    return NULL;
}

/* The one whose channel masks stand for the depth: the screen's default if it qualifies, or the first. */
static const xcb_visualtype_t *leading_visual(const xcb_screen_t *screen, int depth)
{
    size_t count;
    const xcb_visualtype_t *visuals = visuals_of_depth(screen, depth, &count), *leader = NULL;
    for (size_t i = 0; i < count; i++) {
        if (visuals[i]._class == XCB_VISUAL_CLASS_TRUE_COLOR &&
            (!leader || visuals[i].visual_id == screen->root_visual))
            leader = &visuals[i];
    }
    return leader;
}

int x11_opaque_depth(const xcb_screen_t *screen)
{
    if (leading_visual(screen, screen->root_depth))
        return screen->root_depth;
    return leading_visual(screen, 24) ? 24 : 0;
}

size_t x11_list_visuals(const xcb_screen_t *screen, int depth, xcb_visualid_t *list, size_t capacity)
{
    const xcb_visualtype_t *leader = leading_visual(screen, depth);
    if (!leader)
        return 0;
    size_t count, listed = 0;
    const xcb_visualtype_t *visuals = visuals_of_depth(screen, depth, &count);
    list[listed++] = leader->visual_id;
    for (size_t i = 0; i < count && listed < capacity; i++) {
        const xcb_visualtype_t *visual = &visuals[i];
        if (visual != leader && visual->_class == leader->_class && visual->red_mask == leader->red_mask &&
            visual->blue_mask == leader->blue_mask)
            list[listed++] = visual->visual_id;
    }
    return listed;
}

bool x11_find_layout(xcb_connection_t *connection, int screen, int depth, struct x11_layout *layout)
{
    const xcb_setup_t *setup = xcb.get_setup(connection);
    const xcb_visualtype_t *visual = leading_visual(x11_screen(connection, screen), depth);
    const xcb_format_t *format = xcb.setup_pixmap_formats(setup), *end = format + setup->pixmap_formats_len;
    while (format < end && format->depth != depth)
        format++;
    if (!visual || format == end || format->bits_per_pixel < 8)
        return false;

    *layout = (struct x11_layout){
        .depth = depth,
        .bytes = format->bits_per_pixel / 8,
        .row_alignment = format->scanline_pad / 8,
        .big_endian = setup->image_byte_order == XCB_IMAGE_ORDER_MSB_FIRST,
    };
    uint32_t masks[4] = {visual->blue_mask, visual->green_mask, visual->red_mask};
    if (depth == TRANSLUCENT_DEPTH)
        masks[3] = ~(masks[0] | masks[1] | masks[2]);
    for (unsigned i = 0; i < 4; i++) {
        layout->channels[i].shift = masks[i] ? __builtin_ctz(masks[i]) : 0;
        layout->channels[i].bits = MIN(__builtin_popcount(masks[i]), 16);
    }
    layout->is_bgra8 = layout->bytes == 4 && !layout->big_endian && masks[0] == 0xff && masks[1] == 0xff00 &&
                       masks[2] == 0xff0000;
    return true;
}

size_t x11_row_size(const struct x11_layout *layout, int width)
{
    return align_up((size_t)width * layout->bytes, layout->row_alignment);
}

static unsigned byte_shift(const struct x11_layout *layout, unsigned byte)
{
    return 8 * (layout->big_endian ? layout->bytes - 1 - byte : byte);
}

void x11_pack_row(const struct x11_layout *layout, uint8_t *packed, const uint8_t *bgra, int width)
{
    if (layout->is_bgra8) {
        memcpy(packed, bgra, (size_t)width * 4);
        return;
    }
    for (int x = 0; x < width; x++, bgra += 4) {
        uint32_t pixel = 0;
        for (unsigned i = 0; i < 4; i++)
            pixel |= (bgra[i] * (BIT(layout->channels[i].bits) - 1) + 127) / 255 << layout->channels[i].shift;
        for (unsigned byte = 0; byte < layout->bytes; byte++)
            *packed++ = pixel >> byte_shift(layout, byte);
    }
}

void x11_unpack_row(const struct x11_layout *layout, uint8_t *bgra, const uint8_t *packed, int width)
{
    if (layout->is_bgra8) {
        memcpy(bgra, packed, (size_t)width * 4);
        return;
    }
    for (int x = 0; x < width; x++, bgra += 4) {
        uint32_t pixel = 0;
        for (unsigned byte = 0; byte < layout->bytes; byte++)
            pixel |= (uint32_t)*packed++ << byte_shift(layout, byte);
        for (unsigned i = 0; i < 4; i++) {
            uint32_t largest = BIT(layout->channels[i].bits) - 1;
            uint32_t value = pixel >> layout->channels[i].shift & largest;
            bgra[i] = largest ? (value * 255 + largest / 2) / largest : 0xff;
        }
    }
}
