#include "engine/embedding/quality/soundness.h"

#include "engine/embedding/plan/tuning.h"

#include <algorithm>
#include <cmath>

namespace driftmap {

namespace {

/// The greatest distance of a point from the mean.
double reachOf(const Layout& layout) {
    std::vector<float> squares(layout.size());
    for (int d = 0; d < layout.dimensions(); ++d) {
        const float mean = layout.mean(d);
        if (!std::isfinite(mean))
            return INFINITY;
        for (std::size_t i = 0; i < layout.size(); ++i)
            squares[i] += (layout.axis(d)[i] - mean) * (layout.axis(d)[i] - mean);
    }
    return std::sqrt(std::ranges::max(squares));
}

/// The value that this share of `values` lies below. It reorders them.
float partitionAtShare(std::vector<float>& values, double share) {
    const auto rank = std::min(values.size() - 1, std::size_t(share * double(values.size())));
    std::ranges::nth_element(values, values.begin() + std::ptrdiff_t(rank));
    return values[rank];
}

} // namespace

Ruin ruinOf(const Soundness& map, const Soundness& control) {
    if (map.spread < std::min(tuning::collapsedSpread, tuning::collapsedShareOfControl * control.spread))
        return Ruin::Collapsed;
    if (map.keptNeighbors >= control.keptNeighbors - tuning::ruinousLossOfNeighbors)
        return Ruin::None;
    return map.keptNeighbors < tuning::scatteredNeighbors ? Ruin::Scattered : Ruin::LostNeighbors;
}

bool isSuspect(const Soundness& map) {
    return ruinOf(map, {.keptNeighbors = 1, .spread = 1}) != Ruin::None;
}

SoundnessProbe::SoundnessProbe(const Graph& network)
    : sample_(Random(0).sample(network.size(), tuning::soundnessSample)) {
    for (const Index i : sample_) {
        for (std::size_t e = network.offsets[i]; e < network.offsets[i + 1]; ++e)
            truth_.add(network.targets[e], network.weights[e]);
        truth_.endPoint();
    }
}

SoundnessProbe::SoundnessProbe(const NeighborLists& lists, const Space* space, const Progress& progress)
    : sample_(Random(0).sample(lists.size(), tuning::soundnessSample)) {
    const std::size_t wanted = std::min(tuning::soundnessNeighbors, lists.size() - 1);
    const bool anew = space != nullptr && lists.k < std::min(tuning::fewestSoundnessNeighbors, wanted);
    const NeighborLists found = anew ? neighborsOf(*space, sample_, wanted, progress) : NeighborLists();
    for (std::size_t s = 0; s < sample_.size(); ++s) {
        const std::span<const Index> neighbors = anew ? found.related(s, wanted) : lists.related(sample_[s], wanted);
        for (const Index j : neighbors)
            if (j < lists.size())
                truth_.add(j, 1);
        truth_.endPoint();
    }
}

Soundness SoundnessProbe::measure(const Layout& layout) const {
    const double reach = reachOf(layout);
    if (reach == 0 || !std::isfinite(reach))
        return {};
    double keptSum = 0;
    std::size_t withNeighbors = 0;
    std::vector<float> nearSquares;
    std::vector<float> squares;
    for (std::size_t s = 0; s < sample_.size(); ++s) {
        const Index i = sample_[s];
        squares.clear();
        for (const Index j : sample_)
            if (j != i)
                squares.push_back(layout.squaredDistance(i, j));
        nearSquares.push_back(partitionAtShare(squares, tuning::spreadShare));
        // A hub, or a row of a tiny table, has more neighbors than the usual share of the map could hold.
        const double roomForAll = 2 * double(truth_.edgeCount(s)) / double(layout.size());
        const float bound = partitionAtShare(squares, std::max(tuning::neighborhoodShare, roomForAll));
        double kept = 0;
        double total = 0;
        for (std::size_t e = truth_.offsets[s]; e < truth_.offsets[s + 1]; ++e) {
            total += truth_.weights[e];
            kept += layout.squaredDistance(i, truth_.targets[e]) <= bound ? truth_.weights[e] : 0;
        }
        if (total > 0) {
            keptSum += kept / total;
            ++withNeighbors;
        }
    }
    return {.keptNeighbors = withNeighbors > 0 ? keptSum / double(withNeighbors) : 1,
            .spread = std::sqrt(partitionAtShare(nearSquares, 0.5)) / reach};
}

} // namespace driftmap
