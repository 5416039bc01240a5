#include "engine/map/findings/contrast.h"

#include "engine/base/core/statistics.h"
#include "engine/map/findings/summary.h"

namespace driftmap {
namespace {

using Sides = std::array<std::vector<Index>, 2>;

/// From a sample of each side. The extreme hundredths of a number fall into the outer bins.
void countShares(Contrast& contrast, std::span<const Observation> observed, const Sides& sides) {
    std::array<std::vector<double>, 2> values;
    double low = INFINITY;
    double high = -low;
    for (const std::size_t side : {0, 1}) {
        for (const std::size_t at : spreadRows(sides[side].size(), 2000)) {
            const auto found = std::ranges::lower_bound(observed, sides[side][at], {}, &Observation::point);
            if (const double value = found != observed.end() && found->point == sides[side][at] ? found->compared : 0;
                !std::isnan(value))
                values[side].push_back(value);
        }
        low = std::min(low, contrast.variable.isShare() ? 0 : quantile(values[side], 0.01));
        high = std::max(high, contrast.variable.isShare() ? 1 : quantile(values[side], 0.99));
    }
    for (const std::size_t side : {0, 1}) {
        for (const double value : values[side]) {
            const double bin = high > low ? Contrast::bins * (value - low) / (high - low) : 0;
            contrast.shares[side][std::size_t(std::clamp(bin, 0.0, Contrast::bins - 1.0))] +=
                1 / float(values[side].size());
        }
    }
}

} // namespace

std::vector<Contrast> contrastsOf(const Variables& variables, const std::vector<bool>& selected,
                                  const std::vector<bool>& reference, std::size_t most, const ValueKey& chosen,
                                  const Progress& progress) {
    const auto takesPart = [&](Index point) { return selected[point] || reference.empty() || reference[point]; };
    Sides sides;
    for (Index point = 0; point < selected.size(); ++point)
        if (takesPart(point))
            sides[selected[point]].push_back(point);

    std::vector<std::array<Summary, 2>> summaries(variables.size());
    std::vector<double> effects(variables.size());
    const auto summarize = [&](std::size_t begin, std::size_t end) {
        std::vector<Observation> observed;
        for (std::size_t j = begin; j < end; ++j) {
            variables.observe(j, observed);
            for (const std::size_t side : {0, 1})
                summaries[j][side] = {.count = double(sides[side].size()), .origin = Summary::originFor(observed)};
            for (const Observation& seen : observed)
                if (takesPart(seen.point))
                    summaries[j][selected[seen.point]].add(seen);
            effects[j] = cohensD(summaries[j][1], summaries[j][0]);
        }
    };
    parallelFor(variables.size(), 16, summarize, progress);

    std::vector<Index> order = allIndices(variables.size());
    std::erase_if(order, [&](Index j) {
        return variables[j].key == chosen || !((variables[j].isShare() ? effects[j] : std::abs(effects[j])) > 0);
    });
    std::ranges::stable_sort(order, std::greater(), [&](Index j) { return std::abs(effects[j]); });
    order.resize(std::min(order.size(), most));
    std::vector<Contrast> contrasts;
    std::vector<Observation> observed;
    for (const Index j : order) {
        contrasts.push_back({variables[j], summaries[j][1].ownMean(), summaries[j][0].ownMean(), effects[j]});
        variables.observe(j, observed);
        countShares(contrasts.back(), observed, sides);
    }
    return contrasts;
}

} // namespace driftmap
