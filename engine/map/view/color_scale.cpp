#include "engine/map/view/color_scale.h"

#include "engine/map/cells/dates.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace driftmap {

Argb rampColor(Ramp ramp, double share) {
    if (ramp <= Ramp::Gray)
        return (std::array<Argb, 4>{0x2F7FD0, 0xE8603F, 0x8F63D2, 0x8C8C8C}[std::size_t(ramp)]) | Argb(215 * share)
                                                                                                      << 24;
    // ColorBrewer's red and blue, the same around a dark middle, matplotlib's viridis, one that darkens from light
    // gray, and one that brightens from dark gray.
    static constexpr std::array<std::array<Argb, 7>, 5> stops{{
        {0x2166AC, 0x67A9CF, 0xD1E5F0, 0xF7F7F7, 0xFDDBC7, 0xEF8A62, 0xB2182B},
        {0x6DB3F2, 0x3578B8, 0x27435F, 0x24272D, 0x5E3229, 0xB8502F, 0xF58F62},
        {0x440154, 0x443983, 0x31688E, 0x21918C, 0x35B779, 0x90D743, 0xFDE725},
        {0xD9DBDF, 0xF3C9A0, 0xF79C6A, 0xEE6652, 0xD03A5E, 0x9E1F74, 0x67148A},
        {0x34373E, 0x5A3570, 0x942F7E, 0xCC4468, 0xF0704F, 0xFAA85C, 0xFCE3A4},
    }};
    const auto& colors = stops[std::size_t(ramp) - std::size_t(Ramp::Balance)];
    const auto below = std::min<std::size_t>(5, static_cast<std::size_t>(6 * share));
    const double rest = 6 * share - double(below);
    const auto between = [&](std::size_t channel) {
        const int from = channelsOf(colors[below])[channel];
        return int(from + rest * (channelsOf(colors[below + 1])[channel] - from));
    };
    return opaque(between(0), between(1), between(2));
}

std::string shortNumber(double value) {
    std::string text =
        std::abs(value) >= 100 && std::abs(value) < 1e6 ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
    if (const std::size_t at = text.find("e-0"); at != std::string::npos)
        text.erase(at + 2, 1);
    if (const std::size_t at = text.find("e+0"); at != std::string::npos)
        text.erase(at + 1, 2);
    return text;
}

double ColorScale::share(double value) const {
    const auto warp = [this](double v) { return linearBelow > 0 ? std::asinh(v / linearBelow) : v; };
    const double result = (warp(value) - warp(low)) / (warp(high) - warp(low));
    return std::isnan(result) ? 0.5 : std::clamp(result, 0.0, 1.0);
}

Argb ColorScale::color(double value) const {
    return isFarAbove(value) ? farAboveColor : rampColor(ramp, share(value));
}

std::string ColorScale::text(double value) const {
    if (!ofTimes)
        return shortNumber(sizesOnly ? std::abs(value) : value);
    const double days = std::abs(high - low);
    return dateText(value).substr(0, days > 3650 ? 4 : days > 365 ? 7 : days > 3 ? 10 : 16);
}

std::string ColorScale::lowText() const {
    return (least ? low < high ? "≤ " : "≥ " : "") + text(low);
}

std::string ColorScale::highText() const {
    return (greatest ? low < high ? "≥ " : "≤ " : "") + text(high);
}

} // namespace driftmap
