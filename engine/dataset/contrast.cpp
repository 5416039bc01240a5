#include "engine/dataset/contrast.h"

#include "engine/core/statistics.h"

#include <cmath>

namespace driftmap {
namespace {

using Sides = std::array<std::vector<Index>, 2>;

/// From a sample of each side. The extreme hundredths fall into the outer bins.
void countShares(Contrast& contrast, const Table& table, std::size_t feature, const Sides& sides) {
    std::array<std::vector<float>, 2> values;
    double low = INFINITY;
    double high = -low;
    for (const std::size_t side : {0, 1}) {
        for (const std::size_t at : spreadRows(sides[side].size(), 2000))
            values[side].push_back(float(table.feature(sides[side][at], feature)));
        low = std::min<double>(low, quantile(values[side], 0.01));
        high = std::max<double>(high, quantile(values[side], 0.99));
    }
    for (const std::size_t side : {0, 1}) {
        for (const float value : values[side]) {
            const double place = high > low ? Contrast::bins * (value - low) / (high - low) : 0;
            contrast.shares[side][std::size_t(place > 0 ? std::min(place, Contrast::bins - 1.0) : 0)] +=
                1 / float(values[side].size());
        }
    }
}

} // namespace

std::vector<Contrast> contrastsOf(const Dataset& data, const std::vector<bool>& selected,
                                  const std::vector<bool>& reference, std::size_t most, const Table* genes,
                                  const Progress& progress) {
    const Table& table = genes ? *genes : data.table;
    const std::size_t width = data.kind() == DataKind::Table ? table.codings.size() : 0;
    Sides sides;
    for (Index i = 0; i < selected.size(); ++i)
        if (selected[i] || reference.empty() || reference[i])
            sides[selected[i]].push_back(genes ? data.rows[i] : i);
    if (width == 0 || sides[0].empty() || sides[1].empty())
        return {};

    std::array means{std::vector<double>(width), std::vector<double>(width)}; // of the stored values
    std::array squares = means;
    for (const std::size_t side : {0, 1}) {
        const double share = 1 / double(sides[side].size());
        for (const Index i : sides[side]) {
            progress.check();
            table.forEachStored(
                i, [mean = means[side].data(), square = squares[side].data()](std::size_t j, double value) {
                    mean[j] += value;
                    square[j] += value * value;
                });
        }
        for (std::size_t j = 0; j < width; ++j) {
            means[side][j] *= share;
            squares[side][j] *= share;
        }
    }
    std::vector<std::pair<double, std::size_t>> effects;
    for (std::size_t j = 0; j < width; ++j) {
        const double gap = means[1][j] - means[0][j];
        const double variance =
            (squares[0][j] - means[0][j] * means[0][j] + squares[1][j] - means[1][j] * means[1][j]) / 2;
        // A share of the gap stands in for the spread where there is none.
        if (std::abs(gap) > 1e-12 * std::abs(means[0][j]))
            effects.emplace_back(gap / std::sqrt(std::max(variance, 0.0) + 1e-4 * gap * gap), j);
    }
    std::ranges::stable_sort(effects, std::greater(), [](const auto& entry) { return std::abs(entry.first); });
    effects.resize(std::min(effects.size(), most));

    const std::vector<std::string> names = table.featureNames();
    std::vector<Contrast> contrasts;
    for (const auto& [effect, j] : effects) {
        contrasts.push_back({names[j], table.codings[j].decode(float(means[1][j])),
                             table.codings[j].decode(float(means[0][j])), effect});
        countShares(contrasts.back(), table, j, sides);
    }
    return contrasts;
}

} // namespace driftmap
