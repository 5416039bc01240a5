#include "engine/embedding/init/eigenmap.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/init/lanczos.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

/// A polynomial in S = D^(−1/2) P D^(−1/2), with S's trivial eigenvector taken out.
///
/// The wanted eigenvalues lie just below 1 and close together. The Chebyshev polynomial stays within ±1 for the bulk
/// of the spectrum and is steep near 1, so the solver needs far fewer of its own, serial, steps.
class FilteredWalk {
public:
    /// Added to every eigenvalue. The filtered bulk then ends at lift + 1.
    static constexpr float lift = 2;

    /// Eigenvalues above `bulkEnd` keep their order. If it is 1, the polynomial is S itself and all of them do.
    FilteredWalk(const Graph& graph, float bulkEnd, const Progress& progress)
        : graph_(graph), bulkEnd_(bulkEnd), degree_(bulkEnd < 1 ? tuning::filterDegree : 1),
          weights_(graph.weights.size()), trivial_(rows()), progress_(progress) {
        const std::vector<float> degrees = graph.degrees();
        std::ranges::transform(degrees, trivial_.data(), [](float degree) { return std::sqrt(degree); });
        const auto weigh = [&](std::size_t begin, std::size_t end) {
            for (auto i = Eigen::Index(begin); i < Eigen::Index(end); ++i)
                for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
                    weights_[e] = graph.weights[e] / (trivial_[i] * trivial_[graph.targets[e]]);
        };
        parallelFor(graph.size(), 2048, weigh, progress.quiet());
        trivial_.normalize();
    }

    Eigen::Index rows() const { return static_cast<Eigen::Index>(graph_.size()); }

    const Eigen::VectorXf& trivial() const { return trivial_; }

    void apply(const float* in, float* out) const {
        progress_.report(1 - std::exp(-double(++calls_) / 20));
        Eigen::VectorXf previous = Eigen::VectorXf::Zero(rows());
        Eigen::VectorXf current = Eigen::Map<const Eigen::VectorXf>(in, rows());
        current -= trivial_.dot(current) * trivial_;
        for (int order = 1; order <= degree_; ++order) {
            const auto step = [&](std::size_t begin, std::size_t end) {
                for (auto i = Eigen::Index(begin); i < Eigen::Index(end); ++i)
                    previous[i] = (order == 1 ? 1.0F : 2.0F) * shifted(i, current.data()) - previous[i];
            };
            parallelFor(graph_.size(), 2048, step, progress_.quiet());
            previous.swap(current);
        }
        // Lifted clear of zero, where the trivial eigenvector and the solver's tolerance both vanish.
        Eigen::Map<Eigen::VectorXf> result(out, rows());
        result = current + lift * Eigen::Map<const Eigen::VectorXf>(in, rows());
        result -= trivial_.dot(result) * trivial_;
    }

private:
    /// Row i of S x, with the spectrum's stretch from −1 to bulkEnd_ mapped onto ±1.
    float shifted(Eigen::Index i, const float* x) const {
        float sum = 0;
        for (std::size_t e = graph_.offsets[i]; e < graph_.offsets[i + 1]; ++e)
            sum += weights_[e] * x[graph_.targets[e]];
        return (2 * sum + (1 - bulkEnd_) * x[i]) / (1 + bulkEnd_);
    }

    const Graph& graph_;
    float bulkEnd_;
    int degree_;
    Buffer<float> weights_;
    Eigen::VectorXf trivial_;
    Progress progress_;
    mutable int calls_ = 0;
};

std::optional<Layout> solve(const Graph& graph, const Layout& guess, float bulkEnd, int maxRestarts,
                            const Progress& progress) {
    FilteredWalk walk(graph, bulkEnd, progress);
    const int dimensions = guess.dimensions();
    Eigen::VectorXf start(walk.rows());
    Random random(0);
    const auto noise = static_cast<float>(tuning::eigenGuessNoise * guess.radius() + 1e-20);
    for (Eigen::Index i = 0; i < walk.rows(); ++i) {
        const Vector3 at = guess.at(static_cast<std::size_t>(i));
        start[i] = walk.trivial()[i] * ((at[0] + at[1] + at[2]) / noise + float(random.uniform() - 0.5));
    }

    const Lanczos lanczos{dimensions,
                          std::min<Eigen::Index>(walk.rows() - 1, std::max(tuning::lanczosVectors, 2 * dimensions + 4)),
                          maxRestarts, tuning::eigenTolerance};
    const std::optional<Eigenpairs> found =
        lanczos.solve([&walk](const float* in, float* out) { walk.apply(in, out); }, start);
    if (!found)
        return std::nullopt;
    constexpr float clearOfBulk = FilteredWalk::lift + 1.01F; // within the bulk, the filter scrambles the order
    if (bulkEnd < 1 && found->values.minCoeff() < clearOfBulk)
        return std::nullopt;
    Layout layout(graph.size(), dimensions);
    for (int d = 0; d < dimensions; ++d)
        Eigen::Map<Eigen::VectorXf>(layout.axis(d), walk.rows()) = found->vectors.col(d).cwiseQuotient(walk.trivial());
    return layout;
}

} // namespace

double roughness(const Graph& graph, const Layout& layout) {
    const auto stretch = [&](std::size_t begin, std::size_t end) {
        double sum = 0;
        for (std::size_t i = begin; i < end; ++i)
            for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
                sum += graph.weights[e] * layout.squaredDistance(i, graph.targets[e]);
        return sum;
    };
    return parallelSum(graph.size(), 4096, stretch) /
           (2 * std::reduce(graph.weights.begin(), graph.weights.end(), 0.0) * std::pow(layout.radius(), 2));
}

std::optional<Layout> eigenmap(const Graph& graph, const Layout& guess, int maxRestarts, const Progress& progress) {
    if (roughness(graph, guess) < tuning::resolvableRoughness)
        return std::nullopt;
    std::optional<Layout> layout = solve(graph, guess, tuning::bulkEnd, maxRestarts, progress);
    if (layout && graph.size() > tuning::largestFragile && roughness(graph, *layout) < tuning::fragileRoughness)
        return std::nullopt;
    return layout || graph.size() > tuning::largestUnfiltered ? layout : solve(graph, guess, 1, maxRestarts, progress);
}

} // namespace driftmap
