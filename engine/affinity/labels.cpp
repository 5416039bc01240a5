#include "engine/affinity/labels.h"

#include "engine/plan/tuning.h"

#include <algorithm>
#include <cmath>

namespace driftmap {

void guideByLabels(Graph& affinities, std::span<const std::int32_t> labels, double weight) {
    const auto across = float(std::exp(-2.5 / std::max(0.1, 1 - weight)));
    const float unknown = std::exp(-1.0F);
    std::vector<float> strongest(affinities.size());
    for (std::size_t i = 0; i < affinities.size(); ++i) {
        for (std::size_t e = affinities.offsets[i]; e < affinities.offsets[i + 1]; ++e) {
            const std::int32_t other = labels[affinities.targets[e]];
            affinities.weights[e] *= labels[i] < 0 || other < 0 ? unknown : labels[i] == other ? 1 : across;
            strongest[i] = std::max(strongest[i], affinities.weights[e]);
        }
    }
    for (std::size_t i = 0; i < affinities.size(); ++i) {
        for (std::size_t e = affinities.offsets[i]; e < affinities.offsets[i + 1]; ++e) {
            const float a = affinities.weights[e] / strongest[i];
            const float b = affinities.weights[e] / strongest[affinities.targets[e]];
            affinities.weights[e] = std::max(a + b - a * b, tuning::leastEdgeWeight);
        }
    }
}

} // namespace driftmap
