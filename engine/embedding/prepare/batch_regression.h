// Harmony's ridge regression of the rows on their batches, within each soft cluster.
#pragma once

#include "engine/base/core/matrix.h"

#include <span>
#include <vector>

namespace driftmap {

class BatchRegression {
public:
    /// `shares` has each level's share of the rows.
    BatchRegression(std::vector<double> shares, std::size_t clusters, std::size_t components);

    /// Takes some rows that have the same levels. `sums` has a row for each cluster: their sum, weighted by their
    /// assignments to it, and last the sum of those.
    void add(const std::vector<Index>& levels, const Matrix& sums);

    struct Solution {
        Matrix intercepts; ///< clusters × components
        Matrix terms;      ///< as Harmony::Pass::terms
    };
    Solution solve() const;

private:
    void solveCluster(std::size_t cluster, Solution& solution) const;

    /// The rows that have the same levels. The intercept counts as a last level that all have.
    struct Stratum {
        std::vector<Index> levels;
        std::vector<double> masses; ///< by cluster
    };

    std::vector<double> shares_;
    std::size_t clusters_;
    std::size_t components_;
    std::vector<Stratum> strata_;
    std::vector<double> sums_; // by level, cluster and component, with the mass as a last component
};

} // namespace driftmap
