/* From one colour layout to another, by the quickest route that gives the bits of the general one. */
#pragma once

#include "format/convert.h"
#include "format/rows.h"

/* A layout has elements if all its channels are whole bytes of one size. Any four convert as one RGBA pixel.
 */
enum conversion_route {
    ROUTE_COPY,
    ROUTE_SHUFFLE,       /* elements change their places */
    ROUTE_ELEMENTS,      /* elements change their type */
    ROUTE_SHUFFLE_FIRST, /* both of these */
    ROUTE_SHUFFLE_LAST,
    ROUTE_EXPAND,  /* 16 packed bits to RGBA8, then a shuffle */
    ROUTE_GENERAL, /* through four floats or integers for each pixel */
    ROUTE_SUM,     /* integers, with `sum_into_red` */
};

/* The steps come in the order of the members. */
struct conversion {
    const struct format_info *from;
    const uint8_t *swizzle; /* gives ones only to alpha, and zeros only to the others */
    bool from_srgb;
    void (*adjust)(const void *data, float (*rgba)[4], size_t count); /* or NULL */
    const void *adjust_data;
    bool sum_into_red; /* luminance as glReadPixels finds it */
    bool clamp;
    bool to_srgb;
    const struct format_info *to;

    /* Set by conversion_prepare(). */
    enum conversion_route route;
    struct format_info source; /* `from`, with its channels where the swizzle puts them */
    struct format_info middle; /* between a route's two steps */
    struct byte_shuffle shuffle;
};

/* Enough pixels to hide a call's cost, and few enough for the stack. */
enum { CONVERSION_CHUNK = 128 };

void conversion_prepare(struct conversion *conversion);
/* The rows do not overlap. */
void conversion_run(const struct conversion *conversion, const void *from, void *to, size_t count);

/* For ROUTE_SUM, a pixel at a time. It takes any two layouts of integers. */
void conversion_run_integers(const struct conversion *conversion, const uint8_t *from, uint8_t *to,
                             size_t count);

/* The two halves of the general route, for callers that filter floats in between. */
void conversion_decode(const struct conversion *conversion, const void *from, float (*rgba)[4], size_t count);
void conversion_encode(const struct conversion *conversion, float (*rgba)[4], void *to, size_t count);

/* How many rows of an image are worth a thread. */
size_t rows_per_call(int width, int height);
/* Runs `run` over the rows of an image, on several threads if it is large. */
void for_each_row(int width, int height, void (*run)(void *data, size_t first, size_t end), void *data);
