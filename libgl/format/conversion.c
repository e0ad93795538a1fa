#include "format/conversion.h"

#include "base/assert.h"
#include "base/pool.h"

enum {
    NO_SOURCE = 0x80,
    TWO_STEP_CHUNK = 512,
    PIXELS_PER_CALL = 32768,
    MIN_THREADED_PIXELS = 4 * PIXELS_PER_CALL
};

static struct format_info swizzled(const struct format_info *format, const uint8_t swizzle[4])
{
    struct format_info result = *format;

    for (unsigned c = 0; c < 4; c++) {
        ASSERT(swizzle[c] != (c == SWIZZLE_A ? SWIZZLE_ZERO : SWIZZLE_ONE));
        result.channels[c] =
            swizzle[c] <= SWIZZLE_A ? format->channels[swizzle[c]] : (struct format_channel){0};
    }
    return result;
}

/* True if each channel of the result already lies in its place. */
static bool keeps_bytes(const struct format_info *from, const struct format_info *to)
{
    for (unsigned c = 0; c < 4; c++) {
        if (to->channels[c].bits &&
            memcmp(&from->channels[c], &to->channels[c], sizeof(to->channels[c])) != 0)
            return false;
    }
    return from->bytes == to->bytes && from->type == to->type;
}

/* 0 for a layout without elements. Padding counts as elements too. */
static unsigned element_bytes(const struct format_info *format)
{
    unsigned bits = 0;

    for (unsigned c = 0; c < 4; c++) {
        const struct format_channel channel = format->channels[c];
        if (channel.bits && (channel.bits % 8 || channel.shift % 8 || (bits && channel.bits != bits)))
            return 0;
        bits = MAX(bits, channel.bits);
    }
    /* A swizzle may leave no channel at all. */
    if (!bits && format->type == CHANNEL_UNORM)
        bits = 8;
    return bits && 8 * format->bytes % bits == 0 && 2 * format->bytes <= bits ? bits / 8 : 0;
}

/* `order`, with any elements that it has given the type and size of those of `kind`. */
static struct format_info with_elements_of(const struct format_info *order, const struct format_info *kind)
{
    const unsigned old_size = element_bytes(order), size = element_bytes(kind);
    if (!old_size)
        return *order;

    struct format_info result = {.bytes = order->bytes / old_size * size, .type = kind->type};

    for (unsigned c = 0; c < 4; c++) {
        const struct format_channel channel = order->channels[c];
        result.channels[c] =
            (struct format_channel){channel.shift / old_size * size, channel.bits / old_size * size};
    }
    return result;
}

/* Both have elements of one type and size. */
static struct byte_shuffle make_shuffle(const struct format_info *from, const struct format_info *to)
{
    struct byte_shuffle shuffle = {.from_bytes = from->bytes, .to_bytes = to->bytes};
    const unsigned size = element_bytes(to);
    const uint32_t max = UINT32_MAX >> (32 - 8 * size);
    const uint32_t one = to->type == CHANNEL_UNORM   ? max
                         : to->type == CHANNEL_SNORM ? max >> 1
                         : to->type != CHANNEL_FLOAT ? 1
                         : size == sizeof(float)     ? float_to_bits(1)
                                                     : half_from_float(1);

    shuffle.pixels = sizeof(shuffle.sources) / MAX(from->bytes, to->bytes);
    memset(shuffle.sources, NO_SOURCE, sizeof(shuffle.sources));
    for (unsigned c = 0; c < 4; c++) {
        for (unsigned i = 0; to->channels[c].bits && i < shuffle.pixels * size; i++) {
            const unsigned pixel = i / size, byte = i % size,
                           at = pixel * to->bytes + to->channels[c].shift / 8 + byte;
            if (from->channels[c].bits)
                shuffle.sources[at] = pixel * from->bytes + from->channels[c].shift / 8 + byte;
            else if (c == SWIZZLE_A)
                shuffle.ones[at] = one >> 8 * byte;
        }
    }
    return shuffle;
}

/* The type changes where a pixel has fewer elements, or else the shuffle moves the smaller ones. */
static enum conversion_route choose_element_route(struct conversion *conversion)
{
    const struct format_info *from = &conversion->source, *to = conversion->to;
    const unsigned from_count = from->bytes / element_bytes(from), to_count = to->bytes / element_bytes(to);

    conversion->middle = with_elements_of(from, to);
    if (keeps_bytes(&conversion->middle, to))
        return ROUTE_ELEMENTS;
    if (from_count < to_count || (from_count == to_count && to->bytes < from->bytes)) {
        conversion->shuffle = make_shuffle(&conversion->middle, to);
        return ROUTE_SHUFFLE_LAST;
    }
    conversion->middle = with_elements_of(to, from);
    conversion->shuffle = make_shuffle(from, &conversion->middle);
    return ROUTE_SHUFFLE_FIRST;
}

static enum conversion_route choose_route(struct conversion *conversion)
{
    const struct format_info *from = &conversion->source, *to = conversion->to;
    const bool integers = channel_is_integer(to->type);
    const bool clamps = conversion->clamp && from->type != CHANNEL_UNORM && !integers;

    if (conversion->sum_into_red && integers)
        return ROUTE_SUM;
    if (conversion->adjust || conversion->sum_into_red || conversion->from_srgb != conversion->to_srgb)
        return ROUTE_GENERAL;
    if (!clamps && keeps_bytes(from, to))
        return ROUTE_COPY;

