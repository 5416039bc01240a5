#include "engine/map/interpret/column_summary.h"

#include "engine/base/core/statistics.h"

#include <array>
#include <cmath>

namespace driftmap {
namespace {

/// Half a unit in the last decimal place that a value has.
double roundingOf(double value) {
    double unit = 1;
    while (unit > 1e-9 && std::abs(value / unit - std::round(value / unit)) > 1e-4)
        unit /= 10;
    return 0.501 * unit + 1e-6 * std::abs(value);
}

/// Of a column's finite values.
struct ColumnTotals {
    std::size_t count = 0;
    std::size_t nonzero = 0;
    double sum = 0;
    double largest = 0; ///< in size

    void add(const ColumnTotals& more) {
        count += more.count;
        nonzero += more.nonzero;
        sum += more.sum;
        largest = std::abs(more.largest) > std::abs(largest) ? more.largest : largest;
    }
};

std::vector<ColumnTotals> totalsOf(const Table& table, std::span<const Index> body,
                                   std::span<const std::size_t> features) {
    constexpr std::size_t together = 128;
    const std::size_t grain = std::max<std::size_t>(body.size() / 64, 512);
    std::vector<std::vector<ColumnTotals>> parts(divideUp(body.size(), grain),
                                                 std::vector<ColumnTotals>(features.size()));
    parallelFor(body.size(), grain, [&](std::size_t begin, std::size_t end) {
        std::vector<ColumnTotals>& own = parts[begin / grain];
        std::vector<float> stored; // of a few rows, fetched in a loop so short that their cache misses overlap
        for (std::size_t first = begin; first < end; first += together) {
            const std::span<const Index> rows = body.subspan(first, std::min(together, end - first));
            stored.resize(table.sparse ? 0 : rows.size());
            for (std::size_t f = 0; f < features.size(); ++f) {
                for (std::size_t r = 0; r < stored.size(); ++r)
                    stored[r] = table.features(rows[r], features[f]);
                ColumnTotals some;
                for (std::size_t r = 0; r < rows.size(); ++r)
                    if (const double value = table.sparse ? table.feature(rows[r], features[f])
                                                          : table.codings[features[f]].decode(stored[r]);
                        std::isfinite(value))
                        some.add({1, value != 0 ? 1U : 0U, value, value});
                own[f].add(some);
            }
        }
    });
    std::vector<ColumnTotals> totals(features.size());
    for (const std::vector<ColumnTotals>& own : parts)
        for (std::size_t f = 0; f < features.size(); ++f)
            totals[f].add(own[f]);
    return totals;
}

/// The finite ones of at most so many rows.
std::vector<double> finiteValues(const Table& table, std::span<const Index> body, std::size_t feature,
                                 std::size_t mostRows) {
    std::vector<double> values;
    for (const std::size_t at : spreadRows(body.size(), mostRows))
        if (const double value = table.feature(body[at], feature); std::isfinite(value))
            values.push_back(value);
    return values;
}

/// How far the typical value lies from `own`, or from another value than `own` if most are that.
double usualGap(std::vector<double> values, double own) {
    std::erase(values, own);
    for (double& value : values)
        value = std::abs(value - own);
    return quantile(values, 0.5);
}

/// The minimum, the maximum, the median, the standard deviation, the variance and the count. Sorts the values.
std::array<double, 6> otherStatistics(std::vector<double>& values, double mean) {
    std::ranges::sort(values);
    const std::size_t count = values.size();
    double variance = 0;
    for (const double value : values)
        variance += (value - mean) * (value - mean) / double(count - 1);
    return {values.front(),      values.back(), (values[(count - 1) / 2] + values[count / 2]) / 2,
            std::sqrt(variance), variance,      double(count)};
}

} // namespace

SummaryEvidence::SummaryEvidence(const Table& table, std::size_t row, std::span<const Index> body, bool thorough) {
    std::array<std::size_t, 6> matches{};
    const std::vector<std::size_t> features = spreadRows(table.codings.size(), 12);
    const std::vector<ColumnTotals> totals = totalsOf(table, body, features);
    for (std::size_t f = 0; f < features.size(); ++f) {
        const double own = table.value(row, features[f]);
        const auto [count, nonzero, sum, largest] = totals[f];
        if (!std::isfinite(own) || nonzero < 2)
            continue;
        const double gap = usualGap(finiteValues(table, body, features[f], 1000 * body.size() / count), own);
        if (gap == 0)
            continue;
        ++columns;
        const double mean = sum / double(count);
        const double rounding = roundingOf(own);
        const bool addsUp = own != 0 && std::abs(sum - own) < 0.1 * std::abs(sum - largest);
        const bool isRoughSum = addsUp && std::abs(sum - own) <= 0.02 * std::abs(own) + rounding;
        sums += addsUp && std::abs(sum - own) <= 1e-3 * std::abs(own) ? 1 : 0;
        roughSums += isRoughSum ? 1 : 0;
        // The center point of an experiment's design is a mean too, but a round one.
        means += 2 * own != std::round(2 * own) && std::abs(mean - own) <= 0.0075 * gap ? 1 : 0;
        roundedMeans += !isRoughSum && std::abs(mean - own) <= std::clamp(rounding, 0.0075 * gap, 0.15 * gap) ? 1 : 0;
        if (!thorough)
            continue;
        // A spread may have been divided by n or by n − 1.
        std::vector<double> values = finiteValues(table, body, features[f], body.size());
        const std::array<double, 6> statistics = otherStatistics(values, mean);
        for (std::size_t s = 0; s < matches.size(); ++s) {
            const double leeway = s == 3 || s == 4 ? statistics[s] / double(values.size()) : 0;
            matches[s] += std::abs(statistics[s] - own) <= rounding + leeway ? 1 : 0;
        }
    }
    others = std::ranges::max(matches);
}

} // namespace driftmap
