// The user's own names, colors and order for the classes of a column, and the ends of its scale.
#pragma once

#include "engine/map/findings/value_key.h"

#include "engine/map/view/palette.h"
#include <map>
#include <optional>
#include <vector>

namespace driftmap {

struct ColorStyle {
    struct Class {
        std::string name{}; ///< these two are empty or 0 for the usual one
        Argb color = 0;
        std::optional<std::array<double, 2>> nameOffset{}; ///< from the middle of the class, in radii of the map

        bool operator==(const Class&) const = default;
    };

    std::map<std::string, Class> classes{}; ///< by their names in the data
    std::vector<std::string> order{};       ///< those that it lacks follow
    std::optional<double> low{};
    std::optional<double> high{};

    bool operator==(const ColorStyle&) const = default;
};

using ColorStyles = std::map<ValueKey, ColorStyle>;

} // namespace driftmap
