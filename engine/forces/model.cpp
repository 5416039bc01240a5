#include "engine/forces/model.h"

#include "engine/forces/scalars.h"
#include "engine/settings/rules.h"

namespace driftmap {

namespace {

/// Visiting an edge in proportion to p and also multiplying by p squares it.
std::shared_ptr<const Graph> squaredEdges(const Graph& affinities) {
    auto edges = std::make_shared<Graph>(affinities);
    const float heaviest = std::ranges::max(edges->weights);
    for (float& weight : edges->weights)
        weight *= weight / heaviest;
    return edges;
}

/// λ: how many random points' push a point gets for each unit of its edges' weight.
double pushesPerWeight(const ForceModel& model, const Graph& affinities) {
    if (model.settings.repulsionWeight)
        return *model.settings.repulsionWeight;
    if (model.settings.amplify != Amplify::Gdr)
        return 4;
    // One push for each edge that acts, weighted by 1 − p̄.
    const double mean =
        std::accumulate(affinities.weights.begin(), affinities.weights.end(), 0.0) / double(affinities.weights.size());
    return std::max(1 - mean, 0.1) * model.visits / model.edgeTotal;
}

} // namespace

Laws::Laws(const Settings& settings) : pull(settings.symmetricAttraction ? 2 : 1) {
    if (settings.scalars == Scalars::Fitted)
        std::tie(repulsion.a, repulsion.b) = fitScalars(settings.minDist, settings.spread);
    repulsion.exponent = settings.loss == Loss::Frobenius ? 2 : 1;
    attraction = repulsion;
    attraction.exponent -= 1;
    repulsion.odds = settings.loss == Loss::Kl && !settings.normalize;
}

ForceModel::ForceModel(const std::shared_ptr<const Graph>& affinities, const Settings& chosen)
    : Laws(remedied(chosen)), settings(remedied(chosen)),
      edges(settings.scalarSampling == ScalarSampling::Both ? squaredEdges(*affinities) : affinities),
      degrees(edges->degrees()), shuffled(Random(settings.seed, 4).permutation(edges->size())),
      places(placesIn(shuffled)), edgeTotal(std::accumulate(degrees.begin(), degrees.end(), 0.0)),
      heaviestEdge(std::ranges::max(edges->weights)) {
    for (float& degree : degrees) // steps are divided by it, and a point may have no edge
        degree = degree > 0 ? degree : float(edgeTotal / double(degrees.size()));
    for (const float weight : edges->weights)
        visits += frequency(weight);
    const auto n = static_cast<double>(edges->size());
    fixedWeight = pushesPerWeight(*this, *affinities) * edgeTotal / (n * (n - 1));
}

double ForceModel::repulsionWeight(double attractionTotal, double repulsionTotal) const {
    return settings.normalize ? attractionTotal / std::max(repulsionTotal, 1e-20) : fixedWeight;
}

} // namespace driftmap
