// Each group against all other points, in every variable, by Wilcoxon's rank-sum test.
#pragma once

#include "engine/map/findings/variables.h"

#include <array>

namespace driftmap {

/// What cannot be had is NaN.
struct Marker {
    Index variable = 0;
    float effect = 0; ///< Cohen's d
    float auc = 0;    ///< the chance that a point of the group has the higher value, where a tie counts half
    /// Of the means. For genes as in scanpy: of the means of their logarithms, turned back. None for values with signs,
    /// or for genes whose scale is unknown.
    float log2FoldChange = 0;
    float shareIn = 0; ///< of the points that are not zero
    float shareOut = 0;
    float meanIn = 0; ///< of the compared values
    /// Two-sided, with ties, and adjusted within the group by Benjamini and Hochberg's method. None for groups that
    /// were found in the same data, since those were chosen to differ.
    double pAdjusted = 1;

    /// In the order of a table's columns.
    std::array<double, 6> numbers() const { return {effect, auc, log2FoldChange, shareIn, shareOut, pAdjusted}; }
};

struct MarkerTable {
    static constexpr const char* whyNoPValues =
        "These groups were found in the same data, so they differ by design, and get no p-values.";

    std::shared_ptr<const Variables> variables;
    Classes groups;
    std::vector<std::vector<Marker>> byGroup{}; ///< by falling AUC. Points without a group are no group themselves

    /// For each of these groups in turn, its best few that no earlier one has.
    std::vector<Index> topVariables(std::span<const Index> ofGroups, std::size_t each) const;
};

/// Whether groups were found in the data or drawn on its map, here or by an earlier analysis.
bool areFoundGroups(const ValueKey& key);

/// Of the genes if there are any, and else of all variables but the column that the groups are `from`.
MarkerTable findMarkers(std::shared_ptr<const Variables> variables, Classes groups, const ValueKey& from,
                        const Progress& progress = {});

} // namespace driftmap
