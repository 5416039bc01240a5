#include "engine/map/view/palette.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace driftmap {

namespace {

/// A color in Björn Ottosson's Oklab, where distance is close to perceived difference.
struct Oklab {
    double lightness;
    double redGreen;
    double yellowBlue;

    explicit Oklab(Argb color) {
        const auto linear = [](int channel) { return std::pow(channel / 255.0, 2.2); };
        const double r = linear(channelsOf(color)[0]);
        const double g = linear(channelsOf(color)[1]);
        const double b = linear(channelsOf(color)[2]);
        const double l = std::cbrt(0.4122 * r + 0.5363 * g + 0.0514 * b);
        const double m = std::cbrt(0.2119 * r + 0.6807 * g + 0.1074 * b);
        const double s = std::cbrt(0.0883 * r + 0.2817 * g + 0.6300 * b);
        lightness = 0.2105 * l + 0.7936 * m - 0.0041 * s;
        redGreen = 1.9780 * l - 2.4286 * m + 0.4506 * s;
        yellowBlue = 0.0259 * l + 0.7828 * m - 0.8087 * s;
    }

    /// The red–green axis counts for little, since some people cannot see it.
    double distance(const Oklab& other) const {
        return std::hypot(0.7 * (lightness - other.lightness), 0.45 * (redGreen - other.redGreen),
                          yellowBlue - other.yellowBlue);
    }
};

/// Six of Okabe and Ito's colors, two of Tol's and two of Petroff's, then whichever is farthest from all before it.
std::vector<Argb> spreadColors() {
    constexpr std::size_t total = 200;
    constexpr std::array<Argb, 10> published{0xFF0072B2, 0xFFE69F00, 0xFF009E73, 0xFFCC79A7, 0xFF56B4E9,
                                             0xFFD55E00, 0xFF882255, 0xFF999933, 0xFF832DB6, 0xFFA96B59};
    std::vector<std::pair<Argb, Oklab>> candidates;
    for (int code = 0; code < 16 * 16 * 16; ++code) {
        const Argb color = opaque(code / 256 * 17, code / 16 % 16 * 17, code % 16 * 17);
        const Oklab lab(color);
        const double chroma = std::hypot(lab.redGreen, lab.yellowBlue);
        if (lab.lightness > 0.45 && lab.lightness < 0.8 && chroma > 0.07 &&
            chroma < 0.17) // shows on white and on black
            candidates.emplace_back(color, lab);
    }
    std::vector<double> room(candidates.size(), 1);
    std::vector<Argb> colors;
    while (colors.size() < total) {
        const auto roomiest = static_cast<std::size_t>(std::ranges::max_element(room) - room.begin());
        colors.push_back(colors.size() < published.size() ? published[colors.size()] : candidates[roomiest].first);
        const Oklab taken(colors.back());
        for (std::size_t c = 0; c < candidates.size(); ++c)
            room[c] = std::min(room[c], taken.distance(candidates[c].second));
    }
    return colors;
}

} // namespace

std::vector<Argb> classColors(std::size_t count) {
    static const std::vector<Argb> spread = spreadColors();
    std::vector<Argb> colors(count);
    for (std::size_t c = 0; c < count; ++c)
        colors[c] = spread[c % spread.size()];
    return colors;
}

} // namespace driftmap
