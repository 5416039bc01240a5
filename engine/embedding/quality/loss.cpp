#include "engine/embedding/quality/loss.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/forces/forces.h"

namespace driftmap {

namespace {

template <typename Term>
double sumOverEdges(const Graph& edges, const Term& term) {
    return parallelSum(edges.weights.size(), 1 << 16, [&](std::size_t begin, std::size_t end) {
        return std::transform_reduce(edges.weights.data() + begin, edges.weights.data() + end, 0.0, std::plus(), term);
    });
}

/// (xᵖ − 1) / p, which goes from x − 1 at p = 1 to ln x at p = 0.
double boxCox(double x, double power) {
    return power == 0 ? std::log(x) : std::expm1(power * std::log(x)) / power;
}

double divergenceOf(const ForceModel& model, const Layout& layout, const Progress& progress) {
    ForceModel potentials = model;
    potentials.penalties = {};
    potentials.objective.attraction.potential = potentials.objective.repulsion.potential = true;
    const Forces sums = preciseForces(potentials, layout, progress);
    if (model.retrieval)
        return sums.loss;
    const double total = model.edgeTotal;
    const Objective& objective = model.objective;
    const double t = objective.normalization;

    // A sum of potentials, times `unit`, counts as it is at t = 0, and by the logarithm of its sum of values at t = 1.
    // At exponent 0 the values add up to `weights`, wherever the points are.
    const auto term = [t](double potential, double exponent, double unit, double weights) {
        if (exponent == 0)
            return std::pow(unit * weights, 1 - t) * potential / weights;
        return (boxCox(unit * exponent * potential, 1 - t) + 1 - t - t * std::log(unit)) / exponent;
    };
    const auto n = static_cast<double>(layout.size());
    const double loss =
        term(sums.repulsion.total(), objective.repulsion.exponent, model.fixedWeight / total, n * (n - 1)) -
        objective.attractionFactor * term(sums.attraction.total(), objective.attraction.exponent, 1 / total, total);
    if (objective.edgeRepulsion || model.smoothing)
        return loss;
    if (objective.loss == Loss::Frobenius) {
        const double squares = sumOverEdges(*model.edges, [](double w) { return w * w; });
        return loss + std::lerp(squares / total, std::log(squares), t) / 2;
    }
    if (objective.loss == Loss::Kl && t > 0)
        return loss + t * (sumOverEdges(*model.edges, [](float w) { return double(w * std::log(w)); }) / total -
                           std::log(total));
    return loss;
}

} // namespace

double lossOf(const ForceModel& model, const Layout& layout, const Progress& progress) {
    return divergenceOf(model, layout, progress) + model.penalties.loss(layout);
}

} // namespace driftmap
