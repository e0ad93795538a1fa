"""Pictures as programs write them, and how two of them differ."""

import struct
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Callable

PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
PNG_CHANNELS = {0: 1, 2: 3, 4: 2, 6: 4}  # by colour type


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    rgb: bytes  # the top row first

    def row(self, y: int) -> bytes:
        return self.rgb[3 * self.width * y:3 * self.width * (y + 1)]

    @property
    def is_blank(self) -> bool:
        return self.rgb == self.rgb[:3] * (self.width * self.height)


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


def paeth(left: int, above: int, corner: int) -> int:
    to_left, to_above, to_corner = abs(above - corner), abs(left - corner), abs(left + above - 2 * corner)
    return left if to_left <= to_above and to_left <= to_corner else above if to_above <= to_corner else corner


# What each of PNG's filters predicts a byte from.
PREDICTORS: dict[int, Callable[[int, int, int], int]] = {
    0: lambda left, above, corner: 0,
    1: lambda left, above, corner: left,
    2: lambda left, above, corner: above,
    3: lambda left, above, corner: (left + above) // 2,
    4: paeth,
}


def unfilter(rows: bytes, stride: int, channels: int) -> bytearray:
    samples = bytearray()
    # Each row gets a pixel of zeros on its left, and the first a row of zeros above it.
    above = bytearray(channels + stride)
    for start in range(0, len(rows), stride + 1):
        predict = PREDICTORS[rows[start]]
        row = bytearray(channels) + rows[start + 1:start + 1 + stride]
        for x in range(channels, len(row)):
            row[x] = (row[x] + predict(row[x - channels], above[x], above[x - channels])) & 255
        samples += row[channels:]
        above = row
    return samples


def read_png(path: Path) -> Picture:
    """Drops alpha. Raises ValueError unless the file is whole, has 8-bit channels and is not interlaced."""
    data = path.read_bytes()
    chunks: dict[bytes, bytes] = {}
    try:
        start = len(PNG_SIGNATURE)
        while b"IEND" not in chunks:
            size, kind = struct.unpack_from(">I4s", data, start)
            chunks[kind] = chunks.get(kind, b"") + data[start + 8:start + 8 + size]
            start += size + 12
        width, height, bits, colour_type, _, _, interlaced = struct.unpack(">IIBBBBB", chunks[b"IHDR"])
        if bits != 8 or interlaced or colour_type not in PNG_CHANNELS:
            raise ValueError(f"{path.name} is not a plain 8-bit PNG")
        channels = PNG_CHANNELS[colour_type]
        samples = unfilter(zlib.decompress(chunks[b"IDAT"]), width * channels, channels)
    except (struct.error, zlib.error, KeyError) as error:
        raise ValueError(f"{path.name} is damaged") from error
    rgb = bytearray(3 * width * height)
    for channel in range(3):
        rgb[channel::3] = samples[channel if channels >= 3 else 0::channels]
    return Picture(width, height, bytes(rgb))


def difference(one: Picture, other: Picture, tolerance: int) -> tuple[float, Picture]:
    """The share of pixels with a channel that is off by more than the tolerance, and a map on which they are red."""
    if (one.width, one.height) != (other.width, other.height):
        return 1.0, one
    errors = [abs(a - b) for a, b in zip(one.rgb, other.rgb)]
    worst = [max(pixel) for pixel in zip(errors[0::3], errors[1::3], errors[2::3])]
    marks = b"".join(b"\xff\0\0" if error > tolerance else bytes([8 * error]) * 3 for error in worst)
    return sum(error > tolerance for error in worst) / len(worst), Picture(one.width, one.height, marks)


def write_png(path: Path, pictures: list[Picture]) -> None:
    """Saves the pictures side by side."""
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    width, height = sum(picture.width for picture in pictures), min(picture.height for picture in pictures)
    rows = b"".join(b"\0" + b"".join(picture.row(y) for picture in pictures) for y in range(height))
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    path.write_bytes(PNG_SIGNATURE + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b""))
