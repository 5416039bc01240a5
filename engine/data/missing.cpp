#include "engine/data/missing.h"

#include "engine/core/statistics.h"
#include "engine/data/columns.h"
#include "engine/data/subset.h"

#include <fmt/core.h>

namespace driftmap {

namespace {

bool hasGap(const float* begin, const float* end) {
    int gaps = 0; // not std::any_of, so that it is vectorized
    for (const float value : std::span(begin, end))
        gaps |= static_cast<int>(!(std::abs(value) <= std::numeric_limits<float>::max()));
    return gaps != 0;
}

void fillWithMedians(Matrix& features, std::span<const Index> incomplete, std::span<const std::size_t> gaps,
                     const Progress& progress) {
    const std::vector<std::size_t> sampled = spreadRows(features.rows(), 5000);
    const auto fill = [&](std::size_t j, std::size_t) {
        if (gaps[j] == 0)
            return;
        std::vector<float> present;
        for (const std::size_t i :
             2 * gaps[j] < features.rows() ? sampled : spreadRows(features.rows(), features.rows()))
            if (std::isfinite(features(i, j)))
                present.push_back(features(i, j));
        const float median = quantile(present, 0.5);
        for (const Index i : incomplete)
            if (!std::isfinite(features(i, j)))
                features(i, j) = median;
    };
    parallelFor(gaps.size(), 1, fill, progress);
}

} // namespace

void resolveMissing(Dataset& data, const Progress& progress) {
    Matrix& features = data.table.features;
    const auto look = [&](std::size_t begin, std::size_t end) {
        return double(hasGap(features.row(begin), features.row(end)));
    };
    if (parallelSum(features.rows(), 1024, look, progress) == 0)
        return;
    std::vector<Index> complete;
    std::vector<Index> incomplete;
    std::vector<std::size_t> gaps(features.columns());
    for (Index i = 0; i < features.rows(); ++i) {
        (hasGap(features.row(i), features.row(i + 1)) ? incomplete : complete).push_back(i);
        for (std::size_t j = 0; j < gaps.size(); ++j)
            gaps[j] += std::isfinite(features(i, j)) ? 0 : 1;
    }
    const std::vector<std::string> names = data.table.featureNames();
    std::vector<std::string> columns;
    for (std::size_t j = 0; j < gaps.size(); ++j)
        if (gaps[j] > 0)
            columns.push_back(fmt::format("{} in {}", grouped(gaps[j]), names[j]));
    std::vector<std::string> rows;
    for (const Index i : incomplete)
        rows.push_back(std::to_string(data.rows[i] + 1));
    const std::size_t total = std::accumulate(gaps.begin(), gaps.end(), std::size_t{0});
    std::string done =
        total == 1 ? "It is filled with its column's median." : "They are filled with their columns' medians.";
    if (data.options.missing == Missing::DropRows) {
        keepPoints(data, complete);
        done = "Those rows are not embedded.";
    } else if (data.options.missing == Missing::DropColumns) {
        demoteFeatures(data.table,
                       [&](const Column&, std::size_t j) { return gaps[j] > 0 ? Role::Ignored : Role::Feature; });
        done = "Those columns are left out.";
    } else {
        fillWithMedians(features, incomplete, gaps, progress);
    }
    data.table.notes.push_back(fmt::format("{} missing or infinite: {}; in {} {}. {}",
                                           counted(total, "cell") + (total == 1 ? " is" : " are"), listed(columns),
                                           rows.size() == 1 ? "row" : "rows", listed(rows), done));
}

} // namespace driftmap