    const unsigned from_size = element_bytes(from), to_size = element_bytes(to);
    if (!clamps && from->type == to->type && to_size && from_size == to_size) {
        conversion->shuffle = make_shuffle(from, to);
        return ROUTE_SHUFFLE;
    }
    if (from_size && to_size && !conversion->from_srgb)
        return choose_element_route(conversion);
    if (from->type == CHANNEL_UNORM && from->bytes == 2 && !from_size && to_size == 1 &&
        to->type == CHANNEL_UNORM) {
        conversion->middle = format_table[FORMAT_RGBA8];
        conversion->shuffle = make_shuffle(&conversion->middle, to);
        return ROUTE_EXPAND;
    }
    return ROUTE_GENERAL;
}

void conversion_prepare(struct conversion *conversion)
{
    conversion->source = swizzled(conversion->from, conversion->swizzle);
    conversion->route = choose_route(conversion);
}

void conversion_decode(const struct conversion *conversion, const void *from, float (*rgba)[4], size_t count)
{
    format_decode(&conversion->source, from, rgba, count);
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

/* The integers lie in the place of floats. Where the signs differ, a word with its top bit set does not fit.
 */
static void convert_integers(const struct conversion *conversion, const void *from, void *to, size_t count)
{
    const uint32_t limit = conversion->to->type == CHANNEL_SINT ? INT32_MAX : 0;
    uint32_t words[CONVERSION_CHUNK * 4];

    format_decode(&conversion->source, from, (float(*)[4])words, count);
    if (conversion->source.type != conversion->to->type) {
#pragma omp simd
        for (size_t i = 0; i < 4 * count; i++)
            words[i] = words[i] > INT32_MAX ? limit : words[i];
    }
    format_encode(conversion->to, (const float(*)[4])words, to, count);
}

/* The general route, for at most CONVERSION_CHUNK pixels. */
static void convert_pixels(const struct conversion *conversion, const void *from, void *to, size_t count)
{
    float rgba[CONVERSION_CHUNK][4];

    if (channel_is_integer(conversion->to->type)) {
        convert_integers(conversion, from, to, count);
    } else {
        conversion_decode(conversion, from, rgba, count);
        conversion_encode(conversion, rgba, to, count);
    }
}

static struct format_info four_elements(const struct format_info *format)
{
    return with_elements_of(&format_table[FORMAT_RGBA8], format);
}

static void convert_elements(const struct format_info *from_format, const uint8_t *from,
                             const struct format_info *to_format, uint8_t *to, size_t pixels, bool clamp)
{
    const struct format_info target = four_elements(to_format), source = four_elements(from_format);
    const struct conversion quads = {.clamp = clamp, .to = &target, .source = source};
    const size_t count = 4 * pixels * to_format->bytes / target.bytes, whole = count / 4, rest = count % 4;
    const struct format_info *bytes = &format_table[FORMAT_RGBA8], *floats = &format_table[FORMAT_RGBA32F];

    if (keeps_bytes(&source, bytes) && keeps_bytes(&target, floats)) {
        SIMD_SELECT(row_bytes_to_floats)(from, to, count);
        return;
    }
    if (keeps_bytes(&source, floats) && keeps_bytes(&target, bytes)) {
        SIMD_SELECT(row_floats_to_bytes)(from, to, count);
        return;
    }
    for (size_t done = 0; done < whole; done += CONVERSION_CHUNK)
        convert_pixels(&quads, from + done * source.bytes, to + done * target.bytes,
                       MIN(whole - done, CONVERSION_CHUNK));
    if (rest) {
        uint32_t in[4] = {0}, out[4];
        memcpy(in, from + whole * source.bytes, rest * source.bytes / 4);
        convert_pixels(&quads, in, out, 1);
        memcpy(to + whole * target.bytes, out, rest * target.bytes / 4);
    }
}

/* For at most TWO_STEP_CHUNK pixels. */
static void convert_in_two_steps(const struct conversion *conversion, const uint8_t *from, uint8_t *to,
                                 size_t count)
{
    uint8_t middle[TWO_STEP_CHUNK * sizeof(float[4])];

    if (conversion->route == ROUTE_SHUFFLE_FIRST) {
        SIMD_SELECT(row_shuffle)(&conversion->shuffle, from, middle, count);
        convert_elements(&conversion->middle, middle, conversion->to, to, count, conversion->clamp);
        return;
    }
    if (conversion->route == ROUTE_EXPAND)
        SIMD_SELECT(row_expand)(&conversion->source, from, &conversion->middle, middle, count);
    else
        convert_elements(&conversion->source, from, &conversion->middle, middle, count, conversion->clamp);
    SIMD_SELECT(row_shuffle)(&conversion->shuffle, middle, to, count);
}

void conversion_run(const struct conversion *conversion, const void *from, void *to, size_t count)
{
    const size_t from_bytes = conversion->source.bytes, to_bytes = conversion->to->bytes;

    switch (conversion->route) {
    case ROUTE_COPY:
        memcpy(to, from, count * to_bytes);
        break;
    case ROUTE_SHUFFLE:
        SIMD_SELECT(row_shuffle)(&conversion->shuffle, from, to, count);
        break;
    case ROUTE_ELEMENTS:
        convert_elements(&conversion->source, from, conversion->to, to, count, conversion->clamp);
        break;
    case ROUTE_SUM:
        conversion_run_integers(conversion, from, to, count);
        break;
    case ROUTE_GENERAL:
        for (size_t x = 0; x < count; x += CONVERSION_CHUNK)
            convert_pixels(conversion, (const uint8_t *)from + x * from_bytes, (uint8_t *)to + x * to_bytes,
                           MIN(count - x, CONVERSION_CHUNK));
        break;
    default:
        for (size_t x = 0; x < count; x += TWO_STEP_CHUNK)
            convert_in_two_steps(conversion, (const uint8_t *)from + x * from_bytes,
                                 (uint8_t *)to + x * to_bytes, MIN(count - x, TWO_STEP_CHUNK));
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
