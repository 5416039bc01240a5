#include "engine/map/dataset/column_sketch.h"

#include <algorithm>
#include <cmath>

namespace driftmap {

std::vector<float> sketchOfFeatures(const Dataset& data, std::span<const Index> features) {
    constexpr std::size_t sketchBars = 16;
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
