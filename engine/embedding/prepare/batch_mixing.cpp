#include "engine/embedding/prepare/batch_mixing.h"

#include "engine/base/core/select.h"
#include "engine/base/kernels/dense.h"
#include "engine/embedding/prepare/encoded_column.h"
#include "engine/embedding/settings/batch_columns.h"

#include <fmt/format.h>
#include <unordered_map>

namespace driftmap {
namespace {

/// Neighbors follow a column if they differ in it less than this often, compared with random pairs.
constexpr double mostMixingOfBatchEffect = 0.55;

std::vector<std::string> categoriesOfColumn(const Source& source, std::size_t column) {
    const Table& table = *source.table;
    if (table.columns.empty() || table.columns[column].role == Role::Feature)
        return featureAsCategories(table, source.rows, table.columns.empty() ? column : table.featureNumbers()[column]);
    std::vector<std::string> cells(source.rows.size());
    std::ranges::transform(source.rows, cells.begin(),
                           [&](Index row) { return table.columns[column].category(table.columns[column].cells[row]); });
    return cells;
}

double errorsSaved(const PointCategories& known, const PointCategories& guessed) {
    std::map<std::pair<Index, Index>, std::size_t> together;
    std::vector<std::size_t> commonest(known.names.size());
    for (std::size_t i = 0; i < known.of.size(); ++i)
        commonest[known.of[i]] = std::max(commonest[known.of[i]], ++together[{known.of[i], guessed.of[i]}]);
    const std::size_t rightAnyway = std::ranges::max(guessed.counts);
    return double(std::reduce(commonest.begin(), commonest.end()) - rightAnyway) /
           double(known.of.size() - rightAnyway);
}

} // namespace

PointCategories::PointCategories(const std::vector<std::string>& cells) {
    std::unordered_map<std::string_view, Index> numbers;
    for (const std::string& cell : cells) {
        const auto [entry, isNew] = numbers.try_emplace(cell, Index(names.size()));
        if (isNew) {
            names.push_back(cell);
            counts.push_back(0);
        }
        ++counts[of.emplace_back(entry->second)];
    }
}

PointCategories::PointCategories(const Source& source, std::size_t column)
    : PointCategories(categoriesOfColumn(source, column)) {}

double PointCategories::diversity() const {
    double alike = 0;
    for (const std::size_t count : counts)
        alike += std::pow(double(count) / double(of.size()), 2);
    return 1 - alike;
}

std::vector<std::string> featureAsCategories(const NumericData& data, std::span<const Index> rows,
                                             std::size_t feature) {
    std::vector<std::string> cells(rows.size());
    std::ranges::transform(rows, cells.begin(), [&](Index row) {
        const double value = data.feature(row, feature);
        constexpr double longCodes = 1e6; // such as dates, whose last digits count
        return !std::isfinite(value)         ? std::string()
               : std::abs(value) < longCodes ? fmt::format("{:.6g}", value)
                                             : fmt::format("{:.0f}", value);
    });
    return cells;
}

PointPairs sampleNeighborPairs(const Matrix& rows, const Progress& progress) {
    std::vector<Index> sample = Random(0).permutation(rows.rows());
    sample.resize(std::min<std::size_t>(sample.size(), 10'000));
    const Panels panels(rows.selectRows(sample));
    const std::size_t queries = std::min<std::size_t>(sample.size(), 1000);
    const std::size_t each = std::clamp<std::size_t>(sample.size() / 10, 1, 30);
    PointPairs pairs(queries * each);
    const auto search = [&](std::size_t q, std::size_t) {
        std::vector<float> squares(panels.padded());
        sumAgainstPanels(RowSum::SquaredDifference, rows.row(sample[q]), 1, panels, squares.data());
        squares[q] = INFINITY;
        std::vector<std::uint64_t> keys(sample.size());
        for (Index other = 0; other < keys.size(); ++other)
            keys[other] = keyOf(squares[other], other);
        selectSmallest(keys, each);
        for (std::size_t rank = 0; rank < each; ++rank)
            pairs[q * each + rank] = {sample[q], sample[Index(keys[rank])]};
    };
    parallelFor(queries, 1, search, progress.quiet());
    return pairs;
}

double shareThatDiffer(const PointCategories& categories, const PointPairs& pairs) {
    const auto differ = [&](const auto& pair) { return categories.of[pair.first] != categories.of[pair.second]; };
    return double(std::ranges::count_if(pairs, differ)) / double(pairs.size());
}

double confounding(const PointCategories& first, const PointCategories& second) {
    return std::max(errorsSaved(first, second), errorsSaved(second, first));
}

std::optional<Message> offerBatch(const Source& source, const PointPairs& neighbors,
                                  const std::vector<std::string>& removed) {
    std::optional<Message> offer;
    double leastMixing = mostMixingOfBatchEffect;
    for (const std::size_t column : source.likelyBatches) {
        const std::string& name = source.table->columns[column].name;
        const PointCategories batches(source, column);
        if (!batches.repeat() || std::ranges::count(removed, name) > 0)
            continue;
        const double mixed = shareThatDiffer(batches, neighbors);
        if (!(mixed < leastMixing * batches.diversity()))
            continue;
        leastMixing = mixed / batches.diversity();
        std::vector<std::string> all = removed;
        all.push_back(name);
        offer = {fmt::format("The clusters follow {0}: {1:.0f}% of a row's neighbors are of another {0}, where chance "
                             "would give {2:.0f}%.",
                             name, 100 * mixed, 100 * batches.diversity()),
                 {{"batch", batchText(all), "removes its effect, if that is not what you study"}}};
    }
    return offer;
}

} // namespace driftmap
