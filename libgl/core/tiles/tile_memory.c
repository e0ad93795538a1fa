#include "core/tiles/tile_memory.h"

#include "core/tiles/coverage.h"

/* As many rows of blocks as fit in a register. */
enum { VECTOR_ROWS = SIMD_BYTES / 16, VECTOR_WORDS = SIMD_BYTES / 4 };
typedef uint32_t words __attribute__((vector_size(SIMD_BYTES), aligned(4)));

static ALWAYS_INLINE unsigned pixel_bytes(const struct tile_window *window)
{
    return format_table[window->image->format].bytes;
}

static ALWAYS_INLINE uint32_t *plane(const struct tile_window *window, unsigned sample, unsigned word)
{
    return (uint32_t *)(window->planes + tile_plane_offset(window->attachment, sample, word));
}

static ALWAYS_INLINE unsigned plane_index(unsigned x, unsigned y)
{
    return (y & ~3u) * TILE_SIZE + (x & ~3u) * BLOCK_SIZE + y % BLOCK_SIZE * BLOCK_SIZE + x % BLOCK_SIZE;
}

/* Exchanges rows for blocks, either way: a transpose of a square whose cells are four pixels each. */
static ALWAYS_INLINE void transpose(UNUSED words v[VECTOR_ROWS])
{
#if SIMD_BYTES == 64
#define EVEN_CELLS(a, b) \
    __builtin_shufflevector(a, b, 0, 1, 2, 3, 8, 9, 10, 11, 16, 17, 18, 19, 24, 25, 26, 27)
#define ODD_CELLS(a, b) \
    __builtin_shufflevector(a, b, 4, 5, 6, 7, 12, 13, 14, 15, 20, 21, 22, 23, 28, 29, 30, 31)
    words even01 = EVEN_CELLS(v[0], v[1]), even23 = EVEN_CELLS(v[2], v[3]);
    words odd01 = ODD_CELLS(v[0], v[1]), odd23 = ODD_CELLS(v[2], v[3]);
    v[0] = EVEN_CELLS(even01, even23);
    v[1] = EVEN_CELLS(odd01, odd23);
    v[2] = ODD_CELLS(even01, even23);
    v[3] = ODD_CELLS(odd01, odd23);
#elif SIMD_BYTES == 32
    words even = __builtin_shufflevector(v[0], v[1], 0, 1, 2, 3, 8, 9, 10, 11);
    v[1] = __builtin_shufflevector(v[0], v[1], 4, 5, 6, 7, 12, 13, 14, 15);
    v[0] = even;
#endif
}

typedef uint8_t byte_pixels __attribute__((vector_size(VECTOR_WORDS), aligned(1)));
typedef uint16_t short_pixels __attribute__((vector_size(2 * VECTOR_WORDS), aligned(1)));

/* Moves VECTOR_WORDS by VECTOR_ROWS pixels of up to four bytes. */
static ALWAYS_INLINE void move_square(uint8_t *pixels, ptrdiff_t stride, uint32_t *blocks, unsigned bytes,
                                      bool store)
{
    words v[VECTOR_ROWS];
#pragma GCC unroll 4
    for (int i = 0; i < VECTOR_ROWS; i++) {
        if (store)
            v[i] = *(words *)&blocks[i * IR_LANES];
        else if (bytes == 1)
            v[i] = __builtin_convertvector(*(byte_pixels *)&pixels[i * stride], words);
        else if (bytes == 2)
            v[i] = __builtin_convertvector(*(short_pixels *)&pixels[i * stride], words);
        else
            v[i] = *(words *)&pixels[i * stride];
    }
    transpose(v);
#pragma GCC unroll 4
    for (int i = 0; i < VECTOR_ROWS; i++) {
        if (!store)
            *(words *)&blocks[i * IR_LANES] = v[i];
        else if (bytes == 1)
            *(byte_pixels *)&pixels[i * stride] = __builtin_convertvector(v[i], byte_pixels);
        else if (bytes == 2)
            *(short_pixels *)&pixels[i * stride] = __builtin_convertvector(v[i], short_pixels);
        else
            *(words *)&pixels[i * stride] = v[i];
    }
}

/* Any pixel size and any box, a word at a time. */
static ALWAYS_INLINE void move_pixels(const struct tile_window *window, unsigned sample, struct rect box,
                                      unsigned bytes, bool store)
{
#pragma GCC unroll 4
    for (unsigned word = 0; word * 4 < bytes; word++) {
        const size_t size = MIN(bytes - word * 4, 4);
        uint32_t *values = plane(window, sample, word);
        for (int y = box.y0; y < box.y1; y++) {
            uint8_t *row = image_pixel(window->image, window->x, window->y + y, sample) + word * 4;
            for (int x = box.x0; x < box.x1; x++) {
                uint32_t value = store ? values[plane_index(x, y)] : 0;
                if (store) {
                    memcpy(&row[x * bytes], &value, size);
                } else {
                    memcpy(&value, &row[x * bytes], size);
                    values[plane_index(x, y)] = value;
                }
            }
        }
    }
}

