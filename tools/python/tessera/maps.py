"""The maps of tessera.h over NumPy arrays. They run the driver's own code, and need no context.

Coordinates lie along the last axis, and any axes may come before it. Pixels count from the bottom left.
"""
from __future__ import annotations

import ctypes
import enum
import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import LIBRARIES, driver, load

__all__ = ["DepthRange", "Outcode", "Viewport", "clip_line", "clip_outcode", "clip_triangle", "depth_from_word",
           "depth_map", "depth_to_distance", "depth_to_word", "depth_unmap", "viewport_map", "viewport_pixel",
           "viewport_unmap"]

_MAX_CLIPPED_VERTICES = 32

_driver = driver()
_loops = load(LIBRARIES / "libtessera_arrays.so")


class Outcode(enum.IntFlag):
    LEFT = 1
    RIGHT = 2
    BOTTOM = 4
    TOP = 8
    NEAR = 16
    FAR = 32
    NOT_DIVISIBLE = 64  # w <= 0, or a coordinate is not finite


class Viewport(NamedTuple):
    """As given to glViewport."""
    x: int
    y: int
    width: int
    height: int
    upper_left: bool = False  # as after glClipControl(GL_UPPER_LEFT, ...)
    like_mesa: bool = False  # as under TESSERA_PIXEL_MAP=mesa


class DepthRange(NamedTuple):
    """As given to glDepthRange. These are not the camera's planes."""
    near_value: float = 0.0
    far_value: float = 1.0
    zero_to_one: bool = False  # as after glClipControl(..., GL_ZERO_TO_ONE)


class _CViewport(ctypes.Structure):
    _fields_ = list(zip(Viewport._fields, [ctypes.c_int] * 4 + [ctypes.c_bool] * 2))


class _CDepthRange(ctypes.Structure):
    _fields_ = list(zip(DepthRange._fields, [ctypes.c_double] * 2 + [ctypes.c_bool]))


def _address(array: NDArray[Any]) -> ctypes.c_void_p:
    return ctypes.c_void_p(array.ctypes.data)


def _doubles(values: ArrayLike, size: int | None = None) -> NDArray[np.float64]:
    array = np.asarray(values, np.float64)
    if size and array.shape[-1:] != (size,):
        raise ValueError(f"the last axis must have {size} coordinates, but the shape is {array.shape}")
    return array


def _each(name: str, setting: object, values: NDArray[Any], shape: tuple[int, ...], dtype: Any,
          size: int | None = None) -> NDArray[Any]:
    """Runs a loop of arrays.c, which gives one number, or `size` of them, for each place in `shape`."""
    values = np.require(values, requirements="CA")
    results: NDArray[Any] = np.empty((*shape, size) if size else shape, dtype)
    getattr(_loops, f"tessera_each_{name}")(setting, _address(values), _address(results),
                                            ctypes.c_size_t(math.prod(shape)))
    return results


def clip_outcode(positions: ArrayLike, *, zero_to_one: bool = False) -> NDArray[np.uint8]:
    """The Outcode bits of each (x, y, z, w), which are 0 for one that is inside."""
    array = _doubles(positions, 4)
    return _each("clip_outcode", bool(zero_to_one), array, array.shape[:-1], np.uint8)


def _corners(positions: ArrayLike, count: int) -> NDArray[np.float64]:
    array = np.array(positions, np.float64, order="C")
    if array.shape != (count, 4):
        raise ValueError(f"the shape must be ({count}, 4), not {array.shape}")
    return array


def clip_triangle(triangle: ArrayLike, *, zero_to_one: bool = False) -> NDArray[np.float64]:
    """The corners of the convex polygon that is left of one triangle. There are none if nothing is left."""
    corners, polygon = _corners(triangle, 3), np.empty((_MAX_CLIPPED_VERTICES, 4))
    count = _driver.tessera_clip_triangle(_address(corners), ctypes.c_bool(zero_to_one), _address(polygon))
    return polygon[:count]


def clip_line(ends: ArrayLike, *, zero_to_one: bool = False) -> NDArray[np.float64]:
    """The ends of what is left of one line. There are none if nothing is left."""
    corners = _corners(ends, 2)
    clip = ctypes.CFUNCTYPE(ctypes.c_bool, ctypes.c_void_p, ctypes.c_bool)(("tessera_clip_line", _driver))
    return corners if clip(_address(corners), zero_to_one) else corners[:0]


def _each_point(name: str, viewport: Viewport, points: ArrayLike, dtype: Any, size: int) -> NDArray[Any]:
    array = _doubles(points, 2)
    return _each(name, ctypes.byref(_CViewport(*Viewport(*viewport))), array, array.shape[:-1], dtype, size)


