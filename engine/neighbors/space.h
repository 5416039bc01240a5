// The rows, arranged so that the chosen metric is a plain sum over columns.
#pragma once

#include "driftmap/settings.h"
#include "engine/kernels/dense.h"
#include "engine/neighbors/bit_sets.h"
#include "engine/prepare/numeric_data.h"

namespace driftmap {

class Space {
public:
    /// Shares the data's matrix where it can be used as it is.
    Space(const std::shared_ptr<const NumericData>& data, Metric metric, const Progress& progress = {});

    /// Other prepared rows, arranged as `rows()` are.
    Matrix arrange(const Matrix& prepared, const Progress& progress = {}) const;
    /// What leads from `rows()` to `components()`.
    const Pca& pca() const { return pca_; }

    const Matrix& rows() const { return *rows_; }
    /// The leading principal components: enough to search in if the rows are long, and else three.
    const Matrix& components() const { return components_; }
    /// How much of the variance the first three components hold.
    double leadingShare() const;
    /// Under an angular metric, the rows that are all zero, or for correlation all alike.
    std::vector<Index> rowsWithoutDirection() const;
    /// Whether the rows are the distances themselves.
    bool isGiven() const { return given_; }
    bool isReduced() const { return components_.columns() > 3; }

    /// What to add to a ranking distance in the components, for one of its two rows, to rank candidates as the true
    /// ranking distance would. A row that the components describe badly is farther from everything than it seems.
    float residual(std::size_t i) const { return residuals_[i]; }

    RowSum rowSum() const {
        return metric_ == Metric::Manhattan ? RowSum::AbsoluteDifference : RowSum::SquaredDifference;
    }
    /// Orders pairs as their distance does, and is cheaper.
    float rankingDistance(std::size_t i, std::size_t j) const {
        if (given_)
            return (*rows_)(i, j);
        return sumRows(rowSum(), rows_->row(i), rows_->row(j), rows_->columns());
    }
    float trueDistance(float distance) const;
    float distance(std::size_t i, std::size_t j) const {
        return sets_ ? sets_->distance(i, j) : trueDistance(rankingDistance(i, j));
    }
    /// For the Jaccard distance, which is no sum over columns. The rows are then those of the cosine distance between
    /// the sets, which only proposes candidates.
    const std::optional<BitSets>& sets() const { return sets_; }
    /// Whether a row is zero exactly where its set lacks a feature.
    bool rowsAreSets() const { return !zeros_.empty(); }

private:
    bool isAngular() const {
        return metric_ == Metric::Jaccard || metric_ == Metric::Cosine || metric_ == Metric::Correlation;
    }

    Metric metric_;
    bool given_;
    std::shared_ptr<const Matrix> rows_;
    std::vector<double> offsets_; // what each stored feature lacks of its value, where angles are measured
    float factor_ = 1;
    std::optional<BitSets> sets_;
    std::vector<float> zeros_; // how each feature stores a zero, if the rows are to hold only 0 and 1
    Pca pca_;
    Matrix components_;
    std::vector<float> residuals_;
};

} // namespace driftmap
