#include "engine/quality/loss.h"

#include "engine/core/parallel.h"
#include "engine/forces/forces.h"

namespace driftmap {

namespace {

template <typename Term>
double sumOverEdges(const Graph& edges, const Term& term) {
    return parallelSum(edges.weights.size(), 1 << 16, [&](std::size_t begin, std::size_t end) {
        return std::transform_reduce(edges.weights.data() + begin, edges.weights.data() + end, 0.0, std::plus(), term);
    });
}

double divergenceOf(const ForceModel& model, const Layout& layout, const Progress& progress) {

    ForceModel potentials = model;
    potentials.penalties = {};
    potentials.objective.attraction.potential = potentials.objective.repulsion.potential = true;
    const Forces sums = preciseForces(potentials, layout, progress);
    if (model.retrieval)
        return sums.loss;
    const double attraction = sums.attraction.total();
    const double repulsion = sums.repulsion.total();
    const double total = model.edgeTotal;
    const Objective& objective = model.objective;
    const bool plain = !objective.edgeRepulsion && !model.smoothing;
    const double squares =
        plain && objective.loss == Loss::Frobenius ? sumOverEdges(*model.edges, [](double w) { return w * w; }) : 0;
    if (!objective.normalized)
        return (model.fixedWeight * repulsion - objective.attractionFactor * attraction + squares / 2) / total;

    // The logarithm of a sum of values, or in the limit of exponent 0 the mean of the potentials.
    const auto term = [](double potential, double exponent, double weights) {
        return exponent == 0 ? potential / weights : std::log(exponent * potential) / exponent;
    };
    const auto n = static_cast<double>(layout.size());
    const double loss = term(repulsion, objective.repulsion.exponent, n * (n - 1)) -
                        objective.attractionFactor * term(attraction, objective.attraction.exponent, total);
    if (plain && objective.loss == Loss::Kl)
        return loss - std::log(total) +
               sumOverEdges(*model.edges, [](float w) { return double(w * std::log(w)); }) / total;
    return squares > 0 ? loss + std::log(squares) / 2 : loss;
}

} // namespace

double lossOf(const ForceModel& model, const Layout& layout, const Progress& progress) {
    return divergenceOf(model, layout, progress) + model.penalties.loss(layout);
}

} // namespace driftmap
