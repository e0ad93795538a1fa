"""tessera.maps, against the formulas of docs/pixels.md and against projection matrices."""
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tessera import maps
from tessera.maps import DepthRange, Outcode, Viewport


def test_outcodes():
    positions = [[[0, 0, 0, 1], [2, 0, 0, 1]], [[0, -2, 2, 1], [0, 0, -0.5, 1]]]
    assert_array_equal(maps.clip_outcode(positions), [[0, Outcode.RIGHT], [Outcode.BOTTOM | Outcode.FAR, 0]])
    assert maps.clip_outcode([0, 0, -0.5, 1], zero_to_one=True) == Outcode.NEAR
    assert int(maps.clip_outcode([np.nan, 0, 0, 1])) & Outcode.NOT_DIVISIBLE


def test_clipping_leaves_its_input_alone():
    line = np.array([[0.0, 0, 0, 1], [2, 0, 0, 1]])
    assert_array_equal(maps.clip_line(line), [[0, 0, 0, 1], [1, 0, 0, 1]])
    assert line[1, 0] == 2 and maps.clip_line(line + [5, 0, 0, 0]).shape == (0, 4)
    polygon = maps.clip_triangle([[0, 0, 0, 1], [2, 0, 0, 1], [0, 1, 0, 1]])
    assert sorted(polygon[:, :2].tolist()) == [[0, 0], [0, 1], [1, 0], [1, 0.5]]


def test_the_viewport_map_takes_any_layout():
    viewport, ndc = Viewport(10, 20, 640, 480), np.linspace(-1, 1, 24, dtype=np.float32).reshape(2, 3, 4).T[::-1]
    for points in (ndc, ndc.astype(np.float64), ndc.astype(">f8"), ndc[:0], ndc[0, 0]):
        window = maps.viewport_map(viewport, points)
        assert_allclose(window, [10, 20] + (points.astype(float) + 1) * [639.999, 479.999] / 2, atol=1e-9)
        assert_allclose(maps.viewport_unmap(viewport, window), points, atol=1e-12)


def test_pixels():
    pixels, lit = maps.viewport_pixel(Viewport(0, 0, 640, 480), [[1, 1], [-1, -1], [1.5, 0]])
    assert pixels.tolist() == [[639, 479], [0, 0], [0, 0]] and lit.tolist() == [True, True, False]
    assert maps.viewport_pixel(Viewport(0, 0, 640, 480, upper_left=True), [1, 1])[0].tolist() == [639, 0]
    assert not maps.viewport_pixel(Viewport(0, 0, 640, 480, like_mesa=True), [1, 1])[1]


def test_depths_and_words():
    assert_array_equal(maps.depth_map([-1, 0, 1], DepthRange(1, 0.5)), [1, 0.75, 0.5])
    assert maps.depth_unmap(0.75) == 0.5 and maps.depth_unmap(0.75, DepthRange(zero_to_one=True)) == 0.75
    assert_array_equal(maps.depth_to_word([0, 0.5, 1]), [0, 0x7FFFFF80, 0xFFFFFF00])
    assert_array_equal(maps.depth_from_word([0, 0xFFFFFF00], 24), [0, 1])


@pytest.mark.parametrize("depth_range", [DepthRange(), DepthRange(0.9, 0.2)])
def test_distance_undoes_each_projection(depth_range):
    near, far, distance = 0.1, 50, np.geomspace(0.1, 50, 20)
    frustum = ((far + near) * distance - 2 * far * near) / (far - near) / distance
    for z_ndc, planes, orthographic in [(frustum, (near, far), False), (-frustum, (far, near), False),
                                        (1 - 2 * near / distance, (near, np.inf), False),
                                        ((2 * distance - far - near) / (far - near), (near, far), True)]:
        depth = maps.depth_map(z_ndc, depth_range)
        assert_allclose(maps.depth_to_distance(depth, *planes, orthographic=orthographic, depth_range=depth_range),
                        distance)


def test_distance_of_integers_and_of_the_sky():
    assert_allclose(maps.depth_to_distance(np.array([0, 0xFFFF], np.uint16), 1, 10), [1, 10])
    assert maps.depth_to_distance(1.0, 1, np.inf) == np.inf


def test_distance_along_rays():
    # At 90 degrees and two rows, a pixel is 1 wide on the near plane.
    assert_allclose(maps.depth_to_distance(np.zeros((2, 3)), 1, 10, fovy_degrees=90),
                    np.sqrt([[2.25, 1.25, 2.25]] * 2))


@pytest.mark.parametrize("call", [
    lambda: maps.clip_outcode([0, 0, 0]),
    lambda: maps.clip_triangle(np.zeros((2, 4))),
    lambda: maps.viewport_map(Viewport(0, 0, 1, 1), 0),
    lambda: maps.depth_to_word(0.5, bits=8),
    lambda: maps.depth_from_word(-1),
    lambda: maps.depth_from_word(0.5),
    lambda: maps.depth_to_distance(0.5, 0, 1),
    lambda: maps.depth_to_distance(0.5, 1, 1),
    lambda: maps.depth_to_distance([0.5], 1, 2, fovy_degrees=60),
])
def test_bad_arguments_are_refused(call):
    with pytest.raises(ValueError):
        call()
