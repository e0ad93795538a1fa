/* Rule 10 of docs/pixels.md. The expected pixels are llvmpipe's. */
#include <stdlib.h>

#include "contract/canvas.h"

static void rule_10_a_line_at_k_lights_the_pixel_before(void **state)
{
    (void)state;
    struct canvas canvas = canvas_open(16, 16);
    use_pixel_coordinates(16, 16);
    draw_line(2, 5, 12, 5);
    assert_drawn_once(&canvas, 2, 4, 10, 1);
    draw_line(7, 3, 7, 9);
    assert_drawn_once(&canvas, 6, 3, 1, 6);
    draw_point(7, 3);
    assert_drawn_once(&canvas, 7, 3, 1, 1);
    canvas_close(&canvas);
}

/* This edge lies 0.0024 right of a pixel's centre. It rounds away from it, and with epsilon it would round
 * onto it. */
static void rule_10_there_is_no_epsilon(void **state)
{
    (void)state;
    struct canvas canvas = canvas_open(512, 4);
    use_pixel_coordinates(512, 4);
    glRectf(500.5024f, 0, 512, 4);
    assert_drawn_once(&canvas, 501, 0, 11, 4);
    canvas_close(&canvas);
}

int main(void)
{
    setenv("TESSERA_PIXEL_MAP", "mesa", 1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rule_10_a_line_at_k_lights_the_pixel_before),
        cmocka_unit_test(rule_10_there_is_no_epsilon),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
