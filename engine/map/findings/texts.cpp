#include "engine/map/findings/texts.h"

#include "engine/embedding/table/column_groups.h"

#include <cmath>

namespace driftmap {

bool isMapped(const PreparedData& prepared, std::size_t column) {
    return !prepared.weights.empty() && prepared.weights[column] > 0;
}

bool holdsEmbedding(const PreparedData& prepared) {
    constexpr double leastShareOfFeatures = 0.9;
    constexpr std::size_t fewestPositiveAxes = 100;
    const Table& table = *prepared.source.table;
    if (table.kind() != DataKind::Table || table.sparse || table.genes || table.bits || table.cofactor > 0 ||
        table.pointNoun == "cell" || prepared.imageSide > 0)
        return false;
    const std::vector<Index> features = table.featureNumbers();
    return std::ranges::any_of(columnGroups(table), [&](const ColumnGroup& group) {
        const std::vector<Index>& axes = group.columns;
        const auto mapped = std::ranges::count_if(axes, [&](Index j) { return isMapped(prepared, j); });
        if (axes.size() < 2 || double(mapped) < leastShareOfFeatures * double(prepared.featureCount()))
            return false;
        bool signs = false;
        bool fractions = false;
        for (const std::size_t at : spreadRows(prepared.points(), 20)) {
            for (const Index j : axes) {
                const double value = table.feature(prepared.source.rows[at], features[j]);
                signs |= value < 0;
                fractions |= value > std::floor(value);
            }
        }
        return !table.columns[axes[0]].vector.empty() || (signs && fractions) ||
               ((signs || fractions) && axes.size() >= fewestPositiveAxes);
    });
}

const Column* subjectText(const Dataset& data, const PreparedData& prepared) {
    if (const Column* mapped = data.wordiestText([&](std::size_t j) { return isMapped(prepared, j); }))
        return mapped;
    return data.textColumn() && holdsEmbedding(prepared) ? data.textColumn() : nullptr;
}

} // namespace driftmap
