#include "engine/neighbors/space.h"

#include "engine/core/statistics.h"
#include "engine/data/pca.h"

namespace driftmap {

namespace {

/// Values up to this size can be squared and summed over any number of columns in a float.
constexpr float largestSafeValue = 1e15F;

/// On unit vectors, the squared distance is twice the cosine distance. A row of zeros has no direction, so it gets one
/// of its own in an extra column, at right angles to every other row.
Matrix unitRows(const Dataset& data, bool centered, const Progress& progress) {
    const Table& table = data.table;
    const Matrix& features = data.matrix();
    Matrix rows(features.rows(), features.columns() + 1);
    const auto normalize = [&](std::size_t begin, std::size_t end) {
        std::vector<double> row(features.columns());
        for (std::size_t i = begin; i < end; ++i) {
            for (std::size_t j = 0; j < row.size(); ++j)
                row[j] = features(i, j) +
                         (table.standardized || data.reduced ? 0 : table.codings[j].origin / table.codings[j].unit);
            const auto [low, high] = std::ranges::minmax(row);
            const double mean = centered ? std::accumulate(row.begin(), row.end(), 0.0) / double(row.size()) : 0;
            double squares = 0;
            for (const double value : row)
                squares += (value - mean) * (value - mean);
            if (squares == 0 || !std::isfinite(squares) || (centered && low == high)) {
                rows(i, row.size()) = 1;
                continue;
            }
            const double factor = 1 / std::sqrt(squares);
            std::ranges::transform(row, rows.row(i), [&](double value) { return float((value - mean) * factor); });
        }
    };
    parallelFor(features.rows(), 256, normalize, progress);
    return rows;
}

/// A power of two that brings the usual difference between rows near 1, or 1 if floats can square it as it is.
float rescaling(const Matrix& features) {
    Random random(0);
    std::vector<double> differences;
    for (int pair = 0; pair < 101; ++pair) {
        const float* a = features.row(random.below(features.rows()));
        const float* b = features.row(random.below(features.rows()));
        double largest = 0;
        for (std::size_t j = 0; j < features.columns(); ++j)
            largest = std::max(largest, std::abs(double(a[j]) - b[j]));
        if (largest > 0)
            differences.push_back(largest);
    }
    const double usual = quantile(differences, 0.5);
    return usual == 0 || (usual > 1e-6 && usual < 1e6) ? 1 : std::ldexp(1.0F, std::min(120, -std::ilogb(usual)));
}

std::shared_ptr<const Matrix> safeRows(const std::shared_ptr<const Dataset>& data, const Progress& progress) {
    const Matrix& features = data->matrix();
    const float factor = rescaling(features);
    const auto countUnsafe = [&](std::size_t begin, std::size_t end) {
        int unsafe = 0;
        for (const float value : std::span(features.row(begin), features.row(end)))
            unsafe |= static_cast<int>(std::abs(value) > largestSafeValue);
        return double(unsafe);
    };
    if (factor == 1 && parallelSum(features.rows(), 1024, countUnsafe, progress) == 0)
        return {data, &features};
    auto rows = std::make_shared<Matrix>(features.rows(), features.columns());
    std::ranges::transform(features.values(), rows->row(0), [&](float value) {
        return std::clamp(value * factor, -largestSafeValue, largestSafeValue);
    });
    return rows;
}

} // namespace

Space::Space(const std::shared_ptr<const Dataset>& data, Metric metric, const Progress& progress)
    : metric_(data->kind() == DataKind::Table ? metric : Metric::Euclidean), given_(data->table.distances) {
    if (metric_ == Metric::Cosine || metric_ == Metric::Correlation)
        rows_ = std::make_shared<Matrix>(unitRows(*data, metric == Metric::Correlation, progress.part(0, 0.3)));
    else
        rows_ = safeRows(data, progress.part(0, 0.3));
    constexpr std::size_t searchWidth = 96; // in which the 35 nearest images hold about 98% of the true 14
    const bool reduce = !given_ && rows_->columns() >= 256 && rows_->rows() > 2000;
    components_ = principalComponents(*rows_, reduce ? searchWidth : 3, 2, progress.part(0.3, 1), &handicaps_);
    constexpr float share = 0.45F; // less than all, since near rows are somewhat alike beyond the components too
    for (float& handicap : handicaps_)
        handicap *= share;
}

float Space::distanceOfGap(float gap) const {
    if (metric_ == Metric::Euclidean)
        return given_ ? gap : std::sqrt(gap);
    return metric_ == Metric::Manhattan ? gap : gap / 2;
}

} // namespace driftmap
