#include "engine/embedding/neighbors/metric.h"

#include "engine/base/core/error.h"
#include "engine/base/core/parallel.h"
#include "engine/base/core/random.h"
#include "engine/base/core/statistics.h"
#include "engine/embedding/neighbors/bit_sets.h"

#include <algorithm>
#include <cmath>
#include <numeric>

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
    return parallelSum(features.rows(), grainFor(features.rows(), 1024), countUnsafe, progress) == 0;
}

/// 1 − |A ∩ B| / |A ∪ B|, where a row's set is its columns that are not zero.
float jaccardOf(const float* a, const float* b, std::size_t length) {
    std::size_t both = 0;
    std::size_t either = 0;
    for (std::size_t j = 0; j < length; ++j) {
        both += a[j] != 0 && b[j] != 0 ? 1 : 0;
        either += a[j] != 0 || b[j] != 0 ? 1 : 0;
    }
    return both == 0 ? 1 : 1 - float(both) / float(either);
}

/// A metric of the differences between rows. It only scales them, and only if floats could not square them.
class DifferenceMetric : public FittedMetric {
public:
    explicit DifferenceMetric(const PreparedData& data)
        : factor_(rescaling(data.matrix())),
          unit_((data.standardized || data.codings.empty() ? 1 : data.codings[0].unit) / factor_) {}

    Matrix arrange(const Matrix& prepared, const Progress& /*progress*/) const override {
        Matrix rows(prepared.rows(), prepared.columns());
        std::ranges::transform(prepared.values(), rows.row(0), [this](float value) {
            return std::clamp(value * factor_, -largestSafeValue, largestSafeValue);
        });
        return rows;
    }
    bool isArranged(const Matrix& prepared, const Progress& progress) const override {
        return factor_ == 1 && isSafe(prepared, progress);
    }

    double unit() const override { return unit_; }

private:
    float factor_;
    double unit_;
};

/// √Σ (a − b)², ranked by its square.
class EuclideanMetric final : public DifferenceMetric {
public:
    using DifferenceMetric::DifferenceMetric;

    float trueDistance(float ranked) const override { return std::sqrt(ranked); }
};

/// Σ |a − b|.
class ManhattanMetric final : public DifferenceMetric {
public:
    using DifferenceMetric::DifferenceMetric;

    RowSum rowSum() const override { return RowSum::AbsoluteDifference; }
    float trueDistance(float ranked) const override { return ranked; }
};

/// Column j of a row is its distance to row j.
class PrecomputedMetric final : public DifferenceMetric {
public:
    using DifferenceMetric::DifferenceMetric;

    Ranking ranking() const override { return Ranking::None; }
    float rankingDistance(const Matrix& rows, std::size_t i, std::size_t j) const override { return rows(i, j); }
    float trueDistance(float ranked) const override { return ranked; }
    void measureCandidates(const float* query, const Matrix& /*rows*/, std::span<const Index> candidates,
                           float* ranked) const override {
        std::ranges::transform(candidates, ranked, [query](Index j) { return query[j]; });
    }
};

/// 1 − a·b / (|a| |b|), ranked by the squared distance between unit vectors, which is twice that.
class CosineMetric : public FittedMetric {
public:
    explicit CosineMetric(const PreparedData& data) : offsets_(data.matrix().columns()) {
        if (data.standardized || data.reduced)
            return;
        for (std::size_t j = 0; j < offsets_.size(); ++j)
            offsets_[j] = data.codings[j].origin / data.codings[j].unit;
    }

    Matrix arrange(const Matrix& prepared, const Progress& progress) const override {
        return unitRows(prepared, offsets_, false, progress);
    }
    std::vector<Index> rowsWithoutDirection(const Matrix& rows) const override {
        std::vector<Index> found;
        for (Index i = 0; i < rows.rows(); ++i)
            if (rows(i, rows.columns() - 1) != 0)
                found.push_back(i);
        return found;
    }
    float trueDistance(float ranked) const override { return ranked / 2; }

protected:
    /// What each stored feature lacks of its value. Unlike a difference, an angle depends on the origin.
    std::span<const double> offsets() const { return offsets_; }

private:
    std::vector<double> offsets_;
};

/// 1 − Pearson's r: the cosine distance after each row's own mean is taken from it.
class CorrelationMetric final : public CosineMetric {
public:
    using CosineMetric::CosineMetric;

    Matrix arrange(const Matrix& prepared, const Progress& progress) const override {
        return unitRows(prepared, offsets(), true, progress);
    }
};

/// √(1 − Σ √(a b)), where each row is divided by its sum: the root of the cosine distance between the rows' roots.
class HellingerMetric final : public CosineMetric {
public:
    explicit HellingerMetric(const PreparedData& data) : CosineMetric(data) {
        if (data.standardized || data.reduced)
            throw UsageError("hellinger needs the values as they are, and not standardized, encoded or reduced.",
                             {{"scale", "none", "keeps numbers as they are"}, {"metric", "cosine", "takes any"}});
    }

