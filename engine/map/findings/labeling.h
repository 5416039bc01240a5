// Classes that were found or named in Driftmap, as opposed to those that came with the data.
#pragma once

#include "engine/map/dataset/dataset.h"
#include "engine/map/trust/trust.h"

#include <cstdint>
#include <memory>
#include <span>

namespace driftmap {

/// It goes by the rows of the input, so it also fits a map of only some of them.
struct Labeling {
    struct Class {
        std::string name;
        std::uint32_t color = 0; ///< opaque ARGB, or 0 for the palette's
        bool operator==(const Class&) const = default;
    };
    static constexpr Index none = ~Index{0};

    std::vector<Class> classes;
    std::vector<Index> of; ///< each row's class

    explicit Labeling(std::size_t rows) : of(rows, none) {}

    std::optional<Index> find(std::string_view name) const;
    /// Empty for a row without a class.
    const std::string& nameOfRow(std::size_t row) const;

    /// The rows join the class of that name, or else a new one. A class that loses its last row is dropped.
    void assign(std::span<const Index> rows, const Class& to);
    /// Taking another class's name merges the two.
    void rename(Index c, const std::string& name);
    void remove(Index c);
    void dropEmptyClasses();

    bool operator==(const Labeling&) const = default;
};

class ValueCache;

/// What a map has gained since its data was read. Either part may be null.
struct Findings {
    static constexpr const char* clustersTitle = "cluster";
    static constexpr const char* labelsTitle = "my_label";

    std::shared_ptr<const Labeling> clusters{}; ///< by falling size
    double resolution = 1;
    std::shared_ptr<const Labeling> labels{};        ///< the user's own
    Trust trust{};                                   ///< by point, and not by row
    bool centralities = false;                       ///< a network's measures are exported
    std::shared_ptr<const Labeling> finerClusters{}; ///< within the clusters. They are not saved
    std::shared_ptr<ValueCache> cache{}; ///< if there is one, values that take time are found once for all who share it

    /// Its number, the user's label if nearly all its rows have one, and its own name unless that label is its alone.
    std::vector<std::string> clusterTitles() const;
};

} // namespace driftmap