static ALWAYS_INLINE void move_samples(const struct tile_window *window, unsigned bytes, bool store)
{
    bool by_squares = bytes <= 4;
    int width = by_squares ? window->width & -VECTOR_WORDS : 0, height = window->height & -VECTOR_ROWS;
    ptrdiff_t stride = window->image->row_stride;

    for (unsigned sample = 0; sample < window->image->samples; sample++) {
        uint8_t *corner = image_pixel(window->image, window->x, window->y, sample);
        uint32_t *values = plane(window, sample, 0);
        for (int y = 0; y < height; y += VECTOR_ROWS) {
            for (int x = 0; x < width; x += VECTOR_WORDS)
                move_square(corner + y * stride + x * bytes, stride, &values[plane_index(x, y)], bytes,
                            store);
        }
        if (width < window->width)
            move_pixels(window, sample, (struct rect){width, 0, window->width, height}, bytes, store);
        move_pixels(window, sample, (struct rect){0, height, window->width, window->height}, bytes, store);
    }
}

/* Each pixel size gets code of its own. */
static ALWAYS_INLINE void move(const struct tile_window *window, bool store)
{
    unsigned bytes = pixel_bytes(window);
    if (bytes == 4)
        move_samples(window, 4, store);
    else if (bytes == 1)
        move_samples(window, 1, store);
    else if (bytes == 2)
        move_samples(window, 2, store);
    else if (bytes == 8)
        move_samples(window, 8, store);
    else if (bytes == 6)
        move_samples(window, 6, store);
    else if (bytes == 12)
        move_samples(window, 12, store);
    else
        move_samples(window, 16, store);
}

void SIMD_NAME(tile_load)(const struct tile_window *window)
{
    move(window, false);
}

void SIMD_NAME(tile_store)(const struct tile_window *window)
{
    move(window, true);
}

static void fill_plane(uint32_t *values, struct rect box, uint32_t value, uint32_t mask)
{
    if (box.x1 - box.x0 < TILE_SIZE || box.y1 - box.y0 < TILE_SIZE) {
        for (int y = box.y0; y < box.y1; y++) {
            for (int x = box.x0; x < box.x1; x++)
                values[plane_index(x, y)] = (values[plane_index(x, y)] & ~mask) | (value & mask);
        }
        return;
    }

    words *vectors = (words *)values, kept = ~mask + (words){0}, set = (value & mask) + (words){0};
#pragma GCC unroll 4
    for (unsigned i = 0; i < TILE_SIZE * TILE_SIZE / VECTOR_WORDS; i++)
        vectors[i] = mask == ~0u ? set : (vectors[i] & kept) | set;
}

void SIMD_NAME(tile_fill_planes)(const struct tile_window *window, struct rect box,
                                 const uint32_t value[MAX_PIXEL_WORDS], const uint32_t mask[MAX_PIXEL_WORDS])
{
    for (unsigned sample = 0; sample < window->image->samples; sample++) {
        for (unsigned word = 0; word * 4 < pixel_bytes(window); word++)
            fill_plane(plane(window, sample, word), box, value[word], mask[word]);
    }
}

/* For pixels that do not divide a vector. */
static void fill_by_rows(const struct tile_window *window, const uint32_t value[MAX_PIXEL_WORDS])
{
    const size_t bytes = pixel_bytes(window);
    uint8_t row[TILE_SIZE * sizeof(uint32_t[MAX_PIXEL_WORDS])];

    for (int x = 0; x < window->width; x++)
        memcpy(row + x * bytes, value, bytes);
    for (unsigned sample = 0; sample < window->image->samples; sample++) {
        for (int y = 0; y < window->height; y++)
            memcpy(image_pixel(window->image, window->x, window->y + y, sample), row, window->width * bytes);
    }
}

void SIMD_NAME(tile_fill_image)(const struct tile_window *window, const uint32_t value[MAX_PIXEL_WORDS])
{
    typedef uint8_t row_part __attribute__((vector_size(SIMD_BYTES), aligned(1)));
    unsigned bytes = pixel_bytes(window);
    if (SIMD_BYTES % bytes) {
        fill_by_rows(window, value);
        return;
    }

    words repeated;
    for (unsigned i = 0; i < VECTOR_WORDS; i++)
        repeated[i] = value[i & (bytes - 1) / 4];
    if (bytes < 4)
        repeated = bytes == 1 ? (repeated & 0xff) * 0x01010101 : (repeated & 0xffff) * 0x00010001;

    size_t size = (size_t)window->width * bytes, whole = size & -(size_t)SIMD_BYTES;
    ptrdiff_t stride = window->image->row_stride;
    const words tail = repeated;
    for (unsigned sample = 0; sample < window->image->samples; sample++) {
        uint8_t *row = image_pixel(window->image, window->x, window->y, sample);
        for (int y = window->height; y > 0; y--, row += stride) {
            for (size_t i = 0; i < whole; i += SIMD_BYTES)
                *(row_part *)&row[i] = (row_part)repeated;
            if (whole < size)
                memcpy(row + whole, &tail, size - whole);
        }
    }
}
