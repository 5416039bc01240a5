"""A plain picture of a map for wherever no widget can be shown."""

import struct
import zlib

import numpy as np
from numpy.typing import NDArray

from . import _engine


def png_of(pixels: NDArray[np.uint8]) -> bytes:
    def chunk(kind: bytes, body: bytes) -> bytes:
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))

    height, width = pixels.shape[:2]
    lines = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0)))  # each begins with its filter, which is none
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(lines.tobytes())) + chunk(b"IEND", b"")


def painted(layout: NDArray[np.float32], colors: NDArray[np.uint32], size: int = 520) -> bytes:
    """As a PNG. Where points overlap, a pixel has the mean of their colors."""
    radius = float(np.clip(30 * len(layout) ** -0.3, 0.7, 4))
    margin = int(radius) + 8
    low, high = layout.min(axis=0), layout.max(axis=0)
    scale = (size - 2 * margin) / (float((high - low).max()) or 1)
    width, height = ((high - low) * scale).astype(int) + 2 * margin + 1
    x, y = (layout[:, 0] - low[0]) * scale + margin, (high[1] - layout[:, 1]) * scale + margin
    weighed = np.column_stack([(colors[:, None] >> np.array([16, 8, 0])) & 255, np.ones(len(layout))])
    sums = np.zeros((4, height * width))
    reach = int(radius + 1)
    for right in range(-reach, reach + 1):
        for down in range(-reach, reach + 1):
            column, row = np.rint(x) + right, np.rint(y) + down
            cover = np.clip(radius + 0.5 - np.hypot(column - x, row - y), 0, 1)
            for total, values in zip(sums, weighed.T, strict=True):
                total += np.bincount((row * width + column).astype(int), cover * values, len(total))
    ink = 1 - np.exp(-1.6 * sums[3])
    pixels = ink * sums[:3] / np.maximum(sums[3], 1e-9) + (1 - ink) * 255
    return png_of(np.rint(pixels.T).astype(np.uint8).reshape(height, width, 3))


def picture_of(layout: NDArray[np.float32], classes: NDArray[np.int32] | None) -> bytes:
    """A class of -1 is gray."""
    numbers = np.zeros(len(layout), np.int32) if classes is None else classes
    cells = [*map(str, range(numbers.max() + 1)), ""]
    of = np.where(numbers < 0, len(cells) - 1, numbers).astype(np.uint32)
    return painted(layout, _engine.viewer_column("", cells, of, np.empty(0), True, False, [])[1].ravel())
