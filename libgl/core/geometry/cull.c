/* Which triangles are left cannot be predicted, so nothing here branches on a single triangle. */
#include "core/geometry/cull.h"

#include "core/setup/planes.h"

/* A lane that holds a large triangle may overflow, and is then ignored. */
typedef uint32_t wrapping __attribute__((vector_size(SIMD_BYTES)));

static unsigned cull_faces(const struct geometry *geometry, struct survivors *survivors)
{
    const struct raster_setup *setup = geometry->draw->setup;
    const uint32_t *outcodes = geometry->projection.outcode;
    bool keeps_negative =
        !(setup->state.culled_faces & BIT(setup->front_is_negative ? FACE_FRONT : FACE_BACK));
    bool keeps_positive =
        !(setup->state.culled_faces & BIT(setup->front_is_negative ? FACE_BACK : FACE_FRONT));

    size_t count = 0;
    for (unsigned i = 0, total = geometry->assembly.primitive_count; i < total; i++) {
        const uint16_t *vertex = geometry->assembly.corners[i].vertex;
        struct screen_vertex a = geometry_projected(geometry, vertex[0]),
                             b = geometry_projected(geometry, vertex[1]),
                             c = geometry_projected(geometry, vertex[2]);
        bool outside = outcodes[vertex[0]] & outcodes[vertex[1]] & outcodes[vertex[2]];
        bool needs_clipping =
            (outcodes[vertex[0]] | outcodes[vertex[1]] | outcodes[vertex[2]]) & ~PLANES_SIDES;
        int64_t area = triangle_area(&a, &b, &c);
        bool clockwise = area < 0, faces = ((area > 0) & keeps_positive) | (clockwise & keeps_negative);

        survivors->triangles[count] = (struct survivor){i, clockwise, needs_clipping};
        survivors->x[0][count] = a.x;
        survivors->y[0][count] = a.y;
        survivors->x[1 + clockwise][count] = b.x;
        survivors->y[1 + clockwise][count] = b.y;
        survivors->x[2 - clockwise][count] = c.x;
        survivors->y[2 - clockwise][count] = c.y;
        count += (needs_clipping | faces) & !outside;
    }

    for (unsigned corner = 0; corner < 3; corner++) {
        memset(&survivors->x[corner][count], 0, sizeof(part));
        memset(&survivors->y[corner][count], 0, sizeof(part));
    }
    return count;
}

static ALWAYS_INLINE part *lanes_at(int32_t *values, unsigned first)
{
    return (part *)&values[first];
}

/* Finds the boxes. Gives all ones for a triangle that is small and lies wholly within the bounds. */
static ALWAYS_INLINE part find_boxes(const struct raster_setup *setup, struct survivors *survivors,
                                     unsigned first)
{
    const struct rect bounds = setup->viewport_bounds;
    int32_t small[PART_LANES] __attribute__((aligned(SIMD_BYTES)));
#pragma omp simd simdlen(SIMD_BYTES / 4)
    for (size_t lane = 0; lane < PART_LANES; lane++) {
        size_t i = first + lane;
        int32_t ax = survivors->x[0][i], bx = survivors->x[1][i], cx = survivors->x[2][i];
        int32_t ay = survivors->y[0][i], by = survivors->y[1][i], cy = survivors->y[2][i];
        int32_t x0 = first_pixel_from(MIN(ax, MIN(bx, cx))), x1 = first_pixel_from(MAX(ax, MAX(bx, cx)));
        int32_t y0 = first_pixel_from(MIN(ay, MIN(by, cy))), y1 = first_pixel_from(MAX(ay, MAX(by, cy)));
        survivors->box[0][i] = x0;
        survivors->box[1][i] = y0;
        survivors->box[2][i] = x1;
        survivors->box[3][i] = y1;
        int32_t within = (x0 >= bounds.x0) & (y0 >= bounds.y0) & (x1 <= bounds.x1) & (y1 <= bounds.y1);
        small[lane] = -(within & fits_two_blocks(x0, x1) & fits_two_blocks(y0, y1));
    }
    return *lanes_at(small, 0);
}

