// The rows, arranged so that the chosen metric is a plain sum over columns.
#pragma once

#include "engine/data/dataset.h"
#include "engine/kernels/dense.h"
#include "engine/settings/settings.h"

namespace driftmap {

class Space {
public:
    /// Shares the data's matrix where it can be used as it is.
    Space(const std::shared_ptr<const Dataset>& data, Metric metric, const Progress& progress = {});

    const Matrix& rows() const { return *rows_; }
    /// The leading principal components: enough to search in if the rows are long, and else three.
    const Matrix& components() const { return components_; }
    /// Whether the rows are the distances themselves.
    bool isGiven() const { return given_; }
    bool isReduced() const { return components_.columns() > 3; }

    /// What to add to a gap in the components, for one of its two rows, to rank candidates as the true gap would. A row
    /// that the components describe badly is farther from everything than it seems.
    float handicap(std::size_t i) const { return handicaps_[i]; }

    RowSum rowSum() const {
        return metric_ == Metric::Manhattan ? RowSum::AbsoluteDifference : RowSum::SquaredDifference;
    }
    /// Orders pairs as their distance does, and is cheaper.
    float gap(std::size_t i, std::size_t j) const {
        if (given_)
            return (*rows_)(i, j);
        return sumRows(rowSum(), rows_->row(i), rows_->row(j), rows_->columns());
    }
    float distanceOfGap(float gap) const;
    float distance(std::size_t i, std::size_t j) const { return distanceOfGap(gap(i, j)); }

private:
    Metric metric_;
    bool given_;
    std::shared_ptr<const Matrix> rows_;
    Matrix components_;
    std::vector<float> handicaps_;
};

} // namespace driftmap
