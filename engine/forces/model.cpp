#include "engine/forces/model.h"

namespace driftmap {

ForceModel::ForceModel(std::shared_ptr<const Graph> affinities, const Settings& settings)
    : attraction{.exponent = 0}, repulsion{.odds = !settings.normalize}, edges(std::move(affinities)),
      degrees(edges->degrees()), shuffled(Random(settings.seed, 4).permutation(edges->size())),
      places(placesIn(shuffled)), edgeTotal(std::accumulate(degrees.begin(), degrees.end(), 0.0)),
      normalized(settings.normalize) {
    const auto n = static_cast<double>(edges->size());
    constexpr double pushesPerUnitAffinity = 4;
    fixedWeight = pushesPerUnitAffinity * edgeTotal / (n * (n - 1));
}

double ForceModel::repulsionWeight(double repulsionTotal) const {
    return normalized ? edgeTotal / std::max(repulsionTotal, 1e-20) : fixedWeight;
}

} // namespace driftmap
