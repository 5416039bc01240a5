#include "engine/embedding/prepare/sparse_pca.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/prepare/pca.h"

#include <array>

namespace driftmap {

namespace {

void addMultiple(float* sum, const float* row, float factor, std::size_t length) {
    for (std::size_t k = 0; k < length; ++k)
        sum[k] += factor * row[k];
}

/// The weighted columns of the rows, less their means, as a matrix to multiply with.
class Centered {
public:
    Centered(const SparseRows& rows, const SparsePca& pca, const Progress& progress)
        : rows_(rows), places_(pca.weights.size(), unused), progress_(progress.quiet()) {
        const std::vector<float>& weights = pca.weights;
        for (std::size_t j = 0; j < weights.size(); ++j) {
            if (weights[j] == 0 || !pca.inUse[j])
                continue;
            places_[j] = Index(weights_.size());
            weights_.push_back(weights[j]);
            means_.push_back(float(weights[j] * pca.means[j]));
        }
    }

    std::size_t columns() const { return weights_.size(); }

    /// The rows' coordinates on `axes`, one axis to a row.
    Matrix scores(const Matrix& axes) const {
        const Matrix byColumn = axes.transposed();
        const std::size_t width = axes.rows();
        std::vector<float> origin(width);
        for (std::size_t j = 0; j < columns(); ++j)
            addMultiple(origin.data(), byColumn.row(j), -means_[j], width);
        Matrix result(rows_.size(), width);
        const auto project = [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) {
                std::ranges::copy(origin, result.row(i));
                forEntries(i, [&](Index j, float value) { addMultiple(result.row(i), byColumn.row(j), value, width); });
            }
        };
        parallelFor(rows_.size(), 64, project, progress_);
        return result;
    }

    /// The axes that `scores` lead back to. The scores sum to zero, so the means drop out.
    Matrix axes(const Matrix& scores) const {
        constexpr std::size_t parts = 4;
        std::array<Matrix, parts> sums;
        const std::size_t grain = divideUp(rows_.size(), parts);
        parallelFor(rows_.size(), grain, [&](std::size_t begin, std::size_t end) {
            Matrix& sum = sums[begin / grain] = Matrix(columns(), scores.columns());
            for (std::size_t i = begin; i < end; ++i) {
                progress_.check();
                forEntries(
                    i, [&](Index j, float value) { addMultiple(sum.row(j), scores.row(i), value, scores.columns()); });
            }
        });
        for (const Matrix& sum : std::span(sums).subspan(1))
            addMultiple(sums[0].row(0), sum.row(0), 1, sum.values().size());
        return sums[0].transposed();
    }

private:
    static constexpr Index unused = std::numeric_limits<Index>::max();

    template <typename Action>
    void forEntries(std::size_t i, const Action& action) const {
        for (std::size_t e = rows_.offsets[i]; e < rows_.offsets[i + 1]; ++e)
            if (const Index j = places_[rows_.targets[e]]; j != unused)
                action(j, weights_[j] * rows_.weights[e]);
    }

    const SparseRows& rows_;
    std::vector<Index> places_;
    std::vector<float> weights_;
    std::vector<float> means_;
    Progress progress_;
};

/// To values near 1, so that squaring them cannot overflow.
Matrix scaledToUnit(Matrix matrix) {
    float largest = 1e-30F;
    for (const float value : matrix.values())
        largest = std::max(largest, std::abs(value));
    for (float& value : matrix.values())
        value /= largest;
    return matrix;
}

} // namespace

ColumnMoments::ColumnMoments(const SparseRows& rows, std::size_t columns) : means(columns), variances(columns) {
    for (std::size_t e = 0; e < rows.targets.size(); ++e) {
        means[rows.targets[e]] += rows.weights[e];
        variances[rows.targets[e]] += double(rows.weights[e]) * rows.weights[e];
    }
    for (std::size_t j = 0; j < columns; ++j) {
        means[j] /= double(rows.size());
        variances[j] = variances[j] / double(rows.size()) - means[j] * means[j];
    }
}

SparsePca fitSparsePca(const SparseRows& rows, std::vector<float> weights, std::size_t width,
                       const Progress& progress) {
    constexpr int iterations = 4;
    const std::size_t columns = weights.size();
    SparsePca pca{std::move(weights), ColumnMoments(rows, columns).means, std::vector<bool>(columns), {}};
    for (const Index j : rows.targets)
        pca.inUse[j] = true;
    const Centered centered(rows, pca, progress);
    width = std::min(width, centered.columns());
    if (width == 0)
        return pca;
    Matrix axes(std::min(width + 14, centered.columns()), centered.columns());
    std::ranges::generate(axes.values(), [random = Random(1)]() mutable { return float(random.uniform() - 0.5); });
    for (int iteration = 0; iteration < iterations; ++iteration) {
        progress.report(iteration / (iterations + 1.0));
        axes = orthonormalRows(scaledToUnit(centered.axes(scaledToUnit(centered.scores(axes)))));
    }
    pca.axes = principalAxes(axes, scaledToUnit(centered.scores(axes)), width);
    return pca;
}

Matrix SparsePca::apply(const SparseRows& rows, const Progress& progress) const {
    return axes.rows() == 0 ? Matrix(rows.size(), 0) : Centered(rows, *this, progress).scores(axes);
}

} // namespace driftmap
