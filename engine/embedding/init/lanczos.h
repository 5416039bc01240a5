// The largest eigenvalues of a symmetric operator, by Lanczos's method with thick restarts (Wu and Simon, 2000).
#pragma once

#include <Eigen/Core>
#include <functional>
#include <optional>

namespace driftmap {

struct Eigenpairs {
    Eigen::VectorXf values; ///< the largest first
    Eigen::MatrixXf vectors;
};

struct Lanczos {
    Eigen::Index wanted;
    Eigen::Index basisSize; ///< more than are wanted, and fewer than the operator has rows
    int mostRestarts;
    double tolerance; ///< of each residual, relative to its eigenvalue

    /// `apply(in, out)` multiplies by the operator. Nothing if the restarts do not suffice.
    std::optional<Eigenpairs> solve(const std::function<void(const float*, float*)>& apply,
                                    const Eigen::VectorXf& start) const;
};

} // namespace driftmap
