/* Cube maps: choosing a face (OpenGL 2.1, section 3.8.6), and filtering across its edges. */
#include "kernels/sampler/lookup.h"

struct cube_face {
    ir_value x_major, z_major; /* masks; z wins */
    ir_value sign;             /* the sign bit of the major coordinate */
};

static ir_value major_component(struct ir_builder *b, const struct cube_face *face, const ir_value v[3])
{
    return ir_select(b, face->z_major, v[2], ir_select(b, face->x_major, v[0], v[1]));
}

/* Table 3.19: sc, tc and the major coordinate, the last with the face's sign taken off. */
static void orient_to_face(struct ir_builder *b, const struct cube_face *face, const ir_value v[3],
                           ir_value oriented[3])
{
    ir_value signed_x = ir_xor(b, v[0], face->sign), signed_z = ir_xor(b, v[2], face->sign);
    ir_value sideways = ir_mor(b, face->x_major, face->z_major);
    oriented[0] =
        ir_select(b, face->z_major, signed_x, ir_select(b, face->x_major, ir_fneg(b, signed_z), v[0]));
    oriented[1] = ir_select(b, sideways, ir_fneg(b, v[1]), signed_z);
    oriented[2] = ir_xor(b, major_component(b, face, v), face->sign);
}

void lookup_project_cube(struct lookup *lookup, struct gradients *gradients)
{
    struct ir_builder *b = lookup->b;
    ir_value x = ir_fabs(b, lookup->coords[0]), y = ir_fabs(b, lookup->coords[1]);
    struct cube_face face = {.x_major = ir_flt(b, y, x),
                             .z_major = ir_fle(b, ir_fmax(b, x, y), ir_fabs(b, lookup->coords[2]))};
    /* This compares rather than take the bit, since the sign of a NaN depends on the processor. */
    ir_value negative = ir_flt(b, major_component(b, &face, lookup->coords), ir_float(b, 0));
    face.sign = ir_select(b, negative, ir_int(b, IR_SIGN_BIT), ir_int(b, 0));
    ir_value positive_faces[3] = {ir_int(b, 0), ir_int(b, 2), ir_int(b, 4)};
    lookup->slice = lookup->face =
        ir_or(b, major_component(b, &face, positive_faces), ir_shr(b, face.sign, ir_int(b, 31)));

    ir_value position[3], half = ir_float(b, 0.5f);
    orient_to_face(b, &face, lookup->coords, position);
    ir_value scale = ir_fdiv(b, half, position[2]);
    for (unsigned axis = 0; axis < 2; axis++)
        lookup->coords[axis] = ir_ffma(b, position[axis], scale, half);

    /* The quotient rule holds for each lane on its own, so a quad may straddle faces. */
    for (unsigned direction = 0; direction < 2; direction++) {
        ir_value change[3];
        orient_to_face(b, &face, gradients->along[direction], change);
        for (unsigned axis = 0; axis < 2; axis++) {
            ir_value slope = ir_ffma(b, lookup->coords[axis], ir_float(b, -2), ir_float(b, 1));
            gradients->along[direction][axis] = ir_fmul(b, ir_ffma(b, slope, change[2], change[axis]), scale);
        }
    }
}

/* In the order of the faces. The lowest bit is the sign. */
enum cube_direction { PLUS_X, MINUS_X, PLUS_Y, MINUS_Y, PLUS_Z, MINUS_Z };

/* Table 3.19 again: where s and t grow on each face. */
static const uint8_t face_directions[CUBE_FACES][2] = {
    {MINUS_Z, MINUS_Y}, {PLUS_Z, MINUS_Y}, {PLUS_X, PLUS_Z},
    {PLUS_X, MINUS_Z},  {PLUS_X, MINUS_Y}, {MINUS_X, MINUS_Y},
};

/* How a step over an edge arrives on the next face. */
enum arrival {
    ARRIVES_ALONG_T = BIT(0),
    ARRIVES_AT_END = BIT(1),   /* at the last row or column, and not the first */
    ARRIVES_REVERSED = BIT(2), /* the two faces count along the edge in opposite directions */
};

/* Words with ENTRY_BITS for each face that is left. */
enum { ENTRY_SHIFT = 2, ENTRY_BITS = BIT(ENTRY_SHIFT) };
struct edge_table {
    uint32_t faces, arrivals;
};

