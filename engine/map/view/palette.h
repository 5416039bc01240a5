// Colors for classes.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace driftmap {

/// Opacity, red, green and blue, a byte each from the top, as in Qt's QRgb.
using Argb = std::uint32_t;

constexpr Argb opaque(int red, int green, int blue) {
    return 0xFF000000 | Argb(red << 16 | green << 8 | blue);
}

/// Red, green and blue.
constexpr std::array<int, 3> channelsOf(Argb color) {
    return {int(color >> 16 & 0xFF), int(color >> 8 & 0xFF), int(color & 0xFF)};
}

/// As distinct as possible, also to people who confuse red and green. A longer list starts with the shorter one.
std::vector<Argb> classColors(std::size_t count);

} // namespace driftmap