/* Tries every pixel of the two by two blocks, in all lanes at once. */
static ALWAYS_INLINE void rasterize(struct survivors *survivors, unsigned first, part masks[2])
{
    part left = (*lanes_at(survivors->box[0], first) & -BLOCK_SIZE) * SUBPIXELS + HALF_PIXEL;
    part bottom = (*lanes_at(survivors->box[1], first) & -BLOCK_SIZE) * SUBPIXELS + HALF_PIXEL;
    wrapping row[3], right[3], up[3];
#pragma GCC unroll 3
    for (unsigned edge = 0; edge < 3; edge++) {
        part x = *lanes_at(survivors->x[edge], first), y = *lanes_at(survivors->y[edge], first);
        part dx = y - *lanes_at(survivors->y[(edge + 1) % 3], first),
             dy = *lanes_at(survivors->x[(edge + 1) % 3], first) - x;
        row[edge] = (wrapping)dx * (wrapping)(left - x) + (wrapping)dy * (wrapping)(bottom - y) +
                    (wrapping)TIE_BREAK(dx, dy);
        right[edge] = (wrapping)dx * SUBPIXELS;
        up[edge] = (wrapping)dy * SUBPIXELS;
    }

    for (unsigned half = 0; half < 2; half++) {
        wrapping outside = {0};
        for (unsigned y = 0; y < BLOCK_SIZE; y++) {
            wrapping a = row[0], b = row[1], c = row[2], in_row = {0};
#pragma GCC unroll 8
            for (unsigned x = 0; x < SMALL_SIZE; x++, a += right[0], b += right[1], c += right[2])
                in_row |=
                    (wrapping)((part)(a | b | c) >> 31) & BIT(x / BLOCK_SIZE * IR_LANES + x % BLOCK_SIZE);
            outside |= in_row << y * BLOCK_SIZE;
            row[0] += up[0];
            row[1] += up[1];
            row[2] += up[2];
        }
        masks[half] = (part)~outside;
    }
}

/* The same masks for one triangle, with a pixel in each lane. */
static ALWAYS_INLINE void rasterize_one(const struct survivors *survivors, unsigned i, uint32_t masks[2])
{
    uint32_t left = (uint32_t)(survivors->box[0][i] & -BLOCK_SIZE) * SUBPIXELS + HALF_PIXEL;
    uint32_t bottom = (uint32_t)(survivors->box[1][i] & -BLOCK_SIZE) * SUBPIXELS + HALF_PIXEL;
    wrapping any[4][PARTS] = {0};
#pragma GCC unroll 3
    for (unsigned edge = 0; edge < 3; edge++) {
        int32_t x = survivors->x[edge][i], y = survivors->y[edge][i];
        int32_t dx = (int32_t)((uint32_t)y - survivors->y[(edge + 1) % 3][i]),
                dy = (int32_t)(survivors->x[(edge + 1) % 3][i] - (uint32_t)x);
        uint32_t at = dx * (left - x) + dy * (bottom - y) - (uint32_t)TIE_BREAK(dx, dy);
        wrapping right = (wrapping){0} + (uint32_t)dx * SUBPIXELS,
                 up = (wrapping){0} + (uint32_t)dy * SUBPIXELS;
#pragma GCC unroll 4
        for (unsigned k = 0; k < PARTS; k++) {
            wrapping first = (wrapping)lane_x.parts[k] * right + (wrapping)lane_y.parts[k] * up + at;
            any[0][k] |= first;
            any[1][k] |= first + right * BLOCK_SIZE;
            any[2][k] |= first + up * BLOCK_SIZE;
            any[3][k] |= first + (right + up) * BLOCK_SIZE;
        }
    }
    uint64_t outside = 0;
#pragma GCC unroll 16
    for (unsigned k = 0; k < 4 * PARTS; k++)
        outside |= (uint64_t)sign_bits((part)any[k / PARTS][k % PARTS]) << k * PART_LANES;
    masks[0] = ~outside;
    masks[1] = ~outside >> 32;
}

/* Gives the masks of the triangles from `first` on whose lanes are set in `small`, and zeros for the others.
 */
static ALWAYS_INLINE void find_masks(struct survivors *survivors, unsigned first, unsigned count, part small)
{
    /* A small draw would leave most lanes of rasterize() idle. */
    enum { FEW_TRIANGLES = PART_LANES / 2 };
    part masks[2] = {0};
    if (count > FEW_TRIANGLES && sign_bits(small))
        rasterize(survivors, first, masks);
    *(part *)&survivors->masks[0][first] = masks[0] & small;
    *(part *)&survivors->masks[1][first] = masks[1] & small;
    FOR_EACH_BIT(lane, count > FEW_TRIANGLES ? 0 : sign_bits(small) & (BIT(count) - 1)) {
        uint32_t own[2];
        rasterize_one(survivors, first + lane, own);
        survivors->masks[0][first + lane] = own[0];
        survivors->masks[1][first + lane] = own[1];
    }
}

void SIMD_NAME(cull_triangles)(const struct geometry *geometry, struct survivors *survivors)
{
    const struct raster_setup *setup = geometry->draw->setup;
    unsigned total = cull_faces(geometry, survivors), count = 0;
    for (unsigned first = 0; first < total; first += PART_LANES) {
        part small = setup->state.multisample ? (part){0} : find_boxes(setup, survivors, first);
        find_masks(survivors, first, total - first, small);

        part covered = *(part *)&survivors->masks[0][first] | *(part *)&survivors->masks[1][first];
        uint32_t empty = sign_bits(small & (covered == 0));
        for (unsigned i = first; i < MIN(first + PART_LANES, total); i++, empty >>= 1) {
            survivors->order[count] = i;
            count += (~empty & 1) | survivors->triangles[i].needs_clipping;
        }
    }
    survivors->count = count;
}
