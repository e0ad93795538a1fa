#include "core/space/clip.h"

#include <math.h>

/* Every plane has the form reach * w + sign * at[coordinate] >= 0, in which both products are exact. */
struct half_space {
    unsigned coordinate;
    double sign, reach;
};

struct clip_volume clip_volume_make(bool zero_to_one, bool depth_clamp, unsigned user_planes, float guard_x,
                                    float guard_y)
{
    uint32_t planes = PLANES_SIDES | PLANES_GUARD | (BIT(user_planes) - 1) << PLANE_USER;
    return (struct clip_volume){
        .near = zero_to_one ? 0 : 1,
        .guard = {guard_x, guard_y},
        .user_planes = user_planes,
        .planes = depth_clamp ? planes : planes | PLANES_DEPTH,
    };
}

static struct half_space half_space_of(const struct clip_volume *volume, unsigned plane)
{
    if (plane == PLANE_NEAR)
        return (struct half_space){CLIP_Z, 1, volume->near};
    if (plane == PLANE_FAR)
        return (struct half_space){CLIP_Z, -1, 1};
    if (plane < PLANE_LEFT)
        return (struct half_space){CLIP_DISTANCE + plane - PLANE_USER, 1, 0};
    unsigned side = (plane - PLANE_LEFT) % 4, axis = side / 2;
    return (struct half_space){CLIP_X + axis, side % 2 ? -1 : 1,
                               plane >= PLANE_GUARD ? volume->guard[axis] : 1};
}

static double distance(const struct half_space *space, const struct clip_vertex *vertex)
{
    return space->reach * vertex->at[CLIP_W] + space->sign * vertex->at[space->coordinate];
}

double clip_distance(const struct clip_volume *volume, unsigned plane, const struct clip_vertex *vertex)
{
    struct half_space space = half_space_of(volume, plane);
    return distance(&space, vertex);
}

/* a * d - b * c to within two ulps, however much cancels (Kahan). */
static double determinant(double a, double b, double c, double d)
{
    double product = b * c;
    return fma(a, d, -product) + fma(-b, c, product);
}

/*
 * The point (d_in * out - d_out * in) / (d_in - d_out). Its operands are told apart by their side of the
 * plane, not by the edge's direction, so both triangles on an edge get the same bits. A distance such as w -
 * 1e30 has lost its w; expanding the distances into determinants keeps it.
 */
static struct clip_vertex cut(const struct clip_volume *volume, const struct half_space *space,
                              const struct clip_vertex *inside, const struct clip_vertex *outside)
{
    const double *in = inside->at, *out = outside->at;
    double d_in = distance(space, inside), span = d_in - distance(space, outside);
    unsigned c = space->coordinate;

    struct clip_vertex result = *inside;
    if (d_in == 0)
        return result;

    for (unsigned i = 0; i < CLIP_DISTANCE + volume->user_planes; i++) {
        /* What is constant along the edge stays exactly so. */
        if (in[i] != out[i])
            result.at[i] = (space->reach * determinant(in[CLIP_W], in[i], out[CLIP_W], out[i]) +
                            space->sign * determinant(in[c], in[i], out[c], out[i])) /
                           span;
    }
    result.at[c] = -space->sign * space->reach * result.at[CLIP_W];

    for (unsigned i = 0; i < 2; i++)
        result.weights[i] += d_in / span * (outside->weights[i] - inside->weights[i]);
    result.corner = -1;
    return result;
}

/* One step of Sutherland and Hodgman's algorithm. */
static unsigned clip_polygon_by(const struct clip_volume *volume, unsigned plane,
                                struct clip_vertex *vertices, unsigned count)
{
    struct half_space space = half_space_of(volume, plane);
    uint32_t outside = 0;
    for (unsigned i = 0; i < count; i++)
        outside |= distance(&space, &vertices[i]) < 0 ? BIT(i) : 0;
    if (!outside)
        return count;

    struct clip_vertex kept[MAX_CLIPPED_VERTICES];
    unsigned kept_count = 0;
    for (unsigned i = 0; i < count && kept_count + 2 <= MAX_CLIPPED_VERTICES; i++) {
        unsigned next = i + 1 < count ? i + 1 : 0;
        bool starts_inside = !(outside & BIT(i)), ends_inside = !(outside & BIT(next));
        if (starts_inside)
            kept[kept_count++] = vertices[i];
        if (starts_inside && !ends_inside) {
            kept[kept_count] = cut(volume, &space, &vertices[i], &vertices[next]);
            /* A new edge is a boundary (OpenGL 2.1, 2.12), but not on the sides: they are a guard band. */
            kept[kept_count++].boundary = plane < PLANE_LEFT;
        } else if (!starts_inside && ends_inside) {
            kept[kept_count] = cut(volume, &space, &vertices[next], &vertices[i]);
            kept[kept_count++].boundary = vertices[i].boundary;
        }
    }
    memcpy(vertices, kept, kept_count * sizeof(*kept));
    return kept_count;
}

/* The volume's one point with w = 0 is the eye. What reaches it is seen edge-on, and covers nothing. */
static bool can_be_divided(const struct clip_vertex *vertices, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        if (!(vertices[i].at[CLIP_W] > 0x1p-300))
            return false;
    }
    return true;
}

unsigned clip_polygon(const struct clip_volume *volume, uint32_t planes,
                      struct clip_vertex vertices[MAX_CLIPPED_VERTICES], unsigned count)
{
    /* Always in the same order, so that a shared edge meets the planes alike in both of its triangles. */
    FOR_EACH_BIT(plane, planes & volume->planes)
        count = clip_polygon_by(volume, plane, vertices, count);
    return count >= 3 && can_be_divided(vertices, count) ? count : 0;
}

bool clip_line(const struct clip_volume *volume, uint32_t planes, struct clip_vertex ends[2])
{
    FOR_EACH_BIT(plane, planes & volume->planes) {
        struct half_space space = half_space_of(volume, plane);
        bool first_outside = distance(&space, &ends[0]) < 0, second_outside = distance(&space, &ends[1]) < 0;
        if (first_outside && second_outside)
            return false;
        if (first_outside || second_outside)
            ends[second_outside] = cut(volume, &space, &ends[first_outside], &ends[second_outside]);
    }
    return can_be_divided(ends, 2);
}
