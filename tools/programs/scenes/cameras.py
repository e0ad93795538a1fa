"""Turns what a simulator's cameras give into pictures."""

from typing import Any

import numpy as np
from PIL import Image

PALETTE = [(0, 0, 0), (230, 25, 75), (60, 180, 75), (255, 225, 25), (0, 130, 200), (245, 130, 48), (145, 30, 180),
           (70, 240, 240), (240, 50, 230), (250, 190, 212), (0, 128, 128), (170, 110, 40)]


def save_colour(pixels: Any, name: str = "colour.png") -> None:
    Image.fromarray(np.ascontiguousarray(pixels[..., :3], np.uint8)).save(name)


def save_depth(depth: Any, near: float, far: float) -> None:
    """The range is fixed, so that an error of scale shows."""
    Image.fromarray(np.interp(depth, (near, far), (255, 0)).astype(np.uint8)).save("depth.png")


def save_segments(numbers: Any) -> None:
    """The background is number -1."""
    Image.fromarray(np.array(PALETTE, np.uint8)[(numbers + 1) % len(PALETTE)]).save("segments.png")
