// Tells by the numbers whether a row summarizes others.
#pragma once

#include "engine/embedding/table/table.h"

namespace driftmap {

/// In how many of a dozen columns a row has a statistic of some other rows. Each is judged so that one huge value
/// cannot make an ordinary row pass.
struct SummaryEvidence {
    std::size_t columns = 0; ///< in which the row has a value, and the others vary
    std::size_t sums = 0;
    std::size_t roughSums = 0; ///< as when the parts have been rounded
    std::size_t means = 0;
    std::size_t roundedMeans = 0; ///< to as many decimals as the row has
    std::size_t others = 0;       ///< the most that have the same one of minimum, maximum, median, spread and count

    /// `thorough` asks for `others` too, which takes a sort.
    SummaryEvidence(const Table& table, std::size_t row, std::span<const Index> body, bool thorough = false);

    /// Whether the numbers leave no doubt, whatever the row is called.
    bool isPlain() const { return (sums >= 2 && 3 * sums >= 2 * columns) || (means >= 3 && 5 * means >= 4 * columns); }
    /// Whether they bear out a name such as Total or Average. A row of totals often has the means of its rates.
    bool bearsOutName() const {
        return roughSums > 0 ? 2 * (roughSums + roundedMeans) >= columns : isMost(roundedMeans);
    }
    bool isOtherStatistic() const { return isMost(others); }

private:
    bool isMost(std::size_t count) const { return count > 0 && 3 * count >= 2 * columns; }
};

} // namespace driftmap
