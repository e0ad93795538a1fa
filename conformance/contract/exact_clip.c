/*
 * A seeded property test of the clipper. A flat sheet, cut into an irregular mesh, is placed in clip space by
 * a random integer matrix, so that it crosses every plane and runs on behind the eye. What is visible of it
 * is an intersection of half-planes on the screen, which wide integers give exactly.
 */
#include "contract/canvas.h"

enum {
    WIDTH = 120,
    HEIGHT = 90,
    MARGIN = 5,
    CELLS = 8,
    CELL = 32,
    REACH = CELLS * CELL / 2,
    USER_PLANES = 2
};

/* Snapping moves an edge by less than 1 / TOLERANCE of a pixel. A centre that near it may go either way. */
enum { TOLERANCE = 128 };

typedef __int128 wide;

/* A linear form in the sheet's homogeneous coordinates (u, v, 1). */
struct form {
    int64_t c[3];
};

struct sheet {
    struct form clip[4]; /* x, y, z, w */
    struct form bounds[6 + USER_PLANES];
    struct form unproject[3]; /* from a ray (x, y, w) to a positive multiple of (u, v, 1) */
};

static struct form combine(const struct form clip[4], const double weights[4])
{
    struct form sum = {{0}};
    for (int i = 0; i < 12; i++)
        sum.c[i % 3] += (int64_t)weights[i / 3] * clip[i / 3].c[i % 3];
    return sum;
}

/* False for a sheet that is seen nearly edge-on, whose slivers turn over when any rasterizer snaps them. */
static bool invert(struct sheet *sheet)
{
    const struct form *rows[3] = {&sheet->clip[0], &sheet->clip[1], &sheet->clip[3]};
    int64_t determinant = 0;
    for (int i = 0; i < 3; i++) {
        for (int k = 0; k < 3; k++) {
            const int64_t *a = rows[(k + 1) % 3]->c, *b = rows[(k + 2) % 3]->c;
            sheet->unproject[i].c[k] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
        }
        determinant += rows[0]->c[i] * sheet->unproject[i].c[0];
    }
    for (int i = 0; i < 9 && determinant < 0; i++)
        sheet->unproject[i / 3].c[i % 3] *= -1;
    return determinant > 4000000 || determinant < -4000000;
}

static struct sheet place_sheet(uint64_t *seed)
{
    struct sheet sheet = {.bounds = {{{1, 0, REACH}}, {{-1, 0, REACH}}, {{0, 1, REACH}}, {{0, -1, REACH}}}};
    do {
        /* Sometimes so wide that the guard band cuts as well. */
        int spread = random_between(seed, 0, 3) ? 60 : 20000;
        for (int i = 0; i < 4; i++) {
            int slope = i < 2 ? spread : 40;
            for (int k = 0; k < 2; k++)
                sheet.clip[i].c[k] = random_between(seed, -slope, slope);
            sheet.clip[i].c[2] = random_between(seed, i == 3 ? 200 : -1500, 1500);
        }
    } while (!invert(&sheet));

    sheet.bounds[4] = combine(sheet.clip, (const double[]){0, 0, 1, 1});
    sheet.bounds[5] = combine(sheet.clip, (const double[]){0, 0, -1, 1});
    for (int i = 0; i < USER_PLANES; i++) {
        double plane[4] = {0, 0, 0, 2};
        for (int k = 0; k < 3; k++)
            plane[k] = random_between(seed, -2, 2);
        glClipPlane(GL_CLIP_PLANE0 + i, plane);
        glEnable(GL_CLIP_PLANE0 + i);
        sheet.bounds[6 + i] = combine(sheet.clip, plane);
    }
    return sheet;
}

