// How coarse a table's columns are. Ties leave gaps between counts or categories that say nothing about groups.
#pragma once

#include "engine/embedding/run/stages.h"

namespace driftmap {

class ValueSteps {
public:
    explicit ValueSteps(const Stages& stages);

    /// Whether some column has ties in many rows.
    bool any() const { return std::ranges::max(steps_) > 0; }
    /// The most that one step in one of the table's columns moves a row along a line, which has a factor for each of
    /// the space's columns.
    double along(std::span<const float> line) const;

private:
    /// Columns that stand for one column of categories, any two of which are `distance` apart.
    struct Block {
        std::size_t first;
        std::size_t width;
        float distance;
    };

    bool areExclusive(std::size_t one, std::size_t other) const;

    Matrix sample_;
    std::vector<float> steps_; // from a usual value of each column to the next
    std::vector<Block> blocks_;
};

} // namespace driftmap
