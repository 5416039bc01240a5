#include "engine/embedding/optimize/spectral_direction.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/plan/tuning.h"

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCholesky>
#include <optional>

namespace driftmap {

namespace {

using Sparse = Eigen::SparseMatrix<double>;
using Permutation = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;

Sparse dampedLaplacian(const ForceModel& model, const Layout& basis) {
    const Graph& edges = *model.edges;
    std::vector<float> squares(edges.targets.size());
    for (std::size_t i = 0; i < edges.size(); ++i)
        for (std::size_t e = edges.offsets[i]; e < edges.offsets[i + 1]; ++e)
            squares[e] = basis.squaredDistance(i, edges.targets[e]);
    std::vector<float> values(squares.size());
    std::vector<float> strengths(squares.size());
    evaluatePairs(model.objective.attraction, squares, values.data(), strengths.data());
    const std::vector<float> plainDegrees = edges.degrees();
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(squares.size() + edges.size());
    for (std::size_t i = 0; i < edges.size(); ++i) {
        double sum = 0;
        for (std::size_t e = edges.offsets[i]; e < edges.offsets[i + 1]; ++e) {
            const Index j = edges.targets[e];
            const double stiffness =
                model.objective.attractionFactor * edges.weights[e] * strengths[e] * model.degrees[i] / plainDegrees[i];
            entries.emplace_back(int(i), int(j), -stiffness);
            sum += stiffness;
        }

        entries.emplace_back(int(i), int(i),
                             (1 + tuning::spectralDamping) * sum + tuning::spectralFloor * model.degrees[i]);
    }
    Sparse matrix(Eigen::Index(edges.size()), Eigen::Index(edges.size()));
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
}

/// Counts the multiplications along the elimination tree, and gives up once there are too many. Eigen would allocate
/// the factor first.
bool factorFits(const Sparse& matrix, double mostWork) {
    std::vector<Eigen::Index> parents(matrix.cols(), -1);
    std::vector<Eigen::Index> visited(matrix.cols(), -1);
    std::vector<double> heights(matrix.cols());
    double work = 0;
    for (Eigen::Index k = 0; k < matrix.cols() && work <= mostWork; ++k) {
        for (Sparse::InnerIterator entry(matrix, k); entry; ++entry) {
            for (Eigen::Index i = entry.index(); i < k && std::exchange(visited[i], k) != k; i = parents[i]) {
                parents[i] = parents[i] < 0 ? k : parents[i];
                work += ++heights[i];
            }
        }
    }
    return work <= mostWork;
}

std::optional<Permutation> eliminationOrder(const Sparse& matrix, double mostFactorWork) {
    if (std::size_t(matrix.rows()) > tuning::largestFactored)
        return std::nullopt;
    Permutation inverse;
    Eigen::AMDOrdering<int>()(matrix, inverse);
    const Permutation order = inverse.inverse();
    Sparse ordered;
    ordered = matrix.twistedBy(order);
    return factorFits(ordered, mostFactorWork * double(matrix.nonZeros())) ? std::optional(order) : std::nullopt;
}

} // namespace

struct SpectralDirection::Solver {
    Sparse matrix;
    std::optional<Permutation> order;
    Eigen::SimplicialLDLT<Sparse, Eigen::Lower, Eigen::NaturalOrdering<int>> factor;

    Eigen::VectorXd solve(const Eigen::VectorXd& forces) const {
        if (order)
            return order->inverse() * factor.solve(*order * forces).eval();
        Eigen::ConjugateGradient<Sparse, Eigen::Lower | Eigen::Upper> gradients(matrix);
        return gradients.setMaxIterations(tuning::conjugateGradientSteps).solve(forces);
    }
};

SpectralDirection::SpectralDirection(const ForceModel& model, const Layout& basis, const SpectralDirection* earlier,
                                     double mostFactorWork) {
    const auto solver = std::make_shared<Solver>();
    solver->matrix = dampedLaplacian(model, basis);
    solver->order = earlier ? earlier->solver_->order : eliminationOrder(solver->matrix, mostFactorWork);
    if (solver->order) {
        Sparse ordered;
        ordered = solver->matrix.twistedBy(*solver->order);
        solver->factor.compute(ordered);
    }
    solver_ = solver;
}

bool SpectralDirection::isFactored() const {
    return solver_->order.has_value();
}

Layout SpectralDirection::steps(const Layout& forces, const Progress& progress) const {
    Layout result = forces;
    const auto solveAxis = [&](std::size_t d, std::size_t) {
        Eigen::Map<Eigen::VectorXf> axis(result.axis(int(d)), Eigen::Index(result.size()));
        axis = solver_->solve(axis.cast<double>()).cast<float>();
    };
    parallelFor(std::size_t(forces.dimensions()), 1, solveAxis, progress);
    return result;
}

} // namespace driftmap
