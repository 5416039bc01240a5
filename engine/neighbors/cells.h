// Cuts the rows into compact cells with k-means.
#pragma once

#include "engine/core/progress.h"
#include "engine/kernels/dense.h"

namespace driftmap {

class Cells {
public:
    Cells(const Matrix& rows, std::span<const Index> points, std::size_t count, std::uint64_t seed,
          const Progress& progress = {});

    std::size_t size() const { return members_.size(); }
    std::span<const Index> members(std::size_t cell) const { return members_[cell]; }
    Index cellOf(Index point) const { return cellOf_[point]; }

    /// Row q holds the squared distances from `queries[q]` to the cells' centers, and then some padding.
    Matrix gapsToCenters(std::span<const Index> queries) const;

private:
    void assign(std::span<const Index> points, const Progress& progress);

    const Matrix& rows_;
    Panels centers_;
    std::vector<std::vector<Index>> members_;
    std::vector<Index> cellOf_;
};

} // namespace driftmap
