#include "engine/map/dataset/column_sketch.h"

#include "engine/base/core/statistics.h"
#include "engine/embedding/prepare/encoded_column.h"

#include <algorithm>
#include <cmath>

namespace driftmap {
namespace {

constexpr std::size_t sketchBars = 16;

std::vector<float> relativeToHighest(std::vector<float> bars) {
    const float highest = bars.empty() ? 0 : std::ranges::max(bars);
    for (float& bar : bars)
        bar = highest > 0 ? bar / highest : 0;
    return bars;
}

/// The extreme hundredths fall into the outer bars.
std::vector<float> histogramOf(std::vector<double> values) {
    std::erase_if(values, [](double value) { return !std::isfinite(value); });
    const double low = quantile(values, 0.01);
    const double range = quantile(values, 0.99) - low;
    std::vector<float> bars(sketchBars);
    for (const double value : values) {
        const double bar = range > 0 && std::isfinite(range) ? sketchBars * ((value - low) / range) : 0;
        ++bars[std::size_t(std::clamp(bar, 0.0, sketchBars - 1.0))];
    }
    return relativeToHighest(std::move(bars));
}

} // namespace

std::vector<float> sketchOfColumn(const Dataset& data, const Column& column, Index feature) {
    std::vector<double> values;
    std::map<std::string, float> counts;
    for (const std::size_t point : spreadRows(data.points(), 400)) {
        const Index row = data.rows[point];
        if (column.role == Role::Feature)
            values.push_back(data.table->feature(row, feature));
        else if (column.kind == ColumnKind::Categories)
            ++counts[column.category(column.cells[row])];
        else
            values.push_back(column.numbers.empty() ? double(column.cells[row].size()) : column.numbers[row]);
    }
    if (!values.empty())
        return histogramOf(std::move(values));
    std::vector<float> bars;
    for (const std::string& category : column.order)
        bars.push_back(counts[column.category(category)]);
    if (bars.empty()) {
        for (const auto& [category, count] : counts)
            bars.push_back(count);
        std::ranges::sort(bars, std::greater());
    }
    bars.resize(std::min(bars.size(), sketchBars));
    return relativeToHighest(std::move(bars));
}

std::vector<float> sketchOfFeatures(const Dataset& data, std::span<const Index> features) {
    std::vector<double> sums(std::min(features.size(), sketchBars));
    const std::vector<std::size_t> sampled = spreadRows(features.size(), 4 * sketchBars);
    for (const std::size_t point : spreadRows(data.points(), 50))
        for (std::size_t s = 0; s < sampled.size(); ++s)
            if (const double value = data.table->feature(data.rows[point], features[sampled[s]]);
                std::abs(value) < 1e300)
                sums[s * sums.size() / sampled.size()] += value;
    const auto [low, high] = std::ranges::minmax(sums);
    std::vector<float> bars;
    for (const double sum : sums)
        bars.push_back(high > low ? float(0.15 + 0.85 * (sum - low) / (high - low)) : 0.5F);
    return bars;
}

} // namespace driftmap