def viewport_map(viewport: Viewport, ndc: ArrayLike) -> NDArray[np.float64]:
    """From normalised (x, y) to the window, where pixel (i, j) is the square [i, i + 1) by [j, j + 1)."""
    return _each_point("viewport_map", viewport, ndc, np.float64, 2)


def viewport_unmap(viewport: Viewport, window: ArrayLike) -> NDArray[np.float64]:
    return _each_point("viewport_unmap", viewport, window, np.float64, 2)


def viewport_pixel(viewport: Viewport, ndc: ArrayLike) -> tuple[NDArray[np.intc], NDArray[np.bool_]]:
    """The pixel that a point of size 1 lights, and whether it lights one. Where it does not, the pixel is (0, 0)."""
    answers = _each_point("viewport_pixel", viewport, ndc, np.intc, 3)
    return answers[..., :2], answers[..., 2] != 0


def _each_depth(name: str, depth_range: DepthRange, values: ArrayLike) -> NDArray[np.float64]:
    array = _doubles(values)
    return _each(name, ctypes.byref(_CDepthRange(*DepthRange(*depth_range))), array, array.shape, np.float64)


def depth_map(z_ndc: ArrayLike, depth_range: DepthRange = DepthRange()) -> NDArray[np.float64]:
    """From normalised z to a depth in [0, 1]."""
    return _each_depth("depth_map", depth_range, z_ndc)


def depth_unmap(depth: ArrayLike, depth_range: DepthRange = DepthRange()) -> NDArray[np.float64]:
    """From a depth to normalised z. An empty range gives NaN."""
    return _each_depth("depth_unmap", depth_range, depth)


def _checked_bits(bits: int) -> int:
    if bits not in (16, 24, 32):
        raise ValueError(f"a depth buffer has 16, 24 or 32 bits, not {bits}")
    return int(bits)


def depth_to_word(depth: ArrayLike, bits: int = 32) -> NDArray[np.uint32]:
    """The 0.32 word that a buffer of so many bits holds for a depth."""
    array = _doubles(depth)
    return _each("depth_to_word", _checked_bits(bits), array, array.shape, np.uint32)


def depth_from_word(words: ArrayLike, bits: int = 32) -> NDArray[np.float64]:
    array = np.asarray(words)
    if array.size and (array.dtype.kind not in "iu" or array.min() < 0 or int(array.max()) >> 32):
        raise ValueError("depth words are integers from 0 to 2**32 - 1")
    return _each("depth_from_word", _checked_bits(bits), array.astype(np.uint32, copy=False), array.shape, np.float64)


def depth_to_distance(depth: ArrayLike, near: float, far: float, *, orthographic: bool = False,
                      fovy_degrees: float | None = None, depth_range: DepthRange = DepthRange()) -> NDArray[np.float64]:
    """From a depth buffer to the distance in front of a camera whose planes are at `near` and `far`.

    `depth` holds floats, or the unsigned integers that glReadPixels gives. `far` may be infinite. For a projection with
    reversed z, swap `near` and `far`.

    The distance is along the camera's axis. Given the vertical field of view, it is along each pixel's ray instead, as
    a range finder measures it. The last two axes of `depth` are then the whole viewport's rows and columns of square
    pixels, with the camera's axis in the middle.
    """
    if orthographic and fovy_degrees is not None:
        raise ValueError("an orthographic camera has no field of view")
    if not (math.isfinite(near - far) if orthographic else near > 0 and far > 0) or near == far:
        raise ValueError(f"no such camera has its planes at {near} and {far}")
    array = np.asarray(depth)
    if array.dtype.kind == "u":
        array = array / np.iinfo(array.dtype).max
    elif array.dtype.kind != "f":
        raise TypeError(f"a depth buffer holds floats or unsigned integers, not {array.dtype}")

    # Whatever the clip volume, this goes from 0 at the near plane to 1 at the far one.
    way = depth_unmap(array, DepthRange(*depth_range)._replace(zero_to_one=True))
    with np.errstate(divide="ignore"):
        distance = near + way * (far - near) if orthographic else 1 / ((1 - way) / near + way / far)
    if fovy_degrees is not None:
        distance = distance * _ray_lengths(array.shape, fovy_degrees)
    return np.asarray(distance)


def _ray_lengths(shape: tuple[int, ...], fovy_degrees: float) -> Any:
    """Of the rays through the pixels' centres, up to the plane at distance 1."""
    if len(shape) < 2 or 0 in shape[-2:] or not 0 < fovy_degrees < 180:
        raise ValueError("rays need a depth buffer with rows and columns, and a field of view below 180 degrees")
    height, width = shape[-2:]
    pixel_size = 2 * math.tan(math.radians(fovy_degrees) / 2) / height
    y, x = ((np.arange(count) + 0.5 - count / 2) * pixel_size for count in (height, width))
    return np.sqrt(1 + x ** 2 + y[:, None] ** 2)
