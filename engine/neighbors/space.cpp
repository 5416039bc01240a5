#include "engine/neighbors/space.h"

#include "engine/core/parallel.h"
#include "engine/core/statistics.h"
#include "engine/prepare/pca.h"

namespace driftmap {

namespace {

/// Values up to this size can be squared and summed over any number of columns in a float.
constexpr float largestSafeValue = 1e15F;

/// On unit vectors, the squared distance is twice the cosine distance. A row of zeros has no direction, so it gets one
/// of its own in an extra column, at right angles to every other row.
Matrix unitRows(const Matrix& features, std::span<const double> offsets, bool centered, const Progress& progress) {
    Matrix rows(features.rows(), features.columns() + 1);
    const auto normalize = [&](std::size_t begin, std::size_t end) {
        std::vector<double> row(features.columns());
        for (std::size_t i = begin; i < end; ++i) {
            for (std::size_t j = 0; j < row.size(); ++j)
                row[j] = features(i, j) + offsets[j];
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

bool isSafe(const Matrix& features, const Progress& progress) {
    const auto countUnsafe = [&](std::size_t begin, std::size_t end) {
        int unsafe = 0;
        for (const float value : std::span(features.row(begin), features.row(end)))
            unsafe |= static_cast<int>(std::abs(value) > largestSafeValue);
        return double(unsafe);
    };
    return parallelSum(features.rows(), 1024, countUnsafe, progress) == 0;
}

} // namespace

Matrix Space::arrange(const Matrix& prepared, const Progress& progress) const {
    if (!zeros_.empty()) {
        Matrix present(prepared.rows(), prepared.columns());
        for (std::size_t i = 0; i < prepared.rows(); ++i)
            std::transform(zeros_.begin(), zeros_.end(), prepared.row(i), present.row(i), std::not_equal_to());
        return unitRows(present, std::vector<double>(zeros_.size()), false, progress);
    }
    if (isAngular())
        return unitRows(prepared, offsets_, metric_ == Metric::Correlation, progress);
    Matrix rows(prepared.rows(), prepared.columns());
    std::ranges::transform(prepared.values(), rows.row(0), [this](float value) {
        return std::clamp(value * factor_, -largestSafeValue, largestSafeValue);
    });
    return rows;
}

Space::Space(const std::shared_ptr<const NumericData>& data, Metric metric, const Progress& progress)
    : metric_(metric), given_(data->distances) {
    const Matrix& features = data->matrix();
    if (metric == Metric::Jaccard) {
        sets_.emplace(*data);
        if (std::ranges::all_of(allIndices(features.rows()), [this](Index i) { return sets_->distance(0, i) == 0; }))
            throw UsageError("jaccard compares which features are not zero, and that is the same in every row.");
        for (std::size_t j = 0; j < features.columns() && !data->reduced; ++j)
            zeros_.push_back(data->codings[j].encode(0));
    }
    if (isAngular()) {
        offsets_.resize(features.columns());
        for (std::size_t j = 0; j < offsets_.size() && !data->standardized && !data->reduced; ++j)
            offsets_[j] = data->codings[j].origin / data->codings[j].unit;
    } else {
        factor_ = rescaling(features);
    }
    if (!isAngular() && factor_ == 1 && isSafe(features, progress.part(0, 0.3)))
        rows_ = {data, &features};
    else
        rows_ = std::make_shared<Matrix>(arrange(features, progress.part(0, 0.3)));

    constexpr std::size_t searchWidth = 96; // in which the 35 nearest images hold about 98% of the true 14
    const bool reduce = !given_ && rows_->columns() >= 256 && rows_->rows() > 2000;
    pca_ = fitPca(*rows_, reduce ? searchWidth : 3, 2, progress.part(0.3, 0.65));
    components_ = pca_.apply(*rows_, progress.part(0.65, 1), &residuals_);
    constexpr float share = 0.45F; // less than all, since near rows are somewhat alike beyond the components too
    for (float& residual : residuals_)
        residual *= share;
}

std::vector<Index> Space::rowsWithoutDirection() const {
    std::vector<Index> found;
    for (Index i = 0; isAngular() && i < rows_->rows(); ++i)
        if ((*rows_)(i, rows_->columns() - 1) != 0)
            found.push_back(i);
    return found;
}

double Space::leadingShare() const {
    double leading = 0;
    double whole = 1e-30;
    for (const std::size_t i : spreadRows(rows_->rows(), 1000)) {
        leading += sumRows(RowSum::Product, components_.row(i), components_.row(i),
                           std::min<std::size_t>(3, components_.columns()));
        whole += sumRows(RowSum::SquaredDifference, rows_->row(i), pca_.center.data(), rows_->columns());
    }
    return leading / whole;
}

float Space::trueDistance(float distance) const {
    if (metric_ == Metric::Euclidean)
        return given_ ? distance : std::sqrt(distance);
    return metric_ == Metric::Manhattan ? distance : distance / 2;
}

} // namespace driftmap
