// Where a map departs from the data: its tears, its false contacts and its misplaced points.
#pragma once

#include "engine/map/trust/grouping.h"

namespace driftmap {

/// Pairs of points that belong to one error.
struct Bundle {
    std::size_t count = 0;
    std::vector<std::array<Index, 2>> pairs; ///< enough of them to draw

    bool operator==(const Bundle&) const = default;
};

/// The bundles come by falling size.
struct MapErrors {
    std::vector<float> misplaced;
    std::vector<Bundle> tears;         ///< neighbors in the data, across a gap that only the map has
    std::vector<Bundle> falseContacts; ///< neighbors in the map, of groups that are apart in the data

    /// "2 tears and no false contact".
    std::string summary() const;

    bool operator==(const MapErrors&) const = default;
};

MapErrors findMapErrors(const Stages& stages, const Grouping& grouping, const Layout& layout, std::uint64_t seed,
                        const Progress& progress = {});

/// Tells whether the straight way between two points leads across an empty part of a map.
class MapGaps {
public:
    /// The layout must outlive it.
    explicit MapGaps(const Layout& layout, const Progress& progress = {});

    /// Whether it does for most of these pairs.
    bool separate(std::span<const std::array<Index, 2>> pairs) const;

private:
    const Layout& layout_;
    Layout sample_;
    float squaredGap_ = 0;
};

} // namespace driftmap
