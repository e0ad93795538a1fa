#include "format/conversion.h"

#include "base/pool.h"

enum { NO_SOURCE = 0x80, PIXELS_PER_CALL = 32768, MIN_THREADED_PIXELS = 4 * PIXELS_PER_CALL };

/* The same layout with a byte in the place of each 32-bit float. Any other is returned as it is. */
static struct format_info with_bytes_for_floats(const struct format_info *format)
{
    struct format_info bytes = {.bytes = format->bytes / sizeof(float), .type = CHANNEL_UNORM};

    for (unsigned c = 0; c < 4; c++) {
        const struct format_channel channel = format->channels[c];
        if (format->type != CHANNEL_FLOAT || channel.bits % 32)
            return *format;
        bytes.channels[c] =
            (struct format_channel){channel.shift / sizeof(float), channel.bits / sizeof(float)};
    }
    return bytes;
}

static struct byte_shuffle make_shuffle(const struct format_info *from, const uint8_t swizzle[4],
                                        const struct format_info *to)
{
    struct byte_shuffle shuffle = {.from_bytes = from->bytes, .to_bytes = to->bytes};

    memset(shuffle.sources, NO_SOURCE, sizeof(shuffle.sources));
    for (unsigned c = 0; c < 4; c++) {
        unsigned source = swizzle[c];
        for (unsigned pixel = 0; pixel < 4 && to->channels[c].bits; pixel++) {
            unsigned at = pixel * to->bytes + to->channels[c].shift / 8;
            if (source <= SWIZZLE_A && from->channels[source].bits)
                shuffle.sources[at] = pixel * from->bytes + from->channels[source].shift / 8;
            else if (source == SWIZZLE_A || source == SWIZZLE_ONE)
                shuffle.ones[at] = 0xff;
        }
    }
    return shuffle;
}

/* True if each channel of the result is a channel of the source that already lies in its place. */
static bool keeps_bytes(const struct conversion *conversion)
{
    const struct format_info *from = conversion->from, *to = conversion->to;

    for (unsigned c = 0; c < 4; c++) {
        const unsigned source = conversion->swizzle[c];
        if (to->channels[c].bits && (source > SWIZZLE_A || memcmp(&from->channels[source], &to->channels[c],
                                                                  sizeof(to->channels[c]))))
            return false;
    }
    return from->bytes == to->bytes && from->type == to->type;
}

/* True if the swizzle only names the constants that absent channels decode to anyway. */
static bool swizzle_is_implied(const struct format_info *format, const uint8_t swizzle[4])
{
    for (unsigned c = 0; c < 4; c++) {
        const unsigned implied = c == SWIZZLE_A ? SWIZZLE_ONE : SWIZZLE_ZERO;
        if (swizzle[c] != c && (format->channels[c].bits || swizzle[c] != implied))
            return false;
    }
    return true;
}

void conversion_prepare(struct conversion *conversion)
{
    const bool integers = channel_is_integer(conversion->to->type);
    const bool clamps = conversion->clamp && !integers && conversion->from->type != CHANNEL_UNORM;
    const bool computes = conversion->adjust || conversion->sum_into_red ||
                          conversion->from_srgb != conversion->to_srgb || clamps;

    if (swizzle_is_implied(conversion->from, conversion->swizzle))
        conversion->swizzle = format_base_swizzle[BASE_RGBA];
    conversion->route = integers ? ROUTE_INTEGER : ROUTE_FLOAT;
    if (computes)
        return;
    const struct format_info *from = conversion->from, *to = conversion->to;
    const struct format_info from_bytes = with_bytes_for_floats(from), to_bytes = with_bytes_for_floats(to);
    if (keeps_bytes(conversion)) {
        conversion->route = ROUTE_COPY;
    } else if (format_has_byte_channels(&from_bytes) && format_has_byte_channels(&to_bytes) &&
               (from->type == CHANNEL_UNORM || to->type == CHANNEL_UNORM)) {
        conversion->route = to->type == CHANNEL_FLOAT     ? ROUTE_WIDEN
                            : from->type == CHANNEL_FLOAT ? ROUTE_NARROW
                                                          : ROUTE_SHUFFLE;
        conversion->shuffle = make_shuffle(&from_bytes, conversion->swizzle, &to_bytes);
    } else if (from->type == CHANNEL_UNORM && from->bytes == 2 && from->channels[0].bits <= 8 &&
               from->channels[0].bits && format_has_byte_channels(to) && to->bytes == 4 &&
               swizzle_is_identity(conversion->swizzle)) {
        conversion->route = ROUTE_EXPAND;
    }
}

void conversion_decode(const struct conversion *conversion, const void *from, float (*rgba)[4], size_t count)
{
    format_decode(conversion->from, from, rgba, count);
    rgba_swizzle(conversion->swizzle, rgba, count);
    if (conversion->from_srgb)
        rgba_from_srgb(rgba, count);
}

void conversion_encode(const struct conversion *conversion, float (*rgba)[4], void *to, size_t count)
{
    if (conversion->adjust)
        conversion->adjust(conversion->adjust_data, rgba, count);
    for (size_t i = 0; conversion->sum_into_red && i < count; i++)
        rgba[i][0] += rgba[i][1] + rgba[i][2];
    if (conversion->clamp)
        rgba_clamp(rgba, count);
    if (conversion->to_srgb)
        rgba_to_srgb(rgba, count);
    format_encode(conversion->to, rgba, to, count);
}

static void run_chunk(const struct conversion *conversion, const uint8_t *from, uint8_t *to, size_t count)
{
    const struct byte_shuffle *shuffle = &conversion->shuffle;
    float rgba[CONVERSION_CHUNK][4];
    uint8_t bytes[CONVERSION_CHUNK * 4];

    if (conversion->route == ROUTE_WIDEN) {
        SIMD_SELECT(row_shuffle)(shuffle, from, bytes, count);
        SIMD_SELECT(row_bytes_to_floats)(bytes, to, count * shuffle->to_bytes);
    } else if (conversion->route == ROUTE_NARROW) {
        SIMD_SELECT(row_floats_to_bytes)(from, bytes, count * shuffle->from_bytes);
        SIMD_SELECT(row_shuffle)(shuffle, bytes, to, count);
    } else {
        conversion_decode(conversion, from, rgba, count);
        conversion_encode(conversion, rgba, to, count);
    }
}

void conversion_run(const struct conversion *conversion, const void *from, void *to, size_t count)
{
    switch (conversion->route) {
    case ROUTE_COPY:
        memcpy(to, from, count * conversion->to->bytes);
        break;
    case ROUTE_SHUFFLE:
        SIMD_SELECT(row_shuffle)(&conversion->shuffle, from, to, count);
        break;
    case ROUTE_EXPAND:
        SIMD_SELECT(row_expand)(conversion->from, from, conversion->to, to, count);
        break;
    case ROUTE_INTEGER:
        conversion_run_integers(conversion, from, to, count);
        break;
    default:
        for (size_t x = 0; x < count; x += CONVERSION_CHUNK)
            run_chunk(conversion, (const uint8_t *)from + x * conversion->from->bytes,
                      (uint8_t *)to + x * conversion->to->bytes, MIN(count - x, CONVERSION_CHUNK));
    }
}

size_t rows_per_call(int width, int height)
{
    return (size_t)width * height < MIN_THREADED_PIXELS ? (size_t)height : divide_up(PIXELS_PER_CALL, width);
}

void for_each_row(int width, int height, void (*run)(void *data, size_t first, size_t end), void *data)
{
    if (width > 0 && height > 0)
        pool_for(height, rows_per_call(width, height), run, data);
}
