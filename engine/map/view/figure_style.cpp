#include "engine/map/view/figure_style.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"

#include <array>
#include <fmt/format.h>

namespace driftmap {
namespace {

constexpr std::array<std::string_view, 3> sizeUnitNames{"mm", "in", "px"};

} // namespace

ImageSize ImageSize::parse(const std::string& text) {
    ImageSize size{0, 0, Pixels};
    const auto sideIn = [&size](std::string_view side) {
        for (std::size_t named = 0; named < sizeUnitNames.size(); ++named) {
            if (side.ends_with(sizeUnitNames[named])) {
                side.remove_suffix(2);
                size.unit = Unit(named);
            }
        }
        return parseDouble(trimmed(side)).value_or(-1);
    };
    std::string sides = lowered(text);
    if (const std::size_t times = sides.find("×"); times != std::string::npos)
        sides.replace(times, std::string_view("×").size(), "x");
    const std::size_t cross = sides.find_last_of('x', sides.size() - 2); // so not that of a last "px"
    size.width = sideIn(std::string_view(sides).substr(0, cross));
    size.height = cross == std::string::npos ? 0 : sideIn(std::string_view(sides).substr(cross + 1));
    const auto fits = [range = rangeOf(size.unit)](double side) { return side >= range.first && side <= range.second; };
    if (!fits(size.width) || !(cross == std::string::npos || fits(size.height)))
        throw UsageError(fmt::format(
            "A picture's size is written as 180x120mm, 7x5in, 180mm or 1800x1350, with sides of 20 to 1000 mm, "
            "1 to 40 in or 100 to 10000 pixels. It cannot be {}.",
            excerpt(text)));
    return size;
}

std::string ImageSize::text() const {
    return fmt::format("{:g}{}{}", width, height > 0 ? fmt::format("x{:g}", height) : "", sizeUnitNames[unit]);
}

std::pair<double, double> ImageSize::rangeOf(Unit unit) {
    return std::array<std::pair<double, double>, 3>{{{20, 1000}, {1, 40}, {100, mostPixels}}}[unit];
}

} // namespace driftmap
