#include "engine/map/trust/value_steps.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"

namespace driftmap {
namespace {

/// What most of the values are away from the nearest different one. That is next to nothing for measurements.
float usualStep(std::vector<float> values) {
    std::ranges::sort(values);
    std::vector<float> steps;
    for (auto run = values.begin(); run != values.end();) {
        const auto end = std::upper_bound(run, values.end(), *run);
        const float step =
            std::min(run == values.begin() ? INFINITY : *run - run[-1], end == values.end() ? INFINITY : *end - *run);
        steps.insert(steps.end(), std::size_t(end - run), end - run > 1 && std::isfinite(step) ? step : 0);
        run = end;
    }
    return quantile(steps, 0.75);
}

} // namespace

ValueSteps::ValueSteps(const Stages& stages) {
    const Matrix& rows = stages.space()->rows();
    sample_ = rows.selectRows(Random(0).sample(rows.rows(), rowsToSample(1000, rows.columns()))).transposed();
    steps_.resize(sample_.rows());
    parallelFor(steps_.size(), 32, [this](std::size_t begin, std::size_t end) {
        for (std::size_t j = begin; j < end; ++j)
            steps_[j] = usualStep({sample_.row(j), sample_.row(j + 1)});
    });
    const Preparation& preparation = stages.data()->preparation;
    const auto* const combine = preparation.find<Combine>();
    if (!combine || preparation.find<Project>())
        return;
    std::size_t first = combine->factors.size() - std::size_t(std::ranges::count(combine->factors, 0.0F));
    for (const auto& [column, factor] : combine->encoded) {
        const std::size_t width = column->values().columns();
        float squared = 0;
        for (const std::size_t i : spreadRows(rows.rows(), column->isUnordered() ? 1000 : 0))
            squared =
                std::max(squared, sumRows(RowSum::SquaredDifference, rows.row(0) + first, rows.row(i) + first, width));
        blocks_.push_back({first, width, std::sqrt(squared)});
        first += width;
    }
}

/// Whether two columns are never both above their least value, as the indicators of one column of categories are.
bool ValueSteps::areExclusive(std::size_t one, std::size_t other) const {
    const std::span a(sample_.row(one), sample_.columns());
    const std::span b(sample_.row(other), sample_.columns());
    const float leastA = std::ranges::min(a);
    const float leastB = std::ranges::min(b);
    return std::ranges::equal(a, b, [=](float x, float y) { return x == leastA || y == leastB; });
}

double ValueSteps::along(std::span<const float> line) const {
    std::array<std::pair<double, std::size_t>, 2> largest{}; // downward and upward
    for (std::size_t j = 0; j < steps_.size(); ++j) {
        auto& side = largest[line[j] > 0 ? 1 : 0];
        side = std::max(side, {std::abs(line[j]) * steps_[j], j});
    }
    double step = areExclusive(largest[0].second, largest[1].second) ? largest[0].first + largest[1].first
                                                                     : std::max(largest[0].first, largest[1].first);
    for (const auto& [first, width, distance] : blocks_)
        step =
            std::max<double>(step, distance * std::sqrt(sumRows(RowSum::Product, &line[first], &line[first], width)));
    return step;
}

} // namespace driftmap
