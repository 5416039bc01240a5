// Everything that decides a run's result, apart from the data. table.h describes each field.
#pragma once

#include <optional>

namespace driftmap {

enum class Metric { Euclidean, Cosine, Correlation, Manhattan };
enum class NeighborSearch { Exact, Approximate, Auto };

/// The defaults are the `default` preset. An empty optional means "auto".
struct Settings {
    bool normalize = false;
    NeighborSearch neighborSearch = NeighborSearch::Auto;

    Metric metric = Metric::Euclidean;
    int neighbors = 15;

    std::optional<int> epochs;
    int dimensions = 2;
    unsigned seed = 1;

    bool operator==(const Settings&) const = default;
};

} // namespace driftmap