static void draw_sheet(const struct sheet *sheet, uint64_t *seed)
{
    float vertices[CELLS + 1][CELLS + 1][4];
    for (int j = 0; j <= CELLS; j++) {
        for (int i = 0; i <= CELLS; i++) {
            int u = i * CELL - REACH + (i % CELLS ? random_between(seed, -CELL / 5, CELL / 5) : 0);
            int v = j * CELL - REACH + (j % CELLS ? random_between(seed, -CELL / 5, CELL / 5) : 0);
            for (int k = 0; k < 4; k++)
                vertices[j][i][k] =
                    (float)(sheet->clip[k].c[0] * u + sheet->clip[k].c[1] * v + sheet->clip[k].c[2]);
        }
    }

    /* Either diagonal, and each triangle in either winding, so that shared edges run both ways. */
    glBegin(GL_TRIANGLES);
    for (int cell = 0; cell < CELLS * CELLS; cell++) {
        int i = cell % CELLS, j = cell / CELLS, diagonal = random_between(seed, 0, 3);
        const float *corners[4] = {vertices[j][i], vertices[j][i + 1], vertices[j + 1][i + 1],
                                   vertices[j + 1][i]};
        for (int half = 0; half < 4; half += 2) {
            bool reversed = random_between(seed, 0, 1);
            for (int k = 0; k < 3; k++)
                glVertex4fv(corners[(diagonal + half + (reversed ? 2 - k : k)) % 4]);
        }
    }
    glEnd();
}

/* A bit for each bound that the sheet fails at this position, given in 1 / TOLERANCE pixels. */
static unsigned failed_bounds(const struct sheet *sheet, int64_t x, int64_t y)
{
    const wide ray[3] = {(2 * x - WIDTH * TOLERANCE) * HEIGHT, (2 * y - HEIGHT * TOLERANCE) * WIDTH,
                         WIDTH * HEIGHT * TOLERANCE};
    wide point[3] = {0};
    for (int i = 0; i < 9; i++)
        point[i / 3] += sheet->unproject[i / 3].c[i % 3] * ray[i % 3];

    unsigned failed = 0;
    for (int i = 0; i < 6 + USER_PLANES; i++) {
        const int64_t *c = sheet->bounds[i].c;
        failed |= (unsigned)(c[0] * point[0] + c[1] * point[1] + c[2] * point[2] < 0) << i;
    }
    return failed;
}

/* Returns a bit for each bound that alone hides the pixel. */
static unsigned check_pixel(const struct sheet *sheet, int round, int x, int y, int count)
{
    unsigned any = 0, all = ~0u;
    for (int corner = 0; corner < 4; corner++) {
        unsigned failed = failed_bounds(sheet, x * TOLERANCE + TOLERANCE / 2 + (corner & 1 ? 1 : -1),
                                        y * TOLERANCE + TOLERANCE / 2 + (corner & 2 ? 1 : -1));
        any |= failed;
        all &= failed;
    }
    bool in_viewport = x >= 0 && y >= 0 && x < WIDTH && y < HEIGHT;
    if (count < (in_viewport && !any) || count > (in_viewport && !all))
        fail_msg("round %d: pixel (%d, %d) was drawn %d times", round, x, y, count);
    return in_viewport && !(all & (all - 1)) ? all : 0;
}

static void clipped_meshes_match_the_reference(UNUSED void **state)
{
    struct canvas canvas = canvas_open(WIDTH + 2 * MARGIN, HEIGHT + 2 * MARGIN);
    glViewport(MARGIN, MARGIN, WIDTH, HEIGHT);
    uint64_t seed = 6;
    long drawn = 0;
    unsigned deciding_bounds = 0;
    for (int round = 0; round < 1000; round++) {
        struct sheet sheet = place_sheet(&seed);
        draw_sheet(&sheet, &seed);
        drawn += canvas_collect(&canvas);
        for (int y = 0; y < canvas.height; y++) {
            for (int x = 0; x < canvas.width; x++)
                deciding_bounds |=
                    check_pixel(&sheet, round, x - MARGIN, y - MARGIN, canvas_count(&canvas, x, y));
        }
    }
    assert_true(drawn > 1000000);
    assert_int_equal(deciding_bounds, (1 << (6 + USER_PLANES)) - 1);
    canvas_close(&canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(clipped_meshes_match_the_reference)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
