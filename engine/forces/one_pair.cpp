#include "engine/forces/one_pair.h"

namespace driftmap {

OnePair::OnePair(const Settings& settings) : laws(settings), complement(laws.repulsion.odds) {}

OnePair::OnePair(const ForceModel& model, double c, float exaggeration)
    : laws(static_cast<const Laws&>(model)), weight(c), heaviest(model.heaviestEdge),
      power(model.settings.affinity == Affinity::Gaussian ? 2 : 1) {
    laws.pull *= exaggeration;
}

float OnePair::distanceOf(float affinity) const {
    return affinity <= heaviest ? std::pow(std::log(heaviest / affinity), 1 / power) : NAN;
}

std::vector<OnePair::Slice> OnePair::slices(std::span<const float> mapDistances) const {
    std::vector<float> squares(mapDistances.size());
    std::ranges::transform(mapDistances, squares.begin(), [](float r) { return r * r; });
    std::vector<float> values(squares.size());
    std::vector<float> pulls(squares.size());
    std::vector<float> pushes(squares.size());
    evaluatePairs(laws.attraction, squares, values.data(), pulls.data());
    evaluatePairs(laws.repulsion, squares, values.data(), pushes.data());
    std::vector<Slice> result;
    for (std::size_t i = 0; i < squares.size(); ++i)
        result.push_back(
            {4 * laws.pull * pulls[i] * mapDistances[i], float(4 * weight * pushes[i] * mapDistances[i]), complement});
    return result;
}

} // namespace driftmap
