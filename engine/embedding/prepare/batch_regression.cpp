#include "engine/embedding/prepare/batch_regression.h"

#include "engine/base/core/parallel.h"

#include <Eigen/Cholesky>

namespace driftmap {
namespace {

/// A level's ridge penalty, over the mass that the cluster would have of it by chance.
constexpr double ridgeOverExpectedMass = 0.2;
/// A level with a smaller share of its rows in a cluster gets no term there.
constexpr double leastShareInCluster = 1e-5;

} // namespace

BatchRegression::BatchRegression(std::vector<double> shares, std::size_t clusters, std::size_t components)
    : shares_(std::move(shares)), clusters_(clusters), components_(components),
      sums_((shares_.size() + 1) * clusters * (components + 1)) {}

void BatchRegression::add(const std::vector<Index>& levels, const Matrix& sums) {
    std::vector<Index> all = levels;
    all.push_back(Index(shares_.size()));
    const std::span<const float> values = sums.values();
    for (const Index level : all)
        for (std::size_t at = 0; at < values.size(); ++at)
            sums_[level * values.size() + at] += values[at];

    if (strata_.empty() || strata_.back().levels != all)
        strata_.push_back({std::move(all), std::vector<double>(clusters_)});
    for (std::size_t k = 0; k < clusters_; ++k)
        strata_.back().masses[k] += sums(k, components_);
}

BatchRegression::Solution BatchRegression::solve() const {
    Solution solution{Matrix(clusters_, components_), Matrix(shares_.size(), components_ * clusters_)};
    parallelFor(clusters_, 1, [&](std::size_t cluster, std::size_t) { solveCluster(cluster, solution); });
    return solution;
}

void BatchRegression::solveCluster(std::size_t cluster, Solution& solution) const {
    const std::size_t intercept = shares_.size();
    const auto sumOf = [this](std::size_t level, std::size_t k) {
        return &sums_[(level * clusters_ + k) * (components_ + 1)];
    };
    double rows = 0;
    for (std::size_t k = 0; k < clusters_; ++k)
        rows += sumOf(intercept, k)[components_];
    const double mass = sumOf(intercept, cluster)[components_];
    if (!(mass > 1e-6))
        return;

    std::vector<Eigen::Index> unknownOf(intercept + 1, -1);
    Eigen::Index unknowns = 0;
    for (std::size_t level = 0; level <= intercept; ++level)
        if (level == intercept || sumOf(level, cluster)[components_] > leastShareInCluster * shares_[level] * rows)
            unknownOf[level] = unknowns++;

    Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(unknowns, unknowns);
    for (const Stratum& stratum : strata_)
        for (const Index first : stratum.levels)
            for (const Index second : stratum.levels)
                if (unknownOf[first] >= 0 && unknownOf[second] >= 0)
                    normal(unknownOf[first], unknownOf[second]) += stratum.masses[cluster];
    Eigen::MatrixXd coefficients(unknowns, components_);
    for (std::size_t level = 0; level <= intercept; ++level) {
        if (const Eigen::Index unknown = unknownOf[level]; unknown >= 0) {
            normal(unknown, unknown) += level == intercept ? 0 : ridgeOverExpectedMass * shares_[level] * mass;
            coefficients.row(unknown) =
                Eigen::Map<const Eigen::RowVectorXd>(sumOf(level, cluster), coefficients.cols());
        }
    }
    normal.llt().solveInPlace(coefficients);

    for (std::size_t level = 0; level <= intercept; ++level)
        for (std::size_t j = 0; j < components_ && unknownOf[level] >= 0; ++j)
            (level == intercept ? solution.intercepts(cluster, j) : solution.terms(level, j * clusters_ + cluster)) =
                float(coefficients(unknownOf[level], Eigen::Index(j)));
}

} // namespace driftmap
