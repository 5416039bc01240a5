// Missing and infinite cells.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

struct Gaps {
    std::vector<Index> complete; ///< rows; both lists are empty if nothing is missing
    std::vector<Index> incomplete;
    std::vector<std::size_t> byColumn;

    explicit Gaps(const Matrix& features, const Progress& progress = {});
    std::size_t total() const { return std::accumulate(byColumn.begin(), byColumn.end(), std::size_t{0}); }
    /// A sentence that says how many there are, and where.
    std::string describe(const Naming& naming, std::size_t firstRow = 1) const;
};

/// Gives the cells that hold one of their feature's codes the value NaN.
void markGaps(NumericData& data, std::span<const std::vector<double>> codes, const Progress& progress = {});

/// Fills them with their column's median, says so in a note, and keeps the step.
void fillGaps(PreparedData& data, const Naming& naming, const Progress& progress = {});

} // namespace driftmap