    Matrix arrange(const Matrix& prepared, const Progress& progress) const override {
        Matrix roots(prepared.rows(), prepared.columns());
        for (std::size_t i = 0; i < prepared.rows(); ++i) {
            for (std::size_t j = 0; j < prepared.columns(); ++j) {
                const double value = prepared(i, j) + offsets()[j];
                if (value < -1e-6 * std::abs(offsets()[j]))
                    throw negativeShareError(i);
                roots(i, j) = float(std::sqrt(std::max(value, 0.0)));
            }
        }
        return unitRows(roots, std::vector<double>(roots.columns()), false, progress);
    }
    float trueDistance(float ranked) const override { return std::sqrt(ranked / 2); }
};

/// 1 − |A ∩ B| / |A ∪ B|, between the sets of features that are not zero. That is no sum over columns, so the cosine
/// distance between the sets proposes candidates. If the data is reduced to principal components, the cosine distance
/// between those does, and is all that a new row can be measured by.
class JaccardMetric final : public CosineMetric {
public:
    explicit JaccardMetric(const PreparedData& data) : CosineMetric(data), sets_(data) {
        const std::vector<double> weights = data.featureWeights();
        if (std::size_t(std::ranges::count(weights, 1.0)) != data.featureCount())
            throw UsageError("jaccard takes only columns of numbers, each with a weight of 0 or 1.",
                             {{"metric", "cosine", "takes any"}});
        const auto isLikeFirst = [this](Index i) { return sets_.distance(0, i) == 0; };
        if (std::ranges::all_of(allIndices(data.matrix().rows()), isLikeFirst))
            throw UsageError("jaccard compares which features are not zero, and that is the same in every row.");
        if (data.reduced)
            return;
        for (std::size_t j = 0; j < data.matrix().columns(); ++j)
            zeros_.push_back(data.codings[j].encode(0));
    }

    Matrix arrange(const Matrix& prepared, const Progress& progress) const override {
        if (!rowsAreSets())
            return CosineMetric::arrange(prepared, progress);
        Matrix present(prepared.rows(), prepared.columns());
        for (std::size_t i = 0; i < prepared.rows(); ++i)
            std::transform(zeros_.begin(), zeros_.end(), prepared.row(i), present.row(i), std::not_equal_to());
        return unitRows(present, std::vector<double>(zeros_.size()), false, progress);
    }
    Ranking ranking() const override { return Ranking::Approximate; }
    Ranking rankingOfNewRows() const override { return rowsAreSets() ? Ranking::Approximate : Ranking::Exact; }

    float distance(const Matrix& /*rows*/, std::size_t i, std::size_t j) const override { return sets_.distance(i, j); }
    bool isUnrelated(float distance) const override { return distance >= 1; }
    /// An empty set shares nothing, so it is left alone.
    std::vector<Index> rowsWithoutDirection(const Matrix& /*rows*/) const override { return {}; }
    double workPerPair(const Matrix& /*rows*/) const override {
        constexpr double workPerWord = 16; // since multiply-adds go many to an instruction
        return workPerWord * double(sets_.words() + 8);
    }
    void measureCandidates(const float* query, const Matrix& rows, std::span<const Index> candidates,
                           float* ranked) const override {
        if (!rowsAreSets())
            return CosineMetric::measureCandidates(query, rows, candidates, ranked);
        // Doubled, as this metric's ranking distances are.
        std::ranges::transform(candidates, ranked,
                               [&](Index j) { return 2 * jaccardOf(query, rows.row(j), zeros_.size()); });
    }

private:
    /// Whether an arranged row is zero exactly where its set lacks a feature.
    bool rowsAreSets() const { return !zeros_.empty(); }

    BitSets sets_;
    std::vector<float> zeros_; // how each feature stores a zero
};

} // namespace

std::unique_ptr<const FittedMetric> fitMetric(const PreparedData& data, Metric metric) {
    if (data.distances)
        return std::make_unique<PrecomputedMetric>(data);
    switch (metric) {
    case Metric::Cosine:
        return std::make_unique<CosineMetric>(data);
    case Metric::Correlation:
        return std::make_unique<CorrelationMetric>(data);
    case Metric::Manhattan:
        return std::make_unique<ManhattanMetric>(data);
    case Metric::Jaccard:
        return std::make_unique<JaccardMetric>(data);
    case Metric::Hellinger:
        return std::make_unique<HellingerMetric>(data);
    case Metric::Euclidean:
        break;
    }
    return std::make_unique<EuclideanMetric>(data);
}

InputError negativeShareError(std::size_t row) {
    return {{.row = row + 1}, "hellinger takes no negative values.", {{"metric", "cosine", "takes any"}}};
}

} // namespace driftmap
