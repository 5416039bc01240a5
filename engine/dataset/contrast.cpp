#include "engine/dataset/contrast.h"

#include "engine/core/statistics.h"
#include "engine/prepare/encoded_column.h"

#include <cmath>

namespace driftmap {
namespace {

using Sides = std::array<std::vector<Index>, 2>;

/// Features as the input has them, and as they are compared: after any scaling, and so with their gaps filled.
struct ComparedFeatures {
    const Table& own;
    const NumericData& scaled;
    std::span<const Index> rows; ///< each point's, in `own`
    bool scaledByRow;            ///< `scaled` has the same rows as `own`, and not one for each point

    Index scaledRow(Index point) const { return scaledByRow ? rows[point] : point; }
    bool isGap(Index point, std::size_t feature) const {
        return !own.sparse && !std::isfinite(own.features(rows[point], feature));
    }
};

/// Of each feature over some points, leaving out the gaps. All are of the stored values.
struct Moments {
    std::vector<double> ownMean, mean, variance;

    Moments(const ComparedFeatures& features, std::span<const Index> points, const Progress& progress)
        : ownMean(features.own.codings.size()), mean(ownMean), variance(ownMean) {
        std::vector<double> counts(mean.size(), double(points.size()));
        for (const Index point : points) {
            progress.check();
            features.own.forEachStored(features.rows[point], [&](std::size_t j, double value) {
                if (std::isfinite(value))
                    ownMean[j] += value;
                else
                    --counts[j];
            });
            features.scaled.forEachStored(features.scaledRow(point), [&](std::size_t j, double value) {
                if (!features.isGap(point, j)) {
                    mean[j] += value;
                    variance[j] += value * value;
                }
            });
        }
        for (std::size_t j = 0; j < mean.size(); ++j) {
            ownMean[j] /= counts[j];
            mean[j] /= counts[j];
            variance[j] = std::max(0.0, variance[j] / counts[j] - mean[j] * mean[j]);
        }
    }
};

/// A share of the difference stands in for the spread where there is none.
double cohensD(double difference, double variance) {
    return difference / std::sqrt(variance + 1e-4 * difference * difference);
}

/// From a sample of each side. The extreme hundredths fall into the outer bins.
void countShares(Contrast& contrast, const ComparedFeatures& features, std::size_t feature, const Sides& sides) {
    std::array<std::vector<float>, 2> values;
    double low = INFINITY;
    double high = -low;
    for (const std::size_t side : {0, 1}) {
        for (const std::size_t at : spreadRows(sides[side].size(), 2000))
            if (const Index point = sides[side][at]; !features.isGap(point, feature))
                values[side].push_back(float(features.scaled.feature(features.scaledRow(point), feature)));
        low = std::min<double>(low, quantile(values[side], 0.01));
        high = std::max<double>(high, quantile(values[side], 0.99));
    }
    for (const std::size_t side : {0, 1}) {
        for (const float value : values[side]) {
            const double bin = high > low ? Contrast::bins * (value - low) / (high - low) : 0;
            contrast.shares[side][std::size_t(std::clamp(bin, 0.0, Contrast::bins - 1.0))] +=
                1 / float(values[side].size());
        }
    }
}

/// By the category whose share is most above that outside, as a column of 0 and 1.
std::optional<Contrast> contrastOfCategories(const Dataset& data, const Column& column, const Sides& sides) {
    std::map<std::string, std::array<double, 2>> shares;
    for (const std::size_t side : {0, 1}) {
        const std::vector<std::size_t> sample = spreadRows(sides[side].size(), 20'000);
        for (const std::size_t at : sample)
            shares[categoryOf(column.cells[data.rows[sides[side][at]]])][side] += 1 / double(sample.size());
    }
    const auto& [category, share] =
        *std::ranges::max_element(shares, {}, [](const auto& entry) { return entry.second[1] - entry.second[0]; });
    const auto [outside, inside] = share;
    if (inside - outside < 1e-9)
        return std::nullopt;
    const double variance = std::max(0.0, (inside * (1 - inside) + outside * (1 - outside)) / 2);
    Contrast contrast{column.name, inside, outside, cohensD(inside - outside, variance)};
    contrast.category = category.empty() ? "(blank)" : category;
    for (const std::size_t side : {0, 1}) {
        contrast.shares[side].front() = float(1 - share[side]);
        contrast.shares[side].back() = float(share[side]);
    }
    return contrast;
}

} // namespace

std::vector<Contrast> contrastsOf(const Dataset& data, const std::vector<bool>& selected,
                                  const std::vector<bool>& reference, std::size_t most, const Table* genes,
                                  const Progress& progress) {
    Sides sides;
    for (Index i = 0; i < selected.size(); ++i)
        if (selected[i] || reference.empty() || reference[i])
            sides[selected[i]].push_back(i);
    if (data.kind() != DataKind::Table || sides[0].empty() || sides[1].empty())
        return {};
    const ComparedFeatures features = genes ? ComparedFeatures{*genes, *genes, data.rows, true}
                                            : ComparedFeatures{*data.table, *data.prepared, data.rows, false};
    const Moments outside(features, sides[0], progress);
    const Moments inside(features, sides[1], progress);

    std::vector<std::pair<double, std::size_t>> effects;
    for (std::size_t j = 0; j < inside.mean.size(); ++j) {
        const double difference = inside.mean[j] - outside.mean[j];
        const double variance = (inside.variance[j] + outside.variance[j]) / 2;
        if (std::abs(difference) > 1e-12 * std::abs(outside.mean[j]))
            effects.emplace_back(cohensD(difference, variance), j);
    }
    std::ranges::stable_sort(effects, std::greater(), [](const auto& entry) { return std::abs(entry.first); });
    effects.resize(std::min(effects.size(), most));

    const std::vector<std::string> names = features.own.featureNames();
    std::vector<Contrast> contrasts;
    for (const auto& [effect, j] : effects) {
        const Coding& coding = features.own.codings[j];
        contrasts.push_back(
            {names[j], coding.decode(float(inside.ownMean[j])), coding.decode(float(outside.ownMean[j])), effect});
        countShares(contrasts.back(), features, j, sides);
    }
    for (const Column& column : data.table->columns)
        if (column.role == Role::EncodedFeature && column.kind == ColumnKind::Categories)
            if (const std::optional<Contrast> contrast = contrastOfCategories(data, column, sides))
                contrasts.push_back(*contrast);
    std::ranges::stable_sort(contrasts, std::greater(),
                             [](const Contrast& contrast) { return std::abs(contrast.effect); });
    contrasts.resize(std::min(contrasts.size(), most));
    return contrasts;
}

} // namespace driftmap
