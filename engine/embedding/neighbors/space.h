// The rows, arranged so that the chosen metric is a plain sum over columns.
#pragma once

#include "driftmap/settings.h"
#include "engine/base/kernels/dense.h"
#include "engine/embedding/neighbors/metric.h"
#include "engine/embedding/neighbors/rounded_rows.h"
#include "engine/embedding/neighbors/sparse_space.h"
#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

class Space {
public:
    /// Shares the data's matrix where it can be used as it is.
    Space(const std::shared_ptr<const PreparedData>& data, Metric metric, const Progress& progress = {});

    /// Null unless distances are measured in sparse rows. If they are, `distance` is theirs, while `rows()`, `metric()`
    /// and the ranking distances are those of their principal components, and give only the broad shape.
    const SparseSpace* sparse() const { return sparse_.get(); }

    const FittedMetric& metric() const { return *metric_; }
    const Matrix& rows() const { return *rows_; }
    /// The first three principal components.
    const Matrix& components() const { return components_; }
    /// How much of the variance the first three components hold.
    double leadingShare() const;
    /// Under an angular metric, the rows that are all zero, or for correlation all alike.
    std::vector<Index> rowsWithoutDirection() const {
        return sparse_ ? sparse_->rowsWithoutDirection() : metric_->rowsWithoutDirection(*rows_);
    }
    /// The rows in bytes, or null if that would save no time. Those of a large table are made anew for each call, so
    /// that
    /// they take up memory only while they are used.
    std::shared_ptr<const RoundedRows> rounded(const Progress& progress = {}) const;
    /// Other arranged rows, rounded like those.
    RoundedRows round(const Matrix& others, const Progress& progress = {}) const { return {others, center_, progress}; }

    RowSum rowSum() const { return metric_->rowSum(); }
    /// Orders pairs as `metric().ranking()` says, and is cheaper than their distance.
    float rankingDistance(std::size_t i, std::size_t j) const { return metric_->rankingDistance(*rows_, i, j); }
    float distance(std::size_t i, std::size_t j) const {
        return sparse_ ? sparse_->distance(i, j) : metric_->distance(*rows_, i, j);
    }

private:
    std::shared_ptr<const SparseSpace> sparse_;
    std::shared_ptr<const FittedMetric> metric_;
    std::shared_ptr<const Matrix> rows_;
    std::vector<float> center_;
    Matrix components_;
    std::shared_ptr<const RoundedRows> rounded_;
};

} // namespace driftmap
