#include "engine/embedding/forces/one_pair.h"

namespace driftmap {

OnePair::OnePair(const Objective& published) : objective(published), complement(objective.repulsion.odds) {}

OnePair::OnePair(const ForceModel& model, double c, float exaggeration)
    : objective(model.objective), weight(c), heaviest(model.heaviestEdge),
      power(objective.affinity.shape == Affinity::Gaussian ? 2 : 1) {
    objective.attractionFactor *= exaggeration;
}

float OnePair::distanceOf(float affinity) const {
    return affinity <= heaviest ? std::pow(std::log(heaviest / affinity), 1 / power) : NAN;
}

std::vector<OnePair::Gradients> OnePair::gradientsAt(std::span<const float> mapDistances) const {
    std::vector<float> squares(mapDistances.size());
    std::ranges::transform(mapDistances, squares.begin(), [](float r) { return r * r; });
    std::vector<float> values(squares.size());
    std::vector<float> attractions(squares.size());
    std::vector<float> repulsions(squares.size());
    evaluatePairs(objective.attraction, squares, values.data(), attractions.data());
    evaluatePairs(objective.repulsion, squares, values.data(), repulsions.data());
    std::vector<Gradients> result;
    for (std::size_t i = 0; i < squares.size(); ++i)
        result.push_back({4 * objective.attractionFactor * attractions[i] * mapDistances[i],
                          float(4 * weight * repulsions[i] * mapDistances[i]), complement});
    return result;
}

} // namespace driftmap
