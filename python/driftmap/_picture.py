"""Colors, and a plain picture of a map for wherever no widget can be shown."""

import colorsys
import struct
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

Colors = NDArray[np.uint32]  # as 0xRRGGBB

# The window's first colors, and its scale for numbers.
CLASS_COLORS = (0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0xD55E00, 0x882255, 0x999933, 0x832DB6, 0xA96B59)
RAMP = (0x440154, 0x443983, 0x31688E, 0x21918C, 0x35B779, 0x90D743, 0xFDE725)
MISSING = 0x9AA0A6
SHIFTS = np.array([16, 8, 0])


def channels_of(colors: Any) -> NDArray[np.float64]:
    return np.asarray((np.asarray(colors, np.int64)[:, None] >> SHIFTS) & 255, np.float64)


def packed(channels: Any) -> Colors:
    colors: Colors = (np.rint(channels).astype(np.int64) << SHIFTS).sum(axis=1).astype(np.uint32)
    return colors


def class_colors(count: int) -> Colors:
    """Beyond the first ten, hues go round by the golden angle."""
    further = [colorsys.hls_to_rgb(number * 0.381966 % 1, 0.34 + 0.14 * (number % 3), 0.6) for number in range(count)]
    return np.concatenate([np.array(CLASS_COLORS, np.uint32), packed(255 * np.reshape(further, (-1, 3)))])[:count]


def ramp_colors(shares: NDArray[np.float64]) -> Colors:
    stops = np.linspace(0, 1, len(RAMP))
    channels = [np.interp(np.nan_to_num(shares), stops, channel) for channel in channels_of(RAMP).T]
    return np.where(np.isnan(shares), np.uint32(MISSING), packed(np.column_stack(channels)))


def png_of(pixels: NDArray[np.uint8]) -> bytes:
    def chunk(kind: bytes, body: bytes) -> bytes:
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))

    height, width = pixels.shape[:2]
    lines = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0)))  # each begins with its filter, which is none
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(lines.tobytes())) + chunk(b"IEND", b"")


def painted(layout: NDArray[np.float32], colors: Colors, size: int = 520) -> bytes:
    """As a PNG. Where points overlap, a pixel has the mean of their colors."""
    radius = float(np.clip(30 * len(layout) ** -0.3, 0.7, 4))
    margin = int(radius) + 8
    low, high = layout.min(axis=0), layout.max(axis=0)
    scale = (size - 2 * margin) / (float((high - low).max()) or 1)
    width, height = ((high - low) * scale).astype(int) + 2 * margin + 1
    x, y = (layout[:, 0] - low[0]) * scale + margin, (high[1] - layout[:, 1]) * scale + margin
    weighed = np.column_stack([channels_of(colors), np.ones(len(layout))])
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
    return painted(layout, np.append(class_colors(numbers.max() + 1), np.uint32(MISSING))[numbers])
