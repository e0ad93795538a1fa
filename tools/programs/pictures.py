"""Frames as apitrace writes them, and how two of them differ."""

import struct
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import IO

# A pixel differs when some channel is off by more than a tenth of full scale.
TOLERANCE = 25


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    rgb: bytes  # the top row first

    def row(self, y: int) -> bytes:
        return self.rgb[3 * self.width * y:3 * self.width * (y + 1)]


def read_pnm(stream: IO[bytes]) -> Picture | None:
    """The next picture of a stream, or None at its end. Lines between pictures are messages."""
    while (line := stream.readline()) != b"P6\n":
        if not line:
            return None
    words: list[bytes] = []
    while len(words) < 3 and (line := stream.readline()):
        words += line.partition(b"#")[0].split()
    if len(words) < 3:
        return None
    width, height = int(words[0]), int(words[1])
    rgb = stream.read(3 * width * height)
    return Picture(width, height, rgb) if len(rgb) == 3 * width * height else None


def difference(one: Picture, other: Picture) -> tuple[float, Picture]:
    """The share of pixels that differ, and a map on which they are red."""
    if (one.width, one.height) != (other.width, other.height):
        return 1.0, one
    errors = [abs(a - b) for a, b in zip(one.rgb, other.rgb)]
    worst = [max(pixel) for pixel in zip(errors[0::3], errors[1::3], errors[2::3])]
    marks = b"".join(b"\xff\0\0" if error > TOLERANCE else bytes([8 * error]) * 3 for error in worst)
    return sum(error > TOLERANCE for error in worst) / len(worst), Picture(one.width, one.height, marks)


def write_png(path: Path, pictures: list[Picture]) -> None:
    """Saves the pictures side by side."""
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    width, height = sum(picture.width for picture in pictures), min(picture.height for picture in pictures)
    rows = b"".join(b"\0" + b"".join(picture.row(y) for picture in pictures) for y in range(height))
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows)) +
                     chunk(b"IEND", b""))
