// The size and type of an exported picture, and which of a figure's parts it has.
#pragma once

#include <optional>
#include <string>

namespace driftmap {

struct ImageSize {
    enum Unit { Millimeters, Inches, Pixels };
    static constexpr double mostPixels = 10'000;

    double width = 180;
    double height = 0; ///< or 0 for whatever fits the picture
    Unit unit = Millimeters;

    /// "180x120mm", "7x5in", "180mm", or "1800x1350" in pixels. Throws UsageError.
    static ImageSize parse(const std::string& text);
    std::string text() const;
    /// For both sides.
    static std::pair<double, double> rangeOf(Unit unit);
    bool operator==(const ImageSize&) const = default;
};

struct FigureStyle {
    enum Background { White, Transparent, AsOnScreen };

    static constexpr int fewestDots = 72;
    static constexpr int mostDots = 2400;
    static constexpr double fewestPoints = 3;
    static constexpr double mostPoints = 48;

    ImageSize size{};
    int dotsPerInch = 600; ///< of a size that is not in pixels. It is lowered to keep within `mostPixels`
    std::string font{};    ///< empty for Arial or its like
    double points = 7;     ///< of the usual type. The smallest is ten elevenths of it
    Background background = White;
    std::string title{};
    bool legend = true;
    std::optional<std::string> legendTitle{}; ///< in place of the colors' own
    std::string letters = "a";                ///< the first panel's, or one for each with spaces between them
    std::optional<std::string> scores{};      ///< the names of those under a comparison's titles, in place of all

    bool operator==(const FigureStyle&) const = default;
};

} // namespace driftmap
