// Cuts the rows into compact cells with k-means.
#pragma once

#include "engine/core/progress.h"
#include "engine/kernels/dense.h"

namespace driftmap {

class InvertedIndex {
public:
    InvertedIndex(const Matrix& rows, std::span<const Index> points, std::size_t count, std::uint64_t seed,
                  const Progress& progress = {});

    std::size_t size() const { return members_.size(); }
    std::span<const Index> members(std::size_t cell) const { return members_[cell]; }
    const Matrix& centers() const { return centers_; }
    Index cellOf(Index point) const { return cellOf_[point]; }

    /// The `most` cells whose centers are nearest to this one's. Looking no further keeps the work for a row bounded.
    std::vector<Index> around(Index cell, std::size_t most) const;
    /// Row q holds the squared distances from `queries[q]` to the centers of `cells`, and then some padding.
    Matrix distancesToCenters(std::span<const Index> queries, std::span<const Index> cells) const;

private:
    void assign(std::span<const Index> points, const Progress& progress);
    /// Moves each point to the nearest of `cells`.
    void assignAmong(std::span<const Index> points, std::span<const Index> cells, const Progress& progress);
    void listMembers(std::span<const Index> points);
    Matrix distancesTo(std::span<const Index> queries, const Panels& centers) const;

    const Matrix& rows_;
    Matrix centers_;
    std::vector<std::vector<Index>> members_;
    std::vector<Index> cellOf_;
    bool filled_ = false; // from then on, empty cells count as farthest
};

} // namespace driftmap