static struct edge_table make_edge_table(unsigned axis, bool at_end)
{
    struct edge_table table = {0};

    for (unsigned face = 0; face < CUBE_FACES; face++) {
        const unsigned next = face_directions[face][axis] ^ !at_end;
        const unsigned inward = face_directions[next][1] / 2 == face / 2;
        const unsigned arrival =
            (inward ? ARRIVES_ALONG_T : 0) | (face_directions[next][inward] == face ? ARRIVES_AT_END : 0) |
            (face_directions[next][!inward] != face_directions[face][!axis] ? ARRIVES_REVERSED : 0);
        table.faces |= next << ENTRY_BITS * face;
        table.arrivals |= arrival << ENTRY_BITS * face;
    }
    return table;
}

static ir_value has_flag(struct ir_builder *b, ir_value flags, enum arrival flag)
{
    return ir_ine(b, ir_and(b, flags, ir_int(b, flag)), ir_int(b, 0));
}

/* Only a first tap can lie before a face, and only a second past it. Beyond a corner, it reads one of the
 * three texels there. */
static struct texel fetch_corner(const struct lookup *lookup, ir_value level, const struct taps taps[2],
                                 unsigned corner)
{
    struct ir_builder *b = lookup->b;
    const unsigned x = corner & 1, y = corner >> 1;
    const struct edge_table over_s = make_edge_table(0, x), over_t = make_edge_table(1, y);
    ir_value leaves_s = taps[0].outside[x], leaves = ir_mor(b, leaves_s, taps[1].outside[y]);
    ir_value entry = ir_shl(b, lookup->face, ir_int(b, ENTRY_SHIFT));
    ir_value faces = ir_select(b, leaves_s, ir_int(b, over_s.faces), ir_int(b, over_t.faces));
    ir_value arrival =
        ir_shr(b, ir_select(b, leaves_s, ir_int(b, over_s.arrivals), ir_int(b, over_t.arrivals)), entry);

    ir_value last = ir_isub(b, lookup_level_size(lookup, level, 0), ir_int(b, 1));
    ir_value along = ir_umin(b, ir_select(b, leaves_s, taps[1].index[y], taps[0].index[x]), last);
    along = ir_select(b, has_flag(b, arrival, ARRIVES_REVERSED), ir_isub(b, last, along), along);
    ir_value edge = ir_select(b, has_flag(b, arrival, ARRIVES_AT_END), last, ir_int(b, 0));
    ir_value along_t = has_flag(b, arrival, ARRIVES_ALONG_T);
    const struct taps moved[3] = {
        {.index = {ir_select(b, leaves, ir_select(b, along_t, along, edge), taps[0].index[x])}},
        {.index = {ir_select(b, leaves, ir_select(b, along_t, edge, along), taps[1].index[y])}},
    };

    struct lookup next = *lookup;
    ir_value next_face = ir_and(b, ir_shr(b, faces, entry), ir_int(b, BIT(ENTRY_BITS) - 1));
    next.slice =
        ir_select(b, leaves, ir_iadd(b, ir_isub(b, lookup->slice, lookup->face), next_face), lookup->slice);
    return lookup_single(&next, level, moved);
}

/* Three faces meet at a corner of the cube, so the fourth texel there is the mean of the other three. */
void lookup_across_faces(const struct lookup *lookup, ir_value level, const struct taps taps[2],
                         struct texel corners[4])
{
    const struct texel zero = texel_zero(lookup);
    struct texel sum = zero;
    ir_value missing[4];

    for (unsigned i = 0; i < 4; i++) {
        corners[i] = fetch_corner(lookup, level, taps, i);
        missing[i] = ir_mand(lookup->b, taps[0].outside[i & 1], taps[1].outside[i >> 1]);
        sum = texel_add(lookup, sum, texel_select(lookup, missing[i], zero, corners[i]));
    }
    const struct texel mean = texel_scale(lookup, sum, ir_float(lookup->b, 1.0f / 3));
    /* Integers have no mean and an extreme needs none, so these keep the neighbour that was read. */
    for (unsigned i = 0; i < 4 && !format_is_integer(lookup->format) && !lookup->key->reduction; i++)
        corners[i] = texel_select(lookup, missing[i], mean, corners[i]);
}
