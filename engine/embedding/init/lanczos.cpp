#include "engine/embedding/init/lanczos.h"

#include "engine/base/core/random.h"

#include <Eigen/Eigenvalues>
#include <span>

namespace driftmap {
namespace {

/// Takes the parts along the columns out of `vector`, and returns them. A pass that cancels much is repeated.
Eigen::VectorXf orthogonalize(const Eigen::Ref<const Eigen::MatrixXf>& columns, Eigen::VectorXf& vector) {
    Eigen::VectorXf parts = Eigen::VectorXf::Zero(columns.cols());
    for (Eigen::Index j = std::max<Eigen::Index>(0, columns.cols() - 2); j < columns.cols();
         ++j) { // which have nearly all
        parts[j] = columns.col(j).dot(vector);
        vector -= parts[j] * columns.col(j);
    }
    for (int pass = 0; pass < 3; ++pass) {
        const float before = vector.norm();
        const Eigen::VectorXf more = columns.transpose() * vector;
        vector.noalias() -= columns * more;
        parts += more;
        if (vector.norm() > 0.7F * before)
            break;
    }
    return parts;
}

} // namespace

std::optional<Eigenpairs> Lanczos::solve(const std::function<void(const float*, float*)>& apply,
                                         const Eigen::VectorXf& start) const {
    Eigen::MatrixXf basis(start.size(), basisSize);
    Eigen::MatrixXd projected = Eigen::MatrixXd::Zero(basisSize, basisSize); // its lower triangle
    Eigen::VectorXf next = start;
    Random random(0);
    float residual = 0;
    Eigen::Index kept = 0;
    for (int restart = 0; restart < mostRestarts; ++restart) {
        for (Eigen::Index j = kept; j < basisSize; ++j) {
            basis.col(j) = next.normalized();
            apply(basis.col(j).data(), next.data());
            const Eigen::VectorXf parts = orthogonalize(basis.leftCols(j + 1), next);
            projected.row(j).head(j + 1) = parts.cast<double>();
            residual = next.norm();
            if (residual <=
                1e-6F * parts.norm()) { // the basis is closed under the operator, so any new direction will do
                std::ranges::generate(std::span(next.data(), std::size_t(next.size())),
                                      [&] { return random.normal(); });
                orthogonalize(basis.leftCols(j + 1), next);
            }
        }
        const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> small(projected);
        if (small.info() != Eigen::Success || !std::isfinite(residual))
            break;
        const Eigen::VectorXd values = small.eigenvalues().reverse();
        const Eigen::MatrixXf mixes = small.eigenvectors().rowwise().reverse().cast<float>();
        Eigen::Index converged = 0;
        for (Eigen::Index k = 0; k < wanted; ++k)
            converged += std::abs(residual * mixes(basisSize - 1, k)) < tolerance * std::abs(values[k]) ? 1 : 0;
        if (converged == wanted)
            return Eigenpairs{values.head(wanted).cast<float>(), basis * mixes.leftCols(wanted)};
        kept = wanted + (basisSize - wanted) / 4;
        basis.leftCols(kept) = basis * mixes.leftCols(kept);
        projected.setZero();
        projected.diagonal().head(kept) = values.head(kept);
    }
    return std::nullopt;
}

} // namespace driftmap
