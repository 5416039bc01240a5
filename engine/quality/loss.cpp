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

} // namespace

double lossOf(const ForceModel& model, const Layout& layout, const Progress& progress) {
    ForceModel potentials = model;
    potentials.attraction.potential = potentials.repulsion.potential = true;
    const Forces sums = preciseForces(potentials, layout, progress);
    const double pulls = sums.attraction.total();
    const double pushes = sums.repulsion.total();
    const double total = model.edgeTotal;
    const bool frobenius = model.settings.loss == Loss::Frobenius;
    const double squares = frobenius ? sumOverEdges(*model.edges, [](double w) { return w * w; }) : 0;
    if (!model.settings.normalize)
        return (model.fixedWeight * pushes - model.pull * pulls + squares / 2) / total;
    if (frobenius)
        return std::log(2 * pushes * squares) / 2 - model.pull * std::log(pulls);
    const double entropy =
        std::log(total) - sumOverEdges(*model.edges, [](float w) { return double(w * std::log(w)); }) / total;
    return std::log(pushes) - model.pull * pulls / total - entropy;
}

} // namespace driftmap
